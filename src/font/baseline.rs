//! The findings that a font's makers know of, and have accepted.

use std::collections::{HashMap, HashSet};
use std::fmt;

use kurbo::{Point, Rect, Vec2};
use serde::Deserialize;

use super::face::is_lasting;
use super::{Finding, Font, GlyphId, Location, Rule, Severity};
use crate::input::versioned::parse_versioned;
use crate::input::{MAX_TABLE_BYTES, TextError};

const VERSION: u32 = 1;
/// How far a finding may move and still be known, as a share of the em.
const SMALL_MOVE: f64 = 0.04;

/// Known findings, as a TOML file that is kept beside a font.
///
/// A finding is known by its font, its glyph, its rule and its place. The glyph is known by its
/// name or its character, so glyphs may be renumbered. The place may move a little, or with the
/// whole glyph. A finding whose severity has risen is new.
///
/// ```
/// use loftsman::font::{Baseline, CheckOptions, FontFile, Location};
///
/// let file = FontFile::new(dejavu::sans::regular().to_vec())?;
/// let font = file.font(0)?;
/// let all = 0..font.glyph_count();
/// let mut report = font.check_glyphs(all.clone(), [Location::default()], &CheckOptions::default())?;
///
/// let mut baseline = Baseline::default();
/// baseline.record(&font, all, &report.findings);
/// Baseline::parse(&baseline.to_string())?.remove_known(&font, &mut report.findings);
/// assert!(report.findings.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Baseline {
    entries: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    finding: Vec<Entry>,
}

/// What an entry leaves out matches anything.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    font: Option<String>,
    glyph: String,
    #[serde(default, deserialize_with = "character")]
    unicode: Option<char>,
    #[serde(deserialize_with = "rule")]
    rule: Rule,
    #[serde(default, deserialize_with = "severity")]
    severity: Option<Severity>,
    /// In font units.
    at: Option<[f64; 2]>,
    /// As shares of the glyph's box.
    within: Option<[f64; 2]>,
    why: Option<String>,
}

/// A word that `read` knows, or an error in serde's form, which lists the `known` ones.
fn word<'de, D: serde::Deserializer<'de>, T>(
    text: D,
    known: impl IntoIterator<Item = (String, T)>,
) -> Result<T, D::Error> {
    let word = String::deserialize(text)?;
    let mut names = Vec::new();
    for (name, value) in known {
        if name.eq_ignore_ascii_case(word.trim()) {
            return Ok(value);
        }
        names.push(format!("`{name}`"));
    }
    Err(serde::de::Error::custom(format!(
        "unknown value `{word}`, expected one of {}",
        names.join(", ")
    )))
}

fn rule<'de, D: serde::Deserializer<'de>>(text: D) -> Result<Rule, D::Error> {
    word(
        text,
        Rule::ALL.iter().map(|&rule| (rule.name().into(), rule)),
    )
}

fn severity<'de, D: serde::Deserializer<'de>>(text: D) -> Result<Option<Severity>, D::Error> {
    let all = [Severity::Info, Severity::Warning, Severity::Error];
    word(
        text,
        all.map(|severity| (severity.to_string(), Some(severity))),
    )
}

fn character<'de, D: serde::Deserializer<'de>>(text: D) -> Result<Option<char>, D::Error> {
    let text = String::deserialize(text)?.to_ascii_uppercase();
    let code = text
        .strip_prefix("U+")
        .and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let character = code.and_then(char::from_u32);
    character
        .map(Some)
        .ok_or_else(|| serde::de::Error::custom("write a character's code, as in U+00E9"))
}

/// What tells a glyph from others, whatever its number.
#[derive(Clone, PartialEq, Eq, Hash)]
enum GlyphKey<'a> {
    Name(&'a str),
    Character(char),
    /// Glyphs with neither are told apart only by where their findings lie.
    Anonymous,
}

