//! The names and the colours of layers, as DXF allows them.

use std::collections::HashSet;

use crate::drawing::Color;
use crate::plot::PlotLayer;

/// The first of AutoCAD's numbered colours. 7 is black on paper and white on a dark screen.
const NUMBERED: [(usize, Color); 10] = [
    (1, Color::new(255, 0, 0)),
    (2, Color::new(255, 255, 0)),
    (3, Color::new(0, 255, 0)),
    (4, Color::new(0, 255, 255)),
    (5, Color::new(0, 0, 255)),
    (6, Color::new(255, 0, 255)),
    (7, Color::BLACK),
    (7, Color::WHITE),
    (8, Color::new(128, 128, 128)),
    (30, Color::new(255, 127, 0)),
];

/// The number of the nearest, for readers that know no true colours.
pub(super) fn color_number(color: Color) -> usize {
    NUMBERED
        .iter()
        .min_by(|a, b| a.1.distance(color).total_cmp(&b.1.distance(color)))
        .map_or(7, |nearest| nearest.0)
}

/// A name for each layer that no other has in any letter case. What is not ASCII is escaped.
pub(super) fn names(layers: &[PlotLayer]) -> Vec<String> {
    const LONGEST: usize = 200;
    let mut taken = HashSet::from(["0".to_owned(), "defpoints".to_owned()]);
    let name = |(layer, number): (&PlotLayer, usize)| {
        let mut name = String::new();
        for character in layer.name.trim().chars() {
            match character {
                _ if name.len() >= LONGEST => break,
                '<'
                | '>'
                | '/'
                | '\\'
                | '"'
                | ':'
                | ';'
                | '?'
                | '*'
                | '|'
                | ','
                | '='
                | '`'
                | '^'
                | '\u{10000}'.. => name.push('_'),
                _ if character.is_control() => name.push('_'),
                _ if character.is_ascii() => name.push(character),
                _ => name += &format!("\\U+{:04X}", u32::from(character)),
            }
        }
        while name.is_empty() || !taken.insert(name.to_lowercase()) {
            name += &format!("-{number}");
        }
        name
    };
    layers.iter().zip(1..).map(name).collect()
}
