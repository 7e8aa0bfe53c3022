//! Judges offsets, strokes and cuts of any input, however degenerate, by their bounds.
//!
//! The truth must come from the input itself. An oracle that lets the product weld the input first
//! inherits whatever the weld does to a cusp. Nor can it come from dense polygons alone: near a cusp
//! the two sides are closer to each other than to their chords. So points are classified against
//! the true curves here, by halving them as far as each point needs.

use kurbo::{Join, Line, Point, Stroke, Vec2};
use loftsman::{Corners, FillRule, Flattener, Outline, Polylines, Segment, Stencil};

use super::areas::*;

/// What is wrong, with the case that shows it.
pub type Verdict = Result<(), String>;

/// The oracle's own polygons are within this fraction of the tolerance.
const FINE: f64 = 0.02;
/// The tolerance as it is checked, with room for the polygons of the input and of the result.
const ALLOWED: f64 = 1.0 + 2.0 * FINE;
/// An offset may ignore a hair or a gap of about a billionth of the size. One that holds a disc with
/// this fraction of the largest coordinate as its radius must count.
const HAIR: f64 = 1e-8;

/// One of each way to fill a corner.
pub fn every_join() -> [Corners; 4] {
    let [round, bevel] = [Join::Round, Join::Bevel].map(Corners::from);
    [round, bevel, Corners::miter(2.0), Corners::miter_clip(1.5)]
}

fn fills(rule: FillRule, winding: i32) -> bool {
    match rule {
        FillRule::NonZero => winding != 0,
        _ => winding % 2 != 0,
    }
}

/// The segments of all subpaths, each closed by a line if it is open.
fn edges(area: &Outline) -> Vec<Segment> {
    let mut edges = Vec::new();
    for subpath in area.subpaths() {
        edges.extend(subpath.segments());
        let end = subpath.segments().last().map(|last| last.end());
        let open_end = end.filter(|&end| end != subpath.start());
        edges.extend(open_end.map(|end| Segment::Line(Line::new(end, subpath.start()))));
    }
    edges
}

/// What a true segment adds to the winding number of a point. It is `None` if the point is within
/// `clearance` of the segment, and may be up to a quarter further.
fn winding_of(segment: &Segment, point: Point, clearance: f64) -> Option<i32> {
    fn over(
        segment: &Segment,
        (point, clearance): (Point, f64),
        [(t, from), (u, to)]: [(f64, Point); 2],
        error: f64,
    ) -> Option<i32> {
        let along =
            ((point - from).dot(to - from) / (to - from).hypot2().max(1e-300)).clamp(0.0, 1.0);
        // A part that is clear of the point can be bent onto its chord without passing over it.
        if from.lerp(to, along).distance_squared(point) > (error + clearance).powi(2) {
            let crosses = (from.y > point.y) != (to.y > point.y)
                && from.x + (to.x - from.x) * (point.y - from.y) / (to.y - from.y) < point.x;
            return Some(i32::from(crosses) * if to.y > point.y { -1 } else { 1 });
        }
        if error <= clearance / 8.0 {
            return None;
        }
        let middle = (t.midpoint(u), point_at(segment, t.midpoint(u)));
        let half = |ends| over(segment, (point, clearance), ends, error / 4.0);
        Some(half([(t, from), middle])? + half([middle, (u, to)])?)
    }
    let ends = [(0.0, segment.start()), (1.0, segment.end())];
    over(
        segment,
        (point, clearance),
        ends,
        acceleration(segment) / 8.0,
    )
}

/// The true winding number of a point, unless it is within about `clearance` of an edge.
fn true_winding(edges: &[Segment], point: Point, clearance: f64) -> Option<i32> {
    let windings = edges.iter().map(|edge| winding_of(edge, point, clearance));
    windings.sum()
}

/// Even steps of the parameter, from 0 to 1, whose points are at most `spacing` apart and whose
/// chords are within `error`.
fn steps(segment: &Segment, spacing: f64, error: f64) -> Vec<f64> {
    let acceleration = acceleration(segment);
    let speed = segment.start().distance(segment.end()) + acceleration / 2.0;
    let count = (speed / spacing).max((acceleration / (8.0 * error)).sqrt());
    let count = count.ceil().max(2.0);
    Vec::from_iter((0..=count as u32).map(|index| f64::from(index) / count))
}

/// The unit normal, or any unit vector where there is none.
fn normal_at(segment: &Segment, t: f64) -> Vec2 {
    let along = point_at(segment, t + 1e-6) - point_at(segment, t - 1e-6);
    Vec2::from_angle(along.atan2()).turn_90()
}

