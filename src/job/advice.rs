//! What to try next after an error, a warning or a caution.
//!
//! Settings stand in backticks, as [`Phrase::template`] reads them. No advice suggests a setting
//! that is given already, unless it is to change that setting's value.

use std::error::Error;

use crate::drawing::WarningKind;
use crate::font::FontError;
use crate::input::{DecodeError, FileType};
use crate::output::{Caution, WriteError};
use crate::plot::PlotError;
use crate::svg::{Limit, PathDataError, ReadError};
use crate::{AreaError, FlattenError};

use super::phrase::Phrase;

const COARSER: &str = "choose a larger `tolerance`";
const CONVERT_TYPE_1: &str = "convert it to OpenType first, as FontForge does";
const COPY_AGAIN: &str = "copy or export the file again";

/// Tells by a setting's name whether the user has given it.
pub(super) type IsGiven<'a> = &'a dyn Fn(&str) -> bool;

/// What to try after an error of this library, if anything is known. `is_given` tells which settings
/// the user has given already, by their names. A job's own [`Error`](super::Error) has its advice
/// with it.
pub fn advice_for(
    error: &(dyn Error + 'static),
    is_given: &dyn Fn(&str) -> bool,
) -> Option<Phrase> {
    let path_data = || {
        error
            .is::<PathDataError>()
            .then_some("path data looks like 'M0 0C10 20 30 20 40 0'")
    };
    None.or_else(|| for_reading(error.downcast_ref()?))
        .or_else(|| for_dxf(error.downcast_ref()?))
        .or_else(|| for_decoding(error.downcast_ref()?))
        .or_else(|| for_font(error.downcast_ref()?))
        .or_else(|| for_plotting(error.downcast_ref()?, is_given))
        .or_else(|| for_flattening(error.downcast_ref()?))
        .or_else(|| for_area(error.downcast_ref()?))
        .or_else(|| for_writing(error.downcast_ref()?, is_given))
        .or_else(path_data)
        .map(Phrase::template)
}

fn for_reading(error: &ReadError) -> Option<&'static str> {
    Some(match error {
        ReadError::Decode(error) => return for_decoding(error),
        ReadError::Xml { .. } | ReadError::Refused(_) => {
            "correct it there, or export the SVG again"
        }
        ReadError::NoSuchPage { .. } => "choose a lower `page-number`",
        ReadError::NotSvg { .. } => "save the <svg> element as a file of its own",
        ReadError::BadSize { .. } => "give it a size, as in width=\"210mm\" height=\"297mm\"",
        ReadError::OverLimit {
            limit: Limit::Nesting,
            ..
        } => "ungroup it in an editor",
        _ => "split the drawing into several files",
    })
}

fn for_dxf(error: &crate::dxf::ReadError) -> Option<&'static str> {
    Some(match error {
        crate::dxf::ReadError::Decode(error) => return for_decoding(error),
        crate::dxf::ReadError::OverLimit { .. } => "split the drawing into several files",
        _ => COPY_AGAIN,
    })
}

fn for_decoding(error: &DecodeError) -> Option<&'static str> {
    Some(match error {
        DecodeError::WrongType(FileType::Image(_)) => {
            "trace it to paths first, as Inkscape's Trace Bitmap does"
        }
        DecodeError::WrongType(FileType::Vector("DWG")) => {
            "convert it to DXF first, as LibreDWG's dwg2dxf does"
        }
        DecodeError::WrongType(FileType::Vector("DXF")) => "`loftsman plot` reads it",
        DecodeError::WrongType(FileType::Vector(_)) => "convert it to SVG first, as Inkscape does",
        DecodeError::WrongType(FileType::Font) => {
            "`loftsman glyph` shows a font, and `loftsman text --font` plots with it"
        }
        DecodeError::WrongType(FileType::Type1Font) => CONVERT_TYPE_1,
        DecodeError::WrongType(FileType::Zip) => "unpack it, or export a spreadsheet as CSV",
        DecodeError::TooLarge => "split it into several files",
        _ => COPY_AGAIN,
    })
}

