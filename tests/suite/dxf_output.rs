//! DXF for readers that know less than the default needs.

use std::collections::BTreeSet;

use fastrand::Rng;
use kurbo::Affine;
use loftsman::Outline;
use loftsman::dxf::{ReadOptions, read};
use loftsman::output::{DxfVersion, Format, WriteOptions, draws_curves};

use crate::dxf::{assert_same, curves};
use crate::support::areas::{outline, seeds, shape};
use crate::support::command::Folder;
use crate::support::ink;
use crate::support::machine::text;

/// Shapes with every kind of segment, on a page of 100 mm.
fn shapes() -> impl Iterator<Item = Outline> {
    let random =
        |seed| Affine::translate((45.0, 45.0)) * shape(&mut Rng::with_seed(seed), seed % 2 == 0);
    let each_kind = "M10 10C20 80 60 0 90 50M20 70a30 12 0 0 1 60 0a30 12 0 0 1 -60 0ZM1 1H9M5 20a3 3 0 0 1 3 3";
    seeds(20).map(random).chain([outline(each_kind)])
}

/// The groups of the entities that a shape is written as, once they have read back within the
/// tolerance.
#[track_caller]
fn written(shape: &Outline, choose: impl FnOnce(&mut WriteOptions)) -> Vec<(u16, String)> {
    let dxf = text(
        &ink::plot(&format!("<path d='{shape}'/>")),
        Format::Dxf,
        choose,
    );
    let back = read(dxf.as_bytes(), &ReadOptions::default()).unwrap();
    let upright = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 100.0]) * shape;
    assert_same(&curves(&back), &upright, 0.0125);
    assert!(back.warnings.is_empty());
    let lines = Vec::from_iter(dxf.lines().skip_while(|&line| line != "ENTITIES").skip(1));
    lines
        .chunks(2)
        .take_while(|pair| pair[1] != "ENDSEC")
        .map(|pair| (pair[0].trim().parse().unwrap(), pair[1].to_owned()))
        .collect()
}

fn values(groups: &[(u16, String)], code: u16) -> BTreeSet<&str> {
    groups
        .iter()
        .filter(|group| group.0 == code)
        .map(|group| group.1.as_str())
        .collect()
}

#[test]
fn with_no_arcs_there_are_only_straight_polylines() {
    for shape in shapes() {
        let groups = written(&shape, |options| {
            options.arcs = false;
            assert!(!draws_curves(Format::Dxf, options));
        });
        assert_eq!(values(&groups, 0), ["LWPOLYLINE"].into());
        assert!(values(&groups, 42).is_empty());
    }
}

#[test]
fn r12_has_only_its_own_entities_and_groups() {
    let known = BTreeSet::from(["POLYLINE", "VERTEX", "SEQEND", "LINE", "ARC", "CIRCLE"]);
    for shape in shapes() {
        let [curved, straight] = [true, false].map(|arcs| {
            written(&shape, |options| {
                options.dxf_version = DxfVersion::R12;
                options.arcs = arcs;
            })
        });
        assert!(values(&curved, 0).is_subset(&known));
        assert!(curved.iter().all(|group| group.0 < 80 && group.0 != 5));
        assert_eq!(
            values(&straight, 0),
            ["POLYLINE", "VERTEX", "SEQEND"].into()
        );
        assert!(values(&straight, 42).is_empty());
    }
}

#[test]
fn r12_has_short_layer_names_and_numbered_colours() {
    let long = "a".repeat(40);
    let layers = [
        ("cut lines é", "#009900"),
        (&long, "#00ff00"),
        (&long, "#7f007f"),
        ("Defpoints", "#fff"),
    ];
    let body = String::from_iter(layers.map(|(name, color)| {
        format!("<g inkscape:groupmode='layer' inkscape:label='{name}'><path d='M1 1H9' stroke='{color}'/></g>")
    }));
    let folder = Folder::new();
    folder.write("in.svg", ink::page(&body));
    folder.succeed(&["plot", "in.svg", "--dxf-version", "r12", "-o", "out.dxf"]);
    let dxf = folder.text("out.dxf");
    assert!(dxf.contains("$ACADVER\n  1\nAC1009\n") && !dxf.contains("\n420\n"));
    let back = read(dxf.as_bytes(), &ReadOptions::default()).unwrap();
    let looks = back.shapes.iter().map(|shape| {
        let color = shape.style.stroke.as_ref().unwrap().paint.color;
        format!("{} {color}", back.layers[shape.layer].name)
    });
    assert_eq!(
        Vec::from_iter(looks),
        [
            "CUT_LINES__ #009900".to_owned(),
            format!("{} #00ff00", "A".repeat(31)),
            format!("{}-3 #7f007f", "A".repeat(29)),
            "DEFPOINTS-4 #000000".to_owned()
        ]
    );
}
