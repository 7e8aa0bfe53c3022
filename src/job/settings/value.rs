//! The values of settings, to and from the text that a user types.

use std::ffi::{OsStr, OsString};
use std::num::{NonZeroU8, NonZeroU16, NonZeroU32};
use std::path::PathBuf;

use super::description::Kind;
use crate::drawing::{Color, Dpi, Length, PageSize};
use crate::dxf::Units;
use crate::output::Format;

/// A type that a setting can have. Parsing its text gives the same value back.
pub(in crate::job) trait Value: Sized {
    const KIND: Kind = Kind::Text;

    /// The error says how such a value is written.
    fn parse(text: &str) -> Result<Self, String>;

    fn text(&self) -> String;

    /// The number that a setting's range applies to.
    fn number(&self) -> Option<f64> {
        None
    }

    /// Only the name of a file need not be Unicode.
    fn from_os_str(text: &OsStr) -> Result<Self, String> {
        Self::parse(text.to_str().ok_or("it is not UTF-8")?)
    }

    fn to_os_string(&self) -> OsString {
        self.text().into()
    }
}

/// Implements `Value` by `FromStr` and `Display`.
macro_rules! by_display {
    ($type:ty, $kind:expr $(, $number:expr)?) => {
        impl Value for $type {
            const KIND: Kind = $kind;

            fn parse(text: &str) -> Result<Self, String> {
                text.parse::<Self>().map_err(|error| error.to_string())
            }

            fn text(&self) -> String {
                self.to_string()
            }

            $(fn number(&self) -> Option<f64> {
                Some($number(self))
            })?
        }
    };
}

by_display!(String, Kind::Text);
by_display!(PageSize, Kind::Text);
by_display!(Dpi, Kind::Number);
by_display!(Length, Kind::Length, |length: &Length| length.value);

macro_rules! counts {
    ($($type:ty: $min:literal to $max:expr),+) => {$(
        impl Value for $type {
            const KIND: Kind = Kind::Count { min: $min, max: $max as u64 };

            fn parse(text: &str) -> Result<Self, String> {
                let is_in_range = text.parse::<u64>().is_ok_and(|count| count <= $max as u64);
                let count = text.parse().ok().filter(|_| is_in_range);
                count.ok_or_else(|| format!("write a whole number from {} to {}", $min, $max))
            }

            fn text(&self) -> String {
                self.to_string()
            }
        }
    )+};
}

// `NonZeroU8` counts passes, and `NonZeroU16` threads.
counts!(
    u16: 0 to u16::MAX,
    u32: 0 to u32::MAX,
    usize: 0 to usize::MAX,
    NonZeroU8: 1 to 100,
    NonZeroU16: 1 to 1024,
    NonZeroU32: 1 to u32::MAX
);

impl Value for f64 {
    const KIND: Kind = Kind::Number;

    fn parse(text: &str) -> Result<Self, String> {
        text.parse().or(Err("write a number, as in 1.5".into()))
    }

    fn text(&self) -> String {
        self.to_string()
    }

    fn number(&self) -> Option<f64> {
        Some(*self)
    }
}

impl Value for PathBuf {
    const KIND: Kind = Kind::File;

    fn parse(text: &str) -> Result<Self, String> {
        Self::from_os_str(text.as_ref())
    }

    fn text(&self) -> String {
        self.display().to_string()
    }

    fn from_os_str(text: &OsStr) -> Result<Self, String> {
        if text.is_empty() {
            Err("a name is needed".into())
        } else {
            Ok(text.into())
        }
    }

    fn to_os_string(&self) -> OsString {
        self.into()
    }
}

impl Value for (Length, Length) {
    const KIND: Kind = Kind::Offset;

    fn parse(text: &str) -> Result<Self, String> {
        let (x, y) = text
            .split_once(',')
            .ok_or("write two lengths with a comma, as in 10,2cm")?;
        Ok((Value::parse(x)?, Value::parse(y)?))
    }

    fn text(&self) -> String {
        format!("{},{}", self.0, self.1)
    }
}

impl Value for Color {
    const KIND: Kind = Kind::Color;

    fn parse(text: &str) -> Result<Self, String> {
        crate::svg::parse_color(text)
            .ok_or("write a colour as CSS does, as in red or #1f5fa8".into())
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

impl Value for Units {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse::<Self>().map_err(|error| error.to_string())
    }

    fn text(&self) -> String {
        self.name().into()
    }
}

/// The formats of a plot, for messages.
pub(in crate::job) const FORMATS: &str = "svg, gcode, hpgl, dxf, json, png or html";

/// A format goes by any of its extensions, so it is no plain choice.
impl Value for Format {
    fn parse(text: &str) -> Result<Self, String> {
        Self::from_extension(text)
            .ok_or_else(|| format!("there is no format {text:?}; choose {FORMATS}"))
    }

    fn text(&self) -> String {
        self.extension().into()
    }
}
