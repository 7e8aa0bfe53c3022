//! Reads UFO folders, for a lone UFO and for the masters of a designspace.
//!
//! norad parses each `.glif` file. The folder itself is read here, glyph by glyph, so that a broken
//! glyph doesn't stop the rest.

use std::path::{Component as PathPart, Path, PathBuf};

use kurbo::{Affine, Point};
use norad::PointType;

use super::builder::{self, Builder, LayerEntry, RawLayer};
use super::files::{Property, bad_source, read_xml, stem};
use super::model::{Family, SourceMaster};
use crate::font::design::DesignSpace;
use crate::font::{FontError, Metrics, Node, NodeKind};
use crate::parallel::Threads;

/// The font-wide data of a UFO, from `fontinfo.plist` and `lib.plist`.
pub(super) struct Ufo {
    folder: PathBuf,
    pub family: Option<String>,
    pub style: Option<String>,
    pub metrics: Metrics,
    pub lib: Property,
}

/// Reads a lone UFO as a font with one master and no axes.
pub(super) fn open(path: &Path) -> Result<Family, FontError> {
    let mut files = Vec::new();
    let ufo = Ufo::open(path, &mut files)?;
    let mut builder = ufo.builder();
    let master = builder.master(SourceMaster {
        name: ufo.style.clone().unwrap_or_else(|| stem(path)),
        coords: Vec::new(),
        is_sparse: false,
    });
    for entry in ufo.layer(None, &mut files)? {
        builder.add(master, entry);
    }
    let family = ufo.family.unwrap_or_else(|| stem(path));
    let name = Vec::from_iter([family].into_iter().chain(ufo.style)).join(" ");
    let fonts = vec![builder.finish(name, ufo.metrics, DesignSpace::default())];
    Ok(Family { fonts, files })
}

impl Ufo {
    /// Reads the font-wide data, and adds the paths of its files to `files`.
    pub fn open(folder: &Path, files: &mut Vec<PathBuf>) -> Result<Self, FontError> {
        let metadata = folder
            .metadata()
            .map_err(|error| bad_source(folder, None, error))?;
        if !metadata.is_dir() {
            return Err(bad_source(
                folder,
                None,
                "a UFO is a folder, and this is a file; unpack it if it is zipped",
            ));
        }
        let [info_file, lib_file] = ["fontinfo.plist", "lib.plist"].map(|name| folder.join(name));
        let info = Property::read_optional(&info_file)?;
        let lib = Property::read_optional(&lib_file)?;
        let number = |key| info.number(key, &info_file);
        let em = number("unitsPerEm")?.unwrap_or(1000.0);
        if em < 1.0 {
            return Err(bad_source(&info_file, None, "unitsPerEm is under 1"));
        }
        let gap = number("openTypeHheaLineGap")?;
        // Unless told, compilers make a line 1.2 em high.
        let line = number("ascender")?.zip(number("descender")?);
        let line = line.map(|(top, bottom)| {
            [
                top,
                bottom,
                gap.unwrap_or((1.2 * em - top + bottom).max(0.0)),
            ]
        });
        let metrics = Metrics::new(em, line, [number("xHeight")?, number("capHeight")?]);
        let [family, style] =
            ["familyName", "styleName"].map(|key| Some(info.get(key)?.text()?.into()));
        files.extend([info_file, lib_file]);
        Ok(Self {
            folder: folder.into(),
            family,
            style,
            metrics,
            lib,
        })
    }

    /// Makes an empty builder that knows this font's glyph order, and which glyphs are not exported
    /// or have colour.
    pub fn builder(&self) -> Builder {
        let mut builder = Builder::default();
        builder.order = self.lib.names("public.glyphOrder");
        builder
            .non_exported
            .extend(self.lib.names("public.skipExportGlyphs"));
        let colored = self.lib.get("com.github.googlei18n.ufo2ft.colorLayers");
        builder.colored.extend(
            colored
                .iter()
                .flat_map(|layers| layers.entries())
                .map(|(name, _)| name.clone()),
        );
        builder
    }

