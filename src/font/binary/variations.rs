//! Reads a compiled font's `fvar` and `avar` tables into a [`DesignSpace`], and the regions of its
//! variation stores.

use skrifa::raw::tables::variations::{DeltaSetIndex, ItemVariationStore};
use skrifa::raw::types::F2Dot14;
use skrifa::raw::{FontRef, TableProvider};

use crate::font::Axis;
use crate::font::design::{Blend, DesignSpace, Region, Tent};

pub(super) fn tag_text(tag: skrifa::Tag) -> String {
    String::from_utf8_lossy(&tag.to_be_bytes())
        .trim_end()
        .into()
}

pub(super) fn from_f2dot14(value: F2Dot14) -> f64 {
    value.to_f32().into()
}

pub(super) fn to_f2dot14(coords: &[f64]) -> Vec<F2Dot14> {
    coords
        .iter()
        .map(|&value| F2Dot14::from_f32(value as f32))
        .collect()
}

/// Lists the regions of an item variation store. An unreadable list counts as empty.
pub(super) fn regions_of(store: &ItemVariationStore<'_>) -> Vec<Region> {
    let Ok(list) = store.variation_region_list() else {
        return Vec::new();
    };
    let regions = list.variation_regions().iter().flatten().map(|region| {
        let tents = region.region_axes().iter().map(|axis| {
            Tent::new(
                from_f2dot14(axis.start_coord()),
                from_f2dot14(axis.peak_coord()),
                from_f2dot14(axis.end_coord()),
            )
        });
        Region(tents.collect())
    });
    regions.collect()
}

/// Reads the axes and their mappings. A mapping that can't be read is ignored.
pub(super) fn design_space(model: &skrifa::Font, raw: &FontRef<'_>) -> DesignSpace {
    let axes = Vec::from_iter(model.axes().iter().map(|axis| Axis {
        tag: tag_text(axis.tag()),
        min: axis.min_value().into(),
        default: axis.default_value().into(),
        max: axis.max_value().into(),
    }));
    let avar = raw.avar().ok();
    let mut segment_maps = avar.iter().flat_map(|avar| avar.axis_segment_maps().iter());
    let map = |axis: &Axis| {
        let segment_map = segment_maps.next().and_then(Result::ok);
        let pairs = segment_map
            .iter()
            .flat_map(|segment_map| segment_map.axis_value_maps());
        let mut pairs = Vec::from_iter(
            pairs.map(|pair| [pair.from_coordinate(), pair.to_coordinate()].map(from_f2dot14)),
        );
        // A valid map has at least -1, 0 and 1. Any other is taken as the identity.
        if pairs.len() < 3 {
            pairs = vec![[-1.0; 2], [0.0; 2], [1.0; 2]];
        }
        // `avar` maps from normalised values, and we map from user units. A side of the axis that
        // has no length gets no breakpoints.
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
    // Version 2 stores a delta for each axis, in units of 1/16384. They are sampled into a `Blend`.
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
            let coords = to_f2dot14(coords);
            Ok((0..axes.len() as u32)
                .map(|axis| shift(axis, &coords).unwrap_or(0.0))
                .collect())
        };
        Blend::fit(axes.len(), regions_of(&store), shifts).ok()
    });
    DesignSpace { axes, maps, warp }
}
