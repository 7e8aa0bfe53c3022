//! Why a drawing can't be plotted.

use std::fmt;

use kurbo::Point;

use crate::area::budget::finest;
use crate::suggest::nearest;
use crate::{AreaError, FlattenError, Outline};

/// Why a drawing can't be plotted. Lengths are millimetres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PlotError {
    /// An option is out of its range.
    #[non_exhaustive]
    BadOption {
        /// The option, in words.
        name: &'static str,
        /// What it must be.
        requirement: &'static str,
    },
    /// The tolerance is finer than the numbers can hold.
    #[non_exhaustive]
    ToleranceTooFine {
        /// About the finest that can be kept.
        finest: f64,
    },
    /// A layer is named that the plot doesn't have.
    #[non_exhaustive]
    NoSuchLayer {
        /// The name.
        name: String,
        /// The number and the name of each layer that there is.
        layers: Vec<(usize, String)>,
    },
    /// A layer's setting is named that doesn't exist.
    #[non_exhaustive]
    NoSuchSetting {
        /// The key.
        key: String,
        /// The known key that is most like it.
        nearest: &'static str,
    },
    /// A contour is shorter than twice its tabs.
    #[non_exhaustive]
    TooManyTabs {
        /// A point of it, on the page.
        at: Point,
        /// That point in words, such as `at 1.5, 2.0 mm`. For DXF it is in the file's own coordinates.
        place: String,
        /// How many would fit.
        most: usize,
    },
    /// A shape can't be flattened.
    Flatten(FlattenError),
    /// The area of a stroke, a clip or a fill can't be made.
    Area(AreaError),
    /// The plot would have more than [`PlotError::MAX_POINTS`].
    TooManyPoints,
    /// The plot would have more than [`PlotError::MAX_DASHES`].
    TooManyDashes,
    /// The edges of wide strokes would have more than [`PlotError::MAX_WIDE_SEGMENTS`].
    TooManyWideSegments,
    /// The plot would have more than [`PlotError::MAX_FILL_LINES`].
    TooManyFillLines,
    /// The tiles of patterns would have more than [`PlotError::MAX_PATTERN_SEGMENTS`].
    TooManyPatternSegments,
    /// The callback for progress has cancelled the plot.
    Cancelled,
}

/// A callback that receives the fraction of a stage that is done. It returns
/// [`PlotError::Cancelled`] to end the plot.
pub(super) type Progress<'a> = &'a dyn Fn(f64) -> Result<(), PlotError>;

impl PlotError {
    /// The most vertices that a plot may have.
    pub const MAX_POINTS: usize = 50_000_000;

    /// The most dashes that a plot may have.
    pub const MAX_DASHES: usize = 2_000_000;
    /// The most segments that the edges of wide strokes may have.
    pub const MAX_WIDE_SEGMENTS: usize = 2_000_000;
    /// The most lines that a plot's fills may have, before any are hidden.
    pub const MAX_FILL_LINES: usize = 10_000_000;
    /// The most segments that the tiles of all patterns may have.
    pub const MAX_PATTERN_SEGMENTS: usize = 2_000_000;

    /// Converts an error in making the area of `outline`. A limit on the tolerance is restated for
    /// the plot as a whole: `ratio` is the plot's tolerance over the one that the area was given.
    pub(super) fn of_area(error: AreaError, outline: &Outline, ratio: f64) -> Self {
        let finest = match error {
            AreaError::ToleranceTooFine { finest, .. } => 2.0 * finest,
            AreaError::NotFinite => finest(
                outline
                    .control_bounds()
                    .map_or(0.0, |bounds| bounds.union_pt((0.0, 0.0)).size().max_side()),
            ),
            _ => return Self::Area(error),
        };
        Self::ToleranceTooFine {
            finest: finest * ratio,
        }
    }

    pub(super) fn check_points(count: usize) -> Result<(), Self> {
        if count <= Self::MAX_POINTS {
            Ok(())
        } else {
            Err(Self::TooManyPoints)
        }
    }

    pub(super) fn require(
        holds: bool,
        name: &'static str,
        requirement: &'static str,
    ) -> Result<(), Self> {
        if holds {
            Ok(())
        } else {
            Err(Self::BadOption { name, requirement })
        }
    }

    pub(super) fn require_positive(value: f64, name: &'static str) -> Result<(), Self> {
        Self::require(
            value > 0.0 && value.is_finite(),
            name,
            "finite and above zero",
        )
    }
}

impl fmt::Display for PlotError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadOption { name, requirement } => write!(f, "the {name} must be {requirement}"),
            Self::ToleranceTooFine { finest } => {
                write!(
                    f,
                    "the tolerance is too fine for the drawing's coordinates, which allow about {finest:.1e} mm"
                )
            }
            Self::NoSuchLayer { name, layers } => {
                const MAX_LISTED: usize = 20;
                write!(f, "there is no layer or sublayer {name:?} with ink")?;
                if let Some(nearest) = nearest(name, layers.iter().map(|layer| layer.1.as_str()))
                    .filter(|_| name.parse::<usize>().is_err())
                {
                    write!(f, " (did you mean {nearest:?}?)")?;
                }
                let listed = Vec::from_iter(
                    layers
                        .iter()
                        .take(MAX_LISTED)
                        .map(|(number, name)| format!("{number} {name:?}")),
                );
                write!(
                    f,
                    "; the layers are: {}{}",
                    listed.join(", "),
                    if layers.len() > MAX_LISTED {
                        ", …"
                    } else {
                        ""
                    }
                )
            }
            Self::NoSuchSetting { key, nearest } => write!(
                f,
                "a layer has no setting {key:?}; did you mean {nearest:?}?"
            ),
            Self::TooManyTabs { place, most, .. } => write!(
                f,
                "the contour {place} has room for only {most} tabs of that width"
            ),
            Self::Cancelled => f.write_str("the plot was cancelled"),
            Self::Flatten(error) => error.fmt(f),
            Self::Area(error) => error.fmt(f),
            Self::TooManyDashes => write!(
                f,
                "the plot passes the limit of {} dashes",
                Self::MAX_DASHES
            ),
            Self::TooManyWideSegments => {
                write!(
                    f,
                    "the edges of wide strokes pass the limit of {} segments",
                    Self::MAX_WIDE_SEGMENTS
                )
            }
            Self::TooManyFillLines => {
                write!(
                    f,
                    "the plot passes the limit of {} fill lines",
                    Self::MAX_FILL_LINES
                )
            }
            Self::TooManyPatternSegments => {
                write!(
                    f,
                    "the tiles of patterns pass the limit of {} segments",
                    Self::MAX_PATTERN_SEGMENTS
                )
            }
            Self::TooManyPoints => {
                write!(
                    f,
                    "the plot passes the limit of {} points at this tolerance",
                    Self::MAX_POINTS
                )
            }
        }
    }
}

impl std::error::Error for PlotError {}

impl From<FlattenError> for PlotError {
    fn from(error: FlattenError) -> Self {
        Self::Flatten(error)
    }
}
