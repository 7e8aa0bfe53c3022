//! Times moves and strokes with a model of GRBL's motion planner.
//!
//! Each move has a trapezoidal speed profile, and the speed at each corner is limited by junction
//! deviation. Speeds are kept squared, since under constant acceleration `v²` is linear in the
//! distance.

use kurbo::Point;

use super::profile::{Amount, Gcode, Profile};
use crate::Polyline;
use crate::plot::PlotLayer;

/// A machine is assumed to follow an arc in chords that sag by at least this many millimetres, even
/// if its profile has a smaller `arc_tolerance`.
const MIN_CHORD_SAG: f64 = 0.002;

/// GRBL waits out a dwell in steps of this many seconds, and rounds their number up.
const DWELL_STEP: f64 = 0.05;
/// The seconds that GRBL loses when its planner runs empty, as it does before each dwell. This is
/// the default of `$1`, the time for which it waits before it starts again.
const STOP_TIME: f64 = 0.025;

/// Times the moves of one machine at one feed and number of passes.
#[derive(Clone)]
pub(crate) struct Timing<'a> {
    profile: &'a Profile,
    /// If the machine is sent arcs, the most that a polyline's edge can sag from the curve that it
    /// approximates. A vertex that implies a larger sag is a true corner.
    max_chord_sag: Option<f64>,
    feed: f64,
    passes: u8,
    /// Scratch space for the length of each edge of a stroke.
    lengths: Vec<f64>,
    /// Scratch space for the squared speed at each vertex.
    squared_speeds: Vec<f64>,
}

impl<'a> Timing<'a> {
    pub fn new(profile: &'a Profile, max_chord_sag: Option<f64>) -> Self {
        Self {
            profile,
            max_chord_sag,
            feed: profile.motion.draw_feed.get(),
            passes: profile.motion.passes.get(),
            lengths: Vec::new(),
            squared_speeds: Vec::new(),
        }
    }

    /// Returns a timing for the same machine, with a layer's own feed and passes.
    pub fn for_layer(&self, layer: &PlotLayer) -> Self {
        Self {
            feed: self.profile.feed_for(layer),
            passes: self.profile.passes_for(layer),
            ..Self::new(self.profile, self.max_chord_sag)
        }
    }

    /// Returns the seconds for a move with the tool up, which starts and ends at rest.
    pub fn travel(&self, length: f64) -> f64 {
        let motion = &self.profile.motion;
        move_time(
            motion.acceleration.get(),
            length,
            0.0,
            0.0,
            squared_speed(motion.travel_feed.get()),
        )
    }

    /// Returns the seconds from lowering the tool to raising it after the last pass, and the length
    /// of one pass.
    pub fn stroke(&mut self, stroke: Polyline<'_>) -> (f64, f64) {
        let motion = &self.profile.motion;
        let passes = f64::from(self.passes);
        // A loop goes round again with the tool down. An open stroke lifts and travels back.
        let lifts = if stroke.is_closed() { 1.0 } else { passes };
        let dwell = self.profile.gcode.as_ref().map_or(0.0, |gcode| {
            dwell_time(gcode, gcode.up_dwell) + dwell_time(gcode, gcode.down_dwell)
        });
        let lift = motion.lift_time.get() + dwell;
        let mut pass_time = self.pass_time(stroke.points());
        let length = self.lengths.iter().sum();
        // A stroke of no length is a dot, which a laser makes with a short move.
        if let Some(gcode) = self.profile.gcode.as_ref().filter(|_| length == 0.0) {
            pass_time = 60.0 * gcode.dot_length() / gcode.dot_feed(self.feed);
        }
        let mut seconds = passes * pass_time + lifts * lift;
        if lifts > 1.0 {
            seconds += (lifts - 1.0) * self.travel(stroke.start().distance(stroke.end()));
        }
        (seconds, length)
    }

