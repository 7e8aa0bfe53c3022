//! What the settings of every job share.
//!
//! Each setting is defined once, in a table that the `settings!` macro turns into a field of a struct
//! and a [`Setting`] that describes it. Flags, job files, serde and the JSON Schema all follow from
//! those descriptions.

mod choices;
mod description;
pub(super) mod field;
pub(super) mod schema;
pub(super) mod stored;
mod table;
pub(super) mod value;

use std::ffi::{OsStr, OsString};

pub(super) use choices::choices;
pub use description::{Choice, Kind, Setting};
pub(super) use table::settings;

use super::error::Error;
use super::message::Message;
use super::phrase::Phrase;

/// The settings of a job, which can be described, set and read by name.
///
/// The names are those of the command's flags and of a job file's keys. Each is also a public field,
/// with `_` for `-`, in which `None`, `false` or an empty list means that it is not given.
///
/// ```
/// use loftsman::job::{PlotSettings, Settings};
///
/// let mut settings = PlotSettings::default();
/// settings.set("margin", "1.5cm")?;
/// assert_eq!(settings.margin, Some("1.5cm".parse()?));
/// assert_eq!(PlotSettings::describe("tolerance").and_then(|it| it.default), Some("0.05mm"));
/// assert_eq!(serde_json::to_string(&settings)?, r#"{"version":1,"margin":"1.5cm"}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Settings: Default + Clone + serde::Serialize + serde::de::DeserializeOwned {
    /// The description of each setting, in the order of the help.
    fn all() -> &'static [Setting];

    /// Gives a setting a value, as a user would type it. A setting that takes a list gains the
    /// value, and a switch takes `true` or `false`.
    ///
    /// # Errors
    ///
    /// If there is no such setting, or the value is not one that it takes.
    fn set(&mut self, name: &str, value: impl AsRef<OsStr>) -> Result<(), Error>;

    /// The values of a setting, as [`set`](Self::set) takes them. There are none unless it is given.
    fn values(&self, name: &str) -> Vec<OsString>;

    /// Takes a setting back to its default.
    fn clear(&mut self, name: &str);

    /// The description of the setting with this name.
    fn describe(name: &str) -> Option<&'static Setting> {
        Self::all().iter().find(|setting| setting.name == name)
    }

    /// Whether a setting is given, and doesn't just keep its default.
    fn is_given(&self, name: &str) -> bool {
        !self.values(name).is_empty()
    }

    /// Takes each setting that `other` gives, as flags override a job file. It replaces the setting
    /// here and any that it conflicts with, unless it is one whose lists add up, as `set`'s do.
    ///
    /// # Errors
    ///
    /// If a value of `other` is out of its range.
    fn override_with(&mut self, other: &Self) -> Result<(), Error> {
        let given = || {
            Self::all()
                .iter()
                .filter(|setting| other.is_given(&setting.name))
        };
        for setting in Self::all() {
            let is_replaced =
                |by: &Setting| (by == setting && !by.adds_up) || by.conflicts_with(setting);
            if given().any(is_replaced) {
                self.clear(&setting.name);
            }
        }
        for Setting { name, .. } in given() {
            for value in other.values(name) {
                self.set(name, value)?;
            }
        }
        Ok(())
    }

    /// Checks each value's range, and that the settings agree with each other. Every job does this
    /// first.
    ///
    /// # Errors
    ///
    /// If they don't.
    fn check(&self) -> Result<(), Error> {
        // The fields are public, so their values are put through `set` to be checked.
        Self::default().override_with(self)?;
        check_relations(Self::all(), &|name| self.is_given(name))
    }

    /// A JSON Schema for these settings as serde has them. For a plot, editors can use it to
    /// complete and check job files.
    fn json_schema() -> String {
        schema::of(Self::all())
    }
}

fn check_relations(all: &[Setting], is_given: &dyn Fn(&str) -> bool) -> Result<(), Error> {
    for setting in all.iter().filter(|setting| is_given(&setting.name)) {
        setting.check_conflicts(all, is_given)?;
        if let Some(needed) = setting.requires.filter(|needed| !is_given(needed)) {
            let text = format!("`{}` needs `{needed}`", setting.name);
            return Err(Error::in_settings(Phrase::template(&text)));
        }
    }
    Ok(())
}

/// Collects the warnings for settings that are given, and can do nothing.
pub(super) struct Unused<'a, S> {
    pub settings: &'a S,
    pub messages: &'a mut Vec<Message>,
}

impl<S: Settings> Unused<'_, S> {
    /// Warns of those of `names` that are given, unless they are of use. `reason` completes the
    /// sentence "… has no effect", and names other settings in backticks.
    pub fn unless(&mut self, is_used: bool, names: &[&str], reason: &str) {
        debug_assert!(
            names.iter().all(|name| S::describe(name).is_some()),
            "{names:?}"
        );
        let mut unused = names.to_vec();
        unused.retain(|name| !is_used && self.settings.is_given(name));
        self.messages.extend(Message::of_unused(&unused, reason));
    }
}
