//! `loftsman text`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::{Color, Drawing, FillRule, Length, Shape, Style};
use loftsman::font::{Align, StrokeFont, TextOptions, Typeface, set_text};
use loftsman::input::FileType;
use loftsman::kurbo::Affine;

use crate::delivery::{Delivery, DeliveryFlags};
use crate::files;
use crate::flags::font::{self, FaceFlags, ShapingFlags};
use crate::flags::plot::positive_length;
use crate::messages::wrong_call;

/// Set text and plot it
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct TextCommand {
    /// The text, in which \n starts a new line and \\ is a backslash, or - for standard input
    text: String,
    /// An outline font's file or installed family, a Hershey .jhf file or an SVG font [default: the
    /// built-in stroke font]
    #[arg(long)]
    font: Option<PathBuf>,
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
    /// Space to add between letters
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

impl TextCommand {
    pub fn run(&self) -> Result<()> {
        let found = self.font.as_deref().map(font::find).transpose()?;
        // A stroke font is a text file; an outline font never is.
        let stroke_font = match found {
            None => None,
            Some(found) if FileType::detect(&found.bytes).is_some() => {
                return self.face.with_font(found, |font, _, path| {
                    self.plot(Typeface::Outline(font), Some(path))
                });
            }
            Some(found) => {
                let name = files::input_name(&found.path);
                Some(StrokeFont::parse(&files::text_of(&found.bytes, &name)?).context(name)?)
            }
        };
        if self.face.is_given() || !self.shaping.features.is_empty() {
            return Err(wrong_call(
                "--index, --var, --instance and --feature need an outline font; name one with --font",
            ));
        }
        self.plot(
            Typeface::Stroke(stroke_font.as_ref().unwrap_or(StrokeFont::built_in())),
            self.font.as_deref(),
        )
    }

    fn plot(&self, typeface: Typeface<'_>, font_path: Option<&Path>) -> Result<()> {
        let delivery = Delivery::new(&self.flags, font_path)?;
        let text = match self.text.as_str() {
            "-" => files::read_text(Path::new("-"))?,
            text => text
                .split("\\\\")
                .map(|part| part.replace("\\n", "\n"))
                .collect::<Vec<_>>()
                .join("\\"),
        };
        let mm = |length: Length| length.to_mm(self.flags.plot.dpi);
        let mut options = TextOptions::default();
        (options.size, options.width, options.align) =
            (mm(self.size), self.width.map(mm), self.align);
        (
            options.line_spacing,
            options.letter_spacing,
            options.word_spacing,
        ) = (
            self.line_spacing,
            mm(self.letter_spacing),
            mm(self.word_spacing),
        );
        (options.features, options.weld) = (self.shaping.features.clone(), !self.no_weld);
        let set = set_text(typeface, &text, &options).map_err(wrong_call)?;
        font::report(
            &font_path.map_or("the built-in font".into(), files::input_name),
            set.problems,
            set.outline.is_empty(),
        )?;

        let block = set.size.to_rect();
        let page = set.outline.bounds().map_or(block, |ink| ink.union(block));
        let style = match typeface {
            Typeface::Outline(_) => Style::filled(Color::BLACK, FillRule::NonZero),
            _ => Style::hairline(Color::BLACK),
        };
        let mut drawing = Drawing::new(page.size().max((options.size / 2.0, options.size).into()));
        drawing.add_layer("text");
        drawing.shapes.push(
            Shape::new(set.outline, style)
                .with_transform(Affine::translate(-page.origin().to_vec2())),
        );
        delivery.deliver(&mut drawing, "text")
    }
}
