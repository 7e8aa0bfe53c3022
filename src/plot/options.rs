//! The choices that make a plot.

use super::Layout;

/// How to plot a drawing. Lengths are millimetres on the output page.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlotOptions {
    /// How far ink may lie from the true drawing, and the other way round. The default is 0.05.
    pub tolerance: f64,
    /// The part of the tolerance to leave for a writer's rounding. `None` leaves 2%, which is enough
    /// for SVG, JSON and G-code; `output::rounding_error` gives the figure for any format.
    pub rounding: Option<f64>,
    /// Where the drawing goes on the page.
    pub layout: Layout,
    /// What makes a layer.
    pub layers: LayerMode,
    /// How to draw fills.
    pub fill: FillMode,
    /// Whether to draw the outlines of shapes that have neither fill nor stroke.
    pub unpainted: bool,
}

impl Default for PlotOptions {
    fn default() -> Self {
        Self {
            tolerance: 0.05,
            rounding: None,
            layout: Layout::default(),
            layers: LayerMode::default(),
            fill: FillMode::default(),
            unpainted: false,
        }
    }
}

/// What makes a layer of a plot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum LayerMode {
    /// Each layer of the drawing; in SVG, each top-level group.
    #[default]
    Group,
    /// Each colour of paint.
    Color,
    /// Everything is one layer.
    None,
}

/// How a pen draws a fill.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum FillMode {
    /// Draw the path of the filled shape.
    #[default]
    Outline,
    /// Draw strokes only.
    None,
}
