//! Engraving fonts: single strokes in a format that knows only closed contours.
//!
//! Such a font either leaves its strokes open, and the format closes each with a line that is not
//! meant, or draws each stroke out and back, so that it encloses nothing.

mod contour;
mod retrace;
mod storage;

use self::contour::{Contour, tolerance};
use self::retrace::{Pass, Piece};
pub(super) use self::storage::StrokeStorage;
use super::{Font, Glyph};
use crate::{Outline, Segment};

/// The strokes of the glyph for a character, each once.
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

/// Starts a closed path where it turns back, so that a stroke isn't drawn as two halves.
fn start_at_tip(path: &mut [Segment]) {
    let turns_back = |index: &usize| {
        let before = path[(index + path.len() - 1) % path.len()].end_direction();
        let directions = before.zip(path[*index].start_direction());
        directions.is_some_and(|(a, b)| a.normalize().dot(b.normalize()) < -0.999)
    };
    let tip = (0..path.len()).find(turns_back);
    path.rotate_left(tip.unwrap_or(0));
}

fn draw_dot(contour: &Contour, strokes: &mut Outline) {
    if contour.segments.is_empty() {
        strokes.move_to(contour.start);
    } else {
        strokes.move_to(contour.bounds.center());
    }
    strokes.close();
}

/// Draws pieces that follow each other as one stroke. A speck at either end is where a stroke
/// steps across to its way back.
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

/// Whether a glyph has strokes with no area on either side, which filling it would lose.
pub(super) fn loses_strokes(font: &Font<'_>, glyph: &Glyph) -> bool {
    /// Ordinary fonts have spikes, but shorter ones than this, in ems.
    const LEAST_LOSS: f64 = 0.03;
    /// Each probe walks the whole outline.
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
    let vanishes = || outline.signed_area().abs() < 1e-6 && outline.welded().is_empty();
    loss > LEAST_LOSS * font.metrics().units_per_em || (has_length && vanishes())
}

/// Whether filling a glyph of an engraving font would draw a line that is not meant.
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
