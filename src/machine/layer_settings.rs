//! Combines a layer's settings with the defaults of a device.

use std::num::NonZeroU8;

use super::Device;
use super::profile::Profile;
use crate::plot::{FillMode, LayerSettings, PlotLayer};
use crate::tidy::tidy;

impl Device {
    /// Returns a layer's settings with the gaps filled from the profile.
    ///
    /// The feed and the passes are always filled. The power and air assist are filled only if the
    /// machine has commands for them.
    pub fn settings_for(&self, layer: &PlotLayer) -> LayerSettings {
        self.profile().settings_for(layer)
    }

    /// Summarises [`settings_for`](Self::settings_for) in one line, such as
    /// `pen 1, power 300, 1000 mm/min`.
    pub fn describe(&self, layer: &PlotLayer) -> String {
        let settings = self.settings_for(layer);
        let fill = settings.fill.map(|fill| match fill {
            FillMode::Hatch => "hatched",
            FillMode::Concentric => "concentric fills",
            FillMode::Outline => "fills outlined",
            FillMode::None => "no fills",
        });
        let words = [
            Some(format!("pen {}", layer.pen)),
            settings.power.map(|power| format!("power {power}")),
            settings.feed.map(|feed| format!("{feed} mm/min")),
            settings
                .passes
                .filter(|passes| passes.get() > 1)
                .map(|passes| format!("{passes} passes")),
            settings.air.filter(|&air| air).map(|_| "air".into()),
            fill.map(String::from),
            settings
                .hatch_spacing
                .map(|spacing| format!("lines {} mm apart", tidy(spacing))),
            settings.weld.filter(|&weld| weld).map(|_| "welded".into()),
            settings
                .kerf
                .filter(|&kerf| kerf > 0.0)
                .map(|kerf| format!("kerf {} mm", tidy(kerf))),
            settings
                .tabs
                .filter(|&tabs| tabs > 0)
                .map(|tabs| format!("tabs {tabs} × {} mm", tidy(settings.tab_length()))),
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
}
