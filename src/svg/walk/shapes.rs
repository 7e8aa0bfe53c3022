//! Draws a shape's fill, stroke and markers in their paint order.

use std::sync::Arc;

use kurbo::{Affine, Cap};
use roxmltree::Node;

use super::state::{Context, Walk, groups};
use crate::Outline;
use crate::curve::path::parse::weight;
use crate::drawing::{Shape, Style};
use crate::svg::markers::Marker;
use crate::svg::stand_in::marker_position;
use crate::svg::{ReadError, markers, paint};

/// A path's style, and the paint servers for which that style holds only one colour so far.
pub(super) type Painted = (Arc<Style>, paint::Servers);

impl<'a> Walk<'a> {
    /// Draws `outline` once for each path that usvg made of the token, and draws its markers.
    ///
    /// `styles` comes from [`shape_styles`]. `is_unscaled` is set for
    /// `vector-effect: non-scaling-stroke`.
    pub(super) fn shape(
        &mut self,
        group: &usvg::Group,
        node: Node<'a, 'a>,
        mut outline: Outline,
        styles: &[Option<Painted>],
        is_unscaled: bool,
        context: &Context,
    ) -> Result<(), ReadError> {
        self.spend(node, outline.elements().iter().map(weight).sum())?;
        if outline.is_empty() {
            return Ok(());
        }
        if !context.transform.is_finite() {
            self.attributes(node, context)
                .reject("transform", "too large");
            return Ok(());
        }

        for (index, (child, style)) in group.children().iter().zip(styles).enumerate() {
            if let usvg::Node::Group(placed) = child {
                // Markers don't count for bounding boxes.
                let boxes = std::mem::take(&mut self.boxes);
                self.markers(placed, &outline, context)?;
                self.boxes = boxes;
            } else if let Some((style, servers)) = style {
                let has_server = servers.iter().any(Option::is_some);
                let bounds = has_server
                    .then(|| outline.bounds())
                    .flatten()
                    .unwrap_or_default();
                let outline = if index + 1 == styles.len() {
                    std::mem::take(&mut outline)
                } else {
                    outline.clone()
                };
                let mut shape =
                    Shape::new(outline, Arc::clone(style)).with_transform(context.transform);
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
                    shape.outline.apply_affine(
                        pixel.inverse() * std::mem::replace(&mut shape.transform, pixel),
                    );
                }
                // With `pathLength`, dashes are given in units of the length that the author
                // stated.
                if let Some(stated) = self
                    .attributes(node, context)
                    .parsed::<f64>("pathLength")
                    .filter(|&stated| stated > 0.0)
                    && let Some(stroke) = &mut Arc::make_mut(&mut shape.style).stroke
                {
                    let scale = shape.outline.length(1e-9) / stated;
                    stroke
                        .dashes
                        .iter_mut()
                        .chain([&mut stroke.dash_offset])
                        .for_each(|length| *length *= scale);
                }
                self.push_with_servers(node, shape, servers, bounds, context)?;
            }
        }
        Ok(())
    }

    /// Repeats each marker that usvg put on the token path at the true vertices.
    fn markers(
        &mut self,
        placed: &usvg::Group,
        outline: &Outline,
        context: &Context,
    ) -> Result<(), ReadError> {
        for instance in groups(placed) {
            let position = marker_position(instance.transform());
            // usvg scales a marker by the stroke's width, if its `markerUnits` ask for that.
            let scale = paint::true_width(instance.transform().sx);
            let Some(content) = groups(instance).next().filter(|_| scale > 0.0) else {
                continue;
            };
            let Some(source) = self.stand_in.source(content) else {
                continue;
            };
            let Some(marker) = Marker::new(&mut self.attributes(source.node, context)) else {
                continue;
            };
            for vertex in markers::vertices(outline, position) {
                let transform = context.transform * marker.placement(&vertex, position, scale);
                self.inside(
                    content,
                    source,
                    marker.area,
                    marker.viewport,
                    &Context {
                        transform,
                        is_copy: true,
                        ..*context
                    },
                )?;
            }
        }
        Ok(())
    }
}

/// For each child of a shape's group, its paint if it is a path that shows.
pub(super) fn shape_styles(group: &usvg::Group, context: &Context) -> Vec<Option<Painted>> {
    let style_of = |child: &usvg::Node| {
        let usvg::Node::Path(path) = child else {
            return None;
        };
        let style = paint::style(path, context.opacity)
            .filter(|style| style.is_painted() || !context.hidden)?;
        Some((Arc::new(style), paint::servers(path)))
    };
    group.children().iter().map(style_of).collect()
}
