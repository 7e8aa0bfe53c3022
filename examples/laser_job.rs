//! Runs the manual's laser recipe through the library alone: `cargo run --example laser_job`.

use loftsman::job::{Input, PlotJob, PlotSettings, Resources};

pub(crate) fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut settings = PlotSettings::from_toml(include_str!("../fixtures/box.toml"))?;
    settings.output = vec!["box.nc".into(), "box.html".into()];
    settings.frame = Some("frame.nc".into());
    let drawing = Input::new("fixtures/box.svg", include_bytes!("../fixtures/box.svg"));
    let outcome = PlotJob::new(&settings, &Resources::default())?.run([drawing])?;
    for message in outcome.messages() {
        eprintln!("{message}");
    }
    for output in outcome.outputs() {
        std::fs::write(output.name(), output.bytes()?)?;
    }
    Ok(())
}
