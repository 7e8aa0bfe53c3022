//! The machine that a plot is made for, and the files that it becomes.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use kurbo::{Point, Size};

use super::settings::PlotSettings;
use crate::drawing::PageSize;
use crate::job::error::Error;
use crate::job::files::{Input, Resources, is_folder, is_standard};
use crate::job::message::Message;
use crate::job::phrase::Phrase;
use crate::job::settings::Settings;
use crate::job::settings::value::FORMATS;
use crate::machine::Device;
use crate::output::{self, Format, WriteOptions};
use crate::plot::PlotLayer;

/// The settings, with the device, the bed and the format of each output worked out.
#[derive(Debug)]
pub(super) struct Setup {
    pub settings: PlotSettings,
    /// The device that the settings name.
    pub device: Option<Device>,
    pub bed: Option<Size>,
    /// Each output's name, which may be a folder's, and its format.
    pub targets: Vec<(PathBuf, Format)>,
}

impl Setup {
    pub fn new(
        settings: &PlotSettings,
        resources: &Resources,
        messages: &mut Vec<Message>,
    ) -> Result<Self, Error> {
        let device = settings
            .device
            .as_deref()
            .map(|name| load_device(name, resources, messages))
            .transpose()?;
        let bed = settings
            .bed
            .as_deref()
            .map(|text| bed(text, device.as_ref(), settings));
        let setup = Self {
            settings: settings.clone(),
            targets: targets(settings, device.as_ref())?,
            bed: bed.transpose()?,
            device,
        };
        setup.check_folders()?;
        if !matches!(setup.frame_format(), Format::Gcode | Format::Hpgl) {
            return Err(Error::in_settings(Phrase::template(
                "`frame` writes G-code or HP-GL",
            )));
        }
        Ok(setup)
    }

    /// The names of all outputs, as the settings have them.
    pub fn names(&self) -> impl Iterator<Item = &PathBuf> {
        let plots = self.targets.iter().map(|target| &target.0);
        plots
            .chain(&self.settings.stats)
            .chain(&self.settings.frame)
    }

    /// In a batch, an output that is no folder would be written again for each input.
    fn check_folders(&self) -> Result<(), Error> {
        let (folders, others): (Vec<_>, Vec<_>) = self.names().partition(|name| is_folder(name));
        match folders.first().zip(others.first()) {
            Some((folder, other)) => Err(Error::in_settings(Phrase::plain(format!(
                "{} is a folder, so {} must be one too; end its name in a slash",
                folder.display(),
                other.display()
            )))),
            None => Ok(()),
        }
    }

    /// An error with advice that suits these settings.
    pub fn advised(&self, error: Error) -> Error {
        error.advised(&|name| self.settings.is_given(name))
    }

    /// The language of the machine that times the job and traces its frame.
    pub fn machine_format(&self) -> Format {
        let is_hpgl = match &self.device {
            Some(device) => device.format() == Format::Hpgl,
            None => self.targets.iter().any(|target| target.1 == Format::Hpgl),
        };
        if is_hpgl { Format::Hpgl } else { Format::Gcode }
    }

    /// The device that is named, or else the usual one for that language.
    pub fn machine(&self) -> Device {
        let usual = || Device::default_for(self.machine_format());
        let device = self.device.clone().unwrap_or_else(usual);
        self.bed.into_iter().fold(device, Device::with_bed)
    }

    pub fn machine_options(&self) -> WriteOptions {
        self.write_options(self.machine_format())
    }

    /// The machine's zero on a page of this size.
    pub fn home(&self, page: Size) -> Point {
        output::machine_zero(page, self.machine_format(), &self.machine_options())
    }

    pub fn frame_format(&self) -> Format {
        let named = self.settings.frame.as_deref().and_then(format_by_extension);
        named.unwrap_or(self.machine_format())
    }

