//! The result of plotting: strokes in drawing order, by layer.

use std::num::NonZeroU32;

use kurbo::{Point, Rect, Size};

use super::LayerSettings;
use super::geometry::curves::Curves;
use super::geometry::strokes::Strokes;
use crate::drawing::{Color, Warnings};
use crate::{Outline, Polylines};

/// Pen strokes on a page, in millimetres from its top left corner, y down.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plot {
    /// The size of the page.
    pub page: Size,
    /// The layers, in drawing order.
    pub layers: Vec<PlotLayer>,
    /// The error bound: how far written ink may lie from the true drawing, and the other way round.
    pub tolerance: f64,
    /// The part of the tolerance that the polylines have not spent. A writer's rounding must fit in
    /// it, and the writer spends the rest on fewer moves.
    #[doc(alias = "error budget")]
    pub slack: f64,
    /// What plotting could not draw as the drawing has it.
    pub warnings: Warnings,
}

/// The strokes that one pen draws.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlotLayer {
    /// The name, as the user wrote it. It may be any text.
    pub name: String,
    /// The layer of the drawing that it was made of, if it was made of just one.
    pub source: Option<usize>,
    /// Its number among the layers with ink, in the document's order, from 1. A sublayer has that
    /// of its layer.
    pub number: usize,
    /// How it was made, and how a machine is to make it.
    pub settings: LayerSettings,
    /// The strokes before which a machine waits, in rising order; see [`Plot::pause_every`].
    pub pauses: Vec<usize>,
    /// The colour of the ink.
    pub color: Color,
    /// The number of the pen.
    pub pen: NonZeroU32,
    /// The strokes, in drawing order. A stroke of no length is a dot.
    pub strokes: Polylines,
    /// The strokes as the document has them, before they were joined and ordered. They are empty if
    /// unknown.
    pub unrouted: Polylines,
    /// The true curves of the strokes, and the fingerprint of the polylines that stand for them.
    curves: Option<(Curves, u64)>,
}

impl Plot {
    /// An empty page whose strokes are taken as exact, so that the whole tolerance is slack.
    pub fn new(page: Size, tolerance: f64) -> Self {
        Self {
            page,
            layers: Vec::new(),
            tolerance,
            slack: tolerance,
            warnings: Warnings::new(),
        }
    }

    /// The smallest rectangle around all ink, if there is any.
    pub fn bounds(&self) -> Option<Rect> {
        self.layers
            .iter()
            .filter_map(|layer| layer.strokes.bounds())
            .reduce(|a, b| a.union(b))
    }

    /// The number of strokes, which is the number of times that the pen is lifted.
    pub fn stroke_count(&self) -> usize {
        self.layers.iter().map(|layer| layer.strokes.len()).sum()
    }

    /// The distance covered with the pen down.
    pub fn ink_length(&self) -> f64 {
        self.layers
            .iter()
            .map(PlotLayer::ink_length)
            .fold(0.0, |sum, length| sum + length)
    }

    /// The pen-up moves from each stroke's end to the next one's start.
    pub fn travels(&self) -> impl Iterator<Item = (Point, Point)> {
        let strokes = self.layers.iter().flat_map(|layer| layer.strokes.iter());
        strokes
            .clone()
            .zip(strokes.skip(1))
            .map(|(from, to)| (from.end(), to.start()))
    }

    /// The distance covered between strokes with the pen up.
    pub fn travel_length(&self) -> f64 {
        self.travels()
            .fold(0.0, |sum, (from, to)| sum + from.distance(to))
    }
}

impl PlotLayer {
    /// A layer for the first pen.
    pub fn new(name: impl Into<String>, color: Color, strokes: Polylines) -> Self {
        Self {
            name: name.into(),
            source: None,
            number: 1,
            settings: LayerSettings::default(),
            pauses: Vec::new(),
            color,
            pen: NonZeroU32::MIN,
            strokes,
            unrouted: Polylines::new(),
            curves: None,
        }
    }

    /// The strokes as true curves, one subpath for each. There are none if they were not
    /// [kept](super::PlotOptions::keep_curves), or if [`strokes`](Self::strokes) has been changed
    /// since. Writers then take the polylines.
    pub fn curves(&self) -> Option<Outline> {
        self.kept_curves().map(Curves::to_outline)
    }

    /// The true curves, unless the polylines have changed since they were stored.
    pub(crate) fn kept_curves(&self) -> Option<&Curves> {
        self.curves
            .as_ref()
            .filter(|(_, known)| *known == fingerprint(&self.strokes))
            .map(|(curves, _)| curves)
    }

    /// Takes both forms of the strokes away.
    pub(super) fn take_strokes(&mut self) -> Strokes {
        let is_kept = self.kept_curves().is_some();
        Strokes {
            curves: self
                .curves
                .take()
                .filter(|_| is_kept)
                .map(|(curves, _)| curves),
            lines: std::mem::take(&mut self.strokes),
        }
    }

    pub(super) fn set_strokes(&mut self, Strokes { lines, curves }: Strokes) {
        self.curves = curves.map(|curves| (curves, fingerprint(&lines)));
        self.strokes = lines;
    }

    /// The distance covered with the pen down.
    pub fn ink_length(&self) -> f64 {
        self.strokes
            .iter()
            .fold(0.0, |sum, stroke| sum + stroke.length())
    }
}

/// Hashes polylines. `strokes` is a public field, so this is how a change to it is noticed.
fn fingerprint(lines: &Polylines) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(27) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let [x, y] = lines.points().iter().fold([1, 2], |[x, y], point| {
        [mix(x, point.x.to_bits()), mix(y, point.y.to_bits())]
    });
    lines.iter().fold(mix(x, y), |hash, line| {
        mix(hash, line.points().len() as u64)
    })
}
