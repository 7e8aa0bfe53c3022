//! Where the vertices of a segment go.

use kurbo::Point;

/// Receives every vertex of a segment after its start.
pub(super) struct Vertices<'a> {
    pub points: &'a mut Vec<Point>,
    /// The `t` of each of `points`, if the caller wants it.
    pub parameters: Option<&'a mut Vec<f64>>,
}

impl<'a> Vertices<'a> {
    #[inline(always)]
    pub fn new(points: &'a mut Vec<Point>) -> Self {
        Self {
            points,
            parameters: None,
        }
    }

    #[inline]
    pub fn push(&mut self, point: Point, t: f64) {
        self.points.push(point);
        if let Some(parameters) = &mut self.parameters {
            parameters.push(t);
        }
    }

    /// Replaces the vertices from `start` on by those that `rival` appends, if it succeeds. It is
    /// told their number.
    pub fn keep_fewer(&mut self, start: usize, rival: impl FnOnce(usize, &mut Self) -> bool) {
        let middle = self.points.len();
        // One line has both its ends on the curve, so two can't be beaten.
        if middle - start <= 2 {
            return;
        }
        let dropped = if rival(middle - start, self) {
            start..middle
        } else {
            middle..self.points.len()
        };
        if let Some(parameters) = &mut self.parameters {
            parameters.drain(dropped.clone());
        }
        self.points.drain(dropped);
    }

    /// Appends the first `count` vertices. Copying all and dropping the rest is quicker than a
    /// loop.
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
