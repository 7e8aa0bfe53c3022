//! Writes a plot as G-code, in the dialect of a device's profile.

use std::io::Write;
use std::num::NonZeroU32;

use kurbo::{Point, Vec2};

use super::moves::{ArcLimits, DotMove, MoveFitter};
use super::toolpath::{self, PostProcessor, StepDown};
use crate::Move;
use crate::machine::profile::{Amount, Command, DwellUnit, Gcode, Language, Profile};
use crate::output::grid::{Grid, GridPoint};
use crate::output::limits::checked_frame;
use crate::output::text::Text;
use crate::output::{Format, WriteError, WriteOptions};
use crate::plot::{Plot, PlotLayer};

pub(crate) fn write(
    plot: &Plot,
    grid: Grid,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let device = options.device_for(Format::Gcode)?;
    let profile = device.profile();
    let Language::Gcode(dialect) = profile.language() else {
        unreachable!("the device reads G-code")
    };
    let frame = checked_frame(plot.page, plot.layers.iter(), profile, options, grid)?;
    let first_pen = plot
        .layers
        .first()
        .map_or(NonZeroU32::MIN, |layer| layer.pen);
    let text = &mut Text::default();
    let mut writer = Writer {
        profile,
        dialect,
        grid,
        pause: options.pause,
        tool: ToolBlocks::new(dialect, first_pen, dialect.power.get()),
        feed: profile.motion.draw_feed.get(),
        has_air: false,
    };

    let start = [&dialect.start, frame.sheet_commands()].concat();
    text.put("G21\nG90\n")
        .put(&block(dialect, &start, first_pen));
    // The tool's state is unknown, so it is raised before the first move.
    text.put(&writer.tool.up);
    let mut move_fitter = MoveFitter::lines(plot, grid)?;
    move_fitter.dot = DotMove::new(dialect.dot_length(), plot.tolerance, grid);
    move_fitter.has_cubics = options.arcs && dialect.cubics;
    // GRBL refuses an arc whose radii at its two ends differ by 0.005 mm. It also computes in
    // `f32`, which is too coarse for a large radius.
    move_fitter.arcs = (options.arcs && dialect.arcs).then_some(ArcLimits {
        min_radius: (20.0 * grid.step()).max(0.01),
        max_radius: (plot.tolerance * 1e5).min(2000.0),
        max_mismatch: 0.002,
        chord_sag: dialect.arc_tolerance.get(),
        error: 0.0,
    });
    text.flush_to(out)?;
    if options.frame_only {
        toolpath::trace_frame(plot, &frame, grid, &writer, text);
    } else {
        toolpath::write_layers(plot, profile, &frame, grid, move_fitter, &mut writer, out)?;
        writer.switch_air(false, text);
    }
    text.put(&block(dialect, &dialect.end, first_pen));
    Ok(text.flush_to(out)?)
}

/// The lines that raise and lower the tool, formatted once for a layer's pen and power.
struct ToolBlocks {
    pen: NonZeroU32,
    power: f64,
    up: String,
    down: String,
    dot: String,
}

impl ToolBlocks {
    fn new(dialect: &Gcode, pen: NonZeroU32, power: f64) -> Self {
        // With inline power the laser is enabled at zero power, and each stroke sets its own.
        let at_rest = if dialect.inline_power { 0.0 } else { power };
        Self {
            pen,
            power,
            up: powered_block(dialect, &dialect.pen_up, pen, at_rest, dialect.up_dwell),
            down: powered_block(dialect, &dialect.pen_down, pen, at_rest, dialect.down_dwell),
            dot: powered_block(
                dialect,
                dialect.dot_commands(),
                pen,
                power,
                dialect.down_dwell,
            ),
        }
    }
}

/// Formats a list of commands at the profile's own power, with no dwell.
fn block(dialect: &Gcode, commands: &[Command], pen: NonZeroU32) -> String {
    powered_block(
        dialect,
        commands,
        pen,
        dialect.power.get(),
        Amount::default(),
    )
}

/// Formats a list of commands at `power`, followed by a `G4` unless `dwell` rounds to 0 ms.
fn powered_block(
    dialect: &Gcode,
    commands: &[Command],
    pen: NonZeroU32,
    power: f64,
    dwell: Amount,
) -> String {
    let mut lines: String = commands
        .iter()
        .map(|command| command.fill(power, pen) + "\n")
        .collect();
    let milliseconds = (dwell.get() * 1000.0).round();
    if milliseconds > 0.0 {
        let per_unit = if dialect.dwell_unit == DwellUnit::Seconds {
            1000.0
        } else {
            1.0
        };
        lines += &format!("G4 P{}\n", milliseconds / per_unit);
    }
    lines
}

/// The post-processor for G-code. `tool`, `feed` and `has_air` are those of the current layer.
struct Writer<'a> {
    profile: &'a Profile,
    dialect: &'a Gcode,
    grid: Grid,
    pause: bool,
    tool: ToolBlocks,
    feed: f64,
    has_air: bool,
}

