//! Where the reports on a font go, and in which formats.

use std::path::{Path, PathBuf};

use crate::font::Location;
use crate::job::error::Error;
use crate::job::files::is_standard;
use crate::job::message::Message;
use crate::job::phrase::Phrase;
use crate::job::settings::{Unused, settings};

settings! {
    /// The names and the formats of reports.
    pub struct ReportSettings {
        "Write reports" {
            /// A file to write, or - for standard output; may repeat. The extension chooses the format.
            output: Vec<PathBuf>, placeholder("OUT"), short('o');
            /// The format for standard output, where it is txt unless given, and for names with no
            /// known extension.
            format: Option<String>, placeholder("FORMAT");
            /// The same as `format json`.
            json: bool, conflicts(&["format"]);
        }
    }
}

impl ReportSettings {
    /// The name of each output, and which of the `formats` it has. With no output there is one for
    /// standard output.
    ///
    /// # Errors
    ///
    /// If neither a name's extension nor the setting `format` is one of those.
    pub fn targets(
        &self,
        formats: &[&'static str],
        messages: &mut Vec<Message>,
    ) -> Result<Vec<(PathBuf, &'static str)>, Error> {
        let find = |name: &str| {
            formats
                .iter()
                .copied()
                .find(|format| format.eq_ignore_ascii_case(name))
        };
        let asked = self.format.as_deref().or(self.json.then_some("json"));
        let target = |name: &Path| {
            let by_extension = name
                .extension()
                .and_then(|extension| find(extension.to_str()?));
            let format =
                by_extension.or_else(|| find(asked.or(is_standard(name).then_some("txt"))?));
            let format = format.ok_or_else(|| {
                let text = format!(
                    "this output can be {}; end its name so, or give `format`",
                    formats.join(", ")
                );
                Error::in_settings(Phrase::template(&text)).about(&name.display().to_string())
            })?;
            Ok((name.to_owned(), format))
        };
        let targets = match &self.output[..] {
            [] => vec![target(Path::new("-"))?],
            names => names
                .iter()
                .map(|name| target(name))
                .collect::<Result<_, Error>>()?,
        };
        let is_used = targets
            .iter()
            .any(|target| asked.and_then(find) == Some(target.1));
        let reason = "where each output's extension names another format";
        Unused {
            settings: self,
            messages,
        }
        .unless(is_used, &["format", "json"], reason);
        Ok(targets)
    }
}

/// A location in brackets after a space, or nothing for the default.
pub(super) fn bracketed(location: &Location) -> String {
    if location.0.is_empty() {
        String::new()
    } else {
        format!(" [{location}]")
    }
}
