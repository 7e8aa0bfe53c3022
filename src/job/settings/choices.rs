//! The words for the enums that settings take.

use crate::Mode;
use crate::font::Severity;
use crate::machine::Origin;
use crate::output::DxfVersion;
use crate::plot::{FillMode, LayerMode, PatternMode, RouteMode, StrokeMode};

use super::description::Choice;

impl Choice {
    pub(in crate::job) const fn new(name: &'static str, help: &'static str) -> Self {
        Self { name, help }
    }
}

/// Implements `Value` for an enum, from each variant's word and help. A variant that is left out is
/// a compile error.
macro_rules! choices {
    ($type:ty { $($variant:ident = $name:literal: $help:literal,)+ }) => {
        impl $crate::job::settings::value::Value for $type {
            const KIND: $crate::job::settings::Kind =
                $crate::job::settings::Kind::Choice(&[$($crate::job::settings::Choice::new($name, $help)),+]);

            fn parse(text: &str) -> Result<Self, String> {
                match text.to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(format!("choose one of {}", [$($name),+].join(", "))),
                }
            }

            fn text(&self) -> String {
                match self {
                    $(Self::$variant => $name.into(),)+
                }
            }
        }
    };
}

pub(in crate::job) use choices;

choices!(Mode {
    Tight = "tight": "Vertices on the curve, and near the fewest of them possible",
    Fast = "fast": "Vertices on the curve at even steps: more of them, in the least time",
    Fewest = "fewest": "Vertices may leave the curve by up to the tolerance, which saves up to a quarter of the lines",
});

choices!(LayerMode {
    Group = "group": "Each layer of the drawing; in SVG, each top-level group",
    Color = "color": "Each colour of paint",
    None = "none": "Everything is one layer",
});

choices!(FillMode {
    Outline = "outline": "Draw the path of the filled shape",
    Hatch = "hatch": "Fill with parallel lines",
    Concentric = "concentric": "Fill with rings that follow the outline",
    None = "none": "Draw strokes only",
});

choices!(PatternMode {
    Tiles = "tiles": "Draw the shapes of its tiles, clipped to what it paints",
    Mean = "mean": "Take it for its mean colour",
});

choices!(StrokeMode {
    Centerline = "centerline": "Follow the path, whatever the stroke's width",
    Wide = "wide": "Draw the area that the stroke covers, as a fill",
});

choices!(RouteMode {
    None = "none": "Keep the document's strokes, order and direction",
    Fast = "fast": "Join strokes, and order them with a short search",
    Best = "best": "Search on, for a fixed amount of work",
});

choices!(Origin {
    BottomLeft = "bottom-left": "The bottom left corner",
    TopLeft = "top-left": "The top left corner",
    TopRight = "top-right": "The top right corner",
    BottomRight = "bottom-right": "The bottom right corner",
    Center = "center": "The centre",
});

choices!(DxfVersion {
    R2004 = "r2004": "With splines, ellipses and true colours",
    R12 = "r12": "For old software: lines and circular arcs, short layer names and numbered colours",
});

choices!(Severity {
    Info = "info": "Usual in good fonts, or too small to see",
    Warning = "warning": "Worth a look",
    Error = "error": "It shows at text sizes",
});
