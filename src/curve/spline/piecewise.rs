//! Curves laid end to end.

use std::ops::Range;

use super::knots::mirrored;
use crate::curve::error::{check_count, check_finite, require};
use crate::curve::point::{lerp, scaled};
use crate::curve::{Curve, CurveError, Joint, Outline, Segment, Span, VectorOf};

/// A sequence of curves as one curve. Each piece is stretched over the interval between two knots.
/// The pieces need not meet.
///
/// ```
/// use loftsman::{Curve, Outline};
///
/// let outline: Outline = "M0 0H3V4Z".parse()?;
/// let curve = outline.to_curve().unwrap();
/// assert_eq!((curve.domain(), curve.length(1e-9)), (0.0..3.0, 12.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Piecewise<C> {
    pieces: Vec<C>,
    knots: Vec<f64>,
}

impl<C: Curve> Piecewise<C> {
    /// Gives each piece one unit of the parameter. There must be at least one.
    pub fn new(pieces: Vec<C>) -> Result<Self, CurveError> {
        let knots = (0..=pieces.len()).map(|index| index as f64).collect();
        Self::with_knots(pieces, knots)
    }

    /// Puts piece `i` between `knots[i]` and `knots[i + 1]`. There must be one more knot than
    /// pieces, and the knots must never decrease.
    pub fn with_knots(pieces: Vec<C>, knots: Vec<f64>) -> Result<Self, CurveError> {
        require(!pieces.is_empty(), "number of pieces", "at least 1")?;
        check_count("knots", pieces.len() + 1, knots.len())?;
        check_finite("knot", &knots)?;
        match knots.windows(2).position(|pair| pair[1] < pair[0]) {
            Some(before) => Err(CurveError::DecreasingKnot { index: before + 1 }),
            None => Ok(Self { pieces, knots }),
        }
    }

    /// The pieces.
    pub fn pieces(&self) -> &[C] {
        &self.pieces
    }

    /// The parameters at which the pieces start, and at which the last one ends.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The joint at each inner knot, with derivatives by the whole curve's parameter.
    pub fn joints(&self) -> impl Iterator<Item = Joint> {
        (1..self.pieces.len()).map(|index| {
            Joint::at_rates(
                [&self.pieces[index - 1], &self.pieces[index]],
                [self.rate(index - 1), self.rate(index)],
            )
        })
    }

    /// The index of the piece that holds `t`, and that piece's own parameter there. A knot belongs
    /// to the piece that starts at it.
    pub fn locate(&self, t: f64) -> (usize, f64) {
        let index = self.knots[1..self.pieces.len()].partition_point(|&knot| knot <= t);
        let Range { start, end } = self.pieces[index].domain();
        let width = self.knots[index + 1] - self.knots[index];
        (
            index,
            if width > 0.0 {
                lerp(start, end, (t - self.knots[index]) / width)
            } else {
                start
            },
        )
    }

    /// Applies `map` to each piece, and keeps the knots.
    pub fn map_pieces<D: Curve>(&self, map: impl FnMut(&C) -> D) -> Piecewise<D> {
        Piecewise {
            pieces: self.pieces.iter().map(map).collect(),
            knots: self.knots.clone(),
        }
    }

    /// Reverses the order of the pieces and mirrors the knots. `map` must reverse one piece.
    pub(in crate::curve) fn backwards(&self, map: impl FnMut(&C) -> C) -> Self {
        let domain = self.knots[0]..self.knots[self.pieces.len()];
        Self {
            pieces: self.pieces.iter().rev().map(map).collect(),
            knots: mirrored(&self.knots, domain),
        }
    }

    /// The derivative of a piece's own parameter by the whole curve's.
    fn rate(&self, index: usize) -> f64 {
        let Range { start, end } = self.pieces[index].domain();
        let width = self.knots[index + 1] - self.knots[index];
        if width > 0.0 {
            (end - start) / width
        } else {
            0.0
        }
    }

    /// The whole curve's parameter at a piece's own parameter `local`.
    fn parameter(&self, index: usize, local: f64) -> f64 {
        let Range { start, end } = self.pieces[index].domain();
        lerp(
            self.knots[index],
            self.knots[index + 1],
            if end > start {
                (local - start) / (end - start)
            } else {
                0.0
            },
        )
    }
}

impl<C: Curve + Clone> Curve for Piecewise<C> {
    type Point = C::Point;

    fn domain(&self) -> Range<f64> {
        self.knots[0]..self.knots[self.pieces.len()]
    }

    fn eval(&self, t: f64) -> C::Point {
        let (index, local) = self.locate(t);
        self.pieces[index].eval(local)
    }

    fn derivative(&self, t: f64) -> VectorOf<C> {
        let (index, local) = self.locate(t);
        scaled(self.pieces[index].derivative(local), self.rate(index))
    }

    fn second_derivative(&self, t: f64) -> VectorOf<C> {
        let (index, local) = self.locate(t);
        scaled(
            self.pieces[index].second_derivative(local),
            self.rate(index).powi(2),
        )
    }

    fn split(&self, t: f64) -> (Self, Self) {
        let t = t.max(self.domain().start).min(self.domain().end);
        let (index, local) = self.locate(t);
        let (head, tail) = self.pieces[index].split(local);
        let mut before = Self {
            pieces: self.pieces[..index].to_vec(),
            knots: self.knots[..=index].to_vec(),
        };
        // A split exactly on a knot leaves a head of no length. It is kept only if the first part
        // would otherwise have no piece.
        if t > self.knots[index] || index == 0 {
            before.pieces.push(head);
            before.knots.push(t);
        }
        let mut after = Self {
            pieces: self.pieces[index..].to_vec(),
            knots: self.knots[index..].to_vec(),
        };
        (after.pieces[0], after.knots[0]) = (tail, t);
        (before, after)
    }

    fn spans(&self) -> impl Iterator<Item = Span<C::Point>> {
        self.pieces
            .iter()
            .enumerate()
            .flat_map(move |(index, piece)| {
                piece.spans().map(move |mut span| {
                    span.range = self.parameter(index, span.range.start)
                        ..self.parameter(index, span.range.end);
                    span
                })
            })
    }

    fn length(&self, accuracy: f64) -> f64 {
        self.pieces
            .iter()
            .map(|piece| piece.length(accuracy / self.pieces.len() as f64))
            .sum()
    }
}

impl Outline {
    /// All its segments as one curve, whose parameter is the segment's index plus its `t`. `None`
    /// if it has none.
    pub fn to_curve(&self) -> Option<Piecewise<Segment>> {
        Piecewise::new(self.segments().collect()).ok()
    }
}
