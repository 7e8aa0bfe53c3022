//! Draws a sheet of glyphs, with overlays for their points, handles and metrics.

use kurbo::{Affine, Line, Point, Rect, Vec2};

use super::Picture;
use super::explain::{BLUE, GREEN, GUIDE, INK, PURPLE, RED, comb};
use crate::Outline;
use crate::drawing::Color;
use crate::font::{Font, Glyph, Landmarks, StrokeFont, TextOptions, Typeface, set_text};

const BODY: Color = Color::new(232, 235, 240);
const RULE: Color = Color::new(190, 208, 226);
const MARGIN: f64 = 28.0;
const CAPTION: f64 = 26.0;

/// Something that a picture of a glyph can show besides its outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum GlyphOverlay {
    /// On-curve points as solid dots, and implied ones as small grey dots.
    Points,
    /// Off-curve points as rings, with their handles.
    Handles,
    /// An arrow at the start of each contour.
    Direction,
    /// Red crosses where a curve turns back between its points.
    Extrema,
    /// Purple diamonds where a curve changes its bend.
    Inflections,
    /// The curvature comb.
    Comb,
    /// The baseline, the font's heights and the side bearings.
    Metrics,
}

impl Picture {
    /// Draws glyphs in a grid at one scale, each captioned with its ID and name. The picture is
    /// about 900 units in size for one glyph, and grows with more.
    pub fn of_glyphs(font: &Font<'_>, glyphs: &[Glyph], overlays: &[GlyphOverlay]) -> Self {
        let metrics = font.metrics();
        let em = metrics.units_per_em;
        let frame = |glyph: &Glyph| {
            let body = Rect::new(0.0, -0.22 * em, glyph.advance.max(0.3 * em), 0.8 * em);
            let ink = glyph
                .outline
                .control_bounds()
                .map_or(body, |ink| ink.union(body));
            if overlays.contains(&GlyphOverlay::Comb) {
                ink.inflate(0.07 * em, 0.07 * em)
            } else {
                ink
            }
        };
        // Every cell shows the same box of the glyphs' space, large enough for all of them.
        let view = glyphs
            .iter()
            .map(frame)
            .reduce(|a, b| a.union(b))
            .unwrap_or(Rect::new(0.0, 0.0, em, em));
        // This makes the sheet about 1.6 times as wide as it is high.
        let columns = (glyphs.len() as f64 * 1.6 * view.height() / view.width())
            .sqrt()
            .ceil()
            .clamp(1.0, glyphs.len().max(1) as f64);
        let scale = (1600.0 / columns / view.width())
            .min(840.0 / view.height())
            .max(200.0 / view.height());
        let cell = view.size().to_vec2() * scale + Vec2::new(2.0 * MARGIN, MARGIN + CAPTION);
        let mut picture = Self::new(Vec2::new(
            cell.x * columns,
            cell.y * (glyphs.len() as f64 / columns).ceil().max(1.0),
        ));
        for (glyph, index) in glyphs.iter().zip((0..).map(f64::from)) {
            let corner = Vec2::new(
                index % columns * cell.x + MARGIN,
                (index / columns).floor() * cell.y + MARGIN / 2.0,
            );
            let place = Affine::translate((-view.x0, -view.y1))
                .then_scale_non_uniform(scale, -scale)
                .then_translate(corner);
            if overlays.contains(&GlyphOverlay::Metrics) {
                let heights = [
                    Some(0.0),
                    metrics.x_height,
                    metrics.cap_height,
                    Some(metrics.ascender),
                    Some(metrics.descender),
                ];
                let horizontals = heights
                    .into_iter()
                    .flatten()
                    .filter(|y| (view.y0..=view.y1).contains(y))
                    .map(|y| [(view.x0, y), (view.x1, y)]);
                for ends in
                    horizontals.chain([0.0, glyph.advance].map(|x| [(x, view.y0), (x, view.y1)]))
                {
                    picture.polyline(ends.map(|end| place * Point::from(end)), RULE, 1.0);
                }
            }
            picture.glyph(&glyph.outline, place, em * scale, overlays);
            let options = TextOptions {
                size: 15.0,
                ..TextOptions::default()
            };
            let caption = set_text(
                Typeface::Stroke(StrokeFont::built_in()),
                &format!("{}  {}", glyph.id, font.glyph_name(glyph.id)),
                &options,
            );
            let below = corner + Vec2::new(0.0, view.height() * scale + 6.0);
            picture.stroke(
                Affine::translate(below) * caption.unwrap_or_default().outline,
                INK,
                1.0,
            );
        }
        picture
    }

