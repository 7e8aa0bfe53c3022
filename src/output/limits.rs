//! Refuses a plot that a machine can't make: one that leaves the bed, or needs a pen or a setting
//! that the machine lacks.

use kurbo::{Point, Rect, Size};

use super::grid::Grid;
use super::{WriteError, WriteOptions};
use crate::machine::frame::Frame;
use crate::machine::profile::Profile;
use crate::plot::PlotLayer;

/// Lays the page on the machine, and returns that frame if the layers pass [`check_limits`].
pub(super) fn checked_frame<'a, 'p>(
    page: Size,
    layers: impl Iterator<Item = &'p PlotLayer> + Clone,
    profile: &'a Profile,
    options: &WriteOptions,
    grid: Grid,
) -> Result<Frame<'a>, WriteError> {
    let frame = options.frame(page, profile);
    check_limits(&frame, layers, grid)?;
    Ok(frame)
}

/// Fails if a layer has a setting or a pen that the machine lacks, or if the ink leaves the bed.
pub(super) fn check_limits<'p>(
    frame: &Frame<'_>,
    layers: impl Iterator<Item = &'p PlotLayer> + Clone,
    grid: Grid,
) -> Result<(), WriteError> {
    layers
        .clone()
        .try_for_each(|layer| check_settings(frame.profile, layer))?;
    let last_pen = layers.clone().map(|layer| layer.pen).max();
    if let (Some(pen), Some(pens)) = (last_pen, frame.profile.pens)
        && pen > pens
    {
        return Err(WriteError::NoSuchPen {
            pen: pen.get(),
            pens: pens.get(),
        });
    }
    if let Some(bed) = frame.bed
        && let Some(on_page) = layers
            .filter_map(|layer| layer.strokes.bounds())
            .reduce(|a, b| a.union(b))
    {
        let ink = frame.to_table.transform_rect_bbox(on_page);
        let corners = |rect: Rect| {
            (
                grid.snap(rect.origin()),
                grid.snap((rect.x1, rect.y1).into()),
            )
        };
        // Comparing on the grid accepts ink that rounds onto the bed's edge.
        if corners(bed.union(ink)) != corners(bed) {
            let is_negative = frame.profile.axidraw.is_none()
                && negative_corner(frame, on_page, grid).is_some()
                && frame.to_axes.transform_rect_bbox(bed).origin() == Point::ZERO;
            return Err(WriteError::OffBed {
                ink,
                bed,
                is_negative,
            });
        }
    }
    Ok(())
}

/// Returns the least X and Y of the ink in the machine's coordinates, if either is still negative
/// after rounding. `ink` is the bounding box on the page.
pub(super) fn negative_corner(frame: &Frame<'_>, ink: Rect, grid: Grid) -> Option<Point> {
    let corner = frame.transform.transform_rect_bbox(ink).origin();
    grid.snap(corner)
        .iter()
        .any(|&steps| steps < 0)
        .then_some(corner)
}

/// Refuses a setting that the machine can't follow.
fn check_settings(profile: &Profile, layer: &PlotLayer) -> Result<(), WriteError> {
    let settings = layer.settings;
    let gcode = profile.gcode.as_ref();
    let can_pause = gcode
        .map(|gcode| &gcode.pause)
        .or(profile.hpgl.as_ref().map(|hpgl| &hpgl.pause))
        .is_some_and(|commands| !commands.is_empty());
    let faults = [
        (
            settings.check().is_err(),
            "a layer's setting is out of its range",
        ),
        (
            settings.power.is_some() && !gcode.is_some_and(|gcode| gcode.takes_power()),
            "a power is set, but the device's commands have no {power}; choose a device such as grbl-laser",
        ),
        (
            settings.air == Some(true) && gcode.is_none_or(|gcode| gcode.air_on.is_empty()),
            "air assist is asked for, but the device has no air_on",
        ),
        (
            profile.axidraw.is_some() && (settings.feed.is_some() || settings.passes.is_some()),
            "this device's own software sets the speed and the passes",
        ),
        (
            !layer.pauses.is_empty() && !can_pause,
            "the device has no command to pause",
        ),
    ];
    if let Some(&(_, cause)) = faults.iter().find(|fault| fault.0) {
        return Err(WriteError::BadOption(cause));
    }
    match settings.power.zip(gcode.and_then(|gcode| gcode.max_power)) {
        Some((power, most)) if power > most.get() => Err(WriteError::TooMuchPower {
            power,
            most: most.get(),
        }),
        _ => Ok(()),
    }
}
