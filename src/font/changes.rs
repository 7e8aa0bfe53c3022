//! Compares two versions of a font, for [`Font::changes_since`].
//!
//! The glyphs of the two are paired first. Each pair is then compared at each location: by its
//! advance, by its stored points and, if those differ, by the Hausdorff distance of its outlines
//! (`hausdorff.rs`).

use std::collections::{BTreeSet, HashMap};
use std::ops::{ControlFlow, Range};

use kurbo::{Affine, Point};

use super::{Font, FontError, GlyphId, GlyphPoints, Location, hausdorff};
use crate::parallel::Threads;
use crate::{Curve, Outline, PlaneCurve};

/// The tolerance of distances, in font units. An outline or an advance has changed only if it
/// differs by more than twice this.
const TOLERANCE: f64 = 0.02;

/// How a glyph changed. If several kinds apply, the first in this list is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Only the older font has it.
    Removed,
    /// Only the newer font has it.
    Added,
    /// Its outline moved.
    Moved,
    /// Its outline is where it was, but a contour was reversed, which changed what is filled.
    Refilled,
    /// Its advance changed.
    Respaced,
    /// It looks the same, but has other points.
    Redrawn,
}

impl ChangeKind {
    /// The name in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Removed => "removed",
            Self::Added => "added",
            Self::Moved => "moved",
            Self::Refilled => "refilled",
            Self::Respaced => "respaced",
            Self::Redrawn => "redrawn",
        }
    }
}

/// One glyph that differs between two fonts. Lengths are in the newer font's units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// How it differs.
    pub kind: ChangeKind,
    /// Its name, in the newer font if that has it.
    pub name: String,
    /// Its id in the older font.
    pub older: Option<GlyphId>,
    /// Its id in the newer font.
    pub newer: Option<GlyphId>,
    /// The Hausdorff distance, within 0.05 units: the greatest distance from a point of either
    /// outline to the other outline. If one outline is empty, it is the diagonal of the other's
    /// bounding box.
    pub distance: f64,
    /// The two points between which that distance is measured, on the older outline and on the
    /// newer. It is `None` unless the outline moved.
    pub between: Option<[Point; 2]>,
    /// How much its advance grew.
    pub advance: f64,
    /// The location in the design space at which it changed most.
    pub location: Location,
}

/// What [`Font::changes_since`] found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Changes {
    /// The changes. Glyphs that both fonts have come first, by kind and then by how far they moved.
    /// Those removed and added follow.
    pub changes: Vec<Change>,
    /// The number of glyphs that are the same.
    pub unchanged: usize,
    /// Why some glyphs could not be read: in the older font, and in the newer.
    pub errors: [Vec<FontError>; 2],
}

