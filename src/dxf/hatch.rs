//! A hatch's boundary, and the lines of its pattern.

use kurbo::{Line, Point, Rect, Vec2};

use super::curves::{circular, elliptical};
use super::groups::Group;
use super::polyline::Polyline;
use super::record::Record;
use super::space::{Space, corners, direction};
use super::spline::Spline;
use super::turns::{is_whole_in_degrees, nearly_agree};
use crate::area::budget::finest;
use crate::{FillRule, Outline, Point3, Segment, Stencil};

/// A pattern that needs more lines or dashes than this is drawn as a solid fill.
const MAX_LINES: f64 = 200_000.0;

/// Reads a hatch's area in its own plane, to be filled by the even-odd rule. One unit is `scale`
/// millimetres.
pub(super) fn boundary(record: &Record<'_>, scale: f64) -> Outline {
    const IS_EXTERNAL: i64 = 1;
    const IS_POLYLINE: i64 = 2;
    const IS_OUTERMOST: i64 = 16;
    // The boundary paths follow their count (group 91), and end at the hatch's style (75), its
    // pattern type (76) or its seed points (98). Each path begins with its flags (92).
    let groups = record
        .groups
        .split(|group| group.code == 91)
        .nth(1)
        .unwrap_or_default();
    let groups = &groups[..groups
        .iter()
        .position(|group| [75, 76, 98].contains(&group.code))
        .unwrap_or(groups.len())];
    let paths = Vec::from_iter(starting_with(92, groups));
    let flags = |path: &[Group<'_>]| path[0].number as i64;
    // The styles "outermost" and "ignore" leave out inner islands.
    let wanted = match record.number(75) as i64 {
        1 => IS_EXTERNAL | IS_OUTERMOST,
        2 => IS_EXTERNAL,
        _ => 0,
    };
    // If no path has the wanted flags, all of them are used.
    let takes_all = !paths.iter().any(|path| flags(path) & wanted != 0);
    let mut area = Outline::new();
    for path in paths
        .into_iter()
        .filter(|path| takes_all || flags(path) & wanted != 0)
    {
        if flags(path) & IS_POLYLINE != 0 {
            area.extend_from(&Polyline::of_groups(path, true).outline());
        } else {
            let is_alone = starting_with(72, path).count() == 1;
            push_edges(
                starting_with(72, path).map(|groups| edge(record, groups, is_alone, scale)),
                &mut area,
            );
        }
    }
    area
}

/// Splits `groups` into runs that each begin with `code`. What comes before the first is skipped.
fn starting_with<'g, 'a>(
    code: u16,
    groups: &'g [Group<'a>],
) -> impl Iterator<Item = &'g [Group<'a>]> {
    groups
        .chunk_by(move |_, next| next.code != code)
        .filter(move |run| run[0].code == code)
}

/// Chains the edges of one boundary path into closed loops. Edges may run in either direction, and
/// gaps between them are bridged by lines.
fn push_edges(edges: impl Iterator<Item = Vec<Segment>>, area: &mut Outline) {
    let mut edges = edges.filter(|edge| !edge.is_empty()).peekable();
    let ends = |edge: &[Segment]| [edge[0].start(), edge[edge.len() - 1].end()];
    let mut first = None;
    while let Some(mut edge) = edges.next() {
        let [start, end] = ends(&edge);
        let next = edges.peek().map(|next| ends(next));
        let from_next =
            |point: Point| next.map_or(0.0, |[a, b]| a.distance(point).min(b.distance(point)));
        // An edge must start at the end that is nearer to the loop so far. The first edge of a loop
        // must finish at the end that is nearer to the next edge.
        let runs_back = match first.and(area.open_end()) {
            Some(at) => at.distance(end) < at.distance(start),
            None => from_next(start) < from_next(end),
        };
        if runs_back {
            edge = edge.iter().rev().map(Segment::reversed).collect();
        }
        let [start, end] = ends(&edge);
        match first {
            None => area.move_to(start),
            Some(_) if area.open_end() != Some(start) => area.line_to(start),
            Some(_) => {}
        }
        edge.into_iter().for_each(|segment| area.draw_on(segment));
        // Some programs put several loops in one path.
        if first.get_or_insert(start).distance(end) <= 1e-9 * end.to_vec2().length() {
            area.close();
            first = None;
        }
    }
    area.close();
}

