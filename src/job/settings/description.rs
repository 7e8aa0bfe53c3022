//! What a front end needs to know of a setting, to offer it as a flag, a keyword or a form's field.

use serde_json::Value;

use crate::job::error::Error;
use crate::job::phrase::Phrase;

/// The newest format of stored settings.
pub(super) const VERSION: u64 = 1;

/// The description of one setting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setting {
    /// The name, in lower case with hyphens.
    pub name: String,
    /// What it does, in a sentence or a few, with no full stop at the end.
    pub help: Phrase,
    /// The heading under which it is listed, which says what a user is trying to do.
    pub group: &'static str,
    /// The kind of its values.
    pub kind: Kind,
    /// Whether it takes any number of values.
    pub is_list: bool,
    /// Whether such a list may also be written as one value, with commas.
    pub splits_at_commas: bool,
    /// Whether its values are added to those of a job file, and don't replace them.
    pub adds_up: bool,
    /// A word for its value in the help, in capitals.
    pub placeholder: &'static str,
    /// The unit of a bare number.
    pub unit: Option<&'static str>,
    /// The value that holds unless it is given. Where the default depends on other things, the help
    /// says so instead.
    pub default: Option<&'static str>,
    /// The settings that it can't be used with. Only one of two such settings lists the other.
    pub conflicts: &'static [&'static str],
    /// The setting that it can't be used without.
    pub requires: Option<&'static str>,
    /// Whether most people need it, so that a short help or a simple form shows it.
    pub is_common: bool,
    /// Whether it only concerns the reading of a drawing's file.
    pub is_for_reading: bool,
    /// The letter of its short flag.
    pub short: Option<char>,
    pub(super) range: Range,
}

/// The kind of a setting's values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// On or off.
    Switch,
    /// A whole number.
    #[non_exhaustive]
    Count {
        /// The smallest value allowed.
        min: u64,
        /// The largest value allowed.
        max: u64,
    },
    /// Any number.
    Number,
    /// A number of millimetres, or a number and a unit.
    Length,
    /// Two lengths, with a comma between them.
    Offset,
    /// One of some words.
    Choice(&'static [Choice]),
    /// A colour, as CSS writes it.
    Color,
    /// The name of a file or a folder.
    File,
    /// On, off, or the name of a file.
    SwitchOrFile,
    /// Other text, whose form the help gives.
    Text,
}

impl Kind {
    /// A value as it is stored: a switch as a boolean, a number as a number, and all else as text.
    pub(super) fn to_json(self, text: &str) -> Value {
        let value = match self {
            Self::Switch | Self::SwitchOrFile => text.parse().ok().map(Value::Bool),
            Self::Count { .. } | Self::Number => text.parse().ok().map(Value::Number),
            _ => None,
        };
        value.unwrap_or_else(|| text.into())
    }
}

/// One of the words that a setting takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The word.
    pub name: &'static str,
    /// What it means.
    pub help: &'static str,
}

/// What a number or a length must be, beyond its kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Range {
    Any,
    FromZero,
    AboveZero,
}

impl Setting {
    /// A plain setting for a field, whose doc comment is `help`.
    pub(in crate::job) fn new(
        field: &str,
        help: &str,
        group: &'static str,
        kind: Kind,
        is_list: bool,
    ) -> Self {
        let (placeholder, unit) = match kind {
            Kind::Count { .. } => ("N", None),
            Kind::Length => ("LENGTH", Some("mm")),
            Kind::Offset => ("X,Y", Some("mm")),
            Kind::Color => ("COLOR", None),
            Kind::File | Kind::SwitchOrFile => ("FILE", None),
            _ => ("VALUE", None),
        };
        Self {
            name: field.replace('_', "-"),
            help: Phrase::template(help.trim().trim_end_matches('.')),
            group,
            kind,
            is_list,
            splits_at_commas: false,
            adds_up: false,
            placeholder,
            unit,
            default: None,
            conflicts: &[],
            requires: None,
            is_common: false,
            is_for_reading: false,
            short: None,
            range: Range::Any,
        }
    }

    /// Whether the two settings can't be used together.
    pub fn conflicts_with(&self, other: &Self) -> bool {
        self.conflicts.contains(&other.name.as_str())
            || other.conflicts.contains(&self.name.as_str())
    }

    /// Fails if one of `all` settings is given that this one can't be used with.
    pub(in crate::job) fn check_conflicts(
        &self,
        all: &[Self],
        is_given: &dyn Fn(&str) -> bool,
    ) -> Result<(), Error> {
        match all
            .iter()
            .find(|other| self.conflicts_with(other) && is_given(&other.name))
        {
            Some(other) => {
                let text = format!("`{}` cannot be used with `{}`", self.name, other.name);
                Err(Error::in_settings(Phrase::template(&text)))
            }
            None => Ok(()),
        }
    }
}

/// What may follow a setting's type in its table. Each sets the field of that name.
impl Setting {
    pub(in crate::job) fn placeholder(self, placeholder: &'static str) -> Self {
        Self {
            placeholder,
            ..self
        }
    }

    pub(in crate::job) fn unit(self, unit: &'static str) -> Self {
        Self {
            unit: Some(unit),
            ..self
        }
    }

    pub(in crate::job) fn default(self, default: &'static str) -> Self {
        Self {
            default: Some(default),
            ..self
        }
    }

    pub(in crate::job) fn conflicts(self, conflicts: &'static [&'static str]) -> Self {
        Self { conflicts, ..self }
    }

    pub(in crate::job) fn requires(self, name: &'static str) -> Self {
        Self {
            requires: Some(name),
            ..self
        }
    }

    pub(in crate::job) fn short(self, letter: char) -> Self {
        Self {
            short: Some(letter),
            ..self
        }
    }

    pub(in crate::job) fn common(self) -> Self {
        Self {
            is_common: true,
            ..self
        }
    }

    pub(in crate::job) fn for_reading(self) -> Self {
        Self {
            is_for_reading: true,
            ..self
        }
    }

    pub(in crate::job) fn splits_at_commas(self) -> Self {
        Self {
            splits_at_commas: true,
            ..self
        }
    }

    pub(in crate::job) fn adds_up(self) -> Self {
        Self {
            adds_up: true,
            ..self
        }
    }

    pub(in crate::job) fn at_least_zero(self) -> Self {
        Self {
            range: Range::FromZero,
            ..self
        }
    }

    pub(in crate::job) fn above_zero(self) -> Self {
        Self {
            range: Range::AboveZero,
            ..self
        }
    }

    /// Ends the help with a list of words that is kept elsewhere.
    pub(in crate::job) fn listing(self, words: &[&str]) -> Self {
        let list = Phrase::plain(format!(" {}", words.join(", ")));
        Self {
            help: self.help.then(list),
            ..self
        }
    }
}