/// Whether a segment runs nearly straight through three parameters, in steps longer than `least`.
fn is_smooth(segment: &Segment, around: &[f64], least: f64) -> bool {
    let [before, at, after] = [0, 1, 2].map(|index| point_at(segment, around[index]));
    let [arriving, leaving] = [at - before, after - at];
    arriving.length().min(leaving.length()) > least
        && arriving.dot(leaving) > 0.95 * arriving.length() * leaving.length()
}

/// Scan lines over all of a shape, and more through the joins at its vertices.
fn scan_lines(edges: &[Segment], lines: &[Polygon], distance: f64) -> Vec<f64> {
    let at_joins = edges
        .iter()
        .flat_map(|edge| [-0.713, 0.017, 0.691].map(|share| edge.start().y + share * distance));
    let count = if edges.is_empty() { 0 } else { 24 };
    Vec::from_iter(heights(lines, distance, count).chain(at_joins))
}

/// Whether a join covers all that a round one does, and how far it may reach, in offsets.
fn extent_of(corners: Corners) -> (bool, f64) {
    match corners.join {
        Join::Round => (true, 1.0),
        Join::Bevel => (false, 1.0),
        Join::Miter if corners.clips_miter => (true, corners.miter_limit.hypot(1.0)),
        Join::Miter => (false, corners.miter_limit),
    }
}

/// Checks that `got` holds `least` and lies in `most`.
pub fn between(y: f64, least: &Spans, got: &Spans, most: &Spans) -> Verdict {
    match [without(least, got), without(got, most)] {
        [lost, _] if !lost.is_empty() => Err(format!("{lost:?} is lost at {y}")),
        [_, added] if !added.is_empty() => Err(format!("{added:?} is added at {y}")),
        _ => Ok(()),
    }
}

/// Checks that the middle and the tip of each normal are covered, or within the tolerance of the
/// result's edge. That holds for every join. At most a hundred normals are tried.
fn check_normals(
    normals: &[(Point, Vec2)],
    result: &[Polygon],
    covers: impl Fn(i32) -> bool,
    tolerance: f64,
) -> Verdict {
    for &(foot, normal) in normals.iter().step_by(normals.len() / 100 + 1) {
        for point in [foot + normal * 0.5, foot + normal] {
            let is_near = || {
                let near = within(result, point.y, ALLOWED * tolerance);
                near.iter()
                    .any(|span| (span[0]..=span[1]).contains(&point.x))
            };
            if !covers(winding(result, point)) && !is_near() {
                return Err(format!("{point} is lost, on the normal at {foot}"));
            }
        }
    }
    Ok(())
}

/// What the offsets of an area by one distance must lie between.
///
/// To shrink an area is to grow the rest of the plane. Whichever grows is called the source here.
pub struct TrueOffset<'a> {
    area: &'a Outline,
    rule: FillRule,
    distance: f64,
    tolerance: f64,
    edges: Vec<Segment>,
    /// Points that are surely in the source, and next to an edge, each as a line of no length.
    sure: Vec<Polygon>,
    /// The parts of the edges that may border on the source, if only on a hair of it.
    possible: Vec<Polygon>,
    /// Some normals that point away from the source, with their feet.
    normals: Vec<(Point, Vec2)>,
}

impl<'a> TrueOffset<'a> {
    pub fn new(area: &'a Outline, rule: FillRule, distance: f64, tolerance: f64) -> Self {
        let mut truth = Self {
            area,
            rule,
            distance,
            tolerance,
            edges: edges(area),
            sure: Vec::new(),
            possible: Vec::new(),
            normals: Vec::new(),
        };
        let points = polygons(area, tolerance).into_iter().flatten();
        let largest = points.fold(distance.abs(), |most, at| most.max(at.to_vec2().length()));
        (0..truth.edges.len()).for_each(|index| truth.survey(index, HAIR * largest));
        truth
    }

    fn is_source(&self, winding: i32) -> bool {
        fills(self.rule, winding) == (self.distance > 0.0)
    }

