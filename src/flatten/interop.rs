//! Converts paths from and to the types of tiny-skia and lyon.

use kurbo::{PathEl, Point};

use super::Polylines;

/// The elements of a tiny-skia path, for a [`Flattener`](super::Flattener).
///
/// ```
/// use loftsman::{Flattener, Polylines, kurbo::Affine, tiny_skia_elements};
///
/// let disc = tiny_skia_path::PathBuilder::from_circle(0.0, 0.0, 1.0).ok_or("no circle")?;
/// let mut lines = Polylines::new_f32();
/// Flattener::new(0.25)?.flatten_transformed(tiny_skia_elements(&disc), Affine::scale(50.0), &mut lines)?;
/// assert_eq!(lines.to_tiny_skia().map(|polygon| polygon.bounds().width()), Some(100.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "tiny-skia")]
pub fn tiny_skia_elements(path: &tiny_skia_path::Path) -> impl Iterator<Item = PathEl> {
    use tiny_skia_path::PathSegment;
    let wide = |point: tiny_skia_path::Point| Point::new(point.x.into(), point.y.into());
    path.segments().map(move |segment| match segment {
        PathSegment::MoveTo(start) => PathEl::MoveTo(wide(start)),
        PathSegment::LineTo(end) => PathEl::LineTo(wide(end)),
        PathSegment::QuadTo(handle, end) => PathEl::QuadTo(wide(handle), wide(end)),
        PathSegment::CubicTo(first, second, end) => {
            PathEl::CurveTo(wide(first), wide(second), wide(end))
        }
        PathSegment::Close => PathEl::ClosePath,
    })
}

/// The elements of a lyon path, or of any of lyon's iterators, for a
/// [`Flattener`](super::Flattener).
///
/// ```
/// use loftsman::{Flattener, Polylines, kurbo::Affine, lyon_elements};
/// use lyon_path::{Path, Winding, math::point};
///
/// let mut disc = Path::builder();
/// disc.add_circle(point(0.0, 0.0), 50.0, Winding::Positive);
/// let mut lines = Polylines::new_f32();
/// Flattener::new(0.25)?.flatten_transformed(lyon_elements(&disc.build()), Affine::IDENTITY, &mut lines)?;
/// let polygon: Path = lines.lyon_events().collect();
/// assert_eq!(polygon.iter().count(), 33);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "lyon")]
pub fn lyon_elements(
    path: impl IntoIterator<Item = lyon_path::PathEvent>,
) -> impl Iterator<Item = PathEl> {
    use lyon_path::Event;
    let wide = |point: lyon_path::math::Point| Point::new(point.x.into(), point.y.into());
    path.into_iter().filter_map(move |event| match event {
        Event::Begin { at } => Some(PathEl::MoveTo(wide(at))),
        Event::Line { to, .. } => Some(PathEl::LineTo(wide(to))),
        Event::Quadratic { ctrl, to, .. } => Some(PathEl::QuadTo(wide(ctrl), wide(to))),
        Event::Cubic {
            ctrl1, ctrl2, to, ..
        } => Some(PathEl::CurveTo(wide(ctrl1), wide(ctrl2), wide(to))),
        Event::End { close, .. } => close.then_some(PathEl::ClosePath),
    })
}

#[cfg(feature = "tiny-skia")]
impl<V: super::Vertex> Polylines<V> {
    /// The polylines as a tiny-skia path, unless there are none.
    ///
    /// Vertices in `f64` are rounded here, which is not inside the tolerance.
    pub fn to_tiny_skia(&self) -> Option<tiny_skia_path::Path> {
        let count = self.points().len();
        let mut path = tiny_skia_path::PathBuilder::with_capacity(count, count);
        for line in self.iter() {
            let [x, y] = line.start().narrow();
            path.move_to(x, y);
            for corner in &line.corners()[1..] {
                let [x, y] = corner.narrow();
                path.line_to(x, y);
            }
            if line.is_closed() {
                path.close();
            }
        }
        path.finish()
    }
}

impl Polylines<[f32; 2]> {
    /// The polylines as events, which lyon's tessellators take and its paths collect.
    #[cfg(feature = "lyon")]
    pub fn lyon_events(&self) -> impl Iterator<Item = lyon_path::PathEvent> {
        use lyon_path::Event;
        self.iter().flat_map(|line| {
            let corners = line.corners();
            let first = line.start().into();
            let last = corners[corners.len() - 1].into();
            let edges = corners.windows(2).map(|ends| Event::Line {
                from: ends[0].into(),
                to: ends[1].into(),
            });
            let end = Event::End {
                last,
                first,
                close: line.is_closed(),
            };
            [Event::Begin { at: first }]
                .into_iter()
                .chain(edges)
                .chain([end])
        })
    }
}
