//! Path data to [`Outline`], with arcs kept as arcs and numbers as `f64`.

use std::fmt;

use kurbo::{Point, SvgArc, Vec2};
use svgtypes::{PathParser, PathSegment};

use super::Limit;
use crate::{EllipticalArc, Outline, OutlineEl};

const TOO_LONG: &str = "the path data passes the limit of 20000000 segments";
const _: () = assert!(Limit::Segments.value() == 20_000_000);

/// A fault in path data. SVG draws a path up to its fault, so the part before it is kept.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathDataError {
    /// The path before the fault.
    pub partial: Outline,
    /// The character at which the fault lies, counted from 1.
    pub position: usize,
    cause: &'static str,
}

impl fmt::Display for PathDataError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            TOO_LONG => f.write_str(TOO_LONG),
            cause => write!(f, "{cause} at character {} of the path data", self.position),
        }
    }
}

impl std::error::Error for PathDataError {}

/// Parses SVG path data, as in a `d` attribute.
///
/// ```
/// let outline = loftsman::svg::parse_path("M0 0a5 5 0 0 0 10 0")?;
/// assert_eq!(outline.bounds().map(|bounds| bounds.height().round()), Some(5.0));
/// # Ok::<(), loftsman::svg::PathDataError>(())
/// ```
pub fn parse_path(data: &str) -> Result<Outline, PathDataError> {
    let mut pen = Pen::default();
    let mut spent = 0;
    // Growing step by step is slow, and a segment seldom takes fewer bytes than this.
    pen.outline.reserve(data.len().min(1 << 16) / 16 + 2);
    for segment in PathParser::from(data) {
        match segment {
            Ok(_) if spent > Limit::Segments.value() => {
                return Err(PathDataError {
                    partial: pen.outline,
                    position: data.chars().count(),
                    cause: TOO_LONG,
                });
            }
            Ok(segment) => {
                let before = pen.outline.elements().len();
                pen.draw(segment);
                spent += pen.outline.elements()[before..]
                    .iter()
                    .map(weight)
                    .sum::<usize>();
            }
            Err(error) => {
                let (cause, position) = match error {
                    svgtypes::Error::InvalidNumber(at) => ("a number is missing or wrong", at),
                    svgtypes::Error::UnexpectedData(at) if pen.outline.is_empty() => {
                        ("M must come first", at)
                    }
                    svgtypes::Error::UnexpectedData(at) => ("there is no such command or flag", at),
                    _ => ("a command lacks numbers", data.chars().count()),
                };
                return Err(PathDataError {
                    partial: pen.outline,
                    position,
                    cause,
                });
            }
        }
    }
    pen.outline.shrink_to_fit();
    Ok(pen.outline)
}

/// What an element counts for in [`Limit::Segments`]. An arc takes three times the memory of the
/// others.
pub(crate) fn weight(element: &OutlineEl) -> usize {
    if matches!(element, OutlineEl::ArcTo(_)) {
        3
    } else {
        1
    }
}

#[derive(Default)]
struct Pen {
    outline: Outline,
    at: Point,
    start: Point,
    /// The mirror image of the last control point, which `S` takes after a cubic.
    cubic_handle: Option<Point>,
    /// The same for `T` after a quadratic.
    quadratic_handle: Option<Point>,
}

impl Pen {
    fn draw(&mut self, segment: PathSegment) {
        let from = self.at;
        let base = if segment.is_abs() { Point::ZERO } else { from };
        let point = |x, y| base + Vec2::new(x, y);
        let cubic_handle = self.cubic_handle.take().unwrap_or(from);
        let quadratic_handle = self.quadratic_handle.take().unwrap_or(from);
        match segment {
            PathSegment::MoveTo { x, y, .. } => {
                self.start = point(x, y);
                self.at = self.start;
                self.outline.move_to(self.start);
            }
            PathSegment::LineTo { x, y, .. } => self.line(point(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => self.line(Point::new(base.x + x, from.y)),
            PathSegment::VerticalLineTo { y, .. } => self.line(Point::new(from.x, base.y + y)),
            PathSegment::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
                ..
            } => self.cubic(point(x1, y1), point(x2, y2), point(x, y)),
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                self.cubic(cubic_handle, point(x2, y2), point(x, y))
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                self.quadratic(point(x1, y1), point(x, y))
            }
            PathSegment::SmoothQuadratic { x, y, .. } => {
                self.quadratic(quadratic_handle, point(x, y))
            }
            PathSegment::EllipticalArc {
                rx,
                ry,
                x_axis_rotation,
                large_arc,
                sweep,
                x,
                y,
                ..
            } => {
                let to = point(x, y);
                let x_rotation = x_axis_rotation.to_radians();
                match EllipticalArc::from_svg(&SvgArc {
                    from,
                    to,
                    radii: Vec2::new(rx, ry),
                    x_rotation,
                    large_arc,
                    sweep,
                }) {
                    Some(arc) => self.outline.arc_to(arc),
                    None if to == from => {}
                    None => self.outline.line_to(to),
                }
                self.at = to;
            }
            PathSegment::ClosePath { .. } => {
                self.outline.close();
                self.at = self.start;
            }
        }
    }

    fn line(&mut self, to: Point) {
        self.outline.line_to(to);
        self.at = to;
    }

    fn quadratic(&mut self, control: Point, to: Point) {
        self.outline.quad_to(control, to);
        self.quadratic_handle = Some(to + (to - control));
        self.at = to;
    }

    fn cubic(&mut self, first: Point, second: Point, to: Point) {
        self.outline.curve_to(first, second, to);
        self.cubic_handle = Some(to + (to - second));
        self.at = to;
    }
}
