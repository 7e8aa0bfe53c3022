//! Near-degenerate shapes: cusps, tangencies, coincidences, triple points and T-junctions, as an
//! editor saves them after a turn.
//!
//! Each contour has its difficulty at the origin, and most run along the x axis there. So any two of
//! them touch, cross at a tangent, share an edge, or meet in a T. Rounding then leaves each such
//! place a hair open or a hair crossed.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use fastrand::Rng;
use kurbo::{Affine, Point};
use loftsman::Outline;

use super::areas::outline;

/// The kinds of segment that a shape may have. The product may take another route for each.
#[derive(Clone, Copy, Debug)]
pub enum Kinds {
    Lines,
    LinesAndArcs,
    All,
}

pub const KINDS: [Kinds; 3] = [Kinds::Lines, Kinds::LinesAndArcs, Kinds::All];

/// The numbers that vary a contour: two lengths from 2 to 6, and two that are tiny or zero.
type Sizes = [f64; 4];

fn of_lines([a, b, e, f]: Sizes) -> Vec<String> {
    vec![
        // An edge through the origin, a square corner, and a wedge that stands on its tip.
        format!("M-{a} 0L{b} 0L{b} 4L-{a} 4Z"),
        format!("M0 0L{a} 0L{a} {b}L0 {b}Z"),
        format!("M0 0L{a} 5L-{b} 5Z"),
        // Two edges that cross at the origin, which any third makes a triple point.
        format!("M-{a} -3L{a} 3L{b} -3L-{b} 3Z"),
        // A needle, a slit and a step.
        format!("M0 0L7 0L7 {b}L{a} {b}L{a} {e}Z"),
        format!("M0 0L{a} 0L{a} -4L-3 -4L-3 4L{a} 4L{a} {e}Z"),
        format!("M-{a} 0L0 0L{f} {e}L{b} {e}L{b} 4L-{a} 4Z"),
    ]
}

fn of_arcs([a, b, e, _]: Sizes) -> Vec<String> {
    let quarter = format!("A{a} {a} 0 0 1 {a} {a}");
    let back = format!("L{b} -{b}A{b} {b} 0 0 1 0 0Z");
    let [wider, tiny] = [a + b / 4.0, e.abs()];
    vec![
        // Discs that touch the axis in the middle of an arc, and at a joint.
        format!("M-{a} {a}A{a} {a} 0 0 1 {a} {a}A{a} {a} 0 0 1 -{a} {a}Z"),
        format!("M0 0{quarter}A{a} {a} 0 1 1 0 0Z"),
        // Cusps of an arc and a line: a tip and a notch.
        format!("M0 0{quarter}L{a} 0Z"),
        format!("M0 0{quarter}L-3 {a}L-3 -3L{b} -3L{b} 0Z"),
        // Cusps of two arcs: a sparkle's tip, a heart's notch, and a horn, whose arcs bend alike.
        format!("M0 0{quarter}{back}"),
        format!("M0 0{quarter}L-3 {a}L-3 -{b}{back}"),
        format!("M0 0{quarter}L{wider} {wider}A{wider} {wider} 0 0 0 0 0Z"),
        // An inflection, and a corner with a tiny fillet.
        format!("M-{b} -{b}A{b} {b} 0 0 0 0 0{quarter}L{a} 7L-{b} 7Z"),
        format!("M-{a} 0L0 0A{tiny} {tiny} 0 0 1 {tiny} {tiny}L{tiny} {b}Z"),
    ]
}

fn of_curves([a, b, e, f]: Sizes) -> Vec<String> {
    // The control points of y = x³ / 50 and of y = x² / 8, from -a to b.
    let [p, q, r, s] = [0, 1, 2, 3].map(|index| {
        let x = -a + (a + b) * f64::from(index) / 3.0;
        format!("{x} {}", (-a).powi(3 - index) * b.powi(index) / 50.0)
    });
    let [left, middle, right] = [a * a, -a * b, b * b].map(|product| product / 8.0);
    vec![
        // Cusps of a curve and a line: a tip and a notch.
        format!("M0 0L{a} 0L{a} {b}Q{a} {e} 0 0Z"),
        format!("M0 0L{a} 0L{a} -4L-3 -4L-3 {b}L{a} {b}Q2 {e} 0 0Z"),
        // Cusps of two curves: a heart, a sparkle and a horn.
        format!("M0 0C-3 0 -3 {a} 1 {a}C4 {a} 3 0 7 0C4 0 4 -{b} 1 -{b}C-3 -{b} -2 0 0 0Z"),
        format!("M0 0C2 0 4 1 4 {a}C4 1.5 5 0 8 0C6 0 4 -1 4 -{b}C4 -1 3 0 0 0Z"),
        format!("M0 0C2 0 {a} 1 {a} 5L7 5C7 1 {b} 0 0 0Z"),
        // A cusp of a curve and an arc, and one inside a cubic.
        format!("M0 0A{a} {a} 0 0 1 {a} {a}L7 -{b}Q3 {e} 0 0Z"),
        format!("M-2 -3C{} 1 -2 1 2 -3Z", 2.0 + e),
        // Tiny handles, which point anywhere: at a corner, and at a cusp.
        format!("M0 0C{e} {f} 3 0 {a} {b}L-2 {b}C-2 1 {f} {e} 0 0Z"),
        format!("M0 0C{e} {f} 3 0 {a} {b}L7 0Z"),
        // An inflection, a parabola and an ellipse, with the axis as their tangent.
        format!("M{p}C{q} {r} {s}L{b} -6L-{a} -6Z"),
        format!("M-{a} {left}Q{} {middle} {b} {right}L0 6Z", (b - a) / 2.0),
        format!("M-{a} {b}A{a} {b} 0 0 1 {a} {b}A{a} {b} 0 0 1 -{a} {b}Z"),
    ]
}

