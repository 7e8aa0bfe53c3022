//! The pages of a document from Inkscape, which lie side by side on one canvas.

use std::num::NonZeroU32;

use kurbo::{Affine, Rect};
use roxmltree::Node;

use super::ReadError;
use crate::drawing::{Drawing, Shape, WarningKind};
use crate::input::xml::{INKSCAPE, attribute};

/// Pages after this many are ignored, since each shape is compared with each page.
const MAX_PAGES: usize = 1000;

/// A document's pages, and which of them is to be read.
pub(super) struct Pages {
    /// Each page, in millimetres from the corner of the chosen one. It may be empty for a document
    /// with one page.
    all: Vec<Rect>,
    chosen: usize,
    /// Moves the chosen page's corner to zero.
    pub shift: Affine,
    /// Whether the caller named the page. Otherwise other pages get a warning.
    is_asked_for: bool,
}

impl Pages {
    /// Finds the pages, and chooses the one with this `number`, or the first.
    ///
    /// `to_mm` maps the root's user units to millimetres. Only its scale is used, since Inkscape
    /// measures pages from the view box's corner.
    pub fn new(
        root: Node<'_, '_>,
        to_mm: Affine,
        number: Option<NonZeroU32>,
    ) -> Result<Self, ReadError> {
        let views = root
            .children()
            .filter(|child| child.tag_name().name() == "namedview");
        let pages = views
            .flat_map(|view| view.children())
            .filter(|child| child.has_tag_name((INKSCAPE, "page")));
        let scale = to_mm.with_translation(kurbo::Vec2::ZERO);
        let all: Vec<_> = pages
            .filter_map(area)
            .take(MAX_PAGES)
            .map(|page| scale.transform_rect_bbox(page))
            .collect();
        let chosen = number.map_or(0, |number| number.get() as usize - 1);
        if chosen >= all.len().max(1) {
            return Err(ReadError::NoSuchPage {
                pages: all.len().max(1),
            });
        }
        let corner = all
            .get(chosen)
            .filter(|_| all.len() > 1)
            .map(Rect::origin)
            .unwrap_or_default()
            .to_vec2();
        let all = all.into_iter().map(|page| page - corner).collect();
        Ok(Self {
            all,
            chosen,
            shift: Affine::translate(-corner),
            is_asked_for: number.is_some(),
        })
    }

    /// Gives the drawing the chosen page's size, and drops the shapes that belong to other pages.
    pub fn finish(&self, drawing: &mut Drawing) {
        if self.all.len() < 2 {
            return;
        }
        let own = self.all[self.chosen];
        drawing.page = own.size();
        let is_elsewhere = |shape: &Shape| {
            shape.bounds().is_some_and(|bounds| {
                !own.overlaps(bounds) && self.all.iter().any(|page| page.overlaps(bounds))
            })
        };
        drawing.shapes.retain(|shape| !is_elsewhere(shape));
        if !self.is_asked_for {
            drawing.warnings.add_with(WarningKind::OtherPages, || {
                format!("it has {}", self.all.len())
            });
        }
    }
}

/// Reads the rectangle of an `inkscape:page`, unless it has no area.
fn area(page: Node<'_, '_>) -> Option<Rect> {
    let number = |name| {
        attribute(page, name)?
            .trim()
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite())
    };
    let corner = (number("x").unwrap_or(0.0), number("y").unwrap_or(0.0));
    let size = (number("width")?, number("height")?);
    (size.0 > 0.0 && size.1 > 0.0).then(|| Rect::from_origin_size(corner, size))
}