    pub fn write_options(&self, format: Format) -> WriteOptions {
        let settings = &self.settings;
        let usual = WriteOptions::default();
        // A preview shows the job on the machine of the other outputs.
        let usual_format = if format == Format::Html {
            self.machine_format()
        } else {
            format
        };
        let needs_device = format == Format::Html || self.bed.is_some();
        let device = self
            .device
            .clone()
            .or_else(|| needs_device.then(|| Device::default_for(usual_format)));
        WriteOptions {
            device: device.map(|device| self.bed.into_iter().fold(device, Device::with_bed)),
            origin: settings.origin,
            bed_origin: settings.bed_origin,
            pause: settings.pause,
            arcs: !settings.no_arcs,
            blade: settings.blade(),
            curves: settings.curves,
            dxf_version: settings.dxf_version(),
            show_travel: settings.show_travel,
            preview_size: settings.preview_size.unwrap_or(usual.preview_size),
            pen_width: settings.to_mm(settings.pen_width()),
            ..usual
        }
    }
}

/// A built-in device by name, or else the profile in a file.
fn load_device(
    name: &Path,
    resources: &Resources,
    messages: &mut Vec<Message>,
) -> Result<Device, Error> {
    if let Some(device) = name.to_str().and_then(Device::built_in) {
        return Ok(device);
    }
    if name.extension().is_none() && resources.find(name).is_none() {
        let names = Vec::from_iter(Device::built_in_names()).join(", ");
        return Err(Error::in_settings(Phrase::plain(format!(
            "there is no device {name:?}; choose one of {names}, or give the path of a profile"
        ))));
    }
    let text = resources.get(name)?.text(messages)?;
    Device::from_toml(&text).map_err(|error| Error::of_file(&Input::title(name), error))
}

/// The bed of one of the device's models, or else a size.
fn bed(text: &str, device: Option<&Device>, settings: &PlotSettings) -> Result<Size, Error> {
    let models = Vec::from_iter(device.into_iter().flat_map(Device::named_beds));
    if let Some(&(_, size)) = models
        .iter()
        .find(|model| model.0.eq_ignore_ascii_case(text.trim()))
    {
        return Ok(size);
    }
    let size: PageSize = text.parse().map_err(|error| {
        let names = Vec::from_iter(models.iter().map(|model| model.0)).join(", ");
        let lead = if names.is_empty() {
            ""
        } else {
            ", or a model: "
        };
        Error::in_settings(
            Phrase::template("`bed`: ").then(Phrase::plain(format!("{error}{lead}{names}"))),
        )
    })?;
    Ok(size.to_mm(settings.dpi()))
}

fn format_by_extension(name: &Path) -> Option<Format> {
    let extension = name.extension().filter(|_| !is_folder(name))?;
    Format::from_extension(extension.to_str()?)
}

/// Each output's format comes from its extension, else from `format`, else from the device.
fn targets(
    settings: &PlotSettings,
    device: Option<&Device>,
) -> Result<Vec<(PathBuf, Format)>, Error> {
    let names = match &settings.output[..] {
        [] if settings.format.is_some() => &[PathBuf::from("-")][..],
        names => names,
    };
    let target = |name: &PathBuf| {
        if settings.split_layers && is_standard(name) {
            return Err(Error::in_settings(Phrase::template(
                "`split-layers` needs a file name, not standard output",
            )));
        }
        let format = format_by_extension(name)
            .or(settings.format)
            .or(device.map(Device::format))
            .or(is_folder(name).then_some(Format::Svg));
        let format = format.ok_or_else(|| {
            let text =
                format!("the name doesn't tell the format; end it in {FORMATS}, or give `format`");
            Error::in_settings(Phrase::template(&text)).about(&name.display().to_string())
        })?;
        Ok((name.clone(), format))
    };
    names.iter().map(target).collect()
}

/// The name itself or, if it is a folder's, that of a file in it.
pub(super) fn file_name(name: &Path, stem: &OsStr, extension: &str) -> PathBuf {
    if is_folder(name) {
        name.join([stem, extension.as_ref()].join(OsStr::new(".")))
    } else {
        name.into()
    }
}

/// The name of the file for one layer. The number keeps layers of one name apart, and only letters
/// and digits of the name reach the file system.
pub(super) fn layer_file_name(whole: &Path, layer: &PlotLayer) -> PathBuf {
    let mut name = whole.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{}", layer.number));
    let label: String = layer.name.chars().take(40).collect();
    let words = label.split(|character: char| !character.is_alphanumeric());
    for word in words.filter(|word| !word.is_empty()) {
        name.push(format!("-{word}"));
    }
    if let Some(extension) = whole.extension() {
        name.push(".");
        name.push(extension);
    }
    whole.with_file_name(name)
}
