//! Places tabs: uncut bridges on outer contours, which hold parts in the sheet.

use kurbo::{Cap, Stroke};

use super::contours::Contours;
use crate::area::cutter::Side;
use crate::curve::measure::arc_length::{length_of, part_between};
use crate::drawing::FillRule;
use crate::plot::budget::ErrorBudget;
use crate::plot::diagnostics::locator::Locator;
use crate::plot::geometry::curves::Curves;
use crate::plot::{PlotError, Region};
use crate::{Outline, Segment};

/// A joint or a tight bend is a corner if it turns by more than this many radians.
const CORNER_TURN: f64 = 0.35;
/// A bend is tight if its radius is under this many tab widths.
const CORNER_RADIUS: f64 = 3.0;
/// A bend is also tight if its radius is under this fraction of the contour's length. That is a
/// quarter of the radius of a circle of the same length.
const CORNER_FRACTION: f64 = 0.04;
/// The middle of a tab should be this many tab widths, plus `CLEAR_MILLIMETRES`, from a corner.
const CLEAR_WIDTHS: f64 = 1.5;
const CLEAR_MILLIMETRES: f64 = 2.0;
/// How far a tab may move from its even position for that, as a fraction of the spacing.
const MAX_MOVE: f64 = 0.24;
/// The number of steps in each search for a position.
const TRIES: i32 = 24;

/// Returns `count` tabs for each outer contour, as the parts of it that are not to be cut. Fails if
/// they would take more than half of a contour.
pub(super) fn place(
    contours: &Contours,
    count: usize,
    width: f64,
    locator: Locator<'_>,
) -> Result<Curves, PlotError> {
    let mut tabs = Curves::default();
    for contour in contours.closed.iter().filter(|contour| !contour.is_hole) {
        let segments = Vec::from_iter(contour.outline.segments());
        let (corners, length) = corners(&segments, width);
        let most = (length / (2.0 * width)) as usize;
        if count > most {
            return Err(PlotError::TooManyTabs {
                at: segments[0].start(),
                place: locator.at(segments[0].start()),
                most,
            });
        }
        for middle in spread(
            &corners,
            length,
            count,
            CLEAR_WIDTHS * width + CLEAR_MILLIMETRES,
        ) {
            let from = (middle - width / 2.0).rem_euclid(length);
            // The contour is given twice, since a tab may run over its start.
            let tab = part_between(
                segments.iter().chain(&segments).copied(),
                from,
                from + width,
            );
            tabs.push(
                tab.first().map_or(segments[0].start(), Segment::start),
                tab,
                contours.remaining,
            );
        }
    }
    Ok(tabs)
}

/// Removes from the strokes whatever runs through a tab. It clips by a thin area around the tabs,
/// so that the shared edge of a neighbouring part is interrupted too.
pub(super) fn cut_around(
    curves: &Curves,
    tabs: &Curves,
    budget: ErrorBudget,
) -> Result<Curves, PlotError> {
    let style = Stroke::new(2.0 * budget.tolerance).with_caps(Cap::Butt);
    let area = tabs
        .to_outline()
        .stroke(&style, budget.area_step)
        .map_err(PlotError::Area)?;
    let parts = area.subpaths().map(|contour| {
        let mut outline = Outline::new();
        outline.push_subpath(contour);
        Region::filled(outline, FillRule::NonZero, budget.rounding)
    });
    let region = Region::union(parts.collect());
    let mut left = Curves::default();
    let mut outline = Outline::new();
    for stroke in curves.iter() {
        outline.clear();
        stroke.draw(&mut outline);
        left.push_outline(
            &region.without(&outline, Side::Inside, 0.0)?,
            stroke.remaining,
        );
    }
    Ok(left)
}

/// Returns the arc lengths at which a contour's corners lie, in order, and its whole length.
fn corners(segments: &[Segment], width: f64) -> (Vec<f64>, f64) {
    let turn = |before: &Segment, after: &Segment| {
        let directions = before.end_direction().zip(after.start_direction());
        directions.map_or(0.0, |(from, to)| from.cross(to).atan2(from.dot(to)).abs())
    };
    let mut corners = Vec::new();
    let mut done = 0.0;
    let radius = (CORNER_RADIUS * width).max(CORNER_FRACTION * length_of(segments.iter().copied()));
    for (segment, before) in segments
        .iter()
        .zip(segments.iter().cycle().skip(segments.len() - 1))
    {
        let length = length_of([*segment]);
        let own_turn = turn(segment, segment);
        corners.extend((turn(before, segment) > CORNER_TURN).then_some(done));
        if own_turn > CORNER_TURN && length < own_turn * radius {
            corners.extend([done, done + length / 2.0, done + length]);
        }
        done += length;
    }
    (corners, done)
}

/// Returns the arc lengths of the middles of `count` tabs. They are evenly spaced, with the phase
/// that keeps furthest from the corners. Each then moves as little as it can to be `wanted` from
/// any corner, or else as far from one as it can get.
fn spread(corners: &[f64], length: f64, count: usize, wanted: f64) -> Vec<f64> {
    let spacing = length / count as f64;
    let clearance = |place: f64| {
        let place = place.rem_euclid(length);
        let next = corners.partition_point(|&corner| corner < place);
        let around = [next, next + corners.len().saturating_sub(1)]
            .map(|index| corners.get(index % corners.len().max(1)));
        around
            .into_iter()
            .flatten()
            .map(|corner| (corner - place).abs())
            .map(|way| way.min(length - way))
            .fold(length, f64::min)
    };
    let steps = |first: f64| (0..count).map(move |index| first + spacing * index as f64);
    let min_clearance = |first: f64| steps(first).map(clearance).fold(length, f64::min);
    let first = best(
        (0..TRIES).map(|step| spacing * f64::from(step) / f64::from(TRIES)),
        min_clearance,
    );
    let moves = (0..=TRIES)
        .flat_map(|step| [step, -step])
        .map(|step| MAX_MOVE * spacing * f64::from(step) / f64::from(TRIES));
    steps(first)
        .map(|place| place + best(moves.clone(), |by| clearance(place + by).min(wanted)))
        .collect()
}

/// The first of the choices with the highest score.
fn best(choices: impl Iterator<Item = f64>, score: impl Fn(f64) -> f64) -> f64 {
    choices
        .map(|choice| (choice, score(choice)))
        .reduce(|best, next| if next.1 > best.1 { next } else { best })
        .map_or(0.0, |best| best.0)
}
