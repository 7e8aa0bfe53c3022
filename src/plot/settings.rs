//! The settings that each layer may have for itself.

use std::num::{NonZeroU8, NonZeroU32};

use super::PlotError;
use crate::drawing::{Dpi, Length};
use crate::suggest::nearest;

const MAX_PASSES: u8 = 100;
/// The greatest power or feed, as in a profile.
const MAX_VALUE: f64 = 1e6;
const MIN_FEED: f64 = 1e-4;

/// How a layer is made. What is `None` is left to the job, and then to the device. Lengths are
/// millimetres.
///
/// ```
/// use loftsman::plot::{LayerSettings, PlotOptions};
///
/// let mut cut = LayerSettings::default();
/// cut.power = Some(900.0);
/// cut.set("kerf", "0.15mm", Default::default())?;
/// let mut options = PlotOptions::default();
/// options.plan.layers.push(("outline".into(), cut));
/// # Ok::<(), loftsman::plot::PlotError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LayerSettings {
    /// The value of `{power}` in the device's commands.
    pub power: Option<f64>,
    /// The speed with the tool down, in mm/min.
    pub feed: Option<f64>,
    /// How often each stroke is made.
    pub passes: Option<NonZeroU8>,
    /// Whether air assist is on.
    pub air: Option<bool>,
    /// The number of the pen.
    pub pen: Option<NonZeroU32>,
    /// How fills are drawn.
    pub fill: Option<FillMode>,
    /// The distance between their lines.
    pub hatch_spacing: Option<f64>,
    /// Their direction, in degrees.
    pub hatch_angle: Option<f64>,
    /// Whether there are lines at a right angle too.
    pub cross_hatch: Option<bool>,
    /// Whether overlapping filled shapes are cut as one.
    pub weld: Option<bool>,
    /// The whole width of the cut. Each contour moves half of it into the waste.
    pub kerf: Option<f64>,
    /// The number of bridges on each outer contour.
    pub tabs: Option<u16>,
    /// Their length along the cut, which is 1 unless set.
    pub tab_width: Option<f64>,
    /// Whether the layer is left out. It still takes its part in the layout.
    pub skip: Option<bool>,
}

impl LayerSettings {
    /// The keys that [`set`](Self::set) takes.
    pub const KEYS: &[&str] = &[
        "power",
        "feed",
        "passes",
        "air",
        "pen",
        "fill",
        "hatch-spacing",
        "hatch-angle",
        "cross-hatch",
        "weld",
        "kerf",
        "tabs",
        "tab-width",
        "skip",
    ];

    /// Sets one value from text, as a user would type it.
    ///
    /// # Errors
    ///
    /// If the key is unknown, or the value is not one that it takes.
    pub fn set(&mut self, key: &str, value: &str, dpi: Dpi) -> Result<(), PlotError> {
        fn read<T>(
            value: Option<T>,
            name: &'static str,
            requirement: &'static str,
        ) -> Result<Option<T>, PlotError> {
            value
                .map(Some)
                .ok_or(PlotError::BadOption { name, requirement })
        }
        let value = value.trim();
        let number = |name| read(value.parse::<f64>().ok(), name, "a number");
        let length = |name| {
            read(
                value.parse::<Length>().ok().map(|length| length.to_mm(dpi)),
                name,
                "a length, as in 0.2mm",
            )
        };
        let switch = |name| {
            read(
                value.to_lowercase().parse::<bool>().ok(),
                name,
                "true or false",
            )
        };
        let fills = [
            ("outline", FillMode::Outline),
            ("hatch", FillMode::Hatch),
            ("concentric", FillMode::Concentric),
            ("none", FillMode::None),
        ];
        match key.trim() {
            "power" => self.power = number("power")?,
            "feed" => self.feed = number("feed")?,
            "passes" => {
                self.passes = read(value.parse().ok(), "number of passes", "from 1 to 100")?
            }
            "air" => self.air = switch("air setting")?,
            "pen" => self.pen = read(value.parse().ok(), "pen", "a whole number from 1 up")?,
            "fill" => {
                self.fill = read(
                    fills
                        .iter()
                        .find(|fill| fill.0.eq_ignore_ascii_case(value))
                        .map(|fill| fill.1),
                    "fill",
                    "outline, hatch, concentric or none",
                )?
            }
            "hatch-spacing" => self.hatch_spacing = length("hatch spacing")?,
            "hatch-angle" => self.hatch_angle = number("hatch angle")?,
            "cross-hatch" => self.cross_hatch = switch("cross-hatch setting")?,
            "weld" => self.weld = switch("weld setting")?,
            "kerf" => self.kerf = length("kerf")?,
            "tabs" => {
                self.tabs = read(
                    value.parse().ok(),
                    "number of tabs",
                    "a whole number from 0 to 65535",
                )?
            }
            "tab-width" => self.tab_width = length("tab width")?,
            "skip" => self.skip = switch("skip setting")?,
            key => {
                return Err(PlotError::NoSuchSetting {
                    key: key.into(),
                    nearest: nearest(key, Self::KEYS.iter().copied()).unwrap_or_default(),
                });
            }
        }
        self.check()
    }

