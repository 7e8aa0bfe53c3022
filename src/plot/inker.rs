//! Turns marks into polylines on the output page, spending the tolerance.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, Point, Rect};

use super::budget::FINE_SHARE;
use super::crop::pull_overhang;
use super::mark::{Mark, Role};
use super::marks::{Page, marks};
use super::region::Coat;
use super::simplify::simplify_runs;
use super::{
    Covers, FillMode, Hatch, Placement, PlotError, PlotOptions, Region, StrokeMode, boundary, crop,
    insets, simplify,
};
use crate::drawing::{Clip, ClipKind, FillRule, Shape, WarningKind, Warnings};
use crate::{Flattener, Mode, Outline, OutlineEl, Polylines};

/// What is left for simplifying finely flattened lines again.
const SIMPLIFY_SHARE: f64 = 0.75;
/// A fill that is paler than this gets no lines when its tone sets their spacing.
const PALEST_TONE: f64 = 0.03;

/// The region of each clip, by its address. The clip is held so that no other can take that.
#[derive(Default)]
pub(super) struct Clips(HashMap<usize, (Region, Arc<Clip>)>);

impl Clips {
    fn of(&self, shape: &Shape) -> Vec<Region> {
        shape
            .clips
            .iter()
            .map(|clip| self.0[&Arc::as_ptr(clip).addr()].0.clone())
            .collect()
    }
}

