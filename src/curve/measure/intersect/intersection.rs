//! The result of an intersection test.

use kurbo::Point;

/// A place where two curves meet, or one curve meets itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection {
    /// The position; for an overlap, its start.
    pub point: Point,
    /// The parameter on the first curve.
    pub t: f64,
    /// The parameter on the other curve.
    pub other_t: f64,
    /// How they meet.
    pub contact: Contact,
    /// Whether one passes from one side of the other to its other side. That holds for every
    /// [`Contact::Crossing`], and for a [`Contact::Tangent`] such as that of `y = x³` with the x
    /// axis. It doesn't for one such as that of `y = x²`, nor for an overlap.
    pub crosses: bool,
}

/// How two curves meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Contact {
    /// At an angle.
    Crossing,
    /// With the same tangent.
    Tangent,
    /// They run together up to these parameters.
    Overlap {
        /// Where the overlap ends on the first curve.
        end_t: f64,
        /// Where it ends on the other, which is before its start if the two run against each other.
        other_end_t: f64,
    },
}
