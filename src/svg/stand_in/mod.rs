//! Writes the document that usvg sees: the source's structure and style, with tags for its
//! geometry.

mod attributes;
mod batches;
mod elements;
mod restyled;
mod tags;
mod text;

pub(super) use tags::marker_position;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use kurbo::{Size, Vec2};
use roxmltree::{Node, NodeId};

use super::css::{Cascade, Declared, Scope};
use super::lengths::{Basis, DEFAULT_FONT_SIZE};
use super::options::ReadOptions;
use crate::drawing::{WarningKind, Warnings};
use crate::input::Limit;
use crate::input::xml::{SVG, attribute, href, line_of, svg_name};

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
    pinned: usize,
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
            pinned: 0,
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

    fn declared(&mut self, node: Node<'a, 'a>) -> Declared<'a> {
        let declared = self.cascade.declared(node, &self.scope, &mut self.warnings);
        // Hidden elements count too, since an animation may show them.
        if !self.is_copy && self.cascade.is_animated(&declared) {
            self.warnings
                .add_with(WarningKind::Animation, || format!("line {}", line_of(node)));
        }
        declared
    }

    pub(super) fn element_by_id(&self, id: &str) -> Option<Node<'a, 'a>> {
        self.by_id.get(id).copied()
    }

    /// An element and those that it takes attributes from by `href`, as patterns and gradients do.
    pub(super) fn templates(&self, node: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
        const MAX_CHAIN: usize = 32;
        std::iter::successors(Some(node), |&node| self.target(node))
            .take(MAX_CHAIN)
            .collect()
    }

    fn target(&self, node: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
        self.element_by_id(href(node)?.strip_prefix('#')?)
    }
}

/// Whether a property can link to elements of this name.
fn is_resource(name: &str) -> bool {
    matches!(
        name,
        "clipPath" | "mask" | "filter" | "marker" | "linearGradient" | "radialGradient" | "pattern"
    )
}
