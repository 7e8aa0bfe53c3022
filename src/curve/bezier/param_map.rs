//! The map between a span's own parameter and the parameter of the curve that it is part of.

use crate::curve::point::lerp;

/// Maps a span's own parameter, from 0 to 1, to its curve's, from `start` to `end`.
#[derive(Clone, Copy, Debug)]
pub(in crate::curve) struct ParamMap {
    pub start: f64,
    pub end: f64,
    pub warp: Warp,
}

/// How the map departs from a linear one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::curve) enum Warp {
    /// A Möbius reparametrisation, whose slope is this number at the start and its reciprocal at
    /// the end. A rational curve keeps its degree under it. A bias of 1 is the linear map.
    Bias(f64),
    /// The span is a rational quadratic for an arc, and the curve's parameter is proportional to
    /// the angle. The number is a quarter of the span's sweep, in radians.
    Angle(f64),
}

impl ParamMap {
    /// The curve's parameter at the span's parameter `local`.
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

    /// The inverse of [`parameter`](Self::parameter). A `t` outside the span gives the nearer end.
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

/// The Möbius map that fixes 0 and 1, and has the slope `bias` at 0.
fn biased(fraction: f64, bias: f64) -> f64 {
    if bias == 1.0 {
        fraction
    } else {
        bias * fraction / (1.0 - fraction + bias * fraction)
    }
}
