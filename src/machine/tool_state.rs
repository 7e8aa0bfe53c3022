//! Follows a G-code profile's own commands, to refuse those that would move the machine with its
//! tool on.

use std::num::NonZeroU32;

use super::profile::{Command, Gcode, words};

/// What the commands so far have set.
#[derive(Clone, Copy, PartialEq)]
struct State {
    is_spindle_on: bool,
    spindle_speed: f64,
    height: Option<f64>,
    /// Whether the tool is down, by a command that we don't know: as `M280` or `M300`.
    is_down_by_unknown_code: bool,
}

impl State {
    /// A speed that no command sets is whatever the machine has.
    const AT_POWER_ON: Self = Self {
        is_spindle_on: false,
        spindle_speed: 1.0,
        height: None,
        is_down_by_unknown_code: false,
    };

    /// Of a laser or a spindle, or a servo's position.
    fn power(self) -> f64 {
        if self.is_spindle_on {
            self.spindle_speed
        } else {
            0.0
        }
    }
}

/// The key of the commands that are at fault, and the cause.
type Fault = (&'static str, String);

struct Simulator<'a> {
    dialect: &'a Gcode,
    /// The states with the tool up and down, once they are known.
    up_and_down: Option<[State; 2]>,
}

/// Checks that the commands keep the promise that nothing travels or ends with the tool on, and
/// that they leave the machine in the modes that the program counts on.
pub(super) fn check(dialect: &Gcode) -> Result<(), Fault> {
    let mut simulator = Simulator {
        dialect,
        up_and_down: None,
    };
    let lift = &dialect.pen_up;
    let lower = &dialect.pen_down;
    if dialect.inline_power {
        check_inline_power(dialect)?;
    } else {
        check_not_blank(dialect)?;
    }
    let ready = simulator.run(
        "pen_up",
        lift,
        simulator.run("start", &dialect.start, State::AT_POWER_ON)?,
    )?;
    let down = simulator.run("pen_down", lower, ready)?;
    let up = simulator.run("pen_up", lift, down)?;
    // With inline power, a laser that needs no command to switch it on needs none to undo that.
    if (up == down && !lower.is_empty())
        || (down.power() > 0.0 && down.power() != ready.power() && up.power() == down.power())
    {
        return Err((
            "pen_up",
            "doesn't undo pen_down, so the machine would travel with its tool on".into(),
        ));
    }
    simulator.up_and_down = Some([up, down]);
    let dot = simulator.run("dot", dialect.dot_commands(), up)?;
    if simulator.is_down(simulator.run("pen_up", lift, dot)?) {
        return Err((
            "pen_up",
            "doesn't undo dot, so the machine would travel with its tool on".into(),
        ));
    }
    if dialect.air_on.is_empty() != dialect.air_off.is_empty()
        || (dialect.air && dialect.air_on.is_empty())
    {
        let key = if dialect.air_on.is_empty() {
            if dialect.air { "air" } else { "air_off" }
        } else {
            "air_on"
        };
        return Err((key, "needs commands in both air_on and air_off".into()));
    }
    if dialect
        .max_power
        .is_some_and(|max| dialect.power.get() > max.get())
    {
        return Err(("max_power", "is less than power".into()));
    }
    if dialect.step_down.get() > 0.0 && lift.iter().any(|command| command.has('G', 91.0)) {
        return Err((
            "step_down",
            "needs a pen_up that goes to a fixed height, with no G91".into(),
        ));
    }
    // Whatever ran before may have left the tool down.
    simulator.run("start", &dialect.start, down)?;
    for (key, commands) in [
        ("pen_change", &dialect.pen_change),
        ("pause", &dialect.pause),
        ("air_on", &dialect.air_on),
        ("air_off", &dialect.air_off),
        ("end", &dialect.end),
    ] {
        if simulator.is_down(simulator.run(key, commands, up)?) {
            return Err((
                key,
                "leaves the tool on; end it with the commands of pen_up".into(),
            ));
        }
    }
    Ok(())
}

/// Without these commands the machine would travel with its tool on, or draw nothing.
fn check_not_blank(dialect: &Gcode) -> Result<(), Fault> {
    let lists = [
        ("pen_up", &dialect.pen_up[..]),
        ("pen_down", &dialect.pen_down),
        ("dot", dialect.dot_commands()),
    ];
    let blank = lists
        .iter()
        .find(|(_, commands)| commands.iter().all(Command::is_blank));
    blank.map_or(Ok(()), |&(key, _)| {
        Err((key, "needs at least one command".into()))
    })
}

