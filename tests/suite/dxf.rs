//! Reading DXF.

use std::f64::consts::TAU;

use fastrand::Rng;
use kurbo::{Affine, Rect};
use loftsman::drawing::{Color, Drawing, WarningKind};
use loftsman::dxf::{ReadError, ReadOptions, read};
use loftsman::output::Format;
use loftsman::plot::PlotOptions;
use loftsman::{Outline, Segment};

use crate::support::areas::{outline, polylines, seeds, shape};
use crate::support::command::{Folder, fixture};
use crate::support::ink::{self, page, stray_point};
use crate::support::machine::{cuts, text};

/// A file in millimetres, from groups that are written with spaces between them.
pub fn file(tables: &str, entities: &str) -> Vec<u8> {
    let all = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 BLOCKS {tables} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    Vec::from_iter(all.split_whitespace())
        .join("\n")
        .into_bytes()
}

pub fn drawing(tables: &str, entities: &str) -> Drawing {
    read(&file(tables, entities), &ReadOptions::default()).unwrap()
}

/// In the file's own coordinates.
pub fn curves(drawing: &Drawing) -> Outline {
    let mut all = Outline::new();
    drawing
        .shapes
        .iter()
        .for_each(|shape| all.extend_from(&shape.outline));
    all
}

/// The strokes of a plot that has nothing cropped, in the file's own coordinates.
#[track_caller]
pub fn plotted(drawing: &Drawing, options: &PlotOptions) -> Outline {
    let plot = loftsman::plot::plot(drawing, options).unwrap();
    assert_eq!(plot.warnings.get(WarningKind::Cropped), None);
    let mut all = Outline::new();
    for stroke in ink::strokes(&plot) {
        // A dot needs a line of no length.
        let points = stroke.first().into_iter().chain(&stroke);
        all.extend_from(&Outline::polyline(points.copied(), false));
    }
    drawing.shapes[0].transform.inverse() * all
}

#[track_caller]
pub fn assert_same(got: &Outline, want: &Outline, allowed: f64) {
    let [got, want] = [got, want].map(|outline| polylines(outline, allowed / 4.0));
    assert_eq!(
        (
            stray_point(&got, &want, allowed),
            stray_point(&want, &got, allowed)
        ),
        (None, None)
    );
}

#[test]
fn what_we_write_reads_back_to_the_same_ink() {
    let mut options = ReadOptions::default();
    options.keep_zero = true;
    for seed in seeds(30) {
        let shape =
            Affine::translate((45.0, 45.0)) * shape(&mut Rng::with_seed(seed), seed % 2 == 0);
        let dxf = text(
            &ink::plot(&format!("<path d='{shape}'/>")),
            Format::Dxf,
            |_| {},
        );
        let back = read(dxf.as_bytes(), &options).unwrap();
        assert_same(
            &curves(&back),
            &(Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 100.0]) * shape),
            0.011,
        );
        assert!(back.warnings.is_empty());
    }
}

#[test]
fn a_rounded_plate_is_cut_with_exactly_its_own_lines_and_arcs() {
    let program = Folder::new()
        .succeed(&[
            "plot",
            &fixture("plate.dxf"),
            "--layer",
            "cut",
            "--device",
            "grbl-laser",
            "--inner-first",
            "--kerf",
            "1",
            "--format",
            "gcode",
        ])
        .out;
    let strokes = cuts(&program);
    assert_eq!(Vec::from_iter(strokes.iter().map(Vec::len))[..2], [2, 2]);
    assert!(
        strokes.len() == 3
            && strokes[2].len() <= 9
            && !program.contains("X-")
            && !program.contains("Y-")
    );
    for (cut, radius) in strokes
        .iter()
        .zip([2.5, 2.5, 5.5])
        .flat_map(|(cuts, radius)| cuts.iter().map(move |cut| (cut, radius)))
    {
        assert!(
            cut.arc.map_or(
                cut.from.x == cut.to.x || cut.from.y == cut.to.y,
                |(center, _)| (center.distance(cut.to) - radius).abs() < 1e-3
            ),
            "{cut:?}"
        );
    }
}

