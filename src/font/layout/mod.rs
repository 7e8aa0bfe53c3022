//! Sets text as curves, in outline fonts, stroke fonts or a mix of them. See `docs/text.md`.
//!
//! This file wraps paragraphs into lines, and aligns and stacks those. `line.rs` chooses and
//! positions the glyphs of each line, and `drawer.rs` turns them into curves. A *chain* is a list
//! of fonts in which the later ones are fallbacks.

mod clusters;
mod drawer;
mod line;
mod options;
mod typeface;

use kurbo::{Size, Vec2};
use unicode_bidi::{Level, ParagraphBidiInfo};

use self::drawer::Drawer;
use self::line::LineSetter;
pub use self::options::{Align, TextOptions};
pub use self::typeface::Typeface;
use super::FontError;
use crate::{Outline, Subpath};

/// Text as curves. The origin is the top left corner of its block, and y points down.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SetText {
    /// The letters: the closed contours of the [`areas`](Self::areas), and then the
    /// [`strokes`](Self::strokes).
    pub outline: Outline,
    /// The size of the block of lines. Ink may reach out of it.
    pub size: Size,
    /// Each character that is missing, and each glyph that is not drawn as it is meant, once.
    pub problems: Vec<FontError>,
    /// How many of the outline's first subpaths are areas.
    area_contours: usize,
    /// For each problem, the index in the chain of the font that it concerns.
    problem_fonts: Vec<Option<usize>>,
}

impl SetText {
    /// The letters of outline fonts, to fill by the non-zero rule.
    pub fn areas(&self) -> Outline {
        collect(self.outline.subpaths().take(self.area_contours))
    }

    /// The letters of stroke fonts and engraving fonts, to draw as lines.
    pub fn strokes(&self) -> Outline {
        collect(self.outline.subpaths().skip(self.area_contours))
    }

    /// The problems of the font at this index in the chain. With `None`, those of the whole chain:
    /// the characters that none of its fonts has.
    pub fn problems_of(&self, font: Option<usize>) -> impl Iterator<Item = &FontError> {
        let all = self.problems.iter().zip(&self.problem_fonts);
        all.filter(move |entry| *entry.1 == font)
            .map(|entry| entry.0)
    }
}

fn collect<'a>(subpaths: impl Iterator<Item = Subpath<'a>>) -> Outline {
    let mut outline = Outline::new();
    subpaths.for_each(|subpath| outline.push_subpath(subpath));
    outline
}

/// Sets text, in which a line feed starts a new paragraph.
///
/// ```
/// use loftsman::font::{StrokeFont, TextOptions, Typeface, set_text};
///
/// let typeface = Typeface::Stroke(StrokeFont::built_in());
/// let text = set_text(typeface, "Ahoy\nthere", &TextOptions::default())?;
/// assert!(text.problems.is_empty() && text.size.height > 20.0);
/// # Ok::<(), loftsman::font::FontError>(())
/// ```
#[doc(alias("layout", "text to path"))]
pub fn set_text(
    typeface: Typeface<'_>,
    text: &str,
    options: &TextOptions,
) -> Result<SetText, FontError> {
    set_text_with_fallbacks(&[typeface], text, options)
}

