//! Walks usvg's tree of the stand-in, and builds the drawing from the source elements that it names.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, Cap, Point, Rect, Size};
use roxmltree::{Document, Node};

use super::css::{self, Cascade, Declared};
use super::lengths::{Attributes, Axis, Basis, DEFAULT_FONT_SIZE};
use super::markers::{self, Marker};
use super::pages::Pages;
use super::resolve::resolve;
use super::stand_in::{Source, StandIn, marker_position};
use super::viewport::{Page, Viewport};
use super::xml::{INKSCAPE, attribute, href, line_of, quoted, svg_name};
use super::{Limit, ReadError, ReadOptions, copies, hints, paint, parse_path, path_data, shapes};
use crate::Outline;
use crate::drawing::{Clip, Color, Drawing, FillRule, Paint, Shape, Style, Sublayer, WarningKind, Warnings};
use crate::parallel::Threads;

/// Longer path data is read in its turn, so that little is in memory before its segments are counted.
const LONGEST_READ_AHEAD: usize = 4096;
/// The bytes of attributes that count as one of [`Limit::Segments`].
const BYTES_PER_SEGMENT: usize = 64;

pub(super) fn drawing(
    document: &Document<'_>,
    options: &ReadOptions,
    threads: Threads,
) -> Result<Drawing, ReadError> {
    let root = document.root_element();
    if svg_name(root) != Some("svg") {
        return Err(ReadError::NotSvg { root: root.tag_name().name().into() });
    }
    let over = |limit| ReadError::OverLimit { limit, line: line_of(root) };
    let mut drawing = Drawing::new(Size::ZERO);
    let basis = Basis { dpi: options.dpi, viewport: Size::ZERO, font_size: DEFAULT_FONT_SIZE };
    // Media queries ask for the page's size, which may in turn depend on the font's.
    let unstyled = Page::new(&mut Attributes { node: root, basis, warnings: &mut Warnings::new() })?;
    let texts = css::texts(document);
    let cascade = Cascade::new(&texts, unstyled.size(1.0, || None), &mut drawing.warnings).map_err(over)?;
    let root_basis = basis.with_font_size(cascade.in_place(root).get("font-size"));
    let page = Page::new(&mut Attributes { node: root, basis: root_basis, warnings: &mut drawing.warnings })?;

    let mut stand_in = StandIn::new(root, &cascade, page.viewport.content_size).map_err(over)?;
    drawing.warnings.merge(std::mem::take(&mut stand_in.warnings));
    // The stand-in has no images; this keeps files closed even if one day it has.
    let mut resolvers = usvg::Resolvers::default();
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    #[cfg(feature = "svg-text")]
    let fonts = super::text::Resolver::new(&options.fonts);
    #[cfg(feature = "svg-text")]
    let resolvers = usvg::Resolvers { font: &fonts, ..resolvers };
    let mut copies = copies::Room::new();
    let tree = resolve(&stand_in.xml, root, options, &resolvers, &mut copies)?;

    warn_of_broken_links(root, &stand_in, &mut drawing.warnings);
    hints::pixel_size(root, options.dpi).into_iter().for_each(|hint| drawing.warnings.add(hint));
    let mm_per_px = options.dpi.mm_per_px();
    let pages = Pages::new(root, Affine::scale(mm_per_px) * page.viewport.transform, options.page)?;
    let context = Context {
        transform: pages.shift * Affine::scale(mm_per_px),
        basis: Basis { viewport: page.size(1.0, || None), ..basis },
        opacity: 1.0,
        hidden: false,
        layer: Place::Root,
        sublayer: None,
        is_copy: false,
        size_from_use: [None; 2],
    };
    let mut walk = Walk {
        stand_in: &stand_in,
        page: &page,
        drawing,
        loose_layer: None,
        copies,
        threads,
        options,
        resolvers: &resolvers,
        patterns: HashMap::new(),
        #[cfg(feature = "svg-text")]
        fonts: &fonts,
        room: Limit::Segments.value(),
    };
    walk.children(tree.root(), &context)?;
    let mut drawing = walk.drawing;
    #[cfg(feature = "svg-text")]
    fonts.warn(&mut drawing.warnings);
    drawing.page = page.size(mm_per_px, || drawing.bounds());
    pages.finish(&mut drawing);
    Ok(drawing)
}

