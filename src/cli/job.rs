//! `plot --job FILE`: turns the file's keys into the flags that the call itself doesn't give.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};
use loftsman::drawing::Dpi;
use loftsman::output::{Device, JobEntry, JobFile};

use crate::files;

/// The flags that name files, which a job finds from its own folder.
const PATHS: [&str; 6] = ["output", "device", "font", "stroke-font", "stats", "frame"];

/// The matches of a call together with those of its job file, if it has one.
pub fn with_job(
    mut command: Command,
    call: &[OsString],
    matches: ArgMatches,
) -> Result<ArgMatches> {
    let plot = matches.subcommand_matches("plot");
    let Some((given, path)) = plot.and_then(|plot| Some((plot, plot.get_one::<PathBuf>("job")?)))
    else {
        return Ok(matches);
    };
    command.build();
    let flags = command
        .find_subcommand("plot")
        .into_iter()
        .flat_map(Command::get_arguments);
    let flags = Vec::from_iter(flags.filter(|flag| {
        flag.get_long()
            .is_some_and(|name| !["job", "help"].contains(&name))
    }));
    let name = files::input_name(path);
    let job = JobFile::parse(
        &files::read_text(path)?,
        &Vec::from_iter(flags.iter().filter_map(|flag| flag.get_long())),
    )
    .context(name.clone())?;
    job.layer_settings(Dpi::default()).context(name.clone())?;

    // The job's flags go first, so that the call's own settings for a layer override them.
    let (head, tail) = call.split_at(1 + call.iter().position(|word| word == "plot").unwrap_or(0));
    let parse = |added: &[OsString]| {
        command
            .clone()
            .try_get_matches_from([head, added, tail].concat())
    };
    let mut added = Vec::new();
    for entry in &job.flags {
        let Some(flag) = flags
            .iter()
            .find(|flag| flag.get_long() == Some(&entry.key))
        else {
            continue;
        };
        let at = || format!("{name}: line {}", entry.line);
        let own = words(flag, entry, path.parent().unwrap_or(Path::new(""))).with_context(at)?;
        let adds_up = ["set", "pen"].contains(&entry.key.as_str());
        let is_given = given.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine);
        if (is_given && !adds_up)
            || parse(&own).is_err_and(|error| {
                error.kind() == ErrorKind::ArgumentConflict && entry.values.len() == 1
            })
        {
            continue;
        }
        added.extend(own);
        if let Some(error) = parse(&added)
            .err()
            .filter(|error| error.kind() != ErrorKind::MissingRequiredArgument)
        {
            return Err(cause(&error).context(at()));
        }
    }
    let tables = job.layers.iter().map(|(layer, entries)| {
        let pairs = Vec::from_iter(
            entries
                .iter()
                .map(|entry| format!("{}={}", entry.key, entry.values.join(","))),
        );
        OsString::from(format!("--set={layer}:{}", pairs.join(",")))
    });
    added.extend(tables);
    parse(&added).map_err(|error| cause(&error).context(name))
}

/// An entry as it would be typed.
fn words(flag: &Arg, entry: &JobEntry, folder: &Path) -> Result<Vec<OsString>> {
    let key = &entry.key;
    let may_stand_alone = flag
        .get_num_args()
        .is_some_and(|range| range.min_values() == 0);
    match &entry.values[..] {
        [switch] if may_stand_alone && (switch == "true" || switch == "false") => {
            return Ok(Vec::from_iter(
                (switch == "true").then(|| format!("--{key}").into()),
            ));
        }
        _ if !flag.get_action().takes_values() => bail!("`{key}` must be true or false"),
        _ => {}
    }
    let word = |value: &String| {
        let is_path = PATHS.contains(&key.as_str())
            && value != "-"
            && !(key == "device" && Device::built_in_profile(value).is_some());
        let mut word = OsString::from(format!("--{key}="));
        word.push(if is_path {
            folder.join(value).into_os_string()
        } else {
            value.into()
        });
        word
    };
    Ok(if key == "offset" {
        vec![word(&entry.values.join(","))]
    } else {
        entry.values.iter().map(word).collect()
    })
}

/// What clap says is wrong, on one line and without its usage.
fn cause(error: &clap::Error) -> anyhow::Error {
    let text = error.to_string();
    let paragraph = text
        .trim_start_matches("error: ")
        .split("\n\n")
        .next()
        .unwrap_or_default();
    anyhow!("{}", Vec::from_iter(paragraph.split_whitespace()).join(" "))
}
