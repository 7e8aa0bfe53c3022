//! Puts the true curves back on the borders of a fill, in place of their chords. This is step 4 of
//! `docs/areas.md`, "Why booleans keep the bound".

use std::f64::consts::PI;

use kurbo::{Point, Vec2};

use super::arrangement::Piece;
use super::budget::ErrorBudget;
use super::chords::Chord;
use super::sources::{Sources, sub_segment};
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

/// The way round that outer contours run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Orientation {
    /// From +x towards +y.
    Positive,
    Negative,
}

impl Orientation {
    /// The orientation of an outline's signed area. A result that keeps it need not reverse the
    /// segments that nothing cuts.
    pub fn of(outline: &Outline) -> Self {
        if outline.signed_area() < 0.0 {
            Self::Negative
        } else {
            Self::Positive
        }
    }
}

/// A stretch of one source along a border.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub source: u32,
    pub range: [f64; 2],
    ends: [Point; 2],
    /// Whether each end is a point that noding made, and not an end of its chord.
    is_mid_chord: [bool; 2],
}

impl Run {
    /// The run between two points of a source, whose parameters are known.
    #[inline]
    pub fn exact(source: u32, [from, to]: [(f64, Point); 2]) -> Self {
        Self {
            source,
            range: [from.0, to.0],
            ends: [from.1, to.1],
            is_mid_chord: [false; 2],
        }
    }

    /// The run for the part of a chord between two points. Each is an end of the chord, whose
    /// parameter is known, or a point of the grid, which is projected onto the piece's `segment`.
    pub fn of_chord(piece: &Piece, segment: &Segment, chord: &Chord, ends: [Point; 2]) -> Self {
        let on_source = |point| {
            let own = match chord.ends.iter().position(|&end| end == point) {
                Some(end) => chord.range[end],
                None => segment.nearest(point).t,
            };
            lerp(piece.range[0], piece.range[1], own)
        };
        Self {
            source: piece.source,
            range: ends.map(on_source),
            ends,
            is_mid_chord: ends.map(|end| !chord.ends.contains(&end)),
        }
    }

    pub fn reversed(self) -> Self {
        Self {
            source: self.source,
            range: [self.range[1], self.range[0]],
            ends: [self.ends[1], self.ends[0]],
            is_mid_chord: [self.is_mid_chord[1], self.is_mid_chord[0]],
        }
    }

    pub fn start(&self) -> Point {
        self.ends[0]
    }

    pub fn end(&self) -> Point {
        self.ends[1]
    }

    fn runs_forward(&self) -> bool {
        self.range[1] >= self.range[0]
    }

    /// Appends its curve, with the ends moved onto its own start and onto `end`.
    #[inline]
    pub fn draw(&self, end: Point, sources: &Sources, sliver: f64, outline: &mut Outline) {
        let Some(source) = sources.curve(self.source) else {
            return outline.line_to(end);
        };
        let (start, segment) = (self.start(), sub_segment(source, self.range));
        let moved = || segment.start().distance(start) + segment.end().distance(end);
        match segment {
            // Turning a long arc onto other ends would swing its middle far out.
            Segment::Arc(arc) if arc.sweep() > PI && moved() > 1e-6 * sliver => {
                let (head, tail) = segment.split(0.5);
                outline.draw_on(head.with_ends_moved(start, head.end()));
                outline.draw_on(tail.with_ends_moved(head.end(), end));
            }
            Segment::Arc(arc) if arc.sweep() > PI => outline.arc_to(arc.with_ends(start, end)),
            _ => outline.draw_on(segment.with_ends_moved(start, end)),
        }
    }
}

/// A closed border of the fill.
pub(super) struct Border {
    island: usize,
    is_hole: bool,
    /// Its place in [`Borders::runs`].
    runs: std::ops::Range<usize>,
}

/// The borders of a fill, each as maximal runs that begin with the one of the earliest source.
pub(super) struct Borders<'a> {
    sources: &'a Sources,
    budget: ErrorBudget,
    orientation: Orientation,
    borders: Vec<Border>,
    runs: Vec<Run>,
}

impl<'a> Borders<'a> {
    pub fn new(sources: &'a Sources, budget: ErrorBudget, orientation: Orientation) -> Self {
        Self {
            sources,
            budget,
            orientation,
            borders: Vec::new(),
            runs: Vec::new(),
        }
    }

    /// Drops the contours that fit in a strip of this width, in place of the budget's.
    pub fn with_sliver(mut self, width: f64) -> Self {
        self.budget.sliver = width;
        self
    }

    pub fn reserve(&mut self, runs: usize) {
        self.runs.reserve(runs);
    }

