//! From the page to a machine's coordinates, and whether the plot stays on its bed.

use kurbo::{Affine, Rect, Size, Vec2};

use super::grid::Grid;
use super::profile::{Positive, Profile, Sheet, Signed};
use super::{Origin, WriteError};
use crate::plot::Plot;

/// A page may be this much larger than a sheet and still count as one, as rounded sizes are.
const SHEET_GRACE: f64 = 0.5;

pub(super) struct Frame {
    /// From the page to the machine's coordinates, in millimetres.
    pub(super) transform: Affine,
}

impl Frame {
    /// Refuses a plot that would leave the bed, or wants a pen that the machine lacks.
    pub(super) fn new(
        plot: &Plot,
        profile: &Profile,
        origin: Option<Origin>,
        grid: Grid,
    ) -> Result<Self, WriteError> {
        let last_pen = plot.layers.iter().map(|layer| layer.pen).max();
        if let (Some(pen), Some(pens)) = (last_pen, profile.pens)
            && pen > pens
        {
            return Err(WriteError::NoSuchPen { pen: pen.get(), pens: pens.get() });
        }
        let (axes, origin) = (&profile.axes, origin.unwrap_or(profile.axes.origin));
        let sheet = choose_sheet(&profile.sheets, plot.page);
        let (page, upright) = match sheet {
            Some((_, true)) => (turned(plot.page), Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0])),
            _ => (plot.page, Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, plot.page.height])),
        };
        let anchor = |origin: Origin, size: Size| {
            Vec2::new(origin.shares().x * size.width, origin.shares().y * size.height)
        };
        let offset = vector(axes.offset) + sheet.map_or(Vec2::ZERO, |(sheet, _)| vector(sheet.offset));
        // On the table, x runs right and y up from the machine's zero, whatever its own axes do.
        let to_table = upright.then_translate(offset - anchor(origin, page));

        if let (Some(bed), Some(ink)) =
            (profile.bed.or(sheet.map(|(sheet, _)| sheet.bed)).map(size), plot.bounds())
        {
            // A G-code machine is zeroed where its user says; an HP-GL plotter's zero is fixed.
            let zero = if profile.gcode.is_some() { origin } else { axes.origin };
            let (bed, ink) = (bed.to_rect() - anchor(zero, bed), to_table.transform_rect_bbox(ink));
            let corners = |rect: Rect| (grid.snap(rect.origin()), grid.snap((rect.x1, rect.y1).into()));
            if corners(bed.union(ink)) != corners(bed) {
                return Err(WriteError::OffBed { ink, bed });
            }
        }
        let sign = |flipped| if flipped { -1.0 } else { 1.0 };
        let (x, y) = (sign(axes.flip_x), sign(axes.flip_y));
        let to_axes =
            Affine::new(if axes.swap { [0.0, y, x, 0.0, 0.0, 0.0] } else { [x, 0.0, 0.0, y, 0.0, 0.0] });
        Ok(Self { transform: to_axes * to_table })
    }
}

/// The first sheet that holds the page, or else the last, and whether the page must turn to lie on it.
fn choose_sheet(sheets: &[Sheet], page: Size) -> Option<(&Sheet, bool)> {
    let holds = |sheet: &Sheet, page: Size| {
        page.width <= size(sheet.size).width + SHEET_GRACE
            && page.height <= size(sheet.size).height + SHEET_GRACE
    };
    let sheet =
        sheets.iter().find(|sheet| holds(sheet, page) || holds(sheet, turned(page))).or(sheets.last())?;
    Some((sheet, !holds(sheet, page) && holds(sheet, turned(page))))
}

fn turned(size: Size) -> Size {
    Size::new(size.height, size.width)
}

fn size([width, height]: [Positive; 2]) -> Size {
    Size::new(width.get(), height.get())
}

fn vector([x, y]: [Signed; 2]) -> Vec2 {
    Vec2::new(x.get(), y.get())
}
