//! Makes a flag of each of a job's settings, and reads the call back into them.

use std::ffi::OsString;
use std::marker::PhantomData;

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint, value_parser};
use loftsman::job::{Kind, PlotSettings, Setting, Settings};

/// The flags for the settings `S`, with the values that the call gives them. A command that reads no
/// drawing has none of those for reading one.
pub struct Flags<S, const READS_DRAWINGS: bool = true> {
    given: Vec<(&'static str, Vec<OsString>)>,
    settings: PhantomData<S>,
}

/// The flags of a command that makes a drawing itself, and plots it.
pub type PlotFlags = Flags<PlotSettings, false>;

/// A setting as the command spells it.
pub fn as_flag(name: &str, value: Option<&str>) -> String {
    match value {
        Some(value) => format!("--{name} {value}"),
        None => format!("--{name}"),
    }
}

impl<S: Settings, const READS_DRAWINGS: bool> Flags<S, READS_DRAWINGS> {
    /// `--threads` is a flag of every command, and is defined with them.
    fn offered() -> Vec<&'static Setting> {
        let is_offered = |setting: &&Setting| {
            setting.name != "threads" && (READS_DRAWINGS || !setting.is_for_reading)
        };
        S::all().iter().filter(is_offered).collect()
    }

    /// The names of the flags that the call gives.
    pub fn names(&self) -> Vec<&'static str> {
        self.given.iter().map(|flag| flag.0).collect()
    }

    /// The value of a flag as it was typed.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.given
            .iter()
            .find(|flag| flag.0 == name)?
            .1
            .last()?
            .to_str()
    }

    /// The settings that the call gives.
    pub fn settings(&self) -> Result<S> {
        self.settings_except("")
    }

    /// The same without one flag, to which the command gives a meaning of its own.
    pub fn settings_except(&self, left_out: &str) -> Result<S> {
        let mut settings = S::default();
        for (name, values) in self.given.iter().filter(|flag| flag.0 != left_out) {
            values
                .iter()
                .try_for_each(|value| settings.set(name, value))?;
        }
        Ok(settings)
    }
}

impl<S: Settings, const READS_DRAWINGS: bool> Args for Flags<S, READS_DRAWINGS> {
    fn augment_args(command: Command) -> Command {
        add_flags(command, &Self::offered())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<S: Settings, const READS_DRAWINGS: bool> FromArgMatches for Flags<S, READS_DRAWINGS> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self {
            given: given_values(matches, &Self::offered()),
            settings: PhantomData,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// Where some settings are marked as common, `-h` shows only those.
fn add_flags(command: Command, settings: &[&'static Setting]) -> Command {
    if settings.iter().all(|setting| !setting.is_common) {
        return command.args(settings.iter().map(|setting| flag(setting)));
    }
    let flags = settings
        .iter()
        .map(|setting| flag(setting).hide_short_help(!setting.is_common));
    let rest = settings.iter().filter(|setting| !setting.is_common).count();
    command
        .args(flags)
        .after_help(format!("--help lists {rest} more flags."))
        .after_long_help("")
}

fn flag(setting: &'static Setting) -> Arg {
    let default = setting
        .default
        .map(|default| format!(" [default: {default}]"));
    let flag = Arg::new(setting.name.as_str())
        .long(setting.name.as_str())
        .short(setting.short)
        .help_heading(setting.group)
        .help(setting.help.spelled(&as_flag) + &default.unwrap_or_default());
    if setting.kind == Kind::Switch {
        return flag.action(ArgAction::SetTrue);
    }
    // The settings check their own values, so that a flag and a job file get the same message.
    let flag = flag
        .value_name(setting.placeholder)
        .value_parser(value_parser!(OsString))
        .action(if setting.is_list {
            ArgAction::Append
        } else {
            ArgAction::Set
        });
    match setting.kind {
        Kind::Number => flag.allow_negative_numbers(true),
        Kind::Length | Kind::Offset => flag.allow_hyphen_values(true),
        Kind::File => flag.value_hint(ValueHint::AnyPath),
        Kind::SwitchOrFile => flag
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true"),
        Kind::Choice(choices) => {
            let values = choices
                .iter()
                .map(|choice| PossibleValue::new(choice.name).help(choice.help));
            flag.value_parser(PossibleValuesParser::new(values))
                .ignore_case(true)
        }
        _ => flag,
    }
}

fn given_values(
    matches: &ArgMatches,
    settings: &[&'static Setting],
) -> Vec<(&'static str, Vec<OsString>)> {
    let values = |name| {
        let values = matches
            .get_raw(name)
            .filter(|_| crate::given::is_in(matches, name))?;
        Some((name, values.map(OsString::from).collect()))
    };
    settings
        .iter()
        .filter_map(|setting| values(setting.name.as_str()))
        .collect()
}
