//! Viewports: the page, nested `svg` elements, symbols and markers.

use kurbo::{Affine, Rect, Size, Vec2};
use svgtypes::{Align, AspectRatio, LengthUnit, ViewBox};

use super::ReadError;
use super::lengths::{Attributes, Axis};
use crate::drawing::WarningKind;
use crate::input::xml::line_of;

/// What percentages refer to in a document with no size at all, as in usvg.
const UNSIZED: Size = Size::new(100.0, 100.0);

/// The coordinates that an element sets up for its content.
#[derive(Clone, Copy)]
pub(super) struct Viewport {
    /// From the content's coordinates to the element's.
    pub(super) transform: Affine,
    /// The size that percentages in the content refer to.
    pub(super) content_size: Size,
}

impl Viewport {
    /// Applies the element's `viewBox` and `preserveAspectRatio` to `area`.
    pub(super) fn new(attributes: &mut Attributes<'_, '_>, area: Rect) -> Self {
        let corner = area.origin().to_vec2();
        let Some(view) = attributes.parsed::<ViewBox>("viewBox") else {
            return Self {
                transform: Affine::translate(corner),
                content_size: area.size(),
            };
        };
        let aspect: AspectRatio = attributes.parsed("preserveAspectRatio").unwrap_or_default();
        let stretch = Vec2::new(area.width() / view.w, area.height() / view.h);
        let scale = match aspect.align {
            Align::None => stretch,
            _ if aspect.slice => Vec2::splat(stretch.x.max(stretch.y)),
            _ => Vec2::splat(stretch.x.min(stretch.y)),
        };
        let (align_x, align_y) = match aspect.align {
            Align::None | Align::XMinYMin => (0.0, 0.0),
            Align::XMidYMin => (0.5, 0.0),
            Align::XMaxYMin => (1.0, 0.0),
            Align::XMinYMid => (0.0, 0.5),
            Align::XMidYMid => (0.5, 0.5),
            Align::XMaxYMid => (1.0, 0.5),
            Align::XMinYMax => (0.0, 1.0),
            Align::XMidYMax => (0.5, 1.0),
            Align::XMaxYMax => (1.0, 1.0),
        };
        // The alignment says what fraction of the unused space goes before the content.
        let spare = Vec2::new(
            (area.width() - view.w * scale.x) * align_x,
            (area.height() - view.h * scale.y) * align_y,
        );
        let transform = Affine::translate(corner + spare)
            * Affine::scale_non_uniform(scale.x, scale.y)
            * Affine::translate((-view.x, -view.y));
        Self {
            transform,
            content_size: Size::new(view.w, view.h),
        }
    }
}

/// The outermost viewport.
pub(super) struct Page {
    /// The width and the height in pixels, where the document gives them.
    given: [Option<f64>; 2],
    pub(super) viewport: Viewport,
}

impl Page {
    /// Reads the root's size. A missing side follows from the `viewBox`, if there is one. A
    /// percentage counts as missing.
    pub(super) fn new(root: &mut Attributes<'_, '_>) -> Result<Self, ReadError> {
        let [width, height] = [("width", Axis::X), ("height", Axis::Y)].map(|(name, axis)| {
            let absolute = root
                .raw_length(name)
                .filter(|length| length.unit != LengthUnit::Percent);
            absolute.map(|length| root.basis.resolve(length, axis))
        });
        let view = crate::input::xml::attribute(root.node, "viewBox")
            .and_then(|text| text.trim().parse::<ViewBox>().ok());
        let given = match (width, height, view) {
            (Some(width), None, Some(view)) => [Some(width), Some(width * view.h / view.w)],
            (None, Some(height), Some(view)) => [Some(height * view.w / view.h), Some(height)],
            (None, None, Some(view)) => [Some(view.w), Some(view.h)],
            _ => [width, height],
        };
        if given
            .iter()
            .flatten()
            .any(|&side| !(side > 0.0 && side.is_finite()))
        {
            return Err(ReadError::BadSize {
                line: line_of(root.node),
            });
        }
        if width.is_none() && height.is_none() {
            let dpi = root.basis.dpi;
            root.warnings.add_with(WarningKind::AssumedSize, || {
                format!("its units are taken as pixels at {dpi} dpi")
            });
        }
        let size = Size::new(
            given[0].unwrap_or(UNSIZED.width),
            given[1].unwrap_or(UNSIZED.height),
        );
        Ok(Self {
            given,
            viewport: Viewport::new(root, size.to_rect()),
        })
    }

    /// Returns the page's size in millimetres. A side that the document leaves open reaches to the
    /// far edge of `content`.
    pub(super) fn size(&self, mm_per_px: f64, content: impl Fn() -> Option<Rect>) -> Size {
        let side = |given: Option<f64>, extent: fn(Rect) -> f64, otherwise: f64| match given {
            Some(pixels) => pixels * mm_per_px,
            None => content()
                .map(extent)
                .filter(|&extent| extent > 0.0)
                .unwrap_or(otherwise * mm_per_px),
        };
        Size::new(
            side(self.given[0], |r| r.x1, UNSIZED.width),
            side(self.given[1], |r| r.y1, UNSIZED.height),
        )
    }
}
