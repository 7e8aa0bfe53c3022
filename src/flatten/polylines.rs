//! Many polylines in one reusable buffer.

use std::fmt;

use kurbo::{Point, Rect};

use crate::curve::point::bounds_of;

/// What [`Polylines`] can hold: kurbo's `Point`, or `[f32; 2]` for a renderer.
pub trait Vertex: Copy + PartialEq + sealed::Sealed {}

impl Vertex for Point {}
impl Vertex for [f32; 2] {}

mod sealed {
    use kurbo::Point;

    #[expect(
        unnameable_types,
        reason = "the bound is proven for these two types only"
    )]
    pub trait Sealed {
        /// Rounds a point to this type.
        fn nearest(point: Point) -> Self;
        /// Rounds this vertex to `f32`.
        fn narrow(self) -> [f32; 2];
    }

    impl Sealed for Point {
        fn nearest(point: Point) -> Self {
            point
        }

        #[inline]
        fn narrow(self) -> [f32; 2] {
            Sealed::nearest(self)
        }
    }

    impl Sealed for [f32; 2] {
        #[inline]
        fn nearest(point: Point) -> Self {
            [point.x as f32, point.y as f32]
        }

        #[inline]
        fn narrow(self) -> [f32; 2] {
            self
        }
    }
}

/// A list of polylines that share one allocation.
///
/// ```
/// use loftsman::{Polylines, kurbo::Point};
///
/// let mut lines = Polylines::new();
/// lines.push([Point::new(0.0, 0.0), Point::new(3.0, 4.0)]);
/// assert_eq!(lines.iter().map(|line| line.length()).sum::<f64>(), 5.0);
/// lines.clear(); // keeps the allocation
/// ```
#[derive(Default)]
pub struct Polylines<V = Point> {
    /// The vertices. Any points past the last end are spare: they stay initialised, so that the
    /// flattener can write whole blocks over them.
    points: Vec<V>,
    /// Where each polyline ends in `points`, exclusive.
    ends: Vec<usize>,
}

impl<V> Polylines<V> {
    #[inline]
    fn point_count(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    fn drop_spare(&mut self) {
        self.points.truncate(self.point_count());
    }

    fn parts(&self) -> (&[V], &[usize]) {
        (&self.points[..self.point_count()], &self.ends)
    }
}

impl<V: Clone> Clone for Polylines<V> {
    fn clone(&self) -> Self {
        let (points, ends) = self.parts();
        Self {
            points: points.into(),
            ends: ends.into(),
        }
    }
}

impl<V: PartialEq> PartialEq for Polylines<V> {
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts()
    }
}

impl<V: fmt::Debug> fmt::Debug for Polylines<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (points, ends) = self.parts();
        f.debug_struct("Polylines")
            .field("points", &points)
            .field("ends", &ends)
            .finish()
    }
}

impl Polylines {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// The smallest rectangle around all vertices, if there are any.
    pub fn bounds(&self) -> Option<Rect> {
        bounds_of(self.points())
    }
}

impl Polylines<[f32; 2]> {
    /// An empty list of `f32` vertices, for
    /// [`Flattener::flatten_transformed`](super::Flattener::flatten_transformed).
    pub fn new_f32() -> Self {
        Self::default()
    }
}

impl<V: Vertex> Polylines<V> {
    /// Removes every polyline and keeps the allocation.
    pub fn clear(&mut self) {
        self.ends.clear();
    }

    /// The number of polylines.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no polyline.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The vertices of all polylines, one polyline after another.
    pub fn points(&self) -> &[V] {
        self.parts().0
    }

    /// The vertices of all polylines, to change in place.
    pub fn points_mut(&mut self) -> &mut [V] {
        let count = self.point_count();
        &mut self.points[..count]
    }

    /// The number of straight lines in all polylines.
    pub fn line_count(&self) -> usize {
        self.point_count() - self.ends.len()
    }

