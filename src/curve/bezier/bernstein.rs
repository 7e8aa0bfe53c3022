//! Polynomials on `0..1` in Bernstein form: products, derivatives and roots.
//!
//! A polynomial is a slice of coefficients, which are the control points of a one-dimensional
//! Bézier curve. It is never converted to the power basis, which loses all its digits at high
//! degrees.

use super::casteljau;

/// The values at `t` of all Bernstein polynomials of a degree: a Bézier curve's blending functions.
///
/// ```
/// assert_eq!(loftsman::bernstein(2, 0.5), [0.25, 0.5, 0.25]);
/// ```
pub fn bernstein(degree: usize, t: f64) -> Vec<f64> {
    let mut values = vec![0.0; degree + 1];
    values[0] = 1.0;
    for row in 1..=degree {
        for index in (1..=row).rev() {
            values[index] = values[index] * (1.0 - t) + values[index - 1] * t;
        }
        values[0] *= 1.0 - t;
    }
    values
}

/// The binomial coefficients `C(degree, k)`, for `k` from 0 to `degree`.
fn binomials(degree: usize) -> impl Iterator<Item = f64> {
    (0..=degree).scan(1.0, move |next, k| {
        Some(std::mem::replace(
            next,
            *next * (degree - k) as f64 / (k + 1) as f64,
        ))
    })
}

/// A polynomial that is prepared for many evaluations with no allocation. Its coefficients are
/// stored multiplied by their binomials.
#[derive(Clone, Debug)]
pub(in crate::curve) struct Evaluator(Vec<f64>);

impl Evaluator {
    /// The polynomial with these coefficients, times `scale`.
    pub fn new(mut coefficients: Vec<f64>, scale: f64) -> Self {
        let degree = coefficients.len() - 1;
        coefficients
            .iter_mut()
            .zip(binomials(degree))
            .for_each(|(value, binomial)| *value *= binomial * scale);
        Self(coefficients)
    }

    /// The value at `t`, by a Horner-like scheme in `t` and `1 - t`.
    pub fn at(&self, t: f64) -> f64 {
        let add =
            |(sum, power): (f64, f64), value: &f64| (sum * (1.0 - t) + value * power, power * t);
        self.0.iter().fold((0.0, 1.0), add).0
    }
}

/// Multiplies two polynomials. Scaled by their binomials, the coefficients convolve as in the power
/// basis.
pub(in crate::curve) fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut result = vec![0.0; a.len() + b.len() - 1];
    let b: Vec<_> = b
        .iter()
        .zip(binomials(b.len() - 1))
        .map(|(value, binomial)| value * binomial)
        .collect();
    for (index, (value, binomial)) in a.iter().zip(binomials(a.len() - 1)).enumerate() {
        result[index..]
            .iter_mut()
            .zip(&b)
            .for_each(|(sum, other)| *sum += value * binomial * other);
    }
    let degree = result.len() - 1;
    result
        .iter_mut()
        .zip(binomials(degree))
        .for_each(|(sum, binomial)| *sum /= binomial);
    result
}

/// Returns `a + b·scale`. The two must have the same degree.
pub(in crate::curve) fn combined(mut a: Vec<f64>, b: &[f64], scale: f64) -> Vec<f64> {
    a.iter_mut().zip(b).for_each(|(a, b)| *a += b * scale);
    a
}

/// The dot product of two vectors of polynomials.
pub(in crate::curve) fn dot(a: &[Vec<f64>], b: &[Vec<f64>]) -> Vec<f64> {
    a.iter()
        .zip(b)
        .map(|(a, b)| product(a, b))
        .reduce(|sum, term| combined(sum, &term, 1.0))
        .unwrap_or_else(|| vec![0.0])
}

pub(in crate::curve) fn derivative(a: &[f64]) -> Vec<f64> {
    if a.len() == 1 {
        vec![0.0]
    } else {
        (0..a.len() - 1)
            .map(|index| casteljau::derivative_point(a, index))
            .collect()
    }
}

/// The largest absolute coefficient, which bounds the polynomial on `0..1`.
pub(in crate::curve) fn largest(a: &[f64]) -> f64 {
    a.iter().fold(0.0, |most, value| most.max(value.abs()))
}

