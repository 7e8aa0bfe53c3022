//! Constructors and queries for plane curves that take `(x, y)` tuples in place of points.
//!
//! They have names of their own because a call such as `winding((1.0, 2.0).into())` could not infer
//! its type if `winding` itself took `impl Into<Point>`.

use kurbo::{Point, Vec2};

use super::{
    Bezier, Cubic, CurveError, EllipticalArc, Hermite, Nurbs, Outline, Quadratic, RationalBezier,
    Subpath,
};

/// Converts tuples to points, for any constructor that takes a list of points.
///
/// ```
/// use loftsman::{BSpline, points};
///
/// let spline = BSpline::clamped(2, points([(0.0, 0.0), (5.0, 9.0), (10.0, 0.0)]))?;
/// # Ok::<(), loftsman::CurveError>(())
/// ```
pub fn points(tuples: impl IntoIterator<Item = impl Into<Point>>) -> Vec<Point> {
    tuples.into_iter().map(Into::into).collect()
}

impl Quadratic {
    /// Like [`new`](Self::new), from tuples.
    pub fn from_xy<P: Into<Point>>(start: P, handle: P, end: P) -> Self {
        Self::new(start.into(), handle.into(), end.into())
    }
}

impl Cubic {
    /// Like [`new`](Self::new), from tuples.
    ///
    /// ```
    /// let arch = loftsman::Cubic::from_xy((0.0, 0.0), (0.0, 4.0), (6.0, 4.0), (6.0, 0.0));
    /// assert_eq!(arch.bounds().height(), 3.0);
    /// ```
    pub fn from_xy<P: Into<Point>>(start: P, first: P, second: P, end: P) -> Self {
        Self::new(start.into(), first.into(), second.into(), end.into())
    }
}

impl Hermite {
    /// Like [`new`](Self::new), from tuples.
    pub fn from_xy<P: Into<Point>, V: Into<Vec2>>(
        start: P,
        end: P,
        start_tangent: V,
        end_tangent: V,
    ) -> Self {
        Self::new(
            start.into(),
            end.into(),
            start_tangent.into(),
            end_tangent.into(),
        )
    }
}

impl Bezier {
    /// Like [`new`](Self::new), from tuples.
    pub fn from_xy(tuples: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::new(points(tuples))
    }
}

impl RationalBezier {
    /// Like [`new`](Self::new), from tuples.
    pub fn from_xy(
        tuples: impl IntoIterator<Item = impl Into<Point>>,
        weights: &[f64],
    ) -> Result<Self, CurveError> {
        Self::new(&points(tuples), weights)
    }
}

impl EllipticalArc {
    /// A whole circle, from +x towards +y.
    pub fn circle(center: impl Into<Point>, radius: f64) -> Self {
        Self::ellipse_xy(center, Vec2::splat(radius))
    }

    /// Like [`ellipse`](Self::ellipse), from tuples.
    pub fn ellipse_xy(center: impl Into<Point>, radii: impl Into<Vec2>) -> Self {
        Self::ellipse(center.into(), radii.into())
    }
}

impl Nurbs {
    /// Like [`circle`](Self::circle), from a tuple.
    pub fn circle_xy(center: impl Into<Point>, radius: f64) -> Result<Self, CurveError> {
        Self::circle(center.into(), radius)
    }

    /// Like [`conic`](Self::conic), from tuples.
    pub fn conic_xy<P: Into<Point>>(
        start: P,
        apex: P,
        end: P,
        weight: f64,
    ) -> Result<Self, CurveError> {
        Self::conic(start.into(), apex.into(), end.into(), weight)
    }
}

impl Outline {
    /// Like [`polyline`](Self::polyline), from tuples.
    ///
    /// ```
    /// let corner = loftsman::Outline::polyline_xy([(0.0, 0.0), (4.0, 0.0), (4.0, 3.0)], true);
    /// assert_eq!(corner.winding_xy((3.0, 1.0)), 1);
    /// ```
    pub fn polyline_xy(tuples: impl IntoIterator<Item = impl Into<Point>>, closed: bool) -> Self {
        Self::polyline(tuples.into_iter().map(Into::into), closed)
    }

    /// Like [`winding`](Self::winding), for a tuple.
    pub fn winding_xy(&self, point: impl Into<Point>) -> i32 {
        self.winding(point.into())
    }
}

impl Subpath<'_> {
    /// Like [`winding`](Self::winding), for a tuple.
    pub fn winding_xy(&self, point: impl Into<Point>) -> i32 {
        self.winding(point.into())
    }
}
