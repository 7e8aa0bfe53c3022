//! The regions of clips, masks and covers on the output page.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Rect;

use crate::FlattenError;
use crate::Outline;
use crate::drawing::{Clip, ClipKind, FillRule, Shape, Warnings};
use crate::plot::budget::ErrorBudget;
use crate::plot::geometry::crop::{closed, pull_onto};
use crate::plot::geometry::region::MaskPaint;
use crate::plot::paint::mark::Mark;
use crate::plot::paint::marks::{Canvas, marks};
use crate::plot::paint::paint_options::PaintOptions;
use crate::plot::place::pages::Pages;
use crate::plot::{FillMode, PlotError, PlotOptions, Region, StrokeMode};

/// Ink that can keep its tolerance lies within this many tolerances of the origin. Regions are
/// clamped to that square, which keeps their coordinates in range.
const FURTHEST: f64 = 1e12;

pub(super) struct Clips<'a> {
    pages: &'a Pages,
    budget: ErrorBudget,
    /// The region of each clip, keyed by its address. The `Arc` is held so that the address can't
    /// be reused by another clip.
    regions: HashMap<usize, (Region, Arc<Clip>)>,
    /// The number of path elements in all regions so far, which counts against the limit.
    size: usize,
}

impl<'a> Clips<'a> {
    pub fn new(pages: &'a Pages, budget: ErrorBudget) -> Self {
        Self {
            pages,
            budget,
            regions: HashMap::new(),
            size: 0,
        }
    }

    /// The regions of a shape's clips. The shape must have been passed to [`Self::add`].
    pub fn of(&self, shape: &Shape) -> impl Iterator<Item = &Region> {
        shape
            .clips
            .iter()
            .map(|clip| &self.regions[&Arc::as_ptr(clip).addr()].0)
    }

    /// Builds the regions of those of a shape's clips that are new.
    pub fn add(&mut self, shape: &Shape) -> Result<(), PlotError> {
        for clip in &shape.clips {
            if !self.regions.contains_key(&Arc::as_ptr(clip).addr()) {
                let region = if clip.kind == ClipKind::Union {
                    self.union(clip)?
                } else {
                    self.mask(clip)?
                };
                self.regions
                    .insert(Arc::as_ptr(clip).addr(), (region, Arc::clone(clip)));
            }
        }
        Ok(())
    }

    /// What an outline of a shape fills, within the shape's clips.
    pub fn region(
        &mut self,
        shape: &Shape,
        outline: &Outline,
        rule: FillRule,
    ) -> Result<Region, PlotError> {
        self.add(shape)?;
        let mut placed = self.pages.place_area(outline, shape.transform);
        let far = FURTHEST * self.budget.tolerance;
        let world = Rect::new(-far, -far, far, far);
        match placed.control_bounds() {
            Some(bounds) if !bounds.is_finite() => {
                return Err(FlattenError::NotFinite { element: 0 }.into());
            }
            Some(bounds) if !world.contains_rect(bounds) => {
                placed = pull_onto(&closed(&placed), world)
            }
            _ => {}
        }
        self.size += placed.elements().len();
        PlotError::check_points(self.size)?;
        Ok(Region::filled(placed, rule, self.budget.rounding)
            .within(&Vec::from_iter(self.of(shape).cloned())))
    }

    fn union(&mut self, clip: &Clip) -> Result<Region, PlotError> {
        let part = |shape: &Shape| {
            self.region(
                shape,
                &shape.outline,
                shape.style.fill.map(|fill| fill.rule).unwrap_or_default(),
            )
        };
        Ok(Region::union(
            clip.shapes.iter().map(part).collect::<Result<_, _>>()?,
        ))
    }

    fn mask(&mut self, mask: &Clip) -> Result<Region, PlotError> {
        // Everything in a mask is an area, whatever the pen makes of the drawing.
        let as_areas = PlotOptions {
            fill: FillMode::Hatch,
            strokes: StrokeMode::Wide,
            tolerance: self.budget.tolerance,
            ..PlotOptions::default()
        };
        let page = Canvas::new(
            self.pages.source,
            self.budget.area_step / self.pages.placement.scale(),
        );
        let marks = marks(
            &mask.shapes,
            &PaintOptions::new(&as_areas, []),
            page,
            &mut Warnings::new(),
        )?;
        let part = |mark: Mark<'_>| {
            let region = self.region(&mark.shape, mark.outline(), mark.area.unwrap_or_default())?;
            Ok((
                region,
                MaskPaint {
                    level: mask.kind.level(mark.paint.color),
                    opacity: mark.paint.opacity,
                },
            ))
        };
        Ok(Region::mask(
            marks
                .into_iter()
                .map(part)
                .collect::<Result<_, PlotError>>()?,
        ))
    }
}
