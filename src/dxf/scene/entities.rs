//! Turns each kind of entity into an outline, and hands it to the painter.

use kurbo::{Affine, Line};

use super::{Scene, spend};
use crate::drawing::{FillRule, WarningKind};
use crate::dxf::canvas::{Appearance, DrawMode};
use crate::dxf::groups::quoted;
use crate::dxf::polyline::{Polyline, Vertex};
use crate::dxf::record::Record;
use crate::dxf::space::Space;
use crate::dxf::spline::Spline;
use crate::dxf::{ReadError, curves, hatch, markup};
use crate::font::Typeface;
use crate::input::Limit;
use crate::{Outline, Segment};

impl<'a> Scene<'a, '_> {
    /// Draws any entity that inserts no block.
    ///
    /// It is never inlined, to keep its locals off the stack while nested blocks are followed by
    /// recursion.
    #[inline(never)]
    pub(super) fn entity(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        appearance: Appearance<'a>,
    ) -> Result<(), ReadError> {
        let edge = |segment: Segment| Some((Outline::from(segment), DrawMode::Edge(0.0)));
        let line = |from, to| {
            Line::new(
                space.point(record.point_3d(from)),
                space.point(record.point_3d(to)),
            )
            .into()
        };
        let drawn = match record.kind {
            b"LINE" => edge(line(10, 11)),
            b"POINT" => Some((Outline::from(line(10, 10)), DrawMode::Dot)),
            b"ARC" | b"CIRCLE" => edge(curves::arc(record, space)),
            b"ELLIPSE" => edge(curves::ellipse(record, space)),
            b"LWPOLYLINE" => return self.lwpolyline(record, space, appearance),
            b"POLYLINE" => return self.polyline(record, space, appearance),
            b"SPLINE" => self.spline(record, space),
            b"HATCH" => self.hatch(record, space)?,
            b"SOLID" => {
                // The corners are stored in zigzag order, and a triangle has no fourth.
                let corners = [10, 11, if record.find(13).is_some() { 13 } else { 12 }, 12]
                    .map(|code| record.point(code));
                Some((
                    space.of_object(record).plane(record.number(30))
                        * Outline::polyline(corners, true),
                    DrawMode::Fill(FillRule::EvenOdd),
                ))
            }
            b"TEXT" | b"MTEXT" | b"ATTRIB" | b"ATTDEF" | b"RTEXT" | b"ARCALIGNEDTEXT"
                if self.no_text =>
            {
                None
            }
            // An attribute may be invisible, and its definition shows in a block only if it is
            // constant.
            b"ATTRIB" | b"ATTDEF" if record.has_flag(70, 1) => None,
            b"ATTDEF" if !self.open_blocks.is_empty() && !record.has_flag(70, 2) => None,
            b"TEXT" | b"MTEXT" | b"ATTRIB" | b"ATTDEF" => Some(self.text(record, space)?),
            // `polyline` has read its vertices already, and a viewport is not part of the drawing.
            b"VERTEX" | b"SEQEND" | b"VIEWPORT" => None,
            _ => self.leave_out(record, ""),
        };
        let Some((outline, mode)) = drawn else {
            return Ok(());
        };
        let outcome = self.painter.draw(&outline, appearance, mode);
        self.check_and_spend(outcome, outline.elements().len(), record)
    }

    /// Draws an `LWPOLYLINE`, which holds its own vertices. Group 38 is its elevation.
    fn lwpolyline(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        appearance: Appearance<'a>,
    ) -> Result<(), ReadError> {
        let mut polyline = Polyline::of_groups(&record.groups, record.has_flag(70, 1));
        // As in AutoCAD, a constant width outranks those of the vertices.
        if let Some(width) = record.find(43).filter(|&width| width != 0.0) {
            polyline
                .vertices
                .iter_mut()
                .for_each(|vertex| vertex.widths = [width.abs(); 2]);
        }
        let plane = space.of_object(record).plane(record.number(38));
        let outcome = self.painter.draw_polyline(&polyline, plane, appearance);
        self.check_and_spend(outcome, polyline.vertices.len() + 1, record)
    }

    /// Draws a `POLYLINE`, whose vertices are the `VERTEX` records that follow it. Meshes are left
    /// out, and so are the control points of a spline-fitted polyline.
    fn polyline(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        appearance: Appearance<'a>,
    ) -> Result<(), ReadError> {
        const IS_3D: i64 = 8;
        const IS_MESH: i64 = 16 | 64;
        const IS_SPLINE_FRAME: i64 = 16;
        if record.has_flag(70, IS_MESH) {
            self.leave_out(record, " mesh");
            return Ok(());
        }
        let is_3d = record.has_flag(70, IS_3D);
        let mut polyline = Polyline {
            vertices: Vec::new(),
            is_closed: record.has_flag(70, 1),
        };
        let default_widths = [40, 41].map(|code| (code, record.number(code)));
        let mut vertex = Record::before(record.after);
        while vertex.advance()? && vertex.kind == b"VERTEX" {
            vertex.check_numbers()?;
            if !vertex.has_flag(70, IS_SPLINE_FRAME) {
                polyline.vertices.push(if is_3d {
                    Vertex {
                        point: space.point(vertex.point_3d(10)),
                        ..Vertex::default()
                    }
                } else {
                    Vertex {
                        point: vertex.point(10),
                        bulge: vertex.number(42),
                        widths: default_widths
                            .map(|(code, default)| vertex.find(code).unwrap_or(default).abs()),
                    }
                });
            }
        }
        let plane = if is_3d {
            Affine::IDENTITY
        } else {
            space.of_object(record).plane(record.number(30))
        };
        let outcome = self.painter.draw_polyline(&polyline, plane, appearance);
        self.check_and_spend(outcome, polyline.vertices.len() + 1, record)
    }

    /// Converts a `SPLINE`, and records how far the result may be from it. An invalid one gives a
    /// warning and no outline.
    fn spline(&mut self, record: &Record<'a>, space: &Space) -> Option<(Outline, DrawMode)> {
        let numbers = |code| record.all(code).map(|group| group.number).collect();
        let spline = Spline {
            degree: record.find(71).unwrap_or(3.0) as usize,
            is_closed: record.has_flag(70, 1),
            knots: numbers(40),
            weights: numbers(41),
            control_points: record.points_3d(10),
            fit_points: record.points_3d(11),
            tangents: [12, 13].map(|code| record.find(code).map(|_| record.point_3d(code))),
        };
        let canvas = &mut self.painter.canvas;
        match spline.outline(space, canvas.scale) {
            Ok((outline, deviation)) => {
                canvas.drawing.deviation = canvas.drawing.deviation.max(deviation * canvas.scale);
                Some((outline, DrawMode::Edge(0.0)))
            }
            Err(error) => {
                canvas
                    .drawing
                    .warnings
                    .add_with(WarningKind::BadEntity, || {
                        format!("SPLINE at line {}: {error}", record.line)
                    });
                None
            }
        }
    }

    /// Converts a `HATCH` to the lines of its pattern. It becomes a fill if it is solid (group 70),
    /// or, with a warning, if its pattern can't be drawn.
    fn hatch(
        &mut self,
        record: &Record<'a>,
        space: &Space,
    ) -> Result<Option<(Outline, DrawMode)>, ReadError> {
        let plane = space.of_object(record).plane(record.number(30));
        let area = hatch::boundary(record, self.painter.canvas.scale * plane.spectral_norm());
        if !record.has_flag(70, 1) && !area.is_empty() {
            if let Some((lines, tried)) = hatch::pattern(record, &area) {
                spend(&mut self.segments, tried, Limit::Segments, record)?;
                return Ok(Some((plane * lines, DrawMode::Line)));
            }
            let name = || {
                format!(
                    "{} at line {}",
                    quoted(record.text(2).unwrap_or_default()),
                    record.line
                )
            };
            self.painter
                .canvas
                .drawing
                .warnings
                .add_with(WarningKind::HatchAsFill, name);
        }
        Ok(Some((plane * area, DrawMode::Fill(FillRule::EvenOdd))))
    }

    /// Sets a `TEXT`, an `MTEXT` or an attribute.
    fn text(
        &mut self,
        record: &Record<'a>,
        space: &Space,
    ) -> Result<(Outline, DrawMode), ReadError> {
        let is_paragraphs = record.kind == b"MTEXT";
        // A long `MTEXT` has its start in groups 3, and its end in group 1.
        let parts = record.all(3).filter(|_| is_paragraphs).chain(record.all(1));
        let text = self
            .document
            .string(&Vec::from_iter(parts.flat_map(|part| part.text).copied()));
        spend(
            &mut self.characters,
            text.chars().count(),
            Limit::Characters,
            record,
        )?;
        let outline = if is_paragraphs {
            self.typesetter
                .paragraphs(&markup::of_mtext(&text), record, space)
        } else {
            self.typesetter
                .line(&markup::of_text(text.trim_end()), record, space)
        };
        Ok((
            outline,
            if matches!(self.typesetter.typeface, Typeface::Outline(_)) {
                DrawMode::Fill(FillRule::NonZero)
            } else {
                DrawMode::Line
            },
        ))
    }
}
