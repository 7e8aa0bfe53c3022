//! Turns what a reader of any format finds into a [`Source`].
//!
//! A reader adds masters and layers to a [`Builder`], with glyphs and components known by name.
//! [`Builder::finish`] numbers the glyphs, resolves the names and checks the limits. A glyph that
//! is broken gets an error of its own, so that it doesn't stop the rest.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use kurbo::Affine;

use super::model::{Layer, Source, SourceGlyph, SourceMaster};
use crate::font::design::DesignSpace;
use crate::font::{Component, Contour, GlyphId, GlyphPoints, Metrics, Node, NodeKind};

/// This and the next two limits are the same as for a compiled glyph.
const MAX_POINTS: usize = 65_536;
const MAX_COMPONENTS: usize = 2048;
const MAX_DEPTH: usize = 64;
/// Far more than a compiled font can hold, and little enough that no product of two overflows.
const MAX_COORDINATE: f64 = 1e7;

/// A glyph in one master, as its file has it. Components are still known by name.
#[derive(Clone, Debug, Default)]
pub(super) struct RawLayer {
    pub characters: Vec<char>,
    pub advance: f64,
    pub contours: Vec<Contour>,
    pub components: Vec<(String, Affine)>,
}

/// A layer as a reader hands it over, with its glyph's name and where it is defined.
#[derive(Clone, Debug)]
pub(super) struct LayerEntry {
    pub name: String,
    pub file: Arc<Path>,
    pub line: usize,
    /// The layer, or why it can't be read.
    pub drawing: Result<RawLayer, String>,
}

/// Makes a contour that starts where a compiler would start it: at its first point on the curve.
pub(super) fn contour(mut nodes: Vec<Node>, is_closed: bool) -> Contour {
    let first = nodes.iter().position(Node::is_on_curve).unwrap_or(0);
    if is_closed {
        nodes.rotate_left(first);
    } else {
        // Handles beyond the ends belong to no curve.
        let last = nodes.iter().rposition(Node::is_on_curve);
        nodes.truncate(last.map_or(0, |last| last + 1));
        nodes.drain(..first);
    }
    // A cubic with one handle is a quadratic.
    for run in nodes.split_mut(Node::is_on_curve) {
        if let [only] = run {
            only.kind = NodeKind::QuadraticHandle;
        }
    }
    Contour {
        nodes,
        is_closed,
        component: None,
    }
}

/// Marks the handles of cubics as such; all handles come in marked as quadratic.
///
/// A source stores a curve's type on its end point, so each node comes with whether it ends a
/// cubic, and the nodes are walked backwards. Handles after the last point on the curve lead round
/// to the first.
pub(super) fn with_handle_kinds(nodes: Vec<(Node, bool)>) -> Vec<Node> {
    let first = nodes.iter().find(|(node, _)| node.is_on_curve());
    let mut is_cubic = first.is_some_and(|&(_, ends_cubic)| ends_cubic);
    let backwards = nodes.into_iter().rev().map(|(mut node, ends_cubic)| {
        if node.is_on_curve() {
            is_cubic = ends_cubic;
        } else if is_cubic {
            node.kind = NodeKind::CubicHandle;
        }
        node
    });
    let mut nodes = Vec::from_iter(backwards);
    nodes.reverse();
    nodes
}

/// Collects the masters and the layers of one font.
#[derive(Default)]
pub(super) struct Builder {
    masters: Vec<SourceMaster>,
    /// Each layer with the index of its master.
    entries: Vec<(usize, LayerEntry)>,
    /// The glyph order that the source gives. Glyphs that it doesn't list follow, by master and
    /// then as they were added.
    pub order: Vec<String>,
    /// The names of the glyphs that the source says not to export.
    pub non_exported: HashSet<String>,
    pub colored: HashSet<String>,
}

