//! Turns marks into polylines on the output page, spending the tolerance.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, Point, Rect};

use super::marks::{Mark, Role};
use super::simplify::simplify_runs;
use super::{
    Covers, FillMode, Hatch, Placement, PlotError, PlotOptions, Region, boundary, crop, insets, simplify,
};
use crate::drawing::{Clip, FillRule, Shape, WarningKind, Warnings};
use crate::{Flattener, Outline, OutlineEl, Polylines};

/// Lines that are cut, and the edges that cut them, are flattened to this share of the budget, so that even where
/// they meet at a shallow angle the cut is close to the true one.
pub(super) const FINE_SHARE: f64 = 1.0 / 24.0;
/// What is left for simplifying such lines again.
const SIMPLIFY_SHARE: f64 = 0.75;
/// A fill that is paler than this gets no lines when its tone sets their spacing.
const PALEST_TONE: f64 = 0.03;

pub(super) struct Inker<'a> {
    options: &'a PlotOptions,
    source_page: Rect,
    placement: Placement,
    /// Whether ink is kept inside the margins.
    crops_output: bool,
    budget: f64,
    /// How far ink that grazes an edge of the page may be pulled onto it.
    grace: f64,
    coarse: Flattener,
    fine: Flattener,
    clips: HashMap<*const Clip, Region>,
    pub warnings: Warnings,
}

impl<'a> Inker<'a> {
    pub fn new(
        options: &'a PlotOptions,
        source_page: Rect,
        placement: Placement,
        crops_output: bool,
        budget: f64,
        grace: f64,
    ) -> Result<Self, PlotError> {
        let (coarse, fine) = (Flattener::new(budget)?, Flattener::new(budget * FINE_SHARE)?);
        Ok(Self {
            options,
            source_page,
            placement,
            crops_output,
            budget,
            grace,
            coarse,
            fine,
            clips: HashMap::new(),
            warnings: Warnings::new(),
        })
    }

    fn fuzz(&self) -> f64 {
        2.0 * self.fine.tolerance()
    }

    fn contours(&mut self, outline: &Outline, transform: Affine) -> Result<Polylines, PlotError> {
        let mut contours = Polylines::new();
        self.fine.flatten_outline(&(self.placement.transform * transform * outline), &mut contours)?;
        Ok(contours)
    }

    fn clips_of(&mut self, shape: &Shape) -> Result<Vec<Region>, PlotError> {
        let mut regions = Vec::new();
        for clip in &shape.clips {
            if !self.clips.contains_key(&Arc::as_ptr(clip)) {
                let mut part = |shape: &Shape| {
                    self.region(
                        shape,
                        &shape.outline,
                        shape.style.fill.map(|fill| fill.rule).unwrap_or_default(),
                    )
                };
                let region = Region::union(clip.shapes.iter().map(&mut part).collect::<Result<_, _>>()?);
                self.clips.insert(Arc::as_ptr(clip), region);
            }
            regions.push(self.clips[&Arc::as_ptr(clip)].clone());
        }
        Ok(regions)
    }

    fn region(&mut self, shape: &Shape, outline: &Outline, rule: FillRule) -> Result<Region, PlotError> {
        Ok(Region::new(&self.contours(outline, shape.transform)?, rule, self.fuzz())
            .within(&self.clips_of(shape)?))
    }

    /// The area that a mark hides.
    pub fn cover(&mut self, mark: &Mark<'_>) -> Result<Option<Region>, PlotError> {
        mark.covers.map(|rule| self.region(mark.shape, mark.outline(), rule)).transpose()
    }

    /// A line's curves on the output page, cut exactly at the edges of both pages.
    fn placed(&mut self, mark: &Mark<'_>) -> Outline {
        let mut outline = mark.shape.transform * mark.outline();
        let mut is_cropped = false;
        let mut cut = |outline: &mut Outline, window: Rect, grace: f64| {
            if let Some(inside) = crop(outline, window, grace) {
                (*outline, is_cropped) = (inside, true);
            }
        };
        if self.options.layout.crop {
            cut(&mut outline, self.source_page, self.grace / self.placement.scale());
        }
        outline.apply_affine(self.placement.transform);
        if self.crops_output {
            cut(&mut outline, self.placement.area, self.grace);
        }
        if is_cropped && mark.shape.clips.is_empty() {
            self.warnings.add(WarningKind::Cropped);
        }
        outline
    }

