//! Unions of large polygons beside i_overlay, and offsets beside cavalier_contours:
//! `cargo bench --bench polygons [-- TEXT]`, for the rows whose names hold that text.

pub mod common;

use std::f64::consts::TAU;

use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline};
use i_overlay::core::fill_rule::FillRule as OverlayRule;
use i_overlay::core::overlay_rule::OverlayRule as Operation;
use i_overlay::float::single::SingleFloatOverlay;
use kurbo::{Join, Point, SvgArc, Vec2};
use loftsman::{Boolean, EllipticalArc, FillRule, Outline};

const ROUNDS: usize = 7;
const TOLERANCE: f64 = 0.01;

type Ring = Vec<Point>;

/// Prints a row. Each contestant gives the number of segments in its result.
fn compare(name: &str, mut ours: impl FnMut() -> usize, mut peer: impl FnMut() -> usize) {
    let only = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    if only.is_some_and(|only| !name.contains(&only)) {
        return;
    }
    let (mut own_count, mut peer_count) = (0, 0);
    let seconds = common::time_in_turns(1, ROUNDS, |_| own_count = ours(), |_| peer_count = peer());
    let [own, peer] = seconds.map(|seconds| seconds * 1e3);
    println!(
        "| {name} | {own:.2} | {peer:.2} | {:.2} | {own_count} | {peer_count} |",
        peer / own
    );
}

fn heading(job: &str, peer: &str) {
    println!(
        "\n| {job} | loftsman, ms | {peer}, ms | Speed | Segments | {peer}'s |\n|---|--:|--:|--:|--:|--:|"
    );
}

fn ring(count: usize, radius: impl Fn(f64) -> f64) -> Ring {
    let angles = (0..count).map(|index| TAU * index as f64 / count as f64);
    angles
        .map(|angle| (Vec2::from_angle(angle) * radius(angle)).to_point())
        .collect()
}

/// A radius of 1,000 plus `octaves` sines, each about three times as fast and a third as high.
fn coastline(count: usize, octaves: usize, phase: f64) -> Ring {
    const WAVES: [f64; 7] = [3.0, 7.0, 19.0, 53.0, 149.0, 401.0, 1103.0];
    ring(count, |angle| {
        let wave = |&waves: &f64| 300.0 / waves * (waves * (angle + phase)).sin();
        1000.0 + WAVES[..octaves].iter().map(wave).sum::<f64>()
    })
}

/// 70 × 70 squares that are 20 wide and 30 apart.
fn squares(shift: Vec2) -> Vec<Ring> {
    let square = |index: u32| {
        let corner = Point::new(f64::from(index % 70) * 30.0, f64::from(index / 70) * 30.0) + shift;
        [(0.0, 0.0), (20.0, 0.0), (20.0, 20.0), (0.0, 20.0)]
            .map(|side| corner + side)
            .to_vec()
    };
    (0..70 * 70).map(square).collect()
}

fn union(name: &str, operands: &[Vec<Ring>; 2]) {
    let [a, b] = operands.each_ref().map(|rings| {
        let mut outline = Outline::new();
        for ring in rings {
            outline.extend_from(&Outline::polyline(ring.iter().copied(), true));
        }
        outline
    });
    let [subject, clip] = operands.each_ref().map(|rings| {
        let pairs = |ring: &Ring| Vec::from_iter(ring.iter().map(|point| [point.x, point.y]));
        Vec::from_iter(rings.iter().map(pairs))
    });
    let ours = || {
        let union = a.combine(&b, Boolean::Union, FillRule::NonZero, TOLERANCE);
        union.expect("a union").segments().count()
    };
    let peer = || {
        let shapes = subject.overlay(&clip, Operation::Union, OverlayRule::NonZero);
        shapes.iter().flatten().map(Vec::len).sum()
    };
    compare(name, ours, peer);
}

/// Offsets a ring outwards. `bulge` is the tangent of a quarter of each edge's sweep.
fn offset(name: &str, ring: &Ring, bulge: impl Fn(usize) -> f64, distance: f64) {
    let mut outline = Outline::new();
    let mut polyline = Polyline::new_closed();
    outline.move_to(ring[0]);
    for (index, (&from, &to)) in ring.iter().zip(ring.iter().cycle().skip(1)).enumerate() {
        let bulge = bulge(index);
        polyline.add(from.x, from.y, bulge);
        if bulge == 0.0 {
            outline.line_to(to);
            continue;
        }
        let radius = from.distance(to) * (1.0 + bulge * bulge) / (4.0 * bulge.abs());
        let arc = SvgArc {
            from,
            to,
            radii: Vec2::new(radius, radius),
            x_rotation: 0.0,
            large_arc: false,
            sweep: bulge > 0.0,
        };
        outline.arc_to(EllipticalArc::from_svg(&arc).expect("an arc"));
    }
    outline.close();
    let ours = || {
        let offset = outline.offset(distance, Join::Round, FillRule::NonZero, TOLERANCE);
        offset.expect("an offset").segments().count()
    };
    let peer = || {
        polyline
            .parallel_offset(-distance)
            .iter()
            .map(PlineSource::vertex_count)
            .sum()
    };
    compare(name, ours, peer);
}

fn main() {
    heading("Union", "i_overlay");
    for (kind, octaves) in [("smooth", 4), ("rough", 7)] {
        let operands = [0.0, 0.37].map(|phase| vec![coastline(50_000, octaves, phase)]);
        union(&format!("Two {kind} coastlines"), &operands);
    }
    for (kind, shift) in [
        ("cross", Vec2::new(15.0, 15.0)),
        ("share edges", Vec2::new(15.0, 0.0)),
    ] {
        union(
            &format!("Squares that {kind}"),
            &[squares(Vec2::ZERO), squares(shift)],
        );
    }

    heading("Offset", "cavalier_contours");
    for (kind, radius, bulge) in [("large", 10_000.0, 0.5), ("small", 1000.0, 1.0)] {
        let teeth = |index: usize| {
            if index.is_multiple_of(2) {
                bulge
            } else {
                -bulge
            }
        };
        offset(
            &format!("Gear with {kind} teeth, by 3"),
            &ring(10_000, |_| radius),
            teeth,
            3.0,
        );
    }
    for (kind, octaves) in [("Smooth", 4), ("Rough", 7)] {
        for distance in [2.0, 20.0] {
            let name = format!("{kind} coastline, by {distance}");
            offset(&name, &coastline(10_000, octaves, 0.0), |_| 0.0, distance);
        }
    }
    for sides in [1000, 4000] {
        offset(
            &format!("{sides}-gon, by −25"),
            &ring(sides, |_| 50.0),
            |_| 0.0,
            -25.0,
        );
    }
}
