//! Reads designspace files, which place UFOs on axes as masters. norad parses the XML.
//!
//! In this format a *source* is one master: a UFO, or a layer of one. Masters are interpolated
//! along the continuous axes only, so each combination of values of the discrete axes becomes a
//! font of its own.

use std::path::{Path, PathBuf};

use norad::designspace::{self as file, DesignSpaceDocument, Dimension};

use super::axis::{SourceAxis, design_space};
use super::files::{bad_source, read_xml, stem};
use super::interpolation::blend_through;
use super::model::{Family, Source, SourceMaster};
use super::ufo::Ufo;
use crate::font::design::Blend;
use crate::font::{Axis, FontError, Instance, Location};

/// A parsed document, with its axes sorted into the two kinds.
struct Designspace<'a> {
    path: &'a Path,
    document: &'a DesignSpaceDocument,
    /// Each axis comes with its name, by which the file's locations refer to it.
    continuous: Vec<(&'a str, SourceAxis)>,
    discrete: Vec<(&'a str, SourceAxis)>,
}

/// Reads a designspace and the UFOs that it names.
pub(super) fn open(path: &Path) -> Result<Family, FontError> {
    let document = DesignSpaceDocument::load_from_reader(read_xml(path)?.as_bytes());
    let document = document.map_err(|error| {
        let cause =
            std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string);
        bad_source(path, None, cause)
    })?;
    let mut space = Designspace {
        path,
        document: &document,
        continuous: Vec::new(),
        discrete: Vec::new(),
    };
    for axis in &document.axes {
        let kind = if axis.values.is_some() {
            &mut space.discrete
        } else {
            &mut space.continuous
        };
        kind.push((
            &axis.name,
            source_axis(axis).map_err(|cause| bad_source(path, None, cause))?,
        ));
    }
    // The combinations of discrete values that have sources, with the default first.
    let mut groups = vec![design_values(&space.discrete, &[])];
    for source in &document.sources {
        space.require_known_axes(&source.location)?;
        let values = design_values(&space.discrete, &source.location);
        // Compilers pass over a source that lies between the values of a discrete axis.
        let discrete = document.axes.iter().filter_map(|axis| axis.values.as_ref());
        let is_listed =
            discrete
                .zip(&space.discrete)
                .zip(&values)
                .all(|((listed, (_, axis)), &value)| {
                    listed.iter().any(|&user| axis.to_design(user) == value)
                });
        if is_listed && !groups.contains(&values) {
            groups.push(values);
        }
    }
    let mut files = vec![path.to_owned()];
    let fonts = groups
        .iter()
        .map(|values| space.font(values, &mut files))
        .collect::<Result<_, _>>()?;
    Ok(Family { fonts, files })
}

/// Converts an axis. A discrete one takes its range from its list of values.
fn source_axis(axis: &file::Axis) -> Result<SourceAxis, String> {
    let values = || axis.values.iter().flatten().copied();
    let min = axis
        .minimum
        .or(values().reduce(f64::min))
        .unwrap_or(axis.default);
    let max = axis
        .maximum
        .or(values().reduce(f64::max))
        .unwrap_or(axis.default);
    let map = axis
        .map
        .iter()
        .flatten()
        .map(|pair| [pair.input, pair.output]);
    SourceAxis::new(&axis.tag, [min, axis.default, max], map.collect())
}

/// Returns a location's value on each of these axes, in design units. The file may give a design
/// value, a user value, or neither, which means the default.
fn design_values(axes: &[(&str, SourceAxis)], location: &[Dimension]) -> Vec<f64> {
    let value = |(name, axis): &(&str, SourceAxis)| {
        let given = location.iter().find(|dimension| dimension.name == *name);
        let user = given
            .and_then(|given| given.uservalue)
            .unwrap_or(axis.axis.default);
        given
            .and_then(|given| given.xvalue)
            .unwrap_or_else(|| axis.to_design(user))
    };
    axes.iter().map(value).collect()
}

