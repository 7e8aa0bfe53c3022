//! Writes the stand-in, which is the document that usvg sees.
//!
//! It has the source's structure and style, but none of the geometry of its shapes. Each drawn
//! element carries a *tag* in place of its transform, by which the walk finds the source element
//! again.
//!
//! `elements` and `attributes` write the markup, and `tags` encodes and decodes the tags. `text`
//! writes text, which usvg does lay out. `batches` keeps large documents within usvg's limit on
//! nodes, and `restyled` handles a `use` that changes CSS variables.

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

/// The source element that a tag refers to, with its own properties.
pub(super) struct Source<'a> {
    pub(super) node: Node<'a, 'a>,
    pub(super) declared: Declared<'a>,
    /// The shapes that follow `node` in the same style, each with its `transform`. They are not
    /// written to the stand-in, so that a million strokes don't cost a million of usvg's nodes.
    pub(super) followers: Vec<(Node<'a, 'a>, Option<Cow<'a, str>>)>,
    /// For a text, the point that usvg has laid it out from.
    #[cfg_attr(not(feature = "svg-text"), allow(dead_code))]
    pub(super) origin: Vec2,
    /// For the placeholder of a batch: the offset in the stand-in at which its markup belongs, and
    /// that markup.
    batch: Option<(usize, String)>,
}

/// The stand-in's text, the table that its tags index, and the state that is needed to write it.
pub(super) struct StandIn<'a> {
    pub(super) xml: String,
    /// The element for each tag, by the tag's number.
    sources: Vec<Source<'a>>,
    /// The first element with each id that something may link to.
    by_id: HashMap<&'a str, Node<'a, 'a>>,
    /// The ids that `use`, `textPath` and `tref` elements link to.
    used: HashSet<&'a str>,
    /// How many ids and placeholders have been written. They must stay in the main document, so a
    /// batch can't contain one.
    pinned: usize,
    /// Whether usvg gets text to lay out, or only a token in its place.
    pub(super) lays_out_text: bool,
    /// The cached result of `long_text::aligns_text`.
    aligns_text: Option<bool>,
    pub(super) cascade: &'a Cascade<'a>,
    /// The variables of the element that is being written.
    scope: Scope,
    /// The basis for lengths in that element, by its place in the source and not by that of any
    /// copy.
    basis: Basis,
    /// The elements that need a restyled copy, each with its variables. The index gives the copy's
    /// id.
    restyled: Vec<(Node<'a, 'a>, Scope)>,
    /// The index in `restyled`, by the element and the identity of the scope.
    restyled_index: HashMap<(NodeId, usize), usize>,
    /// The id for the element that is written next, if that is such a copy.
    next_id: Option<String>,
    /// Whether a restyled copy is being written. It must not repeat the document's ids.
    is_copy: bool,
    pub(super) warnings: Warnings,
}

impl<'a> StandIn<'a> {
    /// Writes the stand-in for the document under `root`. `size` is what percentages in the root
    /// refer to.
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
        // usvg needs a size that is positive and finite in `f32`.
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

    /// Runs the cascade for `node` with the current variables, and warns if it is animated.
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

    /// Returns a pattern or a gradient, followed by the chain of templates that it links to by
    /// `href`.
    pub(super) fn templates(&self, node: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
        const MAX_CHAIN: usize = 32;
        std::iter::successors(Some(node), |&node| self.target(node))
            .take(MAX_CHAIN)
            .collect()
    }

    /// Returns the element of this document that the `href` of `node` names.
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