/// What an element takes from those around it.
#[derive(Clone, Copy)]
struct Context {
    /// From user units to the page.
    transform: Affine,
    basis: Basis,
    opacity: f64,
    /// The inherited `visibility`. usvg can't tell it for a shape with no paint.
    hidden: bool,
    layer: Place,
    sublayer: Option<usize>,
    /// Whether it is drawn for a `use`, a marker, a clip or a pattern.
    is_copy: bool,
    /// The width and the height that a `use` sets for the viewport that it copies.
    size_from_use: [Option<f64>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Above the root element.
    Root,
    /// Directly in the root element, where a group is a layer.
    TopLevel,
    /// In no top-level group.
    Loose,
    Layer(usize),
}

/// An element to draw, with its own `transform`.
struct Element<'a, 't> {
    node: Node<'a, 'a>,
    transform: Option<&'t str>,
    /// Its outline, if that has been read already.
    outline: Option<Outline>,
}

struct Walk<'a> {
    stand_in: &'a StandIn<'a>,
    page: &'a Page,
    options: &'a ReadOptions,
    resolvers: &'a usvg::Resolvers<'a>,
    drawing: Drawing,
    threads: Threads,
    /// The one layer of all shapes that are in no top-level group.
    loose_layer: Option<usize>,
    /// What is left of [`Limit::Segments`].
    room: usize,
    copies: copies::Room,
    /// The mean paint of each pattern so far, by its id.
    patterns: HashMap<String, Paint>,
    #[cfg(feature = "svg-text")]
    fonts: &'a super::text::Resolver<'a>,
}

impl<'a> Walk<'a> {
    fn children(&mut self, group: &usvg::Group, context: &Context) -> Result<(), ReadError> {
        for child in groups(group) {
            let Some(source) = self.stand_in.source(child) else {
                self.children(child, context)?;
                continue;
            };
            if let Some(xml) = self.stand_in.with_batch(source) {
                let tree = resolve(&xml, source.node, self.options, self.resolvers, &mut self.copies)?;
                find(tree.root(), child.transform()).map_or(Ok(()), |batch| self.children(batch, context))?;
                continue;
            }
            let mut styles = None;
            let own =
                Element { node: source.node, transform: source.declared.get("transform"), outline: None };
            self.element(child, source, own, *context, &mut styles)?;
            // Path data is most of a large file. What has a fault is read again, to be warned of.
            let followers = &source.followers;
            let read = |run: std::ops::Range<usize>| {
                Vec::from_iter(followers[run].iter().map(|(node, transform)| {
                    let (node, transform) = (*node, transform.as_deref());
                    let is_short = |data: &&str| data.len() < LONGEST_READ_AHEAD;
                    let data =
                        attribute(node, "d").filter(|_| node.tag_name().name() == "path").filter(is_short);
                    Element { node, transform, outline: data.and_then(|data| parse_path(data).ok()) }
                }))
            };
            self.threads.in_order(source.followers.len(), 256, read, |run| {
                run.into_iter()
                    .try_for_each(|element| self.element(child, source, element, *context, &mut styles))
            })?;
        }
        Ok(())
    }

