//! Warnings about what could not be drawn as it was written. They are counted by kind, so a file
//! with a thousand cases of one fault gives one message.

use std::fmt;

/// A reason why a plot differs from its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The text is not UTF-8 and doesn't say what it is, so an encoding was assumed.
    AssumedEncoding,
    /// The document has no absolute size, so its units were taken as pixels.
    AssumedSize,
    /// Path or point data has a fault, and is drawn up to it.
    BadPathData,
    /// An attribute or a style has a value that can't be read, and is ignored.
    BadValue,
    /// A `use` names an element that is not in the document. Other files are never opened.
    BrokenLink,
    /// A raster image or other embedded content is not drawn.
    Image,
    /// A filter is ignored.
    Filter,
    /// A mask is ignored, since it is missing or is made of images or filters.
    Mask,
    /// Text is not drawn.
    Text,
    /// Text is set in another font than it asks for, or in none.
    FontSubstituted,
    /// A gradient or a pattern is drawn in its mean colour.
    MeanColor,
    /// A shape with neither fill nor stroke is skipped.
    Unpainted,
    /// Ink outside the page is cropped.
    Cropped,
    /// There is nothing to draw.
    NoInk,
    /// A style sheet is imported from another file, which is never opened.
    ImportedStyle,
    /// The document has several pages, and the first was taken.
    OtherPages,
    /// A label in HTML is not drawn.
    HtmlLabel,
    /// A label in HTML is replaced by the fallback that the document gives for it.
    HtmlFallback,
    /// The size is in the pixels of Illustrator, which has 72 to the inch.
    IllustratorPixels,
    /// The size is in the pixels of Inkscape before 0.92, which has 90 to the inch.
    OldInkscapePixels,
    /// The first shape fills the page, and is drawn like any other.
    Background,
    /// An outline is drawn twice, for one shape that fills it and for another that strokes it.
    DrawnTwice,
    /// A mask has partly transparent areas, and is given a hard edge at half opacity.
    SoftMask,
    /// A hole is narrower than the kerf, and is not cut.
    HoleVanishes,
    /// Contours lie closer than the kerf, and are cut as one.
    PartsMerge,
    /// Loose lines branch, so that they form no plain contour, and get no kerf and no tabs.
    NoContour,
    /// The order of the layers cuts in material that has come loose.
    LooseCut,
    /// A stroke is left out for being short.
    ShortStroke,
    /// Two ends nearly meet, and leave a contour open.
    Gap,
    /// A DXF file has no units, and is taken as millimetres.
    NoUnits,
    /// A DXF file's units give it a size that no machine of the kind could hold.
    UnlikelySize,
    /// A DXF entity is of a kind that is not drawn.
    OtherEntity,
    /// A DXF entity has a fault, and is not drawn.
    BadEntity,
    /// A hatch's pattern is not in the file or is too dense, so it is taken as a fill.
    HatchAsFill,
    /// A text has letters that the font lacks.
    MissingLetters,
    /// An animation is not played, so all of its frames may be drawn together.
    Animation,
    /// A blend mode is ignored. Its shapes are drawn in their own colours, and cover nothing.
    BlendMode,
    /// A font that the document embeds can't be read.
    BadEmbeddedFont,
    /// Nearly clear paint is filled as densely as opaque paint.
    FaintFill,
}

