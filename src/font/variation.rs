//! The design space of a variable font.

use super::{Axis, Font, FontError, Instance, Location};

fn tag_text(tag: skrifa::Tag) -> String {
    String::from_utf8_lossy(&tag.to_be_bytes())
        .trim_end()
        .into()
}

impl Font<'_> {
    /// The axes, of which a static font has none.
    pub fn axes(&self) -> Vec<Axis> {
        let axes = self.model.axes().iter();
        axes.map(|axis| Axis {
            tag: tag_text(axis.tag()),
            min: axis.min_value().into(),
            default: axis.default_value().into(),
            max: axis.max_value().into(),
        })
        .collect()
    }

    /// The named instances.
    pub fn instances(&self) -> Vec<Instance> {
        let instances = self
            .model
            .named_instances()
            .iter()
            .map(|instance| Instance {
                name: self
                    .string(instance.subfamily_name())
                    .unwrap_or_else(|| format!("instance {}", instance.index())),
                location: Location(
                    instance
                        .variations()
                        .map(|setting| (tag_text(setting.tag), setting.value.into()))
                        .collect(),
                ),
            });
        instances.collect()
    }

    /// The named instance with this name, in any case and with or without its spaces.
    pub fn instance(&self, name: &str) -> Result<Instance, FontError> {
        let plain = |name: &str| name.to_lowercase().replace([' ', '-'], "");
        let all = self.instances();
        let found = all
            .iter()
            .find(|instance| plain(&instance.name) == plain(name))
            .cloned();
        found.ok_or_else(|| FontError::NoSuchInstance {
            name: name.into(),
            instances: all.into_iter().map(|instance| instance.name).collect(),
        })
    }

    /// The same font at `location`. A value past the end of its axis counts as that end, as
    /// OpenType says.
    pub fn at(&self, location: &Location) -> Result<Self, FontError> {
        let setting = |(tag, value): &(String, f64)| {
            let axis = self
                .model
                .axes()
                .iter()
                .find(|axis| tag_text(axis.tag()) == tag.trim_end());
            axis.map(|axis| (axis.tag(), *value as f32))
                .ok_or_else(|| FontError::BadAxis {
                    tag: tag.clone(),
                    axes: self.axes(),
                })
        };
        if location.0.iter().any(|(_, value)| !value.is_finite()) {
            return Err(FontError::BadOption("an axis value must be finite"));
        }
        let settings = location
            .0
            .iter()
            .map(setting)
            .collect::<Result<Vec<_>, _>>()?;
        Ok(Self {
            model: self.model.instance_builder().variations(settings).build(),
            reader: self.reader.clone(),
        })
    }

    /// Places that together show a variable font's faults: the default, the named instances,
    /// eighths of each axis, which lie between masters, and the ends and middles of each pair of
    /// axes.
    pub fn sweep(&self) -> Vec<Location> {
        const MOST_PAIRED_AXES: usize = 6;
        let axes = self.axes();
        let at =
            |axis: &Axis, share: f64| (axis.tag.clone(), axis.min + share * (axis.max - axis.min));
        let mut all = vec![Location::default()];
        all.extend(
            self.instances()
                .into_iter()
                .map(|instance| instance.location),
        );
        for (index, axis) in axes.iter().enumerate() {
            all.extend((0..=8).map(|step| Location(vec![at(axis, f64::from(step) / 8.0)])));
            for other in axes[..index].iter().filter(|_| index < MOST_PAIRED_AXES) {
                all.extend((0..9).map(|step| {
                    Location(vec![
                        at(other, f64::from(step / 3) / 2.0),
                        at(axis, f64::from(step % 3) / 2.0),
                    ])
                }));
            }
        }
        let mut distinct = Vec::new();
        for mut location in all {
            location.0.retain(|(tag, value)| {
                axes.iter()
                    .any(|axis| axis.tag == *tag && axis.default != *value)
            });
            if !distinct.contains(&location) {
                distinct.push(location);
            }
        }
        distinct
    }
}
