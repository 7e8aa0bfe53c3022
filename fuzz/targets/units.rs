//! The values of flags.
#![no_main]

use loftsman::drawing::{Dpi, Length, PageSize};

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert!(
        text.parse::<Length>()
            .ok()
            .is_none_or(|length| length.value.is_finite())
    );
    assert!(
        text.parse::<PageSize>()
            .ok()
            .is_none_or(|page| page.width.value > 0.0 && page.height.value > 0.0)
    );
    assert!(
        text.parse::<Dpi>()
            .ok()
            .is_none_or(|dpi| dpi.get() > 0.0 && dpi.get().is_finite())
    );
    let _ = (
        text.parse::<loftsman::font::Feature>(),
        loftsman::svg::parse_color(text),
    );
});
