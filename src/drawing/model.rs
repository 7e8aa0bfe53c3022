//! The types of a drawing: its layers, its shapes, and their styles, patterns and clips. They share
//! a file because they are recursive: patterns and clips are made of shapes in turn.

use std::sync::Arc;

use kurbo::{Affine, Rect, Size};

use super::source::Source;
use super::{Color, Fill, FillRule, Stroke, Warnings};
use crate::Outline;

/// A picture at its true size: millimetres from the page's top left corner, y down.
///
/// ```
/// use loftsman::drawing::{Color, Drawing, Shape, Style};
/// use loftsman::kurbo::{BezPath, Size};
///
/// let mut drawing = Drawing::new(Size::new(100.0, 100.0));
/// let layer = drawing.add_layer("sketch");
/// let path = BezPath::from_svg("M10 10Q50 90 90 10")?;
/// drawing.shapes.push(Shape::new((&path).into(), Style::hairline(Color::BLACK)).in_layer(layer));
/// assert_eq!(drawing.bounds().map(|bounds| bounds.y1), Some(50.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("document", "scene"))]
pub struct Drawing {
    /// The size of the page.
    pub page: Size,
    /// The layers, which [`Shape::layer`] indexes.
    pub layers: Vec<Layer>,
    /// The named parts of layers, which [`Shape::sublayer`] indexes.
    pub sublayers: Vec<Sublayer>,
    /// The shapes of all layers, in paint order: the last is on top.
    pub shapes: Vec<Shape>,
    /// Warnings about what the reader had to skip, assume or approximate.
    pub warnings: Warnings,
    /// The error that the shapes already have, in millimetres, against the geometry that they
    /// approximate. A plot subtracts it from its tolerance.
    pub deviation: f64,
    /// The files that it was read from, in order. It is empty for a single file that has no
    /// coordinates of its own.
    pub(crate) sources: Vec<Source>,
}

/// A named part of a drawing. Two layers may share a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layer {
    /// The name, as the user wrote it. It is empty if the layer has none.
    pub name: String,
    /// For a [promoted](Drawing::promote_sublayers) sublayer, the earlier layer that it is a part
    /// of.
    pub parent: Option<usize>,
}

/// A named part of a layer. Its shapes belong to the layer until it is
/// [promoted](Drawing::promote_sublayers).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sublayer {
    /// The name, as the user wrote it.
    pub name: String,
    /// The layer that it lies in.
    pub layer: usize,
    /// The earlier sublayer that it lies in, if any.
    pub parent: Option<usize>,
}

/// An outline with its paint.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shape {
    /// The geometry in the shape's own coordinates, in which stroke widths and dashes are measured.
    pub outline: Outline,
    /// The transform from the shape's own coordinates to the page.
    pub transform: Affine,
    /// The paint. Shapes that look alike share one.
    pub style: Arc<Style>,
    /// The shape shows only where it is inside all of these.
    pub clips: Vec<Arc<Clip>>,
    /// An index into [`Drawing::layers`]. An index past their end stands for a layer with no name.
    pub layer: usize,
    /// The index in [`Drawing::sublayers`] of the innermost one that it lies in, if any.
    pub sublayer: Option<usize>,
}

/// The fill and stroke of a shape. With neither, the shape is unpainted.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The paint inside the outline.
    pub fill: Option<Fill>,
    /// The paint along the outline.
    pub stroke: Option<Stroke>,
    /// Whether the fill is painted over the stroke, and not under it.
    pub fill_on_top: bool,
    /// Whether strokes of this style bound areas where they join into closed contours, as lines do
    /// in CAD. A plot fills those areas on a layer that has no fills of its own.
    pub encloses: bool,
    /// Whether its lines only mark the surface, as those of stroke-font text and of hatches do. Like
    /// the lines of a fill, they form no contours, and so get no kerf, tabs or warning of gaps.
    pub marks_only: bool,
    /// The pattern of the fill, if it has one. The fill's own paint is then the pattern's mean.
    pub fill_pattern: Option<Arc<Pattern>>,
    /// The pattern of the stroke, if it has one. The stroke's own paint is then the pattern's mean.
    pub stroke_pattern: Option<Arc<Pattern>>,
    /// For a stroke of varying width, its widths at the start and the end of each segment. The
    /// outline is then one subpath of lines and circular arcs. It is empty for a constant width.
    pub(crate) tapers: Vec<[f64; 2]>,
}

