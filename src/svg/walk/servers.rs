//! Applies paint servers: patterns anywhere, and gradients in masks. Other gradients keep their
//! mean colour.

use std::sync::Arc;

use kurbo::{Affine, Rect};
use roxmltree::Node;

use super::state::{Context, Walk};
use crate::Outline;
use crate::drawing::{Clip, Color, FillRule, Paint, Pattern, Shape, Style};
use crate::svg::{ReadError, bands, paint, pattern};

impl<'a> Walk<'a> {
    /// Adds a shape to the drawing, with its patterns. In a mask, each gradient is replaced by
    /// bands of flat paint. `bounds` is the shape's bounding box in user units.
    pub(super) fn push_with_servers(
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
            if let Some(gradient) = self
                .stand_in
                .element_by_id(id)
                .filter(|_| self.mask.is_some())
            {
                bands.extend(
                    self.split_into_bands(&mut shape, is_stroke, gradient, stops, bounds, context)
                        .into_iter()
                        .map(|band| (is_stroke, band)),
                );
                self.spend(
                    node,
                    bands
                        .len()
                        .saturating_mul(shape.outline.elements().len() + 8),
                )?;
            }
        }
        // The bands of the fill go under what is left of the shape, and those of the stroke over
        // it.
        let strokes_from = bands.partition_point(|(is_stroke, _)| !is_stroke);
        let mut bands = bands.into_iter().map(|(_, band)| band);
        bands
            .by_ref()
            .take(strokes_from)
            .for_each(|band| self.push(band, context));
        self.push(shape, context);
        bands.for_each(|band| self.push(band, context));
        Ok(())
    }

    /// Removes the fill or the stroke that has a gradient from `shape`, and returns a copy of it
    /// for each band, clipped to that band. If the gradient can't be split, `shape` stays as it is.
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
        // The bands must reach past the stroke and its miters.
        let border = shape
            .style
            .stroke
            .as_ref()
            .map_or(0.0, |stroke| stroke.width * stroke.miter_limit)
            + 0.01 * bounds.size().max_side();
        let mut gradient = self.templates(self.stand_in.templates(gradient), context);
        let Some(bands) =
            bands::bands(&mut gradient, stops, bounds, bounds.inflate(border, border))
        else {
            return Vec::new();
        };
        let style = Arc::make_mut(&mut shape.style);
        let alone = if is_stroke {
            Style {
                stroke: style.stroke.take(),
                ..Style::default()
            }
        } else {
            Style {
                fill: style.fill.take(),
                ..Style::default()
            }
        };
        // Dividing out the gradient's mean leaves the opacity of the element and its groups.
        let opacity = mean.opacity / paint::gradient_mean(stops).opacity.max(f64::MIN_POSITIVE);
        let copy = |(band, paint): (Outline, Paint)| {
            let mut style = alone.clone();
            paint_of(&mut style, is_stroke).into_iter().for_each(|own| {
                *own = Paint {
                    opacity: opacity * paint.opacity,
                    ..paint
                }
            });
            let band = Shape::new(band, Style::filled(Color::BLACK, FillRule::EvenOdd))
                .with_transform(context.transform);
            Shape {
                style: Arc::new(style),
                clips: vec![Arc::new(Clip::new(vec![band]))],
                ..shape.clone()
            }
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
        // usvg gives the pattern of `context-fill` a new id. That one stays black, and is warned of
        // as a mean.
        let Some(node) = self.stand_in.element_by_id(pattern.id()) else {
            return Ok(());
        };
        let placed = pattern::tile(
            &mut self.templates(self.stand_in.templates(node), context),
            bounds,
        );
        let style = Arc::make_mut(&mut shape.style);
        // A tile with no area paints nothing.
        let Some((tile, transform)) = placed else {
            if is_stroke {
                style.stroke = None
            } else {
                style.fill = None
            }
            return Ok(());
        };
        let Some(paint) = paint_of(style, is_stroke) else {
            return Ok(());
        };
        let key = (pattern.id().to_owned(), self.omits_text);
        if !self.patterns.contains_key(&key) {
            let shapes = self.content(pattern.root(), Affine::IDENTITY, context)?;
            let mean = pattern::mean(tile, &shapes);
            self.patterns.insert(key.clone(), (shapes.into(), mean));
        }
        let (shapes, mean) = self.patterns[&key].clone();
        let transform = shape.transform.inverse() * context.transform * transform;
        let tiles = Some(Arc::new(Pattern {
            tile,
            shapes,
            transform,
            opacity: paint.opacity,
        }));
        *paint = Paint {
            opacity: paint.opacity * mean.opacity,
            ..mean
        };
        if is_stroke {
            style.stroke_pattern = tiles
        } else {
            style.fill_pattern = tiles
        }
        Ok(())
    }
}

fn paint_of(style: &mut Style, is_stroke: bool) -> Option<&mut Paint> {
    if is_stroke {
        style.stroke.as_mut().map(|stroke| &mut stroke.paint)
    } else {
        style.fill.as_mut().map(|fill| &mut fill.paint)
    }
}