#[derive(Clone)]
pub(super) struct Inker<'a> {
    options: &'a PlotOptions,
    source_page: Rect,
    placement: Placement,
    /// Whether ink is kept inside the margins.
    crops_output: bool,
    budget: f64,
    /// How far from an edge of the page a point still counts as on it.
    grace: f64,
    coarse: Flattener,
    fine: Flattener,
    /// The latest line on the output page. Its memory is used again.
    placed: Outline,
    /// The vertices of all clips and covers so far.
    region_points: usize,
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
        let coarse = Flattener::new(budget)?.with_mode(options.mode);
        let fine = Flattener::new(budget * FINE_SHARE)?;
        Ok(Self {
            options,
            source_page,
            placement,
            crops_output,
            budget,
            grace,
            coarse,
            fine,
            placed: Outline::new(),
            region_points: 0,
            warnings: Warnings::new(),
        })
    }

    fn fuzz(&self) -> f64 {
        2.0 * self.fine.tolerance()
    }

    fn contours(&mut self, outline: &Outline, transform: Affine) -> Result<Polylines, PlotError> {
        let mut contours = Polylines::new();
        let mut placed = transform * outline;
        if self.options.layout.crop {
            pull_overhang(
                &mut placed,
                self.source_page,
                self.options.tolerance / self.placement.scale(),
            );
        }
        placed.apply_affine(self.placement.transform);
        if self.crops_output {
            pull_overhang(&mut placed, self.placement.area, self.options.tolerance);
        }
        flatten(&mut self.fine, &placed, &mut contours)?;
        Ok(contours)
    }

    /// The regions of all clips that these marks have.
    pub fn clips(&mut self, marks: &[Mark<'_>]) -> Result<Clips, PlotError> {
        let mut clips = Clips::default();
        marks
            .iter()
            .try_for_each(|mark| self.add_clips(&mark.shape, &mut clips))?;
        Ok(clips)
    }

    fn add_clips(&mut self, shape: &Shape, clips: &mut Clips) -> Result<(), PlotError> {
        for clip in &shape.clips {
            if !clips.0.contains_key(&Arc::as_ptr(clip).addr()) {
                let region = if clip.kind == ClipKind::Union {
                    self.union(clip, clips)?
                } else {
                    self.mask(clip, clips)?
                };
                clips
                    .0
                    .insert(Arc::as_ptr(clip).addr(), (region, Arc::clone(clip)));
            }
        }
        Ok(())
    }

    fn union(&mut self, clip: &Clip, clips: &mut Clips) -> Result<Region, PlotError> {
        let part = |shape: &Shape| {
            self.add_clips(shape, clips)?;
            self.region(
                shape,
                &shape.outline,
                shape.style.fill.map(|fill| fill.rule).unwrap_or_default(),
                clips,
            )
        };
        Ok(Region::union(
            clip.shapes.iter().map(part).collect::<Result<_, _>>()?,
        ))
    }

    fn mask(&mut self, mask: &Clip, clips: &mut Clips) -> Result<Region, PlotError> {
        // Everything in a mask is an area, whatever the pen makes of the drawing.
        let as_areas = PlotOptions {
            fill: FillMode::Hatch,
            strokes: StrokeMode::Wide,
            ..PlotOptions::default()
        };
        let window = self.options.layout.crop.then_some(self.source_page);
        let page = Page::new(window, self.fine.tolerance() / self.placement.scale());
        let coat = |mark: Mark<'_>| {
            self.add_clips(&mark.shape, clips)?;
            let region = self.region(
                &mark.shape,
                mark.outline(),
                mark.area.unwrap_or_default(),
                clips,
            )?;
            Ok((
                region,
                Coat {
                    level: mask.kind.level(mark.paint.color),
                    opacity: mark.paint.opacity,
                },
            ))
        };
        let marks = marks(&mask.shapes, &as_areas, page, &mut Warnings::new())?;
        Ok(Region::mask(
            marks
                .into_iter()
                .map(coat)
                .collect::<Result<_, PlotError>>()?,
        ))
    }

    fn region(
        &mut self,
        shape: &Shape,
        outline: &Outline,
        rule: FillRule,
        clips: &Clips,
    ) -> Result<Region, PlotError> {
        let contours = self.contours(outline, shape.transform)?;
        self.region_points += contours.points().len();
        PlotError::check_points(self.region_points)?;
        Ok(Region::new(&contours, rule, self.fuzz()).within(&clips.of(shape)))
    }

    /// The area that a mark hides.
    pub fn cover(&mut self, mark: &Mark<'_>, clips: &Clips) -> Result<Option<Region>, PlotError> {
        mark.area
            .filter(|_| mark.covers)
            .map(|rule| self.region(&mark.shape, mark.outline(), rule, clips))
            .transpose()
    }

    /// A line's curves on the output page, cut exactly at the edges of both pages.
    fn place(&mut self, mark: &Mark<'_>) {
        let outline = &mut self.placed;
        outline.clear();
        outline.extend_from(mark.outline());
        outline.apply_affine(mark.shape.transform);
        let mut is_cropped = false;
        // What is left outside lies less than `reach` from the page, so a little more takes all of
        // it.
        let mut cut = |outline: &mut Outline, window: Rect, reach: f64| {
            if let Some(inside) = crop(outline, window, reach) {
                (*outline, is_cropped) = (inside, true);
            }
            pull_overhang(outline, window, 2.0 * reach);
        };
        if self.options.layout.crop {
            cut(
                outline,
                self.source_page,
                self.options.tolerance / self.placement.scale(),
            );
        }
        if self.placement.transform != Affine::IDENTITY || self.placement.area != self.source_page {
            outline.apply_affine(self.placement.transform);
            if self.crops_output {
                cut(outline, self.placement.area, self.options.tolerance);
            }
        }
        if is_cropped && mark.shape.clips.is_empty() {
            self.warnings.add(WarningKind::Cropped);
        }
    }

    /// The edges of the pages that an area with these bounds reaches over.
    fn windows(&mut self, bounds: Option<Rect>) -> Vec<Region> {
        let Some(bounds) = bounds else {
            return Vec::new();
        };
        let to_page = self.placement.transform;
        let pages = [
            (self.options.layout.crop, self.source_page, to_page),
            (self.crops_output, self.placement.area, Affine::IDENTITY),
        ];
        let window = |(applies, rect, transform): (bool, Rect, Affine)| {
            let grace = self.fuzz() / transform.determinant().abs().sqrt();
            (applies
                && !rect
                    .inflate(grace, grace)
                    .contains_rect(transform.inverse().transform_rect_bbox(bounds)))
            .then(|| Region::placed_rectangle(rect, transform, self.grace))
        };
        pages.into_iter().filter_map(window).collect()
    }

    /// The bounds of what shows of a mark. They are exact for a line that no clip cuts.
    pub fn bounds(&mut self, mark: &Mark<'_>, clips: &Clips) -> Result<Option<Rect>, PlotError> {
        Ok(match mark.role {
            Role::CoverOnly => None,
            Role::Line if mark.shape.clips.is_empty() => {
                self.place(mark);
                self.placed.bounds()
            }
            Role::Line | Role::Border => {
                let mut lines = Polylines::new();
                self.ink(mark, clips, None, &mut lines)?;
                lines.bounds()
            }
            Role::Area(rule) => {
                let region = Region::new(
                    &self.contours(mark.outline(), mark.shape.transform)?,
                    rule,
                    0.0,
                )
                .within(&clips.of(&mark.shape));
                let windows = self.windows(region.bounds());
                region.within(&windows).bounds()
            }
        })
    }

    /// The families of lines that fill a mark's area.
    fn hatches(&self, mark: &Mark<'_>) -> Vec<Hatch> {
        let options = &self.options.hatch;
        let tone = if options.tone {
            mark.paint.color.darkness() * mark.paint.opacity
        } else {
            1.0
        };
        let page = self
            .placement
            .transform
            .transform_rect_bbox(self.source_page);
        // Rings are made from the outside in, also where that is off the page.
        let window =
            (self.options.layout.crop && self.options.fill != FillMode::Concentric).then(|| {
                if self.crops_output {
                    page.intersect(self.placement.area)
                } else {
                    page
                }
            });
        let turns = [0.0, 90.0].into_iter().take(if tone < PALEST_TONE {
            0
        } else {
            1 + usize::from(options.cross)
        });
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
        flatten(
            &mut self.coarse,
            &(self.placement.transform * mark.shape.transform * mark.outline()),
            &mut contours,
        )?;
        let count = self.hatches(mark).iter().fold(0_usize, |count, hatch| {
            count.saturating_add(hatch.count(&contours))
        });
        // A ring costs about as much as the whole contour.
        Ok(if self.options.fill == FillMode::Concentric {
            count.saturating_mul(contours.points().len().isqrt().max(4))
        } else {
            count
        })
    }

    fn fill(
        &self,
        mark: &Mark<'_>,
        contours: &Polylines,
        rule: FillRule,
    ) -> Result<Polylines, PlotError> {
        let options = &self.options.hatch;
        let fine = self.fine.tolerance();
        let hatches = self.hatches(mark);
        let mut lines = Polylines::new();
        let Some(&Hatch { spacing, .. }) = hatches.first() else {
            return Ok(lines);
        };
        if self.options.fill == FillMode::Concentric {
            let first = if options.inset > 0.0 || options.border {
                options.inset
            } else {
                spacing / 2.0
            };
            let depths = (0_u64..).map(|ring| first + spacing * ring as f64);
            for ring in insets(contours, rule, depths, fine)? {
                lines.extend_from(&ring);
                PlotError::check_points(lines.points().len())?;
            }
        } else {
            let inner = (options.inset > 0.0 || options.border)
                .then(|| insets(contours, rule, [options.inset].into_iter(), fine));
            let inner = inner
                .transpose()?
                .map(|mut rings| rings.next().unwrap_or_default());
            let (area, rule) = inner
                .as_ref()
                .map_or((contours, rule), |inner| (inner, FillRule::NonZero));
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
                if hatches.iter().all(|&hatch| {
                    Hatch {
                        window: None,
                        ..hatch
                    }
                    .count(&alone)
                        == 0
                }) {
                    missed.extend_from(&alone);
                }
            }
            lines.extend_from(&boundary(&missed, rule)?);
        }
        Ok(if lines.is_empty() {
            boundary(contours, rule)?
        } else {
            lines
        })
    }

    /// Appends the strokes of a mark, and tells whether they are exact. `covers` holds what hides
    /// it, and its place in the paint order.
    pub fn ink(
        &mut self,
        mark: &Mark<'_>,
        clips: &Clips,
        covers: Option<(&Covers, usize)>,
        strokes: &mut Polylines,
    ) -> Result<bool, PlotError> {
        let mut regions = clips.of(&mark.shape);
        let first = strokes.points().len();
        let mut lines = Polylines::new();
        match mark.role {
            Role::CoverOnly => return Ok(true),
            Role::Line => {
                self.place(mark);
                let may_be_hidden = covers.is_some_and(|(covers, order)| {
                    self.placed
                        .control_bounds()
                        .is_some_and(|bounds| covers.may_hide(order, bounds))
                });
                if regions.is_empty() && !may_be_hidden {
                    let is_exact = self.follow_placed(strokes)?;
                    self.keep_on_page(&mut strokes.points_mut()[first..]);
                    return Ok(is_exact);
                }
                flatten(&mut self.fine, &self.placed, &mut lines)?;
            }
            Role::Border | Role::Area(_) => {
                let contours = self.contours(mark.outline(), mark.shape.transform)?;
                lines = if let Role::Area(rule) = mark.role {
                    self.fill(mark, &contours, rule)?
                } else {
                    boundary(&contours, FillRule::NonZero)?
                };
                let windows = self.windows(
                    Region::new(&contours, FillRule::NonZero, 0.0)
                        .within(&regions)
                        .bounds(),
                );
                if !windows.is_empty() {
                    self.warnings.add(WarningKind::Cropped);
                }
                regions.extend(windows);
            }
        }
        for region in &regions {
            lines = region.keep_inside(&lines)?;
        }
        if let Some((covers, order)) = covers {
            lines = covers.visible(order, &lines)?;
        }
        strokes.extend_from(&simplify(&lines, self.budget * SIMPLIFY_SHARE));
        self.keep_on_page(&mut strokes.points_mut()[first..]);
        Ok(false)
    }

    /// Appends the placed line, which nothing cuts, and tells whether it is exact.
    fn follow_placed(&mut self, strokes: &mut Polylines) -> Result<bool, PlotError> {
        let is_line = |element: &OutlineEl| matches!(element, OutlineEl::LineTo(_));
        let is_straight = |element| {
            is_line(element) || matches!(element, OutlineEl::MoveTo(_) | OutlineEl::ClosePath)
        };
        let is_exact = self.placed.elements().iter().all(is_straight);
        // Among curves, which spend the whole budget, a run of lines has to spend its own now.
        if !is_exact
            && self
                .placed
                .elements()
                .windows(2)
                .any(|pair| pair.iter().all(is_line))
        {
            self.placed = simplify_runs(&self.placed, self.budget);
        }
        let room = self.placement.area.inflate(-self.budget, -self.budget);
        let nears_edge = || {
            self.placed
                .control_bounds()
                .is_some_and(|bounds| !room.contains_rect(bounds))
        };
        if is_exact || !(self.options.mode == Mode::Fewest && self.crops_output && nears_edge()) {
            flatten(&mut self.coarse, &self.placed, strokes)?;
            return Ok(is_exact);
        }
        // A vertex that stands off its curve must not leave the page, and moving it back would
        // break the bound.
        check_size(&self.coarse, &self.placed)?;
        let mut tight = self.coarse.clone().with_mode(Mode::Tight);
        for subpath in self.placed.subpaths() {
            let mut points = vec![subpath.start()];
            for segment in subpath.segments() {
                let flattener = if room.contains_rect(segment.bounds()) {
                    &mut self.coarse
                } else {
                    &mut tight
                };
                flattener.flatten_segment(segment, |point, _| points.push(point))?;
            }
            strokes.push(points);
        }
        Ok(false)
    }

    fn keep_on_page(&self, points: &mut [Point]) {
        if self.crops_output {
            let Rect { x0, y0, x1, y1 } = self.placement.area;
            points.iter_mut().for_each(|point| {
                *point = Point::new(point.x.clamp(x0, x1), point.y.clamp(y0, y1))
            });
        }
    }
}

fn flatten(
    flattener: &mut Flattener,
    outline: &Outline,
    lines: &mut Polylines,
) -> Result<(), PlotError> {
    check_size(flattener, outline)?;
    Ok(flattener.flatten_outline(outline, lines)?)
}

/// Refuses an outline that alone has too many vertices, before they are in memory.
fn check_size(flattener: &Flattener, outline: &Outline) -> Result<(), PlotError> {
    // No segment has more than about 300,000 lines, nor more than five times the root of its size
    // in tolerances.
    let count = outline.elements().len();
    let size = || {
        outline
            .control_bounds()
            .unwrap_or_default()
            .size()
            .max_side()
    };
    if count <= 16
        || count as f64 * 5.0 * (size() / flattener.tolerance()).sqrt()
            < PlotError::MAX_POINTS as f64
    {
        return Ok(());
    }
    let mut counter = flattener
        .clone()
        .with_mode(if flattener.mode() == Mode::Fast {
            Mode::Fast
        } else {
            Mode::Tight
        });
    let mut points = 0;
    outline.segments().try_for_each(|segment| {
        counter.flatten_segment(segment, |_, _| points += 1)?;
        PlotError::check_points(points)
    })
}
