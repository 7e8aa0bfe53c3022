//! From a drawing to its output files: the part of the work that every plotting command shares.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::Drawing;
use loftsman::kurbo::{Rect, Size};
use loftsman::output::{self, Device, Format, Origin, WriteOptions};
use loftsman::plot::{Plot, PlotError, PlotLayer, PlotOptions, plot_with_progress};

use crate::devices;
use crate::files::{self, Inputs, Outputs};
use crate::messages::{self, Progress, WrongCall, wrong_call};
use crate::plot_flags::PlotFlags;

#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// A file to write, or - for standard output; may repeat. The extension chooses the format: .svg, .gcode
    /// (.nc), .hpgl (.plt), .json or .png. For `plot`, a name that ends in / is a folder. With no output, only the summary is shown
    #[arg(short, long = "output", value_name = "OUT")]
    pub outputs: Vec<PathBuf>,
    /// The format for standard output, for a folder, and for names with no known extension: svg, gcode, hpgl, json or png
    #[arg(long)]
    pub format: Option<String>,
    /// A built-in device (see `loftsman devices`) or a TOML profile [default: grbl or hpgl]
    #[arg(long, value_name = "NAME|FILE")]
    device: Option<PathBuf>,
    /// The size of the machine's bed, or a model that the device lists; a plot that would leave it is refused
    #[arg(long, value_name = "SIZE|MODEL")]
    bed: Option<String>,
    /// The point of the page that is the machine's zero [default: the device's]
    #[arg(long, value_name = "POINT", value_enum)]
    origin: Option<Origin>,
    /// The point of the bed at which that zero lies [default: the device's]
    #[arg(long, value_name = "POINT", value_enum)]
    bed_origin: Option<Origin>,
    /// Plot only this layer or sublayer, by name or by its number in the summary; may repeat
    #[arg(long = "layer", value_name = "LAYER")]
    chosen: Vec<String>,
    /// Write one file per layer, as OUT-NUMBER-NAME
    #[arg(long)]
    split_layers: bool,
    /// Draw a layer with this pen; may repeat. Other layers get pen 1
    #[arg(long = "pen", value_name = "LAYER=PEN", value_parser = pen_choice)]
    pens: Vec<(String, NonZeroU32)>,
    /// Give the layers the pens 1, 2, 3 and so on
    #[arg(long)]
    pen_per_layer: bool,
    /// Draw the layers that share a pen one after another, so that each pen is used once
    #[arg(long)]
    group_pens: bool,
    /// Pause for each change of pen. With no --pen, that is before each new layer
    #[arg(long)]
    pause: bool,
    /// Write straight lines only, also for a machine that has arcs
    #[arg(long)]
    no_arcs: bool,
    /// Write the summary's figures to this file as JSON
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
    /// Show pen-up travel in the preview
    #[arg(long)]
    show_travel: bool,
    /// The longer side of the preview, in pixels
    #[arg(long, value_name = "PIXELS")]
    pub preview_size: Option<u32>,
    /// Leave out the summary
    #[arg(short, long)]
    pub quiet: bool,
}

fn pen_choice(text: &str) -> Result<(String, NonZeroU32)> {
    let (layer, pen) = text.rsplit_once('=').context("write a layer and a pen, as in sky=2")?;
    Ok((layer.into(), pen.parse().ok().context("a pen is a whole number from 1 up")?))
}

/// A checked call: everything that can be refused before the input is read.
#[derive(Clone)]
pub struct Delivery<'a> {
    flags: &'a OutputFlags,
    targets: Vec<(PathBuf, Format)>,
    stats: Option<PathBuf>,
    inputs: Inputs,
    plot: PlotOptions,
    device: Option<Device>,
    bed: Option<Size>,
    pen_width: f64,
}