impl Font<'_> {
    /// Finds the glyphs that differ from those of an older version at any of `locations`.
    ///
    /// Glyphs are paired by name, then by character. Those with neither are paired by identical
    /// outlines, and then in order. The older font is scaled to this one's em. Each font ignores
    /// the axes of a location that it doesn't have.
    ///
    /// ```
    /// use loftsman::font::{ChangeKind, FontFile, Location};
    ///
    /// let older = FontFile::new(dejavu::sans_mono::regular().to_vec())?;
    /// let newer = FontFile::new(dejavu::sans_mono::bold().to_vec())?;
    /// let found = newer.font(0)?.changes_since(&older.font(0)?, &[Location::default()])?;
    /// assert_eq!(found.changes[0].kind, ChangeKind::Moved);
    /// # Ok::<(), loftsman::font::FontError>(())
    /// ```
    #[doc(alias = "diff")]
    pub fn changes_since(
        &self,
        older: &Font<'_>,
        locations: &[Location],
    ) -> Result<Changes, FontError> {
        self.changes_since_until(older, locations, &|_| ControlFlow::Continue(()))
    }

    /// Like [`changes_since`](Self::changes_since), but calls `progress` with the fraction of the
    /// glyphs that are done. If that returns `Break`, the result is [`FontError::Cancelled`].
    pub(crate) fn changes_since_until(
        &self,
        older: &Font<'_>,
        locations: &[Location],
        progress: &dyn Fn(f64) -> ControlFlow<()>,
    ) -> Result<Changes, FontError> {
        let place = |location| {
            Ok((
                location,
                [older.at_own_axes(location)?, self.at_own_axes(location)?],
            ))
        };
        let places = locations
            .iter()
            .map(place)
            .collect::<Result<Vec<_>, FontError>>()?;
        let pairs = pair_glyphs([older, self]);
        // Of a glyph's changes at all the locations, the one that ranks first is kept.
        let change = |&ids: &[Option<GlyphId>; 2]| {
            let mut most = None::<Change>;
            for (location, fonts) in &places {
                let change = change_at(fonts, ids, location)?;
                most = most.into_iter().chain(change).min_by(by_rank);
            }
            Ok(most)
        };
        let mut found = Changes::default();
        let work = |run: Range<usize>| Vec::from_iter(pairs[run].iter().map(change));
        let mut done = 0;
        Threads::available().in_order(
            pairs.len(),
            16,
            work,
            |outcomes: Vec<Result<_, (usize, _)>>| {
                done += outcomes.len();
                if progress(done as f64 / pairs.len() as f64).is_break() {
                    return Err(FontError::Cancelled);
                }
                for outcome in outcomes {
                    match outcome {
                        Ok(Some(change)) => found.changes.push(change),
                        Ok(None) => found.unchanged += 1,
                        Err((side, error)) => found.errors[side].push(error),
                    }
                }
                Ok(())
            },
        )?;
        found.changes.sort_by(by_rank);
        Ok(found)
    }

    /// Lists the default location and that of every master of any glyph, each once.
    pub fn master_locations(&self) -> Vec<Location> {
        let mut places = vec![Location::default()];
        let ids = (0..self.glyph_count()).filter(|_| !self.coords.is_empty());
        for master in ids.flat_map(|id| self.masters(id).unwrap_or_default()) {
            if !places.contains(&master.location) {
                places.push(master.location);
            }
        }
        places
    }

    /// Like [`Font::at`], but ignores the axes that this font doesn't have.
    fn at_own_axes(&self, location: &Location) -> Result<Self, FontError> {
        let mut own = location.clone();
        own.0
            .retain(|(tag, _)| self.space().axes.iter().any(|axis| axis.tag == *tag));
        self.at(&own)
    }
}

/// Orders changes for the report: paired glyphs first, then by kind, then the largest first.
fn by_rank(a: &Change, b: &Change) -> std::cmp::Ordering {
    let is_unpaired = |change: &Change| change.older.is_none() || change.newer.is_none();
    let by_distance = b.distance.total_cmp(&a.distance);
    let by_advance = b.advance.abs().total_cmp(&a.advance.abs());
    is_unpaired(a)
        .cmp(&is_unpaired(b))
        .then(a.kind.cmp(&b.kind))
        .then(by_distance)
        .then(by_advance)
}

