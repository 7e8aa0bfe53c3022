//! Parses and prints lengths with units, page sizes and resolutions.

use std::fmt;
use std::str::FromStr;

use kurbo::Size;

const MM_PER_INCH: f64 = 25.4;

/// The suffix of each unit. Metres come after the units that end in the same letter, since the
/// first match is taken.
const UNITS: [(&str, Unit); 6] = [
    ("mm", Unit::Mm),
    ("cm", Unit::Cm),
    ("m", Unit::M),
    ("in", Unit::In),
    ("pt", Unit::Pt),
    ("px", Unit::Px),
];

/// The named paper sizes: width and height in millimetres, in portrait.
const PAPERS: [(&str, f64, f64); 10] = [
    ("a0", 841.0, 1189.0),
    ("a1", 594.0, 841.0),
    ("a2", 420.0, 594.0),
    ("a3", 297.0, 420.0),
    ("a4", 210.0, 297.0),
    ("a5", 148.0, 210.0),
    ("a6", 105.0, 148.0),
    ("letter", 215.9, 279.4),
    ("legal", 215.9, 355.6),
    ("tabloid", 279.4, 431.8),
];

/// Pixels per inch: a finite number above zero. The default is CSS's 96.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dpi(f64);

impl Dpi {
    /// `None` unless `value` is finite and above zero.
    pub fn new(value: f64) -> Option<Self> {
        (value.is_normal() && value > 0.0).then_some(Self(value))
    }

    /// The number.
    pub fn get(self) -> f64 {
        self.0
    }

    /// The size of one pixel in millimetres.
    pub fn mm_per_px(self) -> f64 {
        MM_PER_INCH / self.0
    }
}

impl Default for Dpi {
    fn default() -> Self {
        Self(96.0)
    }
}

impl fmt::Display for Dpi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Dpi {
    type Err = UnitError;

    fn from_str(text: &str) -> Result<Self, UnitError> {
        text.trim()
            .parse()
            .ok()
            .and_then(Self::new)
            .ok_or_else(|| UnitError::Dpi(text.into()))
    }
}

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Millimetres.
    Mm,
    /// Centimetres.
    Cm,
    /// Inches.
    In,
    /// Points, 72 to the inch.
    Pt,
    /// Pixels, whose size a [`Dpi`] gives.
    Px,
    /// Metres.
    M,
}

/// A number with a unit. A bare number parses as millimetres.
///
/// ```
/// use loftsman::drawing::{Dpi, Length};
///
/// assert_eq!("2in".parse::<Length>()?.to_mm(Dpi::default()), 50.8);
/// # Ok::<(), loftsman::drawing::UnitError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length {
    /// The number.
    pub value: f64,
    /// Its unit.
    pub unit: Unit,
}

impl Length {
    /// A length in millimetres.
    pub const fn mm(value: f64) -> Self {
        Self {
            value,
            unit: Unit::Mm,
        }
    }

    /// The length in millimetres. Only pixels depend on `dpi`.
    pub fn to_mm(self, dpi: Dpi) -> f64 {
        self.value
            * match self.unit {
                Unit::Mm => 1.0,
                Unit::Cm => 10.0,
                Unit::M => 1000.0,
                Unit::In => MM_PER_INCH,
                Unit::Pt => MM_PER_INCH / 72.0,
                Unit::Px => dpi.mm_per_px(),
            }
    }

    /// Parses a finite number with an optional unit, in any case. A number alone has the unit
    /// `bare`.
    fn parse(text: &str, bare: Unit) -> Option<Self> {
        let text = text.trim().to_ascii_lowercase();
        let (number, unit) = UNITS
            .iter()
            .find_map(|&(name, unit)| Some((text.strip_suffix(name)?, unit)))
            .unwrap_or((&text, bare));
        let value: f64 = number.trim_end().parse().ok()?;
        value.is_finite().then_some(Self { value, unit })
    }
}

/// Prints the number and its unit, as they parse.
impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = UNITS.iter().find(|unit| unit.1 == self.unit);
        write!(f, "{}{}", self.value, unit.map_or("", |unit| unit.0))
    }
}

