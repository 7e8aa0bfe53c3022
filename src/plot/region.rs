//! Areas of the page, and cutting lines by them.

use std::sync::{Arc, OnceLock};

use kurbo::{Affine, Point, Rect};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::PlotError;
use crate::Polylines;
use crate::curve::point::{distance_to_chord, lerp};
use crate::drawing::FillRule;

/// Finds the boxes that touch a rectangle.
#[derive(Debug)]
pub(super) struct BoxIndex(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl BoxIndex {
    pub(super) fn new(boxes: impl Iterator<Item = (usize, Rect)>) -> Self {
        let entry = |(index, rect): (usize, Rect)| {
            GeomWithData::new(
                Rectangle::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1]),
                index,
            )
        };
        Self(RTree::bulk_load(
            boxes
                .filter(|(_, rect)| rect.is_finite())
                .map(entry)
                .collect(),
        ))
    }

    pub(super) fn touching(&self, rect: Rect) -> impl Iterator<Item = usize> {
        self.0
            .locate_in_envelope_intersecting(AABB::from_corners(
                [rect.x0, rect.y0],
                [rect.x1, rect.y1],
            ))
            .map(|entry| entry.data)
    }
}

/// Where a point lies. A union takes the greatest of its parts', and an intersection the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Outside,
    Edge,
    Inside,
}

/// An area of the page: polygons with a fill rule, or a union or intersection of areas.
///
/// Lines are cut at its edges with no snapping. A line along an edge is kept by both ways of
/// cutting.
///
/// ```
/// use loftsman::{Polylines, kurbo::{Point, Rect}, plot::Region};
///
/// let mut line = Polylines::new();
/// line.push([Point::new(0.0, 5.0), Point::new(10.0, 5.0)]);
/// let window = Region::rectangle(Rect::new(2.0, 0.0, 6.0, 9.0));
/// assert_eq!((window.keep_inside(&line)?.len(), window.keep_outside(&line)?.len()), (1, 2));
/// # Ok::<(), loftsman::plot::PlotError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region(Arc<Node>);

#[derive(Debug)]
struct Node {
    kind: Kind,
    /// `None` if it is empty.
    bounds: Option<Rect>,
    /// Of a polygon's edges or a union's parts. Most regions are never asked, so it is built on
    /// demand.
    index: OnceLock<BoxIndex>,
}

#[derive(Debug)]
enum Kind {
    /// A point within `fuzz` of an edge is on it.
    Polygons {
        edges: Vec<[Point; 2]>,
        rule: FillRule,
        fuzz: f64,
    },
    Union(Vec<Region>),
    Intersection(Vec<Region>),
    /// Where the parts, each painted in turn with its coat, come to at least a half.
    Mask(Vec<Region>, Vec<Coat>),
}

/// The paint of one part of a mask.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coat {
    /// From 0, outside, to 1, inside.
    pub level: f64,
    pub opacity: f64,
}

/// The edges of polylines taken as closed.
pub(super) fn edges(contours: &Polylines) -> impl Iterator<Item = [Point; 2]> {
    let of = |contour: crate::Polyline<'_>| [contour.end(), contour.start()];
    contours
        .iter()
        .flat_map(move |contour| {
            contour
                .points()
                .windows(2)
                .map(|pair| [pair[0], pair[1]])
                .chain([of(contour)])
        })
        .filter(|[from, to]| from != to)
}

impl Region {
    /// What `contours` fill, each taken as closed. Points within `fuzz` of an edge count as on it.
    pub fn new(contours: &Polylines, rule: FillRule, fuzz: f64) -> Self {
        Self::of(
            contours.bounds().map(|bounds| bounds.inflate(fuzz, fuzz)),
            Kind::Polygons {
                edges: edges(contours).collect(),
                rule,
                fuzz,
            },
        )
    }

    /// An upright rectangle.
    pub fn rectangle(rect: Rect) -> Self {
        Self::placed_rectangle(rect, Affine::IDENTITY, 1e-12 * rect.size().max_side())
    }

    pub(super) fn placed_rectangle(
        Rect { x0, y0, x1, y1 }: Rect,
        transform: Affine,
        fuzz: f64,
    ) -> Self {
        let mut contour = Polylines::new();
        contour.push(
            [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|corner| transform * Point::from(corner)),
        );
        Self::new(&contour, FillRule::NonZero, fuzz)
    }

