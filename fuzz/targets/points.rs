//! Point lists, through each kind of spline to a plot.
#![no_main]

use loftsman::{BSpline, CubicSpline, CurveError, Ends, Nurbs, PlaneCurve, Spacing};

fn draw(curve: Result<impl PlaneCurve, CurveError>) {
    if let Ok(outline) =
        curve.and_then(|curve| curve.to_outline(1e-3 * curve.bounds().size().max_side()))
    {
        loftsman_fuzz::check_outline(outline, &Default::default());
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Ok(list)) =
        loftsman_fuzz::text(bytes).map(|text| loftsman::input::parse_points(&text))
    else {
        return;
    };
    let (points, degree) = (&list.points[..], list.degree.unwrap_or(3));
    let spline = list
        .knots
        .map_or(BSpline::uniform(degree, points), |knots| {
            BSpline::new(degree, points, knots)
        });
    match (list.weights, list.tangents, bytes.len() % 3) {
        (Some(weights), ..) => draw(spline.and_then(|spline| Nurbs::new(&spline, &weights))),
        (_, Some(tangents), _) => draw(CubicSpline::hermite(points, &tangents, false)),
        (.., 0) => draw(CubicSpline::natural(points, Spacing::Centripetal)),
        (.., 1) => draw(CubicSpline::catmull_rom(
            points,
            Spacing::Uniform,
            Ends::Closed,
        )),
        _ => draw(spline),
    }
});
