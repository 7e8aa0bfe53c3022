//! Reads the elements of a path as subpaths of segments.

use kurbo::{Line, PathEl, Point, Vec2};

use super::lanes::larger;
use crate::area::AreaError;
use crate::area::budget::magnitude;
use crate::curve::path::dash::Run;
use crate::flatten::element::{Element, Step};
use crate::{Cubic, Quadratic, Segment};

/// Calls `visit` with each subpath that has segments, until that fails. With it comes an upper
/// bound on its coordinates, which is infinite if one is not a number. `segments` is a buffer.
pub(super) fn for_each_subpath(
    steps: impl Iterator<Item = impl Step>,
    segments: &mut Vec<Segment>,
    mut visit: impl FnMut(Run<'_>, f64) -> Result<(), AreaError>,
) -> Result<(), AreaError> {
    let mut finish = |segments: &mut Vec<Segment>, size: &mut Magnitude, is_closed: bool| {
        if let Some(first) = segments.first() {
            let start = first.start();
            size.add(start);
            let run = Run {
                start,
                segments,
                is_closed,
                heading: Vec2::new(1.0, 0.0),
            };
            visit(run, std::mem::take(size).value())?;
            segments.clear();
        }
        Ok(())
    };
    // The start of the latest subpath, and where it has come to.
    let mut ends: Option<(Point, Point)> = None;
    let mut is_open = false;
    let mut size = Magnitude::default();
    segments.clear();
    for step in steps {
        let from = |first: Point| ends.map_or(first, |(_, current)| current);
        let (first, end) = match step.element() {
            Element::Path(PathEl::MoveTo(start)) => {
                finish(segments, &mut size, false)?;
                ends = Some((start, start));
                is_open = true;
                continue;
            }
            Element::Path(PathEl::ClosePath) => {
                if let Some((start, current)) = ends.filter(|_| is_open) {
                    segments.push(Line::new(current, start).into());
                    finish(segments, &mut size, true)?;
                    ends = Some((start, start));
                }
                is_open = false;
                continue;
            }
            Element::Path(PathEl::LineTo(end)) => {
                segments.push(Line::new(from(end), end).into());
                (end, end)
            }
            Element::Path(PathEl::QuadTo(handle, end)) => {
                size.add(handle);
                segments.push(Quadratic::new(from(handle), handle, end).into());
                (handle, end)
            }
            Element::Path(PathEl::CurveTo(first, second, end)) => {
                size.add(first);
                size.add(second);
                segments.push(Cubic::new(from(first), first, second, end).into());
                (first, end)
            }
            Element::Arc(arc) => {
                let segment = Segment::Arc(*arc);
                size.largest = larger(size.largest, magnitude([&segment])?);
                segments.push(segment);
                (arc.start(), arc.end())
            }
        };
        size.add(end);
        ends = Some((ends.map_or(first, |(start, _)| start), end));
        is_open = true;
    }
    finish(segments, &mut size, false)
}

/// The largest `|x| + |y|` of some points.
#[derive(Default)]
struct Magnitude {
    largest: f64,
    /// Unlike a maximum, a sum keeps a NaN.
    sum: f64,
}

impl Magnitude {
    #[inline]
    fn add(&mut self, point: Point) {
        let size = point.x.abs() + point.y.abs();
        self.largest = larger(self.largest, size);
        self.sum += size;
    }

    fn value(&self) -> f64 {
        if self.sum.is_nan() {
            f64::INFINITY
        } else {
            self.largest
        }
    }
}
