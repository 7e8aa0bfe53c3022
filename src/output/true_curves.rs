//! Turns a layer's strokes into few segments, for SVG and DXF, which can hold curves.
//!
//! See `docs/route.md`, "True edges and arcs".

use kurbo::Point;

use super::grid::Grid;
use crate::Segment;
use crate::curve::path::merge::merge_edges;
use crate::plot::budget::TRUE_EDGE;
use crate::plot::geometry::curves::{Curves, edges};
use crate::plot::geometry::simplify::simplified_but_for_edges;
use crate::plot::{Plot, PlotLayer};

/// Gives the segments of each stroke of one layer.
pub(super) struct TrueCurves<'a> {
    plot: &'a Plot,
    layer: &'a PlotLayer,
    curves: Option<&'a Curves>,
    grid: Grid,
}

impl<'a> TrueCurves<'a> {
    /// Reads the layer's curves if it has kept them, and otherwise its polylines.
    pub fn new(plot: &'a Plot, layer: &'a PlotLayer, grid: Grid) -> Self {
        Self {
            plot,
            layer,
            curves: layer.kept_curves(),
            grid,
        }
    }

    /// Reads the layer's polylines even if it has kept its curves.
    pub fn straight(self) -> Self {
        Self {
            curves: None,
            ..self
        }
    }

    /// Replaces `segments` with those of a stroke. A dot has none.
    ///
    /// Returns the stroke's start and its error budget, which is the part of the tolerance that its
    /// curves have not spent. Runs of short lines are simplified here, and have only enough left
    /// for rounding.
    pub fn stroke(&self, index: usize, segments: &mut Vec<Segment>) -> (Point, f64) {
        let tolerance = self.plot.tolerance;
        let mut merged = Vec::new();
        let (start, budget) = if let Some(stroke) = self.curves.map(|curves| curves.at(index)) {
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
                    budget - self.grid.error(),
                    TRUE_EDGE * tolerance,
                ))));
            }
        }
        (start, budget)
    }
}
