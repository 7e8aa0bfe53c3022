//! Flattens one cubic or quadratic: by a single chord, in SIMD lanes, or by the scalar march.

use fearless_simd::{Level, dispatch};
use kurbo::{Point, Vec2};

use super::budget::{Refusal, Tolerance, check_finite, larger};
use super::chord::{Polynomial, SquaredBound};
use super::lanes;
use super::march::march;
use super::vertices::Vertices;

/// A curve made ready for placing and proving chords.
pub(super) struct Prepared {
    pub start: Point,
    /// The way from the start, for vertices.
    pub offset: Polynomial<f64>,
    /// The same in tolerances, for bounds.
    pub shape: Polynomial<f64>,
    /// The largest bound that passes.
    pub limit: f64,
    /// The squared bound of the whole curve against one chord.
    pub excess: SquaredBound<f64>,
}

impl Prepared {
    /// Appends the vertices strictly between `start` and the end, one proven chord at a time.
    #[inline(never)]
    fn march_from(&self, start: f64, step: f64, out: &mut Vertices) {
        let load = |start, end| {
            let bound = self.shape.bound(start, end);
            (bound.numerator / (bound.denominator * self.limit * self.limit)).sqrt().sqrt()
        };
        march(start, step, load, |t| {
            let [x, y] = self.offset.eval(t);
            out.push(self.start + Vec2::new(x, y), t);
        });
    }
}

/// Appends the vertices after the start of the Bézier curve with these three or four control points.
///
/// With no `level`, it takes the scalar path.
pub(super) fn flatten_bezier<const N: usize>(
    points: &[Point; N],
    tolerance: Tolerance,
    level: Option<Level>,
    out: &mut Vertices,
) -> Result<(), Refusal> {
    check_finite(points)?;
    let (start, end) = (points[0], points[N - 1]);
    let [first, second, last] = [points[1] - start, points[2] - start, end - start];
    let size = |vector: Vec2| larger(vector.x.abs(), vector.y.abs());
    let budget = tolerance.budget(start, larger(larger(size(first), size(second)), size(last)), 0.0)?;
    let (linear, cube) = match N {
        3 => (first * 2.0, Vec2::ZERO),
        _ => (first * 3.0, last + (first - second) * 3.0),
    };
    let square = last - linear - cube;
    let scaled =
        |vector: Vec2, share: f64| [vector.x * (share * budget.scale), vector.y * (share * budget.scale)];

    let whole =
        SquaredBound::of_part(scaled(last, 0.5), scaled(square + cube * 1.5, 0.25), scaled(cube, 0.125));
    if whole.numerator > whole.denominator * (budget.limit * budget.limit) {
        let curve = Prepared {
            start,
            offset: Polynomial {
                linear: [linear.x, linear.y],
                square: [square.x, square.y],
                cube: [cube.x, cube.y],
            },
            shape: Polynomial {
                linear: scaled(linear, 1.0),
                square: scaled(square, 1.0),
                cube: scaled(cube, 1.0),
            },
            limit: budget.limit,
            excess: whole,
        };
        let rest = match level {
            Some(level) => place_in_lanes(level, &curve, out),
            None => Some(lanes::Rest::ALL),
        };
        if let Some(rest) = rest {
            curve.march_from(rest.start, rest.step, out);
        }
    }
    out.push(end, 1.0);
    Ok(())
}

/// Not generic, so that the kernels are compiled only once for each level.
fn place_in_lanes(level: Level, curve: &Prepared, out: &mut Vertices) -> Option<lanes::Rest> {
    dispatch!(level, simd => lanes::place(simd, curve, out))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flatten::oracle;

    /// The best level of this machine, and the lesser ones that it implies.
    fn levels() -> impl Iterator<Item = Level> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let lesser = [best.as_avx2().map(Level::Avx2), best.as_sse4_2().map(Level::Sse4_2)];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let lesser = [None];
        lesser.into_iter().flatten().chain([best, Level::baseline()])
    }

    #[test]
    fn every_simd_level_keeps_the_bound() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            // A coarse grid makes cusps, loops and coincident points common.
            let curve = [(); 4].map(|()| Point::new(rng.i8(-2..=2).into(), rng.i8(-2..=2).into()));
            let tolerance = Tolerance::new(0.5_f64.powi(round % 12)).unwrap();
            for level in levels() {
                let (mut points, mut ts) = (vec![curve[0]], vec![0.0]);
                let mut out = Vertices { points: &mut points, parameters: Some(&mut ts) };
                flatten_bezier(&curve, tolerance, Some(level), &mut out).unwrap();
                let vertices: Vec<_> = points.into_iter().zip(ts).collect();
                for pair in vertices.windows(2) {
                    let error = oracle::chord_distance(oracle::bezier(&curve), pair[0], pair[1]);
                    assert!(error <= tolerance.value(), "{level:?} strays {error} from {curve:?}");
                }
            }
        }
    }
}
