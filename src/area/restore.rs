//! Puts the true curves back on the borders of a fill, in place of their chords. This is step 4 of
//! `docs/areas.md`, "Why booleans keep the bound".

use std::f64::consts::PI;

use kurbo::{Point, Vec2};

use super::arrangement::{Arrangement, Sources, sub_segment};
use super::chords::Chord;
use crate::curve::point::{distance_to_chord, lerp};
use crate::{Curve, Outline, Segment};

/// One connected part of an area.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Island {
    /// The closed contour around it.
    pub outer: Outline,
    /// Its holes, each a closed contour that runs the other way round. What lies inside them is
    /// other islands.
    pub holes: Vec<Outline>,
}

/// A stretch of one source along a border.
#[derive(Clone, Copy)]
pub(super) struct Run {
    source: u32,
    range: [f64; 2],
    start: Point,
    /// Whether it starts at a point that noding made, and not at an end of its chord.
    starts_mid_chord: bool,
}

impl Run {
    /// The run for the part of a chord between two points. Each is an end of the chord, whose
    /// parameter is known, or a point of the grid, which is projected onto the curve.
    pub fn new(arrangement: &Arrangement, chord: &Chord, ends: [Point; 2]) -> Self {
        let piece = &arrangement.pieces[chord.piece as usize];
        let on_source = |point| {
            let fraction = chord
                .ends
                .iter()
                .position(|&end| end == point)
                .map(|end| end as f64);
            let own = fraction.map_or_else(
                || piece.segment.nearest(point).t,
                |fraction| lerp(chord.range[0], chord.range[1], fraction),
            );
            lerp(piece.range[0], piece.range[1], own)
        };
        Self {
            source: piece.source,
            range: ends.map(on_source),
            start: ends[0],
            starts_mid_chord: !chord.ends.contains(&ends[0]),
        }
    }

    fn runs_forward(&self) -> bool {
        self.range[1] >= self.range[0]
    }
}

/// A border as maximal runs, beginning with that of the earliest source.
pub(super) struct Contour {
    runs: Vec<Run>,
}

impl Contour {
    /// Merges the runs that continue one another, so that a segment which was halved only to make
    /// chords comes back whole.
    pub fn new(mut runs: Vec<Run>, sources: &Sources, snap: f64) -> Self {
        let earliest = |run: &Run| {
            (
                run.source,
                if run.runs_forward() {
                    run.range[0]
                } else {
                    -run.range[0]
                },
            )
        };
        let first = (0..runs.len()).min_by(|&a, &b| {
            earliest(&runs[a])
                .partial_cmp(&earliest(&runs[b]))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        runs.rotate_left(first.unwrap_or(0));
        let mut whole = Vec::<Run>::with_capacity(runs.len());
        for run in runs {
            match resumed(&whole, &run, sources, snap) {
                Some(index) => {
                    whole[index].range[1] = run.range[1];
                    whole.truncate(index + 1);
                }
                None => whole.push(run),
            }
        }
        Self { runs: whole }
    }

    /// The key that sorts contours in the order of the input.
    pub fn order(&self) -> u32 {
        self.runs.first().map_or(0, |run| run.source)
    }

    /// The closed contour, unless it fits in a strip as wide as `sliver`.
    pub fn outline(&self, sources: &Sources, sliver: f64) -> Option<Outline> {
        let mut outline = Outline::new();
        outline.reserve(self.runs.len() + 2);
        outline.move_to(self.runs.first()?.start);
        for (run, next) in self.runs.iter().zip(self.runs.iter().cycle().skip(1)) {
            let segment = sub_segment(&sources.segments[run.source as usize], run.range);
            let moved = segment.start().distance(run.start) + segment.end().distance(next.start);
            match segment {
                // Turning a long arc onto other ends would swing its middle far out.
                Segment::Arc(arc) if arc.sweep() > PI && moved > 1e-6 * sliver => {
                    let (head, tail) = segment.split(0.5);
                    outline.draw_on(head.with_ends_moved(run.start, head.end()));
                    outline.draw_on(tail.with_ends_moved(head.end(), next.start));
                }
                Segment::Arc(arc) if arc.sweep() > PI => {
                    outline.arc_to(arc.with_ends(run.start, next.start))
                }
                _ => outline.draw_on(segment.with_ends_moved(run.start, next.start)),
            }
        }
        outline.close();
        (!fits_in_strip(&outline, sliver)).then_some(outline)
    }
}

/// Returns the index of the earlier run that `run` continues, if any. That is usually the last one.
/// But where two curves touch, their chords may cross, and the border then makes a short detour
/// along the other curve. Such a detour is skipped if it stays near the source.
fn resumed(whole: &[Run], run: &Run, sources: &Sources, snap: f64) -> Option<usize> {
    const MAX_DETOUR: usize = 4;
    let last = whole.last()?;
    if last.source == run.source
        && last.range[1] == run.range[0]
        && (last.runs_forward() == run.runs_forward() || run.range[0] == run.range[1])
    {
        return Some(whole.len() - 1);
    }
    let back = whole
        .iter()
        .rev()
        .take(if run.starts_mid_chord { MAX_DETOUR } else { 1 })
        .position(|earlier| earlier.source == run.source)?;
    let index = whole.len() - 1 - back;
    let left_at = whole[index].range[1];
    let skipped = sources.segments[run.source as usize].subrange(left_at..run.range[0]);
    let is_near = |other: &Run| {
        let other =
            sources.segments[other.source as usize].subrange(other.range[0]..other.range[1]);
        [0.0, 0.25, 0.5, 0.75, 1.0]
            .iter()
            .all(|&t| skipped.nearest(other.eval(t)).distance <= 4.0 * snap)
    };
    let goes_on = whole[index].runs_forward() == run.runs_forward()
        && (run.range[0] >= left_at) == run.runs_forward();
    let is_detour = match &whole[index + 1..] {
        [] => skipped.bounds().size().max_side() <= 4.0 * snap,
        detour => detour[0].starts_mid_chord && detour.iter().all(is_near),
    };
    (goes_on && is_detour).then_some(index)
}

/// Whether an outline is a sliver: no wider than `width` across the line from its start to its
/// furthest sample.
fn fits_in_strip(outline: &Outline, width: f64) -> bool {
    let Some(start) = outline
        .elements()
        .first()
        .and_then(|first| first.end_point())
    else {
        return true;
    };
    let samples = || {
        outline
            .segments()
            .flat_map(|segment| [segment.eval(0.5), segment.end()])
    };
    let far = samples()
        .max_by(|a, b| {
            a.distance_squared(start)
                .total_cmp(&b.distance_squared(start))
        })
        .unwrap_or(start);
    let behind = start - (far - start);
    // The samples rule out most contours. The rest are turned onto the x axis and measured exactly.
    if samples().any(|point| distance_to_chord(point, behind, far) > width) {
        return false;
    }
    let along = Some((far - start).normalize())
        .filter(|along| along.is_finite())
        .unwrap_or(Vec2::new(1.0, 0.0));
    let alignment = kurbo::Affine::new([along.x, -along.y, along.y, along.x, 0.0, 0.0]);
    (alignment * outline)
        .bounds()
        .is_none_or(|bounds| bounds.height() <= width)
}