    /// Reads the glyphs of the layer with this name, or of the default layer, in parallel. It adds
    /// the files that it reads to `files`.
    pub fn layer(
        &self,
        name: Option<&str>,
        files: &mut Vec<PathBuf>,
    ) -> Result<Vec<LayerEntry>, FontError> {
        let folder = match name {
            None => self.folder.join("glyphs"),
            Some(name) => {
                let file = self.folder.join("layercontents.plist");
                let layers = Property::read(&file)?;
                let folder = layers.items().iter().find_map(|pair| match pair.items() {
                    [own, folder] if own.text() == Some(name) => inside(&self.folder, folder),
                    _ => None,
                });
                files.push(file.clone());
                folder
                    .ok_or_else(|| bad_source(&file, None, format!("there is no layer {name:?}")))?
            }
        };
        let index = folder.join("contents.plist");
        let contents = Property::read(&index)?;
        let place = |(name, file): &(String, Property)| match inside(&folder, file) {
            Some(file) => Ok((name.clone(), file)),
            None => Err(bad_source(
                &index,
                None,
                format!("the glyph {name:?} has no file in this folder"),
            )),
        };
        let places = contents
            .entries()
            .iter()
            .map(place)
            .collect::<Result<Vec<_>, _>>()?;
        let entry = |(name, file): &(String, PathBuf)| {
            let text = read_xml(file).map_err(|error| error.to_string());
            // A finding points to the line on which the glyph's outline begins.
            let outline = text
                .as_ref()
                .ok()
                .and_then(|text| text.lines().position(|line| line.contains("<outline")));
            LayerEntry {
                name: name.clone(),
                file: file.as_path().into(),
                line: outline.unwrap_or(0) + 1,
                drawing: text.and_then(|text| {
                    drawing(&text).map_err(|cause| bad_source(file, None, cause).to_string())
                }),
            }
        };
        let mut entries = Vec::new();
        let read = |run: std::ops::Range<usize>| Vec::from_iter(places[run].iter().map(entry));
        Threads::available().for_each_in_order(places.len(), 64, read, |some| entries.extend(some));
        files.extend(places.into_iter().map(|(_, file)| file).chain([index]));
        Ok(entries)
    }
}

/// Joins a name from a property list to `folder`. It returns `None` for an absolute path or one
/// with `..`, which could lead out of the folder.
fn inside(folder: &Path, name: &Property) -> Option<PathBuf> {
    let name = Path::new(name.text()?);
    name.components()
        .all(|part| matches!(part, PathPart::Normal(_)))
        .then(|| folder.join(name))
}

/// Parses the text of a `.glif` file.
fn drawing(glif: &str) -> Result<RawLayer, String> {
    let glyph = norad::Glyph::parse_raw(glif.as_bytes()).map_err(|error| error.to_string())?;
    let node = |point: &norad::ContourPoint| {
        let kind = match point.typ {
            PointType::OffCurve => NodeKind::QuadraticHandle,
            _ => NodeKind::OnCurve,
        };
        let node = Node {
            point: Point::new(point.x, point.y),
            kind,
            is_smooth: point.smooth,
        };
        (node, point.typ == PointType::Curve)
    };
    let contour = |contour: &norad::Contour| {
        let nodes = builder::with_handle_kinds(contour.points.iter().map(node).collect());
        builder::contour(nodes, contour.is_closed())
    };
    let component = |part: &norad::Component| {
        let place = part.transform;
        let transform = [
            place.x_scale,
            place.xy_scale,
            place.yx_scale,
            place.y_scale,
            place.x_offset,
            place.y_offset,
        ];
        (part.base.to_string(), Affine::new(transform))
    };
    Ok(RawLayer {
        characters: glyph.codepoints.iter().collect(),
        advance: glyph.width,
        contours: glyph.contours.iter().map(contour).collect(),
        components: glyph.components.iter().map(component).collect(),
    })
}
