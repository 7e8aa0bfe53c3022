//! Flattens elliptical arcs directly, without converting them to Bézier curves. The bounds are
//! derived in `docs/bound.md`, "Elliptical arcs".

use std::f64::consts::PI;

use crate::flatten::bound::budget::{SegmentError, check_finite};
use crate::flatten::bound::march::march;
use crate::flatten::settings::Settings;
use crate::flatten::vertices::Vertices;
use crate::{EllipticalArc, Mode};

/// Returns the distance from the end of an arc's formula to its stored end. The stored end is exact,
/// so the formula may miss it by the rounding of earlier transforms.
pub(crate) fn end_gap(arc: &EllipticalArc) -> f64 {
    let gap = arc.offset(1.0) - (arc.end() - arc.start());
    gap.x.hypot(gap.y)
}

/// Appends the vertices of an arc after its start. `extra_error` is taken out of the budget.
pub(crate) fn flatten_arc(
    arc: &EllipticalArc,
    Settings {
        tolerance, mode, ..
    }: Settings,
    extra_error: f64,
    out: &mut Vertices,
) -> Result<(), SegmentError> {
    let [u, v] = arc.semi_diameters();
    check_finite(&[
        arc.start(),
        arc.end(),
        u.to_point(),
        v.to_point(),
        (arc.sweep(), 0.0).into(),
    ])?;
    let radii = arc.radii();
    let budget = tolerance.budget(
        arc.start(),
        radii.x * arc.sweep().min(2.0),
        extra_error + end_gap(arc),
    )?;
    let allowed = budget.limit * tolerance.value();

    // On a circle of radius r, a chord over the angle 4·asin(√(d / 2r)) has the sagitta d. The
    // count for the major radius, `radii.x`, is always enough for the ellipse.
    let count_for = |radius: f64| {
        let widest = 4.0 * (allowed.sqrt() / (2.0 * radius).sqrt()).min(1.0).asin();
        (arc.sweep() / widest).ceil().max(1.0)
    };
    let count = count_for(radii.x);
    let start = out.len();
    // If the minor radius needs as many chords, uneven steps could save none.
    if mode == Mode::Fast || count == count_for(radii.y) {
        (1..count as u32)
            .map(|index| f64::from(index) / count)
            .for_each(|t| out.push(arc.eval(t), t));
    } else {
        let error_ratio = |start, end| (bound(arc, radii.x, start, end) / allowed).sqrt();
        march(0.0, count.recip(), error_ratio, |t| {
            out.push(arc.eval(t), t)
        })
        .map_err(|stalled| stalled.into_error(budget))?;
    }
    out.push(arc.end(), 1.0);
    if mode == Mode::Fewest {
        out.keep_fewer(start, |to_beat, out| {
            place_off_curve(arc, allowed / radii.x, to_beat, out)
        });
    }
    Ok(())
}

/// Appends vertices outside the arc, and then its end, for `Mode::Fewest`. Returns false and
/// appends nothing if that would take `to_beat` lines or more.
///
/// On the unit circle, the lines stay in the ring from `1 - width` to `1 + width` and cross each
/// ray once. An ellipse is that circle stretched by no more than its major radius. See
/// `docs/bound.md`, "Vertices off the curve".
fn place_off_curve(arc: &EllipticalArc, width: f64, to_beat: usize, out: &mut Vertices) -> bool {
    let width = width.min(0.5);
    // Each line touches the inner edge of the ring. These are the angles from that point to an end
    // of the line: one on the outer edge, and one on the circle itself.
    let outer = 2.0 * (width / (1.0 + width)).sqrt().asin();
    let on = 2.0 * (0.5 * width).sqrt().asin();
    let count = ((arc.sweep() - 2.0 * on) / (2.0 * outer)).ceil().max(1.0) + 1.0;
    if count >= to_beat as f64 {
        return false;
    }
    for index in 1..count as u32 {
        // Shrink all those angles alike, so that the lines cover exactly the arc's sweep.
        let t = (on + outer * f64::from(2 * index - 1)) / (2.0 * (on + outer * (count - 1.0)));
        out.push(arc.eval(t) + arc.semi_diameters_at(t)[0] * width, t);
    }
    out.push(arc.end(), 1.0);
    true
}

/// Returns an upper bound on the Hausdorff distance between the arc over `start..end` and its
/// chord.
fn bound(arc: &EllipticalArc, major_radius: f64, start: f64, end: f64) -> f64 {
    // `length·(1 - cos angle)`, without cancellation.
    let sagitta = |length: f64, angle: f64| {
        let sin = (0.5 * angle).sin();
        2.0 * length * sin * sin
    };
    let half_angle = 0.5 * (end - start) * arc.sweep();
    if half_angle >= PI {
        return 2.0 * major_radius;
    }
    // The chord is parallel to the tangent at the middle.
    let [outward, tangent] = arc.semi_diameters_at(start.midpoint(end));
    let speed = tangent.x.hypot(tangent.y);
    if speed < f64::MIN_POSITIVE {
        return sagitta(major_radius, half_angle);
    }
    let direction = tangent / speed;
    let across = sagitta(outward.cross(direction).abs(), half_angle);
    let along = outward.dot(direction).abs();
    // Progress along the chord turns back at this angle from the middle.
    let turn = speed.atan2(along);
    if turn >= half_angle {
        across
    } else {
        across.hypot(sagitta(along.hypot(speed), half_angle - turn))
    }
}
