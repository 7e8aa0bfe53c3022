//! Time, lines and worst error of loftsman and its peers, in one run:
//! `cargo bench --bench flatten`.
//!
//! `-- --no-errors` skips measuring the errors, which takes most of the time.

pub mod common;
#[path = "../tests/suite/support/oracle/mod.rs"]
pub mod oracle;

use std::hint::black_box;

use kurbo::{Affine, BezPath, CubicBez, PathEl, PathSeg, Point, Shape};
use loftsman::{Flattener, Mode, Polylines};
use vello_common::flatten::{FlattenCtx, Line};
use vello_common::geometry::RectU16;

const ROUNDS: usize = 25;
/// Curves are timed in batches that fit the cache, each short enough to run undisturbed now and
/// then.
const BATCH: usize = 1000;
/// The curves in a path of a drawing, for timing whole paths.
const PATH: usize = 50;

/// A flattener that writes into a buffer of its own, which it reuses.
trait Flatten {
    fn run(&mut self, path: impl IntoIterator<Item = PathEl>);
    /// The polyline of the latest run, which was of one segment.
    fn polyline(&self, is_loop: bool) -> Vec<Point>;
}

/// The same, compiled for each way of calling it.
trait Contender {
    fn cubic(&mut self, curve: &CubicBez);
    fn path(&mut self, path: &[PathEl]);
    fn segment(&mut self, segment: PathSeg) -> Vec<Point>;
}

impl<F: Flatten> Contender for F {
    fn cubic(&mut self, curve: &CubicBez) {
        self.run([
            PathEl::MoveTo(curve.p0),
            PathEl::CurveTo(curve.p1, curve.p2, curve.p3),
        ]);
    }

    fn path(&mut self, path: &[PathEl]) {
        self.run(path.iter().copied());
    }

    fn segment(&mut self, segment: PathSeg) -> Vec<Point> {
        let path = segment.to_path(1.0);
        self.path(path.elements());
        self.polyline(path.elements()[0].end_point() == path.elements()[1].end_point())
    }
}

struct Loftsman(Flattener, Polylines);

impl Flatten for Loftsman {
    fn run(&mut self, path: impl IntoIterator<Item = PathEl>) {
        self.1.clear();
        self.0
            .flatten(path, &mut self.1)
            .expect("the corpus can be flattened");
    }

    fn polyline(&self, _: bool) -> Vec<Point> {
        self.1.points().to_vec()
    }
}

struct Kurbo(f64, Vec<Point>);

impl Flatten for Kurbo {
    fn run(&mut self, path: impl IntoIterator<Item = PathEl>) {
        self.1.clear();
        kurbo::flatten(path, self.0, |element| self.1.extend(element.end_point()));
    }

    fn polyline(&self, _: bool) -> Vec<Point> {
        self.1.clone()
    }
}

struct Lyon(f64, Vec<lyon_geom::Point<f64>>);

impl Lyon {
    fn point(point: Point) -> lyon_geom::Point<f64> {
        lyon_geom::point(point.x, point.y)
    }

    #[inline(always)]
    fn draw_cubic(&mut self, points: [Point; 4]) {
        let [from, ctrl1, ctrl2, to] = points.map(Self::point);
        lyon_geom::CubicBezierSegment {
            from,
            ctrl1,
            ctrl2,
            to,
        }
        .for_each_flattened(self.0, &mut |line| self.1.push(line.to));
    }
}

/// lyon_geom takes segments, not paths, so a single cubic goes to it directly.
impl Contender for Lyon {
    fn cubic(&mut self, curve: &CubicBez) {
        self.1.clear();
        self.1.push(Self::point(curve.p0));
        self.draw_cubic([curve.p0, curve.p1, curve.p2, curve.p3]);
    }

