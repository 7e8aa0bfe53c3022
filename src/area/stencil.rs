//! Clips paths by an area, by intersecting the true curves. See `docs/areas.md`, "Cutting a path by
//! an area".

use kurbo::{Affine, Point, Rect, Vec2};

use super::AreaError;
use super::boxes::BoxTree;
use super::budget::{check_tolerance, magnitude};
use super::contacts::{shared_stretch, touches};
use super::cutter::{Cutter, Side};
use super::sources::{Sources, sub_segment};
use crate::curve::measure::crossing_search::CrossingSearch;
use crate::curve::measure::subsegment::{Subsegment, are_near};
use crate::curve::point::lerp;
use crate::{Curve, FillRule, Outline, Segment};

/// The fraction of the tolerance within which a point counts as on an edge.
const EDGE_FRACTION: f64 = 1.0 / 256.0;
/// The most steps of the search for the crossings of one pair of parts. Even the finest tolerance
/// needs fewer.
const MAX_STEPS: usize = 1 << 22;

/// An area with a spatial index, for clipping many paths.
///
/// A path is cut where its true curves cross those of the area, however small the angle, and its
/// parts are its own curves. What runs within a 256th of the tolerance of an edge is kept by both
/// ways of cutting.
///
/// ```
/// use loftsman::{FillRule, Outline, Stencil};
///
/// let window = Stencil::new(&"M2 0H6V9H2Z".parse()?, FillRule::NonZero, 0.01)?;
/// let line: Outline = "M0 5H8".parse()?;
/// assert_eq!(window.inside(&line)?.to_string(), "M2 5L6 5");
/// assert_eq!(window.outside(&line)?.to_string(), "M0 5L2 5M6 5L8 5");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "clip")]
pub struct Stencil {
    /// Turns the area so that most of its edges run along x. Boxes are then tight around stripes of
    /// any direction, and a ray along x meets few of them.
    alignment: Affine,
    /// The simple parts of its segments, so turned.
    pieces: Vec<(Segment, Subsegment)>,
    tree: BoxTree,
    rule: FillRule,
    /// How near to an edge a point is on it.
    width: f64,
}

impl Stencil {
    /// Prepares what `area` fills by `rule`. An open subpath is filled as if closed.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, or the tolerance is too fine for them.
    pub fn new(area: &Outline, rule: FillRule, tolerance: f64) -> Result<Self, AreaError> {
        check_tolerance(tolerance, magnitude(&Vec::from_iter(area.segments()))?)?;
        Ok(Self::unchecked(area, rule, tolerance * EDGE_FRACTION))
    }

    /// Like [`new`](Self::new), for an area whose coordinates are known to be in range. A point
    /// within `width` of an edge counts as on it.
    pub(crate) fn unchecked(area: &Outline, rule: FillRule, width: f64) -> Self {
        let sources = Sources::of(area);
        let alignment = align_with_x(sources.segments());
        let mut pieces = Vec::with_capacity(sources.len());
        for segment in sources.segments().map(|segment| alignment * segment) {
            for_each_piece(&segment, width, |piece, _| {
                pieces.push((piece, Subsegment::whole(&piece)))
            });
        }
        Self {
            alignment,
            tree: BoxTree::new(pieces.iter().map(|piece| piece.1.bounds)),
            pieces,
            rule,
            width,
        }
    }

    /// The parts of `path` inside the area or on its edge.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn inside(&self, path: &Outline) -> Result<Outline, AreaError> {
        self.without(path, Side::Outside)
    }

    /// The parts of `path` outside the area or on its edge.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn outside(&self, path: &Outline) -> Result<Outline, AreaError> {
        self.without(path, Side::Inside)
    }

    /// Whether a point is inside the area or on its edge.
    pub fn contains(&self, point: impl Into<Point>) -> bool {
        self.side(point.into(), self.width) != Side::Outside
    }

    fn without(&self, path: &Outline, unwanted: Side) -> Result<Outline, AreaError> {
        path.segments().try_for_each(|segment| {
            check_tolerance(self.width / EDGE_FRACTION, magnitude([&segment])?)
        })?;
        let mut kept = Outline::new();
        self.cut(path, unwanted, self.width, &mut kept);
        Ok(kept)
    }
}