impl Builder {
    /// Returns the index of the master at these coordinates, and adds `place` if there is none yet.
    /// The default must be added first.
    pub fn master(&mut self, place: SourceMaster) -> usize {
        let known = self
            .masters
            .iter()
            .position(|known| known.coords == place.coords);
        known.unwrap_or_else(|| {
            self.masters.push(place);
            self.masters.len() - 1
        })
    }

    pub fn add(&mut self, master: usize, entry: LayerEntry) {
        self.entries.push((master, entry));
    }

    /// Makes the source, with no instances and no discrete axes. A `.notdef` is added if it has
    /// none.
    pub fn finish(mut self, name: String, metrics: Metrics, space: DesignSpace) -> Source {
        self.entries.sort_by_key(|&(master, _)| master);
        let drawn: HashSet<&str> = self
            .entries
            .iter()
            .map(|(_, entry)| entry.name.as_str())
            .collect();
        let listed = self
            .order
            .iter()
            .map(String::as_str)
            .filter(|name| drawn.contains(name));
        let added = self.entries.iter().map(|(_, entry)| entry.name.as_str());
        let mut glyphs = Vec::new();
        let mut by_name = HashMap::new();
        for name in [".notdef"].into_iter().chain(listed).chain(added) {
            if !by_name.contains_key(name) {
                by_name.insert(name.to_owned(), glyphs.len() as GlyphId);
                glyphs.push(SourceGlyph {
                    name: name.into(),
                    is_exported: !self.non_exported.contains(name),
                    has_color: self.colored.contains(name),
                    layers: Vec::new(),
                    error: None,
                    variable: OnceLock::new(),
                });
            }
        }
        let mut by_character = BTreeMap::new();
        for (master, entry) in self.entries {
            let id = by_name[&entry.name];
            let glyph = &mut glyphs[id as usize];
            for &character in entry.drawing.iter().flat_map(|drawing| &drawing.characters) {
                if glyph.is_exported {
                    by_character.entry(character).or_insert(id);
                }
            }
            let master_name = &self.masters[master].name;
            let own = entry.drawing.and_then(|drawing| {
                let points = own_points(drawing, &by_name);
                points.map_err(|cause| format!("{} in {master_name} {cause}", glyph.name))
            });
            let own = own
                .map_err(|cause| glyph.error.get_or_insert(cause))
                .unwrap_or_default();
            // A sparse master may hold an empty glyph only so that others can name it as a
            // component. That is not a drawing to interpolate.
            let is_placeholder = self.masters[master].is_sparse
                && own.is_empty()
                && glyph
                    .layers
                    .first()
                    .is_some_and(|first| !first.own.is_empty());
            // Of two layers in one master, the first counts.
            if !is_placeholder && glyph.layers.last().is_none_or(|last| last.master != master) {
                glyph.layers.push(Layer {
                    master,
                    own,
                    file: entry.file,
                    line: entry.line,
                });
            }
        }
        let mut sizes = vec![None; glyphs.len()];
        for id in 0..glyphs.len() {
            check_limits(&mut glyphs, &mut sizes, id, 0);
        }
        export_components(&mut glyphs);
        Source {
            name,
            metrics,
            is_truetype: runs_clockwise(&glyphs),
            space,
            discrete_axes: Vec::new(),
            instances: Vec::new(),
            masters: self.masters,
            glyphs,
            by_name,
            by_character,
        }
    }
}

/// Resolves the names of a layer's components to ids, and checks its coordinates.
fn own_points(
    drawing: RawLayer,
    by_name: &HashMap<String, GlyphId>,
) -> Result<GlyphPoints, String> {
    let component = |(name, transform): &(String, Affine)| match by_name.get(name) {
        Some(&glyph) => Ok(Component {
            glyph,
            transform: *transform,
        }),
        None => Err(format!("has the component {name}, which the font lacks")),
    };
    let points = GlyphPoints {
        advance: drawing.advance,
        components: drawing
            .components
            .iter()
            .map(component)
            .collect::<Result<_, _>>()?,
        contours: drawing.contours,
    };
    require_in_range(&points)?;
    Ok(points)
}

