//! The shapes of a text that usvg has laid out.

use kurbo::Affine;

use super::state::{Context, Walk};
use crate::drawing::Shape;
use crate::svg::stand_in::Source;
use crate::svg::{ReadError, shapes, text};

impl<'a> Walk<'a> {
    /// Draws the text for which `group` stands. One that is left out still has its bounding box.
    pub(super) fn text(
        &mut self,
        group: &usvg::Group,
        source: &Source<'a>,
        context: &Context,
    ) -> Result<(), ReadError> {
        let node = source.node;
        let is_shown = !context.hidden && !self.omits_text;
        let fonts = self.fonts;
        fonts.installed.saw_text(is_shown);
        for child in group.children() {
            let usvg::Node::Text(text) = child else {
                continue;
            };
            let cells = text::cells(text) + source.origin;
            self.measure(node, &shapes::rectangle(cells), context)?;
            if self.omits_text {
                continue;
            }
            if is_shown {
                fonts.check(text);
            }
            let warnings = &mut self.drawing.warnings;
            for (outline, style, servers) in
                fonts
                    .installed
                    .outlines(text, fonts, context.opacity, warnings)
            {
                self.spend(node, outline.elements().len())?;
                let outline = Affine::translate(source.origin) * outline;
                let shape = Shape::new(outline, style).with_transform(context.transform);
                self.push_with_servers(node, shape, &servers, cells, context)?;
            }
        }
        Ok(())
    }
}
