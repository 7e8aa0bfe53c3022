//! A rolling B-spline surface, meshed at three tolerances.

use loftsman::{BSplinePatch, CurveError, Mesh, Point3, Surface};

fn main() -> Result<(), CurveError> {
    let row = |x: f64| {
        (0..6)
            .map(f64::from)
            .map(|y| Point3::new(x, y, x.sin() * y.cos()))
            .collect()
    };
    let surface = BSplinePatch::uniform([3, 3], &Vec::from_iter((0..6).map(f64::from).map(row)))?;
    println!("the normal in the middle is {:?}", surface.normal(1.5, 1.5));
    for tolerance in [0.1, 0.01, 0.001] {
        println!(
            "{} triangles within {tolerance}",
            Mesh::new(&surface.to_bezier_patches(), tolerance)?
                .triangles
                .len()
        );
    }
    Ok(())
}
