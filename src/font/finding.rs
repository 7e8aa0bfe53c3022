//! What a check reports: the [`Rule`]s with their constants, the [`Severity`] and the [`Finding`].
//!
//! Each rule measures a size in font units. `check.rs` turns that into a visibility, which is on
//! one scale for all rules. See `docs/checks.md`.

use std::fmt;

use kurbo::Point;

use super::{GlyphId, Location};

/// A kind of fault. Where a fault is an area, its size is the square root of that area, so that
/// every size is a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rule {
    /// A joint that is nearly smooth. Its size is how far the point lies off the line between its
    /// handles.
    Kink,
    /// A smooth joint of two curves whose curvatures differ greatly. Its size is how far apart arcs
    /// of those curvatures are, a third of the shorter segment from the joint.
    CurvatureJump,
    /// A curve reaches further in x or y than its ends. Its size is how much further.
    MissingExtremum,
    /// A cubic bends both ways. Its size is the depth of the shallower bend.
    Inflection,
    /// The outline stops and turns back. Its size is the length of the spike.
    Cusp,
    /// A contour crosses itself. Its size is the square root of the area that it winds around
    /// backwards or twice.
    SelfIntersection,
    /// Two contours cross. Its size is the square root of the area that they share or, for a
    /// counter, of the part that sticks out, if that is less.
    Overlap,
    /// A contour runs the wrong way round. Its size is the square root of its area.
    Direction,
    /// A segment is too short to see. Its size is how much shorter it is than three thousandths of
    /// the em.
    TinySegment,
    /// A contour, or a run of segments, is there twice. Its size is its length.
    DuplicateSegment,
    /// A handle lies on its point. Its size is how far the curve gets from its chord.
    ZeroHandle,
    /// A line is nearly horizontal or vertical. Its size is how far it is off.
    NearlyAligned,
    /// A contour of a source is not closed, so a compiler drops or closes it. Its size is its
    /// length.
    OpenContour,
    /// Two masters of a source differ in their contours, points or components, and can't be
    /// interpolated. Its size is the em. If a master other than the default merely lacks the glyph,
    /// it is five thousandths of the em.
    Incompatible,
    /// A contour starts at different points in two masters. Its size is how far that moves the
    /// outline between them.
    StartPoint,
    /// Two masters list their contours or components in different orders. Its size is how far
    /// that moves them between the masters.
    ContourOrder,
    /// A contour runs one way in one master, and the other way in another. Its size is how far
    /// that moves the outline between them.
    MasterDirection,
    /// A contour has less area between two masters than their areas predict, or collapses. Its size
    /// is the square root of the area that it loses.
    LostWeight,
    /// A joint is smooth in two masters and kinks between them. Its size is how far the point lies
    /// off the line between its handles.
    InterpolatedKink,
    /// Contours cross somewhere in the design space, but at no master. Its size is the square root
    /// of the area that is filled wrongly.
    InterpolatedCrossing,
}

/// How much a fault matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "cli-core", derive(clap::ValueEnum))]
pub enum Severity {
    /// Usual in good fonts, or too small to see.
    Info,
    /// Worth a look.
    Warning,
    /// It shows at text sizes.
    Error,
}

impl Severity {
    pub(super) fn of(visibility: f64) -> Self {
        match visibility {
            10.0.. => Self::Error,
            1.0.. => Self::Warning,
            _ => Self::Info,
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["info", "warning", "error"][*self as usize])
    }
}

/// The constants of one rule. Sizes are in thousandths of an em.
pub(super) struct RuleSpec {
    pub name: &'static str,
    /// The least size that is reported by default.
    pub threshold: f64,
    /// Scales a size before it is turned into a visibility.
    pub weight: f64,
    /// The visibility that a large fault approaches. It limits the rule's severity.
    pub cap: f64,
}

