//! Colours of paint and pens.

use std::fmt;

/// An opaque sRGB colour. It prints as `#rrggbb`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Color {
    /// The red channel.
    pub red: u8,
    /// The green channel.
    pub green: u8,
    /// The blue channel.
    pub blue: u8,
}

impl Color {
    /// `#000000`.
    pub const BLACK: Self = Self::new(0, 0, 0);
    /// `#ffffff`.
    pub const WHITE: Self = Self::new(255, 255, 255);

    /// A colour from its channels.
    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        Self { red, green, blue }
    }

    /// How different two colours look: their distance in Oklab, in which black and white are 1
    /// apart.
    pub fn distance(self, other: Self) -> f64 {
        crate::curve::point::distance(self.oklab(), other.oklab())
    }

    /// Whether the two can hardly be told apart.
    pub fn is_like(self, other: Self) -> bool {
        self.distance(other) < 0.01
    }

    /// How dark it looks, from 0 for white to 1 for black. It is one minus the luma, with the
    /// weights of Rec. 709.
    pub fn darkness(self) -> f64 {
        1.0 - (0.2126 * f64::from(self.red)
            + 0.7152 * f64::from(self.green)
            + 0.0722 * f64::from(self.blue))
            / 255.0
    }

    /// Converts to Oklab: from sRGB to linear light, to the cube roots of the cone responses, and
    /// then to lightness and two colour axes.
    fn oklab(self) -> [f64; 3] {
        const TO_CONES: [[f64; 3]; 3] = [
            [0.412_221, 0.536_333, 0.051_446],
            [0.211_903, 0.680_700, 0.107_397],
            [0.088_302, 0.281_719, 0.629_979],
        ];
        const TO_LAB: [[f64; 3]; 3] = [
            [0.210_454, 0.793_618, -0.004_072],
            [1.977_998, -2.428_592, 0.450_594],
            [0.025_904, 0.782_772, -0.808_676],
        ];
        let linear =
            [self.red, self.green, self.blue].map(|channel| match f64::from(channel) / 255.0 {
                dark @ ..=0.04045 => dark / 12.92,
                light => ((light + 0.055) / 1.055).powf(2.4),
            });
        let cones = TO_CONES.map(|row| crate::curve::point::dot(row, linear).cbrt());
        TO_LAB.map(|row| crate::curve::point::dot(row, cones))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.red, self.green, self.blue)
    }
}