    /// These settings, and those of `others` where these have none.
    #[must_use]
    pub fn or(self, others: Self) -> Self {
        macro_rules! each {
            ($($field:ident),+) => { Self { $($field: self.$field.or(others.$field)),+ } };
        }
        each!(
            power,
            feed,
            passes,
            air,
            pen,
            fill,
            hatch_spacing,
            hatch_angle,
            cross_hatch,
            weld,
            kerf,
            tabs,
            tab_width,
            skip
        )
    }

    pub(crate) fn check(&self) -> Result<(), PlotError> {
        let within = |value: Option<f64>, least: f64| {
            value.is_none_or(|value| (least..=MAX_VALUE).contains(&value))
        };
        PlotError::require(within(self.power, 0.0), "power", "from 0 to 1000000")?;
        PlotError::require(
            within(self.feed, MIN_FEED),
            "feed",
            "from 0.0001 to 1000000 mm/min",
        )?;
        PlotError::require(
            self.passes.is_none_or(|passes| passes.get() <= MAX_PASSES),
            "number of passes",
            "from 1 to 100",
        )?;
        PlotError::require(
            within(self.kerf, 0.0),
            "kerf",
            "the cut's whole width, from 0 up",
        )?;
        PlotError::require(
            self.hatch_angle.is_none_or(f64::is_finite),
            "hatch angle",
            "finite",
        )?;
        PlotError::require_positive(self.hatch_spacing.unwrap_or(1.0), "hatch spacing")?;
        PlotError::require_positive(self.tab_length(), "tab width")
    }

    pub(super) fn kerf_radius(&self) -> f64 {
        self.kerf.unwrap_or(0.0) / 2.0
    }

    pub(crate) fn tab_length(&self) -> f64 {
        self.tab_width.unwrap_or(1.0)
    }
}

/// Which layers are made, in which order, and with which settings.
///
/// A layer is chosen by its name or that of a layer around it, else by its
/// [number](super::PlotLayer::number), else by its colour as `#rrggbb`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LayerPlan {
    /// The settings of the whole job.
    pub job: LayerSettings,
    /// Those of some layers. A later entry overrides an earlier one.
    pub layers: Vec<(String, LayerSettings)>,
    /// If there are any, the only layers to make.
    pub only: Vec<String>,
    /// The layers to make first, in this order.
    pub order: Vec<String>,
    /// Whether layers with no pen of their own get the pens 1, 2, 3 and so on.
    pub pen_per_layer: bool,
    /// Whether the layers that share a pen are made one after another.
    pub group_pens: bool,
}

/// How a pen draws a fill.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum FillMode {
    /// Draw the path of the filled shape.
    #[default]
    Outline,
    /// Fill with parallel lines.
    Hatch,
    /// Fill with rings that follow the outline.
    Concentric,
    /// Draw strokes only.
    None,
}
