//! Writes a stroke as DXF entities.
//!
//! A run of lines and circular arcs becomes a polyline with bulges, or a `LINE`, `ARC` or `CIRCLE`
//! if it has one segment. A run of Béziers becomes a `SPLINE`, an elliptical arc an `ELLIPSE`, and
//! a dot a `POINT`.

use std::f64::consts::{PI, TAU};

use kurbo::Point;

use super::groups::GroupWriter;
use super::tables::MODEL_SPACE;
use crate::output::DxfVersion;
use crate::{Cubic, EllipticalArc, Segment};

/// An ellipse whose ratio of radii is below this is written as a spline. DXF allows a millionth,
/// but readers fail well before that.
const MIN_AXIS_RATIO: f64 = 1e-4;
/// The flag that marks a spline as planar.
const PLANAR_SPLINE: usize = 8;

/// Writes the entities of one stroke.
pub(super) struct EntityWriter<'a> {
    pub groups: &'a mut GroupWriter,
    pub layer: &'a str,
    /// For R12, the strokes must have only lines and circular arcs.
    pub version: DxfVersion,
    /// The part of the tolerance that the stroke has not spent.
    pub budget: f64,
    /// Whether a lone line is a polyline too.
    pub only_polylines: bool,
}

/// The kind of entity that can hold a segment.
#[derive(PartialEq)]
enum Kind {
    Polyline,
    Spline,
    Ellipse,
}

