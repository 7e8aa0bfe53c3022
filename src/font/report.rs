//! Checks many glyphs at many locations, and lists each fault once.
//!
//! Glyphs are checked in parallel: their outlines at each location by `rules/`, and their masters
//! by `masters/`. The results are then merged in a fixed order. A fault that shows at several
//! locations is kept where it is worst. One is dropped if a composite merely inherits it, or if a
//! fault of the masters causes it.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::{ControlFlow, Range};

use super::design::VariableGlyph;
use super::face::by_backend;
use super::masters::Comparison;
use super::{
    CheckOptions, Finding, Font, FontError, Glyph, GlyphId, GlyphPoints, Location, Rule, Severity,
};
use crate::parallel::Threads;

/// A callback that takes the fraction of the glyphs that are done, and returns `Break` to cancel.
type Progress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

/// What [`Font::check_glyphs`] or [`Font::check_sweep`] found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The faults, most visible first, each with the location at which it is worst.
    pub findings: Vec<(Finding, Location)>,
    /// Why some glyphs could not be read.
    pub errors: Vec<FontError>,
}

impl Font<'_> {
    /// Checks these glyphs at each of `locations`. In a source, it also finds incompatible masters.
    ///
    /// A fault that a composite only inherits from a checked component is left out.
    ///
    /// ```
    /// use loftsman::font::{CheckOptions, FontFile};
    ///
    /// let file = FontFile::new(dejavu::sans::regular().to_vec())?;
    /// let font = file.font(0)?;
    /// let report = font.check_glyphs(0..100, font.sweep(), &CheckOptions::default())?;
    /// assert!(report.errors.is_empty());
    /// # Ok::<(), loftsman::font::FontError>(())
    /// ```
    pub fn check_glyphs(
        &self,
        ids: impl IntoIterator<Item = GlyphId>,
        locations: impl IntoIterator<Item = Location>,
        options: &CheckOptions,
    ) -> Result<Report, FontError> {
        let (ids, locations) = (Vec::from_iter(ids), Vec::from_iter(locations));
        self.check_glyphs_until(
            &ids,
            &locations,
            options,
            &mut |_| ControlFlow::Continue(()),
        )
    }

    /// Like [`check_glyphs`](Self::check_glyphs), but fails with [`FontError::Cancelled`] once
    /// `progress` returns `Break`.
    pub(crate) fn check_glyphs_until(
        &self,
        ids: &[GlyphId],
        locations: &[Location],
        options: &CheckOptions,
        progress: Progress<'_>,
    ) -> Result<Report, FontError> {
        Checker::new(self, ids, locations, options)?.run(progress)
    }

    /// Checks these glyphs at the locations of [`sweep_with`](Self::sweep_with), and compares their
    /// masters. The axes that `pinned` names are held at its values. `progress` is called with the
    /// fraction of the glyphs that are done.
    ///
    /// ```
    /// use loftsman::font::{CheckOptions, FontFile, Location};
    ///
    /// let file = FontFile::new(font_test_data::VAZIRMATN_VAR.to_vec())?;
    /// let font = file.font(0)?;
    /// let all = 0..font.glyph_count();
    /// let report = font.check_sweep(all, &Location::default(), &CheckOptions::default(), |_| {})?;
    /// for (finding, location) in &report.findings {
    ///     println!("{} at {location}: {:?}", finding.message, finding.mend);
    /// }
    /// # Ok::<(), loftsman::font::FontError>(())
    /// ```
    pub fn check_sweep(
        &self,
        ids: impl IntoIterator<Item = GlyphId>,
        pinned: &Location,
        options: &CheckOptions,
        mut progress: impl FnMut(f64),
    ) -> Result<Report, FontError> {
        self.check_sweep_until(&Vec::from_iter(ids), pinned, options, &mut |fraction| {
            progress(fraction);
            ControlFlow::Continue(())
        })
    }

    /// Like [`check_sweep`](Self::check_sweep), but fails with [`FontError::Cancelled`] once
    /// `progress` returns `Break`.
    pub(crate) fn check_sweep_until(
        &self,
        ids: &[GlyphId],
        pinned: &Location,
        options: &CheckOptions,
        progress: Progress<'_>,
    ) -> Result<Report, FontError> {
        let font = self.at(pinned)?;
        let axes = font.space().axes.iter().zip(&font.coords);
        let pins = axes.map(|(axis, &at)| pinned.get(&axis.tag).map(|_| at));
        let checker = Checker {
            pins: Some(pins.collect()).filter(|_| !font.coords.is_empty()),
            ..Checker::new(&font, ids, &font.sweep_with(pinned), options)?
        };
        let mut report = checker.run(progress)?;
        for (_, location) in &mut report.findings {
            *location = location.with(pinned);
        }
        Ok(report)
    }
}

