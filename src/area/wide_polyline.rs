//! The area of a polyline whose segments have widths of their own, as in CAD.

use kurbo::{Point, Vec2};

use crate::curve::point::{lerp, unit};
use crate::{Cubic, EllipticalArc, Outline, Segment};

/// More than the finest tolerance needs for one side of an arc.
const MAX_CUBICS: f64 = 4096.0;

/// A line or a circular arc, whose width changes evenly from its start to its end.
#[derive(Clone, Copy)]
pub(crate) struct Taper {
    pub segment: Segment,
    pub widths: [f64; 2],
}

/// Appends overlapping contours that fill, by the non-zero rule, the area of consecutive tapers:
/// one or more for each taper, and one for each corner. Ends are cut square. Corners get miters up
/// to `miter_limit` widths long, and bevels beyond that.
pub(crate) fn push_band(
    tapers: &[Taper],
    is_closed: bool,
    miter_limit: f64,
    tolerance: f64,
    band: &mut Outline,
) {
    for taper in tapers {
        let half = taper.widths.map(|width| width / 2.0);
        match taper.segment {
            Segment::Arc(arc) => push_arc(&arc, half, tolerance, band),
            _ => {
                let [[a, b], [d, c]] =
                    [0, 1].map(|end| [1.0, -1.0].map(|side| taper.edge(end, side).0));
                push_contour(Outline::polyline([a, b, c, d], true), band);
            }
        }
    }
    let next = tapers
        .iter()
        .skip(1)
        .chain(tapers.first().filter(|_| is_closed));
    for (before, after) in tapers.iter().zip(next) {
        push_join(before, after, miter_limit, band);
    }
}

impl Taper {
    /// The point and the direction of its left (1) or right (-1) edge, at its start (0) or its end
    /// (1).
    fn edge(&self, end: usize, side: f64) -> (Point, Vec2) {
        let velocity = self.segment.derivative(end as f64);
        let along = unit(velocity).unwrap_or_default();
        let normal = along.turn_90() * side;
        let half = self.widths[end] / 2.0;
        // Along a bend, an edge runs faster or slower than the middle.
        let bend = normal.dot(self.segment.second_derivative(end as f64)) / velocity.length();
        let widening = (self.widths[1] - self.widths[0]) / 2.0;
        (
            self.segment.eval(end as f64) + normal * half,
            along * (velocity.length() - half * bend) + normal * widening,
        )
    }
}

/// Fills the wedge that opens on the outer side of a corner.
fn push_join(before: &Taper, after: &Taper, miter_limit: f64, band: &mut Outline) {
    /// The wedge of a smaller turn, in radians, is only rounding.
    const MIN_TURN: f64 = 1e-12;
    let directions = [
        before.segment.derivative(1.0),
        after.segment.derivative(0.0),
    ];
    let [Some(into), Some(out)] = directions.map(unit) else {
        return;
    };
    let turn = into.cross(out);
    if turn.abs() < MIN_TURN {
        return;
    }
    let vertex = after.segment.start();
    let (from, onwards) = before.edge(1, -turn.signum());
    let (to, backwards) = after.edge(0, -turn.signum());
    // The miter's tip is where the tangents of the two outer edges cross.
    let tip = from + onwards * ((to - from).cross(backwards) / onwards.cross(backwards));
    // Edges of unlike widths may meet outside the wedge, or not at all.
    let has_miter = (tip - vertex).dot(into) > 0.0
        && (tip - vertex).dot(out) < 0.0
        && 2.0 * tip.distance(vertex) <= miter_limit * before.widths[1].max(after.widths[0]);
    let corners = [Some(vertex), Some(from), has_miter.then_some(tip), Some(to)];
    push_contour(Outline::polyline(corners.into_iter().flatten(), true), band);
}

/// Appends the area of a tapered arc. `half` holds its half widths at the start and the end.
fn push_arc(arc: &EllipticalArc, half: [f64; 2], tolerance: f64, band: &mut Outline) {
    let radius = arc.radii().x;
    let inner = half.map(|half| -half);
    let strip = |arc: &EllipticalArc, sides: [[f64; 2]; 2], band: &mut Outline| {
        let mut contour = Outline::new();
        push_spiral(arc, sides[0], tolerance, &mut contour);
        push_spiral(
            &arc.reversed(),
            [sides[1][1], sides[1][0]],
            tolerance,
            &mut contour,
        );
        contour.close();
        push_contour(contour, band);
    };
    // What reaches beyond the centre runs the other way round, so it needs a contour of its own.
    let mut push_part = |arc: &EllipticalArc, half: [f64; 2]| {
        let center = [-radius; 2];
        strip(arc, [half, center], band);
        strip(arc, [half.map(|half| -half), center], band);
    };
    match half.map(|half| half > radius) {
        [false, false] => strip(arc, [half, inner], band),
        [true, true] => push_part(arc, half),
        // The inner edge passes through the centre on the way, so split the arc there.
        [starts_wide, _] => {
            let (first, second) = arc.split((radius - half[0]) / (half[1] - half[0]));
            let (wide, narrow) = if starts_wide {
                ((first, [half[0], radius]), (second, [radius, half[1]]))
            } else {
                ((second, [radius, half[1]]), (first, [half[0], radius]))
            };
            push_part(&wide.0, wide.1);
            strip(&narrow.0, [narrow.1, narrow.1.map(|half| -half)], band);
        }
    }
}

/// Draws on with the curve whose distance outside a circular arc changes evenly between two
/// `offsets`. It is an Archimedean spiral, or an arc if they are equal.
fn push_spiral(arc: &EllipticalArc, offsets: [f64; 2], tolerance: f64, contour: &mut Outline) {
    let radius = arc.radii().x;
    let rise = offsets[1] - offsets[0];
    let at = |t: f64| {
        let outwards = arc.semi_diameters_at(t)[0] / radius;
        let offset = lerp(offsets[0], offsets[1], t);
        (
            arc.eval(t) + outwards * offset,
            arc.derivative(t) * (1.0 + offset / radius) + outwards * rise,
        )
    };
    let [start, end] = [0.0, 1.0].map(|t| at(t).0);
    if contour.is_empty() {
        contour.move_to(start);
    } else {
        contour.line_to(start);
    }
    // This side is only the centre.
    if offsets == [-radius; 2] {
        return;
    }
    if rise == 0.0 {
        let radial = arc.semi_diameters()[0] * (1.0 + offsets[0] / radius);
        return contour.arc_to(EllipticalArc::around(
            start,
            end,
            radial,
            arc.signed_sweep(),
        ));
    }
    // A Hermite cubic over a step h strays by at most h⁴/384 times the largest fourth derivative.
    let furthest = (radius + offsets[0]).abs().max((radius + offsets[1]).abs());
    let fourth = arc.sweep().powi(3) * (furthest * arc.sweep() + 4.0 * rise.abs());
    let count = (fourth / (384.0 * tolerance))
        .powf(0.25)
        .ceil()
        .clamp(1.0, MAX_CUBICS);
    for step in 0..count as u32 {
        let [(from, out), (to, back)] = [step, step + 1].map(|joint| at(f64::from(joint) / count));
        let handle = 1.0 / (3.0 * count);
        contour.draw_on(Cubic::new(from, from + out * handle, to - back * handle, to).into());
    }
}

/// Appends a contour in the positive direction, so that none cancels another.
fn push_contour(contour: Outline, band: &mut Outline) {
    if contour.signed_area() < 0.0 {
        band.extend_from(&contour.reversed());
    } else {
        band.extend_from(&contour);
    }
}
