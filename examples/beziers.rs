//! A Bézier curve of degree five: its construction, its measures and a lower degree.

use loftsman::{Bezier, Curve, CurveError, PlaneCurve, kurbo::Point};

fn main() -> Result<(), CurveError> {
    let curve = Bezier::new(
        [
            (10., 60.),
            (22., 14.),
            (58., 10.),
            (70., 58.),
            (104., 66.),
            (122., 20.),
        ]
        .map(Point::from),
    )?;
    curve
        .triangle(0.5)
        .iter()
        .for_each(|row| println!("{row:?}"));
    println!(
        "length {:.6}, inflections at {:.4?}",
        curve.length(1e-9),
        curve.inflections()
    );
    if let Some((lower, bound)) = curve.reduce() {
        println!("degree {} is within {bound:.2}", lower.degree());
    }
    Ok(())
}
