//! The TOML schema of a device profile, version 1. See `docs/devices.md`, "Profile keys".
//!
//! Lengths are millimetres, feeds mm/min and times seconds. Numbers and commands are newtypes that
//! validate themselves during parsing, so an error can name its line. The names of the structs
//! appear in serde's messages.

use std::collections::BTreeMap;
use std::num::NonZeroU32;

use serde::Deserialize;

use super::Origin;

/// The most characters in one line. This is GRBL's limit, the smallest among the firmwares.
pub(crate) const MAX_LINE_LENGTH: usize = 79;

/// A whole profile. `Device::from_toml` ensures that exactly one of `gcode`, `hpgl` and `axidraw`
/// is present.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Profile {
    pub version: u32,
    pub name: String,
    #[serde(default)]
    pub description: String,
    pub bed: Option<[Positive; 2]>,
    /// How many pens the machine can choose from, if that is limited.
    pub pens: Option<NonZeroU32>,
    #[serde(default)]
    pub axes: Axes,
    #[serde(default)]
    pub motion: Motion,
    #[serde(default)]
    pub sheets: Vec<Sheet>,
    /// The beds of the machine's models, by name.
    #[serde(default)]
    pub beds: BTreeMap<String, [Positive; 2]>,
    pub gcode: Option<Gcode>,
    pub hpgl: Option<Hpgl>,
    pub axidraw: Option<AxiDraw>,
}

/// The language that a machine reads, with the profile's table for it.
pub(crate) enum Language<'a> {
    Gcode(&'a Gcode),
    Hpgl(&'a Hpgl),
    AxiDraw,
}

impl Profile {
    /// Whether the machine has commands for arcs or cubics.
    pub fn has_curves(&self) -> bool {
        self.gcode
            .as_ref()
            .is_some_and(|gcode| gcode.arcs || gcode.cubics)
            || self.hpgl.as_ref().is_some_and(|hpgl| hpgl.arcs)
    }

    pub fn language(&self) -> Language<'_> {
        match (&self.gcode, &self.hpgl) {
            (Some(gcode), _) => Language::Gcode(gcode),
            (None, Some(hpgl)) => Language::Hpgl(hpgl),
            (None, None) => Language::AxiDraw,
        }
    }

    /// Whether the machine handles negative coordinates. Unless the profile says, G-code machines
    /// other than Marlin's kind are assumed to.
    pub fn takes_negative(&self) -> bool {
        self.axes.negative.unwrap_or_else(|| {
            self.gcode
                .as_ref()
                .is_some_and(|gcode| !gcode.is_like_marlin())
        })
    }
}

/// Where the machine's zero lies on the page, and which way its axes run.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Axes {
    #[serde(with = "StoredOrigin")]
    pub origin: Origin,
    pub offset: [Signed; 2],
    pub flip_x: bool,
    pub flip_y: bool,
    pub swap: bool,
    pub negative: Option<bool>,
}

/// Mirrors [`Origin`], so that the public type need not implement serde's traits.
#[derive(Deserialize)]
#[serde(remote = "Origin", rename_all = "kebab-case")]
enum StoredOrigin {
    BottomLeft,
    TopLeft,
    TopRight,
    BottomRight,
    Center,
}

/// The machine's speeds, its default number of passes, and the figures for the time estimate.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Motion {
    pub draw_feed: Positive,
    pub travel_feed: Positive,
    pub passes: Count<1, 100>,
    pub acceleration: Positive,
    /// GRBL's junction deviation, which sets the speed through a corner.
    pub cornering: Amount,
    pub lift_time: Amount,
}

impl Default for Motion {
    fn default() -> Self {
        Self {
            draw_feed: Positive(2000.0),
            travel_feed: Positive(5000.0),
            passes: Count(1),
            acceleration: Positive(500.0),
            cornering: Amount(0.01),
            lift_time: Amount(0.0),
        }
    }
}

/// A size of paper that the machine takes. `bed` is the part of it that the machine can reach, and
/// `offset` is added to that of the axes.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sheet {
    pub name: Option<String>,
    /// Commands that select this paper. They follow the `start` of the language's table.
    #[serde(default)]
    pub start: Vec<Command>,
    pub size: [Positive; 2],
    pub offset: [Signed; 2],
    pub bed: [Positive; 2],
}

