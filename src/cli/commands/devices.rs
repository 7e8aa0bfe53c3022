//! `loftsman devices`.

use std::fmt::Write;

use anyhow::Result;
use clap::Args;
use loftsman::machine::Device;

use crate::files;
use crate::messages::wrong_call;

/// List the built-in devices, or print one's profile to copy and edit
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct DevicesCommand {
    /// The device whose profile to print
    name: Option<String>,
}

const EXAMPLES: &str = "\
Examples:
  loftsman devices
  loftsman devices grbl-servo > my-plotter.toml
  loftsman plot drawing.svg --device my-plotter.toml -o drawing.gcode";

impl DevicesCommand {
    pub fn run(&self) -> Result<()> {
        if let Some(name) = &self.name {
            let names = Vec::from_iter(Device::built_in_names()).join(", ");
            let unknown = || {
                wrong_call(format!(
                    "there is no device {name:?}; choose one of {names}"
                ))
            };
            return files::print(Device::built_in_profile(name).ok_or_else(unknown)?);
        }
        let mut table = String::new();
        for device in Device::built_in_names().filter_map(Device::built_in) {
            writeln!(
                table,
                "{:<18} .{:<6} {}",
                device.name(),
                device.format().extension(),
                device.description()
            )?;
        }
        files::print(&table)
    }
}