    /// Returns the seconds for one pass along a polyline, from rest to rest, and fills `lengths`.
    fn pass_time(&mut self, points: &[Point]) -> f64 {
        let Self {
            profile,
            max_chord_sag,
            lengths,
            squared_speeds,
            feed,
            ..
        } = self;
        let acceleration = profile.motion.acceleration.get();
        let cruise = squared_speed(*feed);
        let firmware_sag = profile
            .gcode
            .as_ref()
            .map_or(0.0, |gcode| gcode.arc_tolerance.get())
            .max(MIN_CHORD_SAG);
        lengths.clear();
        lengths.extend(points.windows(2).map(|edge| edge[0].distance(edge[1])));
        squared_speeds.clear();
        squared_speeds.push(0.0);
        squared_speeds.extend(points.windows(3).zip(lengths.windows(2)).map(
            |(vertices, sides)| {
                let cosine = (vertices[1] - vertices[0]).dot(vertices[2] - vertices[1])
                    / (sides[0] * sides[1]);
                // GRBL's junction deviation `δ` allows `v² = a·δ·c / (1 - c)`, where `c` is the
                // cosine of half the turn.
                let half_cosine = (0.5 + 0.5 * cosine).clamp(0.0, 1.0).sqrt();
                let junction = acceleration * profile.motion.cornering.get() * half_cosine
                    / (1.0 - half_cosine);
                // A turn of under 60° may be part of a curve that is sent as an arc, which the
                // firmware divides into finer chords of its own. The squared speed is inversely
                // proportional to the chords' sag, so it is scaled by the ratio of the two sags.
                let sag = max_chord_sag
                    .filter(|_| junction < cruise && cosine > 0.5)
                    .map(|max| {
                        (
                            max,
                            sides[0].max(sides[1]) * ((1.0 - half_cosine) / 8.0).sqrt(),
                        )
                    });
                (junction
                    * sag
                        .filter(|&(max, sag)| sag <= max)
                        .map_or(1.0, |(_, sag)| (sag / firmware_sag).max(1.0)))
                .min(cruise)
            },
        ));
        squared_speeds.push(0.0);
        // The forward pass limits each speed to what acceleration can reach.
        for (index, &length) in lengths.iter().enumerate() {
            squared_speeds[index + 1] =
                squared_speeds[index + 1].min(squared_speeds[index] + 2.0 * acceleration * length);
        }
        // The backward pass limits it to what braking allows, which makes the edge's speeds final.
        let mut seconds = 0.0;
        for (index, &length) in lengths.iter().enumerate().rev() {
            squared_speeds[index] =
                squared_speeds[index].min(squared_speeds[index + 1] + 2.0 * acceleration * length);
            seconds += move_time(
                acceleration,
                length,
                squared_speeds[index],
                squared_speeds[index + 1],
                cruise,
            );
        }
        seconds
    }
}

/// Returns the seconds that a dwell really takes. GRBL rounds it up and stops first; Marlin is
/// taken at its word.
fn dwell_time(dialect: &Gcode, dwell: Amount) -> f64 {
    match dwell.get() {
        0.0 => 0.0,
        seconds if dialect.is_like_marlin() => seconds,
        seconds => (seconds / DWELL_STEP - 1e-9).ceil() * DWELL_STEP + STOP_TIME,
    }
}

/// Converts a feed in mm/min to the square of a speed in mm/s.
fn squared_speed(feed: f64) -> f64 {
    (feed / 60.0).powi(2)
}

/// Returns the seconds for a move with a trapezoidal speed profile. `from`, `to` and `cruise` are
/// the squared speeds at the start, at the end and at most.
///
/// The move takes as long as its `length` does at the peak speed, plus
/// `(peak - v)² / (2·acceleration·peak)` for the speed `v` at each end.
fn move_time(acceleration: f64, length: f64, from: f64, to: f64, cruise: f64) -> f64 {
    let peak = cruise.min(from.midpoint(to) + acceleration * length).sqrt();
    let lost = (peak - from.sqrt()).powi(2) + (peak - to.sqrt()).powi(2);
    // The tiny term avoids 0/0 for a move of no length.
    (2.0 * acceleration * length + lost) / (2.0 * acceleration * peak + f64::MIN_POSITIVE)
}
