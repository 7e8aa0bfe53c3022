//! Follows the entities of model space and of the blocks that they insert.

use kurbo::{Affine, Line};

use super::array::Array;
use super::colors::own_color;
use super::document::{Document, Layer};
use super::groups::{Groups, quoted};
use super::objects::{BadFilter, Filter};
use super::polyline::{Polyline, Vertex};
use super::record::Record;
use super::sheet::{Ink, Look, Pen, Sheet};
use super::space::{Space, triple};
use super::spline::Spline;
use super::strings::key;
use super::text::Setter;
use super::{ReadError, ReadOptions, curves, hatch, markup};
use crate::drawing::{Color, FillRule, WarningKind};
use crate::font::{StrokeFont, Typeface};
use crate::input::Limit;
use crate::{AreaError, Outline, Segment};

/// Reading a block again counts as one segment for this many bytes.
const BYTES_IN_A_SEGMENT: usize = 64;

/// One unit is `scale` millimetres.
pub(super) fn draw(
    document: &Document<'_>,
    options: &ReadOptions,
    scale: f64,
) -> Result<Sheet, ReadError> {
    let font = options
        .font
        .as_ref()
        .filter(|_| !options.no_text)
        .map(|file| file.font(0));
    let typeface = match &font {
        Some(Ok(font)) => Typeface::Outline(font),
        _ => Typeface::Stroke(
            options
                .stroke_font
                .as_ref()
                .unwrap_or(StrokeFont::built_in()),
        ),
    };
    let setter = Setter {
        typeface,
        problems: font
            .as_ref()
            .and_then(|font| font.as_ref().err().cloned())
            .into_iter()
            .collect(),
    };
    let mut scene = Scene {
        document,
        pen: Pen::new(document, scale),
        setter,
        no_text: options.no_text,
        open_blocks: Vec::new(),
        latest_layer: Layer::plain(b"\0"),
        copies: 0,
        characters: 0,
        segments: 0,
    };
    if let Some(entities) = document.entities {
        scene.entities(
            entities,
            &Space::WORLD,
            Look {
                layer: b"0",
                color: Color::BLACK,
                line_type: b"",
                line_scale: 1.0,
            },
        )?;
    }
    let mut sheet = scene.pen.sheet;
    sheet.drawing.deviation += scene.pen.clips.deviation * scale;
    for problem in scene.setter.problems {
        sheet
            .drawing
            .warnings
            .add_with(WarningKind::MissingLetters, || problem.to_string());
    }
    Ok(sheet)
}

struct Scene<'a, 'd> {
    document: &'d Document<'a>,
    pen: Pen<'a, 'd>,
    setter: Setter<'d>,
    no_text: bool,
    open_blocks: Vec<Vec<u8>>,
    latest_layer: Layer<'a>,
    /// What has been used of the limits.
    copies: usize,
    characters: usize,
    segments: usize,
}

