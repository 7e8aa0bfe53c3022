//! Integrals, by adaptive Gauss-Kronrod quadrature.

use std::array::from_fn;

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

/// Returns the integral by the 15-point rule, and as an estimate of its error, the difference from
/// the 7-point rule.
#[inline]
pub(super) fn estimate(f: &impl Fn(f64) -> f64, start: f64, end: f64) -> (f64, f64) {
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

/// Integrates `f` by halving the interval until the two rules agree, to a depth of 18. It calls
/// `piece` with the end and the integral of each part, in order.
#[inline]
pub(super) fn integrate(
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
