//! The choices that make a plot.

use super::{FillMode, LayerPlan, Layout, PlotError};
use crate::Mode;
use crate::drawing::Color;

/// How to plot a drawing. Lengths are millimetres on the output page.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlotOptions {
    /// How far ink may lie from the true drawing, and the other way round. The default is 0.05.
    pub tolerance: f64,
    /// The part of the tolerance that the polylines leave for a writer to round with. `None`
    /// leaves 2%, which is enough to round SVG, JSON and G-code; `output::wanted_slack` gives the
    /// figure for any output.
    pub slack: Option<f64>,
    /// How to flatten curves.
    pub mode: Mode,
    /// Whether layers keep their true curves beside their polylines, for writers of arcs and
    /// Béziers. That is the default; `output::draws_curves` tells whether an output needs them.
    pub keep_curves: bool,
    /// Where the drawing goes on the page.
    pub layout: Layout,
    /// What makes a layer.
    pub layers: LayerMode,
    /// How to draw fills.
    pub fill: FillMode,
    /// How to draw patterns.
    pub patterns: PatternMode,
    /// Whether to draw the outlines of shapes that have neither fill nor stroke.
    pub unpainted: bool,
    /// The lines of [`FillMode::Hatch`] and [`FillMode::Concentric`].
    pub hatch: HatchOptions,
    /// How to draw strokes.
    pub strokes: StrokeMode,
    /// Whether to draw dashed strokes solid.
    pub solid: bool,
    /// Whether to leave out what later opaque fills and wide strokes cover.
    pub hide_covered: bool,
    /// The colours of the pens 1, 2, 3 and so on. If there are any, each paint takes the nearest,
    /// and each pen is a layer.
    pub palette: Vec<Color>,
    /// The colour of the paper. Paint of this colour covers, but is not drawn.
    pub paper_color: Option<Color>,
    /// How to join and order the strokes.
    pub route: RouteOptions,
    /// The layers' order and settings.
    pub plan: LayerPlan,
}

impl Default for PlotOptions {
    fn default() -> Self {
        Self {
            tolerance: 0.05,
            slack: None,
            mode: Mode::default(),
            keep_curves: true,
            layout: Layout::default(),
            layers: LayerMode::default(),
            fill: FillMode::default(),
            patterns: PatternMode::default(),
            unpainted: false,
            hatch: HatchOptions::default(),
            strokes: StrokeMode::default(),
            solid: false,
            hide_covered: false,
            palette: Vec::new(),
            paper_color: None,
            route: RouteOptions::default(),
            plan: LayerPlan::default(),
        }
    }
}

impl PlotOptions {
    pub(super) fn check(&self) -> Result<(), PlotError> {
        PlotError::require_positive(self.tolerance, "tolerance")?;
        PlotError::require_positive(self.hatch.spacing, "hatch spacing")?;
        PlotError::require(self.hatch.angle.is_finite(), "hatch angle", "finite")?;
        self.plan
            .layers
            .iter()
            .map(|(_, settings)| settings)
            .chain([&self.plan.job])
            .try_for_each(|settings| settings.check())?;
        let lengths = [
            (self.hatch.inset, "inset"),
            (self.route.join.unwrap_or(0.0), "gap to join"),
            (self.route.overcut, "overcut"),
            (self.route.min_length, "least length of a stroke"),
        ];
        lengths.into_iter().try_for_each(|(length, name)| {
            PlotError::require(
                length >= 0.0 && length.is_finite(),
                name,
                "finite and not negative",
            )
        })
    }
}

/// The lines that fill an area.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HatchOptions {
    /// The distance between lines.
    pub spacing: f64,
    /// Their direction, in degrees anticlockwise from horizontal.
    pub angle: f64,
    /// Whether to add lines at a right angle to them.
    pub cross: bool,
    /// Whether to link neighbouring lines into zigzags.
    pub link: bool,
    /// How far inside the area the lines stay, usually half the pen's width.
    pub inset: f64,
    /// Whether the spacing is that of opaque black, and grows for paler and thinner paint.
    pub tone: bool,
    /// Whether to draw the area's border too.
    pub border: bool,
}

impl Default for HatchOptions {
    fn default() -> Self {
        Self {
            spacing: 0.5,
            angle: 45.0,
            cross: false,
            link: true,
            inset: 0.0,
            tone: false,
            border: false,
        }
    }
}

/// How a pen draws a stroke.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum StrokeMode {
    /// Follow the path, whatever the stroke's width.
    #[default]
    Centerline,
    /// Draw the area that the stroke covers, as a fill.
    Wide,
}

/// How a pen draws a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum PatternMode {
    /// Draw the shapes of its tiles, clipped to what it paints.
    #[default]
    Tiles,
    /// Take it for its mean colour.
    Mean,
}

/// What makes a layer of a plot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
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

/// How hard to look for a short plot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum RouteMode {
    /// Keep the document's strokes, order and direction.
    None,
    /// Join strokes, and order them with a short search.
    #[default]
    Fast,
    /// Search on, for a fixed amount of work.
    Best,
}

/// How to join and order strokes. Lengths are millimetres.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RouteOptions {
    /// How hard to look.
    pub mode: RouteMode,
    /// The widest gap between two ends to draw across. `None` is the tolerance; a wider gap adds
    /// ink beyond it.
    pub join: Option<f64>,
    /// Whether to draw shared edges once.
    pub dedupe: bool,
    /// Whether every stroke keeps its direction.
    pub keep_direction: bool,
    /// Whether to order strokes and layers so that nothing is cut in material that has come loose.
    pub inner_first: bool,
    /// How far to go on along a closed loop after it closes.
    pub overcut: f64,
    /// Strokes that are shorter than this, once joined, are left out with a warning.
    pub min_length: f64,
}