/// Sets text in a chain of fonts. Each letter, with its marks, is set in the first font that has
/// all of them, or else in the first that has the letter.
///
/// Every font is scaled to the same em, and the first gives the height of the lines.
///
/// ```
/// use loftsman::font::{FontFile, StrokeFont, TextOptions, Typeface, set_text_with_fallbacks};
///
/// let file = FontFile::new(dejavu::sans::regular().to_vec())?;
/// let symbols = file.font(0)?;
/// let chain = [Typeface::Stroke(StrokeFont::built_in()), Typeface::Outline(&symbols)];
/// let text = set_text_with_fallbacks(&chain, "I ♥", &TextOptions::default())?;
/// assert!(text.problems.is_empty());
/// assert_eq!(text.strokes().subpaths().count(), 1);
/// assert_eq!(text.areas().subpaths().count(), 1);
/// # Ok::<(), loftsman::font::FontError>(())
/// ```
pub fn set_text_with_fallbacks(
    chain: &[Typeface<'_>],
    text: &str,
    options: &TextOptions,
) -> Result<SetText, FontError> {
    check(options)?;
    let metrics = chain
        .first()
        .ok_or(FontError::BadOption("text needs at least one font"))?
        .metrics();
    let mut setter = LineSetter::new(chain, options);
    let mut lines = Vec::new();
    for paragraph in text.replace('\t', "    ").lines() {
        let base = ParagraphBidiInfo::new(paragraph, None).paragraph_level;
        for line in wrap(&mut setter, paragraph, base, options.width)? {
            lines.push((setter.set(line, base)?, base.is_rtl()));
        }
    }

    let scale = options.size / metrics.units_per_em;
    let widest = lines.iter().map(|line| line.0.width).fold(0.0, f64::max);
    let width = options.width.unwrap_or(widest);
    let height = (metrics.ascender - metrics.descender) * scale;
    let pitch = (height + metrics.line_gap * scale) * options.line_spacing;
    let size = Size::new(width, height + pitch * lines.len().saturating_sub(1) as f64);
    let is_engraving_font = options.single_line;
    let mut drawer = Drawer::new(chain, is_engraving_font);
    for ((line, is_rtl), row) in lines.into_iter().zip(0..) {
        let fraction = match options.align {
            Align::Center => 0.5,
            Align::Right => 1.0,
            Align::Start if is_rtl => 1.0,
            Align::Start | Align::Left => 0.0,
        };
        let baseline = metrics.ascender * scale + pitch * f64::from(row);
        drawer.draw(&line, Vec2::new((width - line.width) * fraction, baseline));
    }

    let mut outline = drawer.areas;
    if options.weld {
        // Contours that can't be welded keep their overlaps.
        outline = outline
            .try_welded()
            .unwrap_or_else(|failure| failure.partial);
    }
    let area_contours = outline.subpaths().count();
    outline.extend_from(&drawer.strokes);
    let (problem_fonts, problems) = drawer.problems.into_iter().unzip();
    Ok(SetText {
        outline,
        size,
        problems,
        area_contours,
        problem_fonts,
    })
}

fn check(options: &TextOptions) -> Result<(), FontError> {
    let lengths = [
        options.size,
        options.width.unwrap_or(1.0),
        options.line_spacing,
    ];
    // A length of a billion counts as not finite, since no layout could use it.
    if !lengths.iter().all(|&length| length > 0.0 && length < 1e9)
        || !(options.letter_spacing + options.word_spacing).is_finite()
    {
        return Err(FontError::BadOption(
            "the size, the width and the line spacing must be above zero, and all must be finite",
        ));
    }
    Ok(())
}

/// Wraps a paragraph greedily: each line takes as much as fits in `width`, and breaks where
/// Unicode's line breaking algorithm allows. A word that is wider stays whole. Only the caller's
/// line feeds force a break. Spaces at the end of a wrapped line are dropped, as they don't show.
fn wrap<'t>(
    setter: &mut LineSetter<'_>,
    paragraph: &'t str,
    base: Level,
    width: Option<f64>,
) -> Result<Vec<&'t str>, FontError> {
    let Some(width) = width else {
        return Ok(vec![paragraph]);
    };
    let mut lines = Vec::new();
    let mut start = 0;
    // The last possible break so far. Each candidate line is set whole, since shaping and kerning
    // make its width differ from the sum of its words'.
    let mut fitted = 0;
    for (end, _) in unicode_linebreak::linebreaks(paragraph) {
        if fitted > start && setter.set(paragraph[start..end].trim_end(), base)?.width > width {
            lines.push(paragraph[start..fitted].trim_end());
            start = fitted;
        }
        fitted = end;
    }
    lines.push(paragraph[start..].trim_end());
    Ok(lines)
}
