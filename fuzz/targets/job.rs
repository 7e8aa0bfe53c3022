//! Job files, and a plot with their layers' settings.
#![no_main]

use loftsman::job::{PlotJob, PlotSettings};
use loftsman::job::JobFile;
use loftsman::machine::Device;
use loftsman::output::{Format, WriteOptions};

const DRAWING: &[u8] = b"<svg width='40mm' viewBox='0 0 40 30'><g id='cut' fill='none' stroke='red'><path d='M2 2H30V20H2ZM2 2L9 9'/>\
    <circle cx='20' cy='10' r='1'/></g><g id='lid'><path d='M5 5Q9 25 15 5ZM8 3h9v4Z'/></g></svg>";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = loftsman_fuzz::text(bytes) else { return };
    if let Ok(settings) = PlotSettings::from_toml(&text) {
        let saved = settings.to_toml();
        assert_eq!(PlotSettings::from_toml(&saved).unwrap().to_toml(), saved);
        let _ = PlotJob::new(&settings, &Default::default());
    }
    let Ok(job) = JobFile::parse(&text, &["device", "bed", "inner-first"]) else { return };
    let Ok(layers) = job.layer_settings(Default::default()) else { return };
    // Finer lines only take longer.
    if layers.iter().any(|(_, settings)| settings.hatch_spacing.is_some_and(|spacing| spacing < 0.1)) {
        return;
    }
    let mut options = loftsman_fuzz::small_plot();
    options.plan.layers = layers;
    options.route.inner_first = true;
    let mut writing = WriteOptions::default();
    writing.device = Device::built_in("grbl-laser");
    loftsman_fuzz::check_drawing(&loftsman::svg::read(DRAWING, &Default::default()).unwrap(), options, Format::Gcode, &writing);
});
