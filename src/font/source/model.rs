//! A designer's source in memory, whatever its format.
//!
//! A [`Family`] has one or more [`Source`]s. Each has masters and glyphs, and each glyph has a
//! [`Layer`] for every master that draws it. `builder.rs` makes these, and `interpolation.rs` reads
//! glyphs from them.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::font::design::{self, DesignSpace, VariableGlyph};
use crate::font::{Axis, GlyphId, GlyphPoints, Instance, Location, Metrics};

/// All the fonts that one source file describes.
#[derive(Debug)]
pub(in crate::font) struct Family {
    /// One for each combination of the discrete axes' values, with the default first.
    pub fonts: Vec<Source>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

/// One font of a family: a set of masters that are interpolated with each other.
#[derive(Debug)]
pub(in crate::font) struct Source {
    pub name: String,
    pub metrics: Metrics,
    /// Whether outer contours run clockwise.
    pub is_truetype: bool,
    pub space: DesignSpace,
    /// The discrete axes, each with this font's value as its default.
    pub discrete_axes: Vec<Axis>,
    pub instances: Vec<Instance>,
    /// The masters, with the default first.
    pub masters: Vec<SourceMaster>,
    /// The glyphs by id, with `.notdef` first.
    pub glyphs: Vec<SourceGlyph>,
    pub by_name: HashMap<String, GlyphId>,
    pub by_character: BTreeMap<char, GlyphId>,
}

/// The name and the normalised coordinates of a master. Its drawings are the glyphs' layers.
#[derive(Clone, Debug)]
pub(in crate::font) struct SourceMaster {
    pub name: String,
    pub coords: Vec<f64>,
    /// Whether it is meant to hold only some glyphs.
    pub is_sparse: bool,
}

/// A glyph with its drawings in all masters.
#[derive(Debug)]
pub(in crate::font) struct SourceGlyph {
    pub name: String,
    pub is_exported: bool,
    pub has_color: bool,
    /// At most one for each master, in the masters' order.
    pub layers: Vec<Layer>,
    /// Why the glyph can't be drawn at any location, if it is broken.
    pub(super) error: Option<String>,
    /// The interpolated glyph, or why it can't be interpolated. It is computed on first use.
    pub(super) variable: OnceLock<Result<VariableGlyph, String>>,
}

/// A glyph in one master.
#[derive(Debug)]
pub(in crate::font) struct Layer {
    /// An index into [`Source::masters`].
    pub master: usize,
    /// Its own contours and its list of components. The components are not decomposed.
    pub own: GlyphPoints,
    pub(super) file: Arc<Path>,
    pub(super) line: usize,
}

impl Family {
    /// Finds the font whose values on the discrete axes are nearest to `location`. An axis that
    /// `location` doesn't name keeps the value that it has in `font`.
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

    /// The name of each master, with its location in user units.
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

    /// The file and the line of a glyph's layer in the named master, or else of its layer nearest
    /// to `coords`.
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
    /// The glyphs that its layers use as components, with repeats.
    pub fn component_ids(&self) -> impl Iterator<Item = GlyphId> {
        self.layers
            .iter()
            .flat_map(|layer| &layer.own.components)
            .map(|part| part.glyph)
    }
}
