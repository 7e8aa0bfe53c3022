//! What a plot job gives: the plot, its files, its figures and its messages.

use std::borrow::Cow;
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::setup::{Setup, file_name, layer_file_name};
use super::summary;
use crate::drawing::Drawing;
use crate::job::error::Error;
use crate::job::files::output_title;
use crate::job::message::Message;
use crate::job::output::Output;
use crate::job::settings::Settings;
use crate::machine::{Device, PlotEstimate};
use crate::output::{self, Format, WriteOptions};
use crate::plot::{Plot, PlotLayer};

/// A finished plot, with its outputs, its figures and what there is to say of it.
#[derive(Debug)]
pub struct PlotOutcome {
    setup: Arc<Setup>,
    title: String,
    stem: OsString,
    drawing: Drawing,
    plot: Plot,
    messages: Vec<Message>,
    /// It takes time on a large plot, and a quiet run never asks for it.
    estimate: OnceLock<PlotEstimate>,
}

/// One output of the plot, or of one of its layers.
struct File<'a> {
    name: PathBuf,
    format: Format,
    layer: Option<&'a PlotLayer>,
}

impl PlotOutcome {
    pub(super) fn new(
        setup: Arc<Setup>,
        title: String,
        stem: OsString,
        drawing: Drawing,
        plot: Plot,
    ) -> Self {
        Self {
            setup,
            title,
            stem,
            drawing,
            plot,
            messages: Vec::new(),
            estimate: OnceLock::new(),
        }
    }

    pub(super) fn with_messages(self, messages: Vec<Message>) -> Self {
        Self { messages, ..self }
    }

    /// Fails if a machine refuses the plot, and otherwise adds each caution for it once.
    pub(super) fn check(&self, messages: &mut Vec<Message>) -> Result<(), Error> {
        let is_given = |name: &str| self.setup.settings.is_given(name);
        for File {
            name,
            format,
            layer,
        } in self.files()
        {
            let cautions = output::checked_cautions(
                &self.part(layer),
                format,
                &self.setup.write_options(format),
            )
            .map_err(|error| Error::of_file(&output_title(&name), error))?;
            for caution in &cautions {
                let message = Message::of_caution(&self.title, caution, &is_given);
                if !messages.contains(&message) {
                    messages.push(message);
                }
            }
        }
        Ok(())
    }

    /// The drawing as it was read.
    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    /// The strokes, by layer.
    pub fn plot(&self) -> &Plot {
        &self.plot
    }

    /// The notes and warnings, in the order in which they came up.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// The machine that the figures are for: the one that the settings name, or else the usual one.
    pub fn device(&self) -> Device {
        self.setup.machine()
    }

    /// The time, the ink and the travel, in all and for each layer.
    pub fn estimate(&self) -> &PlotEstimate {
        let setup = &self.setup;
        self.estimate.get_or_init(|| {
            output::estimate(&self.plot, setup.machine_format(), &setup.machine_options())
        })
    }

    /// The size and those figures, in a few lines for people to read.
    pub fn summary(&self) -> Vec<String> {
        summary::lines(&self.title, &self.plot, &self.device(), self.estimate())
    }

    /// The files that the settings ask for: each `output`, or each of its layers, then the `frame`
    /// and the `stats`.
    pub fn outputs(&self) -> Vec<Output<'_>> {
        let Setup { settings, .. } = &*self.setup;
        let mut outputs = Vec::new();
        for File {
            name,
            format,
            layer,
        } in self.files()
        {
            outputs.push(Output::new(name, move |out| {
                let options = WriteOptions {
                    title: self.title.clone(),
                    warnings: self
                        .drawing
                        .warnings
                        .iter()
                        .map(ToString::to_string)
                        .collect(),
                    ..self.setup.write_options(format)
                };
                self.write(&self.part(layer), format, &options, out)
            }));
        }
        if let Some(name) = &settings.frame {
            let format = self.setup.frame_format();
            let name = file_name(name, &self.stem, &format!("frame.{}", format.extension()));
            let options = WriteOptions {
                frame_only: true,
                ..self.setup.write_options(format)
            };
            outputs.push(Output::new(name, move |out| {
                self.write(&self.plot, format, &options, out)
            }));
        }
        if let Some(name) = &settings.stats {
            outputs.push(Output::new(
                file_name(name, &self.stem, "stats.json"),
                |out| {
                    let stats = summary::stats(&self.plot, &self.device(), self.estimate());
                    out.write_all(stats.as_bytes()).map_err(Error::new)
                },
            ));
        }
        outputs
    }

    fn write(
        &self,
        plot: &Plot,
        format: Format,
        options: &WriteOptions,
        out: &mut dyn Write,
    ) -> Result<(), Error> {
        output::write(plot, format, options, out)
            .map_err(|error| self.setup.advised(Error::new(error)))
    }

    fn files(&self) -> Vec<File<'_>> {
        let layers = match &self.plot.layers[..] {
            layers @ [_, ..] if self.setup.settings.split_layers => {
                layers.iter().map(Some).collect()
            }
            _ => vec![None],
        };
        let mut files = Vec::new();
        for layer in layers {
            for &(ref name, format) in &self.setup.targets {
                let whole = file_name(name, &self.stem, format.extension());
                let name = layer.map_or(whole.clone(), |layer| layer_file_name(&whole, layer));
                files.push(File {
                    name,
                    format,
                    layer,
                });
            }
        }
        files
    }

    /// The plot with only this layer, or with all.
    fn part(&self, layer: Option<&PlotLayer>) -> Cow<'_, Plot> {
        let Some(layer) = layer else {
            return Cow::Borrowed(&self.plot);
        };
        let mut part = Plot::new(self.plot.page, self.plot.tolerance);
        part.slack = self.plot.slack;
        part.warnings = self.plot.warnings.clone();
        part.layers.push(layer.clone());
        Cow::Owned(part)
    }
}
