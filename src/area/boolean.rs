//! Unions, intersections and differences of what outlines fill.

use super::boxes::BoxTree;
use super::budget::{finest, magnitude};
use super::overlay::overlay;
use super::restore::{Borders, Orientation};
use super::sources::Sources;
use super::union_find::UnionFind;
use super::{AreaError, Island, WeldError};
use crate::{FillRule, Outline};

/// The tolerance of [`Outline::try_welded`], as a fraction of the size of a group of contours.
const WELD_FRACTION: f64 = 1e-6;

/// A way to combine areas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Boolean {
    /// What is in any of them.
    Union,
    /// What is in all of them.
    Intersection,
    /// What is in the first and in no other.
    Difference,
    /// What is in an odd number of them.
    Xor,
}

impl Outline {
    /// Combines what this outline and another fill by `rule`. An open subpath is filled as if
    /// closed.
    ///
    /// A point is filled wrongly only if it lies within the tolerance of an edge of one of them.
    /// The contours of the result end exactly where they start, and each outer one is followed by
    /// its holes, which run the other way round. Lines stay lines and arcs arcs, and a segment that
    /// meets nothing comes back as it is. Edges that run together within half the tolerance become
    /// one.
    ///
    /// ```
    /// use loftsman::{Boolean, FillRule, Outline};
    ///
    /// let plate: Outline = "M0 0H4V4H0Z".parse()?;
    /// let bite: Outline = "M2 2H6V6H2Z".parse()?;
    /// let rest = plate.combine(&bite, Boolean::Difference, FillRule::NonZero, 0.01)?;
    /// assert_eq!(rest.to_string(), "M0 0L4 0L4 2L2 2L2 4L0 4L0 0Z");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, or the tolerance is too fine for them.
    pub fn combine(
        &self,
        other: &Self,
        boolean: Boolean,
        rule: FillRule,
        tolerance: f64,
    ) -> Result<Self, AreaError> {
        let mut sources = Sources::default();
        sources.reserve(self.elements().len() + other.elements().len());
        sources.add(self, 0);
        sources.add(other, 1);
        let is_filled = |windings: [i32; 2]| {
            let [first, second] = windings.map(|winding| rule.fills(winding));
            match boolean {
                Boolean::Union => first || second,
                Boolean::Intersection => first && second,
                Boolean::Difference => first && !second,
                Boolean::Xor => first != second,
            }
        };
        overlay(
            &sources,
            &is_filled,
            Orientation::of(if self.is_empty() { other } else { self }),
            tolerance,
        )
        .map(Borders::into_outline)
    }

