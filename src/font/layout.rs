//! Sets text: lines, wrapping, alignment and spacing.

use kurbo::{Affine, Size, Vec2};
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_normalization::UnicodeNormalization;

use super::shaping::visual_runs;
use super::{Feature, Font, FontError, StrokeFont};
use crate::Outline;

/// What text is set in.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Typeface<'a> {
    /// A font of closed outlines.
    Outline(&'a Font<'a>),
    /// A font of single strokes.
    Stroke(&'a StrokeFont),
}

/// Where a line lies across its block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Align {
    /// On the side where its paragraph is read from.
    #[default]
    Start,
    /// On the left.
    Left,
    /// In the middle.
    Center,
    /// On the right.
    Right,
}

/// How to set text. Lengths are in any one unit, which is that of the result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextOptions {
    /// The size of the em.
    pub size: f64,
    /// The width at which lines wrap. A word that is wider stays whole.
    pub width: Option<f64>,
    /// Where lines lie.
    pub align: Align,
    /// The distance between baselines, as a multiple of the font's own.
    pub line_spacing: f64,
    /// Space added between letters.
    pub letter_spacing: f64,
    /// Space added to each space.
    pub word_spacing: f64,
    /// OpenType features.
    pub features: Vec<Feature>,
    /// Whether to weld contours that overlap, within letters and between them.
    pub weld: bool,
}

impl Default for TextOptions {
    fn default() -> Self {
        Self {
            size: 10.0,
            width: None,
            align: Align::Start,
            line_spacing: 1.0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            features: Vec::new(),
            weld: true,
        }
    }
}

/// Text as curves, from the top left corner of its block, y down.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SetText {
    /// The letters: closed contours, or the strokes of a stroke font.
    pub outline: Outline,
    /// The size of the block of lines. Ink may reach out of it.
    pub size: Size,
    /// Each character that the font lacks, and each glyph that is broken, once.
    pub problems: Vec<FontError>,
}

/// Sets text, in which a line feed starts a new paragraph.
///
/// ```
/// use loftsman::font::{StrokeFont, TextOptions, Typeface, set_text};
///
/// let text = set_text(Typeface::Stroke(StrokeFont::built_in()), "Ahoy\nthere", &TextOptions::default())?;
/// assert!(text.problems.is_empty() && text.size.height > 20.0);
/// # Ok::<(), loftsman::font::FontError>(())
/// ```
pub fn set_text(
    typeface: Typeface<'_>,
    text: &str,
    options: &TextOptions,
) -> Result<SetText, FontError> {
    let lengths = [
        options.size,
        options.width.unwrap_or(1.0),
        options.line_spacing,
    ];
    if !lengths.iter().all(|&length| length > 0.0 && length < 1e9)
        || !(options.letter_spacing + options.word_spacing).is_finite()
    {
        return Err(FontError::BadOption(
            "the size, the width and the line spacing must be above zero, and all must be finite",
        ));
    }
    let metrics = match typeface {
        Typeface::Outline(font) => font.metrics(),
        Typeface::Stroke(font) => font.metrics(),
    };
    let setter = Setter {
        typeface,
        options,
        scale: options.size / metrics.units_per_em,
    };
    let mut result = SetText::default();
    let mut lines = Vec::new();
    for paragraph in text.replace('\t', "    ").lines() {
        let base = ParagraphBidiInfo::new(paragraph, None).paragraph_level;
        for line in setter.wrap(paragraph, base)? {
            let mut outline = Outline::new();
            let width = setter.line(line, base, Some((&mut outline, &mut result.problems)))?;
            lines.push((outline, width, base.is_rtl()));
        }
    }
    let width = options
        .width
        .unwrap_or_else(|| lines.iter().map(|line| line.1).fold(0.0, f64::max));
    let height = (metrics.ascender - metrics.descender) * setter.scale;
    let pitch = (height + metrics.line_gap * setter.scale) * options.line_spacing;
    result.size = Size::new(width, height + pitch * lines.len().saturating_sub(1) as f64);
    for ((outline, own_width, is_rtl), row) in lines.into_iter().zip(0..) {
        let share = match options.align {
            Align::Center => 0.5,
            Align::Right => 1.0,
            Align::Start if is_rtl => 1.0,
            Align::Start | Align::Left => 0.0,
        };
        let origin = (
            (width - own_width) * share,
            metrics.ascender * setter.scale + pitch * f64::from(row),
        );
        result
            .outline
            .extend_from(&(Affine::translate(origin) * outline));
    }
    if options.weld && matches!(typeface, Typeface::Outline(_)) {
        result.outline = result.outline.welded();
    }
    Ok(result)
}

