//! The output buffer that the flattening kernels write vertices into.

use kurbo::Point;

/// A growing list of vertices. Each segment appends those after its start.
///
/// It keeps its own length, and the vector under it is usually longer. So a SIMD kernel can write a
/// whole block of points and keep only some of them, and the length can stay in a register.
pub(crate) struct Vertices<'a> {
    buffer: &'a mut Vec<Point>,
    length: usize,
    /// The `t` of each vertex, if the caller wants it.
    pub parameters: Option<&'a mut Vec<f64>>,
}

impl<'a> Vertices<'a> {
    /// Creates a list that appends after the first `length` points of `buffer`.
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

    /// Sets the number of vertices. All points up to that length must have been written.
    #[inline(always)]
    pub fn set_len(&mut self, length: usize) {
        self.length = length;
    }

    /// Returns `N` points to write to, beginning `ahead` places after the last vertex. They become
    /// vertices only through [`set_len`](Self::set_len).
    #[inline(always)]
    pub fn block<const N: usize>(&mut self, ahead: usize) -> &mut [Point; N] {
        // No length has its top bit set. Clearing that bit shows the compiler that the sum below
        // can't overflow, so the common case needs only one bounds check.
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

    /// Returns a second list over the same buffer, at the same length, that records no parameters.
    ///
    /// As a local value it can stay in registers. The caller must copy its length back.
    #[inline(always)]
    pub fn detached(&mut self) -> Vertices<'_> {
        Vertices::new(self.buffer, self.length)
    }

    /// Tries to replace the vertices from `start` on by fewer.
    ///
    /// `place` is given their number and appends its own vertices. If it returns true, those
    /// replace the old ones. Otherwise they are dropped.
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

/// Vertices off the curve can't improve on this many lines or fewer, because the only smaller
/// result is a single line, which has both its ends on the curve.
pub(crate) const MAX_UNIMPROVABLE_LINES: usize = 2;

/// Lengthens `buffer` to at least `needed`. It adds at most 256 points more, so that the newly
/// zeroed memory is still in the cache when it is written.
#[cold]
#[inline(never)]
fn grow(buffer: &mut Vec<Point>, needed: usize) -> &mut [Point] {
    buffer.resize(needed + needed.min(256), Point::ZERO);
    buffer
}
