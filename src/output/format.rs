//! The output formats, their file extensions and their default devices.

use crate::machine::Device;
use crate::machine::profile::Language;

/// A kind of output file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Polylines or curves, in one group for each layer.
    Svg,
    /// A G-code program.
    Gcode,
    /// An HP-GL program.
    Hpgl,
    /// Layers and strokes as JSON.
    Json,
    /// A picture of the plot.
    Png,
    /// Layers of lines, arcs and splines, for CAD and laser software.
    Dxf,
    /// One web page that shows the job and plays it.
    Html,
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
            "dxf" => Some(Self::Dxf),
            "html" | "htm" => Some(Self::Html),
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
            Self::Dxf => "dxf",
            Self::Html => "html",
        }
    }

    /// Whether the format is only for looking at, and so need not keep the tolerance.
    pub(crate) fn is_preview(self) -> bool {
        matches!(self, Self::Png | Self::Html)
    }
}

// These stand here so that `machine` need not know of formats.
impl Device {
    /// Returns the built-in device `hpgl` for HP-GL, and `grbl` for any other format. Neither has a
    /// bed size.
    pub fn default_for(format: Format) -> Self {
        Self::cached_default_for(format).clone()
    }

    /// Borrows the device that [`default_for`](Self::default_for) returns.
    pub(super) fn cached_default_for(format: Format) -> &'static Self {
        Self::cached_built_in(if format == Format::Hpgl {
            "hpgl"
        } else {
            "grbl"
        })
        .expect("tests read every built-in profile")
    }

    /// The format that the machine reads.
    pub fn format(&self) -> Format {
        match self.profile().language() {
            Language::Gcode(_) => Format::Gcode,
            Language::Hpgl(_) => Format::Hpgl,
            Language::AxiDraw => Format::Svg,
        }
    }
}