    /// Draws `node`, for which `group` stands. `styles` keeps the paint that a run of shapes shares.
    fn element(
        &mut self,
        group: &usvg::Group,
        source: &Source<'a>,
        Element { node, transform, outline }: Element<'a, '_>,
        mut context: Context,
        styles: &mut Option<Vec<Option<Arc<Style>>>>,
    ) -> Result<(), ReadError> {
        let (name, declared) = (node.tag_name().name(), &source.declared);
        // Attributes are read again for each copy, so long ones count as segments too.
        let bytes: usize =
            node.attributes().filter(|found| found.name() != "href").map(|found| found.value().len()).sum();
        self.spend(node, 1 + bytes / BYTES_PER_SEGMENT)?;
        context.opacity *= f64::from(group.opacity().get());
        // A mask is ignored, but what it applies to can't be trusted to cover anything.
        if declared.get("mask").is_some_and(|mask| mask != "none") {
            context.opacity *= 0.99;
        }
        context.basis = context.basis.with_font_size(declared.get("font-size"));
        context.hidden = match declared.get("visibility") {
            Some("hidden" | "collapse") => true,
            Some("visible") => false,
            _ => context.hidden,
        };
        if context.opacity == 0.0 {
            return Ok(());
        }
        let outline = outline.or_else(|| {
            shapes::is_shape(name).then(|| shapes::outline(name, &mut self.attributes(node, &context)))
        });
        if let Some(transform) = transform.filter(|_| name != "symbol") {
            context.transform *= self.transform(node, transform, declared, outline.as_ref(), &context);
            // SVG shows nothing of an element whose transform can't be undone.
            if context.transform.determinant() == 0.0 {
                return Ok(());
            }
        }
        let is_root = context.layer == Place::Root;
        if let Place::Layer(layer) = context.layer
            && name == "g"
            && !context.is_copy
            && !layer_name(node).is_empty()
        {
            let parent = context.sublayer.replace(self.drawing.sublayers.len());
            self.drawing.sublayers.push(Sublayer { name: layer_name(node).into(), layer, parent });
        }
        context.layer = match context.layer {
            Place::Root => Place::TopLevel,
            Place::TopLevel if name == "g" => Place::Layer(self.drawing.add_layer(layer_name(node))),
            Place::TopLevel => Place::Loose,
            place => place,
        };
        let size_from_use = std::mem::take(&mut context.size_from_use);

        let first = self.drawing.shapes.len();
        match (name, outline) {
            (_, Some(outline)) => {
                if styles.is_none() {
                    *styles = Some(self.shape_styles(group, &context)?);
                }
                let is_unscaled = declared.get("vector-effect") == Some("non-scaling-stroke");
                self.shape(
                    group,
                    node,
                    outline,
                    styles.as_deref().unwrap_or_default(),
                    is_unscaled,
                    &context,
                )?;
            }
            ("svg", _) if is_root => {
                context.transform *= self.page.viewport.transform;
                context.basis.viewport = self.page.viewport.content_size;
                self.children(group, &context)?;
            }
            ("svg" | "symbol", _) => self.viewport(group, source, size_from_use, &context)?,
            ("use", _) => {
                let mut attributes = self.attributes(node, &context);
                context.size_from_use =
                    [attributes.length("width", Axis::X), attributes.length("height", Axis::Y)];
                context.transform *= Affine::translate(attributes.point("x", "y").to_vec2());
                context.is_copy = true;
                self.children(group, &context)?;
            }
            ("g" | "a", _) => self.children(group, &context)?,
            ("switch", _) => {
                if !context.hidden && node.children().any(hints::is_html_label) {
                    self.warn(node, WarningKind::HtmlFallback);
                }
                self.children(group, &context)?;
            }
            #[cfg(feature = "svg-text")]
            ("text", _) => {
                self.fonts.saw_text(!context.hidden);
                for child in group.children() {
                    let usvg::Node::Text(text) = child else { continue };
                    for (outline, style) in
                        self.fonts.outlines(text, context.opacity, &mut self.drawing.warnings)
                    {
                        self.spend(node, outline.elements().len())?;
                        self.push(Shape::new(outline, style).with_transform(context.transform), &context);
                    }
                }
            }
            _ if context.hidden => {}
            _ if name == "text" || name == "flowRoot" => self.warn(node, WarningKind::Text),
            _ if hints::is_html_label(node) => self.warn(node, WarningKind::HtmlLabel),
            _ => self.warn(node, WarningKind::Image),
        }
        if self.drawing.shapes.len() > first {
            for (property, kind) in [("filter", WarningKind::Filter), ("mask", WarningKind::Mask)] {
                if declared.get(property).is_some_and(|value| value != "none") {
                    self.warn(node, kind);
                }
            }
            self.clip_path(group.clip_path(), first, &context)?;
        }
        Ok(())
    }

