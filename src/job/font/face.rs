//! Chooses a font in a file, and a place in its design space. It also finds the glyphs of a text in
//! that font, and words the warnings for those that are missing.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::font::{Feature, Font, FontError, FontFile, GlyphId, Location, PlacedGlyph};
use crate::job::error::Error;
use crate::job::files::Input;
use crate::job::message::Message;
use crate::job::phrase::Phrase;
use crate::job::settings::settings;
use crate::job::settings::value::Value;
use crate::job::words::counted;

/// A font's file, under its name. A designer's source, such as a UFO, is many files and a job opens
/// none, so the caller opens it with `FontFile::open_source`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FontInput {
    /// The name, for messages and reports.
    pub name: PathBuf,
    /// The file.
    pub file: FontFile,
    /// The font in a collection that is meant, unless the settings choose one.
    pub index: u32,
}

impl FontInput {
    /// The first font of a file that is open.
    pub fn new(name: impl Into<PathBuf>, file: FontFile) -> Self {
        Self {
            name: name.into(),
            file,
            index: 0,
        }
    }

    /// Takes the bytes of a compiled font or a web font.
    ///
    /// # Errors
    ///
    /// If they are no font.
    pub fn read(Input { name, bytes }: Input) -> Result<Self, Error> {
        let file =
            FontFile::new(bytes).map_err(|error| Error::of_file(&Input::title(&name), error))?;
        Ok(Self::new(name, file))
    }

    pub(super) fn title(&self) -> String {
        Input::title(&self.name)
    }

    pub(super) fn error(&self, error: FontError) -> Error {
        Error::of_file(&self.title(), error)
    }
}

/// A value for an axis of a variable font, which is written as `wght=700`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AxisValue {
    /// The axis's tag.
    pub tag: String,
    /// The value, in the axis's own units.
    pub value: f64,
}

impl Value for AxisValue {
    fn parse(text: &str) -> Result<Self, String> {
        let (tag, value) = text
            .split_once('=')
            .ok_or("write a tag and a value, as in wght=700")?;
        let value = value
            .trim()
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite());
        Ok(Self {
            tag: tag.trim().into(),
            value: value.ok_or("the value is not a number")?,
        })
    }

    fn text(&self) -> String {
        format!("{}={}", self.tag, self.value)
    }
}

settings! {
    /// Which font of a file is meant, and where in its design space.
    pub struct FaceSettings {
        "Choose the font" {
            /// The font in a collection, from 0.
            index: Option<u32>;
            /// A value for an axis of a variable font; may repeat.
            var: Vec<AxisValue>, placeholder("TAG=VALUE");
            /// A named instance of a variable font; `var` changes it further.
            instance: Option<String>, placeholder("NAME");
        }
    }
}

impl FaceSettings {
    /// The font that these settings choose. A value beyond its axis adds a warning.
    ///
    /// # Errors
    ///
    /// If the file has no such font, instance or axis.
    pub fn choose<'a>(
        &self,
        input: &'a FontInput,
        messages: &mut Vec<Message>,
    ) -> Result<ChosenFont<'a>, Error> {
        let font = self.at_default(input)?;
        let instance = self
            .instance
            .as_deref()
            .map(|name| font.instance(name))
            .transpose();
        let instance = instance.map_err(|error| input.error(error))?;
        let mut location = instance
            .map(|instance| instance.location)
            .unwrap_or_default();
        location
            .0
            .retain(|(tag, _)| self.var.iter().all(|given| given.tag != *tag));
        location.0.extend(
            self.var
                .iter()
                .map(|given| (given.tag.clone(), given.value)),
        );
        for axis in font.axes() {
            let is_beyond = |given: &AxisValue| {
                given.tag == axis.tag && !(axis.min..=axis.max).contains(&given.value)
            };
            if self.var.iter().any(is_beyond) {
                let text = format!(
                    "the axis {} runs from {} to {}, so its nearer end is taken",
                    axis.tag, axis.min, axis.max
                );
                messages.push(Message::warning(Some(&input.title()), Phrase::plain(text)));
            }
        }
        let font = font.at(&location).map_err(|error| input.error(error))?;
        Ok(ChosenFont {
            font,
            location,
            title: input.title(),
        })
    }

    /// The font of the file that `index` chooses, at its default location.
    pub(super) fn at_default<'a>(&self, input: &'a FontInput) -> Result<Font<'a>, Error> {
        input
            .file
            .font(self.index.unwrap_or(input.index))
            .map_err(|error| input.error(error))
    }

    /// The font that these settings choose or, for a source with discrete axes that they leave open,
    /// each of its fonts.
    pub(super) fn choose_all<'a>(
        &self,
        input: &'a FontInput,
        messages: &mut Vec<Message>,
    ) -> Result<Vec<ChosenFont<'a>>, Error> {
        let mut all = vec![self.choose(input, messages)?];
        if all[0].font.is_source() && self.index.is_none() && self.instance.is_none() {
            // A source has one font for each combination of its discrete axes, and the first is in
            // already. An axis that the location sets leads several of them to the same font.
            for index in 1..input.file.font_count() {
                let location = all[0].location.clone();
                let font = input.file.font(index).and_then(|font| font.at(&location));
                let font = font.map_err(|error| input.error(error))?;
                if all.iter().all(|known| known.font.name() != font.name()) {
                    all.push(ChosenFont {
                        font,
                        location,
                        title: input.title(),
                    });
                }
            }
        }
        if all.len() > 1 {
            all.iter_mut()
                .for_each(|one| one.title += &format!(" ({})", one.font.name()));
        }
        Ok(all)
    }
}

