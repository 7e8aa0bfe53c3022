//! `loftsman path`.

mod areas;
mod measures;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use loftsman::kurbo::{Point, Vec2};
use loftsman::{Cubic, Flattener, Hermite, Mode, Outline, Polylines, Segment, svg};
use serde_json::{Value, json};

use crate::files;
use crate::messages::{warn_unless, wrong_call};
use crate::numbers::{LARGEST, numbers};
use areas::AreaFlags;
use measures::MeasureFlags;

/// Work on bare SVG path data, in its own coordinates
///
/// The flags for areas apply first, in their order here, and then fit-cubics, split, cubics,
/// quadratics, flatten. The result is printed as path data, unless a measure or --json is asked
/// for.
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct PathCommand {
    /// Path data, or - to read it from standard input
    #[arg(value_name = "DATA", required_unless_present_any = ["hermite", "file"], conflicts_with_all = ["hermite", "file"])]
    data: Option<String>,
    /// Read the path data from a file
    #[arg(long, conflicts_with = "hermite")]
    file: Option<PathBuf>,
    /// Start from a Hermite cubic: its start, its end and the tangent at each, eight numbers; may
    /// repeat
    #[arg(long, value_name = "'P0 P1 R0 R1'", allow_hyphen_values = true, value_parser = hermite)]
    hermite: Vec<Hermite>,

    /// Replace runs of straight lines by few cubics within the tolerance, keeping corners
    #[arg(long, help_heading = "Changes")]
    fit_cubics: bool,
    /// For --fit-cubics: a turn of more than this is a corner
    #[arg(
        long,
        value_name = "DEGREES",
        default_value = "35",
        help_heading = "Changes"
    )]
    corner_angle: f64,
    /// Split every segment at these parameters, each between 0 and 1
    #[arg(long, value_name = "T", value_delimiter = ',', value_parser = parameter, help_heading = "Changes")]
    split: Vec<f64>,
    /// Write lines and quadratics as the same cubics, and arcs as cubics within the tolerance
    #[arg(long, visible_alias = "elevate", help_heading = "Changes")]
    cubics: bool,
    /// Replace cubics and arcs by quadratics within the tolerance
    #[arg(long, help_heading = "Changes")]
    quadratics: bool,
    /// Replace curves by lines within the tolerance
    #[arg(long, help_heading = "Changes")]
    flatten: bool,
    /// For --flatten: how curves become lines
    #[arg(long, value_enum, default_value = "tight", help_heading = "Changes")]
    mode: Mode,
    /// How far the result may lie from the path, in the path's units
    #[arg(long, default_value = "0.05", help_heading = "Changes")]
    tolerance: f64,

    /// Print JSON: the path, its segments, its bounds and the measures asked for
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    areas: AreaFlags,
    #[command(flatten)]
    measures: MeasureFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman path 'M0 0C10 20 30 20 40 0' --flatten --tolerance 0.1
  loftsman path 'M0 0Q20 40 40 0' --split 0.5 --cubics --json
  loftsman path 'M0 0H40V40H0Z' --subtract 'M20 20H60V60H20Z' --offset 2
  loftsman path --hermite '100,100 200,200 0,200 200,0' --bounds";

impl PathCommand {
    pub fn run(&self) -> Result<()> {
        let outline = self.change(self.read()?)?;
        let bounds = outline
            .bounds()
            .map(|rect| [rect.x0, rect.y0, rect.x1, rect.y1]);
        ensure!(
            bounds.iter().flatten().all(|side| side.abs() < LARGEST),
            "the path's coordinates are too large to work with; keep them below {LARGEST:e}"
        );
        let measures = self.measures.measure(&outline)?;
        let lines = if self.json {
            let mut report = json!({ "version": 1, "path": outline.to_string(), "subpaths": subpaths(&outline), "bounds": bounds });
            measures
                .into_iter()
                .for_each(|measure| report[measure.key] = measure.json);
            vec![report.to_string()]
        } else {
            match &measures[..] {
                [] => vec![outline.to_string()],
                [only] => only.lines.clone(),
                all => all
                    .iter()
                    .flat_map(|measure| {
                        measure
                            .lines
                            .iter()
                            .map(|line| format!("{}: {line}", measure.key))
                    })
                    .collect(),
            }
        };
        files::print(
            &lines
                .iter()
                .flat_map(|line| [line, "\n"])
                .collect::<String>(),
        )
    }

    fn read(&self) -> Result<Outline> {
        let file = match (&self.data, &self.file) {
            (Some(data), _) if data != "-" => return Ok(svg::parse_path(data)?),
            (Some(dash), _) => &PathBuf::from(dash),
            (None, Some(file)) => file,
            (None, None) => {
                let mut outline = Outline::new();
                self.hermite
                    .iter()
                    .for_each(|&hermite| outline.push_segment(Cubic::from(hermite).into()));
                return Ok(outline);
            }
        };
        svg::parse_path(&files::read_text(file)?).with_context(|| files::input_name(file))
    }

    fn change(&self, mut outline: Outline) -> Result<Outline> {
        // The changes that approximate share the tolerance. Elevation does so only for arcs.
        let has_arcs = outline
            .segments()
            .any(|segment| matches!(segment, Segment::Arc(_)));
        let steps = [
            self.fit_cubics,
            self.cubics && has_arcs,
            self.quadratics,
            self.flatten,
        ]
        .iter()
        .filter(|&&step| step)
        .count();
        warn_unless(self.fit_cubics, &["corner-angle"], "without --fit-cubics");
        warn_unless(self.flatten, &["mode"], "without --flatten");
        warn_unless(
            steps + self.areas.steps() > 0 || self.cubics,
            &["tolerance"],
            "without a change that approximates",
        );
        self.areas.warn_of_unused_flags();
        let tolerance = self.tolerance / (steps + self.areas.steps()).max(1) as f64;
        let mut flattener = Flattener::new(tolerance)
            .map_err(wrong_call)?
            .with_mode(self.mode);
        outline = self.areas.apply(outline, tolerance)?;
        if self.fit_cubics {
            outline = outline.fit_cubics(tolerance, self.corner_angle.to_radians())?;
        }
        if !self.split.is_empty() {
            outline = outline.split_segments(&self.split);
        }
        if self.cubics {
            outline = outline.to_cubics(tolerance);
        }
        if self.quadratics {
            outline = outline.to_quadratics(tolerance)?;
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
    let points = |points: &[Point]| {
        points
            .iter()
            .map(|point| [point.x, point.y])
            .collect::<Vec<_>>()
    };
    let segment = |segment| match segment {
        Segment::Line(line) => json!({ "kind": "line", "points": points(&[line.p0, line.p1]) }),
        Segment::Quadratic(curve) => {
            json!({ "kind": "quadratic", "points": points(&curve.points) })
        }
        Segment::Cubic(curve) => {
            let Hermite {
                start_tangent,
                end_tangent,
                ..
            } = curve.into();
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

fn hermite(text: &str) -> Result<Hermite> {
    let [x0, y0, x1, y1, u0, v0, u1, v1] = numbers(text)?;
    Ok(Hermite::new(
        Point::new(x0, y0),
        Point::new(x1, y1),
        Vec2::new(u0, v0),
        Vec2::new(u1, v1),
    ))
}

fn parameter(text: &str) -> Result<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|&t| 0.0 < t && t < 1.0)
        .context("write a number between 0 and 1")
}
