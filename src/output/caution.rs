//! Finds what can be written as asked, but may go wrong on the machine. See `docs/devices.md`,
//! "Warnings".

use std::collections::HashSet;
use std::fmt;

use kurbo::{Point, Size};

use super::grid::Grid;
use super::limits::{checked_frame, negative_corner};
use super::program::knife::compensate_for_knife;
use super::program::moves::DotMove;
use super::{Format, WriteError, WriteOptions};
use crate::machine::profile::{Command, Gcode, Profile};
use crate::plot::Plot;

/// One motor step, in millimetres, of a belt-driven axis with the usual 80 steps to the millimetre.
/// Firmware drops a shorter move.
const TYPICAL_MOTOR_STEP: f64 = 0.0125;

/// A warning about a program, to be read before it is run. Lengths are millimetres.
#[doc(alias = "warning")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Caution {
    /// The profile allows `G5`, which firmware approximates in its own way, outside the bound.
    Cubics,
    /// The profile fires a laser with `M3`, which keeps burning if the machine stops.
    BurnsAtRest,
    /// The tolerance makes the moves that draw dots so short that the machine may drop them.
    #[non_exhaustive]
    ShortDots {
        /// The length of each move.
        length: f64,
    },
    /// The machine clamps or mishandles negative coordinates, and gets some.
    #[non_exhaustive]
    NegativeCoordinates {
        /// The least X and the least Y.
        least: Point,
    },
    /// There are several pens, but the machine neither changes them nor waits.
    #[non_exhaustive]
    NoPenChange {
        /// The number of pens that the plot uses.
        pens: usize,
    },
    /// The firmware frees its motors during a long pause, and so loses its position.
    MotorsLetGo,
    /// The page is plotted on a sheet of another size.
    #[non_exhaustive]
    OtherSheet {
        /// The sheet's name, if the profile gives one.
        name: Option<String>,
        /// Its size.
        size: Size,
    },
}

/// Lists what may go wrong when the machine runs this plot, as [`write()`](crate::output::write())
/// would write it. Only G-code and HP-GL have cautions.
///
/// ```
/// use loftsman::machine::{Device, Origin};
/// use loftsman::output::{Caution, Format, WriteOptions, cautions};
/// # use loftsman::plot::{Plot, PlotLayer};
/// # let mut strokes = loftsman::Polylines::new();
/// # strokes.push([(10.0, 10.0).into(), (30.0, 10.0).into()]);
/// # let mut plot = Plot::new((50.0, 40.0).into(), 0.05);
/// # plot.layers.push(PlotLayer::new("line", Default::default(), strokes));
///
/// let mut options = WriteOptions::default();
/// options.device = Device::built_in("marlin");
/// options.origin = Some(Origin::Center);
/// assert!(matches!(cautions(&plot, Format::Gcode, &options)?[..], [Caution::NegativeCoordinates { .. }]));
/// # Ok::<(), loftsman::output::WriteError>(())
/// ```
pub fn cautions(
    plot: &Plot,
    format: Format,
    options: &WriteOptions,
) -> Result<Vec<Caution>, WriteError> {
    find_cautions(plot, format, options, false)
}

/// Like [`cautions`], but it also fails as the writer would if the plot exceeds the machine's
/// limits.
#[cfg(feature = "job")]
pub(crate) fn checked_cautions(
    plot: &Plot,
    format: Format,
    options: &WriteOptions,
) -> Result<Vec<Caution>, WriteError> {
    find_cautions(plot, format, options, true)
}

