//! Text that names settings, which each front end spells in its own way.

use std::fmt;

/// Writes a setting's name, and perhaps a value for it, as a front end's users would type them: as
/// `--fill hatch` on the command line, or as `fill="hatch"` in Python.
pub type Spelling<'a> = &'a dyn Fn(&str, Option<&str>) -> String;

/// Text that may name settings. It prints them as a job file has them.
///
/// ```
/// use loftsman::job::{PlotJob, PlotSettings};
///
/// let mut settings = PlotSettings::default();
/// settings.tone = true;
/// let job = PlotJob::new(&settings, &Default::default())?;
/// let text = &job.messages()[0].text;
/// assert!(text.settings().eq([("tone", None), ("fill", Some("hatch"))]));
/// let as_flags = text.spelled(&|name, value| format!("--{name} {}", value.unwrap_or("")).trim().into());
/// assert_eq!(as_flags, "--tone has no effect without --fill hatch or concentric");
/// # Ok::<(), loftsman::job::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Phrase(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Part {
    Words(String),
    Setting { name: String, value: Option<String> },
}

impl Phrase {
    /// Reads text of our own, in which a setting's name, and perhaps a value after a space, stands
    /// in backticks. A call of the command in backticks stays as it is.
    pub(super) fn template(text: &str) -> Self {
        let part = |(index, piece): (usize, &str)| match piece.split_once(' ') {
            _ if index % 2 == 0 => Part::Words(piece.into()),
            Some(("loftsman", _)) => Part::Words(format!("`{piece}`")),
            Some((name, value)) => Part::Setting {
                name: name.into(),
                value: Some(value.into()),
            },
            None => Part::Setting {
                name: piece.into(),
                value: None,
            },
        };
        Self(text.split('`').enumerate().map(part).collect())
    }

    /// Text that names no setting, whatever it holds. All that comes from a user is taken so.
    pub(super) fn plain(text: impl fmt::Display) -> Self {
        Self(vec![Part::Words(text.to_string())])
    }

    /// This phrase, followed by another.
    pub(super) fn then(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The settings that it names, each with the value that it suggests, if any.
    pub fn settings(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.0.iter().filter_map(|part| match part {
            Part::Words(_) => None,
            Part::Setting { name, value } => Some((name.as_str(), value.as_deref())),
        })
    }

    /// The text, with its settings in a front end's spelling.
    pub fn spelled(&self, spelling: Spelling<'_>) -> String {
        let spell = |part: &Part| match part {
            Part::Words(words) => words.clone(),
            Part::Setting { name, value } => spelling(name, value.as_deref()),
        };
        self.0.iter().map(spell).collect()
    }
}

/// The spelling of a job file.
pub(super) fn as_key(name: &str, value: Option<&str>) -> String {
    match value {
        Some(value) => format!("`{name} = {value:?}`"),
        None => format!("`{name}`"),
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(&as_key))
    }
}

/// Joins the parts of a message or an error as "subject: text; advice".
pub(super) fn sentence(
    subject: Option<&str>,
    text: &Phrase,
    advice: Option<&Phrase>,
    spelling: Spelling<'_>,
) -> String {
    let subject = subject.map(|name| format!("{name}: "));
    let advice = advice.map(|advice| format!("; {}", advice.spelled(spelling)));
    subject.unwrap_or_default() + &text.spelled(spelling) + &advice.unwrap_or_default()
}
