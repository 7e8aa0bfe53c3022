//! Hershey and SVG fonts, to plotted text.
#![no_main]

use loftsman::font::{StrokeFont, TextOptions, Typeface, set_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Ok(font)) = loftsman_fuzz::text(bytes).map(|text| StrokeFont::parse(&text)) else {
        return;
    };
    let mut options = TextOptions::default();
    options.width = Some(20.0);
    if let Ok(set) = set_text(Typeface::Stroke(&font), "A! \"#\né b", &options) {
        loftsman_fuzz::check_outline(set.outline, &Default::default());
    }
});
