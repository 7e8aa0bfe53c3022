//! Fixed ways to cut a curve that needs only a few lines. Proving several at once is quicker than
//! placing one.

use super::chord::SquaredBound;

/// Several ways to cut `0..1` into the same number of chords, side by side in sixteen lanes.
pub(super) struct Guess {
    pub chords: usize,
    pub starts: [f32; 16],
    pub ends: [f32; 16],
    /// The ends again, for each way, as they are evaluated.
    ways: [[f64; 8]; 8],
    /// One bit at each way's first lane.
    firsts: u32,
}

/// Each way is `t + lean·t(1 - t)` at even steps of `t`, and the evenest comes first.
static GUESSES: [Guess; 4] = [
    Guess::new(2, &[0.0, 0.12, -0.12, 0.25, -0.25, 0.4, -0.4]),
    Guess::new(3, &[0.0, 0.14, -0.14, 0.3, -0.3]),
    Guess::new(4, &[0.0, 0.17, -0.17]),
    Guess::new(5, &[0.0, 0.15, -0.15]),
];

impl Guess {
    const fn new(chords: usize, leans: &[f32]) -> Self {
        let mut guess = Self {
            chords,
            starts: [0.0; 16],
            ends: [0.0; 16],
            ways: [[0.0; 8]; 8],
            firsts: 0,
        };
        let mut lane = 0;
        while lane < chords * leans.len() {
            let way = lane / chords;
            let chord = lane % chords;
            let t = (chord + 1) as f32 / chords as f32;
            guess.ends[lane] = t + leans[way] * t * (1.0 - t);
            guess.ways[way][chord] = guess.ends[lane] as f64;
            if chord == 0 {
                guess.firsts |= 1 << lane;
            } else {
                guess.starts[lane] = guess.ends[lane - 1];
            }
            lane += 1;
        }
        guess
    }

    /// A curve that is `n²` tolerances from its chord needs about `n` lines, and seldom fewer.
    #[inline(always)]
    pub fn for_excess(whole: &SquaredBound<f64>) -> Option<&'static Self> {
        let beyond = |lines: f64| usize::from(whole.numerator > whole.denominator * lines.powi(4));
        let index = beyond(2.02) + beyond(3.02) + beyond(4.02) + beyond(4.9);
        // Just past a whole number, well placed vertices often save the line that a guess would
        // spend.
        let sure = beyond(2.2) + beyond(3.3) + beyond(4.4);
        GUESSES.get(index).filter(|_| sure == index)
    }

    /// The ends of the first way whose chords all have their bit in `passed`.
    #[inline(always)]
    pub fn first_passing(&self, passed: u32) -> Option<&[f64; 8]> {
        let whole = (1..5).fold(passed & self.firsts, |all, shift| {
            if shift < self.chords {
                all & passed >> shift
            } else {
                all
            }
        });
        (whole != 0).then(|| {
            &self.ways[(self.firsts & ((1 << whole.trailing_zeros()) - 1)).count_ones() as usize]
        })
    }
}
