//! `loftsman path`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use loftsman::kurbo::{Point, Vec2};
use loftsman::{Cubic, Flattener, Hermite, Outline, Polylines, Segment, svg};
use serde_json::{Value, json};

use crate::files;
use crate::messages::wrong_call;

/// Work on bare SVG path data, in its own coordinates
///
/// The changes apply in the order split, elevate, flatten. The result is printed as path data, unless a measure
/// or --json is asked for.
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct PathCommand {
    /// Path data, or - to read it from standard input
    #[arg(value_name = "DATA", required_unless_present_any = ["hermite", "file"], conflicts_with_all = ["hermite", "file"])]
    data: Option<String>,
    /// Read the path data from a file
    #[arg(long, conflicts_with = "hermite")]
    file: Option<PathBuf>,
    /// Start from a Hermite cubic: its start, its end and the tangent at each, eight numbers; may repeat
    #[arg(long, value_name = "'P0 P1 R0 R1'", allow_hyphen_values = true, value_parser = hermite)]
    hermite: Vec<Hermite>,

    /// Split every segment at these parameters, each between 0 and 1
    #[arg(long, value_name = "T", value_delimiter = ',', value_parser = parameter, help_heading = "Changes")]
    split: Vec<f64>,
    /// Write lines and quadratics as the same cubics, and arcs as cubics within the tolerance
    #[arg(long, help_heading = "Changes")]
    elevate: bool,
    /// Replace curves by lines within the tolerance
    #[arg(long, help_heading = "Changes")]
    flatten: bool,
    /// How far the result may lie from the path, in the path's units
    #[arg(long, default_value = "0.05", help_heading = "Changes")]
    tolerance: f64,

    /// Print the exact bounds: least x and y, then greatest x and y
    #[arg(long, help_heading = "Measures")]
    bounds: bool,

    /// Print JSON: the path, its segments, its bounds and the measures asked for
    #[arg(long)]
    json: bool,
}

const EXAMPLES: &str = "\
Examples:
  loftsman path 'M0 0C10 20 30 20 40 0' --flatten --tolerance 0.1
  loftsman path 'M0 0Q20 40 40 0' --split 0.5 --elevate --json
  loftsman path --hermite '100,100 200,200 0,200 200,0' --bounds";

impl PathCommand {
    pub fn run(&self) -> Result<()> {
        let outline = self.change(self.read()?)?;
        let bounds = outline.bounds().map(|rect| [rect.x0, rect.y0, rect.x1, rect.y1]);
        ensure!(
            bounds.iter().flatten().all(|side| side.is_finite()),
            "the path's coordinates are too large to work with"
        );
        let text = if self.json {
            json!({ "version": 1, "path": outline.to_string(), "subpaths": subpaths(&outline), "bounds": bounds }).to_string()
        } else if self.bounds {
            bounds
                .context("the path draws nothing, so it has no bounds")?
                .map(|side| side.to_string())
                .join(" ")
        } else {
            outline.to_string()
        };
        files::print(&(text + "\n"))
    }

    fn read(&self) -> Result<Outline> {
        let file = match (&self.data, &self.file) {
            (Some(data), _) if data != "-" => return Ok(svg::parse_path(data)?),
            (Some(dash), _) => &PathBuf::from(dash),
            (None, Some(file)) => file,
            (None, None) => {
                let mut outline = Outline::new();
                self.hermite.iter().for_each(|&hermite| outline.push_segment(Cubic::from(hermite).into()));
                return Ok(outline);
            }
        };
        svg::parse_path(&files::read_text(file)?).with_context(|| files::input_name(file))
    }

    fn change(&self, mut outline: Outline) -> Result<Outline> {
        let mut flattener = Flattener::new(self.tolerance).map_err(wrong_call)?;
        if !self.split.is_empty() {
            outline = outline.split_segments(&self.split);
        }
        if self.elevate {
            outline = outline.to_cubics(self.tolerance);
        }
        if self.flatten {
            let mut lines = Polylines::new();
            flattener.flatten_outline(&outline, &mut lines)?;
            outline = Outline::from(&lines);
        }
        Ok(outline)
    }
}

fn subpaths(outline: &Outline) -> Vec<Value> {
    let points = |points: &[Point]| points.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>();
    let segment = |segment| match segment {
        Segment::Line(line) => json!({ "kind": "line", "points": points(&[line.p0, line.p1]) }),
        Segment::Quadratic(curve) => json!({ "kind": "quadratic", "points": points(&curve.points) }),
        Segment::Cubic(curve) => {
            let Hermite { start_tangent, end_tangent, .. } = curve.into();
            let tangents = points(&[start_tangent, end_tangent].map(Vec2::to_point));
            json!({ "kind": "cubic", "points": points(&curve.points), "tangents": tangents })
        }
        Segment::Arc(arc) => json!({
            "kind": "arc",
            "points": points(&[arc.start(), arc.end()]),
            "center": [arc.center().x, arc.center().y],
            "semi_diameters": points(&arc.semi_diameters().map(Vec2::to_point)),
            "sweep": arc.sweep(),
        }),
    };
    let subpaths = outline.subpaths();
    subpaths.map(|subpath| json!({ "closed": subpath.is_closed(), "segments": Value::from_iter(subpath.segments().map(segment)) })).collect()
}

/// Finite numbers, apart by commas or white space.
fn numbers(text: &str) -> Result<Vec<f64>> {
    let words = text
        .split(|character: char| character == ',' || character.is_whitespace())
        .filter(|word| !word.is_empty());
    words
        .map(|word| {
            word.parse()
                .ok()
                .filter(|value: &f64| value.is_finite())
                .with_context(|| format!("{word:?} is not a finite number"))
        })
        .collect()
}

fn hermite(text: &str) -> Result<Hermite> {
    let [x0, y0, x1, y1, u0, v0, u1, v1] = numbers(text)?[..] else {
        anyhow::bail!("write eight numbers: the start, the end, and the tangent at each");
    };
    Ok(Hermite::new(Point::new(x0, y0), Point::new(x1, y1), Vec2::new(u0, v0), Vec2::new(u1, v1)))
}

fn parameter(text: &str) -> Result<f64> {
    text.trim().parse().ok().filter(|&t| 0.0 < t && t < 1.0).context("write a number between 0 and 1")
}
