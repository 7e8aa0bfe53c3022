//! The rule `nearly-aligned`: lines that are almost, but not exactly, horizontal or vertical.
//!
//! Such a line is said to *lean*. Finding one is simple, and most of this file decides whether the
//! lean is intended. The main test casts rays across the fill to the other side of the stroke. If
//! that side is aligned, the lean is probably a slip. If it is curved or slanted, the stroke was
//! shaped on purpose.

use kurbo::{Line, Point, Rect, Vec2};

use super::reporter::{Fault, FontContext, Reporter, SegmentId};
use super::shape::{Shape, depth, is_line};
use crate::font::Rule;
use crate::{PlaneCurve, Segment};

/// A line that is off by more than this slope slants on purpose.
const INTENDED_SLOPE: f64 = 0.0125;
/// A line whose ends are off by more than this many thousandths of the em slants on purpose too.
const INTENDED_OFFSET: f64 = 4.0;
/// An edge can be the other side of a stroke only if its slope from the axis is under this.
const STROKE_SLOPE: f64 = 0.25;
/// Two lines lean alike if the lesser slope is at least this fraction of the greater. An offset of
/// 1 unit against 2 may be rounding, and 1 against 3 is not.
const SIMILAR_SLOPE_RATIO: f64 = 0.4;
/// The width of the widest stroke that is expected, in thousandths of the em.
const WIDEST_GAP: f64 = 200.0;
/// The fractions of a line from which rays look for the other side of its stroke.
const SAMPLES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
/// The most lines in one glyph that are tested for an intended lean, since each test takes several
/// passes over the glyph. Any further ones are reported as they are.
const MAX_EXPLAINED: usize = 500;

/// A line, measured against the x or y axis, whichever it is nearer to.
struct Edge {
    id: SegmentId,
    line: Line,
    /// The unit vector along that axis, in the line's direction.
    axis: Vec2,
    /// Its length along that axis.
    length: f64,
    /// How far it ends to the left of the axis.
    offset: f64,
}

/// What lies across the fill from a point of an edge.
#[derive(Clone, Copy, PartialEq)]
enum OtherSide {
    /// A line that keeps to the axis, or much nearer to it.
    Aligned,
    /// A line that leans along with the edge. If it `is_worse`, it is reported in the edge's place.
    Parallel { id: SegmentId, is_worse: bool },
    /// A curve, or a line that leans the other way or clearly slants: the stroke is shaped.
    Shaped,
}

/// Reports each line that leans.
pub(super) fn check(reporter: &mut Reporter, shape: &Shape) {
    if !reporter.wants(Rule::NearlyAligned) {
        return;
    }
    let context = reporter.context;
    let mut explained = 0;
    for edge in edges(shape).filter(|edge| edge.is_nearly_aligned(context)) {
        let off = edge.offset.abs();
        let fault = Fault {
            rule: Rule::NearlyAligned,
            id: edge.id,
            position: edge.line.midpoint(),
            size: off,
            allowance: if context.is_interpolated {
                1.5 * context.grid
            } else {
                0.0
            },
        };
        let is_benign = || {
            explained += 1;
            shape.is_small && explained <= MAX_EXPLAINED && edge.is_explained(shape, context)
        };
        reporter.report(fault, is_benign, || {
            let axis = ["horizontal", "vertical"][usize::from(edge.axis.x == 0.0)];
            format!("a line of {:.0} units is {off:.1} off {axis}", edge.length)
        });
    }
}

fn edges(shape: &Shape) -> impl Iterator<Item = Edge> {
    shape
        .with_ids()
        .filter_map(|(id, segment)| Edge::new(id, segment))
}

impl Edge {
    fn new(id: SegmentId, segment: &Segment) -> Option<Self> {
        let Segment::Line(line) = *segment else {
            return None;
        };
        let chord = line.p1 - line.p0;
        let axis = if chord.x.abs() < chord.y.abs() {
            Vec2::new(0.0, chord.y.signum())
        } else {
            Vec2::new(chord.x.signum(), 0.0)
        };
        Some(Self {
            id,
            line,
            axis,
            length: axis.dot(chord),
            offset: axis.cross(chord),
        })
    }

    fn is_nearly_aligned(&self, context: FontContext) -> bool {
        let most = (INTENDED_SLOPE * self.length).min(INTENDED_OFFSET * context.milli_em);
        self.offset != 0.0 && self.offset.abs() <= most
    }

    /// The slope of a direction from the edge's axis. It is the same for the opposite direction.
    fn slope_of(&self, direction: Vec2) -> f64 {
        self.axis.cross(direction) / self.axis.dot(direction)
    }

    fn slope(&self) -> f64 {
        self.offset / self.length
    }

