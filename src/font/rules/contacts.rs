//! Finds where contours may touch or cross, quickly, so that only those need measuring.

use kurbo::Point;

use super::shape::Contour;
use crate::area::boxes::BoxTree;
use crate::curve::measure::part::{CrossingSearch, Part};

/// No glyph that was drawn has more meetings than this in one contour, or in two.
pub(super) const MAX_CONTACTS: usize = 1000;
/// Nor more pairs of parts that are near each other.
const MAX_PAIRS: usize = 1_000_000;
/// For one pair of parts. Those that aren't told apart by then are taken to meet.
const MAX_STEPS: usize = 32;

/// A place where two segments cross, or come too near to tell.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    /// The index of the first of them in its contour.
    pub segment: usize,
    /// Exact for a crossing, and otherwise nearby.
    pub point: Point,
}

/// A contour in parts that can't meet themselves.
pub(super) struct SplitContour<'a> {
    pub contour: &'a Contour,
    /// Each with the index of its segment.
    parts: Vec<(usize, Part)>,
    margin: f64,
}

impl<'a> SplitContour<'a> {
    /// Parts meet if they come within `margin`.
    pub fn new(contour: &'a Contour, margin: f64) -> Self {
        // Finer than the coordinates resolve, a curve would be halved without end.
        let bounds = contour.bounds;
        let margin =
            margin.max(1e-9 * (bounds.size().max_side() + bounds.center().to_vec2().length()));
        let mut parts = Vec::with_capacity(contour.segments.len() + 4);
        for (index, segment) in contour.segments.iter().enumerate() {
            Part::for_each_simple(segment, margin, &mut |part| {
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

    /// Where it meets itself, apart from its joints.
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

    /// Where it meets another contour.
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
            first.parts_from(second, 0.0)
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
            thin: self.margin,
            knows_joints: are_joined,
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