    fn transform(
        &mut self,
        node: Node<'a, 'a>,
        transform: &str,
        declared: &Declared<'a>,
        outline: Option<&Outline>,
        context: &Context,
    ) -> Affine {
        let mut attributes = self.attributes(node, context);
        let mut corner = Point::ZERO;
        if let Some(reference) = declared.get("transform-box").filter(|&reference| reference != "view-box") {
            match outline
                .and_then(Outline::bounds)
                .filter(|_| matches!(reference, "fill-box" | "content-box"))
            {
                Some(bounds) => (corner, attributes.basis.viewport) = (bounds.origin(), bounds.size()),
                None => attributes.reject("transform-box", reference),
            }
        }
        // The root is a CSS box, and so turns about its centre.
        let origin = declared.get("transform-origin").or((context.layer == Place::Root).then_some("center"));
        attributes.transform(transform, origin, corner)
    }

    /// Draws a shape's paths and markers in their paint order.
    fn shape(
        &mut self,
        group: &usvg::Group,
        node: Node<'a, 'a>,
        mut outline: Outline,
        styles: &[Option<Arc<Style>>],
        is_unscaled: bool,
        context: &Context,
    ) -> Result<(), ReadError> {
        self.spend(node, outline.elements().iter().map(path_data::weight).sum())?;
        if outline.is_empty() {
            return Ok(());
        }
        if !context.transform.is_finite() {
            self.attributes(node, context).reject("transform", "too large");
            return Ok(());
        }

        for (index, (child, style)) in group.children().iter().zip(styles).enumerate() {
            if let usvg::Node::Group(placed) = child {
                self.markers(placed, &outline, context)?;
            } else if let Some(style) = style {
                let outline =
                    if index + 1 == styles.len() { std::mem::take(&mut outline) } else { outline.clone() };
                let mut shape = Shape::new(outline, Arc::clone(style)).with_transform(context.transform);
                // A circle of no radius is a dot to a pen, but SVG gives it no cap to paint.
                if shape.outline.elements().len() == 2
                    && matches!(node.tag_name().name(), "circle" | "ellipse")
                    && let Some(stroke) = &mut Arc::make_mut(&mut shape.style).stroke
                {
                    stroke.cap = Cap::Butt;
                }
                if is_unscaled {
                    // The stroke is measured in the root's pixels, so the outline is moved there.
                    let pixel = Affine::scale(context.basis.dpi.mm_per_px());
                    shape
                        .outline
                        .apply_affine(pixel.inverse() * std::mem::replace(&mut shape.transform, pixel));
                }
                if let Some(stated) =
                    self.attributes(node, context).parsed::<f64>("pathLength").filter(|&stated| stated > 0.0)
                    && let Some(stroke) = &mut Arc::make_mut(&mut shape.style).stroke
                {
                    let scale = shape.outline.length(1e-9) / stated;
                    stroke
                        .dashes
                        .iter_mut()
                        .chain([&mut stroke.dash_offset])
                        .for_each(|length| *length *= scale);
                }
                self.push(shape, context);
            }
        }
        Ok(())
    }

    fn push(&mut self, shape: Shape, context: &Context) {
        let layer = match context.layer {
            Place::Layer(layer) => layer,
            _ => *self.loose_layer.get_or_insert_with(|| self.drawing.add_layer("")),
        };
        self.drawing.shapes.push(Shape { layer, sublayer: context.sublayer, ..shape });
    }

