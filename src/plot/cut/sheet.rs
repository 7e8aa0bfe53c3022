//! The material, as the faces that all cuts of a job divide it into.

use std::ops::Range;

use kurbo::{Line, Point, Rect, Vec2};

use crate::Flattener;
use crate::area::boxes::BoxTree;
use crate::area::budget::finest;
use crate::area::line_arrangement::{LineArrangement, LinePart};
use crate::curve::measure::subsegment::are_near;
use crate::curve::point::{fraction_along, lerp, unit};
use crate::plot::geometry::curves::Curves;
use crate::plot::{PlotError, PlotLayer};

/// A layer's curves, ready for routing.
pub(in crate::plot) struct CutLayer {
    pub header: PlotLayer,
    /// Its place in the order that was asked for, if that names it.
    pub rank: Option<usize>,
    /// Strokes that only mark the surface. They come first.
    pub fills: Curves,
    /// Groups of strokes, to be made one after another.
    pub cuts: Vec<Curves>,
    /// What is left uncut. It is ordered around as if it were cut, so that holes come first with
    /// tabs too.
    pub tabs: Curves,
    /// Whether the strokes differ from the document's.
    pub is_changed: bool,
}

/// What a line of the arrangement stands for.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// A chord of a cut, with the segment's parameters at its ends.
    Chord {
        stroke: u32,
        segment: u32,
        range: [f64; 2],
    },
    /// A tab, or a link from a cut to another that it nearly meets.
    Link,
    /// A tiny line in the middle of the first segment of a fill stroke. It tells which face the
    /// stroke marks.
    Spot,
}

/// The arrangement of the flattened cuts of all layers. `lines` are its input, and `sources` says
/// what each of them stands for.
pub(super) struct Sheet {
    pub arrangement: LineArrangement,
    pub lines: Vec<Line>,
    pub sources: Vec<Source>,
    /// For each layer, its range in the arrangement's parts.
    layers: Vec<Range<usize>>,
}

impl Sheet {
    /// Flattens all cuts and builds their arrangement. Cuts that come within `reach` of each other
    /// are linked, so that they count as meeting.
    pub fn new(layers: &[CutLayer], tolerance: f64, reach: f64) -> Result<Self, PlotError> {
        let mut flattener = Flattener::new(tolerance / 2.0)?;
        let mut entries: Vec<(usize, Line, Source)> = Vec::new();
        let mut loose_starts = Vec::new();
        for (layer, own) in layers.iter().enumerate() {
            for (curves, is_tab) in [(&own.cuts[0], false), (&own.tabs, true)] {
                for (stroke, number) in curves.iter().zip(0..) {
                    let first = entries.len();
                    for (segment, index) in stroke.segments().zip(0..) {
                        let mut before = (segment.start(), 0.0);
                        flattener.flatten_segment(segment, |point, t| {
                            let (from, from_t) = std::mem::replace(&mut before, (point, t));
                            let source = if is_tab {
                                Source::Link
                            } else {
                                Source::Chord {
                                    stroke: number,
                                    segment: index,
                                    range: [from_t, t],
                                }
                            };
                            entries.extend((from != point).then_some((
                                layer,
                                Line::new(from, point),
                                source,
                            )));
                        })?;
                    }
                    // A dot has no chord, so it gets a tiny line to stand for it.
                    if entries.len() == first {
                        entries.push((
                            layer,
                            spot(stroke.start(), tolerance),
                            Source::Chord {
                                stroke: number,
                                segment: 0,
                                range: [0.0; 2],
                            },
                        ));
                    } else if stroke.start() != stroke.end() {
                        loose_starts.push(first);
                    }
                }
            }
        }
        link_near_misses(&mut entries, &loose_starts, reach);
        for (layer, own) in layers.iter().enumerate() {
            let middles = own
                .fills
                .iter()
                .filter_map(|stroke| stroke.segments().next().map(|first| first.eval(0.5)));
            entries.extend(middles.map(|middle| (layer, spot(middle, tolerance), Source::Spot)));
        }
        // Make each layer's lines contiguous. The sort is stable, so chords stay in order.
        entries.sort_by_key(|entry| entry.0);
        let lines = Vec::from_iter(entries.iter().map(|entry| entry.1));
        let largest = lines
            .iter()
            .flat_map(|line| [line.p0, line.p1])
            .fold(0.0, |most, end| end.to_vec2().length().max(most));
        let arrangement =
            LineArrangement::new(&lines, (1e-5 * tolerance).max(1e-3 * finest(largest)))
                .map_err(PlotError::Area)?;
        let first_of = |layer: usize| {
            arrangement
                .parts
                .partition_point(|part| entries[part.line as usize].0 < layer)
        };
        let layers = (0..layers.len())
            .map(|layer| first_of(layer)..first_of(layer + 1))
            .collect();
        Ok(Self {
            arrangement,
            lines,
            sources: entries.into_iter().map(|entry| entry.2).collect(),
            layers,
        })
    }

