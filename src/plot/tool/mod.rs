//! Shapes routed strokes for the tool, and for the person at the machine.

mod blade;
mod breaks;
mod overcut;

pub use blade::Blade;
pub use overcut::overcut;
pub(super) use overcut::overcut_all;
