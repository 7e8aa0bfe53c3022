//! The colour that a record has of its own.

use super::record::Record;
use crate::drawing::Color;
use crate::drawing::color_index::numbered;

/// A record's true colour, or else that of its number. There is none by layer or by block.
pub(super) fn own_color(record: &Record<'_>) -> Option<Color> {
    let true_color = record
        .find(420)
        .map(|number| (number as i64 as u32).to_be_bytes())
        .map(|[_, red, green, blue]| Color::new(red, green, blue));
    true_color.or_else(|| numbered(record.find(62)?.abs() as u32))
}
