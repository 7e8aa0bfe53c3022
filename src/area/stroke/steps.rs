//! Divides a cubic into equal steps of its parameter, and tests four of them at a time for both
//! sides. See `docs/areas.md`, "A side as a straight step".

use fearless_simd::{Level, dispatch, f64x4, mask64x4, prelude::*};
use kurbo::{Point, Vec2};

use super::lanes::Vec2x4;

/// A cubic whose velocity is zero nowhere between its ends, and how it is to be divided.
pub(super) struct EvenSteps {
    pub ends: [Point; 2],
    /// The legs of its control polygon.
    pub legs: [Vec2; 3],
    /// The unit normal at its end.
    pub last_normal: Vec2,
    pub count: u8,
    pub radius: f64,
    pub error: f64,
    /// Whether a step may have normals that cross. It must not if the area beyond the evolute is
    /// drawn, whose error is not bounded here.
    pub may_cross: bool,
}

/// Four steps.
pub(super) struct Batch {
    /// The x and the y of their ends, and of the unit normals there.
    ends: [[f64; 4]; 2],
    normals: [[f64; 4]; 2],
    /// For the right and the left side, a bit for each step that is within the error.
    pub valid: [u8; 2],
    /// Likewise for the valid steps whose two normals don't cross.
    pub plain: [u8; 2],
}

impl Batch {
    /// The end of a step, and its unit normal.
    #[inline(always)]
    pub fn end(&self, lane: usize) -> (Point, Vec2) {
        let lane = lane % 4;
        (
            Point::new(self.ends[0][lane], self.ends[1][lane]),
            Vec2::new(self.normals[0][lane], self.normals[1][lane]),
        )
    }
}

impl EvenSteps {
    /// Tests four steps from number `first` on, which starts on `normal`. Those past the end mean
    /// nothing.
    #[inline]
    pub fn batch(&self, level: Level, first: u8, normal: Vec2) -> Batch {
        dispatch!(level, simd => self.test(simd, first, normal))
    }

    /// These are the bounds of `ControlPolygon`, rearranged to need few square roots.
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, first: u8, normal: Vec2) -> Batch {
        let width = f64::from(self.count).recip();
        let index = f64x4::simd_from(simd, [0.0, 1.0, 2.0, 3.0]) + f64::from(first);
        let is_last = index.simd_ge(f64::from(self.count) - 1.0);
        let from = index * width;
        let to = is_last.select(f64x4::splat(simd, 1.0), (index + 1.0) * width);
        // The legs of each step, divided by its width.
        let u = Vec2x4::quadratic_blossom(&self.legs, from, from);
        let v = Vec2x4::quadratic_blossom(&self.legs, from, to);
        let w = Vec2x4::quadratic_blossom(&self.legs, to, to);
        let [a, b, c] = self.legs;
        let ends = Vec2x4::cubic_blossom(&[Vec2::ZERO, a, a + b, a + b + c], to, to)
            + Vec2x4::splat(simd, self.ends[0].to_vec2());
        let ends = ends.replaced(is_last, self.ends[1].to_vec2());
        let normals = w.normalize().right().replaced(is_last, self.last_normal);
        let start_normals = normals.after(normal);
        let chord = u + v + w;
        let along = chord.normalize();

        // The width of the band that each step lies in, as in `ControlPolygon::thickness`.
        let [near, far] = [along.cross(u), w.cross(along)];
        let thickness = (near * far).simd_ge(0.0).select(
            near.abs().max(far.abs()) * (0.75 * width),
            (near.abs() + far.abs()) * (4.0 / 9.0 * width),
        );
        let legs = Legs {
            along: [u.dot(along), v.dot(along), w.dot(along)],
            squared: [u.dot(u), v.dot(v), w.dot(w)],
        };
        let speed = legs.along[0].min(legs.along[1]).min(legs.along[2]);
        // The cubic's own end normals may differ from those of its legs. A right normal's cross
        // product with a direction is its tangent's dot product with it.
        let end_cosine = start_normals.cross(along).min(normals.cross(along));
        let is_forward = speed.simd_ge(0.0);
        let is_within = is_forward & self.fits_band(thickness, &legs, end_cosine);

        // Normals don't cross if the curvature towards them times the radius is at most one.
        let bending = [v.cross(u), w.cross(u) * 0.5, w.cross(v)];
        let limit = speed * speed * speed * (1.5 * width);
        let right = bending[0].max(bending[1]).max(bending[2]) * self.radius;
        let left = bending[0].min(bending[1]).min(bending[2]) * -self.radius;
        let [right, left] = [right.simd_le(limit), left.simd_le(limit)];
        let mut valid = [is_within & right, is_within & left];
        if self.may_cross && !(right & left).all_true() {
            // Their crossing then stands for the evolute, which costs the thickness again.
            let with_crossing = is_forward & self.fits_band(thickness * 2.0, &legs, end_cosine);
            valid = [valid[0] | with_crossing, valid[1] | with_crossing];
        }
        // This is the first test of `crossing`, for each side.
        let turn = normals.cross(start_normals) * self.radius;
        let plain = [
            valid[0] & (normals.cross(chord) * width).simd_gt(turn),
            valid[1] & (start_normals.cross(chord) * width).simd_gt(-turn),
        ];
        Batch {
            plain: [plain[0].to_bitmask() as u8, plain[1].to_bitmask() as u8],
            ends: [ends.x.into(), ends.y.into()],
            normals: [normals.x.into(), normals.y.into()],
            valid: [valid[0].to_bitmask() as u8, valid[1].to_bitmask() as u8],
        }
    }

    /// Whether `thickness + radius·(1 − cos θ)` is within the error, for the angle θ between the
    /// chord and each leg and end normal.
    #[inline(always)]
    fn fits_band<S: Simd>(
        &self,
        thickness: f64x4<S>,
        legs: &Legs<S>,
        end_cosine: f64x4<S>,
    ) -> mask64x4<S> {
        // The floor only makes the test stricter, and keeps the cosine positive so that it can be
        // compared by its square.
        let cosine = ((thickness - self.error) * self.radius.recip() + 1.0)
            .max(f64x4::splat(thickness.simd, 0.7));
        let mut fits = thickness.simd_le(self.error) & end_cosine.simd_ge(cosine);
        for leg in 0..3 {
            fits &=
                (legs.along[leg] * legs.along[leg]).simd_ge(cosine * cosine * legs.squared[leg]);
        }
        fits
    }
}

/// The three legs of each step: their components along its chord, and their squared lengths.
struct Legs<S: Simd> {
    along: [f64x4<S>; 3],
    squared: [f64x4<S>; 3],
}
