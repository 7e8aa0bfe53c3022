//! The state of the walk, and the context that each element inherits.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, Rect};
use roxmltree::Node;

use crate::Outline;
use crate::drawing::{Drawing, Paint, Shape, WarningKind};
use crate::input::Limit;
use crate::input::xml::line_of;
use crate::parallel::Threads;
use crate::svg::lengths::{Attributes, Basis, Templates};
use crate::svg::mask::Fidelity;
use crate::svg::stand_in::StandIn;
use crate::svg::viewport::Page;
use crate::svg::{ReadError, ReadOptions, copies};

/// What an element inherits from its ancestors.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// From user units to the page.
    pub transform: Affine,
    pub basis: Basis,
    pub opacity: f64,
    /// The inherited `visibility`. usvg can't tell it for a shape with no paint.
    pub hidden: bool,
    pub layer: Place,
    /// The index of the innermost named group in the drawing's sublayers.
    pub sublayer: Option<usize>,
    /// Whether it is drawn for a `use`, a marker, a clip or a pattern.
    pub is_copy: bool,
    /// The width and the height that a `use` sets for the viewport that it copies.
    pub size_from_use: [Option<f64>; 2],
}

/// Where an element stands, as far as layers are concerned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// Above the root element.
    Root,
    /// Directly in the root element, where a group is a layer.
    TopLevel,
    /// In no top-level group.
    Loose,
    /// In the layer with this index.
    Layer(usize),
}

/// An element's bounding box in its user units, which grows as its content is drawn. Hidden and
/// unpainted geometry counts, and markers don't.
pub(super) struct BoundingBox {
    pub from_page: Affine,
    pub bounds: Option<Rect>,
}

/// The shapes of a pattern, and their mean paint.
type PatternContent = (Arc<[Shape]>, Paint);

/// The inputs of the walk, the drawing so far, and what is left of the limits.
pub(super) struct Walk<'a> {
    pub stand_in: &'a StandIn<'a>,
    pub page: &'a Page,
    pub options: &'a ReadOptions,
    pub resolvers: &'a usvg::Resolvers<'a>,
    pub drawing: Drawing,
    pub threads: Threads,
    /// The one layer of all shapes that are in no top-level group.
    pub loose_layer: Option<usize>,
    /// What is left of [`Limit::Segments`].
    pub budget: usize,
    pub copies: copies::Budget,
    /// Each pattern so far, by its id and by whether its text is left out.
    pub patterns: HashMap<(String, bool), PatternContent>,
    /// The bounding boxes of the elements around this one that need theirs.
    pub boxes: Vec<BoundingBox>,
    /// Inside a mask, the worst fidelity that its images and filters have caused so far. It is
    /// `None` outside masks.
    pub mask: Option<Fidelity>,
    /// Whether text is left out here, which it never is in a clip or a mask.
    pub omits_text: bool,
    #[cfg(feature = "svg-text")]
    pub fonts: &'a crate::svg::embedded::Resolver<'a>,
}

impl<'a> Walk<'a> {
    /// Adds a shape to the drawing, in the layer that `context` gives.
    pub(super) fn push(&mut self, shape: Shape, context: &Context) {
        let layer = match context.layer {
            Place::Layer(layer) => layer,
            _ => *self
                .loose_layer
                .get_or_insert_with(|| self.drawing.add_layer("")),
        };
        self.drawing.shapes.push(Shape {
            layer,
            sublayer: context.sublayer,
            ..shape
        });
    }

    /// Extends each open bounding box by `outline`.
    pub(super) fn measure(
        &mut self,
        node: Node<'a, 'a>,
        outline: &Outline,
        context: &Context,
    ) -> Result<(), ReadError> {
        self.spend(node, self.boxes.len() * outline.elements().len())?;
        for around in &mut self.boxes {
            let own = (around.from_page * context.transform * outline).bounds();
            around.bounds = own
                .into_iter()
                .chain(around.bounds)
                .reduce(|a, b| a.union(b));
        }
        Ok(())
    }

    /// Counts `segments` against the limit. An error names the line of `node`.
    pub(super) fn spend(&mut self, node: Node<'a, 'a>, segments: usize) -> Result<(), ReadError> {
        let over = || ReadError::OverLimit {
            limit: Limit::Segments,
            line: line_of(node),
        };
        self.budget = self.budget.checked_sub(segments).ok_or_else(over)?;
        Ok(())
    }

    pub(super) fn attributes(
        &mut self,
        node: Node<'a, 'a>,
        context: &Context,
    ) -> Attributes<'a, '_> {
        Attributes {
            node,
            basis: context.basis,
            warnings: &mut self.drawing.warnings,
        }
    }

    pub(super) fn templates(
        &mut self,
        nodes: Vec<Node<'a, 'a>>,
        context: &Context,
    ) -> Templates<'a, '_> {
        Templates {
            nodes,
            basis: context.basis,
            warnings: &mut self.drawing.warnings,
        }
    }

    pub(super) fn warn(&mut self, node: Node<'a, 'a>, kind: WarningKind) {
        self.drawing
            .warnings
            .add_with(kind, || format!("line {}", line_of(node)));
    }
}

/// Returns those children of `group` that are groups.
pub(super) fn groups(group: &usvg::Group) -> impl Iterator<Item = &usvg::Group> {
    group.children().iter().filter_map(|child| match child {
        usvg::Node::Group(group) => Some(&**group),
        _ => None,
    })
}
