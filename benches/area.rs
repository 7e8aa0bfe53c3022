//! Booleans beside linesweeper, intersections beside lyon_geom, and how booleans scale:
//! `cargo bench --bench area [-- unions|intersections|scaling]`.

pub mod common;

use std::f64::consts::TAU;
use std::hint::black_box;
use std::process::Command;

use kurbo::{Affine, BezPath, CubicBez, Point, Shape, Vec2};
use loftsman::{Boolean, Cubic, FillRule, Outline, PlaneCurve};

const ROUNDS: usize = 7;

fn heading(job: &str, peer: &str, counted: &str) {
    println!(
        "\n| {job} | loftsman, µs | {peer}, µs | Speed | {counted} | {peer}'s | Ratio |\n|---|--:|--:|--:|--:|--:|--:|"
    );
}

/// Prints a row for us and a peer, who take turns on short batches. Each gives the size of its
/// result.
fn compare<T>(
    name: &str,
    items: &[T],
    batch: usize,
    mut ours: impl FnMut(&T) -> usize,
    mut peer: impl FnMut(&T) -> usize,
) {
    let batches = Vec::from_iter(items.chunks(batch));
    let mut counts = [0; 2];
    let [own_count, peer_count] = &mut counts;
    let seconds = common::time_in_turns(
        batches.len(),
        ROUNDS,
        |batch| *own_count += batches[batch].iter().map(&mut ours).sum::<usize>(),
        |batch| *peer_count += batches[batch].iter().map(&mut peer).sum::<usize>(),
    );
    let [ours, peer] = seconds.map(|total| total * 1e6 / items.len() as f64);
    let [own_count, peer_count] = counts.map(|count| count as f64 / (ROUNDS * items.len()) as f64);
    println!(
        "| {name} | {ours:.2} | {peer:.2} | {:.2} | {own_count:.2} | {peer_count:.2} | {:.2} |",
        peer / ours,
        own_count / peer_count
    );
}

/// Pairs of glyphs, each with a name that begins with its kind.
fn glyph_pairs() -> Vec<(String, [BezPath; 2])> {
    let checks = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/checks/run");
    let Ok(listing) = Command::new(checks).arg("pairs").output() else {
        println!("../shared is missing, so the pairs are made from DejaVu Sans.");
        return made_pairs();
    };
    assert!(listing.status.success(), "{checks} failed");
    let parse = |line: &str| {
        let mut cells = line.split('\t');
        let mut next = || cells.next().expect("a name and two paths");
        (
            next().to_owned(),
            [next(), next()].map(|data| BezPath::from_svg(data).expect("path data")),
        )
    };
    String::from_utf8_lossy(&listing.stdout)
        .lines()
        .map(parse)
        .collect()
}

fn made_pairs() -> Vec<(String, [BezPath; 2])> {
    let glyphs = Vec::from_iter(
        common::glyphs()
            .iter()
            .skip(33)
            .take(61)
            .map(|glyph| Affine::scale(1000.0) * glyph),
    );
    let mut pairs = Vec::new();
    for (glyph, other) in glyphs.iter().zip(&glyphs[1..]) {
        let mirror = Affine::reflect((glyph.bounding_box().x1, 0.0), (0.0, 1.0));
        let partners = [
            ("general", Affine::translate((70.0, 40.0)) * other),
            ("near", Affine::rotate(1e-5) * glyph),
            ("same", glyph.clone()),
            ("slid", Affine::translate((10.0, 0.0)) * glyph),
            ("shared", mirror * glyph),
        ];
        pairs.extend(partners.map(|(kind, partner)| (kind.to_owned(), [glyph.clone(), partner])));
    }
    pairs
}

/// Two glyphs in each library's own type, so that converting them is not timed.
struct UnionInput {
    outlines: [Outline; 2],
    paths: [BezPath; 2],
    tolerance: f64,
}

impl UnionInput {
    fn new(paths: &[BezPath; 2]) -> Self {
        let bounds = paths[0].bounding_box().union(paths[1].bounding_box());
        Self {
            outlines: paths.each_ref().map(Outline::from),
            paths: paths.clone(),
            tolerance: 2e-5 * bounds.size().max_side(),
        }
    }
}

fn unions() {
    let all = glyph_pairs();
    heading("Union", "linesweeper", "Segments");
    for kind in ["general", "near", "same", "slid", "shared"] {
        let of_kind = all.iter().filter(|(name, _)| name.starts_with(kind));
        let pairs = Vec::from_iter(of_kind.map(|(_, paths)| UnionInput::new(paths)));
        let ours = |pair: &UnionInput| {
            let [a, b] = &pair.outlines;
            let union = a.combine(b, Boolean::Union, FillRule::NonZero, pair.tolerance);
            union.expect("a union").segments().count()
        };
        let peer = |pair: &UnionInput| {
            let [a, b] = &pair.paths;
            linesweeper::binary_op(
                a,
                b,
                linesweeper::FillRule::NonZero,
                linesweeper::BinaryOp::Union,
            )
            .expect("a union")
            .contours()
            .map(|contour| contour.path.segments().count())
            .sum()
        };
        compare(kind, &pairs, 5, ours, peer);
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
        compare(name, pairs, 200, ours, peer);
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
        ("intersections", intersections),
        ("scaling", scaling),
    ] {
        if only.as_ref().is_none_or(|only| only == name) {
            run();
        }
    }
}
