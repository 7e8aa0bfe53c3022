//! The vertical metrics of a font.

/// A font's vertical metrics, in font units. Heights are measured up from the baseline.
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
    /// Makes metrics from `line`, which is `[ascender, descender, line_gap]`, and `heights`, which
    /// is `[x_height, cap_height]`. An ascender that is not above the descender, or a height that
    /// is not above zero, counts as absent. The default line runs from -0.2 em to 0.8 em.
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
