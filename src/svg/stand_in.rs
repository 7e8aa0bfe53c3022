//! Writes the document that usvg sees: the source's structure and style, with tags for its
//! geometry.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use kurbo::{Affine, Size, Vec2};
use roxmltree::{Node, NodeId};

use super::css::{Cascade, Declared, Scope};
use super::lengths::{Basis, DEFAULT_FONT_SIZE};
use super::markers::Position;
use super::options::ReadOptions;
use super::paint::HAIRLINE_WIDTH;
use super::shapes::is_shape;
use super::{long_text, text_origin};
use crate::drawing::{WarningKind, Warnings};
use crate::input::Limit;
use crate::input::xml::{SVG, attribute, href, line_of, svg_name};

/// A tag is `matrix(1 0 TAG_SKEW 1 low high)`, which for a text is scaled. usvg's own groups, for
/// viewports and markers, have no skew.
const TAG_SKEW: f32 = 0.125;
/// Splits an index into two numbers that `f32` holds exactly.
const TAG_BASE: usize = 4096;

/// usvg takes a million nodes at most, so long rows of siblings are set aside in batches of about
/// this many.
const BATCH: usize = 50_000;

/// Stands for every shape. It has an area, and one vertex for each position of a marker.
const TOKEN_PATH: &str = "M0 0L1 1L2 0";

/// The position of the marker that usvg placed on the token path with this transform.
pub(super) fn marker_position(transform: usvg::Transform) -> Position {
    match transform.tx {
        x if x < 0.5 => Position::Start,
        x if x < 1.5 => Position::Mid,
        _ => Position::End,
    }
}

/// What a tag names.
pub(super) struct Source<'a> {
    pub(super) node: Node<'a, 'a>,
    pub(super) declared: Declared<'a>,
    /// The shapes that follow `node` in the same style, each with its `transform`. usvg is asked
    /// once for them all, which keeps a million strokes from costing a million of its nodes.
    pub(super) followers: Vec<(Node<'a, 'a>, Option<Cow<'a, str>>)>,
    /// For a text, the point that usvg has laid it out from.
    #[cfg_attr(not(feature = "svg-text"), allow(dead_code))]
    pub(super) origin: Vec2,
    /// For the placeholder of a batch: where in the stand-in its content belongs, and that content.
    batch: Option<(usize, String)>,
}

pub(super) struct StandIn<'a> {
    pub(super) xml: String,
    sources: Vec<Source<'a>>,
    /// The first element with each id that something may link to.
    by_id: HashMap<&'a str, Node<'a, 'a>>,
    /// The ids that `use` elements name.
    used: HashSet<&'a str>,
    /// Counts the ids and placeholders written so far. They must stay where they are, and so end a
    /// batch.
    anchors: usize,
    /// Whether usvg gets text to lay out, or only a token in its place.
    pub(super) lays_out_text: bool,
    /// Found out when a long text first needs it.
    aligns_text: Option<bool>,
    pub(super) cascade: &'a Cascade<'a>,
    /// The variables of the element that is being written.
    scope: Scope,
    /// The size of its font where it stands in the document.
    basis: Basis,
    /// The copies that a `use` with variables of its own gets of an element, in the order of their
    /// ids.
    restyled: Vec<(Node<'a, 'a>, Scope)>,
    restyled_index: HashMap<(NodeId, usize), usize>,
    /// The id for the element that is written next, if that is such a copy.
    next_id: Option<String>,
    /// Whether a copy is being written, in which the document's ids must not stand again.
    is_copy: bool,
    pub(super) warnings: Warnings,
}

