//! The flags that the call gives, as against those that keep their defaults. The commands that run
//! no job of the library need this to tell which flags do nothing.

use std::collections::HashSet;
use std::sync::OnceLock;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

/// The long names of the flags.
static GIVEN: OnceLock<HashSet<String>> = OnceLock::new();

/// Whether the call itself gives the argument with this id.
pub fn is_in(matches: &ArgMatches, id: &str) -> bool {
    matches.value_source(id) == Some(ValueSource::CommandLine)
}

/// Notes the flags of the subcommand in `matches`.
pub fn record(command: &Command, matches: &ArgMatches) {
    let Some((name, matches)) = matches.subcommand() else {
        return;
    };
    let flags = command
        .find_subcommand(name)
        .into_iter()
        .flat_map(Command::get_arguments);
    let names = flags.filter_map(|flag| {
        let name = flag.get_long().filter(|&name| name != "help")?;
        is_in(matches, flag.get_id().as_str()).then(|| name.to_owned())
    });
    GIVEN.get_or_init(|| names.collect());
}

/// Whether the flag with this long name is given.
pub fn has(flag: &str) -> bool {
    GIVEN.get().is_some_and(|given| given.contains(flag))
}