    /// Like [`combine`](Self::combine), for any number of outlines at once. Outer contours run from
    /// +x towards +y.
    ///
    /// # Errors
    ///
    /// As for [`combine`](Self::combine).
    pub fn combine_all<'a>(
        outlines: impl IntoIterator<Item = &'a Self>,
        boolean: Boolean,
        rule: FillRule,
        tolerance: f64,
    ) -> Result<Self, AreaError> {
        // Each outline is welded first, with a quarter of the tolerance, so that it winds exactly
        // once around what it fills. A winding number then counts the outlines that cover a point.
        let mut sources = Sources::default();
        let mut count = 0;
        for outline in outlines {
            sources.add(
                &outline.weld_in(Orientation::Positive, rule, tolerance / 4.0)?,
                usize::from(count > 0),
            );
            count += 1;
        }
        let is_filled = |[first, rest]: [i32; 2]| match boolean {
            Boolean::Union => first + rest > 0,
            Boolean::Intersection => first > 0 && first + rest >= count,
            Boolean::Difference => first > 0 && rest <= 0,
            Boolean::Xor => (first + rest) % 2 != 0,
        };
        overlay(
            &sources,
            &is_filled,
            Orientation::Positive,
            0.75 * tolerance,
        )
        .map(Borders::into_outline)
    }

    /// Removes overlaps: returns the boundary of what the outline fills by `rule`. The bound and
    /// the form of the contours are those of [`combine`](Self::combine).
    ///
    /// # Errors
    ///
    /// As for [`combine`](Self::combine).
    #[doc(alias("remove overlap", "remove_overlaps"))]
    pub fn weld(&self, rule: FillRule, tolerance: f64) -> Result<Self, AreaError> {
        self.weld_in(Orientation::of(self), rule, tolerance)
    }

    /// Returns the connected parts of what the outline fills by `rule`, each with its holes.
    ///
    /// ```
    /// use loftsman::{FillRule, Outline};
    ///
    /// let target: Outline = "M0 0H9V9H0ZM2 2H7V7H2ZM4 4H5V5H4Z".parse()?;
    /// let islands = target.islands(FillRule::EvenOdd, 0.01)?;
    /// assert_eq!((islands.len(), islands[0].holes.len(), islands[1].holes.len()), (2, 1, 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`combine`](Self::combine).
    pub fn islands(&self, rule: FillRule, tolerance: f64) -> Result<Vec<Island>, AreaError> {
        let is_filled = |[winding, _]: [i32; 2]| rule.fills(winding);
        overlay(
            &Sources::of(self),
            &is_filled,
            Orientation::of(self),
            tolerance,
        )
        .map(Borders::into_islands)
    }

    /// Like [`islands`](Self::islands), by the positive fill rule: a point is filled if its winding
    /// number is above zero.
    #[cfg(feature = "plot")]
    pub(crate) fn islands_where_positive(&self, tolerance: f64) -> Result<Vec<Island>, AreaError> {
        let is_filled = |[winding, _]: [i32; 2]| winding > 0;
        overlay(
            &Sources::of(self),
            &is_filled,
            Orientation::Positive,
            tolerance,
        )
        .map(Borders::into_islands)
    }

    /// Like [`weld`](Self::weld), with outer contours in the given orientation.
    pub(super) fn weld_in(
        &self,
        orientation: Orientation,
        rule: FillRule,
        tolerance: f64,
    ) -> Result<Self, AreaError> {
        let is_filled = |[winding, _]: [i32; 2]| rule.fills(winding);
        overlay(&Sources::of(self), &is_filled, orientation, tolerance).map(Borders::into_outline)
    }

    /// Like [`try_welded`](Self::try_welded), but a group of contours that can't be welded comes
    /// back as it is, and nothing tells the caller so.
    #[deprecated(
        note = "this hides a failure; use `try_welded`, whose error holds the same outline"
    )]
    #[must_use]
    pub fn welded(&self) -> Self {
        self.try_welded().unwrap_or_else(|failure| failure.partial)
    }

    /// Removes overlaps as [`weld`](Self::weld) does by the non-zero rule, and chooses the
    /// tolerance itself.
    ///
    /// Contours whose bounds overlap form a group. Each group is welded by itself, within a
    /// millionth of its size, or as finely as its coordinates allow if that is coarser.
    ///
    /// ```
    /// let welded = "M0 0H4V4H0ZM2 2H6V6H2Z".parse::<loftsman::Outline>()?.try_welded()?;
    /// assert_eq!((welded.subpaths().count(), welded.signed_area()), (1, 28.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a group can't be welded, as when it is not finite. The other groups are welded all the
    /// same, and the error holds the result.
    #[doc(alias("remove overlap", "remove_overlaps"))]
    pub fn try_welded(&self) -> Result<Self, WeldError> {
        let subpaths: Vec<_> = self
            .subpaths()
            .map(|subpath| (subpath.bounds(), subpath))
            .collect();
        // Group the contours whose bounds overlap, directly or through others.
        let mut sets = UnionFind::new(subpaths.len());
        let Ok(()) =
            BoxTree::new(subpaths.iter().map(|entry| entry.0)).for_each_pair(0.0, |a, b| {
                sets.union(a, b);
                Ok::<(), std::convert::Infallible>(())
            });
        let mut grouped: Vec<_> = (0..subpaths.len())
            .map(|index| (sets.find(index), index))
            .collect();
        grouped.sort_unstable();
        let mut welded = Self::new();
        let mut first_error = None;
        for members in grouped.chunk_by(|a, b| a.0 == b.0) {
            let mut group = Self::new();
            members
                .iter()
                .for_each(|&(_, index)| group.push_subpath(subpaths[index].1));
            let bounds = members
                .iter()
                .fold(subpaths[members[0].1].0, |all, &(_, index)| {
                    all.union(subpaths[index].0)
                });
            let finest = finest(magnitude(&Vec::from_iter(group.segments())).unwrap_or(0.0));
            let tolerance = (WELD_FRACTION * bounds.size().max_side()).max(2.0 * finest);
            match group.weld(FillRule::NonZero, tolerance) {
                Ok(boundary) => welded.extend_from(&boundary),
                Err(error) => {
                    first_error.get_or_insert(error);
                    welded.extend_from(&group);
                }
            }
        }
        match first_error {
            None => Ok(welded),
            Some(cause) => Err(WeldError {
                cause,
                partial: welded,
            }),
        }
    }
}