impl<'a> StandIn<'a> {
    /// `size` is what percentages in the root refer to.
    pub(super) fn new(
        root: Node<'a, 'a>,
        cascade: &'a Cascade<'a>,
        size: Size,
        options: &ReadOptions,
    ) -> Result<Self, Limit> {
        let uses = root.descendants().filter(|&node| {
            svg_name(node) == Some("use")
                || svg_name(node) == Some("textPath")
                || svg_name(node) == Some("tref")
        });
        let used: HashSet<_> = uses
            .filter_map(|node| href(node)?.strip_prefix('#'))
            .collect();
        let mut by_id = HashMap::new();
        for node in root.descendants() {
            if let (Some(name), Some(id)) = (svg_name(node), attribute(node, "id"))
                && (used.contains(id) || is_resource(name))
            {
                by_id.entry(id).or_insert(node);
            }
        }
        // Text that is left out may still shape a clip or a mask, or count for their bounding box.
        let is_region = |node: &Node<'_, '_>| matches!(svg_name(*node), Some("clipPath" | "mask"));
        let needs_text = !options.no_text || by_id.values().any(is_region);
        let mut this = Self {
            xml: String::new(),
            sources: Vec::new(),
            by_id,
            used,
            anchors: 0,
            lays_out_text: cfg!(feature = "svg-text") && needs_text,
            aligns_text: None,
            cascade,
            scope: Scope::default(),
            basis: Basis {
                dpi: options.dpi,
                viewport: size,
                font_size: DEFAULT_FONT_SIZE,
            },
            restyled: Vec::new(),
            restyled_index: HashMap::new(),
            next_id: None,
            is_copy: false,
            warnings: Warnings::new(),
        };
        let width = size.width.clamp(1e-30, 1e30);
        let height = size.height.clamp(1e-30, 1e30);
        let _ = write!(
            this.xml,
            r#"<svg xmlns="{SVG}" width="{width:e}" height="{height:e}">"#
        );
        let declared = this.declared(root);
        this.element("g", root, declared);
        this.restyled_copies()?;
        this.xml.push_str("</svg>");
        if cascade.is_exhausted() {
            Err(Limit::SelectorTests)
        } else {
            Ok(this)
        }
    }

    /// Variables are replaced before usvg copies anything, so a `use` that changes them links to a
    /// copy of its own.
    fn restyled_copies(&mut self) -> Result<(), Limit> {
        let mut room = Limit::Copies.value();
        self.is_copy = true;
        self.xml.push_str("<defs>");
        let mut done = 0;
        while let Some((node, scope)) = self.restyled.get(done).cloned() {
            let weight = 1 + node.range().len() / 64;
            room = room.checked_sub(weight).ok_or(Limit::Copies)?;
            self.scope = scope;
            self.next_id = Some(restyled_id(done));
            let declared = self.declared(node);
            self.element(node.tag_name().name(), node, declared);
            done += 1;
        }
        self.xml.push_str("</defs>");
        Ok(())
    }

