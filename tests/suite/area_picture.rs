//! The manual's picture of each operation on areas.

use kurbo::{Affine, Cap, Join, Stroke};
use loftsman::{Boolean, FillRule, Flattener, Outline, Polylines, Stencil};
use tiny_skia::{Color, Paint, Pixmap, Transform};

use crate::support::areas::outline;
use crate::support::golden;

const CELL: u32 = 180;
const RULE: FillRule = FillRule::NonZero;

#[test]
fn each_operation_looks_as_it_should() {
    let heart = outline("M50 88C5 55 8 18 32 18Q45 18 50 34Q55 18 68 18C92 18 95 55 50 88Z");
    let disc = outline("M92 64A24 24 0 0 1 44 64A24 24 0 0 1 92 64Z");
    let knot = outline("M14 80C130 10 -30 10 86 80Q50 100 30 40L70 40Q50 100 14 80Z");
    let waves = outline(&String::from_iter(
        (0..8).map(|row| format!("M6 {}q22 -16 44 0t44 0", 18 + 9 * row)),
    ));
    let cusp = outline("M16 82C96 2 4 2 84 82");
    let stencil = Stencil::new(&heart, RULE, 0.01).unwrap();
    let both = |boolean| {
        (
            vec![&heart, &disc],
            heart.combine(&disc, boolean, RULE, 0.01),
        )
    };
    let dashed = Stroke::new(12.0)
        .with_caps(Cap::Butt)
        .with_dashes(0.0, [18.0, 5.0, 18.0, 5.0, 55.0, 5.0]);
    let cells = [
        both(Boolean::Union),
        both(Boolean::Intersection),
        both(Boolean::Difference),
        both(Boolean::Xor),
        (vec![&knot], knot.weld(RULE, 0.01)),
        (vec![&heart, &waves], stencil.inside(&waves)),
        (vec![&heart, &waves], stencil.outside(&waves)),
        (vec![&heart], heart.offset(7.0, Join::Miter, RULE, 0.01)),
        (vec![&heart], heart.offset(-9.0, Join::Round, RULE, 0.01)),
        (
            vec![&cusp],
            cusp.stroke(&dashed, 0.01)
                .and_then(|edge| edge.weld(RULE, 0.01)),
        ),
    ];
    let mut picture = Pixmap::new(5 * CELL, 2 * CELL).unwrap();
    picture.fill(Color::WHITE);
    for ((inputs, result), index) in cells.into_iter().zip(0..) {
        let place = Affine::scale(f64::from(CELL))
            * Affine::translate((f64::from(index % 5), f64::from(index / 5)))
            * Affine::scale(0.01);
        let mut draw = |shape: &Outline, width: Option<f32>, [red, green, blue]: [u8; 3]| {
            let mut lines = Polylines::new_f32();
            Flattener::new(0.05)
                .unwrap()
                .flatten_transformed(shape.to_bez_path(1e-3), place, &mut lines)
                .unwrap();
            let path = lines.to_tiny_skia().unwrap();
            let mut paint = Paint::default();
            paint.set_color_rgba8(red, green, blue, 255);
            match width {
                Some(width) => picture.stroke_path(
                    &path,
                    &paint,
                    &tiny_skia::Stroke {
                        width,
                        ..Default::default()
                    },
                    Transform::identity(),
                    None,
                ),
                None => picture.fill_path(
                    &path,
                    &paint,
                    tiny_skia::FillRule::EvenOdd,
                    Transform::identity(),
                    None,
                ),
            }
        };
        let result = result.unwrap();
        if result.subpaths().all(|subpath| subpath.is_closed()) {
            draw(&result, None, [205, 226, 248]);
        }
        inputs
            .into_iter()
            .for_each(|input| draw(input, Some(1.0), [170, 170, 170]));
        draw(&result, Some(2.0), [31, 95, 168]);
    }
    golden::check("areas", &picture.encode_png().unwrap());
}
