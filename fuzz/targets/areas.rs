//! Booleans, offsets and strokes of shapes that touch, coincide and nearly do, against the tests'
//! oracle.
#![no_main]

#[allow(dead_code)]
#[path = "../../tests/suite/support/areas.rs"]
mod oracle;

use loftsman::kurbo::{Cap, Join, Stroke};
use loftsman::{Boolean, FillRule, Flattener, Outline, Polylines};
use oracle::*;

/// Each number is on a lattice of eight, or off it by a power of ten.
fn shape(bytes: &[u8]) -> Outline {
    let number = |byte: u8| match i32::from(byte >> 3) {
        0..16 => f64::from(byte & 7),
        power => f64::from(byte & 7) + 0.7 * 10_f64.powi(16 - power),
    };
    let mut data = String::from("M0 0");
    let mut bytes = bytes.iter().copied();
    while let Some(kind) = bytes.next() {
        let (letter, count) = [("ZM", 2), ("L", 2), ("L", 2), ("Q", 4), ("C", 6), ("C", 6), ("A", 4), ("A", 4)][usize::from(kind & 7)];
        let mut numbers = Vec::from_iter(bytes.by_ref().take(count).map(number));
        if numbers.len() == count {
            if letter == "A" {
                numbers.splice(2..2, [f64::from(kind >> 5) * 15.0, f64::from(kind >> 3 & 1), f64::from(kind >> 4 & 1)]);
            }
            data += letter;
            numbers.iter().for_each(|number| data += &format!("{number} "));
        }
    }
    outline(&data)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choice, size, rest @ ..] = bytes else { return };
    let [a, b] = <[_; 2]>::from(rest.split_at(rest.len() / 2)).map(shape);
    // An arc that is nearly a line can be as large as it likes.
    if [&a, &b].iter().any(|shape| shape.control_bounds().is_some_and(|bounds| bounds.size().max_side() > 100.0)) {
        return;
    }
    let tolerance = [0.1, 0.01, 1e-3, 0.03][usize::from(choice >> 6)];
    let distance = f64::from(size % 32 + 1) / 8.0;
    let fine = tolerance / 50.0;
    let non_zero = |polygons: &[Polygon], y| filled(polygons, y, |winding| winding != 0);
    let between = |y: f64, least: Spans, got: Spans, most: Spans| {
        let wrong = either(&without(&least, &got), &without(&got, &most));
        assert!(wrong.is_empty(), "wrong over {wrong:?} at {y}, of {got:?}: {a} with {b}, by {distance} within {tolerance}");
    };
    match choice % 3 {
        0 => {
            let result = a.combine(&b, Boolean::Difference, FillRule::NonZero, tolerance).unwrap();
            assert_clean(&result);
            let [first, second, result] = [&a, &b, &result].map(|shape| polygons(shape, fine));
            let both = [first.clone(), second.clone()].concat();
            for y in heights(&both, 0.0, 16) {
                let truth = without(&non_zero(&first, y), &non_zero(&second, y));
                let excused = within(&both, y, tolerance);
                between(y, without(&truth, &excused), filled(&result, y, |winding| winding % 2 != 0), either(&truth, &excused));
            }
        }
        1 => {
            let _ = b.offset(distance - 2.0, Join::Miter, FillRule::EvenOdd, tolerance).unwrap();
            let result = a.offset(distance, Join::Round, FillRule::NonZero, tolerance).unwrap();
            assert_clean(&result);
            // Edges that enclose nothing don't grow, and hairs may not.
            let [all, solid, result] = [&a, &a.weld(FillRule::NonZero, 1e-7).unwrap_or_default(), &result].map(|shape| polygons(shape, fine));
            let solid = Vec::from_iter(solid.into_iter().filter(|_| !bytes.iter().skip(2).any(|&byte| byte >= 144)));
            for y in heights(&all, distance, 16) {
                let grown = |edges: &[Polygon], by: f64| either(&non_zero(edges, y), &within(edges, y, (distance + by * tolerance).max(0.0)));
                between(y, grown(&solid, -1.04), non_zero(&result, y), grown(&all, 1.04));
            }
        }
        _ => {
            let style = Stroke::new(2.0 * distance);
            b.stroke(&style.clone().with_caps(Cap::Square).with_join(Join::Miter).with_dashes(1.0, [distance, 1.0]), tolerance).unwrap();
            let mut lines = Polylines::new();
            Flattener::new(tolerance).unwrap().flatten_stroke(&a, &style, &mut lines).unwrap();
            let results = [polygons(&a.stroke(&style, tolerance).unwrap(), fine), lines.iter().map(|line| line.points().to_vec()).collect()];
            let middle = polylines(&a, fine);
            let with_dots = polygons(&a, fine).into_iter().filter(|points| points.len() == 2).chain(middle.clone()).collect::<Vec<_>>();
            for y in heights(&middle, distance, 16) {
                for result in &results {
                    between(y, within(&middle, y, (distance - 1.04 * tolerance).max(0.0)), non_zero(result, y), within(&with_dots, y, distance + 1.04 * tolerance));
                }
            }
        }
    }
});
