//! Allows for a drag knife on a machine.

use std::borrow::Cow;

use kurbo::Point;

use crate::output::{Format, WriteError, WriteOptions};
use crate::plot::Plot;

/// The plot itself or, for a machine with a drag knife, the path of its axis.
pub(crate) fn compensate_for_knife<'a>(
    plot: &'a Plot,
    format: Format,
    options: &WriteOptions,
) -> Result<Cow<'a, Plot>, WriteError> {
    let Some(blade) = options
        .blade
        .filter(|_| matches!(format, Format::Gcode | Format::Hpgl))
    else {
        return Ok(Cow::Borrowed(plot));
    };
    let device = options.device_for(format)?;
    let profile = device.profile();
    let mut tips = plot.clone();
    tips.layers
        .iter_mut()
        .for_each(|layer| layer.settings.passes = profile.settings_for(layer).passes);
    let steps_down = profile
        .gcode
        .as_ref()
        .is_some_and(|gcode| gcode.step_down.get() > 0.0);
    if steps_down
        && tips
            .layers
            .iter()
            .any(|layer| profile.passes_for(layer) > 1)
    {
        return Err(WriteError::BadOption(
            "a drag knife's passes can't step down",
        ));
    }
    let to_page = options.frame(plot.page, profile).transform.inverse();
    let axis = blade.axis_path(
        &tips,
        to_page * Point::new(1.0, 0.0) - to_page * Point::ZERO,
    );
    axis.map(Cow::Owned).map_err(|_| {
        WriteError::BadOption(
            "the blade offset must be above zero, and of a size that the tolerance allows",
        )
    })
}
