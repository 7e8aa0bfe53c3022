//! The curve engine.

pub(crate) mod bezier;
pub(crate) mod error;
pub(crate) mod measure;
pub(crate) mod path;
pub(crate) mod point;
pub(crate) mod reach;
mod space;
pub(crate) mod spline;
mod traits;

pub use bezier::any_degree::Bezier;
pub use bezier::basis::CubicBasis;
pub use bezier::bernstein::bernstein;
pub use bezier::extrema::Extrema;
pub use bezier::fixed_degree::{Cubic, Quadratic};
pub use bezier::hermite::Hermite;
pub use bezier::hull::convex_hull;
pub use bezier::rational::RationalBezier;
pub use bezier::span::Span;
pub use error::CurveError;
pub use measure::intersect::{Contact, Intersection};
pub use measure::length::Ruler;
pub use measure::nearest::Nearest;
pub use path::arc::EllipticalArc;
pub use path::outline::{Outline, OutlineEl, Subpath};
pub use path::parse::{PathDataError, parse_path};
pub use path::segment::Segment;
pub use point::ControlPoint;
pub use space::{Bounds3, Point3, Vec3};
pub use spline::bspline::BSpline;
pub use spline::continuity::{Continuity, Joint, JointSide, JointStyle, JointTolerance};
pub use spline::cubic::{CubicSpline, Ends, Spacing};
pub use spline::fit::fit_cubics;
pub use spline::nurbs::Nurbs;
pub use spline::piecewise::Piecewise;
pub use traits::{Curve, PlaneCurve, VectorOf};
