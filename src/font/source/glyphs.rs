//! Reads the files and packages of the Glyphs editor, versions 2 and 3.
//!
//! `glyphs_syntax.rs` first checks the text and finds each glyph's line. The crate glyphs-reader
//! then parses it, and applies smart and corner components as a compiler does. This file hands the
//! result to a [`Builder`].
//!
//! Besides its layer in each master, a glyph may have *brace* (intermediate) layers, which are
//! masters for that glyph alone, and *bracket* (alternate) layers, which replace it in a range of
//! the axes.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glyphs_reader::{self as file, InstanceType, NodeType, Shape};

use super::axis::{SourceAxis, design_space, to_user};
use super::builder::{self, Builder, LayerEntry, RawLayer};
use super::files::{bad_source, read_text, stem};
use super::glyphs_syntax::{Record, scan};
use super::model::{Family, Source, SourceMaster};
use crate::font::{Contour, FontError, Instance, Location, Metrics, Node, NodeKind};

/// The file and the line of each glyph.
type GlyphPositions = HashMap<String, (Arc<Path>, usize)>;
/// The axes along which the masters differ, each with its index in the file.
type Axes = [(usize, SourceAxis)];

/// Reads a `.glyphs` file, or a `.glyphspackage` folder.
pub(super) fn open(path: &Path) -> Result<Family, FontError> {
    let files = if path.is_dir() {
        package_files(path)?
    } else {
        vec![path.to_owned()]
    };
    let mut positions = GlyphPositions::new();
    let mut font = None;
    for file in &files {
        let text = read_text(file)?;
        let records = scan(&text).map_err(|(line, cause)| bad_source(file, Some(line), cause))?;
        if file == path {
            font = Some(load(path, &text, &records)?);
        }
        let file = Arc::<Path>::from(file.as_path());
        positions.extend(
            records
                .into_iter()
                .map(|record| (record.name, (file.clone(), record.line))),
        );
    }
    // A package is not among its own files, and is loaded once they have all been checked.
    let font = match font {
        Some(font) => font,
        None => catch_panics(|| file::Font::load(path))
            .map_err(|cause| bad_source(path, None, cause))?,
    };
    let source = source(&font, path, &positions).map_err(|cause| bad_source(path, None, cause))?;
    Ok(Family {
        fonts: vec![source],
        files,
    })
}

/// Lists the files of a package: one for each glyph, the font's info, and the order if it has one.
fn package_files(package: &Path) -> Result<Vec<PathBuf>, FontError> {
    let folder = package.join("glyphs");
    let entries = folder
        .read_dir()
        .map_err(|error| bad_source(&folder, None, error))?;
    let mut files = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
    files.retain(|file| {
        file.extension()
            .is_some_and(|extension| extension == "glyph")
    });
    files.sort();
    files.push(package.join("fontinfo.plist"));
    files.extend(Some(package.join("order.plist")).filter(|order| order.exists()));
    Ok(files)
}

/// Runs glyphs-reader, which panics at some values that it can't parse, and turns either kind of
/// failure into a message.
fn catch_panics(
    read: impl FnOnce() -> Result<file::Font, file::error::Error>,
) -> Result<file::Font, String> {
    match catch_unwind(AssertUnwindSafe(read)) {
        Ok(Ok(font)) => Ok(font),
        Ok(Err(file::error::Error::NoUnitsPerEm)) => Err("it gives no unitsPerEm".into()),
        Ok(Err(error)) => {
            Err(std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string))
        }
        Err(_) => Err("a value is missing or malformed".into()),
    }
}

/// Parses a single file. glyphs-reader's errors have no line, so after one this looks for the glyph
/// at fault: by its name in the message, or else by bisection.
fn load(path: &Path, text: &str, records: &[Record]) -> Result<file::Font, FontError> {
    catch_panics(|| file::Font::load_from_string(text)).map_err(|cause| {
        // Whether the file still fails in the same way with only its first `kept` glyphs. The glyph
        // at fault is the first whose inclusion makes it do so.
        let fails_with = |kept: usize| {
            let (Some(first), Some(last)) = (records.first(), records.last()) else {
                return true;
            };
            let cut = records[..kept]
                .last()
                .map_or(first.bytes.start, |record| record.bytes.end);
            let shorter = [&text[..cut], &text[last.bytes.end..]].concat();
            catch_panics(|| file::Font::load_from_string(&shorter))
                .is_err_and(|other| other == cause)
        };
        let named = records
            .iter()
            .find(|record| cause.contains(&format!("glyph '{}'", record.name)));
        let searched = || {
            let sound = Vec::from_iter(0..records.len()).partition_point(|&kept| !fails_with(kept));
            records.get(sound.checked_sub(1)?)
        };
        match named.or_else(searched) {
            Some(record) => bad_source(
                path,
                Some(record.line),
                format!("in the glyph {}: {cause}", record.name),
            ),
            None => bad_source(path, None, cause),
        }
    })
}

