//! How clipping, hatching and hiding grow with ten times the shapes at the same density:
//! `cargo bench --bench plot`.

pub mod common;

use std::process::Command;

use loftsman::plot::{FillMode, PlotOptions, plot};

fn run(stage: &str, count: u32) -> Result<(), Box<dyn std::error::Error>> {
    let (side, mut rng) = (f64::from(count).sqrt() * 5.0, fastrand::Rng::with_seed(1));
    let mut discs = || {
        (0..count)
            .map(|_| {
                format!(
                    "<circle cx='{}' cy='{}' r='3'/>",
                    rng.f64() * side,
                    rng.f64() * side
                )
            })
            .collect::<String>()
    };
    let body = if stage == "clipping" {
        format!(
            "<clipPath id='c'>{}</clipPath><g clip-path='url(#c)'>{}</g>",
            discs(),
            discs()
        )
    } else {
        discs()
    };
    let document = format!("<svg width='{side}mm' viewBox='0 0 {side} {side}'>{body}</svg>");
    let mut options = PlotOptions::default();
    (options.fill, options.hide_covered) = (
        if stage == "hatching" {
            FillMode::Hatch
        } else {
            FillMode::Outline
        },
        stage == "hiding",
    );

    std::hint::black_box(plot(
        &loftsman::svg::read(document.as_bytes(), &Default::default())?,
        &options,
    )?);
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
        let this = std::env::current_exe()?;
        let [small, large] = common::process::measure(["2000", "20000"].map(|count| {
            let mut command = Command::new(&this);
            command.args([stage, count]);
            command
        }))?;
        println!(
            "| {stage} | {:.2} | {:.1}× | {:.1}× |",
            large[0],
            large[0] / small[0],
            large[1] / small[1]
        );
    }
    Ok(())
}
