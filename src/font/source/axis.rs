//! A source's axes. Masters are placed in *design* units, such as a stem's width, which a mapping
//! ties to the values that users give.

use crate::font::Axis;
use crate::font::design::{DesignSpace, piecewise_linear};

#[derive(Clone, Debug)]
pub(super) struct SourceAxis {
    pub axis: Axis,
    /// Rising pairs of a user's value and a design value. With none, they are the same.
    map: Vec<[f64; 2]>,
}

/// The line through rising pairs. Beyond their ends it goes on with a slope of 1, as in fontTools.
fn mapped(pairs: impl Iterator<Item = [f64; 2]> + Clone, value: f64) -> f64 {
    let [first, last] =
        [pairs.clone().next(), pairs.clone().last()].map(|pair| pair.map_or(value, |pair| pair[0]));
    piecewise_linear(pairs, value) + (value - value.max(first).min(last))
}

/// A design value in users' units, by rising pairs of the two.
pub(super) fn to_user(map: &[[f64; 2]], design: f64) -> f64 {
    mapped(map.iter().map(|&[user, design]| [design, user]), design)
}

impl SourceAxis {
    /// From the least, the default and the greatest value in users' units.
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

    /// The coordinate of a design value, which is beyond ±1 if that is off the axis.
    pub fn coordinate(&self, design: f64) -> f64 {
        let default = self.to_design(self.axis.default);
        let end = self.to_design(if design < default {
            self.axis.min
        } else {
            self.axis.max
        });
        // Mapping a value there and back may move it by a rounding.
        let is_at = |value: f64| (design - value).abs() < 1e-9;
        match (is_at(default), is_at(end)) {
            (true, _) => 0.0,
            (_, true) => (end - default).signum(),
            _ => (design - default) / (end - default).abs(),
        }
    }
}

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
