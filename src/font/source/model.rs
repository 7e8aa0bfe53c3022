//! A source in memory.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::font::design::{self, DesignSpace, VariableGlyph};
use crate::font::{Axis, GlyphId, GlyphPoints, Instance, Location, Metrics};

/// All that a source holds.
#[derive(Debug)]
pub(in crate::font) struct Family {
    /// One for each combination of the discrete axes' values, with the default first.
    pub fonts: Vec<Source>,
    pub files: Vec<PathBuf>,
}

/// Masters that are interpolated with each other.
#[derive(Debug)]
pub(in crate::font) struct Source {
    pub name: String,
    pub metrics: Metrics,
    pub is_truetype: bool,
    pub space: DesignSpace,
    /// The discrete axes, each with this font's value as its default.
    pub discrete_axes: Vec<Axis>,
    pub instances: Vec<Instance>,
    /// The default is first.
    pub masters: Vec<SourceMaster>,
    /// `.notdef` is first.
    pub glyphs: Vec<SourceGlyph>,
    pub by_name: HashMap<String, GlyphId>,
    pub by_character: BTreeMap<char, GlyphId>,
}

#[derive(Clone, Debug)]
pub(in crate::font) struct SourceMaster {
    pub name: String,
    pub coords: Vec<f64>,
    /// Whether it is meant to hold only some glyphs.
    pub is_sparse: bool,
}

#[derive(Debug)]
pub(in crate::font) struct SourceGlyph {
    pub name: String,
    pub is_exported: bool,
    pub has_color: bool,
    /// In the order of their masters.
    pub layers: Vec<Layer>,
    /// Why it can't be drawn anywhere.
    pub(super) error: Option<String>,
    /// Or else why it can't be interpolated.
    pub(super) variable: OnceLock<Result<VariableGlyph, String>>,
}

/// A glyph in one master.
#[derive(Debug)]
pub(in crate::font) struct Layer {
    pub master: usize,
    /// Its own contours, and its components without theirs.
    pub own: GlyphPoints,
    pub(super) file: Arc<Path>,
    pub(super) line: usize,
}

impl Family {
    /// The font nearest to `location` on the discrete axes that it names, and to `font` on the
    /// rest.
    pub fn sibling<'a>(&'a self, font: &'a Source, location: &Location) -> &'a Source {
        let distance = |other: &&Source| -> f64 {
            let axes = other.discrete_axes.iter().zip(&font.discrete_axes);
            let apart = axes.map(|(its, own)| {
                let wanted = location.get(&own.tag).unwrap_or(own.default);
                (its.default - wanted).abs() / (own.max - own.min).max(f64::MIN_POSITIVE)
            });
            apart.sum()
        };
        let nearest = self
            .fonts
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.unwrap_or(font)
    }
}

impl Source {
    pub fn axes_with_discrete(&self) -> Vec<Axis> {
        [&self.space.axes[..], &self.discrete_axes].concat()
    }

    pub fn master_instances(&self) -> Vec<Instance> {
        let place = |master: &SourceMaster| Instance {
            name: master.name.clone(),
            location: self.space.location(&master.coords),
        };
        self.masters.iter().map(place).collect()
    }

    pub fn is_composite(&self, id: GlyphId) -> bool {
        self.glyphs
            .get(id as usize)
            .is_some_and(|glyph| glyph.component_ids().next().is_some())
    }

    pub fn glyph_file(
        &self,
        id: GlyphId,
        master: Option<&str>,
        coords: &[f64],
    ) -> Option<(&Path, usize)> {
        let layers = &self.glyphs.get(id as usize)?.layers;
        let is_named = |layer: &&Layer| Some(self.masters[layer.master].name.as_str()) == master;
        let layer = layers
            .iter()
            .find(is_named)
            .or_else(|| self.nearest_layer(id, coords))?;
        Some((&layer.file, layer.line))
    }

    pub(super) fn nearest_layer(&self, id: GlyphId, coords: &[f64]) -> Option<&Layer> {
        let distance =
            |layer: &&Layer| design::distance(&self.masters[layer.master].coords, coords);
        let layers = self.glyphs[id as usize].layers.iter();
        layers.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

impl SourceGlyph {
    /// The components of all its layers, with repeats.
    pub fn component_ids(&self) -> impl Iterator<Item = GlyphId> {
        self.layers
            .iter()
            .flat_map(|layer| &layer.own.components)
            .map(|part| part.glyph)
    }
}
