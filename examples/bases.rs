//! One cubic in four bases.

use loftsman::{CubicBasis, kurbo::Point};

fn main() {
    let hermite = [(100.0, 100.0), (200.0, 200.0), (0.0, 300.0), (300.0, 0.0)].map(Point::from);
    for (name, basis) in [
        ("Bézier", CubicBasis::BEZIER),
        ("B-spline", CubicBasis::BSPLINE),
        ("power", CubicBasis::POWER),
    ] {
        let geometry = CubicBasis::HERMITE.convert(hermite, &basis);
        println!(
            "{name}: {geometry:?}, midpoint {}",
            basis.eval(geometry, 0.5)
        );
    }
}
