//! Finds on which side of one curve another lies, near a point of tangency.

use std::ops::Range;

use kurbo::Point;

use crate::curve::Curve;

/// Whether `first` is on the side of `second`'s normal where it has parted from it, going one way
/// from a contact. It is on neither if one of them ends first.
pub(super) fn side_beyond(
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    [t, mut u]: [f64; 2],
    direction: f64,
    tolerance: f64,
) -> Option<bool> {
    /// The parameter on the curve that `t` stands for, which may have gone round a closed curve's
    /// end.
    fn wrapped(curve: &impl Curve<Point = Point>, t: f64, tolerance: f64) -> Option<f64> {
        let Range { start, end } = curve.domain();
        if (start..=end).contains(&t) {
            return Some(t);
        }
        (curve.eval(start).distance(curve.eval(end)) <= tolerance)
            .then(|| start + (t - start).rem_euclid(end - start))
    }
    let mut step = 1e-8;
    while step < 1.0 {
        let point = first.eval(wrapped(
            first,
            t + direction * step * (first.domain().end - first.domain().start).min(1.0),
            tolerance,
        )?);
        for _ in 0..4 {
            let along = second.derivative(u);
            let ahead = (point - second.eval(u)).dot(along) / along.hypot2();
            u = wrapped(
                second,
                if ahead.is_finite() {
                    u + ahead
                } else {
                    u + direction * step
                },
                tolerance,
            )?;
        }
        let aside = second.tangent(u)?.cross(point - second.eval(u));
        if aside.abs() > 2.0 * tolerance {
            return Some(aside > 0.0);
        }
        step *= 2.0;
    }
    None
}
