//! Applies drag-knife compensation before a program is written.
//!
//! The tip of a drag knife trails behind the axis that the machine moves, so the program must
//! describe the path of that axis.

use std::borrow::Cow;

use kurbo::Point;

use crate::output::{Format, WriteError, WriteOptions};
use crate::plot::Plot;

/// Returns the path of the knife's axis if the options have a blade and the format is G-code or
/// HP-GL. Otherwise returns the plot as it is.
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
    // `Blade::axis_path` knows no profile, so each layer is given its number of passes first.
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
    // The blade starts out along the machine's +X, which is needed as a direction on the page.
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