/// Finds the axes along which the masters differ, each with its index in the file. An axis ranges
/// over the values of the masters, virtual ones included.
fn axes(font: &file::Font, default: &file::FontMaster) -> Result<Vec<(usize, SourceAxis)>, String> {
    let mut axes = Vec::new();
    for (index, axis) in font.axes.iter().enumerate() {
        let real = font
            .masters
            .iter()
            .filter_map(|master| master.axes_values.get(index));
        let virtuals = font
            .virtual_masters
            .iter()
            .filter_map(|master| master.get(&axis.name));
        let values = real.chain(virtuals);
        let range = [
            values.clone().min(),
            default.axes_values.get(index),
            values.max(),
        ];
        let [Some(min), Some(default), Some(max)] = range else {
            continue;
        };
        let pairs = font
            .axis_mappings
            .get(&axis.name)
            .filter(|map| !map.is_identity());
        let mut map = Vec::from_iter(
            pairs
                .iter()
                .flat_map(|map| map.iter())
                .map(|(user, design)| [user.0, design.0]),
        );
        map.sort_by(|a, b| a[0].total_cmp(&b[0]));
        if min < max {
            axes.push((
                index,
                SourceAxis::new(
                    &axis.tag,
                    [min.0, default.0, max.0].map(|design| to_user(&map, design)),
                    map,
                )?,
            ));
        }
    }
    Ok(axes)
}

/// Converts a parsed file to a [`Source`]. `path` names the font if the file doesn't.
fn source(font: &file::Font, path: &Path, positions: &GlyphPositions) -> Result<Source, String> {
    let default = font
        .masters
        .get(font.default_master_idx)
        .ok_or("it has no master")?;
    if font.units_per_em == 0 {
        return Err("unitsPerEm is 0".into());
    }
    let axes = axes(font, default)?;
    let mut builder = Builder::default();
    builder.order = font.glyph_order.iter().map(ToString::to_string).collect();
    for master in [default].into_iter().chain(&font.masters) {
        builder.master(SourceMaster {
            name: master.name.clone(),
            coords: coords(&axes, master, None),
            is_sparse: false,
        });
    }
    for (name, glyph) in &font.glyphs {
        let position = positions
            .get(name.as_str())
            .cloned()
            .unwrap_or((path.into(), 1));
        add_glyph(&mut builder, font, &axes, glyph, position);
    }
    let name = font
        .get_default_name("familyNames")
        .map_or_else(|| stem(path), String::from);
    let space = design_space(&Vec::from_iter(axes.iter().map(|(_, axis)| axis.clone())));
    Ok(Source {
        instances: instances(font, &axes),
        ..builder.finish(name, metrics(font, default), space)
    })
}

/// The normalised coordinates of a master, or of a layer that belongs to it. An intermediate layer
/// may give only the first few of its values, and takes the rest from the master.
fn coords(axes: &Axes, master: &file::FontMaster, layer: Option<&file::Layer>) -> Vec<f64> {
    let coordinate = |(index, axis): &(usize, SourceAxis)| {
        let own = layer.and_then(|layer| layer.attributes.coordinates.get(*index));
        own.or(master.axes_values.get(*index))
            .map_or(0.0, |value| axis.coordinate(value.0))
    };
    axes.iter().map(coordinate).collect()
}

/// Adds the layers of a glyph and of its alternates. `file` and `line` say where it is defined.
fn add_glyph(
    builder: &mut Builder,
    font: &file::Font,
    axes: &Axes,
    glyph: &file::Glyph,
    (file, line): (Arc<Path>, usize),
) {
    for Variant {
        name,
        condition,
        layers,
    } in variants(glyph)
    {
        if !glyph.export {
            builder.non_exported.insert(name.clone());
        }
        for layer in layers {
            if layer.is_color() || layer.attributes.color_palette.is_some() {
                builder.colored.insert(name.clone());
            }
            let Some(master) = layer_master(font, axes, layer) else {
                continue;
            };
            let (master, drawing) = if master.coords.iter().all(|at| at.abs() <= 1.0) {
                let drawing = variant_drawing(font, glyph, condition, layer);
                (builder.master(master), Ok(drawing))
            } else {
                // The error is filed under the default master, so that no master lies off the axes.
                let cause = format!(
                    "the layer {} of {name} lies beyond the masters",
                    master.name
                );
                (0, Err(cause))
            };
            let entry = LayerEntry {
                name: name.clone(),
                file: file.clone(),
                line,
                drawing,
            };
            builder.add(master, entry);
        }
    }
}

/// The master that a layer draws, or `None` if the layer is not interpolated, as a backup isn't.
///
/// It is described as a sparse master with the name of a brace layer, such as `{550, 100}`.
/// [`Builder::master`] uses that description only if it has no master at these coordinates yet.
fn layer_master(font: &file::Font, axes: &Axes, layer: &file::Layer) -> Option<SourceMaster> {
    let is_bracket = !layer.attributes.axis_rules.is_empty();
    let master = font
        .masters
        .iter()
        .find(|master| master.id == layer.master_id())
        .filter(|_| layer.is_master() || layer.is_intermediate() || is_bracket)?;
    let values = Vec::from_iter(layer.attributes.coordinates.iter().map(ToString::to_string));
    Some(SourceMaster {
        name: format!("{{{}}}", values.join(", ")),
        coords: coords(axes, master, Some(layer)),
        is_sparse: true,
    })
}

