//! loftsman and its peers behind one interface, each with a buffer that it reuses.

use fearless_simd::Level;
use kurbo::{Affine, CubicBez, PathEl, PathSeg, Point, Shape};
use loftsman::{Flattener, Mode, Polylines};
use vello_common::flatten::{FlattenCtx, Line};
use vello_common::geometry::RectU16;

/// A flattener that writes into a buffer of its own, which it reuses.
trait Flatten {
    fn run(&mut self, path: impl IntoIterator<Item = PathEl>);
    /// The polyline of the latest run, which was of one segment.
    fn polyline(&self, is_loop: bool) -> Vec<Point>;
}

/// The same, compiled for each way of calling it.
pub trait Contender {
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
    level: Level,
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

/// The peers and the modes, with vello and loftsman both held to `level`.
pub fn contenders(tolerance: f64, level: Level) -> Vec<(&'static str, Box<dyn Contender>)> {
    let flattener = Flattener::new(tolerance)
        .expect("a valid tolerance")
        .with_simd(level);
    let ours = |flattener: Flattener| Box::new(Loftsman(flattener, Polylines::new()));
    let vello = Vello {
        level,
        to_device: Affine::scale(0.25 / tolerance) * Affine::translate((500.0, 500.0)),
        lines: Vec::new(),
        context: FlattenCtx::default(),
    };
    vec![
        ("kurbo", Box::new(Kurbo(tolerance, Vec::new()))),
        ("lyon_geom", Box::new(Lyon(tolerance, Vec::new()))),
        ("vello_common", Box::new(vello)),
        ("Tight", ours(flattener.clone())),
        ("Fast", ours(flattener.clone().with_mode(Mode::Fast))),
        ("Fewest", ours(flattener.with_mode(Mode::Fewest))),
    ]
}
