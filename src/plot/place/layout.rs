//! Where a drawing goes on the page.

use kurbo::{Affine, Rect, Size, Vec2};

use crate::plot::PlotError;

/// Where a drawing goes on the page. Lengths are millimetres.
///
/// The drawing is mirrored, turned and scaled, and its top left corner goes to that of the margins.
/// [`fit`](Self::fit) and [`center`](Self::center) then move it by its ink, and the offset comes
/// last.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layout {
    /// The size of the page. `None` takes the drawing's own, turned and scaled with it.
    pub page: Option<Size>,
    /// Whether to lay the page's longer side across. The drawing doesn't turn with it.
    pub landscape: bool,
    /// The width of the border that stays free of ink.
    pub margin: f64,
    /// Whether to scale the ink's bounds into the margins, and centre them.
    pub fit: bool,
    /// Whether to centre the ink's bounds on the page.
    pub center: bool,
    /// The factor by which to enlarge the drawing.
    pub scale: f64,
    /// The width that the ink is scaled to, in place of that factor.
    pub width: Option<f64>,
    /// Its height, likewise. With both, the ink keeps its shape and fits in them.
    pub height: Option<f64>,
    /// Moves the ink, after fitting, so that this point of its bounds lies on the same point of the
    /// margins. `(0, 0)` is the top left and `(1, 1)` the bottom right.
    pub anchor: Option<Vec2>,
    /// The clockwise turn, in degrees.
    pub rotate: f64,
    /// Whether to swap left and right.
    pub mirror_x: bool,
    /// Whether to swap top and bottom.
    pub mirror_y: bool,
    /// How far to move the drawing right and down.
    pub offset: Vec2,
    /// Whether to cut off ink outside the drawing's own page, and outside the margins.
    pub crop: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            page: None,
            landscape: false,
            margin: 0.0,
            fit: false,
            center: false,
            scale: 1.0,
            width: None,
            height: None,
            anchor: None,
            rotate: 0.0,
            mirror_x: false,
            mirror_y: false,
            offset: Vec2::ZERO,
            crop: true,
        }
    }
}

/// A [`Layout`] worked out for one drawing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// The size of the output page.
    pub page: Size,
    /// The part of it inside the margins.
    pub area: Rect,
    /// From the drawing's page to the output page. It keeps angles.
    pub transform: Affine,
}

impl Placement {
    /// The factor by which the drawing is enlarged.
    pub fn scale(&self) -> f64 {
        self.transform.determinant().abs().sqrt()
    }
}

impl Layout {
    /// Places a drawing whose page has the size `source`.
    ///
    /// `ink` gives the bounds of the ink under a transform. It is called only if the layout depends
    /// on them.
    pub fn place(
        &self,
        source: Size,
        ink: impl FnOnce(Affine) -> Result<Option<Rect>, PlotError>,
    ) -> Result<Placement, PlotError> {
        PlotError::require_positive(self.scale, "scale")?;
        PlotError::require(self.rotate.is_finite(), "rotation", "finite")?;
        PlotError::require(self.offset.is_finite(), "offset", "finite")?;
        PlotError::require(self.margin >= 0.0, "margin", "zero or more")?;
        let sign = |mirrored| if mirrored { -self.scale } else { self.scale };
        let mut linear = rotation(self.rotate)
            * Affine::scale_non_uniform(sign(self.mirror_x), sign(self.mirror_y));
        let sizes = [self.width, self.height];
        sizes
            .iter()
            .flatten()
            .try_for_each(|&size| PlotError::require_positive(size, "width or height"))?;
        PlotError::require(self.anchor.is_none_or(Vec2::is_finite), "anchor", "finite")?;
        let needs_ink = self.fit || self.center || self.anchor.is_some() || sizes != [None; 2];
        let mut ink = if needs_ink { ink(linear)? } else { None };
        if let Some(bounds) = &mut ink {
            let factors = sizes
                .into_iter()
                .zip([bounds.width(), bounds.height()])
                .filter_map(|(wanted, own)| Some(wanted? / own));
            let factor = factors.reduce(f64::min).unwrap_or(1.0);
            PlotError::require(
                factor.is_finite(),
                "width or height",
                "of a side that the ink has",
            )?;
            linear = linear.then_scale(factor);
            *bounds = bounds.scale_from_origin(factor);
        }
        let turned = linear.transform_rect_bbox(source.to_rect());

        // The drawing's own page grows by the margins, unless the ink is to shrink into them.
        let border = if self.fit { 0.0 } else { self.margin };
        let mut page = self.page.unwrap_or(turned.inflate(border, border).size());
        if self.landscape {
            page = Size::new(page.max_side(), page.min_side());
        }
        PlotError::require_positive(page.width, "page's width")?;
        PlotError::require_positive(page.height, "page's height")?;
        PlotError::require(
            2.0 * self.margin < page.min_side(),
            "margin",
            "less than half the page's shorter side",
        )?;
        let area = page.to_rect().inflate(-self.margin, -self.margin);

        let mut transform = linear.then_translate(area.origin() - turned.origin());
        if let Some(ink) = ink.filter(|_| self.fit || self.center || self.anchor.is_some()) {
            // A line has one side of no length, and a dot has two.
            let fit_scale = (area.width() / ink.width()).min(area.height() / ink.height());
            let scale = if self.fit && fit_scale.is_finite() {
                fit_scale
            } else {
                1.0
            };
            let fractions = self.anchor.unwrap_or(Vec2::new(0.5, 0.5));
            let anchor = |rect: Rect| {
                Vec2::new(
                    rect.x0 + fractions.x * rect.width(),
                    rect.y0 + fractions.y * rect.height(),
                )
            };
            transform = linear
                .then_translate(-anchor(ink))
                .then_scale(scale)
                .then_translate(anchor(area));
        }
        Ok(Placement {
            page,
            area,
            transform: transform.then_translate(self.offset),
        })
    }
}

/// A rotation by `degrees`. Quarter turns are exact, so that upright lines stay upright.
pub(in crate::plot) fn rotation(degrees: f64) -> Affine {
    let turn = Affine::rotate((degrees % 360.0).to_radians());
    if degrees % 90.0 == 0.0 {
        Affine::new(turn.as_coeffs().map(f64::round))
    } else {
        turn
    }
}
