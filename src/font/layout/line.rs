//! Sets one line: which glyph of which font goes where.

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

/// What stands at one place of a line.
pub(super) enum LineGlyph<'a> {
    /// A glyph of an outline font, and the first character that it stands for.
    Shaped(&'a Font<'a>, GlyphId, char),
    Strokes(Cow<'a, Glyph>),
    Missing(char),
}

pub(super) struct PlacedLineGlyph<'a> {
    pub glyph: LineGlyph<'a>,
    /// Its font's place in the chain.
    pub font: usize,
    /// From the font's units to the text's.
    pub scale: f64,
    /// From the left end of the baseline, with y up.
    pub origin: Vec2,
}

#[derive(Default)]
pub(super) struct Line<'a> {
    pub glyphs: Vec<PlacedLineGlyph<'a>>,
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

pub(super) struct LineSetter<'a> {
    chain: &'a [Typeface<'a>],
    options: &'a TextOptions,
    /// The pairs of each stroke font that were looked up, since that walks all its rules.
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

    /// `base` is the direction of the line's paragraph.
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

    fn features(&self, text: &str) -> Vec<Feature> {
        // Letters that are set apart don't form ligatures.
        let is_apart = self.options.letter_spacing != 0.0 && !text.chars().any(is_joining);
        ["-liga", "-clig"]
            .iter()
            .filter(|_| is_apart)
            .filter_map(|feature| feature.parse().ok())
            .chain(self.options.features.iter().copied())
            .collect()
    }

    fn add_shaped(
        &self,
        font: &'a Font<'a>,
        run: &Run<'_>,
        line: &mut Line<'a>,
    ) -> Result<(), FontError> {
        let features = self.features(&run.text[run.range.clone()]);
        let glyphs = font.shape_run(run.text, run.range.clone(), run.is_rtl, &features)?;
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
