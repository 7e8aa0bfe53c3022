//! `loftsman text`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use loftsman::drawing::{Color, Drawing, FillRule, Length, Shape, Style};
use loftsman::font::{
    Align, Feature, Font, FontError, SetText, StrokeFont, TextOptions, Typeface,
    set_text_with_fallbacks,
};
use loftsman::input::FileType;
use loftsman::job::{FaceSettings, FontInput, Input, Message, PlotSettings};
use loftsman::kurbo::Affine;

use crate::files;
use crate::flags::{Flags, PlotFlags};
use crate::fonts;
use crate::messages::{self, warn_unless, wrong_call};
use crate::numbers::positive_length;
use crate::plotting::{Plotter, warn_of_unused_dpi};

/// Set text and plot it
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct TextCommand {
    /// The text, in which \n starts a new line and \\ is a backslash, or - for standard input
    text: String,
    /// An outline font's file or installed family, a Hershey .jhf file, an SVG font, or built-in;
    /// repeat it for fonts to fall back on
    #[arg(long = "font", value_name = "FONT", default_value = BUILT_IN)]
    fonts: Vec<PathBuf>,
    /// Take a TrueType or OpenType font for an engraving font, and draw each stroke once
    #[arg(long)]
    single_line: bool,
    /// The size of the em
    #[arg(long, value_name = "LENGTH", default_value = "10mm", value_parser = positive_length)]
    size: Length,
    /// Wrap lines at this width
    #[arg(long, value_name = "LENGTH", value_parser = positive_length)]
    width: Option<Length>,
    /// Where lines lie
    #[arg(long, value_enum, default_value = "start")]
    align: Align,
    /// The distance between lines, as a multiple of the font's own
    #[arg(long, value_name = "FACTOR", default_value = "1")]
    line_spacing: f64,
    /// Space to add between letters, except in scripts that join them
    #[arg(
        long,
        value_name = "LENGTH",
        default_value = "0",
        allow_hyphen_values = true
    )]
    letter_spacing: Length,
    /// Space to add between words
    #[arg(
        long,
        value_name = "LENGTH",
        default_value = "0",
        allow_hyphen_values = true
    )]
    word_spacing: Length,
    /// An OpenType feature, as in smcp, -liga or salt=2; may repeat
    #[arg(
        long = "feature",
        value_name = "FEATURE",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    features: Vec<Feature>,
    /// Keep contours that overlap as they are
    #[arg(long)]
    no_weld: bool,
    #[command(flatten)]
    face: Flags<FaceSettings>,
    #[command(flatten)]
    flags: PlotFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman text Hello -o hello.gcode
  loftsman text 'Fair winds\\nand following seas' --size 14mm --align center -o card.png
  loftsman text Ahoy --font Variable.ttf --var wght=800 --device grbl-laser -o sign.nc";

/// The name of the built-in stroke font.
const BUILT_IN: &str = "built-in";

/// A font of the chain of fallbacks.
enum Source {
    Outline(FontInput),
    Stroke(Box<StrokeFont>),
}

/// A font's source, and its file if it has one.
fn load(name: &Path) -> Result<(Source, Option<PathBuf>)> {
    if name.as_os_str() == BUILT_IN {
        return Ok((Source::Stroke(StrokeFont::built_in().clone().into()), None));
    }
    let found = fonts::find(name)?;
    let path = Some(found.path.clone());
    // A stroke font is a text file; an outline font never is.
    if FileType::detect(&found.bytes).is_some() || crate::sources::is_source(&found.path) {
        return Ok((Source::Outline(found.open()?), path));
    }
    let name = files::input_name(&found.path);
    let input = Input::new(found.path, found.bytes);
    let text = messages::telling(|messages| input.text(messages))?;
    let font = StrokeFont::parse(&text).context(name)?;
    Ok((Source::Stroke(font.into()), path))
}

