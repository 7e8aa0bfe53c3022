//! What R12 needs otherwise: a short head with no handles, and arcs in place of other curves.

use std::f64::consts::TAU;

use kurbo::{Line, Point, Rect};

use super::groups::Groups;
use super::layers::nearest_color_number;
use super::tables::{header, next_section};
use crate::drawing::Color;
use crate::plot::Plot;
use crate::{ArcFitter, EllipticalArc, Move, Segment};

/// Writes all before the first entity.
pub(super) fn begin(groups: &mut Groups, plot: &Plot, names: &[String], ink: Rect) {
    header(groups, "AC1009", None, plot, ink);
    next_section(groups, "TABLES");
    groups.word(0, "TABLE").word(2, "LTYPE").whole(70, 1);
    groups.word(0, "LTYPE").word(2, "CONTINUOUS").whole(70, 0);
    groups
        .word(3, "Solid line")
        .whole(72, 65)
        .whole(73, 0)
        .whole(40, 0);
    groups.word(0, "ENDTAB");
    groups
        .word(0, "TABLE")
        .word(2, "LAYER")
        .whole(70, names.len() + 1);
    let layers = names
        .iter()
        .zip(&plot.layers)
        .map(|(name, layer)| (name.as_str(), layer.color));
    for (name, color) in [("0", Color::BLACK)].into_iter().chain(layers) {
        groups.word(0, "LAYER").word(2, name).whole(70, 0);
        groups
            .whole(62, nearest_color_number(color))
            .word(6, "CONTINUOUS");
    }
    groups.word(0, "ENDTAB");
    next_section(groups, "BLOCKS");
    next_section(groups, "ENTITIES");
}

/// Writes all after the last entity.
pub(super) fn end(groups: &mut Groups) {
    groups.word(0, "ENDSEC").word(0, "EOF");
}

/// Replaces each run of Béziers and ellipses with lines and circular arcs, within `tolerance`.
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
