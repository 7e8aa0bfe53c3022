//! How a span's own parameter runs along that of its whole curve.

use crate::curve::point::lerp;

/// From a span's own parameter, between 0 and 1, to its curve's, between `start` and `end`.
#[derive(Clone, Copy, Debug)]
pub(in crate::curve) struct Pace {
    pub start: f64,
    pub end: f64,
    pub warp: Warp,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::curve) enum Warp {
    /// The curve's parameter runs this much faster at the start, and as much slower at the end. A
    /// rational curve keeps its degree under that.
    Bias(f64),
    /// The curve's parameter follows the angle of an arc, of which this is a quarter.
    Angle(f64),
}

impl Pace {
    pub fn parameter(self, local: f64) -> f64 {
        let share = match self.warp {
            Warp::Angle(angle) if angle > 0.0 && local > 0.0 && local < 1.0 => {
                0.5 + ((2.0 * local - 1.0) * angle.tan()).atan() / (2.0 * angle)
            }
            Warp::Angle(_) => local,
            Warp::Bias(bias) => biased(local, bias),
        };
        lerp(self.start, self.end, share)
    }

    pub fn local(self, t: f64) -> f64 {
        let width = self.end - self.start;
        let share = if width > 0.0 {
            ((t - self.start) / width).clamp(0.0, 1.0)
        } else {
            0.0
        };
        match self.warp {
            Warp::Angle(angle) if angle > 0.0 => {
                0.5 + ((2.0 * share - 1.0) * angle).tan() / (2.0 * angle.tan())
            }
            Warp::Angle(_) => share,
            Warp::Bias(bias) => biased(share, bias.recip()),
        }
    }
}

fn biased(share: f64, bias: f64) -> f64 {
    if bias == 1.0 {
        share
    } else {
        bias * share / (1.0 - share + bias * share)
    }
}