/// One run of a check.
struct Checker<'a> {
    font: &'a Font<'a>,
    ids: BTreeSet<GlyphId>,
    /// The locations to check, each with the font there. A `sample` below is an index into this.
    samples: Vec<(Location, Font<'a>)>,
    /// For each axis, the normalised coordinate at which it is held, if it is. The whole is `None`
    /// if there is no sweep, or no axis.
    pins: Option<Vec<Option<f64>>>,
    options: &'a CheckOptions,
}

/// What was found in one glyph.
#[derive(Default)]
struct Outcome {
    /// The faults that comparing its masters found.
    of_masters: Vec<(Finding, Location)>,
    /// The faults of its outlines, each with the index of its sample.
    of_outlines: Vec<(Finding, usize)>,
    error: Option<FontError>,
}

impl<'a> Checker<'a> {
    fn new(
        font: &'a Font<'a>,
        ids: &[GlyphId],
        locations: &[Location],
        options: &'a CheckOptions,
    ) -> Result<Self, FontError> {
        let sample = |location| font.at(&location).map(|font| (location, font));
        let samples = locations
            .iter()
            .cloned()
            .map(sample)
            .collect::<Result<_, _>>()?;
        Ok(Self {
            font,
            ids: ids.iter().copied().collect(),
            samples,
            pins: None,
            options,
        })
    }

    fn run(&self, progress: Progress<'_>) -> Result<Report, FontError> {
        let mut ids = Vec::from_iter(self.ids.iter().copied());
        // Simple glyphs come first, so that `merge` has seen a fault before a composite repeats it.
        ids.sort_by_cached_key(|&id| self.font.is_composite(id));
        let mut findings = Vec::new();
        let mut errors = BTreeMap::new();
        let mut seen = HashSet::new();
        let mut done = 0;
        let work =
            |run: Range<usize>| Vec::from_iter(ids[run].iter().map(|&id| (id, self.glyph(id))));
        Threads::available().in_order(ids.len(), 16, work, |outcomes| {
            done += outcomes.len();
            if progress(done as f64 / ids.len() as f64).is_break() {
                return Err(FontError::Cancelled);
            }
            for (id, outcome) in outcomes {
                errors.extend(outcome.error.map(|error| (id, error)));
                findings.extend(self.merge(id, outcome.of_masters, outcome.of_outlines, &mut seen));
            }
            Ok(())
        })?;
        findings.sort_by(|(a, _), (b, _)| {
            b.visibility
                .total_cmp(&a.visibility)
                .then(a.glyph.cmp(&b.glyph))
        });
        Ok(Report {
            findings,
            errors: errors.into_values().collect(),
        })
    }

    /// Reduces a glyph's faults to one finding each.
    ///
    /// `seen` gathers the faults of all glyphs so far, by sample, rule, size and message. None of
    /// those changes when a component is moved, so a composite's inherited faults are found there.
    fn merge(
        &self,
        id: GlyphId,
        mut of_masters: Vec<(Finding, Location)>,
        of_outlines: Vec<(Finding, usize)>,
        seen: &mut HashSet<(usize, Rule, i64, String)>,
    ) -> Vec<(Finding, Location)> {
        let mut worst = BTreeMap::<_, (Finding, Location)>::new();
        let mut counts = BTreeMap::<_, usize>::new();
        for (mut finding, sample) in of_outlines {
            let size = (finding.size * 100.0).round() as i64;
            let is_new = seen.insert((sample, finding.rule, size, finding.message.clone()));
            if !is_new && self.font.is_composite(id) {
                continue;
            }
            // Only the cause is listed, and it ranks as high as the worst of its effects.
            if let Some((cause, _)) = of_masters
                .iter_mut()
                .find(|(cause, _)| self.explains(cause, &finding, sample))
            {
                cause.visibility = cause.visibility.max(finding.visibility);
                continue;
            }
            // One segment may have several faults of one rule. The nth at one sample is taken to be
            // the same fault as the nth at another.
            let spot = (finding.rule, finding.contour, finding.segment);
            let count = counts.entry((sample, spot)).or_default();
            *count += 1;
            if worst
                .get(&(spot, *count))
                .is_none_or(|known| finding.visibility > known.0.visibility)
            {
                finding.masters.extend(self.master_at(sample));
                worst.insert((spot, *count), (finding, self.samples[sample].0.clone()));
            }
        }
        of_masters.retain(|(finding, _)| finding.severity() >= self.options.severity);
        of_masters.into_iter().chain(worst.into_values()).collect()
    }

    /// The name of the master that lies at a sample, in a source that has several masters.
    fn master_at(&self, sample: usize) -> Option<String> {
        let masters = self.font.source_masters();
        let location = self.font.space().location(&self.samples[sample].1.coords);
        let has_several = masters.len() > 1;
        masters
            .into_iter()
            .find(|master| has_several && master.location == location)
            .map(|master| master.name)
    }