/// Where the polynomial changes sign inside `0..1`, in order. Coefficients up to `noise` count as
/// zero.
pub(in crate::curve) fn sign_changes(mut coefficients: Vec<f64>, noise: f64) -> Vec<f64> {
    coefficients
        .iter_mut()
        .filter(|value| value.abs() <= noise)
        .for_each(|value| *value = 0.0);
    let mut roots = Vec::new();
    isolate(coefficients, 0.0, 1.0, &mut |t, _| roots.push(t));
    roots
}

/// Finds the sign changes of a polynomial by subdivision, and calls `root` with each, in order, and
/// with whether the polynomial rises there. `after` holds the coefficients over the interval from
/// `start` to `start + width`.
///
/// By Descartes' rule of signs, the coefficients change sign at least as often as the polynomial.
/// So an interval with no change has no root, one with one change has exactly one, and any other is
/// halved.
#[inline]
pub(in crate::curve) fn isolate<B: AsRef<[f64]> + AsMut<[f64]> + Clone>(
    mut after: B,
    start: f64,
    width: f64,
    root: &mut impl FnMut(f64, bool),
) {
    let mut changes = 0;
    let mut last = 0.0;
    for &value in after.as_ref() {
        changes += u32::from(value * last < 0.0);
        last = if value == 0.0 { last } else { value.signum() };
    }
    // In an interval too narrow to halve, an odd number of changes counts as one root and an even
    // number as none.
    if changes == 1 || (changes % 2 == 1 && width < 1e-12) {
        root(
            start + width * bracketed_root(&after, last > 0.0),
            last > 0.0,
        );
    } else if changes > 1 && width >= 1e-12 {
        let mut before = after.clone();
        casteljau::split(after.as_mut(), 0.5, before.as_mut());
        // A root exactly at the midpoint is inside neither half. It is a sign change if the nearest
        // nonzero coefficients on its two sides differ in sign.
        let sign = |value: &f64| (*value != 0.0).then_some(*value > 0.0);
        let on_the_cut = (after.as_ref()[0] == 0.0).then(|| {
            (
                before.as_ref().iter().rev().find_map(sign),
                after.as_ref().iter().find_map(sign),
            )
        });
        isolate(before, start, width / 2.0, root);
        if let Some((Some(left), Some(right))) = on_the_cut
            && left != right
        {
            root(start + width / 2.0, right);
        }
        isolate(after, start + width / 2.0, width / 2.0, root);
    }
}

/// Finds the one root in `0..1` by Newton's method, starting where the control polygon crosses
/// zero. A step that would leave the bracket around the root is replaced by bisection.
#[inline]
fn bracketed_root<B: AsRef<[f64]> + AsMut<[f64]> + Clone>(coefficients: &B, rises: bool) -> f64 {
    let values = coefficients.as_ref();
    let degree = (values.len() - 1) as f64;
    let crossing = values.windows(2).position(|pair| pair[0] * pair[1] < 0.0);
    let mut t = crossing.map_or(0.5, |index| {
        (index as f64 + values[index] / (values[index] - values[index + 1])) / degree
    });
    let mut low = 0.0;
    let mut high = 1.0;
    let mut work = coefficients.clone();
    for _ in 0..80 {
        // De Casteljau's algorithm down to two values, which give both the value and the slope.
        let row = work.as_mut();
        row.copy_from_slice(values);
        for length in (2..row.len()).rev() {
            for index in 0..length {
                row[index] = row[index] * (1.0 - t) + row[index + 1] * t;
            }
        }
        let value = row[0] * (1.0 - t) + row[1] * t;
        let step = value / ((row[1] - row[0]) * degree);
        if value == 0.0 {
            return t;
        }
        // The error after a step is about its square.
        if step.abs() < 1e-9 && (low..=high).contains(&(t - step)) {
            return t - step;
        }
        *(if (value > 0.0) == rises {
            &mut high
        } else {
            &mut low
        }) = t;
        t = if t - step > low && t - step < high {
            t - step
        } else {
            low.midpoint(high)
        };
    }
    t
}