    /// Whether the lean is benign: it is intended, mostly hidden, or reported at the stroke's other
    /// side.
    fn is_explained(&self, shape: &Shape, context: FontContext) -> bool {
        let segment = Segment::Line(self.line);
        let mut seen = Vec::from(SAMPLES);
        seen.retain(|&t| !shape.hides(&segment, t));
        if seen.len() * 2 < SAMPLES.len() || self.continues_as_curve(shape, context) {
            return true;
        }
        let across = |&t: &f64| self.other_side(segment.eval(t), shape, context);
        let sides = Vec::from_iter(seen.iter().filter_map(across));
        if sides.contains(&OtherSide::Aligned) {
            return self.is_among_slants(self.id, shape);
        }
        let parallel = sides.iter().find_map(|side| match *side {
            OtherSide::Parallel { id, is_worse } => Some((id, is_worse)),
            _ => None,
        });
        match parallel {
            Some((id, is_worse)) => is_worse || self.is_among_slants(id, shape),
            // All sides that were found are shaped. That counts if most of the rays found one.
            None => sides.len() * 2 > seen.len() || self.is_among_slants(self.id, shape),
        }
    }

    /// Casts a ray into the fill from a point of this edge, and classes the first visible edge that
    /// faces it. It returns `None` if there is none, or if that is too steep to be a side of the
    /// same stroke.
    fn other_side(&self, from: Point, shape: &Shape, context: FontContext) -> Option<OtherSide> {
        let inward = self.axis.turn_90() * shape.fill_sign();
        let to = from + inward * self.length.max(WIDEST_GAP * context.milli_em);
        let ray = Segment::Line(Line::new(from, to));
        let mut hits = Vec::new();
        for (id, other) in shape.near(Rect::from_points(from, to)) {
            let found = other.intersections(&ray, 1e-6 * context.milli_em);
            let facing = found
                .iter()
                .filter(|hit| other.derivative(hit.t).dot(self.axis) < 0.0);
            hits.extend(facing.map(|hit| (hit.other_t, id, other, hit.t)));
        }
        hits.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Testing whether a hit is hidden is costly, and no real stroke has more overlapping parts.
        hits.truncate(8);
        let (_, id, other, t) = hits
            .into_iter()
            .find(|&(_, _, other, t)| !shape.hides(other, t))?;
        let slope = self.slope_of(other.derivative(t));
        let is_straight = is_line(other) || depth(other) == 0.0;
        Some(match slope / self.slope() {
            _ if slope.abs() > STROKE_SLOPE => return None,
            _ if !is_straight => OtherSide::Shaped,
            ratio if ratio.abs() < SIMILAR_SLOPE_RATIO => OtherSide::Aligned,
            ratio if (SIMILAR_SLOPE_RATIO..SIMILAR_SLOPE_RATIO.recip()).contains(&ratio) => {
                Self::new(id, other)
                    .filter(|other| other.is_nearly_aligned(context))
                    .map_or(OtherSide::Shaped, |other| OtherSide::Parallel {
                        id,
                        is_worse: (other.offset.abs(), self.id) > (self.offset.abs(), id),
                    })
            }
            _ => OtherSide::Shaped,
        })
    }

    /// Whether the line is the flat end of one long curve, as at the top of 力. Beyond a stroke that
    /// crosses it, the edge then goes on as a curve that leans the same way.
    fn continues_as_curve(&self, shape: &Shape, context: FontContext) -> bool {
        let gap = WIDEST_GAP * context.milli_em;
        let Line { p0, p1 } = self.line;
        let aside = self.axis.turn_90() * (2.0 * INTENDED_OFFSET * context.milli_em);
        let is_crossed = |at: Point| shape.winding(at + aside) * shape.winding(at - aside) != 0;
        let goes_on = |end: Point, outward: Vec2, curve: &Segment| {
            let step = curve.start() - end;
            let chord = curve.end() - curve.start();
            let tangent = curve.start_direction().unwrap_or(chord);
            let is_between = |slope: f64| slope * self.offset >= 0.0 && slope.abs() < 0.05;
            (context.grid..gap).contains(&outward.dot(step))
                && outward.dot(tangent) > 0.0
                && is_between(self.slope_of(step))
                && self.slope_of(tangent) * self.offset > 0.0
                && self.slope_of(tangent).abs() < STROKE_SLOPE
                && self.slope_of(chord) / self.slope() > 1.0
                && is_crossed(end.midpoint(curve.start()))
        };
        shape
            .near(Rect::from_points(p0, p1).inflate(gap, gap))
            .filter(|(_, other)| !is_line(other))
            .any(|(_, curve)| {
                goes_on(p1, self.axis, curve) || goes_on(p0, -self.axis, &curve.reversed())
            })
    }

    /// Whether leaning lines are this glyph's style, as in a calligraphic face. That is so if over
    /// two thirds of its other lines near this axis lean too, by length. `partner`, the other side
    /// of this line's stroke, is not counted.
    fn is_among_slants(&self, partner: SegmentId, shape: &Shape) -> bool {
        let keeps_to_axis =
            |other: &Self| (other.slope() / self.slope()).abs() < SIMILAR_SLOPE_RATIO;
        let votes = edges(shape)
            .filter(|other| other.id != self.id && other.id != partner)
            .filter(|other| other.axis.dot(self.axis) != 0.0)
            .filter(|other| other.slope().abs() < 4.0 * INTENDED_SLOPE)
            .map(|other| other.length * if keeps_to_axis(&other) { -2.0 } else { 1.0 });
        votes.sum::<f64>() > 0.0
    }
}