    /// Whether a fault of the masters is the cause of a fault that an outline has at a sample.
    fn explains(&self, cause: &Finding, effect: &Finding, sample: usize) -> bool {
        let is_same_contour = cause.contour == effect.contour;
        let is_interpolated = self.samples[sample].1.is_interpolated();
        // A cause of severity `Info` must not swallow a warning. A kink between masters may, since
        // its effect is the very same kink, whose visibility it then takes.
        (cause.rule == Rule::InterpolatedKink
            || cause.severity() >= effect.severity().min(Severity::Warning))
            && match cause.rule {
                Rule::StartPoint | Rule::ContourOrder => is_interpolated,
                Rule::MasterDirection => is_interpolated || effect.rule == Rule::Direction,
                Rule::LostWeight => is_interpolated && is_same_contour,
                Rule::InterpolatedKink => {
                    effect.rule == Rule::Kink && is_same_contour && cause.segment == effect.segment
                }
                Rule::InterpolatedCrossing => {
                    is_same_contour
                        && matches!(
                            effect.rule,
                            Rule::SelfIntersection | Rule::Overlap | Rule::Direction
                        )
                }
                _ => false,
            }
    }

    /// Checks one glyph. What was found before an error is kept.
    fn glyph(&self, id: GlyphId) -> Outcome {
        let mut outcome = Outcome::default();
        if let Err(error) = self.check(id, &mut outcome) {
            outcome.error = Some(error);
        }
        outcome
    }

    fn check(&self, id: GlyphId, outcome: &mut Outcome) -> Result<(), FontError> {
        let font = self.font;
        let varies = self.pins.is_some() || font.is_source();
        let variable = if varies {
            font.variable_glyph(id)?
        } else {
            None
        };
        outcome.of_masters = by_backend!(font,
            _ => Vec::new(),
            source => super::masters::mismatches(source, id, self.options),
        );
        if let (Some(pins), Some(glyph)) = (&self.pins, &variable) {
            let masters = font.masters_of(id, Some(glyph))?;
            let is_checked = |part| self.ids.contains(&part);
            let comparison = Comparison::new(font, id, (glyph, &masters), self.options, is_checked);
            outcome.of_masters.extend(comparison.findings(pins));
        }
        let is_mismatched = font.is_source() && variable.is_none();
        for (sample, (_, font)) in self.samples.iter().enumerate() {
            let glyph = match self.outline_to_check(id, font, variable.as_ref()) {
                Ok(glyph) => glyph,
                // The finding says why there is no outline between the masters.
                Err(_) if is_mismatched && self.reports_mismatch(id) => None,
                Err(error) => return Err(error),
            };
            let findings = glyph
                .iter()
                .flat_map(|glyph| font.check(glyph, self.options));
            outcome
                .of_outlines
                .extend(findings.map(|finding| (finding, sample)));
        }
        Ok(())
    }

    /// Reads the glyph at `font`'s location, or returns `None` if it can have only the faults of
    /// its components.
    fn outline_to_check(
        &self,
        id: GlyphId,
        font: &Font<'_>,
        variable: Option<&VariableGlyph>,
    ) -> Result<Option<Glyph>, FontError> {
        if let Some(glyph) = variable.filter(|glyph| !glyph.default.components.is_empty())
            && self.only_repeats_components(&glyph.at(&font.coords))
        {
            return Ok(None);
        }
        font.glyph(id).map(Some)
    }

    /// Whether a glyph consists only of components that are checked themselves, are merely
    /// translated, and have bounding boxes that don't overlap.
    fn only_repeats_components(&self, glyph: &GlyphPoints) -> bool {
        let mut boxes = vec![None::<kurbo::Rect>; glyph.components.len()];
        for contour in &glyph.contours {
            let Some(part) = contour.component else {
                return false;
            };
            boxes[part] = boxes[part]
                .into_iter()
                .chain(contour.control_bounds())
                .reduce(|a, b| a.union(b));
        }
        let boxes = Vec::from_iter(boxes.into_iter().flatten());
        let is_moved =
            |part: &super::Component| part.transform.as_coeffs()[..4] == [1.0, 0.0, 0.0, 1.0];
        glyph
            .components
            .iter()
            .all(|part| is_moved(part) && self.ids.contains(&part.glyph))
            && (0..boxes.len()).all(|index| {
                boxes[..index]
                    .iter()
                    .all(|other| !other.overlaps(boxes[index]))
            })
    }

    /// Whether this check reports why a glyph can't be interpolated: the glyph with the
    /// incompatible masters, which may be a component, is among those checked.
    #[cfg_attr(not(feature = "font-sources"), expect(unused_variables))]
    fn reports_mismatch(&self, id: GlyphId) -> bool {
        by_backend!(self.font,
            _ => false,
            source => source.mismatched_glyph(id).is_some_and(|odd| self.ids.contains(&odd)),
        )
    }
}