    /// The edges of the pages that an area with these bounds reaches over.
    fn windows(&mut self, bounds: Option<Rect>) -> Vec<Region> {
        let Some(bounds) = bounds else { return Vec::new() };
        let to_page = self.placement.transform;
        let pages = [
            (self.options.layout.crop, self.source_page, to_page),
            (self.crops_output, self.placement.area, Affine::IDENTITY),
        ];
        let window = |(applies, rect, transform): (bool, Rect, Affine)| {
            let grace = self.fuzz() / transform.determinant().abs().sqrt();
            (applies
                && !rect.inflate(grace, grace).contains_rect(transform.inverse().transform_rect_bbox(bounds)))
            .then(|| {
                let mut corners = Polylines::new();
                corners.push(
                    [(rect.x0, rect.y0), (rect.x1, rect.y0), (rect.x1, rect.y1), (rect.x0, rect.y1)]
                        .map(|corner| transform * Point::from(corner)),
                );
                Region::new(&corners, FillRule::NonZero, self.grace)
            })
        };
        pages.into_iter().filter_map(window).collect()
    }

    /// The bounds of what shows of a mark. They are exact for a line that no clip cuts.
    pub fn bounds(&mut self, mark: &Mark<'_>) -> Result<Option<Rect>, PlotError> {
        let clips = self.clips_of(mark.shape)?;
        Ok(match mark.role {
            Role::CoverOnly => None,
            Role::Line if clips.is_empty() => self.placed(mark).bounds(),
            Role::Line | Role::Border => self.ink(mark, None)?.0.bounds(),
            Role::Area(rule) => {
                let region = Region::new(&self.contours(mark.outline(), mark.shape.transform)?, rule, 0.0)
                    .within(&clips);
                let windows = self.windows(region.bounds());
                region.within(&windows).bounds()
            }
        })
    }

    /// The families of lines that fill a mark's area.
    fn hatches(&self, mark: &Mark<'_>) -> Vec<Hatch> {
        let options = &self.options.hatch;
        let tone = if options.tone { mark.paint.color.darkness() * mark.paint.opacity } else { 1.0 };
        let page = self.placement.transform.transform_rect_bbox(self.source_page);
        let window = self
            .options
            .layout
            .crop
            .then(|| if self.crops_output { page.intersect(self.placement.area) } else { page });
        let turns =
            [0.0, 90.0].into_iter().take(if tone < PALEST_TONE { 0 } else { 1 + usize::from(options.cross) });
        turns
            .map(|turn| Hatch {
                spacing: options.spacing / tone,
                angle: options.angle + turn,
                link: options.link,
                window,
            })
            .collect()
    }

    /// About how many lines filling a mark takes.
    pub fn fill_lines(&mut self, mark: &Mark<'_>) -> Result<usize, PlotError> {
        if !matches!(mark.role, Role::Area(_)) {
            return Ok(0);
        }
        let mut contours = Polylines::new();
        self.coarse.flatten_outline(
            &(self.placement.transform * mark.shape.transform * mark.outline()),
            &mut contours,
        )?;
        let count = self
            .hatches(mark)
            .iter()
            .fold(0_usize, |count, hatch| count.saturating_add(hatch.count(&contours)));
        // A ring costs about as much as the whole contour.
        Ok(if self.options.fill == FillMode::Concentric {
            count.saturating_mul(contours.points().len().isqrt().max(4))
        } else {
            count
        })
    }

