//! Collects the strokes of all marks into the layers of a plot.

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::Polylines;
use crate::drawing::{Color, Drawing, Warnings};
use crate::parallel::Threads;
use crate::plot::error::Progress;
use crate::plot::geometry::curves::Curves;
use crate::plot::paint::mark::{Mark, Role};
use crate::plot::paint::paint_options::LayerKey;
use crate::plot::paint::painter::Painted;
use crate::plot::{PlotError, PlotLayer, PlotOptions};

/// A layer whose strokes are still only curves, in the document's order.
pub(in crate::plot) struct CurveLayer {
    /// Its name, colour and pen.
    pub header: PlotLayer,
    pub key: LayerKey,
    /// Its position in the user's order of layers, if it is listed there. `index.rs` sets it.
    pub rank: Option<usize>,
    pub curves: Curves,
    /// The strokes that a cutter must not take for contours: the lines of fills, and engraved text.
    pub fills: Vec<Range<usize>>,
}

/// The strokes of some successive marks.
#[derive(Default)]
struct Batch {
    curves: Curves,
    warnings: Warnings,
    /// For each run of like strokes: its layer, its colour, whether it is a fill, and its end in
    /// `curves`.
    runs: Vec<((LayerKey, Color, bool), usize)>,
}

/// Runs `draw` on each mark and its place in the paint order, on all threads. Layers come in the
/// order in which they first get ink, or in that of a palette's pens.
pub(in crate::plot) fn collect_layers(
    drawing: &Drawing,
    options: &PlotOptions,
    marks: Vec<Mark<'_>>,
    warnings: &mut Warnings,
    progress: Progress<'_>,
    draw: impl Fn(&Mark<'_>, usize, &mut Painted, &mut Warnings) -> Result<(), PlotError> + Sync,
) -> Result<Vec<CurveLayer>, PlotError> {
    let points = AtomicUsize::new(0);
    let work = |orders: Range<usize>| {
        let mut batch = Batch::default();
        let mut painted = Painted::default();
        for order in orders.clone() {
            // This replaces the last mark's lines, and says how much of the tolerance they leave.
            draw(&marks[order], order, &mut painted, &mut batch.warnings)?;
            batch.curves.push_outline(&painted.lines, painted.remaining);
            PlotError::check_points(points.load(Ordering::Relaxed) + batch.curves.point_count())?;
            let mark = &marks[order];
            let (key, color) = LayerKey::of(mark.shape.layer, mark.paint.color, options);
            let is_fill = matches!(mark.role, Role::Area(_)) || mark.shape.style.marks_only;
            let kind = (key, color, is_fill);
            // If the last run is of the same kind, this extends it.
            batch.runs.pop_if(|last| last.0 == kind);
            batch.runs.push((kind, batch.curves.len()));
        }
        let own = batch.curves.point_count();
        PlotError::check_points(points.fetch_add(own, Ordering::Relaxed) + own)?;
        Ok::<_, PlotError>((batch, orders.end))
    };
    let mut collector = Collector::default();
    Threads::available().in_order(
        marks.len(),
        (marks.len() / 64).clamp(1, 512),
        work,
        |outcome| {
            outcome.and_then(|(batch, done)| {
                collector.add(&batch);
                warnings.merge(batch.warnings);
                progress(done as f64 / marks.len() as f64)
            })
        },
    )?;
    let mut layers = Vec::from_iter(
        collector
            .layers
            .into_iter()
            .zip(1..)
            .map(|(layer, number)| layer.finish(number, drawing, options)),
    );
    layers.sort_by_key(|layer| layer.header.pen);
    Ok(layers)
}

/// Gathers batches, in paint order, into layers.
#[derive(Default)]
struct Collector {
    layers: Vec<Collected>,
    index: HashMap<LayerKey, usize>,
}

struct Collected {
    key: LayerKey,
    curves: Curves,
    fills: Vec<Range<usize>>,
    /// How many strokes each colour has.
    votes: HashMap<Color, usize>,
}

impl Collector {
    fn add(&mut self, batch: &Batch) {
        let mut start = 0;
        for &((key, color, fills), end) in &batch.runs {
            if end > start {
                let index = *self.index.entry(key).or_insert_with(|| {
                    self.layers.push(Collected {
                        key,
                        curves: Curves::default(),
                        fills: Vec::new(),
                        votes: HashMap::new(),
                    });
                    self.layers.len() - 1
                });
                let layer = &mut self.layers[index];
                layer
                    .fills
                    .extend(fills.then(|| layer.curves.len()..layer.curves.len() + end - start));
                *layer.votes.entry(color).or_default() += end - start;
                (start..end).for_each(|stroke| layer.curves.push_stroke(batch.curves.at(stroke)));
            }
            start = end;
        }
    }
}

impl Collected {
    /// A layer takes the colour of most of its strokes, and one with no name is named by its
    /// number.
    fn finish(self, number: usize, drawing: &Drawing, options: &PlotOptions) -> CurveLayer {
        let winner = self
            .votes
            .into_iter()
            .max_by_key(|&(color, count)| (count, std::cmp::Reverse(color)));
        let color = winner.map_or(Color::BLACK, |(color, _)| color);
        let (name, source) = match self.key {
            LayerKey::Group(source) => (
                drawing.layers.get(source).map(|layer| layer.name.clone()),
                Some(source),
            ),
            LayerKey::Color(color) => (Some(color.to_string()), None),
            LayerKey::All => (None, None),
        };
        let name = name
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| format!("layer {number}"));
        let mut header = PlotLayer::new(name, color, Polylines::new());
        header.source = source;
        let pens_before = options
            .palette
            .iter()
            .position(|&pen| pen == color)
            .unwrap_or(0);
        header.pen = NonZeroU32::MIN.saturating_add(pens_before as u32);
        CurveLayer {
            header,
            key: self.key,
            rank: None,
            curves: self.curves,
            fills: self.fills,
        }
    }
}