impl<'a> Delivery<'a> {
    /// No output may replace one of `inputs`.
    pub fn new<'p>(
        flags: &'a OutputFlags,
        plot: &PlotFlags,
        inputs: impl IntoIterator<Item = &'p Path>,
    ) -> Result<Self> {
        let device = flags.device.as_deref().map(devices::load).transpose()?;
        let targets = targets(flags, device.as_ref())?;
        let inputs = Inputs::new(inputs.into_iter().map(Path::to_owned).chain(flags.device.clone()));
        let mut this = Self {
            flags,
            targets,
            stats: flags.stats.clone(),
            inputs,
            plot: plot.options(),
            bed: flags.bed.as_deref().map(|bed| devices::bed(bed, device.as_ref(), plot.dpi)).transpose()?,
            device,
            pen_width: plot.pen_width(),
        };
        // One plot serves all outputs, so the most slack that any of them wants is set aside.
        for (path, format) in &this.targets {
            let slack = output::wanted_slack(*format, &this.write_options(*format), this.plot.tolerance)
                .with_context(|| WrongCall(path.display().to_string()))?;
            this.plot.slack = Some(this.plot.slack.unwrap_or(0.0).max(slack));
        }
        Ok(this)
    }

    /// Whether the outputs are folders, which are then made.
    pub fn prepare_folders(&self) -> Result<bool> {
        let paths = self.targets.iter().map(|target| &target.0).chain(&self.stats);
        let (folders, others): (Vec<_>, Vec<_>) = paths.partition(|path| files::is_folder(path));
        if let (Some(folder), Some(other)) = (folders.first(), others.first()) {
            return Err(wrong_call(format!(
                "{} is a folder, so {} must be one too; end its name in a slash",
                folder.display(),
                other.display()
            )));
        }
        for folder in &folders {
            std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
        }
        Ok(!folders.is_empty())
    }

    /// The same call with each folder replaced by a file in it.
    pub fn named(&self, stem: &OsStr) -> Self {
        let inside =
            |folder: &Path, extension: &str| folder.join([stem, extension.as_ref()].join(OsStr::new(".")));
        Self {
            targets: self
                .targets
                .iter()
                .map(|(folder, format)| (inside(folder, format.extension()), *format))
                .collect(),
            stats: self.stats.as_ref().map(|folder| inside(folder, "stats.json")),
            ..self.clone()
        }
    }

    /// A drawing of curves that paths may only approximate. `draw` adds them, within the drawing's `deviation`, which
    /// is a small share of the tolerance at the scale that the layout gives `ink`.
    pub fn trace(
        &self,
        page: Rect,
        ink: Rect,
        draw: impl FnOnce(&mut Drawing) -> Result<()>,
    ) -> Result<Drawing> {
        let mut drawing = Drawing::new(page.size().max((1.0, 1.0).into()));
        let shift = loftsman::kurbo::Affine::translate(-page.origin().to_vec2());
        let placement = self
            .plot
            .layout
            .place(drawing.page, |transform| Ok(Some((transform * shift).transform_rect_bbox(ink))))
            .map_err(wrong_call)?;
        // A turned drawing is fitted by its ink and not by its box, so it may grow more than this expects.
        let growth = if self.plot.layout.fit {
            placement.area.size().to_vec2().hypot() / ink.size().max_side().max(1e-9)
        } else {
            placement.scale()
        };
        drawing.deviation = 0.02 * self.plot.tolerance / growth;
        draw(&mut drawing)?;
        if page.origin().to_vec2().hypot() > 0.0 && !self.plot.layout.fit && !self.plot.layout.center {
            let (right, down) = (messages::short(-page.x0), messages::short(-page.y0));
            messages::say(&format!(
                "warning: the curve reaches below zero, so it is moved {right} mm right and {down} mm down onto the page"
            ));
        }
        drawing.shapes.iter_mut().for_each(|shape| shape.transform = shift * shape.transform);
        Ok(drawing)
    }

    /// Plots `drawing`, which messages call `name`, and writes the outputs.
    pub fn deliver(&self, drawing: &Drawing, name: &str) -> Result<()> {
        let progress = Progress::new(name);
        let mut plot = plot_with_progress(drawing, &self.plot, &|share| progress.set(share)).map_err(
            |error| match error {
                PlotError::BadOption { .. } => wrong_call(error),
                _ => anyhow::Error::new(error).context(name.to_owned()),
            },
        )?;
        drop(progress);
        messages::warnings(name, &plot.warnings);
        let numbers = self.choose_layers(&mut plot)?;

        let mut outputs = Outputs::new(self.inputs.clone());
        let mut cautions = Vec::new();
        let mut write = |plot: &Plot, path: &Path, format: Format| {
            let options = self.write_options(format);
            outputs.write(path, |out| Ok(output::write(plot, format, &options, out)?))?;
            for caution in output::cautions(plot, format, &options)? {
                if !cautions.contains(&caution) {
                    messages::caution(name, &caution);
                    cautions.push(caution);
                }
            }
            anyhow::Ok(())
        };
        if self.flags.split_layers && !plot.layers.is_empty() {
            let layers = std::mem::take(&mut plot.layers);
            for (layer, &number) in layers.iter().zip(&numbers) {
                plot.layers = vec![layer.clone()];
                for (path, format) in &self.targets {
                    write(&plot, &layer_path(path, number, layer), *format)?;
                }
            }
            plot.layers = layers;
        } else {
            self.targets.iter().try_for_each(|(path, format)| write(&plot, path, *format))?;
        }
        let is_hpgl = self.targets.iter().any(|target| target.1 == Format::Hpgl);
        let format = if is_hpgl { Format::Hpgl } else { Format::Gcode };
        let device = self.device.clone().unwrap_or_else(|| Device::default_for(format));
        let zero = output::machine_zero(plot.page, format, &self.write_options(format));
        let estimates = LazyCell::new(|| {
            [
                device.estimate_from(zero, plot.layers.iter().map(|layer| &layer.unrouted)),
                device.estimate_from(zero, plot.layers.iter().map(|layer| &layer.strokes)),
            ]
        });
        if let Some(path) = &self.stats {
            let [before, after] = estimates.map(|of| serde_json::json!({ "seconds": of.seconds, "ink": of.ink, "travel": of.travel, "lifts": of.lifts }));
            outputs.write_bytes(path, format!("{}\n", serde_json::json!({ "version": 1, "device": device.name(), "before": before, "after": after })).as_bytes())?;
        }
        outputs.commit()?;
        if !self.flags.quiet {
            messages::summary(name, &plot, &numbers, device.name(), *estimates);
            if self.targets.is_empty() {
                messages::say("Nothing was written; name an output with -o.");
            }
        }
        Ok(())
    }

    fn write_options(&self, format: Format) -> WriteOptions {
        let flags = self.flags;
        let mut options = WriteOptions::default();
        options.device = self.device.clone();
        if let Some(bed) = self.bed {
            let device = options.device.unwrap_or_else(|| Device::default_for(format));
            options.device = Some(device.with_bed(bed));
        }
        options.origin = flags.origin;
        options.bed_origin = flags.bed_origin;
        options.pause = flags.pause;
        options.arcs = !flags.no_arcs;
        options.show_travel = flags.show_travel;
        options.preview_size = flags.preview_size.unwrap_or(options.preview_size);
        options.pen_width = self.pen_width;
        options
    }

    /// Gives out the pens and drops the layers that were not chosen. Returns the numbers of those left.
    ///
    /// This comes after the layout, so that layers plotted in separate runs line up.
    fn choose_layers(&self, plot: &mut Plot) -> Result<Vec<usize>> {
        let flags = self.flags;
        let mut chosen = vec![flags.chosen.is_empty(); plot.layers.len()];
        for name in &flags.chosen {
            find_layers(plot, name)?.into_iter().for_each(|index| chosen[index] = true);
        }
        if flags.pen_per_layer || (flags.pause && flags.pens.is_empty() && self.plot.palette.is_empty()) {
            let layers = plot.layers.iter_mut().zip(&chosen).filter(|(_, chosen)| **chosen);
            for ((layer, _), before) in layers.zip(0..) {
                layer.pen = NonZeroU32::MIN.saturating_add(before);
            }
        }
        for (name, pen) in &flags.pens {
            find_layers(plot, name)?.into_iter().for_each(|index| plot.layers[index].pen = *pen);
        }
        let numbered = std::mem::take(&mut plot.layers).into_iter().zip(1..);
        let mut kept: Vec<_> = numbered.filter(|&(_, number)| chosen[number - 1]).collect();
        if flags.group_pens {
            let firsts: HashMap<_, _> =
                kept.iter().rev().map(|(layer, number)| (layer.pen, *number)).collect();
            kept.sort_by_key(|(layer, _)| firsts[&layer.pen]);
        }
        let numbers;
        (plot.layers, numbers) = kept.into_iter().unzip();
        Ok(numbers)
    }
}

