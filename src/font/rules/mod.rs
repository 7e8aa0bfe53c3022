//! Finds and measures the faults of one outline. See `docs/checks.md`, "In one outline".
//!
//! The outline is prepared once as a [`Shape`]. Each rule then walks it and hands its faults to a
//! [`Reporter`], which has them graded. Much of the code tells a real fault from a *benign* one,
//! which is intended, hidden or common in good fonts.
//!
//! The rules use type designers' words. A *counter* is a hole in a letter, a *stem* is an upright
//! stroke, a *bowl* is a round one, and a *crotch* is the sharp inner corner where two strokes
//! meet.

mod contacts;
mod crossings;
mod direction;
mod duplicates;
mod joints;
mod kinks;
mod nearly_aligned;
pub(super) mod open_contours;
mod reporter;
mod segments;
mod shape;

pub(super) use reporter::FontContext;

use super::{Finding, GlyphId};
use crate::Outline;
use reporter::{Grade, Reporter};
use shape::Shape;

/// Applies all rules to an outline of closed contours. It returns the faults to which `grade` gives
/// a visibility, in no particular order.
pub(super) fn findings(
    glyph: GlyphId,
    outline: &Outline,
    context: FontContext,
    grade: Grade,
) -> Vec<Finding> {
    let mut reporter = Reporter::new(glyph, context, grade);
    let mut shape = Shape::new(outline, context.milli_em);
    // A copy would repeat each fault of its original, and seem to overlap it or fill it.
    duplicates::remove_copies(&mut reporter, &mut shape);
    segments::check(&mut reporter, &shape);
    nearly_aligned::check(&mut reporter, &shape);
    joints::check(&mut reporter, &shape);
    if shape.is_small {
        crossings::check_each_contour(&mut reporter, &shape);
        crossings::check_pairs(&mut reporter, &shape);
        direction::check(&mut reporter, &shape);
        duplicates::check_runs(&mut reporter, &shape);
    }
    reporter.findings
}
