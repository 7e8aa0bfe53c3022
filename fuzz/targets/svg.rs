//! SVG documents to every output. The document's length chooses the options.
#![no_main]

use std::sync::LazyLock;

use loftsman::Mode;
use loftsman::output::{Format, WriteOptions};
use loftsman::plot::{FillMode, LayerMode, StrokeMode};
use loftsman::svg::{Fonts, ReadOptions, read};

static READING: LazyLock<ReadOptions> = LazyLock::new(|| {
    let font = std::env::temp_dir().join("loftsman-fuzz.ttf");
    std::fs::write(&font, dejavu::sans_mono::regular()).unwrap();
    let mut options = ReadOptions::default();
    options.fonts = Fonts::new(vec![font], false);
    options
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(drawing) = read(bytes, &READING) else {
        return;
    };
    let (mut options, mut writing) = (loftsman_fuzz::small_plot(), WriteOptions::default());
    let mut rng = fastrand::Rng::with_seed(bytes.len() as u64);
    options.fill = [FillMode::Outline, FillMode::Hatch, FillMode::Concentric][rng.usize(..3)];
    options.strokes = [StrokeMode::Centerline, StrokeMode::Wide][rng.usize(..2)];
    options.layers = [LayerMode::Group, LayerMode::Color][rng.usize(..2)];
    options.mode = [Mode::Tight, Mode::Fast, Mode::Fewest][rng.usize(..3)];
    (
        options.hide_covered,
        options.route.dedupe,
        options.route.inner_first,
    ) = (rng.bool(), rng.bool(), rng.bool());
    (options.layout.fit, options.layout.crop) = if rng.bool() {
        (true, rng.bool())
    } else {
        (false, true)
    };
    writing.preview_size = 32;
    let format = [
        Format::Svg,
        Format::Gcode,
        Format::Hpgl,
        Format::Json,
        Format::Png,
    ][rng.usize(..5)];
    loftsman_fuzz::check_drawing(&drawing, options, format, &writing);
});
