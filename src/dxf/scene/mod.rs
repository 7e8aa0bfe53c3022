//! The second pass over a file, which draws model space.
//!
//! `blocks` follows the rows of entities and the blocks that they insert, and `entities` turns each
//! entity into an outline. A block is read again for each copy, so no tree of entities is held.

mod blocks;
mod entities;

use super::canvas::{Appearance, Canvas, DrawMode, Painter};
use super::document::{Document, Layer};
use super::record::Record;
use super::space::Space;
use super::text::Typesetter;
use super::{ReadError, ReadOptions};
use crate::drawing::{Color, WarningKind};
use crate::font::{StrokeFont, Typeface};
use crate::input::Limit;
use crate::{AreaError, Outline};

/// Draws model space in the file's own units, of which one is `scale` millimetres.
pub(super) fn draw(
    document: &Document<'_>,
    options: &ReadOptions,
    scale: f64,
) -> Result<Canvas, ReadError> {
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
    let typesetter = Typesetter {
        typeface,
        problems: font
            .as_ref()
            .and_then(|font| font.as_ref().err().cloned())
            .into_iter()
            .collect(),
    };
    let mut scene = Scene {
        document,
        painter: Painter::new(document, scale),
        typesetter,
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
            Appearance {
                layer: b"0",
                color: Color::BLACK,
                line_type: b"",
                line_scale: 1.0,
            },
        )?;
    }
    let mut canvas = scene.painter.canvas;
    canvas.drawing.deviation += scene.painter.clips.deviation * scale;
    for problem in scene.typesetter.problems {
        canvas
            .drawing
            .warnings
            .add_with(WarningKind::MissingLetters, || problem.to_string());
    }
    Ok(canvas)
}

/// The state of the pass.
struct Scene<'a, 'd> {
    document: &'d Document<'a>,
    painter: Painter<'a, 'd>,
    typesetter: Typesetter<'d>,
    no_text: bool,
    /// The names of the blocks that are being drawn, from the outermost on.
    open_blocks: Vec<Vec<u8>>,
    /// The layer of the latest entity, which saves most look-ups.
    latest_layer: Layer<'a>,
    /// This and the next two count what has been used of the limits.
    copies: usize,
    characters: usize,
    segments: usize,
}

impl Scene<'_, '_> {
    /// Turns a failure to draw `record` into an error with its line. Otherwise it counts
    /// `segments`, and the work that clipping took, against the limit.
    fn check_and_spend(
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
        let work = std::mem::take(&mut self.painter.clips.work);
        spend(&mut self.segments, segments + work, Limit::Segments, record)
    }

    /// Counts an entity that is not drawn, under its kind followed by `remark`. It always returns
    /// `None`.
    fn leave_out(&mut self, record: &Record<'_>, remark: &str) -> Option<(Outline, DrawMode)> {
        let kind = String::from_utf8_lossy(&record.kind[..record.kind.len().min(40)]);
        *self
            .painter
            .canvas
            .left_out
            .entry(format!("{kind}{remark}"))
            .or_default() += 1;
        None
    }
}

/// Adds `more` to `used`, and fails with the line of `record` if that passes `limit`.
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
