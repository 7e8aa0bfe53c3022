//! Visits each element of usvg's tree, and works out its transform and its layer.

use kurbo::{Affine, Point, Rect};
use roxmltree::Node;

use super::clips::window;
use super::shapes::{Painted, shape_styles};
use super::state::{BoundingBox, Context, Place, Walk, groups};
use crate::Outline;
use crate::drawing::{Shape, Sublayer, WarningKind};
use crate::input::xml::{INKSCAPE, attribute, svg_name};
use crate::parse_path;
use crate::svg::css::Declared;
use crate::svg::lengths::{Axis, Basis};
use crate::svg::mask::Fidelity;
use crate::svg::resolve::resolve;
use crate::svg::stand_in::Source;
use crate::svg::viewport::Viewport;
use crate::svg::{ReadError, hints, shapes};

/// Path data of this length or more is not parsed ahead on other threads, so that little is in
/// memory before its segments are counted.
const MAX_READ_AHEAD_BYTES: usize = 4096;

/// This many bytes of attributes count as one segment against the limit.
const BYTES_PER_SEGMENT: usize = 64;

/// An element to draw, with its own `transform`.
struct Element<'a, 't> {
    node: Node<'a, 'a>,
    transform: Option<&'t str>,
    /// Its outline, if that has been read already.
    outline: Option<Outline>,
}

impl<'a> Walk<'a> {
    /// Draws the elements that the groups under `group` are tagged with.
    pub(super) fn children(
        &mut self,
        group: &usvg::Group,
        context: &Context,
    ) -> Result<(), ReadError> {
        for child in groups(group) {
            // A group with no tag is usvg's own, and only its content matters.
            let Some(source) = self.stand_in.source(child) else {
                self.children(child, context)?;
                continue;
            };
            // A batch is resolved only now, and its content is found under the same tag in the new
            // tree.
            if let Some(xml) = self.stand_in.with_batch(source) {
                let tree = resolve(
                    &xml,
                    source.node,
                    self.options,
                    self.resolvers,
                    &mut self.copies,
                )?;
                find(tree.root(), child.transform())
                    .map_or(Ok(()), |batch| self.children(batch, context))?;
                continue;
            }
            let mut styles = None;
            let own = Element {
                node: source.node,
                transform: source.declared.get("transform"),
                outline: None,
            };
            self.element(child, source, own, *context, &mut styles)?;
            // The rest of the run has the same style. Path data is most of a large file, so it is
            // parsed ahead in parallel. Data with a fault is parsed again in its turn, to be warned
            // of.
            let followers = &source.followers;
            let read = |run: std::ops::Range<usize>| {
                Vec::from_iter(followers[run].iter().map(|(node, transform)| {
                    let node = *node;
                    let transform = transform.as_deref();
                    let is_short = |data: &&str| data.len() < MAX_READ_AHEAD_BYTES;
                    let data = attribute(node, "d")
                        .filter(|_| node.tag_name().name() == "path")
                        .filter(is_short);
                    Element {
                        node,
                        transform,
                        outline: data.and_then(|data| parse_path(data).ok()),
                    }
                }))
            };
            self.threads
                .in_order(source.followers.len(), 256, read, |run| {
                    run.into_iter().try_for_each(|element| {
                        self.element(child, source, element, *context, &mut styles)
                    })
                })?;
        }
        Ok(())
    }