fn find_cautions(
    plot: &Plot,
    format: Format,
    options: &WriteOptions,
    checks_limits: bool,
) -> Result<Vec<Caution>, WriteError> {
    if !matches!(format, Format::Gcode | Format::Hpgl) {
        return Ok(Vec::new());
    }
    let plot = &*compensate_for_knife(plot, format, options)?;
    let device = options.device_for(format)?;
    let profile = device.profile();
    let grid = options.grid(format, plot.tolerance)?;
    let frame = if checks_limits {
        checked_frame(plot.page, plot.layers.iter(), profile, options, grid)?
    } else {
        options.frame(plot.page, profile)
    };
    let mut found = Vec::new();
    if !profile.takes_negative() {
        let least = plot
            .bounds()
            .and_then(|ink| negative_corner(&frame, ink, grid));
        found.extend(least.map(|least| Caution::NegativeCoordinates { least }));
    }
    if let Some((sheet, size)) = frame.mismatched_sheet() {
        found.push(Caution::OtherSheet {
            name: sheet.name.clone(),
            size,
        });
    }
    if let Some(dialect) = &profile.gcode {
        found.extend((dialect.cubics && options.arcs).then_some(Caution::Cubics));
        found.extend(burns_at_rest(profile, dialect).then_some(Caution::BurnsAtRest));
        found.extend(short_dots(plot, dialect, grid));
        found.extend(pen_changes(plot, dialect, options.pause));
    }
    Ok(found)
}

/// Whether a laser is fired with `M3`. That code also lowers a servo, so in `pen_down` it counts
/// only if the profile's name or description mentions a laser.
fn burns_at_rest(profile: &Profile, dialect: &Gcode) -> bool {
    let has_m3 = |commands: &[Command]| commands.iter().any(|command| command.has('M', 3.0));
    let is_laser = [&profile.name, &profile.description]
        .iter()
        .any(|text| text.to_lowercase().contains("laser"));
    dialect.dot.as_ref().is_some_and(|dot| has_m3(dot)) || (is_laser && has_m3(&dialect.pen_down))
}

/// Warns if the plot has a dot, and the moves that make it are shorter than a motor step.
fn short_dots(plot: &Plot, dialect: &Gcode, grid: Grid) -> Option<Caution> {
    let dot = DotMove::new(dialect.dot_length(), plot.tolerance, grid)
        .filter(|dot| dot.amplitude < TYPICAL_MOTOR_STEP)?;
    let mut strokes = plot.layers.iter().flat_map(|layer| layer.strokes.iter());
    strokes
        .any(|stroke| stroke.length() == 0.0)
        .then_some(Caution::ShortDots {
            length: dot.amplitude,
        })
}

/// Warns if a plot with several pens has no commands between them, or if Marlin would free its
/// motors while it waits for the change.
fn pen_changes(plot: &Plot, dialect: &Gcode, pause: bool) -> Option<Caution> {
    let pens = plot
        .layers
        .iter()
        .map(|layer| layer.pen)
        .collect::<HashSet<_>>()
        .len();
    let pause = if pause { &dialect.pause[..] } else { &[] };
    let change = [&dialect.pen_change, pause].concat();
    let waits = change
        .iter()
        .any(|command| command.has('M', 0.0) || command.has('M', 1.0));
    let holds_motors = |command: &Command| {
        (command.has('M', 84.0) || command.has('M', 18.0)) && command.has('S', 0.0)
    };
    if pens < 2 {
        None
    } else if change.is_empty() {
        Some(Caution::NoPenChange { pens })
    } else {
        let frees_motors = waits
            && dialect.is_like_marlin()
            && !dialect.start.iter().chain(&change).any(holds_motors);
        frees_motors.then_some(Caution::MotorsLetGo)
    }
}

impl fmt::Display for Caution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cubics => f.write_str("the profile has cubics = true, but the firmware's own approximation of G5 is outside the bound"),
            Self::BurnsAtRest => f.write_str("the profile fires with M3, so a laser keeps burning at rest if the stream stops"),
            Self::ShortDots { length } => write!(f, "dots are moves of {length:.4} mm, which may be less than one step of the motors"),
            Self::NegativeCoordinates { least } => write!(
                f,
                "the program has negative coordinates, which this machine may clamp or mishandle (least X {:.3} mm, least Y {:.3} mm)",
                least.x, least.y
            ),
            Self::NoPenChange { pens } => write!(f, "the plot has {pens} pens, but the program neither changes pens nor waits"),
            Self::MotorsLetGo => f.write_str("Marlin frees its motors during a long pause, and then loses its position"),
            Self::OtherSheet { name, size } => {
                let name = name.as_ref().map(|name| format!("{name} ")).unwrap_or_default();
                write!(f, "the page is plotted on the {name}sheet of {} × {} mm", size.width, size.height)
            }
        }
    }
}
