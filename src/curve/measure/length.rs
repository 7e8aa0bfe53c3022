//! Length, its inverse and area, by adaptive Gauss-Kronrod quadrature.

use std::array::from_fn;

use kurbo::Point;

use crate::curve::point::{lerp, norm};
use crate::curve::{Cubic, Curve, Outline, Segment};

/// The nodes from the middle outwards, each with its weight in Kronrod's 15-point rule and in
/// Gauss's 7-point one. They are used in pairs, so the middle has half its weights.
const RULE: [[f64; 3]; 8] = [
    [0.0, 0.104_741_070_542_363_91, 0.208_979_591_836_734_7],
    [0.207_784_955_007_898_48, 0.204_432_940_075_298_89, 0.0],
    [
        0.405_845_151_377_397_2,
        0.190_350_578_064_785_42,
        0.381_830_050_505_118_9,
    ],
    [0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0],
    [
        0.741_531_185_599_394_5,
        0.140_653_259_715_525_92,
        0.279_705_391_489_276_64,
    ],
    [0.864_864_423_359_769_1, 0.104_790_010_322_250_19, 0.0],
    [
        0.949_107_912_342_758_5,
        0.063_092_092_629_978_56,
        0.129_484_966_168_869_7,
    ],
    [0.991_455_371_120_812_6, 0.022_935_322_010_529_224, 0.0],
];

/// The integral by the finer rule, and how far the coarser one is from it.
#[inline]
fn estimate(f: &impl Fn(f64) -> f64, start: f64, end: f64) -> (f64, f64) {
    let middle = start.midpoint(end);
    let radius = (end - start) / 2.0;
    let pairs: [f64; 8] =
        from_fn(|index| f(middle - radius * RULE[index][0]) + f(middle + radius * RULE[index][0]));
    let [fine, coarse] = [1, 2].map(|rule| {
        let term = |index: usize| pairs[index] * RULE[index][rule];
        radius
            * (((term(0) + term(2)) + (term(4) + term(6)))
                + ((term(1) + term(3)) + (term(5) + term(7))))
    });
    (fine, (fine - coarse).abs())
}

/// Halves the interval until the rules agree, and calls `piece` with the end and the integral of
/// each part.
#[inline]
fn integrate(
    f: &impl Fn(f64) -> f64,
    start: f64,
    end: f64,
    accuracy: f64,
    depth: u32,
    piece: &mut impl FnMut(f64, f64),
) {
    let (value, error) = estimate(f, start, end);
    if error > accuracy.max(1e-13 * value.abs()) && depth < 18 {
        let middle = start.midpoint(end);
        integrate(f, start, middle, accuracy * 0.7, depth + 1, piece);
        integrate(f, middle, end, accuracy * 0.7, depth + 1, piece);
    } else {
        piece(end, value);
    }
}

/// Turns lengths along a curve into parameters, and back. [`Curve::ruler`] makes one.
///
/// ```
/// use loftsman::{Cubic, Curve, kurbo::Point};
///
/// let uneven = Cubic { points: [0.0, 0.0, 1.0, 9.0].map(|x| Point::new(x, 0.0)) };
/// let marks: Vec<_> = uneven.ruler(1e-9).divide(3).map(|t| uneven.eval(t).x.round()).collect();
/// assert_eq!(marks, [0.0, 3.0, 6.0, 9.0]);
/// ```
#[derive(Clone, Debug)]
pub struct Ruler<'a, C> {
    curve: &'a C,
    /// Parameters with the length up to each. One rule is accurate between two of them.
    marks: Vec<(f64, f64)>,
    accuracy: f64,
}

impl<'a, C: Curve> Ruler<'a, C> {
    pub(in crate::curve) fn new(curve: &'a C, accuracy: f64) -> Self {
        let domain = curve.domain();
        let mut marks = vec![(domain.start, 0.0)];
        let mut total = 0.0;
        for span in curve.spans() {
            let mut start = span.range.start;
            for end in span
                .speed_extrema()
                .into_iter()
                .chain([1.0])
                .map(|local| span.parameter(local))
            {
                let share =
                    (accuracy * (end - start) / (domain.end - domain.start)).max(span.noise());
                integrate(
                    &|t| norm(curve.derivative(t)),
                    start,
                    end,
                    share,
                    0,
                    &mut |t, length| {
                        total += length;
                        marks.push((t, total));
                    },
                );
                start = end;
            }
        }
        Self {
            curve,
            marks,
            accuracy,
        }
    }