impl Entry {
    fn new(
        font: &Font<'_>,
        characters: &HashMap<GlyphId, char>,
        (finding, location): &(Finding, Location),
    ) -> (Self, Rect) {
        let outline = font.at(location).and_then(|font| font.glyph(finding.glyph));
        let bounds = outline
            .ok()
            .and_then(|glyph| glyph.outline.bounds())
            .unwrap_or_default();
        let from_corner = finding.position - bounds.origin();
        let shares = [
            from_corner.x / bounds.width().max(1.0),
            from_corner.y / bounds.height().max(1.0),
        ];
        let entry = Self {
            font: Some(font.name()),
            glyph: font.glyph_name(finding.glyph),
            unicode: characters.get(&finding.glyph).copied(),
            rule: finding.rule,
            severity: Some(finding.severity()),
            at: Some([finding.position.x, finding.position.y].map(f64::round)),
            within: Some(shares.map(|share| (share * 1000.0).round() / 1000.0)),
            why: None,
        };
        (entry, bounds)
    }

    fn keys(&self) -> Vec<GlyphKey<'_>> {
        let name = is_lasting(&self.glyph).then_some(GlyphKey::Name(&self.glyph));
        let keys = Vec::from_iter(
            name.into_iter()
                .chain(self.unicode.map(GlyphKey::Character)),
        );
        if keys.is_empty() {
            vec![GlyphKey::Anonymous]
        } else {
            keys
        }
    }

    /// How far a finding in a glyph with these bounds lies from this one: on the page or in its
    /// glyph, whichever is less.
    fn distance(&self, found: &Self, bounds: Rect) -> f64 {
        let apart = |own: Option<[f64; 2]>, other: Option<[f64; 2]>, scale: Vec2| {
            let [own, other] = [own?, other?].map(|[x, y]| Point::new(x * scale.x, y * scale.y));
            Some(own.distance(other))
        };
        let on_page = apart(self.at, found.at, Vec2::new(1.0, 1.0));
        let in_glyph = apart(self.within, found.within, bounds.size().to_vec2());
        on_page
            .into_iter()
            .chain(in_glyph)
            .reduce(f64::min)
            .unwrap_or(0.0)
    }
}

/// Whether a rule is about whole contours, so that its place says little.
fn is_placeless(rule: Rule) -> bool {
    use Rule::{
        ContourOrder, Direction, Incompatible, LostWeight, MasterDirection, OpenContour, StartPoint,
    };
    matches!(
        rule,
        ContourOrder
            | Direction
            | Incompatible
            | LostWeight
            | MasterDirection
            | OpenContour
            | StartPoint
    )
}

impl Baseline {
    /// Reads a baseline. An unknown key or rule is an error, which suggests the nearest known one.
    pub fn parse(text: &str) -> Result<Self, TextError> {
        TextError::check_size(text, MAX_TABLE_BYTES)?;
        if text.trim_start().starts_with('{') {
            return Err(TextError::new(1, "this is JSON, and a baseline is TOML"));
        }
        let document: Document = parse_versioned(text, "baselines", VERSION)?;
        Ok(Self {
            entries: document.finding,
        })
    }

    /// If all its findings are of one font, takes them to be of any font. So a font that is checked
    /// alone may change its name.
    pub fn forget_only_font(&mut self) {
        let fonts: HashSet<_> = self
            .entries
            .iter()
            .filter_map(|entry| entry.font.as_ref())
            .collect();
        if fonts.len() == 1 {
            self.entries.iter_mut().for_each(|entry| entry.font = None);
        }
    }

    /// Takes the known ones out of a font's findings, and says how many they were. Each entry
    /// stands for one finding.
    pub fn remove_known(&self, font: &Font<'_>, findings: &mut Vec<(Finding, Location)>) -> usize {
        let before = findings.len();
        let mut is_new = self.pair(font, findings).into_iter().map(|(found, known)| {
            known.is_none_or(|known| known.severity.is_some() && found.severity > known.severity)
        });
        findings.retain(|_| is_new.next().unwrap_or(true));
        before - findings.len()
    }

