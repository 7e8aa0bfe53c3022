//! One view of the elements of kurbo's paths and of outlines, which may also hold arcs.

use kurbo::PathEl;

use crate::{EllipticalArc, OutlineEl};

/// An element of a path: one of kurbo's, or an exact elliptical arc.
#[expect(unnameable_types, reason = "it only seals `PathSource`")]
pub enum Element<'a> {
    Path(PathEl),
    Arc(&'a EllipticalArc),
}

/// Anything that can be viewed as an [`Element`], so that one loop serves both kinds of path.
#[expect(unnameable_types, reason = "it only seals `PathSource`")]
pub trait Step: Copy {
    fn element(&self) -> Element<'_>;
}

impl Step for PathEl {
    #[inline(always)]
    fn element(&self) -> Element<'_> {
        Element::Path(*self)
    }
}

impl Step for &PathEl {
    #[inline(always)]
    fn element(&self) -> Element<'_> {
        Element::Path(**self)
    }
}

impl Step for &OutlineEl {
    #[inline(always)]
    fn element(&self) -> Element<'_> {
        Element::Path(match **self {
            OutlineEl::MoveTo(point) => PathEl::MoveTo(point),
            OutlineEl::LineTo(end) => PathEl::LineTo(end),
            OutlineEl::QuadTo(handle, end) => PathEl::QuadTo(handle, end),
            OutlineEl::CurveTo(first, second, end) => PathEl::CurveTo(first, second, end),
            OutlineEl::ArcTo(ref arc) => return Element::Arc(arc),
            OutlineEl::ClosePath => PathEl::ClosePath,
        })
    }
}