/// All cases of one [`WarningKind`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What happened.
    pub kind: WarningKind,
    /// How often.
    pub count: usize,
    /// The place or the particulars of the first case. It may be empty.
    pub detail: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.count;
        let mut counted = |one: &str, many: &str, rest: &str| match count {
            1 => write!(f, "1 {one} {rest}"),
            _ => write!(f, "{count} {many} {rest}"),
        };
        match self.kind {
            WarningKind::AssumedEncoding => f.write_str("the text is not UTF-8 and names no other encoding"),
            WarningKind::AssumedSize => f.write_str("the document has no absolute size"),
            WarningKind::BadPathData => {
                counted("shape has", "shapes have", "bad path data, drawn up to the fault")
            }
            WarningKind::BadValue => counted("value is", "values are", "unreadable and ignored"),
            WarningKind::BrokenLink => {
                counted("<use> points", "<use> elements point", "at nothing in this file")
            }
            WarningKind::Image => {
                counted("image or embedded object is", "images or embedded objects are", "not drawn")
            }
            WarningKind::Filter => counted("filter is", "filters are", "ignored"),
            WarningKind::Mask => counted("mask is", "masks are", "ignored"),
            WarningKind::Text => counted("text is", "texts are", "not drawn"),
            WarningKind::FontSubstituted => f.write_str("fonts are substituted or missing"),
            WarningKind::MeanColor => {
                counted("gradient or pattern is", "gradients or patterns are", "drawn in the mean colour")
            }
            WarningKind::Unpainted => counted("unpainted shape is", "unpainted shapes are", "skipped"),
            WarningKind::Cropped => {
                counted("shape reaches", "shapes reach", "outside the page, and cropping cuts that ink")
            }
            WarningKind::ImportedStyle => {
                counted("imported style sheet is", "imported style sheets are", "ignored")
            }
            WarningKind::OtherPages => f.write_str("only the first page of the document is drawn"),
            WarningKind::HtmlLabel => counted("label in HTML is", "labels in HTML are", "not drawn"),
            WarningKind::HtmlFallback => counted(
                "label in HTML gives",
                "labels in HTML give",
                "way to the file's fallback, which may be cut short or an image",
            ),
            WarningKind::IllustratorPixels => f.write_str(
                "Illustrator has 72 pixels to the inch and not 96, so the plot may be a quarter too small",
            ),
            WarningKind::OldInkscapePixels => f.write_str(
                "Inkscape before 0.92 has 90 pixels to the inch and not 96, so the plot may be 6% too small",
            ),
            WarningKind::Background => f.write_str("a background that fills the page is drawn too"),
            WarningKind::DrawnTwice => {
                counted("outline is", "outlines are", "drawn twice, for a fill and for a stroke")
            }
            WarningKind::SoftMask => counted("soft mask is", "soft masks are", "cut at half"),
            WarningKind::HoleVanishes => {
                counted("hole is", "holes are", "narrower than the kerf and not cut")
            }
            WarningKind::PartsMerge => {
                counted("cut lies", "cuts lie", "closer to another than the kerf, so they merge")
            }
            WarningKind::NoContour => counted(
                "run of lines branches",
                "runs of lines branch",
                "and can have no kerf, tabs or fill",
            ),
            WarningKind::LooseCut => {
                counted("layer is", "layers are", "made in material that an earlier layer has cut loose")
            }
            WarningKind::ShortStroke => counted("short stroke is", "short strokes are", "left out"),
            WarningKind::Gap => counted("gap keeps", "gaps keep", "a contour open"),
            WarningKind::NoUnits => f.write_str("the file has no units, so they are taken as millimetres"),
            WarningKind::UnlikelySize => {
                f.write_str("the file's units give it a size that hardly suits the machine")
            }
            WarningKind::OtherEntity => counted("entity is", "entities are", "of a kind that is not drawn"),
            WarningKind::BadEntity => counted("entity has", "entities have", "a fault, and can't be drawn"),
            WarningKind::HatchAsFill => counted(
                "hatch has",
                "hatches have",
                "a missing or too dense pattern, and a plain fill instead",
            ),
            WarningKind::MissingLetters => counted("text lacks", "texts lack", "some letters"),
            WarningKind::NoInk => f.write_str("there is nothing to draw, so the plot is empty"),
            WarningKind::Animation => counted(
                "animation is",
                "animations are",
                "not played, so the frames may be drawn together",
            ),
            WarningKind::BlendMode => counted("blend mode is", "blend modes are", "ignored"),
            WarningKind::BadEmbeddedFont => counted("embedded font", "embedded fonts", "can't be read"),
            WarningKind::FaintFill => counted(
                "nearly clear fill gets",
                "nearly clear fills get",
                "as many lines as an opaque one",
            ),
        }?;
        match (self.detail.as_str(), count) {
            ("", _) => Ok(()),
            (detail, _) if count == 1 || self.kind == WarningKind::OtherEntity => {
                write!(f, " ({detail})")
            }
            (detail, _) => write!(f, " (first: {detail})"),
        }
    }
}

/// At most one [`Warning`] of each kind, in the order in which the kinds came up.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Warnings(Vec<Warning>);

impl Warnings {
    /// No warnings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Counts one case.
    pub fn add(&mut self, kind: WarningKind) {
        self.add_with(kind, String::new);
    }

    /// Counts one case. `detail` is called for the first of its kind only.
    pub fn add_with(&mut self, kind: WarningKind, detail: impl FnOnce() -> String) {
        self.count(kind, 1, detail);
    }

    /// Adds the counts of `other`.
    pub fn merge(&mut self, other: Self) {
        for Warning {
            kind,
            count,
            detail,
        } in other.0
        {
            self.count(kind, count, || detail);
        }
    }

    /// The warning of this kind, if there is one.
    pub fn get(&self, kind: WarningKind) -> Option<&Warning> {
        self.0.iter().find(|warning| warning.kind == kind)
    }

    /// Drops the warning of this kind.
    pub fn remove(&mut self, kind: WarningKind) {
        self.0.retain(|warning| warning.kind != kind);
    }

    /// The warnings.
    pub fn iter(&self) -> impl Iterator<Item = &Warning> {
        self.0.iter()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds `count` cases of a kind. `detail` is called only if the kind is new.
    fn count(&mut self, kind: WarningKind, count: usize, detail: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|warning| warning.kind == kind) {
            Some(warning) => warning.count += count,
            None => self.0.push(Warning {
                kind,
                count,
                detail: detail(),
            }),
        }
    }
}
