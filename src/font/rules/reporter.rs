//! Collects the faults that the rules measure, has each graded, and keeps those that are to be
//! reported.

use kurbo::Point;

use crate::font::{Finding, GlyphId, Rule};

/// What the rules need to know of a glyph's font.
#[derive(Clone, Copy)]
pub(in crate::font) struct FontContext {
    /// A thousandth of the em, in font units.
    pub milli_em: f64,
    /// The step to which points were rounded, in font units.
    pub grid: f64,
    /// The sign that an outer contour's area should have: 1 in PostScript fonts, and -1 in
    /// TrueType.
    pub outer_sign: f64,
    /// Whether contours may overlap, as they do in variable fonts and composites.
    pub may_overlap: bool,
    /// Whether points were interpolated, so that even a straight edge may be off by a rounding.
    pub is_interpolated: bool,
}

/// A function that returns a fault's visibility, or `None` if it is not to be reported. It takes
/// the rule, the size beyond the allowance in thousandths of an em, and whether the fault is
/// benign.
pub(in crate::font) type Grade<'a> = &'a dyn Fn(Rule, f64, bool) -> Option<f64>;

/// The index of a contour, and that of a segment in it.
pub(super) type SegmentId = (usize, usize);

/// A fault as a rule measures it, in font units.
pub(super) struct Fault {
    pub rule: Rule,
    pub id: SegmentId,
    pub position: Point,
    pub size: f64,
    /// The part of the size that rounding may have caused.
    pub allowance: f64,
}

/// Gathers the findings of one glyph.
pub(super) struct Reporter<'a> {
    glyph: GlyphId,
    pub context: FontContext,
    grade: Grade<'a>,
    pub findings: Vec<Finding>,
}

impl<'a> Reporter<'a> {
    pub fn new(glyph: GlyphId, context: FontContext, grade: Grade<'a>) -> Self {
        Self {
            glyph,
            context,
            grade,
            findings: Vec::new(),
        }
    }

    /// Whether any fault of this rule could be reported.
    pub fn wants(&self, rule: Rule) -> bool {
        (self.grade)(rule, f64::INFINITY, false).is_some()
    }

    /// Records a fault if its grade is high enough.
    ///
    /// A benign fault is intended, hidden or common in good fonts, and is never more than `Info`.
    /// Telling that is costly, so `is_benign` is called only if the fault would otherwise be
    /// reported.
    pub fn report(
        &mut self,
        fault: Fault,
        is_benign: impl FnOnce() -> bool,
        message: impl FnOnce() -> String,
    ) {
        let excess = (fault.size - fault.allowance) / self.context.milli_em;
        let grade = |is_benign| (self.grade)(fault.rule, excess, is_benign);
        if let Some(visibility) = grade(false).and_then(|_| grade(is_benign())) {
            self.findings.push(Finding {
                rule: fault.rule,
                glyph: self.glyph,
                contour: fault.id.0,
                segment: fault.id.1,
                position: fault.position,
                size: fault.size,
                visibility,
                message: message(),
                masters: Vec::new(),
                mend: None,
                onset: None,
            });
        }
    }
}
