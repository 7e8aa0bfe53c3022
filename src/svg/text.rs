//! Chooses among the caller's fonts for usvg, and turns the text that it has laid out into
//! outlines.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use fontdb::{Family, Query};
use kurbo::{Affine, Point, Rect};
use usvg::tiny_skia_path::PathSegment;
use usvg::{FontData, FontFamily, FontKey, FontResolver, FontdbResolver};

use super::families::Families;
use super::fonts::Fonts;
use super::paint;
use crate::Outline;
use crate::drawing::{Color, Style, WarningKind, Warnings};

/// Chooses among the given and the installed fonts for usvg, with a note of each substitution.
pub(super) struct Resolver<'a> {
    fonts: &'a Fonts,
    inner: FontdbResolver,
    /// Built on first use, since it needs the fonts to be loaded.
    families: OnceLock<Families>,
    substitutions: Mutex<Vec<String>>,
    /// Whether any text is visible. usvg asks for the fonts of hidden text too, which must not give
    /// warnings.
    is_text_shown: AtomicBool,
}

impl FontResolver for Resolver<'_> {
    fn select_font(&self, font: &usvg::Font) -> Option<FontKey> {
        let choice = self.families().choose(&family_names(font));
        let key = choice
            .as_ref()
            .and_then(|choice| self.face(choice.family, font));
        if choice.is_none_or(|choice| choice.is_substitute && self.fonts.strokes.is_none()) {
            self.note(&font.families().first()?.to_string(), key);
        }
        key
    }

    fn select_fallback(
        &self,
        character: char,
        font: &usvg::Font,
        used: &[FontKey],
    ) -> Option<FontKey> {
        let key = self.inner.select_fallback(character, font, used);
        self.note(
            if key.is_some() {
                "some characters".into()
            } else {
                format!("{character:?}")
            }
            .as_str(),
            key,
        );
        key
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.inner.load(key)
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn new(fonts: &'a Fonts) -> Self {
        let database = Arc::clone(&fonts.database);
        Self {
            fonts,
            inner: FontdbResolver::new(move || Arc::clone(&**database)),
            families: OnceLock::new(),
            substitutions: Mutex::default(),
            is_text_shown: AtomicBool::new(false),
        }
    }

    fn families(&self) -> &Families {
        self.families
            .get_or_init(|| Families::new(&self.fonts.database))
    }

    /// Finds the face of `family` that matches `font` best. A key is the face's position in the
    /// database.
    fn face(&self, family: &str, font: &usvg::Font) -> Option<FontKey> {
        let database = &**self.fonts.database;
        let id = database.query(&Query {
            families: &[Family::Name(family)],
            weight: fontdb::Weight(font.weight()),
            stretch: font.stretch().into(),
            style: font.style().into(),
        })?;
        Some(FontKey(
            database.faces().position(|face| face.id == id)? as u64
        ))
    }

    /// Finds the face for `font` in the family `name`, if that is available or generic. It makes no
    /// substitution.
    pub(super) fn named(&self, name: &str, font: &usvg::Font) -> Option<FontKey> {
        let choice = self.families().choose(&[name.into()])?;
        self.face(choice.family, font)
            .filter(|_| !choice.is_substitute)
    }

    /// Finds a face that has `character`, trying the best match for `font` first. It is not noted
    /// as a substitute.
    pub(super) fn any_with(&self, character: char, font: &usvg::Font) -> Option<FontKey> {
        let nearest = self.face(self.families().choose(&family_names(font))?.family, font)?;
        let data = self.inner.load(nearest)?;
        let face = ttf_parser::Face::parse(data.as_bytes(), data.index);
        if face.is_ok_and(|face| face.glyph_index(character).is_some()) {
            return Some(nearest);
        }
        self.inner.select_fallback(character, font, &[nearest])
    }

    /// Notes for the warning that the face `key`, or no font, was used in place of `wanted`.
    pub(super) fn note(&self, wanted: &str, key: Option<FontKey>) {
        let family = key.and_then(|key| {
            Some(
                self.fonts
                    .database
                    .faces()
                    .nth(key.0 as usize)?
                    .families
                    .first()?
                    .0
                    .as_str(),
            )
        });
        self.note_family(wanted, family.unwrap_or("no font"));
    }

    /// Notes for the warning that `family` was used in place of `wanted`.
    pub(super) fn note_family(&self, wanted: &str, family: &str) {
        let note = format!("{family} for {wanted}");
        let mut notes = self
            .substitutions
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if !notes.contains(&note) && notes.len() < 20 {
            notes.push(note);
        }
    }

    /// Records that the walk has met a text, and whether that is visible.
    pub(super) fn saw_text(&self, is_shown: bool) {
        self.is_text_shown.fetch_or(is_shown, Ordering::Relaxed);
    }

    pub(super) fn is_text_shown(&self) -> bool {
        self.is_text_shown.load(Ordering::Relaxed)
    }

    /// Adds one warning that lists the substitutions, if any text is visible.
    pub(super) fn warn(&self, warnings: &mut Warnings) {
        let notes = self
            .substitutions
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if !notes.is_empty() && self.is_text_shown() {
            warnings.add_with(WarningKind::FontSubstituted, || notes.join(", "));
        }
    }

    /// Returns the outlines of a text with their paint, in the text's own coordinates. `resolver`
    /// must be the one that laid it out.
    ///
    /// With a stroke font, each glyph is replaced by that font's letters for the same characters.
    pub(super) fn outlines(
        &self,
        text: &usvg::Text,
        resolver: &dyn FontResolver,
        opacity: f64,
        warnings: &mut Warnings,
    ) -> Vec<(Outline, Style, paint::Servers)> {
        let mut found = Vec::new();
        let Some(strokes) = &self.fonts.strokes else {
            collect(text.flattened(), Affine::IDENTITY, opacity, &mut found);
            return found;
        };
        for span in text.layouted().iter().filter(|span| span.visible) {
            let mut outline = Outline::new();
            for glyph in &span.positioned_glyphs {
                let Some(data) = resolver.load(glyph.font) else {
                    continue;
                };
                let Ok(face) = ttf_parser::Face::parse(data.as_bytes(), data.index) else {
                    continue;
                };
                let advance = face
                    .glyph_hor_advance(ttf_parser::GlyphId(glyph.id.0 as u16))
                    .map_or(0.0, f64::from);
                let stroke_advance: f64 = glyph
                    .text
                    .chars()
                    .map(|character| strokes.advance(character))
                    .sum();
                let height = f64::from(face.units_per_em()) / strokes.metrics().units_per_em;
                // The letters are stretched towards the glyph's advance, within limits, and centred
                // in it.
                let width = (advance / stroke_advance).clamp(0.5 * height, 1.2 * height);
                let mut pen = (advance - stroke_advance * width) / 2.0;
                for character in glyph.text.chars().filter(|_| stroke_advance > 0.0) {
                    match strokes.glyph(character) {
                        Ok(letter) => outline.extend_from(
                            &(affine(glyph.outline_transform())
                                * Affine::new([width, 0.0, 0.0, height, pen, 0.0])
                                * &letter.outline),
                        ),
                        Err(_) => warnings.add_with(WarningKind::Text, || {
                            format!("the stroke font lacks {character:?}")
                        }),
                    }
                    pen += strokes.advance(character) * width;
                }
            }
            let source = span
                .fill
                .as_ref()
                .map(usvg::Fill::paint)
                .or(span.stroke.as_ref().map(usvg::Stroke::paint));
            found.extend(source.map(|source| {
                let color = paint::paint(source, 1.0).map_or(Color::BLACK, |paint| paint.color);
                let style = Style {
                    marks_only: true,
                    ..Style::hairline(color)
                };
                (outline, style, [None, None])
            }));
        }
        found
    }
}