pub(super) fn require_in_range(points: &GlyphPoints) -> Result<(), String> {
    if points
        .values()
        .iter()
        .all(|value| value.abs() <= MAX_COORDINATE)
    {
        Ok(())
    } else {
        Err(format!(
            "has a coordinate that is not a number within ±{MAX_COORDINATE}"
        ))
    }
}

/// The size of a glyph once all its components are decomposed: the most in any of its layers.
#[derive(Clone, Copy, Default)]
struct FlattenedSize {
    points: usize,
    components: usize,
    depth: usize,
}

/// Measures a glyph by a depth-first search of its components, with results kept in `sizes`.
///
/// A glyph that passes a limit or contains itself gets an error, and a glyph inherits the error of
/// any component. All later recursion through components relies on this to end.
fn check_limits(
    glyphs: &mut [SourceGlyph],
    sizes: &mut [Option<FlattenedSize>],
    id: usize,
    level: usize,
) -> FlattenedSize {
    const ENDLESS: FlattenedSize = FlattenedSize {
        points: 0,
        components: 0,
        depth: MAX_DEPTH + 1,
    };
    if let Some(size) = sizes[id].or((level > MAX_DEPTH).then_some(ENDLESS)) {
        return size;
    }
    // If the search comes back to this glyph, it finds a depth that is over the limit.
    sizes[id] = Some(ENDLESS);
    let mut most = FlattenedSize::default();
    for layer in 0..glyphs[id].layers.len() {
        let own = &glyphs[id].layers[layer].own;
        let mut points: usize = own.contours.iter().map(|contour| contour.nodes.len()).sum();
        let mut components = own.components.len();
        for part in Vec::from_iter(own.components.iter().map(|part| part.glyph as usize)) {
            let size = check_limits(glyphs, sizes, part, level + 1);
            points = points.saturating_add(size.points);
            components = components.saturating_add(size.components);
            most.depth = most.depth.max(size.depth + 1);
            if glyphs[id].error.is_none() {
                glyphs[id].error = glyphs[part].error.clone();
            }
        }
        most.points = most.points.max(points);
        most.components = most.components.max(components);
    }
    let SourceGlyph { name, error, .. } = &mut glyphs[id];
    if most.depth > MAX_DEPTH {
        error.get_or_insert(format!(
            "{name} holds itself, or over {MAX_DEPTH} levels of components"
        ));
    } else if most.points > MAX_POINTS || most.components > MAX_COMPONENTS {
        error.get_or_insert(format!(
            "{name} passes a limit: {MAX_COMPONENTS} components or {MAX_POINTS} points"
        ));
    }
    sizes[id] = Some(most);
    most
}

/// Marks as exported every glyph that an exported glyph uses as a component, at any depth.
fn export_components(glyphs: &mut [SourceGlyph]) {
    let exported = glyphs.iter().filter(|glyph| glyph.is_exported);
    let mut pending = Vec::from_iter(exported.flat_map(SourceGlyph::component_ids));
    while let Some(id) = pending.pop() {
        let glyph = &mut glyphs[id as usize];
        if !std::mem::replace(&mut glyph.is_exported, true) {
            pending.extend(glyph.component_ids());
        }
    }
}

/// Guesses whether outer contours run clockwise. Sources normally run anticlockwise, as PostScript
/// does, but those drawn in quadratics often follow TrueType. So it is true if most glyphs with
/// curves are quadratic and have a negative area.
fn runs_clockwise(glyphs: &[SourceGlyph]) -> bool {
    let vote = |layer: &Layer| {
        let mut nodes = layer.own.contours.iter().flat_map(|contour| &contour.nodes);
        let is_quadratic =
            nodes.find(|node| !node.is_on_curve())?.kind == NodeKind::QuadraticHandle;
        Some(if is_quadratic && layer.own.outline().signed_area() < 0.0 {
            1
        } else {
            -1
        })
    };
    glyphs
        .iter()
        .filter_map(|glyph| vote(glyph.layers.first()?))
        .sum::<i64>()
        > 0
}
