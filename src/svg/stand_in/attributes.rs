//! Writes the start tags and the attributes of the stand-in.

use std::fmt::Write;

use roxmltree::Node;

use super::StandIn;
use crate::input::xml::{attribute, href, svg_name};
use crate::svg::css::Declared;
use crate::svg::paint::HAIRLINE_WIDTH;

/// SVG's conditional processing attributes. `open_tagged` relies on `requiredFeatures` being first.
pub(super) const CONDITIONS: [&str; 3] =
    ["requiredFeatures", "requiredExtensions", "systemLanguage"];

impl<'a> StandIn<'a> {
    /// Like [`open`](Self::open), and also writes the element's conditions and its tag.
    pub(super) fn open_tagged(&mut self, name: &str, node: Node<'a, 'a>, declared: Declared<'a>) {
        self.open(name, node, &declared);
        // draw.io asks for this feature so as to hide its "Text is not SVG" from browsers.
        let is_met = attribute(node, "requiredFeatures")
            .is_some_and(|feature| feature.ends_with("#Extensibility"));
        self.copy(node, &CONDITIONS[usize::from(is_met)..]);
        self.tag(node, declared);
    }

    /// Begins a start tag, with the element's id if something may link to it, and with its
    /// properties as attributes. Properties that the walk reads from the source are left out. The
    /// caller closes the start tag.
    pub(super) fn open(&mut self, name: &str, node: Node<'a, 'a>, declared: &Declared<'a>) {
        let _ = write!(self.xml, "<{name}");
        if let Some(id) = self.next_id.take() {
            self.attribute("id", &id);
        } else if let Some(id) =
            attribute(node, "id").filter(|id| !self.is_copy && self.element_by_id(id) == Some(node))
        {
            self.attribute("id", id);
            self.pinned += 1;
        }
        for (property, value) in declared.iter() {
            match property {
                "transform" | "transform-box" | "transform-origin" | "filter" | "mask-type"
                | "overflow" | "animation-name" | "mix-blend-mode" => {}
                // A symbol shows wherever it is used.
                "display" if svg_name(node) == Some("symbol") => {}
                "stroke-width"
                    if value
                        .parse()
                        .is_ok_and(|width: svgtypes::Length| width.number == 0.0) =>
                {
                    let _ = write!(self.xml, r#" stroke-width="{HAIRLINE_WIDTH:e}""#);
                }
                _ => self.attribute(property, value),
            }
        }
    }

    /// Copies the element's `href`, unless it leads out of the document.
    pub(super) fn link(&mut self, node: Node<'a, 'a>) {
        if let Some(target) = href(node).filter(|target| target.starts_with('#')) {
            self.attribute("href", target);
        }
    }

    /// Copies those of the named attributes that `node` has.
    pub(super) fn copy(&mut self, node: Node<'a, 'a>, names: &[&str]) {
        for name in names {
            if let Some(value) = attribute(node, name) {
                self.attribute(name, value);
            }
        }
    }

    pub(super) fn attribute(&mut self, name: &str, value: &str) {
        let _ = write!(self.xml, " {name}=\"");
        push_escaped(&mut self.xml, value);
        self.xml.push('"');
    }
}

pub(super) fn push_escaped(xml: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '"' => xml.push_str("&quot;"),
            _ => xml.push(character),
        }
    }
}
