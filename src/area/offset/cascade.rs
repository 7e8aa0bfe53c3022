//! Offsets by a cascaded union, for raw offsets that cross themselves too often to be welded at
//! once.
//!
//! Each few segments sweep a band, and neighbouring bands are united in pairs, as in a merge sort.
//! Crossings deep inside are dropped at each level, so the memory follows the input and the result.

use super::contour::Contour;
use super::raw::RawOffset;
use crate::Outline;
use crate::area::AreaError;
use crate::area::overlay::overlay;
use crate::area::restore::{Borders, Orientation};
use crate::area::sources::Sources;
use crate::area::stroke::side::Settings;

/// The segments of one band. It takes two more from the next, so that no seam is left between them.
const BAND_LENGTH: usize = 16;

/// Returns all that the normals of the contours sweep. Each of at most 64 levels keeps within
/// `tolerance`.
pub(super) fn swept_area(
    contours: impl Iterator<Item = Contour>,
    settings: Settings,
    tolerance: f64,
) -> Result<Outline, AreaError> {
    let weld = |sources: &Sources| {
        overlay(
            sources,
            &|[winding, _]| winding > 0,
            Orientation::Positive,
            tolerance,
        )
        .map(Borders::into_outline)
    };
    let unite = |first: &Outline, second: &Outline| {
        let mut sources = Sources::of(first);
        sources.add(second, 0);
        weld(&sources)
    };
    // The unions so far, each with its level. Like the digits of a binary counter, two of one level
    // make one of the next.
    let mut unions = Vec::<(u32, Outline)>::new();
    for contour in contours {
        for start in (0..contour.len()).step_by(BAND_LENGTH) {
            let mut raw = RawOffset::new(settings, 0);
            let end = (start + BAND_LENGTH).min(contour.len()) + 2;
            contour.draw_band(start..end, &mut raw);
            if start == 0 {
                contour.draw_discs(&mut raw);
            }
            let (mut level, mut union) = (0, weld(&raw.sources)?);
            while let Some((_, earlier)) = unions.pop_if(|last| last.0 == level) {
                union = unite(&earlier, &union)?;
                level += 1;
            }
            unions.push((level, union));
        }
    }
    (unions.iter().rev()).try_fold(Outline::new(), |all, (_, earlier)| unite(earlier, &all))
}
