//! How the corners of a stroke or an offset are filled.

use kurbo::{Join, Stroke};

/// How the outside of each corner is filled. A bare [`Join`] converts to this, with SVG's miter
/// limit of 4.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Corners {
    /// The shape.
    pub join: Join,
    /// How far a miter may reach from its corner, in half widths or in offsets.
    pub miter_limit: f64,
    /// Whether a longer miter is cut off there, as with SVG 2's `miter-clip`, and doesn't become a
    /// bevel.
    pub clips_miter: bool,
}

impl Corners {
    /// Miters that become bevels past `limit`.
    pub fn miter(limit: f64) -> Self {
        Self {
            miter_limit: limit,
            ..Join::Miter.into()
        }
    }

    /// Miters that are cut off at `limit`.
    pub fn miter_clip(limit: f64) -> Self {
        Self {
            clips_miter: true,
            ..Self::miter(limit)
        }
    }
}

impl From<Join> for Corners {
    fn from(join: Join) -> Self {
        Self {
            join,
            miter_limit: 4.0,
            clips_miter: false,
        }
    }
}

impl From<&Stroke> for Corners {
    fn from(stroke: &Stroke) -> Self {
        Self {
            miter_limit: stroke.miter_limit,
            ..stroke.join.into()
        }
    }
}
