//! Goes on along each loop after it closes.

use kurbo::Point;

use crate::Polyline;
use crate::curve::measure::arc_length::part_between;
use crate::plot::geometry::strokes::Strokes;

/// Applies [`overcut`] to every stroke, and to its true curves alike.
pub(in crate::plot) fn overcut_all(strokes: Strokes, length: f64) -> Strokes {
    if length == 0.0 {
        return strokes;
    }
    let mut longer = strokes.empty_like();
    for (index, line) in strokes.lines.iter().enumerate() {
        longer.lines.push(overcut(line, length));
        if let (Some(curves), Some(stroke)) = (
            &mut longer.curves,
            strokes.curves.as_ref().map(|curves| curves.at(index)),
        ) {
            let again = part_between(
                stroke.segments(),
                0.0,
                if line.is_closed() { length } else { 0.0 },
            );
            curves.push(
                stroke.start(),
                stroke.segments().chain(again),
                stroke.remaining,
            );
        }
    }
    longer
}

/// A stroke's points and, if it is closed, those that go on along it for `length`, at most once
/// round.
pub fn overcut(line: Polyline<'_>, length: f64) -> impl Iterator<Item = Point> {
    let again =
        line.points()
            .windows(2)
            .scan(if line.is_closed() { length } else { 0.0 }, |left, edge| {
                let before = Some(*left).filter(|&left| left > 0.0)?;
                let step = edge[0].distance(edge[1]);
                *left -= step;
                Some(if step <= before {
                    edge[1]
                } else {
                    edge[0].lerp(edge[1], before / step)
                })
            });
    line.points().iter().copied().chain(again)
}
