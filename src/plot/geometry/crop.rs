//! Cuts curves at the edges of a rectangle.
//!
//! This comes before flattening. A chord that grazes an edge meets it far from where its curve
//! does, so cutting polylines would not keep the tolerance.

use kurbo::{Point, Rect};

use crate::{ControlPoint, Outline, Segment};

/// Returns the parts of `outline` inside `window`, edges included, or `None` if nothing needs to be
/// cut off.
///
/// A segment that strays no further than `grace` outside is kept whole, so that rounding can't
/// remove a frame that is drawn along the edge.
///
/// ```
/// use loftsman::kurbo::{BezPath, Rect};
///
/// let line = (&BezPath::from_svg("M-5 1L5 1")?).into();
/// let inside = loftsman::plot::crop(&line, Rect::new(0.0, 0.0, 9.0, 9.0), 0.0);
/// assert_eq!(inside.map(|outline| outline.to_string()).as_deref(), Some("M0 1L5 1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn crop(outline: &Outline, window: Rect, grace: f64) -> Option<Outline> {
    let lenient = window.inflate(grace, grace);
    if lenient.contains_rect(outline.control_bounds()?) || lenient.contains_rect(outline.bounds()?)
    {
        return None;
    }
    let mut inside = Outline::new();
    let mut cuts = Vec::new();
    for subpath in outline.subpaths() {
        if lenient.contains_rect(subpath.bounds()) {
            inside.push_subpath(subpath);
            continue;
        }
        for segment in subpath.segments() {
            let bounds = segment.bounds();
            if lenient.contains_rect(bounds) {
                // What is left of a longer subpath must not become a dot.
                if bounds.width() + bounds.height() > 0.0 {
                    inside.push_segment(segment);
                }
            } else if lenient.overlaps(bounds) {
                // Along an axis on which it hardly strays, the segment needs no cut.
                let pick = |edge: f64, lenient_edge: f64, strays: bool| {
                    if strays { edge } else { lenient_edge }
                };
                let along_edge = |low: f64, high: f64| high - low <= 2.0 * grace;
                let upright = along_edge(bounds.x0, bounds.x1);
                let level = along_edge(bounds.y0, bounds.y1);
                let edges = Rect::new(
                    pick(window.x0, lenient.x0, !upright && bounds.x0 < lenient.x0),
                    pick(window.y0, lenient.y0, !level && bounds.y0 < lenient.y0),
                    pick(window.x1, lenient.x1, !upright && bounds.x1 > lenient.x1),
                    pick(window.y1, lenient.y1, !level && bounds.y1 > lenient.y1),
                );
                push_inside(&segment, edges, &mut cuts, &mut inside);
            }
        }
    }
    Some(inside)
}

/// The outline with every subpath closed.
pub(in crate::plot) fn closed(outline: &Outline) -> Outline {
    let mut closed = Outline::new();
    for subpath in outline.subpaths() {
        closed.push_subpath(subpath);
        closed.close();
    }
    closed
}

/// Clamps an outline to `window`: what lies outside moves onto the nearest edge. Unlike cropping,
/// this keeps contours closed, and keeps what they fill inside the window.
pub(in crate::plot) fn pull_onto(outline: &Outline, window: Rect) -> Outline {
    let clamp = |point: Point| {
        Point::new(
            point.x.clamp(window.x0, window.x1),
            point.y.clamp(window.y0, window.y1),
        )
    };
    let mut pulled = Outline::new();
    let mut cuts = Vec::new();
    for subpath in outline.subpaths() {
        pulled.move_to(clamp(subpath.start()));
        for segment in subpath.segments() {
            if window.contains_rect(segment.bounds()) {
                pulled.draw_on(segment);
                continue;
            }
            // Between its crossings and its extrema, a part outside lands on one edge and runs one
            // way along it.
            find_cuts(&segment, window, &mut cuts);
            cuts.extend(segment.extrema());
            cuts.sort_by(f64::total_cmp);
            for pair in cuts.windows(2).filter(|pair| pair[0] < pair[1]) {
                if is_inside(&segment, window, pair[0], pair[1]) {
                    pulled.draw_on(segment.subrange(pair[0]..pair[1]));
                } else {
                    pulled.line_to(clamp(segment.eval(pair[1])));
                }
            }
        }
        if subpath.is_closed() {
            pulled.close();
        }
    }
    pulled
}

