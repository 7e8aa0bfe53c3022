//! Writes a plot as HP-GL, in the dialect of a device's profile.

use std::io::Write;
use std::num::NonZeroU32;

use kurbo::Point;

use super::moves::{ArcLimits, MoveFitter};
use super::toolpath::{self, PostProcessor};
use crate::Move;
use crate::machine::profile::{Command, Hpgl, Language, Profile};
use crate::output::grid::{Grid, GridPoint};
use crate::output::limits::checked_frame;
use crate::output::text::Text;
use crate::output::{Format, WriteError, WriteOptions};
use crate::plot::{Plot, PlotLayer};

/// The largest coordinate of HP-GL/2. Older plotters stop at 32767, but so do their beds.
const MAX_COORDINATE: i64 = (1 << 30) - 1;
/// A plotter draws an arc as chords. This is the smallest angle that is requested for one.
const MIN_CHORD_DEGREES: f64 = 1.0;
/// The fraction of the tolerance by which those chords may deviate from the arc.
const CHORD_ERROR_FRACTION: f64 = 0.07;

pub(crate) fn write(
    plot: &Plot,
    grid: Grid,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let device = options.device_for(Format::Hpgl)?;
    let profile = device.profile();
    let Language::Hpgl(dialect) = profile.language() else {
        unreachable!("the device reads HP-GL")
    };
    let frame = checked_frame(plot.page, plot.layers.iter(), profile, options, grid)?;
    let ink = frame
        .transform
        .transform_rect_bbox(plot.bounds().unwrap_or_default());
    if [ink.origin(), (ink.x1, ink.y1).into()]
        .iter()
        .flat_map(|&corner| grid.snap(corner))
        .any(|steps| steps.abs() > MAX_COORDINATE)
    {
        return Err(WriteError::OutOfRange);
    }
    if options.pause && dialect.pause.is_empty() {
        return Err(WriteError::BadOption(
            "the device has no command to pause; write one file for each layer instead",
        ));
    }
    let text = &mut Text::default();
    let mut writer = Writer {
        profile,
        speed: None,
        dialect,
        pause: options.pause,
        grid,
        chord_error: CHORD_ERROR_FRACTION * plot.tolerance,
    };
    writer.commands(&dialect.start, NonZeroU32::MIN, text);
    writer.commands(frame.sheet_commands(), NonZeroU32::MIN, text);
    text.put("PU;PA;\n");
    if dialect.set_speed {
        writer.set_speed(profile.motion.draw_feed.get(), text);
    }
    let mut move_fitter = MoveFitter::lines(plot, grid)?;
    // The radius is limited so that centres stay within ±32767 units, and so that the finest chords
    // sag by no more than `chord_error`. A chord over the angle θ sags by `r·(1 - cos(θ/2))`.
    let min_sag_per_radius = 1.0 - (MIN_CHORD_DEGREES / 2.0).to_radians().cos();
    move_fitter.arcs = (options.arcs && dialect.arcs).then_some(ArcLimits {
        min_radius: 8.0 * grid.step(),
        max_radius: (12_000.0 * grid.step()).min(writer.chord_error / min_sag_per_radius),
        max_mismatch: plot.tolerance,
        chord_sag: 0.0,
        error: writer.chord_error,
    });
    text.flush_to(out)?;
    if options.frame_only {
        toolpath::trace_frame(plot, &frame, grid, &writer, text);
    } else {
        toolpath::write_layers(plot, profile, &frame, grid, move_fitter, &mut writer, out)?;
    }
    writer.commands(&dialect.end, NonZeroU32::MIN, text);
    Ok(text.flush_to(out)?)
}

/// The post-processor for HP-GL.
struct Writer<'a> {
    profile: &'a Profile,
    /// The feed that was last sent.
    speed: Option<f64>,
    dialect: &'a Hpgl,
    pause: bool,
    grid: Grid,
    /// How far the chords in which the plotter draws an arc may be from it.
    chord_error: f64,
}

