//! Areas of the page, and cutting curves by them.

use std::sync::{Arc, OnceLock};

use kurbo::{Affine, Line, Point, Rect};

use super::curves::{open_outline, vertices};
use crate::area::boxes::BoxTree;
use crate::area::cutter::{Cutter, Side};
use crate::area::stencil::align_with_x;
use crate::curve::measure::subsegment::{Subsegment, are_near};
use crate::curve::point::lerp;
use crate::drawing::FillRule;
use crate::plot::PlotError;
use crate::{Outline, Polylines, Segment, Stencil};

/// An edge is at least this fraction of the largest coordinate wide, to allow for rounding.
const ROUNDING: f64 = 1e-14;

/// An area of the page: contours with a fill rule, or a union or intersection of areas.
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
    /// How near to an edge a point is on it.
    width: f64,
}

/// The nodes of a tree of set operations. Most regions are never queried, so their spatial indices
/// are built on first use.
#[derive(Debug)]
enum Kind {
    Filled {
        outline: Outline,
        rule: FillRule,
        stencil: OnceLock<Stencil>,
    },
    Union(Parts),
    Intersection(Vec<Region>),
    /// The points at which the parts, composited in order with their paints, reach a level of at
    /// least a half.
    Mask(Parts, Vec<MaskPaint>),
}

#[derive(Debug)]
struct Parts {
    regions: Vec<Region>,
    /// A rotation that makes the parts' bounding boxes tight, and the tree of the rotated boxes.
    index: OnceLock<(Affine, BoxTree)>,
}

/// The paint of one part of a mask.
#[derive(Clone, Copy, Debug)]
pub(in crate::plot) struct MaskPaint {
    /// From 0, outside, to 1, inside.
    pub level: f64,
    pub opacity: f64,
}

impl Region {
    /// What `contours` fill, each taken as closed. Points within `fuzz` of an edge count as on it.
    pub fn new(contours: &Polylines, rule: FillRule, fuzz: f64) -> Self {
        Self::filled(open_outline(contours), rule, fuzz)
    }

    /// Like [`new`](Self::new), for true curves. Their coordinates must be in range.
    pub(in crate::plot) fn filled(outline: Outline, rule: FillRule, width: f64) -> Self {
        let bounds = outline.bounds().map(|bounds| bounds.inflate(width, width));
        let reach = bounds.map_or(0.0, |bounds| bounds.union_pt(Point::ZERO).size().max_side());
        Self::of(
            bounds,
            width.max(ROUNDING * reach),
            Kind::Filled {
                outline,
                rule,
                stencil: OnceLock::new(),
            },
        )
    }

    /// An upright rectangle.
    pub fn rectangle(rect @ Rect { x0, y0, x1, y1 }: Rect) -> Self {
        let outline = Outline::polyline(
            [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from),
            true,
        );
        Self::filled(outline, FillRule::NonZero, 1e-12 * rect.size().max_side())
    }

    /// What is in any of `parts`.
    pub fn union(parts: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::of_parts(parts, Kind::Union),
        }
    }

    /// The points at which `parts`, composited in order over a level of zero, reach at least a
    /// half.
    pub(in crate::plot) fn mask(parts: Vec<(Self, MaskPaint)>) -> Self {
        let (parts, paints): (Vec<_>, Vec<_>) = parts
            .into_iter()
            .filter(|(part, _)| part.bounds().is_some())
            .unzip();
        Self::of_parts(parts, |parts| Kind::Mask(parts, paints))
    }

    /// What is in this region and in all of `others`.
    #[must_use]
    pub fn within(self, others: &[Self]) -> Self {
        if others.is_empty() {
            return self;
        }
        let bounds = others.iter().fold(self.bounds(), |bounds, other| {
            overlap(bounds?, other.bounds()?)
        });
        Self::of(
            bounds,
            self.0.width,
            Kind::Intersection([&[self], others].concat()),
        )
    }

    fn of_parts(mut regions: Vec<Self>, kind: impl FnOnce(Parts) -> Kind) -> Self {
        regions.retain(|region| region.bounds().is_some());
        let bounds = regions
            .iter()
            .filter_map(Self::bounds)
            .reduce(|a, b| a.union(b));
        let width = regions.first().map_or(0.0, |first| first.0.width);
        Self::of(
            bounds,
            width,
            kind(Parts {
                regions,
                index: OnceLock::new(),
            }),
        )
    }

    fn of(bounds: Option<Rect>, width: f64, kind: Kind) -> Self {
        Self(Arc::new(Node {
            kind,
            bounds,
            width,
        }))
    }

    /// A rectangle around it, unless it is known to be empty.
    pub fn bounds(&self) -> Option<Rect> {
        self.0.bounds
    }

    /// The parts of `lines` inside the region or on its edge.
    pub fn keep_inside(&self, lines: &Polylines) -> Result<Polylines, PlotError> {
        Ok(vertices(&self.without(
            &open_outline(lines),
            Side::Outside,
            0.0,
        )?))
    }

    /// The parts of `lines` outside the region or on its edge.
    pub fn keep_outside(&self, lines: &Polylines) -> Result<Polylines, PlotError> {
        Ok(vertices(&self.without(
            &open_outline(lines),
            Side::Inside,
            0.0,
        )?))
    }

    /// Returns the parts of `curves` that are not on the `unwanted` side. A point counts as on an
    /// edge within `width`, or within the region's own width if that is greater.
    pub(in crate::plot) fn without(
        &self,
        curves: &Outline,
        unwanted: Side,
        width: f64,
    ) -> Result<Outline, PlotError> {
        let mut kept = Outline::new();
        self.cut(curves, unwanted, width.max(self.0.width), &mut kept);
        PlotError::check_points(kept.elements().len())?;
        Ok(kept)
    }

    /// Whether no part of a line is outside.
    pub(in crate::plot) fn holds(&self, from: Point, to: Point) -> bool {
        let mut cuts = vec![0.0, 1.0];
        self.add_cuts(&Line::new(from, to).into(), 0.0, &mut cuts);
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        cuts.windows(2)
            .all(|pair| self.side(lerp(from, to, pair[0].midpoint(pair[1])), 0.0) != Side::Outside)
    }

    fn is_near(&self, rect: Rect, width: f64) -> bool {
        self.bounds()
            .is_some_and(|bounds| are_near(bounds, rect, width))
    }

    /// One outline whose area contains the region, if such an outline is at hand.
    fn outline(&self) -> Option<&Outline> {
        match &self.0.kind {
            Kind::Filled { outline, .. } => Some(outline),
            Kind::Intersection(parts) => parts[0].outline(),
            Kind::Union(_) | Kind::Mask(..) => None,
        }
    }
}