/// With inline power `pen_down` comes before a layer's first travel, so it must leave the beam
/// dark.
fn check_inline_power(dialect: &Gcode) -> Result<(), Fault> {
    if dialect.dot.is_some() {
        return Err(("dot", "can't be used with inline_power".into()));
    }
    if dialect.plunges() {
        return Err((
            "pen_down",
            "moves in Z, but with inline_power it stays in force through the travels".into(),
        ));
    }
    let dark_lines = dialect
        .pen_down
        .iter()
        .map(|command| command.fill(0.0, NonZeroU32::MIN));
    for line in dark_lines {
        let words = words(&line);
        let fires = [3.0, 4.0, 106.0].map(|code| ('M', code));
        let sets_power = words
            .iter()
            .any(|word| word.0 == 'S' || fires.contains(word));
        if sets_power && !words.contains(&('S', 0.0)) {
            return Err((
                "pen_down",
                format!(
                    "has {line:?}, which may fire at rest; with inline_power it needs S{{power}} or S0"
                ),
            ));
        }
    }
    // With no pen_up, only the last S keeps the beam dark on a feed move.
    let others = [
        ("start", &dialect.start),
        ("pen_change", &dialect.pen_change),
        ("pause", &dialect.pause),
        ("air_on", &dialect.air_on),
        ("air_off", &dialect.air_off),
        ("end", &dialect.end),
    ];
    let may_burn = |command: &Command| {
        [1.0, 2.0, 3.0].iter().any(|&code| command.has('G', code)) && !command.has('S', 0.0)
    };
    let fault = others
        .iter()
        .find(|(_, commands)| dialect.pen_up.is_empty() && commands.iter().any(may_burn));
    fault.map_or(Ok(()), |&(key, _)| {
        Err((key, "has a feed move that would burn; add S0 to it".into()))
    })
}

impl Simulator<'_> {
    fn is_down(&self, state: State) -> bool {
        let Some([up, down]) = self.up_and_down else {
            return false;
        };
        let is_nearer = |value: f64, up: f64, down: f64| (value - down).abs() < (value - up).abs();
        let by_power = match up.power() {
            0.0 => state.power() > 0.0,
            _ => state.is_spindle_on && is_nearer(state.power(), up.power(), down.power()),
        };
        let heights = state.height.zip(up.height.zip(down.height));
        let by_height = heights.is_some_and(|(height, (up, down))| is_nearer(height, up, down));
        by_power || by_height || state.is_down_by_unknown_code
    }

    fn run(
        &self,
        key: &'static str,
        commands: &[Command],
        mut state: State,
    ) -> Result<State, Fault> {
        let mut is_relative = false;
        for command in commands {
            let line = command.fill(self.dialect.power.get(), NonZeroU32::MIN);
            let words = words(&line);
            let has = |letter, numbers: &[f64]| {
                numbers
                    .iter()
                    .any(|&number| words.contains(&(letter, number)))
            };
            let value = |letter| {
                words
                    .iter()
                    .find(|word| word.0 == letter)
                    .map(|word| word.1)
            };
            if has('G', &[20.0, 18.0, 19.0, 90.1, 93.0]) {
                return Err((
                    key,
                    format!(
                        "has {line:?}, but the program is in mm, in the XY plane, with relative centres and feeds per minute"
                    ),
                ));
            }
            is_relative = (is_relative || has('G', &[91.0])) && !has('G', &[90.0]);
            let is_modelled = value('M')
                .is_none_or(|code| [3.0, 4.0, 5.0, 106.0, 107.0].contains(&code))
                && !has('G', &[4.0, 10.0, 92.0]);
            let was_down = self.is_down(state);
            if is_modelled {
                state.spindle_speed = value('S').unwrap_or(state.spindle_speed);
                let base = if is_relative {
                    state.height.unwrap_or(0.0)
                } else {
                    0.0
                };
                state.height = value('Z').map(|height| base + height).or(state.height);
            } else if !has('G', &[4.0]) {
                let [lifts, lowers] = [&self.dialect.pen_up, &self.dialect.pen_down]
                    .map(|list| list.contains(command));
                state.is_down_by_unknown_code = if lifts == lowers {
                    state.is_down_by_unknown_code
                } else {
                    lowers
                };
            }
            // Such a line may only wait, as `M400` does, so any other line of a lift undoes it.
            if key == "pen_up" {
                state.is_down_by_unknown_code &= self.dialect.pen_down.contains(command);
            }
            // Marlin machines drive a laser from the fan output.
            state.is_spindle_on = (state.is_spindle_on || has('M', &[3.0, 4.0, 106.0]))
                && !has('M', &[2.0, 5.0, 30.0, 107.0]);
            if is_modelled && !has('G', &[28.0]) && value('X').or(value('Y')).is_some() {
                if matches!(key, "pen_up" | "pen_down" | "dot") {
                    return Err((
                        key,
                        format!("has {line:?}, which would move the tool off its stroke"),
                    ));
                } else if was_down || self.is_down(state) {
                    return Err((
                        key,
                        format!(
                            "has {line:?} while the tool may be on; put the commands of pen_up before it"
                        ),
                    ));
                }
            }
        }
        if is_relative {
            return Err((
                key,
                "leaves the machine in relative mode; end it with G90".into(),
            ));
        }
        Ok(state)
    }
}
