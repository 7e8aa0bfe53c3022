//! The flags that choose a font, a place in its design space and some of its glyphs.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use loftsman::font::{Feature, Font, FontError, FontFile, GlyphId, Location, PlacedGlyph};
use loftsman::input::FileType;

use crate::{files, messages};

#[derive(Args)]
#[command(next_help_heading = "Font")]
pub struct FaceFlags {
    /// The font in a collection, from 0
    #[arg(long, value_name = "N")]
    index: Option<u32>,
    /// A value for an axis of a variable font; may repeat
    #[arg(long = "var", value_name = "TAG=VALUE", value_parser = axis_value)]
    values: Vec<(String, f64)>,
    /// A named instance of a variable font; --var changes it further
    #[arg(long, value_name = "NAME")]
    instance: Option<String>,
}

/// The flags of the commands that look at some glyphs of a font.
#[derive(Args)]
pub struct GlyphFlags {
    #[command(flatten)]
    pub selection: SelectionFlags,
    #[command(flatten)]
    pub face: FaceFlags,
}

#[derive(Args)]
pub struct ShapingFlags {
    /// An OpenType feature, as in smcp, -liga or salt=2; may repeat
    #[arg(
        long = "feature",
        value_name = "FEATURE",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    pub features: Vec<Feature>,
}

fn axis_value(text: &str) -> Result<(String, f64)> {
    let (tag, value) = text
        .split_once('=')
        .context("write a tag and a value, as in wght=700")?;
    Ok((
        tag.trim().into(),
        value
            .trim()
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
            .context("the value is not a number")?,
    ))
}

/// A font, found by its path or by an installed family's name.
#[derive(Clone)]
pub struct Found {
    /// Empty for a source, which is read when it is opened.
    pub bytes: Vec<u8>,
    pub path: PathBuf,
    index: u32,
}

pub fn find(name: &Path) -> Result<Found> {
    let is_path = name.exists()
        || files::is_standard(name)
        || name.components().count() > 1
        || name
            .extension()
            .is_some_and(|extension| extension.len() >= 3);
    let (path, index) = if is_path {
        (name.to_owned(), 0)
    } else {
        installed(&name.to_string_lossy())?
    };
    Ok(Found {
        bytes: if FontFile::is_source_path(&path) {
            Vec::new()
        } else {
            files::read(&path)?
        },
        path,
        index,
    })
}

/// A font file that is ready to read.
pub struct Opened {
    pub file: FontFile,
    /// What messages call it.
    pub name: String,
    pub path: PathBuf,
    index: u32,
}

impl Found {
    pub fn open(self) -> Result<Opened> {
        let Self { bytes, path, index } = self;
        let name = files::input_name(&path);
        let file = if FontFile::is_source_path(&path) {
            // Its errors name the file at fault, which may be one of many.
            messages::with_quiet_panics(|| FontFile::open_source(&path))?
        } else {
            FontFile::new(bytes).context(name.clone())?
        };
        Ok(Opened {
            file,
            name,
            path,
            index,
        })
    }
}

impl Opened {
    /// Every file that was read for it.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        self.file.source_files().iter().chain([&self.path]).cloned()
    }
}

/// Whether a word is meant as a font's file, and not as text: by its extension, or by being a file
/// that is no bare word.
pub fn names_a_font_file(word: &Path) -> bool {
    let is_bare = word.extension().unwrap_or_default().is_empty() && word.components().count() == 1;
    let holds_a_font =
        || files::read(word).is_ok_and(|bytes| FileType::detect(&bytes) == Some(FileType::Font));
    has_font_extension(word) || (word.is_file() && (!is_bare || holds_a_font()))
}

/// Whether a name is that of a compiled font or of a font's source.
pub fn has_font_extension(name: &Path) -> bool {
    const EXTENSIONS: [&str; 8] = ["ttf", "otf", "ttc", "otc", "woff", "woff2", "pfa", "pfb"];
    let extension = name.extension().unwrap_or_default();
    EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
        || FontFile::is_source_path(name)
}

