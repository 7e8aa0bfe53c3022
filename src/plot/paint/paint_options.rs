//! Which layer a paint goes to, and how each layer is painted.

use std::collections::HashMap;

use crate::drawing::Color;
use crate::plot::{LayerMode, LayerSettings, PlotOptions};

/// What the strokes of one layer of a plot have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::plot) enum LayerKey {
    Group(usize),
    Color(Color),
    All,
}

impl LayerKey {
    /// Returns the layer of the plot for a paint in a layer of the drawing, and the colour of its
    /// ink. With a palette, that is the nearest pen.
    pub fn of(layer: usize, paint: Color, options: &PlotOptions) -> (Self, Color) {
        let pen = options
            .palette
            .iter()
            .min_by(|a, b| a.distance(paint).total_cmp(&b.distance(paint)));
        match (pen, options.layers) {
            (Some(&pen), _) => (Self::Color(pen), pen),
            (None, LayerMode::Color) => (Self::Color(paint), paint),
            (None, LayerMode::Group) => (Self::Group(layer), paint),
            (None, LayerMode::None) => (Self::All, paint),
        }
    }
}

/// The options for painting the job, and those of each layer that differs from it. The plan of each
/// is empty, except that `plan.job.weld` is `Some` if the layer is welded.
#[derive(PartialEq)]
pub(in crate::plot) struct PaintOptions {
    pub job: PlotOptions,
    layers: HashMap<LayerKey, PlotOptions>,
}

impl PaintOptions {
    pub fn new(
        options: &PlotOptions,
        layers: impl IntoIterator<Item = (LayerKey, LayerSettings)>,
    ) -> Self {
        let with = |settings: LayerSettings| {
            let mut own = PlotOptions {
                plan: Default::default(),
                ..options.clone()
            };
            own.fill = settings.fill.unwrap_or(own.fill);
            own.hatch.spacing = settings.hatch_spacing.unwrap_or(own.hatch.spacing);
            own.hatch.angle = settings.hatch_angle.unwrap_or(own.hatch.angle);
            own.hatch.cross = settings.cross_hatch.unwrap_or(own.hatch.cross);
            own.plan.job.weld = settings.weld.filter(|&welds| welds);
            own
        };
        let job = with(options.plan.job);
        let differing = layers
            .into_iter()
            .filter(|(_, settings)| *settings != options.plan.job)
            .map(|(key, settings)| (key, with(settings)));
        Self {
            layers: differing.filter(|(_, own)| *own != job).collect(),
            job,
        }
    }

    /// The options for a paint in a layer of the drawing.
    pub fn of(&self, layer: usize, paint: Color) -> &PlotOptions {
        if self.layers.is_empty() {
            return &self.job;
        }
        self.layers
            .get(&LayerKey::of(layer, paint, &self.job).0)
            .unwrap_or(&self.job)
    }

    pub fn welds_any(&self) -> bool {
        self.layers
            .values()
            .chain([&self.job])
            .any(|own| own.plan.job.weld.is_some())
    }
}
