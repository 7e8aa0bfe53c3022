//! The path of a drag knife's axis, which its tip trails.

use std::f64::consts::TAU;

use kurbo::{Line, Point, Rect, Vec2};

use crate::plot::geometry::curves::{Curves, edges};
use crate::plot::geometry::strokes::Strokes;
use crate::plot::{Plot, PlotError};
use crate::{ArcFitter, EllipticalArc, Flattener, Move, Outline, Polylines, Segment};

/// The fraction of a stroke's spendable budget for fitting its curves with arcs and lines. For
/// those, the path of the axis is exact.
const ARC_FRACTION: f64 = 0.4;
/// The length of the aligning cut, in blade offsets. Each offset of a straight cut shrinks the
/// blade's misalignment by a factor of about e.
const ALIGNING_OFFSETS: f64 = 8.0;
/// How far from the job that cut is made, in millimetres.
const ALIGNING_GAP: f64 = 2.0;

/// A drag knife.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blade {
    /// How far the tip trails the axis, in millimetres.
    pub offset: f64,
    /// Whether a job begins with a short cut in the waste, which turns the blade to its first
    /// heading.
    pub aligns: bool,
}

impl Blade {
    /// A blade that is taken to be aligned.
    pub fn new(offset: f64) -> Self {
        Self {
            offset,
            aligns: false,
        }
    }

    /// The plot as the path of the axis, for a blade that starts out along `heading` and keeps its
    /// heading through a lift.
    ///
    /// Each segment runs the offset past its end, and the axis then swings about the corner, the
    /// short way. Passes become strokes of their own, since each starts from another heading.
    ///
    /// # Errors
    ///
    /// If the offset is not above zero, or the heading has no direction.
    pub fn axis_path(&self, plot: &Plot, heading: Vec2) -> Result<Plot, PlotError> {
        PlotError::require_positive(self.offset, "blade offset")?;
        PlotError::require_positive(heading.length(), "blade's heading")?;
        let mut knife = Knife {
            offset: self.offset,
            heading: heading.normalize(),
            path: Vec::new(),
        };
        let mut first_cut = plot
            .bounds()
            .filter(|_| self.aligns)
            .map(|ink| self.aligning_cut(ink, plot.page.to_rect(), knife.heading));
        let mut shaped = plot.clone();
        for layer in &mut shaped.layers {
            let Strokes { lines, curves } = layer.take_strokes();
            let tips = curves.unwrap_or_else(|| Curves::of_lines(&lines, plot.slack));
            let passes = layer
                .settings
                .passes
                .replace(std::num::NonZeroU8::MIN)
                .map_or(1, |passes| usize::from(passes.get()));
            let mut axis = Curves::default();
            if let Some(ends) = first_cut.take() {
                axis.push(ends[0], edges(&ends), plot.tolerance);
            }
            layer
                .pauses
                .iter_mut()
                .for_each(|pause| *pause = *pause * passes + axis.len());
            for stroke in tips.iter() {
                let spent = ARC_FRACTION * (stroke.remaining - plot.slack);
                let fitter = ArcFitter {
                    max_radius: 1e6 * plot.tolerance,
                    ..ArcFitter::new(spent.max(1e-6 * plot.tolerance))
                };
                let moves = fitter.fit_segments(stroke.segments());
                for _ in 0..passes {
                    let start = knife.follow(stroke.start(), &moves);
                    axis.push(start, knife.path.drain(..), stroke.remaining - spent);
                }
            }
            layer.set_strokes(Strokes {
                lines: polylines(&axis, plot)?,
                curves: Some(axis),
            });
        }
        Ok(shaped)
    }

    /// The ends of a cut along `heading`, beside the ink and if possible on the page.
    fn aligning_cut(&self, ink: Rect, page: Rect, heading: Vec2) -> [Point; 2] {
        let half = heading * (ALIGNING_OFFSETS * self.offset / 2.0);
        let [across_x, across_y] =
            [half.x, half.y].map(|reach| reach.abs() + self.offset + ALIGNING_GAP);
        let Point { x, y } = ink.center();
        let middles = [
            (x, ink.y1 + across_y),
            (x, ink.y0 - across_y),
            (ink.x0 - across_x, y),
            (ink.x1 + across_x, y),
        ]
        .map(Point::from);
        let cuts = middles.map(|middle| [middle - half, middle + half]);
        // Off the page, the side away from the usual zero is the safer one.
        cuts.into_iter()
            .find(|ends| ends.iter().all(|&end| page.contains(end)))
            .unwrap_or(cuts[1])
    }
}

/// The state of the blade as it follows a plot, and the path of its axis so far.
struct Knife {
    offset: f64,
    heading: Vec2,
    path: Vec<Segment>,
}

impl Knife {
    /// Appends the axis's path for the tip's moves from `tip`, and gives its start.
    fn follow(&mut self, mut tip: Point, moves: &[Move]) -> Point {
        let start = self.axis(tip);
        for next in moves {
            let end = next.end();
            if let Move::Arc {
                center,
                is_positive,
                ..
            } = *next
            {
                // While the tip follows an arc, the axis leads it along the tangent, and so follows
                // a larger arc about the same centre.
                let sense = if is_positive { 1.0 } else { -1.0 };
                let [from, to] = [tip - center, end - center];
                self.swing(tip, from.turn_90() * sense);
                let first = self.axis(tip);
                self.heading = to.turn_90().normalize() * sense;
                let sweep = sense * (sense * from.cross(to)).atan2(from.dot(to)).rem_euclid(TAU);
                self.path.push(
                    EllipticalArc::around(first, self.axis(end), first - center, sweep).into(),
                );
            } else {
                self.swing(tip, end - tip);
                self.path
                    .push(Line::new(self.axis(tip), self.axis(end)).into());
            }
            tip = end;
        }
        start
    }

    /// Turns the blade about its tip.
    fn swing(&mut self, tip: Point, direction: Vec2) {
        let from = self.axis(tip);
        let before = std::mem::replace(&mut self.heading, direction.normalize());
        let angle = before.cross(self.heading).atan2(before.dot(self.heading));
        if angle.abs() > 1e-9 {
            self.path.push(
                EllipticalArc::around(from, self.axis(tip), before * self.offset, angle).into(),
            );
        } else {
            self.heading = before;
        }
    }

    fn axis(&self, tip: Point) -> Point {
        tip + self.heading * self.offset
    }
}

/// Flattens the paths of the axis, each with the budget that it has left.
fn polylines(curves: &Curves, plot: &Plot) -> Result<Polylines, PlotError> {
    let mut lines = Polylines::new();
    let mut outline = Outline::new();
    for stroke in curves.iter() {
        outline.clear();
        stroke.draw(&mut outline);
        Flattener::new((stroke.remaining - plot.slack).max(0.01 * plot.tolerance))?
            .flatten_outline(&outline, &mut lines)?;
        PlotError::check_points(lines.points().len())?;
    }
    Ok(lines)
}