/// A tile of shapes that repeats in rows and columns, like SVG's `<pattern>`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pattern {
    /// The rectangle of one tile, in the pattern's coordinates, which are the page coordinates of
    /// its shapes. They show only inside it, and it repeats with no gaps.
    pub tile: Rect,
    /// The shapes, in paint order.
    pub shapes: Arc<[Shape]>,
    /// The transform from the pattern's coordinates to those of the shape that it paints.
    pub transform: Affine,
    /// The opacity of the whole.
    pub opacity: f64,
}

/// A clip path or a mask: a region of the page outside which a shape is hidden. It is made of
/// shapes, which may have clips of their own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("clipPath", "mask"))]
pub struct Clip {
    /// The shapes, in paint order.
    pub shapes: Vec<Shape>,
    /// How they make the region.
    pub kind: ClipKind,
}

/// How the shapes of a [`Clip`] make its region.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClipKind {
    /// A clip path. The region is the union of the shapes' fills, and of their style only the fill
    /// rule counts.
    #[default]
    Union,
    /// A luminance mask. The shapes are painted on black, and the region is where the result is at
    /// least half as light as white.
    Luminance,
    /// An alpha mask. The region is where the painted shapes are at least half opaque.
    Alpha,
}

impl ClipKind {
    /// The mask value that opaque paint of this colour gives, from 0 for outside to 1 for inside.
    pub fn level(self, color: Color) -> f64 {
        if self == Self::Luminance {
            1.0 - color.darkness()
        } else {
            1.0
        }
    }
}

impl Drawing {
    /// An empty page.
    pub fn new(page: Size) -> Self {
        Self {
            page,
            layers: Vec::new(),
            sublayers: Vec::new(),
            shapes: Vec::new(),
            warnings: Warnings::new(),
            deviation: 0.0,
            sources: Vec::new(),
        }
    }

    /// Adds a layer and returns its index.
    pub fn add_layer(&mut self, name: impl Into<String>) -> usize {
        self.layers.push(Layer {
            name: name.into(),
            parent: None,
        });
        self.layers.len() - 1
    }

    /// Turns each sublayer whose name `is_wanted` into a new layer. Its shapes move there, and so
    /// do those of the sublayers inside it, unless these are promoted too.
    pub fn promote_sublayers(&mut self, is_wanted: impl Fn(&str) -> bool) {
        // For each sublayer, the new layer that takes its shapes.
        let mut new_layers: Vec<Option<usize>> = Vec::with_capacity(self.sublayers.len());
        // A parent comes before its children, so its new layer is known by then.
        for sublayer in &mut self.sublayers {
            let mut new_layer = sublayer.parent.and_then(|parent| *new_layers.get(parent)?);
            if is_wanted(&sublayer.name) {
                self.layers.push(Layer {
                    name: sublayer.name.clone(),
                    parent: new_layer.or(Some(sublayer.layer)),
                });
                new_layer = Some(self.layers.len() - 1);
            }
            sublayer.layer = new_layer.unwrap_or(sublayer.layer);
            new_layers.push(new_layer);
        }
        for shape in &mut self.shapes {
            shape.layer = shape
                .sublayer
                .and_then(|sublayer| *new_layers.get(sublayer)?)
                .unwrap_or(shape.layer);
        }
    }

    /// The index `layer` and those of its ancestors, innermost first. It is empty if there is no
    /// such layer.
    pub fn layers_around(&self, layer: usize) -> impl Iterator<Item = usize> {
        let parent = |&layer: &usize| self.layers[layer].parent.filter(|&parent| parent < layer);
        std::iter::successors(
            Some(layer).filter(|&layer| layer < self.layers.len()),
            parent,
        )
    }