#[test]
fn each_kind_of_curve_has_its_shape() {
    for (entities, want) in [
        (
            "0 ARC 10 1 20 0 40 2 50 0 51 90 210 0 220 0 230 -1",
            "M-3 0A2 2 0 0 0 -1 2",
        ),
        (
            "0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 4 20 0",
            "M0 0A2 2 0 0 1 4 0Z",
        ),
        (
            "0 POLYLINE 0 VERTEX 10 0 20 0 42 -1 0 VERTEX 10 4 20 0 0 SEQEND",
            "M0 0A2 2 0 0 0 4 0",
        ),
        (
            "0 ELLIPSE 10 0 20 0 11 0 21 4 40 0,5 41 0 42 1.5707963267949",
            "M0 4A2 4 0 0 1 -2 0",
        ),
        (
            "0 SOLID 10 0 20 0 11 2 21 0 12 0 22 1 13 2 23 1",
            "M0 0H2V1H0Z",
        ),
        (
            "0 SPLINE 71 3 11 0 21 0 11 3 21 0 12 0 22 5 13 0 23 -1",
            "M0 0C0 1 3 1 3 0",
        ),
        (
            "0 HATCH 70 1 91 1 92 1 93 2 72 1 10 2 20 0 11 -2 21 0 72 2 10 0 20 0 40 2 50 180 51 360 73 0 75 0",
            "M2 0H-2A2 2 0 0 0 2 0",
        ),
        (
            "0 HATCH 70 0 91 1 92 2 72 0 10 0 20 0 10 4 20 0 10 4 20 3 10 0 20 3 75 0 78 1 53 0 43 0 44 0.5 45 1 46 2 79 2 49 2 49 -1",
            "M0 .5H2M3 .5H4M1 2.5H3",
        ),
    ] {
        assert_same(&curves(&drawing("", entities)), &outline(want), 1e-4);
    }
    let quarter = drawing(
        "",
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 10 5 20 0 10 5 20 5 10 0 20 5",
    );
    assert!(
        matches!(Vec::from_iter(curves(&quarter).segments())[..], [Segment::Arc(arc)] if arc.circle_radius().is_some_and(|radius| (radius - 5.0).abs() < 1e-12))
    );
}

#[test]
fn blocks_take_their_place_layer_colour_and_line_type() {
    let tables = "0 LAYER 2 Deck 62 3 6 dashed 0 LAYER 2 off 62 -1 0 LTYPE 2 DASHED 49 2 49 -1 49 0 49 -1
        0 BLOCK 2 b 10 1 20 0 0 LINE 10 1 20 0 11 2 21 0 0 LINE 62 0 6 ByBlock 10 1 20 0 11 1 21 1 0 POINT 8 off 10 9 20 9 0 ENDBLK";
    let read = drawing(
        tables,
        "0 INSERT 2 B 8 DECK 62 1 6 continuous 10 10 20 0 41 -2 50 90 70 2 44 5",
    );
    assert_same(&curves(&read), &outline("M10 -2V0H9M10 3V5H9"), 1e-9);
    let look = |index: usize| {
        read.shapes[index]
            .style
            .stroke
            .clone()
            .map(|stroke| (stroke.paint.color, stroke.dashes))
    };
    assert_eq!(
        [look(0), look(1)],
        [
            Some((Color::new(0, 255, 0), vec![2.0, 1.0, 0.0, 1.0])),
            Some((Color::new(255, 0, 0), vec![]))
        ]
    );
    assert_eq!(
        Vec::from_iter(read.layers.iter().map(|layer| layer.name.as_str())),
        ["Deck"]
    );
}

#[test]
fn text_has_its_height_angle_and_alignment() {
    let bounds = |entity: &str| curves(&drawing("", entity)).bounds().unwrap();
    let near = |a: f64, b: f64| (a - b).abs() < 0.01;
    let plain = bounds("0 TEXT 10 3 20 4 40 7 1 HH");
    assert!(near(plain.y0, 4.0) && near(plain.y1, 11.0) && (3.0..5.0).contains(&plain.x0));
    let Rect { x0, x1, .. } = bounds("0 TEXT 40 7 1 HH 50 90 72 1 73 3 11 20 21 0");
    assert!(near(x0, 20.0) && near(x1, 27.0));
    let lines = bounds("0 MTEXT 10 0 20 0 40 3 71 8 1 {\\fArial|b1;H}\\P\\U+0048");
    assert!(near(lines.y0, 0.0) && near(lines.y1, 8.0) && lines.center().x.abs() < 0.2);
}

