//! Operations that rebuild an [`Outline`] segment by segment: splitting, raising and fitting.

use kurbo::Rect;

use crate::curve::point::widened;
use crate::curve::{Cubic, Outline, OutlineEl, Segment, Subpath};

impl Outline {
    /// Straight lines through `points`.
    #[doc(alias("polygon", "addPoly"))]
    pub fn polyline(points: impl IntoIterator<Item = kurbo::Point>, closed: bool) -> Self {
        let mut outline = Self::new();
        for point in points {
            if outline.is_empty() {
                outline.move_to(point)
            } else {
                outline.line_to(point)
            }
        }
        if closed {
            outline.close();
        }
        outline
    }

    /// Replaces each run of two or more straight lines by a few cubics, with
    /// [`fit_cubics`](crate::curve::fit_cubics). Curves and single lines stay as they are.
    pub fn fit_cubics(
        &self,
        tolerance: f64,
        corner_angle: f64,
    ) -> Result<Self, crate::curve::CurveError> {
        self.redraw_runs(|run, fitted| {
            let spline = crate::curve::fit_cubics(run, tolerance, corner_angle)?;
            spline
                .pieces()
                .iter()
                .for_each(|&cubic| fitted.draw_on(cubic.into()));
            Ok(())
        })
    }

    /// Copies the path, but lets `redraw` draw each run of two or more straight lines. It is given
    /// the run's vertices, and an outline whose current point is the first of them.
    pub(crate) fn redraw_runs<E>(
        &self,
        mut redraw: impl FnMut(&[kurbo::Point], &mut Self) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut redrawn = Self::new();
        for subpath in self.subpaths() {
            redrawn.move_to(subpath.start());
            let segments: Vec<_> = subpath.segments().collect();
            for run in
                segments.chunk_by(|a, b| matches!((a, b), (Segment::Line(_), Segment::Line(_))))
            {
                let vertices = [run[0].start()]
                    .into_iter()
                    .chain(run.iter().map(Segment::end));
                match run {
                    [single] => redrawn.draw_on(*single),
                    _ => redraw(&Vec::from_iter(vertices), &mut redrawn)?,
                }
            }
            if subpath.is_closed() {
                redrawn.close();
            }
        }
        Ok(redrawn)
    }

    /// Appends a subpath of another outline.
    pub fn push_subpath(&mut self, subpath: Subpath<'_>) {
        self.rebuild(subpath, |segment, outline| outline.push_segment(segment));
    }

    /// A rectangle around all control points. It holds [`bounds`](Self::bounds), and takes less
    /// time to find.
    #[doc(alias("fast_bounding_box", "getBounds"))]
    pub fn control_bounds(&self) -> Option<Rect> {
        let first = self.elements().first()?.end_point()?;
        Some(
            self.elements()
                .iter()
                .fold(
                    Rect::from_points(first, first),
                    |bounds, element| match *element {
                        OutlineEl::MoveTo(end) | OutlineEl::LineTo(end) => widened(bounds, end),
                        OutlineEl::QuadTo(handle, end) => widened(widened(bounds, handle), end),
                        OutlineEl::CurveTo(first, second, end) => {
                            widened(widened(widened(bounds, first), second), end)
                        }
                        OutlineEl::ArcTo(ref arc) => bounds.union(arc.bounds()),
                        OutlineEl::ClosePath => bounds,
                    },
                ),
        )
    }

    /// The same path with every segment split at each of the `parameters` that lie between 0 and 1.
    #[must_use]
    pub fn split_segments(&self, parameters: &[f64]) -> Self {
        let mut cuts: Vec<_> = parameters
            .iter()
            .copied()
            .filter(|&t| 0.0 < t && t < 1.0)
            .chain([0.0, 1.0])
            .collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        self.map_segments(|segment, outline| {
            cuts.windows(2)
                .for_each(|pair| outline.draw_on(segment.subrange(pair[0]..pair[1])));
        })
    }

    /// The path in cubics only: lines and quadratics exactly, by degree elevation, and arcs within
    /// `tolerance`.
    #[must_use]
    pub fn to_cubics(&self, tolerance: f64) -> Self {
        self.map_segments(|segment, outline| match segment {
            Segment::Line(line) => {
                let along = |t| line.p0.lerp(line.p1, t);
                outline.draw_on(
                    Cubic::new(line.p0, along(1.0 / 3.0), along(2.0 / 3.0), line.p1).into(),
                );
            }
            Segment::Quadratic(quadratic) => outline.draw_on(quadratic.elevate().into()),
            Segment::Cubic(_) => outline.draw_on(segment),
            Segment::Arc(arc) => arc
                .to_cubics(tolerance)
                .for_each(|cubic| outline.draw_on(cubic.into())),
        })
    }

    /// The same path with its quadratics as cubics. Lines and arcs stay.
    #[must_use]
    pub fn elevate_quadratics(&self) -> Self {
        self.map_segments(|segment, outline| {
            outline.draw_on(if let Segment::Quadratic(curve) = segment {
                curve.elevate().into()
            } else {
                segment
            })
        })
    }

    /// Keeps the subpaths and their closing, and lets `draw` draw each segment anew.
    pub(crate) fn map_segments(&self, mut draw: impl FnMut(Segment, &mut Self)) -> Self {
        let mut outline = Self::new();
        self.subpaths()
            .for_each(|subpath| outline.rebuild(subpath, &mut draw));
        outline
    }

    /// Appends a subpath with the same start and closing, and lets `draw` draw each of its
    /// segments.
    pub(crate) fn rebuild(
        &mut self,
        subpath: Subpath<'_>,
        mut draw: impl FnMut(Segment, &mut Self),
    ) {
        self.move_to(subpath.start());
        subpath.segments().for_each(|segment| draw(segment, self));
        if subpath.is_closed() {
            self.close();
        }
    }

    /// Appends a segment from the current point. Unlike [`push_segment`](Self::push_segment), it
    /// doesn't start a new subpath if the segment's start differs from that by rounding.
    pub(crate) fn draw_on(&mut self, segment: Segment) {
        match segment {
            Segment::Line(line) => self.line_to(line.p1),
            Segment::Quadratic(curve) => self.quad_to(curve.points[1], curve.points[2]),
            Segment::Cubic(curve) => {
                self.curve_to(curve.points[1], curve.points[2], curve.points[3])
            }
            Segment::Arc(arc) => self.arc_to(arc),
        }
    }
}
