//! How a span's own parameter runs along that of its whole curve.

use crate::curve::point::lerp;

/// From a span's own parameter, between 0 and 1, to its curve's, between `start` and `end`.
#[derive(Clone, Copy, Debug)]
pub(in crate::curve) struct ParamMap {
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

impl ParamMap {
    pub fn parameter(self, local: f64) -> f64 {
        let fraction = match self.warp {
            Warp::Angle(angle) if angle > 0.0 && local > 0.0 && local < 1.0 => {
                0.5 + ((2.0 * local - 1.0) * angle.tan()).atan() / (2.0 * angle)
            }
            Warp::Angle(_) => local,
            Warp::Bias(bias) => biased(local, bias),
        };
        lerp(self.start, self.end, fraction)
    }

    pub fn local(self, t: f64) -> f64 {
        let width = self.end - self.start;
        let fraction = if width > 0.0 {
            ((t - self.start) / width).clamp(0.0, 1.0)
        } else {
            0.0
        };
        match self.warp {
            Warp::Angle(angle) if angle > 0.0 => {
                0.5 + ((2.0 * fraction - 1.0) * angle).tan() / (2.0 * angle.tan())
            }
            Warp::Angle(_) => fraction,
            Warp::Bias(bias) => biased(fraction, bias.recip()),
        }
    }
}

fn biased(fraction: f64, bias: f64) -> f64 {
    if bias == 1.0 {
        fraction
    } else {
        bias * fraction / (1.0 - fraction + bias * fraction)
    }
}
