//! Collects what entities draw, in the drawing's own units with y up.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use kurbo::{Affine, Cap, Join, Rect, Size};

use super::clips::Clips;
use super::document::Document;
use super::polyline::{Polyline, is_wide, join};
use super::strings::key;
use crate::area::wide_polyline::{Taper, push_band};
use crate::drawing::{Color, Drawing, FillRule, Shape, Stroke, Style};
use crate::{AreaError, Outline, Segment};

/// Entities of one style share a shape up to this many elements, which saves most of the memory.
const ELEMENTS_PER_SHAPE: usize = 256;
/// A line type that repeats within this many millimetres looks solid.
const MIN_DASH_PERIOD: f64 = 0.05;

/// The longest miter of a wide polyline, in widths.
const MITER_LIMIT: f64 = 4.0;
/// The accuracy of the extents of a wide polyline, as a fraction of its size.
const EXTENTS_TOLERANCE: f64 = 1e-7;

/// An entity's layer, colour and line type, after all that it inherits has been resolved.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Appearance<'a> {
    pub layer: &'a [u8],
    pub color: Color,
    pub line_type: &'a [u8],
    pub line_scale: f64,
}

/// How an outline is to be drawn.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DrawMode {
    /// As a line of this width, in the entity's line type. Such lines may join into the edge of an
    /// area.
    Edge(f64),
    /// As solid lines that never bound an area, such as those of letters and hatch patterns.
    Line,
    Dot,
    Fill(FillRule),
}

/// What has been drawn, before it is given a page.
pub(super) struct Canvas {
    pub drawing: Drawing,
    /// The bounds of all that shows, including the widths of polylines.
    pub extents: Option<Rect>,
    /// How many entities of each kind are not drawn.
    pub left_out: BTreeMap<String, usize>,
    /// The millimetres in one unit.
    pub scale: f64,
}

/// Clips outlines, gives them their styles, and adds them to a canvas.
pub(super) struct Painter<'a, 'd> {
    pub canvas: Canvas,
    pub clips: Clips,
    document: &'d Document<'a>,
    /// The index in the drawing of each layer so far, by the key of its name.
    layers: HashMap<Vec<u8>, usize>,
    /// How the last shape was drawn, if later entities may share it or its style.
    latest: Option<(Appearance<'a>, DrawMode)>,
}

impl<'a, 'd> Painter<'a, 'd> {
    pub fn new(document: &'d Document<'a>, scale: f64) -> Self {
        let canvas = Canvas {
            drawing: Drawing::new(Size::ZERO),
            extents: None,
            left_out: BTreeMap::new(),
            scale,
        };
        Self {
            canvas,
            clips: Clips::default(),
            document,
            layers: HashMap::new(),
            latest: None,
        }
    }

    /// Draws what the clips leave of an outline.
    pub fn draw(
        &mut self,
        outline: &Outline,
        appearance: Appearance<'a>,
        mode: DrawMode,
    ) -> Result<(), AreaError> {
        check_finite(outline)?;
        let shown = match mode {
            DrawMode::Fill(rule) => self.clips.cut_area(outline, rule)?,
            _ => self.clips.cut_lines(outline)?,
        };
        match (shown, mode) {
            // Dashes must not begin again at the boundary, so the plot cuts them once it has made
            // them.
            (Some(shown), DrawMode::Edge(_)) if !self.dashes(appearance).is_empty() => {
                if let Some(bounds) = shown.bounds() {
                    self.extend(bounds);
                    let margin = bounds.size().max_side();
                    let mut shape = Shape::new(outline.clone(), self.style(appearance, mode));
                    shape.clips = self.clips.for_shape(bounds.inflate(margin, margin));
                    self.add_alone(shape, appearance);
                }
            }
            (shown, _) => self.add(shown.as_ref().unwrap_or(outline), appearance, mode),
        }
        Ok(())
    }

