//! Chooses the *spans* along which masters are compared: straight lines through the design space,
//! each from a master to a neighbour.
//!
//! The user may *pin* an axis, which holds it at one coordinate. A span is then moved to that
//! coordinate, reduced to the one point where it passes it, or ruled out.

use crate::font::Master;
use crate::font::design::{MAX_PAIRED_AXES, distance};

/// Coordinates that differ by less than this are equal. Fonts store them in steps of 1/16384.
const EPSILON: f64 = 2e-4;

/// The line from a master to a neighbour. A *fraction* of it runs from 0 to 1.
pub(super) struct Span {
    /// The index of the master at its start, which is the end nearer the default.
    pub from: usize,
    /// The index of the master at its end. It is `None` if the span leads to a corner of two axes
    /// that has no master, where the deltas of both simply add up.
    pub to: Option<usize>,
    /// The coordinates of its ends, moved to the pins on the axes along which it does not run.
    ends: [Vec<f64>; 2],
    reach: Reach,
}

/// How much of a span can be reached with the pinned axes held still.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Whole,
    OneFraction(f64),
    Nothing,
}

impl Span {
    /// Makes the span from master `from` to the coordinates `end`, and applies the pins to it.
    fn new(
        from: usize,
        to: Option<usize>,
        end: &[f64],
        masters: &[Master],
        pins: &[Option<f64>],
    ) -> Self {
        let mut ends = [masters[from].coords.clone(), end.to_vec()];
        let mut reach = Reach::Whole;
        for (axis, pin) in pins.iter().enumerate() {
            let Some(pin) = *pin else { continue };
            let [start, end] = [ends[0][axis], ends[1][axis]];
            let runs_along = (end - start).abs() > EPSILON;
            let is_within_reach = if runs_along {
                // The pin must lie strictly inside. At a master, nothing is interpolated.
                let lies_within = start.min(end) + EPSILON < pin && pin < start.max(end) - EPSILON;
                lies_within || (to.is_none() && (pin - end).abs() <= EPSILON)
            } else {
                // A master's influence reaches as far as the next master on the axis. So the span
                // still matters at the pin, unless another master lies on the way there.
                let blocks = |master: &Master| {
                    let at = master.coords[axis];
                    (at - start).abs() > EPSILON
                        && start.min(pin) - EPSILON <= at
                        && at <= start.max(pin) + EPSILON
                };
                !masters.iter().any(blocks)
            };
            if !is_within_reach {
                reach = Reach::Nothing;
            } else if runs_along && reach == Reach::Whole {
                reach = Reach::OneFraction((pin - start) / (end - start));
            } else {
                ends.iter_mut().for_each(|coords| coords[axis] = pin);
            }
        }
        Self {
            from,
            to,
            ends,
            reach,
        }
    }

    /// Whether any of it can be reached with the pinned axes held still.
    pub fn is_reachable(&self) -> bool {
        self.reach != Reach::Nothing
    }

    pub fn coords(&self, fraction: f64) -> Vec<f64> {
        let [from, to] = &self.ends;
        from.iter()
            .zip(to)
            .map(|(from, to)| from + fraction * (to - from))
            .collect()
    }

    /// Returns `wanted`, unless the pins leave only one fraction of the span, and then that one.
    pub fn nearest_fraction(&self, wanted: f64) -> f64 {
        if let Reach::OneFraction(fraction) = self.reach {
            fraction
        } else {
            wanted
        }
    }

    /// The fractions at the ends of `count` equal steps, without 0, or else the one that the pins
    /// leave.
    pub fn fractions(&self, count: u32) -> Vec<f64> {
        let mut fractions = Vec::from_iter(
            (1..=count).map(|step| self.nearest_fraction(f64::from(step) / f64::from(count))),
        );
        fractions.dedup();
        fractions
    }
}

/// The axis on which two sets of coordinates differ, if there is exactly one.
fn only_axis(a: &[f64], b: &[f64]) -> Option<usize> {
    let mut differing = (0..a.len()).filter(|&axis| (a[axis] - b[axis]).abs() > EPSILON);
    differing.next().filter(|_| differing.next().is_none())
}

