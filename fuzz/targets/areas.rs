//! Booleans, cuts, offsets and strokes of shapes that touch, coincide and nearly do, against the
//! tests' oracles.
#![no_main]

#[allow(dead_code)]
#[path = "../../tests/suite/support/area_bounds.rs"]
mod area_bounds;
#[allow(dead_code)]
#[path = "../../tests/suite/support/areas.rs"]
mod areas;
#[allow(dead_code)]
#[path = "../../tests/suite/support/degenerate.rs"]
mod degenerate;

use std::hash::{DefaultHasher, Hash, Hasher};

use area_bounds::*;
use areas::*;
use loftsman::kurbo::{Affine, Cap, Join, Stroke};
use loftsman::{Boolean, FillRule, Outline};

/// Path data in which each number is on a lattice of eight, or off it by a power of ten.
fn path_data(bytes: &[u8]) -> String {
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
    data
}

/// Two shapes: from the lattice as it is, from the lattice turned and rounded to 3 to 12 digits, or
/// from the tests' cusps, tangencies and coincidences.
fn shapes(form: u8, turn: u8, bytes: &[u8]) -> [Outline; 2] {
    let data = <[_; 2]>::from(bytes.split_at(bytes.len() / 2)).map(path_data);
    let detail = usize::from(form / 3);
    match form % 3 {
        0 => data.map(|data| outline(&data)),
        1 => data.map(|data| degenerate::placed(&data, Affine::rotate(f64::from(turn)), 3 + detail % 10)),
        _ => {
            let mut hasher = DefaultHasher::new();
            (turn, bytes).hash(&mut hasher);
            degenerate::pair(&mut fastrand::Rng::with_seed(hasher.finish()), degenerate::KINDS[detail % 3])
        }
    }
}

fn check_difference(a: &Outline, b: &Outline, tolerance: f64) -> Verdict {
    let result = a.combine(b, Boolean::Difference, FillRule::NonZero, tolerance).unwrap();
    assert_clean(&result);
    let [first, second, result] = [a, b, &result].map(|shape| polygons(shape, tolerance / 50.0));
    let both = [first.clone(), second.clone()].concat();
    heights(&both, 0.0, 16).try_for_each(|y| {
        let [kept, removed] = [&first, &second].map(|shape| filled(shape, y, |winding| winding != 0));
        let truth = without(&kept, &removed);
        let excused = within(&both, y, tolerance);
        between(y, &without(&truth, &excused), &filled(&result, y, |winding| winding % 2 != 0), &either(&truth, &excused))
            .map_err(|fault| format!("{fault}: {a} less {b} within {tolerance}"))
    })
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choice, size, form, turn, rest @ ..] = bytes else { return };
    let [mut a, b] = shapes(*form, *turn, rest);
    // An arc that is nearly a line can be as large as it likes.
    if [&a, &b].iter().any(|shape| shape.control_bounds().is_some_and(|bounds| bounds.size().max_side() > 100.0)) {
        return;
    }
    let tolerance = [0.1, 0.01, 1e-3, 0.03][usize::from(choice >> 6)];
    let corners = every_join()[usize::from(choice >> 4 & 3)];
    let rule = [FillRule::NonZero, FillRule::EvenOdd][usize::from(choice >> 3 & 1)];
    let distance = f64::from(size % 32 + 1) / 8.0;
    let verdict = match choice & 3 {
        0 => check_difference(&a, &b, tolerance),
        1 => check_cut(&a, rule, &b, tolerance),
        2 => {
            if choice & 4 != 0 {
                a.extend_from(&b);
            }
            TrueOffset::new(&a, rule, if size & 32 == 0 { distance } else { -distance }, tolerance).check(corners)
        }
        _ => {
            let dashed = Stroke::new(2.0 * distance).with_caps(Cap::Square).with_join(Join::Miter).with_dashes(1.0, [distance, 1.0]);
            b.stroke(&dashed, tolerance).unwrap();
            check_stroke(&a, 2.0 * distance, corners, tolerance)
        }
    };
    verdict.unwrap();
});
