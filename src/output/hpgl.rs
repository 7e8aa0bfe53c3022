//! A plot as HP-GL.

use std::io;
use std::num::NonZeroU32;

use super::frame::Frame;
use super::grid::{Grid, Steps};
use super::profile::{Command, Hpgl, Language};
use super::text::Text;
use super::toolpath::{self, Machine};
use super::{Format, WriteError, WriteOptions};
use crate::plot::{Plot, PlotLayer};

/// HP-GL/2's range. Older plotters stop at 32767, which their beds keep to.
const LARGEST_COORDINATE: i64 = (1 << 30) - 1;

pub(super) fn write(
    plot: &Plot,
    grid: Grid,
    options: &WriteOptions,
    text: &mut Text<'_>,
) -> Result<(), WriteError> {
    let device = options.machine(Format::Hpgl)?;
    let profile = device.profile();
    let Language::Hpgl(dialect) = profile.language() else { unreachable!("the device reads HP-GL") };
    let frame = Frame::new(plot, profile, options.origin, grid)?;
    let ink = frame.transform.transform_rect_bbox(plot.bounds().unwrap_or_default());
    if [ink.origin(), (ink.x1, ink.y1).into()]
        .iter()
        .flat_map(|&corner| grid.snap(corner))
        .any(|steps| steps.abs() > LARGEST_COORDINATE)
    {
        return Err(WriteError::OutOfRange);
    }
    if options.pause && dialect.pause.is_empty() {
        return Err(WriteError::BadOption(
            "the device has no command to pause; write one file for each layer instead",
        ));
    }
    let mut writer = Writer { text, dialect, pause: options.pause };
    writer.commands(&dialect.start, NonZeroU32::MIN);
    writer.text.put("PU;PA;\n");
    if dialect.set_speed {
        // From mm/min to hundredths of a cm/s.
        writer.text.put("VS").fixed((profile.motion.draw_feed.get() / 6.0).ceil() as i64, 2).put(";\n");
    }
    toolpath::run(plot, profile, &frame, grid, &mut writer)?;
    writer.commands(&dialect.end, NonZeroU32::MIN);
    Ok(())
}

struct Writer<'a, 'out> {
    text: &'a mut Text<'out>,
    dialect: &'a Hpgl,
    pause: bool,
}

impl Writer<'_, '_> {
    fn commands(&mut self, commands: &[Command], pen: NonZeroU32) {
        for command in commands {
            self.text.put(&command.fill(0.0, pen)).put("\n");
        }
    }

    /// One command to a line, which some cutters need.
    fn go<'t>(&'t mut self, mut lead: &'t str, points: &[Steps]) {
        for &[x, y] in points {
            self.text.put(lead).fixed(x, 0).put(",").fixed(y, 0);
            lead = ",";
        }
        self.text.put(";\n");
    }
}

impl Machine for Writer<'_, '_> {
    fn begin_layer(&mut self, layer: &PlotLayer, previous: Option<NonZeroU32>) {
        if previous != Some(layer.pen) {
            if self.pause && previous.is_some() {
                self.commands(&self.dialect.pause, layer.pen);
            }
            self.text.put(&format!("SP{};\n", layer.pen));
        }
    }

    fn travel(&mut self, to: Steps) {
        self.go("PU", &[to]);
    }

    fn lower(&mut self, for_dot: bool) {
        // For a line, the first PD that draws lowers the pen.
        if for_dot {
            self.text.put("PD;\n");
        }
    }

    fn draw(&mut self, through: &[Steps]) -> io::Result<()> {
        through.chunks(self.dialect.points_per_command.get().into()).try_for_each(|points| {
            self.go("PD", points);
            self.text.spill()
        })
    }

    fn raise(&mut self) -> io::Result<()> {
        self.text.put("PU;\n").spill()
    }
}
