//! Oracles, generated inputs, and ways to run the command.

#[cfg(feature = "cli")]
pub mod command;
#[path = "../../../benches/common/mod.rs"]
pub mod common;
#[cfg(feature = "output")]
pub mod golden;
#[cfg(all(feature = "svg", feature = "plot"))]
pub mod ink;
pub mod oracle;
#[cfg(feature = "cli")]
pub mod oversize;