    pub fn parts_of(&self, layer: usize) -> &[LinePart] {
        &self.arrangement.parts[self.layers[layer].clone()]
    }

    pub fn length(&self, part: &LinePart) -> f64 {
        self.point(part, 0).distance(self.point(part, 1))
    }

    /// The start (0) or the end (1) of a part.
    pub fn point(&self, part: &LinePart, end: usize) -> Point {
        let line = self.lines[part.line as usize];
        lerp(line.p0, line.p1, part.range[end])
    }
}

/// A tiny slanted line that stands for a point.
fn spot(point: Point, tolerance: f64) -> Line {
    Line::new(point, point + Vec2::new(0.8, 0.6) * (tolerance / 64.0))
}

/// Adds a line from each vertex to the other lines within `reach`, and a little beyond them. Two
/// polylines are nearest at a vertex of one of them. `loose_starts` are the lines at whose start no
/// other line of their stroke ends.
fn link_near_misses(entries: &mut Vec<(usize, Line, Source)>, loose_starts: &[usize], reach: f64) {
    /// A stroke's own lines within this many of a vertex count only if they have come back to it.
    const NEIGHBOURS: usize = 16;
    const MAX_LINKS: usize = 4;
    let stroke_of = |entry: &(usize, Line, Source)| {
        if let Source::Chord { stroke, .. } = entry.2 {
            Some((entry.0, stroke))
        } else {
            None
        }
    };
    let tree = BoxTree::new(
        entries
            .iter()
            .map(|entry| Rect::from_points(entry.1.p0, entry.1.p1)),
    );
    let vertices = (0..entries.len())
        .map(|own| (own, entries[own].1.p1))
        .chain(loose_starts.iter().map(|&own| (own, entries[own].1.p0)));
    let mut links = Vec::new();
    for (own, vertex) in vertices {
        let first = links.len();
        tree.search(
            &|rect| are_near(rect, Rect::from_points(vertex, vertex), reach),
            &mut |other| {
                let Line { p0, p1 } = entries[other].1;
                let foot = lerp(p0, p1, fraction_along(vertex, p0, p1));
                let is_own = stroke_of(&entries[own]) == stroke_of(&entries[other])
                    && own.abs_diff(other) <= NEIGHBOURS;
                let closes = is_own
                    && foot.distance(vertex)
                        < entries[own]
                            .1
                            .p0
                            .distance(entries[own].1.p1)
                            .min(p0.distance(p1))
                    && own.abs_diff(other) > 1;
                if foot.distance(vertex) > reach
                    || [p0, p1].contains(&vertex)
                    || (is_own && !closes)
                    || links.len() - first >= 2 * MAX_LINKS
                {
                    return;
                }
                // The link must cross the line, however rounding moves either.
                let across = unit((p1 - p0).turn_90()).unwrap_or_default()
                    * (reach / 64.0).copysign((p1 - p0).cross(foot - vertex));
                let lines = if foot.distance(vertex) < 1e-3 * reach && ![p0, p1].contains(&foot) {
                    [
                        Line::new(vertex, foot - across),
                        Line::new(vertex, foot + across),
                    ]
                } else {
                    [Line::new(vertex, foot), Line::new(foot, foot + across)]
                };
                links.extend(lines.map(|link| (entries[own].0, link, Source::Link)));
            },
        );
    }
    entries.append(&mut links);
}
