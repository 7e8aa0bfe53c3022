//! Converts the names and the colours of layers to those that DXF allows.

use std::collections::HashSet;

use crate::drawing::Color;
use crate::drawing::color_index::numbered;
use crate::output::DxfVersion;
use crate::plot::PlotLayer;

/// Basic colours of the AutoCAD Color Index. 7 is black on paper and white on a dark screen.
const BASIC_COLORS: [(usize, Color); 10] = [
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

/// Returns the index of the nearest basic colour, as a fallback for readers that ignore true
/// colours.
pub(super) fn basic_color_number(color: Color) -> usize {
    BASIC_COLORS
        .iter()
        .min_by(|a, b| a.1.distance(color).total_cmp(&b.1.distance(color)))
        .map_or(7, |nearest| nearest.0)
}

/// Returns the nearest colour in the whole index, for R12. That version has no true colours, and
/// laser software tells its operations apart by colour.
pub(super) fn nearest_color_number(color: Color) -> usize {
    let all = (1..=254).filter_map(|number| Some((number as usize, numbered(number)?)));
    BASIC_COLORS
        .into_iter()
        .chain(all)
        .min_by(|a, b| a.1.distance(color).total_cmp(&b.1.distance(color)))
        .map_or(7, |nearest| nearest.0)
}

/// Returns a valid name for each layer, unique in any letter case. A name that is empty, reserved
/// or already taken gets a numeric suffix.
pub(super) fn names(layers: &[PlotLayer], version: DxfVersion) -> Vec<String> {
    const MAX_R12_LENGTH: usize = 31;
    let mut taken = HashSet::from(["0".to_owned(), "defpoints".to_owned()]);
    let name = |(layer, number): (&PlotLayer, usize)| {
        let (stem, max_length) = match version {
            DxfVersion::R2004 => (escaped(layer.name.trim()), usize::MAX),
            DxfVersion::R12 => (in_capitals(layer.name.trim()), MAX_R12_LENGTH),
        };
        let mut suffix = String::new();
        let mut number = number;
        loop {
            let name = format!(
                "{}{suffix}",
                &stem[..stem.len().min(max_length - suffix.len())]
            );
            if !name.is_empty() && taken.insert(name.to_lowercase()) {
                return name;
            }
            suffix = format!("-{number}");
            // With this stride, no two layers try the same suffix.
            number += layers.len();
        }
    };
    layers.iter().zip(1..).map(name).collect()
}

/// Makes a name valid for DXF 2004. Characters beyond ASCII become `\U+XXXX`. Those that DXF
/// forbids, or that need more than four digits, become `_`. A long name is cut short.
fn escaped(given: &str) -> String {
    const MAX_LENGTH: usize = 200;
    let mut name = String::new();
    for character in given.chars() {
        match character {
            _ if name.len() >= MAX_LENGTH => break,
            '\u{10000}'.. => name.push('_'),
            _ if character.is_control() || "<>/\\\":;?*|,=`^".contains(character) => name.push('_'),
            _ if character.is_ascii() => name.push(character),
            _ => name += &format!("\\U+{:04X}", u32::from(character)),
        }
    }
    name
}

/// Makes a name valid for R12, which allows only capitals, digits, `$`, `-` and `_`.
fn in_capitals(given: &str) -> String {
    let allowed = |character: char| match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '$' | '-' => character.to_ascii_uppercase(),
        _ => '_',
    };
    given.chars().map(allowed).collect()
}