fn for_font(error: &FontError) -> Option<&'static str> {
    Some(match error {
        FontError::NotAFont(Some(FileType::Type1Font)) => CONVERT_TYPE_1,
        FontError::NotAFont(Some(FileType::Zip)) => "unpack it first",
        FontError::NotAFont(_) | FontError::NoOutlines { .. } => {
            "choose a .ttf, .otf or .woff2 file with outlines"
        }
        FontError::CutShort { .. } | FontError::Damaged(_) => COPY_AGAIN,
        FontError::NoSuchName(_) => "`loftsman glyph FONT --all` lists the names",
        FontError::MissingCharacter(_) => "choose another font",
        _ => return None,
    })
}

fn for_plotting(error: &PlotError, is_given: IsGiven<'_>) -> Option<&'static str> {
    Some(match error {
        PlotError::TooManyWideSegments if !is_given("strokes") => COARSER,
        PlotError::Flatten(error) => return for_flattening(error),
        PlotError::Area(error) => return for_area(error),
        PlotError::TooManyTabs { .. } => "choose fewer `tabs`, or a smaller `tab-width`",
        PlotError::TooManyDashes => "`solid` draws dashed strokes solid",
        PlotError::TooManyWideSegments => "choose a larger `tolerance`, or `strokes centerline`",
        PlotError::TooManyPatternSegments => "`patterns mean` draws patterns in their mean colour",
        PlotError::TooManyFillLines => "choose a wider `hatch-spacing`",
        PlotError::TooManyPoints | PlotError::ToleranceTooFine { .. } => COARSER,
        _ => return None,
    })
}

fn for_flattening(error: &FlattenError) -> Option<&'static str> {
    matches!(error, FlattenError::ToleranceTooFine { .. }).then_some(COARSER)
}

fn for_area(error: &AreaError) -> Option<&'static str> {
    matches!(
        error,
        AreaError::ToleranceTooFine { .. } | AreaError::TooIntricate { .. }
    )
    .then_some(COARSER)
}

