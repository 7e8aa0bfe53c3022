//! An oracle for areas, by scan lines over dense polygons, and shapes to try it on.
//!
//! It reads only the control points of the product's segments, and evaluates them itself.

use std::f64::consts::TAU;

use fastrand::Rng;
use kurbo::{Affine, Point};
use loftsman::{Outline, Segment};

pub type Polygon = Vec<Point>;
/// Stretches of a scan line, in order and apart.
pub type Spans = Vec<[f64; 2]>;

pub fn outline(data: &str) -> Outline {
    data.parse().unwrap()
}

/// The point of a segment at `t`.
pub fn point_at(segment: &Segment, t: f64) -> Point {
    match *segment {
        Segment::Line(line) => line.p0.lerp(line.p1, t),
        Segment::Quadratic(curve) => {
            let [a, b, c] = curve.points;
            a.lerp(b, t).lerp(b.lerp(c, t), t)
        }
        Segment::Cubic(curve) => {
            let [a, b, c, d] = curve.points;
            a + (b - a) * (3.0 * t * (1.0 - t) * (1.0 - t))
                + (c - a) * (3.0 * t * t * (1.0 - t))
                + (d - a) * (t * t * t)
        }
        Segment::Arc(arc) => {
            let [first, second] = arc.semi_diameters();
            arc.start() + first * ((t * arc.sweep()).cos() - 1.0) + second * (t * arc.sweep()).sin()
        }
    }
}

/// A bound on the length of a segment's second derivative. A chord over a step `h` of the parameter
/// is within `h² / 8` times this of the segment.
pub fn acceleration(segment: &Segment) -> f64 {
    let bend = |a: Point, b: Point, c: Point| ((c - b) - (b - a)).length();
    match *segment {
        Segment::Line(_) => 0.0,
        Segment::Quadratic(curve) => {
            let [a, b, c] = curve.points;
            2.0 * bend(a, b, c)
        }
        Segment::Cubic(curve) => {
            let [a, b, c, d] = curve.points;
            6.0 * bend(a, b, c).max(bend(b, c, d))
        }
        Segment::Arc(arc) => {
            let [first, second] = arc.semi_diameters();
            first.length().hypot(second.length()) * arc.sweep().powi(2)
        }
    }
}

/// Points after the segment's start, whose chords are within `error` of it.
fn trace(segment: &Segment, error: f64, points: &mut Polygon) {
    let count = (acceleration(segment) / (8.0 * error)).sqrt().ceil() as usize;
    points.extend((1..count).map(|index| point_at(segment, index as f64 / count as f64)));
    points.push(segment.end());
}

/// A polyline for each subpath, within `error`.
pub fn polylines(outline: &Outline, error: f64) -> Vec<Polygon> {
    let of = |subpath: loftsman::Subpath| {
        let mut points = vec![subpath.start()];
        subpath
            .segments()
            .for_each(|segment| trace(&segment, error, &mut points));
        points
    };
    outline.subpaths().map(of).collect()
}

/// The same, closed.
pub fn polygons(outline: &Outline, error: f64) -> Vec<Polygon> {
    let mut all = polylines(outline, error);
    all.iter_mut().for_each(|points| points.push(points[0]));
    all
}

/// Where polygons cross the height `y`, in order, and which way.
pub fn crossings(polygons: &[Polygon], y: f64) -> Vec<(f64, i32)> {
    let mut found = Vec::new();
    for polygon in polygons {
        for pair in polygon.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            if (from.y > y) != (to.y > y) {
                found.push((
                    from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y),
                    if to.y > y { -1 } else { 1 },
                ));
            }
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found
}

pub fn winding(polygons: &[Polygon], point: Point) -> i32 {
    crossings(polygons, point.y)
        .iter()
        .filter(|crossing| crossing.0 < point.x)
        .map(|crossing| crossing.1)
        .sum()
}

/// Where at the height `y` the winding number is one that `fills`.
pub fn filled(polygons: &[Polygon], y: f64, fills: impl Fn(i32) -> bool) -> Spans {
    let mut winding = 0;
    let inside = |pair: &[(f64, i32)]| {
        winding += pair[0].1;
        fills(winding).then_some([pair[0].0, pair[1].0])
    };
    union(
        crossings(polygons, y)
            .windows(2)
            .filter_map(inside)
            .collect(),
    )
}

