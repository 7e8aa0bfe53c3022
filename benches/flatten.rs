//! Time, lines and worst error of loftsman and its peers, in one run: `cargo bench --bench flatten`.
//!
//! `-- --no-errors` skips measuring the errors, which takes most of the time.

pub mod common;
#[path = "../tests/oracle/mod.rs"]
pub mod oracle;

use std::hint::black_box;

use kurbo::{Affine, CubicBez, PathEl, Point};
use loftsman::{Flattener, Polylines};
use vello_common::flatten::{FlattenCtx, Line};
use vello_common::geometry::RectU16;

const ROUNDS: usize = 15;
/// Curves are timed in batches that fit the cache, each short enough to run undisturbed now and then.
const BATCH: usize = 1000;

/// A flattener that writes into a buffer of its own, which it reuses.
trait Contender {
    fn run(&mut self, curve: &CubicBez);
    /// The polyline of the latest run.
    fn polyline(&self) -> Vec<Point>;
}

fn elements(curve: &CubicBez) -> [PathEl; 2] {
    [PathEl::MoveTo(curve.p0), PathEl::CurveTo(curve.p1, curve.p2, curve.p3)]
}

struct Loftsman(Flattener, Polylines);

impl Contender for Loftsman {
    fn run(&mut self, curve: &CubicBez) {
        self.1.clear();
        self.0.flatten(elements(curve), &mut self.1).expect("the corpus can be flattened");
    }

    fn polyline(&self) -> Vec<Point> {
        self.1.points().to_vec()
    }
}

/// A peer that reports its vertices to a callback.
struct Callback<F>(F, Vec<Point>);

impl<F: Fn(&CubicBez, &mut Vec<Point>)> Contender for Callback<F> {
    fn run(&mut self, curve: &CubicBez) {
        self.1.clear();
        self.0(curve, &mut self.1);
    }

    fn polyline(&self) -> Vec<Point> {
        self.1.clone()
    }
}

struct Vello {
    level: fearless_simd::Level,
    /// Its tolerance is fixed at 0.25, and it culls outside 0..65535.
    to_device: Affine,
    lines: Vec<Line>,
    context: FlattenCtx,
    closed: bool,
}

impl Contender for Vello {
    fn run(&mut self, curve: &CubicBez) {
        let view = RectU16::new(0, 0, u16::MAX, u16::MAX);
        let Self { level, to_device, lines, context, .. } = self;
        vello_common::flatten::fill(*level, elements(curve), *to_device, lines, context, view);
        self.closed = curve.p0 == curve.p3;
    }

    fn polyline(&self) -> Vec<Point> {
        // It closes an open subpath with one more line, which is left out.
        let last = self.lines.last().filter(|_| self.closed || self.lines.len() == 1).map(|line| line.p1);
        let points = self.lines.iter().map(|line| line.p0).chain(last);
        points.map(|point| self.to_device.inverse() * Point::new(point.x.into(), point.y.into())).collect()
    }
}

fn contenders(tolerance: f64) -> Vec<(&'static str, Box<dyn Contender>)> {
    let flattener = Flattener::new(tolerance).expect("a valid tolerance");
    let kurbo = move |curve: &CubicBez, points: &mut Vec<Point>| {
        kurbo::flatten(elements(curve), tolerance, |element| points.extend(element.end_point()));
    };
    let lyon = move |curve: &CubicBez, points: &mut Vec<Point>| {
        let [from, ctrl1, ctrl2, to] =
            [curve.p0, curve.p1, curve.p2, curve.p3].map(|p| lyon_geom::point(p.x, p.y));
        points.push(curve.p0);
        lyon_geom::CubicBezierSegment { from, ctrl1, ctrl2, to }
            .for_each_flattened(tolerance, &mut |line| points.push(Point::new(line.to.x, line.to.y)));
    };
    let vello = Vello {
        level: fearless_simd::Level::new(),
        to_device: Affine::scale(0.25 / tolerance) * Affine::translate((500.0, 500.0)),
        lines: Vec::new(),
        context: FlattenCtx::default(),
        closed: false,
    };
    vec![
        ("kurbo", Box::new(Callback(kurbo, Vec::new()))),
        ("lyon_geom", Box::new(Callback(lyon, Vec::new()))),
        ("vello_common", Box::new(vello)),
        ("loftsman, Tight", Box::new(Loftsman(flattener.clone(), Polylines::new()))),
        ("loftsman, Tight, scalar", Box::new(Loftsman(flattener.without_simd(), Polylines::new()))),
    ]
}

fn main() {
    let with_errors = !std::env::args().any(|argument| argument == "--no-errors");
    let curves = common::cubics();
    let batches: Vec<&[CubicBez]> = curves.chunks(BATCH).collect();
    for (tolerance, yardstick) in common::YARDSTICK {
        let mut contenders = contenders(tolerance);
        let count = contenders.len();
        let times = common::least_times(count * batches.len(), ROUNDS, |job| {
            let contender = &mut contenders[job % count].1;
            batches[job / count].iter().for_each(|curve| black_box(&mut *contender).run(curve));
        });
        let seconds = |index: usize| times.iter().skip(index).step_by(count).sum::<f64>();

        println!(
            "\n| At {tolerance} mm | ns per curve | Speed, kurbo = 1 | Lines | Of the yardstick | Curves over | Worst |"
        );
        println!("|---|--:|--:|--:|--:|--:|--:|");
        for (index, (name, contender)) in contenders.iter_mut().enumerate() {
            let (mut lines, mut over, mut worst) = (0, 0, 0.0_f64);
            for curve in &curves {
                contender.run(curve);
                let polyline = contender.polyline();
                lines += polyline.len().saturating_sub(1);
                if with_errors && !polyline.is_empty() {
                    let points = [curve.p0, curve.p1, curve.p2, curve.p3];
                    let error = oracle::distance(oracle::bezier(&points), &polyline) / tolerance;
                    over += usize::from(error > 1.0);
                    worst = worst.max(error);
                }
            }
            let errors = if with_errors { format!("{over} | {worst:.3}×") } else { "- | -".into() };
            println!(
                "| {name} | {:.0} | {:.2} | {lines} | {:.3} | {errors} |",
                seconds(index) * 1e9 / curves.len() as f64,
                seconds(0) / seconds(index),
                lines as f64 / yardstick as f64,
            );
        }
    }
}