impl FromStr for Length {
    type Err = UnitError;

    fn from_str(text: &str) -> Result<Self, UnitError> {
        Self::parse(text, Unit::Mm).ok_or_else(|| UnitError::Length(text.into()))
    }
}

/// The size of a page. It parses from a paper's name (`a4`, `letter`) or two lengths (`210x297mm`,
/// `8.5x11in`).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PageSize {
    /// The width.
    pub width: Length,
    /// The height.
    pub height: Length,
}

impl PageSize {
    /// The size in millimetres. Only pixels depend on `dpi`.
    pub fn to_mm(self, dpi: Dpi) -> Size {
        Size::new(self.width.to_mm(dpi), self.height.to_mm(dpi))
    }
}

/// Prints the name of a paper, or else the two lengths, as they parse.
impl fmt::Display for PageSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sides = [self.width, self.height];
        match PAPERS
            .iter()
            .find(|paper| [paper.1, paper.2].map(Length::mm) == sides)
        {
            Some(paper) => f.write_str(paper.0),
            None => write!(f, "{}x{}", self.width, self.height),
        }
    }
}

impl FromStr for PageSize {
    type Err = UnitError;

    fn from_str(text: &str) -> Result<Self, UnitError> {
        if let Some(&(_, width, height)) = PAPERS
            .iter()
            .find(|paper| paper.0.eq_ignore_ascii_case(text.trim()))
        {
            return Ok(Self {
                width: Length::mm(width),
                height: Length::mm(height),
            });
        }
        // "px" holds an x too, so every x is tried as the separator.
        text.match_indices(['x', 'X', '×'])
            .find_map(|(at, separator)| {
                let height = Length::parse(&text[at + separator.len()..], Unit::Mm)?;
                // A width with no unit takes the height's, as in `8.5x11in`.
                let width = Length::parse(&text[..at], height.unit)?;
                (width.value > 0.0 && height.value > 0.0).then_some(Self { width, height })
            })
            .ok_or_else(|| UnitError::PageSize(text.into()))
    }
}

/// The error for text that doesn't parse as a length, a page size or a resolution. Each variant
/// holds the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnitError {
    /// Not a [`Length`].
    Length(String),
    /// Not a [`PageSize`].
    PageSize(String),
    /// Not a [`Dpi`].
    Dpi(String),
}

impl fmt::Display for UnitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length(text) => {
                write!(
                    f,
                    "{text:?} is not a length; write a number and one of mm, cm, m, in, pt or px, as in 0.5mm"
                )
            }
            Self::PageSize(text) => {
                let names = PAPERS.map(|paper| paper.0).join(", ");
                write!(
                    f,
                    "{text:?} is not a page size; write two lengths, as in 210x297mm, or one of {names}"
                )
            }
            Self::Dpi(text) => write!(f, "{text:?} is not a number of pixels per inch above zero"),
        }
    }
}

impl std::error::Error for UnitError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn page_sizes_parse_in_every_form() {
        let dpi = Dpi::new(254.0).unwrap();
        for (text, width, height) in [
            ("A4", 210.0, 297.0),
            ("210x297", 210.0, 297.0),
            ("2x3cm", 20.0, 30.0),
            ("0.6x1.2m", 600.0, 1200.0),
            ("1in X 30mm", 25.4, 30.0),
            ("100pxx200px", 10.0, 20.0),
        ] {
            let size = text.parse::<PageSize>().unwrap().to_mm(dpi);
            assert!(
                (size - Size::new(width, height)).to_vec2().hypot() < 1e-12,
                "{text}: {size}"
            );
        }
    }

    #[test]
    fn wrong_measures_are_refused() {
        for text in ["", "a44", "0x10", "10x", "-1x5", "infx1"] {
            assert!(text.parse::<PageSize>().is_err(), "{text}");
        }
        for text in ["", "mm", "1,5mm", "nan", "1ft", "1km", "m"] {
            assert!(text.parse::<Length>().is_err(), "{text}");
        }
        assert!("0".parse::<Dpi>().is_err());
    }
}
