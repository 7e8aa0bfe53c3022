//! [`Outline`], the path type, with its elements and its subpaths.

use std::ops::Mul;

use kurbo::{Affine, BezPath, Line, PathEl, Point, Rect};

use crate::curve::{Cubic, EllipticalArc, Quadratic, Segment};

/// One drawing command of an [`Outline`], like kurbo's [`PathEl`] with arcs added.
#[derive(Clone, Debug, PartialEq)]
#[doc(alias("PathEl", "PathEvent", "Verb"))]
pub enum OutlineEl {
    /// Begins a subpath.
    MoveTo(Point),
    /// A straight line to the point.
    LineTo(Point),
    /// A quadratic: its handle and its end.
    QuadTo(Point, Point),
    /// A cubic: its two handles and its end.
    CurveTo(Point, Point, Point),
    /// An arc from the current point. It is boxed to keep an element as small as kurbo's.
    ArcTo(Box<EllipticalArc>),
    /// Ends the subpath with a straight line to its start.
    ClosePath,
}

impl OutlineEl {
    /// The point at which it ends, unless it is a `ClosePath`.
    pub fn end_point(&self) -> Option<Point> {
        match self {
            Self::MoveTo(end)
            | Self::LineTo(end)
            | Self::QuadTo(_, end)
            | Self::CurveTo(_, _, end) => Some(*end),
            Self::ArcTo(arc) => Some(arc.end()),
            Self::ClosePath => None,
        }
    }
}

/// A path like kurbo's [`BezPath`] that also keeps elliptical arcs exact.
///
/// Every subpath begins with a `MoveTo`. Drawing on after a close adds one at the old start, and
/// drawing on an empty outline adds one at the first point given.
///
/// ```
/// use loftsman::{EllipticalArc, Outline, kurbo::{Point, Rect, Vec2}};
///
/// let mut outline = Outline::new();
/// outline.arc_to(EllipticalArc::ellipse(Point::ZERO, Vec2::new(2.0, 1.0)));
/// outline.close();
/// assert_eq!(outline.bounds().map(|rect| rect.round()), Some(Rect::new(-2.0, -1.0, 2.0, 1.0)));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[doc(alias("BezPath", "Path", "SkPath"))]
pub struct Outline {
    elements: Vec<OutlineEl>,
}

impl Outline {
    /// An empty outline.
    pub fn new() -> Self {
        Self::default()
    }

    /// Begins a subpath.
    #[inline]
    #[doc(alias("begin", "moveTo"))]
    pub fn move_to(&mut self, point: impl Into<Point>) {
        self.elements.push(OutlineEl::MoveTo(point.into()));
    }

    /// Draws a straight line.
    #[inline]
    pub fn line_to(&mut self, end: impl Into<Point>) {
        let end = end.into();
        self.open(end);
        self.elements.push(OutlineEl::LineTo(end));
    }

    /// Draws a quadratic.
    #[inline]
    #[doc(alias("quadratic_bezier_to", "quadTo"))]
    pub fn quad_to<P: Into<Point>>(&mut self, handle: P, end: P) {
        let handle = handle.into();
        self.open(handle);
        self.elements.push(OutlineEl::QuadTo(handle, end.into()));
    }

    /// Draws a cubic.
    #[inline]
    #[doc(alias("cubic_bezier_to", "cubic_to", "cubicTo"))]
    pub fn curve_to<P: Into<Point>>(&mut self, first: P, second: P, end: P) {
        let first = first.into();
        self.open(first);
        self.elements
            .push(OutlineEl::CurveTo(first, second.into(), end.into()));
    }

    /// Draws an arc, after a straight line to its start if that is not the current point.
    pub fn arc_to(&mut self, arc: EllipticalArc) {
        self.open(arc.start());
        if self.open_end() != Some(arc.start()) {
            self.line_to(arc.start());
        }
        self.elements.push(OutlineEl::ArcTo(Box::new(arc)));
    }

    /// Closes the subpath, if one is open.
    #[inline]
    pub fn close(&mut self) {
        if self.is_open() {
            self.elements.push(OutlineEl::ClosePath);
        }
    }

    /// Draws a segment. It begins a new subpath unless an open one ends exactly at its start.
    #[doc(alias = "from_path_segments")]
    pub fn push_segment(&mut self, segment: Segment) {
        if self.open_end() != Some(segment.start()) {
            self.move_to(segment.start());
        }
        match segment {
            Segment::Line(line) => self.line_to(line.p1),
            Segment::Quadratic(Quadratic {
                points: [_, handle, end],
            }) => self.quad_to(handle, end),
            Segment::Cubic(Cubic {
                points: [_, first, second, end],
            }) => self.curve_to(first, second, end),
            Segment::Arc(arc) => self.arc_to(arc),
        }
    }

