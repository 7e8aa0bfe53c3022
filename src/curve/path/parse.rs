//! Parses SVG path data to an [`Outline`]. Arcs stay arcs, and numbers are read as `f64`.

use std::fmt;
use std::str::FromStr;

use kurbo::{Point, SvgArc, Vec2};

use super::scanner::Scanner;
use crate::curve::{EllipticalArc, Outline, OutlineEl};

/// The most segments that path data may have, by their [`weight`].
pub(crate) const MAX_SEGMENTS: usize = 20_000_000;
const TOO_LONG: &str = "the path data passes the limit of 20000000 segments";
const BAD_NUMBER: &str = "a number is missing or wrong";
const BAD_COMMAND: &str = "there is no such command or flag";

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

/// Parses SVG path data, as in a `d` attribute. [`str::parse`] does the same.
///
/// ```
/// let outline: loftsman::Outline = "M0 0a5 5 0 0 0 10 0".parse()?;
/// assert_eq!(outline.bounds().map(|bounds| bounds.height().round()), Some(5.0));
/// # Ok::<(), loftsman::PathDataError>(())
/// ```
#[doc(alias("from_svg", "SkParsePath"))]
pub fn parse_path(data: &str) -> Result<Outline, PathDataError> {
    let mut builder = PathBuilder::default();
    // Growing step by step is slow, and a segment seldom takes fewer bytes than this.
    builder.outline.reserve(data.len().min(1 << 16) / 16 + 2);
    let mut scanner = Scanner::new(data);
    match builder.draw_all(&mut scanner) {
        Ok(()) => {
            builder.outline.shrink_to_fit();
            Ok(builder.outline)
        }
        // A number that is missing at the very end has no character to point at, so the last is
        // named.
        Err(BAD_NUMBER) if scanner.is_done() => Err(PathDataError {
            partial: builder.outline,
            position: data.len(),
            cause: "a command lacks numbers",
        }),
        // All that was read is ASCII, so bytes count characters.
        Err(cause) => Err(PathDataError {
            partial: builder.outline,
            position: scanner.offset() + 1,
            cause,
        }),
    }
}

impl FromStr for Outline {
    type Err = PathDataError;

    fn from_str(data: &str) -> Result<Self, PathDataError> {
        parse_path(data)
    }
}

impl Outline {
    /// Parses SVG path data, and keeps its arcs exact. [`str::parse`] does the same.
    pub fn from_svg(data: &str) -> Result<Self, PathDataError> {
        parse_path(data)
    }
}

/// How many segments an element counts as, against a limit on size. An arc counts as three, since
/// it takes three times the memory of the others.
pub(crate) fn weight(element: &OutlineEl) -> usize {
    if matches!(element, OutlineEl::ArcTo(_)) {
        3
    } else {
        1
    }
}

/// The outline so far, and the state that relative and shorthand commands refer to.
#[derive(Default)]
struct PathBuilder {
    outline: Outline,
    /// The current point.
    at: Point,
    /// The start of the current subpath, to which `Z` returns.
    start: Point,
    /// The mirror image of the last control point, which `S` takes after a cubic.
    cubic_handle: Option<Point>,
    /// The same for `T` after a quadratic.
    quadratic_handle: Option<Point>,
}

impl PathBuilder {
    /// Reads and draws commands up to the end of the data, or to the first fault.
    fn draw_all(&mut self, scanner: &mut Scanner<'_>) -> Result<(), &'static str> {
        let mut total_weight = 0;
        // The command that more numbers would repeat.
        let mut repeated = None;
        while !scanner.is_done() {
            let is_first = self.outline.is_empty();
            let command = match scanner.letter(if is_first {
                b"Mm"
            } else {
                b"MmLlHhVvCcSsQqTtAaZz"
            }) {
                Some(command) => command,
                None if is_first => return Err("M must come first"),
                None => repeated
                    .filter(|_| scanner.is_at_number())
                    .ok_or(BAD_COMMAND)?,
            };
            if total_weight > MAX_SEGMENTS {
                return Err(TOO_LONG);
            }
            let before = self.outline.elements().len();
            self.draw(command, scanner)?;
            total_weight += self.outline.elements()[before..]
                .iter()
                .map(weight)
                .sum::<usize>();
            // As SVG says, further pairs after a move are lines.
            repeated = match command {
                b'M' => Some(b'L'),
                b'm' => Some(b'l'),
                b'Z' | b'z' => None,
                _ => Some(command),
            };
        }
        Ok(())
    }

    /// Reads the arguments of one command, and draws it. Nothing is drawn if one is missing.
    fn draw(&mut self, command: u8, scanner: &mut Scanner<'_>) -> Result<(), &'static str> {
        let from = self.at;
        let base = if command.is_ascii_uppercase() {
            Point::ZERO
        } else {
            from
        };
        let number = |scanner: &mut Scanner<'_>| scanner.number().ok_or(BAD_NUMBER);
        let pair = |scanner: &mut Scanner<'_>| {
            Ok::<_, &str>(Vec2::new(number(scanner)?, number(scanner)?))
        };
        // A reflected handle lasts for one command. Without one, `S` and `T` use the current point.
        let cubic_handle = self.cubic_handle.take().unwrap_or(from);
        let quadratic_handle = self.quadratic_handle.take().unwrap_or(from);
        match command.to_ascii_uppercase() {
            b'M' => {
                self.start = base + pair(scanner)?;
                self.at = self.start;
                self.outline.move_to(self.start);
            }
            b'L' => self.line(base + pair(scanner)?),
            b'H' => self.line(Point::new(base.x + number(scanner)?, from.y)),
            b'V' => self.line(Point::new(from.x, base.y + number(scanner)?)),
            b'C' => self.cubic(
                base + pair(scanner)?,
                base + pair(scanner)?,
                base + pair(scanner)?,
            ),
            b'S' => self.cubic(cubic_handle, base + pair(scanner)?, base + pair(scanner)?),
            b'Q' => self.quadratic(base + pair(scanner)?, base + pair(scanner)?),
            b'T' => self.quadratic(quadratic_handle, base + pair(scanner)?),
            b'A' => self.arc(SvgArc {
                from,
                radii: pair(scanner)?,
                x_rotation: number(scanner)?.to_radians(),
                large_arc: scanner.flag().ok_or(BAD_COMMAND)?,
                sweep: scanner.flag().ok_or(BAD_COMMAND)?,
                to: base + pair(scanner)?,
            }),
            _ => {
                self.outline.close();
                self.at = self.start;
            }
        }
        Ok(())
    }

    fn arc(&mut self, arc: SvgArc) {
        match EllipticalArc::from_svg(&arc) {
            Some(exact) => self.outline.arc_to(exact),
            None if arc.to == arc.from => {}
            None => self.outline.line_to(arc.to),
        }
        self.at = arc.to;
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
