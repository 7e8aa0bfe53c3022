//! The lines that fill an area.

use super::mark::Mark;
use super::{Hatch, boundary, try_insets};
use crate::drawing::FillRule;
use crate::plot::geometry::curves::open_outline;
use crate::plot::geometry::flatten::check_size;
use crate::plot::place::pages::Pages;
use crate::plot::{FillMode, PlotError, PlotOptions, simplify};
use crate::{Flattener, Outline, Polylines, Segment};

/// A fill that is paler than this gets no lines when its tone sets their spacing.
const MIN_TONE: f64 = 0.03;

/// How one area is filled.
pub(super) struct Fill<'a> {
    options: &'a PlotOptions,
    hatches: Vec<Hatch>,
    rule: FillRule,
    /// The error allowed to each step that approximates the area.
    accuracy: f64,
}

impl<'a> Fill<'a> {
    pub fn new(
        mark: &Mark<'_>,
        rule: FillRule,
        options: &'a PlotOptions,
        pages: &Pages,
        accuracy: f64,
    ) -> Self {
        let hatch = &options.hatch;
        let tone = if hatch.tone {
            mark.paint.color.darkness() * mark.paint.opacity
        } else {
            1.0
        };
        // Rings are made from the outside in, also where that is off the page.
        let window = pages
            .shown()
            .filter(|_| options.fill != FillMode::Concentric);
        let families = if tone < MIN_TONE {
            0
        } else {
            1 + usize::from(hatch.cross)
        };
        let family = |turn: f64| Hatch {
            spacing: hatch.spacing / tone,
            angle: hatch.angle + turn,
            link: hatch.link,
            window,
        };
        Self {
            options,
            hatches: [0.0, 90.0].into_iter().take(families).map(family).collect(),
            rule,
            accuracy,
        }
    }

    /// Estimates the number of lines from a few points of each segment, so that a fill which passes
    /// the limit is refused before it is made.
    pub fn count(&self, area: &Outline) -> usize {
        let mut coarse = Polylines::new();
        let mut vertices = 0.0;
        for subpath in area.subpaths() {
            let samples = |segment: Segment| {
                let is_line = matches!(segment, Segment::Line(_));
                [0.25, 0.5, 0.75, 1.0]
                    .into_iter()
                    .skip(if is_line { 3 } else { 0 })
                    .map(move |t| segment.eval(t))
            };
            coarse.push(
                [subpath.start()]
                    .into_iter()
                    .chain(subpath.segments().flat_map(samples)),
            );
            let sag = |segment: Segment| {
                segment
                    .eval(0.5)
                    .distance(segment.start().midpoint(segment.end()))
            };
            vertices += subpath
                .segments()
                .map(|segment| (sag(segment) / self.options.tolerance).sqrt().max(1.0))
                .sum::<f64>();
        }
        let count = self.hatches.iter().fold(0_usize, |count, hatch| {
            count.saturating_add(hatch.count(&coarse))
        });
        // A ring costs about as much as the whole contour.
        if self.options.fill == FillMode::Concentric {
            count.saturating_mul(vertices.sqrt().max(4.0) as usize)
        } else {
            count
        }
    }

    /// Returns the hatch lines or the rings of an area. They are off by at most four times the
    /// accuracy.
    pub fn lines(&self, area: &Outline) -> Result<Outline, PlotError> {
        let Some(&Hatch { spacing, .. }) = self.hatches.first() else {
            return Ok(Outline::new());
        };
        let mut flattener = Flattener::new(self.accuracy)?;
        let mut contours = Polylines::new();
        check_size(&flattener, area)?;
        flattener.flatten_outline(area, &mut contours)?;

        let hatch = &self.options.hatch;
        let has_true_border = hatch.border && hatch.inset == 0.0;
        let lines = if self.options.fill == FillMode::Concentric {
            // The depth of the first ring. A border that is drawn counts as a ring at depth zero.
            let first = if has_true_border {
                spacing
            } else if hatch.inset > 0.0 {
                hatch.inset
            } else {
                spacing / 2.0
            };
            self.rings(&contours, first, spacing)?
        } else if hatch.inset > 0.0 {
            let inner = try_insets(
                &contours,
                self.rule,
                [hatch.inset].into_iter(),
                self.accuracy,
            )?
            .next()
            .transpose()?
            .unwrap_or_default();
            let mut lines = if hatch.border {
                inner.clone()
            } else {
                Polylines::new()
            };
            lines.extend_from(&self.hatch(&inner, FillRule::NonZero)?);
            lines
        } else {
            self.hatch(&contours, self.rule)?
        };
        // An area that gets no lines is outlined, so that it doesn't vanish.
        let mut all = if has_true_border || lines.is_empty() {
            self.border(area)?
        } else {
            Outline::new()
        };
        all.extend_from(&open_outline(&lines));
        Ok(all)
    }

    /// The boundary of the area, as its own curves.
    pub fn border(&self, area: &Outline) -> Result<Outline, PlotError> {
        // What is thinner than the accuracy would be welded away, and must still show.
        let size = area
            .control_bounds()
            .map_or(0.0, |bounds| bounds.size().min_side());
        let tolerance = self.accuracy.min(size / 16.0);
        let welded = area
            .weld(self.rule, tolerance)
            .or_else(|_| area.weld(self.rule, self.accuracy));
        welded.map_err(|error| {
            PlotError::of_area(error, area, self.options.tolerance / self.accuracy)
        })
    }

    /// Returns concentric rings, the first at the depth `first` and the rest `spacing` apart.
    fn rings(
        &self,
        contours: &Polylines,
        first: f64,
        spacing: f64,
    ) -> Result<Polylines, PlotError> {
        let mut lines = Polylines::new();
        for ring in try_insets(
            contours,
            self.rule,
            (0_u64..).map(|ring| first + spacing * ring as f64),
            self.accuracy,
        )? {
            lines.extend_from(&simplify(&ring?, 2.0 * self.accuracy));
            PlotError::check_points(lines.points().len())?;
        }
        Ok(lines)
    }

    fn hatch(&self, contours: &Polylines, rule: FillRule) -> Result<Polylines, PlotError> {
        let mut lines = Polylines::new();
        for hatch in &self.hatches {
            lines.extend_from(&hatch.fill(contours, rule, 2.0 * self.accuracy)?);
        }
        // A contour that slips between the lines is drawn instead, so that it doesn't vanish.
        let mut missed = Polylines::new();
        let mut alone = Polylines::new();
        for contour in contours.iter().filter(|_| !self.options.hatch.border) {
            alone.clear();
            alone.push(contour.points().iter().copied());
            if self.hatches.iter().all(|&hatch| {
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
        Ok(lines)
    }
}