/// The settings for each outline font of a chain. `--index` goes to the first collection, and an axis
/// or an instance to every font that has it. What suits no font goes to the likeliest, so that
/// choosing from that one fails with a list of what it has.
fn along_chain(given: &FaceSettings, chain: &[&FontInput]) -> Vec<FaceSettings> {
    let collection = chain
        .iter()
        .position(|input| input.file.font_count() > 1)
        .unwrap_or(0);
    let index_at = |place| given.index.filter(|_| place == collection);
    let fonts = Vec::from_iter(
        chain
            .iter()
            .enumerate()
            .map(|(place, input)| input.file.font(index_at(place).unwrap_or(input.index)).ok()),
    );
    let suits = |place: usize, has: &dyn Fn(&Font<'_>) -> bool| fonts[place].iter().any(has);
    let first = |has: &dyn Fn(&Font<'_>) -> bool| (0..fonts.len()).find(|&at| suits(at, has));
    let likeliest = first(&|font| !font.axes().is_empty()).unwrap_or(0);
    let takes = |place, has: &dyn Fn(&Font<'_>) -> bool| {
        suits(place, has) || (place == likeliest && first(has).is_none())
    };
    let settings_at = |place| {
        let mut own = given.clone();
        own.index = index_at(place);
        own.var.retain(|value| {
            takes(place, &|font| {
                font.axes().iter().any(|axis| axis.tag == value.tag)
            })
        });
        own.instance
            .take_if(|name| !takes(place, &|font| font.instance(name).is_ok()));
        own
    };
    (0..chain.len()).map(settings_at).collect()
}

impl TextCommand {
    pub fn run(&self) -> Result<()> {
        const MAX_FONTS: usize = 64;
        if self.fonts.len() > MAX_FONTS {
            return Err(wrong_call(format!(
                "--font may be given {MAX_FONTS} times at most"
            )));
        }
        let loaded = self.fonts.iter().map(|name| load(name));
        let (sources, paths): (Vec<_>, Vec<_>) = loaded.collect::<Result<_>>()?;
        let outlines = Vec::from_iter(sources.iter().filter_map(|source| match source {
            Source::Outline(found) => Some(found),
            Source::Stroke(_) => None,
        }));
        let needs_shaping = self
            .features
            .iter()
            .any(|feature| feature.kerning().is_none());
        if outlines.is_empty() && (!self.face.names().is_empty() || needs_shaping) {
            return Err(wrong_call(
                "--index, --var, --instance and --feature need an outline font; name one with --font",
            ));
        }
        let has_outlines = !outlines.is_empty();
        warn_unless(
            has_outlines,
            &["single-line", "no-weld"],
            "without an outline font",
        );
        let faces = along_chain(&self.face.settings()?, &outlines);
        let choose = |(face, input): (&FaceSettings, _)| {
            messages::telling(|messages| face.choose(input, messages))
        };
        let chosen = faces
            .iter()
            .zip(outlines)
            .map(choose)
            .collect::<Result<Vec<_>>>()?;
        let mut chosen = chosen.iter();
        let chain = sources.iter().filter_map(|source| match source {
            Source::Outline(_) => Some(Typeface::Outline(&chosen.next()?.font)),
            Source::Stroke(font) => Some(Typeface::Stroke(font)),
        });
        self.plot(&Vec::from_iter(chain), &paths)
    }

    fn plot(&self, chain: &[Typeface<'_>], paths: &[Option<PathBuf>]) -> Result<()> {
        let settings = self.flags.settings()?;
        let options = self.options(&settings);
        let plotter = Plotter::new(settings, paths.iter().flatten())?;
        warn_of_unused_dpi();
        let set = set_text_with_fallbacks(chain, &self.text()?, &options).map_err(wrong_call)?;
        let name = |path: &Option<PathBuf>| {
            path.as_deref()
                .map_or("the built-in font".into(), files::input_name)
        };
        self.report(&set, &Vec::from_iter(paths.iter().map(name)))?;

        let block = set.size.to_rect();
        let page = set.outline.bounds().map_or(block, |ink| ink.union(block));
        let mut drawing = Drawing::new(page.size().max((options.size / 2.0, options.size).into()));
        drawing.add_layer("text");
        let to_page = Affine::translate(-page.origin().to_vec2());
        let mut of_strokes = Style::hairline(Color::BLACK);
        of_strokes.marks_only = true;
        for (outline, style) in [
            (set.areas(), Style::filled(Color::BLACK, FillRule::NonZero)),
            (set.strokes(), of_strokes),
        ] {
            if !outline.is_empty() {
                drawing
                    .shapes
                    .push(Shape::new(outline, style).with_transform(to_page));
            }
        }
        plotter
            .plot("text", |job, progress| {
                job.run_drawing("text", drawing, progress)
            })
            .map(drop)
    }

    fn text(&self) -> Result<String> {
        if self.text == "-" {
            return files::read_text(Path::new("-"));
        }
        let parts = self
            .text
            .split("\\\\")
            .map(|part| part.replace("\\n", "\n"));
        Ok(Vec::from_iter(parts).join("\\"))
    }

    fn options(&self, settings: &PlotSettings) -> TextOptions {
        let mm = |length: Length| settings.to_mm(length);
        let mut options = TextOptions::default();
        options.size = mm(self.size);
        options.width = self.width.map(mm);
        options.align = self.align;
        options.line_spacing = self.line_spacing;
        options.letter_spacing = mm(self.letter_spacing);
        options.word_spacing = mm(self.word_spacing);
        options.features = self.features.clone();
        options.weld = !self.no_weld;
        options.single_line = self.single_line;
        options
    }

    /// Warns of each problem under its font's name, and fails if they leave nothing to draw.
    fn report(&self, set: &SetText, names: &[String]) -> Result<()> {
        let mut groups = Vec::new();
        let mut has_spoiled_glyphs = false;
        for (place, name) in names.iter().enumerate() {
            let mut spoiled = Vec::new();
            let mut others = Vec::new();
            for problem in set.problems_of(Some(place)) {
                match problem {
                    FontError::SingleLineGlyph {
                        name, character, ..
                    } => {
                        spoiled.push(glyph_label(name, *character));
                    }
                    other => others.push(other.clone()),
                }
            }
            if !spoiled.is_empty() {
                self.warn_of_single_lines(name, &spoiled);
                has_spoiled_glyphs = true;
            }
            groups.push((name.clone(), others));
        }
        groups.push((names.join(", "), set.problems_of(None).cloned().collect()));
        groups.retain(|group| !group.1.is_empty());
        let is_blank = set.outline.is_empty();
        let count = groups.len();
        for ((name, problems), number) in groups.into_iter().zip(1..) {
            if is_blank && !has_spoiled_glyphs && number == count {
                bail!("{name}: {}", problems[0]);
            }
            messages::tell(&Message::of_font_problems(&name, &problems));
        }
        if is_blank && has_spoiled_glyphs {
            bail!("nothing is left to draw without --single-line");
        }
        Ok(())
    }

    fn warn_of_single_lines(&self, font: &str, glyphs: &[String]) {
        let advice = if self.single_line {
            "--single-line leaves this font as it is, since its other letters are outlines"
        } else {
            "if this is an engraving font, add --single-line"
        };
        messages::say(&format!(
            "warning: {font}: single strokes are lost or closed up in {}; {advice}",
            glyphs.join(", ")
        ));
    }
}

/// A glyph by its character, and by its name too if that says more.
fn glyph_label(name: &str, character: char) -> String {
    if name.chars().eq([character]) {
        format!("{character:?}")
    } else {
        format!("{character:?} ({name})")
    }
}
