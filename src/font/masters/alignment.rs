//! Finds contours that start at different points in two masters, or run in opposite directions.
//!
//! The signs of the two areas give the direction. Every start point is then tried, to find the one
//! with the least squared change of the points and edges. A slant or a change of width can make a
//! neighbouring start look a little better than the right one. So unless another start is far
//! better, it must also win once both shapes are normalised to no slant and the same size.

use kurbo::{Affine, Vec2};

use super::comparison::{Comparison, Fault, Mend};
use super::moments::Moments;
use super::spans::Span;
use crate::Outline;
use crate::font::hausdorff::distance_between;
use crate::font::{Contour, Rule};

/// Another start is right if it costs under this fraction of the present one.
const FAR_BETTER: f64 = 0.3;
/// Under this fraction it may be right, and the normalised shapes decide.
const BETTER: f64 = 0.9;
/// The fraction that it must then be under for the normalised shapes.
const BETTER_UPRIGHT: f64 = 0.5;
/// A counter that turns inside out is taken to be closed up on purpose if its smaller area is under
/// this fraction of its larger one.
const CLOSED_COUNTER: f64 = 0.05;

/// A correspondence between the points of two contours that have equally many.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Alignment {
    /// The point of the second contour that corresponds to point 0 of the first.
    pub start: usize,
    pub is_reversed: bool,
}

impl Alignment {
    /// The correspondence that the font has: each point with the point of the same index.
    const PRESENT: Self = Self {
        start: 0,
        is_reversed: false,
    };

    /// Every start point, in one direction.
    pub fn all(count: usize, is_reversed: bool) -> impl Iterator<Item = Self> {
        (0..count).map(move |start| Self { start, is_reversed })
    }

    /// The index in the second contour that corresponds to `index` in the first.
    fn partner(self, index: usize, count: usize) -> usize {
        let ahead = self.start
            + if self.is_reversed {
                count - index
            } else {
                index
            };
        if ahead >= count { ahead - count } else { ahead }
    }

    /// Whether corresponding points are all of the same kind, as interpolation requires.
    pub fn keeps_kinds(self, first: &Contour, second: &Contour) -> bool {
        let count = first.nodes.len();
        (0..count)
            .all(|index| first.nodes[index].kind == second.nodes[self.partner(index, count)].kind)
    }

    /// The sum of the squared changes of the points and of the edges, or `None` if that is not
    /// under `limit`.
    pub fn cost(self, [first, second]: &[Vec<Vec2>; 2], limit: f64) -> Option<f64> {
        let count = first.len();
        let change = |index| second[self.partner(index, count)] - first[index];
        let mut before = change(count - 1);
        let mut sum = 0.0;
        for index in 0..count {
            let change = change(index);
            sum += change.hypot2() + (change - before).hypot2();
            before = change;
            if sum >= limit {
                return None;
            }
        }
        Some(sum)
    }

    /// The cheapest of `candidates` that costs under `limit`, with its cost.
    pub fn cheapest(
        candidates: impl Iterator<Item = Self>,
        shapes: &[Vec<Vec2>; 2],
        limit: f64,
    ) -> Option<(Self, f64)> {
        candidates.fold(None, |best, candidate| {
            let cost = candidate.cost(shapes, best.map_or(limit, |(_, cost)| cost));
            cost.map(|cost| (candidate, cost)).or(best)
        })
    }

    /// Words the advice for contour `number` of the second master. `first_point` is the number of
    /// its first point, counted through the whole glyph.
    pub fn mend(self, number: usize, first_point: usize) -> String {
        let point = first_point + self.start;
        match (self.is_reversed, self.start) {
            (true, 0) => format!("reverse contour {number}"),
            (true, _) => format!("start contour {number} at point {point} and reverse it"),
            (false, _) => format!("start contour {number} at point {point}"),
        }
    }

    /// The same correspondence, from the second contour to the first.
    fn inverse(self, count: usize) -> Self {
        let start = if self.is_reversed {
            self.start
        } else {
            (count - self.start) % count
        };
        Self { start, ..self }
    }
}

/// Transforms a contour's points, and returns them relative to their mean.
pub(super) fn centered(contour: &Contour, transform: Affine) -> Vec<Vec2> {
    let points = contour
        .nodes
        .iter()
        .map(|node| (transform * node.point).to_vec2());
    let mean = points.clone().sum::<Vec2>() / contour.nodes.len() as f64;
    points.map(|point| point - mean).collect()
}

/// The transform that whitens a shape: a shear along x that removes its slant, and then scales that
/// make its variance 1 along both axes.
fn upright(moments: &Moments) -> Affine {
    let [xx, xy, yy] = moments.covariance;
    // This keeps the divisions finite for a contour with no height or no width.
    let least = 1e-6 * (xx + yy) + f64::MIN_POSITIVE;
    let slant = xy / (yy + least);
    let width = ((xx - slant * xy).max(0.0) + least).sqrt();
    Affine::skew(-slant, 0.0).then_scale_non_uniform(1.0 / width, 1.0 / (yy + least).sqrt())
}

