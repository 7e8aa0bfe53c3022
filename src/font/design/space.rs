//! Converts locations in user units to normalised coordinates, and back.
//!
//! Each axis has a piecewise linear map, which combines OpenType's default normalisation with
//! `avar` version 1. Version 2 then adds a shift that depends on all the axes.

use super::Blend;
use crate::font::{Axis, Location};

/// The axes of a font, with their mappings.
#[derive(Clone, Debug, Default)]
pub(crate) struct DesignSpace {
    pub axes: Vec<Axis>,
    /// For each axis, the breakpoints of its map as `[user value, coordinate]`, in ascending order.
    pub maps: Vec<Vec<[f64; 2]>>,
    /// The shift that is added to the mapped coordinates, as a function of them (`avar` version 2).
    pub warp: Option<Blend>,
}

/// Interpolates linearly between `[x, y]` pairs in ascending order of x. The result is constant
/// beyond their ends. With no pairs, it is `at` itself.
pub(in crate::font) fn piecewise_linear(pairs: impl IntoIterator<Item = [f64; 2]>, at: f64) -> f64 {
    let mut before = None::<[f64; 2]>;
    for [x, y] in pairs {
        match before {
            Some([x0, y0]) if at < x => return y0 + (y - y0) * (at - x0) / (x - x0),
            _ if at <= x => return y,
            _ => before = Some([x, y]),
        }
    }
    before.map_or(at, |[_, y]| y)
}

impl DesignSpace {
    /// Normalises a location. Only sources need this, since skrifa does it for compiled fonts.
    #[cfg(feature = "font-sources")]
    pub fn coords(&self, location: &Location) -> Vec<f64> {
        let coordinate = |(axis, map): (&Axis, &Vec<[f64; 2]>)| {
            let value = location.get(&axis.tag).unwrap_or(axis.default);
            piecewise_linear(map.iter().copied(), value)
        };
        self.warped(self.axes.iter().zip(&self.maps).map(coordinate).collect())
    }

    fn warped(&self, mut coords: Vec<f64>) -> Vec<f64> {
        if let Some(warp) = &self.warp {
            let shifts = warp.at(&coords);
            for (coordinate, shift) in coords.iter_mut().zip(shifts) {
                *coordinate = (*coordinate + shift).clamp(-1.0, 1.0);
            }
        }
        coords
    }

    /// Finds the location with these coordinates, and leaves out the axes that are at their
    /// defaults. With a warp there may be no such location, and the result is then one near it.
    pub fn location(&self, coords: &[f64]) -> Location {
        const UNWARPING_STEPS: usize = 32;
        // A warp has no inverse in closed form, so it is undone by damped fixed-point iteration.
        let mut plain = coords.to_vec();
        for _ in (0..UNWARPING_STEPS).filter(|_| self.warp.is_some()) {
            let reached = self.warped(plain.clone());
            for ((plain, wanted), reached) in plain.iter_mut().zip(coords).zip(reached) {
                *plain = (*plain + (wanted - reached) / 2.0).clamp(-1.0, 1.0);
            }
        }
        let mut location = Location::default();
        for ((axis, map), coordinate) in self.axes.iter().zip(&self.maps).zip(plain) {
            let value = piecewise_linear(map.iter().map(|&[x, y]| [y, x]), coordinate);
            // Stored coordinates have 14 bits, so further digits are noise: 600.02 means 600.
            let scale = 10_f64.powf(3.0 - (axis.max - axis.min).log10().floor().min(3.0));
            let value = (value * scale).round() / scale;
            if coordinate != 0.0 && value.is_finite() && value != axis.default {
                location.0.push((axis.tag.clone(), value));
            }
        }
        location
    }
}