#[test]
fn what_is_not_drawn_or_not_sure_gets_a_warning() {
    let said = |drawing: Drawing| {
        Vec::from_iter(
            drawing
                .warnings
                .iter()
                .map(|warning| (warning.kind, warning.count, warning.detail.clone())),
        )
    };
    assert_eq!(
        said(drawing("", "0 LEADER 0 IMAGE 0 LEADER 0 LEADER 67 1")),
        [(WarningKind::OtherEntity, 3, "1 IMAGE, 2 LEADER".into())]
    );
    assert_eq!(
        said(drawing("0 VARIABLES 9 $INSUNITS 70 0", "0 CIRCLE 40 6")),
        [(WarningKind::NoUnits, 1, "12 × 12 mm".into())]
    );
    assert_eq!(
        said(drawing("0 VARIABLES 9 $INSUNITS 70 6", "0 CIRCLE 40 6"))[0].0,
        WarningKind::UnlikelySize
    );
    assert_eq!(
        said(drawing("", "0 SPLINE 71 3 40 0 10 0 20 0"))[0].0,
        WarningKind::BadEntity
    );
}

#[test]
fn a_bad_file_gets_its_line_and_its_cause() {
    let error = |bytes: &[u8]| {
        read(bytes, &ReadOptions::default())
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        error(&file("", "0 LINE 10 1 20 x")),
        "line 26: \"x\" is no number, in group 20 of LINE"
    );
    assert!(
        error(&file("0 BLOCK 2 a 0 INSERT 2 A 0 ENDBLK", "0 INSERT 2 a"))
            .ends_with("the block \"A\" contains itself")
    );
    let whole = file("", "0 LINE 10 1 20 1");
    assert!(error(&whole[..whole.len() - 16]).contains("cut short"));
    let grid = file(
        "0 BLOCK 2 a 0 ENDBLK",
        "0 INSERT 2 a 70 30000 71 30000 44 1 45 1",
    );
    assert!(matches!(
        read(&grid, &ReadOptions::default()),
        Err(ReadError::OverLimit { .. })
    ));
    let chain = String::from_iter(
        (0..1100).map(|depth| format!("0 BLOCK 2 b{depth} 0 INSERT 2 b{} 0 ENDBLK ", depth + 1)),
    );
    assert!(error(&file(&chain, "0 INSERT 2 b0")).contains("nesting"));
    let folder = Folder::new();
    for (content, cause) in [
        ("AC1032\0", "dwg2dxf"),
        ("%PDF-1.5 Adobe Illustrator", "(AI)"),
        ("%!PS-Adobe-3.0 EPSF-3.0", "EPS"),
    ] {
        folder.write("part.dxf", content);
        folder.fail(&["plot", "part.dxf"], 1, cause);
    }
}

#[test]
fn loose_lines_are_filled_as_contours_and_a_gap_is_reported() {
    let folder = Folder::new();
    let plate = std::fs::read_to_string(fixture("plate.dxf")).unwrap();
    let ink = |flags: &[&str]| {
        let outcome = folder.succeed(
            &[
                &["plot", "part.dxf", "--layer", "cut", "--stats", "-"],
                flags,
            ]
            .concat(),
        );
        (
            serde_json::from_str::<serde_json::Value>(&outcome.out).unwrap()["after"]["ink"]
                .as_f64()
                .unwrap(),
            outcome.messages,
        )
    };
    folder.write("part.dxf", &plate);
    let area = 4000.0 - 100.0 + std::f64::consts::PI * (25.0 - 18.0);
    assert!((ink(&["--fill", "hatch", "--no-link"]).0 - ink(&[]).0 - 2.0 * area).abs() < 10.0);
    folder.write("part.dxf", plate.replacen(" 11\n75\n", " 11\n74.7\n", 1));
    for flag in ["--inner-first", "--kerf=0.01", "--fill=hatch"] {
        assert!(
            ink(&[flag])
                .1
                .contains("1 gap keeps a contour open (at 74.7, 0.0 mm)"),
            "{flag}"
        );
    }
    assert_eq!(
        read(page("").as_bytes(), &ReadOptions::default()),
        Err(ReadError::NotDxf)
    );
}

