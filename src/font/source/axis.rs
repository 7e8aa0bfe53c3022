//! The axes of a source, and the three units in which a position on one is given.
//!
//! Users give *user* values, such as a weight of 700. Masters are placed in *design* units, such as
//! a stem's width, and a piecewise linear map ties the two together. Interpolation uses normalised
//! *coordinates*, which are linear in design units on each side of the default.

use crate::font::Axis;
use crate::font::design::{DesignSpace, piecewise_linear};

/// An axis in user units, with its map to design units.
#[derive(Clone, Debug)]
pub(super) struct SourceAxis {
    pub axis: Axis,
    /// Pairs of `[user, design]` values in ascending order. With none, the two units are the same.
    map: Vec<[f64; 2]>,
}

/// Interpolates linearly between ascending pairs. Beyond their ends it extrapolates with a slope of
/// 1, as fontTools does.
fn mapped(pairs: impl Iterator<Item = [f64; 2]> + Clone, value: f64) -> f64 {
    let [first, last] =
        [pairs.clone().next(), pairs.clone().last()].map(|pair| pair.map_or(value, |pair| pair[0]));
    piecewise_linear(pairs, value) + (value - value.max(first).min(last))
}

/// Converts a design value to user units, by ascending `[user, design]` pairs.
pub(super) fn to_user(map: &[[f64; 2]], design: f64) -> f64 {
    mapped(map.iter().map(|&[user, design]| [design, user]), design)
}

impl SourceAxis {
    /// Checks and makes an axis. `range` is `[min, default, max]` in user units.
    pub fn new(tag: &str, range: [f64; 3], mut map: Vec<[f64; 2]>) -> Result<Self, String> {
        let [min, default, max] = range;
        if !range
            .iter()
            .chain(map.as_flattened())
            .all(|value| value.abs() < 1e9)
        {
            return Err(format!("the axis {tag} has a value that is out of range"));
        }
        if !(min..=max).contains(&default) {
            return Err(format!(
                "the default of the axis {tag} is not from {min} to {max}"
            ));
        }
        map.sort_by(|a, b| a[0].total_cmp(&b[0]));
        if !map.is_sorted_by(|a, b| a[1] <= b[1]) {
            return Err(format!("the mapping of the axis {tag} does not rise"));
        }
        let axis = Axis {
            tag: tag.trim_end().into(),
            min,
            default,
            max,
        };
        Ok(Self { axis, map })
    }

    pub fn to_design(&self, user: f64) -> f64 {
        mapped(self.map.iter().copied(), user)
    }

    pub fn to_user(&self, design: f64) -> f64 {
        to_user(&self.map, design)
    }

    /// Normalises a design value. The result is beyond ±1 if the value is off the axis.
    pub fn coordinate(&self, design: f64) -> f64 {
        let default = self.to_design(self.axis.default);
        let end = self.to_design(if design < default {
            self.axis.min
        } else {
            self.axis.max
        });
        // A value that was mapped to user units and back may be off by a rounding error, and must
        // still give exactly 0 or ±1.
        let is_at = |value: f64| (design - value).abs() < 1e-9;
        match (is_at(default), is_at(end)) {
            (true, _) => 0.0,
            (_, true) => (end - default).signum(),
            _ => (design - default) / (end - default).abs(),
        }
    }
}

/// Composes each axis's map with its normalisation, to give one map from user values to
/// coordinates.
pub(super) fn design_space(axes: &[SourceAxis]) -> DesignSpace {
    let map = |source: &SourceAxis| {
        let Axis {
            min, default, max, ..
        } = source.axis;
        let breakpoints = source
            .map
            .iter()
            .map(|pair| pair[0])
            .filter(|user| (min..max).contains(user));
        let mut values = Vec::from_iter(breakpoints.chain([min, default, max]));
        values.sort_by(f64::total_cmp);
        values.dedup();
        let pair = |user| [user, source.coordinate(source.to_design(user))];
        values.into_iter().map(pair).collect()
    };
    DesignSpace {
        axes: axes.iter().map(|source| source.axis.clone()).collect(),
        maps: axes.iter().map(map).collect(),
        warp: None,
    }
}
