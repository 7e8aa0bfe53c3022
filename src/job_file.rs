//! Job files: the flags of a run and the settings of its layers, stored so that it can be repeated.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::drawing::Dpi;
use crate::input::TextError;
use crate::plot::LayerSettings;
use crate::suggest::nearest;

/// The newest format of job files.
const VERSION: &str = "1";
const MAX_BYTES: usize = 1 << 20;

/// A job file, which is TOML: flags at the top, and a `[layer.NAME]` table for each layer with
/// settings of its own.
///
/// ```
/// use loftsman::job::JobFile;
///
/// let job = JobFile::parse("version = 1\nkerf = '0.2mm'\n[layer.logo]\npower = 150", &["kerf", "order"])?;
/// assert_eq!(job.flags[0].values, ["0.2mm"]);
/// assert_eq!(job.layer_settings(Default::default())?[0].1.power, Some(150.0));
/// # Ok::<(), loftsman::input::TextError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct JobFile {
    /// The keys at the top, in the file's order.
    pub flags: Vec<JobEntry>,
    /// Each layer's name and keys.
    pub layers: Vec<(String, Vec<JobEntry>)>,
}

/// One key of a [`JobFile`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JobEntry {
    /// The key.
    pub key: String,
    /// Its value as it would be typed after a flag, or each of a list.
    pub values: Vec<String>,
    /// Its line, from 1.
    pub line: usize,
}

impl JobFile {
    /// Reads a job whose keys at the top are among `flags`.
    ///
    /// # Errors
    ///
    /// If it is no TOML, has no version or a later one, or has a key that is not known. That error
    /// suggests the nearest.
    pub fn parse(text: &str, flags: &[&str]) -> Result<Self, TextError> {
        TextError::check_size(text, MAX_BYTES)?;
        let breaks = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at));
        let line_at = |offset: usize| 1 + breaks.partition_point(|&at| at < offset);
        let top = DeTable::parse(text).map_err(|error| {
            TextError::new(
                line_at(error.span().map_or(0, |span| span.start)),
                error.message().trim(),
            )
        })?;
        let entry = |key: &Spanned<std::borrow::Cow<'_, str>>,
                     value: &Spanned<DeValue<'_>>,
                     known: &[&str]| {
            let line = line_at(key.span().start);
            let key = key.get_ref().to_string();
            if !known.contains(&key.as_str()) {
                let nearest = nearest(&key, known.iter().copied()).unwrap_or_default();
                return Err(TextError::new(
                    line,
                    format!("`{key}` is not known here; did you mean `{nearest}`?"),
                ));
            }
            let values = words(value.get_ref()).ok_or_else(|| {
                TextError::new(
                    line,
                    format!("`{key}` takes a text, a number, true or false, or a list of those"),
                )
            })?;
            Ok(JobEntry { key, values, line })
        };
        // The version comes first, since a later format's keys would only be called unknown.
        let version = top
            .get_ref()
            .iter()
            .find(|(key, _)| key.get_ref() == "version");
        let version = version
            .map(|(key, value)| entry(key, value, &["version"]))
            .transpose()?;
        let version = version.ok_or_else(|| {
            TextError::new(1, format!("a job file begins with `version = {VERSION}`"))
        })?;
        if version.values != [VERSION] {
            return Err(TextError::new(
                version.line,
                format!(
                    "this loftsman reads job files of version {VERSION}, not {}",
                    version.values.join(", ")
                ),
            ));
        }
        let known = [flags, &["version", "layer"]].concat();
        let mut job = Self::default();
        for (key, value) in top
            .get_ref()
            .iter()
            .filter(|(key, _)| key.get_ref() != "version")
        {
            let Some(layers) = value
                .get_ref()
                .as_table()
                .filter(|_| key.get_ref() == "layer")
            else {
                job.flags.push(entry(key, value, &known)?);
                continue;
            };
            for (name, table) in layers {
                let fault = || {
                    TextError::new(
                        line_at(name.span().start),
                        "a layer's settings go in a table, as in [layer.cut]",
                    )
                };
                let entries = table
                    .get_ref()
                    .as_table()
                    .ok_or_else(fault)?
                    .iter()
                    .map(|(key, value)| entry(key, value, LayerSettings::KEYS));
                job.layers.push((
                    name.get_ref().to_string(),
                    entries.collect::<Result<_, _>>()?,
                ));
            }
        }
        job.flags.sort_by_key(|entry| entry.line);
        job.layers
            .sort_by_key(|(_, entries)| entries.first().map(|first| first.line));
        Ok(job)
    }

    /// The layers' tables, for a [`LayerPlan`](crate::plot::LayerPlan).
    ///
    /// # Errors
    ///
    /// If a value is not one that its key takes.
    pub fn layer_settings(&self, dpi: Dpi) -> Result<Vec<(String, LayerSettings)>, TextError> {
        let settings = |(name, entries): &(String, Vec<JobEntry>)| {
            let mut settings = LayerSettings::default();
            for JobEntry { key, values, line } in entries {
                settings
                    .set(key, &values.join(","), dpi)
                    .map_err(|error| TextError::new(*line, error.to_string()))?;
            }
            Ok((name.clone(), settings))
        };
        self.layers.iter().map(settings).collect()
    }
}

fn words(value: &DeValue<'_>) -> Option<Vec<String>> {
    let word = |value: &DeValue<'_>| match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
            .ok()
            .map(|number| number.to_string()),
        DeValue::Float(number) => number
            .as_str()
            .parse::<f64>()
            .ok()
            .map(|number| number.to_string()),
        DeValue::Boolean(switch) => Some(switch.to_string()),
        _ => None,
    };
    match value {
        DeValue::Array(list) => list.iter().map(|item| word(item.get_ref())).collect(),
        _ => Some(vec![word(value)?]),
    }
}
