//! Finds the points at which contours cross or touch.
//!
//! This is the quick first pass of `crossings.rs` and `direction.rs`. Most contours have no
//! contacts, and so need no costly boolean. Each contour is split into parts that can't cross
//! themselves, and pairs of parts whose boxes are near each other go to a [`CrossingSearch`].

use kurbo::Point;

use super::shape::Contour;
use crate::area::boxes::BoxTree;
use crate::curve::measure::crossing_search::CrossingSearch;
use crate::curve::measure::subsegment::Subsegment;

/// The search stops at this many contacts, which no real glyph has in one contour or between two.
pub(super) const MAX_CONTACTS: usize = 1000;
/// The search within one contour also stops after this many pairs of parts.
const MAX_PAIRS: usize = 1_000_000;
/// The most steps for one pair of parts. Parts that are not separated by then are taken to touch.
const MAX_STEPS: usize = 32;

/// A point at which two segments cross, or come too near to tell.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    /// The index of the first of the two segments in its contour.
    pub segment: usize,
    /// Exact for a crossing, and otherwise nearby.
    pub point: Point,
}

/// A contour, split into parts that can't cross themselves.
pub(super) struct SplitContour<'a> {
    pub contour: &'a Contour,
    /// Each with the index of its segment.
    parts: Vec<(usize, Subsegment)>,
    margin: f64,
}

impl<'a> SplitContour<'a> {
    /// Splits a contour. Parts that come within `margin` of each other count as touching.
    pub fn new(contour: &'a Contour, margin: f64) -> Self {
        // With a margin below the precision of the coordinates, a curve would be halved without
        // end.
        let bounds = contour.bounds;
        let margin =
            margin.max(1e-9 * (bounds.size().max_side() + bounds.center().to_vec2().length()));
        let mut parts = Vec::with_capacity(contour.segments.len() + 4);
        for (index, segment) in contour.segments.iter().enumerate() {
            Subsegment::for_each_simple(segment, margin, &mut |part| {
                if part.size() > 0.0 {
                    parts.push((index, part));
                }
            });
        }
        Self {
            contour,
            parts,
            margin,
        }
    }

    /// Finds where the contour crosses or touches itself, other than where consecutive parts join.
    pub fn self_contacts(&self) -> Vec<Contact> {
        let mut contacts = Vec::new();
        let mut pairs = 0;
        let tree = BoxTree::new(self.parts.iter().map(|(_, part)| part.bounds));
        _ = tree.for_each_pair(self.margin, |a, b| {
            let are_joined = b == a + 1 || b - a + 1 == self.parts.len();
            self.find_contacts(a, self, b, are_joined, &mut contacts);
            pairs += 1;
            let goes_on = contacts.len() < MAX_CONTACTS && pairs < MAX_PAIRS;
            goes_on.then_some(()).ok_or(())
        });
        contacts
    }

    /// Finds where the contour crosses or touches another.
    pub fn contacts_with(&self, other: &Self) -> Vec<Contact> {
        let mut contacts = Vec::new();
        let within_reach = |&a: &usize| self.parts[a].1.reaches(other.contour.bounds, self.margin);
        for a in (0..self.parts.len()).filter(within_reach) {
            (0..other.parts.len())
                .for_each(|b| self.find_contacts(a, other, b, false, &mut contacts));
            if contacts.len() >= MAX_CONTACTS {
                break;
            }
        }
        contacts
    }

    /// Adds the contacts of this contour's part `a` with `other`'s part `b` to `found`.
    /// `are_joined` says that they are consecutive, so that their shared end is no contact.
    fn find_contacts(
        &self,
        a: usize,
        other: &Self,
        b: usize,
        are_joined: bool,
        found: &mut Vec<Contact>,
    ) {
        let (segment, first) = &self.parts[a];
        let (other_segment, second) = &other.parts[b];
        let is_clear = if are_joined {
            first.diverges_from(second, 0.0)
        } else {
            first.is_apart(second, self.margin)
        };
        if is_clear {
            return;
        }
        let own = &self.contour.segments[*segment];
        let known = found.len();
        let contact = |point| Contact {
            segment: *segment,
            point,
        };
        let is_settled = CrossingSearch {
            segments: [own, &other.contour.segments[*other_segment]],
            margin: self.margin,
            min_flatness: self.margin,
            skips_shared_ends: are_joined,
            reports_contacts: false,
            steps: MAX_STEPS,
            found: |[t, _]: [f64; 2]| found.push(contact(own.eval(t))),
        }
        .run(first, second);
        if !is_settled && found.len() == known {
            let shared = first.bounds.inflate(self.margin, self.margin);
            found.push(contact(shared.intersect(second.bounds).center()));
        }
    }
}