/// The families that a font names, in order.
pub(super) fn family_names(font: &usvg::Font) -> Vec<String> {
    let name = |family: &FontFamily| match family {
        FontFamily::Named(name) => name.clone(),
        generic => generic.to_string(),
    };
    font.families().iter().map(name).collect()
}

/// Returns the bounding box of a text, which SVG takes from the glyphs' cells and not from their
/// outlines.
pub(super) fn cells(text: &usvg::Text) -> Rect {
    let cells = text.bounding_box();
    Rect::new(
        cells.left().into(),
        cells.top().into(),
        cells.right().into(),
        cells.bottom().into(),
    )
}

fn affine(transform: usvg::Transform) -> Affine {
    let usvg::Transform {
        sx,
        ky,
        kx,
        sy,
        tx,
        ty,
    } = transform;
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

/// Appends the paths under `group` to `found`, with their overlaps removed.
fn collect(
    group: &usvg::Group,
    transform: Affine,
    opacity: f64,
    found: &mut Vec<(Outline, Style, paint::Servers)>,
) {
    let transform = transform * affine(group.transform());
    for child in group.children() {
        match child {
            usvg::Node::Group(inner) => collect(inner, transform, opacity, found),
            usvg::Node::Path(path) => {
                let mut outline = Outline::new();
                let point = |point: usvg::tiny_skia_path::Point| {
                    transform * Point::new(point.x.into(), point.y.into())
                };
                for segment in path.data().segments() {
                    match segment {
                        PathSegment::MoveTo(to) => outline.move_to(point(to)),
                        PathSegment::LineTo(to) => outline.line_to(point(to)),
                        PathSegment::QuadTo(handle, to) => {
                            outline.quad_to(point(handle), point(to))
                        }
                        PathSegment::CubicTo(first, second, to) => {
                            outline.curve_to(point(first), point(second), point(to))
                        }
                        PathSegment::Close => outline.close(),
                    }
                }
                found.extend(paint::style(path, opacity).map(|style| {
                    // Contours that can't be welded keep their overlaps.
                    let welded = outline
                        .try_welded()
                        .unwrap_or_else(|failure| failure.partial);
                    (welded, style, paint::servers(path))
                }));
            }
            _ => {}
        }
    }
}