/// Pairs the exported glyphs of two fonts, as `[older, newer]`. A glyph with no partner has `None`
/// on the other side.
fn pair_glyphs(fonts: [&Font<'_>; 2]) -> Vec<[Option<GlyphId>; 2]> {
    let mut unpaired = fonts.map(|font| {
        BTreeSet::from_iter((0..font.glyph_count()).filter(|&id| font.is_exported(id)))
    });
    let mut pairs = Vec::new();
    // One pass: pairs the remaining glyphs whose keys are equal, in the order of their ids. `key`
    // takes the index of a font and a glyph of it.
    let mut pair_by = |key: &dyn Fn(usize, GlyphId) -> Option<String>| {
        let mut older_by_key = HashMap::<_, Vec<_>>::new();
        for (key, id) in unpaired[0]
            .iter()
            .rev()
            .filter_map(|&id| Some((key(0, id)?, id)))
        {
            older_by_key.entry(key).or_default().push(id);
        }
        let partner =
            |&newer: &GlyphId| Some([older_by_key.get_mut(&key(1, newer)?)?.pop()?, newer]);
        for ids in Vec::from_iter(unpaired[1].iter().filter_map(partner)) {
            unpaired
                .iter_mut()
                .zip(ids)
                .for_each(|(unpaired, id)| _ = unpaired.remove(&id));
            pairs.push(ids.map(Some));
        }
    };
    let characters = fonts.map(Font::first_characters);
    let is_anonymous = |side: usize, id| {
        fonts[side].lasting_name(id).is_none() && !characters[side].contains_key(&id)
    };
    let any_anonymous =
        (0..2).any(|side| (0..fonts[side].glyph_count()).any(|id| is_anonymous(side, id)));
    pair_by(&|side, id| fonts[side].lasting_name(id));
    pair_by(&|side, id| characters[side].get(&id).map(char::to_string));
    // Glyphs with neither a name nor a character are paired by their path data. Those still left
    // all get the same key, and so are paired in order.
    if any_anonymous {
        let is_unencoded = |side: usize, id| !characters[side].contains_key(&id);
        pair_by(&|side, id| {
            Some(
                fonts[side]
                    .glyph(id)
                    .ok()
                    .filter(|_| is_unencoded(side, id))?
                    .outline
                    .to_string(),
            )
        });
        pair_by(&|side, id| is_anonymous(side, id).then(String::new));
    }
    pairs.extend(unpaired[0].iter().map(|&id| [Some(id), None]));
    pairs.extend(unpaired[1].iter().map(|&id| [None, Some(id)]));
    pairs
}

/// Compares one pair of glyphs at one location, and returns `None` if they are the same. An error
/// comes with the index of the font that it is from.
fn change_at(
    fonts: &[Font<'_>; 2],
    [older, newer]: [Option<GlyphId>; 2],
    location: &Location,
) -> Result<Option<Change>, (usize, FontError)> {
    let change = |kind| Change {
        kind,
        name: newer.map_or_else(
            || fonts[0].glyph_name(older.unwrap_or(0)),
            |id| fonts[1].glyph_name(id),
        ),
        older,
        newer,
        distance: 0.0,
        between: None,
        advance: 0.0,
        location: location.clone(),
    };
    let (Some(older), Some(newer)) = (older, newer) else {
        return Ok(Some(change(if newer.is_some() {
            ChangeKind::Added
        } else {
            ChangeKind::Removed
        })));
    };
    let before = fonts[0].points(older).map_err(|error| (0, error))?;
    let after = fonts[1].points(newer).map_err(|error| (1, error))?;
    let scale = fonts[1].units_per_em() / fonts[0].units_per_em();
    let advance = Some(after.advance - scale * before.advance)
        .filter(|growth| growth.abs() > 2.0 * TOLERANCE);
    let mut gap = None;
    let mut kind = advance.map(|_| ChangeKind::Respaced);
    if !has_same_points(&before, scale, &after) {
        let outlines = [Affine::scale(scale) * before.outline(), after.outline()];
        gap =
            hausdorff::distance_between(&outlines, TOLERANCE).filter(|gap| gap.0 > 2.0 * TOLERANCE);
        kind = match gap {
            Some(_) => Some(ChangeKind::Moved),
            None if is_refilled(&outlines) => Some(ChangeKind::Refilled),
            None => kind.or(Some(ChangeKind::Redrawn)),
        };
    }
    Ok(kind.map(|kind| Change {
        distance: gap.map_or(0.0, |gap| gap.0),
        between: gap.map(|gap| gap.1),
        advance: advance.unwrap_or(0.0),
        ..change(kind)
    }))
}

/// Whether two glyphs store the same points within [`TOLERANCE`], once `before` is scaled. This is
/// the fast path that spares most glyphs the measuring of a distance.
fn has_same_points(before: &GlyphPoints, scale: f64, after: &GlyphPoints) -> bool {
    before.contours.len() == after.contours.len()
        && before.contours.iter().zip(&after.contours).all(|(a, b)| {
            let mut nodes = a.nodes.iter().zip(&b.nodes);
            a.nodes.len() == b.nodes.len()
                && a.is_closed == b.is_closed
                && nodes.all(|(a, b)| {
                    a.kind == b.kind
                        && (a.point.to_vec2() * scale - b.point.to_vec2()).hypot2()
                            <= TOLERANCE.powi(2)
                })
        })
}

/// Whether two outlines that run along the same curves are filled differently, by the non-zero
/// rule. It probes both sides of the middle of each contour's longest segment.
fn is_refilled(outlines: &[Outline; 2]) -> bool {
    const PROBE_DISTANCE: f64 = 0.5;
    outlines[1]
        .subpaths()
        .filter_map(|contour| {
            contour
                .segments()
                .max_by(|a, b| a.length(1.0).total_cmp(&b.length(1.0)))
        })
        .any(|longest| {
            let aside = longest.normal(0.5).unwrap_or_default() * PROBE_DISTANCE;
            [aside, -aside].into_iter().any(|step| {
                let [before, after] = outlines
                    .each_ref()
                    .map(|outline| outline.winding(longest.eval(0.5) + step) != 0);
                before != after
            })
        })
}
