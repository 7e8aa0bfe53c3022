//! The error type of the writers.

use std::{fmt, io};

use kurbo::Rect;

use super::Format;

/// Why a plot can't be written. Lengths are millimetres.
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// The device reads another format.
    #[non_exhaustive]
    WrongLanguage {
        /// The device's name.
        device: String,
        /// The format that it reads.
        reads: Format,
    },
    /// The format's rounding alone would take the whole tolerance.
    #[non_exhaustive]
    ToleranceTooFine {
        /// How far the rounding moves a point.
        rounding: f64,
    },
    /// The plot has spent so much of its tolerance that the rounding doesn't fit.
    #[non_exhaustive]
    NoSlack {
        /// How far the rounding moves a point.
        rounding: f64,
        /// The part of the tolerance that the plot has not spent.
        slack: f64,
    },
    /// The ink would leave the machine's bed.
    #[non_exhaustive]
    OffBed {
        /// The bounds of the ink, right of and above the machine's zero.
        ink: Rect,
        /// The bed, in the same frame.
        bed: Rect,
        /// Whether the ink also has negative coordinates, on a machine whose bed starts at zero.
        is_negative: bool,
    },
    /// A coordinate is not finite, or is more than the format can hold.
    OutOfRange,
    /// A layer wants a pen that the machine doesn't have.
    #[non_exhaustive]
    NoSuchPen {
        /// The highest pen number that a layer asks for.
        pen: u32,
        /// The number of pens that the machine has.
        pens: u32,
    },
    /// A layer wants more power than the machine has.
    #[non_exhaustive]
    TooMuchPower {
        /// The power that the layer asks for.
        power: f64,
        /// The profile's `max_power`.
        most: f64,
    },
    /// An option is out of its range; the text says which, and the range.
    BadOption(&'static str),
    /// The destination failed.
    Io(io::Error),
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WrongLanguage { device, reads } => {
                write!(
                    f,
                    "the device {device:?} reads .{} files only",
                    reads.extension()
                )
            }
            Self::ToleranceTooFine { rounding } => {
                write!(
                    f,
                    "the tolerance is too fine for this output, whose rounding alone takes {rounding:.2e} mm"
                )
            }
            Self::NoSlack { rounding, slack } => {
                write!(
                    f,
                    "rounding takes {rounding:.2e} mm, but the plot has only {slack:.2e} mm of its tolerance left"
                )
            }
            Self::OffBed {
                ink,
                bed,
                is_negative,
            } => {
                let sides = [
                    ("left", bed.x0 - ink.x0),
                    ("right", ink.x1 - bed.x1),
                    ("bottom", bed.y0 - ink.y0),
                    ("top", ink.y1 - bed.y1),
                ];
                let over: Vec<_> = sides
                    .iter()
                    .filter(|side| side.1 > 0.0)
                    .map(|(side, by)| format!("{by:.3} mm at the {side}"))
                    .collect();
                write!(
                    f,
                    "the plot would leave the bed of {:.1} × {:.1} mm by {}",
                    bed.width(),
                    bed.height(),
                    over.join(" and ")
                )?;
                f.write_str(if *is_negative {
                    ", into negative coordinates"
                } else {
                    ""
                })
            }
            Self::TooMuchPower { power, most } => write!(
                f,
                "a power of {power} is more than the device's most, {most}"
            ),
            Self::OutOfRange => f.write_str("a coordinate is too large for this format"),
            Self::NoSuchPen { pen, pens } => {
                write!(f, "a layer wants pen {pen}, but the device has {pens}")
            }
            Self::BadOption(requirement) => f.write_str(requirement),
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for WriteError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io(error) => Some(error),
            _ => None,
        }
    }
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