    /// Draws a polyline, which `plane` maps to the view. Its widths go into its style, and its
    /// outline stays the centre line.
    pub fn draw_polyline(
        &mut self,
        polyline: &Polyline,
        plane: Affine,
        appearance: Appearance<'a>,
    ) -> Result<(), AreaError> {
        let stretches = polyline.stretches();
        // A plane that is seen edge on shows no width.
        let is_edge_on = plane.determinant().abs() <= 1e-12 * plane.spectral_norm().powi(2);
        if stretches.is_empty() || is_edge_on {
            return self.draw(
                &(plane * polyline.outline()),
                appearance,
                DrawMode::Edge(0.0),
            );
        }
        for (tapers, is_closed) in stretches {
            if is_wide(&tapers[0]) {
                self.draw_wide(&tapers, is_closed, plane, appearance)?;
            } else {
                self.draw(
                    &(plane * join(tapers, is_closed)),
                    appearance,
                    DrawMode::Edge(0.0),
                )?;
            }
        }
        Ok(())
    }

    /// Draws a run of segments that have a width.
    fn draw_wide(
        &mut self,
        tapers: &[Taper],
        is_closed: bool,
        plane: Affine,
        appearance: Appearance<'a>,
    ) -> Result<(), AreaError> {
        let own = join(tapers.iter().copied(), is_closed);
        let widths = || tapers.iter().flat_map(|taper| taper.widths);
        let widest = widths().fold(0.0, f64::max);
        let accuracy =
            EXTENTS_TOLERANCE * (widest + own.bounds().unwrap_or_default().size().max_side());
        // The area that the widths cover is needed only for the extents, and to tell whether a clip
        // touches it.
        let mut band = Outline::new();
        push_band(tapers, is_closed, MITER_LIMIT, accuracy, &mut band);
        band.apply_affine(plane);
        check_finite(&band)?;
        let shown = self.clips.cut_area(&band, FillRule::NonZero)?;
        let Some(mut bounds) = shown.as_ref().unwrap_or(&band).bounds() else {
            return Ok(());
        };

        let scale = plane.determinant().abs().sqrt();
        let mode = DrawMode::Edge(widest * scale);
        let is_even = widths().all(|width| width == widest);
        // Whether the plane is a similarity, with or without a reflection.
        let keeps_angles = {
            let [a, b, c, d, ..] = plane.as_coeffs();
            (a - d).hypot(b + c).min((a + d).hypot(b - c)) <= 1e-13 * scale
        };
        // In the usual case it is an ordinary stroke of one width.
        if is_even && keeps_angles && shown.is_none() {
            self.extend(bounds);
            self.add(&(plane * own), appearance, mode);
            return Ok(());
        }
        // The edges of a tapered arc were approximated, so the extents get a margin.
        if !is_even
            && tapers
                .iter()
                .any(|taper| matches!(taper.segment, Segment::Arc(_)))
        {
            let margin = 2.0 * accuracy * plane.spectral_norm();
            bounds = bounds.inflate(margin, margin);
        }
        self.extend(bounds);
        // Widths and dashes are measured before a block is scaled unevenly.
        let mut style = self.style(appearance, mode);
        if !is_even {
            style.tapers = Vec::from_iter(
                tapers
                    .iter()
                    .map(|taper| taper.widths.map(|width| width * scale)),
            );
        }
        let mut shape = if keeps_angles {
            Shape::new(plane * own, style)
        } else {
            Shape::new(Affine::scale(scale) * own, style)
                .with_transform(plane * Affine::scale(scale.recip()))
        };
        if shown.is_some() {
            shape.clips = self.clips.for_shape(bounds);
        }
        self.add_alone(shape, appearance);
        Ok(())
    }

    /// Grows the extents to include `bounds`.
    fn extend(&mut self, bounds: Rect) {
        self.canvas.extents = Some(self.canvas.extents.map_or(bounds, |all| all.union(bounds)));
    }

    /// Adds a shape that no later entity may share.
    fn add_alone(&mut self, shape: Shape, appearance: Appearance<'a>) {
        let layer = self.layer(appearance.layer);
        self.canvas.drawing.shapes.push(shape.in_layer(layer));
        self.latest = None;
    }