/// An alignment that two contours should have in place of theirs.
struct Better {
    alignment: Alignment,
    /// Its cost divided by the present one's, for the normalised shapes.
    upright_ratio: f64,
}

/// Finds the alignment that two contours should have, or returns `None` if theirs is right.
fn better_alignment(contours: [&Contour; 2], moments: &[Moments; 2]) -> Option<Better> {
    let [first, second] = contours;
    let shapes = contours.map(|contour| centered(contour, Affine::IDENTITY));
    let present = Alignment::PRESENT.cost(&shapes, f64::INFINITY)?;
    let is_reversed = moments[0].area * moments[1].area < 0.0;
    // A reversed contour is wrong even where its points happen to move little.
    let limit = if is_reversed { 2.0 } else { BETTER } * present;
    let candidates = |fits: bool| {
        let all = Alignment::all(first.nodes.len(), is_reversed);
        all.filter(move |alignment| alignment.keeps_kinds(first, second) == fits)
    };
    let fitting = Alignment::cheapest(candidates(true), &shapes, limit);
    // A compiler adds points as the masters need them, so at the right start the kinds of point may
    // no longer agree. Such a start is accepted too, but has to be far better than its alternative.
    let limit = match fitting {
        Some((_, cost)) => FAR_BETTER * cost,
        None if is_reversed => limit,
        None => FAR_BETTER * present,
    };
    let (alignment, cost) = Alignment::cheapest(candidates(false), &shapes, limit).or(fitting)?;
    let shapes = [0, 1].map(|index| centered(contours[index], upright(&moments[index])));
    let [better, present_upright] =
        [alignment, Alignment::PRESENT].map(|own| own.cost(&shapes, f64::INFINITY));
    let upright_ratio = better? / present_upright?;
    let is_right = is_reversed || cost < FAR_BETTER * present || upright_ratio < BETTER_UPRIGHT;
    is_right.then_some(Better {
        alignment,
        upright_ratio,
    })
}

/// Interpolates two contours halfway, under an alignment.
fn halfway([first, second]: [&Contour; 2], alignment: Alignment) -> Outline {
    let mut middle = first.clone();
    for (index, node) in middle.nodes.iter_mut().enumerate() {
        node.point = node
            .point
            .midpoint(second.nodes[alignment.partner(index, first.nodes.len())].point);
    }
    middle.outline()
}

impl Comparison<'_> {
    /// Tests the start point and the direction of each contour along a span. `partners` gives each
    /// contour's match in the second master, so that a wrong order is not reported again here.
    pub(super) fn alignments(&self, span: &Span, partners: &[usize]) -> Vec<Fault> {
        let [from, to] = self.drawings(span);
        let fault = |(contour, &partner): (usize, &usize)| {
            let contours = [&from.contours[contour], &to.contours[partner]];
            let count = contours[0].nodes.len();
            if !self.is_tested[contour] || count < 3 || contours[1].nodes.len() != count {
                return None;
            }
            let moments = contours.map(|contour| Moments::of([contour]));
            let areas = moments.map(|moments| moments.area.abs());
            let [smaller, larger] = [areas[0].min(areas[1]), areas[0].max(areas[1])];
            // A contour that one master shrinks to nothing has no start or direction there.
            if smaller < (2.0 * self.milli_em).powi(2) {
                return None;
            }
            let Better {
                alignment: best,
                upright_ratio,
            } = better_alignment(contours, &moments)?;
            // The size of the fault is how far it moves the outline halfway between the masters.
            let middles = [Alignment::PRESENT, best].map(|alignment| halfway(contours, alignment));
            let (size, _) = distance_between(&middles, 0.1 * self.milli_em)?;
            // A counter that is closed up on purpose turns inside out as well. It is then tiny in
            // one master, or unlike its own reverse.
            let is_squeezed = smaller < CLOSED_COUNTER * larger || upright_ratio > FAR_BETTER;
            let (rule, message) = match best.is_reversed {
                true => (
                    Rule::MasterDirection,
                    format!("contour {contour} turns inside out"),
                ),
                false => (Rule::StartPoint, format!("contour {contour} twists")),
            };
            let mends = [(best.inverse(count), contour), (best, partner)];
            let worst = span.nearest_fraction(0.5);
            Some(Fault {
                rule,
                contour,
                detail: 0,
                worst,
                position: self.at(span, worst).contours[contour].nodes[0].point,
                size,
                allowance: self.options.grid / 2.0,
                is_benign: best.is_reversed && is_squeezed && self.is_counter(contour),
                message,
                onset: None,
                mend: Mend::InOneMaster(mends.map(|(alignment, number)| {
                    alignment.mend(number, self.point_number(number, 0))
                })),
            })
        };
        partners.iter().enumerate().filter_map(fault).collect()
    }
}
