//! Walks usvg's tree of the stand-in, and builds the drawing from the source elements that it names.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, Cap, Point, Rect, Size};
use roxmltree::{Document, Node};

use super::css::{self, Cascade, Declared};
use super::lengths::{Attributes, Axis, Basis, DEFAULT_FONT_SIZE, Templates};
use super::markers::{self, Marker};
use super::mask::{self, Fidelity};
use super::pages::Pages;
use super::resolve::resolve;
use super::stand_in::{Source, StandIn, marker_position};
use super::viewport::{Page, Viewport};
use super::{ReadError, ReadOptions, bands, copies, hints, paint, pattern, shapes};
use crate::Outline;
use crate::drawing::{
    Clip, ClipKind, Color, Drawing, FillRule, Paint, Pattern, Shape, Style, Sublayer, WarningKind, Warnings,
};
use crate::input::xml::{INKSCAPE, attribute, href, line_of, quoted, svg_name};
use crate::input::{Limit, parse_path, path_data};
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
        boxes: Vec::new(),
        mask: None,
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

/// The bounds of an element's geometry in its user units. What is hidden or unpainted counts, and markers don't.
struct BoundingBox {
    from_page: Affine,
    bounds: Option<Rect>,
}

/// A path's style, and the patterns and gradients that it has the mean colours of.
type Painted = (Arc<Style>, paint::Servers);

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
    /// The shapes and the mean paint of each pattern so far, by its id.
    patterns: HashMap<String, (Arc<[Shape]>, Paint)>,
    /// The bounding boxes of the elements around this one that need theirs.
    boxes: Vec<BoundingBox>,
    /// Inside a mask, what its images and filters so far make of it.
    mask: Option<Fidelity>,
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
        styles: &mut Option<Vec<Option<Painted>>>,
    ) -> Result<(), ReadError> {
        let (name, declared) = (node.tag_name().name(), &source.declared);
        // Attributes are read again for each copy, so long ones count as segments too.
        let bytes: usize =
            node.attributes().filter(|found| found.name() != "href").map(|found| found.value().len()).sum();
        self.spend(node, 1 + bytes / BYTES_PER_SEGMENT)?;
        context.opacity *= f64::from(group.opacity().get());
        context.basis = context.basis.with_font_size(declared.get("font-size"));
        context.hidden = match declared.get("visibility") {
            Some("hidden" | "collapse") => true,
            Some("visible") => false,
            _ => context.hidden,
        };
        context.hidden |= context.opacity == 0.0;
        if context.opacity == 0.0 && self.boxes.is_empty() {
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
        if is_root {
            context.transform *= self.page.viewport.transform;
            context.basis.viewport = self.page.viewport.content_size;
        } else if name == "use" {
            let mut attributes = self.attributes(node, &context);
            context.size_from_use =
                [attributes.length("width", Axis::X), attributes.length("height", Axis::Y)];
            context.transform *= Affine::translate(attributes.point("x", "y").to_vec2());
            context.is_copy = true;
        }
        let needs_box = group.mask().is_some() || self.clips_by_box(group.clip_path());
        if needs_box {
            self.boxes.push(BoundingBox { from_page: context.transform.inverse(), bounds: None });
        }

        let first = self.drawing.shapes.len();
        match (name, outline) {
            (_, Some(outline)) => {
                self.measure(node, &outline, &context)?;
                let styles = styles.get_or_insert_with(|| shape_styles(group, &context));
                let is_unscaled = declared.get("vector-effect") == Some("non-scaling-stroke");
                self.shape(group, node, outline, styles, is_unscaled, &context)?;
            }
            ("svg" | "symbol", _) if !is_root => self.viewport(group, source, size_from_use, &context)?,
            ("svg" | "g" | "a" | "use", _) => self.children(group, &context)?,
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
                    let cells = super::text::cells(text);
                    self.measure(node, &shapes::rectangle(cells), &context)?;
                    for (outline, style, servers) in
                        self.fonts.outlines(text, context.opacity, &mut self.drawing.warnings)
                    {
                        self.spend(node, outline.elements().len())?;
                        let shape = Shape::new(outline, style).with_transform(context.transform);
                        self.push_served(node, shape, &servers, cells, &context)?;
                    }
                }
            }
            _ => self.undrawable(node, &context)?,
        }
        let bounds = self.boxes.pop_if(|_| needs_box).and_then(|own| own.bounds).unwrap_or_default();
        if self.drawing.shapes.len() > first {
            self.filter(node, declared, first);
            self.clip_path(group.clip_path(), first, bounds, &context)?;
            if declared.has("mask") {
                self.mask(node, group.mask(), first, bounds, &context)?;
            }
        }
        Ok(())
    }

    /// Adds an outline to the bounding boxes around it.
    fn measure(&mut self, node: Node<'a, 'a>, outline: &Outline, context: &Context) -> Result<(), ReadError> {
        self.spend(node, self.boxes.len() * outline.elements().len())?;
        for around in &mut self.boxes {
            let own = (around.from_page * context.transform * outline).bounds();
            around.bounds = own.into_iter().chain(around.bounds).reduce(|a, b| a.union(b));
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
        match &mut self.mask {
            _ if context.hidden => {}
            Some(fidelity) => *fidelity = Fidelity::Unknown,
            None if is_text => self.warn(node, WarningKind::Text),
            None if hints::is_html_label(node) => self.warn(node, WarningKind::HtmlLabel),
            None => self.warn(node, WarningKind::Image),
        }
        Ok(())
    }

    /// A filter on the shapes from `first` on is ignored, unless they are a mask's.
    fn filter(&mut self, node: Node<'a, 'a>, declared: &Declared<'a>, first: usize) {
        let Some(link) = declared.get("filter").filter(|&link| link != "none") else { return };
        let Some(fidelity) = &mut self.mask else { return self.warn(node, WarningKind::Filter) };
        let filter =
            svgtypes::FuncIRI::from_str(link).ok().and_then(|link| self.stand_in.element_by_id(link.0));
        let own = filter.map_or(Fidelity::Unknown, |filter| {
            mask::apply_filter(filter, &mut self.drawing.shapes[first..])
        });
        *fidelity = own.max(*fidelity);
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
        styles: &[Option<Painted>],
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
                let boxes = std::mem::take(&mut self.boxes);
                self.markers(placed, &outline, context)?;
                self.boxes = boxes;
            } else if let Some((style, servers)) = style {
                let is_served = servers.iter().any(Option::is_some);
                let bounds = is_served.then(|| outline.bounds()).flatten().unwrap_or_default();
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
                self.push_served(node, shape, servers, bounds, context)?;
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

    /// Adds a shape with its patterns. In a mask, a gradient becomes bands. `bounds` are in user units.
    fn push_served(
        &mut self,
        node: Node<'a, 'a>,
        mut shape: Shape,
        servers: &paint::Servers,
        bounds: Rect,
        context: &Context,
    ) -> Result<(), ReadError> {
        let mut bands = Vec::new();
        for (is_stroke, server) in [false, true].into_iter().zip(servers) {
            let (id, stops) = match server {
                Some(usvg::Paint::Pattern(pattern)) => {
                    self.apply_pattern(&mut shape, is_stroke, pattern, bounds, context)?;
                    continue;
                }
                Some(usvg::Paint::LinearGradient(gradient)) => (gradient.id(), gradient.stops()),
                Some(usvg::Paint::RadialGradient(gradient)) => (gradient.id(), gradient.stops()),
                _ => continue,
            };
            if let Some(gradient) = self.stand_in.element_by_id(id).filter(|_| self.mask.is_some()) {
                bands.extend(
                    self.split_into_bands(&mut shape, is_stroke, gradient, stops, bounds, context)
                        .into_iter()
                        .map(|band| (is_stroke, band)),
                );
                self.spend(node, bands.len().saturating_mul(shape.outline.elements().len() + 8))?;
            }
        }
        let strokes_from = bands.partition_point(|(is_stroke, _)| !is_stroke);
        let mut bands = bands.into_iter().map(|(_, band)| band);
        bands.by_ref().take(strokes_from).for_each(|band| self.push(band, context));
        self.push(shape, context);
        bands.for_each(|band| self.push(band, context));
        Ok(())
    }

    /// Takes a gradient off the shape, and gives a copy of the shape for each of its bands.
    fn split_into_bands(
        &mut self,
        shape: &mut Shape,
        is_stroke: bool,
        gradient: Node<'a, 'a>,
        stops: &[usvg::Stop],
        bounds: Rect,
        context: &Context,
    ) -> Vec<Shape> {
        let Some(mean) = paint_of(Arc::make_mut(&mut shape.style), is_stroke).copied() else {
            return Vec::new();
        };
        let border = shape.style.stroke.as_ref().map_or(0.0, |stroke| stroke.width * stroke.miter_limit)
            + 0.01 * bounds.size().max_side();
        let mut gradient = self.templates(self.stand_in.templates(gradient), context);
        let Some(bands) = bands::bands(&mut gradient, stops, bounds, bounds.inflate(border, border)) else {
            return Vec::new();
        };
        let style = Arc::make_mut(&mut shape.style);
        let alone = if is_stroke {
            Style { stroke: style.stroke.take(), ..Style::default() }
        } else {
            Style { fill: style.fill.take(), ..Style::default() }
        };
        let opacity = mean.opacity / paint::gradient_mean(stops).opacity.max(f64::MIN_POSITIVE);
        let copy = |(band, paint): (Outline, Paint)| {
            let mut style = alone.clone();
            paint_of(&mut style, is_stroke)
                .into_iter()
                .for_each(|own| *own = Paint { opacity: opacity * paint.opacity, ..paint });
            let band = Shape::new(band, Style::filled(Color::BLACK, FillRule::EvenOdd))
                .with_transform(context.transform);
            Shape { style: Arc::new(style), clips: vec![Arc::new(Clip::new(vec![band]))], ..shape.clone() }
        };
        bands.into_iter().map(copy).collect()
    }

    /// Gives a shape's fill or stroke a pattern's tiles, and their mean as its paint.
    fn apply_pattern(
        &mut self,
        shape: &mut Shape,
        is_stroke: bool,
        pattern: &usvg::Pattern,
        bounds: Rect,
        context: &Context,
    ) -> Result<(), ReadError> {
        // usvg gives the pattern of `context-fill` a new id. That one stays black, and is warned of as a mean.
        let Some(node) = self.stand_in.element_by_id(pattern.id()) else { return Ok(()) };
        let placed = pattern::tile(&mut self.templates(self.stand_in.templates(node), context), bounds);
        let style = Arc::make_mut(&mut shape.style);
        let Some((tile, transform)) = placed else {
            if is_stroke {
                style.stroke = None
            } else {
                style.fill = None
            }
            return Ok(());
        };
        let Some(paint) = paint_of(style, is_stroke) else { return Ok(()) };
        if !self.patterns.contains_key(pattern.id()) {
            let shapes = self.content(pattern.root(), Affine::IDENTITY, context)?;
            let mean = pattern::mean(tile, &shapes);
            self.patterns.insert(pattern.id().into(), (shapes.into(), mean));
        }
        let (shapes, mean) = self.patterns[pattern.id()].clone();
        let transform = shape.transform.inverse() * context.transform * transform;
        let tiles = Some(Arc::new(Pattern { tile, shapes, transform, opacity: paint.opacity }));
        *paint = Paint { opacity: paint.opacity * mean.opacity, ..mean };
        if is_stroke {
            style.stroke_pattern = tiles
        } else {
            style.fill_pattern = tiles
        }
        Ok(())
    }

    /// The shapes of a clip, a mask or a pattern, which take only their units from the element that uses them.
    fn content(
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
            self.apply_clip(source.node, window(area, context.transform), first)?;
        }
        Ok(())
    }

    fn clips_by_box(&self, clip: Option<&usvg::ClipPath>) -> bool {
        let mut nodes = std::iter::successors(clip, |clip| clip.clip_path())
            .filter_map(|clip| self.stand_in.element_by_id(clip.id()));
        nodes.any(|node| attribute(node, "clipPathUnits").map(str::trim) == Some("objectBoundingBox"))
    }

    /// Clips the shapes from `first` on by a `clipPath`, and by those that clip it in turn.
    fn clip_path(
        &mut self,
        clip: Option<&usvg::ClipPath>,
        first: usize,
        bounds: Rect,
        context: &Context,
    ) -> Result<(), ReadError> {
        for path in std::iter::successors(clip, |clip| clip.clip_path()) {
            let Some(node) = self.stand_in.element_by_id(path.id()) else { continue };
            let declared = self.stand_in.cascade.in_place(node);
            let context = &Context { layer: Place::Loose, ..*context };
            let own = declared
                .get("transform")
                .map_or(Affine::IDENTITY, |text| self.transform(node, text, &declared, None, context));
            let units = self.templates(vec![node], context).content_units("clipPathUnits", bounds);
            let region = self.content(path.root(), context.transform * own * units, context)?;
            self.apply_clip(node, Clip::new(region), first)?;
        }
        Ok(())
    }

    /// Clips the shapes from `first` on, which are those of `user`, by a mask and by those that mask it in turn.
    fn mask(
        &mut self,
        user: Node<'a, 'a>,
        mask: Option<&usvg::Mask>,
        first: usize,
        bounds: Rect,
        context: &Context,
    ) -> Result<(), ReadError> {
        let mut worst = if mask.is_some() { Fidelity::Hard } else { Fidelity::Unknown };
        for mask in std::iter::successors(mask, |mask| mask.mask()) {
            let Some(node) = self.stand_in.element_by_id(mask.id()) else { continue };
            let mut attributes = self.templates(vec![node], context);
            let units = attributes.choose_units("maskUnits", bounds);
            let area = units.transform_rect_bbox(attributes.area(-10.0, 120.0));
            let transform = context.transform * attributes.content_units("maskContentUnits", bounds);
            let is_alpha = self.stand_in.cascade.in_place(node).get("mask-type") == Some("alpha");
            let kind = if is_alpha { ClipKind::Alpha } else { ClipKind::Luminance };

            let outer = self.mask.replace(Fidelity::Hard);
            let shapes = self.content(mask.root(), transform, context)?;
            let effects = std::mem::replace(&mut self.mask, outer).unwrap_or(Fidelity::Hard);
            worst = worst.max(effects).max(mask::fidelity(&shapes, kind));
            if effects != Fidelity::Unknown {
                self.apply_clip(node, window(area, context.transform), first)?;
                self.apply_clip(node, Clip::mask(shapes, kind), first)?;
            }
        }
        if worst != Fidelity::Hard {
            self.warn(user, if worst == Fidelity::Soft { WarningKind::SoftMask } else { WarningKind::Mask });
            self.drawing.shapes[first..]
                .iter_mut()
                .for_each(|shape| mask::make_translucent(Arc::make_mut(&mut shape.style)));
        }
        Ok(())
    }

    fn apply_clip(&mut self, node: Node<'a, 'a>, clip: Clip, first: usize) -> Result<(), ReadError> {
        self.spend(node, self.drawing.shapes.len() - first)?;
        let clip = Arc::new(clip);
        for shape in &mut self.drawing.shapes[first..] {
            shape.clips.push(Arc::clone(&clip));
        }
        Ok(())
    }

    fn templates(&mut self, nodes: Vec<Node<'a, 'a>>, context: &Context) -> Templates<'a, '_> {
        Templates { nodes, basis: context.basis, warnings: &mut self.drawing.warnings }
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

/// For each child of a shape's group, its paint if it is a path that shows.
fn shape_styles(group: &usvg::Group, context: &Context) -> Vec<Option<Painted>> {
    let style_of = |child: &usvg::Node| {
        let usvg::Node::Path(path) = child else { return None };
        let style =
            paint::style(path, context.opacity).filter(|style| style.is_painted() || !context.hidden)?;
        Some((Arc::new(style), paint::servers(path)))
    };
    group.children().iter().map(style_of).collect()
}

fn paint_of(style: &mut Style, is_stroke: bool) -> Option<&mut Paint> {
    if is_stroke {
        style.stroke.as_mut().map(|stroke| &mut stroke.paint)
    } else {
        style.fill.as_mut().map(|fill| &mut fill.paint)
    }
}

fn window(area: Rect, transform: Affine) -> Clip {
    Clip::new(vec![
        Shape::new(shapes::rectangle(area), Style::filled(Color::BLACK, FillRule::NonZero))
            .with_transform(transform),
    ])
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
