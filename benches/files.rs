//! Whole runs of the command, from bytes to bytes: `cargo bench --bench files`.

pub mod common;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use common::process::measure;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn workload(folder: &Path, name: &str, scale: &str) -> Result<PathBuf> {
    let checks = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/checks/run");
    let file = folder.join(format!("{name}-{scale}.svg"));
    std::fs::write(
        &file,
        Command::new(checks)
            .args(["workloads", name, scale])
            .output()?
            .stdout,
    )?;
    Ok(file)
}

fn plot(files: &[PathBuf], output: &Path, threads: usize, route: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_loftsman"));
    command
        .arg("plot")
        .args(files)
        .arg("-o")
        .arg(output)
        .stderr(Stdio::null());
    command.args([
        "--format",
        "svg",
        "--route",
        route,
        "--threads",
        &threads.to_string(),
    ]);
    command
}

fn row(name: &str, [seconds, megabytes]: [f64; 2], against: &str, base: [f64; 2]) {
    let (time, memory) = (seconds / base[0], megabytes / base[1]);
    println!("| {name} | {seconds:.2} | {megabytes:.0} | {against} | {time:.2}× | {memory:.2}× |");
}

fn main() -> Result<()> {
    if let [_, flag, file] = &Vec::from_iter(std::env::args())[..]
        && flag == "--usvg"
    {
        let tree = usvg::Tree::from_data(
            &std::fs::read(file)?,
            &Default::default(),
            &Default::default(),
        )?;
        std::mem::forget(tree);
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let (folder, out) = (folder.path(), folder.path().join("out"));
    let flow = |scale| workload(folder, "flow", scale).map(|file| [file]);
    let (small, large, medium, huge) = (flow("2")?, flow("25")?, flow("20")?, flow("200")?);
    let mut usvg = Command::new(std::env::current_exe()?);
    usvg.arg("--usvg").args(&large);
    let [
        usvg,
        one,
        two,
        gcode,
        tenth,
        whole,
        tenfold,
        routed,
        routed_tenth,
    ] = measure([
        usvg,
        plot(&large, &out, 1, "none"),
        plot(&large, &out, 2, "none"),
        plot(&large, &out.with_extension("gcode"), 2, "none"),
        plot(&small, &out, 2, "none"),
        plot(&medium, &out, 2, "none"),
        plot(&huge, &out, 2, "none"),
        plot(&medium, &out, 2, "fast"),
        plot(&small, &out, 2, "fast"),
    ])?;
    println!("| Run | Seconds | MB | Against | Time | Memory |\n|---|--:|--:|---|--:|--:|");
    row(
        "21 MB to SVG, one thread",
        one,
        "usvg only parsing it",
        usvg,
    );
    row("The same on two threads", two, "usvg only parsing it", usvg);
    row("To G-code with arcs", gcode, "usvg only parsing it", usvg);
    row("17 MB to SVG", whole, "a tenth of it", tenth);
    row("172 MB to SVG", tenfold, "a tenth of it", whole);
    row(
        "17 MB with `--route fast`",
        routed,
        "a tenth of it",
        routed_tenth,
    );

    let batch = Vec::from_iter((0..24).map(|number| folder.join(format!("{number}.svg"))));
    batch
        .iter()
        .try_for_each(|copy| std::fs::copy(&small[0], copy).map(drop))?;
    let into = folder.join("batch/");
    let [one, two] = measure([
        plot(&batch, &into, 1, "fast"),
        plot(&batch, &into, 2, "fast"),
    ])?;
    row("24 files of 2 MB, one thread", one, "two threads", two);
    Ok(())
}
