//! The rules `self-intersection` and `overlap`: contours that cross themselves or each other.
//!
//! `contacts.rs` finds whether they cross at all. The booleans of `area/` then give the area that
//! is affected, and its square root is the fault's size.

use kurbo::{Point, Shape as _};

use super::contacts::{Contact, MAX_CONTACTS, SplitContour};
use super::reporter::{Fault, Reporter};
use super::shape::{Contour, Shape};
use crate::area::boxes::BoxTree;
use crate::font::Rule;
use crate::font::glyph::with_next;
use crate::{Boolean, FillRule, Outline, PlaneCurve};

/// The tolerance of the booleans, in thousandths of the em.
pub(super) const TOLERANCE: f64 = 0.01;
/// The least mean width, in thousandths of the em, at which a loop in a smooth contour may be
/// intended, as in ∞.
const MIN_RIBBON_WIDTH: f64 = 40.0;
/// The most segments that are searched for overlaps in one glyph, counted once for each pair of
/// contours.
const MAX_SEARCHED: usize = 100_000;

/// Reports each loop of each contour that crosses itself. If the loops can't be computed, the
/// contour gets one finding, with the size of its bounding box.
pub(super) fn check_each_contour(reporter: &mut Reporter, shape: &Shape) {
    if !reporter.wants(Rule::SelfIntersection) {
        return;
    }
    let tolerance = TOLERANCE * reporter.context.milli_em;
    for contour in &shape.contours {
        let contacts = SplitContour::new(contour, tolerance / 100.0).self_contacts();
        if contacts.is_empty() {
            continue;
        }
        let is_scribble = contacts.len() >= MAX_CONTACTS;
        match (!is_scribble).then(|| loops(contour, tolerance)).flatten() {
            Some(loops) => loops
                .iter()
                .for_each(|own| report_loop(reporter, shape, contour, own, &contacts)),
            None => {
                let fault = Fault {
                    rule: Rule::SelfIntersection,
                    id: (contour.index, contacts[0].segment),
                    position: contacts[0].point,
                    size: contour.bounds.area().sqrt(),
                    allowance: 0.0,
                };
                reporter.report(fault, || false, || "a contour crosses itself".into());
            }
        }
    }
}

/// Finds the connected areas that a contour winds around backwards or more than once. It returns
/// `None` if a boolean fails.
fn loops(contour: &Contour, tolerance: f64) -> Option<Vec<Outline>> {
    // Count winding numbers in the contour's own direction. A frame around it that runs the other
    // way takes 1 off each. So what is filled both with and without the frame has neither 0 nor 1.
    let margin = contour.bounds.size().max_side();
    let frame = contour.bounds.inflate(margin, margin).to_path(tolerance);
    let frame = Outline::from(&frame);
    let own = contour.to_outline();
    let mut framed = own.clone();
    framed.extend_from(&if contour.area < 0.0 {
        frame
    } else {
        frame.reversed()
    });
    let wrong = own.combine(&framed, Boolean::Intersection, FillRule::NonZero, tolerance);
    let islands = wrong.ok()?.islands(FillRule::NonZero, tolerance).ok()?;
    let loops = islands.into_iter().map(|mut island| {
        for hole in &island.holes {
            island.outer.extend_from(hole);
        }
        island.outer
    });
    Some(loops.collect())
}

