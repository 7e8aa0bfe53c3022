//! The axes of a design space, and locations in it, in the units that users give.

use std::fmt;

/// One axis of a variable font.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// The tag, such as `wght`, without the spaces that pad a short one.
    pub tag: String,
    /// The least value.
    pub min: f64,
    /// The value at the default location.
    pub default: f64,
    /// The greatest value.
    pub max: f64,
}

/// A location in a design space, as axis tags with values in user units, such as `wght` at 700.
/// Axes that it leaves out are at their defaults.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location(pub Vec<(String, f64)>);

/// A named location in a design space.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// The name, such as `Bold`.
    pub name: String,
    /// The location.
    pub location: Location,
}

impl Location {
    /// The value that it gives an axis. If it gives several, the last counts.
    pub fn get(&self, tag: &str) -> Option<f64> {
        let entry = self.0.iter().rfind(|(own, _)| own.trim_end() == tag);
        entry.map(|&(_, value)| value)
    }

    /// Returns this location with the values of `pinned` in place of its own, on the axes that
    /// `pinned` names.
    pub(super) fn with(&self, pinned: &Self) -> Self {
        let free = self.0.iter().filter(|(tag, _)| pinned.get(tag).is_none());
        Self(free.chain(&pinned.0).cloned().collect())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values: Vec<_> = self
            .0
            .iter()
            .map(|(tag, value)| format!("{tag}={}", *value as f32))
            .collect();
        f.write_str(&values.join(" "))
    }
}
