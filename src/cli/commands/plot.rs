//! `loftsman plot`.

use std::mem::ManuallyDrop;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::{Drawing, WarningKind};
use loftsman::dxf;
use loftsman::font::{FontFile, StrokeFont};
use loftsman::kurbo::Size;
use loftsman::svg::{self, Fonts, ReadOptions};

use crate::delivery::{Delivery, DeliveryFlags};
use crate::given::{self, warn_unless};
use crate::{batch, files, messages};

/// Turn SVG or DXF into G-code, HP-GL, plain SVG, DXF, JSON or a preview
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct PlotCommand {
    /// The SVG or DXF files, or - for standard input. Several go on one page, each with its own
    /// layers, unless the output is a folder: then each file is plotted by itself
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A TOML file with any of these flags, and a [layer.NAME] table for each layer with settings
    /// of its own. Flags override it
    #[arg(long, value_name = "FILE")]
    job: Option<PathBuf>,
    /// Which page of a document from Inkscape to plot [default: the first]
    #[arg(long, value_name = "N")]
    page_number: Option<NonZeroU32>,
    /// The units of a DXF file, in place of its own: mm, cm, m, in, ft and others
    #[arg(long, value_name = "UNIT")]
    units: Option<dxf::Units>,
    /// Keep a DXF file's own zero as the page's bottom left corner, and crop nothing
    #[arg(long)]
    keep_zero: bool,
    /// A font file or a folder of fonts for the text, besides the installed ones; may repeat
    #[arg(long = "font", value_name = "PATH")]
    fonts: Vec<PathBuf>,
    /// Use no installed fonts
    #[arg(long)]
    no_system_fonts: bool,
    /// Draw text in single strokes: the built-in font, or a Hershey or SVG font
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    stroke_font: Option<Option<PathBuf>>,
    /// Leave out all text
    #[arg(long)]
    no_text: bool,
    #[command(flatten)]
    flags: DeliveryFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman plot drawing.svg -o drawing.gcode -o preview.png --show-travel
  loftsman plot drawing.svg --page a4 --fit --margin 15mm --device grbl-servo -o drawing.nc
  loftsman plot drawing.svg --layers color --split-layers -o drawing.hpgl
  loftsman plot drawing.svg --device grbl-laser --power 900 --kerf 0.15 --inner-first -o cut.nc
  loftsman plot *.svg --format gcode -o jobs/";

/// Which kinds of file have been read.
#[derive(Default)]
struct Seen {
    svg: AtomicBool,
    dxf: AtomicBool,
}

impl PlotCommand {
    pub fn run(&self) -> Result<()> {
        let inputs = self
            .files
            .iter()
            .chain(&self.job)
            .chain(&self.fonts)
            .chain(self.stroke_font.iter().flatten());
        let mut delivery = Delivery::new(&self.flags, inputs.map(PathBuf::as_path))?;
        if self.keep_zero {
            delivery.crop_nothing();
        }
        let mut options = self.read_options()?;
        let scale = self.flags.plot.options().layout.scale;
        options.1.longest_side = Some(delivery.machine().longest_side() / scale);
        let seen = Seen::default();
        if delivery.prepare_folders()? {
            let outcome = batch::run(&self.files, |file, stem| {
                let mut drawing = self.read(file, &options, &seen)?;
                delivery
                    .named(stem)
                    .deliver(&mut drawing, &files::input_name(file))
            });
            self.warn_of_unused_flags(&seen);
            return outcome;
        }
        let mut drawing = Drawing::new(Size::ZERO);
        for file in &self.files {
            drawing.overlay(self.read(file, &options, &seen)?);
        }
        self.warn_of_unused_flags(&seen);
        let names: Vec<_> = self
            .files
            .iter()
            .map(|file| files::input_name(file))
            .collect();
        // The process ends next, which frees a large drawing much sooner.
        delivery.deliver(&mut ManuallyDrop::new(drawing), &names.join(", "))
    }

    fn warn_of_unused_flags(&self, seen: &Seen) {
        let [has_svg, has_dxf] = [&seen.svg, &seen.dxf].map(|kind| kind.load(Ordering::Relaxed));
        let of_svg = ["page-number", "no-system-fonts", "patterns", "unpainted"];
        warn_unless(has_svg, &of_svg, "on DXF");
        warn_unless(
            has_svg || given::has_pixels(),
            &["dpi"],
            "on DXF; --units gives its size",
        );
        warn_unless(
            has_dxf,
            &["units"],
            "on SVG; --dpi or --scale changes its size",
        );
        warn_unless(has_dxf, &["keep-zero"], "on SVG, but for that of --no-crop");
        let of_text = ["font", "no-system-fonts", "stroke-font"];
        warn_unless(!given::has("no-text"), &of_text, "with --no-text");
    }

    fn read_options(&self) -> Result<(ReadOptions, dxf::ReadOptions)> {
        let mut cad = dxf::ReadOptions::default();
        cad.units = self.units;
        cad.keep_zero = self.keep_zero;
        cad.no_text = self.no_text;
        cad.border = self.flags.reach();
        for path in self.fonts.iter().filter(|path| !path.is_dir()) {
            let font =
                FontFile::new(files::read(path)?).with_context(|| files::input_name(path))?;
            if self.stroke_font.is_none() {
                cad.font.get_or_insert(font);
            }
        }
        let fonts = Fonts::new(self.fonts.clone(), !self.no_system_fonts);
        let mut options = ReadOptions::default();
        options.dpi = self.flags.plot.dpi;
        options.page = self.page_number;
        options.no_text = self.no_text;
        options.fonts = match &self.stroke_font {
            None => fonts,
            Some(None) => fonts.with_strokes(StrokeFont::built_in().clone()),
            Some(Some(path)) => {
                let font = StrokeFont::parse(&files::read_text(path)?)
                    .with_context(|| files::input_name(path))?;
                fonts.with_strokes(cad.stroke_font.insert(font).clone())
            }
        };
        Ok((options, cad))
    }

    fn read(
        &self,
        file: &Path,
        (options, cad): &(ReadOptions, dxf::ReadOptions),
        seen: &Seen,
    ) -> Result<Drawing> {
        let name = files::input_name(file);
        let bytes = files::read(file)?;
        let mut drawing = if dxf::is_dxf(&bytes) {
            seen.dxf.store(true, Ordering::Relaxed);
            dxf::read(&bytes, cad).context(name.clone())?
        } else {
            seen.svg.store(true, Ordering::Relaxed);
            svg::read(&bytes, options).context(name.clone())?
        };
        // The file's own size is of no concern once the call has chosen one.
        let layout = self.flags.plot.options().layout;
        let has_size =
            (layout.fit && layout.page.is_some()) || layout.width.or(layout.height).is_some();
        let of_pixels = [
            WarningKind::AssumedSize,
            WarningKind::IllustratorPixels,
            WarningKind::OldInkscapePixels,
        ];
        let of_units = [WarningKind::NoUnits, WarningKind::UnlikelySize];
        for (is_settled, kinds) in [
            (has_size || given::has("dpi"), &of_pixels[..]),
            (has_size, &of_units),
        ] {
            kinds
                .iter()
                .filter(|_| is_settled)
                .for_each(|&kind| drawing.warnings.remove(kind));
        }
        messages::warnings(&name, &drawing.warnings);
        Ok(drawing)
    }
}
