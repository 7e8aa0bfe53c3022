//! Counts the copies that usvg would make of a stand-in's elements, before it makes them.
//!
//! usvg limits only the copies that `use` makes. Markers and patterns multiply elements too, and
//! usvg follows each link by recursion, so a small document could exhaust the memory or the stack.

use std::collections::{HashMap, HashSet};

use roxmltree::{Document, Node, NodeId};

use crate::input::Limit;

/// The limit on nesting in the stand-in. It is above the source's, since the stand-in wraps each
/// viewport in two more elements, and following a link adds the depth of its target.
pub(super) const MAX_DEPTH: usize = 4 * Limit::Nesting.value();
/// The inherited properties that link to something which is copied for each shape.
const INHERITED: [&str; 5] = ["marker-start", "marker-mid", "marker-end", "fill", "stroke"];

/// The element that each of the [`INHERITED`] properties links to, if any.
type Links<'a> = [Option<Node<'a, 'a>>; INHERITED.len()];

/// Subtracts the stand-in's copies and characters from `budget`. Fails with the first limit that is
/// passed.
pub(super) fn count(stand_in: &Document<'_>, budget: &mut Budget) -> Result<(), Limit> {
    let ids = stand_in
        .descendants()
        .filter_map(|node| Some((node.attribute("id")?, node)));
    let mut counter = Counter {
        by_id: ids.collect(),
        budget,
        open: HashSet::new(),
        made: HashSet::new(),
    };
    counter.element(stand_in.root_element(), [None; INHERITED.len()], 0)
}

/// What is left of [`Limit::Copies`] and [`Limit::Characters`].
pub(super) struct Budget {
    copies: usize,
    characters: usize,
    /// The limit to report when `characters` runs out.
    character_limit: Limit,
}

impl Budget {
    pub fn new() -> Self {
        Self {
            copies: Limit::Copies.value(),
            characters: Limit::Characters.value(),
            character_limit: Limit::Characters,
        }
    }

    /// Lowers the limit on characters for a font whose largest glyph has this many segments.
    ///
    /// usvg makes the outlines of all glyphs before the walk can count them. Few glyphs are near
    /// the largest, so four times the limit on segments is allowed here.
    #[cfg(feature = "svg-text")]
    pub fn allow_for_glyphs(&mut self, segments: usize) {
        let allowed = 4 * Limit::Segments.value() / segments.max(1);
        if allowed < self.characters {
            (self.characters, self.character_limit) = (allowed, Limit::Segments);
        }
    }
}

/// Traverses the stand-in as usvg will, following links.
struct Counter<'a, 'r> {
    by_id: HashMap<&'a str, Node<'a, 'a>>,
    budget: &'r mut Budget,
    /// The elements that are being copied. usvg ignores a link back to one of them.
    open: HashSet<NodeId>,
    /// The clip paths, masks and gradients that have been counted. usvg makes each only once.
    made: HashSet<NodeId>,
}

impl<'a> Counter<'a, '_> {
    /// Counts `node`, all that it links to, and its children.
    fn element(
        &mut self,
        node: Node<'a, 'a>,
        inherited: Links<'a>,
        depth: usize,
    ) -> Result<(), Limit> {
        if depth > MAX_DEPTH {
            return Err(Limit::Nesting);
        }
        // Only what is reached through a link counts as a copy.
        if !self.open.is_empty() {
            // usvg parses a copy's attributes anew, so a long one counts as several elements.
            let bytes: usize = node.attributes().map(|found| found.value().len()).sum();
            self.budget.copies = self
                .budget
                .copies
                .checked_sub(1 + bytes / 256)
                .ok_or(Limit::Copies)?;
        }
        let name = node.tag_name().name();
        let links = self.links(node, inherited);
        let is_painted = matches!(name, "path" | "text" | "tspan" | "textPath");
        let resources = links
            .into_iter()
            .filter(|_| is_painted)
            .chain(["clip-path", "mask"].map(|name| self.link(node, name)));
        for resource in Vec::from_iter(resources.flatten()) {
            let is_copied = matches!(resource.tag_name().name(), "marker" | "pattern");
            if is_copied || self.made.insert(resource.id()) {
                // A resource inherits from its own ancestors, not from the element that uses it.
                let around = Vec::from_iter(resource.ancestors().skip(1));
                let inherited = around
                    .into_iter()
                    .rfold([None; INHERITED.len()], |links, node| {
                        self.links(node, links)
                    });
                self.copy(resource, inherited, depth)?;
            }
        }
        if let Some(target) = self.link(node, "href") {
            self.copy(target, links, depth)?;
        }
        for child in node.children() {
            if child.is_text() {
                // Most white space is indentation, which collapses, so it counts for an eighth.
                let text = child.text().unwrap_or("");
                let spaces = text.matches(char::is_whitespace).count();
                let count = text.chars().count() - spaces + spaces / 8;
                self.budget.characters = self
                    .budget
                    .characters
                    .checked_sub(count)
                    .ok_or(self.budget.character_limit)?;
            } else {
                self.element(child, links, depth + 1)?;
            }
        }
        Ok(())
    }

    /// Counts one copy of `target`, unless that would be a cycle.
    fn copy(
        &mut self,
        target: Node<'a, 'a>,
        inherited: Links<'a>,
        depth: usize,
    ) -> Result<(), Limit> {
        if self.open.insert(target.id()) {
            self.element(target, inherited, depth + 1)?;
            self.open.remove(&target.id());
        }
        Ok(())
    }

    /// Overrides inherited links with those that `node` sets itself.
    fn links(&self, node: Node<'a, 'a>, mut links: Links<'a>) -> Links<'a> {
        for (link, name) in links.iter_mut().zip(INHERITED) {
            if node
                .attribute(name)
                .is_some_and(|value| value != "inherit" && !value.starts_with("context-"))
            {
                *link = self.link(node, name);
            }
        }
        links
    }

    /// Returns the element that the attribute `name` links to.
    fn link(&self, node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
        let value = node.attribute(name)?;
        let id = match (name, svgtypes::Paint::from_str(value)) {
            ("href", _) => svgtypes::IRI::from_str(value).ok()?.0,
            (_, Ok(svgtypes::Paint::FuncIRI(id, _))) => id,
            _ => return None,
        };
        self.by_id.get(id).copied()
    }
}