impl Writer<'_> {
    /// Appends a motion code with its X and Y, and leaves the line open for more words.
    fn put_move(&self, code: &str, [x, y]: GridPoint, text: &mut Text) {
        text.put(code)
            .put(" X")
            .fixed(x, self.grid.decimals)
            .put(" Y")
            .fixed(y, self.grid.decimals);
    }

    /// Appends the two words of a relative position, such as the `I` and `J` of an arc's centre.
    fn offset(&self, words: [&str; 2], offset: Vec2, text: &mut Text) {
        for (word, steps) in words.into_iter().zip(self.grid.snap(offset.to_point())) {
            text.put(word).fixed(steps, self.grid.decimals);
        }
    }

    /// Appends the commands that switch air assist, unless it is in that state already.
    fn switch_air(&mut self, is_on: bool, text: &mut Text) {
        if std::mem::replace(&mut self.has_air, is_on) != is_on {
            text.put(&block(
                self.dialect,
                if is_on {
                    &self.dialect.air_on
                } else {
                    &self.dialect.air_off
                },
                self.tool.pen,
            ));
        }
    }

    /// Writes moves with the tool down. The first states `feed`, if there is one, since the tool's
    /// own commands may have changed it.
    fn put_feed_moves(
        &self,
        mut from: Point,
        moves: &[Move],
        mut feed: Option<f64>,
        text: &mut Text,
    ) {
        for &next in moves {
            let start = std::mem::replace(&mut from, next.end());
            let end = self.grid.snap(next.end());
            match next {
                Move::Line(_) => self.put_move("G1", end, text),
                Move::Arc {
                    center,
                    is_positive,
                    ..
                } => {
                    self.put_move(if is_positive { "G3" } else { "G2" }, end, text);
                    self.offset([" I", " J"], center - start, text);
                }
                Move::Cubic([first, second, last]) => {
                    self.put_move("G5", end, text);
                    self.offset([" I", " J"], first - start, text);
                    self.offset([" P", " Q"], second - last, text);
                }
            }
            if let Some(feed) = feed.take() {
                self.feed(feed, text);
                self.inline_power(self.tool.power, text);
            }
            text.put("\n");
        }
    }

    /// States the power on a move, if the profile has inline power. Unlike `M4`, `M5` or an `S` on
    /// a line of its own, that doesn't make GRBL empty its planner.
    fn inline_power(&self, power: f64, text: &mut Text) {
        if self.dialect.inline_power {
            text.put(" S").fixed((power * 1e3).round() as i64, 3);
        }
    }

    fn feed(&self, feed: f64, text: &mut Text) {
        text.put(" F").fixed((feed * 1e4).round() as i64, 4);
    }
}

impl PostProcessor for Writer<'_> {
    fn begin_layer(&mut self, layer: &PlotLayer, previous: Option<NonZeroU32>, text: &mut Text) {
        text.put(&format!(
            "; layer: {}, pen {}\n",
            comment(&layer.name),
            layer.pen
        ));
        let settings = self.profile.settings_for(layer);
        self.tool = ToolBlocks::new(
            self.dialect,
            layer.pen,
            settings.power.unwrap_or(self.dialect.power.get()),
        );
        self.feed = self.profile.feed_for(layer);
        if previous != Some(layer.pen) {
            let pause = if self.pause && previous.is_some() {
                &self.dialect.pause[..]
            } else {
                &[]
            };
            let change = block(
                self.dialect,
                &[&self.dialect.pen_change, pause].concat(),
                layer.pen,
            );
            // Whatever was done to the tool in the meantime, it is up before the next travel.
            if !change.is_empty() {
                text.put(&change).put(&self.tool.up);
            }
        }
        self.switch_air(settings.air == Some(true), text);
        if self.dialect.inline_power {
            text.put(&self.tool.down);
        }
    }

    fn end_layer(&self, text: &mut Text) {
        if self.dialect.inline_power {
            text.put(&self.tool.up);
        }
    }

    fn travel(&self, to: GridPoint, text: &mut Text) {
        self.put_move("G0", to, text);
        if self.dialect.feed_on_travel {
            self.feed(self.profile.motion.travel_feed.get(), text);
        }
        // Outside laser mode, GRBL doesn't darken a rapid by itself.
        self.inline_power(0.0, text);
        text.put("\n");
    }

    fn lower(&self, for_dot: bool, text: &mut Text) {
        if !self.dialect.inline_power {
            let ToolBlocks { dot, down, .. } = &self.tool;
            text.put(if for_dot { dot } else { down });
        }
    }

    fn draw(&self, from: Point, moves: &[Move], is_first: bool, text: &mut Text) {
        self.put_feed_moves(from, moves, is_first.then_some(self.feed), text);
    }

    fn draw_dot(&self, at: Point, moves: &[Move], is_first: bool, text: &mut Text) {
        let feed = self.dialect.dot_feed(self.feed);
        self.put_feed_moves(at, moves, is_first.then_some(feed), text);
    }

    fn raise(&self, text: &mut Text) {
        if !self.dialect.inline_power {
            text.put(&self.tool.up);
        }
    }

    fn pause(&self, text: &mut Text) {
        self.end_layer(text);
        text.put(&block(self.dialect, &self.dialect.pause, self.tool.pen))
            .put(&self.tool.up);
        if self.dialect.inline_power {
            text.put(&self.tool.down);
        }
    }

    fn step_down(&self) -> Option<StepDown> {
        (self.dialect.step_down.get() > 0.0).then(|| {
            if self.dialect.plunges() {
                StepDown::WhileDown
            } else {
                StepDown::WhileOff
            }
        })
    }

    fn move_down(&self, steps: i32, text: &mut Text) {
        let step = (self.dialect.step_down.get() * 1e4).round() as i64;
        text.put("G91\nG1 Z").fixed(-i64::from(steps) * step, 4);
        self.feed(self.feed, text);
        self.inline_power(0.0, text);
        text.put("\nG90\n");
    }
}

/// Reduces a layer's name to characters that no firmware or sender acts on, and cuts it to fit a
/// line.
fn comment(name: &str) -> String {
    let is_safe =
        |character: char| character.is_ascii_alphanumeric() || " -_.#+".contains(character);
    name.chars()
        .take(50)
        .map(|character| if is_safe(character) { character } else { '_' })
        .collect()
}