/// The regular face of a family, or the face with this PostScript name.
fn installed(name: &str) -> Result<(PathBuf, u32)> {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    let plain = |name: &str| name.to_lowercase().replace([' ', '-'], "");
    let is_named = |face: &&fontdb::FaceInfo| {
        face.families
            .iter()
            .map(|family| &family.0)
            .chain([&face.post_script_name])
            .any(|own| plain(own) == plain(name))
    };
    let oddness = |face: &&fontdb::FaceInfo| {
        (
            face.style != fontdb::Style::Normal,
            face.stretch != fontdb::Stretch::Normal,
            face.weight.0.abs_diff(400),
            face.post_script_name.clone(),
        )
    };
    if let Some(fontdb::FaceInfo {
        source: fontdb::Source::File(path),
        index,
        ..
    }) = database.faces().filter(is_named).min_by_key(oddness)
    {
        return Ok((path.clone(), *index));
    }
    let mut families: Vec<_> = database
        .faces()
        .filter_map(|face| Some(face.families.first()?.0.as_str()))
        .collect();
    families.sort_by_key(|family| (strsim::levenshtein(&plain(family), &plain(name)), *family));
    families.dedup();
    families.truncate(5);
    bail!(
        "{name}: there is no such file, and no such installed family; the nearest families are: {}",
        families.join(", ")
    )
}

impl FaceFlags {
    pub fn is_given(&self) -> bool {
        self.index.is_some() || !self.values.is_empty() || self.instance.is_some()
    }

    /// Opens the font and hands it to `work`, with its location and its file.
    pub fn with_font<T>(
        &self,
        found: Found,
        work: impl FnOnce(&Font<'_>, &Location, &Path) -> Result<T>,
    ) -> Result<T> {
        let opened = found.open()?;
        let (font, location) = self.font(&opened)?;
        work(&font, &location, &opened.path)
    }

    /// The font that these flags choose, with its location.
    pub fn font<'a>(&self, opened: &'a Opened) -> Result<(Font<'a>, Location)> {
        let name = &opened.name;
        let font = opened
            .file
            .font(self.index.unwrap_or(opened.index))
            .context(name.clone())?;
        let instance = self
            .instance
            .as_deref()
            .map(|instance| font.instance(instance))
            .transpose()
            .context(name.clone())?;
        let mut location = instance
            .map(|instance| instance.location)
            .unwrap_or_default();
        location
            .0
            .retain(|(tag, _)| self.values.iter().all(|given| given.0 != *tag));
        location.0.extend(self.values.iter().cloned());
        for axis in font.axes() {
            if self
                .values
                .iter()
                .any(|(tag, value)| *tag == axis.tag && !(axis.min..=axis.max).contains(value))
            {
                messages::say(&format!(
                    "warning: {name}: the axis {} runs from {} to {}, so its nearer end is taken",
                    axis.tag, axis.min, axis.max
                ));
            }
        }
        Ok((font.at(&location).context(name.clone())?, location))
    }