/// Pulls the outline onto each edge of `window` that it overhangs by no more than `reach`.
pub(in crate::plot) fn pull_overhang(outline: &mut Outline, window: Rect, reach: f64) {
    // The control bounds are cheap, and spare most outlines the exact bounds.
    let strays = |bounds: &Rect| !window.contains_rect(*bounds);
    let Some(bounds) = outline
        .control_bounds()
        .filter(strays)
        .and_then(|_| outline.bounds())
    else {
        return;
    };
    let edge = |own: f64, far: f64, overhang: f64| {
        if overhang > 0.0 && overhang <= reach {
            own
        } else {
            far
        }
    };
    let edges = Rect::new(
        edge(window.x0, f64::NEG_INFINITY, window.x0 - bounds.x0),
        edge(window.y0, f64::NEG_INFINITY, window.y0 - bounds.y0),
        edge(window.x1, f64::INFINITY, bounds.x1 - window.x1),
        edge(window.y1, f64::INFINITY, bounds.y1 - window.y1),
    );
    if !edges.contains_rect(bounds) {
        *outline = pull_onto(outline, edges);
    }
}

/// The ends of a segment, and where it crosses the lines of the window's edges, in order.
fn find_cuts(segment: &Segment, window: Rect, cuts: &mut Vec<f64>) {
    cuts.clear();
    cuts.extend([0.0, 1.0]);
    let mut from = 0.0;
    // Between two extrema, a curve crosses an edge at most once.
    for to in segment.extrema().into_iter().chain([1.0]) {
        for (axis, edge) in [
            (0, window.x0),
            (0, window.x1),
            (1, window.y0),
            (1, window.y1),
        ] {
            cuts.extend(crossing(
                |t| segment.eval(t).coordinate(axis) - edge,
                from,
                to,
            ));
        }
        from = to;
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
}

/// Whether the part between two cuts is inside. It takes two samples, since a curve outside may
/// touch the edge at one.
fn is_inside(segment: &Segment, window: Rect, from: f64, to: f64) -> bool {
    let holds = |point: Point| window.contains_rect(Rect::from_points(point, point));
    [0.37, 0.61]
        .iter()
        .all(|fraction| holds(segment.eval(from + fraction * (to - from))))
}

/// Appends the parts of a segment that lie inside the window. `cuts` is a buffer to reuse.
fn push_inside(segment: &Segment, window: Rect, cuts: &mut Vec<f64>, inside: &mut Outline) {
    find_cuts(segment, window, cuts);
    let mut start = None;
    for pair in cuts.windows(2) {
        if is_inside(segment, window, pair[0], pair[1]) {
            start.get_or_insert(pair[0]);
        } else if let Some(start) = start.take() {
            inside.push_segment(segment.subrange(start..pair[0]));
        }
    }
    if let Some(start) = start {
        inside.push_segment(segment.subrange(start..1.0));
    }
}

/// The root of a monotonic function in `low..=high`, by bisection to the last bit.
fn crossing(distance: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> Option<f64> {
    let first = distance(low);
    let last = distance(high);
    if first == 0.0 || last == 0.0 {
        return Some(if first == 0.0 { low } else { high });
    }
    if (first < 0.0) == (last < 0.0) {
        return None;
    }
    for _ in 0..60 {
        let middle = low.midpoint(high);
        match distance(middle) {
            0.0 => return Some(middle),
            value if (value < 0.0) == (first < 0.0) => low = middle,
            _ => high = middle,
        }
    }
    Some(low)
}
