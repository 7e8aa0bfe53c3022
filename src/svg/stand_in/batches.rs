//! Batches, which let a document have more elements than usvg accepts at once.
//!
//! A long row of siblings is cut out of the stand-in and replaced by an empty, tagged group. When
//! the walk reaches that placeholder, it has usvg resolve the stand-in again with that one batch
//! put back.

use roxmltree::Node;

use super::{Source, StandIn};
use crate::input::xml::{attribute, svg_name};
use crate::svg::css::Declared;

/// About how many tagged elements a batch holds. usvg accepts at most a million nodes.
pub(super) const BATCH_SIZE: usize = 50_000;

impl<'a> StandIn<'a> {
    /// Whether `node` and its ancestors are all plain containers that no `use` copies. Only the
    /// children of such an element are put in batches.
    pub(super) fn is_drawn_once(&self, node: Node<'a, 'a>) -> bool {
        let is_plain = |node| {
            matches!(svg_name(node), Some("g" | "a" | "svg"))
                && attribute(node, "id").is_none_or(|id| !self.used.contains(id))
        };
        node.ancestors().filter(Node::is_element).all(is_plain)
    }

    /// Makes a batch of what was written from the offset `start` on, and writes its placeholder.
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

    /// If `source` is the placeholder of a batch, returns the stand-in with that batch put back.
    pub(in crate::svg) fn with_batch(&self, source: &Source<'a>) -> Option<String> {
        source
            .batch
            .as_ref()
            .map(|(at, content)| [&self.xml[..*at], content, &self.xml[*at..]].concat())
    }
}