fn targets(flags: &OutputFlags, device: Option<&Device>) -> Result<Vec<(PathBuf, Format)>> {
    const CHOICES: &str = "svg, gcode, hpgl, json or png";
    let named = |name: &String| {
        Format::from_extension(name)
            .ok_or_else(|| wrong_call(format!("there is no format {name:?}; choose {CHOICES}")))
    };
    let asked = flags.format.as_ref().map(named).transpose()?;
    let paths =
        if flags.outputs.is_empty() && asked.is_some() { &[PathBuf::from("-")][..] } else { &flags.outputs };
    let target = |path: &PathBuf| {
        if flags.split_layers && files::is_standard(path) {
            return Err(wrong_call("--split-layers needs a file name, not standard output"));
        }
        let by_extension = path.extension().and_then(|extension| Format::from_extension(extension.to_str()?));
        let given = asked.or(device.map(Device::format));
        let format =
            if files::is_folder(path) { given.or(Some(Format::Svg)) } else { by_extension.or(given) };
        let format = format.ok_or_else(|| {
            wrong_call(format!(
                "{}: the name doesn't tell the format; end it in {CHOICES}, or give --format",
                path.display()
            ))
        })?;
        Ok((path.clone(), format))
    };
    paths.iter().map(target).collect()
}

/// The layers with this name or, if there are none, the one with this number.
fn find_layers(plot: &Plot, name: &str) -> Result<Vec<usize>> {
    let count = plot.layers.len();
    let mut found: Vec<_> = (0..count).filter(|&index| plot.layers[index].name == name).collect();
    if found.is_empty() {
        found.extend(
            name.parse::<usize>().ok().filter(|number| (1..=count).contains(number)).map(|number| number - 1),
        );
    }
    if found.is_empty() {
        let names: Vec<_> = plot
            .layers
            .iter()
            .zip(1..=20)
            .map(|(layer, number)| format!("{number} {:?}", layer.name))
            .collect();
        let rest = if count > names.len() { ", …" } else { "" };
        return Err(wrong_call(format!(
            "there is no layer {name:?} with ink; the layers are: {}{rest}",
            names.join(", ")
        )));
    }
    Ok(found)
}

/// The number keeps layers of one name apart, and only letters and digits of the name reach the file system.
fn layer_path(path: &Path, number: usize, layer: &PlotLayer) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    let label: String = layer.name.chars().take(40).collect();
    for word in label.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()) {
        name.push(format!("-{word}"));
    }
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
