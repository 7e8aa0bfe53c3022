//! Recovers the strokes of engraving fonts, which store single lines in TrueType or CFF.
//!
//! Those formats have only closed contours. So such a font either leaves its strokes open, and the
//! format closes each with an unwanted line, or draws each stroke out and back, so that it encloses
//! nothing. `storage.rs` decides which a font does, and so which closing lines to drop.
//! `retrace.rs` finds the parts that are drawn twice. See `docs/text.md`, "Engraving fonts".

mod contour;
mod retrace;
mod storage;

use self::contour::{Contour, tolerance};
use self::retrace::{Pass, Piece};
pub(super) use self::storage::StrokeStorage;
use super::{Font, Glyph};
use crate::{Outline, Segment};

/// Returns a glyph's strokes, each drawn once. `character` is the letter that the glyph shows,
/// which helps to decide on its closing lines.
pub(super) fn strokes(
    font: &Font<'_>,
    storage: StrokeStorage,
    glyph: &Glyph,
    character: char,
) -> Outline {
    let tolerance = tolerance(font);
    let contours = Contour::all_of(font, glyph);
    let paths = Vec::from_iter(contours.iter().map(|contour| {
        let mut path = contour.segments.clone();
        if storage.keeps_closing_line(character, contour, &contours) {
            start_at_tip(&mut path);
        } else {
            path.pop();
        }
        path
    }));
    // All contours are searched together, since one may retrace another.
    let mut pieces = retrace::pieces(&paths.concat(), tolerance).into_iter();
    let mut strokes = Outline::new();
    for (contour, path) in contours.iter().zip(&paths) {
        let own = Vec::from_iter(pieces.by_ref().take(path.len()).flatten());
        if own.iter().all(|piece| piece.pass == Pass::TooShort) {
            draw_dot(contour, &mut strokes);
        } else {
            own.split(|piece| piece.pass == Pass::Repeat)
                .for_each(|run| draw_run(run, &mut strokes));
        }
    }
    strokes
}

/// Rotates a closed path to start where it turns back, if it does, so that a stroke isn't drawn as
/// two halves.
fn start_at_tip(path: &mut [Segment]) {
    let turns_back = |index: &usize| {
        let before = path[(index + path.len() - 1) % path.len()].end_direction();
        let directions = before.zip(path[*index].start_direction());
        directions.is_some_and(|(a, b)| a.normalize().dot(b.normalize()) < -0.999)
    };
    let tip = (0..path.len()).find(turns_back);
    path.rotate_left(tip.unwrap_or(0));
}

/// Draws a contour that is too small to be a stroke as a dot: a closed subpath with no segments.
fn draw_dot(contour: &Contour, strokes: &mut Outline) {
    if contour.segments.is_empty() {
        strokes.move_to(contour.start);
    } else {
        strokes.move_to(contour.bounds.center());
    }
    strokes.close();
}

/// Draws consecutive pieces as one stroke. Very short pieces at the ends of an open stroke are
/// dropped, since they are only the step across to its way back.
fn draw_run(run: &[Piece], strokes: &mut Outline) {
    let is_real = |piece: &Piece| piece.pass == Pass::First;
    let (Some(first), Some(last)) = (run.iter().position(is_real), run.iter().rposition(is_real))
    else {
        return;
    };
    let is_loop = run[0].segment.start() == run[run.len() - 1].segment.end();
    let run = if is_loop { run } else { &run[first..=last] };
    strokes.move_to(run[0].segment.start());
    run.iter().for_each(|piece| strokes.draw_on(piece.segment));
    if is_loop {
        strokes.close();
    }
}

/// Whether filling a glyph would lose strokes: it has retraced lines with no fill on either side,
/// or it fills nothing at all.
pub(super) fn loses_strokes(font: &Font<'_>, glyph: &Glyph) -> bool {
    /// The least length that counts, in ems. Ordinary fonts have spikes, but shorter ones.
    const LEAST_LOSS: f64 = 0.03;
    /// The most pieces that are tested for fill beside them, since each test walks the whole
    /// outline.
    const MAX_PROBES: usize = 200;
    let outline = &glyph.outline;
    let tolerance = tolerance(font);
    let segments = Vec::from_iter(outline.segments());
    let is_bare = |piece: &&Piece| {
        let middle = piece.segment.eval(0.5);
        let aside = piece.segment.derivative(0.5).normalize().turn_90() * 1.5 * tolerance;
        outline.winding(middle + aside) == 0 && outline.winding(middle - aside) == 0
    };
    let pieces = retrace::pieces(&segments, tolerance).concat();
    let repeats = pieces.iter().filter(|piece| piece.pass == Pass::Repeat);
    let bare = repeats.take(MAX_PROBES).filter(is_bare);
    let loss: f64 = bare.map(Piece::length).sum();
    let has_length = segments.iter().any(|own| own.start_direction().is_some());
    let vanishes = || {
        outline.signed_area().abs() < 1e-6
            && outline.try_welded().is_ok_and(|welded| welded.is_empty())
    };
    loss > LEAST_LOSS * font.metrics().units_per_em || (has_length && vanishes())
}

/// Whether filling a glyph of an engraving font would draw an unwanted closing line.
pub(super) fn gains_lines(
    font: &Font<'_>,
    storage: StrokeStorage,
    glyph: &Glyph,
    character: char,
) -> bool {
    let contours = Contour::all_of(font, glyph);
    let is_dropped = |contour: &Contour| !storage.keeps_closing_line(character, contour, &contours);
    !matches!(storage, StrokeStorage::Outlines | StrokeStorage::Unclear)
        && contours.iter().any(is_dropped)
}
