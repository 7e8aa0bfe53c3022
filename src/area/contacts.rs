//! Finds where the pieces of an arrangement touch, coincide and cross, and records cuts there.
//!
//! This makes results exact and clean. The bound doesn't rest on it, since whatever it misses is
//! found later on the chords. See step 1 of `docs/areas.md`, "Why booleans keep the bound".

use kurbo::Point;

use super::AreaError;
use super::arrangement::Arrangement;
use super::coincidence::are_coincident;
use super::hulls::Hulls;
use crate::curve::measure::crossing_search::CrossingSearch;
use crate::curve::measure::subsegment::{Subsegment, are_near};
use crate::{Curve, Segment};

/// The most steps of the search for the crossings of one pair of pieces.
const MAX_STEPS: usize = 1 << 16;

/// An end of one segment that lies near another.
#[derive(Clone, Copy)]
pub(crate) struct Touch {
    /// The parameters on both.
    pub parameters: [f64; 2],
    /// Which of the two has its end there.
    owner: usize,
    /// The nearest point of the other.
    foot: Point,
    pub distance: f64,
}

/// The ends of either segment that lie within `reach` of the other.
pub(crate) fn touches(
    segments: [&Segment; 2],
    parts: [&Subsegment; 2],
    reach: f64,
) -> impl Iterator<Item = Touch> {
    [(0, 0), (0, 1), (1, 0), (1, 1)]
        .into_iter()
        .filter_map(move |(owner, end)| {
            // The hull's points 0 and 3 are the segment's ends.
            let point = parts[owner].points[3 * end];
            let other = parts[1 - owner];
            if !are_near(other.bounds, kurbo::Rect::from_points(point, point), reach)
                || !other.fat_line_reaches(&[point], reach)
            {
                return None;
            }
            let (t, foot) = match [other.start(), other.end()]
                .iter()
                .position(|&own| own == point)
            {
                Some(own_end) => (own_end as f64, point),
                None => {
                    let nearest = segments[1 - owner].nearest(point);
                    (nearest.t, nearest.point)
                }
            };
            let parameters = if owner == 0 {
                [end as f64, t]
            } else {
                [t, end as f64]
            };
            let distance = foot.distance(point);
            (distance <= reach).then_some(Touch {
                parameters,
                owner,
                foot,
                distance,
            })
        })
}

/// Returns the ends of the stretch along which two segments coincide within `reach`, if there is
/// one. They are the first and the last of `touches` along the first segment.
pub(crate) fn shared_stretch(
    [a, b]: [&Segment; 2],
    touches: &[Touch],
    reach: f64,
) -> Option<[Touch; 2]> {
    let by_first = |p: &&Touch, q: &&Touch| p.parameters[0].total_cmp(&q.parameters[0]);
    let [from, to] = [
        *touches.iter().min_by(by_first)?,
        *touches.iter().max_by(by_first)?,
    ];
    let gap = from.distance.max(to.distance);
    let length = from.foot.distance(to.foot);
    // Edges that only cross at a small angle also run near each other for a while. So a stretch
    // counts only if it is long beside the gap at its ends.
    let is_most_of = |side: usize| (from.parameters[side] - to.parameters[side]).abs() > 0.5;
    let is_long = length > 32.0 * gap || (length > 4.0 * gap && (is_most_of(0) || is_most_of(1)));
    let stretch = |segment: &Segment, side: usize| {
        segment.subrange(from.parameters[side]..to.parameters[side])
    };
    (is_long && are_coincident(&stretch(a, 0), &stretch(b, 1), reach)).then_some([from, to])
}

/// Joins each vertex to the pieces that it touches, and the ends of each shared stretch to both its
/// pieces.
#[derive(Default)]
pub(super) struct TouchJoiner {
    near: Vec<Touch>,
    /// These wait until vertices that coincide are one, so that those move together.
    stretch_ends: Vec<([usize; 2], Touch)>,
}