/// Reports one loop, at the vertex of it that is nearest to a contact.
fn report_loop(
    reporter: &mut Reporter,
    shape: &Shape,
    contour: &Contour,
    looped: &Outline,
    contacts: &[Contact],
) {
    let context = reporter.context;
    let corners = looped.segments().map(|segment| segment.start());
    let pairs = corners.flat_map(|corner| contacts.iter().map(move |contact| (corner, contact)));
    let gap = |(corner, contact): &(Point, &Contact)| corner.distance_squared(contact.point);
    let Some((position, contact)) = pairs.min_by(|a, b| gap(a).total_cmp(&gap(b))) else {
        return;
    };
    let area = looped.signed_area();
    let fault = Fault {
        rule: Rule::SelfIntersection,
        id: (contour.index, contact.segment),
        position,
        size: area.abs().sqrt(),
        allowance: 0.0,
    };
    let is_benign = || {
        // Rounding two edges that touch makes a sliver. Its perimeter is twice its length, so this
        // is its width.
        let mean_width = 2.0 * area.abs() / looped.length(context.milli_em);
        // Where contours may overlap, a loop is harmless if it is filled like the rest of the
        // glyph.
        let mut inside = looped.segments().take(16).filter_map(|segment| {
            Some(segment.eval(0.5) + segment.normal(0.5)? * shape.probe_distance.copysign(area))
        });
        let fill_sign = shape.fill_sign();
        let is_plain_fill = |point| f64::from(shape.winding(point)) * fill_sign > 0.0;
        let is_ribbon =
            || mean_width > MIN_RIBBON_WIDTH * context.milli_em && has_no_corner(contour);
        mean_width < context.grid / 2.0
            || context.may_overlap && (inside.all(is_plain_fill) || is_ribbon())
    };
    reporter.report(fault, is_benign, || "a contour crosses itself".into());
}

/// Whether all of a contour's joints are smooth, within about 3.6°. If such a contour crosses
/// itself, as an edge of ∞ does, it was drawn so on purpose.
fn has_no_corner(contour: &Contour) -> bool {
    with_next(&contour.segments).all(|(before, after)| {
        let ways = before.end_direction().zip(after.start_direction());
        ways.is_none_or(|(arriving, leaving)| arriving.normalize().dot(leaving.normalize()) > 0.998)
    })
}

/// Reports each pair of contours that overlap. If their shared area can't be computed, the smaller
/// contour's whole area is taken.
pub(super) fn check_pairs(reporter: &mut Reporter, shape: &Shape) {
    if !reporter.wants(Rule::Overlap) {
        return;
    }
    let tolerance = TOLERANCE * reporter.context.milli_em;
    let contours = shape.contours.iter();
    let pieces =
        Vec::from_iter(contours.map(|contour| SplitContour::new(contour, tolerance / 100.0)));
    let tree = BoxTree::new(shape.contours.iter().map(|contour| contour.bounds));
    let mut searched = 0;
    _ = tree.for_each_pair(0.0, |a, b| {
        let first = pieces[a].contour;
        let second = pieces[b].contour;
        let contacts = pieces[a].contacts_with(&pieces[b]);
        if let Some(contact) = contacts.first() {
            let measured = (contacts.len() < MAX_CONTACTS)
                .then(|| overlap_area(first, second, tolerance))
                .flatten();
            let area = measured.unwrap_or(first.area.abs().min(second.area.abs()));
            let fault = Fault {
                rule: Rule::Overlap,
                id: (first.index, contact.segment),
                position: contact.point,
                size: area.sqrt(),
                allowance: 0.0,
            };
            let message = || format!("contours {} and {} overlap", first.index, second.index);
            reporter.report(fault, || false, message);
        }
        searched += first.segments.len() + second.segments.len() + contacts.len();
        (searched < MAX_SEARCHED).then_some(()).ok_or(())
    });
}

/// Measures the area that two contours share. If they run in opposite directions, the smaller may
/// be a counter, which belongs inside. The part of it that sticks out is then returned, if that is
/// less.
pub(super) fn overlap_area(first: &Contour, second: &Contour, tolerance: f64) -> Option<f64> {
    let [a, b] = [first, second].map(Contour::to_outline);
    let both = a.combine(&b, Boolean::Intersection, FillRule::NonZero, tolerance);
    let shared = both.ok()?.signed_area().abs();
    let smaller = first.area.abs().min(second.area.abs());
    Some(if first.area * second.area < 0.0 {
        shared.min((smaller - shared).abs())
    } else {
        shared
    })
}
