//! Measures a stroke font's letters, so that `accents.rs` can size and place marks on them. Font
//! files give their heights and slant wrongly or not at all.

use kurbo::Point;

use super::design;
use super::glyphs::Glyphs;
use crate::{Outline, Segment};

/// The size and the slant of a font's letters, in its own units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Proportions {
    pub x_height: f64,
    /// The size of one unit of the built-in design, in this font.
    pub unit: f64,
    /// How far stems lean to the right for each unit of height. Each case has its own, since Greek
    /// fonts slant only one.
    small_slant: f64,
    capital_slant: f64,
}

impl Proportions {
    /// Measures typical Latin, Greek or Cyrillic letters, whichever the font has. A height that
    /// can't be measured is derived from the other, or from the em.
    pub fn of(glyphs: &Glyphs) -> Self {
        let outlines = |letters: &'static str| {
            let found = letters.chars().filter_map(|letter| glyphs.genuine(letter));
            found.map(|glyph| &glyph.outline)
        };
        let height = |letters| {
            outlines(letters).find_map(|outline| Some(outline.bounds()?.y1).filter(|&y| y > 0.0))
        };
        let ratio = design::X_HEIGHT / design::CAP_HEIGHT;
        let measured_cap = height("HEZANOUCS\u{397}\u{41d}");
        let x_height = height("xzoeacnus\u{3bf}\u{43e}")
            .or(measured_cap.map(|height| height * ratio))
            .unwrap_or(glyphs.metrics.units_per_em / 2.0);
        let cap_height = measured_cap.unwrap_or(x_height / ratio);
        Self {
            x_height,
            unit: (x_height / design::X_HEIGHT + cap_height / design::CAP_HEIGHT) / 2.0,
            small_slant: slant(outlines("hlmnpημρпш")),
            capital_slant: slant(outlines("EHILTΓΠПШ")),
        }
    }

    pub fn slant_of(&self, letter: char) -> f64 {
        if letter.is_uppercase() {
            self.capital_slant
        } else {
            self.small_slant
        }
    }
}

/// Estimates the slant of stems: the median of dx/dy over the segments steeper than 45°, weighted
/// by their height.
fn slant<'a>(letters: impl Iterator<Item = &'a Outline>) -> f64 {
    let mut stems = Vec::from_iter(
        letters
            .flat_map(Outline::segments)
            .map(|segment| segment.end() - segment.start())
            .filter(|step| step.x.abs() < step.y.abs())
            .map(|step| (step.x / step.y, step.y.abs())),
    );
    stems.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut to_middle = stems.iter().map(|stem| stem.1).sum::<f64>() / 2.0;
    let median = stems.iter().find(|stem| {
        to_middle -= stem.1;
        to_middle <= 0.0
    });
    median.map_or(0.0, |stem| stem.0)
}

/// Points along a letter's strokes, close enough together to place a mark by.
pub(super) struct StrokeSamples(Vec<Point>);

impl StrokeSamples {
    pub fn of(outline: &Outline) -> Self {
        const STEPS: u8 = 32;
        let along = |segment: Segment| {
            (0..=STEPS).map(move |step| segment.eval(f64::from(step) / f64::from(STEPS)))
        };
        Self(outline.segments().flat_map(along).collect())
    }

    fn between(&self, low: f64, high: f64) -> impl Iterator<Item = Point> {
        let points = self.0.iter().copied();
        points.filter(move |point| (low..=high).contains(&point.y))
    }

    /// The point furthest left between two heights.
    pub fn leftmost(&self, low: f64, high: f64) -> Option<Point> {
        self.between(low, high).min_by(|a, b| a.x.total_cmp(&b.x))
    }

    /// The point furthest right between two heights.
    pub fn rightmost(&self, low: f64, high: f64) -> Option<Point> {
        self.between(low, high).max_by(|a, b| a.x.total_cmp(&b.x))
    }

    /// The x halfway across the ink between two heights.
    pub fn middle(&self, low: f64, high: f64) -> Option<f64> {
        let left = self.leftmost(low, high)?.x;
        Some(left.midpoint(self.rightmost(low, high)?.x))
    }
}
