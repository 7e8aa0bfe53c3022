//! How clipping, hatching and hiding grow with ten times the shapes at the same density: `cargo bench --bench plot`.
//!
//! Each plot runs in a process of its own, whose peak memory Linux reports.

use std::process::Command;
use std::time::Instant;

use loftsman::plot::{FillMode, PlotOptions, plot};

fn run(stage: &str, count: u32) -> Result<(), Box<dyn std::error::Error>> {
    let (side, mut rng) = (f64::from(count).sqrt() * 5.0, fastrand::Rng::with_seed(1));
    let mut discs = || {
        (0..count)
            .map(|_| format!("<circle cx='{}' cy='{}' r='3'/>", rng.f64() * side, rng.f64() * side))
            .collect::<String>()
    };
    let body = if stage == "clipping" {
        format!("<clipPath id='c'>{}</clipPath><g clip-path='url(#c)'>{}</g>", discs(), discs())
    } else {
        discs()
    };
    let document = format!("<svg width='{side}mm' viewBox='0 0 {side} {side}'>{body}</svg>");
    let mut options = PlotOptions::default();
    (options.fill, options.hide_covered) =
        (if stage == "hatching" { FillMode::Hatch } else { FillMode::Outline }, stage == "hiding");
    let start = Instant::now();
    std::hint::black_box(plot(&loftsman::svg::read(document.as_bytes(), &Default::default())?, &options)?);
    let status = std::fs::read_to_string("/proc/self/status")?;
    println!(
        "{} {}",
        start.elapsed().as_secs_f64(),
        status
            .split("VmHWM:")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next())
            .ok_or("no peak memory")?
    );
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let [_, stage, count] = &Vec::from_iter(std::env::args())[..] {
        return run(stage, count.parse()?);
    }
    println!(
        "| Stage | 20,000 discs, s | Time, 10× the shapes | Memory, 10× the shapes |\n|---|--:|--:|--:|"
    );
    for stage in ["clipping", "hatching", "hiding"] {
        let mut least = [[f64::INFINITY; 2]; 2];
        for size in [0, 1].repeat(3) {
            let output =
                Command::new(std::env::current_exe()?).args([stage, ["2000", "20000"][size]]).output()?;
            for (least, word) in
                least[size].iter_mut().zip(String::from_utf8(output.stdout)?.split_whitespace())
            {
                *least = least.min(word.parse()?);
            }
        }
        println!(
            "| {stage} | {:.2} | {:.1}× | {:.1}× |",
            least[1][0],
            least[1][0] / least[0][0],
            least[1][1] / least[0][1]
        );
    }
    Ok(())
}
