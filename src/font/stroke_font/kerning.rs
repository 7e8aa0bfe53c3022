//! The kerning of a stroke font, as rules for classes of characters.

use std::ops::RangeInclusive;

/// Character codes.
pub(super) type Class = Vec<RangeInclusive<u32>>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Rule {
    pub left: Class,
    pub right: Class,
    /// What is added to the left character's advance.
    pub shift: f64,
}

/// The rules stay as they are written, since two wide ranges would make billions of pairs.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Kerning {
    pub rules: Vec<Rule>,
    /// The line of the first rule that could not be read.
    pub unread_line: Option<usize>,
}

impl Kerning {
    /// The shift of the first rule that fits.
    pub fn between(&self, left: char, right: char) -> f64 {
        let holds = |class: &Class, character: char| {
            class.iter().any(|codes| codes.contains(&character.into()))
        };
        self.rules
            .iter()
            .find(|rule| holds(&rule.left, left) && holds(&rule.right, right))
            .map_or(0.0, |rule| rule.shift)
    }
}