    /// Adds `other` on top of this drawing, with their top left corners together. Its layers are
    /// appended, and stay separate. The page grows to hold both.
    pub fn overlay(&mut self, mut other: Self) {
        let first_layer = self.layers.len();
        // With several files on the page, each is listed, so that a layer can be traced to its
        // file.
        if first_layer > 0 {
            self.list_source();
        }
        if !self.sources.is_empty() {
            other.list_source();
        }
        self.sources
            .extend(other.sources.into_iter().map(|source| Source {
                layers: source.layers.start + first_layer..source.layers.end + first_layer,
                ..source
            }));
        self.page = self.page.max(other.page);
        self.deviation = self.deviation.max(other.deviation);
        let first_sublayer = self.sublayers.len();
        let shifted = |index: Option<usize>, by: usize| index.map(|index| index.saturating_add(by));
        self.layers
            .extend(other.layers.into_iter().map(|layer| Layer {
                parent: shifted(layer.parent, first_layer),
                ..layer
            }));
        self.sublayers
            .extend(other.sublayers.into_iter().map(|sublayer| Sublayer {
                layer: sublayer.layer.saturating_add(first_layer),
                parent: shifted(sublayer.parent, first_sublayer),
                ..sublayer
            }));
        for shape in &mut other.shapes {
            shape.layer = shape.layer.saturating_add(first_layer);
            shape.sublayer = shifted(shape.sublayer, first_sublayer);
        }
        if self.shapes.is_empty() {
            self.shapes = other.shapes;
        } else {
            self.shapes.extend(other.shapes);
        }
        self.warnings.merge(other.warnings);
    }

    /// Lists the whole drawing as one source, if it lists none yet.
    fn list_source(&mut self) {
        if self.sources.is_empty() {
            self.sources.push(Source {
                layers: 0..self.layers.len(),
                coordinates: None,
            });
        }
    }

    /// The smallest rectangle around all outlines, without regard to clips or stroke widths.
    pub fn bounds(&self) -> Option<Rect> {
        self.shapes
            .iter()
            .filter_map(Shape::bounds)
            .reduce(|a, b| a.union(b))
    }
}

impl Shape {
    /// A shape in page coordinates, in the first layer, with no clip.
    pub fn new(outline: Outline, style: impl Into<Arc<Style>>) -> Self {
        Self {
            outline,
            transform: Affine::IDENTITY,
            style: style.into(),
            clips: Vec::new(),
            layer: 0,
            sublayer: None,
        }
    }

    /// The same shape in another layer.
    #[must_use]
    pub fn in_layer(self, layer: usize) -> Self {
        Self { layer, ..self }
    }

    /// The same shape with another transform.
    #[must_use]
    pub fn with_transform(self, transform: Affine) -> Self {
        Self { transform, ..self }
    }

    /// The smallest rectangle on the page around the outline.
    pub fn bounds(&self) -> Option<Rect> {
        (self.transform * &self.outline).bounds()
    }
}

impl Clip {
    /// The region that `shapes` fill together.
    pub fn new(shapes: Vec<Shape>) -> Self {
        Self::mask(shapes, ClipKind::Union)
    }

    /// A clip or a mask of the given kind.
    pub fn mask(shapes: Vec<Shape>, kind: ClipKind) -> Self {
        Self { shapes, kind }
    }
}

impl Style {
    /// A stroke of no width, and no fill.
    pub fn hairline(color: Color) -> Self {
        Self {
            stroke: Some(Stroke::new(color, 0.0)),
            ..Self::default()
        }
    }

    /// A fill, and no stroke.
    pub fn filled(color: Color, rule: FillRule) -> Self {
        Self {
            fill: Some(Fill::new(color, rule)),
            ..Self::default()
        }
    }

    /// Whether there is a fill or a stroke.
    pub fn is_painted(&self) -> bool {
        self.fill.is_some() || self.stroke.is_some()
    }
}

impl Pattern {
    /// Opaque tiles, in the coordinates of the shape that they paint.
    pub fn new(tile: Rect, shapes: impl Into<Arc<[Shape]>>) -> Self {
        Self {
            tile,
            shapes: shapes.into(),
            transform: Affine::IDENTITY,
            opacity: 1.0,
        }
    }
}
