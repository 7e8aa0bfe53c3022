//! How long a machine takes for a plot.

use kurbo::Point;

use super::Device;
use crate::Polylines;

/// What it takes to plot some strokes. Lengths are millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The time in seconds, without pauses for pens.
    pub seconds: f64,
    /// The distance with the pen down.
    pub ink: f64,
    /// The distance between strokes.
    pub travel: f64,
    /// The number of strokes.
    pub lifts: usize,
}

impl Device {
    /// Estimates a plot of these layers' strokes from the profile's feeds, acceleration, cornering and pen delays.
    ///
    /// Speeds are planned as GRBL plans them: constant acceleration, and at each corner the speed of a circle that
    /// passes within the cornering distance of it.
    pub fn estimate<'a>(&self, layers: impl IntoIterator<Item = &'a Polylines>) -> Estimate {
        let (profile, motion) = (self.profile(), &self.profile().motion);
        let (acceleration, passes) = (motion.acceleration.get(), f64::from(motion.passes.get()));
        let dwell = profile.gcode.as_ref().map_or(0.0, |gcode| gcode.up_dwell.get() + gcode.down_dwell.get());
        // Speeds are squared, since those change in step with the distance.
        let time = |length: f64, from: f64, to: f64, top: f64| {
            let peak = top.min(from.midpoint(to) + acceleration * length);
            let cruise = length - (2.0 * peak - from - to) / (2.0 * acceleration);
            if length > 0.0 {
                (2.0 * peak.sqrt() - from.sqrt() - to.sqrt()) / acceleration + cruise / peak.sqrt()
            } else {
                0.0
            }
        };
        let [drawing, travelling] =
            [motion.draw_feed, motion.travel_feed].map(|feed| (feed.get() / 60.0).powi(2));
        let (mut estimate, mut at, mut lengths, mut speeds) =
            (Estimate::default(), None::<Point>, Vec::new(), Vec::new());
        for stroke in layers.into_iter().flat_map(Polylines::iter) {
            let (points, hop) =
                (stroke.points(), at.replace(stroke.end()).map_or(0.0, |at| at.distance(stroke.start())));
            lengths.clear();
            lengths.extend(points.windows(2).map(|edge| edge[0].distance_squared(edge[1]).sqrt()));
            speeds.clear();
            speeds.resize(points.len(), 0.0);
            for index in 1..lengths.len() {
                let cosine = (points[index] - points[index - 1]).dot(points[index + 1] - points[index])
                    / (lengths[index - 1] * lengths[index]);
                let half = cosine.midpoint(1.0).clamp(0.0, 1.0).sqrt();
                let corner = acceleration * motion.cornering.get() * half / (1.0 - half);
                speeds[index] =
                    corner.min(drawing).min(speeds[index - 1] + 2.0 * acceleration * lengths[index - 1]);
            }
            for (index, &length) in lengths.iter().enumerate().rev() {
                speeds[index] = speeds[index].min(speeds[index + 1] + 2.0 * acceleration * length);
            }
            let drawn: f64 = lengths
                .iter()
                .zip(speeds.windows(2))
                .map(|(&length, ends)| time(length, ends[0], ends[1], drawing))
                .sum();
            let (lifts, back) = if stroke.is_closed() {
                (1.0, 0.0)
            } else {
                (passes, time(stroke.start().distance(stroke.end()), 0.0, 0.0, travelling))
            };
            estimate.seconds += time(hop, 0.0, 0.0, travelling)
                + passes * drawn
                + lifts * (motion.lift_time.get() + dwell)
                + (lifts - 1.0) * back;
            estimate.ink += lengths.iter().sum::<f64>();
            estimate.travel += hop;
            estimate.lifts += 1;
        }
        estimate
    }
}
