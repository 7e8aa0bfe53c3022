//! The changes between two fonts, as text and as JSON.

use serde_json::{Value, json};

use crate::font::{Change, Changes, Font, Location};
use crate::job::font::reports::bracketed;
use crate::job::words::{counted, printable, short};

/// Lists the first `top` changes, and counts all by kind.
pub(super) fn text(found: &Changes, locations: usize, top: usize) -> String {
    let mut text = String::from_iter(found.changes.iter().take(top).map(line));
    let mut tallies = std::collections::BTreeMap::<_, usize>::new();
    for change in &found.changes {
        *tallies.entry(change.kind).or_default() += 1;
    }
    text += &format!(
        "{} of {} changed at {}",
        found.changes.len(),
        counted(found.changes.len() + found.unchanged, "glyph"),
        counted(locations, "location")
    );
    for (index, (kind, count)) in tallies.into_iter().enumerate() {
        text += &format!(
            "{} {count} {}",
            if index == 0 { ":" } else { "," },
            kind.name()
        );
    }
    text + if found.changes.len() > top {
        "; --top lists more\n"
    } else {
        "\n"
    }
}

fn line(change: &Change) -> String {
    let moved = change
        .between
        .map(|[_, at]| format!("by {} at {:.0},{:.0}", short(change.distance), at.x, at.y));
    let advance = (change.advance != 0.0).then(|| format!("advance {:+}", short(change.advance)));
    let details = Vec::from_iter(moved.into_iter().chain(advance)).join(", ");
    let line = format!(
        "{:<8}  {:<16} {details}{}",
        change.kind.name(),
        change.name,
        bracketed(&change.location)
    );
    printable(line.trim_end()) + "\n"
}

pub(super) fn json(found: &Changes, newer: &Font<'_>, titles: &[String; 2]) -> Value {
    let change = |change: &Change| {
        let Location(location) = &change.location;
        json!({
            "name": change.name,
            "kind": change.kind.name(),
            "older": change.older,
            "newer": change.newer,
            "distance": change.distance,
            "between": change.between.map(|points| points.map(|point| [point.x, point.y])),
            "advance": change.advance,
            "location": Value::from_iter(location.iter().cloned()),
        })
    };
    let errors = titles
        .iter()
        .zip(&found.errors)
        .flat_map(|(title, errors)| errors.iter().map(move |error| format!("{title}: {error}")));
    json!({
        "version": 1,
        "units_per_em": newer.metrics().units_per_em,
        "changes": Value::from_iter(found.changes.iter().map(change)),
        "unchanged": found.unchanged,
        "errors": Value::from_iter(errors),
    })
}