impl Writer<'_> {
    fn set_speed(&mut self, feed: f64, text: &mut Text) {
        if self.speed.replace(feed) != Some(feed) {
            // From mm/min to hundredths of a cm/s.
            text.put("VS")
                .fixed((feed / 6.0).ceil() as i64, 2)
                .put(";\n");
        }
    }

    fn commands(&self, commands: &[Command], pen: NonZeroU32, text: &mut Text) {
        for command in commands {
            text.put(&command.fill(0.0, pen)).put("\n");
        }
    }

    /// Appends an `AA` command, with the widest chord angle that keeps within `chord_error`.
    ///
    /// Old plotters take whole degrees only, so the sweep is rounded down. The caller then draws a
    /// line to the arc's end, which is one more chord of less than [`MIN_CHORD_DEGREES`].
    fn arc(&self, start: Point, end: Point, center: Point, is_positive: bool, text: &mut Text) {
        let [from, to] = [start - center, end - center];
        let sense = if is_positive { 1.0 } else { -1.0 };
        let sweep = (sense * from.cross(to).atan2(from.dot(to)))
            .to_degrees()
            .rem_euclid(360.0)
            .floor();
        let chord = (2.0 * (1.0 - self.chord_error / from.hypot()).acos())
            .to_degrees()
            .max(MIN_CHORD_DEGREES);
        if sweep > 0.0 {
            let [x, y] = self.grid.snap(center);
            text.put("PD;AA").fixed(x, 0).put(",").fixed(y, 0);
            text.put(",")
                .fixed((sense * sweep) as i64, 0)
                .put(",")
                .fixed(chord as i64, 0)
                .put(";\n");
        }
    }

    /// Appends a `PU` or `PD` command through these points. Each command has a line of its own,
    /// which some cutters need.
    fn put_move(&self, mut prefix: &str, points: &[GridPoint], text: &mut Text) {
        for &[x, y] in points {
            text.put(prefix).fixed(x, 0).put(",").fixed(y, 0);
            prefix = ",";
        }
        text.put(";\n");
    }
}

impl PostProcessor for Writer<'_> {
    fn begin_layer(&mut self, layer: &PlotLayer, previous: Option<NonZeroU32>, text: &mut Text) {
        if previous != Some(layer.pen) {
            if self.pause && previous.is_some() {
                self.commands(&self.dialect.pause, layer.pen, text);
            }
            text.put(&format!("SP{};\n", layer.pen));
        }
        // Once any speed has been sent, a layer with no feed of its own must restore the default.
        if layer.settings.feed.is_some() || self.speed.is_some() {
            self.set_speed(self.profile.feed_for(layer), text);
        }
    }

    fn travel(&self, to: GridPoint, text: &mut Text) {
        self.put_move("PU", &[to], text);
    }

    fn lower(&self, for_dot: bool, text: &mut Text) {
        // For a line, the first PD that draws lowers the pen.
        if for_dot {
            text.put("PD;\n");
        }
    }

    fn draw(&self, mut from: Point, moves: &[Move], _: bool, text: &mut Text) {
        let mut ends = Vec::new();
        for (index, &next) in moves.iter().enumerate() {
            let start = std::mem::replace(&mut from, next.end());
            if let Move::Arc {
                end,
                center,
                is_positive,
            } = next
            {
                self.arc(start, end, center, is_positive, text);
            }
            // An arc's end is stated too, so that the next move starts from exactly the point for
            // which its bound was proven.
            ends.push(self.grid.snap(from));
            if ends.len() == usize::from(self.dialect.points_per_command.get())
                || !matches!(moves.get(index + 1), Some(Move::Line(_)))
            {
                self.put_move("PD", &ends, text);
                ends.clear();
            }
        }
    }

    fn pause(&self, text: &mut Text) {
        self.commands(&self.dialect.pause, NonZeroU32::MIN, text);
    }

    fn raise(&self, text: &mut Text) {
        text.put("PU;\n");
    }
}
