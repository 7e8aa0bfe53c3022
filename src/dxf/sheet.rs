//! Collects what entities draw, in the drawing's own units with y up.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use kurbo::{Affine, Cap, Join, Rect, Size};

use super::clips::Clips;
use super::document::{Document, key};
use super::polyline::{Polyline, is_wide, join};
use crate::area::wide_polyline::{Taper, push_band};
use crate::drawing::{Color, Drawing, FillRule, Shape, Stroke, Style};
use crate::{AreaError, Outline, Segment};

/// Entities of one style share a shape up to this many elements, which saves most of the memory.
const ELEMENTS_IN_A_SHAPE: usize = 256;
/// A line type that repeats within this many millimetres looks solid.
const FINEST_PATTERN: f64 = 0.05;

/// The longest miter of a wide polyline, in widths.
const MITER_LIMIT: f64 = 4.0;
/// The extents of a wide polyline are found within this share of its size.
const EXTENTS_SHARE: f64 = 1e-7;

/// How an entity looks, with all that it takes from its layer and its block.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Look<'a> {
    pub layer: &'a [u8],
    pub color: Color,
    pub line_type: &'a [u8],
    pub line_scale: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ink {
    /// In its line type, and this wide. Such lines may join into the edge of an area.
    Edge(f64),
    /// Solid lines that stand for no edge, as those of letters and patterns.
    Line,
    Dot,
    Fill(FillRule),
}

pub(super) struct Sheet {
    pub drawing: Drawing,
    pub extents: Option<Rect>,
    /// How many entities of each kind are not drawn.
    pub left_out: BTreeMap<String, usize>,
    /// The millimetres in one unit.
    pub scale: f64,
}

pub(super) struct Pen<'a, 'd> {
    pub sheet: Sheet,
    pub clips: Clips,
    document: &'d Document<'a>,
    layers: HashMap<Vec<u8>, usize>,
    latest: Option<(Look<'a>, Ink)>,
}

impl<'a, 'd> Pen<'a, 'd> {
    pub fn new(document: &'d Document<'a>, scale: f64) -> Self {
        let sheet = Sheet {
            drawing: Drawing::new(Size::ZERO),
            extents: None,
            left_out: BTreeMap::new(),
            scale,
        };
        Self {
            sheet,
            clips: Clips::default(),
            document,
            layers: HashMap::new(),
            latest: None,
        }
    }

    /// Draws what the clips leave of an outline.
    pub fn draw(&mut self, outline: &Outline, look: Look<'a>, ink: Ink) -> Result<(), AreaError> {
        check_finite(outline)?;
        let shown = match ink {
            Ink::Fill(rule) => self.clips.cut_area(outline, rule)?,
            _ => self.clips.cut_lines(outline)?,
        };
        match (shown, ink) {
            // Dashes must not begin again at the boundary, so the plot cuts them once it has made
            // them.
            (Some(shown), Ink::Edge(_)) if !self.dashes(look).is_empty() => {
                if let Some(bounds) = shown.bounds() {
                    self.extend(bounds);
                    let margin = bounds.size().max_side();
                    let mut shape = Shape::new(outline.clone(), self.style(look, ink));
                    shape.clips = self.clips.for_shape(bounds.inflate(margin, margin));
                    self.add_alone(shape, look);
                }
            }
            (shown, _) => self.add(shown.as_ref().unwrap_or(outline), look, ink),
        }
        Ok(())
    }

    /// Draws a polyline of a plane. Its widths go into its style, and its outline stays the centre
    /// line.
    pub fn draw_polyline(
        &mut self,
        polyline: &Polyline,
        plane: Affine,
        look: Look<'a>,
    ) -> Result<(), AreaError> {
        let stretches = polyline.stretches();
        // A plane that is seen edge on shows no width.
        let is_edge_on = plane.determinant().abs() <= 1e-12 * plane.spectral_norm().powi(2);
        if stretches.is_empty() || is_edge_on {
            return self.draw(&(plane * polyline.outline()), look, Ink::Edge(0.0));
        }
        for (tapers, is_closed) in stretches {
            if is_wide(&tapers[0]) {
                self.draw_wide(&tapers, is_closed, plane, look)?;
            } else {
                self.draw(&(plane * join(tapers, is_closed)), look, Ink::Edge(0.0))?;
            }
        }
        Ok(())
    }

