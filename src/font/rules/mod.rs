//! Finds and measures the faults of an outline.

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

pub(super) use reporter::Setting;

use super::{Finding, GlyphId};
use crate::Outline;
use reporter::{Grade, Search};
use shape::Shape;

/// The faults that `grade` wants reported, in no particular order.
pub(super) fn findings(
    glyph: GlyphId,
    outline: &Outline,
    setting: Setting,
    grade: Grade,
) -> Vec<Finding> {
    let mut search = Search::new(glyph, setting, grade);
    let mut shape = Shape::new(outline, setting.mille);
    // A copy would repeat each fault of its original, and seem to overlap it or fill it.
    duplicates::remove_copies(&mut search, &mut shape);
    segments::check(&mut search, &shape);
    nearly_aligned::check(&mut search, &shape);
    joints::check(&mut search, &shape);
    if shape.is_small {
        crossings::check_each_contour(&mut search, &shape);
        crossings::check_pairs(&mut search, &shape);
        direction::check(&mut search, &shape);
        duplicates::check_runs(&mut search, &shape);
    }
    search.findings
}
