//! Booleans beside linesweeper, strokes beside kurbo, intersections beside lyon_geom, and how
//! booleans scale: `cargo bench --bench area [-- unions|strokes|intersections|scaling]`.

pub mod common;

use std::f64::consts::TAU;
use std::hint::black_box;
use std::process::Command;

use kurbo::{Affine, BezPath, CubicBez, Point, Shape, Stroke, StrokeCtx, StrokeOpts, Vec2};
use loftsman::{Boolean, Cubic, FillRule, Flattener, Outline, PlaneCurve, Polylines};

const ROUNDS: usize = 7;

/// The microseconds for each item, of us and of a peer. They take turns on short batches.
fn race<T>(
    items: &[T],
    batch: usize,
    mut ours: impl FnMut(&T),
    mut peer: impl FnMut(&T),
) -> [f64; 2] {
    let batches = Vec::from_iter(items.chunks(batch));
    let times = common::least_times(2 * batches.len(), ROUNDS, |turn| {
        if turn % 2 == 0 {
            batches[turn / 2].iter().for_each(&mut ours);
        } else {
            batches[turn / 2].iter().for_each(&mut peer);
        }
    });
    [0, 1].map(|side| times.iter().skip(side).step_by(2).sum::<f64>() * 1e6 / items.len() as f64)
}

fn heading(job: &str, peer: &str, counted: &str) {
    println!(
        "\n| {job} | loftsman, µs | {peer}, µs | Speed | {counted} | {peer}'s | Ratio |\n|---|--:|--:|--:|--:|--:|--:|"
    );
}

fn row(name: &str, [ours, peer]: [f64; 2], counts: [usize; 2], items: usize) {
    let [own_count, peer_count] = counts.map(|count| count as f64 / items as f64);
    println!(
        "| {name} | {ours:.2} | {peer:.2} | {:.2} | {own_count:.2} | {peer_count:.2} | {:.2} |",
        peer / ours,
        own_count / peer_count
    );
}

fn unions() {
    let listing = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/checks/run"))
        .arg("pairs")
        .output();
    let listing = String::from_utf8(
        listing
            .expect("the shared checks list pairs of glyphs")
            .stdout,
    )
    .expect("text");
    heading("Union", "linesweeper", "Segments");
    for kind in ["general", "near", "same", "slid", "shared"] {
        let parse = |line: &str| {
            let mut paths = line
                .split('\t')
                .skip(1)
                .map(|data| BezPath::from_svg(data).expect("path data"));
            let paths = [(); 2].map(|()| paths.next().expect("two paths"));
            let tolerance = 2e-5
                * paths[0]
                    .bounding_box()
                    .union(paths[1].bounding_box())
                    .size()
                    .max_side();
            (paths.each_ref().map(Outline::from), paths, tolerance)
        };
        let pairs = Vec::from_iter(
            listing
                .lines()
                .filter(|line| line.starts_with(kind))
                .map(parse),
        );
        let ours = |([a, b], _, tolerance): &([Outline; 2], [BezPath; 2], f64)| {
            a.combine(b, Boolean::Union, FillRule::NonZero, *tolerance)
                .expect("a union")
        };
        let peer = |(_, [a, b], _): &([Outline; 2], [BezPath; 2], f64)| {
            linesweeper::binary_op(
                a,
                b,
                linesweeper::FillRule::NonZero,
                linesweeper::BinaryOp::Union,
            )
            .expect("a union")
        };
        let own_count = pairs.iter().map(|pair| ours(pair).segments().count()).sum();
        let peer_count = pairs
            .iter()
            .map(|pair| {
                peer(pair)
                    .contours()
                    .map(|contour| contour.path.segments().count())
                    .sum::<usize>()
            })
            .sum();
        let times = race(
            &pairs,
            5,
            |pair| _ = black_box(ours(pair)),
            |pair| _ = black_box(peer(pair)),
        );
        row(kind, times, [own_count, peer_count], pairs.len());
    }
}

fn strokes() {
    const TOLERANCE: f64 = 0.01;
    let paths = Vec::from_iter(
        common::cubics()
            .iter()
            .map(|curve| (Outline::from(curve.to_path(1.0)), curve.to_path(1.0))),
    );
    let options = StrokeOpts::default();
    heading("Stroke", "kurbo", "Segments");
    for width in [0.5, 3.0] {
        let style = Stroke::new(width);
        let ours = |(outline, _): &(Outline, BezPath)| {
            outline.stroke(&style, TOLERANCE).expect("a stroke")
        };
        let peer =
            |(_, path): &(Outline, BezPath)| kurbo::stroke(path, &style, &options, TOLERANCE);
        let counts = [
            paths.iter().map(|path| ours(path).segments().count()).sum(),
            paths.iter().map(|path| peer(path).segments().count()).sum(),
        ];
        let times = race(
            &paths,
            500,
            |path| _ = black_box(ours(path)),
            |path| _ = black_box(peer(path)),
        );
        row(
            &format!("As curves, {width} wide"),
            times,
            counts,
            paths.len(),
        );

        let mut flattener = Flattener::new(TOLERANCE).expect("a valid tolerance");
        let mut lines = Polylines::new();
        let mut ours = |(_, path): &(Outline, BezPath)| {
            lines.clear();
            flattener
                .flatten_stroke(path, &style, &mut lines)
                .expect("a stroke");
            lines.points().len()
        };
        // kurbo reuses its buffers too, and has the whole tolerance for each of its two steps.
        let mut context = StrokeCtx::default();
        let mut points = Vec::new();
        let mut peer = |(_, path): &(Outline, BezPath)| {
            points.clear();
            kurbo::stroke_with(path, &style, &options, TOLERANCE, &mut context);
            kurbo::flatten(context.output(), TOLERANCE, |element| {
                points.extend(element.end_point())
            });
            points.len()
        };
        let counts = [
            paths.iter().map(&mut ours).sum(),
            paths.iter().map(&mut peer).sum(),
        ];
        let times = race(
            &paths,
            500,
            |path| _ = black_box(ours(path)),
            |path| _ = black_box(peer(path)),
        );
        row(
            &format!("As polygons, {width} wide"),
            times,
            counts,
            paths.len(),
        );
    }
}

