//! `loftsman glyph`.

mod report;
mod structure;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use loftsman::font::{CheckOptions, Feature, Font, FontError, Glyph, GlyphId, Location};
use loftsman::job::{
    ChosenFont, FaceSettings, FontInput, GlyphSettings, Message, ReportSettings, Settings,
};
use loftsman::kurbo::Vec2;
use loftsman::view::{GlyphOverlay, GlyphPage, PageEntry, Picture, glyph_page};
use loftsman::{Flattener, Outline, Polylines};
use rayon::prelude::*;

use crate::files::{Inputs, Outputs};
use crate::flags::Flags;
use crate::fonts;
use crate::messages::{self, Progress, warn_unless, wrong_call};
use report::Wanted;

/// Show a font's glyphs as a table (.txt), .json, .svg, .png or a web page (.html)
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct GlyphCommand {
    /// A TTF, OTF, collection, WOFF or WOFF2 file, a source (.ufo, .designspace, .glyphs), or the
    /// name of an installed family
    font: PathBuf,
    /// Text, which is shaped. With no glyphs chosen, the font is described; a web page then has
    /// them all
    text: Option<String>,
    /// Add the table's contours, segments and joints to JSON, and the stored points, components and
    /// masters
    #[arg(long)]
    details: bool,
    /// What a picture shows
    #[arg(long, value_name = "WHAT", value_enum, value_delimiter = ',', num_args = 0..=1, default_value = "points,handles,direction,extrema,inflections,metrics")]
    show: Vec<GlyphOverlay>,
    /// The longer side of a PNG, in pixels
    #[arg(long, value_name = "PIXELS")]
    preview_size: Option<u32>,
    /// An OpenType feature, as in smcp, -liga or salt=2; may repeat
    #[arg(
        long = "feature",
        value_name = "FEATURE",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    features: Vec<Feature>,

    /// Weld contours that overlap
    #[arg(long, help_heading = "Conversions")]
    weld: bool,
    /// Write quadratics as the same cubics
    #[arg(
        long,
        visible_alias = "elevate",
        group = "conversion",
        help_heading = "Conversions"
    )]
    cubics: bool,
    /// Replace cubics by quadratics within the tolerance
    #[arg(long, group = "conversion", help_heading = "Conversions")]
    quadratics: bool,
    /// Replace curves by lines within the tolerance
    #[arg(long, group = "conversion", help_heading = "Conversions")]
    flatten: bool,
    /// How far a converted outline may lie from the true one, in font units
    #[arg(long, default_value = "0.5", help_heading = "Conversions")]
    tolerance: f64,
    #[command(flatten)]
    report: Flags<ReportSettings>,
    #[command(flatten)]
    glyphs: Flags<GlyphSettings>,
    #[command(flatten)]
    face: Flags<FaceSettings>,
}

const EXAMPLES: &str = "\
Examples:
  loftsman glyph Font.otf g
  loftsman glyph Font.otf Rag --show points,handles,comb -o rag.png
  loftsman glyph Variable.ttf --var wght=650 -o font.html
  loftsman glyph Font.woff2 --unicode U+0041-005A --weld --json";

/// The most glyphs in one picture.
const MAX_GLYPHS_ON_SHEET: usize = 2000;

impl GlyphCommand {
    pub fn run(&self) -> Result<()> {
        Flattener::new(self.tolerance).map_err(wrong_call)?;
        let input = fonts::find(&self.font)?.open()?;
        let face = self.face.settings()?;
        let chosen = messages::telling(|messages| face.choose(&input, messages))?;
        self.show(&chosen, &input)
    }

