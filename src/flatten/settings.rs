//! The settings of a flattener: its tolerance, its mode and its SIMD level.

use fearless_simd::Level;

use super::bound::budget::Tolerance;

/// How a [`Flattener`](crate::Flattener) trades time against lines. Every mode keeps the tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Mode {
    /// Vertices on the curve, and near the fewest of them possible.
    #[default]
    Tight,
    /// Vertices on the curve at even steps of `t`: more of them, in the least time.
    Fast,
    /// Vertices may leave the curve by up to the tolerance, which saves up to a quarter of the
    /// lines.
    ///
    /// The ends of segments stay, and no segment gets more lines than in `Tight`.
    Fewest,
}

/// Everything, other than the curve itself, that decides where vertices go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub tolerance: Tolerance,
    pub mode: Mode,
    /// The SIMD instructions to use, or `None` for the scalar path.
    pub level: Option<Level>,
}
