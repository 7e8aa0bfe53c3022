//! The measures that `loftsman path` reports, each as text and as JSON.

use anyhow::{Context, Result};
use clap::Args;
use loftsman::kurbo::Point;
use loftsman::{Contact, Curve, Intersection, JointTolerance, Outline, PlaneCurve, svg};
use serde_json::{Value, json};

use crate::numbers::numbers;

#[derive(Args)]
#[command(next_help_heading = "Measures")]
pub struct MeasureFlags {
    /// The exact bounds: least x and y, then greatest x and y
    #[arg(long)]
    bounds: bool,
    /// The length
    #[arg(long)]
    length: bool,
    /// The signed area, with each subpath taken as closed
    #[arg(long)]
    area: bool,
    /// The point of the path that is nearest to this one. A t is a segment's index plus its
    /// parameter
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = numbers::<2>)]
    nearest: Option<[f64; 2]>,
    /// Where the path meets another or, with no value, itself
    #[arg(long, value_name = "DATA", num_args = 0..=1)]
    intersections: Option<Option<String>>,
    /// The continuity at each joint, and the size of each defect
    #[arg(long)]
    joints: bool,
}

/// One measure under its JSON key, and as lines of text.
pub struct Measure {
    pub key: &'static str,
    pub json: Value,
    pub lines: Vec<String>,
}

impl MeasureFlags {
    pub fn measure(&self, outline: &Outline) -> Result<Vec<Measure>> {
        const NOTHING: &str = "the path draws nothing to measure";
        let size = outline
            .bounds()
            .map_or(0.0, |bounds| bounds.size().max_side());
        let mut measures = Vec::new();
        let mut add = |key, json, lines| measures.push(Measure { key, json, lines });
        if self.bounds {
            let sides = outline
                .bounds()
                .map(|rect| [rect.x0, rect.y0, rect.x1, rect.y1])
                .context(NOTHING)?;
            add(
                "bounds",
                json!(sides),
                vec![sides.map(|side| side.to_string()).join(" ")],
            );
        }
        for (key, value) in [
            ("length", self.length.then(|| outline.length(size * 1e-12))),
            ("area", self.area.then(|| outline.signed_area())),
        ] {
            value
                .into_iter()
                .for_each(|value| add(key, json!(value), vec![rounded(value).to_string()]));
        }
        if let Some([x, y]) = self.nearest {
            let found = outline
                .to_curve()
                .context(NOTHING)?
                .nearest(Point::new(x, y));
            let line = format!(
                "{} t={} distance={}",
                place(found.point),
                rounded(found.t),
                rounded(found.distance)
            );
            add(
                "nearest",
                json!({ "point": [found.point.x, found.point.y], "t": found.t, "distance": found.distance }),
                vec![line],
            );
        }
        if let Some(other) = &self.intersections {
            let curve = outline.to_curve().context(NOTHING)?;
            let found = match other {
                Some(data) => curve.intersections(
                    &svg::parse_path(data)
                        .context("--intersections")?
                        .to_curve()
                        .context(NOTHING)?,
                    size * 1e-9,
                ),
                None => curve.self_intersections(size * 1e-9),
            };
            let (json, lines): (Vec<_>, _) = found.iter().map(intersection).unzip();
            add("intersections", json.into(), lines);
        }
        if self.joints {
            let (json, lines): (Vec<_>, _) = outline
                .subpaths()
                .flat_map(|subpath| subpath.segments().zip(subpath.joints()))
                .map(|(segment, joint)| {
                    let at = segment.end();
                    let class = joint.continuity(&JointTolerance::default());
                    let angle = joint.angle.to_degrees();
                    let defects = [
                        ("angle", angle),
                        ("derivative_jump", joint.derivative_jump),
                        ("curvature_jump", joint.curvature_jump),
                        ("second_derivative_jump", joint.second_derivative_jump),
                    ];
                    let mut json =
                        json!({ "point": [at.x, at.y], "continuity": class.to_string() });
                    defects
                        .iter()
                        .for_each(|&(key, size)| json[key] = size.into());
                    (
                        json,
                        format!(
                            "{} {class} {}",
                            place(at),
                            defects
                                .map(|(key, size)| format!("{key}={}", rounded(size)))
                                .join(" ")
                        ),
                    )
                })
                .unzip();
            add("joints", json.into(), lines);
        }
        Ok(measures)
    }
}

fn intersection(found: &Intersection) -> (Value, String) {
    let (kind, ends) = match found.contact {
        Contact::Crossing => ("crossing", vec![]),
        Contact::Tangent => ("tangent", vec![]),
        Contact::Overlap { end_t, other_end_t } => (
            "overlap",
            vec![("end_t", end_t), ("other_end_t", other_end_t)],
        ),
        _ => ("contact", vec![]),
    };
    let mut json =
        json!({ "point": [found.point.x, found.point.y], "kind": kind, "crosses": found.crosses });
    let mut line = format!("{} {kind}", place(found.point));
    for (key, t) in [("t", found.t), ("other_t", found.other_t)]
        .into_iter()
        .chain(ends)
    {
        json[key] = t.into();
        line += &format!(" {key}={}", rounded(t));
    }
    if found.contact == Contact::Tangent {
        line += &format!(" crosses={}", found.crosses);
    }
    (json, line)
}

fn place(point: Point) -> String {
    format!("{} {}", rounded(point.x), rounded(point.y))
}

/// Text leaves out the digits that are rounding; JSON has them all.
fn rounded(value: f64) -> f64 {
    if value.abs() < 1e6 {
        (value * 1e9).round() / 1e9 + 0.0
    } else {
        value
    }
}
