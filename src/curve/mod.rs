//! Curves in any number of dimensions, and paths in the plane.
//!
//! Start with `traits.rs`, which defines [`Curve`]. Each kind of curve converts itself exactly to a
//! sequence of [`Span`]s, which are rational Bézier curves, and the general measures work on those.
//! `bezier/` has the single curves, `spline/` the curves of many spans, `path/` what SVG path data
//! can hold, and `measure/` the lengths, nearest points and intersections. See `docs/curves.md`.

pub(crate) mod bezier;
mod curve_impls;
pub(crate) mod error;
pub(crate) mod gallop;
pub(crate) mod measure;
pub(crate) mod path;
mod plane;
pub(crate) mod point;
mod space;
pub(crate) mod spline;
pub(crate) mod traits;
mod transform;
mod tuples;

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
pub use measure::nearest::Nearest;
pub use measure::ruler::Ruler;
pub use path::arc::EllipticalArc;
pub use path::outline::{Outline, OutlineEl, Subpath};
pub use path::parse::{PathDataError, parse_path};
pub use path::segment::Segment;
pub use path::winding::FillRule;
pub use plane::PlaneCurve;
pub use point::ControlPoint;
pub use space::{Bounds3, Point3, Vec3};
pub use spline::bspline::BSpline;
pub use spline::continuity::{Continuity, Joint, JointSide, JointStyle, JointTolerance};
pub use spline::cubic::{CubicSpline, Ends, Spacing};
pub use spline::fit::fit_cubics;
pub use spline::nurbs::Nurbs;
pub use spline::piecewise::Piecewise;
pub use traits::{Curve, VectorOf};
pub use transform::{Reversible, Transformable};
pub use tuples::points;
