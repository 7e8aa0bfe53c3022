//! Leaves bridges on outer contours.

use kurbo::{Cap, Stroke};

use super::contours::Contours;
use crate::area::cutter::Side;
use crate::curve::measure::odometer::{length_of, part_between};
use crate::drawing::FillRule;
use crate::plot::budget::ErrorBudget;
use crate::plot::diagnostics::locator::Locator;
use crate::plot::geometry::curves::Curves;
use crate::plot::{PlotError, Region};
use crate::{Outline, Segment};

/// A corner turns by more than this many radians, at a joint or along a bend whose radius is under
/// this many tab widths.
const CORNER_TURN: f64 = 0.35;
const CORNER_RADIUS: f64 = 3.0;
/// So does one whose radius is under this share of the contour's length, which is a quarter of a
/// circle's.
const CORNER_FRACTION: f64 = 0.04;
/// A tab's middle is moved to stay this many widths and millimetres from a corner, by up to this
/// share of the spacing.
const CLEAR_WIDTHS: f64 = 1.5;
const CLEAR_MILLIMETRES: f64 = 2.0;
const MAX_MOVE: f64 = 0.24;
const TRIES: i32 = 24;

/// The parts of the outer contours that are not to be cut.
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

/// The strokes without whatever runs through a tab, as the edge of a neighbouring part may.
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

/// How far along a contour its corners lie, in order, and its length.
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

/// Even steps round a contour, turned to keep away from its corners, and then each moved if it must
/// be.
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
