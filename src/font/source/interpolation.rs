//! Interpolates a source's glyphs as the compilers fontc and fontmake do.
//!
//! Each glyph has its own variation model, over the masters that draw it. A glyph that consists
//! only of components, whose transforms vary only in their offsets, keeps them, so each component
//! follows its own model. Any other composite is decomposed first, at its own masters and at those
//! of its components, and the results are interpolated.

use fontdrasil::coords::{NormalizedCoord, NormalizedLocation};
use fontdrasil::types::Tag;
use fontdrasil::variations::VariationModel;

use super::builder::require_in_range;
use super::model::{Layer, Source};
use crate::font::design::{Blend, Region, Tent, VariableGlyph, distance};
use crate::font::{GlyphId, GlyphPoints, Master};

/// Coordinates within this distance of a master count as that master. A location that was printed
/// and parsed again is not exact.
const AT_A_MASTER: f64 = 2e-3;

/// Computes the region of each master from the masters' coordinates, by fontdrasil's variation
/// model. The default must be among them.
pub(super) fn regions(places: &[Vec<f64>]) -> Result<Vec<Region>, String> {
    if places.len() > Blend::MAX_REGIONS {
        return Err(format!(
            "it passes the limit of {} masters",
            Blend::MAX_REGIONS
        ));
    }
    let axes = places.first().map_or(0, Vec::len);
    // Only the order of the tags counts, and a source's own need not be valid.
    let tags = Vec::from_iter((0..axes as u32).map(Tag::from_u32));
    let location = |coords: &Vec<f64>| -> NormalizedLocation {
        tags.iter()
            .zip(coords)
            .map(|(&tag, &at)| (tag, NormalizedCoord::new(at)))
            .collect()
    };
    let model = VariationModel::new(places.iter().map(location).collect(), tags.clone());
    // Only the regions are wanted, so the model is asked for the deltas of no values.
    let nothing = places
        .iter()
        .map(|coords| (location(coords), Vec::<f64>::new()));
    let deltas = model
        .deltas::<f64, f64>(&nothing.collect())
        .map_err(|error| error.to_string())?;
    let regions = deltas.iter().map(|(region, _)| {
        let tent = |tag| match region.get(tag) {
            Some(tent) => Tent::new(tent.min.to_f64(), tent.peak.to_f64(), tent.max.to_f64()),
            None => Tent::new(0.0, 0.0, 0.0),
        };
        Region(tags.iter().map(tent).collect())
    });
    Ok(regions.collect())
}

/// Interpolates masters that are given as `(coordinates, values)`. The default must be among them,
/// and of two at the same coordinates the first counts.
pub(super) fn blend_through(rows: &[(Vec<f64>, Vec<f64>)]) -> Result<Blend, String> {
    let places = Vec::from_iter(rows.iter().map(|(coords, _)| coords.clone()));
    Blend::fit(
        places.first().map_or(0, Vec::len),
        regions(&places)?,
        |coords| {
            let row = rows.iter().find(|(own, _)| own == coords);
            row.map(|(_, values)| values.clone())
                .ok_or_else(|| "its masters lie too close together".into())
        },
    )
}

impl Source {
    /// Reads a glyph at these coordinates. One with incompatible masters can be read at each of
    /// them, and is an error elsewhere.
    pub fn points(&self, id: GlyphId, coords: &[f64]) -> Result<GlyphPoints, String> {
        self.require_readable(id)?;
        self.interpolated(id)
            .map(|glyph| glyph.at(coords))
            .or_else(|cause| {
                let is_there = |layer: &&Layer| distance(self.coords(layer), coords) < AT_A_MASTER;
                let layer = self.nearest_layer(id, coords).filter(is_there);
                Ok(self.in_master(layer.ok_or_else(|| cause.clone())?))
            })
    }

    /// Returns a glyph as a default and deltas, or `None` if it can't be interpolated.
    pub fn variable_glyph(&self, id: GlyphId) -> Result<Option<VariableGlyph>, String> {
        self.require_readable(id)?;
        Ok(self.interpolated(id).ok().cloned())
    }

    /// Lists the masters that draw a glyph. If it can be interpolated, they include the masters
    /// that draw only its components.
    pub fn masters(&self, id: GlyphId) -> Result<Vec<Master>, String> {
        self.require_readable(id)?;
        let layers = &self.glyphs[id as usize].layers;
        let variable = self.interpolated(id).ok();
        let masters = self
            .masters
            .iter()
            .enumerate()
            .filter_map(|(index, place)| {
                let points = match layers.iter().find(|layer| layer.master == index) {
                    Some(layer) => self.in_master(layer),
                    None => {
                        let peaks = |glyph: &&VariableGlyph| {
                            glyph
                                .blend
                                .regions()
                                .any(|region| region.peak() == place.coords)
                        };
                        variable.filter(peaks)?.at(&place.coords)
                    }
                };
                Some(Master {
                    name: place.name.clone(),
                    location: self.space.location(&place.coords),
                    points,
                    coords: place.coords.clone(),
                })
            });
        Ok(masters.collect())
    }

