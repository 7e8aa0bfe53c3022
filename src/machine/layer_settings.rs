//! What a machine makes of a layer's settings.

use std::num::NonZeroU8;

use super::Device;
use super::profile::Profile;
use crate::plot::{FillMode, LayerSettings, PlotLayer};
use crate::writer::WriteError;
use crate::writer::text::tidy;

impl Device {
    /// A layer's settings, with the profile's own feed and passes where it has none, and its power
    /// and air if the machine has those.
    pub fn settings_for(&self, layer: &PlotLayer) -> LayerSettings {
        self.profile().settings_for(layer)
    }

    /// Those settings in a few words, for a summary.
    pub fn describe(&self, layer: &PlotLayer) -> String {
        let own = self.settings_for(layer);
        let fill = own.fill.map(|fill| match fill {
            FillMode::Hatch => "hatched",
            FillMode::Concentric => "concentric fills",
            FillMode::Outline => "fills outlined",
            FillMode::None => "no fills",
        });
        let words = [
            Some(format!("pen {}", layer.pen)),
            own.power.map(|power| format!("power {power}")),
            own.feed.map(|feed| format!("{feed} mm/min")),
            own.passes
                .filter(|passes| passes.get() > 1)
                .map(|passes| format!("{passes} passes")),
            own.air.filter(|&air| air).map(|_| "air".into()),
            fill.map(String::from),
            own.hatch_spacing
                .map(|spacing| format!("lines {} mm apart", tidy(spacing))),
            own.weld.filter(|&weld| weld).map(|_| "welded".into()),
            own.kerf
                .filter(|&kerf| kerf > 0.0)
                .map(|kerf| format!("kerf {} mm", tidy(kerf))),
            own.tabs
                .filter(|&tabs| tabs > 0)
                .map(|tabs| format!("tabs {tabs} × {} mm", tidy(own.tab_length()))),
        ];
        Vec::from_iter(words.into_iter().flatten()).join(", ")
    }
}

impl Profile {
    pub(crate) fn settings_for(&self, layer: &PlotLayer) -> LayerSettings {
        let gcode = self.gcode.as_ref();
        layer.settings.or(LayerSettings {
            power: gcode
                .filter(|gcode| gcode.takes_power())
                .map(|gcode| gcode.power.get()),
            air: gcode
                .filter(|gcode| !gcode.air_on.is_empty())
                .map(|gcode| gcode.air),
            feed: Some(self.motion.draw_feed.get()),
            passes: NonZeroU8::new(self.motion.passes.get()),
            ..LayerSettings::default()
        })
    }

    pub(crate) fn feed_for(&self, layer: &PlotLayer) -> f64 {
        layer.settings.feed.unwrap_or(self.motion.draw_feed.get())
    }

    pub(crate) fn passes_for(&self, layer: &PlotLayer) -> u8 {
        layer
            .settings
            .passes
            .map_or(self.motion.passes.get(), NonZeroU8::get)
    }

    /// Refuses a setting that the machine can't follow.
    pub(crate) fn check_settings(&self, layer: &PlotLayer) -> Result<(), WriteError> {
        let own = layer.settings;
        let gcode = self.gcode.as_ref();
        let can_pause = gcode
            .map(|gcode| &gcode.pause)
            .or(self.hpgl.as_ref().map(|hpgl| &hpgl.pause))
            .is_some_and(|commands| !commands.is_empty());
        let faults = [
            (
                own.check().is_err(),
                "a layer's setting is out of its range",
            ),
            (
                own.power.is_some() && !gcode.is_some_and(|gcode| gcode.takes_power()),
                "a power is set, but the device's commands have no {power}; choose a device such as grbl-laser",
            ),
            (
                own.air == Some(true) && gcode.is_none_or(|gcode| gcode.air_on.is_empty()),
                "air assist is asked for, but the device has no air_on",
            ),
            (
                self.axidraw.is_some() && (own.feed.is_some() || own.passes.is_some()),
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
        match own.power.zip(gcode.and_then(|gcode| gcode.max_power)) {
            Some((power, most)) if power > most.get() => Err(WriteError::TooMuchPower {
                power,
                most: most.get(),
            }),
            _ => Ok(()),
        }
    }
}
