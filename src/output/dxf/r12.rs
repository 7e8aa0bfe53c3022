//! Writes what differs in DXF R12: shorter tables with no handles, and circular arcs in place of
//! other curves.

use std::f64::consts::TAU;

use kurbo::{Line, Point, Rect};

use super::groups::GroupWriter;
use super::layers::nearest_color_number;
use super::tables::{header, next_section};
use crate::drawing::Color;
use crate::plot::Plot;
use crate::{ArcFitter, EllipticalArc, Move, Segment};

/// Writes everything before the first entity.
pub(super) fn begin(groups: &mut GroupWriter, plot: &Plot, names: &[String], ink: Rect) {
    header(groups, "AC1009", None, plot, ink);
    next_section(groups, "TABLES");
    groups.string(0, "TABLE").string(2, "LTYPE").integer(70, 1);
    groups
        .string(0, "LTYPE")
        .string(2, "CONTINUOUS")
        .integer(70, 0);
    groups
        .string(3, "Solid line")
        .integer(72, 65)
        .integer(73, 0)
        .integer(40, 0);
    groups.string(0, "ENDTAB");
    groups
        .string(0, "TABLE")
        .string(2, "LAYER")
        .integer(70, names.len() + 1);
    let layers = names
        .iter()
        .zip(&plot.layers)
        .map(|(name, layer)| (name.as_str(), layer.color));
    for (name, color) in [("0", Color::BLACK)].into_iter().chain(layers) {
        groups.string(0, "LAYER").string(2, name).integer(70, 0);
        groups
            .integer(62, nearest_color_number(color))
            .string(6, "CONTINUOUS");
    }
    groups.string(0, "ENDTAB");
    next_section(groups, "BLOCKS");
    next_section(groups, "ENTITIES");
}

/// Writes everything after the last entity.
pub(super) fn end(groups: &mut GroupWriter) {
    groups.string(0, "ENDSEC").string(0, "EOF");
}

/// Replaces each run of Béziers and ellipses with lines and circular arcs, within `tolerance`. See
/// `docs/bound.md`, "Fitting arcs".
pub(super) fn fit_arcs(segments: &mut Vec<Segment>, tolerance: f64) {
    let is_kept = |segment: &Segment| match segment {
        Segment::Line(_) => true,
        Segment::Arc(arc) => arc.circle_radius().is_some(),
        _ => false,
    };
    let fitter = ArcFitter::new(tolerance);
    for run in std::mem::take(segments).chunk_by(|a, b| is_kept(a) == is_kept(b)) {
        if is_kept(&run[0]) {
            segments.extend(run);
            continue;
        }
        let mut at = run[0].start();
        for step in fitter.fit_segments(run.iter().copied()) {
            segments.push(segment(std::mem::replace(&mut at, step.end()), step));
        }
    }
}

/// Converts a fitted move, which starts at `from`, to a line or an arc.
fn segment(from: Point, step: Move) -> Segment {
    let Move::Arc {
        end,
        center,
        is_positive,
    } = step
    else {
        return Line::new(from, step.end()).into();
    };
    let sense = if is_positive { 1.0 } else { -1.0 };
    let (radial, chord) = (from - center, end - from);
    let sweep = (sense * radial.cross(chord)).atan2(radial.dot(radial + chord));
    EllipticalArc::around(from, end, radial, sense * sweep.rem_euclid(TAU)).into()
}