    /// Moves the current point to one that differs from it only by rounding.
    pub(crate) fn move_end(&mut self, to: Point) {
        match self.elements.last_mut() {
            Some(
                OutlineEl::MoveTo(end)
                | OutlineEl::LineTo(end)
                | OutlineEl::QuadTo(_, end)
                | OutlineEl::CurveTo(_, _, end),
            ) => *end = to,
            Some(OutlineEl::ArcTo(arc)) => **arc = arc.with_ends(arc.start(), to),
            Some(OutlineEl::ClosePath) | None => {}
        }
    }

    /// The current point, or `None` if the outline is empty or its last subpath is closed.
    pub(crate) fn open_end(&self) -> Option<Point> {
        self.elements.last()?.end_point()
    }

    #[inline]
    fn is_open(&self) -> bool {
        !matches!(self.elements.last(), None | Some(OutlineEl::ClosePath))
    }

    /// Makes sure that a subpath is open.
    #[inline]
    fn open(&mut self, first: Point) {
        if !self.is_open() {
            self.reopen(first);
        }
    }

    /// Begins a subpath at the latest start, or else at `first`.
    #[cold]
    fn reopen(&mut self, first: Point) {
        let old_start = self
            .elements
            .iter()
            .rfind(|element| matches!(element, OutlineEl::MoveTo(_)));
        self.move_to(old_start.and_then(OutlineEl::end_point).unwrap_or(first));
    }

    /// Appends the subpaths of `other`.
    #[doc(alias("append", "addPath"))]
    pub fn extend_from(&mut self, other: &Self) {
        self.elements.extend_from_slice(&other.elements);
    }

    /// The steps in order.
    #[doc(alias = "iter")]
    pub fn elements(&self) -> &[OutlineEl] {
        &self.elements
    }

    /// The elements, to change in place. Each subpath must still begin with a `MoveTo`.
    pub(crate) fn elements_mut(&mut self) -> &mut Vec<OutlineEl> {
        &mut self.elements
    }

    /// Whether it has no elements.
    pub fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    /// Removes every element and keeps the allocation.
    pub fn clear(&mut self) {
        self.elements.clear();
    }

    /// Makes room for this many more elements.
    pub fn reserve(&mut self, elements: usize) {
        self.elements.reserve(elements);
    }

    /// Gives back unused memory.
    pub fn shrink_to_fit(&mut self) {
        self.elements.shrink_to_fit();
    }

    /// The subpaths in order. A `MoveTo` alone is not one, but with a `ClosePath` it is.
    pub fn subpaths(&self) -> impl Iterator<Item = Subpath<'_>> + Clone {
        self.elements
            .chunk_by(|_, next| !matches!(next, OutlineEl::MoveTo(_)))
            .filter_map(|run| match run {
                [OutlineEl::MoveTo(start), steps @ ..] if !steps.is_empty() => Some(Subpath {
                    start: *start,
                    steps,
                }),
                _ => None,
            })
    }

    /// The segments of all subpaths.
    #[doc(alias("get_seg", "path_segments"))]
    pub fn segments(&self) -> impl Iterator<Item = Segment> + Clone {
        self.subpaths().flat_map(|subpath| subpath.segments())
    }

    /// The smallest rectangle around all subpaths, if there are any.
    #[doc(alias("bounding_box", "computeTightBounds"))]
    pub fn bounds(&self) -> Option<Rect> {
        self.subpaths()
            .map(|subpath| subpath.bounds())
            .reduce(|all, rect| all.union(rect))
    }

    /// Transforms it in place.
    #[doc(alias = "transform")]
    pub fn apply_affine(&mut self, affine: Affine) {
        let apply = |point: &mut Point| *point = affine * *point;
        for element in &mut self.elements {
            match element {
                OutlineEl::MoveTo(end) | OutlineEl::LineTo(end) => apply(end),
                OutlineEl::QuadTo(handle, end) => [handle, end].into_iter().for_each(apply),
                OutlineEl::CurveTo(first, second, end) => {
                    [first, second, end].into_iter().for_each(apply)
                }
                OutlineEl::ArcTo(arc) => **arc = affine * **arc,
                OutlineEl::ClosePath => {}
            }
        }
    }

    /// The same path with its arcs as cubics; see [`EllipticalArc::to_cubics`] for the tolerance.
    #[doc(alias = "to_path")]
    pub fn to_bez_path(&self, tolerance: f64) -> BezPath {
        let mut path = BezPath::with_capacity(self.elements.len());
        for element in &self.elements {
            match *element {
                OutlineEl::MoveTo(point) => path.move_to(point),
                OutlineEl::LineTo(end) => path.line_to(end),
                OutlineEl::QuadTo(handle, end) => path.quad_to(handle, end),
                OutlineEl::CurveTo(first, second, end) => path.curve_to(first, second, end),
                OutlineEl::ArcTo(ref arc) => {
                    for Cubic {
                        points: [_, first, second, end],
                    } in arc.to_cubics(tolerance)
                    {
                        path.curve_to(first, second, end);
                    }
                }
                OutlineEl::ClosePath => path.close_path(),
            }
        }
        path
    }
}

