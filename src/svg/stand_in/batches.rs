//! Batches.

use roxmltree::Node;

use super::{Source, StandIn};
use crate::input::xml::{attribute, svg_name};
use crate::svg::css::Declared;

/// usvg takes a million nodes at most, so long rows of siblings are set aside in batches of about
/// this many.
pub(super) const BATCH_SIZE: usize = 50_000;

impl<'a> StandIn<'a> {
    pub(super) fn is_drawn_once(&self, node: Node<'a, 'a>) -> bool {
        let is_plain = |node| {
            matches!(svg_name(node), Some("g" | "a" | "svg"))
                && attribute(node, "id").is_none_or(|id| !self.used.contains(id))
        };
        node.ancestors().filter(Node::is_element).all(is_plain)
    }

    /// Replaces what was written from `start` on by a placeholder.
    pub(super) fn set_aside(&mut self, start: usize, parent: Node<'a, 'a>) {
        let content = self.xml.split_off(start);
        self.xml.push_str("<g");
        self.tag(parent, Declared::default());
        self.xml.push('>');
        self.sources
            .last_mut()
            .into_iter()
            .for_each(|source| source.batch = Some((self.xml.len(), content.clone())));
        self.xml.push_str("</g>");
        self.pinned += 1;
    }

    /// If `source` is the placeholder of a batch, the stand-in with that batch in its place.
    pub(in crate::svg) fn with_batch(&self, source: &Source<'a>) -> Option<String> {
        source
            .batch
            .as_ref()
            .map(|(at, content)| [&self.xml[..*at], content, &self.xml[*at..]].concat())
    }
}
