//! The names of kurbo's `BezPath` and `Shape` on an [`Outline`], so that code written for kurbo
//! needs few changes.

use kurbo::{BezPath, PathEl, Point, Rect, Shape};

use crate::curve::{Outline, OutlineEl};

impl Outline {
    /// An empty outline with room for this many elements.
    pub fn with_capacity(elements: usize) -> Self {
        let mut outline = Self::new();
        outline.reserve(elements);
        outline
    }

    /// Appends one of kurbo's elements.
    pub fn push(&mut self, element: PathEl) {
        self.extend([element]);
    }

    /// kurbo's name for [`close`](Self::close).
    pub fn close_path(&mut self) {
        self.close();
    }

    /// The point from which the next segment would start, unless the outline is empty. After a
    /// close, that is the start of the subpath.
    pub fn current_position(&self) -> Option<Point> {
        self.open_end().or_else(|| {
            let is_move = |element: &&OutlineEl| matches!(element, OutlineEl::MoveTo(_));
            self.elements().iter().rfind(is_move)?.end_point()
        })
    }

    /// Whether every number in it is finite.
    #[doc(alias = "is_nan")]
    pub fn is_finite(&self) -> bool {
        self.elements().iter().all(|element| match element {
            OutlineEl::MoveTo(end) | OutlineEl::LineTo(end) => end.is_finite(),
            OutlineEl::QuadTo(handle, end) => handle.is_finite() && end.is_finite(),
            OutlineEl::CurveTo(first, second, end) => {
                first.is_finite() && second.is_finite() && end.is_finite()
            }
            OutlineEl::ArcTo(arc) => arc.is_finite(),
            OutlineEl::ClosePath => true,
        })
    }

    /// Like [`control_bounds`](Self::control_bounds), but an empty outline gives [`Rect::ZERO`].
    pub fn control_box(&self) -> Rect {
        self.control_bounds().unwrap_or(Rect::ZERO)
    }

    /// Like [`reversed`](Self::reversed), but the subpaths stay in their order.
    #[must_use]
    pub fn reverse_subpaths(&self) -> Self {
        let reversed = self.reversed();
        let mut in_order = Self::with_capacity(reversed.elements().len());
        for subpath in Vec::from_iter(reversed.subpaths()).into_iter().rev() {
            in_order.push_subpath(subpath);
        }
        in_order
    }

    /// The outline as SVG path data, which is also how it is displayed.
    pub fn to_svg(&self) -> String {
        self.to_string()
    }
}

/// An outline can go wherever kurbo's shapes do. Its elements have cubics in place of arcs, as from
/// [`to_bez_path`](Outline::to_bez_path), while its measures are those of the exact arcs.
///
/// ```
/// use loftsman::{Outline, kurbo::{Rect, Shape}};
///
/// let corner: Outline = "M0 0H4V3Z".parse()?;
/// assert_eq!((corner.area(), corner.perimeter(1e-9)), (6.0, 12.0));
/// assert_eq!(corner.bounding_box(), Rect::new(0.0, 0.0, 4.0, 3.0));
/// # Ok::<(), loftsman::PathDataError>(())
/// ```
impl Shape for Outline {
    type PathElementsIter<'iter> = std::vec::IntoIter<PathEl>;

    fn path_elements(&self, tolerance: f64) -> Self::PathElementsIter<'_> {
        self.to_bez_path(tolerance).into_iter()
    }

    fn to_path(&self, tolerance: f64) -> BezPath {
        self.to_bez_path(tolerance)
    }

    fn area(&self) -> f64 {
        self.signed_area()
    }

    fn perimeter(&self, accuracy: f64) -> f64 {
        self.length(accuracy)
    }

    fn winding(&self, point: Point) -> i32 {
        self.winding(point)
    }

    fn bounding_box(&self) -> Rect {
        self.bounds().unwrap_or(Rect::ZERO)
    }
}
