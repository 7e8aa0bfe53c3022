//! Describes plotters, lasers and cutters: their profiles, their coordinates and their speed.
//!
//! A [`Device`] is built in or read from a TOML profile; see `docs/devices.md`. It gives an
//! [`Estimate`] of the time that strokes take, and [`output`](crate::output) writes its programs.
//!
//! ```
//! use loftsman::{Polylines, kurbo::Point, machine::Device};
//!
//! let mut strokes = Polylines::new();
//! strokes.push([Point::new(10.0, 10.0), Point::new(30.0, 10.0)]);
//! let estimate = Device::built_in("grbl").unwrap().estimate([&strokes]);
//! assert_eq!((estimate.ink, estimate.lifts), (20.0, 1));
//! ```

mod device;
pub(crate) mod estimate;
pub(crate) mod frame;
mod layer_settings;
mod origin;
pub(crate) mod profile;
mod timing;
mod tool_state;

pub use device::Device;
pub use estimate::{Estimate, PlotEstimate};
pub use origin::Origin;
