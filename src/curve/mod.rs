//! The curve engine.

mod arc;
mod bezier;
pub(crate) mod casteljau;
mod extrema;
mod hermite;
mod outline;
mod outline_edits;
mod path_data;
mod point;
mod segment;
mod space;

pub use arc::EllipticalArc;
pub use bezier::{Cubic, Quadratic};
pub use extrema::Extrema;
pub use hermite::Hermite;
pub use outline::{Outline, OutlineEl, Subpath};
pub use point::ControlPoint;
pub use segment::Segment;
pub use space::{Bounds3, Point3, Vec3};
