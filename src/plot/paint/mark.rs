//! The unit of painting: one fill or one stroke of a shape.

use std::ops::Deref;

use crate::Outline;
use crate::drawing::{FillRule, Paint, Shape};

/// One fill or one stroke of a shape, in the shape's own coordinates.
pub(in crate::plot) struct Mark<'a> {
    pub shape: ShapeRef<'a>,
    /// The outline to use in place of the shape's own, such as its dashes or the area of its wide
    /// stroke.
    pub replacement: Option<Outline>,
    pub paint: Paint,
    pub role: Role,
    /// The rule of the area that it stands for, unless it is a mere line.
    pub area: Option<FillRule>,
    /// Whether that area hides what is below it.
    pub covers: bool,
}

/// What the pen does with a mark's outline.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::plot) enum Role {
    /// The pen follows the outline.
    Line,
    /// The pen follows the boundary of what the outline fills.
    Border,
    /// The pen fills the outline.
    Area(FillRule),
    /// The pen draws nothing.
    CoverOnly,
}

/// A shape of the drawing, or one that was made of a pattern's tiles.
pub(in crate::plot) enum ShapeRef<'a> {
    Given(&'a Shape),
    Made(Box<Shape>),
}

impl Deref for ShapeRef<'_> {
    type Target = Shape;

    fn deref(&self) -> &Shape {
        match self {
            Self::Given(shape) => shape,
            Self::Made(shape) => shape,
        }
    }
}

impl<'a> Mark<'a> {
    /// A line along the shape's outline, or along `replacement`.
    pub fn line(shape: &'a Shape, replacement: Option<Outline>, paint: Paint) -> Self {
        Self {
            shape: ShapeRef::Given(shape),
            replacement,
            paint,
            role: Role::Line,
            area: None,
            covers: false,
        }
    }

    pub fn outline(&self) -> &Outline {
        self.replacement.as_ref().unwrap_or(&self.shape.outline)
    }
}
