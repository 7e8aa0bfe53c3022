//! Maps the Greek and Cyrillic letters of Hershey files to their Unicode characters.
//!
//! A `.jhf` file lists its glyphs in the *slots* of the ASCII characters, whatever they show, and
//! doesn't say which alphabet it holds. Some files give each glyph its number in Hershey's
//! catalogue, which identifies it. The others give all glyphs the same number, and are recognised
//! by how many points six of their glyphs have.

use kurbo::Affine;

use super::glyphs::Glyphs;
use crate::parse_path;

/// What a file says of one glyph, besides its shape.
pub(super) struct Entry {
    /// The ASCII character in whose slot it stands.
    pub slot: char,
    /// Its number in Hershey's catalogue, as the file gives it.
    pub number: Option<u32>,
    /// Its number of coordinate pairs.
    pub count: usize,
}

const GREEK_CAPITALS: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ";
const GREEK_SMALL: &str = "αβγδεζηθικλμνξοπρστυφχψω";

/// Runs of the catalogue: the first number, and the characters from there on.
const CATALOGUE: [(u32, &str); 10] = [
    (527, GREEK_CAPITALS),
    (627, GREEK_SMALL),
    (718, "°"),
    (1027, GREEK_CAPITALS),
    (1127, GREEK_SMALL),
    (2027, GREEK_CAPITALS),
    (2127, GREEK_SMALL),
    (2218, "°"),
    (2801, "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"),
    (2901, "абвгдежзийклмнопрстуфхцчшщъыьэюя"),
];

/// The layout of a file, as runs: the first slot, and the letters from there on.
type Order = &'static [(char, &'static str)];

const GREEK_BY_ALPHABET: Order = &[('A', GREEK_CAPITALS), ('a', GREEK_SMALL)];
const GREEK_BY_SOUND: Order = &[
    ('A', "ΑΒΧΔΕΦΓΗΙ·ΚΛΜΝΟΠΘΡΣΤΥ°ΩΞΨΖ"),
    ('a', "αβχδεφγηι×κλμνοπθρστυ÷ωξψζ"),
];
const CYRILLIC_BY_ALPHABET: Order = &[
    ('A', "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩ"),
    ('a', "абвгдежзийклмнопрстуфхцчшщ"),
];
const CYRILLIC_BY_SOUND: Order = &[
    ('$', "Ыцы"),
    ('A', "АБЭДЙФГЖИЧКЛМНОПШРСТЮВЩХУЗЕ"),
    (']', "ЪЯЬЦабэдйфгжичклмнопшрстювщхузеъяь"),
];

/// The slots whose numbers of coordinate pairs tell the known files apart.
const FINGERPRINT_SLOTS: [char; 6] = ['B', 'C', 'D', 'F', 'G', 'L'];
const KNOWN_FILES: [([usize; 6], Order); 6] = [
    ([24, 6, 9, 21, 6, 6], GREEK_BY_SOUND),           // greek
    ([45, 21, 15, 48, 14, 15], GREEK_BY_SOUND),       // timesg
    ([24, 6, 9, 9, 9, 12], GREEK_BY_ALPHABET),        // greeks
    ([45, 14, 15, 16, 27, 30], GREEK_BY_ALPHABET),    // greekc
    ([31, 39, 31, 48, 14, 25], CYRILLIC_BY_SOUND),    // cyrillic
    ([31, 45, 14, 22, 71, 25], CYRILLIC_BY_ALPHABET), // cyrilc_1
];

/// Our own ς, in the size and the slant of Hershey's small Greek letters. No file has one.
const FINAL_SIGMA: &str = "M15 12.5C13 15 3 15 3 6.5C3 1 11 2 11 -2C11 -5 7.5 -5.5 6 -4.5";
const FINAL_SIGMA_ADVANCE: f64 = 17.0;
/// The height of a small letter, as a fraction of a capital's.
const SMALL_SCALE: f64 = 14.0 / 21.0;

/// Adds each recognised letter under its Unicode character, and marks its ASCII slot as a stand-in.
pub(super) fn add_letters(entries: &[Entry], glyphs: &mut Glyphs) {
    let mut letters = by_counts(entries);
    letters.extend(entries.iter().filter_map(by_number));
    for (slot, letter) in letters {
        let Some(glyph) = glyphs.get(slot).filter(|_| slot != letter).cloned() else {
            continue;
        };
        glyphs.mark_stand_in(slot);
        let repeats = |other| {
            glyphs
                .get(other)
                .is_some_and(|own| own.outline == glyph.outline)
        };
        match letter {
            // One file has a plain И for Й, which is then composed, and a capital for э.
            'Й' if repeats('I') => {}
            'э' if repeats('C') => {
                let outline = Affine::scale(SMALL_SCALE) * glyph.outline;
                let centered = Affine::translate((1.5, 0.0)) * outline;
                glyphs.insert(letter, glyph.advance * SMALL_SCALE + 3.0, centered);
            }
            _ => glyphs.insert(letter, glyph.advance, glyph.outline),
        }
    }
    if let Some(mu) = glyphs.get('μ').cloned() {
        glyphs.insert('\u{b5}', mu.advance, mu.outline);
    }
    if glyphs.get('σ').is_some() {
        let outline = parse_path(FINAL_SIGMA).expect("tests draw it");
        glyphs.insert('ς', FINAL_SIGMA_ADVANCE, outline);
    }
}

/// Identifies a glyph by its catalogue number, and returns its slot and its letter.
fn by_number(entry: &Entry) -> Option<(char, char)> {
    CATALOGUE.iter().find_map(|&(first, letters)| {
        let index = entry.number?.checked_sub(first)?;
        Some((entry.slot, letters.chars().nth(index as usize)?))
    })
}

/// Identifies the whole file by its fingerprint, and returns each slot with its letter.
fn by_counts(entries: &[Entry]) -> Vec<(char, char)> {
    let count = |slot| {
        let entry = entries.iter().find(|entry| entry.slot == slot);
        entry.map_or(0, |entry| entry.count)
    };
    let counts = FINGERPRINT_SLOTS.map(count);
    KNOWN_FILES
        .iter()
        .filter(|file| file.0 == counts)
        .flat_map(|file| file.1)
        .flat_map(|&(first, letters)| (first..).zip(letters.chars()))
        .collect()
}
