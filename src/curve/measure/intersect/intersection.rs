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
    /// Whether one curve passes from one side of the other to the opposite side. It is true for
    /// every [`Contact::Crossing`], and for a [`Contact::Tangent`] such as that of `y = x³` with
    /// the x axis. It is false for a tangency such as that of `y = x²`, and for an overlap.
    pub crosses: bool,
}

/// How two curves meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Contact {
    /// They meet at an angle, that is, transversally.
    Crossing,
    /// They meet with parallel tangents.
    Tangent,
    /// They coincide from the intersection's parameters up to these.
    Overlap {
        /// Where the overlap ends on the first curve.
        end_t: f64,
        /// Where it ends on the other, which is before its start if the two run against each other.
        other_end_t: f64,
    },
}
