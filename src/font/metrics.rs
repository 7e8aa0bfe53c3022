//! The vertical metrics of a font.

/// Heights above the baseline, in font units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The size of the em.
    pub units_per_em: f64,
    /// The top of a line.
    pub ascender: f64,
    /// The bottom of a line, which is below zero.
    pub descender: f64,
    /// The space between lines.
    pub line_gap: f64,
    /// The height of small letters, if the font gives it.
    pub x_height: Option<f64>,
    /// The height of capitals, if the font gives it.
    pub cap_height: Option<f64>,
}

impl Metrics {
    /// `line` is the ascender, the descender and the gap, and `heights` those of small letters and
    /// capitals. Values that make no sense count as absent.
    pub(super) fn new(em: f64, line: Option<[f64; 3]>, heights: [Option<f64>; 2]) -> Self {
        let line = line.filter(|line| line[0] > line[1]);
        let [ascender, descender, line_gap] = line.unwrap_or([0.8 * em, -0.2 * em, 0.0]);
        let [x_height, cap_height] = heights.map(|height| height.filter(|&height| height > 0.0));
        Self {
            units_per_em: em,
            ascender,
            descender,
            line_gap,
            x_height,
            cap_height,
        }
    }
}
