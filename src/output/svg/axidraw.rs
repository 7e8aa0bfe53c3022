//! Names layers as AxiDraw's software reads them. See `docs/devices.md`, "AxiDraw".
//!
//! A name may have a `!` to pause, then a number by which the layer is selected, then codes such as
//! `+S50`, then any text.

use std::collections::{HashMap, HashSet};

use crate::plot::PlotLayer;

/// Returns a numbered name for each layer. A name that starts with a number keeps it.
///
/// If the plot has several pens, the other layers of each pen get one number, so that a pen is
/// plotted in one run. That is the pen's own number if it is free. With `pause`, each change of pen
/// gets a `!`.
pub(crate) fn labels(layers: &[&PlotLayer], pause: bool) -> Vec<String> {
    let has_pens = layers.iter().any(|layer| layer.pen != layers[0].pen);
    let mut taken: HashSet<u32> = layers
        .iter()
        .filter_map(|layer| leading_number(split_pause(&layer.name).1))
        .collect();
    let mut number_of_pen = HashMap::new();
    let mut lowest_free = 1;
    let mut take_free = |wanted: Option<u32>| {
        if let Some(number) = wanted.filter(|&number| taken.insert(number)) {
            return number;
        }
        while !taken.insert(lowest_free) {
            lowest_free += 1;
        }
        lowest_free
    };
    let label = |(index, layer): (usize, &&PlotLayer)| {
        let (pauses, name) = split_pause(&layer.name);
        let changes_pen = index > 0 && layers[index - 1].pen != layer.pen;
        let mark = if pauses || (pause && changes_pen) {
            "!"
        } else {
            ""
        };
        if leading_number(name).is_some() {
            return format!("{mark}{name}");
        }
        let number = if has_pens {
            *number_of_pen
                .entry(layer.pen)
                .or_insert_with(|| take_free(Some(layer.pen.get())))
        } else {
            take_free(None)
        };
        // Codes count only right after the number.
        let gap = if name.starts_with('+') { "" } else { " " };
        format!("{mark}{number}{gap}{name}")
    };
    layers.iter().enumerate().map(label).collect()
}

/// Returns whether a name starts with `!`, and the rest of it.
fn split_pause(name: &str) -> (bool, &str) {
    let name = name.trim_start();
    name.strip_prefix('!')
        .map_or((false, name), |rest| (true, rest.trim_start()))
}

fn leading_number(name: &str) -> Option<u32> {
    name.split(|character: char| !character.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}