    /// Draws one glyph and its overlays. `place` maps font units to the picture, and `em` is the
    /// size of the em in the picture's units.
    fn glyph(&mut self, outline: &Outline, place: Affine, em: f64, overlays: &[GlyphOverlay]) {
        let placed = place * outline;
        let marks = Landmarks::of(outline);
        let radius = (em / 240.0).clamp(1.3, 3.2);
        self.fill(placed.clone(), BODY);
        if let Some(curve) = placed
            .to_curve()
            .filter(|_| overlays.contains(&GlyphOverlay::Comb))
        {
            self.comb(comb(&curve, em * 0.7).into_iter());
        }
        self.stroke(placed.clone(), INK, radius / 2.0);
        let on_page = |points: &[Point]| Vec::from_iter(points.iter().map(|&point| place * point));
        let shows = |overlay| overlays.contains(&overlay);
        if shows(GlyphOverlay::Handles) {
            let mut arms = Outline::new();
            for segment in placed.segments() {
                let ends = [
                    (segment.start(), segment.handles().first()),
                    (segment.end(), segment.handles().last()),
                ];
                ends.into_iter()
                    .filter_map(|(end, handle)| Some(Line::new(end, *handle?)))
                    .for_each(|arm| arms.push_segment(arm.into()));
            }
            self.stroke(arms, GUIDE, 0.8);
            on_page(&marks.off_curve)
                .into_iter()
                .for_each(|point| self.dot(point, radius * 0.85, BLUE, false));
        }
        if shows(GlyphOverlay::Points) {
            on_page(&marks.implied)
                .into_iter()
                .for_each(|point| self.dot(point, radius * 0.5, GUIDE, true));
            on_page(&marks.on_curve)
                .into_iter()
                .for_each(|point| self.dot(point, radius, BLUE, true));
        }
        // Places a marker's corners at a point, turned to the direction `x` and scaled by `radius`.
        let marker = |at: Point, x: Vec2, corners: &[(f64, f64)]| {
            Vec::from_iter(
                corners
                    .iter()
                    .map(|&(a, b)| at + (x * a + x.turn_90() * b) * radius),
            )
        };
        let across = Vec2::new(1.0, 0.0);
        for at in on_page(&marks.extrema)
            .into_iter()
            .filter(|_| shows(GlyphOverlay::Extrema))
        {
            self.polyline(
                marker(
                    at,
                    across,
                    &[
                        (-1.4, -1.4),
                        (1.4, 1.4),
                        (0.0, 0.0),
                        (-1.4, 1.4),
                        (1.4, -1.4),
                    ],
                ),
                RED,
                1.4,
            );
        }
        for at in on_page(&marks.inflections)
            .into_iter()
            .filter(|_| shows(GlyphOverlay::Inflections))
        {
            self.fill(
                Outline::polyline(
                    marker(
                        at,
                        across,
                        &[(-1.7, 0.0), (0.0, 1.7), (1.7, 0.0), (0.0, -1.7)],
                    ),
                    true,
                ),
                PURPLE,
            );
        }
        for subpath in placed.subpaths().filter(|_| shows(GlyphOverlay::Direction)) {
            let direction = subpath
                .segments()
                .find_map(|segment| segment.start_direction())
                .map_or(across, Vec2::normalize);
            self.fill(
                Outline::polyline(
                    marker(
                        subpath.start(),
                        direction,
                        &[(0.0, -2.2), (4.6, 0.0), (0.0, 2.2)],
                    ),
                    true,
                ),
                GREEN,
            );
        }
    }
}
