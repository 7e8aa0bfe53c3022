//! A layer's strokes as few segments, for the formats that have curves.

use kurbo::Point;

use crate::Segment;
use crate::curve::path::merge::merge_edges;
use crate::plot::budget::TRUE_EDGE;
use crate::plot::geometry::curves::{Curves, edges};
use crate::plot::geometry::simplify::simplified_but_for_edges;
use crate::plot::{Plot, PlotLayer};
use crate::writer::grid::Grid;

pub(super) struct TrueCurves<'a> {
    plot: &'a Plot,
    layer: &'a PlotLayer,
    curves: Option<&'a Curves>,
    grid: Grid,
}

impl<'a> TrueCurves<'a> {
    /// A layer that has kept no curves gives its polylines.
    pub fn new(plot: &'a Plot, layer: &'a PlotLayer, grid: Grid) -> Self {
        Self {
            plot,
            layer,
            curves: layer.kept_curves(),
            grid,
        }
    }

    /// The layer's polylines, also if it has kept its curves.
    pub fn straight(self) -> Self {
        Self {
            curves: None,
            ..self
        }
    }

    /// Replaces `segments` with those of a stroke, of which a dot has none. Gives its start, and
    /// what its curves have left of the tolerance. Runs of short lines have spent all but the
    /// rounding.
    pub fn stroke(&self, index: usize, segments: &mut Vec<Segment>) -> (Point, f64) {
        let tolerance = self.plot.tolerance;
        let mut merged = Vec::new();
        let (start, room) = if let Some(stroke) = self.curves.map(|curves| curves.at(index)) {
            merge_edges(stroke.segments(), tolerance, &mut merged);
            (stroke.start(), stroke.remaining.min(tolerance))
        } else {
            let line = self.layer.strokes.at(index);
            merge_edges(edges(line.points()), tolerance, &mut merged);
            (line.start(), self.plot.slack)
        };
        segments.clear();
        for run in merged.chunk_by(|a, b| matches!((a, b), (Segment::Line(_), Segment::Line(_)))) {
            if let [only] = run {
                segments.push(*only);
            } else {
                let points = Vec::from_iter(
                    [run[0].start()]
                        .into_iter()
                        .chain(run.iter().map(Segment::end)),
                );
                segments.extend(edges(&Vec::from_iter(simplified_but_for_edges(
                    &points,
                    room - self.grid.error(),
                    TRUE_EDGE * tolerance,
                ))));
            }
        }
        (start, room)
    }
}
