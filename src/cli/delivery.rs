//! From a drawing to its output files: the part of the work that every plotting command shares.

use std::cell::LazyCell;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::{Dpi, Drawing};
use loftsman::kurbo::{Rect, Size, Vec2};
use loftsman::output::{self, Device, Format, WriteOptions};
use loftsman::plot::{Plot, PlotError, PlotLayer, PlotOptions, plot_from_home};

use crate::files::{self, Inputs, Outputs};
use crate::flags::cutting::{CuttingFlags, Resume};
use crate::flags::device;
use crate::flags::output::OutputFlags;
use crate::flags::plot::PlotFlags;
use crate::messages::{self, Progress, WrongCall, wrong_call};
use crate::{given, summary, unused};

/// The flags of every command that plots.
#[derive(Args, Clone)]
pub struct DeliveryFlags {
    #[command(flatten)]
    pub output: OutputFlags,
    #[command(flatten)]
    pub plot: PlotFlags,
    #[command(flatten)]
    cutting: CuttingFlags,
}

impl DeliveryFlags {
    /// How far a tool may go beyond the drawing, for the widest kerf and for a knife.
    pub fn reach(&self) -> f64 {
        let dpi = self.plot.dpi;
        let job = self.cutting.settings(dpi);
        let plan = self
            .output
            .layers
            .plan(&Drawing::new(Size::ZERO), job, dpi, false)
            .unwrap_or_default();
        let kerf = plan
            .layers
            .iter()
            .map(|layer| layer.1)
            .chain([job])
            .filter_map(|settings| settings.kerf)
            .fold(0.0, f64::max);
        kerf / 2.0 + self.cutting.blade(dpi).map_or(0.0, |blade| blade.offset)
    }
}

