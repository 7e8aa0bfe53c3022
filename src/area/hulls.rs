//! The curves of an arrangement's pieces, with the bounds and the index that searches by
//! subdivision need.

use super::arrangement::Arrangement;
use super::boxes::BoxTree;
use crate::Segment;
use crate::curve::measure::subsegment::Subsegment;

/// Each list has one entry for each piece. They must be made anew when edits are applied.
pub(super) struct Hulls {
    pub segments: Vec<Segment>,
    /// The convex hull of each segment.
    pub parts: Vec<Subsegment>,
    /// The bounding boxes of those hulls.
    pub tree: BoxTree,
}

impl Hulls {
    pub fn of(arrangement: &Arrangement<'_>) -> Self {
        let pieces = arrangement.pieces.iter();
        let segments = Vec::from_iter(pieces.map(|piece| arrangement.segment(piece)));
        let parts = Vec::from_iter(segments.iter().map(Subsegment::whole));
        let tree = BoxTree::new(parts.iter().map(|part| part.bounds));
        Self {
            segments,
            parts,
            tree,
        }
    }
}