    /// The glyphs of the text, in their places, and then those that the flags choose.
    fn wanted(&self, chosen: &ChosenFont<'_>) -> Result<Vec<Wanted>> {
        let selection = self.glyphs.settings()?;
        selection.check()?;
        if selection.all && self.text.is_some() {
            return Err(wrong_call("--all cannot be used with a text"));
        }
        let text = self.text.as_deref().unwrap_or("");
        let shaped = messages::telling(|messages| chosen.shape(text, &self.features, messages))?;
        let placed = shaped.iter().map(|glyph| Wanted {
            id: glyph.id,
            position: glyph.position,
            advance: Some(glyph.advance),
        });
        let ids = selection.ids(&chosen.font).context(chosen.title.clone())?;
        Ok(placed.chain(ids.into_iter().map(unplaced)).collect())
    }

    fn show(&self, chosen: &ChosenFont<'_>, input: &FontInput) -> Result<()> {
        let ChosenFont {
            font,
            location,
            title: name,
            ..
        } = chosen;
        let wanted = self.wanted(chosen)?;
        let mut outputs = Outputs::new(Inputs::new(fonts::files_of(input)));
        let mut problems = Vec::new();
        let mut shown = std::collections::BTreeSet::new();
        let reports = self.report.settings()?;
        reports.check()?;
        let targets = messages::telling(|messages| {
            reports.targets(&["txt", "json", "svg", "png", "html"], messages)
        })?;
        self.warn_of_unused_flags(
            &Vec::from_iter(targets.iter().map(|target| target.1)),
            !wanted.is_empty(),
        );
        for (output, kind) in targets {
            let everything: Vec<_> = (0..font.glyph_count())
                .filter(|_| wanted.is_empty() && kind == "html")
                .map(unplaced)
                .collect();
            let wanted = if everything.is_empty() {
                &wanted
            } else {
                &everything
            };
            if matches!(kind, "svg" | "png") && !(1..=MAX_GLYPHS_ON_SHEET).contains(&wanted.len()) {
                return Err(wrong_call(format!(
                    "a picture holds from 1 to {MAX_GLYPHS_ON_SHEET} glyphs; choose them by text, --unicode, --name or --id"
                )));
            }
            problems.clear();
            shown.extend(wanted.iter().map(|wanted| wanted.id));
            outputs.write(&output, |out| match kind {
                "txt" if wanted.is_empty() => {
                    Ok(out.write_all(report::describe(font, &input.file).as_bytes())?)
                }
                "html" if !self.converts() => {
                    let ids = Vec::from_iter(wanted.iter().map(|wanted| wanted.id));
                    problems = write_page(font, &ids, name, out)?;
                    Ok(())
                }
                "txt" | "json" => self.stream(font, wanted, kind == "json", out, &mut problems),
                _ => {
                    let read: Vec<_> = wanted
                        .par_iter()
                        .map(|wanted| self.read(font, wanted.id))
                        .collect();
                    let glyphs: Vec<_> = read
                        .into_iter()
                        .filter_map(|glyph| glyph.map_err(|problem| problems.push(problem)).ok())
                        .collect();
                    Ok(out.write_all(&self.picture(font, location, glyphs, kind)?)?)
                }
            })?;
        }
        messages::tell(&chosen.color_warning(&Vec::from_iter(shown)));
        if let Some(problem) = problems.first().filter(|_| problems.len() == wanted.len()) {
            bail!("{name}: {problem}");
        }
        messages::tell(&Message::of_font_problems(name, &problems));
        outputs.commit()
    }

    fn warn_of_unused_flags(&self, kinds: &[&str], has_glyphs: bool) {
        let has = |kind| kinds.contains(&kind);
        warn_unless(has("json"), &["details"], "without a JSON output");
        warn_unless(
            has("svg") || has("png"),
            &["show"],
            "without an SVG or PNG output",
        );
        warn_unless(has("png"), &["preview-size"], "without a PNG output");
        warn_unless(self.text.is_some(), &["feature"], "without a text to shape");
        warn_unless(
            self.quadratics || self.flatten,
            &["tolerance"],
            "without --quadratics or --flatten",
        );
        let conversions = ["weld", "cubics", "quadratics", "flatten"];
        warn_unless(
            has_glyphs || has("html"),
            &conversions,
            "until glyphs are chosen",
        );
    }

    fn converts(&self) -> bool {
        self.weld || self.cubics || self.quadratics || self.flatten
    }

