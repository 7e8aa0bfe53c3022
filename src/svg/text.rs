//! Text in documents: which fonts usvg gets, and its laid-out glyphs as outlines.

use std::fmt;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use fontdb::{Database, Family, Query};
use kurbo::{Affine, Point, Rect};
use usvg::tiny_skia_path::PathSegment;
use usvg::{FontData, FontFamily, FontKey, FontResolver, FontdbResolver};

use super::families::Families;
use super::paint;
use crate::Outline;
use crate::drawing::{Color, Style, WarningKind, Warnings};
use crate::font::{FontFile, StrokeFont};

type Loader = Box<dyn FnOnce() -> Arc<Database> + Send>;

/// The fonts for a document's text, after those that it embeds. Nothing is loaded until some text
/// needs it, and clones share what is loaded.
#[derive(Clone)]
pub struct Fonts {
    database: Arc<LazyLock<Arc<Database>, Loader>>,
    strokes: Option<Arc<StrokeFont>>,
}

/// Where some of the [`Fonts`] come from.
pub(crate) enum FontSource {
    /// A file or a folder, which is read once some text needs it.
    Path(PathBuf),
    /// A font that is read already.
    #[cfg_attr(
        not(feature = "job"),
        expect(dead_code, reason = "only a job has fonts in memory")
    )]
    File(FontFile),
}

impl Fonts {
    /// The fonts in these files and folders, and then, if `installed`, those of the system.
    pub fn new(paths: Vec<PathBuf>, installed: bool) -> Self {
        Self::from_sources(paths.into_iter().map(FontSource::Path).collect(), installed)
    }

    /// The same for fonts of which some are in memory.
    pub(crate) fn from_sources(sources: Vec<FontSource>, installed: bool) -> Self {
        let load = move || {
            let mut database = Database::new();
            for source in sources {
                let file = match source {
                    FontSource::Path(path) if path.is_dir() => {
                        database.load_fonts_dir(path);
                        None
                    }
                    FontSource::Path(path) => std::fs::read(path)
                        .ok()
                        .and_then(|bytes| FontFile::new(bytes).ok()),
                    FontSource::File(file) => Some(file),
                };
                if let Some(bytes) = file.and_then(|file| file.bytes()) {
                    database.load_font_source(fontdb::Source::Binary(bytes));
                }
            }
            if installed {
                database.load_system_fonts();
            }
            Arc::new(database)
        };
        Self {
            database: Arc::new(LazyLock::new(Box::new(load))),
            strokes: None,
        }
    }

    /// Draws each letter with `font`, in the place and at the width that the document's own font
    /// gives it.
    #[must_use]
    pub fn with_strokes(self, font: StrokeFont) -> Self {
        Self {
            strokes: Some(Arc::new(font)),
            ..self
        }
    }
}

/// The installed fonts.
impl Default for Fonts {
    fn default() -> Self {
        Self::new(Vec::new(), true)
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts").finish_non_exhaustive()
    }
}

/// Chooses among the given and the installed fonts for usvg, with a note of each substitution.
pub(super) struct Resolver<'a> {
    fonts: &'a Fonts,
    inner: FontdbResolver,
    families: OnceLock<Families>,
    substitutions: Mutex<Vec<String>>,
    /// usvg asks for the fonts of hidden text too.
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

    /// The face of a family that matches `font` best.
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

    /// The face for `font` of a family that is there or is generic.
    pub(super) fn named(&self, name: &str, font: &usvg::Font) -> Option<FontKey> {
        let choice = self.families().choose(&[name.into()])?;
        self.face(choice.family, font)
            .filter(|_| !choice.is_substitute)
    }

    /// A face like `font` that has a character. It is not noted as a substitute.
    pub(super) fn any_with(&self, character: char, font: &usvg::Font) -> Option<FontKey> {
        let nearest = self.face(self.families().choose(&family_names(font))?.family, font)?;
        let data = self.inner.load(nearest)?;
        let face = ttf_parser::Face::parse(data.as_bytes(), data.index);
        if face.is_ok_and(|face| face.glyph_index(character).is_some()) {
            return Some(nearest);
        }
        self.inner.select_fallback(character, font, &[nearest])
    }

    /// Notes that the face `key`, or none, stands in for what is `wanted`.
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

    /// Notes that `family` stands in for what is `wanted`.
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

    pub(super) fn saw_text(&self, is_shown: bool) {
        self.is_text_shown.fetch_or(is_shown, Ordering::Relaxed);
    }

    pub(super) fn is_text_shown(&self) -> bool {
        self.is_text_shown.load(Ordering::Relaxed)
    }

    pub(super) fn warn(&self, warnings: &mut Warnings) {
        let notes = self
            .substitutions
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if !notes.is_empty() && self.is_text_shown() {
            warnings.add_with(WarningKind::FontSubstituted, || notes.join(", "));
        }
    }

    /// The painted outlines of a text, in its own coordinates. `resolver` has laid it out.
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
                let room = face
                    .glyph_hor_advance(ttf_parser::GlyphId(glyph.id.0 as u16))
                    .map_or(0.0, f64::from);
                let natural: f64 = glyph
                    .text
                    .chars()
                    .map(|character| strokes.advance(character))
                    .sum();
                let height = f64::from(face.units_per_em()) / strokes.metrics().units_per_em;
                let width = (room / natural).clamp(0.5 * height, 1.2 * height);
                let mut pen = (room - natural * width) / 2.0;
                for character in glyph.text.chars().filter(|_| natural > 0.0) {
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

/// The bounding box of a text, which is that of its glyphs' cells.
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