    /// Looks at both sides of one edge, all along it.
    fn survey(&mut self, index: usize, hair: f64) {
        let edge = self.edges[index];
        let error = FINE * self.tolerance;
        // Discs at this spacing fall short of their envelope by a quarter of the tolerance at most.
        let spacing = (2.0 * self.distance.abs() * self.tolerance).sqrt();
        let steps = steps(&edge, spacing, error);
        let sides = |t: f64| {
            [2.0, -2.0].map(|side| {
                let probe = point_at(&edge, t) + normal_at(&edge, t) * (side * hair);
                true_winding(&self.edges, probe, hair).map(|winding| self.is_source(winding))
            })
        };
        let seen = Vec::from_iter(steps.iter().map(|&t| sides(t)));
        let borders = |sides: [Option<bool>; 2]| sides.contains(&Some(true));

        let mut sure = Vec::new();
        for (at, &t) in steps
            .iter()
            .enumerate()
            .filter(|&(at, _)| borders(seen[at]))
        {
            sure.push(point_at(&edge, t));
            // Where the source ends, as at a corner or a cusp, bisection finds its tip.
            for next in [at.saturating_sub(1), (at + 1).min(steps.len() - 1)] {
                if !borders(seen[next]) {
                    let [mut inner, mut outer] = [t, steps[next]];
                    for _ in 0..12 {
                        let middle = inner.midpoint(outer);
                        *(if borders(sides(middle)) {
                            &mut inner
                        } else {
                            &mut outer
                        }) = middle;
                    }
                    sure.push(point_at(&edge, inner));
                }
            }
        }
        self.sure
            .extend(sure.into_iter().map(|point| vec![point; 2]));

        // An edge is buried if the area fills both its sides. A speck of a hole can hide between two
        // steps only where edges meet or one loops.
        let mut is_buried = vec![false; steps.len()];
        for at in 1..steps.len() - 1 {
            let (around, foot) = (&steps[at - 1..], point_at(&edge, steps[at]));
            let is_alone = || {
                let mut others = self
                    .edges
                    .iter()
                    .enumerate()
                    .filter(|other| other.0 != index);
                // An edge that doubles back on itself may hide a hair too.
                let runs_back = |&t: &f64| {
                    point_at(&edge, t).distance(foot) <= spacing
                        && normal_at(&edge, t).dot(normal_at(&edge, steps[at])) < 0.0
                };
                others.all(|other| winding_of(other.1, foot, spacing).is_some())
                    && !steps.iter().any(runs_back)
            };
            let is_steady = seen[at - 1] == seen[at] && seen[at] == seen[at + 1];
            match seen[at] {
                [Some(false), Some(false)] => {
                    is_buried[at] =
                        self.distance < 0.0 && is_smooth(&edge, around, 0.0) && is_alone();
                }
                [Some(left), Some(right)]
                    if left != right && is_steady && is_smooth(&edge, around, self.tolerance) =>
                {
                    let length = self.distance.abs() * if left { -1.0 } else { 1.0 };
                    self.normals
                        .push((foot, normal_at(&edge, steps[at]) * length));
                }
                _ => {}
            }
        }
        for at in (1..steps.len()).filter(|&at| !(is_buried[at - 1] && is_buried[at])) {
            let chord = [steps[at - 1], steps[at]].map(|t| point_at(&edge, t));
            self.possible.push(chord.to_vec());
        }
    }

    /// Checks that a result lies between the true offsets that are a tolerance less and more. With
    /// round joins, those are what is within a distance of the source.
    pub fn judge(&self, result: &Outline, corners: Corners) -> Verdict {
        let (covers_round, reach) = extent_of(corners);
        let [radius, allowed] = [self.distance.abs(), ALLOWED * self.tolerance];
        let error = FINE * self.tolerance;
        let [outlines, result] = [self.area, result].map(|shape| polygons(shape, error));
        let grown = |filled: Spans| match self.distance > 0.0 {
            true => filled,
            false => without(&vec![[-1e6, 1e6]], &filled),
        };
        for y in scan_lines(&self.edges, &outlines, radius) {
            let source = grown(filled(&outlines, y, |winding| fills(self.rule, winding)));
            let mut least = without(&source, &within(&outlines, y, allowed));
            if covers_round && radius > allowed {
                least = either(&least, &within(&self.sure, y, radius - allowed));
            }
            let most = either(
                &source,
                &within(&self.possible, y, reach * radius + allowed),
            );
            let got = grown(filled(&result, y, |winding| winding % 2 != 0));
            between(y, &least, &got, &most)?;
        }
        let covers = |winding: i32| (winding % 2 != 0) == (self.distance > 0.0);
        check_normals(&self.normals, &result, covers, self.tolerance)
    }

    /// Has the product make the offset, and judges it.
    pub fn check(&self, corners: Corners) -> Verdict {
        let Self {
            area,
            rule,
            distance,
            tolerance,
            ..
        } = *self;
        let result = area.offset(distance, corners, rule, tolerance);
        let verdict = result
            .map_err(|error| error.to_string())
            .and_then(|result| {
                assert_clean(&result);
                self.judge(&result, corners)
            });
        verdict.map_err(|fault| {
            format!("{fault}: {area} by {distance} within {tolerance}, {rule:?}, {corners:?}")
        })
    }
}

