//! Flattens SVG path data and prints each polyline:
//! `cargo run --example flatten -- 'M0 0Q5 9 10 0' 0.1`.

use loftsman::kurbo::BezPath;
use loftsman::{Flattener, Polylines};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = BezPath::from_svg(
        arguments
            .next()
            .as_deref()
            .unwrap_or("M0 0C0 40 60 40 60 0Z"),
    )?;
    let tolerance = arguments.next().map_or(Ok(0.5), |text| text.parse())?;

    let mut lines = Polylines::new();
    Flattener::new(tolerance)?.flatten(&path, &mut lines)?;
    for line in lines.iter() {
        let points: Vec<String> = line
            .points()
            .iter()
            .map(|point| format!("{point:.3}"))
            .collect();
        println!("{}", points.join(" "));
    }
    println!(
        "{} lines within {tolerance} of the path",
        lines.line_count()
    );
    Ok(())
}