/// A machine's dialect of G-code, and the commands that work its tool.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Gcode {
    #[serde(default)]
    pub start: Vec<Command>,
    pub pen_up: Vec<Command>,
    pub pen_down: Vec<Command>,
    /// Whether the power is an `S` word on the moves, as lasers take it. `pen_down` and `pen_up`
    /// then enclose a whole layer, and each travel has `S0` to keep the beam off.
    #[serde(default)]
    pub inline_power: bool,
    /// Replaces `pen_down` for a dot.
    pub dot: Option<Vec<Command>>,
    /// How far the tool moves to and fro for a dot.
    pub dot_length: Option<Amount>,
    /// The feed of that move, unless the layer's own is slower.
    pub dot_feed: Option<Positive>,
    #[serde(default = "default_pause")]
    pub pause: Vec<Command>,
    #[serde(default)]
    pub pen_change: Vec<Command>,
    #[serde(default)]
    pub end: Vec<Command>,
    #[serde(default)]
    pub power: Amount,
    /// The highest power that a job may set.
    pub max_power: Option<Amount>,
    #[serde(default)]
    pub air_on: Vec<Command>,
    #[serde(default)]
    pub air_off: Vec<Command>,
    /// Whether air assist is on unless a job says otherwise.
    #[serde(default)]
    pub air: bool,
    /// How far the tool goes down for each further pass.
    #[serde(default)]
    pub step_down: Amount,
    #[serde(default)]
    pub up_dwell: Amount,
    #[serde(default)]
    pub down_dwell: Amount,
    #[serde(default)]
    pub dwell_unit: DwellUnit,
    /// Whether G0 takes a feed, as in Marlin.
    #[serde(default)]
    pub feed_on_travel: bool,
    #[serde(default)]
    pub arcs: bool,
    /// How far the firmware's chords may deviate from an arc, as GRBL's `$12`. Zero means that the
    /// machine follows true arcs.
    #[serde(default = "default_arc_tolerance")]
    pub arc_tolerance: Amount,
    #[serde(default)]
    pub cubics: bool,
    #[serde(default = "default_decimals")]
    pub max_decimals: Count<0, 8>,
}

impl Gcode {
    /// Guesses whether the firmware is Marlin or a relative, from how it reads `G4` and `G0`.
    pub fn is_like_marlin(&self) -> bool {
        self.dwell_unit == DwellUnit::Milliseconds || self.feed_on_travel
    }

    /// Whether the program states a power, on its moves or in a command with `{power}`.
    pub fn takes_power(&self) -> bool {
        let mut commands = self.pen_down.iter().chain(self.dot_commands());
        self.inline_power || commands.any(|command| command.0.contains("{power}"))
    }

    /// Whether `pen_down` moves the tool along Z, as opposed to only switching it on.
    pub fn plunges(&self) -> bool {
        self.pen_down.iter().any(|command| {
            words(&command.fill(1.0, NonZeroU32::MIN))
                .iter()
                .any(|word| word.0 == 'Z')
        })
    }

    /// The commands that lower the tool for a dot.
    pub fn dot_commands(&self) -> &[Command] {
        self.dot.as_ref().unwrap_or(&self.pen_down)
    }

    /// Whether a dot is made by a laser whose power follows its speed, as under `M4`.
    fn is_dark_at_rest(&self) -> bool {
        let has_m4 = self.pen_down.iter().any(|command| command.has('M', 4.0));
        self.dot.is_none() && (self.inline_power || has_m4)
    }

    /// The total length of the move that makes a dot. A laser that is dark at rest must move to
    /// leave a mark, so its default is about a beam's width. For other tools it is zero.
    pub fn dot_length(&self) -> f64 {
        let default = if self.is_dark_at_rest() { 0.1 } else { 0.0 };
        self.dot_length.map_or(default, Amount::get)
    }

    /// The feed of a dot's move in a layer that is drawn at `feed`.
    ///
    /// A laser that is dark at rest scales its power by the fraction of the feed that it reaches.
    /// Over so short a move it can only reach a very slow feed, so that is its default.
    pub fn dot_feed(&self, feed: f64) -> f64 {
        let default = if self.is_dark_at_rest() { 60.0 } else { feed };
        self.dot_feed.map_or(default, Positive::get).min(feed)
    }
}

/// Marks a device that takes SVG. The table is empty, since AxiDraw's software has all the
/// settings.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AxiDraw {}

fn default_pause() -> Vec<Command> {
    vec![Command("M0".into())]
}

/// The default of GRBL, grblHAL and FluidNC.
fn default_arc_tolerance() -> Amount {
    Amount(0.002)
}

fn default_decimals() -> Count<0, 8> {
    Count(5)
}

/// The unit in which the firmware reads `G4 P`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DwellUnit {
    #[default]
    Seconds,
    Milliseconds,
}

/// A machine's dialect of HP-GL.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Hpgl {
    pub unit: Positive,
    pub start: Vec<Command>,
    pub pause: Vec<Command>,
    pub end: Vec<Command>,
    /// Whether to send the draw feed as `VS`.
    pub set_speed: bool,
    pub arcs: bool,
    pub points_per_command: Count<1, 255>,
}

