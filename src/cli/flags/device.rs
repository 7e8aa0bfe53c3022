//! Finding the device and the bed that flags name.

use std::path::Path;

use anyhow::{Context, Result};
use loftsman::drawing::{Dpi, PageSize};
use loftsman::kurbo::Size;
use loftsman::output::Device;

use crate::files;
use crate::messages::wrong_call;

/// A built-in device by name, or else the profile in a file.
pub fn load(name: &Path) -> Result<Device> {
    if let Some(device) = name.to_str().and_then(Device::built_in) {
        return Ok(device);
    }
    if name.extension().is_none() && !name.exists() {
        return Err(unknown(
            &name.display().to_string(),
            ", or give the path of a profile",
        ));
    }
    Device::from_toml(&files::read_text(name)?).with_context(|| files::input_name(name))
}

/// The bed of one of the device's models, or else a size.
pub fn bed(text: &str, device: Option<&Device>, dpi: Dpi) -> Result<Size> {
    let models: Vec<_> = device.into_iter().flat_map(Device::named_beds).collect();
    if let Some(&(_, size)) = models
        .iter()
        .find(|model| model.0.eq_ignore_ascii_case(text.trim()))
    {
        return Ok(size);
    }
    text.parse()
        .map(|size: PageSize| size.to_mm(dpi))
        .map_err(|error| {
            let names: Vec<_> = models.iter().map(|model| model.0).collect();
            let choice = if names.is_empty() {
                String::new()
            } else {
                format!(", or a model: {}", names.join(", "))
            };
            wrong_call(format!("--bed: {error}{choice}"))
        })
}

pub fn unknown(name: &str, other_choice: &str) -> anyhow::Error {
    let names: Vec<_> = Device::built_in_names().collect();
    wrong_call(format!(
        "there is no device {name:?}; choose one of {}{other_choice}",
        names.join(", ")
    ))
}
