//! The kinds of file that a plot becomes.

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