    /// The length of the whole curve.
    pub fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1].1
    }

    /// The length from the start up to `t`.
    pub fn length_at(&self, t: f64) -> f64 {
        let t = t
            .max(self.marks[0].0)
            .min(self.marks[self.marks.len() - 1].0);
        let (start, before) = self.marks[self.marks.partition_point(|mark| mark.0 <= t).max(1) - 1];
        before + estimate(&|t| norm(self.curve.derivative(t)), start, t).0
    }

    /// The parameter at `length` from the start. A length outside the curve gives the nearer end.
    pub fn parameter_at(&self, length: f64) -> f64 {
        let index = self.marks.partition_point(|mark| mark.1 < length);
        if index == 0 || length >= self.length() {
            return self.marks[if index == 0 { 0 } else { self.marks.len() - 1 }].0;
        }
        let (mut low, before) = self.marks[index - 1];
        let (mut high, after) = self.marks[index];
        let mut t = lerp(low, high, (length - before) / (after - before));
        for _ in 0..60 {
            let excess = self.length_at(t) - length;
            if excess.abs() <= (self.accuracy / 4.0).max(4.0 * f64::EPSILON * after) {
                break;
            }
            *(if excess > 0.0 { &mut high } else { &mut low }) = t;
            let newton = t - excess / norm(self.curve.derivative(t));
            t = if low < newton && newton < high {
                newton
            } else {
                low.midpoint(high)
            };
        }
        t
    }

    /// The parameters that divide the curve into `parts` of equal length, with both ends.
    pub fn divide(&self, parts: usize) -> impl Iterator<Item = f64> {
        (0..=parts).map(move |index| {
            self.parameter_at(self.length() * (index as f64 / parts.max(1) as f64))
        })
    }
}

/// Green's theorem about the start, from which the closing line adds nothing.
pub(in crate::curve) fn area(curve: &impl Curve<Point = Point>) -> f64 {
    let origin = curve.eval(curve.domain().start);
    let mut twice = 0.0;
    for span in curve.spans() {
        let bezier = span.bezier.map(|point| (point - origin).to_point());
        let accuracy = 1e-12 * (bezier.size() + norm(bezier.start())).powi(2);
        integrate(
            &|t| bezier.eval(t).to_vec2().cross(bezier.derivative(t)),
            0.0,
            1.0,
            accuracy,
            0,
            &mut |_, part| twice += part,
        );
    }
    twice / 2.0
}

impl Segment {
    /// Twice the area that a line from `origin` sweeps along it, in closed form.
    fn swept(&self, origin: Point) -> f64 {
        let start = self.start();
        let end = self.end();
        let chord = end - start;
        let bulge = match self {
            Self::Line(_) => 0.0,
            Self::Quadratic(curve) => (curve.points[1] - start).cross(chord) * 2.0 / 3.0,
            Self::Cubic(Cubic {
                points: [_, first, second, _],
            }) => {
                let first = *first - start;
                let second = *second - start;
                0.3 * (first.cross(second) + first.cross(chord)) + 0.6 * second.cross(chord)
            }
            Self::Arc(arc) => {
                arc.semi_diameters()[0].cross(arc.semi_diameters()[1])
                    * (arc.sweep() - arc.sweep().sin())
            }
        };
        (start - origin).cross(chord) + bulge
    }
}

impl crate::curve::Subpath<'_> {
    /// The area inside it, as if it were closed: positive if it runs from +x towards +y.
    pub fn signed_area(&self) -> f64 {
        self.segments()
            .fold(0.0, |sum, segment| sum + segment.swept(self.start()))
            / 2.0
    }

    /// Its length, to about `accuracy` for each segment.
    pub fn length(&self, accuracy: f64) -> f64 {
        self.segments()
            .fold(0.0, |sum, segment| sum + segment.length(accuracy))
    }
}

impl Outline {
    /// The sum of its subpaths' [signed areas](crate::curve::Subpath::signed_area).
    pub fn signed_area(&self) -> f64 {
        self.subpaths()
            .fold(0.0, |sum, subpath| sum + subpath.signed_area())
    }

    /// Its length, to about `accuracy` for each segment.
    pub fn length(&self, accuracy: f64) -> f64 {
        self.subpaths()
            .fold(0.0, |sum, subpath| sum + subpath.length(accuracy))
    }
}