    /// Draws one element and its descendants.
    ///
    /// `group` is its node in usvg's tree, which all shapes of a run share. `styles` caches their
    /// paint.
    fn element(
        &mut self,
        group: &usvg::Group,
        source: &Source<'a>,
        Element {
            node,
            transform,
            outline,
        }: Element<'a, '_>,
        mut context: Context,
        styles: &mut Option<Vec<Option<Painted>>>,
    ) -> Result<(), ReadError> {
        let name = node.tag_name().name();
        let declared = &source.declared;
        self.spend(node, attribute_cost(node))?;
        inherit_style(&mut context, group, declared);
        // An invisible element can be skipped, unless it counts for a bounding box.
        if context.opacity == 0.0 && self.boxes.is_empty() {
            return Ok(());
        }
        // The outline is needed first, since `transform-box` may refer to its bounds.
        let outline = outline.or_else(|| {
            shapes::is_shape(name)
                .then(|| shapes::outline(name, &mut self.attributes(node, &context)))
        });
        if let Some(transform) = transform {
            context.transform *=
                self.transform(node, transform, declared, outline.as_ref(), &context);
            // SVG shows nothing of an element whose transform can't be undone.
            if context.transform.determinant() == 0.0 {
                return Ok(());
            }
        }
        let is_root = context.layer == Place::Root;
        self.enter_layer(node, &mut context);
        let size_from_use = std::mem::take(&mut context.size_from_use);
        if is_root {
            context.transform *= self.page.viewport.transform;
            context.basis.viewport = self.page.viewport.content_size;
        } else if name == "use" {
            self.enter_use(node, &mut context);
        }
        // A mask, or a clip path in bounding-box units, needs the bounds of all that is drawn
        // below.
        let needs_box = group.mask().is_some() || self.clips_by_box(group.clip_path());
        if needs_box {
            self.boxes.push(BoundingBox {
                from_page: context.transform.inverse(),
                bounds: None,
            });
        }

        let first = self.drawing.shapes.len();
        match (name, outline) {
            (_, Some(outline)) => {
                self.measure(node, &outline, &context)?;
                let styles = styles.get_or_insert_with(|| shape_styles(group, &context));
                let is_unscaled = declared.get("vector-effect") == Some("non-scaling-stroke");
                self.shape(group, node, outline, styles, is_unscaled, &context)?;
            }
            ("svg" | "symbol", _) if !is_root => {
                self.viewport(group, source, size_from_use, &context)?
            }
            ("svg" | "g" | "a" | "use", _) => self.children(group, &context)?,
            ("switch", _) => {
                if !context.hidden && !self.omits_text && node.children().any(hints::is_html_label)
                {
                    self.warn(node, WarningKind::HtmlFallback);
                }
                self.children(group, &context)?;
            }
            #[cfg(feature = "svg-text")]
            ("text", _) => self.text(group, source, &context)?,
            _ => self.undrawable(node, &context)?,
        }
        let bounds = self
            .boxes
            .pop_if(|_| needs_box)
            .and_then(|own| own.bounds)
            .unwrap_or_default();
        if self.drawing.shapes.len() > first {
            self.apply_effects(group, node, declared, first, bounds, &context)?;
        }
        Ok(())
    }

    /// Updates the layer and the sublayer for what lies inside `node`.
    ///
    /// A group directly in the root starts a layer. A named group inside a layer starts a sublayer,
    /// unless it is drawn as a copy.
    fn enter_layer(&mut self, node: Node<'a, 'a>, context: &mut Context) {
        let name = node.tag_name().name();
        if let Place::Layer(layer) = context.layer
            && name == "g"
            && !context.is_copy
            && !layer_name(node).is_empty()
        {
            let parent = context.sublayer.replace(self.drawing.sublayers.len());
            self.drawing.sublayers.push(Sublayer {
                name: layer_name(node).into(),
                layer,
                parent,
            });
        }
        context.layer = match context.layer {
            Place::Root => Place::TopLevel,
            Place::TopLevel if name == "g" => {
                Place::Layer(self.drawing.add_layer(layer_name(node)))
            }
            Place::TopLevel => Place::Loose,
            place => place,
        };
    }

    /// Applies the `x` and `y` of a `use`, and passes its size on to the element that it copies.
    fn enter_use(&mut self, node: Node<'a, 'a>, context: &mut Context) {
        let mut attributes = self.attributes(node, context);
        context.size_from_use = [
            attributes.length("width", Axis::X),
            attributes.length("height", Axis::Y),
        ];
        context.transform *= Affine::translate(attributes.point("x", "y").to_vec2());
        context.is_copy = true;
    }

    /// Applies an element's filter, blend mode, clip path and mask to its shapes, which are those
    /// from index `first` on. `bounds` is its bounding box, if the clip path or the mask needs one.
    fn apply_effects(
        &mut self,
        group: &usvg::Group,
        node: Node<'a, 'a>,
        declared: &Declared<'a>,
        first: usize,
        bounds: Rect,
        context: &Context,
    ) -> Result<(), ReadError> {
        self.filter(node, declared, first);
        self.blend(node, declared, first);
        self.clip_path(group.clip_path(), first, bounds, context)?;
        if declared.has("mask") {
            self.mask(node, group.mask(), first, bounds, context)?;
        }
        Ok(())
    }

    /// Warns of an image, or of other content that we don't draw.
    fn undrawable(&mut self, node: Node<'a, 'a>, context: &Context) -> Result<(), ReadError> {
        let is_text = matches!(node.tag_name().name(), "text" | "flowRoot");
        if !is_text && !self.boxes.is_empty() {
            let area = self.templates(vec![node], context).area(0.0, 0.0);
            self.measure(node, &shapes::rectangle(area), context)?;
        }
        // draw.io's fallback for a label may be a picture of it.
        let is_label = || {
            let switch = node
                .parent()
                .filter(|&parent| svg_name(parent) == Some("switch"));
            hints::is_html_label(node)
                || switch.is_some_and(|switch| switch.children().any(hints::is_html_label))
        };
        match &mut self.mask {
            _ if context.hidden || (self.omits_text && (is_text || is_label())) => {}
            Some(fidelity) => *fidelity = Fidelity::Unknown,
            None if is_text => self.warn(node, WarningKind::Text),
            None if hints::is_html_label(node) => self.warn(node, WarningKind::HtmlLabel),
            None => self.warn(node, WarningKind::Image),
        }
        Ok(())
    }

