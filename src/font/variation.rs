//! The methods of [`Font`] for its design space: axes, instances, masters, moving to another
//! location, and choosing the locations of a sweep. The mathematics is in `design/`.

use super::design::{DesignSpace, MAX_PAIRED_AXES, VariableGlyph};
use super::face::{Backend, by_backend};
use super::{Axis, Font, FontError, GlyphId, Instance, Location, Master};

impl Font<'_> {
    pub(crate) fn space(&self) -> &DesignSpace {
        by_backend!(self, binary => binary.space(), source => &source.space)
    }

    /// The axes, of which a static font has none.
    pub fn axes(&self) -> Vec<Axis> {
        self.space().axes.clone()
    }

    /// The named instances.
    pub fn instances(&self) -> Vec<Instance> {
        by_backend!(self, binary => binary.instances(), source => source.instances.clone())
    }

    /// The names and locations of a source's masters, with the default first. A compiled font has
    /// none; see [`masters`](Self::masters).
    pub fn source_masters(&self) -> Vec<Instance> {
        by_backend!(self, _ => Vec::new(), source => source.master_instances())
    }

    /// The masters of a glyph, with the default first. In a source they may be incompatible. A
    /// compiled font stores no masters, so they are taken to lie where the glyph's deltas peak.
    pub fn masters(&self, id: GlyphId) -> Result<Vec<Master>, FontError> {
        self.masters_of(id, self.variable_glyph(id).ok().flatten().as_ref())
    }

    /// Like [`masters`](Self::masters), for a caller that already has the result of
    /// [`variable_glyph`](Self::variable_glyph).
    pub(crate) fn masters_of(
        &self,
        id: GlyphId,
        glyph: Option<&VariableGlyph>,
    ) -> Result<Vec<Master>, FontError> {
        self.read_glyph_with(id, || {
            by_backend!(self,
                binary => match glyph {
                    Some(glyph) => Ok(binary.masters(glyph)),
                    // Reading it again tells a broken glyph from a `VARC` one, which has no
                    // masters.
                    None => binary.variable_glyph(id).map(|_| Vec::new()),
                },
                source => source.masters(id),
            )
        })
    }

    /// Returns a glyph as a default and deltas, or `None` if it has no such form: it is a `VARC`
    /// composite, or its masters are incompatible.
    pub(crate) fn variable_glyph(&self, id: GlyphId) -> Result<Option<VariableGlyph>, FontError> {
        self.read_glyph_with(id, || {
            by_backend!(self, binary => binary.variable_glyph(id), source => source.variable_glyph(id))
        })
    }

    /// Finds the named instance with this name. Case, spaces and hyphens are ignored.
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
    /// OpenType says, and a source's discrete axis takes its nearest value.
    #[doc(alias = "instantiate")]
    pub fn at(&self, location: &Location) -> Result<Self, FontError> {
        if location.0.iter().any(|(_, value)| !value.is_finite()) {
            return Err(FontError::BadOption("an axis value must be finite"));
        }
        let axes = by_backend!(self, _ => self.axes(), source => source.axes_with_discrete());
        let is_known = |tag: &str| axes.iter().any(|axis| axis.tag == tag.trim_end());
        if let Some((tag, _)) = location.0.iter().find(|(tag, _)| !is_known(tag)) {
            return Err(FontError::BadAxis {
                tag: tag.clone(),
                axes,
            });
        }
        Ok(match &self.backend {
            Backend::Binary(binary) => Self::new(Backend::Binary(binary.at(location))),
            #[cfg(feature = "font-sources")]
            Backend::Source(source, family) => {
                let source = family.sibling(source, location);
                Self {
                    backend: Backend::Source(source, family),
                    coords: source.space.coords(location),
                }
            }
        })
    }

    /// Lists locations that sample the design space for a check: the default, the named instances,
    /// a source's masters, each axis in steps of an eighth, and a grid of three by three for each
    /// pair among the first six axes.
    pub fn sweep(&self) -> Vec<Location> {
        self.sweep_with(&Location::default())
    }

    /// Like [`sweep`](Self::sweep), with the axes that `pinned` names held at its values.
    pub fn sweep_with(&self, pinned: &Location) -> Vec<Location> {
        let mut axes = self.axes();
        axes.retain(|axis| pinned.get(&axis.tag).is_none());
        let at = |axis: &Axis, fraction: f64| {
            (
                axis.tag.clone(),
                axis.min + fraction * (axis.max - axis.min),
            )
        };
        let mut all = vec![Location::default()];
        all.extend(
            [self.instances(), self.source_masters()]
                .into_iter()
                .flatten()
                .map(|instance| instance.location),
        );
        for (index, axis) in axes.iter().enumerate() {
            all.extend((0..=8).map(|step| Location(vec![at(axis, f64::from(step) / 8.0)])));
            for other in axes[..index].iter().filter(|_| index < MAX_PAIRED_AXES) {
                all.extend((0..9).map(|step| {
                    Location(vec![
                        at(other, f64::from(step / 3) / 2.0),
                        at(axis, f64::from(step % 3) / 2.0),
                    ])
                }));
            }
        }
        // Pinned axes and default values are dropped first, so that equal locations compare equal.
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
            .iter()
            .map(|location| location.with(pinned))
            .collect()
    }
}