impl EntityWriter<'_> {
    pub fn stroke(&mut self, start: Point, segments: &[Segment]) {
        if segments.is_empty() {
            self.begin("POINT", "AcDbPoint").point_3d(10, start);
        }
        for run in segments.chunk_by(|a, b| kind(a) == kind(b) && kind(a) != Kind::Ellipse) {
            match (kind(&run[0]), run) {
                (Kind::Ellipse, [Segment::Arc(arc)]) => self.ellipse(arc),
                (Kind::Polyline, [Segment::Arc(arc)]) if arc.radii().x < 1e6 * self.budget => {
                    self.circle(arc)
                }
                (Kind::Polyline, [Segment::Line(line)]) if !self.only_polylines => {
                    _ = self
                        .begin("LINE", "AcDbLine")
                        .point_3d(10, line.p0)
                        .point_3d(11, line.p1)
                }
                (Kind::Polyline, _) => self.polyline(run),
                _ => self.spline(run),
            }
        }
    }

    /// Starts an entity of type `kind`. R12 has no handles or subclasses, and ignores `class`.
    fn begin(&mut self, kind: &str, class: &str) -> &mut GroupWriter {
        if self.version == DxfVersion::R12 {
            return self.groups.string(0, kind).string(8, self.layer);
        }
        let handle = self.groups.new_handle();
        self.groups
            .string(0, kind)
            .handle(5, handle)
            .handle(330, MODEL_SPACE)
            .string(100, "AcDbEntity")
            .string(8, self.layer)
            .string(100, class)
    }

    /// Writes a `CIRCLE` or an `ARC`. An `ARC` always runs anticlockwise, so a clockwise one is
    /// reversed.
    fn circle(&mut self, arc: &EllipticalArc) {
        let is_whole = arc.sweep() > PI && arc.start().distance(arc.end()) <= 1e-3 * self.budget;
        let groups = self.begin(if is_whole { "CIRCLE" } else { "ARC" }, "AcDbCircle");
        groups.point_3d(10, arc.center()).length(40, arc.radii().x);
        if !is_whole {
            let first = arc.semi_diameters()[0].atan2() + arc.signed_sweep().min(0.0);
            let [from, to] =
                [first, first + arc.sweep()].map(|angle| angle.to_degrees().rem_euclid(360.0));
            if self.version != DxfVersion::R12 {
                self.groups.string(100, "AcDbArc");
            }
            self.groups.real(50, from).real(51, to);
        }
    }

    /// Writes an `ELLIPSE`, which also runs anticlockwise. Its parameters count from the major
    /// axis.
    fn ellipse(&mut self, arc: &EllipticalArc) {
        let arc = if arc.signed_sweep() < 0.0 {
            arc.reversed()
        } else {
            *arc
        };
        let (axis, angle) = arc.major_axis();
        let is_whole = arc.sweep() > TAU - 1e-9;
        let [from, to] = if is_whole {
            [0.0, TAU]
        } else {
            [-angle, arc.sweep() - angle].map(|angle| angle.rem_euclid(TAU))
        };
        let groups = self
            .begin("ELLIPSE", "AcDbEllipse")
            .point_3d(10, arc.center())
            .point_3d(11, axis.to_point());
        groups
            .real(40, arc.radii().y / arc.radii().x)
            .real(41, from)
            .real(42, to);
    }

    /// Writes a polyline. Each vertex has the bulge of the segment after it, which is the tangent
    /// of a quarter of its sweep.
    fn polyline(&mut self, run: &[Segment]) {
        let mut vertices = Vec::with_capacity(run.len() + 1);
        for segment in run {
            match segment {
                Segment::Arc(arc) => {
                    // The bulge grows without limit towards a full turn, so arcs are split into
                    // parts of at most about a half turn.
                    let count = (arc.sweep() / (1.001 * PI)).ceil();
                    let bulge = (arc.signed_sweep() / count / 4.0).tan();
                    vertices.extend(
                        (0..count as u32).map(|part| (arc.eval(f64::from(part) / count), bulge)),
                    );
                }
                _ => vertices.push((segment.start(), 0.0)),
            }
        }
        let end = run[run.len() - 1].end();
        let is_closed = end == run[0].start();
        vertices.extend((!is_closed).then_some((end, 0.0)));
        // In R12, each vertex is an entity of its own.
        let is_r12 = self.version == DxfVersion::R12;
        if is_r12 {
            self.begin("POLYLINE", "")
                .integer(66, 1)
                .point_3d(10, Point::ZERO)
        } else {
            self.begin("LWPOLYLINE", "AcDbPolyline")
                .integer(90, vertices.len())
        }
        .integer(70, is_closed.into());
        for (point, bulge) in vertices {
            if is_r12 {
                self.begin("VERTEX", "").point_3d(10, point);
            } else {
                self.groups.point(10, point);
            }
            if bulge != 0.0 {
                self.groups.real(42, bulge);
            }
        }
        if is_r12 {
            self.begin("SEQEND", "");
        }
    }

    /// Writes a cubic B-spline. Each inner knot has multiplicity three, so its control points are
    /// exactly those of the Béziers.
    fn spline(&mut self, run: &[Segment]) {
        let mut cubics = Vec::<Cubic>::with_capacity(run.len());
        for segment in run {
            match *segment {
                Segment::Quadratic(curve) => cubics.push(curve.elevate()),
                Segment::Cubic(curve) => cubics.push(curve),
                Segment::Arc(arc) => cubics.extend(arc.to_cubics(self.budget / 2.0)),
                Segment::Line(_) => unreachable!("lines go in polylines"),
            }
        }
        let count = cubics.len();
        // After the plane's normal come the flags, the degree, and the numbers of knots, control
        // points and fit points.
        let groups = self
            .begin("SPLINE", "AcDbSpline")
            .integer(210, 0)
            .integer(220, 0)
            .integer(230, 1);
        groups
            .integer(70, PLANAR_SPLINE)
            .integer(71, 3)
            .integer(72, 3 * count + 5)
            .integer(73, 3 * count + 1)
            .integer(74, 0);
        for knot in [0]
            .into_iter()
            .chain((0..=count).flat_map(|knot| [knot; 3]))
            .chain([count])
        {
            groups.integer(40, knot);
        }
        groups.point_3d(10, run[0].start());
        cubics
            .iter()
            .flat_map(|cubic| &cubic.points[1..])
            .for_each(|&point| _ = groups.point_3d(10, point));
    }
}

fn kind(segment: &Segment) -> Kind {
    match segment {
        Segment::Line(_) => Kind::Polyline,
        Segment::Arc(arc) if arc.circle_radius().is_some() => Kind::Polyline,
        Segment::Arc(arc)
            if arc.radii().y > MIN_AXIS_RATIO * arc.radii().x && arc.sweep() > 1e-6 =>
        {
            Kind::Ellipse
        }
        _ => Kind::Spline,
    }
}
