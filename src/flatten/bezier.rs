//! Hands one cubic or quadratic to the kernel for its mode.

use fearless_simd::{dispatch, prelude::*};
use kurbo::{Point, Vec2};

use super::budget::{Budget, Refusal};
use super::chord::{Polynomial, SquaredBound};
use super::march::march;
use super::powers::{Powers, paired, point};
use super::vertices::Vertices;
use super::walk::Settings;
use super::{Mode, even, fewest, lanes, quadratic};

/// A curve made ready for placing and proving chords.
pub(super) struct Prepared {
    pub start: Point,
    pub end: Point,
    /// The way from the start, for vertices.
    pub offset: Polynomial<f64>,
    /// The same in tolerances, for bounds.
    pub shape: Polynomial<f64>,
    pub budget: Budget,
}

impl Prepared {
    fn new<const N: usize>(points: &[Point; N], budget: Budget) -> Self {
        let (first, second, last) = (points[1] - points[0], points[2] - points[1], points[N - 1] - points[2]);
        let (near, far) = (second - first, last - second);
        let terms = match N {
            3 => [first * 2.0, near, Vec2::ZERO],
            _ => [first * 3.0, near * 3.0, far - near],
        };
        Self::from_terms(points[0], points[N - 1], terms.map(|term| [term.x, term.y]), budget)
    }

    #[inline(always)]
    fn from_terms(start: Point, end: Point, [linear, square, cube]: [[f64; 2]; 3], budget: Budget) -> Self {
        let scaled = |[x, y]: [f64; 2]| [x * budget.scale, y * budget.scale];
        let shape = Polynomial { linear: scaled(linear), square: scaled(square), cube: scaled(cube) };
        Self { start, end, offset: Polynomial { linear, square, cube }, shape, budget }
    }

    pub fn point(&self, t: f64) -> Point {
        let [x, y] = self.offset.eval(t);
        self.start + Vec2::new(x, y)
    }

    /// The squared bound of the whole curve against one chord.
    #[inline(always)]
    pub fn excess(&self) -> SquaredBound<f64> {
        let Polynomial { linear, square, cube } = self.shape;
        let chord = [0, 1].map(|axis| 0.5 * (linear[axis] + square[axis] + cube[axis]));
        let bow = [0, 1].map(|axis| 0.25 * square[axis] + 0.375 * cube[axis]);
        SquaredBound::of_part(chord, bow, cube.map(|cube| 0.125 * cube))
    }

    #[inline(always)]
    pub fn passes(&self, bound: &SquaredBound<f64>) -> bool {
        bound.numerator <= bound.denominator * (self.budget.limit * self.budget.limit)
    }

    /// Appends the vertices after `start`, one proven chord at a time.
    #[inline(never)]
    pub fn march_from(&self, start: f64, step: f64, out: &mut Vertices) {
        let load = |start, end| {
            let bound = self.shape.bound(start, end);
            (bound.numerator / (bound.denominator * self.budget.limit * self.budget.limit)).sqrt().sqrt()
        };
        march(start, step, load, |t| out.push(self.point(t), t));
        out.push(self.end, 1.0);
    }
}

impl Settings {
    /// Appends the vertices after the start of the Bézier curve with these three or four control points.
    ///
    /// `gap` is any further error that the control points and the vertices are known to have.
    #[inline(always)]
    pub fn bezier<const N: usize>(
        &self,
        points: &[Point; N],
        gap: f64,
        out: &mut Vertices,
    ) -> Result<(), Refusal> {
        match points[..] {
            [start, first, second, end] => self.cubic(start, first, second, end, gap, out),
            [start, handle, end] => {
                let points = [start, handle, end];
                if self.mode == Mode::Fast
                    && quadratic::place_few(&points, self.tolerance.bezier_budget(&points, gap)?, out)
                {
                    return Ok(());
                }
                self.quadratic(start, handle, end, gap, out)
            }
            _ => unreachable!("a curve has three or four control points"),
        }
    }

    /// The points come in registers, so the speed doesn't depend on how a caller's loop was compiled.
    #[inline(never)]
    fn cubic(
        &self,
        a: Point,
        b: Point,
        c: Point,
        d: Point,
        gap: f64,
        out: &mut Vertices,
    ) -> Result<(), Refusal> {
        self.choose_kernel(&[a, b, c, d], gap, out)
    }

    #[inline(never)]
    fn quadratic(&self, a: Point, b: Point, c: Point, gap: f64, out: &mut Vertices) -> Result<(), Refusal> {
        self.choose_kernel(&[a, b, c], gap, out)
    }

    #[inline(always)]
    fn choose_kernel<const N: usize>(
        &self,
        points: &[Point; N],
        gap: f64,
        out: &mut Vertices,
    ) -> Result<(), Refusal> {
        let points = &paired(points);
        match (self.mode, self.level) {
            (Mode::Fast, Some(level)) => dispatch!(level, simd => {
                let curve = Powers::new(simd, points);
                even::place::<_, N>(&curve, self.tolerance.budget_within(curve.reach, points, gap)?, out);
                Ok(())
            }),
            (Mode::Tight, Some(level)) => dispatch!(level, simd => {
                let curve = Powers::new(simd, points);
                let budget = self.tolerance.budget_within(curve.reach, points, gap)?;
                if !(N == 3 && quadratic::place(&curve, budget, out)) {
                    let terms = [curve.linear.to_array(), curve.square.to_array(), curve.cube.to_array()];
                    lanes::place(simd, &Prepared::from_terms(point(curve.start), point(curve.end), terms, budget), out);
                }
                Ok(())
            }),
            _ => self.slower_bezier(points, gap, out),
        }
    }

    #[inline(never)]
    fn slower_bezier<const N: usize>(
        &self,
        points: &[Point; N],
        gap: f64,
        out: &mut Vertices,
    ) -> Result<(), Refusal> {
        let curve = Prepared::new(points, self.tolerance.bezier_budget(points, gap)?);
        match self.mode {
            Mode::Tight if curve.passes(&curve.excess()) => out.push(curve.end, 1.0),
            Mode::Tight => curve.march_from(0.0, 0.25, out),
            Mode::Fast => even::place_scalar(&curve, out),
            // Vertices leave the curve only where that saves a line.
            Mode::Fewest => {
                let start = out.points.len();
                Self { mode: Mode::Tight, ..*self }.bezier(points, gap, out)?;
                out.keep_fewer(start, |to_beat, out| fewest::place(&curve, to_beat, out));
            }
        }
        Ok(())
    }
}
