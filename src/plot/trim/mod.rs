//! Cuts true curves at the edges of pages, clips, masks and covers.

mod clips;
mod covers;

pub use covers::Covers;

use kurbo::Rect;

use self::clips::Clips;
use super::PlotError;
use super::budget::ErrorBudget;
use super::geometry::region::overlap;
use super::paint::mark::Mark;
use super::paint::painter::Painted;
use super::place::pages::Pages;
use crate::area::cutter::Side;
use crate::drawing::{Shape, WarningKind, Warnings};

/// Holds the regions that a plot's marks are clipped by and hidden behind.
pub(super) struct Trimmer<'a> {
    pages: &'a Pages,
    budget: ErrorBudget,
    clips: Clips<'a>,
    covers: Option<Covers>,
}

impl<'a> Trimmer<'a> {
    /// Makes the regions of the clips that these marks have.
    pub fn new(
        marks: &[Mark<'_>],
        pages: &'a Pages,
        budget: ErrorBudget,
    ) -> Result<Self, PlotError> {
        let mut clips = Clips::new(pages, budget);
        marks.iter().try_for_each(|mark| clips.add(&mark.shape))?;
        Ok(Self {
            pages,
            budget,
            clips,
            covers: None,
        })
    }

    /// Turns on hidden-line removal: each mark that covers will hide the marks before it.
    pub fn with_covers(mut self, marks: &[Mark<'_>]) -> Result<Self, PlotError> {
        if marks.iter().any(|mark| mark.covers) {
            let cover = |mark: &Mark<'_>| {
                mark.area
                    .filter(|_| mark.covers)
                    .map(|rule| self.clips.region(&mark.shape, mark.outline(), rule))
                    .transpose()
            };
            self.covers = Some(Covers::new(
                marks.iter().map(cover).collect::<Result<_, _>>()?,
            ));
        }
        Ok(self)
    }

    /// Cuts the lines of a mark down to what shows: by the pages, by its clips, and by later
    /// covers. `order` is its index in the paint order.
    pub fn trim(
        &self,
        shape: &Shape,
        order: usize,
        painted: &mut Painted,
        warnings: &mut Warnings,
    ) -> Result<(), PlotError> {
        let Painted { lines, area, .. } = painted;
        // Lines that were made of an area lie only near its edge. A wider edge keeps a clip or a
        // cover of the same shape from cutting them into fragments.
        let width = if area.is_some() {
            2.0 * self.budget.area_step
        } else {
            0.0
        };
        let is_cut = self.pages.crop(lines, area.is_none());
        // Warn of cropping, unless a clip may have removed that ink anyway.
        let is_lost = match *area {
            Some(area) => self
                .within_clips(shape, area)
                .is_some_and(|shown| !self.pages.hold(shown, width)),
            None => is_cut && shape.clips.is_empty(),
        };
        if is_lost {
            warnings.add(WarningKind::Cropped);
        }
        for clip in self.clips.of(shape) {
            *lines = clip.without(lines, Side::Outside, width)?;
        }
        self.covers
            .as_ref()
            .map_or(Ok(()), |covers| covers.hide(order, lines, width))
    }

    /// The part of a rectangle that a shape's clips may leave.
    pub fn within_clips(&self, shape: &Shape, bounds: Rect) -> Option<Rect> {
        self.clips
            .of(shape)
            .try_fold(bounds, |bounds, clip| overlap(bounds, clip.bounds()?))
    }
}
