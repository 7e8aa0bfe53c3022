//! Checks many glyphs at many places in a design space, and lists each fault once.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::{CheckOptions, Finding, Font, FontError, GlyphId, Location};
use crate::parallel::Threads;

/// What [`Font::check_glyphs`] found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The faults, most visible first, each with the location at which it is worst.
    pub findings: Vec<(Finding, Location)>,
    /// Why some glyphs could not be read.
    pub errors: Vec<FontError>,
}

impl Font<'_> {
    /// Checks these glyphs at each of `locations`, such as those of [`sweep`](Self::sweep).
    ///
    /// A fault that a composite only repeats is left out.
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
        let mut ids = Vec::from_iter(ids);
        ids.sort_by_cached_key(|&id| (self.is_composite(id), id));
        let (mut worst, mut errors) = (BTreeMap::<_, (Finding, Location)>::new(), BTreeMap::new());
        for location in locations {
            let font = self.at(&location)?;
            let mut seen = HashSet::new();
            let check =
                |&id: &GlyphId| (id, font.glyph(id).map(|glyph| font.check(&glyph, options)));
            let work = |run: Range<usize>| Vec::from_iter(ids[run].iter().map(check));
            Threads::available().for_each_in_order(ids.len(), 32, work, |checked| {
                for (id, outcome) in checked {
                    for finding in outcome
                        .map_err(|error| errors.insert(id, error))
                        .unwrap_or_default()
                    {
                        let is_new = seen.insert((
                            finding.rule,
                            (finding.size * 100.0).round() as i64,
                            finding.message.clone(),
                        ));
                        let place = (id, finding.rule, finding.contour, finding.segment);
                        let is_worse = worst
                            .get(&place)
                            .is_none_or(|known| finding.visibility > known.0.visibility);
                        if is_worse && (is_new || !font.is_composite(id)) {
                            worst.insert(place, (finding, location.clone()));
                        }
                    }
                }
            });
        }
        let mut findings = Vec::from_iter(worst.into_values());
        findings.sort_by(|a, b| b.0.visibility.total_cmp(&a.0.visibility));
        Ok(Report {
            findings,
            errors: errors.into_values().collect(),
        })
    }
}