struct Setter<'a> {
    typeface: Typeface<'a>,
    options: &'a TextOptions,
    scale: f64,
}

impl Setter<'_> {
    /// Fills each line as far as the width allows, breaking where Unicode permits.
    fn wrap<'t>(&self, paragraph: &'t str, base: Level) -> Result<Vec<&'t str>, FontError> {
        let Some(width) = self.options.width else {
            return Ok(vec![paragraph]);
        };
        let mut lines = Vec::new();
        let mut start = 0;
        let mut fitted = 0;
        for (end, _) in unicode_linebreak::linebreaks(paragraph) {
            if fitted > start && self.line(paragraph[start..end].trim_end(), base, None)? > width {
                lines.push(paragraph[start..fitted].trim_end());
                start = fitted;
            }
            fitted = end;
        }
        lines.push(paragraph[start..].trim_end());
        Ok(lines)
    }

    /// The width of a line. With `ink`, it is also drawn, on the baseline y = 0.
    fn line(
        &self,
        text: &str,
        base: Level,
        mut ink: Option<(&mut Outline, &mut Vec<FontError>)>,
    ) -> Result<f64, FontError> {
        let TextOptions {
            letter_spacing,
            word_spacing,
            ..
        } = *self.options;
        let spacing =
            |character: char| letter_spacing + if character == ' ' { word_spacing } else { 0.0 };
        let mut draw = |outline: &dyn Fn() -> Result<Outline, FontError>, at: Vec2| {
            let Some((line, problems)) = &mut ink else {
                return;
            };
            match outline() {
                Ok(outline) => line.extend_from(
                    &(Affine::new([self.scale, 0.0, 0.0, -self.scale, at.x, -at.y]) * outline),
                ),
                Err(problem) if problems.contains(&problem) => {}
                Err(problem) => problems.push(problem),
            }
        };
        let mut advance = 0.0;
        let mut added = 0.0;
        match self.typeface {
            Typeface::Outline(font) => {
                // Letters that are set apart don't form ligatures.
                let apart = ["-liga", "-clig"]
                    .iter()
                    .filter(|_| letter_spacing != 0.0)
                    .filter_map(|feature| feature.parse().ok());
                let glyphs = font.shape_line(
                    text,
                    Some(base),
                    &Vec::from_iter(apart.chain(self.options.features.iter().copied())),
                )?;
                for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
                    let characters = || text[cluster[0].cluster..].chars();
                    for glyph in cluster {
                        let missing = || {
                            characters().find_map(|character| font.glyph_for_char(character).err())
                        };
                        let outline = || {
                            if glyph.id == 0
                                && let Some(problem) = missing()
                            {
                                Err(problem)
                            } else {
                                Ok(font.glyph(glyph.id)?.outline)
                            }
                        };
                        draw(
                            &outline,
                            glyph.position * self.scale + Vec2::new(added, 0.0),
                        );
                        advance += glyph.advance * self.scale;
                    }
                    added += characters().next().map_or(0.0, spacing);
                }
            }
            Typeface::Stroke(font) => {
                for (run, is_rtl) in visual_runs(text, Some(base)) {
                    let mut characters: Vec<_> = text[run].nfc().collect();
                    if is_rtl {
                        characters.reverse();
                    }
                    for character in characters {
                        draw(
                            &|| Ok(font.glyph(character)?.outline.clone()),
                            Vec2::new(advance + added, 0.0),
                        );
                        advance += font.advance(character) * self.scale;
                        added += spacing(character);
                    }
                }
            }
        }
        Ok(if text.is_empty() {
            0.0
        } else {
            advance + added - letter_spacing
        })
    }
}
