//! Path data, through the flattener and the edits of `loftsman path`.
#![no_main]

use loftsman::svg::parse_path;
use loftsman::{Flattener, Mode, Polylines};

libfuzzer_sys::fuzz_target!(|data: &str| {
    let outline = parse_path(data).unwrap_or_else(|error| error.partial);
    let Some(bounds) = outline.control_bounds().filter(|bounds| bounds.is_finite()) else {
        return;
    };
    let tolerance = 1e-3 * bounds.size().max_side();
    let Ok(flattener) = Flattener::new(tolerance) else {
        return;
    };
    for mode in [Mode::Tight, Mode::Fast, Mode::Fewest] {
        let mut lines = Polylines::new();
        if flattener
            .clone()
            .with_mode(mode)
            .flatten_outline(&outline, &mut lines)
            .is_err()
        {
            return;
        }
        let near = bounds.inflate(2.0 * tolerance, 2.0 * tolerance);
        assert!(lines.bounds().is_none_or(|ink| near.contains_rect(ink)));
    }
    parse_path(&outline.to_string()).unwrap();
    let _ = (
        outline.to_quadratics(tolerance),
        outline.fit_cubics(tolerance, 0.5),
        outline.to_cubics(tolerance),
    );
    let _ = (
        outline.length(tolerance),
        outline.signed_area(),
        outline.split_segments(&[0.5]),
    );
    loftsman_fuzz::check_outline(outline, &Default::default());
});
