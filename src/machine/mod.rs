//! Machines: their profiles, their frames, their languages, and how long they take.

pub(crate) mod axidraw;
mod caution;
mod device;
pub(crate) mod estimate;
pub(crate) mod frame;
pub(crate) mod gcode;
pub(crate) mod hpgl;
mod job;
pub(crate) mod knife;
mod options;
mod origin;
mod profile;
mod shapes;
pub(crate) mod timing;
mod tool;
mod tool_state;
mod toolpath;

#[cfg(feature = "job")]
pub(crate) use caution::checked_cautions;
pub use caution::{Caution, cautions};
pub use device::Device;
pub use estimate::{Estimate, PlotEstimate, estimate, strokes_before};
pub use job::{JobEntry, JobFile};
pub use options::WriteOptions;
pub use origin::Origin;
