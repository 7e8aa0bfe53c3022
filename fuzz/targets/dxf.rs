//! DXF files, to a plot.
#![no_main]

use loftsman::output::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(drawing) = loftsman::dxf::read(bytes, &Default::default()) else { return };
    // Large drawings and fine dashes only take long.
    if drawing.shapes.iter().map(|shape| shape.outline.elements().len()).sum::<usize>() < 5000 {
        let mut options = loftsman_fuzz::small_plot();
        options.solid = true;
        loftsman_fuzz::check_drawing(&drawing, options, Format::Gcode, &Default::default());
    }
});
