//! Applies clip paths, masks, and the rectangles that viewports clip to.

use std::sync::Arc;

use kurbo::{Affine, Rect};
use roxmltree::Node;

use super::state::{Context, Place, Walk};
use crate::drawing::{Clip, ClipKind, Color, FillRule, Shape, Style, WarningKind};
use crate::input::xml::attribute;
use crate::svg::css::Declared;
use crate::svg::mask::Fidelity;
use crate::svg::{ReadError, mask, shapes};

impl<'a> Walk<'a> {
    /// Whether a clip path, or one that clips it, is measured in the bounding box of the element
    /// that uses it.
    pub(super) fn clips_by_box(&self, clip: Option<&usvg::ClipPath>) -> bool {
        let mut nodes = std::iter::successors(clip, |clip| clip.clip_path())
            .filter_map(|clip| self.stand_in.element_by_id(clip.id()));
        nodes.any(|node| {
            attribute(node, "clipPathUnits").map(str::trim) == Some("objectBoundingBox")
        })
    }

    /// Clips the shapes from `first` on by a `clipPath`, and by those that clip it in turn.
    pub(super) fn clip_path(
        &mut self,
        clip: Option<&usvg::ClipPath>,
        first: usize,
        bounds: Rect,
        context: &Context,
    ) -> Result<(), ReadError> {
        for path in std::iter::successors(clip, |clip| clip.clip_path()) {
            let Some(node) = self.stand_in.element_by_id(path.id()) else {
                continue;
            };
            let declared = self.stand_in.cascade.in_place(node);
            let context = &Context {
                layer: Place::Loose,
                ..*context
            };
            let own = declared.get("transform").map_or(Affine::IDENTITY, |text| {
                self.transform(node, text, &declared, None, context)
            });
            let units = self
                .templates(vec![node], context)
                .content_units("clipPathUnits", bounds);
            let region =
                self.region_content(path.root(), context.transform * own * units, context)?;
            self.apply_clip(node, Clip::new(region), first)?;
        }
        Ok(())
    }

    /// Clips the shapes of the element `user`, which are those from `first` on, by its mask and by
    /// those that mask it in turn.
    ///
    /// A mask whose content can't be judged is not applied. Any mask that is not hard gives a
    /// warning.
    pub(super) fn mask(
        &mut self,
        user: Node<'a, 'a>,
        mask: Option<&usvg::Mask>,
        first: usize,
        bounds: Rect,
        context: &Context,
    ) -> Result<(), ReadError> {
        let mut worst = if mask.is_some() {
            Fidelity::Hard
        } else {
            Fidelity::Unknown
        };
        for mask in std::iter::successors(mask, |mask| mask.mask()) {
            let Some(node) = self.stand_in.element_by_id(mask.id()) else {
                continue;
            };
            let mut attributes = self.templates(vec![node], context);
            let units = attributes.choose_units("maskUnits", bounds);
            let area = units.transform_rect_bbox(attributes.area(-10.0, 120.0));
            let transform =
                context.transform * attributes.content_units("maskContentUnits", bounds);
            let is_alpha = self.stand_in.cascade.in_place(node).get("mask-type") == Some("alpha");
            let kind = if is_alpha {
                ClipKind::Alpha
            } else {
                ClipKind::Luminance
            };

            // While the content is walked, its images and filters report to `self.mask`.
            let outer = self.mask.replace(Fidelity::Hard);
            let shapes = self.region_content(mask.root(), transform, context)?;
            let effects = std::mem::replace(&mut self.mask, outer).unwrap_or(Fidelity::Hard);
            worst = worst.max(effects).max(mask::fidelity(&shapes, kind));
            if effects != Fidelity::Unknown {
                self.apply_clip(node, window(area, context.transform), first)?;
                self.apply_clip(node, Clip::mask(shapes, kind), first)?;
            }
        }
        if worst != Fidelity::Hard {
            self.warn(
                user,
                if worst == Fidelity::Soft {
                    WarningKind::SoftMask
                } else {
                    WarningKind::Mask
                },
            );
            self.drawing.shapes[first..]
                .iter_mut()
                .for_each(|shape| mask::make_translucent(Arc::make_mut(&mut shape.style)));
        }
        Ok(())
    }

    /// Returns the shapes of a clip path or a mask. Their text is kept even where other text is
    /// left out.
    fn region_content(
        &mut self,
        group: &usvg::Group,
        transform: Affine,
        context: &Context,
    ) -> Result<Vec<Shape>, ReadError> {
        let outer = std::mem::replace(&mut self.omits_text, false);
        let shapes = self.content(group, transform, context);
        self.omits_text = outer;
        shapes
    }

    /// Handles the filter of an element whose shapes are those from `first` on. Inside a mask it is
    /// applied as far as possible. Elsewhere it is ignored, with a warning.
    pub(super) fn filter(&mut self, node: Node<'a, 'a>, declared: &Declared<'a>, first: usize) {
        let Some(link) = declared.get("filter").filter(|&link| link != "none") else {
            return;
        };
        let Some(fidelity) = &mut self.mask else {
            return self.warn(node, WarningKind::Filter);
        };
        let filter = svgtypes::FuncIRI::from_str(link)
            .ok()
            .and_then(|link| self.stand_in.element_by_id(link.0));
        let own = filter.map_or(Fidelity::Unknown, |filter| {
            mask::apply_filter(filter, &mut self.drawing.shapes[first..])
        });
        *fidelity = own.max(*fidelity);
    }

    /// Adds `clip` to each shape from `first` on.
    pub(super) fn apply_clip(
        &mut self,
        node: Node<'a, 'a>,
        clip: Clip,
        first: usize,
    ) -> Result<(), ReadError> {
        self.spend(node, self.drawing.shapes.len() - first)?;
        let clip = Arc::new(clip);
        for shape in &mut self.drawing.shapes[first..] {
            shape.clips.push(Arc::clone(&clip));
        }
        Ok(())
    }
}

/// Makes a clip of a rectangle, which `transform` maps to the page.
pub(super) fn window(area: Rect, transform: Affine) -> Clip {
    Clip::new(vec![
        Shape::new(
            shapes::rectangle(area),
            Style::filled(Color::BLACK, FillRule::NonZero),
        )
        .with_transform(transform),
    ])
}
