//! The methods of [`Binary`] for variation: its instances, its location, and each glyph's masters.
//!
//! A compiled font stores deltas and no masters. A glyph is sampled to recover its deltas as a
//! [`Blend`], in the same way for TrueType and CFF2, and its masters are taken to lie at their
//! peaks.

use super::variations::{from_f2dot14, tag_text, to_f2dot14};
use super::{Binary, Outlines, postscript};
use crate::font::design::{Blend, DesignSpace, Region, VariableGlyph};
use crate::font::{GlyphId, GlyphPoints, Instance, Location, Master};

impl Binary<'_> {
    pub fn space(&self) -> &DesignSpace {
        &self.tables.space
    }

    /// The normalised coordinates, one for each axis.
    pub fn coords(&self) -> Vec<f64> {
        let mut coords = Vec::from_iter(self.stored_coords().iter().copied().map(from_f2dot14));
        coords.resize(self.space().axes.len(), 0.0);
        coords
    }

    pub fn instances(&self) -> Vec<Instance> {
        let instances = self.model.named_instances().iter().map(|instance| {
            let name = self.string(instance.subfamily_name());
            let values = instance
                .variations()
                .map(|setting| (tag_text(setting.tag), setting.value.into()));
            Instance {
                name: name.unwrap_or_else(|| format!("instance {}", instance.index())),
                location: Location(values.collect()),
            }
        });
        instances.collect()
    }

    /// The same font at another location. Axes that it doesn't name go to their defaults.
    pub fn at(&self, location: &Location) -> Self {
        let settings = self
            .model
            .axes()
            .iter()
            .filter_map(|axis| Some((axis.tag(), location.get(&tag_text(axis.tag()))? as f32)));
        Self {
            model: self.model.instance_builder().variations(settings).build(),
            tables: self.tables.clone(),
        }
    }

    /// Recovers a glyph's default and deltas. It returns `None` for a `VARC` composite, which is
    /// not a weighted sum of deltas.
    pub fn variable_glyph(&self, id: GlyphId) -> Result<Option<VariableGlyph>, String> {
        if self.variable_composite(id).is_some() {
            return Ok(None);
        }
        let origin = vec![0.0; self.space().axes.len()];
        let stored_points = |coords: &[f64]| match &self.tables.outlines {
            Outlines::TrueType(glyphs) => glyphs.points(id, &to_f2dot14(coords)),
            Outlines::PostScript(glyphs) => glyphs.points(id, &to_f2dot14(coords)),
        };
        let (regions, repeats) = match &self.tables.outlines {
            Outlines::TrueType(glyphs) => (glyphs.regions(id), Vec::new()),
            Outlines::PostScript(glyphs) => {
                // Every sample must have the same number of points. So a last point that repeats
                // the first is dropped only if it does so in all masters.
                let regions = glyphs.regions();
                let mut repeats = postscript::repeated_ends(&stored_points(&origin)?);
                for region in regions.iter().take(Blend::MAX_REGIONS) {
                    let there = postscript::repeated_ends(&stored_points(&region.peak())?);
                    repeats
                        .iter_mut()
                        .zip(there)
                        .for_each(|(all, there)| *all &= there);
                }
                (regions, repeats)
            }
        };
        let sample = |coords: &[f64]| -> Result<GlyphPoints, String> {
            let mut points = stored_points(coords)?;
            postscript::drop_ends(&mut points, &repeats);
            let there = self
                .model
                .instance_builder()
                .normalized_coords(to_f2dot14(coords))
                .build();
            points.advance = there.glyph_metrics().h_advance(id.into()).into();
            Ok(points)
        };
        let blend = Blend::fit(origin.len(), regions, |coords| Ok(sample(coords)?.values()))?;
        Ok(Some(VariableGlyph {
            default: sample(&origin)?,
            blend,
        }))
    }

    /// Makes a master at the default and at each distinct peak of a glyph's deltas. Each is named
    /// after the instance that lies there, if one does.
    pub fn masters(&self, glyph: &VariableGlyph) -> Vec<Master> {
        let space = self.space();
        let instances = self.tables.instances.get_or_init(|| self.instances());
        let mut masters = Vec::<Master>::new();
        let origin = vec![0.0; space.axes.len()];
        for coords in [origin]
            .into_iter()
            .chain(glyph.blend.regions().map(Region::peak))
        {
            if masters.iter().any(|master| master.coords == coords) {
                continue;
            }
            let location = space.location(&coords);
            let is_there = |instance: &&Instance| {
                space.axes.iter().all(|axis| {
                    let [own, wanted] = [&instance.location, &location]
                        .map(|place| place.get(&axis.tag).unwrap_or(axis.default));
                    (own - wanted).abs() <= 1e-3 * (axis.max - axis.min)
                })
            };
            let name = match instances.iter().find(is_there) {
                Some(instance) => instance.name.clone(),
                None if location.0.is_empty() => "default".into(),
                None => location.to_string(),
            };
            masters.push(Master {
                name,
                location,
                points: glyph.at(&coords),
                coords,
            });
        }
        masters
    }
}
