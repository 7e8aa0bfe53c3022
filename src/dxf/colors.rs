//! The colour that a record has of its own.

use super::record::Record;
use crate::drawing::Color;
use crate::drawing::color_index::numbered;

/// Returns a record's true colour (group 420), or else the colour of its index (62). Returns `None`
/// if it takes its colour from its layer or its block.
pub(super) fn own_color(record: &Record<'_>) -> Option<Color> {
    let true_color = record
        .find(420)
        .map(|number| (number as i64 as u32).to_be_bytes())
        .map(|[_, red, green, blue]| Color::new(red, green, blue));
    true_color.or_else(|| numbered(record.find(62)?.abs() as u32))
}