impl Cutter for Stencil {
    fn add_cuts(&self, segment: &Segment, width: f64, cuts: &mut Vec<f64>) -> bool {
        let mut is_near = false;
        let mut near = Vec::new();
        // A path may run along an edge and drift off it just before the edge ends. Its samples would
        // all lie on the edge, so it is also divided at vertices that are a little further off.
        let reach = 4.0 * width;
        for_each_piece(&(self.alignment * *segment), width, |own, range| {
            let part = Subsegment::whole(&own);
            self.tree
                .search(&|rect| part.reaches(rect, reach), &mut |index| {
                    let (edge, edge_part) = &self.pieces[index];
                    if part.is_apart(edge_part, reach) {
                        return;
                    }
                    is_near = true;
                    let mut found = |[t, _]: [f64; 2]| cuts.push(lerp(range[0], range[1], t));
                    let segments = [&own, edge];
                    near.clear();
                    near.extend(touches(segments, [&part, edge_part], reach));
                    near.iter().for_each(|touch| found(touch.parameters));
                    near.retain(|touch| touch.distance <= width);
                    // Along a shared stretch, its ends are the only cuts that are needed.
                    if shared_stretch(segments, &near, width).is_none() {
                        CrossingSearch {
                            segments,
                            margin: 0.0,
                            min_flatness: width / 4.0,
                            skips_shared_ends: true,
                            reports_contacts: true,
                            steps: MAX_STEPS,
                            found,
                        }
                        .run(&part, edge_part);
                    }
                });
        });
        is_near
    }

    fn side(&self, point: Point, width: f64) -> Side {
        let point = self.alignment * point;
        let point_box = Rect::from_points(point, point);
        // The winding number is the signed count of the edges that cross a ray towards +x.
        let ray = Rect {
            x1: f64::INFINITY,
            ..point_box
        };
        let mut winding = 0;
        let mut is_on_edge = false;
        if self
            .tree
            .bounds()
            .is_some_and(|bounds| are_near(bounds, point_box, width))
        {
            self.tree
                .search(&|rect| are_near(rect, ray, width), &mut |index| {
                    let (edge, part) = &self.pieces[index];
                    let is_above = |end: Point| i32::from(end.y > point.y);
                    // A piece whose box is clear of the point lies to its right, so the heights of
                    // its ends tell how it crosses the ray.
                    if !are_near(part.bounds, point_box, width) {
                        winding += is_above(part.end()) - is_above(part.start());
                    } else if part.fat_line_reaches(&[point], width)
                        && edge.nearest(point).distance <= width
                    {
                        is_on_edge = true;
                    } else {
                        winding += edge.crossings(point);
                    }
                });
        }
        match self.rule.fills(winding) {
            _ if is_on_edge => Side::Edge,
            true => Side::Inside,
            false => Side::Outside,
        }
    }
}

/// Calls `visit` with each simple part of a segment, and its parameters on it.
pub(crate) fn for_each_piece(
    segment: &Segment,
    snap: f64,
    mut visit: impl FnMut(Segment, [f64; 2]),
) {
    Subsegment::for_each_simple(segment, snap, &mut |part| {
        visit(
            sub_segment(segment, part.range).with_ends_moved(part.start(), part.end()),
            part.range,
        )
    });
}

/// Returns the rotation that lays the mean direction of the segments along x, weighted by the
/// lengths of their chords. For a few segments it is the identity.
pub(crate) fn align_with_x(segments: impl Iterator<Item = Segment>) -> Affine {
    const FEW: usize = 64;

    // With its angle doubled, an edge counts the same both ways.
    let doubled = |chord: Vec2| {
        Vec2::new(
            chord.x * chord.x - chord.y * chord.y,
            2.0 * chord.x * chord.y,
        ) / (chord.length() + f64::MIN_POSITIVE)
    };
    let (count, sum) = segments.fold((0, Vec2::ZERO), |(count, sum), segment| {
        (count + 1, sum + doubled(segment.end() - segment.start()))
    });
    if count > FEW && sum.is_finite() {
        Affine::rotate(-sum.atan2() / 2.0)
    } else {
        Affine::IDENTITY
    }
}