    fn fill(&self, mark: &Mark<'_>, contours: &Polylines, rule: FillRule) -> Result<Polylines, PlotError> {
        let (options, fine, hatches) = (&self.options.hatch, self.fine.tolerance(), self.hatches(mark));
        let mut lines = Polylines::new();
        let Some(&Hatch { spacing, .. }) = hatches.first() else { return Ok(lines) };
        if self.options.fill == FillMode::Concentric {
            let first = if options.inset > 0.0 || options.border { options.inset } else { spacing / 2.0 };
            let depths = (0..PlotError::MAX_FILL_LINES / 1000).map(|ring| first + spacing * ring as f64);
            insets(contours, rule, depths, fine).for_each(|ring| lines.extend_from(&ring));
        } else {
            let inner = (options.inset > 0.0 || options.border).then(|| {
                insets(contours, rule, [options.inset].into_iter(), fine).next().unwrap_or_default()
            });
            let (area, rule) = inner.as_ref().map_or((contours, rule), |inner| (inner, FillRule::NonZero));
            if options.border {
                lines.extend_from(area);
            }
            for hatch in &hatches {
                lines.extend_from(&hatch.fill(area, rule, self.fuzz())?);
            }
            // A contour that slips between the lines is drawn instead, so that it doesn't vanish.
            let mut missed = Polylines::new();
            for contour in area.iter().filter(|_| !options.border) {
                let mut alone = Polylines::new();
                alone.push(contour.points().iter().copied());
                if hatches.iter().all(|&hatch| Hatch { window: None, ..hatch }.count(&alone) == 0) {
                    missed.extend_from(&alone);
                }
            }
            lines.extend_from(&boundary(&missed, rule));
        }
        Ok(if lines.is_empty() { boundary(contours, rule) } else { lines })
    }

    /// The strokes of a mark, and whether they are exact. `covers` holds what hides it, and its place in the paint order.
    pub fn ink(
        &mut self,
        mark: &Mark<'_>,
        covers: Option<(&Covers, usize)>,
    ) -> Result<(Polylines, bool), PlotError> {
        let mut regions = self.clips_of(mark.shape)?;
        let mut lines = Polylines::new();
        match mark.role {
            Role::CoverOnly => return Ok((lines, true)),
            Role::Line => {
                let outline = self.placed(mark);
                let may_be_hidden = covers.is_some_and(|(covers, order)| {
                    outline.control_bounds().is_some_and(|bounds| covers.may_hide(order, bounds))
                });
                if regions.is_empty() && !may_be_hidden {
                    let is_line = |element: &OutlineEl| matches!(element, OutlineEl::LineTo(_));
                    let is_exact = outline.elements().iter().all(|element| {
                        is_line(element) || matches!(element, OutlineEl::MoveTo(_) | OutlineEl::ClosePath)
                    });
                    // Among curves, which spend the whole budget, a run of lines has to spend its own now.
                    let has_runs =
                        !is_exact && outline.elements().windows(2).any(|pair| pair.iter().all(is_line));
                    self.coarse.flatten_outline(
                        &if has_runs { simplify_runs(&outline, self.budget) } else { outline },
                        &mut lines,
                    )?;
                    return Ok((self.on_page(lines), is_exact));
                }
                self.fine.flatten_outline(&outline, &mut lines)?;
            }
            Role::Border | Role::Area(_) => {
                let contours = self.contours(mark.outline(), mark.shape.transform)?;
                lines = if let Role::Area(rule) = mark.role {
                    self.fill(mark, &contours, rule)?
                } else {
                    boundary(&contours, FillRule::NonZero)
                };
                let windows =
                    self.windows(Region::new(&contours, FillRule::NonZero, 0.0).within(&regions).bounds());
                if !windows.is_empty() {
                    self.warnings.add(WarningKind::Cropped);
                }
                regions.extend(windows);
            }
        }
        for region in &regions {
            lines = region.keep_inside(&lines);
        }
        if let Some((covers, order)) = covers {
            lines = covers.visible(order, &lines);
        }
        Ok((self.on_page(simplify(&lines, self.budget * SIMPLIFY_SHARE)), false))
    }

    fn on_page(&self, mut lines: Polylines) -> Polylines {
        if self.crops_output {
            let Rect { x0, y0, x1, y1 } = self.placement.area;
            lines.map_points(|point| Point::new(point.x.clamp(x0, x1), point.y.clamp(y0, y1)));
        }
        lines
    }
}
