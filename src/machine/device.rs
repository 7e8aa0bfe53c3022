//! Loads a device from a built-in or a user's profile, and answers questions about it.

use std::sync::OnceLock;

use kurbo::Size;

use super::profile::{Axes, Positive, Profile};
use super::tool_state;
use crate::input::TextError;
use crate::input::versioned::{at_offset, parse_versioned};

macro_rules! built_in {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("devices/", $name, ".toml")))),+] };
}

/// The name and the TOML text of each profile in `devices/`.
const BUILT_IN: [(&str, &str); 12] = built_in!(
    "grbl",
    "grbl-servo",
    "grbl-z-servo",
    "grbl-laser",
    "fluidnc-laser",
    "smoothieware-laser",
    "marlin",
    "klipper",
    "linuxcnc",
    "hpgl",
    "hp7475a",
    "axidraw"
);

/// The newest version of the profile format that can be read.
const VERSION: u32 = 1;
const MAX_BYTES: usize = 1 << 20;

/// A plotter, laser or cutter, as described by a profile that has passed validation.
///
/// The profile gives the machine's language, its commands, its speeds and its coordinate system.
/// `docs/devices.md` lists the keys.
///
/// ```
/// use loftsman::machine::Device;
///
/// let profile = Device::built_in_profile("grbl-laser").unwrap().replace("passes = 1", "passes = 3");
/// assert_eq!(Device::from_toml(&profile)?.name(), "grbl-laser");
/// # Ok::<(), loftsman::input::TextError>(())
/// ```
#[doc(alias = "profile")]
#[derive(Clone, Debug, PartialEq)]
pub struct Device(Box<Profile>);

impl Device {
    /// The names of the built-in devices.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(name, _)| name)
    }

    /// Returns the commented TOML text of a built-in device, to copy and edit. The name may be in
    /// any letter case.
    pub fn built_in_profile(name: &str) -> Option<&'static str> {
        built_in_index(name).map(|index| BUILT_IN[index].1)
    }

    /// Returns the built-in device of this name, which may be in any letter case.
    pub fn built_in(name: &str) -> Option<Self> {
        Self::cached_built_in(name).cloned()
    }

    /// Borrows a built-in device. Each profile is parsed once, when it is first asked for.
    pub(crate) fn cached_built_in(name: &str) -> Option<&'static Self> {
        static DEVICES: [OnceLock<Option<Device>>; BUILT_IN.len()] =
            [const { OnceLock::new() }; BUILT_IN.len()];
        let index = built_in_index(name)?;
        DEVICES[index]
            .get_or_init(|| Self::from_toml(BUILT_IN[index].1).ok())
            .as_ref()
    }

    /// Parses and validates a TOML profile.
    ///
    /// # Errors
    ///
    /// If the text is over 1 MiB or of a newer version, if a value is out of its range, if the
    /// profile has no language or several, or if its G-code would let the machine travel or end
    /// with its tool on. The error for an unknown key suggests the nearest known one.
    pub fn from_toml(text: &str) -> Result<Self, TextError> {
        TextError::check_size(text, MAX_BYTES)?;
        let profile: Profile = parse_versioned(text, "profiles", VERSION)?;
        let languages = [
            profile.gcode.is_some(),
            profile.hpgl.is_some(),
            profile.axidraw.is_some(),
        ];
        if languages
            .into_iter()
            .filter(|&is_present| is_present)
            .count()
            != 1
        {
            return Err(at_offset(
                text,
                0,
                "a profile needs either a [gcode], an [hpgl] or an [axidraw] table".into(),
            ));
        }
        let sets_axes_sheets_or_passes = profile.axes != Axes::default()
            || !profile.sheets.is_empty()
            || profile.motion.passes.get() > 1;
        if profile.axidraw.is_some() && sets_axes_sheets_or_passes {
            return Err(at_offset(
                text,
                0,
                "with [axidraw], its own software sets the axes, the sheet and the passes".into(),
            ));
        }
        if let Some(Err((key, cause))) = profile.gcode.as_ref().map(tool_state::check) {
            // This check runs after parsing, so the line is found by searching for the key. It may
            // be written with its table before it, as in `gcode.pen_up`.
            let sets_key = |line: &str| {
                line.split_once('=')
                    .is_some_and(|(name, _)| name.trim().ends_with(key))
            };
            return Err(TextError {
                line: text.lines().position(sets_key).map(|index| index + 1),
                cause: format!("{key} {cause}"),
            });
        }
        Ok(Self(Box::new(profile)))
    }

    /// The name that the profile gives, for messages and lists.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// What kind of machine it is, in one line.
    pub fn description(&self) -> &str {
        &self.0.description
    }

    /// The size of the bed in millimetres, unless it is unknown or depends on the paper.
    pub fn bed(&self) -> Option<Size> {
        self.0
            .bed
            .map(|[width, height]| Size::new(width.get(), height.get()))
    }

    /// The name and the bed size, in millimetres, of each model that the profile lists.
    pub fn named_beds(&self) -> impl Iterator<Item = (&str, Size)> {
        self.0
            .beds
            .iter()
            .map(|(name, [width, height])| (name.as_str(), Size::new(width.get(), height.get())))
    }

    /// Estimates the longest side, in millimetres, of a plot that such a machine can hold.
    ///
    /// This is the longer side of the bed or, if that is unknown, of the largest bed or sheet that
    /// the profile lists. With none of those it is 3 m for HP-GL, whose cutters take rolls, and
    /// otherwise 1.5 m, which few gantries exceed.
    pub fn longest_side(&self) -> f64 {
        let sheets = self.0.sheets.iter().map(|sheet| &sheet.size);
        let listed = self.0.beds.values().chain(sheets).flatten();
        let longest_listed = listed.map(|side| side.get()).reduce(f64::max);
        let fallback = if self.0.hpgl.is_some() {
            3000.0
        } else {
            1500.0
        };
        self.bed()
            .map(Size::max_side)
            .or(longest_listed)
            .unwrap_or(fallback)
    }

    /// Whether the machine never draws a layer of this name. AxiDraw's software treats a layer
    /// whose name starts with `%` as a note.
    pub fn skips_layer(&self, name: &str) -> bool {
        self.0.axidraw.is_some() && name.trim_start().starts_with('%')
    }

    /// Returns the same device with a bed of this size, in millimetres. The size is not checked, so
    /// it should be finite and above zero.
    #[must_use]
    pub fn with_bed(mut self, bed: Size) -> Self {
        self.0.bed = Some([bed.width, bed.height].map(Positive));
        self
    }

    pub(crate) fn profile(&self) -> &Profile {
        &self.0
    }
}

fn built_in_index(name: &str) -> Option<usize> {
    BUILT_IN
        .iter()
        .position(|(known, _)| known.eq_ignore_ascii_case(name))
}