impl<'a> Scene<'a, '_> {
    /// Draws up to the end of a block or of the section. `around` is the look of the block.
    fn entities(
        &mut self,
        start: Groups<'a>,
        space: &Space,
        around: Look<'a>,
    ) -> Result<(), ReadError> {
        let mut record = Record::before(start);
        // The latest `INSERT`, whose attributes follow it. It has no look if it doesn't show.
        let mut owner: Option<(Option<Look<'a>>, Array)> = None;
        while record.advance()?
            && !matches!(record.kind, b"ENDSEC" | b"ENDBLK" | b"BLOCK" | b"SECTION")
        {
            if let (b"ATTRIB", Some((insert, array))) = (record.kind, owner) {
                if let Some(look) = insert.and_then(|insert| self.look(&record, insert)) {
                    self.attribute(&record, space, look, array)?;
                }
                continue;
            }
            let look = self.look(&record, around);
            owner = (record.kind == b"INSERT").then(|| (look, Array::of(&record, space)));
            if let Some(look) = look {
                record.check_numbers()?;
                match record.kind {
                    b"INSERT" | b"DIMENSION" | b"ARC_DIMENSION" => {
                        self.insert(&record, space, look)?
                    }
                    _ => self.entity(&record, space, look)?,
                }
            }
        }
        if record.kind.is_empty() {
            return Err(ReadError::at(
                record.after.line,
                "the file is cut short, among its entities",
            ));
        }
        let read = if self.open_blocks.is_empty() {
            0
        } else {
            start.left() - record.after.left()
        };
        spend(
            &mut self.segments,
            read / BYTES_IN_A_SEGMENT,
            Limit::Segments,
            &record,
        )
    }

    /// `None` if it doesn't show.
    fn look(&mut self, record: &Record<'a>, around: Look<'a>) -> Option<Look<'a>> {
        let name = record
            .text(8)
            .map(<[u8]>::trim_ascii)
            .filter(|name| !matches!(*name, b"0" | b""))
            .unwrap_or(around.layer);
        if self.latest_layer.name != name {
            self.latest_layer = self
                .document
                .layers
                .get(&key(name))
                .copied()
                .unwrap_or(Layer::plain(name));
        }
        let layer = self.latest_layer;
        let is_on_paper = self.open_blocks.is_empty() && record.number(67) == 1.0;
        let is_hidden = is_on_paper
            || layer.is_frozen
            || (layer.is_off && record.kind != b"INSERT")
            || record.number(60) != 0.0;
        let line_type = match record.text(6).map(<[u8]>::trim_ascii) {
            Some(name) if name.eq_ignore_ascii_case(b"ByBlock") => around.line_type,
            Some(name) if !name.eq_ignore_ascii_case(b"ByLayer") => name,
            _ => layer.line_type,
        };
        let color = own_color(record).unwrap_or(if record.find(62) == Some(0.0) {
            around.color
        } else {
            layer.color
        });
        let line_scale =
            self.document.line_scale * record.find(48).filter(|&scale| scale > 0.0).unwrap_or(1.0);
        (!is_hidden).then_some(Look {
            layer: layer.name,
            color,
            line_type,
            line_scale,
        })
    }

    fn insert(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        look: Look<'a>,
    ) -> Result<(), ReadError> {
        let name = record.text(2).unwrap_or_default();
        let Some(block) = self
            .document
            .blocks
            .get(&key(name))
            .filter(|block| !block.is_external)
        else {
            self.leave_out(record, " with no block in this file");
            return Ok(());
        };
        if self.open_blocks.contains(&key(name)) {
            return Err(ReadError::at(
                record.line,
                format!("the block {} contains itself", quoted(name)),
            ));
        }
        spend(&mut self.open_blocks.len(), 1, Limit::Nesting, record)?;
        self.open_blocks.push(key(name));
        if record.kind == b"INSERT" {
            let scales = [41, 42, 43].map(|code| {
                record
                    .find(code)
                    .filter(|&scale| scale != 0.0)
                    .unwrap_or(1.0)
            });
            let first = space
                .of_object(record)
                .moved(triple(record.point_3d(10)))
                .turned(record.number(50))
                .scaled(scales)
                .moved(triple(block.base).map(|part| -part));
            let array = Array::of(record, space);
            spend(&mut self.copies, array.count(), Limit::Copies, record)?;
            let filter = self.filter(record);
            for offset in array.offsets() {
                let own = first.shifted(offset);
                if let Some(filter) = &filter {
                    self.begin_clip(filter, &own, record)?;
                }
                self.entities(block.entities, &own, look)?;
                if filter.is_some() {
                    self.pen.clips.pop();
                }
            }
        } else {
            spend(&mut self.copies, 1, Limit::Copies, record)?;
            self.entities(
                block.entities,
                &space.moved(triple(record.point_3d(12))),
                look,
            )?;
        }
        self.open_blocks.pop();
        Ok(())
    }

    #[inline(never)]
    fn filter(&mut self, insert: &Record<'_>) -> Option<Filter> {
        self.document.filter(insert).unwrap_or_else(|BadFilter| {
            self.pen
                .sheet
                .drawing
                .warnings
                .add_with(WarningKind::BadValue, || {
                    format!("the clip of the INSERT at line {}", insert.line)
                });
            None
        })
    }

    /// `space` is that of the block.
    #[inline(never)]
    fn begin_clip(
        &mut self,
        filter: &Filter,
        space: &Space,
        insert: &Record<'_>,
    ) -> Result<(), ReadError> {
        let corners = filter.corners.iter().map(|&corner| space.point(corner));
        let outcome = self
            .pen
            .clips
            .push(corners, filter.is_inverted, self.pen.sheet.scale);
        self.account(outcome, 0, insert)
    }

    /// Names the line of a failure, and counts some segments and the work on clips against the limit.
    fn account(
        &mut self,
        outcome: Result<(), AreaError>,
        segments: usize,
        record: &Record<'_>,
    ) -> Result<(), ReadError> {
        outcome.map_err(|error| match error {
            AreaError::NotFinite => {
                ReadError::at(record.line, "the entity's coordinates are too large")
            }
            _ => ReadError::at(record.line, format!("the entity can't be clipped: {error}")),
        })?;
        let work = std::mem::take(&mut self.pen.clips.work);
        spend(&mut self.segments, segments + work, Limit::Segments, record)
    }

    /// An attribute has the coordinates that its `INSERT` has, and repeats with each copy.
    fn attribute(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        look: Look<'a>,
        array: Array,
    ) -> Result<(), ReadError> {
        record.check_numbers()?;
        spend(&mut self.copies, array.count() - 1, Limit::Copies, record)?;
        array
            .offsets()
            .try_for_each(|offset| self.entity(record, &space.shifted(offset), look))
    }

    /// Kept out of line, since blocks within blocks are followed by recursion.
    #[inline(never)]
    fn entity(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        look: Look<'a>,
    ) -> Result<(), ReadError> {
        let edge = |segment: Segment| Some((Outline::from(segment), Ink::Edge(0.0)));
        let line = |from, to| {
            Line::new(
                space.point(record.point_3d(from)),
                space.point(record.point_3d(to)),
            )
            .into()
        };
        let drawn = match record.kind {
            b"LINE" => edge(line(10, 11)),
            b"POINT" => Some((Outline::from(line(10, 10)), Ink::Dot)),
            b"ARC" | b"CIRCLE" => edge(curves::arc(record, space)),
            b"ELLIPSE" => edge(curves::ellipse(record, space)),
            b"LWPOLYLINE" => return self.light_polyline(record, space, look),
            b"POLYLINE" => return self.old_polyline(record, space, look),
            b"SPLINE" => self.spline(record, space),
            b"HATCH" => self.hatch(record, space)?,
            b"SOLID" => {
                let corners = [10, 11, if record.find(13).is_some() { 13 } else { 12 }, 12]
                    .map(|code| record.point(code));
                Some((
                    space.of_object(record).plane(record.number(30))
                        * Outline::polyline(corners, true),
                    Ink::Fill(FillRule::EvenOdd),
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
            b"VERTEX" | b"SEQEND" | b"VIEWPORT" => None,
            _ => self.leave_out(record, ""),
        };
        let Some((outline, ink)) = drawn else {
            return Ok(());
        };
        let outcome = self.pen.draw(&outline, look, ink);
        self.account(outcome, outline.elements().len(), record)
    }

    fn light_polyline(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        look: Look<'a>,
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
        let outcome = self.pen.draw_polyline(&polyline, plane, look);
        self.account(outcome, polyline.vertices.len() + 1, record)
    }

    /// Its vertices are the records that follow it.
    fn old_polyline(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        look: Look<'a>,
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
        let outcome = self.pen.draw_polyline(&polyline, plane, look);
        self.account(outcome, polyline.vertices.len() + 1, record)
    }

    fn spline(&mut self, record: &Record<'a>, space: &Space) -> Option<(Outline, Ink)> {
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
        let sheet = &mut self.pen.sheet;
        match spline.outline(space, sheet.scale) {
            Ok((outline, deviation)) => {
                sheet.drawing.deviation = sheet.drawing.deviation.max(deviation * sheet.scale);
                Some((outline, Ink::Edge(0.0)))
            }
            Err(error) => {
                sheet.drawing.warnings.add_with(WarningKind::BadEntity, || {
                    format!("SPLINE at line {}: {error}", record.line)
                });
                None
            }
        }
    }

    fn hatch(
        &mut self,
        record: &Record<'a>,
        space: &Space,
    ) -> Result<Option<(Outline, Ink)>, ReadError> {
        let plane = space.of_object(record).plane(record.number(30));
        let area = hatch::boundary(record, self.pen.sheet.scale * plane.spectral_norm());
        if !record.has_flag(70, 1) && !area.is_empty() {
            if let Some((lines, tried)) = hatch::pattern(record, &area) {
                spend(&mut self.segments, tried, Limit::Segments, record)?;
                return Ok(Some((plane * lines, Ink::Line)));
            }
            let name = || {
                format!(
                    "{} at line {}",
                    quoted(record.text(2).unwrap_or_default()),
                    record.line
                )
            };
            self.pen
                .sheet
                .drawing
                .warnings
                .add_with(WarningKind::HatchAsFill, name);
        }
        Ok(Some((plane * area, Ink::Fill(FillRule::EvenOdd))))
    }

    fn text(&mut self, record: &Record<'a>, space: &Space) -> Result<(Outline, Ink), ReadError> {
        let is_paragraphs = record.kind == b"MTEXT";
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
            self.setter
                .paragraphs(&markup::of_mtext(&text), record, space)
        } else {
            self.setter
                .line(&markup::of_text(text.trim_end()), record, space)
        };
        Ok((
            outline,
            if matches!(self.setter.typeface, Typeface::Outline(_)) {
                Ink::Fill(FillRule::NonZero)
            } else {
                Ink::Line
            },
        ))
    }

    fn leave_out(&mut self, record: &Record<'_>, remark: &str) -> Option<(Outline, Ink)> {
        let kind = String::from_utf8_lossy(&record.kind[..record.kind.len().min(40)]);
        *self
            .pen
            .sheet
            .left_out
            .entry(format!("{kind}{remark}"))
            .or_default() += 1;
        None
    }
}

fn spend(
    used: &mut usize,
    more: usize,
    limit: Limit,
    record: &Record<'_>,
) -> Result<(), ReadError> {
    *used = used.saturating_add(more);
    if *used <= limit.value() {
        Ok(())
    } else {
        Err(ReadError::OverLimit {
            limit,
            line: record.line,
        })
    }
}
