//! Blend modes. A pen can't draw them, so blended paint is only marked, so that it hides nothing
//! beneath it.

use std::sync::Arc;

use roxmltree::Node;

use super::state::Walk;
use crate::drawing::WarningKind;
use crate::input::xml::{attribute, svg_name};
use crate::svg::css::Declared;
use crate::svg::mask;

impl<'a> Walk<'a> {
    /// If `node` has a blend mode, marks the paint of its shapes, which are those from `first` on.
    pub(super) fn blend(&mut self, node: Node<'a, 'a>, declared: &Declared<'a>, first: usize) {
        let has_mode = declared
            .get("mix-blend-mode")
            .is_some_and(|mode| !matches!(mode, "normal" | "inherit"));
        let filter = declared
            .get("filter")
            .and_then(|link| svgtypes::FuncIRI::from_str(link).ok())
            .and_then(|link| self.stand_in.element_by_id(link.0));
        if !has_mode && !filter.is_some_and(blends_with_background) {
            return;
        }
        self.warn(node, WarningKind::BlendMode);
        for shape in &mut self.drawing.shapes[first..] {
            mask::paints(Arc::make_mut(&mut shape.style)).for_each(|paint| paint.is_blended = true);
        }
    }
}

/// Whether a filter ends by blending with the background, which is how Inkscape before 1.0 writes a
/// blend mode.
fn blends_with_background(filter: Node<'_, '_>) -> bool {
    filter.last_element_child().is_some_and(|step| {
        svg_name(step) == Some("feBlend")
            && attribute(step, "in2") == Some("BackgroundImage")
            && attribute(step, "mode").is_some_and(|mode| mode != "normal")
    })
}
