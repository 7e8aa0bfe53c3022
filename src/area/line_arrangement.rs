//! The arrangement of straight lines: the faces that they divide the plane into. `plot/cut/` uses
//! it to find which material hangs together.

use kurbo::{Line, Point, Rect};

use super::AreaError;
use super::grid_faces::faces_of_edges;
use super::noding::{Edge, node_edges, to_point};
use crate::curve::measure::subsegment::Subsegment;
use crate::curve::point::{distance_to_chord, fraction_along};

/// The face around everything.
pub(crate) const OUTSIDE: u32 = 0;

/// Lines, cut wherever they meet. Those that coincide share their edges.
pub(crate) struct LineArrangement {
    /// The faces on both sides of each edge.
    pub faces: Vec<[u32; 2]>,
    pub face_count: usize,
    /// The edges of each line in turn, in order along it.
    pub parts: Vec<LinePart>,
}

/// The part of an input line that one edge of the arrangement covers.
#[derive(Clone, Copy)]
pub(crate) struct LinePart {
    pub line: u32,
    pub edge: u32,
    /// The line's parameters at the ends of the part, in rising order.
    pub range: [f64; 2],
}

impl LineArrangement {
    /// Rounds the lines to a grid of `step`, and nodes them. Points move by a few steps.
    pub fn new(lines: &[Line], step: f64) -> Result<Self, AreaError> {
        /// How far noding may move an edge from its line, in grid steps.
        const BEND: f64 = 8.0;
        let on_grid =
            |point: Point| [point.x, point.y].map(|coordinate| (coordinate / step).round() as i64);
        // Every edge gets a winding delta of one, whichever way it runs, so that none cancels
        // another.
        let edge = |line: &Line| {
            Some(Edge {
                winding_deltas: [1, 0],
                ..Edge::new(on_grid(line.p0), on_grid(line.p1), [0; 2], 0)?
            })
        };
        let (edges, tree) = node_edges(lines.iter().filter_map(edge).collect())?;
        let (faces, face_count) = faces_of_edges(&edges, &tree);
        // A merged edge remembers only one of its lines, so each line's edges are found by
        // position.
        let mut parts = Vec::with_capacity(edges.len());
        for (line, index) in lines.iter().zip(0..) {
            let [from, to] = [line.p0, line.p1].map(|end| to_point(on_grid(end)));
            let hull = Subsegment::whole(&Line::new(from, to).into());
            let first = parts.len();
            tree.search(&|rect: Rect| hull.reaches(rect, BEND), &mut |edge| {
                let ends = edges[edge].ends.map(to_point);
                if from != to
                    && ends
                        .iter()
                        .all(|&end| distance_to_chord(end, from, to) <= BEND)
                {
                    let [a, b] = ends.map(|end| fraction_along(end, from, to));
                    parts.push(LinePart {
                        line: index,
                        edge: edge as u32,
                        range: [a.min(b), a.max(b)],
                    });
                }
            });
            parts[first..].sort_by(|a, b| a.range[0].total_cmp(&b.range[0]));
        }
        Ok(Self {
            faces,
            face_count,
            parts,
        })
    }
}
