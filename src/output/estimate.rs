//! Estimates the time of a plot as it would be written with given options.

use super::{Format, WriteOptions};
use crate::machine::estimate::Estimator;
use crate::machine::{Device, PlotEstimate};
use crate::plot::Plot;

/// Estimates a whole plot as [`Device::estimate`] does, for the options' device or else the default
/// one for `format`.
///
/// It allows for each layer's own feed and passes, and for the fact that a machine with arcs follows
/// curves more smoothly than their polylines.
pub fn estimate(plot: &Plot, format: Format, options: &WriteOptions) -> PlotEstimate {
    let device = options.device_or_default(format);
    estimator(plot, device, options).estimate()
}

/// Counts the strokes that are finished when a fraction `share`, from 0 to 1, of the estimated time
/// has passed. The HTML preview uses the same timeline.
pub fn strokes_before(share: f64, plot: &Plot, format: Format, options: &WriteOptions) -> usize {
    let device = options.device_or_default(format);
    let (times, total) = estimator(plot, device, options).timeline();
    times.partition_point(|&[_, leaves]| leaves <= share * total)
}

pub(super) fn estimator<'a>(
    plot: &'a Plot,
    device: &'a Device,
    options: &WriteOptions,
) -> Estimator<'a> {
    let zero = options.frame(plot.page, device.profile()).zero();
    Estimator::new(plot, device.profile(), zero, options.arcs)
}