/// Reads one layer of a [`Variant`]. Only the glyph itself has characters. An alternate uses its
/// components' alternates for the same `condition`, where they have one.
fn variant_drawing(
    font: &file::Font,
    glyph: &file::Glyph,
    condition: &[file::AxisRule],
    layer: &file::Layer,
) -> RawLayer {
    let mut drawing = drawing(layer);
    if condition.is_empty() {
        drawing.characters = glyph
            .unicode
            .iter()
            .copied()
            .filter_map(char::from_u32)
            .collect();
        return drawing;
    }
    for (component, _) in &mut drawing.components {
        let all = font.glyphs.get(component.as_str()).map(variants);
        let mut all = all.into_iter().flatten();
        if let Some(alternate) = all.find(|variant| variant.condition == condition) {
            *component = alternate.name;
        }
    }
    drawing
}

/// The static instances that the file exports, with their locations in user units.
fn instances(font: &file::Font, axes: &Axes) -> Vec<Instance> {
    let exported = font
        .instances
        .iter()
        .filter(|instance| instance.active && instance.type_ == InstanceType::Single);
    let instances = exported.map(|instance| {
        let value = |(index, axis): &(usize, SourceAxis)| {
            Some((
                axis.axis.tag.clone(),
                axis.to_user(instance.axes_values.get(*index)?.0),
            ))
        };
        Instance {
            name: instance.name.clone(),
            location: Location(axes.iter().filter_map(value).collect()),
        }
    });
    instances.collect()
}

/// The default master's metrics, with the line gap that makes a line 1.2 em high, as compilers do.
fn metrics(font: &file::Font, default: &file::FontMaster) -> Metrics {
    let em = f64::from(font.units_per_em);
    let line = default.ascender().zip(default.descender());
    let line = line.map(|(top, bottom)| [top, bottom, (1.2 * em - top + bottom).max(0.0)]);
    Metrics::new(em, line, [default.x_height(), default.cap_height()])
}

/// A glyph itself, or one of the alternates that its bracket layers define.
struct Variant<'a> {
    name: String,
    /// The ranges of the axes in which an alternate replaces the glyph. The glyph itself has none.
    condition: &'a [file::AxisRule],
    layers: Vec<&'a file::Layer>,
}

/// Lists a glyph, and then one alternate for each distinct condition of its bracket layers. An
/// alternate is named as compilers name it, and uses the glyph's own layer in any master for which
/// it has none.
fn variants(glyph: &file::Glyph) -> Vec<Variant<'_>> {
    let mut conditions = Vec::new();
    for layer in &glyph.bracket_layers {
        if !conditions.contains(&&layer.attributes.axis_rules) {
            conditions.push(&layer.attributes.axis_rules);
        }
    }
    let mut variants = vec![Variant {
        name: glyph.name.to_string(),
        condition: &[],
        layers: Vec::from_iter(&glyph.layers),
    }];
    for (condition, number) in conditions.into_iter().zip(1..) {
        let own = glyph
            .bracket_layers
            .iter()
            .filter(|layer| layer.attributes.axis_rules == *condition);
        let layers = own.chain(glyph.layers.iter().filter(|layer| layer.is_master()));
        variants.push(Variant {
            name: format!("{}.BRACKET.varAlt{number:02}", glyph.name),
            condition,
            layers: layers.collect(),
        });
    }
    variants
}

/// Reads a layer's advance, contours and components.
fn drawing(layer: &file::Layer) -> RawLayer {
    let mut drawing = RawLayer {
        advance: layer.width.0,
        ..RawLayer::default()
    };
    for shape in &layer.shapes {
        match shape {
            Shape::Path(path) => drawing.contours.push(contour(path)),
            Shape::Component(part) => drawing
                .components
                .push((part.name.to_string(), part.transform)),
        }
    }
    drawing
}

fn contour(path: &file::Path) -> Contour {
    use NodeType::{Curve, CurveSmooth, LineSmooth, QCurveSmooth};
    let node = |node: &file::Node| {
        let kind = if node.is_on_curve() {
            NodeKind::OnCurve
        } else {
            NodeKind::QuadraticHandle
        };
        let is_smooth = matches!(node.node_type, LineSmooth | CurveSmooth | QCurveSmooth);
        (
            Node {
                point: node.pt,
                kind,
                is_smooth,
            },
            matches!(node.node_type, Curve | CurveSmooth),
        )
    };
    let mut nodes = builder::with_handle_kinds(path.nodes.iter().map(node).collect());
    // A closed path's first point is stored last.
    if path.closed && !nodes.is_empty() {
        nodes.rotate_right(1);
    }
    builder::contour(nodes, path.closed)
}
