//! Where the vertices of a segment go.

use kurbo::Point;

/// Receives every vertex of a segment after its start.
pub(super) struct Vertices<'a> {
    pub points: &'a mut Vec<Point>,
    /// The `t` of each point, if the caller wants it.
    pub parameters: Option<&'a mut Vec<f64>>,
}

impl Vertices<'_> {
    #[inline]
    pub fn push(&mut self, point: Point, t: f64) {
        self.points.push(point);
        if let Some(parameters) = &mut self.parameters {
            parameters.push(t);
        }
    }

    /// Appends the first `count` vertices. Copying all and dropping the rest is quicker than a loop.
    #[inline(always)]
    pub fn push_first<const N: usize>(&mut self, count: usize, points: &[Point; N], ts: &[f64; N]) {
        let length = self.points.len() + count;
        self.points.extend(*points);
        self.points.truncate(length);
        if let Some(parameters) = &mut self.parameters {
            parameters.extend(ts.iter().take(count));
        }
    }
}