    fn draw_wide(
        &mut self,
        tapers: &[Taper],
        is_closed: bool,
        plane: Affine,
        look: Look<'a>,
    ) -> Result<(), AreaError> {
        let own = join(tapers.iter().copied(), is_closed);
        let widths = || tapers.iter().flat_map(|taper| taper.widths);
        let widest = widths().fold(0.0, f64::max);
        let accuracy =
            EXTENTS_SHARE * (widest + own.bounds().unwrap_or_default().size().max_side());
        let mut band = Outline::new();
        push_band(tapers, is_closed, MITER_LIMIT, accuracy, &mut band);
        band.apply_affine(plane);
        check_finite(&band)?;
        let shown = self.clips.cut_area(&band, FillRule::NonZero)?;
        let Some(mut bounds) = shown.as_ref().unwrap_or(&band).bounds() else {
            return Ok(());
        };

        let scale = plane.determinant().abs().sqrt();
        let ink = Ink::Edge(widest * scale);
        let is_even = widths().all(|width| width == widest);
        let keeps_angles = {
            let [a, b, c, d, ..] = plane.as_coeffs();
            (a - d).hypot(b + c).min((a + d).hypot(b - c)) <= 1e-13 * scale
        };
        if is_even && keeps_angles && shown.is_none() {
            self.extend(bounds);
            self.add(&(plane * own), look, ink);
            return Ok(());
        }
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
        let mut style = self.style(look, ink);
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
        self.add_alone(shape, look);
        Ok(())
    }

    fn extend(&mut self, bounds: Rect) {
        self.sheet.extents = Some(self.sheet.extents.map_or(bounds, |all| all.union(bounds)));
    }

    /// Adds a shape that no later entity may share.
    fn add_alone(&mut self, shape: Shape, look: Look<'a>) {
        let layer = self.layer(look.layer);
        self.sheet.drawing.shapes.push(shape.in_layer(layer));
        self.latest = None;
    }

    fn add(&mut self, outline: &Outline, look: Look<'a>, ink: Ink) {
        let Some(bounds) = outline.bounds() else {
            return;
        };
        let reach = if let Ink::Edge(width) = ink {
            width / 2.0
        } else {
            0.0
        };
        self.extend(bounds.inflate(reach, reach));
        let is_alike = self.latest.replace((look, ink)) == Some((look, ink));
        let (style, layer) = match self.sheet.drawing.shapes.last_mut() {
            Some(last)
                if is_alike
                    && last.style.fill.is_none()
                    && last.outline.elements().len() < ELEMENTS_IN_A_SHAPE =>
            {
                return last.outline.extend_from(outline);
            }
            Some(last) if is_alike => (Arc::clone(&last.style), last.layer),
            _ => (Arc::new(self.style(look, ink)), self.layer(look.layer)),
        };
        self.sheet
            .drawing
            .shapes
            .last_mut()
            .into_iter()
            .for_each(|last| last.outline.shrink_to_fit());
        self.sheet
            .drawing
            .shapes
            .push(Shape::new(outline.clone(), style).in_layer(layer));
    }

    fn layer(&mut self, name: &[u8]) -> usize {
        *self
            .layers
            .entry(key(name))
            .or_insert_with(|| self.sheet.drawing.add_layer(self.document.string(name)))
    }

    fn style(&self, look: Look<'_>, ink: Ink) -> Style {
        let round = |width| Stroke {
            cap: Cap::Round,
            join: Join::Round,
            ..Stroke::new(look.color, width)
        };
        match ink {
            Ink::Fill(rule) => Style::filled(look.color, rule),
            Ink::Line | Ink::Dot => Style {
                stroke: Some(round(0.0)),
                marks_only: ink == Ink::Line,
                ..Style::default()
            },
            Ink::Edge(width) => {
                let stroke = if width > 0.0 {
                    Stroke {
                        miter_limit: MITER_LIMIT,
                        ..Stroke::new(look.color, width)
                    }
                } else {
                    round(0.0)
                };
                Style {
                    stroke: Some(Stroke {
                        dashes: self.dashes(look),
                        ..stroke
                    }),
                    encloses: true,
                    ..Style::default()
                }
            }
        }
    }

    /// Dashes and gaps in turn, from a dash on.
    fn dashes(&self, look: Look<'_>) -> Vec<f64> {
        let mut lengths = vec![0.0];
        for length in self
            .document
            .line_types
            .get(&key(look.line_type))
            .into_iter()
            .flatten()
        {
            let is_in_gap = lengths.len() % 2 == 0;
            lengths.extend((is_in_gap != (*length < 0.0)).then_some(0.0));
            lengths
                .last_mut()
                .into_iter()
                .for_each(|last| *last += length.abs() * look.line_scale);
        }
        let is_dashed =
            lengths.len() > 1 && lengths.iter().sum::<f64>() * self.sheet.scale >= FINEST_PATTERN;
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
