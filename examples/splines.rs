//! Splines through and near the same points, and marks at even distances along one.

use loftsman::{
    BSpline, CubicSpline, Curve, CurveError, Ends, Nurbs, PlaneCurve, Spacing, kurbo::Point,
};

fn main() -> Result<(), CurveError> {
    let points = [(10., 60.), (22., 14.), (58., 10.), (70., 58.), (104., 66.)].map(Point::from);
    let natural = CubicSpline::natural(&points, Spacing::Uniform)?;
    let bspline = BSpline::clamped(3, points)?;
    println!("natural: {:.2}", natural.to_outline(0.01)?);
    println!(
        "Catmull-Rom: {:.2}",
        CubicSpline::catmull_rom(&points, Spacing::Centripetal, Ends::Open)?.to_outline(0.01)?
    );
    println!("B-spline: {:.2}", bspline.to_outline(0.01)?);
    println!(
        "NURBS: {:.2}",
        Nurbs::new(&bspline, &[1.0, 1.0, 5.0, 1.0, 1.0])?.to_outline(0.01)?
    );
    natural
        .ruler(1e-6)
        .divide(4)
        .for_each(|t| println!("mark at {:.2}", natural.eval(t)));
    Ok(())
}