/// Checks that both ways of stroking, with round caps, lie between the true strokes that are a
/// tolerance narrower and wider on each side.
pub fn check_stroke(path: &Outline, width: f64, corners: Corners, tolerance: f64) -> Verdict {
    let case = |fault| format!("{fault}: {path}, {width} wide, within {tolerance}, {corners:?}");
    let style = Stroke::new(width);
    let mut lines = Polylines::new();
    let mut flattener = Flattener::new(tolerance).unwrap();
    let curves = flattener
        .flatten_stroke_with_corners(path, &style, corners, &mut lines)
        .and_then(|()| path.stroke_with_corners(&style, corners, tolerance))
        .map_err(|error| case(error.to_string()))?;
    let results = [
        ("stroke", polygons(&curves, FINE * tolerance)),
        (
            "flatten_stroke",
            Vec::from_iter(lines.iter().map(|line| line.points().to_vec())),
        ),
    ];

    let (covers_round, reach) = extent_of(corners);
    let [radius, allowed] = [width / 2.0, ALLOWED * tolerance];
    let segments = Vec::from_iter(path.segments());
    let mut middle = polylines(path, FINE * tolerance);
    // A closed subpath of no length is a dot.
    middle
        .iter_mut()
        .for_each(|points| points.insert(0, points[0]));
    let mut normals = Vec::new();
    for segment in &segments {
        let steps = steps(segment, 0.5, f64::INFINITY);
        for around in steps
            .windows(3)
            .filter(|around| is_smooth(segment, around, tolerance))
        {
            let (foot, normal) = (point_at(segment, around[1]), normal_at(segment, around[1]));
            normals.extend([(foot, normal * radius), (foot, normal * -radius)]);
        }
    }
    for y in scan_lines(&segments, &middle, radius) {
        let least = match covers_round && radius > allowed {
            true => within(&middle, y, radius - allowed),
            false => Vec::new(),
        };
        let most = within(&middle, y, reach * radius + allowed);
        for (name, result) in &results {
            between(y, &least, &filled(result, y, |winding| winding != 0), &most)
                .map_err(|fault| case(format!("in {name}, {fault}")))?;
        }
    }
    results.iter().try_for_each(|(name, result)| {
        check_normals(&normals, result, |winding| winding != 0, tolerance)
            .map_err(|fault| case(format!("in {name}, {fault}")))
    })
}

/// Checks that each way of cutting keeps all of the path that is on its side, and none that is on the
/// other. Points all along each segment are tried, since a missed crossing can leave both ends right.
pub fn check_cut(area: &Outline, rule: FillRule, path: &Outline, tolerance: f64) -> Verdict {
    let case = |fault| format!("{fault}: {path} by {area} within {tolerance}, {rule:?}");
    let parts = Stencil::new(area, rule, tolerance)
        .and_then(|stencil| Ok([stencil.outside(path)?, stencil.inside(path)?]))
        .map_err(|error| case(error.to_string()))?;
    let edges = edges(area);
    let is_inside = |point| true_winding(&edges, point, tolerance).map(|count| fills(rule, count));
    let points_of = |path: &Outline| {
        Vec::from_iter(path.segments().flat_map(|segment| {
            let steps = steps(&segment, 0.2, f64::INFINITY).into_iter();
            steps.map(move |t| point_at(&segment, t))
        }))
    };
    let has = |parts: &Outline, point| {
        let mut segments = parts.segments();
        segments.any(|segment| winding_of(&segment, point, FINE * tolerance).is_none())
    };
    // A segment of no length has nothing to keep.
    let mut drawn = Outline::new();
    let has_length =
        |segment: &Segment| segment.start() != segment.end() || acceleration(segment) > 0.0;
    path.segments()
        .filter(has_length)
        .for_each(|segment| drawn.push_segment(segment));
    for point in points_of(&drawn) {
        let is_kept = match is_inside(point) {
            Some(inside) => has(&parts[usize::from(inside)], point),
            None => parts.iter().any(|parts| has(parts, point)),
        };
        if !is_kept {
            return Err(case(format!("{point} is lost")));
        }
    }
    for (parts, inside) in parts.iter().zip([false, true]) {
        let is_wrong = |&point: &Point| is_inside(point) == Some(!inside) || !has(path, point);
        if let Some(point) = points_of(parts).into_iter().find(is_wrong) {
            return Err(case(format!("{point} is kept wrongly")));
        }
    }
    Ok(())
}
