//! Sorts strokes into the layers of a plot.

use std::collections::HashMap;

use super::{LayerMode, PlotLayer};
use crate::drawing::{Color, Drawing, Warnings};
use crate::{Polyline, Polylines};

/// The strokes of some successive marks.
#[derive(Default)]
pub(super) struct Inked {
    pub strokes: Polylines,
    pub warnings: Warnings,
    /// Each kind of stroke in turn, and the number of strokes up to its last.
    runs: Vec<(Kind, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
struct Kind {
    /// The drawing's layer.
    source: usize,
    color: Color,
    is_exact: bool,
}

impl Inked {
    /// Says what the strokes since the last call are.
    pub fn end_mark(&mut self, source: usize, color: Color, is_exact: bool) {
        let kind = Kind {
            source,
            color,
            is_exact,
        };
        self.runs.pop_if(|last| last.0 == kind);
        self.runs.push((kind, self.strokes.len()));
    }
}

/// Collects strokes by layer, in the order in which the layers first get ink.
pub(super) struct LayerSorter<'a> {
    drawing: &'a Drawing,
    mode: LayerMode,
    layers: Vec<Collected>,
    index: HashMap<Key, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Group(usize),
    Color(Color),
    All,
}

struct Collected {
    key: Key,
    strokes: Polylines,
    is_exact: Vec<bool>,
    /// How many strokes each colour has.
    votes: HashMap<Color, usize>,
}

impl<'a> LayerSorter<'a> {
    pub(super) fn new(drawing: &'a Drawing, mode: LayerMode) -> Self {
        Self {
            drawing,
            mode,
            layers: Vec::new(),
            index: HashMap::new(),
        }
    }

    /// Adds the strokes, and gives back the warnings.
    pub(super) fn add(&mut self, inked: Inked) -> Warnings {
        let mut start = 0;
        for (kind, end) in inked.runs {
            if end > start {
                self.add_run(kind, (start..end).map(|index| inked.strokes.at(index)));
            }
            start = end;
        }
        inked.warnings
    }

    fn add_run<'s>(
        &mut self,
        Kind {
            source,
            color,
            is_exact,
        }: Kind,
        strokes: impl ExactSizeIterator<Item = Polyline<'s>>,
    ) {
        let key = match self.mode {
            LayerMode::Group => Key::Group(source),
            LayerMode::Color => Key::Color(color),
            LayerMode::None => Key::All,
        };
        let index = *self.index.entry(key).or_insert_with(|| {
            self.layers.push(Collected {
                key,
                strokes: Polylines::new(),
                is_exact: Vec::new(),
                votes: HashMap::new(),
            });
            self.layers.len() - 1
        });

        self.layers[index]
            .is_exact
            .extend(std::iter::repeat_n(is_exact, strokes.len()));
        *self.layers[index].votes.entry(color).or_default() += strokes.len();
        strokes.for_each(|stroke| {
            self.layers[index]
                .strokes
                .push(stroke.points().iter().copied())
        });
    }

    /// Each layer takes the colour of most of its strokes, and one with no name is named by its
    /// number. With each comes, for each stroke, whether it is still exact.
    pub(super) fn finish(self) -> Vec<(PlotLayer, Vec<bool>)> {
        let layer = |(
            index,
            Collected {
                key,
                strokes,
                is_exact,
                votes,
            },
        )| {
            let winner = votes
                .into_iter()
                .max_by_key(|&(color, count)| (count, std::cmp::Reverse(color)));
            let name = match key {
                Key::Group(source) => self
                    .drawing
                    .layers
                    .get(source)
                    .map(|layer| layer.name.clone()),
                Key::Color(color) => Some(color.to_string()),
                Key::All => None,
            };
            let name = name
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| format!("layer {}", index + 1));
            let mut layer = PlotLayer::new(
                name,
                winner.map_or(Color::BLACK, |(color, _)| color),
                strokes,
            );
            layer.source = if let Key::Group(source) = key {
                Some(source)
            } else {
                None
            };
            (layer, is_exact)
        };
        self.layers.into_iter().enumerate().map(layer).collect()
    }
}
