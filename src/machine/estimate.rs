//! Sums the time and the distances of a plot's strokes and of the travel between them.
//!
//! `timing.rs` has the model of motion. See `docs/route.md`, "The time estimate".

use std::ops::Range;

use kurbo::Point;

use super::Device;
use super::profile::Profile;
use super::timing::Timing;
use crate::Polylines;
use crate::parallel::Threads;
use crate::plot::Plot;

/// The estimated time and the distances for plotting some strokes. Lengths are millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The time in seconds, without pauses for pens.
    pub seconds: f64,
    /// The distance with the pen down.
    pub ink: f64,
    /// The distance with the pen up.
    pub travel: f64,
    /// The number of strokes.
    pub lifts: usize,
}

impl Device {
    /// Estimates the time to plot these layers, from the profile's feeds, acceleration, cornering
    /// and pen delays.
    ///
    /// Speeds are planned as GRBL plans them, with constant acceleration and with corner speeds
    /// limited by junction deviation. The time runs from the start of the first stroke to the end
    /// of the last.
    pub fn estimate<'a>(&self, layers: impl IntoIterator<Item = &'a Polylines>) -> Estimate {
        self.estimate_strokes(None, layers)
    }

    /// Like [`estimate`](Self::estimate), with the travel from `zero` and back to it; see
    /// [`machine_zero`](crate::output::machine_zero).
    pub fn estimate_from<'a>(
        &self,
        zero: Point,
        layers: impl IntoIterator<Item = &'a Polylines>,
    ) -> Estimate {
        self.estimate_strokes(Some(zero), layers)
    }

    fn estimate_strokes<'a>(
        &self,
        zero: Option<Point>,
        layers: impl IntoIterator<Item = &'a Polylines>,
    ) -> Estimate {
        let timing = Timing::new(self.profile(), None);
        sum_layers(
            zero,
            layers.into_iter().map(|strokes| (strokes, timing.clone())),
        )
        .0
    }
}

/// The estimates for a whole [`Plot`], including the travel from the machine's zero and back to it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlotEstimate {
    /// The estimate for the strokes in their routed order.
    pub total: Estimate,
    /// Each layer's part of the total, including the travel to its first stroke. The final return
    /// to the zero is in no layer.
    pub layers: Vec<Estimate>,
    /// The estimate for the strokes in the document's own order, for comparison.
    pub unrouted: Estimate,
}

/// Times a whole plot on one machine, from the machine's zero and back to it.
pub(crate) struct Estimator<'a> {
    plot: &'a Plot,
    zero: Point,
    timing: Timing<'a>,
}

impl<'a> Estimator<'a> {
    /// `zero` is a point of the page. `arcs` says whether a machine that has curves is sent them.
    pub fn new(plot: &'a Plot, profile: &'a Profile, zero: Point, arcs: bool) -> Self {
        // With vertices off the curve, a chord sags by up to twice the tolerance. The limit leaves
        // a margin above that.
        let max_chord_sag = (arcs && profile.has_curves()).then_some(2.5 * plot.tolerance);
        Self {
            plot,
            zero,
            timing: Timing::new(profile, max_chord_sag),
        }
    }

    pub fn estimate(&self) -> PlotEstimate {
        let Self { plot, timing, .. } = self;
        let zero = Some(self.zero);
        let (total, layers) = sum_layers(
            zero,
            plot.layers
                .iter()
                .map(|layer| (&layer.strokes, timing.for_layer(layer))),
        );
        let is_rerouted = plot
            .layers
            .iter()
            .any(|layer| layer.unrouted != layer.strokes);
        let unrouted = || {
            sum_layers(
                zero,
                plot.layers
                    .iter()
                    .map(|layer| (&layer.unrouted, timing.for_layer(layer))),
            )
            .0
        };
        PlotEstimate {
            total,
            layers,
            unrouted: if is_rerouted { unrouted() } else { total },
        }
    }

    /// Returns the times in seconds at which the tool reaches and leaves each stroke, and the time
    /// at which it is back at the zero.
    pub fn timeline(&self) -> (Vec<[f64; 2]>, f64) {
        let mut times = Vec::with_capacity(self.plot.stroke_count());
        let mut at = self.zero;
        let mut seconds = 0.0;
        for layer in &self.plot.layers {
            let mut timing = self.timing.for_layer(layer);
            for stroke in layer.strokes.iter() {
                let reaches = seconds
                    + timing
                        .travel(std::mem::replace(&mut at, stroke.end()).distance(stroke.start()));
                seconds = reaches + timing.stroke(stroke).0;
                times.push([reaches, seconds]);
            }
        }
        (times, seconds + self.timing.travel(at.distance(self.zero)))
    }
}

/// Returns the total and each layer's part of it. With a `zero`, the travel from there and back
/// counts too.
fn sum_layers<'a>(
    zero: Option<Point>,
    layers: impl Iterator<Item = (&'a Polylines, Timing<'a>)>,
) -> (Estimate, Vec<Estimate>) {
    let mut total = Estimate::default();
    let mut parts = Vec::new();
    let mut return_travel = Estimate::default();
    let mut at = zero;
    for (strokes, timing) in layers {
        let work = |range: Range<usize>| {
            let mut timing = timing.clone();
            // A batch starts where the stroke before it ends.
            let mut at = range
                .start
                .checked_sub(1)
                .map_or(at, |index| Some(strokes.at(index).end()));
            range
                .map(|index| strokes.at(index))
                .fold(Estimate::default(), |sum, stroke| {
                    let travel = at
                        .replace(stroke.end())
                        .map_or(0.0, |at| at.distance(stroke.start()));
                    let (seconds, ink) = timing.stroke(stroke);
                    sum.plus(Estimate {
                        seconds: seconds + timing.travel(travel),
                        ink,
                        travel,
                        lifts: 1,
                    })
                })
        };
        // Batches have a fixed size and are added in order, so the sum doesn't depend on the number
        // of threads.
        let mut layer_total = Estimate::default();
        Threads::available().for_each_in_order(strokes.len(), 2048, work, |part| {
            layer_total = layer_total.plus(part)
        });
        total = total.plus(layer_total);
        parts.push(layer_total);
        at = strokes.points().last().copied().or(at);
        return_travel.travel = at.zip(zero).map_or(0.0, |(at, zero)| at.distance(zero));
        return_travel.seconds = timing.travel(return_travel.travel);
    }
    (total.plus(return_travel), parts)
}

impl Estimate {
    fn plus(self, other: Self) -> Self {
        Self {
            seconds: self.seconds + other.seconds,
            ink: self.ink + other.ink,
            travel: self.travel + other.travel,
            lifts: self.lifts + other.lifts,
        }
    }
}
