//! Draws a curve with its control polygon, convex hulls, de Casteljau construction, curvature comb
//! and blending functions.

use kurbo::{Point, Rect, Vec2};

use super::Picture;
use super::picture::fit_transform;
use crate::curve::point::lerp;
use crate::drawing::Color;
use crate::{CurveError, Outline, PlaneCurve, convex_hull};

pub(super) const INK: Color = Color::new(24, 28, 36);
pub(super) const GUIDE: Color = Color::new(140, 148, 160);
pub(super) const COMB: Color = Color::new(232, 160, 70);
pub(super) const BLUE: Color = Color::new(31, 105, 200);
pub(super) const RED: Color = Color::new(210, 50, 50);
pub(super) const GREEN: Color = Color::new(20, 145, 90);
pub(super) const PURPLE: Color = Color::new(140, 70, 190);
const HULL: Color = Color::new(228, 238, 250);
const SERIES: [Color; 5] = [BLUE, RED, GREEN, PURPLE, COMB];

/// The longer side of the figure in pixels, without its margins.
const SIDE: f64 = 720.0;
const MARGIN: f64 = 24.0;
const GRAPH_HEIGHT: f64 = 170.0;

/// The aids that [`Picture::of_curve`] draws along with a curve.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The points that define the curve, shown as dots.
    pub points: Vec<Point>,
    /// Whether to join those points as a control polygon.
    pub polygon: bool,
    /// Whether to shade the convex hull of each Bézier span.
    pub hull: bool,
    /// The parameter at which to show de Casteljau's construction.
    pub construction: Option<f64>,
    /// Whether to show the curvature as a comb.
    pub comb: bool,
    /// Each point's blending function, sampled evenly over the parameter. If there are any, they
    /// are graphed below the curve.
    pub blending: Vec<Vec<f64>>,
}

impl Picture {
    /// Draws a plane curve, y down, with the aids that `explanation` asks for.
    ///
    /// # Errors
    ///
    /// If the parameter of the construction is outside the curve's domain, or if the curve can't be
    /// converted to an outline.
    pub fn of_curve(
        curve: &impl PlaneCurve,
        explanation: &Explanation,
    ) -> Result<Self, CurveError> {
        let controls: Vec<Vec<_>> = curve
            .spans()
            .filter(|_| explanation.hull)
            .map(|span| span.bezier.points().collect())
            .collect();
        let rows = explanation
            .construction
            .map(|t| construction(curve, t))
            .transpose()?
            .unwrap_or_default();
        let size = curve.bounds().size().max_side();
        let teeth = if explanation.comb {
            comb(curve, size)
        } else {
            Vec::new()
        };
        // The picture is scaled to hold the aids as well as the curve.
        let others = explanation
            .points
            .iter()
            .chain(controls.iter().chain(&rows).flatten())
            .chain(teeth.iter().flatten().flatten());
        let bounds = others.fold(curve.bounds(), |bounds, &point| bounds.union_pt(point));
        let (frame, extent) = fit_transform(bounds, SIDE, MARGIN);
        let placed = |points: &[Point]| Vec::from_iter(points.iter().map(|&point| frame * point));

        let mut picture = Self::new(extent);
        for points in &controls {
            picture.fill(Outline::polyline(convex_hull(placed(points)), true), HULL);
        }
        picture.comb(teeth.iter().map(|run| {
            run.iter()
                .map(|tooth| tooth.map(|point| frame * point))
                .collect()
        }));
        if explanation.polygon {
            picture.polyline(placed(&explanation.points), GUIDE, 1.2);
        }
        picture.stroke(
            frame * curve.to_outline((size * 1e-5).max(1e-300))?,
            INK,
            2.4,
        );
        for (level, row) in rows.iter().enumerate() {
            let color = if level == 0 {
                GUIDE
            } else {
                SERIES[(level + 1) % SERIES.len()]
            };
            picture.polyline(placed(row), color, 1.3);
            placed(row).into_iter().for_each(|point| {
                picture.dot(point, if row.len() == 1 { 5.0 } else { 2.6 }, color, true)
            });
        }
        for (index, point) in placed(&explanation.points).into_iter().enumerate() {
            picture.dot(
                point,
                4.0,
                if explanation.blending.is_empty() {
                    BLUE
                } else {
                    SERIES[index % SERIES.len()]
                },
                !explanation.blending.is_empty(),
            );
        }
        picture.graph(&explanation.blending);
        Ok(picture)
    }

