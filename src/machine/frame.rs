//! Maps page coordinates to a machine's, and locates the page and the bed.
//!
//! There are three coordinate systems, all in millimetres. The *page* has y down from its top left.
//! The *table* has x right and y up from the machine's zero. The *machine's* coordinates are those
//! of the table after the profile's flips and swap of axes.

use kurbo::{Affine, Point, Rect, Size, Vec2};

use super::Origin;
use super::profile::{Command, Positive, Profile, Sheet, Signed};

/// A page may be this many millimetres larger than a sheet and still fit it, since paper sizes are
/// often rounded.
const SHEET_TOLERANCE: f64 = 0.5;

/// The placement of one page on one machine.
pub(crate) struct Frame<'a> {
    /// From the page to the machine's coordinates, in millimetres.
    pub(crate) transform: Affine,
    /// The paper that was chosen, if the profile lists any.
    pub(crate) sheet: Option<&'a Sheet>,
    pub(crate) profile: &'a Profile,
    page: Size,
    /// From the page to the table.
    pub(crate) to_table: Affine,
    /// From the table to the machine's coordinates.
    pub(crate) to_axes: Affine,
    /// The bed in table coordinates, if it is known.
    pub(crate) bed: Option<Rect>,
}

impl<'a> Frame<'a> {
    /// Places a page. `page_origin` and `bed_origin` are the points of the page and of the bed that
    /// lie at the machine's zero. Each defaults to the profile's `axes.origin`.
    pub(crate) fn new(
        page: Size,
        profile: &'a Profile,
        page_origin: Option<Origin>,
        bed_origin: Option<Origin>,
    ) -> Self {
        let axes = &profile.axes;
        let sheet = choose_sheet(&profile.sheets, page);
        // AxiDraw's software turns an upright page anticlockwise, as we do for a sheet.
        let turns = sheet.map_or(
            profile.axidraw.is_some() && page.height > page.width,
            |(_, turns)| turns,
        );
        let (laid_size, y_up) = if turns {
            (turned(page), QUARTER_TURN)
        } else {
            (page, Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, page.height]))
        };
        let sheet = sheet.map(|(sheet, _)| sheet);
        // The vector from a rectangle's bottom left to the point that lies at the zero.
        let anchor = |chosen: Option<Origin>, size: Size| {
            let origin = if profile.axidraw.is_some() {
                Origin::TopLeft
            } else {
                chosen.unwrap_or(axes.origin)
            };
            Vec2::new(
                origin.fractions().x * size.width,
                origin.fractions().y * size.height,
            )
        };
        let offset = vector(axes.offset) + sheet.map_or(Vec2::ZERO, |sheet| vector(sheet.offset));
        let to_table = y_up.then_translate(offset - anchor(page_origin, laid_size));
        // The bed stays where the machine has it, wherever the page is put.
        let bed = profile.bed.or(sheet.map(|sheet| sheet.bed)).map(size);
        let bed = bed.map(|bed| bed.to_rect() - anchor(bed_origin, bed));

        let [x, y] = [axes.flip_x, axes.flip_y].map(|flipped| if flipped { -1.0 } else { 1.0 });
        let to_axes = Affine::new(if axes.swap {
            [0.0, y, x, 0.0, 0.0, 0.0]
        } else {
            [x, 0.0, 0.0, y, 0.0, 0.0]
        });
        Self {
            transform: to_axes * to_table,
            sheet,
            profile,
            page,
            to_table,
            to_axes,
            bed,
        }
    }

    /// The machine's zero on the page.
    pub(crate) fn zero(&self) -> Point {
        self.transform.inverse() * Point::ZERO
    }

    /// The bed on the page, if it is known.
    pub(crate) fn bed_on_page(&self) -> Option<Rect> {
        self.bed
            .map(|bed| self.to_table.inverse().transform_rect_bbox(bed))
    }

    /// The centre of the bed, or else of the page, in the machine's coordinates.
    pub(crate) fn center(&self) -> Point {
        match self.bed {
            Some(bed) => self.to_axes * bed.center(),
            None => self.transform * self.page.to_rect().center(),
        }
    }

    /// The commands that select the chosen paper on the machine.
    pub(crate) fn sheet_commands(&self) -> &'a [Command] {
        self.sheet.map_or(&[], |sheet| &sheet.start)
    }

    /// Returns the chosen sheet and its size if the user should be warned of it, which is when it
    /// is neither the profile's first sheet nor of the page's size.
    pub(crate) fn mismatched_sheet(&self) -> Option<(&'a Sheet, Size)> {
        let sheet = self
            .sheet
            .filter(|&sheet| self.profile.sheets.first() != Some(sheet))?;
        let paper = size(sheet.size);
        let difference = (paper.max_side() - self.page.max_side())
            .hypot(paper.min_side() - self.page.min_side());
        (difference > 2.0 * SHEET_TOLERANCE).then_some((sheet, paper))
    }
}

/// Maps a page to the table while turning it anticlockwise, so that its top edge lies at the left.
const QUARTER_TURN: Affine = Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]);

/// Chooses the first sheet that holds the page in either orientation, or else the last sheet. Also
/// returns whether the page must be turned to fit it.
fn choose_sheet(sheets: &[Sheet], page: Size) -> Option<(&Sheet, bool)> {
    let holds = |sheet: &Sheet, page: Size| {
        page.width <= size(sheet.size).width + SHEET_TOLERANCE
            && page.height <= size(sheet.size).height + SHEET_TOLERANCE
    };
    let sheet = sheets
        .iter()
        .find(|sheet| holds(sheet, page) || holds(sheet, turned(page)))
        .or(sheets.last())?;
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
