//! The choices that make a file of a plot.

use std::borrow::Cow;

use kurbo::Vec2;

use super::{Device, WriteError};

/// A kind of output file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Polylines, in one group for each layer.
    Svg,
    /// A G-code program.
    Gcode,
    /// An HP-GL program.
    Hpgl,
    /// Layers and strokes as JSON.
    Json,
    /// A picture of the plot.
    Png,
}

impl Format {
    /// The format of files with this extension, which may be in any case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "gcode" | "nc" | "ngc" | "gc" => Some(Self::Gcode),
            "hpgl" | "plt" | "hpg" => Some(Self::Hpgl),
            "json" => Some(Self::Json),
            "png" => Some(Self::Png),
            _ => None,
        }
    }

    /// The usual extension.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Gcode => "gcode",
            Self::Hpgl => "hpgl",
            Self::Json => "json",
            Self::Png => "png",
        }
    }
}

/// The point of the page that is a machine's zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Origin {
    /// The bottom left corner.
    #[default]
    BottomLeft,
    /// The top left corner.
    TopLeft,
    /// The top right corner.
    TopRight,
    /// The bottom right corner.
    BottomRight,
    /// The centre.
    Center,
}

impl Origin {
    /// The shares of the width and the height by which it lies right of and above the bottom left corner.
    pub(super) fn shares(self) -> Vec2 {
        Vec2::from(match self {
            Self::BottomLeft => (0.0, 0.0),
            Self::TopLeft => (0.0, 1.0),
            Self::TopRight => (1.0, 1.0),
            Self::BottomRight => (1.0, 0.0),
            Self::Center => (0.5, 0.5),
        })
    }
}

/// How to write a plot.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The machine, for the format that it reads. `None` is [`Device::default_for`] the format.
    pub device: Option<Device>,
    /// The point of the page at the machine's zero, in place of the one in the device's profile. It never mirrors the picture.
    pub origin: Option<Origin>,
    /// The point of the bed at which that zero lies, in place of the one in the device's profile.
    pub bed_origin: Option<Origin>,
    /// Whether the machine waits whenever the pen changes.
    pub pause: bool,
    /// Whether to write arcs and cubics for a machine that has them.
    pub arcs: bool,
    /// Whether a PNG shows the pen-up travel.
    pub show_travel: bool,
    /// The longer side of a PNG, in pixels, from 16 to 16384.
    pub preview_size: u32,
    /// The width of lines in SVG and PNG, in millimetres.
    pub pen_width: f64,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            device: None,
            origin: None,
            bed_origin: None,
            pause: false,
            arcs: true,
            show_travel: false,
            preview_size: 1600,
            pen_width: 0.3,
        }
    }
}

impl WriteOptions {
    pub(super) fn checked_pen_width(&self) -> Result<f64, WriteError> {
        let is_valid = self.pen_width > 0.0 && self.pen_width.is_finite();
        is_valid
            .then_some(self.pen_width)
            .ok_or(WriteError::BadOption("the pen's width must be finite and above zero"))
    }

    /// The device, if it reads SVG.
    pub(super) fn svg_machine(&self) -> Option<&Device> {
        self.device.as_ref().filter(|device| device.format() == Format::Svg)
    }

    /// The device that is to read `format`.
    pub(super) fn machine(&self, format: Format) -> Result<Cow<'_, Device>, WriteError> {
        let device =
            self.device.as_ref().map_or_else(|| Cow::Owned(Device::default_for(format)), Cow::Borrowed);
        if device.format() == format {
            Ok(device)
        } else {
            Err(WriteError::WrongLanguage { device: device.name().into(), reads: device.format() })
        }
    }
}