    /// Draws a curvature comb. Each run is a list of teeth, as root and tip, whose tips are joined.
    pub(super) fn comb(&mut self, runs: impl Iterator<Item = Vec<[Point; 2]>>) {
        for run in runs {
            let mut teeth = Outline::new();
            run.iter()
                .for_each(|&[root, tip]| teeth.push_segment(kurbo::Line::new(root, tip).into()));
            self.stroke(teeth, COMB, 0.6);
            self.polyline(run.iter().map(|tooth| tooth[1]), COMB, 1.0);
        }
    }

    /// Extends the picture downwards with a graph of these functions, and guides at 0 and 1.
    fn graph(&mut self, functions: &[Vec<f64>]) {
        if functions.is_empty() {
            return;
        }
        let (low, high) = functions
            .iter()
            .flatten()
            .fold((0.0_f64, 1.0_f64), |(low, high), &value| {
                (low.min(value), high.max(value))
            });
        self.size = Vec2::new(
            self.size.x.max(SIDE / 2.0),
            self.size.y + GRAPH_HEIGHT + MARGIN,
        );
        let area = Rect::new(
            MARGIN,
            self.size.y - MARGIN - GRAPH_HEIGHT,
            self.size.x - MARGIN,
            self.size.y - MARGIN,
        );
        let at = |fraction: f64, value: f64| {
            Point::new(
                lerp(area.x0, area.x1, fraction),
                lerp(area.y1, area.y0, (value - low) / (high - low)),
            )
        };
        for value in [0.0, 1.0] {
            self.polyline([at(0.0, value), at(1.0, value)], GUIDE, 0.8);
        }
        for (values, color) in functions.iter().zip(SERIES.iter().cycle()) {
            let points = values
                .iter()
                .enumerate()
                .map(|(index, &value)| at(index as f64 / (values.len().max(2) - 1) as f64, value));
            self.polyline(points, *color, 1.6);
        }
    }
}

/// Returns the rows of de Casteljau's triangle for the Bézier span that holds `t`.
fn construction(curve: &impl PlaneCurve, t: f64) -> Result<Vec<Vec<Point>>, CurveError> {
    let span = curve
        .spans()
        .find(|span| span.range.start <= t && t <= span.range.end);
    let span = span.ok_or(CurveError::OutOfRange {
        what: "parameter of the construction",
        requirement: "within the curve's domain",
    })?;
    Ok(span
        .bezier
        .triangle((t - span.range.start) / (span.range.end - span.range.start)))
}

/// Computes a curvature comb, as the root and the tip of each tooth of each curved span.
///
/// Teeth are evenly spaced in arc length, and point away from the centre of curvature. Their length
/// is scaled to `size`, the size of the whole figure.
pub(super) fn comb(curve: &impl PlaneCurve, size: f64) -> Vec<Vec<[Point; 2]>> {
    use crate::Curve;
    let run = |span: crate::Span| {
        let ruler = span.bezier.ruler(size * 1e-4);
        let count = (ruler.length() / size * 70.0).clamp(3.0, 400.0) as usize;
        let tooth = |t| Some((span.bezier.eval(t), span.bezier.curvature_vector(t)?));
        ruler.divide(count).filter_map(tooth).collect::<Vec<_>>()
    };
    let runs: Vec<_> = curve
        .spans()
        .filter(|span| span.bezier.degree() > 1)
        .map(run)
        .collect();
    // A tooth at the upper quartile of curvature is about a twentieth of the figure. Longer ones
    // level off at three twentieths, so that a tight turn's teeth stay in the picture.
    let mut curvatures: Vec<_> = runs
        .iter()
        .flatten()
        .map(|(_, vector)| vector.hypot())
        .collect();
    curvatures.sort_by(f64::total_cmp);
    let typical = curvatures
        .get(curvatures.len() * 3 / 4)
        .map_or(0.0, |&curvature| curvature)
        .max(0.1 / size);
    let tip = |&(root, vector): &(Point, Vec2)| {
        [
            root,
            root - vector * (0.05 * size / typical.hypot(vector.hypot() / 3.0)),
        ]
    };
    runs.iter()
        .map(|run| run.iter().map(tip).collect())
        .collect()
}
