//! The stage that groups painted strokes into layers, and then applies the user's plan to them.

pub(super) mod collect;
pub(super) mod index;
