//! The flags that the call or its job file gives, as against those that keep their defaults.

use std::collections::HashMap;
use std::sync::OnceLock;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

use crate::messages;

/// The values of each flag, by its long name.
static GIVEN: OnceLock<HashMap<String, Vec<String>>> = OnceLock::new();

/// Notes the flags of the subcommand in `matches`.
pub fn record(command: &Command, matches: &ArgMatches) {
    let Some((name, matches)) = matches.subcommand() else {
        return;
    };
    let flags = command
        .find_subcommand(name)
        .into_iter()
        .flat_map(Command::get_arguments);
    let given = flags
        .filter(|flag| {
            matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
        })
        .filter_map(|flag| {
            let values = matches
                .get_raw(flag.get_id().as_str())
                .into_iter()
                .flatten();
            let values = values.map(|value| value.to_string_lossy().into_owned());
            Some((flag.get_long()?.to_owned(), values.collect()))
        });
    GIVEN.get_or_init(|| given.collect());
}

/// Whether the flag with this long name is given.
pub fn has(flag: &str) -> bool {
    GIVEN.get().is_some_and(|given| given.contains_key(flag))
}

/// Whether any flag has a length in pixels.
pub fn has_pixels() -> bool {
    let mut values = GIVEN.get().into_iter().flat_map(HashMap::values).flatten();
    values.any(|value| value.to_lowercase().contains("px"))
}

/// Warns of those `flags` that are given, unless they are of use. `reason` completes the sentence
/// "--flag has no effect …".
pub fn warn_unless(is_used: bool, flags: &[&str], reason: &str) {
    let unused = flags.iter().filter(|flag| !is_used && has(flag));
    let names = Vec::from_iter(unused.map(|flag| format!("--{flag}")));
    let subject = match &names[..] {
        [] => return,
        [one] => format!("{one} has"),
        [some @ .., last] => format!("{} and {last} have", some.join(", ")),
    };
    messages::say(&format!("warning: {subject} no effect {reason}"));
}
