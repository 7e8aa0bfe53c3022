//! The design space of a compiled font, and its glyphs' masters.

use skrifa::raw::tables::variations::{DeltaSetIndex, ItemVariationStore};
use skrifa::raw::types::F2Dot14;
use skrifa::raw::{FontRef, TableProvider};

use super::{Binary, Outlines, postscript};
use crate::font::design::{Blend, DesignSpace, Region, Tent, VariableGlyph};
use crate::font::{Axis, GlyphId, GlyphPoints, Instance, Location, Master};

fn tag_text(tag: skrifa::Tag) -> String {
    String::from_utf8_lossy(&tag.to_be_bytes())
        .trim_end()
        .into()
}

fn number(value: F2Dot14) -> f64 {
    value.to_f32().into()
}

fn stored(coords: &[f64]) -> Vec<F2Dot14> {
    coords
        .iter()
        .map(|&value| F2Dot14::from_f32(value as f32))
        .collect()
}

pub(super) fn regions_of(store: &ItemVariationStore<'_>) -> Vec<Region> {
    let Ok(list) = store.variation_region_list() else {
        return Vec::new();
    };
    let regions = list.variation_regions().iter().flatten().map(|region| {
        let tents = region.region_axes().iter().map(|axis| {
            Tent::new(
                number(axis.start_coord()),
                number(axis.peak_coord()),
                number(axis.end_coord()),
            )
        });
        Region(tents.collect())
    });
    regions.collect()
}

pub(super) fn design_space(model: &skrifa::Font, raw: &FontRef<'_>) -> DesignSpace {
    let axes = Vec::from_iter(model.axes().iter().map(|axis| Axis {
        tag: tag_text(axis.tag()),
        min: axis.min_value().into(),
        default: axis.default_value().into(),
        max: axis.max_value().into(),
    }));
    let avar = raw.avar().ok();
    let mut bends = avar.iter().flat_map(|avar| avar.axis_segment_maps().iter());
    let map = |axis: &Axis| {
        let bend = bends.next().and_then(Result::ok);
        let pairs = bend.iter().flat_map(|bend| bend.axis_value_maps());
        let mut pairs = Vec::from_iter(
            pairs.map(|pair| [pair.from_coordinate(), pair.to_coordinate()].map(number)),
        );
        if pairs.len() < 3 {
            pairs = vec![[-1.0; 2], [0.0; 2], [1.0; 2]];
        }
        let in_user_units = |[from, to]: [f64; 2]| {
            let reach = if from < 0.0 {
                axis.default - axis.min
            } else {
                axis.max - axis.default
            };
            (from == 0.0 || reach > 0.0).then_some([axis.default + from * reach, to])
        };
        pairs.into_iter().filter_map(in_user_units).collect()
    };
    let maps = axes.iter().map(map).collect();
    let warp = avar.as_ref().and_then(|avar| {
        let store = avar.var_store()?.ok()?;
        let indices = avar.axis_index_map().and_then(Result::ok);
        let shift = |axis: u32, coords: &[F2Dot14]| {
            let index = match &indices {
                Some(indices) => indices.get(axis).ok()?,
                None => DeltaSetIndex {
                    outer: 0,
                    inner: axis as _,
                },
            };
            Some(store.compute_delta(index, coords)?.to_f64() / 16384.0)
        };
        let shifts = |coords: &[f64]| {
            let coords = stored(coords);
            Ok((0..axes.len() as u32)
                .map(|axis| shift(axis, &coords).unwrap_or(0.0))
                .collect())
        };
        Blend::fit(axes.len(), regions_of(&store), shifts).ok()
    });
    DesignSpace { axes, maps, warp }
}

impl Binary<'_> {
    pub fn space(&self) -> &DesignSpace {
        &self.tables.space
    }

    pub fn coords(&self) -> Vec<f64> {
        let mut coords = Vec::from_iter(self.stored_coords().iter().copied().map(number));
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

    /// A glyph across the design space, unless it is a variable composite, which is no blend.
    pub fn variable_glyph(&self, id: GlyphId) -> Result<Option<VariableGlyph>, String> {
        if self.variable_composite(id).is_some() {
            return Ok(None);
        }
        let origin = vec![0.0; self.space().axes.len()];
        let stored_points = |coords: &[f64]| match &self.tables.outlines {
            Outlines::TrueType(glyphs) => glyphs.points(id, &stored(coords)),
            Outlines::PostScript(glyphs) => glyphs.points(id, &stored(coords)),
        };
        let (regions, repeats) = match &self.tables.outlines {
            Outlines::TrueType(glyphs) => (glyphs.regions(id), Vec::new()),
            Outlines::PostScript(glyphs) => {
                // A last point that lies on the first in only some masters is a point of its own.
                let regions = glyphs.regions();
                let mut repeats = postscript::repeated_ends(&stored_points(&origin)?);
                for region in regions.iter().take(Blend::MOST_REGIONS) {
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
                .normalized_coords(stored(coords))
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

    /// A compiled font keeps no masters, but its deltas peak where they were.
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