impl Cutter for Region {
    fn add_cuts(&self, segment: &Segment, width: f64, cuts: &mut Vec<f64>) -> bool {
        let width = width.max(self.0.width);
        match &self.0.kind {
            _ if !self.is_near(hull_bounds(segment), width) => false,
            Kind::Filled {
                outline,
                rule,
                stencil,
            } => stencil
                .get_or_init(|| Stencil::unchecked(outline, *rule, self.0.width))
                .add_cuts(segment, width, cuts),
            Kind::Intersection(parts) => parts.iter().fold(false, |is_near, part| {
                is_near | part.add_cuts(segment, width, cuts)
            }),
            Kind::Union(parts) | Kind::Mask(parts, _) => {
                let mut is_near = false;
                parts.near(segment, width, &mut |index| {
                    is_near |= parts.regions[index].add_cuts(segment, width, cuts)
                });
                is_near
            }
        }
    }

    fn side(&self, point: Point, width: f64) -> Side {
        let width = width.max(self.0.width);
        let spot = Line::new(point, point).into();
        match &self.0.kind {
            _ if !self.is_near(Rect::from_points(point, point), width) => Side::Outside,
            Kind::Filled {
                outline,
                rule,
                stencil,
            } => stencil
                .get_or_init(|| Stencil::unchecked(outline, *rule, self.0.width))
                .side(point, width),
            Kind::Intersection(parts) => parts
                .iter()
                .map(|part| part.side(point, width))
                .min()
                .unwrap_or(Side::Outside),
            Kind::Union(parts) => {
                let mut side = Side::Outside;
                parts.near(&spot, width, &mut |index| {
                    if side != Side::Inside {
                        side = side.max(parts.regions[index].side(point, width));
                    }
                });
                side
            }
            Kind::Mask(parts, paints) => {
                let mut order = Vec::new();
                parts.near(&spot, width, &mut |index| order.push(index));
                order.sort_unstable();
                side_in_mask(
                    order
                        .into_iter()
                        .map(|index| (parts.regions[index].side(point, width), paints[index])),
                )
            }
        }
    }
}

impl Parts {
    /// Calls `visit` with the number of each part that may come within `width` of a segment.
    fn near(&self, segment: &Segment, width: f64, visit: &mut impl FnMut(usize)) {
        let (turn, tree) = self.index.get_or_init(|| {
            let turn = align_with_x(
                self.regions
                    .iter()
                    .filter_map(Region::outline)
                    .flat_map(Outline::segments),
            );
            let bounds = |region: &Region| {
                let tight = region
                    .outline()
                    .and_then(|outline| (turn * outline).bounds());
                let loose = turn.transform_rect_bbox(region.bounds().unwrap_or_default());
                tight.map_or(loose, |tight| {
                    tight
                        .inflate(region.0.width, region.0.width)
                        .intersect(loose)
                })
            };
            (turn, BoxTree::new(self.regions.iter().map(bounds)))
        });
        match *turn * *segment {
            arc @ Segment::Arc(_) => {
                let bounds = arc.bounds();
                tree.search(&|rect| are_near(rect, bounds, width), visit);
            }
            turned => {
                let part = Subsegment::whole(&turned);
                tree.search(&|rect| part.reaches(rect, width), visit);
            }
        }
    }
}

/// Classifies a point against a mask, given its side of each part and that part's paint, in paint
/// order.
fn side_in_mask(paints: impl Iterator<Item = (Side, MaskPaint)>) -> Side {
    // Opacities have passed through `f32`.
    const HALF: f64 = 0.5 - 1e-6;
    // On the edge of a part, its paint may or may not apply. So track the least and the greatest
    // level that are possible.
    let mut least = 0.0_f64;
    let mut most = 0.0_f64;
    for (side, paint) in paints {
        let painted = |below: f64| below + (paint.level - below) * paint.opacity;
        match side {
            Side::Inside => (least, most) = (painted(least), painted(most)),
            Side::Edge => (least, most) = (least.min(painted(least)), most.max(painted(most))),
            Side::Outside => {}
        }
    }
    match (least >= HALF, most >= HALF) {
        (true, _) => Side::Inside,
        (_, true) => Side::Edge,
        _ => Side::Outside,
    }
}

/// A cheap rectangle around a segment: that of its control points, or an arc's exact bounds.
fn hull_bounds(segment: &Segment) -> Rect {
    match segment {
        Segment::Arc(arc) => arc.bounds(),
        _ => segment.handles().iter().fold(
            Rect::from_points(segment.start(), segment.end()),
            |bounds, &handle| bounds.union_pt(handle),
        ),
    }
}

/// The intersection of two rectangles, unless they are apart.
pub(in crate::plot) fn overlap(a: Rect, b: Rect) -> Option<Rect> {
    a.overlaps(b).then(|| a.intersect(b))
}