#[test]
fn rounded_angles_of_a_whole_turn_give_a_closed_curve() {
    let assert_whole = |entity: String| {
        let read = curves(&drawing("", &entity));
        let segments = Vec::from_iter(read.segments());
        assert!(
            matches!(segments[..], [Segment::Arc(arc)] if arc.sweep() == TAU && arc.start() == arc.end()),
            "{entity}: {read}"
        );
    };
    for seed in seeds(200) {
        let random = &mut Rng::with_seed(seed);
        let start = if seed < 24 {
            0.0
        } else {
            TAU * (2.0 * random.f64() - 1.0)
        };
        let decimals = 2 + seed as usize % 12;
        let [from, to] = [start, start + TAU].map(|angle| format!("{angle:.decimals$}"));
        assert_whole(format!("0 ELLIPSE 11 10 21 3 40 0.5 41 {from} 42 {to}"));
        // In degrees, only a fixed number of significant digits rounds the two ends unlike.
        let digits = decimals.max(4);
        let [from, to] =
            [start, start + TAU].map(|angle| format!("{:.digits$e}", angle.to_degrees()));
        assert_whole(format!("0 ARC 40 10 50 {from} 51 {to}"));
        for edge in ["2 40 10", "3 11 10 21 3 40 0.2"] {
            let sense = seed % 2;
            assert_whole(format!(
                "0 HATCH 70 1 91 1 92 1 93 1 72 {edge} 50 {from} 51 {to} 73 {sense} 75 0"
            ));
        }
    }
    assert_whole("0 ELLIPSE 11 10 40 1 41 0 42 6.3".into());
    assert_whole("0 HATCH 70 1 91 1 92 1 93 1 72 2 40 10 50 0 51 0.0003 73 1 75 0".into());
}

#[test]
fn short_arcs_and_narrow_openings_stay_as_they_are() {
    for (from, to, sweep) in [
        (90.0, 90.0001, 0.0001),
        (359.9995, 0.0005, 0.001),
        (0.0, 359.9, 359.9),
        (0.5, 360.0, 359.5),
        (0.0, 361.0, 1.0),
    ] {
        let read = curves(&drawing("", &format!("0 ARC 40 1000 50 {from} 51 {to}")));
        assert!(
            matches!(read.segments().next(), Some(Segment::Arc(arc)) if (arc.sweep().to_degrees() - sweep).abs() < 1e-9),
            "{from} to {to}"
        );
    }
}

#[test]
fn defpoints_is_never_plotted() {
    let block = "0 BLOCK 2 b 0 CIRCLE 40 7 0 LINE 8 cut 11 2 0 ENDBLK";
    for table in ["", "0 LAYER 2 DefPoints 62 7 290 1"] {
        let read = drawing(
            &format!("{table} {block}"),
            "0 CIRCLE 8 DEFPOINTS 40 9 0 INSERT 8 defpoints 2 b",
        );
        assert_same(&curves(&read), &outline("M0 0H2"), 1e-9);
    }
}

#[test]
fn an_attribute_takes_the_layer_and_colour_of_its_insert() {
    let tables =
        "0 LAYER 2 label 62 3 0 LAYER 2 own 62 5 0 LAYER 2 off 62 -1 0 BLOCK 2 tag 0 ENDBLK
        0 BLOCK 2 outer 0 INSERT 2 tag 62 0 0 ATTRIB 1 I 0 ATTRIB 62 0 1 I 0 SEQEND 0 ENDBLK";
    let looks = |entities: &str| {
        let read = drawing(tables, entities);
        Vec::from_iter(read.shapes.iter().map(|shape| {
            let color = shape.style.stroke.as_ref().unwrap().paint.color;
            format!("{} {color}", read.layers[shape.layer].name)
        }))
    };
    assert_eq!(
        looks(
            "0 INSERT 2 tag 8 label 62 1 0 ATTRIB 8 0 1 I 0 ATTRIB 62 0 1 I 0 ATTRIB 8 own 1 I 0 SEQEND 0 TEXT 1 I"
        ),
        ["label #00ff00", "label #ff0000", "own #0000ff", "0 #000000"]
    );
    assert_eq!(
        looks("0 INSERT 2 outer 8 label 62 1"),
        ["label #00ff00", "label #ff0000"]
    );
    assert_eq!(
        looks("0 INSERT 2 tag 8 off 0 ATTRIB 1 I 0 ATTRIB 8 own 1 I"),
        ["own #0000ff"]
    );
    assert_same(
        &curves(&drawing(
            tables,
            "0 INSERT 2 tag 50 90 70 2 44 5 0 ATTRIB 1 T",
        )),
        &curves(&drawing("", "0 TEXT 1 T 0 TEXT 20 5 1 T")),
        1e-9,
    );
}

