//! Reports the contours that a source leaves open. They have no inside, so they are kept from the
//! other rules.

use super::reporter::Grade;
use crate::Outline;
use crate::font::{Finding, GlyphId, Rule};

/// Returns one finding for each open contour, and what `check` finds in the closed ones, with their
/// contour numbers restored. `milli_em` is a thousandth of the em.
pub(in crate::font) fn findings(
    glyph: GlyphId,
    outline: &Outline,
    milli_em: f64,
    grade: Grade,
    check: impl FnOnce(&Outline) -> Vec<Finding>,
) -> Vec<Finding> {
    let mut closed = Outline::new();
    let mut numbers = Vec::new();
    let mut open = Vec::new();
    for (number, contour) in outline.subpaths().enumerate() {
        if contour.is_closed() {
            closed.push_subpath(contour);
            numbers.push(number);
            continue;
        }
        let size = contour.length(milli_em / 100.0);
        open.extend(
            grade(Rule::OpenContour, size / milli_em, false).map(|visibility| Finding {
                rule: Rule::OpenContour,
                glyph,
                contour: number,
                segment: 0,
                position: contour.start(),
                size,
                visibility,
                message: format!("contour {number} is open"),
                masters: Vec::new(),
                mend: Some(format!("close contour {number}, or remove it")),
                onset: None,
            }),
        );
    }
    let renumbered = |finding: Finding| Finding {
        contour: numbers[finding.contour],
        ..finding
    };
    check(&closed)
        .into_iter()
        .map(renumbered)
        .chain(open)
        .collect()
}
