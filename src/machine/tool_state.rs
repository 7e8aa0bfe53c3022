//! Simulates a G-code profile's commands, to refuse a profile that would travel or end with the
//! tool on.
//!
//! The simulation models the Z height and the spindle or laser. It learns what "up" and "down" mean
//! by running `pen_up` and `pen_down`, and judges the other lists of commands against those two
//! states. It can't know what a macro does. See `docs/devices.md`, "Safety checks".

use std::num::NonZeroU32;

use super::profile::{Command, Gcode, words};

/// The modal state of the machine after some commands.
#[derive(Clone, Copy, PartialEq)]
struct State {
    is_spindle_on: bool,
    /// The last `S` word.
    spindle_speed: f64,
    /// The last Z position, if a command has set one.
    height: Option<f64>,
    /// Whether the tool was lowered by a line of `pen_down` that isn't modelled, such as `M280` or
    /// `M300`.
    is_down_by_unknown_code: bool,
}

impl State {
    /// The initial state. The speed is unknown, so it is assumed not to be zero: a bare `M3` then
    /// counts as switching the tool on.
    const AT_POWER_ON: Self = Self {
        is_spindle_on: false,
        spindle_speed: 1.0,
        height: None,
        is_down_by_unknown_code: false,
    };

    /// The output that drives a laser, a spindle or a servo's position. It is zero while that is
    /// off.
    fn power(self) -> f64 {
        if self.is_spindle_on {
            self.spindle_speed
        } else {
            0.0
        }
    }
}

/// The profile's key that is at fault, and the rest of the message.
type Fault = (&'static str, String);

struct Simulator<'a> {
    dialect: &'a Gcode,
    /// The states with the tool up and down, once they are known.
    up_and_down: Option<[State; 2]>,
}

/// Checks that nothing travels or ends with the tool on, and that the commands leave the machine in
/// the modes that the written program relies on.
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
    // Run the start of a program and one stroke, to learn the two states.
    let ready = simulator.run(
        "pen_up",
        lift,
        simulator.run("start", &dialect.start, State::AT_POWER_ON)?,
    )?;
    let down = simulator.run("pen_down", lower, ready)?;
    let up = simulator.run("pen_up", lift, down)?;
    // Lifting must change the state, and must not leave on a power that `pen_down` has set.
    // `pen_down` may be empty only with inline power, and there is then nothing to undo.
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
    // An earlier program may have left the tool down, so `start` must be safe from there too.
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

/// Requires commands to raise and lower the tool. Without them the machine would travel with its
/// tool on, or draw nothing.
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

/// Checks the extra rules for inline power. `pen_down` then comes before a layer's first travel, so
/// it must leave the beam off.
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
    /// Classifies a state as down if its power or its height is nearer to that of the lowered tool
    /// than to that of the raised one. If the raised tool has no power, any power counts as down.
    /// Until both states are known, nothing does.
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

    /// Runs the profile's list `key` from `state`, and returns the state after it.
    ///
    /// Fails if the list changes a mode that the program relies on, or moves in X or Y when it must
    /// not.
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
            // In other commands, such as a dwell, an offset or an unknown M code, the words `S`,
            // `X`, `Y` and `Z` are not a power or a target.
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
                // An unknown line is judged by which list has it. In both or in neither, it changes
                // nothing.
                let [lifts, lowers] = [&self.dialect.pen_up, &self.dialect.pen_down]
                    .map(|list| list.contains(command));
                state.is_down_by_unknown_code = if lifts == lowers {
                    state.is_down_by_unknown_code
                } else {
                    lowers
                };
            }
            // An unknown line of `pen_down` may be only a wait, as `M400` is, and have no
            // counterpart in `pen_up`. So any line of `pen_up` that `pen_down` lacks counts as
            // undoing it.
            if key == "pen_up" {
                state.is_down_by_unknown_code &= self.dialect.pen_down.contains(command);
            }
            // Marlin machines drive a laser from the fan output.
            state.is_spindle_on = (state.is_spindle_on || has('M', &[3.0, 4.0, 106.0]))
                && !has('M', &[2.0, 5.0, 30.0, 107.0]);
            // In `G28`, X and Y name the axes to home, which is allowed.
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