    fn picture(
        &self,
        font: &Font<'_>,
        location: &Location,
        glyphs: Vec<Glyph>,
        kind: &str,
    ) -> Result<Vec<u8>> {
        if kind == "html" {
            let entry = |glyph: Glyph| {
                let findings = font.check(&glyph, &CheckOptions::default());
                PageEntry::new(glyph, location.clone(), findings)
            };
            return Ok(
                glyph_page(font, &glyphs.into_par_iter().map(entry).collect::<Vec<_>>())
                    .into_bytes(),
            );
        }
        let picture = Picture::of_glyphs(font, &glyphs, &self.show);
        Ok(if kind == "png" {
            picture.to_png(self.preview_size)?
        } else {
            picture.to_svg().into_bytes()
        })
    }

    /// Works in batches, so that the largest font needs little memory.
    fn stream(
        &self,
        font: &Font<'_>,
        wanted: &[Wanted],
        as_json: bool,
        out: &mut dyn Write,
        problems: &mut Vec<FontError>,
    ) -> Result<()> {
        if as_json {
            write!(
                out,
                "{{\"version\":1,\"units_per_em\":{},\"glyphs\":[",
                font.metrics().units_per_em
            )?;
        }
        let mut separator = if as_json { "\n" } else { "" };
        for batch in wanted.chunks(1024) {
            let report = |wanted: &Wanted| {
                let glyph = self.read(font, wanted.id);
                let text = if as_json {
                    report::json(font, wanted, &glyph, self.details)
                } else {
                    report::table(font, wanted, &glyph) + &structure::lines(font, wanted.id)
                };
                (text, glyph.err())
            };
            for (text, problem) in batch.par_iter().map(report).collect::<Vec<_>>() {
                write!(out, "{separator}{text}")?;
                separator = if as_json { ",\n" } else { "\n" };
                problems.extend(problem);
            }
        }
        Ok(out.write_all(if as_json { b"]}\n" } else { b"" })?)
    }

    fn read(&self, font: &Font<'_>, id: GlyphId) -> Result<Glyph, FontError> {
        const TOO_FINE: FontError =
            FontError::BadOption("the tolerance is too fine for a glyph's coordinates");
        let mut glyph = font.glyph(id)?;
        if self.weld {
            // Contours that can't be welded keep their overlaps.
            glyph.outline = glyph
                .outline
                .try_welded()
                .unwrap_or_else(|failure| failure.partial);
        }
        if self.cubics {
            glyph.outline = glyph.outline.elevate_quadratics();
        } else if self.quadratics {
            glyph.outline = glyph
                .outline
                .to_quadratics(self.tolerance)
                .or(Err(TOO_FINE))?;
        } else if self.flatten {
            let mut lines = Polylines::new();
            Flattener::new(self.tolerance)
                .and_then(|mut flattener| flattener.flatten_outline(&glyph.outline, &mut lines))
                .or(Err(TOO_FINE))?;
            glyph.outline = Outline::from(&lines);
        }
        Ok(glyph)
    }
}

fn unplaced(id: GlyphId) -> Wanted {
    Wanted {
        id,
        position: Vec2::ZERO,
        advance: None,
    }
}

/// Writes the page of these glyphs, with the faults of the whole design space, since its sliders
/// reach all of that. Gives the reasons why some glyphs can't be read.
fn write_page(
    font: &Font<'_>,
    ids: &[GlyphId],
    name: &str,
    out: &mut dyn Write,
) -> Result<Vec<FontError>> {
    let progress = Progress::new(name);
    let options = CheckOptions::default();
    let report = font.check_sweep(ids.to_vec(), &Location::default(), &options, |share| {
        progress.set(share)
    })?;
    let mut seen = std::collections::HashSet::new();
    let ids = Vec::from_iter(ids.iter().copied().filter(|&id| seen.insert(id)));
    GlyphPage::new(font)
        .with_findings(&report.findings)
        .write(&ids, out)?;
    Ok(report.errors)
}
