//! Converts kurbo's shapes to outlines, with their arcs exact.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::{
    Arc, Circle, CircleSegment, CubicBez, Ellipse, Line, PathSeg, Point, QuadBez, Rect,
    RoundedRect, Shape, Triangle, Vec2,
};

use crate::curve::{EllipticalArc, Outline, Segment};

impl Outline {
    /// The outline of any of kurbo's shapes, or of a shape of your own.
    ///
    /// Circles and rounded rectangles keep exact arcs. kurbo's trait shows no other shape's arcs, so
    /// those become the shape's own cubics, to its `accuracy`, which is not a proven bound. Where
    /// the type is known, use [`Outline::from`]: it keeps those of an [`Ellipse`], an [`Arc`] and a
    /// [`CircleSegment`] exact too.
    ///
    /// ```
    /// use loftsman::{Outline, kurbo::{Circle, Ellipse}};
    ///
    /// let disc = Outline::from_shape(&Circle::new((0.0, 0.0), 2.0), 0.1);
    /// let oval = Outline::from(Ellipse::new((0.0, 0.0), (4.0, 1.0), 0.3));
    /// assert!((disc.signed_area() - oval.signed_area()).abs() < 1e-12);
    /// ```
    pub fn from_shape(shape: &impl Shape, accuracy: f64) -> Self {
        if let Some(circle) = shape.as_circle() {
            circle.into()
        } else if let Some(rect) = shape.as_rounded_rect() {
            rect.into()
        } else {
            shape.path_elements(accuracy).collect()
        }
    }

    fn closed(mut self) -> Self {
        self.close();
        self
    }
}

impl From<EllipticalArc> for Outline {
    fn from(arc: EllipticalArc) -> Self {
        Segment::Arc(arc).into()
    }
}

impl From<Arc> for Outline {
    fn from(arc: Arc) -> Self {
        EllipticalArc::from(arc).into()
    }
}

impl From<Circle> for Outline {
    fn from(circle: Circle) -> Self {
        Self::from(EllipticalArc::circle(circle.center, circle.radius)).closed()
    }
}

impl From<Ellipse> for Outline {
    fn from(ellipse: Ellipse) -> Self {
        let (radii, rotation) = ellipse.radii_and_rotation();
        Self::from(Arc::new(ellipse.center(), radii, 0.0, TAU, rotation)).closed()
    }
}

impl From<CircleSegment> for Outline {
    fn from(segment: CircleSegment) -> Self {
        let inner = EllipticalArc::from(segment.inner_arc());
        let mut outline = Self::new();
        outline.move_to(inner.end());
        outline.arc_to(segment.outer_arc().into());
        if segment.inner_radius != 0.0 {
            outline.arc_to(inner);
        }
        outline.closed()
    }
}

impl From<RoundedRect> for Outline {
    fn from(rounded: RoundedRect) -> Self {
        let Rect { x0, y0, x1, y1 } = rounded.rect();
        let radii = rounded.radii();
        let mut outline = Self::new();
        outline.move_to((x0, y0 + radii.top_left));
        // The direction in which the outline reaches each corner in turn.
        let mut arriving = Vec2::new(0.0, -1.0);
        for (corner, radius) in [
            (Point::new(x0, y0), radii.top_left),
            (Point::new(x1, y0), radii.top_right),
            (Point::new(x1, y1), radii.bottom_right),
            (Point::new(x0, y1), radii.bottom_left),
        ] {
            let leaving = arriving.turn_90();
            let [start, end] = [corner - arriving * radius, corner + leaving * radius];
            if radius != 0.0 {
                outline.arc_to(EllipticalArc::around(
                    start,
                    end,
                    leaving * -radius,
                    FRAC_PI_2,
                ));
            } else if outline.open_end() != Some(corner) {
                outline.line_to(corner);
            }
            arriving = leaving;
        }
        outline.closed()
    }
}

/// Implements `From` for shapes that kurbo's elements hold exactly, whatever the accuracy.
macro_rules! impl_from_elements {
    ($($shape:ty),+) => {$(
        impl From<$shape> for Outline {
            fn from(shape: $shape) -> Self {
                shape.path_elements(1.0).collect()
            }
        }
    )+};
}

impl_from_elements!(Line, QuadBez, CubicBez, PathSeg, Rect, Triangle);