    /// For each child of a shape's group, its style if it is a path that shows.
    fn shape_styles(
        &mut self,
        group: &usvg::Group,
        context: &Context,
    ) -> Result<Vec<Option<Arc<Style>>>, ReadError> {
        let mut style_of = |child: &usvg::Node| {
            let usvg::Node::Path(path) = child else { return Ok(None) };
            let Some(mut style) =
                paint::style(path, context.opacity).filter(|style| style.is_painted() || !context.hidden)
            else {
                return Ok(None);
            };
            let fill =
                style.fill.as_mut().map(|fill| &mut fill.paint).zip(path.fill().map(usvg::Fill::paint));
            let stroke = style
                .stroke
                .as_mut()
                .map(|stroke| &mut stroke.paint)
                .zip(path.stroke().map(usvg::Stroke::paint));
            for (paint, source) in fill.into_iter().chain(stroke) {
                if let usvg::Paint::Pattern(pattern) = source {
                    let mean = self.pattern(pattern, context)?;
                    *paint = Paint { opacity: paint.opacity * mean.opacity, ..mean };
                }
            }
            Ok(Some(Arc::new(style)))
        };
        group.children().iter().map(&mut style_of).collect()
    }

    fn pattern(&mut self, pattern: &usvg::Pattern, context: &Context) -> Result<Paint, ReadError> {
        if let Some(&mean) = self.patterns.get(pattern.id()) {
            return Ok(mean);
        }
        let (first, warnings) = (self.drawing.shapes.len(), self.drawing.warnings.clone());
        self.children(
            pattern.root(),
            &Context {
                transform: Affine::IDENTITY,
                opacity: 1.0,
                hidden: false,
                layer: Place::Layer(0),
                is_copy: true,
                ..*context
            },
        )?;
        self.drawing.warnings = warnings;
        let node = self.stand_in.element_by_id(pattern.id());
        let mean = super::pattern::mean(node, pattern, &self.drawing.shapes.split_off(first));
        self.patterns.insert(pattern.id().into(), mean);
        Ok(mean)
    }

    /// Repeats each marker that usvg put on the token path at the true vertices.
    fn markers(
        &mut self,
        placed: &usvg::Group,
        outline: &Outline,
        context: &Context,
    ) -> Result<(), ReadError> {
        for instance in groups(placed) {
            let (position, scale) =
                (marker_position(instance.transform()), paint::true_width(instance.transform().sx));
            let Some(content) = groups(instance).next().filter(|_| scale > 0.0) else { continue };
            let Some(source) = self.stand_in.source(content) else { continue };
            let Some(marker) = Marker::new(&mut self.attributes(source.node, context)) else { continue };
            for vertex in markers::vertices(outline, position) {
                let transform = context.transform * marker.placement(&vertex, position, scale);
                self.inside(
                    content,
                    source,
                    marker.area,
                    marker.viewport,
                    &Context { transform, is_copy: true, ..*context },
                )?;
            }
        }
        Ok(())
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
        let width =
            width.or_else(|| attributes.length("width", Axis::X)).unwrap_or(context.basis.viewport.width);
        let height =
            height.or_else(|| attributes.length("height", Axis::Y)).unwrap_or(context.basis.viewport.height);
        if width <= 0.0 || height <= 0.0 {
            return Ok(());
        }
        let area = Rect::from_origin_size(attributes.point("x", "y"), (width, height));
        let viewport = Viewport::new(&mut attributes, area);
        self.inside(group, source, area, viewport, context)
    }

    /// Draws the content of a viewport, clipped to `area` unless it may overflow.
    fn inside(
        &mut self,
        group: &usvg::Group,
        source: &Source<'a>,
        area: Rect,
        viewport: Viewport,
        context: &Context,
    ) -> Result<(), ReadError> {
        self.spend(source.node, 1)?;
        let first = self.drawing.shapes.len();
        let basis = Basis { viewport: viewport.content_size, ..context.basis };
        self.children(
            group,
            &Context { transform: context.transform * viewport.transform, basis, ..*context },
        )?;
        if !matches!(source.declared.get("overflow"), Some("visible" | "auto")) {
            let window = Shape::new(shapes::rectangle(area), Style::filled(Color::BLACK, FillRule::NonZero));
            self.apply_clip(source.node, vec![window.with_transform(context.transform)], first)?;
        }
        Ok(())
    }