/// Lists the spans of a glyph, whose default master must be first. A span leads:
///
/// - to each master from its next neighbour towards the default, along each axis;
/// - to a master that has no such neighbour from the nearest master that is nearer the default;
/// - to each corner without a master from its neighbours.
pub(super) fn between(masters: &[Master], pins: &[Option<f64>]) -> Vec<Span> {
    let origin = vec![0.0; pins.len()];
    let place = |master: usize| &masters[master].coords[..];
    let remoteness = |coords: &[f64]| distance(coords, &origin);
    // On each axis, the nearest master that is nearer the default and differs only there.
    let inner_neighbours = |coords: &[f64]| {
        let mut nearest = vec![None::<usize>; coords.len()];
        for other in 0..masters.len() {
            let Some(axis) = only_axis(coords, place(other)) else {
                continue;
            };
            let at = place(other)[axis];
            let is_inner = at.abs() < coords[axis].abs() && at * coords[axis] >= 0.0;
            if is_inner && nearest[axis].is_none_or(|known| place(known)[axis].abs() < at.abs()) {
                nearest[axis] = Some(other);
            }
        }
        Vec::from_iter(nearest.into_iter().flatten())
    };
    let mut spans = Vec::new();
    for to in 1..masters.len() {
        let mut starts = inner_neighbours(place(to));
        if starts.is_empty() {
            let inner =
                (0..masters.len()).filter(|&from| remoteness(place(from)) < remoteness(place(to)));
            let away = |&from: &usize| distance(place(from), place(to));
            starts.extend(inner.min_by(|a, b| away(a).total_cmp(&away(b))));
        }
        spans.extend(
            starts
                .into_iter()
                .map(|from| Span::new(from, Some(to), place(to), masters, pins)),
        );
    }
    for corner in corners_without_master(masters, &origin) {
        let starts = inner_neighbours(&corner).into_iter();
        spans.extend(starts.map(|from| Span::new(from, None, &corner, masters, pins)));
    }
    spans
}

/// Finds the corners of two axes that have no master, although each axis alone has one at that end.
fn corners_without_master(masters: &[Master], origin: &[f64]) -> Vec<Vec<f64>> {
    let extremes = Vec::from_iter(masters.iter().filter_map(|master| {
        let axis = only_axis(&master.coords, origin).filter(|&axis| axis < MAX_PAIRED_AXES)?;
        (master.coords[axis].abs() > 1.0 - EPSILON).then_some((axis, master))
    }));
    let mut corners = Vec::new();
    for (axis, master) in &extremes {
        for (other_axis, other) in extremes.iter().filter(|(other_axis, _)| other_axis > axis) {
            let mut corner = master.coords.clone();
            corner[*other_axis] = other.coords[*other_axis];
            if masters
                .iter()
                .all(|master| distance(&master.coords, &corner) > EPSILON)
            {
                corners.push(corner);
            }
        }
    }
    corners
}

/// Chooses which of `count` masters to blame for a fault that the `faulty` spans have.
///
/// The masters that fault-free spans connect to the default agree with it. The others are blamed,
/// unless they are the majority, and then those that agree are.
pub(super) fn odd_ones_out(count: usize, spans: &[Span], faulty: &[&Span]) -> Vec<usize> {
    let mut agrees = vec![false; count];
    agrees[0] = true;
    let fault_free = spans
        .iter()
        .filter(|span| !faulty.iter().any(|other| std::ptr::eq(*other, *span)));
    let links = Vec::from_iter(fault_free.filter_map(|span| Some([span.from, span.to?])));
    while let Some(link) = links.iter().find(|link| agrees[link[0]] != agrees[link[1]]) {
        link.iter().for_each(|&master| agrees[master] = true);
    }
    let default_is_odd = 2 * agrees.iter().filter(|&&agrees| agrees).count() < count;
    (0..count)
        .filter(|&master| agrees[master] == default_is_odd)
        .collect()
}
