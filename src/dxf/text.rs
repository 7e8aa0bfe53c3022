//! Sets text at its height, angle and alignment.

use kurbo::{Affine, Vec2};

use super::record::Record;
use super::space::{Space, cross, direction, extrusion, frame, triple, unit};
use crate::Outline;
use crate::font::{Align, FontError, TextOptions, Typeface, set_text};

/// The distance between baselines in `MTEXT`, in heights of a capital.
const LINE_PITCH: f64 = 5.0 / 3.0;
/// The height of capitals in ems, for a font that doesn't give it.
const USUAL_CAP_HEIGHT: f64 = 0.72;

/// Text that is set with capitals 1 high. Its origin is the start of the first baseline, and y is
/// up.
struct TextBlock {
    outline: Outline,
    width: f64,
    /// The distance from the first baseline down to the last.
    depth: f64,
    /// How far the font's descenders reach below a baseline.
    descent: f64,
}

/// Sets all of a drawing's text in one typeface.
pub(super) struct Typesetter<'a> {
    pub typeface: Typeface<'a>,
    /// The first fault of each text.
    pub problems: Vec<FontError>,
}

impl Typesetter<'_> {
    /// Sets a `TEXT` or an attribute, and returns its outline in the view.
    ///
    /// It uses the height (group 40), width factor (41), rotation (50), slant (51), mirroring (71),
    /// justification (72, and 73 or 74), and the two alignment points (10 and 11).
    pub fn line(&mut self, text: &str, record: &Record<'_>, space: &Space) -> Outline {
        let TextBlock {
            outline,
            width,
            descent,
            ..
        } = self.set(text, None, Align::Left, 1.0);
        let mut height = record
            .find(40)
            .filter(|&height| height > 0.0)
            .unwrap_or(1.0);
        let mut stretch = record
            .find(41)
            .filter(|&stretch| stretch > 0.0)
            .unwrap_or(1.0);
        let mut along = direction(record.number(50));
        let [first, second] = [
            record.point(10),
            record
                .find(11)
                .map_or(record.point(10), |_| record.point(11)),
        ];
        let horizontal = record.number(72) as i64;
        let vertical = record.number(if record.kind == b"TEXT" { 73 } else { 74 }) as i64;
        // "Aligned" (3) and "fit" (5) text spans the two points. The first scales as a whole, and
        // the second only in width.
        let is_between_points = matches!(horizontal, 3 | 5) && width > 0.0 && first != second;
        if is_between_points {
            let factor = first.distance(second) / (width * height * stretch);
            *(if horizontal == 3 {
                &mut height
            } else {
                &mut stretch
            }) *= factor;
            along = (second - first).normalize();
        }
        // The point of the text that goes on the alignment point. Horizontally, 1 is centre, 2
        // right and 4 middle. Vertically, 1 is bottom, 2 middle and 3 top.
        let x = match horizontal {
            1 | 4 => width / 2.0,
            2 => width,
            _ => 0.0,
        };
        let y = match (horizontal, vertical) {
            (4, _) | (_, 2) => 0.5,
            (_, 1) => -descent,
            (_, 3) => 1.0,
            _ => 0.0,
        };
        let origin = if is_between_points || (horizontal, vertical) == (0, 0) {
            first
        } else {
            second
        };
        let sign = |flag| if record.has_flag(71, flag) { -1.0 } else { 1.0 };
        let slant = record.number(51).to_radians().tan().clamp(-12.0, 12.0);
        let letters = Affine::scale_non_uniform(sign(2) * height, sign(4) * height)
            * Affine::new([stretch, 0.0, slant, 1.0, 0.0, 0.0]);
        space.of_object(record).plane(record.number(30))
            * frame(along, along.turn_90(), origin)
            * letters
            * Affine::translate((-x, -y))
            * outline
    }

    /// Sets an `MTEXT`, and returns its outline in the view.
    ///
    /// It uses the height (group 40), the width to wrap at (41) and the line spacing (44).
    pub fn paragraphs(&mut self, text: &str, record: &Record<'_>, space: &Space) -> Outline {
        let height = record
            .find(40)
            .filter(|&height| height > 0.0)
            .unwrap_or(1.0);
        // The attachment point is one of a 3 × 3 grid, counted in rows from the top left.
        let attachment = (record.number(71) as usize).clamp(1, 9) - 1;
        let wrap = Some(record.number(41) / height).filter(|width| (1e-3..1e8).contains(width));
        let spacing = record
            .find(44)
            .filter(|spacing| (0.1..10.0).contains(spacing))
            .unwrap_or(1.0);
        let block = self.set(
            text,
            wrap,
            [Align::Left, Align::Center, Align::Right][attachment % 3],
            spacing,
        );
        let anchor = Vec2::new(
            block.width * (attachment % 3) as f64 / 2.0,
            1.0 - (1.0 + block.depth) * (attachment / 3) as f64 / 2.0,
        );
        // A direction vector (group 11) takes precedence over the angle (50).
        let [along, up] = match unit(triple(record.point_3d(11))) {
            Some(along) => [along, cross(extrusion(record), along)].map(|axis| space.vector(axis)),
            None => [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|axis| {
                space
                    .of_object(record)
                    .turned(record.number(50))
                    .vector(axis)
            }),
        };
        frame(
            along * height,
            up * height,
            space.point(record.point_3d(10)),
        ) * Affine::translate(-anchor)
            * block.outline
    }

    /// Lays text out with capitals 1 high. `width` is where lines wrap, and `spacing` multiplies
    /// [`LINE_PITCH`].
    fn set(&mut self, text: &str, width: Option<f64>, align: Align, spacing: f64) -> TextBlock {
        let metrics = match self.typeface {
            Typeface::Outline(font) => font.metrics(),
            Typeface::Stroke(font) => font.metrics(),
        };
        let cap_height = metrics
            .cap_height
            .filter(|&height| height > 0.0)
            .unwrap_or(USUAL_CAP_HEIGHT * metrics.units_per_em);
        let own_height = (metrics.ascender - metrics.descender) / cap_height;
        let line_spacing = LINE_PITCH * spacing / (own_height + metrics.line_gap / cap_height);
        let options = TextOptions {
            size: metrics.units_per_em / cap_height,
            width,
            align,
            line_spacing,
            ..TextOptions::default()
        };
        let set = set_text(self.typeface, text, &options).unwrap_or_else(|problem| {
            self.problems.push(problem);
            Default::default()
        });
        self.problems.extend(set.problems.into_iter().take(1));
        let outline =
            Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, metrics.ascender / cap_height]) * set.outline;
        TextBlock {
            outline,
            width: set.size.width,
            depth: (set.size.height - own_height).max(0.0),
            descent: -metrics.descender / cap_height,
        }
    }
}
