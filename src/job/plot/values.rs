//! The values that only a plot's settings have.

use std::ffi::{OsStr, OsString};
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

use crate::drawing::Dpi;
use crate::job::settings::field::Field;
use crate::job::settings::value::Value;
use crate::job::settings::{Kind, Setting, choices};
use crate::plot::{LayerSettings, PlotError};

/// The axis whose direction a mirror reverses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mirror {
    /// Swap left and right.
    X,
    /// Swap top and bottom.
    Y,
}

choices!(Mirror {
    X = "x": "Swap left and right",
    Y = "y": "Swap top and bottom",
});

/// Where a job that was broken off goes on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Resume {
    /// At the stroke with this number, from 1.
    Stroke(NonZeroUsize),
    /// At the stroke that is being drawn when this much of the estimated time has passed, from 0 to
    /// under 100.
    Percent(f64),
}

impl Value for Resume {
    fn parse(text: &str) -> Result<Self, String> {
        let resume = match text.trim().strip_suffix('%') {
            Some(number) => {
                let percent = number.trim().parse().ok();
                percent
                    .filter(|percent| (0.0..100.0).contains(percent))
                    .map(Self::Percent)
            }
            None => text.trim().parse().ok().map(Self::Stroke),
        };
        resume.ok_or("write a stroke's number from 1, or a share under 100%".into())
    }

    fn text(&self) -> String {
        match self {
            Self::Stroke(number) => number.to_string(),
            Self::Percent(percent) => format!("{percent}%"),
        }
    }
}

/// Whether a drawing's text is drawn in single strokes, and with which font.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StrokeFontChoice {
    /// Text keeps its own fonts.
    #[default]
    Off,
    /// The built-in stroke font.
    BuiltIn,
    /// The Hershey or SVG font with this name.
    File(PathBuf),
}

impl Field for StrokeFontChoice {
    fn kind() -> (Kind, bool) {
        (Kind::SwitchOrFile, false)
    }

    fn add(&mut self, value: &OsStr, _: &Setting) -> Result<(), String> {
        *self = match value.to_str() {
            Some("false") => Self::Off,
            Some("true") => Self::BuiltIn,
            _ => Self::File(PathBuf::from_os_str(value)?),
        };
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        match self {
            Self::Off => Vec::new(),
            Self::BuiltIn => vec!["true".into()],
            Self::File(name) => vec![name.into()],
        }
    }

    fn clear(&mut self) {
        *self = Self::Off;
    }
}

/// The pen for a layer, which is written as `sky=2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PenChoice {
    /// The layer's name, number or colour.
    pub layer: String,
    /// The number of the pen.
    pub pen: NonZeroU32,
}

impl Value for PenChoice {
    fn parse(text: &str) -> Result<Self, String> {
        let (layer, pen) = text
            .rsplit_once('=')
            .ok_or("write a layer and a pen, as in sky=2")?;
        Ok(Self {
            layer: layer.into(),
            pen: pen.parse().or(Err("a pen is a whole number from 1 up"))?,
        })
    }

    fn text(&self) -> String {
        format!("{}={}", self.layer, self.pen)
    }
}

/// Settings for one layer, which are written as `cut:power=900,air`. A key with no value is switched
/// on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayerChange {
    /// The layer's name, number or colour.
    pub layer: String,
    /// Each of the [keys](LayerSettings::KEYS) that is set, and its value. The values stay text,
    /// since a length in pixels depends on another setting.
    pub values: Vec<(String, String)>,
}

impl LayerChange {
    pub(super) fn settings(&self, dpi: Dpi) -> Result<LayerSettings, PlotError> {
        let mut settings = LayerSettings::default();
        for (key, value) in &self.values {
            settings.set(key, value, dpi)?;
        }
        Ok(settings)
    }
}

impl Value for LayerChange {
    fn parse(text: &str) -> Result<Self, String> {
        let (layer, list) = text
            .rsplit_once(':')
            .ok_or("write a layer and its settings, as in cut:power=900,feed=300")?;
        let pairs = list
            .split(',')
            .filter(|pair| !pair.trim().is_empty())
            .map(|pair| pair.split_once('=').unwrap_or((pair, "true")));
        let mut change = Self {
            layer: layer.into(),
            values: pairs
                .map(|(key, value)| (key.trim().into(), value.trim().into()))
                .collect(),
        };
        change
            .settings(Dpi::default())
            .map_err(|error| error.to_string())?;
        // A job file's table has no order, so equal changes must compare equal in any.
        change.values.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(change)
    }

    fn text(&self) -> String {
        let pairs = Vec::from_iter(
            self.values
                .iter()
                .map(|(key, value)| format!("{key}={value}")),
        );
        format!("{}:{}", self.layer, pairs.join(","))
    }
}
