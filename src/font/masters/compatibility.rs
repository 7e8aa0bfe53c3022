//! Describes how the masters of a source's glyph are incompatible, and how to mend them.
//!
//! Masters can be interpolated only if they have the same components, contours and kinds of point,
//! in the same order. A glyph's layers are grouped by that structure. The largest group is the
//! *model*, and for each other, *odd* group the first difference from it is reported.

use kurbo::{Affine, Point};

use super::alignment::{Alignment, centered};
use super::moments::Moments;
use super::order::{better_order, reordering};
use crate::font::source::{Layer, Source};
use crate::font::{CheckOptions, Contour, Finding, GlyphId, GlyphPoints, Location, NodeKind, Rule};

/// Beyond this many points, no other start is looked for. The time grows by their square.
const MAX_ALIGNED: usize = 10_000;
/// The size of the fault, in thousandths of the em, when a master other than the default lacks a
/// glyph. Compilers interpolate across the gap, so this size makes it a warning and not an error.
const ABSENCE: f64 = 5.0;

fn parts(glyph: &GlyphPoints) -> Vec<GlyphId> {
    glyph.components.iter().map(|part| part.glyph).collect()
}

/// How an odd drawing differs from a model.
struct Difference {
    contour: usize,
    position: Point,
    /// What the odd one has, and what the model has.
    has: [String; 2],
    mend: String,
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Counts a contour's points of each kind. The counts don't depend on its start or its direction.
fn kind_counts(contour: &Contour) -> [usize; 3] {
    let kinds = [
        NodeKind::OnCurve,
        NodeKind::QuadraticHandle,
        NodeKind::CubicHandle,
    ];
    kinds.map(|kind| {
        contour
            .nodes
            .iter()
            .filter(|node| node.kind == kind)
            .count()
    })
}

/// Describes the first difference of two incompatible drawings: in their components, else in their
/// number of contours, else in the first contour that differs.
fn difference(source: &Source, model: &GlyphPoints, odd: &GlyphPoints) -> Difference {
    let whole = |has, mend: &str| Difference {
        contour: 0,
        position: Moments::of(&odd.contours).center,
        has,
        mend: mend.into(),
    };
    if parts(model) != parts(odd) {
        let [own, wanted] = [odd, model].map(|glyph| {
            Vec::from_iter(
                parts(glyph)
                    .into_iter()
                    .map(|id| source.glyphs[id as usize].name.as_str()),
            )
        });
        let list = |names: &[&str]| match names {
            [] => "no components".into(),
            _ => format!("the components {}", names.join(", ")),
        };
        return whole(
            [list(&own), list(&wanted)],
            &format!("use {}", list(&wanted)),
        );
    }
    let counts = [odd, model].map(|glyph| glyph.contours.len());
    let pairs = model.contours.iter().zip(&odd.contours);
    let first = pairs.clone().position(|(a, b)| !a.is_compatible_with(b));
    let Some(index) = first.filter(|_| counts[0] == counts[1]) else {
        let verb = if counts[0] < counts[1] {
            "add"
        } else {
            "remove"
        };
        let mend = format!(
            "{verb} {}",
            counted(counts[0].abs_diff(counts[1]), "contour")
        );
        return whole(counts.map(|count| counted(count, "contour")), &mend);
    };
    let first_point = odd.contours[..index]
        .iter()
        .map(|contour| contour.nodes.len())
        .sum();
    let mut difference = contour_difference(
        &model.contours[index],
        &odd.contours[index],
        index,
        first_point,
    );
    // If the matching contour lies elsewhere in the list, the better advice is to reorder them.
    let numbers = Vec::from_iter(0..counts[0]);
    let singly = Vec::from_iter(numbers.iter().map(|&index| vec![index]));
    if let Some((order, _)) = better_order([model, odd], &singly)
        && order[index] != index
        && kind_counts(&model.contours[index]) == kind_counts(&odd.contours[order[index]])
    {
        difference.mend = reordering("contour", &numbers, &order);
    }
    difference
}

/// Describes how two contours differ: in being closed, else in their number of points, else in the
/// kinds of those. `contour` is the index of both, and `first_point` is the number of the odd one's
/// first point, counted through the whole glyph.
fn contour_difference(
    model: &Contour,
    odd: &Contour,
    contour: usize,
    first_point: usize,
) -> Difference {
    let count = odd.nodes.len();
    let parting = model
        .nodes
        .iter()
        .zip(&odd.nodes)
        .take_while(|(a, b)| a.kind == b.kind)
        .count();
    let position = odd
        .nodes
        .get(parting)
        .or(odd.nodes.last())
        .map_or(Point::ZERO, |node| node.point);
    let (has, mend) = if model.is_closed != odd.is_closed {
        let state = |own: &Contour| {
            format!(
                "contour {contour} {}",
                if own.is_closed { "closed" } else { "open" }
            )
        };
        (
            [odd, model].map(state),
            format!(
                "{} contour {contour}",
                if odd.is_closed { "open" } else { "close" }
            ),
        )
    } else if model.nodes.len() != count {
        let verb = if count < model.nodes.len() {
            "add"
        } else {
            "remove"
        };
        let points =
            |own: &Contour| format!("{} in contour {contour}", counted(own.nodes.len(), "point"));
        (
            [odd, model].map(points),
            format!(
                "{verb} {} in contour {contour}",
                counted(count.abs_diff(model.nodes.len()), "point")
            ),
        )
    } else {
        let number = first_point + parting;
        let kind = |own: &Contour| match own.nodes[parting].kind {
            NodeKind::OnCurve => format!("point {number} on the curve"),
            NodeKind::QuadraticHandle => format!("point {number} as a quadratic's handle"),
            NodeKind::CubicHandle => format!("point {number} as a cubic's handle"),
        };
        // Another start point or direction may make all the kinds agree.
        let is_reversed = Moments::of([model]).area * Moments::of([odd]).area < 0.0;
        let starts = if odd.is_closed && count <= MAX_ALIGNED {
            count
        } else {
            0
        };
        let fitting = Alignment::all(starts, is_reversed)
            .filter(|alignment| alignment.keeps_kinds(model, odd));
        let shapes = [model, odd].map(|contour| centered(contour, Affine::IDENTITY));
        let mend = match Alignment::cheapest(fitting, &shapes, f64::INFINITY) {
            Some((alignment, _)) => alignment.mend(contour, first_point),
            None => {
                format!("give contour {contour} the same lines and curves, from point {number} on")
            }
        };
        ([odd, model].map(kind), mend)
    };
    Difference {
        contour,
        position,
        has,
        mend,
    }
}

/// Returns one finding for each group of a glyph's masters that differs from the largest group, and
/// one for the masters that lack the glyph without being sparse.
pub(in crate::font) fn mismatches(
    source: &Source,
    id: GlyphId,
    options: &CheckOptions,
) -> Vec<(Finding, Location)> {
    let layers = &source.glyphs[id as usize].layers;
    let mut groups = Vec::<Vec<&Layer>>::new();
    for layer in layers {
        match groups
            .iter_mut()
            .find(|group| group[0].own.is_compatible_with(&layer.own))
        {
            Some(group) => group.push(layer),
            None => groups.push(vec![layer]),
        }
    }
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    let Some((largest, others)) = groups.split_first() else {
        return Vec::new();
    };
    let model = largest[0];
    let name = |master: usize| source.masters[master].name.as_str();
    let finding = |odd: &[usize], shown: usize, milli_ems: f64, difference: Difference| {
        let names = Vec::from_iter(odd.iter().map(|&master| name(master)));
        let verb = if odd.len() == 1 { "has" } else { "have" };
        let [own, wanted] = difference.has;
        let finding = Finding {
            rule: Rule::Incompatible,
            glyph: id,
            contour: difference.contour,
            segment: 0,
            position: difference.position,
            size: milli_ems * source.metrics.units_per_em / 1000.0,
            visibility: options.grade(Rule::Incompatible, milli_ems, false)?,
            message: format!(
                "{} {verb} {own}, and {} has {wanted}",
                names.join(", "),
                name(model.master)
            ),
            masters: [name(model.master)]
                .iter()
                .chain(&names)
                .map(|&name| name.into())
                .collect(),
            mend: Some(format!("in {}, {}", names.join(", "), difference.mend)),
            onset: None,
        };
        Some((
            finding,
            source.space.location(&source.masters[shown].coords),
        ))
    };
    let mut findings = Vec::from_iter(others.iter().filter_map(|group| {
        let odd = Vec::from_iter(group.iter().map(|layer| layer.master));
        finding(
            &odd,
            odd[0],
            1000.0,
            difference(source, &model.own, &group[0].own),
        )
    }));
    let lacks_it = |&master: &usize| {
        !source.masters[master].is_sparse && layers.iter().all(|layer| layer.master != master)
    };
    let lacking = Vec::from_iter((0..source.masters.len()).filter(lacks_it));
    if let Some(&first) = lacking.first() {
        let absence = Difference {
            contour: 0,
            position: Moments::of(&model.own.contours).center,
            has: ["no such glyph".into(), "it".into()],
            mend: "draw the glyph".into(),
        };
        findings.extend(finding(
            &lacking,
            model.master,
            if first == 0 { 1000.0 } else { ABSENCE },
            absence,
        ));
    }
    findings
}
