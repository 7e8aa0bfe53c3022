//! The Unicode properties that setting text needs: which characters form a cluster, which are
//! invisible, which join their neighbours, and which are mirrored.
//!
//! A cluster is kept in one font, and is not split by letter spacing. It is a simplified form of
//! Unicode's grapheme cluster.

use std::ops::Range;

use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_script::{Script, UnicodeScript};

const JOINER: char = '\u{200d}';
const NON_JOINER: char = '\u{200c}';
const TATWEEL: char = '\u{640}';
/// The combining class of the marks that tie two consonants of an Indic script together.
const VIRAMA: u8 = 9;

/// Splits text into clusters, as ranges of bytes. A cluster is a letter with its marks, an Indic
/// conjunct, a Hangul syllable, a flag or a joined emoji.
pub(super) fn clusters(text: &str) -> Vec<Range<usize>> {
    let mut clusters: Vec<Range<usize>> = Vec::new();
    for (start, character) in text.char_indices() {
        let end = start + character.len_utf8();
        match clusters.last_mut() {
            Some(last) if continues(&text[last.clone()], character) => last.end = end,
            _ => clusters.push(start..end),
        }
    }
    clusters
}

/// Whether `next` belongs to the cluster before it.
fn continues(cluster: &str, next: char) -> bool {
    let is_flag_half = |character| matches!(character, '\u{1f1e6}'..='\u{1f1ff}');
    let Some(last) = cluster.chars().next_back() else {
        return false;
    };
    let is_attached = matches!(
        next,
        JOINER
            | NON_JOINER
            | '\u{1160}'..='\u{11ff}' // The vowels and finals of Hangul
            | '\u{1f3fb}'..='\u{1f3ff}' // Skin tones
            | '\u{e0020}'..='\u{e007f}' // Tags
    );
    // The last three cases are a symbol after a joiner, as in emoji; a consonant after a virama;
    // and the second of the two regional indicators that make a flag.
    is_attached
        || is_combining_mark(next)
        || (last == JOINER && next >= '\u{2190}' && !next.is_alphanumeric())
        || (canonical_combining_class(last) == VIRAMA && next.script() == last.script())
        || (is_flag_half(next) && is_flag_half(last) && cluster.len() == last.len_utf8())
}

/// Whether a character needs no glyph, since it only controls how others are set. Soft hyphens,
/// joiners, direction marks and variation selectors are of this kind.
pub(super) fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}'
            | '\u{34f}'
            | '\u{61c}'
            | '\u{180b}'..='\u{180f}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
            | '\u{e0000}'..='\u{e0fff}'
    )
}

/// Whether a character is a letter of a script that joins its letters, along the baseline or along
/// a line over them.
pub(super) fn is_joining(character: char) -> bool {
    use Script::*;
    let script_joins = matches!(
        character.script(),
        Adlam
            | Arabic
            | Chorasmian
            | Hanifi_Rohingya
            | Mandaic
            | Manichaean
            | Mongolian
            | Nko
            | Old_Uyghur
            | Phags_Pa
            | Psalter_Pahlavi
            | Sogdian
            | Syriac
            | Bengali
            | Devanagari
            | Gurmukhi
            | Modi
            | Ogham
            | Sharada
            | Syloti_Nagri
            | Tirhuta
    );
    character == TATWEEL || (script_joins && character.is_alphabetic())
}

/// Swaps a bracket for its mirror image, as right-to-left text needs. Other characters are
/// unchanged.
pub(super) fn mirrored(character: char) -> char {
    const PAIRS: [[char; 2]; 6] = [
        ['(', ')'],
        ['[', ']'],
        ['{', '}'],
        ['<', '>'],
        ['«', '»'],
        ['‹', '›'],
    ];
    match PAIRS.into_iter().find(|pair| pair.contains(&character)) {
        Some([open, close]) if character == open => close,
        Some([open, _]) => open,
        None => character,
    }
}
