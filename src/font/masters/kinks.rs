//! Finds joints that are smooth in the masters and kink between them.
//!
//! Under linear interpolation, a point stays in line with its two neighbours if that line keeps its
//! angle, or if the two *arms*, from the point to its neighbours, keep the ratio of their lengths.
//! If both change, the point leaves the line, and by most near the middle of the span.

use kurbo::{Point, Vec2};

use super::comparison::{Comparison, Fault, Mend};
use super::spans::Span;
use crate::font::{Contour, GlyphPoints, Rule};

/// A joint of a master that turns by more degrees is a corner, whatever rounding could explain.
const CORNER: f64 = 10.0;
/// A joint that turns by fewer degrees is smooth, however long its arms are.
const SMOOTH: f64 = 0.5;
/// A kink can be seen if it is both sharp and deep: if its angle in degrees times its depth in
/// thousandths of an em exceeds this. Most variable fonts have many kinks below it.
const VISIBLE: f64 = 20.0;

/// A point on the curve, with the vectors from the stored point before it and to the one after it.
#[derive(Clone, Copy)]
struct Joint {
    point: Point,
    arriving: Vec2,
    leaving: Vec2,
}

impl Joint {
    fn of(contour: &Contour, index: usize) -> Self {
        let count = contour.nodes.len();
        let [before, point, after] =
            [count - 1, 0, 1].map(|ahead| contour.nodes[(index + ahead) % count].point);
        Self {
            point,
            arriving: point - before,
            leaving: after - point,
        }
    }

    /// The distance from the point to the line through its neighbours, or the length of its shorter
    /// arm if it turns back.
    fn offset(self) -> f64 {
        let Self {
            arriving, leaving, ..
        } = self;
        if arriving.dot(leaving) <= 0.0 {
            return arriving.hypot2().min(leaving.hypot2()).sqrt();
        }
        arriving.cross(leaving).abs() / (arriving + leaving).hypot2().sqrt()
    }

    /// The angle by which it turns, without its sign.
    fn degrees(self) -> f64 {
        self.arriving
            .cross(self.leaving)
            .abs()
            .atan2(self.arriving.dot(self.leaving))
            .to_degrees()
    }

    /// Whether the joint was meant to be smooth. `rounding` is how far rounding to the grid can put
    /// a smooth point off its line.
    fn is_smooth(self, rounding: f64) -> bool {
        self.arriving.dot(self.leaving) > 0.0
            && self.degrees()
                < if self.offset() <= rounding {
                    CORNER
                } else {
                    SMOOTH
                }
    }
}

impl Comparison<'_> {
    /// Finds the kinks along a span, from samples at its quarters. `ends` is the glyph at its two
    /// ends.
    pub(super) fn kinks(&self, span: &Span, ends: &[GlyphPoints; 2]) -> Vec<Fault> {
        if !self.applies(Rule::InterpolatedKink) || !self.is_tested.contains(&true) {
            return Vec::new();
        }
        let rounding = self.options.grid * std::f64::consts::SQRT_2;
        let fractions = span.fractions(4);
        let samples = Vec::from_iter(fractions.iter().map(|&fraction| self.at(span, fraction)));
        // The masters in which a joint must be smooth. For a span that ends at no master, it is all
        // of them.
        let reference_masters = match span.to {
            Some(_) => self.drawings(span).to_vec(),
            None => self.masters.iter().map(|master| &master.points).collect(),
        };
        let mut faults = Vec::new();
        for contour in (0..self.is_tested.len()).filter(|&contour| self.is_tested[contour]) {
            let nodes = &ends[0].contours[contour].nodes;
            for index in (0..nodes.len()).filter(|&index| nodes[index].is_on_curve()) {
                let joint = |glyph: &GlyphPoints| Joint::of(&glyph.contours[contour], index);
                let offsets = samples
                    .iter()
                    .map(|glyph| joint(glyph).offset())
                    .enumerate();
                let Some((worst, size)) = offsets.max_by(|a, b| a.1.total_cmp(&b.1)) else {
                    continue;
                };
                let in_masters = reference_masters
                    .iter()
                    .map(|glyph| joint(glyph).offset())
                    .fold(0.0, f64::max);
                let allowance = in_masters.max(rounding / 2.0);
                if size <= allowance
                    || !reference_masters
                        .iter()
                        .all(|glyph| joint(glyph).is_smooth(rounding))
                {
                    continue;
                }
                let kink = joint(&samples[worst]);
                let number = self.point_number(contour, index);
                faults.push(Fault {
                    rule: Rule::InterpolatedKink,
                    contour,
                    detail: index,
                    worst: fractions[worst],
                    position: kink.point,
                    size,
                    allowance,
                    is_benign: kink.degrees() * (size - allowance) < VISIBLE * self.milli_em || self.is_buried(&samples[worst], kink.point),
                    message: format!("the smooth point {number} kinks by {:.1}°", kink.degrees()),
                    onset: None,
                    mend: Mend::Shared(format!(
                        "give the arms of point {number} the same angle, or the same ratio of lengths, in these masters"
                    )),
                });
            }
        }
        faults
    }

    /// Whether a point is hidden inside the fill. It probes in four directions, which are turned
    /// off the axes so that they don't run along horizontal or vertical edges.
    fn is_buried(&self, glyph: &GlyphPoints, point: Point) -> bool {
        let outline = glyph.outline();
        let angles = (0..4).map(|quarter| 0.3 + f64::from(quarter) * std::f64::consts::FRAC_PI_2);
        angles
            .map(Vec2::from_angle)
            .all(|way| outline.winding(point + way * (2.0 * self.milli_em)) != 0)
    }
}