/// A checked call: everything that can be refused before the input is read.
#[derive(Clone)]
pub struct Delivery<'a> {
    flags: &'a OutputFlags,
    cutting: &'a CuttingFlags,
    dpi: Dpi,
    moves_to_zero: bool,
    frame: Option<PathBuf>,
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
        DeliveryFlags {
            output: flags,
            plot,
            cutting,
        }: &'a DeliveryFlags,
        inputs: impl IntoIterator<Item = &'p Path>,
    ) -> Result<Self> {
        let device = flags.device.as_deref().map(device::load).transpose()?;
        let targets = targets(flags, device.as_ref())?;
        let inputs = Inputs::new(
            inputs
                .into_iter()
                .map(Path::to_owned)
                .chain(flags.device.clone()),
        );
        let mut this = Self {
            flags,
            cutting,
            dpi: plot.dpi,
            moves_to_zero: plot.moves_to_zero(),
            frame: flags.frame.clone(),
            targets,
            stats: flags.stats.clone(),
            inputs,
            plot: plot.options(),
            bed: flags
                .bed
                .as_deref()
                .map(|bed| device::bed(bed, device.as_ref(), plot.dpi))
                .transpose()?,
            device,
            pen_width: plot.pen_width(),
        };
        // One plot serves all outputs, so the most slack that any of them wants is set aside.
        for (path, format) in &this.targets {
            let slack =
                output::wanted_slack(*format, &this.write_options(*format), this.plot.tolerance)
                    .with_context(|| WrongCall(path.display().to_string()))?;
            this.plot.slack = Some(this.plot.slack.unwrap_or(0.0).max(slack));
        }
        this.plot.keep_curves = this
            .targets
            .iter()
            .any(|&(_, format)| output::draws_curves(format, &this.write_options(format)));
        this.warn_of_unused_flags()?;
        Ok(this)
    }

    fn warn_of_unused_flags(&self) -> Result<()> {
        let job = self.cutting.settings(self.dpi);
        let plan = self
            .flags
            .layers
            .plan(&Drawing::new(Size::ZERO), job, self.dpi, false)?;
        let formats = Vec::from_iter(self.targets.iter().map(|target| target.1));
        unused::in_plot(&self.plot, &plan);
        unused::in_outputs(&formats, self.device.as_ref(), &plan);
        let asked = self
            .flags
            .format
            .as_deref()
            .and_then(Format::from_extension);
        given::warn_unless(
            asked.is_none_or(|asked| formats.contains(&asked)),
            &["format"],
            "where each output's extension names another format",
        );
        Ok(())
    }

    pub fn crop_nothing(&mut self) {
        self.plot.layout.crop = false;
    }

    /// Whether the outputs are folders, which are then made.
    pub fn prepare_folders(&self) -> Result<bool> {
        let paths = self
            .targets
            .iter()
            .map(|target| &target.0)
            .chain(&self.stats)
            .chain(&self.frame);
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
        let inside = |folder: &Path, extension: &str| {
            folder.join([stem, extension.as_ref()].join(OsStr::new(".")))
        };
        Self {
            targets: self
                .targets
                .iter()
                .map(|(folder, format)| (inside(folder, format.extension()), *format))
                .collect(),
            stats: self
                .stats
                .as_ref()
                .map(|folder| inside(folder, "stats.json")),
            frame: self.frame.as_ref().map(|folder| {
                inside(
                    folder,
                    &format!("frame.{}", self.machine_format().extension()),
                )
            }),
            ..self.clone()
        }
    }

    /// A drawing of curves that paths may only approximate. `draw` adds them, within the drawing's
    /// `deviation`, which is a small share of the tolerance at the scale that the layout gives
    /// `ink`.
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
            .place(drawing.page, |transform| {
                Ok(Some((transform * shift).transform_rect_bbox(ink)))
            })
            .map_err(wrong_call)?;
        // A turned drawing is fitted by its ink and not by its box, so it may grow more than this
        // expects.
        let layout = &self.plot.layout;
        let growth = if layout.width.or(layout.height).is_some() {
            2.0 * placement.scale()
        } else if layout.fit {
            placement.area.size().to_vec2().hypot() / ink.size().max_side().max(1e-9)
        } else {
            placement.scale()
        };
        drawing.deviation = 0.02 * self.plot.tolerance / growth;
        draw(&mut drawing)?;
        if page.origin().to_vec2().hypot() > 0.0
            && !self.plot.layout.fit
            && !self.plot.layout.center
        {
            let right = messages::short(-page.x0);
            let down = messages::short(-page.y0);
            messages::say(&format!(
                "warning: the curve reaches below zero, so it is moved {right} mm right and {down} mm down onto the page"
            ));
        }
        drawing
            .shapes
            .iter_mut()
            .for_each(|shape| shape.transform = shift * shape.transform);
        Ok(drawing)
    }

    /// Plots `drawing`, which messages call `name`, and writes the outputs.
    pub fn deliver(&self, drawing: &mut Drawing, name: &str) -> Result<()> {
        if let Some(device) = &self.device {
            leave_out_notes(drawing, device, name);
        }
        self.flags.layers.promote_sublayers(drawing);
        let mut plot = self.plot(drawing, name)?;
        messages::warnings(name, &plot.warnings);
        self.interrupt(&mut plot)?;
        let changes_pens = plot
            .layers
            .windows(2)
            .any(|pair| pair[0].pen != pair[1].pen);
        given::warn_unless(
            changes_pens && !self.flags.split_layers,
            &["pause"],
            &format!("on {name}, since no output has a change of pen"),
        );

        let mut outputs = Outputs::new(self.inputs.clone());
        let mut cautions = Vec::new();
        let mut write = |plot: &Plot, path: &Path, format: Format| {
            let mut options = self.write_options(format);
            options.title = name.to_owned();
            options.warnings = drawing
                .warnings
                .iter()
                .map(|warning| warning.to_string())
                .collect();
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
            for layer in &layers {
                plot.layers = vec![layer.clone()];
                for (path, format) in &self.targets {
                    write(&plot, &layer_path(path, layer), *format)?;
                }
            }
            plot.layers = layers;
        } else {
            self.targets
                .iter()
                .try_for_each(|(path, format)| write(&plot, path, *format))?;
        }
        if let Some(path) = &self.frame {
            let format = path
                .extension()
                .and_then(|extension| Format::from_extension(extension.to_str()?))
                .unwrap_or(self.machine_format());
            if !matches!(format, Format::Gcode | Format::Hpgl) {
                return Err(wrong_call("--frame writes G-code or HP-GL"));
            }
            let mut options = self.write_options(format);
            options.frame_only = true;
            outputs.write(path, |out| Ok(output::write(&plot, format, &options, out)?))?;
        }
        let format = self.machine_format();
        let device = self.machine();
        let estimate =
            LazyCell::new(|| output::estimate(&plot, format, &self.write_options(format)));
        if let Some(path) = &self.stats {
            outputs.write_bytes(path, summary::stats(&plot, &device, &estimate).as_bytes())?;
        }
        outputs.commit()?;
        if !self.flags.quiet {
            summary::say(name, &plot, &device, &estimate);
            if self.targets.is_empty() && self.stats.is_none() && self.frame.is_none() {
                messages::say("Nothing was written; name an output with -o.");
            }
        }
        Ok(())
    }

    fn plot(&self, drawing: &Drawing, name: &str) -> Result<Plot> {
        let mut options = self.plot.clone();
        let each_wants_a_pen = self.flags.pause && options.palette.is_empty();
        options.plan = self.flags.layers.plan(
            drawing,
            self.cutting.settings(self.dpi),
            self.dpi,
            each_wants_a_pen,
        )?;
        let machine = self.write_options(self.machine_format());
        let home = |page| output::machine_zero(page, self.machine_format(), &machine);
        if self.moves_to_zero {
            let page = options
                .layout
                .place(drawing.page, |_| Ok(None))
                .map_err(wrong_call)?
                .page;
            let zero = home(page);
            let [x, y] = [zero.x / page.width, zero.y / page.height]
                .map(|share| (2.0 * share).round().clamp(0.0, 2.0) / 2.0);
            options.layout.anchor = Some(Vec2::new(x, y));
            // A knife's axis reaches beyond the cut.
            let reach = self
                .cutting
                .blade(self.dpi)
                .map_or(0.0, |blade| blade.offset);
            options.layout.offset += Vec2::new(1.0 - 2.0 * x, 1.0 - 2.0 * y) * reach;
        }
        let progress = Progress::new(name);
        plot_from_home(drawing, &options, &home, &|share| {
            progress.set(share);
            std::ops::ControlFlow::Continue(())
        })
        .map_err(|error| match error {
            PlotError::BadOption { .. } | PlotError::NoSuchLayer { .. } => wrong_call(error),
            _ => anyhow::Error::new(error).context(name.to_owned()),
        })
    }

    /// Puts in the pauses for refilling, and then leaves out what is done already.
    fn interrupt(&self, plot: &mut Plot) -> Result<()> {
        if let Some(length) = self.cutting.refill {
            plot.pause_every(length.to_mm(self.dpi))
                .map_err(wrong_call)?;
        }
        let done = match self.cutting.resume {
            None => return Ok(()),
            Some(Resume::Stroke(number)) => number.get() - 1,
            Some(Resume::Share(share)) => output::strokes_before(
                share,
                plot,
                self.machine_format(),
                &self.write_options(self.machine_format()),
            ),
        };
        let count = plot.stroke_count();
        if done >= count {
            return Err(wrong_call(format!(
                "--resume: nothing is left of the job's {}",
                messages::counted(count, "stroke")
            )));
        }
        messages::say(&format!(
            "note: the job resumes at stroke {} of {count}",
            done + 1
        ));
        plot.skip_strokes(done);
        Ok(())
    }

    /// The device that is named, or else the usual one for the outputs, with the bed that is given.
    pub fn machine(&self) -> Device {
        let usual = || Device::default_for(self.machine_format());
        let device = self.device.clone().unwrap_or_else(usual);
        self.bed.into_iter().fold(device, Device::with_bed)
    }

    /// The format whose usual machine times the job, if no device is named.
    fn machine_format(&self) -> Format {
        let is_hpgl = self.device.as_ref().map_or(
            self.targets.iter().any(|target| target.1 == Format::Hpgl),
            |device| device.format() == Format::Hpgl,
        );
        if is_hpgl { Format::Hpgl } else { Format::Gcode }
    }

    fn write_options(&self, format: Format) -> WriteOptions {
        let flags = self.flags;
        let mut options = WriteOptions::default();
        // A preview shows the job on the machine of the other outputs.
        options.device = self.device.clone().or_else(|| {
            (format == Format::Html).then(|| Device::default_for(self.machine_format()))
        });
        if let Some(bed) = self.bed {
            let device = options
                .device
                .unwrap_or_else(|| Device::default_for(format));
            options.device = Some(device.with_bed(bed));
        }
        options.origin = flags.origin;
        options.bed_origin = flags.bed_origin;
        options.pause = flags.pause;
        options.arcs = !flags.no_arcs;
        options.curves = flags.curves;
        options.dxf_version = flags.dxf_version.unwrap_or_default();
        options.blade = self.cutting.blade(self.dpi);
        options.show_travel = flags.show_travel;
        options.preview_size = flags.preview_size.unwrap_or(options.preview_size);
        options.pen_width = self.pen_width;
        options
    }
}

