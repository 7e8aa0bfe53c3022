//! Finds contours, or components, that two masters list in different orders.
//!
//! Both are called *parts* here. Each part is reduced to a few features that don't depend on the
//! order of its points, such as its centre, size and length. The parts of the two masters are then
//! matched by the least squared change of those features. The order is wrong if that matching costs
//! much less than the present one.

use kurbo::Vec2;

use super::assignment::cheapest_assignment;
use super::comparison::{Comparison, Fault, Mend};
use super::moments::Moments;
use super::spans::Span;
use crate::font::{GlyphPoints, Rule};

/// Another matching must cost under this fraction of the present one.
const CLEARLY_BETTER: f64 = 0.7;
/// The factor on the cost of matching a part with one that runs the other way.
const UNLIKELY: f64 = 100.0;
/// The most parts that are matched, since the time grows by the cube of their number.
const MAX_PARTS: usize = 256;

/// What a part is matched by.
struct Features {
    /// The x and y of its centre, its width, height and slant, the square root of its area, and its
    /// perimeter. All are scaled to comparable lengths, so that their squared changes can be added.
    lengths: [f64; 7],
    is_clockwise: bool,
}

/// Computes the features of each part. Centres are measured from their mean, so that a shift of the
/// whole glyph costs nothing.
fn features(glyph: &GlyphPoints, parts: &[Vec<usize>]) -> Vec<Features> {
    let moments = Vec::from_iter(
        parts
            .iter()
            .map(|part| Moments::of(part.iter().map(|&index| &glyph.contours[index]))),
    );
    let mean = moments
        .iter()
        .map(|part| part.center.to_vec2())
        .sum::<Vec2>()
        / parts.len() as f64;
    let summary = |part: &Moments| {
        let [xx, xy, yy] = part.covariance;
        let center = part.center - mean;
        let lean = 2.0 * xy / (xx + yy).sqrt().max(f64::MIN_POSITIVE);
        let [width, height, size] = [4.0 * xx, 4.0 * yy, part.area.abs()].map(f64::sqrt);
        Features {
            lengths: [
                center.x,
                center.y,
                width,
                height,
                lean,
                size,
                part.length / 8.0,
            ],
            is_clockwise: part.area < 0.0,
        }
    };
    moments.iter().map(summary).collect()
}

/// Looks for a better matching of the `parts`, each of which is a list of contour indices. It
/// returns `None` if the present order is right.
///
/// Otherwise it returns, for each part of the first glyph, its match in the second. With that comes
/// how much less the parts then move: the root of the mean cost saved, in the cycle of the
/// permutation that saves most.
pub(super) fn better_order(
    glyphs: [&GlyphPoints; 2],
    parts: &[Vec<usize>],
) -> Option<(Vec<usize>, f64)> {
    if !(2..=MAX_PARTS).contains(&parts.len()) {
        return None;
    }
    let [from, to] = glyphs.map(|glyph| features(glyph, parts));
    let keeps_its_way = |part: usize| from[part].is_clockwise == to[part].is_clockwise;
    let cost = |a: usize, b: usize| {
        let changes = from[a]
            .lengths
            .iter()
            .zip(to[b].lengths)
            .map(|(a, b)| (a - b).powi(2));
        // If an outer contour and a counter each keep their direction, they are unlikely to have
        // changed places.
        let turns_round =
            from[a].is_clockwise != to[b].is_clockwise && keeps_its_way(a) && keeps_its_way(b);
        changes.sum::<f64>() * if turns_round { UNLIKELY } else { 1.0 }
    };
    let costs = Vec::from_iter(
        (0..parts.len()).map(|a| Vec::from_iter((0..parts.len()).map(|b| cost(a, b)))),
    );
    let mut order = cheapest_assignment(&costs);
    // Each cycle of the permutation is judged alone, and undone unless it is clearly better.
    let mut is_seen = vec![false; parts.len()];
    let mut most_gained = 0.0_f64;
    for start in 0..parts.len() {
        let members = std::iter::successors(Some(start), |&part| Some(order[part]));
        let cycle = Vec::from_iter(
            members.take_while(|&part| !std::mem::replace(&mut is_seen[part], true)),
        );
        let present: f64 = cycle.iter().map(|&part| costs[part][part]).sum();
        let better: f64 = cycle.iter().map(|&part| costs[part][order[part]]).sum();
        if better < CLEARLY_BETTER * present {
            most_gained = most_gained.max((present - better) / cycle.len() as f64);
        } else {
            cycle.iter().for_each(|&part| order[part] = part);
        }
    }
    (most_gained > 0.0).then(|| (order, most_gained.sqrt()))
}

/// Words the advice to put parts in `order`. `numbers` has the number by which the user knows each.
pub(super) fn reordering(noun: &str, numbers: &[usize], order: &[usize]) -> String {
    let moved = Vec::from_iter((0..order.len()).filter(|&place| order[place] != place));
    if let [a, b] = moved[..] {
        return format!("swap {noun}s {} and {}", numbers[a], numbers[b]);
    }
    let listed = Vec::from_iter(order.iter().map(|&place| numbers[place].to_string()));
    format!("put the {noun}s in the order {}", listed.join(", "))
}

impl Comparison<'_> {
    /// Matches the contours of a span's two masters. It returns each contour's partner in the
    /// second master, and a fault for each list of parts that is out of order.
    pub(super) fn contour_order(&self, span: &Span) -> (Vec<usize>, Vec<Fault>) {
        let glyph = &self.glyph.default;
        let mut partners = Vec::from_iter(0..glyph.contours.len());
        let mut faults = Vec::new();
        let of_component = |part| {
            Vec::from_iter(
                (0..glyph.contours.len()).filter(|&index| glyph.contours[index].component == part),
            )
        };
        // The lists within which parts may have changed places: the glyph's own contours, the
        // contours of each component, and the components themselves. Each is (noun, parts,
        // numbers).
        let mut lists = Vec::new();
        for part in [None]
            .into_iter()
            .chain((0..glyph.components.len()).map(Some))
        {
            let mut contours = of_component(part);
            contours.retain(|&index| self.is_tested[index]);
            lists.push((
                "contour",
                Vec::from_iter(contours.iter().map(|&index| vec![index])),
                contours,
            ));
        }
        let filled = (0..glyph.components.len()).map(|part| (of_component(Some(part)), part));
        let (components, numbers) = filled.filter(|(contours, _)| !contours.is_empty()).unzip();
        lists.push(("component", components, numbers));

        for (noun, parts, numbers) in lists {
            let Some((order, size)) = better_order(self.drawings(span), &parts) else {
                continue;
            };
            let mut inverse = order.clone();
            for (place, &partner) in order.iter().enumerate() {
                inverse[partner] = place;
                parts[place]
                    .iter()
                    .zip(&parts[partner])
                    .for_each(|(&own, &other)| partners[own] = other);
            }
            let first = (0..order.len())
                .find(|&place| order[place] != place)
                .unwrap_or(0);
            let contour = parts[first][0];
            let worst = span.nearest_fraction(0.5);
            faults.push(Fault {
                rule: Rule::ContourOrder,
                contour,
                detail: 0,
                worst,
                position: Moments::of([&self.at(span, worst).contours[contour]]).center,
                // Halfway between the masters, a part has gone half of the wrong way.
                size: size / 2.0,
                allowance: 0.0,
                is_benign: false,
                message: format!("{noun}s change places"),
                onset: None,
                mend: Mend::InOneMaster(
                    [&inverse, &order].map(|order| reordering(noun, &numbers, order)),
                ),
            });
        }
        (partners, faults)
    }
}