impl Designspace<'_> {
    fn bad_source(&self, cause: String) -> FontError {
        bad_source(self.path, None, cause)
    }

    fn require_known_axes(&self, location: &[Dimension]) -> Result<(), FontError> {
        let is_known = |name: &str| self.document.axes.iter().any(|axis| axis.name == name);
        match location.iter().find(|dimension| !is_known(&dimension.name)) {
            Some(odd) => Err(self.bad_source(format!(
                "a source lies on the axis {:?}, which is not listed",
                odd.name
            ))),
            None => Ok(()),
        }
    }

    /// Normalises a location on the continuous axes.
    fn coords(&self, location: &[Dimension]) -> Vec<f64> {
        let values = design_values(&self.continuous, location);
        self.continuous
            .iter()
            .zip(values)
            .map(|((_, axis), value)| axis.coordinate(value))
            .collect()
    }

    /// The sources at these values of the discrete axes, with their coordinates. The default is
    /// first.
    fn sources(&self, discrete: &[f64]) -> Result<Vec<(&file::Source, Vec<f64>)>, FontError> {
        let mut sources = Vec::<(&file::Source, Vec<f64>)>::new();
        for source in &self.document.sources {
            if design_values(&self.discrete, &source.location) != discrete {
                continue;
            }
            let coords = self.coords(&source.location);
            let name = &source.filename;
            if let Some(axis) = coords.iter().position(|at| !(-1.0..=1.0).contains(at)) {
                let axis = self.continuous[axis].0;
                return Err(self.bad_source(format!(
                    "the source {name} lies beyond the ends of the axis {axis:?}"
                )));
            }
            if let Some((twin, _)) = sources.iter().find(|(_, known)| *known == coords) {
                return Err(self.bad_source(format!(
                    "the sources {} and {name} lie at the same place",
                    twin.filename
                )));
            }
            sources.push((source, coords));
        }
        let default = sources
            .iter()
            .position(|(_, coords)| coords.iter().all(|&at| at == 0.0));
        let default = default
            .ok_or_else(|| self.bad_source("no source lies at the axes' defaults".into()))?;
        sources[..=default].rotate_right(1);
        Ok(sources)
    }

    /// Builds the font at these values of the discrete axes, and adds the files that it reads to
    /// `files`.
    fn font(&self, discrete: &[f64], files: &mut Vec<PathBuf>) -> Result<Source, FontError> {
        let sources = self.sources(discrete)?;
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let place = |source: &file::Source| folder.join(source.filename.replace('\\', "/"));
        let default = Ufo::open(&place(sources[0].0), files)?;
        let mut builder = default.builder();
        let non_exported = self
            .document
            .lib
            .get("public.skipExportGlyphs")
            .and_then(|names| names.as_array());
        builder.non_exported.extend(
            non_exported
                .into_iter()
                .flatten()
                .filter_map(|name| Some(name.as_string()?.into())),
        );

        let mut names = Vec::new();
        let mut full_count = None;
        for (source, coords) in &sources {
            let ufo = Ufo::open(&place(source), files)?;
            let entries = ufo.layer(source.layer.as_deref(), files)?;
            // Editors fill a source's `name` with ids, so a master is named by its layer, its style
            // or its file.
            let style = source
                .stylename
                .clone()
                .or(ufo.style)
                .filter(|style| !names.contains(style));
            let mut name = source
                .layer
                .clone()
                .or(style)
                .unwrap_or_else(|| stem(&place(source)));
            if names.contains(&name) {
                name = format!("{name} of {}", source.filename);
            }
            names.push(name.clone());
            // A master is sparse if it is a layer, or has under half as many glyphs as the first
            // master that is a whole UFO.
            let is_sparse = source.layer.is_some()
                || 2 * entries.len() < *full_count.get_or_insert(entries.len());
            let master = builder.master(SourceMaster {
                name,
                coords: coords.clone(),
                is_sparse,
            });
            entries
                .into_iter()
                .for_each(|entry| builder.add(master, entry));
        }

        let axes = Vec::from_iter(self.continuous.iter().map(|(_, axis)| axis.clone()));
        let mut space = design_space(&axes);
        space.warp = self.warp().map_err(|cause| {
            self.bad_source(format!("the axis mappings can't be applied: {cause}"))
        })?;
        let discrete_axes = self
            .discrete
            .iter()
            .zip(discrete)
            .map(|((_, axis), &value)| Axis {
                default: axis.to_user(value),
                ..axis.axis.clone()
            });
        let discrete_axes = Vec::from_iter(discrete_axes);
        let family = sources[0]
            .0
            .familyname
            .clone()
            .or(default.family)
            .unwrap_or_else(|| stem(self.path));
        let values = discrete_axes
            .iter()
            .map(|axis| format!(" {}={}", axis.tag, axis.default));
        let name = family + &String::from_iter(values);
        Ok(Source {
            discrete_axes,
            instances: self.instances(discrete),
            ..builder.finish(name, default.metrics, space)
        })
    }

    /// The instances at these values of the discrete axes, with their locations in user units.
    fn instances(&self, discrete: &[f64]) -> Vec<Instance> {
        let instance = |(instance, number): (&file::Instance, usize)| {
            let mut labels = self.document.location_labels.iter();
            let label = labels.find(|label| Some(&label.name) == instance.location_label.as_ref());
            let location = label.map_or(&instance.location, |label| &label.location);
            let values = self
                .continuous
                .iter()
                .zip(design_values(&self.continuous, location));
            let values =
                values.map(|((_, axis), value)| (axis.axis.tag.clone(), axis.to_user(value)));
            let names = [
                &instance.stylename,
                &instance.location_label,
                &instance.name,
            ];
            let name = names.into_iter().find_map(Clone::clone);
            (design_values(&self.discrete, location) == discrete).then(|| Instance {
                name: name.unwrap_or_else(|| format!("instance {number}")),
                location: Location(values.collect()),
            })
        };
        self.document
            .instances
            .iter()
            .zip(0..)
            .filter_map(instance)
            .collect()
    }

    /// Converts the `<mappings>` element to the shifts of `avar` version 2. Each mapping gives the
    /// shift at its input location, and those are interpolated as masters are.
    fn warp(&self) -> Result<Option<Blend>, String> {
        let Some(mappings) = &self.document.axis_mappings else {
            return Ok(None);
        };
        let mut rows = Vec::<(Vec<f64>, Vec<f64>)>::new();
        let on_axes = |location| {
            Vec::from_iter(self.coords(location).into_iter().map(|at| {
                if at.is_nan() {
                    0.0
                } else {
                    at.clamp(-1.0, 1.0)
                }
            }))
        };
        for mapping in &mappings.mappings {
            let from = on_axes(&mapping.input);
            let to = on_axes(&mapping.output);
            let shifts = self
                .continuous
                .iter()
                .enumerate()
                .map(|(index, (name, _))| {
                    let is_moved = mapping
                        .output
                        .iter()
                        .any(|dimension| dimension.name == *name);
                    if is_moved {
                        to[index] - from[index]
                    } else {
                        0.0
                    }
                });
            rows.push((from.clone(), shifts.collect()));
        }
        // A blend needs a row at the default. A mapping that lies there comes first, and so wins.
        let origin = vec![0.0; self.continuous.len()];
        rows.push((origin.clone(), origin));
        blend_through(&rows).map(Some)
    }
}