/// Drops the layers that the device never draws, before they can share a layer of the plot or shape
/// its layout.
fn leave_out_notes(drawing: &mut Drawing, device: &Device, name: &str) {
    drawing.promote_sublayers(|name| device.skips_layer(name));
    let is_note = |layer| {
        drawing
            .layers_around(layer)
            .any(|layer| device.skips_layer(&drawing.layers[layer].name))
    };
    let notes: Vec<_> = (0..drawing.layers.len()).map(is_note).collect();
    if notes.contains(&true) {
        drawing
            .shapes
            .retain(|shape| notes.get(shape.layer) != Some(&true));
        messages::say(&format!(
            "note: {name}: layers whose names start with % are left out"
        ));
    }
}

fn targets(flags: &OutputFlags, device: Option<&Device>) -> Result<Vec<(PathBuf, Format)>> {
    const CHOICES: &str = "svg, gcode, hpgl, dxf, json, png or html";
    let named = |name: &String| {
        Format::from_extension(name)
            .ok_or_else(|| wrong_call(format!("there is no format {name:?}; choose {CHOICES}")))
    };
    let asked = flags.format.as_ref().map(named).transpose()?;
    let paths = if flags.outputs.is_empty() && asked.is_some() {
        &[PathBuf::from("-")][..]
    } else {
        &flags.outputs
    };
    let target = |path: &PathBuf| {
        if flags.split_layers && files::is_standard(path) {
            return Err(wrong_call(
                "--split-layers needs a file name, not standard output",
            ));
        }
        let by_extension = path
            .extension()
            .and_then(|extension| Format::from_extension(extension.to_str()?));
        let given = asked.or(device.map(Device::format));
        let format = if files::is_folder(path) {
            given.or(Some(Format::Svg))
        } else {
            by_extension.or(given)
        };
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

/// The number keeps layers of one name apart, and only letters and digits of the name reach the
/// file system.
fn layer_path(path: &Path, layer: &PlotLayer) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{}", layer.number));
    let label: String = layer.name.chars().take(40).collect();
    for word in label
        .split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
    {
        name.push(format!("-{word}"));
    }
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