    /// An older and a newer font, and their location. One that is not variable is taken as it is,
    /// so that an instance can be compared with the font that it came from.
    pub fn either_font<'a>(
        &self,
        files: &'a [Opened; 2],
    ) -> Result<(Font<'a>, Font<'a>, Location)> {
        let plain = |opened: &'a Opened| {
            opened
                .file
                .font(self.index.unwrap_or(opened.index))
                .context(opened.name.clone())
        };
        let [older, newer] = [plain(&files[0])?, plain(&files[1])?];
        if newer.axes().is_empty() && !older.axes().is_empty() {
            let (older, location) = self.font(&files[0])?;
            return Ok((older, newer, location));
        }
        let (newer, location) = self.font(&files[1])?;
        let older = if older.is_source() {
            older.at(&location).unwrap_or(older)
        } else {
            older
        };
        Ok((older, newer, location))
    }

    /// The font that these flags choose, or for a source with discrete axes that they leave open,
    /// each of its fonts.
    pub fn fonts<'a>(&self, opened: &'a Opened) -> Result<Vec<(Font<'a>, Location)>> {
        let mut fonts = vec![self.font(opened)?];
        if fonts[0].0.is_source() && self.index.is_none() && self.instance.is_none() {
            for index in 1..opened.file.font_count() {
                let font = opened.file.font(index)?.at(&fonts[0].1)?;
                if fonts.iter().all(|(known, _)| known.name() != font.name()) {
                    fonts.push((font, fonts[0].1.clone()));
                }
            }
        }
        Ok(fonts)
    }

    /// The flags for each font of a chain. `--index` goes to the first collection, and an axis or
    /// an instance to every font that has it. What suits no font goes to the likeliest, so that
    /// opening that one names the choices.
    pub fn along_chain(&self, chain: &[&Found]) -> Vec<Self> {
        let files = Vec::from_iter(chain.iter().map(|found| {
            let is_needed = self.is_given() && chain.len() > 1;
            is_needed.then(|| Some(Found::clone(found).open().ok()?.file))?
        }));
        let is_collection = |file: &Option<FontFile>| file.iter().any(|own| own.font_count() > 1);
        let collection = files.iter().position(is_collection).unwrap_or(0);
        let index_at = |place| self.index.filter(|_| place == collection);
        let fonts = Vec::from_iter(files.iter().enumerate().map(|(place, file)| {
            let index = index_at(place).unwrap_or(chain[place].index);
            file.as_ref()?.font(index).ok()
        }));
        let suits = |place: usize, has: &dyn Fn(&Font<'_>) -> bool| fonts[place].iter().any(has);
        let first = |has: &dyn Fn(&Font<'_>) -> bool| (0..fonts.len()).find(|&at| suits(at, has));
        let likeliest = first(&|font| !font.axes().is_empty()).unwrap_or(0);
        let takes = |place, has: &dyn Fn(&Font<'_>) -> bool| {
            suits(place, has) || (place == likeliest && first(has).is_none())
        };
        let flags_at = |place| {
            let mut values = self.values.clone();
            values.retain(|(tag, _)| {
                takes(place, &|font| {
                    font.axes().iter().any(|axis| axis.tag == *tag)
                })
            });
            let instance = self.instance.clone();
            Self {
                index: index_at(place),
                values,
                instance: instance.filter(|name| takes(place, &|font| font.instance(name).is_ok())),
            }
        };
        (0..chain.len()).map(flags_at).collect()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Glyphs")]
pub struct SelectionFlags {
    /// Characters by code or range, as in U+0041,U+0061-007A
    #[arg(long = "unicode", value_name = "CODES", value_delimiter = ',', value_parser = code_range)]
    codes: Vec<RangeInclusive<u32>>,
    /// Glyphs by name, as in A,ampersand
    #[arg(long = "name", value_name = "NAMES", value_delimiter = ',')]
    names: Vec<String>,
    /// Glyphs by id or range, as in 3,10-20
    #[arg(long = "id", value_name = "IDS", value_delimiter = ',', value_parser = id_range)]
    ids: Vec<RangeInclusive<u32>>,
    /// Every glyph, by id
    #[arg(long, conflicts_with_all = ["codes", "names", "ids", "text"])]
    all: bool,
}

fn range(text: &str, number: impl Fn(&str) -> Option<u32>) -> Option<RangeInclusive<u32>> {
    let (first, last) = text
        .split_once('-')
        .or_else(|| text.split_once(".."))
        .unwrap_or((text, text));
    Some(number(first.trim())?..=number(last.trim())?).filter(|range| !range.is_empty())
}

fn id_range(text: &str) -> Result<RangeInclusive<u32>> {
    range(text, |word| word.parse().ok()).context("write an id or a rising range, as in 10-20")
}

fn code_range(text: &str) -> Result<RangeInclusive<u32>> {
    let code = |word: &str| {
        u32::from_str_radix(word.to_ascii_uppercase().trim_start_matches("U+"), 16)
            .ok()
            .filter(|&code| char::from_u32(code).is_some())
    };
    range(text, code).context("write a code or a rising range, as in U+0041-005A")
}

impl SelectionFlags {
    pub fn is_all(&self) -> bool {
        self.all
    }

    /// The chosen glyphs. A range of codes takes those that the font has.
    pub fn ids(&self, font: &Font<'_>) -> Result<Vec<GlyphId>, FontError> {
        let mut ids = Vec::from_iter(0..if self.all { font.glyph_count() } else { 0 });
        for codes in &self.codes {
            let found = || {
                codes
                    .clone()
                    .filter_map(char::from_u32)
                    .map(|character| font.glyph_for_char(character))
            };
            if found().all(|id| id.is_err()) {
                found().next().transpose()?;
            }
            ids.extend(found().flatten());
        }
        for name in &self.names {
            ids.push(font.glyph_for_name(name)?);
        }
        for range in &self.ids {
            if *range.end() >= font.glyph_count() {
                font.glyph(*range.end())?;
            }
            ids.extend(range.clone());
        }
        Ok(ids)
    }
}

/// Shapes text, and reports the characters that the font lacks. It is an error if it lacks them
/// all.
pub fn shape(
    font: &Font<'_>,
    text: &str,
    features: &[Feature],
    name: &str,
) -> Result<Vec<PlacedGlyph>> {
    let glyphs = font.shape(text, features).context(name.to_owned())?;
    let lacking = |glyph: &PlacedGlyph| {
        text[glyph.cluster..]
            .chars()
            .find_map(|character| font.glyph_for_char(character).err())
    };
    let mut problems: Vec<_> = glyphs
        .iter()
        .filter(|glyph| glyph.id == 0)
        .filter_map(lacking)
        .collect();
    let is_hopeless = problems.len() == glyphs.len();
    problems.dedup();
    if font.is_source() && !problems.is_empty() {
        // A glyph whose file can't be read has no characters, and may be the one that is missed.
        let unread = (0..font.glyph_count()).filter_map(|id| font.masters(id).err());
        report(name, unread.collect(), false)?;
    }
    report(name, problems, is_hopeless)?;
    Ok(glyphs)
}

/// Warns of each problem, or fails on the first if nothing else is left to do.
pub fn report(name: &str, problems: Vec<FontError>, is_hopeless: bool) -> Result<()> {
    const MOST: usize = 20;
    if let Some(problem) = problems.first().filter(|_| is_hopeless) {
        bail!("{name}: {problem}");
    }
    problems
        .iter()
        .take(MOST)
        .for_each(|problem| messages::say(&format!("warning: {name}: {problem}")));
    if problems.len() > MOST {
        messages::say(&format!(
            "warning: {name}: and {} more like these",
            problems.len() - MOST
        ));
    }
    Ok(())
}

/// Where a font is looked at without a sweep: at its location, or if a source is given none, at
/// each of its masters.
pub fn drawn_locations(font: &Font<'_>, location: &Location) -> Vec<Location> {
    let is_placed = font
        .axes()
        .iter()
        .any(|axis| location.get(&axis.tag).is_some());
    if is_placed || !font.is_source() {
        return vec![location.clone()];
    }
    font.source_masters()
        .into_iter()
        .map(|master| master.location)
        .collect()
}

/// These glyphs, each once, and then those of ASCII for a web page's line of text.
pub fn with_ascii(font: &Font<'_>, ids: impl IntoIterator<Item = GlyphId>) -> Vec<GlyphId> {
    let ascii = (' '..='~').filter_map(|character| font.glyph_for_char(character).ok());
    let mut seen = std::collections::HashSet::new();
    ids.into_iter()
        .chain(ascii)
        .filter(|&id| seen.insert(id))
        .collect()
}

/// Warns once of all those among these glyphs whose colour is left out.
pub fn warn_of_color(font: &Font<'_>, ids: impl IntoIterator<Item = GlyphId>, name: &str) {
    const MOST: usize = 5;
    let colored = Vec::from_iter(ids.into_iter().filter(|&id| font.has_color(id)));
    if !colored.is_empty() {
        let names = Vec::from_iter(colored.iter().take(MOST).map(|&id| font.glyph_name(id)));
        messages::say(&format!(
            "warning: {name}: the colour layers or images of {} are ignored, and only plain outlines are read: {}{}",
            messages::counted(colored.len(), "glyph"),
            names.join(", "),
            if colored.len() > MOST { ", …" } else { "" },
        ));
    }
}
