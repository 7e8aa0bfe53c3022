//! How long a machine takes for a plot.

use std::ops::Range;

use kurbo::Point;

use super::Device;
use super::profile::Positive;
use crate::parallel::Threads;
use crate::{Polyline, Polylines};

/// What it takes to plot some strokes. Lengths are millimetres.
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
    /// Estimates a plot of these layers' strokes from the profile's feeds, acceleration, cornering
    /// and pen delays.
    ///
    /// Speeds are planned as GRBL plans them: constant acceleration, and at each corner the speed
    /// of a circle that passes within the cornering distance of it. The time runs from the first
    /// stroke to the last.
    pub fn estimate<'a>(&self, layers: impl IntoIterator<Item = &'a Polylines>) -> Estimate {
        self.estimate_trip(None, layers)
    }

    /// Like [`estimate`](Self::estimate), with the travel from `zero` and back to it; see
    /// [`machine_zero`](crate::output::machine_zero).
    pub fn estimate_from<'a>(
        &self,
        zero: Point,
        layers: impl IntoIterator<Item = &'a Polylines>,
    ) -> Estimate {
        self.estimate_trip(Some(zero), layers)
    }

    fn estimate_trip<'a>(
        &self,
        zero: Option<Point>,
        layers: impl IntoIterator<Item = &'a Polylines>,
    ) -> Estimate {
        let mut total = Estimate::default();
        let mut at = zero;
        for strokes in layers {
            let work = |run: Range<usize>| {
                let before = run
                    .start
                    .checked_sub(1)
                    .map_or(at, |index| Some(strokes.at(index).end()));
                self.estimate_run(before, run.map(|index| strokes.at(index)))
            };
            Threads::available().for_each_in_order(strokes.len(), 2048, work, |part| {
                (total.seconds, total.ink) = (total.seconds + part.seconds, total.ink + part.ink);
                (total.travel, total.lifts) =
                    (total.travel + part.travel, total.lifts + part.lifts);
            });
            at = strokes.points().last().copied().or(at);
        }
        if let Some(way_back) = at.zip(zero).map(|(at, zero)| at.distance(zero)) {
            let motion = &self.profile().motion;
            total.travel += way_back;
            total.seconds += move_time(
                motion.acceleration.get(),
                way_back,
                0.0,
                0.0,
                squared_speed(motion.travel_feed),
            );
        }
        total
    }

    fn estimate_run<'a>(
        &self,
        mut at: Option<Point>,
        strokes: impl Iterator<Item = Polyline<'a>>,
    ) -> Estimate {
        let profile = self.profile();
        let motion = &self.profile().motion;
        let acceleration = motion.acceleration.get();
        let passes = f64::from(motion.passes.get());
        let dwell = profile
            .gcode
            .as_ref()
            .map_or(0.0, |gcode| gcode.up_dwell.get() + gcode.down_dwell.get());
        let time = |length, from, to, top| move_time(acceleration, length, from, to, top);
        let [drawing, travelling] = [motion.draw_feed, motion.travel_feed].map(squared_speed);
        let mut estimate = Estimate::default();
        let mut lengths = Vec::new();
        let mut speeds = Vec::new();
        for stroke in strokes {
            let points = stroke.points();
            let hop = at
                .replace(stroke.end())
                .map_or(0.0, |at| at.distance(stroke.start()));
            lengths.clear();
            lengths.extend(points.windows(2).map(|edge| edge[0].distance(edge[1])));
            speeds.clear();
            speeds.push(0.0);
            speeds.extend(
                points
                    .windows(3)
                    .zip(lengths.windows(2))
                    .map(|(three, sides)| {
                        let cosine =
                            (three[1] - three[0]).dot(three[2] - three[1]) / (sides[0] * sides[1]);
                        let half = (0.5 + 0.5 * cosine).clamp(0.0, 1.0).sqrt();
                        (acceleration * motion.cornering.get() * half / (1.0 - half)).min(drawing)
                    }),
            );
            speeds.push(0.0);
            for (index, &length) in lengths.iter().enumerate() {
                speeds[index + 1] =
                    speeds[index + 1].min(speeds[index] + 2.0 * acceleration * length);
            }
            let mut drawn = 0.0;
            for (index, &length) in lengths.iter().enumerate().rev() {
                speeds[index] = speeds[index].min(speeds[index + 1] + 2.0 * acceleration * length);
                drawn += time(length, speeds[index], speeds[index + 1], drawing);
            }
            let lifts = if stroke.is_closed() { 1.0 } else { passes };
            estimate.seconds += time(hop, 0.0, 0.0, travelling)
                + passes * drawn
                + lifts * (motion.lift_time.get() + dwell);
            if lifts > 1.0 {
                estimate.seconds += (lifts - 1.0)
                    * time(stroke.start().distance(stroke.end()), 0.0, 0.0, travelling);
            }
            estimate.ink += lengths.iter().sum::<f64>();
            estimate.travel += hop;
            estimate.lifts += 1;
        }
        estimate
    }
}

/// Speeds are squared, since those change in step with the distance.
fn squared_speed(feed: Positive) -> f64 {
    (feed.get() / 60.0).powi(2)
}

/// A move takes as long as its `length` does at the peak speed, and
/// `(peak - v)² / (2·acceleration·peak)` more for the speed `v` at each end. `from`, `to` and `top`
/// are squared speeds.
fn move_time(acceleration: f64, length: f64, from: f64, to: f64, top: f64) -> f64 {
    let peak = top.min(from.midpoint(to) + acceleration * length).sqrt();
    let lost = (peak - from.sqrt()).powi(2) + (peak - to.sqrt()).powi(2);
    (2.0 * acceleration * length + lost) / (2.0 * acceleration * peak + f64::MIN_POSITIVE)
}