impl Default for Hpgl {
    fn default() -> Self {
        let commands = |line: &str| vec![Command(line.into())];
        Self {
            unit: Positive(0.025),
            start: commands("IN;"),
            pause: commands("NR;"),
            end: commands("SP0;"),
            set_speed: false,
            arcs: false,
            points_per_command: Count(16),
        }
    }
}

/// Defines a newtype of `f64` that only deserialises from a value between `$low` and a million.
macro_rules! bounded_number {
    ($name:ident, $low:literal) => {
        #[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
        #[serde(try_from = "f64")]
        pub(crate) struct $name(pub(crate) f64);

        impl $name {
            pub fn get(self) -> f64 {
                self.0
            }
        }

        impl TryFrom<f64> for $name {
            type Error = String;

            fn try_from(value: f64) -> Result<Self, String> {
                let in_range = ($low..=1e6).contains(&value);
                if in_range {
                    Ok(Self(value))
                } else {
                    Err(format!("{value} is not between {} and 1000000", $low))
                }
            }
        }
    };
}

bounded_number!(Positive, 0.0001);
bounded_number!(Amount, 0.0);
bounded_number!(Signed, -1e6);

impl Default for Amount {
    fn default() -> Self {
        Self(0.0)
    }
}

impl Default for Signed {
    fn default() -> Self {
        Self(0.0)
    }
}

/// An integer from `LOW` to `HIGH`, inclusive.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "i64")]
pub(crate) struct Count<const LOW: u8, const HIGH: u8>(u8);

impl<const LOW: u8, const HIGH: u8> Count<LOW, HIGH> {
    pub fn get(self) -> u8 {
        self.0
    }
}

impl<const LOW: u8, const HIGH: u8> TryFrom<i64> for Count<LOW, HIGH> {
    type Error = String;

    fn try_from(value: i64) -> Result<Self, String> {
        let count = u8::try_from(value)
            .ok()
            .filter(|count| (LOW..=HIGH).contains(count));
        count
            .map(Self)
            .ok_or_else(|| format!("{value} is not between {LOW} and {HIGH}"))
    }
}

/// One line for the machine, in which `{power}` and `{pen}` stand for numbers.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Command(String);

impl Command {
    /// Returns the line with its placeholders replaced. The power is rounded to three decimals.
    pub fn fill(&self, power: f64, pen: NonZeroU32) -> String {
        self.0
            .replace("{power}", &((power * 1000.0).round() / 1000.0).to_string())
            .replace("{pen}", &pen.to_string())
    }

    pub fn is_blank(&self) -> bool {
        self.0.trim().is_empty()
    }

    /// Whether the line contains a G-code word, such as `('M', 4.0)` for `M4`.
    pub fn has(&self, letter: char, number: f64) -> bool {
        words(&self.fill(1.0, NonZeroU32::MIN)).contains(&(letter, number))
    }
}

/// Splits a line of G-code into words, each a letter and a number.
///
/// Comments after `;` and in parentheses are ignored. Parsing stops at the first letter with no
/// number, which is taken to begin a message or a macro's name.
pub(crate) fn words(line: &str) -> Vec<(char, f64)> {
    let code = line
        .split(';')
        .next()
        .unwrap_or("")
        .split(['(', ')'])
        .step_by(2)
        .collect::<String>();
    let code = code.replace(' ', "").to_ascii_uppercase();
    let parts = code
        .match_indices(|character: char| character.is_ascii_alphabetic())
        .map(|(at, _)| &code[at..]);
    let word = |part: &str| {
        let number = part[1..]
            .split(|character: char| character.is_ascii_alphabetic())
            .next()?;
        Some((part.chars().next()?, number.parse().ok()?))
    };
    parts.map_while(word).collect()
}

impl TryFrom<String> for Command {
    type Error = String;

    fn try_from(line: String) -> Result<Self, String> {
        let command = Self(line);
        // Filling in long numbers first lets the length check allow for them.
        let longest = command.fill(999_999.999, NonZeroU32::MAX);
        if let Some(character) = longest
            .chars()
            .find(|&character| !(' '..'~').contains(&character) || "?!".contains(character))
        {
            Err(format!(
                "{character:?} can't stand in a command; machines act on ?, !, ~ and on all but plain ASCII"
            ))
        } else if longest.contains(['{', '}']) {
            Err("the only placeholders are {power} and {pen}".into())
        } else if longest.len() > MAX_LINE_LENGTH {
            Err(format!(
                "a command may have at most {MAX_LINE_LENGTH} characters"
            ))
        } else {
            Ok(command)
        }
    }
}
