//! A plot's settings as a job file, and the other files that they name.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::settings::PlotSettings;
use super::values::{LayerChange, StrokeFontChoice};
use crate::drawing::Dpi;
use crate::job::error::{Error, ErrorKind};
use crate::job::files::is_standard;
use crate::job::settings::{Settings, stored};
use crate::job_file::JobFile;
use crate::machine::Device;

impl PlotSettings {
    /// Reads a job file: TOML with `version = 1`, the settings as its keys, and a `[layer.NAME]`
    /// table for each layer with settings of its own.
    ///
    /// ```
    /// use loftsman::job::PlotSettings;
    ///
    /// let text = "version = 1\ninner-first = true\n\n[layer.cut]\npower = 900\n";
    /// let settings = PlotSettings::from_toml(text)?;
    /// assert!(settings.inner_first);
    /// assert_eq!(settings.to_toml(), text);
    /// # Ok::<(), loftsman::job::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is no such file, or a setting is unknown, out of its range or at odds with another.
    /// The error names the line.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        let names = Vec::from_iter(Self::all().iter().map(|setting| setting.name.as_str()));
        let file = JobFile::parse(text, &names).map_err(Error::new)?;
        file.layer_settings(Dpi::default()).map_err(Error::new)?;
        let mut settings = Self::default();
        for entry in &file.flags {
            stored::set_all(&mut settings, &entry.key, &entry.values).map_err(|error| {
                error
                    .about(&format!("line {}", entry.line))
                    .with_kind(ErrorKind::Failed)
            })?;
        }
        for (layer, entries) in &file.layers {
            let table = Vec::from_iter(
                entries
                    .iter()
                    .map(|entry| (entry.key.as_str(), entry.values.clone())),
            );
            stored::set_layer(&mut settings, layer, &table)?;
        }
        Ok(settings)
    }

    /// Writes a job file with the settings that are given.
    pub fn to_toml(&self) -> String {
        let mut map = stored::to_map(self);
        // The tables share their key with the choice of layers, and can't repeat a layer or a key.
        let has_tables = self.layer.is_empty()
            && are_distinct(self.set.iter().map(|change| &change.layer))
            && self
                .set
                .iter()
                .all(|change| are_distinct(change.values.iter().map(|pair| &pair.0)));
        if has_tables {
            map.shift_remove("set");
        }
        let mut text = String::from_iter(
            map.iter()
                .map(|(key, value)| format!("{key} = {}\n", as_toml(value))),
        );
        text.extend(self.set.iter().filter(|_| has_tables).map(layer_table));
        text
    }

    /// Takes the names of files to be relative to `folder`, as a job file's are to its own.
    pub fn resolve_files(&mut self, folder: &Path) {
        let stroke_font = match &mut self.stroke_font {
            StrokeFontChoice::File(name) => Some(name),
            _ => None,
        };
        let names = (self.output.iter_mut().chain(&mut self.font))
            .chain(self.device.iter_mut().filter(|name| !is_built_in(name)))
            .chain(self.stats.iter_mut().chain(&mut self.frame))
            .chain(stroke_font);
        for name in names.filter(|name| !is_standard(name)) {
            *name = folder.join(&*name);
        }
    }

    /// The files that a job with these settings needs among its
    /// [`Resources`](crate::job::Resources): a profile, and fonts or folders of them.
    pub fn resource_names(&self) -> Vec<&PathBuf> {
        let stroke_font = match &self.stroke_font {
            StrokeFontChoice::File(name) => Some(name),
            _ => None,
        };
        let profile = self.device.iter().filter(|name| !is_built_in(name));
        profile.chain(&self.font).chain(stroke_font).collect()
    }
}

fn is_built_in(device: &Path) -> bool {
    device.to_str().and_then(Device::built_in_profile).is_some()
}

fn are_distinct<'a>(mut names: impl Iterator<Item = &'a String>) -> bool {
    let mut seen = HashSet::new();
    names.all(|name| seen.insert(name))
}

/// JSON writes numbers, booleans and lists as TOML does, and its escapes are among TOML's.
fn as_toml(value: &Value) -> String {
    // TOML also wants the one control character escaped that JSON leaves alone.
    value.to_string().replace('\x7f', "\\u007f")
}

fn layer_table(LayerChange { layer, values }: &LayerChange) -> String {
    let is_bare = !layer.is_empty()
        && layer
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    let name = if is_bare {
        layer.clone()
    } else {
        as_toml(&layer.as_str().into())
    };
    let line = |(key, text): &(String, String)| {
        let plain = text
            .parse()
            .ok()
            .filter(|value: &Value| value.is_number() || value.is_boolean());
        format!(
            "{key} = {}\n",
            as_toml(&plain.unwrap_or_else(|| text.as_str().into()))
        )
    };
    format!(
        "\n[layer.{name}]\n{}",
        String::from_iter(values.iter().map(line))
    )
}
