//! How each stage grows with ten times the shapes at the same density:
//! `cargo bench --bench plot`.

pub mod common;

use std::process::Command;

use loftsman::plot::{FillMode, PlotOptions, plot};
use loftsman::svg::{Fonts, ReadOptions};

/// Each case, and its larger size.
const CASES: [(&str, u32); 7] = [
    ("clipping", 20_000),
    ("hatching", 20_000),
    ("hiding", 20_000),
    ("stripes", 10_000),
    ("slanted stripes", 10_000),
    ("text", 100_000),
    ("parts", 10_000),
];

fn run(case: &str, count: u32) -> Result<(), Box<dyn std::error::Error>> {
    let mut side = f64::from(count).sqrt() * 5.0;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut discs = |side: f64| {
        String::from_iter((0..count).map(|_| {
            format!(
                "<circle cx='{}' cy='{}' r='3'/>",
                rng.f64() * side,
                rng.f64() * side
            )
        }))
    };
    let clipped = |clip: String, body: String| {
        format!("<clipPath id='c'>{clip}</clipPath><g clip-path='url(#c)'>{body}</g>")
    };
    let body = match case {
        "clipping" => clipped(discs(side), discs(side)),
        "stripes" | "slanted stripes" => {
            side = f64::from(count);
            let slant = if case == "stripes" { 0.0 } else { side / 2.0 };
            let stripe = |index| format!("M{index} 0h0.5l{slant} {side}h-0.5z");
            let clip = if case == "stripes" {
                format!("<path d='{}'/>", String::from_iter((0..count).map(stripe)))
            } else {
                String::from_iter((0..count).map(|index| format!("<path d='{}'/>", stripe(index))))
            };
            let waves = (1..10).map(|row| {
                format!(
                    "<path d='M0 {}q{} 50 {side} 0'/>",
                    f64::from(row) * side / 10.0,
                    side / 2.0
                )
            });
            clipped(clip, waves.collect())
        }
        "parts" => {
            let columns = count.isqrt() + 1;
            side = f64::from(columns + 1) * 12.0;
            let part = |index: u32| {
                format!(
                    "<g transform='translate({} {})'><rect width='10' height='10' rx='1'/><circle cx='5' cy='5' r='2'/></g>",
                    6 + index % columns * 12,
                    6 + index / columns * 12
                )
            };
            format!("<g>{}</g>", String::from_iter((0..count).map(part)))
        }
        "text" => {
            side = f64::from(count);
            let words = String::from_iter(
                "Sphinx of black quartz, judge my vow. "
                    .chars()
                    .cycle()
                    .take(count as usize),
            );
            format!("<text y='9' font-size='1.5' font-family='DejaVu Sans'>{words}</text>")
        }
        _ => discs(side),
    };
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("sans.ttf"), dejavu::sans::regular())?;
    let mut reading = ReadOptions::default();
    reading.fonts = Fonts::new(vec![folder.path().into()], false);
    let mut options = PlotOptions::default();
    options.fill = if case == "hatching" {
        FillMode::Hatch
    } else {
        FillMode::Outline
    };
    options.route.inner_first = case == "parts";
    options.plan.job.kerf = (case == "parts").then_some(0.2);
    options.hide_covered = case == "hiding";
    let document = format!("<svg width='{side}mm' viewBox='0 0 {side} {side}'>{body}</svg>");
    let plot = plot(
        &loftsman::svg::read(document.as_bytes(), &reading)?,
        &options,
    )?;
    assert!(plot.stroke_count() > count as usize / 2);
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let [_, case, count] = &Vec::from_iter(std::env::args())[..] {
        return run(case, count.parse()?);
    }
    println!(
        "| Case | Size | Seconds | Time, a tenth = 1 | Memory, a tenth = 1 |\n|---|--:|--:|--:|--:|"
    );
    let this = std::env::current_exe()?;
    for (case, size) in CASES {
        let [small, large] = common::process::measure([size / 10, size].map(|count| {
            let mut command = Command::new(&this);
            command.args([case, &count.to_string()]);
            command
        }))?;
        println!(
            "| {case} | {size} | {:.2} | {:.1} | {:.1} |",
            large[0],
            large[0] / small[0],
            large[1] / small[1]
        );
    }
    Ok(())
}