    /// If a glyph can't be interpolated, finds the glyph whose masters are to blame: itself, or a
    /// component at any depth.
    pub fn mismatched_glyph(&self, id: GlyphId) -> Option<GlyphId> {
        self.interpolated(id).err()?;
        let glyph = &self.glyphs[id as usize];
        let first = glyph.layers.first()?;
        if first.master != 0
            || glyph
                .layers
                .iter()
                .any(|layer| !first.own.is_compatible_with(&layer.own))
        {
            return Some(id);
        }
        first
            .own
            .components
            .iter()
            .find_map(|part| self.mismatched_glyph(part.glyph))
    }

    fn require_readable(&self, id: GlyphId) -> Result<(), String> {
        self.glyphs[id as usize].error.clone().map_or(Ok(()), Err)
    }

    fn coords(&self, layer: &Layer) -> &[f64] {
        &self.masters[layer.master].coords
    }

    /// Returns a layer with its components decomposed at its master's coordinates.
    fn in_master(&self, layer: &Layer) -> GlyphPoints {
        self.with_components(layer.own.clone(), self.coords(layer), &layer.own)
    }

    /// Appends to `glyph` the contours of its components at `coords`.
    ///
    /// A mirrored component is reversed, as a compiler does, so that it still fills. Whether it is
    /// mirrored is read from `model`, so that the order of its points is the same at all
    /// coordinates.
    fn with_components(
        &self,
        mut glyph: GlyphPoints,
        coords: &[f64],
        model: &GlyphPoints,
    ) -> GlyphPoints {
        for (index, (part, model)) in glyph.components.iter().zip(&model.components).enumerate() {
            let base = match self.interpolated(part.glyph) {
                Ok(base) => Some(base.at(coords)),
                Err(_) => self
                    .nearest_layer(part.glyph, coords)
                    .map(|layer| self.in_master(layer)),
            };
            for mut contour in base.into_iter().flat_map(|base| base.contours) {
                contour
                    .nodes
                    .iter_mut()
                    .for_each(|node| node.point = part.transform * node.point);
                if model.transform.determinant() < 0.0 {
                    contour.reverse();
                }
                contour.component = Some(index);
                glyph.contours.push(contour);
            }
        }
        glyph
    }

    /// The cached result of [`interpolate`](Self::interpolate).
    fn interpolated(&self, id: GlyphId) -> Result<&VariableGlyph, &String> {
        self.glyphs[id as usize]
            .variable
            .get_or_init(|| self.interpolate(id))
            .as_ref()
    }

    /// Builds a glyph's default and deltas, with its components decomposed, or says why it can't.
    fn interpolate(&self, id: GlyphId) -> Result<VariableGlyph, String> {
        let glyph = &self.glyphs[id as usize];
        let name = &glyph.name;
        let Some(first) = glyph.layers.first() else {
            // Only `.notdef` may be drawn nowhere.
            let default = GlyphPoints {
                advance: self.metrics.units_per_em / 2.0,
                ..GlyphPoints::default()
            };
            return Ok(VariableGlyph {
                blend: Blend {
                    default: default.values(),
                    deltas: Vec::new(),
                },
                default,
            });
        };
        if first.master != 0 {
            return Err(format!("the default master lacks {name}"));
        }
        if let Some(odd) = glyph
            .layers
            .iter()
            .find(|layer| !first.own.is_compatible_with(&layer.own))
        {
            let [default, odd] = [0, odd.master].map(|master| &self.masters[master].name);
            return Err(format!(
                "the masters {default} and {odd} of {name} don't match, so it can't be interpolated"
            ));
        }
        // First the glyph's own numbers are interpolated: its advance, points and transforms.
        let row = |layer: &Layer| (self.coords(layer).to_vec(), layer.own.values());
        let own = blend_through(&Vec::from_iter(glyph.layers.iter().map(row)))?;
        let sample = |coords: &[f64]| {
            self.with_components(first.own.with_values(&own.at(coords)), coords, &first.own)
        };

        // A component that is only moved adds its deltas to the glyph's, so the regions of both are
        // needed. A decomposed glyph instead gets a new model, with a master at each of their
        // peaks.
        let mut all = Vec::from_iter(own.regions().cloned());
        for part in &first.own.components {
            all.extend(self.interpolated(part.glyph)?.blend.regions().cloned());
        }
        let scales = |layer: &Layer| {
            let parts = layer.own.components.iter();
            Vec::from_iter(parts.map(|part| part.transform.with_translation(kurbo::Vec2::ZERO)))
        };
        let keeps_components = first.own.contours.is_empty()
            && glyph
                .layers
                .iter()
                .all(|layer| scales(layer) == scales(first));
        if !keeps_components && !first.own.components.is_empty() {
            let mut places =
                Vec::from_iter(glyph.layers.iter().map(|layer| self.coords(layer).to_vec()));
            for peak in all.iter().map(Region::peak) {
                if !places.contains(&peak) {
                    places.push(peak);
                }
            }
            all = regions(&places)?;
        }
        let default = sample(self.coords(first));
        require_in_range(&default).map_err(|cause| format!("{name} {cause}"))?;
        let blend = Blend::fit(self.space.axes.len(), all, |coords| {
            Ok(sample(coords).values())
        })?;
        Ok(VariableGlyph { default, blend })
    }
}