impl TouchJoiner {
    /// Records the edits for one pair of pieces, whose curves and hulls are given.
    pub fn visit(
        &mut self,
        arrangement: &mut Arrangement<'_>,
        pair: [usize; 2],
        segments: [&Segment; 2],
        parts: [&Subsegment; 2],
    ) -> Result<(), AreaError> {
        let budget = arrangement.budget;
        self.near.clear();
        self.near.extend(touches(segments, parts, budget.merge));
        let stretch = shared_stretch(segments, &self.near, budget.merge);
        self.stretch_ends.extend(
            stretch
                .into_iter()
                .flatten()
                .filter(|touch| touch.distance > 0.0)
                .map(|touch| (pair, touch)),
        );
        for &touch in self
            .near
            .iter()
            .filter(|touch| touch.distance <= budget.snap)
        {
            join(arrangement, pair, touch, budget.snap);
        }
        arrangement.edits.check_cuts(self.stretch_ends.len())
    }

    /// Records the edits that have waited.
    pub fn finish(self, arrangement: &mut Arrangement<'_>) {
        for (pair, touch) in self.stretch_ends {
            join(arrangement, pair, touch, arrangement.budget.merge);
        }
    }
}

/// Merges the touching vertex with the nearer end of the other piece. If that end is too far, the
/// other piece is cut at the foot of the touch, and the vertex merges with the cut.
fn join(arrangement: &mut Arrangement<'_>, pair: [usize; 2], touch: Touch, reach: f64) {
    let Arrangement {
        pieces,
        budget,
        edits,
        ..
    } = arrangement;
    let vertex = pieces[pair[touch.owner]].ends[touch.parameters[touch.owner] as usize];
    let other = pair[1 - touch.owner];
    let t = touch.parameters[1 - touch.owner];
    if !edits.link(vertex, pieces[other].ends[usize::from(t > 0.5)], reach) && t > 0.0 && t < 1.0 {
        let foot = edits.add_vertex(touch.foot, pieces[other].source);
        if edits.link(vertex, foot, budget.merge) {
            edits.cut(other, t, foot);
        }
    }
}

/// Joins all touches, and returns whether that changed the arrangement.
pub(super) fn join_touches(
    arrangement: &mut Arrangement<'_>,
    hulls: &Hulls,
) -> Result<bool, AreaError> {
    let mut joiner = TouchJoiner::default();
    hulls.tree.for_each_pair(arrangement.budget.merge, |a, b| {
        let segments = [&hulls.segments[a], &hulls.segments[b]];
        joiner.visit(
            arrangement,
            [a, b],
            segments,
            [&hulls.parts[a], &hulls.parts[b]],
        )
    })?;
    joiner.finish(arrangement);
    Ok(arrangement.apply_edits())
}

/// Cuts both pieces, with one new vertex, wherever two cross. Returns whether any did.
pub(super) fn cut_crossings(
    arrangement: &mut Arrangement<'_>,
    hulls: &Hulls,
) -> Result<bool, AreaError> {
    let Arrangement { budget, edits, .. } = arrangement;
    hulls.tree.for_each_pair(0.0, |a, b| {
        let segments = [&hulls.segments[a], &hulls.segments[b]];
        let found = |parameters: [f64; 2]| {
            // With the last possible source, a crossing gives way to any input vertex in a merge.
            let vertex = edits.add_vertex(crossing_point(segments, parameters), u32::MAX);
            edits.cut(a, parameters[0], vertex);
            edits.cut(b, parameters[1], vertex);
        };
        CrossingSearch {
            segments,
            margin: 0.0,
            min_flatness: budget.snap,
            skips_shared_ends: true,
            reports_contacts: false,
            steps: MAX_STEPS,
            found,
        }
        .run(&hulls.parts[a], &hulls.parts[b]);
        edits.check_cuts(0)
    })?;
    Ok(arrangement.apply_edits())
}

/// Returns the point of a crossing. If a segment is a horizontal or vertical line, the point is put
/// exactly on it, so that its parts stay so.
fn crossing_point(segments: [&Segment; 2], parameters: [f64; 2]) -> Point {
    segments.iter().fold(
        segments[0].eval(parameters[0]),
        |point, segment| match segment {
            Segment::Line(line) if line.p0.x == line.p1.x => Point::new(line.p0.x, point.y),
            Segment::Line(line) if line.p0.y == line.p1.y => Point::new(point.x, line.p0.y),
            _ => point,
        },
    )
}
