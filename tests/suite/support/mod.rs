//! Oracles, generated inputs, and ways to run the command.

pub mod area_bounds;
pub mod areas;
#[cfg(feature = "cli")]
pub mod browser;
#[cfg(feature = "cli")]
pub mod command;
#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../../../benches/common/mod.rs"]
pub mod common;
pub mod curves;
pub mod degenerate;
pub mod golden;
#[cfg(all(feature = "svg", feature = "plot"))]
pub mod ink;
#[cfg(feature = "cli")]
pub mod machine;
#[cfg(feature = "cli")]
pub mod made_font;
#[cfg(feature = "cli")]
pub mod made_source;
pub mod oracle;
#[cfg(feature = "cli")]
#[allow(dead_code, reason = "the benchmarks use the rest")]
pub mod oversize;
#[cfg(feature = "font")]
pub mod web_font;
