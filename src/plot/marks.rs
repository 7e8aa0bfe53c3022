//! What each shape asks of the pen: lines to follow, and areas to fill or to cover with.

use kurbo::Cap;

use super::strokes::{dash, dash_count, has_length, widen};
use super::{FillMode, PlotError, PlotOptions, StrokeMode};
use crate::Outline;
use crate::drawing::{Color, FillRule, Paint, Shape, WarningKind, Warnings};

/// A paint that is at least this opaque hides what is below it.
const OPAQUE: f64 = 0.999;

/// One fill or one stroke of a shape, in the shape's own coordinates.
pub(super) struct Mark<'a> {
    pub shape: &'a Shape,
    /// `None` for the shape's own outline.
    remade: Option<Outline>,
    pub paint: Paint,
    pub role: Role,
    /// The rule of the area that it hides, if it hides any.
    pub covers: Option<FillRule>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The pen follows the outline.
    Line,
    /// The pen follows the boundary of what the outline fills.
    Border,
    /// The pen fills the outline.
    Area(FillRule),
    /// The pen draws nothing.
    CoverOnly,
}

impl Mark<'_> {
    pub fn outline(&self) -> &Outline {
        self.remade.as_ref().unwrap_or(&self.shape.outline)
    }
}

/// Lists the marks of shapes in paint order.
pub(super) struct Marker<'a, 'w> {
    pub options: &'a PlotOptions,
    /// On the drawing's page, for dashes and the edges of wide strokes.
    pub accuracy: f64,
    pub dashes: f64,
    pub wide_segments: usize,
    pub warnings: &'w mut Warnings,
}

impl<'a> Marker<'a, '_> {
    pub fn add(&mut self, shape: &'a Shape, marks: &mut Vec<Mark<'a>>) -> Result<(), PlotError> {
        let (options, style, first) = (self.options, &shape.style, marks.len());
        let fills_areas = matches!(options.fill, FillMode::Hatch | FillMode::Concentric);
        let is_wide = options.strokes == StrokeMode::Wide;
        let mut push = |remade, paint: Paint, role, rule: Option<FillRule>| {
            let covers = rule.filter(|_| options.hide_covered && paint.opacity >= OPAQUE);
            let role = if options.paper_color.is_some_and(|paper| paint.color.is_like(paper)) {
                Role::CoverOnly
            } else {
                role
            };
            if role != Role::CoverOnly || covers.is_some() {
                marks.push(Mark { shape, remade, paint, role, covers });
            }
        };
        if !style.is_painted() && options.unpainted {
            push(None, Color::BLACK.into(), Role::Line, None);
        } else if !style.is_painted() {
            self.warnings.add(WarningKind::Unpainted);
        }
        if let Some(fill) = style.fill {
            // A path is drawn once: where a stroke follows it already, the fill only covers.
            let is_traced = style.stroke.as_ref().is_some_and(|stroke| {
                !is_wide && !options.paper_color.is_some_and(|paper| stroke.paint.color.is_like(paper))
            });
            match options.fill {
                _ if fills_areas => push(None, fill.paint, Role::Area(fill.rule), Some(fill.rule)),
                FillMode::Outline if !is_traced => {
                    push(without_dots(&shape.outline), fill.paint, Role::Line, Some(fill.rule))
                }
                _ => push(None, fill.paint, Role::CoverOnly, Some(fill.rule)),
            }
        }
        if let Some(stroke) = &style.stroke {
            let [a, b, c, d, ..] = shape.transform.as_coeffs();
            let accuracy = self.accuracy / a.hypot(b).hypot(c.hypot(d));
            let mut remade = None;
            if !stroke.dashes.is_empty() && !options.solid {
                self.dashes += dash_count(&shape.outline, &stroke.dashes);
                if self.dashes > PlotError::MAX_DASHES as f64 {
                    return Err(PlotError::TooManyDashes);
                }
                let dashes = dash(&shape.outline, &stroke.dashes, stroke.dash_offset, accuracy)?;
                remade = Some(without_dots(&dashes).filter(|_| stroke.cap == Cap::Butt).unwrap_or(dashes));
            }
            if !is_wide || (stroke.width == 0.0 && !fills_areas) {
                push(remade, stroke.paint, Role::Line, None);
            } else if stroke.width > 0.0 {
                let outline = remade.as_ref().unwrap_or(&shape.outline);
                let size =
                    outline.control_bounds().map_or(0.0, |bounds| bounds.size().max_side()) + stroke.width;
                let check = |more: usize| match self.wide_segments + more {
                    total @ ..=PlotError::MAX_WIDE_SEGMENTS => Ok(total),
                    _ => Err(PlotError::TooManyWideSegments),
                };
                check(2 * outline.elements().len())?;
                let area = widen(outline, stroke, accuracy.max(1e-9 * size));
                self.wide_segments = check(area.elements().len())?;
                push(
                    Some(area),
                    stroke.paint,
                    if fills_areas { Role::Area(FillRule::NonZero) } else { Role::Border },
                    Some(FillRule::NonZero),
                );
            }
        }
        if style.fill_on_top && (is_wide || fills_areas) {
            marks[first..].reverse();
        }
        if (fills_areas || options.layers == super::LayerMode::Color)
            && marks[first..].iter().any(|mark| mark.paint.is_mean && mark.role != Role::CoverOnly)
        {
            self.warnings.add(WarningKind::MeanColor);
        }
        Ok(())
    }
}

/// The outline without its subpaths of no length, or `None` if it has none.
fn without_dots(outline: &Outline) -> Option<Outline> {
    if outline.subpaths().all(|subpath| has_length(&subpath)) {
        return None;
    }
    let mut kept = Outline::new();
    outline.subpaths().filter(has_length).for_each(|subpath| kept.push_subpath(subpath));
    Some(kept)
}
