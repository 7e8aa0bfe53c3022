//! Writes text into the stand-in. Unlike shapes, text keeps its geometry, since usvg lays it out.

use std::fmt::Write;

use kurbo::{Affine, Vec2};
use roxmltree::Node;

use super::StandIn;
use super::attributes::push_escaped;
use crate::input::xml::{attribute, svg_name};
use crate::svg::css::Declared;
use crate::svg::shapes::is_shape;
use crate::svg::{long_text, text_origin};

impl<'a> StandIn<'a> {
    /// Writes a `text` element, after a `defs` with the true geometry of each path that it runs
    /// along. The paths elsewhere in the stand-in are only tokens.
    pub(super) fn text(&mut self, node: Node<'a, 'a>, declared: Declared<'a>) {
        let start = self.xml.len();
        self.xml.push_str("<defs>");
        let paths = Vec::from_iter(node.descendants().filter_map(|along| {
            Some((
                along,
                self.target(along)
                    .filter(|_| svg_name(along) == Some("textPath"))?,
            ))
        }));
        let first_path = paths
            .first()
            .map(|&(_, path)| text_origin::path(path, self.basis).unwrap_or_default());
        let origin = text_origin::origin(node, first_path.as_ref(), self.basis.font_size);
        for &(along, path) in &paths {
            if origin != Vec2::ZERO {
                self.moved_path(along, path, origin);
                continue;
            }
            let name = svg_name(path).filter(|&name| is_shape(name)).unwrap_or("g");
            let _ = write!(self.xml, r#"<{name} id="text-path-{}""#, along.id().get());
            self.copy(
                path,
                &[
                    "d",
                    "points",
                    "x",
                    "y",
                    "x1",
                    "y1",
                    "x2",
                    "y2",
                    "cx",
                    "cy",
                    "r",
                    "rx",
                    "ry",
                    "width",
                    "height",
                    "transform",
                    "pathLength",
                ],
            );
            self.xml.push_str("/>");
        }
        // A switch would take an empty `defs` for its first child.
        if self.xml.ends_with("<defs>") {
            self.xml.truncate(start)
        } else {
            self.xml.push_str("</defs>")
        }
        self.open_tagged("text", node, declared);
        self.sources
            .last_mut()
            .into_iter()
            .for_each(|source| source.origin = origin);
        self.text_content(
            "text",
            node,
            if paths.is_empty() { origin } else { Vec2::ZERO },
        );
    }

    /// Writes the path for the `textPath` element `along`, with its coordinates measured from
    /// `origin`.
    fn moved_path(&mut self, along: Node<'a, 'a>, path: Node<'a, 'a>, origin: Vec2) {
        let outline = text_origin::path(path, self.basis).unwrap_or_default();
        let moved = Affine::translate(-origin) * outline;
        let _ = write!(
            self.xml,
            r#"<path id="text-path-{}" d="{moved}""#,
            along.id().get()
        );
        self.copy(path, &["pathLength"]);
        self.xml.push_str("/>");
    }

    /// Writes a text node, in chunks if it is very long.
    fn characters(&mut self, node: Node<'a, 'a>, origin: Vec2) {
        let aligns = || {
            *self
                .aligns_text
                .get_or_insert_with(|| long_text::aligns_text(node.document().input_text()))
        };
        let Some((y, chunks)) = long_text::chunks(node, aligns) else {
            return push_escaped(&mut self.xml, node.text().unwrap_or(""));
        };
        let y = text_origin::moved(y, origin.y);
        push_escaped(&mut self.xml, chunks[0]);
        for chunk in &chunks[1..] {
            let _ = write!(self.xml, r#"<tspan y="{y}">"#);
            push_escaped(&mut self.xml, chunk);
            self.xml.push_str("</tspan>");
        }
    }

    /// Finishes the open start tag of a `text`, `tspan` or `textPath`, and writes its content and
    /// its end tag. Positions are measured from `origin`.
    fn text_content(&mut self, name: &str, node: Node<'a, 'a>, origin: Vec2) {
        for (axis, from) in [("x", origin.x), ("y", origin.y)] {
            if from == 0.0 {
                self.copy(node, &[axis]);
            } else if let Some(list) = attribute(node, axis).or((name == "text").then_some("0")) {
                self.attribute(axis, &text_origin::moved(list, from));
            }
        }
        self.copy(
            node,
            &[
                "dx",
                "dy",
                "rotate",
                "textLength",
                "lengthAdjust",
                "startOffset",
                "side",
                "path",
            ],
        );
        if let Some(space) = node
            .ancestors()
            .find_map(|around| around.attribute((roxmltree::NS_XML_URI, "space")))
        {
            self.attribute("xml:space", space);
        }
        if name == "textPath" {
            let _ = write!(self.xml, r##" href="#text-path-{}""##, node.id().get());
        }
        self.xml.push('>');
        // A `tref` is written as a `tspan` that holds the text of its target.
        let referred = self.target(node).filter(|_| svg_name(node) == Some("tref"));
        referred
            .iter()
            .flat_map(Node::descendants)
            .filter(Node::is_text)
            .for_each(|text| push_escaped(&mut self.xml, text.text().unwrap_or("")));
        for child in node.children() {
            match svg_name(child) {
                Some(name @ ("tspan" | "textPath" | "a" | "tref")) => {
                    let name = if name == "textPath" { name } else { "tspan" };
                    let declared = self.declared(child);
                    self.open(name, child, &declared);
                    let outer = std::mem::replace(&mut self.scope, declared.scope);
                    self.text_content(name, child, origin);
                    self.scope = outer;
                }
                _ if child.is_text() => self.characters(child, origin),
                _ => {}
            }
        }
        let _ = write!(self.xml, "</{name}>");
    }
}
