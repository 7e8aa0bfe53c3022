//! Sets one line of text: chooses a font and a glyph for each character, and positions it.
//!
//! The line is split into runs of one direction, script and font, which are added from left to
//! right. A run in an outline font is shaped. A run in a stroke font is set cluster by cluster,
//! with its kerning pairs. Letter and word spacing are added between clusters.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use kurbo::Vec2;
use unicode_bidi::Level;

use super::clusters::{clusters, is_invisible, is_joining, mirrored};
use super::options::TextOptions;
use super::typeface::{Typeface, split_by_font, stroke_glyphs};
use crate::font::shaping::visual_runs;
use crate::font::{Feature, Font, FontError, Glyph, GlyphId, StrokeFont};

/// What is drawn at one position of a line.
pub(super) enum LineGlyph<'a> {
    /// A glyph of an outline font, and the first character that it stands for.
    Shaped(&'a Font<'a>, GlyphId, char),
    /// A glyph of a stroke font. It is owned if it was composed from a letter and marks.
    Strokes(Cow<'a, Glyph>),
    /// A character that has no glyph, and leaves a gap.
    Missing(char),
}

pub(super) struct PlacedLineGlyph<'a> {
    pub glyph: LineGlyph<'a>,
    /// The index of its font in the chain.
    pub font: usize,
    /// The factor from the font's units to the text's.
    pub scale: f64,
    /// Its origin, from the left end of the baseline, in the text's units with y up.
    pub origin: Vec2,
}

#[derive(Default)]
pub(super) struct Line<'a> {
    pub glyphs: Vec<PlacedLineGlyph<'a>>,
    /// The width so far, which is also where the next glyph goes.
    pub width: f64,
    /// The first character of the last visible cluster.
    last: Option<char>,
}

impl Line<'_> {
    /// Adds the spacing that goes with a cluster whose first character is `next`.
    fn begin_cluster(&mut self, next: char, options: &TextOptions) {
        if let Some(last) = self.last.replace(next)
            && !(is_joining(last) && is_joining(next))
        {
            self.width += options.letter_spacing;
        }
        if next == ' ' {
            self.width += options.word_spacing;
        }
    }
}

/// A part of a line in one font, script and direction.
struct Run<'t> {
    /// The whole line, which is the context for shaping.
    text: &'t str,
    range: Range<usize>,
    is_rtl: bool,
    font: usize,
    scale: f64,
}

/// Sets the lines of one text.
pub(super) struct LineSetter<'a> {
    chain: &'a [Typeface<'a>],
    options: &'a TextOptions,
    /// A cache of stroke fonts' kerning, by font and pair, since a lookup searches all of a font's
    /// rules.
    kerning: HashMap<(usize, char, char), f64>,
}

