//! Offsets paths to one side: strokes them, and keeps what one side gives to the stroke's boundary.

use std::f64::consts::PI;
use std::ops::Range;

use kurbo::Point;

use super::limits::{SIDE_FRACTION, WELD_FRACTION, checked_magnitude};
use super::raw::RawOffset;
use crate::area::overlay::overlay;
use crate::area::restore::{Orientation, Run};
use crate::area::stroke::side::{Settings, normals};
use crate::area::stroke::sink::Sink;
use crate::area::stroke::stroker::side_settings;
use crate::area::{AreaError, Corners};
use crate::{Outline, Segment, Subpath};

impl Outline {
    /// Returns the curve that runs beside this path at `distance`, in the same direction. Open
    /// subpaths stay open.
    ///
    /// A positive distance is on the side of [`Vec2::turn_90`](kurbo::Vec2::turn_90): the right
    /// with y down, as in SVG, and the left with y up. Whatever would come nearer than the distance
    /// to any part of the path is left out, so loops at tight bends vanish and the curve may fall
    /// into several subpaths.
    ///
    /// The result is a part of the boundary of a stroke with round caps, and has that bound. Lines
    /// and circular arcs are offset exactly.
    ///
    /// ```
    /// use loftsman::{Outline, kurbo::Join};
    ///
    /// let corner: Outline = "M0 0H10V10".parse()?;
    /// assert_eq!(corner.offset_curve(2.0, Join::Miter, 0.01)?.to_string(), "M0 2L8 2L8 10");
    /// assert_eq!(corner.offset_curve(-2.0, Join::Miter, 0.01)?.to_string(), "M0 -2L12 -2L12 10");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`offset`](Self::offset).
    #[doc(alias("parallel curve", "parallel_offset", "one-sided offset"))]
    pub fn offset_curve(
        &self,
        distance: f64,
        corners: impl Into<Corners>,
        tolerance: f64,
    ) -> Result<Self, AreaError> {
        let corners = corners.into();
        let magnitude = checked_magnitude(self, distance, corners, tolerance)?;
        if distance == 0.0 {
            return Ok(self.clone());
        }
        let settings = side_settings(
            distance.abs(),
            corners,
            tolerance * SIDE_FRACTION,
            magnitude,
        );
        let mut raw = RawOffset::new(settings, 4 * self.elements().len());
        // Sides are drawn on the right with y up, so the left one is drawn on the way back.
        let is_backward = distance > 0.0;
        let wanted = Vec::from_iter(self.subpaths().filter_map(|subpath| {
            Some(stroke(subpath, settings, &mut raw)?[usize::from(is_backward)].clone())
        }));
        let orientation = if is_backward {
            Orientation::Negative
        } else {
            Orientation::Positive
        };
        let tolerance = tolerance * WELD_FRACTION;
        let borders = overlay(
            &raw.sources,
            &|[winding, _]| winding > 0,
            orientation,
            tolerance,
        )?;

        // A run's place along the path, if it is on the wanted side.
        let place = |run: &Run| {
            let source = run.source as usize;
            let subpath = wanted.partition_point(|side| side.end <= source);
            let side = wanted.get(subpath).filter(|side| side.contains(&source))?;
            Some(if is_backward {
                side.start + side.end - 1 - source
            } else {
                source
            })
        };
        let mut curves = Vec::new();
        for runs in borders.iter() {
            let ends = runs[1..].iter().chain(runs).map(Run::start);
            let mut runs: Vec<(&Run, Point)> = runs.iter().zip(ends).collect();
            let gap = runs.iter().position(|(run, _)| place(run).is_none());
            runs.rotate_left(gap.unwrap_or(0));
            for row in runs
                .split(|(run, _)| place(run).is_none())
                .filter(|row| !row.is_empty())
            {
                let mut curve = Self::new();
                curve.move_to(row[0].0.start());
                for (run, end) in row {
                    run.draw(*end, &raw.sources, tolerance, &mut curve);
                }
                if gap.is_none() {
                    curve.close();
                }
                curves.push((place(row[0].0), curve));
            }
        }
        curves.sort_by_key(|curve| curve.0);
        let mut all = Self::new();
        curves.iter().for_each(|(_, curve)| all.extend_from(curve));
        Ok(all)
    }
}

/// Draws the stroke of a subpath with round caps, unless it is only a point. Returns the segments of
/// its forward side, and those of its backward side.
fn stroke(
    subpath: Subpath<'_>,
    settings: Settings,
    raw: &mut RawOffset,
) -> Option<[Range<usize>; 2]> {
    let forward = Vec::from_iter(subpath.segments());
    let backward = Vec::from_iter(forward.iter().rev().map(Segment::reversed));
    let first_normal = |segments: &[Segment]| {
        let normal = segments
            .iter()
            .find_map(|segment| normals(segment, settings.rounding))?[0];
        Some((segments[0].start(), normal))
    };
    let starts = [first_normal(&forward)?, first_normal(&backward)?];
    let tips = starts.map(|(foot, normal)| foot + normal * settings.radius);
    raw.move_to(tips[0]);
    let sides = [(0, &forward), (1, &backward)].map(|(way, segments)| {
        let first = raw.len();
        if subpath.is_closed() {
            raw.closed_side(tips[way], segments.iter().copied());
            return first..raw.len();
        }
        raw.side(starts[way].0, starts[way].1, segments.iter().copied());
        let side = first..raw.len();
        raw.arc(starts[1 - way].1 * -settings.radius, PI, tips[1 - way]);
        side
    });
    if !subpath.is_closed() {
        raw.end_contour();
    }
    Some(sides)
}