    /// Adds an outline. If the last shape looks the same, is not filled and is still small, the
    /// outline is appended to it.
    fn add(&mut self, outline: &Outline, appearance: Appearance<'a>, mode: DrawMode) {
        let Some(bounds) = outline.bounds() else {
            return;
        };
        let half_width = if let DrawMode::Edge(width) = mode {
            width / 2.0
        } else {
            0.0
        };
        self.extend(bounds.inflate(half_width, half_width));
        let is_alike = self.latest.replace((appearance, mode)) == Some((appearance, mode));
        let (style, layer) = match self.canvas.drawing.shapes.last_mut() {
            Some(last)
                if is_alike
                    && last.style.fill.is_none()
                    && last.outline.elements().len() < ELEMENTS_PER_SHAPE =>
            {
                return last.outline.extend_from(outline);
            }
            Some(last) if is_alike => (Arc::clone(&last.style), last.layer),
            _ => (
                Arc::new(self.style(appearance, mode)),
                self.layer(appearance.layer),
            ),
        };
        self.canvas
            .drawing
            .shapes
            .last_mut()
            .into_iter()
            .for_each(|last| last.outline.shrink_to_fit());
        self.canvas
            .drawing
            .shapes
            .push(Shape::new(outline.clone(), style).in_layer(layer));
    }

    /// Returns the index of the layer with this name, and adds it to the drawing on first use.
    fn layer(&mut self, name: &[u8]) -> usize {
        *self
            .layers
            .entry(key(name))
            .or_insert_with(|| self.canvas.drawing.add_layer(self.document.string(name)))
    }

    fn style(&self, appearance: Appearance<'_>, mode: DrawMode) -> Style {
        let round = |width| Stroke {
            cap: Cap::Round,
            join: Join::Round,
            ..Stroke::new(appearance.color, width)
        };
        match mode {
            DrawMode::Fill(rule) => Style::filled(appearance.color, rule),
            DrawMode::Line | DrawMode::Dot => Style {
                stroke: Some(round(0.0)),
                marks_only: mode == DrawMode::Line,
                ..Style::default()
            },
            DrawMode::Edge(width) => {
                let stroke = if width > 0.0 {
                    Stroke {
                        miter_limit: MITER_LIMIT,
                        ..Stroke::new(appearance.color, width)
                    }
                } else {
                    round(0.0)
                };
                Style {
                    stroke: Some(Stroke {
                        dashes: self.dashes(appearance),
                        ..stroke
                    }),
                    encloses: true,
                    ..Style::default()
                }
            }
        }
    }

    /// Converts a line type to lengths of dashes and gaps in turn, starting with a dash. The result
    /// is empty for a line that is solid or looks so.
    fn dashes(&self, appearance: Appearance<'_>) -> Vec<f64> {
        let mut lengths = vec![0.0];
        for length in self
            .document
            .line_types
            .get(&key(appearance.line_type))
            .into_iter()
            .flatten()
        {
            // Neighbours of the same kind are merged, and a change of kind starts a new length.
            let is_in_gap = lengths.len() % 2 == 0;
            lengths.extend((is_in_gap != (*length < 0.0)).then_some(0.0));
            lengths
                .last_mut()
                .into_iter()
                .for_each(|last| *last += length.abs() * appearance.line_scale);
        }
        let is_dashed =
            lengths.len() > 1 && lengths.iter().sum::<f64>() * self.canvas.scale >= MIN_DASH_PERIOD;
        lengths.resize(
            if is_dashed {
                lengths.len().next_multiple_of(2)
            } else {
                0
            },
            0.0,
        );
        lengths
    }
}

fn check_finite(outline: &Outline) -> Result<(), AreaError> {
    match outline.control_bounds() {
        Some(bounds) if !bounds.is_finite() => Err(AreaError::NotFinite),
        _ => Ok(()),
    }
}