impl<'a> LineSetter<'a> {
    pub fn new(chain: &'a [Typeface<'a>], options: &'a TextOptions) -> Self {
        Self {
            chain,
            options,
            kerning: HashMap::new(),
        }
    }

    /// Sets one line. `base` is the direction of its paragraph.
    pub fn set(&mut self, text: &str, base: Level) -> Result<Line<'a>, FontError> {
        let mut line = Line::default();
        for (range, is_rtl) in visual_runs(text, Some(base)) {
            let mut parts = split_by_font(self.chain, text, range);
            if is_rtl {
                parts.reverse();
            }
            for (range, font) in parts {
                let typeface = self.chain[font];
                let run = Run {
                    text,
                    range,
                    is_rtl,
                    font,
                    scale: self.options.size / typeface.metrics().units_per_em,
                };
                match typeface {
                    Typeface::Outline(font) => self.add_shaped(font, &run, &mut line)?,
                    Typeface::Stroke(font) => self.add_strokes(font, &run, &mut line),
                }
            }
        }
        Ok(line)
    }

    /// The OpenType features for a run. Letter spacing switches ligatures off, except in scripts
    /// that join their letters. The user's features come last, and so can switch them on again.
    fn features(&self, text: &str) -> Vec<Feature> {
        // Letters that are spaced apart must not form ligatures.
        let is_apart = self.options.letter_spacing != 0.0 && !text.chars().any(is_joining);
        ["-liga", "-clig"]
            .iter()
            .filter(|_| is_apart)
            .filter_map(|feature| feature.parse().ok())
            .chain(self.options.features.iter().copied())
            .collect()
    }

    /// Shapes a run in an outline font, and appends its glyphs to the line.
    fn add_shaped(
        &self,
        font: &'a Font<'a>,
        run: &Run<'_>,
        line: &mut Line<'a>,
    ) -> Result<(), FontError> {
        let features = self.features(&run.text[run.range.clone()]);
        let glyphs = font.shape_run(run.text, run.range.clone(), run.is_rtl, &features)?;
        // A cluster's text ends where the next begins. In a right-to-left run that is not the next
        // glyph's cluster, so the starts are sorted.
        let mut starts = Vec::from_iter(glyphs.iter().map(|glyph| glyph.cluster));
        starts.sort_unstable();
        let mut pen = 0.0;
        for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
            let start = cluster[0].cluster;
            let next = starts.get(starts.partition_point(|&other| other <= start));
            let characters = run.text[start..*next.unwrap_or(&run.range.end)].chars();
            let visible = characters.filter(|&own| !is_invisible(own));
            let first = visible.clone().next();
            if let Some(first) = first {
                line.begin_cluster(first, self.options);
            }
            // The shaper gives glyph 0 for what the font lacks. Each such glyph is matched with the
            // next character of the cluster that has no glyph, so that the warning can name it.
            let mut lacking = visible.filter(|&own| font.glyph_for_char(own).is_err());
            let mut missing = None;
            for glyph in cluster {
                if glyph.id == 0 {
                    missing = lacking.next().or(missing);
                }
                let shown = match missing.filter(|_| glyph.id == 0) {
                    Some(character) => LineGlyph::Missing(character),
                    None => LineGlyph::Shaped(font, glyph.id, first.unwrap_or_default()),
                };
                // `pen` is the shaper's own position, without our spacing, so this is the glyph's
                // offset.
                let offset = (glyph.position - Vec2::new(pen, 0.0)) * run.scale;
                line.glyphs.push(PlacedLineGlyph {
                    glyph: shown,
                    font: run.font,
                    scale: run.scale,
                    origin: Vec2::new(line.width, 0.0) + offset,
                });
                pen += glyph.advance;
                line.width += glyph.advance * run.scale;
            }
        }
        Ok(())
    }

    /// Appends a run in a stroke font to the line. No shaper is involved, so a right-to-left run is
    /// mirrored and reversed here.
    fn add_strokes(&mut self, font: &'a StrokeFont, run: &Run<'_>, line: &mut Line<'a>) {
        let mut switches = self.options.features.iter().filter_map(Feature::kerning);
        let kerns = switches.next_back().unwrap_or(true);
        let mut text = Cow::Borrowed(&run.text[run.range.clone()]);
        if run.is_rtl {
            text = text.chars().map(mirrored).collect();
        }
        let mut clusters = clusters(&text);
        if run.is_rtl {
            clusters.reverse();
        }
        let mut left = None;
        for cluster in clusters {
            let glyphs = stroke_glyphs(font, &text[cluster]);
            let Some(&(right, _)) = glyphs.first() else {
                continue;
            };
            line.begin_cluster(right, self.options);
            if let Some(left) = left.replace(right).filter(|_| kerns) {
                let pair = self.kerning.entry((run.font, left, right));
                line.width += *pair.or_insert_with(|| font.kerning(left, right)) * run.scale;
            }
            for (character, glyph) in glyphs {
                let advance = (glyph.as_ref()).map_or(font.advance(character), |own| own.advance);
                line.glyphs.push(PlacedLineGlyph {
                    glyph: glyph.map_or(LineGlyph::Missing(character), LineGlyph::Strokes),
                    font: run.font,
                    scale: run.scale,
                    origin: Vec2::new(line.width, 0.0),
                });
                line.width += advance * run.scale;
            }
        }
    }
}