    /// Returns an element's own transform, about its `transform-origin` in its `transform-box`. A
    /// box other than the view box is supported only for the fill box of a shape.
    pub(super) fn transform(
        &mut self,
        node: Node<'a, 'a>,
        transform: &str,
        declared: &Declared<'a>,
        outline: Option<&Outline>,
        context: &Context,
    ) -> Affine {
        let mut attributes = self.attributes(node, context);
        let mut corner = Point::ZERO;
        if let Some(reference) = declared
            .get("transform-box")
            .filter(|&reference| reference != "view-box")
        {
            match outline
                .and_then(Outline::bounds)
                .filter(|_| matches!(reference, "fill-box" | "content-box"))
            {
                Some(bounds) => {
                    (corner, attributes.basis.viewport) = (bounds.origin(), bounds.size())
                }
                None => attributes.reject("transform-box", reference),
            }
        }
        // The root is a CSS box, and so turns about its centre.
        let origin = declared
            .get("transform-origin")
            .or((context.layer == Place::Root).then_some("center"));
        attributes.transform(transform, origin, corner)
    }

    /// Draws a nested `svg` or a symbol.
    fn viewport(
        &mut self,
        group: &usvg::Group,
        source: &Source<'a>,
        [width, height]: [Option<f64>; 2],
        context: &Context,
    ) -> Result<(), ReadError> {
        let mut attributes = self.attributes(source.node, context);
        let width = width
            .or_else(|| attributes.length("width", Axis::X))
            .unwrap_or(context.basis.viewport.width);
        let height = height
            .or_else(|| attributes.length("height", Axis::Y))
            .unwrap_or(context.basis.viewport.height);
        if width <= 0.0 || height <= 0.0 {
            return Ok(());
        }
        let area = Rect::from_origin_size(attributes.point("x", "y"), (width, height));
        let viewport = Viewport::new(&mut attributes, area);
        self.inside(group, source, area, viewport, context)
    }

    /// Draws the content of a viewport, clipped to `area` unless it may overflow.
    pub(super) fn inside(
        &mut self,
        group: &usvg::Group,
        source: &Source<'a>,
        area: Rect,
        viewport: Viewport,
        context: &Context,
    ) -> Result<(), ReadError> {
        self.spend(source.node, 1)?;
        let first = self.drawing.shapes.len();
        let basis = Basis {
            viewport: viewport.content_size,
            ..context.basis
        };
        self.children(
            group,
            &Context {
                transform: context.transform * viewport.transform,
                basis,
                ..*context
            },
        )?;
        if !matches!(source.declared.get("overflow"), Some("visible" | "auto")) {
            self.apply_clip(source.node, window(area, context.transform), first)?;
        }
        Ok(())
    }

    /// Draws the content of a clip path, a mask or a pattern, and returns its shapes instead of
    /// leaving them in the drawing. Of `context`, only the basis for lengths is inherited.
    pub(super) fn content(
        &mut self,
        group: &usvg::Group,
        transform: Affine,
        context: &Context,
    ) -> Result<Vec<Shape>, ReadError> {
        let inner = Context {
            transform,
            opacity: 1.0,
            hidden: false,
            layer: Place::Layer(0),
            sublayer: None,
            is_copy: true,
            size_from_use: [None; 2],
            basis: context.basis,
        };
        let first = self.drawing.shapes.len();
        let boxes = std::mem::take(&mut self.boxes);
        self.children(group, &inner)?;
        self.boxes = boxes;
        Ok(self.drawing.shapes.split_off(first))
    }
}

/// What one visit to an element counts against the limit on segments. Attributes are parsed again
/// for each copy, so long ones count for more.
fn attribute_cost(node: Node<'_, '_>) -> usize {
    let bytes: usize = node
        .attributes()
        .filter(|found| found.name() != "href")
        .map(|found| found.value().len())
        .sum();
    1 + bytes / BYTES_PER_SEGMENT
}

/// Combines an element's own opacity, font size and visibility with those that it inherits.
fn inherit_style(context: &mut Context, group: &usvg::Group, declared: &Declared<'_>) {
    context.opacity *= f64::from(group.opacity().get());
    context.basis = context.basis.with_font_size(declared.get("font-size"));
    context.hidden = match declared.get("visibility") {
        Some("hidden" | "collapse") => true,
        Some("visible") => false,
        _ => context.hidden,
    };
    context.hidden |= context.opacity == 0.0;
}

/// Finds the group with this tag among the descendants of `group`.
fn find(group: &usvg::Group, tag: usvg::Transform) -> Option<&usvg::Group> {
    groups(group).find_map(|child| {
        if child.transform() == tag {
            Some(child)
        } else {
            find(child, tag)
        }
    })
}

/// Returns a group's Inkscape label, or else its id, or else an empty name.
fn layer_name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute((INKSCAPE, "label"))
        .filter(|label| !label.is_empty())
        .or_else(|| attribute(node, "id"))
        .unwrap_or("")
}
