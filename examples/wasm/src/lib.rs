//! loftsman as a WebAssembly module that needs no generated glue. `loftsman.mjs` is the other side.
//!
//! JavaScript writes a call's text where [`input`] says. The call leaves its answer at [`output`]:
//! for each polyline, the number of its points and then their x and y, all as `f64`; or the text of
//! an error.

use std::cell::RefCell;
use std::error::Error;

use loftsman::fearless_simd::Level;
use loftsman::plot::{PlotOptions, plot};
use loftsman::{Flattener, Mode, Polylines, parse_path, svg};

thread_local! {
    static INPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static OUTPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for the next call's text, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn input(length: usize) -> *mut u8 {
    INPUT.with_borrow_mut(|input| {
        input.resize(length, 0);
        input.as_mut_ptr()
    })
}

/// The address of the latest answer.
#[unsafe(no_mangle)]
pub extern "C" fn output() -> *const u8 {
    OUTPUT.with_borrow(|output| output.as_ptr())
}

/// The number of its bytes.
#[unsafe(no_mangle)]
pub extern "C" fn output_length() -> usize {
    OUTPUT.with_borrow(Vec::len)
}

/// Whether the module was built with SIMD.
#[unsafe(no_mangle)]
pub extern "C" fn has_simd() -> bool {
    !Level::new().is_fallback()
}

/// Flattens SVG path data. The modes count from 0: `Tight`, `Fast`, `Fewest`.
#[unsafe(no_mangle)]
pub extern "C" fn flatten(tolerance: f64, mode: usize) -> bool {
    answer(|text, lines| {
        let modes = [Mode::Tight, Mode::Fast, Mode::Fewest];
        let mode = *modes.get(mode).ok_or("there is no such mode")?;
        let outline = parse_path(str::from_utf8(text)?)?;
        Flattener::new(tolerance)?
            .with_mode(mode)
            .flatten(&outline, lines)?;
        Ok(())
    })
}

/// Turns an SVG document into a pen's strokes, in mm.
#[unsafe(no_mangle)]
pub extern "C" fn plot_svg(tolerance: f64) -> bool {
    answer(|text, lines| {
        let drawing = svg::read(text, &svg::ReadOptions::default())?;
        let mut options = PlotOptions::default();
        options.tolerance = tolerance;
        for layer in &plot(&drawing, &options)?.layers {
            lines.extend_from(&layer.strokes);
        }
        Ok(())
    })
}

/// Runs `draw` on the input, leaves its polylines or its error, and tells whether it succeeded.
fn answer(draw: impl FnOnce(&[u8], &mut Polylines) -> Result<(), Box<dyn Error>>) -> bool {
    let mut lines = Polylines::new();
    let outcome = INPUT.with_borrow(|text| draw(text, &mut lines));
    OUTPUT.set(match &outcome {
        Ok(()) => encode(&lines),
        Err(error) => error.to_string().into_bytes(),
    });
    outcome.is_ok()
}

fn encode(lines: &Polylines) -> Vec<u8> {
    let mut numbers = Vec::new();
    for line in lines {
        numbers.push(line.points().len() as f64);
        numbers.extend(line.points().iter().flat_map(|point| [point.x, point.y]));
    }
    numbers.into_iter().flat_map(f64::to_le_bytes).collect()
}