    fn path(&mut self, path: &[PathEl]) {
        self.1.clear();
        let mut at = Point::ZERO;
        for element in path {
            match *element {
                PathEl::MoveTo(end) | PathEl::LineTo(end) => self.1.push(Self::point(end)),
                PathEl::QuadTo(handle, end) => {
                    let [from, ctrl, to] = [at, handle, end].map(Self::point);
                    lyon_geom::QuadraticBezierSegment { from, ctrl, to }
                        .for_each_flattened(self.0, &mut |line| self.1.push(line.to));
                }
                PathEl::CurveTo(first, second, end) => self.draw_cubic([at, first, second, end]),
                PathEl::ClosePath => {}
            }
            at = element.end_point().unwrap_or(at);
        }
    }

    fn segment(&mut self, segment: PathSeg) -> Vec<Point> {
        self.path(segment.to_path(1.0).elements());
        self.1
            .iter()
            .map(|point| Point::new(point.x, point.y))
            .collect()
    }
}

struct Vello {
    level: fearless_simd::Level,
    /// Its tolerance is fixed at 0.25, and it culls outside 0..65535.
    to_device: Affine,
    lines: Vec<Line>,
    context: FlattenCtx,
}

impl Flatten for Vello {
    fn run(&mut self, path: impl IntoIterator<Item = PathEl>) {
        let view = RectU16::new(0, 0, u16::MAX, u16::MAX);
        vello_common::flatten::fill(
            self.level,
            path,
            self.to_device,
            &mut self.lines,
            &mut self.context,
            view,
        );
    }

    fn polyline(&self, is_loop: bool) -> Vec<Point> {
        // It closes an open subpath with one more line, which is left out.
        let last = self
            .lines
            .last()
            .filter(|_| is_loop || self.lines.len() == 1)
            .map(|line| line.p1);
        let points = self.lines.iter().map(|line| line.p0).chain(last);
        points
            .map(|point| self.to_device.inverse() * Point::new(point.x.into(), point.y.into()))
            .collect()
    }
}

fn contenders(tolerance: f64) -> Vec<(&'static str, Box<dyn Contender>)> {
    let flattener = Flattener::new(tolerance).expect("a valid tolerance");
    let ours = |flattener: Flattener| Box::new(Loftsman(flattener, Polylines::new()));
    let vello = Vello {
        level: fearless_simd::Level::new(),
        to_device: Affine::scale(0.25 / tolerance) * Affine::translate((500.0, 500.0)),
        lines: Vec::new(),
        context: FlattenCtx::default(),
    };
    vec![
        ("kurbo", Box::new(Kurbo(tolerance, Vec::new()))),
        ("lyon_geom", Box::new(Lyon(tolerance, Vec::new()))),
        ("vello_common", Box::new(vello)),
        ("**Tight**", ours(flattener.clone())),
        ("**Fast**", ours(flattener.clone().with_mode(Mode::Fast))),
        (
            "**Fewest**",
            ours(flattener.clone().with_mode(Mode::Fewest)),
        ),
        ("Tight, scalar", ours(flattener.without_simd())),
    ]
}

/// For each contender, the nanoseconds that all batches take.
fn times<T>(
    contenders: &mut [(&str, Box<dyn Contender>)],
    batches: &[&[T]],
    run: impl Fn(&mut dyn Contender, &T),
) -> Vec<f64> {
    let count = contenders.len();
    let times = common::least_times(count * batches.len(), ROUNDS, |job| {
        batches[job / count]
            .iter()
            .for_each(|item| run(black_box(&mut *contenders[job % count].1), item));
    });
    (0..count)
        .map(|index| times.iter().skip(index).step_by(count).sum::<f64>() * 1e9)
        .collect()
}

