//! Flattens curves of any kind, degree and dimension, with the convex hull as the error bound. See
//! `docs/bound.md`, "Any degree or dimension".

use kurbo::Point;

use super::bound::budget::SegmentError;
use super::bound::march::march;
use super::{FlattenError, Flattener, Polylines};
use crate::curve::point::{coincide, is_finite, moved, norm, scaled_difference};
use crate::curve::traits::balanced_spans;
use crate::{ControlPoint, Cubic, Curve, Quadratic, RationalBezier, Span};

/// How often a part of a curve is halved before its control points are measured. Smaller parts have
/// hulls that lie closer to the curve.
const HALVINGS: u32 = 2;

impl Flattener {
    /// Appends a curve of any kind as one polyline, or as several if it has gaps.
    ///
    /// ```
    /// use loftsman::{Flattener, Nurbs, Polylines, kurbo::Point};
    ///
    /// let mut lines = Polylines::new();
    /// Flattener::new(0.1)?.flatten_curve(&Nurbs::circle(Point::ZERO, 10.0)?, &mut lines)?;
    /// assert_eq!((lines.len(), lines.line_count()), (1, 24));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`flatten`](Self::flatten).
    pub fn flatten_curve(
        &mut self,
        curve: &impl Curve<Point = Point>,
        lines: &mut Polylines,
    ) -> Result<(), FlattenError> {
        lines.try_append(|points, ends| {
            let first = points.len();
            for (index, span) in balanced_spans(curve).enumerate() {
                let start = span.bezier.start();
                // A span that doesn't start at the previous end begins a new polyline.
                if !points[first..]
                    .last()
                    .is_some_and(|&end| coincide(end, start, span.bezier.size()))
                {
                    ends.extend(Some(points.len()).filter(|&end| end > first));
                    points.push(start);
                }
                let push = |point, _| points.push(point);
                // Plain quadratics and cubics have faster kernels of their own.
                match span
                    .bezier
                    .to_polynomial()
                    .as_ref()
                    .map(|bezier| bezier.points())
                {
                    Some(&[a, b, c]) => self.flatten_segment(Quadratic::new(a, b, c), push)?,
                    Some(&[a, b, c, d]) => self.flatten_segment(Cubic::new(a, b, c, d), push)?,
                    _ => self.flatten_span(&span, index, push)?,
                }
            }
            ends.extend(Some(points.len()).filter(|&end| end > first));
            Ok(())
        })
    }

    /// Calls `vertex` with each vertex of a curve in any number of dimensions, from its start, and
    /// its parameter.
    ///
    /// Where the curve has a gap, the vertices on both sides have the same parameter.
    ///
    /// # Errors
    ///
    /// As for [`flatten`](Self::flatten). The vertices before the fault have then been passed on.
    pub fn for_each_vertex<C: Curve>(
        &self,
        curve: &C,
        mut vertex: impl FnMut(C::Point, f64),
    ) -> Result<(), FlattenError> {
        let mut end = None;
        for (index, span) in balanced_spans(curve).enumerate() {
            if !end
                .replace(span.bezier.end())
                .is_some_and(|end| coincide(end, span.bezier.start(), span.bezier.size()))
            {
                vertex(span.bezier.start(), span.range.start);
            }
            self.flatten_span(&span, index, &mut vertex)?;
        }
        Ok(())
    }

    /// Calls `vertex` with each vertex of one span after its start. `index` names the span in
    /// errors.
    ///
    /// A chord passes if the control points of its part of the curve are all within the tolerance
    /// of it, since the part lies in their convex hull.
    fn flatten_span<P: ControlPoint>(
        &self,
        span: &Span<P>,
        index: usize,
        mut vertex: impl FnMut(P, f64),
    ) -> Result<(), FlattenError> {
        let tolerance = self.checked_tolerance();
        let start = span.bezier.start();
        if !span.bezier.points().all(is_finite) {
            return Err(tolerance.error(SegmentError::NotFinite, index));
        }
        // Working relative to the start keeps rounding in proportion to the span's size.
        let shape = span
            .bezier
            .map(|point| scaled_difference(start, point, 1.0));
        // Rounding grows with the degree and with the halvings that evened the weights. This also
        // covers the gap at a joint that `coincide` accepts.
        let extra_error = f64::EPSILON
            * (norm(start) + shape.size())
            * (64 + 8 * shape.degree() * (1 + span.halvings as usize)) as f64;
        let budget = tolerance
            .budget(Point::new(norm(start), 0.0), shape.size(), extra_error)
            .map_err(|failure| tolerance.error(failure, index))?;
        let error_ratio = |from, to| {
            let part = shape.subrange(from..to);
            (hull_distance(&part, [part.start(), part.end()], HALVINGS) * budget.scale
                / budget.limit)
                .sqrt()
        };
        march(0.0, 1.0, error_ratio, |t| {
            vertex(moved(start, shape.eval(t), 1.0), span.parameter(t))
        })
        .map_err(|stalled| tolerance.error(stalled.into_error(budget), index))?;
        vertex(span.bezier.end(), span.range.end);
        Ok(())
    }
}

/// Returns an upper bound on the distance from `part` to `chord`: that of the furthest control
/// point, after `part` has been halved `halvings` times.
fn hull_distance<P: ControlPoint>(part: &RationalBezier<P>, chord: [P; 2], halvings: u32) -> f64 {
    if halvings == 0 {
        return part.hull_distance(chord[0], chord[1]);
    }
    let (before, after) = part.split(0.5);
    hull_distance(&before, chord, halvings - 1).max(hull_distance(&after, chord, halvings - 1))
}
