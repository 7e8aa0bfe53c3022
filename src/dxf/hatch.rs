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

/// A pattern with more lines or dashes than this is as good as solid.
const MOST_LINES: f64 = 200_000.0;

/// The area, to fill by the even-odd rule, in the hatch's own plane.
pub(super) fn boundary(record: &Record<'_>, scale: f64) -> Outline {
    const IS_EXTERNAL: i64 = 1;
    const IS_POLYLINE: i64 = 2;
    const IS_OUTERMOST: i64 = 16;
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

/// The runs of groups that each begin with this code.
fn starting_with<'g, 'a>(
    code: u16,
    groups: &'g [Group<'a>],
) -> impl Iterator<Item = &'g [Group<'a>]> {
    groups
        .chunk_by(move |_, next| next.code != code)
        .filter(move |run| run[0].code == code)
}

/// Edges come in any direction, and may miss each other a little.
fn push_edges(edges: impl Iterator<Item = Vec<Segment>>, area: &mut Outline) {
    let mut edges = edges.filter(|edge| !edge.is_empty()).peekable();
    let ends = |edge: &[Segment]| [edge[0].start(), edge[edge.len() - 1].end()];
    let mut first = None;
    while let Some(mut edge) = edges.next() {
        let [start, end] = ends(&edge);
        let next = edges.peek().map(|next| ends(next));
        let from_next =
            |point: Point| next.map_or(0.0, |[a, b]| a.distance(point).min(b.distance(point)));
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

/// An edge that `is_alone` makes a whole loop of the boundary.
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
    match edge.number(72) as i64 {
        1 => vec![Line::new(edge.point(10), edge.point(11)).into()],
        2 => vec![circular(edge.point(10), edge.number(40).abs(), angles).into()],
        3 => {
            let (major, ratio) = (edge.point(11).to_vec2(), edge.number(40));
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

/// The pattern's lines inside `area`, and how many were tried. There are none if the file doesn't
/// define them, or if they are too dense.
pub(super) fn pattern(record: &Record<'_>, area: &Outline) -> Option<(Outline, usize)> {
    let bounds = area.bounds()?;
    let groups = record.groups.split(|group| group.code == 78).nth(1)?;
    let mut lines = Outline::new();
    let mut room = MOST_LINES;
    for groups in starting_with(53, groups) {
        push_family(&record.with(groups), bounds, &mut room, &mut lines)?;
    }
    let reach = bounds.union_pt(Point::ZERO).size().max_side();
    let stencil = Stencil::new(
        area,
        FillRule::EvenOdd,
        (1e-7 * bounds.size().max_side()).max(finest(64.0 * reach)),
    )
    .ok()?;
    (room < MOST_LINES).then_some((stencil.inside(&lines).ok()?, (MOST_LINES - room) as usize))
}

/// Parallel lines across `bounds`. Each is the one before it moved by the offset, dashes and all.
fn push_family(
    family: &Record<'_>,
    bounds: Rect,
    room: &mut f64,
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
    let [first, last] = span(&|corner| along.cross(corner - base) / along.cross(offset));
    let [near, far] = span(&|corner| along.dot(corner - base));
    let repeats = if period > 0.0 {
        ((far - near) / period + 2.0).floor()
    } else {
        1.0
    };
    *room = Some(*room - (last - first + 1.0).abs() * repeats * dashes.len().max(1) as f64)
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
            if *dash >= 0.0 && at < far && at + dash > near {
                draw(at.max(near), (at + dash).min(far));
            }
            at += dash.abs();
        }
    }
    Some(())
}