fn intersections() {
    const TOLERANCE: f64 = 1e-9;
    let curves = Vec::from_iter(
        common::cubics()
            .into_iter()
            .filter(|curve| curve.bounding_box().size().min_side() > 0.1)
            .step_by(10),
    );
    let in_unit_square = |curve: &CubicBez| {
        let bounds = curve.bounding_box();
        Affine::scale(bounds.size().max_side().recip())
            * Affine::translate(-bounds.center().to_vec2())
            * *curve
    };
    let real = Vec::from_iter(
        curves
            .windows(2)
            .map(|pair| [&pair[0], &pair[1]].map(in_unit_square)),
    );
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = || Point::new(random.f64(), random.f64());
    let tangled = Vec::from_iter(
        (0..3000).map(|_| [(); 2].map(|()| CubicBez::new(point(), point(), point(), point()))),
    );
    let ours = |&[a, b]: &[CubicBez; 2]| {
        Cubic::from(a)
            .intersections(&Cubic::from(b), TOLERANCE)
            .len()
    };
    let peer = |pair: &[CubicBez; 2]| {
        let [a, b] = pair.map(|curve| {
            let [from, ctrl1, ctrl2, to] = [curve.p0, curve.p1, curve.p2, curve.p3]
                .map(|point| lyon_geom::point(point.x, point.y));
            lyon_geom::CubicBezierSegment {
                from,
                ctrl1,
                ctrl2,
                to,
            }
        });
        a.cubic_intersections_t(&b).len()
    };
    heading("Two cubics", "lyon_geom", "Crossings");
    for (name, pairs) in [
        ("Real curves, laid over each other", &real),
        ("Random control points", &tangled),
    ] {
        let counts = [pairs.iter().map(ours).sum(), pairs.iter().map(peer).sum()];
        row(
            name,
            race(
                pairs,
                200,
                |pair| _ = black_box(ours(pair)),
                |pair| _ = black_box(peer(pair)),
            ),
            counts,
            pairs.len(),
        );
    }
    let shifted = |(pair, index): (&[CubicBez; 2], i32)| {
        [
            pair[0],
            Affine::translate(Vec2::new(0.8, 0.6) * 0.1_f64.powi(3 + index % 8)) * pair[0],
        ]
    };
    let copies = Vec::from_iter(
        real.iter()
            .take(400)
            .chain(&tangled[..400])
            .zip(0..)
            .map(shifted),
    );
    let times = common::least_times(copies.len(), 3, |index| _ = black_box(ours(&copies[index])));
    let slowest = times.iter().copied().fold(0.0, f64::max);
    println!(
        "\nCopies 10⁻³ to 10⁻¹⁰ apart: {:.0} µs on average, {:.0} µs at most.",
        times.iter().sum::<f64>() * 1e6 / times.len() as f64,
        slowest * 1e6
    );
}

/// Wavy rings of eight cubics on a grid, each crossing its neighbours.
fn rings(count: usize) -> Outline {
    let mut random = fastrand::Rng::with_seed(2);
    let columns = (count as f64).sqrt() as usize;
    let mut all = BezPath::new();
    for index in 0..count {
        let center = Point::new(
            (index % columns) as f64 + 0.2 * random.f64(),
            (index / columns) as f64 + 0.2 * random.f64(),
        );
        let at = |step: u8, radius: f64| {
            center + Vec2::from_angle(f64::from(step % 24) * TAU / 24.0) * radius
        };
        all.move_to(at(0, 0.6));
        (0..8).for_each(|side| {
            all.curve_to(
                at(3 * side + 1, 0.7),
                at(3 * side + 2, 0.55),
                at(3 * side + 3, 0.6),
            )
        });
        all.close_path();
    }
    all.into()
}

fn weld_rings(count: usize) {
    black_box(rings(count).weld(FillRule::NonZero, 1e-3).expect("a weld"));
}

fn scaling() {
    let counts = [2_500, 25_000];
    let commands = counts.map(|count| {
        let mut command = Command::new(std::env::current_exe().expect("this program's path"));
        command.env("RINGS", count.to_string());
        command
    });
    let [small, large] = common::process::measure(commands).expect("a process to measure");
    println!(
        "\nWelding {} cubics takes {:.0} ms and {:.0} MB: {:.1} and {:.1} times what a tenth of them take.",
        8 * counts[1],
        large[0] * 1e3,
        large[1],
        large[0] / small[0],
        large[1] / small[1]
    );
}

fn main() {
    if let Ok(count) = std::env::var("RINGS") {
        return weld_rings(count.parse().expect("a count"));
    }
    let only = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'));
    for (name, run) in [
        ("unions", unions as fn()),
        ("strokes", strokes),
        ("intersections", intersections),
        ("scaling", scaling),
    ] {
        if only.as_ref().is_none_or(|only| only == name) {
            run();
        }
    }
}
