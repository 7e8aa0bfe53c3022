//! Writes each kind of element into the stand-in.

use std::fmt::Write;

use roxmltree::Node;

use super::StandIn;
use super::attributes::CONDITIONS;
use super::batches::BATCH_SIZE;
use super::tags::TOKEN_PATH;
use crate::input::xml::{attribute, svg_name};
use crate::svg::css::Declared;
use crate::svg::shapes::is_shape;

impl<'a> StandIn<'a> {
    /// Writes the stand-in for `node` and its descendants, treating it as an element called `name`.
    pub(super) fn element(&mut self, name: &str, node: Node<'a, 'a>, declared: Declared<'a>) {
        let outer = std::mem::replace(&mut self.scope, declared.scope.clone());
        let outer_basis = self.basis;
        self.basis = outer_basis.with_font_size(declared.get("font-size"));
        match name {
            "g" | "a" => self.container("g", node, declared),
            "switch" => self.container("switch", node, declared),
            "svg" => self.viewport(node, declared),
            // A symbol is written as a group, so it needs `defs` to keep it from being drawn in
            // place.
            "symbol" => {
                self.xml.push_str("<defs>");
                self.viewport(node, declared);
                self.xml.push_str("</defs>");
            }
            "use" => {
                self.open_tagged("use", node, declared);
                self.link_use(node);
                self.xml.push_str("/>");
            }
            // The tag goes on a group inside the marker. The walk does the clipping itself.
            "marker" => {
                self.open("marker", node, &declared);
                self.copy(node, &["markerUnits"]);
                self.xml.push_str(r#" overflow="visible"><g"#);
                self.tag(node, declared);
                self.content("g", node);
                self.xml.push_str("</marker>");
            }
            "defs" | "clipPath" => {
                self.open(name, node, &declared);
                self.content(name, node);
            }
            // In user units usvg makes each of these once, and keeps its id. Their geometry is read
            // from the source.
            "mask" | "pattern" => {
                self.open(name, node, &declared);
                self.link(node);
                let _ = write!(
                    self.xml,
                    r#" {name}Units="userSpaceOnUse" x="0" y="0" width="1" height="1""#
                );
                self.content(name, node);
            }
            "linearGradient" | "radialGradient" | "stop" => {
                self.open(name, node, &declared);
                self.link(node);
                self.copy(node, &["offset", "r"]);
                self.xml.push_str(r#" gradientUnits="userSpaceOnUse""#);
                self.content(name, node);
            }
            "text" if self.lays_out_text => self.text(node, declared),
            _ if is_shape(name) || is_undrawable(name) => {
                self.open_tagged("path", node, declared);
                let _ = write!(self.xml, r#" d="{TOKEN_PATH}"/>"#);
            }
            _ => self.unknown(node),
        }
        self.scope = outer;
        self.basis = outer_basis;
    }

    /// Writes the children of `parent`. A run of shapes with one style is written as its first
    /// shape alone, and long rows of elements are set aside in batches.
    fn children(&mut self, parent: Node<'a, 'a>) {
        let in_switch = svg_name(parent) == Some("switch");
        // The index in `sources` of the first shape of the current run.
        let mut run: Option<usize> = None;
        // Where the current batch began: the offset in the text, and the two counts at that time.
        let mut batch = (self.xml.len(), self.sources.len(), self.pinned);
        for node in parent.children() {
            let Some(name) = svg_name(node) else {
                self.unknown(node);
                continue;
            };
            let mut declared = self.declared(node);
            let may_join = is_shape(name) && !in_switch && self.can_join_run(node);
            match run.map(|index| &mut self.sources[index]) {
                Some(first)
                    if may_join
                        && without_transform(&first.declared).eq(without_transform(&declared)) =>
                {
                    first.followers.push((node, declared.take("transform")));
                }
                // A switch falls back from foreign content to its next child.
                _ if in_switch && name == "foreignObject" => {}
                _ => {
                    run = may_join.then_some(self.sources.len());
                    self.element(name, node, declared);
                    let is_full = self.sources.len() - batch.1 >= BATCH_SIZE;
                    if is_full
                        && self.pinned == batch.2
                        && !self.is_copy
                        && self.is_drawn_once(parent)
                    {
                        self.set_aside(batch.0, parent);
                    }
                    if is_full || self.pinned != batch.2 {
                        batch = (self.xml.len(), self.sources.len(), self.pinned);
                    }
                }
            }
        }
    }

    /// Whether a shape may be part of a run. It may not if something links to it, or if it has
    /// conditions.
    fn can_join_run(&self, node: Node<'a, 'a>) -> bool {
        node.attributes().all(|found| match found.name() {
            "id" => !self.used.contains(found.value()),
            name => !CONDITIONS.contains(&name),
        })
    }

    /// Handles an element that we don't know. It shows nothing, but `use` may copy what is inside
    /// it, so its children go into a `defs`.
    fn unknown(&mut self, node: Node<'a, 'a>) {
        let in_switch = node.parent().and_then(svg_name) == Some("switch");
        if node.first_element_child().is_some() && !self.used.is_empty() && !in_switch {
            self.xml.push_str("<defs");
            self.content("defs", node);
        }
    }

    fn container(&mut self, name: &str, node: Node<'a, 'a>, declared: Declared<'a>) {
        self.open_tagged(name, node, declared);
        self.content(name, node);
    }

    /// Writes a nested `svg` or a symbol as a tagged group. The `svg` inside that group only tells
    /// usvg what percentages refer to.
    fn viewport(&mut self, node: Node<'a, 'a>, declared: Declared<'a>) {
        self.open_tagged("g", node, declared);
        self.xml.push_str(r#"><svg overflow="visible""#);
        self.copy(node, &["width", "height"]);
        // usvg adds the size to the corner in `f32`, which would round it.
        if let Some(view) =
            attribute(node, "viewBox").and_then(|text| text.parse::<svgtypes::ViewBox>().ok())
        {
            let _ = write!(self.xml, r#" viewBox="0 0 {:e} {:e}""#, view.w, view.h);
        }
        self.content("svg", node);
        self.xml.push_str("</g>");
    }

    /// Ends an open start tag, and writes the children and the end tag.
    fn content(&mut self, name: &str, node: Node<'a, 'a>) {
        self.xml.push('>');
        self.children(node);
        let _ = write!(self.xml, "</{name}>");
    }
}

fn without_transform<'a>(
    declared: &'a Declared<'_>,
) -> impl Iterator<Item = (&'static str, &'a str)> {
    declared.iter().filter(|&(name, _)| name != "transform")
}

/// Whether elements of this name show something that we don't draw. They are written as token
/// paths, so that the walk can warn of those that are visible.
fn is_undrawable(name: &str) -> bool {
    matches!(
        name,
        "text" | "flowRoot" | "image" | "foreignObject" | "video" | "canvas" | "iframe"
    )
}
