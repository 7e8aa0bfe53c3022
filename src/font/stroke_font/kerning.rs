//! The kerning of a stroke font, as rules for classes of characters.

use std::ops::RangeInclusive;

/// A set of characters, as ranges of their codes.
pub(super) type Class = Vec<RangeInclusive<u32>>;

/// The kerning of any character in `left` that is followed by any in `right`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Rule {
    pub left: Class,
    pub right: Class,
    /// What is added to the left character's advance.
    pub shift: f64,
}

/// A font's kerning rules. They are not expanded to pairs, since two wide ranges would make
/// billions.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Kerning {
    pub rules: Vec<Rule>,
    /// The line of the first rule that could not be read.
    pub unread_line: Option<usize>,
}

impl Kerning {
    /// Returns the shift of the first rule that matches a pair, or 0. It searches all rules in
    /// order.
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