/// A font at the place that [`FaceSettings`] chose.
#[derive(Clone)]
#[non_exhaustive]
pub struct ChosenFont<'a> {
    /// The font, at that place.
    pub font: Font<'a>,
    /// The axes that were given, with their values.
    pub location: Location,
    /// What messages call it.
    pub title: String,
}

impl ChosenFont<'_> {
    /// Shapes one line of text, and warns of the characters that the font lacks.
    ///
    /// # Errors
    ///
    /// If it lacks them all.
    pub fn shape(
        &self,
        text: &str,
        features: &[Feature],
        messages: &mut Vec<Message>,
    ) -> Result<Vec<PlacedGlyph>, Error> {
        let font = &self.font;
        let glyphs = font
            .shape(text, features)
            .map_err(|error| self.error(error))?;
        let lacking = |glyph: &PlacedGlyph| {
            text[glyph.cluster..]
                .chars()
                .find_map(|character| font.glyph_for_char(character).err())
        };
        let mut problems = Vec::from_iter(
            glyphs
                .iter()
                .filter(|glyph| glyph.id == 0)
                .filter_map(lacking),
        );
        let lacks_all = problems.len() == glyphs.len();
        problems.dedup();
        if font.is_source() && !problems.is_empty() {
            // The missing character may belong to a glyph whose file can't be read. Loading each
            // glyph's masters brings out those errors.
            let unread = (0..font.glyph_count()).filter_map(|id| font.masters(id).err());
            messages.extend(Message::of_font_problems(
                &self.title,
                &Vec::from_iter(unread),
            ));
        }
        if let Some(problem) = problems.first().filter(|_| lacks_all) {
            return Err(Error::of_file(&self.title, problem.to_string()));
        }
        messages.extend(Message::of_font_problems(&self.title, &problems));
        Ok(glyphs)
    }

    /// One warning for all those of these glyphs whose colour is left out, if there are any.
    pub fn color_warning(&self, ids: &[GlyphId]) -> Option<Message> {
        const MAX_NAMED: usize = 5;
        let colored = Vec::from_iter(ids.iter().filter(|&&id| self.font.has_color(id)));
        let names = Vec::from_iter(
            colored
                .iter()
                .take(MAX_NAMED)
                .map(|&&id| self.font.glyph_name(id)),
        );
        let text = format!(
            "the colour layers or images of {} are ignored, and only plain outlines are read: {}{}",
            counted(colored.len(), "glyph"),
            names.join(", "),
            if colored.len() > MAX_NAMED {
                ", …"
            } else {
                ""
            },
        );
        (!colored.is_empty()).then(|| Message::warning(Some(&self.title), Phrase::plain(text)))
    }

    pub(super) fn error(&self, error: FontError) -> Error {
        match error {
            FontError::Cancelled => Error::cancelled(),
            error => Error::of_file(&self.title, error),
        }
    }
}

impl Message {
    /// A warning for each of the first twenty problems of the font that is called `subject`, and one
    /// that counts the rest.
    pub fn of_font_problems(subject: &str, problems: &[FontError]) -> Vec<Self> {
        const MAX_LISTED: usize = 20;
        let rest = (problems.len() > MAX_LISTED)
            .then(|| format!("and {} more like these", problems.len() - MAX_LISTED));
        let texts = problems
            .iter()
            .take(MAX_LISTED)
            .map(ToString::to_string)
            .chain(rest);
        texts
            .map(|text| Self::warning(Some(subject), Phrase::plain(text)))
            .collect()
    }
}

/// These glyphs, each once, and then those of ASCII, in which the HTML glyph page sets its sample text.
pub(super) fn with_ascii(font: &Font<'_>, ids: impl IntoIterator<Item = GlyphId>) -> Vec<GlyphId> {
    let ascii = (' '..='~').filter_map(|character| font.glyph_for_char(character).ok());
    let mut seen = HashSet::new();
    ids.into_iter()
        .chain(ascii)
        .filter(|&id| seen.insert(id))
        .collect()
}