/// The nanoseconds it takes only to read the paths and to write this many points in all.
fn floor(paths: &[BezPath], points: usize) -> f64 {
    let (mut buffer, batches) = (Vec::new(), Vec::from_iter(paths.chunks(BATCH / PATH)));
    // Each batch runs twice in a row, as it is in the cache for the contenders too.
    let times = common::least_times(2 * batches.len(), ROUNDS, |job| {
        for path in batches[job / 2] {
            let ends = path.elements().iter().filter_map(PathEl::end_point);
            let sum = ends.fold(Point::ZERO, |sum, end| sum + end.to_vec2());
            buffer.clear();
            buffer.resize(points / paths.len(), sum);
            black_box(&mut buffer);
        }
    });
    times.iter().skip(1).step_by(2).sum::<f64>() * 1e9
}

/// The number of lines, and the cells for the curves that are over the tolerance and for the worst
/// error.
fn judge(contender: &mut dyn Contender, segments: &[PathSeg], tolerance: f64) -> (usize, String) {
    let with_errors = !std::env::args().any(|argument| argument == "--no-errors");
    let (mut lines, mut over, mut worst) = (0, 0, 0.0_f64);
    for &segment in segments {
        let polyline = contender.segment(segment);
        lines += polyline.len().saturating_sub(1);
        if with_errors && !polyline.is_empty() {
            let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
            let error = oracle::distance(oracle::bezier(&[p0, p1, p2, p3]), &polyline) / tolerance;
            over += usize::from(error > 1.0);
            worst = worst.max(error);
        }
    }
    (
        lines,
        if with_errors {
            format!("{over} | {worst:.3}×")
        } else {
            "- | -".into()
        },
    )
}

fn cubics() {
    let curves = common::cubics();
    let segments = Vec::from_iter(curves.iter().map(|&curve| PathSeg::Cubic(curve)));
    let paths = Vec::from_iter(
        segments
            .chunks(PATH)
            .map(|run| BezPath::from_path_segments(run.iter().copied())),
    );
    for (tolerance, yardstick) in common::YARDSTICK {
        let mut contenders = contenders(tolerance);
        let alone = times(
            &mut contenders,
            &Vec::from_iter(curves.chunks(BATCH)),
            |one, curve| one.cubic(curve),
        );
        let batches = Vec::from_iter(paths.chunks(BATCH / PATH));
        let in_paths = times(&mut contenders, &batches, |one, path| {
            one.path(path.elements())
        });
        println!(
            "\n| At {tolerance} mm | ns per curve | In paths | Of the floor | Lines | Of the yardstick | Curves over | Worst |"
        );
        println!("|---|--:|--:|--:|--:|--:|--:|--:|");
        for (index, (name, contender)) in contenders.iter_mut().enumerate() {
            let (lines, errors) = judge(&mut **contender, &segments, tolerance);
            println!(
                "| {name} | {:.1} | {:.1} | {:.1}× | {lines} | {:.3} | {errors} |",
                alone[index] / curves.len() as f64,
                in_paths[index] / curves.len() as f64,
                in_paths[index] / floor(&paths, lines),
                lines as f64 / yardstick as f64,
            );
        }
    }
}

fn glyphs() {
    let glyphs = common::glyphs();
    for size in [32.0, 256.0] {
        let paths = Vec::from_iter(glyphs.iter().map(|glyph| Affine::scale(size) * glyph));
        let curves = paths
            .iter()
            .flat_map(BezPath::segments)
            .filter(|segment| matches!(segment, PathSeg::Quad(_)));
        let (curves, mut contenders) = (Vec::from_iter(curves), contenders(0.25));
        let times = times(
            &mut contenders,
            &Vec::from_iter(paths.chunks(50)),
            |one, path| one.path(path.elements()),
        );
        println!(
            "\n| At {size} px | ns per glyph | Lines for {} quadratics | Curves over | Worst |",
            curves.len()
        );
        println!("|---|--:|--:|--:|--:|");
        for (index, (name, contender)) in contenders.iter_mut().enumerate() {
            let (lines, errors) = judge(&mut **contender, &curves, 0.25);
            println!(
                "| {name} | {:.0} | {lines} | {errors} |",
                times[index] / paths.len() as f64
            );
        }
    }
}

fn main() {
    cubics();
    glyphs();
}
