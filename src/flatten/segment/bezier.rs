//! Flattens one quadratic or cubic on its own, by choosing the kernel for its mode and SIMD level.

use fearless_simd::dispatch;
use kurbo::Point;

use crate::Mode;
use crate::flatten::bound::budget::SegmentError;
use crate::flatten::math::power_basis::{PowerBasis, coordinate_sum, paired};
use crate::flatten::modes::prepared::Prepared;
use crate::flatten::modes::{even, fewest, quadratic, tight};
use crate::flatten::settings::Settings;
use crate::flatten::vertices::Vertices;

impl Settings {
    /// Appends the vertices after the start of the Bézier curve with these three or four control
    /// points.
    ///
    /// `extra_error` is any further error that the control points and the vertices are known to
    /// have.
    #[inline(always)]
    pub fn bezier<const N: usize>(
        &self,
        points: &[Point; N],
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        match points[..] {
            [start, first, second, end] => self.cubic(start, first, second, end, extra_error, out),
            [start, handle, end] => self.quadratic(start, handle, end, extra_error, out),
            _ => unreachable!("a curve has three or four control points"),
        }
    }

    /// This and [`quadratic`](Self::quadratic) take their points by value and are never inlined, so
    /// that their speed doesn't depend on how a caller's loop was compiled.
    #[inline(never)]
    fn cubic(
        &self,
        a: Point,
        b: Point,
        c: Point,
        d: Point,
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        self.dispatch_bezier(&[a, b, c, d], extra_error, out)
    }

    #[inline(never)]
    fn quadratic(
        &self,
        a: Point,
        b: Point,
        c: Point,
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        self.dispatch_bezier(&[a, b, c], extra_error, out)
    }

    /// Calls the SIMD kernel of `Fast` or `Tight`, or else the slower code for the other cases.
    #[inline(always)]
    fn dispatch_bezier<const N: usize>(
        &self,
        points: &[Point; N],
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        // Each point is stored as one vector, so that the kernels can load it without a stall.
        let points = &paired(points);
        // The quadratic kernels also take lines, which a path mixes with curves.
        let is_curve = true;
        // The sum of the coordinates bounds the rounding errors, which the budget must cover.
        match (self.mode, self.level) {
            (Mode::Fast, Some(level)) => dispatch!(level, simd => {
                let curve = PowerBasis::new(simd, points);
                let sum = coordinate_sum(simd, points);
                let budget = self.tolerance.bezier_budget_with_sum(sum, points, extra_error)?;
                match N {
                    3 => even::place_quadratic(&curve, is_curve, budget, out),
                    _ => even::place::<_, N>(&curve, budget, out),
                }
                Ok(())
            }),
            (Mode::Tight, Some(level)) => dispatch!(level, simd => {
                let curve = PowerBasis::new(simd, points);
                let sum = coordinate_sum(simd, points);
                let budget = self.tolerance.bezier_budget_with_sum(sum, points, extra_error)?;
                // Most quadratics have a closed form. The rest are solved as cubics are.
                if !(N == 3 && quadratic::place(&curve, is_curve, budget, out)) {
                    tight::place(&curve, budget, out)?;
                }
                Ok(())
            }),
            _ => self.scalar_or_fewest(points, extra_error, out),
        }
    }

    /// Flattens a curve in any mode without SIMD, or in `Fewest` with it.
    #[inline(never)]
    fn scalar_or_fewest<const N: usize>(
        &self,
        points: &[Point; N],
        extra_error: f64,
        out: &mut Vertices,
    ) -> Result<(), SegmentError> {
        let curve = Prepared::new(points, self.tolerance.bezier_budget(points, extra_error)?);
        match self.mode {
            Mode::Tight if curve.is_one_chord() => out.push(curve.end, 1.0),
            // The search starts with a guess of four chords.
            Mode::Tight => curve.march_from(0.0, 0.25, out)?,
            Mode::Fast => even::place_scalar(&curve, out),
            // Flatten as `Tight` does, and move vertices off the curve only if that saves a line.
            Mode::Fewest => {
                let start = out.len();
                Self {
                    mode: Mode::Tight,
                    ..*self
                }
                .bezier(points, extra_error, out)?;
                out.keep_fewer(start, |to_beat, out| {
                    fewest::place(&curve, to_beat, self.level, out)
                });
            }
        }
        Ok(())
    }
}