    /// Clips the shapes from `first` on by a `clipPath`, and by those that clip it in turn.
    fn clip_path(
        &mut self,
        mut clip: Option<&usvg::ClipPath>,
        first: usize,
        context: &Context,
    ) -> Result<(), ReadError> {
        while let Some(path) = clip {
            clip = path.clip_path();
            let Some(node) = self.stand_in.element_by_id(path.id()) else { continue };
            let mut inner = Context {
                opacity: 1.0,
                hidden: false,
                size_from_use: [None; 2],
                layer: Place::Layer(0),
                is_copy: true,
                ..*context
            };
            let declared = self.stand_in.cascade.in_place(node);
            if let Some(transform) = declared.get("transform") {
                inner.transform *= self.transform(node, transform, &declared, None, &inner);
            }
            if attribute(node, "clipPathUnits") == Some("objectBoundingBox") {
                let to_user = context.transform.inverse();
                let outlines = self.drawing.shapes[first..]
                    .iter()
                    .map(|shape| (to_user * shape.transform) * &shape.outline);
                let bounds = outlines
                    .filter_map(|outline| outline.bounds())
                    .reduce(|a, b| a.union(b))
                    .unwrap_or_default();
                inner.transform *= Affine::map_unit_square(bounds);
            }
            let end = self.drawing.shapes.len();
            self.children(path.root(), &inner)?;
            let region = self.drawing.shapes.split_off(end);
            self.apply_clip(node, region, first)?;
        }
        Ok(())
    }

    fn apply_clip(&mut self, node: Node<'a, 'a>, region: Vec<Shape>, first: usize) -> Result<(), ReadError> {
        self.spend(node, self.drawing.shapes.len() - first)?;
        let clip = Arc::new(Clip::new(region));
        for shape in &mut self.drawing.shapes[first..] {
            shape.clips.push(Arc::clone(&clip));
        }
        Ok(())
    }

    fn spend(&mut self, node: Node<'a, 'a>, segments: usize) -> Result<(), ReadError> {
        let over = || ReadError::OverLimit { limit: Limit::Segments, line: line_of(node) };
        self.room = self.room.checked_sub(segments).ok_or_else(over)?;
        Ok(())
    }

    fn attributes(&mut self, node: Node<'a, 'a>, context: &Context) -> Attributes<'a, '_> {
        Attributes { node, basis: context.basis, warnings: &mut self.drawing.warnings }
    }

    fn warn(&mut self, node: Node<'a, 'a>, kind: WarningKind) {
        self.drawing.warnings.add_with(kind, || format!("line {}", line_of(node)));
    }
}

fn groups(group: &usvg::Group) -> impl Iterator<Item = &usvg::Group> {
    group.children().iter().filter_map(|child| match child {
        usvg::Node::Group(group) => Some(&**group),
        _ => None,
    })
}

/// The group with this tag.
fn find(group: &usvg::Group, tag: usvg::Transform) -> Option<&usvg::Group> {
    groups(group).find_map(|child| if child.transform() == tag { Some(child) } else { find(child, tag) })
}

fn layer_name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute((INKSCAPE, "label"))
        .filter(|label| !label.is_empty())
        .or_else(|| attribute(node, "id"))
        .unwrap_or("")
}

/// Counts the `use` elements that usvg has nothing to copy for.
fn warn_of_broken_links(root: Node<'_, '_>, stand_in: &StandIn<'_>, warnings: &mut Warnings) {
    for node in root.descendants().filter(|&node| svg_name(node) == Some("use")) {
        let Some(target) = href(node) else { continue };
        if target.strip_prefix('#').and_then(|id| stand_in.element_by_id(id)).is_none() {
            warnings
                .add_with(WarningKind::BrokenLink, || format!("line {}: {}", line_of(node), quoted(target)));
        }
    }
}