    /// Adds a border that has the fill on its left. Runs that continue one another are merged, so
    /// that a segment which was divided only for the search comes back whole. `is_hole` is asked
    /// once all runs are taken.
    pub fn push(
        &mut self,
        runs: impl Iterator<Item = Run>,
        island: usize,
        is_hole: impl FnOnce() -> bool,
    ) {
        let first = self.runs.len();
        self.runs.extend(runs);
        let runs = &mut self.runs[first..];
        if self.orientation == Orientation::Negative {
            runs.reverse();
            runs.iter_mut().for_each(|run| *run = run.reversed());
        }
        let key = |run: &Run| {
            let along = if run.runs_forward() {
                run.range[0]
            } else {
                -run.range[0]
            };
            (run.source, along)
        };
        let earliest =
            (0..runs.len()).reduce(|a, b| if key(&runs[b]) < key(&runs[a]) { b } else { a });
        runs.rotate_left(earliest.unwrap_or(0));
        let snap = self.budget.snap;
        let mut count = 0;
        for index in 0..runs.len() {
            let run = runs[index];
            match resumed(&runs[..count], &run, self.sources, snap) {
                Some(earlier) => {
                    runs[earlier].range[1] = run.range[1];
                    runs[earlier].ends[1] = run.ends[1];
                    count = earlier + 1;
                }
                // Two crossings may lie very near each other. The run between them is left out.
                None if count > 0
                    && runs[count - 1].start().distance_squared(run.start()) <= snap * snap
                    && is_short(&runs[count - 1], self.sources, snap) =>
                {
                    let ends = [runs[count - 1].start(), run.ends[1]];
                    runs[count - 1] = Run { ends, ..run };
                }
                None => {
                    runs[count] = run;
                    count += 1;
                }
            }
        }
        self.runs.truncate(first + count);
        self.borders.push(Border {
            island,
            is_hole: is_hole(),
            runs: first..first + count,
        });
    }

    /// The runs of each border.
    pub fn iter(&self) -> impl Iterator<Item = &[Run]> {
        self.borders
            .iter()
            .map(|border| &self.runs[border.runs.clone()])
    }

    /// Calls `visit` with the borders of each island: its outer one, and then its holes. Islands
    /// and holes follow the order of the input.
    fn for_each_island(&mut self, mut visit: impl FnMut(&Self, &Border, &[Border])) {
        let order = |border: &Border| self.runs[border.runs.start].source;
        self.borders
            .sort_by_key(|border| (border.island, border.is_hole, order(border)));
        let islands = self
            .borders
            .chunk_by(|a, b| a.island == b.island && b.is_hole);
        let mut islands = Vec::from_iter(islands.filter(|borders| !borders[0].is_hole));
        islands.sort_by_key(|borders| order(&borders[0]));
        for borders in islands {
            visit(self, &borders[0], &borders[1..]);
        }
    }

    pub fn into_islands(mut self) -> Vec<Island> {
        let mut islands = Vec::new();
        self.for_each_island(|all, outer, holes| {
            let contour = |border| {
                let mut outline = Outline::new();
                all.draw(border, &mut outline).then_some(outline)
            };
            islands.extend(contour(outer).map(|outer| Island {
                outer,
                holes: holes.iter().filter_map(contour).collect(),
            }));
        });
        islands
    }

    /// Makes one outline, with each outer contour followed by its holes.
    pub fn into_outline(mut self) -> Outline {
        let mut outline = Outline::new();
        outline.reserve(self.runs.len() + 2 * self.borders.len());
        self.for_each_island(|all, outer, holes| {
            if all.draw(outer, &mut outline) {
                holes
                    .iter()
                    .for_each(|hole| _ = all.draw(hole, &mut outline));
            }
        });
        outline
    }

    /// Appends a border as a closed contour, unless it is a sliver. Returns whether it did.
    fn draw(&self, border: &Border, outline: &mut Outline) -> bool {
        let runs = &self.runs[border.runs.clone()];
        let sliver = self.budget.sliver;
        let draw = |outline: &mut Outline| {
            outline.reserve(runs.len() + 2);
            outline.move_to(runs[0].start());
            for (run, next) in runs.iter().zip(runs[1..].iter().chain(runs)) {
                run.draw(next.start(), self.sources, sliver, outline);
            }
            outline.close();
        };
        // Most contours have three vertices that fit in no such strip.
        let [a, b, c] = [0, 1, 2].map(|third| runs[third * runs.len() / 3].start());
        let longest = a
            .distance_squared(b)
            .max(b.distance_squared(c))
            .max(c.distance_squared(a));
        if (b - a).cross(c - a).powi(2) > sliver * sliver * longest {
            draw(outline);
            return true;
        }
        let mut contour = Outline::new();
        draw(&mut contour);
        let is_kept = !fits_in_strip(&contour, sliver);
        if is_kept {
            outline.extend_from(&contour);
        }
        is_kept
    }
}

/// Whether a run whose ends are within `snap` is that small all along, and not a whole loop.
fn is_short(run: &Run, sources: &Sources, snap: f64) -> bool {
    let segment = sub_segment(&sources.segment(run.source), run.range);
    segment.bounds().size().max_side() <= 2.0 * snap
}

/// Returns the index of the earlier run that `run` continues, if any. That is usually the last one.
/// But where two curves touch, their chords may cross, and the border then makes a short detour
/// along the other curve. Such a detour is skipped if it stays near the source.
#[inline]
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
        .take(if run.is_mid_chord[0] { MAX_DETOUR } else { 1 })
        .position(|earlier| earlier.source == run.source)?;
    let index = whole.len() - 1 - back;
    let left_at = whole[index].range[1];
    let skipped = sources.segment(run.source).subrange(left_at..run.range[0]);
    let is_near = |other: &Run| {
        let other = sources
            .segment(other.source)
            .subrange(other.range[0]..other.range[1]);
        [0.0, 0.25, 0.5, 0.75, 1.0]
            .iter()
            .all(|&t| skipped.nearest(other.eval(t)).distance <= 4.0 * snap)
    };
    let goes_on = whole[index].runs_forward() == run.runs_forward()
        && (run.range[0] >= left_at) == run.runs_forward();
    let is_detour = match &whole[index + 1..] {
        [] => skipped.bounds().size().max_side() <= 4.0 * snap,
        detour => detour[0].is_mid_chord[0] && detour.iter().all(is_near),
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
