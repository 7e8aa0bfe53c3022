//! The errors of `font`. The same type also lists the problems that don't stop text from being set.

use std::fmt;
use std::path::PathBuf;

use super::{Axis, GlyphId};
use crate::input::FileType;

/// The most that a web font may unpack to, which is also the WOFF2 decoder's own limit.
pub(super) const MAX_UNPACKED_BYTES: u64 = 128 << 20;

/// Why a font or a glyph can't be read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FontError {
    /// The file is not a font. It holds the file's type, if that is known.
    NotAFont(Option<FileType>),
    /// The file ends before its tables do.
    #[non_exhaustive]
    CutShort {
        /// The bytes that it should have at least.
        needed: u64,
        /// The bytes that it has.
        found: usize,
    },
    /// The font is damaged; the text is the cause.
    Damaged(String),
    /// One of a source's files is missing or wrong.
    #[non_exhaustive]
    BadSource {
        /// The file.
        file: PathBuf,
        /// The line, counted from 1, unless the cause names the place itself.
        line: Option<usize>,
        /// What is wrong.
        cause: String,
    },
    /// A web font would unpack to more than 128 MiB.
    TooLarge,
    /// The font has bitmaps only, or no glyph images at all.
    #[non_exhaustive]
    NoOutlines {
        /// Whether it has bitmaps.
        has_bitmaps: bool,
    },
    /// The file has no font with this index.
    #[non_exhaustive]
    NoSuchFont {
        /// The index.
        index: u32,
        /// The names of the fonts that it has, in order.
        fonts: Vec<String>,
    },
    /// The font has no such axis.
    #[non_exhaustive]
    BadAxis {
        /// The tag that was asked for.
        tag: String,
        /// The font's axes.
        axes: Vec<Axis>,
    },
    /// The font has no such named instance.
    #[non_exhaustive]
    NoSuchInstance {
        /// The name that was asked for.
        name: String,
        /// The names of the font's instances.
        instances: Vec<String>,
    },
    /// The font has no glyph for a character.
    MissingCharacter(char),
    /// A glyph has colour layers or a colour image, and only its plain outline is drawn.
    #[non_exhaustive]
    ColorIgnored {
        /// Its id.
        id: GlyphId,
        /// Its name.
        name: String,
    },
    /// A glyph is made of single strokes, but was filled: it vanishes, loses strokes or is closed
    /// up. [`TextOptions::single_line`](super::TextOptions::single_line) draws it as intended.
    #[non_exhaustive]
    SingleLineGlyph {
        /// Its id.
        id: GlyphId,
        /// Its name.
        name: String,
        /// The first character that it stands for.
        character: char,
    },
    /// Single strokes were asked for, but the font has ordinary outlines. They are drawn as they
    /// are.
    NotSingleLine,
    /// An `hkern` element of an SVG font can't be read. It holds the line number of the first one.
    BadKerning(usize),
    /// No glyph has this name.
    NoSuchName(String),
    /// A glyph's id is out of range.
    #[non_exhaustive]
    NoSuchGlyph {
        /// The id.
        id: GlyphId,
        /// The number of glyphs.
        count: u32,
    },
    /// One glyph can't be read. The others may be fine.
    #[non_exhaustive]
    BrokenGlyph {
        /// Its id.
        id: GlyphId,
        /// What is wrong with it.
        cause: String,
    },
    /// An option is out of its range; the text says which, and the range.
    BadOption(&'static str),
    /// A job's callback for progress has cancelled the work.
    Cancelled,
}

impl fmt::Display for FontError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAFont(Some(FileType::Type1Font)) => {
                f.write_str("the file is a PostScript Type 1 font, and those are not read")
            }
            Self::NotAFont(Some(kind)) => write!(f, "the file is {kind}, not a font"),
            Self::NotAFont(None) => {
                f.write_str("the file is not a TrueType, OpenType, WOFF or WOFF2 font")
            }
            Self::CutShort { needed, found } => {
                write!(
                    f,
                    "the font is cut short: it has {found} bytes of at least {needed}"
                )
            }
            Self::Damaged(cause) => write!(f, "the font is damaged: {cause}"),
            Self::BadSource { file, line, cause } => {
                write!(f, "{}: ", file.display())?;
                line.iter()
                    .try_for_each(|line| write!(f, "line {line}: "))?;
                f.write_str(cause)
            }
            Self::TooLarge => {
                write!(
                    f,
                    "the font unpacks to more than the limit of {} MiB",
                    MAX_UNPACKED_BYTES >> 20
                )
            }
            Self::NoOutlines { has_bitmaps: true } => {
                f.write_str("the font has only bitmaps, and no outlines")
            }
            Self::NoOutlines { has_bitmaps: false } => f.write_str("the font has no outlines"),
            Self::NoSuchFont { index, fonts } => {
                let choices: Vec<_> = fonts
                    .iter()
                    .enumerate()
                    .map(|(index, name)| format!("{index} ({name})"))
                    .collect();
                write!(
                    f,
                    "the font index {index} is out of range; the file has {}",
                    choices.join(", ")
                )
            }
            Self::BadAxis { tag, axes } if axes.is_empty() => {
                write!(f, "there is no axis {tag:?}: the font is not variable")
            }
            Self::BadAxis { tag, axes } => {
                let choices: Vec<_> = axes
                    .iter()
                    .map(|axis| format!("{} ({} to {})", axis.tag, axis.min, axis.max))
                    .collect();
                write!(
                    f,
                    "there is no axis {tag:?}; the axes are {}",
                    choices.join(", ")
                )
            }
            Self::NoSuchInstance { name, instances } if instances.is_empty() => {
                write!(f, "there is no instance {name:?}: the font names none")
            }
            Self::NoSuchInstance { name, instances } => {
                write!(
                    f,
                    "there is no instance {name:?}; the instances are {}",
                    instances.join(", ")
                )
            }
            Self::MissingCharacter(character) => {
                write!(
                    f,
                    "the font has no glyph for {character:?} (U+{:04X})",
                    u32::from(*character)
                )
            }
            Self::ColorIgnored { name, .. } => write!(
                f,
                "the glyph {name} has colour layers or an image, which are ignored; \
                 only its plain outline is drawn, if it has one"
            ),
            Self::SingleLineGlyph {
                name, character, ..
            } => write!(
                f,
                "the glyph {name} ({character:?}) has single strokes, which filling loses or closes"
            ),
            Self::NotSingleLine => {
                f.write_str("the font has outlines, not single lines, so its outlines are drawn")
            }
            Self::BadKerning(line) => write!(
                f,
                "line {line}: an <hkern> is ignored, since its k is no number or a range is unreadable"
            ),
            Self::NoSuchName(name) => write!(f, "no glyph is named {name:?}"),
            Self::NoSuchGlyph { id, count } => {
                write!(
                    f,
                    "the glyph id {id} is out of range; the font has 0 to {}",
                    count.saturating_sub(1)
                )
            }
            Self::BrokenGlyph { id, cause } => write!(f, "glyph {id} is broken: {cause}"),
            Self::Cancelled => f.write_str("the work was cancelled"),
            Self::BadOption(requirement) => f.write_str(requirement),
        }
    }
}

impl std::error::Error for FontError {}
