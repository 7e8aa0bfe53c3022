//! The order of a machine's actions, the same in every language.
//!
//! The tool is on only between `lower` and `raise`, so it never travels on and always ends off.

use std::io;
use std::num::NonZeroU32;

use super::frame::Frame;
use super::grid::{Grid, Steps};
use super::profile::Profile;
use crate::plot::{Plot, PlotLayer};

/// A machine's language.
pub(super) trait Machine {
    /// `previous` is the pen of the layer before, if there was one.
    fn begin_layer(&mut self, layer: &PlotLayer, previous: Option<NonZeroU32>);
    fn travel(&mut self, to: Steps);
    fn lower(&mut self, for_dot: bool);
    fn draw(&mut self, through: &[Steps]) -> io::Result<()>;
    fn raise(&mut self) -> io::Result<()>;
}

pub(super) fn run(
    plot: &Plot,
    profile: &Profile,
    frame: &Frame,
    grid: Grid,
    machine: &mut impl Machine,
) -> io::Result<()> {
    let passes = profile.motion.passes.get();
    let mut steps = Vec::new();
    let mut pen = None;
    for layer in &plot.layers {
        machine.begin_layer(layer, pen.replace(layer.pen));
        for stroke in layer.strokes.iter() {
            grid.snap_stroke(stroke.points().iter().map(|&point| frame.transform * point), &mut steps);
            // A loop goes round again with the tool down. An open stroke starts over, so it keeps its direction.
            let is_loop = steps.len() > 1 && steps.first() == steps.last();
            let (lifts, rounds) = if is_loop { (1, passes) } else { (passes, 1) };
            for _ in 0..lifts {
                machine.travel(steps[0]);
                machine.lower(steps.len() == 1);
                (0..rounds).try_for_each(|_| machine.draw(&steps[1..]))?;
                machine.raise()?;
            }
        }
    }
    Ok(())
}