impl Rule {
    /// Every rule.
    pub const ALL: &'static [Self] = &[
        Self::Kink,
        Self::CurvatureJump,
        Self::MissingExtremum,
        Self::Inflection,
        Self::Cusp,
        Self::SelfIntersection,
        Self::Overlap,
        Self::Direction,
        Self::TinySegment,
        Self::DuplicateSegment,
        Self::ZeroHandle,
        Self::NearlyAligned,
        Self::OpenContour,
        Self::Incompatible,
        Self::StartPoint,
        Self::ContourOrder,
        Self::MasterDirection,
        Self::LostWeight,
        Self::InterpolatedKink,
        Self::InterpolatedCrossing,
    ];

    /// The rule's constants, from which `CheckOptions::grade` computes a visibility.
    pub(super) const fn spec(self) -> RuleSpec {
        let (name, threshold, weight, cap) = match self {
            Self::Kink => ("kink", 0.2, 1.0, 8.0),
            Self::CurvatureJump => ("curvature-jump", 3.0, 0.02, 0.9),
            Self::MissingExtremum => ("missing-extremum", 0.5, 0.02, 0.9),
            Self::Inflection => ("inflection", 1.0, 0.02, 0.9),
            Self::Cusp => ("cusp", 1.0, 0.1, 5.0),
            Self::SelfIntersection => ("self-intersection", 0.5, 0.3, 6.0),
            Self::Overlap => ("overlap", 1.0, 0.01, 0.9),
            Self::Direction => ("direction", 2.0, 0.2, 20.0),
            Self::TinySegment => ("tiny-segment", 1.0, 0.3, 0.9),
            Self::DuplicateSegment => ("duplicate-segment", 1.0, 0.05, 4.0),
            Self::ZeroHandle => ("zero-handle", 0.5, 0.02, 0.9),
            Self::NearlyAligned => ("nearly-aligned", 0.2, 1.0, 2.0),
            Self::OpenContour => ("open-contour", 0.0, 1.0, 30.0),
            Self::Incompatible => ("incompatible", 0.0, 1.0, 100.0),
            Self::StartPoint => ("start-point", 1.0, 1.0, 60.0),
            Self::ContourOrder => ("contour-order", 1.0, 1.0, 60.0),
            Self::MasterDirection => ("master-direction", 1.0, 1.0, 60.0),
            Self::LostWeight => ("lost-weight", 2.0, 0.15, 40.0),
            Self::InterpolatedKink => ("interpolated-kink", 0.2, 1.5, 20.0),
            Self::InterpolatedCrossing => ("interpolated-crossing", 1.0, 0.3, 20.0),
        };
        RuleSpec {
            name,
            threshold,
            weight,
            cap,
        }
    }

    /// The name in reports and flags.
    pub const fn name(self) -> &'static str {
        self.spec().name
    }

    /// The rule with this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}

/// One fault in one glyph.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The kind of fault.
    pub rule: Rule,
    /// The glyph.
    pub glyph: GlyphId,
    /// The index of the contour in the glyph.
    pub contour: usize,
    /// The index of the segment in that contour.
    pub segment: usize,
    /// Where it is, in font units.
    pub position: Point,
    /// How large it is, in font units. Each [`Rule`] says what is measured.
    pub size: f64,
    /// How visible it is, on one scale for all rules. A warning has 1 or more, and an error 10.
    pub visibility: f64,
    /// What is wrong, in words.
    pub message: String,
    /// The names of the masters that it concerns. If some of them are at fault, the first is the
    /// reference and the rest are those to mend. A fault that lies in one master of a source names
    /// only that one.
    pub masters: Vec<String>,
    /// What would most likely mend it, if that is known.
    #[doc(alias = "fix")]
    pub mend: Option<String>,
    /// Where in the design space it begins, if that is between two masters.
    pub onset: Option<Location>,
}

impl Finding {
    /// The severity, which follows from its visibility.
    pub fn severity(&self) -> Severity {
        Severity::of(self.visibility)
    }
}