fn for_writing(error: &WriteError, is_given: IsGiven<'_>) -> Option<&'static str> {
    Some(match error {
        WriteError::WrongLanguage { .. } => {
            "change the output's extension, or see `loftsman devices`"
        }
        WriteError::ToleranceTooFine { .. } | WriteError::NoSlack { .. } => COARSER,
        WriteError::OffBed {
            is_negative: true, ..
        } if is_given("bed-origin") => {
            "check `bed-origin` against `origin`, or move it right and up"
        }
        WriteError::OffBed {
            is_negative: true, ..
        } if is_given("origin") => "say with `bed-origin` where on the bed the machine's zero lies",
        WriteError::OffBed {
            is_negative: true, ..
        } => {
            "move it with `offset` or `origin`, or say with `bed-origin` where on the bed the machine's zero lies"
        }
        WriteError::OffBed { .. } | WriteError::OutOfRange => match ["page", "fit"].map(is_given) {
            [true, true] => "choose a page that the bed holds, or a wider margin",
            [true, false] => "choose a page that the bed holds, and scale into it with `fit`",
            [false, true] => "give a `page` that the bed holds",
            [false, false] if is_given("offset") => "make it fit with `page` and `fit`",
            [false, false] => "make it fit with `page` and `fit`, or move it with `offset`",
        },
        WriteError::NoSuchPen { .. } if is_given("pen") || is_given("palette") => {
            "use fewer pens, with lower numbers"
        }
        WriteError::NoSuchPen { .. } => "give out the pens with `pen` or `palette`",
        _ => return None,
    })
}

pub(super) fn for_warning(kind: WarningKind, is_given: IsGiven<'_>) -> Option<&'static str> {
    Some(match kind {
        WarningKind::AssumedEncoding => "if names or text come out wrong, save it as UTF-8",
        WarningKind::AssumedSize if is_given("page") => "set `dpi`, or fill the page with `fit`",
        WarningKind::AssumedSize if is_given("fit") => "set `dpi`, or choose the paper with `page`",
        WarningKind::ImportedStyle if is_given("font") => {
            "other files are never opened, so copy its rules in"
        }
        WarningKind::FontSubstituted | WarningKind::MissingLetters if is_given("font") => {
            "add a font that suits, since the given ones don't"
        }
        WarningKind::BadEmbeddedFont if is_given("font") => "export the SVG again",
        WarningKind::Gap if is_given("join") => "close it in the drawing, or join wider gaps",
        WarningKind::AssumedSize => "set `dpi`, or choose a size with `page` and `fit`",
        WarningKind::BadPathData | WarningKind::BadValue => "correct it in the file",
        WarningKind::BrokenLink => "other files are never opened, so copy the element in",
        WarningKind::ImportedStyle => {
            "other files are never opened, so copy its rules in, or give its fonts with `font`"
        }
        WarningKind::HoleVanishes => "widen it, or put it on a layer with kerf=0",
        WarningKind::PartsMerge => "move them apart by more than the kerf",
        WarningKind::NoContour => "give each part a closed outline of its own",
        WarningKind::LooseCut => {
            "change `order` or the pens, or make one layer of them with `layers none`"
        }
        WarningKind::Gap => "close it in the drawing, or bridge it with a wider `join`",
        WarningKind::NoUnits | WarningKind::UnlikelySize => "if that is wrong, give `units`",
        WarningKind::OtherEntity => "explode such entities in the CAD program",
        WarningKind::MissingLetters => "give a font that has them with `font`",
        WarningKind::OtherPages => "`page-number` chooses one",
        WarningKind::HtmlLabel | WarningKind::HtmlFallback => {
            "export labels as plain SVG text; in draw.io, turn off Formatted Text and Word Wrap"
        }
        WarningKind::IllustratorPixels => "`dpi 72` gives its size",
        WarningKind::OldInkscapePixels => "`dpi 90` gives its size",
        WarningKind::Background => "`paper-color` with its colour leaves it out",
        WarningKind::DrawnTwice => {
            "`dedupe` draws it once within a layer, and `fill none` draws the strokes only"
        }
        WarningKind::SoftMask => {
            "what it shows less than half is left out, and the rest is drawn in full"
        }
        WarningKind::Image => "trace it to paths in an editor",
        WarningKind::Filter | WarningKind::Mask => {
            "the shapes are drawn without it; turn the effect into paths in an editor"
        }
        WarningKind::Text => "convert text to paths in an editor",
        WarningKind::FontSubstituted => "`font` adds a font file or folder",
        WarningKind::MeanColor => "use flat colours for other results",
        WarningKind::Unpainted => "`unpainted` includes such shapes",
        WarningKind::Animation => "export one frame as a still SVG",
        WarningKind::BlendMode => "such shapes keep their own colours, and hide nothing",
        WarningKind::BadEmbeddedFont => "give the font with `font`, or export the SVG again",
        WarningKind::FaintFill => "`tone` spaces the lines by the paint's darkness",
        WarningKind::Cropped => "`no-crop` keeps it",
        _ => return None,
    })
}

pub(super) fn for_caution(caution: &Caution, is_given: IsGiven<'_>) -> &'static str {
    match caution {
        Caution::Cubics => "set cubics = false in it, and arcs are written instead",
        Caution::BurnsAtRest => {
            "use M4 in pen_down and remove dot, as `loftsman devices grbl-laser` shows"
        }
        Caution::ShortDots { .. } => COARSER,
        Caution::NegativeCoordinates { .. } if is_given("origin") || is_given("offset") => {
            "keep the drawing right of and above the zero, or set axes.negative = true in the profile"
        }
        Caution::NegativeCoordinates { .. } => {
            "move the drawing with `offset` or `origin`, or set axes.negative = true in the profile"
        }
        Caution::NoPenChange { .. } if is_given("pause") => {
            "the profile has no pause, so write a file for each layer with `split-layers`"
        }
        Caution::NoPenChange { .. } => {
            "`pause` waits for each pen, and `split-layers` writes a file for each layer"
        }
        Caution::MotorsLetGo => "add \"M84 S0\" to start in the profile",
        Caution::OtherSheet { .. } => "load that paper, or choose another `page`",
    }
}
