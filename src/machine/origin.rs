//! Where a machine has its zero.

use kurbo::Vec2;

/// The point of the page that is a machine's zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Origin {
    /// The bottom left corner.
    #[default]
    BottomLeft,
    /// The top left corner.
    TopLeft,
    /// The top right corner.
    TopRight,
    /// The bottom right corner.
    BottomRight,
    /// The centre.
    Center,
}

impl Origin {
    /// The position of this point, right of and above the bottom left corner, as fractions of the
    /// width and the height.
    pub(super) fn fractions(self) -> Vec2 {
        Vec2::from(match self {
            Self::BottomLeft => (0.0, 0.0),
            Self::TopLeft => (0.0, 1.0),
            Self::TopRight => (1.0, 1.0),
            Self::BottomRight => (1.0, 0.0),
            Self::Center => (0.5, 0.5),
        })
    }
}