    /// The polyline at `index`, if there is one.
    pub fn get(&self, index: usize) -> Option<Polyline<'_, V>> {
        (index < self.len()).then(|| self.at(index))
    }

    /// The polylines in order.
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = Polyline<'_, V>> + ExactSizeIterator + Clone {
        self.into_iter()
    }

    /// Appends one polyline. With no points, appends nothing.
    pub fn push(&mut self, points: impl IntoIterator<Item = V>) {
        self.drop_spare();
        let start = self.points.len();
        self.points.extend(points);
        if self.points.len() > start {
            self.ends.push(self.points.len());
        }
    }

    /// Appends every polyline of `other`.
    pub fn extend_from(&mut self, other: &Self) {
        self.extend_mapped(other, |point| point);
    }

    /// Appends every polyline of `other`, rounded to this type of vertex.
    pub(super) fn extend_rounded(&mut self, other: &Polylines) {
        self.extend_mapped(other, V::nearest);
    }

    fn extend_mapped<W: Copy>(&mut self, other: &Polylines<W>, map: impl Fn(W) -> V) {
        self.drop_spare();
        let offset = self.points.len();
        self.points.extend(other.parts().0.iter().copied().map(map));
        self.ends.extend(other.ends.iter().map(|end| end + offset));
    }

    /// Runs `build`, which appends points and the ends of polylines, and undoes its work if it
    /// fails.
    #[inline(always)]
    pub(crate) fn try_append<E>(
        &mut self,
        build: impl FnOnce(&mut Vec<V>, &mut Vec<usize>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.drop_spare();
        self.try_overwrite(|points, _, ends| build(points, ends))
    }

    /// Like [`try_append`](Self::try_append), but keeps the spare points for `build` to write over.
    /// Its second argument is the number of points that are in use.
    #[inline(always)]
    pub(super) fn try_overwrite<E>(
        &mut self,
        build: impl FnOnce(&mut Vec<V>, usize, &mut Vec<usize>) -> Result<(), E>,
    ) -> Result<(), E> {
        let count = self.point_count();
        let ends = self.ends.len();
        build(&mut self.points, count, &mut self.ends).inspect_err(|_| self.ends.truncate(ends))
    }

    /// Returns the polyline at `index`, and panics if there is none.
    pub(crate) fn at(&self, index: usize) -> Polyline<'_, V> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        Polyline {
            points: &self.points[start..self.ends[index]],
        }
    }
}

impl<'a, V: Vertex> IntoIterator for &'a Polylines<V> {
    type Item = Polyline<'a, V>;
    type IntoIter = PolylineIter<'a, V>;

    fn into_iter(self) -> PolylineIter<'a, V> {
        PolylineIter {
            lines: self,
            indices: 0..self.len(),
        }
    }
}

/// The polylines of a [`Polylines`], in order.
#[derive(Clone, Debug)]
pub struct PolylineIter<'a, V = Point> {
    lines: &'a Polylines<V>,
    indices: std::ops::Range<usize>,
}

impl<'a, V: Vertex> Iterator for PolylineIter<'a, V> {
    type Item = Polyline<'a, V>;

    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| self.lines.at(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<V: Vertex> DoubleEndedIterator for PolylineIter<'_, V> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().map(|index| self.lines.at(index))
    }
}

impl<V: Vertex> ExactSizeIterator for PolylineIter<'_, V> {}

/// Straight lines through the same points. A closed polyline becomes a closed subpath.
impl From<&Polylines> for crate::Outline {
    fn from(lines: &Polylines) -> Self {
        let mut outline = Self::new();
        for line in lines.iter() {
            let drawn = &line.corners()[1..];
            outline.move_to(line.start());
            drawn.iter().for_each(|&point| outline.line_to(point));
            if line.is_closed() || drawn.is_empty() {
                outline.close();
            }
        }
        outline
    }
}

/// One polyline of a [`Polylines`]. It has at least one point.
///
/// A closed polyline repeats its first point at the end. A polyline of no length is a dot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polyline<'a, V = Point> {
    points: &'a [V],
}

impl Polyline<'_> {
    /// The smallest rectangle around it.
    pub fn bounds(&self) -> Rect {
        bounds_of(self.points).unwrap_or_default()
    }

    /// The sum of the lengths of its lines.
    pub fn length(&self) -> f64 {
        self.points
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum()
    }
}

impl<'a, V: Vertex> Polyline<'a, V> {
    /// The vertices.
    pub fn points(&self) -> &'a [V] {
        self.points
    }

    /// The vertices, without the last if it only closes the polyline.
    pub fn corners(&self) -> &'a [V] {
        &self.points[..self.points.len() - usize::from(self.is_closed())]
    }

    /// The first vertex.
    pub fn start(&self) -> V {
        self.points[0]
    }

    /// The last vertex.
    pub fn end(&self) -> V {
        self.points[self.points.len() - 1]
    }

    /// Whether it leaves its start and comes back to it.
    pub fn is_closed(&self) -> bool {
        self.points.len() > 2 && self.start() == self.end()
    }
}
