//! Where the vertices of a segment go.

use kurbo::Point;

/// Receives every vertex of a segment after its start.
///
/// It writes over the points of a vector that is longer than what it holds. So a kernel can write a
/// whole block and keep a part of it, and the length stays in a register.
pub(crate) struct Vertices<'a> {
    buffer: &'a mut Vec<Point>,
    length: usize,
    /// The `t` of each vertex, if the caller wants it.
    pub parameters: Option<&'a mut Vec<f64>>,
}

impl<'a> Vertices<'a> {
    /// Goes on after the first `length` points of `room`.
    #[inline(always)]
    pub fn new(buffer: &'a mut Vec<Point>, length: usize) -> Self {
        Self {
            buffer,
            length,
            parameters: None,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn points(&self) -> &[Point] {
        &self.buffer[..self.length]
    }

    #[inline(always)]
    pub fn points_mut(&mut self) -> &mut [Point] {
        &mut self.buffer[..self.length]
    }

    /// Keeps this many points, which must all have been written.
    #[inline(always)]
    pub fn set_len(&mut self, length: usize) {
        self.length = length;
    }

    /// The `N` points from `ahead` past the last vertex on.
    #[inline(always)]
    pub fn block<const N: usize>(&mut self, ahead: usize) -> &mut [Point; N] {
        // No length has the top bit. Clearing it shows that the sum below can't overflow, and then the
        // usual way checks the room only once.
        let first = (self.length + ahead) & (usize::MAX >> 1);
        if first + N <= self.buffer.len() {
            return self.buffer[first..first + N]
                .first_chunk_mut()
                .expect("there is room");
        }
        grow(self.buffer, first + N)[first..]
            .first_chunk_mut()
            .expect("room was made")
    }

    #[inline(always)]
    pub fn push(&mut self, point: Point, t: f64) {
        match self.buffer.get_mut(self.length) {
            Some(slot) => *slot = point,
            None => grow(self.buffer, self.length + 1)[self.length] = point,
        }
        self.length += 1;
        if let Some(parameters) = &mut self.parameters {
            parameters.push(t);
        }
    }

    /// A copy that goes on where this one stands, with no parameters. Being a local value, it can
    /// stay in registers.
    #[inline(always)]
    pub fn detached(&mut self) -> Vertices<'_> {
        Vertices::new(self.buffer, self.length)
    }

    /// Replaces the vertices from `start` on by those that `rival` appends, if it succeeds. It is
    /// told their number.
    pub fn keep_fewer(&mut self, start: usize, place: impl FnOnce(usize, &mut Self) -> bool) {
        let middle = self.length;
        if middle - start <= MAX_UNIMPROVABLE_LINES {
            return;
        }
        let dropped = if place(middle - start, self) {
            start..middle
        } else {
            middle..self.length
        };
        if let Some(parameters) = &mut self.parameters {
            parameters.drain(dropped.clone());
        }
        self.buffer
            .copy_within(dropped.end..self.length, dropped.start);
        self.length -= dropped.len();
    }
}

/// One line has both its ends on the curve, so vertices off the curve can't beat this many lines.
pub(crate) const MAX_UNIMPROVABLE_LINES: usize = 2;

/// Lengthens `room` to at least `needed`, in steps that stay in the cache.
#[cold]
#[inline(never)]
fn grow(buffer: &mut Vec<Point>, needed: usize) -> &mut [Point] {
    buffer.resize(needed + needed.min(256), Point::ZERO);
    buffer
}
