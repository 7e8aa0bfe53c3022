//! The versions of DXF that can be written.

/// A version of DXF to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum DxfVersion {
    /// With splines, ellipses and true colours.
    #[default]
    R2004,
    /// For old software: lines and circular arcs, short layer names and numbered colours.
    R12,
}
