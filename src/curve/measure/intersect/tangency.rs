//! Finds on which side of one curve another lies, near a point of tangency.

use std::ops::Range;

use kurbo::Point;

use crate::curve::Curve;

/// Walks along `first` from a contact until it is clear of `second`, and returns whether it is then
/// on the side of `second`'s normal. `direction` is 1 for forwards and -1 for backwards. It returns
/// `None` if an open curve ends first, or if the two don't part.
pub(super) fn side_beyond(
    first: &impl Curve<Point = Point>,
    second: &impl Curve<Point = Point>,
    [t, mut u]: [f64; 2],
    direction: f64,
    tolerance: f64,
) -> Option<bool> {
    /// Wraps `t` into the domain of a closed curve. Past the end of an open one, it is `None`.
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
        // Move `u` to the point's projection on `second`, by Gauss-Newton steps.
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
