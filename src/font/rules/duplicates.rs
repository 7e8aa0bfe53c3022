//! The rule `duplicate-segment`: contours and runs of segments that are drawn twice.
//!
//! Only exact copies count, in either direction. Whole contours are found first, and removed before
//! any other rule runs.

use kurbo::Point;

use super::reporter::{Fault, Reporter, SegmentId};
use super::shape::{Contour, Shape, diagonal};
use crate::Segment;
use crate::font::Rule;

/// Reports each contour that repeats an earlier one or only retraces itself, and takes it out.
pub(super) fn remove_copies(reporter: &mut Reporter, shape: &mut Shape) {
    if !shape.is_small {
        return;
    }
    let has_fill = !shape.contours.iter().all(is_retraced);
    for contour in std::mem::take(&mut shape.contours) {
        let fault = || Fault {
            rule: Rule::DuplicateSegment,
            id: (contour.index, 0),
            position: contour.segments[0].start(),
            size: contour.segments.iter().map(diagonal).sum::<f64>(),
            allowance: 0.0,
        };
        if is_retraced(&contour) {
            // With nothing else in the glyph, it is a placeholder or a single-line letter.
            let message = || "a contour goes out and back, and encloses nothing".into();
            reporter.report(fault(), || !has_fill, message);
        } else if let Some(original) = shape.contours.iter().find(|own| is_copy(own, &contour)) {
            reporter.report(
                fault(),
                || false,
                || {
                    let how = if original.area * contour.area < 0.0 {
                        " backwards, and cancels it"
                    } else {
                        ""
                    };
                    format!(
                        "contour {} repeats contour {}{how}",
                        contour.index, original.index
                    )
                },
            );
        } else {
            shape.contours.push(contour);
        }
    }
}

/// Reports each unbroken run of segments that repeat earlier ones.
pub(super) fn check_runs(reporter: &mut Reporter, shape: &Shape) {
    if !reporter.wants(Rule::DuplicateSegment) {
        return;
    }
    let may_overlap = reporter.context.may_overlap;
    let mut repeats = repeats(shape);
    repeats.sort_by_key(|repeat| repeat.id);
    for contour in &shape.contours {
        let own = Vec::from_iter(repeats.iter().filter(|own| own.id.0 == contour.index));
        let mut runs = Vec::from_iter(own.chunk_by(|a, b| a.id.1 + 1 == b.id.1).map(Vec::from));
        // A run may go on past the contour's start point, and is then one run.
        let wraps = runs.len() > 1
            && own[0].id.1 == 0
            && own[own.len() - 1].id.1 + 1 == contour.segments.len();
        if wraps && let Some(last) = runs.pop() {
            runs[0].splice(..0, last);
        }
        for run in runs {
            let fault = Fault {
                rule: Rule::DuplicateSegment,
                id: run[0].id,
                position: run[run.len() / 2].segment.eval(0.5),
                size: run.iter().map(|repeat| diagonal(repeat.segment)).sum(),
                allowance: 0.0,
            };
            let is_benign = || {
                run.iter()
                    .all(|repeat| repeat.is_benign(shape, may_overlap))
            };
            reporter.report(fault, is_benign, || match run.len() {
                1 => "a segment is drawn twice".into(),
                count => format!("{count} segments in a row are drawn twice"),
            });
        }
    }
}

/// A segment that is a copy of an earlier one.
struct Repeat<'a> {
    id: SegmentId,
    segment: &'a Segment,
    original: SegmentId,
    is_reversed: bool,
}

impl Repeat<'_> {
    /// Whether this copy is harmless, or is another rule's to report.
    fn is_benign(&self, shape: &Shape, may_overlap: bool) -> bool {
        if self.is_reversed {
            // Two contours that abut run along their shared edge in opposite directions. So do the
            // sides of a hidden cut that leads to a counter. A segment that goes straight back
            // along the one before it is a spike, which the rule `cusp` reports.
            let is_spike = self.id == (self.original.0, self.original.1 + 1);
            self.id.0 != self.original.0 || is_spike || shape.hides(self.segment, 0.5)
        } else {
            may_overlap
        }
    }
}

/// Finds all segments that repeat an earlier one. They are sorted by a hash of their ends, so that
/// only those with the same hash are compared.
fn repeats(shape: &Shape) -> Vec<Repeat<'_>> {
    let mut keyed = Vec::with_capacity(shape.contours.iter().map(|own| own.segments.len()).sum());
    keyed.extend(
        shape
            .with_ids()
            .filter(|(_, segment)| !is_degenerate(segment))
            .map(|(id, segment)| (key(segment), id, segment)),
    );
    keyed.sort_unstable_by_key(|&(key, ..)| key);
    let mut repeats = Vec::new();
    for alike in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
        alike.sort_unstable_by_key(|&(_, id, _)| id);
        for (count, &(_, id, segment)) in alike.iter().enumerate().skip(1) {
            let earlier = |wanted: Segment| alike[..count].iter().find(|own| *own.2 == wanted);
            if let Some(original) = earlier(*segment).or_else(|| earlier(segment.reversed())) {
                repeats.push(Repeat {
                    id,
                    segment,
                    original: original.1,
                    is_reversed: original.2 != segment,
                });
            }
        }
    }
    repeats
}

/// A hash of a segment's ends, the same in both directions.
fn key(segment: &Segment) -> u64 {
    let hash = |point: Point| {
        // Adding zero turns -0 into 0, which is equal to it but has other bits.
        let [x, y] = [point.x, point.y].map(|value| (value + 0.0).to_bits());
        (x.rotate_left(32) ^ y.swap_bytes()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    hash(segment.start()).wrapping_add(hash(segment.end()))
}

/// Whether a segment is a single point.
fn is_degenerate(segment: &Segment) -> bool {
    segment.start() == segment.end() && diagonal(segment) == 0.0
}

/// The segments that have a length.
fn drawn(contour: &Contour) -> impl DoubleEndedIterator<Item = Segment> + Clone {
    contour
        .segments
        .iter()
        .copied()
        .filter(|segment| !is_degenerate(segment))
}

/// Whether two contours have the same segments, from any start and in either direction.
fn is_copy(original: &Contour, copy: &Contour) -> bool {
    if original.bounds != copy.bounds {
        return false;
    }
    let wanted = Vec::from_iter(drawn(original));
    let is_rotation = |own: Vec<Segment>| {
        own.len() == wanted.len()
            && (0..own.len()).any(|start| own[start..].iter().chain(&own[..start]).eq(&wanted))
    };
    is_rotation(drawn(copy).collect())
        || is_rotation(
            drawn(copy)
                .rev()
                .map(|segment| segment.reversed())
                .collect(),
        )
}

/// Whether a contour comes back along each segment that it goes out on.
fn is_retraced(contour: &Contour) -> bool {
    if contour.area.abs() > 1e-9 * contour.bounds.size().max_side().powi(2) {
        return false;
    }
    // As in matching brackets, a segment cancels the last one if it is that one's reverse.
    let mut way_out: Vec<Segment> = Vec::new();
    for segment in drawn(contour) {
        if way_out.pop_if(|last| *last == segment.reversed()).is_none() {
            way_out.push(segment);
        }
    }
    way_out.is_empty() && drawn(contour).next().is_some()
}
