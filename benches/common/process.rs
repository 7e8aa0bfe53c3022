//! The time and the memory of whole processes, as Linux reports them.

use std::error::Error;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

/// Runs a command, and gives its status, its seconds and, if it is `watched`, its peak megabytes.
///
/// Watching takes a little time of its own.
pub fn run(command: &mut Command, watched: bool) -> Result<(ExitStatus, [f64; 2]), Box<dyn Error>> {
    let (start, mut child, mut megabytes) = (Instant::now(), command.spawn()?, 0.0);
    while watched && child.try_wait()?.is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()))?;
        if let Some(peak) = status
            .split("VmHWM:")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next())
        {
            megabytes = peak.parse::<f64>()? / 1024.0;
        }
        std::thread::sleep(Duration::from_micros(200));
    }
    Ok((child.wait()?, [start.elapsed().as_secs_f64(), megabytes]))
}

/// The least seconds and the peak megabytes of each command. They take turns, so a busy spell slows
/// them alike.
pub fn measure<const N: usize>(
    mut commands: [Command; N],
) -> Result<[[f64; 2]; N], Box<dyn Error>> {
    const ROUNDS: usize = 6;
    let mut figures = [[f64::INFINITY, 0.0]; N];
    for round in 0..ROUNDS {
        for (command, figures) in commands.iter_mut().zip(&mut figures) {
            let (status, [seconds, megabytes]) = run(command, round == 0)?;
            assert!(status.success(), "{command:?} failed");
            *figures = [seconds.min(figures[0]), megabytes.max(figures[1])];
        }
    }
    Ok(figures)
}