/// Reads one edge of a boundary path. `is_alone` says that it is the only edge, so that an arc
/// whose ends nearly meet is taken as whole.
fn edge<'a>(hatch: &Record<'a>, groups: &[Group<'a>], is_alone: bool, scale: f64) -> Vec<Segment> {
    let edge = hatch.with(groups);
    // The angles of a clockwise edge are measured clockwise.
    let is_clockwise = edge.find(73) == Some(0.0);
    let angles = if is_clockwise {
        [-edge.number(51), -edge.number(50)]
    } else {
        [edge.number(50), edge.number(51)]
    };
    let is_whole =
        angles[0] == angles[1] || is_whole_in_degrees(angles) || (is_alone && nearly_agree(angles));
    let angles = if is_whole {
        [angles[0], angles[0] + 360.0]
    } else {
        angles
    };
    // The types are 1 for a line, 2 for a circular arc, 3 for an elliptical arc, and 4 for a
    // spline.
    match edge.number(72) as i64 {
        1 => vec![Line::new(edge.point(10), edge.point(11)).into()],
        2 => vec![circular(edge.point(10), edge.number(40).abs(), angles).into()],
        3 => {
            let (major, ratio) = (edge.point(11).to_vec2(), edge.number(40));
            // The file has polar angles, which differ from the ellipse's parameters.
            let parameters = angles.map(direction).map(|way| way.y.atan2(way.x * ratio));
            vec![elliptical(edge.point(10), major, major.turn_90() * ratio, parameters).into()]
        }
        _ => {
            let numbers = |code| edge.all(code).map(|group| group.number).collect();
            let spline = Spline {
                degree: edge.number(94) as usize,
                knots: numbers(40),
                weights: numbers(42),
                control_points: edge.points_3d(10),
                fit_points: edge.points_3d(11),
                ..Spline::default()
            };
            // A spline that is invalid is replaced by its control polygon.
            let polygon = || {
                Outline::polyline(
                    spline
                        .control_points
                        .iter()
                        .map(|&Point3 { x, y, .. }| Point::new(x, y)),
                    false,
                )
            };
            spline
                .outline(&Space::WORLD, scale)
                .map_or_else(|_| polygon(), |(outline, _)| outline)
                .segments()
                .collect()
        }
    }
}

/// Returns the pattern's lines clipped to `area`, and how many were counted before clipping.
/// Returns `None` if the file doesn't define them, if they are too dense, or if they can't be
/// clipped.
pub(super) fn pattern(record: &Record<'_>, area: &Outline) -> Option<(Outline, usize)> {
    let bounds = area.bounds()?;
    // The families of lines follow their count (group 78). Each begins with its angle (53).
    let groups = record.groups.split(|group| group.code == 78).nth(1)?;
    let mut lines = Outline::new();
    let mut budget = MAX_LINES;
    for groups in starting_with(53, groups) {
        push_family(&record.with(groups), bounds, &mut budget, &mut lines)?;
    }
    let magnitude = bounds.union_pt(Point::ZERO).size().max_side();
    let stencil = Stencil::new(
        area,
        FillRule::EvenOdd,
        (1e-7 * bounds.size().max_side()).max(finest(64.0 * magnitude)),
    )
    .ok()?;
    (budget < MAX_LINES).then_some((stencil.inside(&lines).ok()?, (MAX_LINES - budget) as usize))
}

/// Appends one family of parallel lines that covers `bounds`. Returns `None` if it would pass
/// `budget`.
///
/// The first line runs through the base point (groups 43 and 44). Each next one is moved by the
/// offset (45 and 46), and its dashes (49) move with it.
fn push_family(
    family: &Record<'_>,
    bounds: Rect,
    budget: &mut f64,
    lines: &mut Outline,
) -> Option<()> {
    let along = direction(family.number(53));
    let base = Point::new(family.number(43), family.number(44));
    let offset = Vec2::new(family.number(45), family.number(46));
    let dashes = Vec::from_iter(family.all(49).map(|group| group.number));
    let period: f64 = dashes.iter().map(|dash| dash.abs()).sum();
    let span = |measure: &dyn Fn(Point) -> f64| {
        corners(bounds)
            .map(measure)
            .iter()
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], &value| {
                [low.min(value), high.max(value)]
            })
    };
    // The corners of the bounds give the range of rows, and the range of distances along a line.
    let [first, last] = span(&|corner| along.cross(corner - base) / along.cross(offset));
    let [near, far] = span(&|corner| along.dot(corner - base));
    let repeats = if period > 0.0 {
        ((far - near) / period + 2.0).floor()
    } else {
        1.0
    };
    *budget = Some(*budget - (last - first + 1.0).abs() * repeats * dashes.len().max(1) as f64)
        .filter(|&left| left >= 0.0)?;
    for row in (0..=(last - first) as u32).map(|row| first.ceil() + f64::from(row)) {
        let origin = base + offset * row;
        let [near, far] = span(&|corner| along.dot(corner - origin));
        let mut draw = |from: f64, to: f64| {
            lines.move_to(origin + along * from);
            lines.line_to(origin + along * to);
        };
        if period == 0.0 {
            draw(near, far);
            continue;
        }
        let mut at = (near / period).floor() * period;
        for dash in dashes.iter().cycle().take(repeats as usize * dashes.len()) {
            // A negative length is a gap.
            if *dash >= 0.0 && at < far && at + dash > near {
                draw(at.max(near), (at + dash).min(far));
            }
            at += dash.abs();
        }
    }
    Some(())
}
