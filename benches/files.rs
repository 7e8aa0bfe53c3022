//! Whole runs of the command, from bytes to bytes: `cargo bench --bench files`.

pub mod common;

use std::error::Error;
use std::f64::consts::TAU;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use common::process::measure;
use kurbo::{Point, Vec2};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Writes an A3 page of `thousands` of wandering strands, each of four cubics.
fn strands(folder: &Path, thousands: usize) -> Result<[PathBuf; 1]> {
    let path = folder.join(format!("strands-{thousands}.svg"));
    let mut file = BufWriter::new(File::create(&path)?);
    let mut random = fastrand::Rng::with_seed(1);
    writeln!(
        file,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="297mm" height="420mm" viewBox="0 0 297 420" fill="none" stroke="black">"#
    )?;
    for _ in 0..1000 * thousands {
        let mut point = Point::new(30.0 + 237.0 * random.f64(), 30.0 + 360.0 * random.f64());
        let mut heading = TAU * random.f64();
        let turn = 0.5 * (random.f64() - 0.5);
        write!(file, r#"<path d="M{:.3} {:.3}C"#, point.x, point.y)?;
        for _ in 0..12 {
            point += 2.0 * Vec2::from_angle(heading);
            heading += turn;
            write!(file, " {:.3} {:.3}", point.x, point.y)?;
        }
        writeln!(file, r#""/>"#)?;
    }
    writeln!(file, "</svg>")?;
    file.flush()?;
    Ok([path])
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
    let small = strands(folder, 8)?;
    let medium = strands(folder, 80)?;
    let large = strands(folder, 100)?;
    let huge = strands(folder, 800)?;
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
