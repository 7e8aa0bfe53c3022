//! The extrema of a curve's coordinates, and the tight bounding box that they give.

use std::ops::Deref;

use crate::curve::ControlPoint;

/// Enough for an arc of two turns, or a cubic in four dimensions.
const CAPACITY: usize = 8;

/// The parameters strictly between 0 and 1 at which a coordinate has a local minimum or maximum, in
/// rising order.
///
/// It dereferences to a slice and needs no allocation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extrema {
    values: [f64; CAPACITY],
    len: usize,
}

impl Extrema {
    /// Sorts up to [`CAPACITY`] candidates, leaving out repeats and those not inside the curve.
    pub(crate) fn from_candidates(candidates: impl IntoIterator<Item = f64>) -> Self {
        let mut extrema = Self::default();
        for t in candidates {
            if is_interior(t) && !extrema.contains(&t) {
                extrema.values[extrema.len] = t;
                extrema.len += 1;
            }
        }
        extrema.values[..extrema.len].sort_unstable_by(f64::total_cmp);
        extrema
    }
}

impl Deref for Extrema {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.values[..self.len]
    }
}

impl IntoIterator for Extrema {
    type Item = f64;
    type IntoIter = std::iter::Take<std::array::IntoIter<f64, CAPACITY>>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.into_iter().take(self.len)
    }
}

fn is_interior(t: f64) -> bool {
    t > 0.0 && t < 1.0
}

/// Where the quadratic with Bernstein coefficients `a`, `b`, `c` changes sign. A missing root is
/// not finite.
pub(crate) fn sign_changes(a: f64, b: f64, c: f64) -> [f64; 2] {
    // Scaled, so that the squares neither overflow nor vanish.
    let scale = a.abs().max(b.abs()).max(c.abs());
    let a = a / scale;
    let b = b / scale;
    let c = c / scale;
    let discriminant = b * b - a * c;
    if discriminant <= 0.0 {
        return [f64::NAN; 2];
    }
    // The roots of a·s² + 2b·s + c in s = (1 - t) / t, in the form that never cancels.
    let q = -(b + discriminant.sqrt().copysign(b));
    [a / (a + q), q / (q + c)]
}

/// The minimum and maximum corner of a curve's bounding box, from its ends and its extrema.
/// `turning_points(axis)` gives the parameters of that coordinate's extrema; those outside `0..1`
/// are ignored.
pub(crate) fn bounding_corners<P: ControlPoint, T: IntoIterator<Item = f64>>(
    ends: [P; 2],
    turning_points: impl Fn(usize) -> T,
    eval: impl Fn(f64) -> P,
) -> (P, P) {
    let include = |(min, max): (P, P), point: P| {
        (
            P::from_coordinates(|axis| min.coordinate(axis).min(point.coordinate(axis))),
            P::from_coordinates(|axis| max.coordinate(axis).max(point.coordinate(axis))),
        )
    };
    let inner = (0..P::DIMENSIONS)
        .flat_map(turning_points)
        .filter(|&t| is_interior(t));
    inner
        .map(eval)
        .fold(include((ends[0], ends[0]), ends[1]), include)
}