    /// What is in any of `parts`.
    pub fn union(parts: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::of(
                parts
                    .iter()
                    .filter_map(Self::bounds)
                    .reduce(|a, b| a.union(b)),
                Kind::Union(parts),
            ),
        }
    }

    /// Where `parts`, painted in turn on nothing, come to at least a half.
    pub(super) fn mask(parts: Vec<(Self, Coat)>) -> Self {
        let (parts, coats): (Vec<_>, _) = parts.into_iter().unzip();
        Self::of(
            parts
                .iter()
                .filter_map(Self::bounds)
                .reduce(|a, b| a.union(b)),
            Kind::Mask(parts, coats),
        )
    }

    /// What is in this region and in all of `others`.
    #[must_use]
    pub fn within(self, others: &[Self]) -> Self {
        if others.is_empty() {
            return self;
        }
        let bounds = others.iter().fold(self.bounds(), |bounds, other| {
            bounds
                .zip(other.bounds())
                .filter(|(a, b)| a.overlaps(*b))
                .map(|(a, b)| a.intersect(b))
        });
        Self::of(bounds, Kind::Intersection([&[self], others].concat()))
    }

    fn of(bounds: Option<Rect>, kind: Kind) -> Self {
        Self(Arc::new(Node {
            kind,
            bounds,
            index: OnceLock::new(),
        }))
    }

    /// A rectangle around it, unless it is known to be empty.
    pub fn bounds(&self) -> Option<Rect> {
        self.0.bounds
    }

    /// The parts of `lines` inside the region or on its edge.
    pub fn keep_inside(&self, lines: &Polylines) -> Result<Polylines, PlotError> {
        self.cut(lines, Side::Outside)
    }

    /// The parts of `lines` outside the region or on its edge.
    pub fn keep_outside(&self, lines: &Polylines) -> Result<Polylines, PlotError> {
        self.cut(lines, Side::Inside)
    }

    /// Whether no part of a line is outside.
    pub(super) fn holds(&self, from: Point, to: Point) -> bool {
        let mut cuts = Vec::new();
        self.sorted_cuts(from, to, &mut cuts);
        cuts.windows(2)
            .all(|pair| self.side(lerp(from, to, pair[0].midpoint(pair[1]))) != Side::Outside)
    }

    fn touches(&self, rect: Rect) -> bool {
        self.bounds().is_some_and(|bounds| bounds.overlaps(rect))
    }

    /// The edges or parts that may touch `rect`. A few edges are quicker to scan than to index.
    fn near(&self, rect: Rect) -> impl Iterator<Item = usize> {
        const FEW: usize = 128;
        let scanned = match &self.0.kind {
            Kind::Polygons { edges, fuzz, .. } if edges.len() <= FEW => {
                let Rect { x0, y0, x1, y1 } = rect.inflate(*fuzz, *fuzz);
                let is_apart = move |&[a, b]: &[Point; 2]| {
                    (a.y < y0 && b.y < y0)
                        | (a.y > y1 && b.y > y1)
                        | (a.x < x0 && b.x < x0)
                        | (a.x > x1 && b.x > x1)
                };
                Some((0..edges.len()).filter(move |&index| !is_apart(&edges[index])))
            }
            _ => None,
        };
        let indexed = scanned.is_none().then(|| self.index().touching(rect));
        scanned
            .into_iter()
            .flatten()
            .chain(indexed.into_iter().flatten())
    }

    fn index(&self) -> &BoxIndex {
        self.0.index.get_or_init(|| match &self.0.kind {
            Kind::Polygons { edges, fuzz, .. } => BoxIndex::new(
                edges
                    .iter()
                    .map(|&[from, to]| Rect::from_points(from, to).inflate(*fuzz, *fuzz))
                    .enumerate(),
            ),
            Kind::Union(parts) | Kind::Intersection(parts) | Kind::Mask(parts, _) => BoxIndex::new(
                parts
                    .iter()
                    .enumerate()
                    .filter_map(|(index, part)| Some((index, part.bounds()?))),
            ),
        })
    }

    fn side(&self, point: Point) -> Side {
        let spot = Rect::from_points(point, point);
        let Some(bounds) = self.bounds().filter(|bounds| bounds.overlaps(spot)) else {
            return Side::Outside;
        };
        match &self.0.kind {
            Kind::Union(parts) => self
                .near(spot)
                .map(|index| parts[index].side(point))
                .max()
                .unwrap_or(Side::Outside),
            Kind::Intersection(parts) => parts
                .iter()
                .map(|part| part.side(point))
                .min()
                .unwrap_or(Side::Outside),
            Kind::Mask(parts, coats) => {
                // Opacities have passed through `f32`.
                const HALF: f64 = 0.5 - 1e-6;
                let mut order: Vec<_> = self.near(spot).collect();
                order.sort_unstable();
                // On the edge of a part, the level may be that with its coat or that without.
                let mut least = 0.0_f64;
                let mut most = 0.0_f64;
                for index in order {
                    let coated =
                        |below: f64| below + (coats[index].level - below) * coats[index].opacity;
                    match parts[index].side(point) {
                        Side::Inside => (least, most) = (coated(least), coated(most)),
                        Side::Edge => {
                            (least, most) = (least.min(coated(least)), most.max(coated(most)))
                        }
                        Side::Outside => {}
                    }
                }
                match (least >= HALF, most >= HALF) {
                    (true, _) => Side::Inside,
                    (_, true) => Side::Edge,
                    _ => Side::Outside,
                }
            }
            Kind::Polygons { edges, rule, fuzz } => {
                // The ray goes to the nearer side, where it meets fewer edges.
                let goes_right = point.x > bounds.center().x;
                let mut winding = 0;
                for [from, to] in self
                    .near(spot.union_pt((if goes_right { bounds.x1 } else { bounds.x0 }, point.y)))
                    .map(|index| edges[index])
                {
                    if Rect::from_points(from, to)
                        .inflate(*fuzz, *fuzz)
                        .overlaps(spot)
                        && distance_to_chord(point, from, to) <= *fuzz
                    {
                        return Side::Edge;
                    }
                    let rises = to.y > point.y;
                    if (from.y > point.y) != rises
                        && (((to - from).cross(point - from) > 0.0) == rises) == goes_right
                    {
                        winding += if rises { 1 } else { -1 };
                    }
                }
                if rule.fills(winding) {
                    Side::Inside
                } else {
                    Side::Outside
                }
            }
        }
    }

    /// Adds the shares of the line at which it may change sides, and a zero for each other edge
    /// that is near.
    fn cuts(&self, from: Point, to: Point, cuts: &mut Vec<f64>) {
        let reach = Rect::from_points(from, to);
        match &self.0.kind {
            _ if !self.touches(reach) => {}
            Kind::Union(parts) | Kind::Intersection(parts) | Kind::Mask(parts, _) => self
                .near(reach)
                .for_each(|index| parts[index].cuts(from, to, cuts)),
            Kind::Polygons { edges, .. } => {
                // A long slanted line's box holds many edges that the line doesn't come near, so it
                // is asked for in parts.
                let parts = self
                    .bounds()
                    .map_or(1.0, |bounds| {
                        reach.size().min_side() / bounds.size().max_side()
                            * (edges.len() as f64).sqrt()
                            / 2.0
                    })
                    .clamp(1.0, 256.0)
                    .ceil();
                let boxes = (0..parts as u32).map(f64::from).map(|part| {
                    Rect::from_points(
                        lerp(from, to, part / parts),
                        lerp(from, to, (part + 1.0) / parts),
                    )
                });
                for [start, end] in boxes
                    .flat_map(|reach| self.near(reach))
                    .map(|index| edges[index])
                {
                    let turn = (to - from).cross(end - start);
                    let along = (start - from).cross(end - start) / turn;
                    let across = (start - from).cross(to - from) / turn;
                    let crosses =
                        along > 0.0 && along < 1.0 && (-1e-9..=1.0 + 1e-9).contains(&across);
                    cuts.push(if crosses { along } else { 0.0 });
                }
            }
        }
    }

    /// Returns whether any edge is near the line.
    fn sorted_cuts(&self, from: Point, to: Point, cuts: &mut Vec<f64>) -> bool {
        cuts.clear();
        cuts.extend([0.0, 1.0]);
        self.cuts(from, to, cuts);
        let is_near = cuts.len() > 2;
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        is_near
    }

    fn cut(&self, lines: &Polylines, unwanted: Side) -> Result<Polylines, PlotError> {
        let mut kept = Polylines::new();
        let mut cuts = Vec::new();
        // The run being kept, and whether more of it than a touch of the edge is on the wanted
        // side.
        let mut run = Vec::new();
        let mut counts = false;
        let fuzz = self.fuzz();
        for line in lines.iter() {
            let points = line.points();
            let mut is_whole = true;
            // Between two lines that no edge comes near, the side can't change.
            let mut clear_side = None;
            let mut finish = |run: &mut Vec<Point>, counts: bool| {
                let is_sliver =
                    !counts && run.iter().all(|point| point.distance(run[0]) <= 4.0 * fuzz);
                kept.push(run.drain(..).filter(|_| !is_sliver));
                PlotError::check_points(kept.points().len())
            };
            for index in 0..(points.len() - 1).max(1) {
                let from = points[index];
                let to = points[(index + 1).min(points.len() - 1)];
                let is_clear = !self.sorted_cuts(from, to, &mut cuts);
                for pair in cuts.windows(2) {
                    let side = clear_side
                        .filter(|_| is_clear)
                        .unwrap_or_else(|| self.side(lerp(from, to, pair[0].midpoint(pair[1]))));
                    clear_side = is_clear.then_some(side);
                    if side == unwanted {
                        finish(&mut run, std::mem::take(&mut counts))?;
                        is_whole = false;
                        continue;
                    }
                    // A cut that changes nothing leaves no vertex.
                    if run.is_empty() {
                        run.push(lerp(from, to, pair[0]));
                    } else if pair[0] > 0.0 {
                        run.pop();
                    }
                    run.push(lerp(from, to, pair[1]));
                    counts |= side != Side::Edge;
                }
            }
            finish(&mut run, std::mem::take(&mut counts) || is_whole)?;
        }
        Ok(kept)
    }

    fn fuzz(&self) -> f64 {
        match &self.0.kind {
            Kind::Polygons { fuzz, .. } => *fuzz,
            Kind::Union(parts) | Kind::Intersection(parts) | Kind::Mask(parts, _) => {
                parts.first().map_or(0.0, Self::fuzz)
            }
        }
    }
}