/// Moves path data by a rigid motion, and rounds each number to `digits` decimals. The data may have
/// only the commands `MLQCAZ`, with spaces between its numbers.
pub fn placed(data: &str, motion: Affine, digits: usize) -> Outline {
    let mut moved = String::new();
    let arguments = data.split(char::is_uppercase).skip(1);
    for (letter, arguments) in data.matches(char::is_uppercase).zip(arguments) {
        let numbers = arguments.split_whitespace();
        let numbers = Vec::from_iter(numbers.map(|word| word.parse::<f64>().unwrap()));
        let mut points = &numbers[..];
        moved += letter;
        if let ("A", [rx, ry, degrees, large, sweep, end @ ..]) = (letter, points) {
            let axis = kurbo::Vec2::from_angle(degrees.to_radians()).to_point();
            let degrees = (motion * axis - motion * Point::ZERO).atan2().to_degrees();
            let sweep = u8::from((*sweep == 1.0) == (motion.determinant() > 0.0));
            moved += &format!("{rx:.digits$} {ry:.digits$} {degrees:.digits$} {large} {sweep} ");
            points = end;
        }
        for pair in points.chunks(2) {
            let Point { x, y } = motion * Point::new(pair[0], pair[1]);
            moved += &format!("{x:.digits$} {y:.digits$} ");
        }
    }
    outline(&moved)
}

/// Sizes whose tiny numbers are near the step of rounding, or zero.
fn sizes(random: &mut Rng, digits: usize) -> Sizes {
    // Whole lengths make the radii and the edges of two contours coincide.
    let is_whole = random.bool();
    let [a, b] = [(); 2].map(|()| match is_whole {
        true => f64::from(random.u8(3..5)),
        false => 2.0 + 4.0 * random.f64(),
    });
    let [e, f] = [(); 2].map(|()| {
        f64::from(random.i8(-1..2)) * 10_f64.powf(2.0 * random.f64() - 0.5 - digits as f64)
    });
    [a, b, e, f]
}

/// A turn by any angle and a small move, or now and then neither, which keeps a cusp exact.
fn motion(random: &mut Rng) -> Affine {
    let shift = (3.0 * random.f64(), 3.0 * random.f64());
    let any = Affine::rotate(TAU * random.f64()).then_translate(shift.into());
    if random.u8(..10) == 0 {
        Affine::IDENTITY
    } else {
        any
    }
}

/// The data of one contour.
fn contour(random: &mut Rng, kinds: Kinds, digits: usize) -> String {
    // Most contours are of the richest kind allowed, and the rest give them lines and arcs to touch.
    let family = match (kinds, random.u8(..6)) {
        (Kinds::Lines, _) | (_, 0) => of_lines,
        (Kinds::LinesAndArcs, _) | (_, 1) => of_arcs,
        (Kinds::All, _) => of_curves,
    };
    let contours = family(sizes(random, digits));
    random.choice(contours).unwrap()
}

/// Each of the contours once, turned and rounded to `digits` decimals, with its x axis as a line.
pub fn every_contour(random: &mut Rng, digits: usize) -> Vec<[Outline; 2]> {
    let families = [of_lines, of_arcs, of_curves];
    let contours = families
        .map(|family| family(sizes(random, digits)))
        .concat();
    let with_axis = |contour: &String| {
        let motion = motion(random);
        [contour, "M-9 0L11 0"].map(|data| placed(data, motion, digits))
    };
    contours.iter().map(with_axis).collect()
}

/// Two shapes that meet at a near-degenerate place, turned by any angle and rounded to 3 to 12
/// decimals. They lie within 15 of the origin.
pub fn pair(random: &mut Rng, kinds: Kinds) -> [Outline; 2] {
    let digits = random.usize(3..=12);
    let motion = motion(random);
    let data = contour(random, kinds, digits);
    let mut first = placed(&data, motion, digits);
    let another = |random: &mut Rng| {
        let turn = [0.0, 0.0, PI, PI, FRAC_PI_2, TAU * random.f64()][random.usize(..6)];
        let mirror = [Affine::IDENTITY, Affine::FLIP_Y][random.usize(..2)];
        let data = contour(random, kinds, digits);
        placed(&data, motion * Affine::rotate(turn) * mirror, digits)
    };
    let second = match random.u8(..6) {
        // The same contour, rounded otherwise, nearly coincides all the way round.
        0 => placed(&data, motion, random.usize(3..=12)),
        // A third contour makes a triple point.
        1 => {
            first.extend_from(&another(random));
            another(random)
        }
        _ => another(random),
    };
    [first, second].map(|shape| {
        if random.bool() {
            shape.reversed()
        } else {
            shape
        }
    })
}

/// One shape of a [`pair`], or both as one outline.
pub fn single(random: &mut Rng, kinds: Kinds) -> Outline {
    let [mut first, second] = pair(random, kinds);
    if random.bool() {
        first.extend_from(&second);
    }
    first
}