/// Where at the height `y` polylines are within `radius`.
pub fn within(polylines: &[Polygon], y: f64, radius: f64) -> Spans {
    let mut spans = Vec::new();
    for pair in polylines.iter().flat_map(|points| points.windows(2)) {
        let (from, to) = (pair[0], pair[1]);
        if (from.y - y > radius && to.y - y > radius) || (y - from.y > radius && y - to.y > radius)
        {
            continue;
        }
        // A line with all that is near it is convex, and bounded by two circles and two lines.
        let mut span = [f64::INFINITY, f64::NEG_INFINITY];
        let mut reach = |x: f64| span = [span[0].min(x), span[1].max(x)];
        for end in [from, to] {
            let half = (radius * radius - (end.y - y) * (end.y - y)).sqrt();
            reach(end.x - half);
            reach(end.x + half);
        }
        let along = to - from;
        let across = along.turn_90() * (radius / along.length());
        for start in [from + across, from - across] {
            let share = (y - start.y) / along.y;
            if (0.0..=1.0).contains(&share) {
                reach(start.x + share * along.x);
            }
        }
        spans.push(span);
    }
    union(spans)
}

pub fn union(mut spans: Spans) -> Spans {
    spans.retain(|span| span[0] < span[1]);
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup_by(|next, last| {
        let meets = next[0] <= last[1] + 1e-11 * (1.0 + last[1].abs());
        if meets {
            last[1] = last[1].max(next[1]);
        }
        meets
    });
    spans
}

pub fn without(spans: &Spans, holes: &Spans) -> Spans {
    let mut left = Vec::new();
    for &[mut from, to] in spans {
        for hole in holes.iter().filter(|hole| hole[0] < to) {
            left.push([from, hole[0]]);
            from = from.max(hole[1]);
        }
        left.push([from, to]);
    }
    union(left)
}

pub fn either(a: &Spans, b: &Spans) -> Spans {
    union([a.clone(), b.clone()].concat())
}

/// Heights that spread over polylines and `margin` beyond, and avoid round numbers.
pub fn heights(
    polylines: &[Polygon],
    margin: f64,
    count: usize,
) -> impl Iterator<Item = f64> + use<> {
    let (low, high) = polylines
        .iter()
        .flatten()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), point| {
            (low.min(point.y), high.max(point.y))
        });
    (0..count).map(move |index| {
        low - margin + (high - low + 2.0 * margin) * (index as f64 + 0.414_213) / count as f64
    })
}

/// Checks that every contour ends exactly at its start, and has some area.
#[track_caller]
pub fn assert_clean(result: &Outline) {
    for contour in result.subpaths() {
        assert!(contour.is_closed(), "{result}");
        assert_eq!(contour.segments().last().unwrap().end(), contour.start());
        assert!(
            contour
                .segments()
                .all(|segment| segment.start_direction().is_some()),
            "{result}"
        );
    }
}

/// Closed contours of all kinds of segment in a square of 10. With `lattice`, every point is on a
/// coarse one, so that shared edges, shared vertices and tangencies abound.
pub fn shape(random: &mut Rng, lattice: bool) -> Outline {
    let number = |random: &mut Rng| {
        if lattice {
            2.0 * f64::from(random.u8(0..6))
        } else {
            10.0 * random.f64()
        }
    };
    let mut data = String::new();
    for _ in 0..random.usize(1..3) {
        data += &format!("M{} {}", number(random), number(random));
        for _ in 0..random.usize(2..6) {
            let (letter, count) =
                [('L', 2), ('L', 2), ('Q', 4), ('C', 6), ('A', 2)][random.usize(..5)];
            data.push(letter);
            if letter == 'A' {
                let radius = number(random) / 2.0 + 1.0;
                let other = if random.bool() { radius } else { radius * 1.5 };
                data += &format!("{radius} {other} 0 {} {} ", random.u8(..2), random.u8(..2));
            }
            (0..count).for_each(|_| data += &format!("{} ", number(random)));
        }
        data.push('Z');
    }
    outline(&data)
}

/// The same shape but for a move or a turn of anything from rounding to a hundredth.
pub fn near_copy(random: &mut Rng, shape: &Outline) -> Outline {
    let size = 10_f64.powf(-2.0 - 13.0 * random.f64());
    let change = match random.u8(..3) {
        0 => Affine::translate(kurbo::Vec2::from_angle(TAU * random.f64()) * size),
        1 => Affine::rotate_about(size / 5.0, (5.0, 5.0)),
        _ => Affine::scale_about(1.0 + size / 5.0, (4.0, 6.0)),
    };
    change * shape
}

/// How many cases a seeded test tries. `LOFTSMAN_EFFORT=100` makes it a hundred times as many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("LOFTSMAN_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}
