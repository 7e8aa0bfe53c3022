//! The time and memory of each refusal, with 4 GiB of address space: `cargo bench --bench limits`.

pub mod common;
#[path = "../tests/suite/support/oversize/mod.rs"]
pub mod oversize;

use std::fs::{self, File};
use std::process::{Command, Stdio};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let [input, log] = ["big.file", "messages"].map(|name| folder.path().join(name));
    let mut failures = 0;
    println!("| Too much | Limit | Seconds | MB |\n|---|---|--:|--:|");
    for case in [oversize::QUICK, oversize::SLOW, oversize::HEAVY]
        .into_iter()
        .flatten()
    {
        fs::write(&input, (case.content)())?;
        let mut command = Command::new("sh");
        command.args([
            "-c",
            r#"ulimit -v 4194304 && ulimit -t 60 && exec "$0" "$@""#,
            env!("CARGO_BIN_EXE_loftsman"),
        ]);
        command
            .args(case.call.split(' '))
            .arg(&input)
            .stdout(Stdio::null())
            .stderr(File::create(&log)?);
        let (status, [seconds, megabytes]) = common::process::run(&mut command, true)?;
        println!(
            "| {} | {} | {seconds:.1} | {megabytes:.0} |",
            case.name, case.limit
        );
        let messages = fs::read_to_string(&log)?;
        if status.code() != Some(1) || !messages.contains(case.limit) {
            failures += 1;
            eprintln!("{status}: {messages}");
        }
    }
    if failures == 0 {
        Ok(())
    } else {
        Err(format!("{failures} cases were not refused as they should be").into())
    }
}
