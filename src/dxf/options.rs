//! How to read a DXF file.

use std::str::FromStr;

use crate::font::{FontFile, StrokeFont};

/// How to read a DXF file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The drawing's units, in place of those in its header.
    pub units: Option<Units>,
    /// Whether the page's bottom left corner is the file's own zero. What lies left of that or
    /// below it is then off the page.
    pub keep_zero: bool,
    /// By how many millimetres the page reaches beyond the extents, as for a kerf.
    pub border: f64,
    /// The font for all text, in place of the built-in stroke font.
    pub stroke_font: Option<StrokeFont>,
    /// An outline font for all text. It takes precedence over `stroke_font`.
    pub font: Option<FontFile>,
    /// Whether to leave out all text, with attributes and the text of dimensions. It then doesn't
    /// count in the extents either.
    pub no_text: bool,
    /// The longest side, in millimetres, that the machine is likely to hold. A drawing whose own
    /// units make it longer gets a [warning](crate::drawing::WarningKind::UnlikelySize). `None` is
    /// 5 m.
    pub longest_side: Option<f64>,
}

/// The length of one unit of a drawing. It parses from a name such as `mm`, `cm`, `m`, `in` or
/// `ft`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Units {
    name: &'static str,
    millimetres: f64,
}

/// Each unit's name and its length in millimetres, in the order of their numbers in `$INSUNITS`,
/// from 1.
const KNOWN: [(&str, f64); 21] = [
    ("in", 25.4),
    ("ft", 304.8),
    ("mi", 1_609_344.0),
    ("mm", 1.0),
    ("cm", 10.0),
    ("m", 1e3),
    ("km", 1e6),
    ("uin", 25.4e-6),
    ("mil", 0.0254),
    ("yd", 914.4),
    ("angstrom", 1e-7),
    ("nm", 1e-6),
    ("um", 1e-3),
    ("dm", 100.0),
    ("dam", 1e4),
    ("hm", 1e5),
    ("Gm", 1e12),
    ("au", 1.495_978_707e14),
    ("ly", 9.460_730_472_580_8e18),
    ("pc", 3.085_677_581_491_367e19),
    ("us-ft", 1_200_000.0 / 3937.0),
];

impl Units {
    /// How many millimetres one is.
    pub fn millimetres(self) -> f64 {
        self.millimetres
    }

    /// The short name.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Returns the unit with this number in `$INSUNITS`. Zero means that there is none.
    pub(super) fn of_header(number: usize) -> Option<Self> {
        KNOWN
            .get(number.checked_sub(1)?)
            .map(|&(name, millimetres)| Self { name, millimetres })
    }
}

impl FromStr for Units {
    type Err = UnknownUnits;

    fn from_str(text: &str) -> Result<Self, UnknownUnits> {
        let index = KNOWN
            .iter()
            .position(|known| known.0.eq_ignore_ascii_case(text.trim()));
        index
            .and_then(|index| Self::of_header(index + 1))
            .ok_or(UnknownUnits)
    }
}

/// A name that is none of [`Units`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownUnits;

impl std::fmt::Display for UnknownUnits {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("write mm, cm, dm, m, km, um, in, ft, yd or mil")
    }
}

impl std::error::Error for UnknownUnits {}
