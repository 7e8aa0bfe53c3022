//! Machines: their profiles, their frames, their languages, and how long they take.

pub(crate) mod axidraw;
mod caution;
mod device;
mod estimate;
pub(crate) mod frame;
pub(crate) mod gcode;
pub(crate) mod hpgl;
mod options;
mod origin;
mod profile;
mod tool_state;
mod toolpath;

pub use caution::{Caution, cautions};
pub use device::Device;
pub use estimate::Estimate;
pub use options::WriteOptions;
pub use origin::Origin;
