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
        piecewise_linear(self.map.iter().copied(), user)
    }

    pub fn to_user(&self, design: f64) -> f64 {
        piecewise_linear(
            self.map.iter().map(|&[user, design]| [design, user]),
            design,
        )
    }

    /// The coordinate of a design value, which is beyond ±1 if that is off the axis.
    pub fn coordinate(&self, design: f64) -> f64 {
        let default = self.to_design(self.axis.default);
        let end = self.to_design(if design < default {
            self.axis.min
        } else {
            self.axis.max
        });
        if design == default {
            0.0
        } else {
            (design - default) / (end - default).abs()
        }
    }
}

pub(super) fn design_space(axes: &[SourceAxis]) -> DesignSpace {
    let map = |source: &SourceAxis| {
        let Axis {
            min, default, max, ..
        } = source.axis;
        let bends = source
            .map
            .iter()
            .map(|pair| pair[0])
            .filter(|user| (min..max).contains(user));
        let mut values = Vec::from_iter(bends.chain([min, default, max]));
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