#[test]
fn a_stack_does_not_run_into_the_digits_beside_it() {
    // Groups are parted at spaces here, so a space in a text is escaped.
    let set = |text: &str| {
        let read = drawing(
            "",
            &format!("0 MTEXT 40 5 1 {}", text.replace(' ', "\\U+0020")),
        );
        assert!(read.warnings.is_empty(), "{text}");
        curves(&read)
    };
    for (stacked, plain) in [
        (r"1\S1/2;", "1 1/2"),
        (r"1\S1#2;", "1 1/2"),
        (r"1\S1^2;", "1 1/2"),
        (r"\A1;1{\H0.7x;\S1^ 2;}in", "1 1/2in"),
        (r"1 \S1/2;", "1 1/2"),
        (r"%%c\S1/2;3", "%%c1/2 3"),
        (r"10\S+0.1^ -0.2;", "10 +0.1/-0.2"),
        (r"m\S2^ ;", "m2"),
        (r"10\S2^ ;", "10^2"),
        (r"H\S^ 2;O", "H2O"),
        (r"\Sa\#b/c\;;", "a#b/c;"),
    ] {
        assert_same(&set(stacked), &set(plain), 1e-6);
    }
}

#[test]
fn text_can_be_left_out_of_the_ink_and_of_the_extents() {
    let bytes = file(
        "0 BLOCK 2 d 0 LINE 11 8 21 4 0 MTEXT 10 50 1 8.9 0 ATTDEF 70 2 20 70 1 A 0 ENDBLK",
        "0 TEXT 10 -30 1 A 0 MTEXT 20 -30 1 A 0 DIMENSION 2 d 0 INSERT 2 d 0 ATTRIB 10 90 1 A",
    );
    let mut options = ReadOptions::default();
    options.no_text = true;
    let read = read(&bytes, &options).unwrap();
    assert_same(&curves(&read), &outline("M0 0L8 4"), 1e-9);
    assert!(read.page == (8.0, 4.0).into() && read.warnings.is_empty());
}

#[test]
fn a_part_that_the_machine_could_not_hold_gets_its_size_in_millimetres() {
    let doubt = |unit: u8, length: f64, longest_side| {
        let bytes = file(
            &format!("0 VARIABLES 9 $INSUNITS 70 {unit}"),
            &format!("0 LINE 11 {length} 21 10"),
        );
        let mut options = ReadOptions::default();
        options.longest_side = longest_side;
        let warnings = read(&bytes, &options).unwrap().warnings;
        Some(warnings.get(WarningKind::UnlikelySize)?.detail.clone())
    };
    assert_eq!(doubt(1, 150.0, None), None);
    assert_eq!(doubt(1, 50.0, Some(1500.0)), None);
    assert_eq!(
        doubt(1, 150.0, Some(1500.0)).unwrap(),
        "3810 × 254 mm, with in as the unit; with mm it would be 150 × 10 mm"
    );
    assert_eq!(
        doubt(4, 2000.0, Some(1500.0)).unwrap(),
        "2000 × 10 mm, with mm as the unit"
    );
}

#[test]
fn text_and_hatch_lines_are_no_contours() {
    let folder = Folder::new();
    folder.write(
        "part.dxf",
        file(
            "",
            "0 CIRCLE 40 30 0 TEXT 40 2 1 Size-80mm,OK 0 MTEXT 20 -5 40 1 1 illegible
            0 HATCH 70 0 91 1 92 2 72 0 10 0 20 5 10 4 20 5 10 4 20 9 10 0 20 9 75 0 78 1 53 0 43 0 44 0.1 45 0 46 0.5 79 0",
        ),
    );
    for flag in ["--inner-first", "--kerf=1", "--tabs=4", "--fill=hatch"] {
        let messages = folder.succeed(&["plot", "part.dxf", flag]).messages;
        assert!(!messages.contains("warning"), "{flag}: {messages}");
    }
}