    /// Replaces what it has for these glyphs of a font by their findings. A finding that was known
    /// keeps its `why`.
    pub fn record(
        &mut self,
        font: &Font<'_>,
        ids: impl IntoIterator<Item = GlyphId>,
        findings: &[(Finding, Location)],
    ) {
        let with_reason = |(found, known): (Entry, Option<&Entry>)| Entry {
            why: known.and_then(|known| known.why.clone()),
            ..found
        };
        let recorded = Vec::from_iter(self.pair(font, findings).into_iter().map(with_reason));
        let checked: HashSet<_> = ids.into_iter().collect();
        let unchecked = (0..font.glyph_count()).filter(|id| !checked.contains(id));
        let unchecked: HashSet<_> = unchecked.map(|id| font.glyph_name(id)).collect();
        let name = font.name();
        self.entries.retain(|entry| {
            entry.font.as_ref().is_some_and(|own| *own != name) || unchecked.contains(&entry.glyph)
        });
        self.entries.extend(recorded);
        // A steady order keeps the file's history readable.
        self.entries.sort_by_cached_key(|entry| {
            (
                entry.font.clone(),
                entry.glyph.clone(),
                entry.rule,
                entry.at.map(|at| at.map(|value| value as i64)),
            )
        });
    }

    /// Each finding as an entry, with the known entry that stands for it. The nearest pair first.
    fn pair(
        &self,
        font: &Font<'_>,
        findings: &[(Finding, Location)],
    ) -> Vec<(Entry, Option<&Entry>)> {
        let name = font.name();
        let mut index = HashMap::<_, Vec<usize>>::new();
        for (number, entry) in self.entries.iter().enumerate() {
            for key in entry
                .keys()
                .into_iter()
                .filter(|_| entry.font.as_ref().is_none_or(|own| *own == name))
            {
                index.entry((entry.rule, key)).or_default().push(number);
            }
        }
        let characters = font.first_characters();
        let found = Vec::from_iter(
            findings
                .iter()
                .map(|finding| Entry::new(font, &characters, finding)),
        );
        let reach = SMALL_MOVE * font.metrics().units_per_em;
        let mut offers = Vec::new();
        for (number, (entry, bounds)) in found.iter().enumerate() {
            for key in entry.keys() {
                let may_be_anywhere = is_placeless(entry.rule) && key != GlyphKey::Anonymous;
                for &known in index.get(&(entry.rule, key)).into_iter().flatten() {
                    let distance = self.entries[known].distance(entry, *bounds);
                    if may_be_anywhere || distance <= reach {
                        offers.push((distance, number, known));
                    }
                }
            }
        }
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut partners = vec![None; found.len()];
        let mut taken = HashSet::new();
        for (_, number, known) in offers {
            if partners[number].is_none() && taken.insert(known) {
                partners[number] = Some(&self.entries[known]);
            }
        }
        found
            .iter()
            .map(|(entry, _)| entry.clone())
            .zip(partners)
            .collect()
    }
}

/// Writes the file that [`Baseline::parse`] reads.
impl fmt::Display for Baseline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "# Findings that `loftsman check --baseline` accepts. An update keeps each one's `why`."
        )?;
        writeln!(f, "version = {VERSION}")?;
        for entry in &self.entries {
            let text = |text: &str| toml::Value::from(text);
            let pair = |pair: [f64; 2]| toml::Value::from(pair.map(|value| value + 0.0).to_vec());
            let values = [
                ("font", entry.font.as_deref().map(text)),
                ("glyph", Some(text(&entry.glyph))),
                (
                    "unicode",
                    entry
                        .unicode
                        .map(|code| text(&format!("U+{:04X}", u32::from(code)))),
                ),
                ("rule", Some(text(entry.rule.name()))),
                (
                    "severity",
                    entry.severity.map(|severity| text(&severity.to_string())),
                ),
                ("at", entry.at.map(pair)),
                ("within", entry.within.map(pair)),
                ("why", entry.why.as_deref().map(text)),
            ];
            writeln!(f, "\n[[finding]]")?;
            for (key, value) in values {
                value
                    .iter()
                    .try_for_each(|value| writeln!(f, "{key} = {value}"))?;
            }
        }
        Ok(())
    }
}
