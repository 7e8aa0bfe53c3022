//! Even steps of `t`: all of [`Mode::Fast`](super::Mode::Fast), and most quadratics.
//!
//! Over a step `h` about `m`, a cubic is `h²/8·(1 - τ²)·c″(m + hτ/6)` away from the point of its
//! chord at the same `τ`. So only `c″` from `h/3` to `1 - h/3` counts, and being linear it is
//! longest at one of these two.

use fearless_simd::{f32x16, f64x8, prelude::*};
use kurbo::Point;

use super::budget::{Budget, larger};
use super::chord::dot;
use super::powers::{Powers, point};
use super::prepared::Prepared;
use super::vertices::Vertices;

/// What `$value` comes to for each count of chords from 1 to 16.
macro_rules! for_each_count {
    ($kind:ty, |$count:ident| $value:expr) => {{
        let mut table = [0.0; 16];
        let mut lane = 0;
        while lane < table.len() {
            let $count = (lane + 1) as $kind;
            table[lane] = $value;
            lane += 1;
        }
        table
    }};
}
pub(super) use for_each_count;

const STEPS: [f64; 16] = for_each_count!(f64, |count| 1.0 / count);
pub(super) const FOURTH_POWERS: [f32; 16] =
    for_each_count!(f32, |count| count * count * count * count);
const KEPT: [f32; 16] = for_each_count!(f32, |count| 1.0 - 1.0 / (3.0 * count));
const INSETS: [f32; 16] = for_each_count!(f32, |count| 1.0 / (3.0 * count));

impl<S: Simd> Powers<S> {
    /// Appends `inner` evenly spaced points, fewer than sixteen, and the end.
    #[inline(always)]
    pub fn push_few_steps<const N: usize>(&self, inner: usize, out: &mut Vertices) {
        let load = if S::f64s::LEN < 8 {
            f64::from(FOURTH_POWERS[inner])
        } else {
            0.0
        };
        self.push_steps::<N>(inner + 1, STEPS[inner], load, out);
    }

    /// Appends `count` points at multiples of `step`, with the end as the last.
    ///
    /// `load` is above `(count - 1)⁴`. It is known sooner than `count`, so a wrong guess at the
    /// loop's end costs less.
    #[inline(always)]
    fn push_steps<const N: usize>(&self, count: usize, step: f64, load: f64, out: &mut Vertices) {
        let simd = self.start.simd;
        let length = out.points.len() + count;
        let [start, linear, square, cube] = [
            f64x8::block_splat(self.start),
            f64x8::block_splat(self.linear),
            f64x8::block_splat(self.square),
            f64x8::block_splat(self.cube),
        ];
        let mut ordinals = f64x8::simd_from(simd, [1., 1., 2., 2., 3., 3., 4., 4.]);
        let mut done = 0.0;
        loop {
            // Making too many and dropping the rest is quicker than stopping in time.
            let mut points = [Point::ZERO; 16];
            let block = &mut points[..(2 * S::f64s::LEN).max(8)];
            for four in block.chunks_exact_mut(4) {
                let t = ordinals * step;
                let bend = if N == 3 {
                    square
                } else {
                    t.mul_add(cube, square)
                };
                let xy = t.mul_add(t.mul_add(bend, linear), start);
                for (index, point) in four.iter_mut().enumerate() {
                    *point = Point::new(xy[2 * index], xy[2 * index + 1]);
                }
                ordinals += 4.0;
            }
            out.points.extend_from_slice(block);
            done += block.len() as f64;
            if (done * done) * (done * done) >= load {
                break;
            }
        }
        out.points.truncate(length);
        if let Some(last) = out.points.last_mut() {
            *last = point(self.end);
        }
        if let Some(parameters) = &mut out.parameters {
            push_parameters(parameters, count, step);
        }
    }
}

#[inline(never)]
fn push_parameters(parameters: &mut Vec<f64>, count: usize, step: f64) {
    parameters.extend((1..count).map(|index| index as f64 * step).chain([1.0]));
}

/// Appends the vertices after the start.
#[inline(always)]
pub(super) fn place<S: Simd, const N: usize>(
    curve: &Powers<S>,
    budget: Budget,
    out: &mut Vertices,
) {
    let simd = curve.start.simd;
    // c″/8 at both ends, in tolerances.
    let scale = budget.scale * if N == 3 { 0.25 } else { 0.75 };
    let near = curve.bends[0] * scale;
    let far = curve.bends[1] * scale;
    let near = (near * near).reduce_sum();
    let far = (far * far).reduce_sum();
    let longest = larger(near, far);
    let allowed = budget.limit * budget.limit;
    if longest <= f64::from(FOURTH_POWERS[15]) * allowed {
        // Each lane tries one count: |c″|² is convex, and so lies below the line between its values
        // at the ends.
        let lanes = |table| f32x16::simd_from(simd, table);
        let shortest = if near < far { near } else { far };
        let room = lanes(FOURTH_POWERS) * allowed as f32;
        let passed = (lanes(KEPT) * longest as f32)
            .simd_le(lanes(INSETS).mul_add(-shortest as f32, room))
            .to_bitmask();
        let index = (passed as u32 | 0x8000).trailing_zeros() as usize;
        curve.push_few_steps::<N>(index, out);
    } else {
        let load = longest / allowed;
        let count = load.sqrt().sqrt().ceil();
        curve.push_steps::<N>(
            count as u32 as usize,
            count.recip(),
            load * (1.0 + 1e-9),
            out,
        );
    }
}

/// The scalar path takes `c″` at the very ends.
pub(super) fn place_scalar(curve: &Prepared, out: &mut Vertices) {
    let squared = |t| dot(curve.shape.derivatives(t).1, curve.shape.derivatives(t).1);
    let count = (larger(squared(0.0), squared(1.0)).sqrt() / (4.0 * curve.budget.limit))
        .sqrt()
        .ceil();
    for t in (1..count as u32).map(|index| f64::from(index) / count) {
        out.push(curve.point(t), t);
    }
    out.push(curve.end, 1.0);
}
