//! The jobs that check a font and compare two, and the settings that choose a font and its glyphs.

mod check;
mod diff;
mod face;
mod glyphs;
mod reports;

pub use check::{
    CheckJob, CheckOutcome, CheckSettings, CheckedFont, ListedFinding, Threshold, UnreadFont,
};
pub use diff::{DiffJob, DiffOutcome, DiffSettings};
pub use face::{AxisValue, ChosenFont, FaceSettings, FontInput};
pub use glyphs::{CodeRange, GlyphSettings, IdRange};
pub use reports::ReportSettings;
