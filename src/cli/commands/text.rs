//! `loftsman text`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use loftsman::drawing::{Color, Drawing, FillRule, Length, Shape, Style};
use loftsman::font::{
    Align, FontError, FontFile, SetText, StrokeFont, TextOptions, Typeface, set_text_with_fallbacks,
};
use loftsman::input::FileType;
use loftsman::kurbo::Affine;

use crate::delivery::{Delivery, DeliveryFlags};
use crate::flags::font::{self, FaceFlags, Found, ShapingFlags};
use crate::flags::plot::positive_length;
use crate::given::warn_unless;
use crate::messages::{self, wrong_call};
use crate::{files, unused};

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
    #[command(flatten)]
    shaping: ShapingFlags,
    /// Keep contours that overlap as they are
    #[arg(long)]
    no_weld: bool,
    #[command(flatten)]
    face: FaceFlags,
    #[command(flatten)]
    flags: DeliveryFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman text Hello -o hello.gcode
  loftsman text 'Fair winds\\nand following seas' --size 14mm --align center -o card.png
  loftsman text Ahoy --font Variable.ttf --var wght=800 --device grbl-laser -o sign.nc";

/// The name of the built-in stroke font.
const BUILT_IN: &str = "built-in";

/// A font of the chain, before any outline font is opened.
enum Source {
    Outline(Found),
    Stroke(Box<StrokeFont>),
}

/// A font's source, and its file if it has one.
fn load(name: &Path) -> Result<(Source, Option<PathBuf>)> {
    if name.as_os_str() == BUILT_IN {
        return Ok((Source::Stroke(StrokeFont::built_in().clone().into()), None));
    }
    let found = font::find(name)?;
    let path = Some(found.path.clone());
    // A stroke font is a text file; an outline font never is.
    if FileType::detect(&found.bytes).is_some() || FontFile::is_source_path(&found.path) {
        return Ok((Source::Outline(found), path));
    }
    let name = files::input_name(&found.path);
    let font = StrokeFont::parse(&files::text_of(&found.bytes, &name)?).context(name)?;
    Ok((Source::Stroke(font.into()), path))
}

/// Opens the sources after those that are `opened`, and hands the whole chain to `work`. It
/// recurses because an outline font lives only as long as the call that opens it.
fn with_chain(
    opened: &[Typeface<'_>],
    mut sources: std::vec::IntoIter<Source>,
    faces: &[FaceFlags],
    work: &dyn Fn(&[Typeface<'_>]) -> Result<()>,
) -> Result<()> {
    match sources.next() {
        None => work(opened),
        Some(Source::Stroke(font)) => {
            let opened = [opened, &[Typeface::Stroke(&font)]].concat();
            with_chain(&opened, sources, faces, work)
        }
        Some(Source::Outline(found)) => faces[0].with_font(found, |font, _, _| {
            let opened = [opened, &[Typeface::Outline(font)]].concat();
            with_chain(&opened, sources, &faces[1..], work)
        }),
    }
}

impl TextCommand {
    pub fn run(&self) -> Result<()> {
        const MOST_FONTS: usize = 64;
        if self.fonts.len() > MOST_FONTS {
            return Err(wrong_call(format!(
                "--font may be given {MOST_FONTS} times at most"
            )));
        }
        let loaded = self.fonts.iter().map(|name| load(name));
        let (sources, paths): (Vec<_>, Vec<_>) = loaded.collect::<Result<_>>()?;
        let outlines = Vec::from_iter(sources.iter().filter_map(|source| match source {
            Source::Outline(found) => Some(found),
            Source::Stroke(_) => None,
        }));
        let features = &self.shaping.features;
        let needs_shaping = features.iter().any(|feature| feature.kerning().is_none());
        if outlines.is_empty() && (self.face.is_given() || needs_shaping) {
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
        unused::without_a_file(has_outlines);
        let faces = self.face.along_chain(&outlines);
        with_chain(&[], sources.into_iter(), &faces, &|chain| {
            self.plot(chain, &paths)
        })
    }

    fn plot(&self, chain: &[Typeface<'_>], paths: &[Option<PathBuf>]) -> Result<()> {
        let delivery = Delivery::new(&self.flags, paths.iter().flatten().map(PathBuf::as_path))?;
        let options = self.options();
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
        delivery.deliver(&mut drawing, "text")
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

    fn options(&self) -> TextOptions {
        let mm = |length: Length| length.to_mm(self.flags.plot.dpi);
        let mut options = TextOptions::default();
        options.size = mm(self.size);
        options.width = self.width.map(mm);
        options.align = self.align;
        options.line_spacing = self.line_spacing;
        options.letter_spacing = mm(self.letter_spacing);
        options.word_spacing = mm(self.word_spacing);
        options.features = self.shaping.features.clone();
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
            font::report(
                &name,
                problems,
                is_blank && !has_spoiled_glyphs && number == count,
            )?;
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