impl Extend<PathEl> for Outline {
    fn extend<I: IntoIterator<Item = PathEl>>(&mut self, path: I) {
        for element in path {
            match element {
                PathEl::MoveTo(point) => self.move_to(point),
                PathEl::LineTo(end) => self.line_to(end),
                PathEl::QuadTo(handle, end) => self.quad_to(handle, end),
                PathEl::CurveTo(first, second, end) => self.curve_to(first, second, end),
                PathEl::ClosePath => self.close(),
            }
        }
    }
}

impl FromIterator<PathEl> for Outline {
    fn from_iter<I: IntoIterator<Item = PathEl>>(path: I) -> Self {
        let mut outline = Self::new();
        outline.extend(path);
        outline
    }
}

impl From<&BezPath> for Outline {
    fn from(path: &BezPath) -> Self {
        path.iter().collect()
    }
}

impl From<BezPath> for Outline {
    fn from(path: BezPath) -> Self {
        Self::from(&path)
    }
}

impl From<Segment> for Outline {
    fn from(segment: Segment) -> Self {
        let mut outline = Self::new();
        outline.push_segment(segment);
        outline
    }
}

impl Mul<Outline> for Affine {
    type Output = Outline;

    fn mul(self, mut outline: Outline) -> Outline {
        outline.apply_affine(self);
        outline
    }
}

impl Mul<&Outline> for Affine {
    type Output = Outline;

    fn mul(self, outline: &Outline) -> Outline {
        self * outline.clone()
    }
}

/// One subpath of an [`Outline`]: the elements from one `MoveTo` up to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "contour")]
pub struct Subpath<'a> {
    start: Point,
    /// What follows the `MoveTo`.
    steps: &'a [OutlineEl],
}

impl<'a> Subpath<'a> {
    /// The first point.
    pub fn start(&self) -> Point {
        self.start
    }

    /// Whether its `ClosePath` draws a line, since the steps before that end elsewhere.
    #[cfg(feature = "font")]
    pub(crate) fn has_closing_line(&self) -> bool {
        matches!(self.steps, [.., last, OutlineEl::ClosePath] if last.end_point() != Some(self.start))
    }

    /// Whether it ends with a `ClosePath`.
    pub fn is_closed(&self) -> bool {
        matches!(self.steps.last(), Some(OutlineEl::ClosePath))
    }

    /// The segments in order, with the closing line if that has a length.
    pub fn segments(&self) -> impl Iterator<Item = Segment> + Clone + use<'a> {
        let start = self.start;
        let mut current = self.start;
        self.steps.iter().filter_map(move |step| {
            let from = std::mem::replace(&mut current, step.end_point().unwrap_or(start));
            match *step {
                OutlineEl::LineTo(end) => Some(Line::new(from, end).into()),
                OutlineEl::QuadTo(handle, end) => Some(Quadratic::new(from, handle, end).into()),
                OutlineEl::CurveTo(first, second, end) => {
                    Some(Cubic::new(from, first, second, end).into())
                }
                OutlineEl::ArcTo(ref arc) => Some(Segment::Arc(**arc)),
                OutlineEl::ClosePath if from != start => Some(Line::new(from, start).into()),
                OutlineEl::ClosePath | OutlineEl::MoveTo(_) => None,
            }
        })
    }

    /// The smallest rectangle around it.
    #[doc(alias = "bounding_box")]
    pub fn bounds(&self) -> Rect {
        let dot = Rect::from_points(self.start, self.start);
        self.segments()
            .fold(dot, |all, segment| all.union(segment.bounds()))
    }
}