    fn declared(&mut self, node: Node<'a, 'a>) -> Declared<'a> {
        let declared = self.cascade.declared(node, &self.scope, &mut self.warnings);
        // Hidden elements count too, since an animation may show them.
        if !self.is_copy && self.cascade.is_animated(&declared) {
            self.warnings
                .add_with(WarningKind::Animation, || format!("line {}", line_of(node)));
        }
        declared
    }

    /// The element that a group of usvg's tree stands for, unless usvg made the group itself.
    pub(super) fn source(&self, group: &usvg::Group) -> Option<&Source<'a>> {
        let tag = group.transform();
        let is_tag = (tag.sx, tag.ky, tag.kx, tag.sy) == (tag.sy, 0.0, TAG_SKEW * tag.sy, tag.sx)
            && tag.kx > 0.0;
        self.sources
            .get(tag.ty as usize * TAG_BASE + tag.tx as usize)
            .filter(|_| is_tag)
    }

    pub(super) fn element_by_id(&self, id: &str) -> Option<Node<'a, 'a>> {
        self.by_id.get(id).copied()
    }

    /// An element and those that it takes attributes from by `href`, as patterns and gradients do.
    pub(super) fn templates(&self, node: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
        const LONGEST_CHAIN: usize = 32;
        std::iter::successors(Some(node), |&node| self.target(node))
            .take(LONGEST_CHAIN)
            .collect()
    }

    fn children(&mut self, parent: Node<'a, 'a>) {
        let in_switch = svg_name(parent) == Some("switch");
        let mut run: Option<usize> = None;
        let mut batch = (self.xml.len(), self.sources.len(), self.anchors);
        for node in parent.children() {
            let Some(name) = svg_name(node) else {
                self.unknown(node);
                continue;
            };
            let mut declared = self.declared(node);
            let may_share = is_shape(name) && !in_switch && self.stands_alike(node);
            match run.map(|index| &mut self.sources[index]) {
                Some(first)
                    if may_share && but_transform(&first.declared).eq(but_transform(&declared)) =>
                {
                    first.followers.push((node, declared.take("transform")));
                }
                // A switch falls back from foreign content to its next child.
                _ if in_switch && name == "foreignObject" => {}
                _ => {
                    run = may_share.then_some(self.sources.len());
                    self.element(name, node, declared);
                    let is_full = self.sources.len() - batch.1 >= BATCH;
                    if is_full
                        && self.anchors == batch.2
                        && !self.is_copy
                        && self.is_drawn_once(parent)
                    {
                        self.set_aside(batch.0, parent);
                    }
                    if is_full || self.anchors != batch.2 {
                        batch = (self.xml.len(), self.sources.len(), self.anchors);
                    }
                }
            }
        }
    }

    fn is_drawn_once(&self, node: Node<'a, 'a>) -> bool {
        let is_plain = |node| {
            matches!(svg_name(node), Some("g" | "a" | "svg"))
                && attribute(node, "id").is_none_or(|id| !self.used.contains(id))
        };
        node.ancestors().filter(Node::is_element).all(is_plain)
    }

    /// Replaces what was written from `start` on by a placeholder.
    fn set_aside(&mut self, start: usize, parent: Node<'a, 'a>) {
        let content = self.xml.split_off(start);
        self.xml.push_str("<g");
        self.tag(parent, Declared::default());
        self.xml.push('>');
        self.sources
            .last_mut()
            .into_iter()
            .for_each(|source| source.batch = Some((self.xml.len(), content.clone())));
        self.xml.push_str("</g>");
        self.anchors += 1;
    }

    /// If `source` is the placeholder of a batch, the stand-in with that batch in its place.
    pub(super) fn with_batch(&self, source: &Source<'a>) -> Option<String> {
        source
            .batch
            .as_ref()
            .map(|(at, content)| [&self.xml[..*at], content, &self.xml[*at..]].concat())
    }

    /// Whether nothing but its style sets a shape apart for usvg.
    fn stands_alike(&self, node: Node<'a, 'a>) -> bool {
        node.attributes().all(|found| match found.name() {
            "id" => !self.used.contains(found.value()),
            name => !CONDITIONS.contains(&name),
        })
    }

    fn element(&mut self, name: &str, node: Node<'a, 'a>, declared: Declared<'a>) {
        let outer = std::mem::replace(&mut self.scope, declared.scope.clone());
        let outer_basis = self.basis;
        self.basis = outer_basis.with_font_size(declared.get("font-size"));
        match name {
            "g" | "a" => self.container("g", node, declared),
            "switch" => self.container("switch", node, declared),
            "svg" => self.viewport(node, declared),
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

    /// An element that we don't know shows nothing, but `use` may copy what is inside it.
    fn unknown(&mut self, node: Node<'a, 'a>) {
        let in_switch = node.parent().and_then(svg_name) == Some("switch");
        if node.first_element_child().is_some() && !self.used.is_empty() && !in_switch {
            self.xml.push_str("<defs");
            self.content("defs", node);
        }
    }

    /// Text goes to usvg as it is, after the true geometry of the paths that it runs along.
    fn text(&mut self, node: Node<'a, 'a>, declared: Declared<'a>) {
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

    /// Writes the path for the `textPath` element `along`, counted from `origin`.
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

    /// Writes the rest of a part of a text, with its positions counted from `origin`.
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

    fn target(&self, node: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
        self.element_by_id(href(node)?.strip_prefix('#')?)
    }

    fn container(&mut self, name: &str, node: Node<'a, 'a>, declared: Declared<'a>) {
        self.open_tagged(name, node, declared);
        self.content(name, node);
    }

    /// A group, with an `svg` inside that only tells usvg what percentages refer to.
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

    fn open_tagged(&mut self, name: &str, node: Node<'a, 'a>, declared: Declared<'a>) {
        self.open(name, node, &declared);
        // draw.io asks for this feature so as to hide its "Text is not SVG" from browsers.
        let is_met = attribute(node, "requiredFeatures")
            .is_some_and(|feature| feature.ends_with("#Extensibility"));
        self.copy(node, &CONDITIONS[usize::from(is_met)..]);
        self.tag(node, declared);
    }

    fn open(&mut self, name: &str, node: Node<'a, 'a>, declared: &Declared<'a>) {
        let _ = write!(self.xml, "<{name}");
        if let Some(id) = self.next_id.take() {
            self.attribute("id", &id);
        } else if let Some(id) =
            attribute(node, "id").filter(|id| !self.is_copy && self.element_by_id(id) == Some(node))
        {
            self.attribute("id", id);
            self.anchors += 1;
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

    fn tag(&mut self, node: Node<'a, 'a>, declared: Declared<'a>) {
        let high = self.sources.len() / TAG_BASE;
        let low = self.sources.len() % TAG_BASE;
        let scale = match svg_name(node) {
            Some("text") => text_origin::magnification(self.basis.font_size),
            _ => 1.0,
        };
        let skew = TAG_SKEW * scale;
        let _ = write!(
            self.xml,
            r#" transform="matrix({scale} 0 {skew} {scale} {low} {high})""#
        );
        self.sources.push(Source {
            node,
            declared,
            followers: Vec::new(),
            origin: Vec2::ZERO,
            batch: None,
        });
    }

    fn link_use(&mut self, node: Node<'a, 'a>) {
        let has_own_variables = |target: &Node<'a, 'a>| {
            target
                .parent_element()
                .is_some_and(|parent| self.cascade.in_place(parent).scope != self.scope)
                && !node.ancestors().any(|ancestor| ancestor == *target)
        };
        let Some(target) = self.target(node).filter(has_own_variables) else {
            return self.link(node);
        };
        let next = self.restyled.len();
        let number = *self
            .restyled_index
            .entry((target.id(), self.scope.identity()))
            .or_insert(next);
        if number == next {
            self.restyled.push((target, self.scope.clone()));
        }
        self.attribute("href", &format!("#{}", restyled_id(number)));
    }

    /// Copies a link that stays inside the document.
    fn link(&mut self, node: Node<'a, 'a>) {
        if let Some(target) = href(node).filter(|target| target.starts_with('#')) {
            self.attribute("href", target);
        }
    }

    fn copy(&mut self, node: Node<'a, 'a>, names: &[&str]) {
        for name in names {
            if let Some(value) = attribute(node, name) {
                self.attribute(name, value);
            }
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        let _ = write!(self.xml, " {name}=\"");
        push_escaped(&mut self.xml, value);
        self.xml.push('"');
    }
}

fn restyled_id(number: usize) -> String {
    format!("restyled-copy-{number}")
}

const CONDITIONS: [&str; 3] = ["requiredFeatures", "requiredExtensions", "systemLanguage"];

fn push_escaped(xml: &mut String, text: &str) {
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

fn but_transform<'a>(declared: &'a Declared<'_>) -> impl Iterator<Item = (&'static str, &'a str)> {
    declared.iter().filter(|&(name, _)| name != "transform")
}

/// Whether a property can link to elements of this name.
fn is_resource(name: &str) -> bool {
    matches!(
        name,
        "clipPath" | "mask" | "filter" | "marker" | "linearGradient" | "radialGradient" | "pattern"
    )
}

/// Elements that show something that we don't draw. They pass through usvg to learn whether they
/// are visible.
fn is_undrawable(name: &str) -> bool {
    matches!(
        name,
        "text" | "flowRoot" | "image" | "foreignObject" | "video" | "canvas" | "iframe"
    )
}
