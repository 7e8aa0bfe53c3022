//! Reading fonts, their faults, welding and setting text.

use loftsman::font::*;
use loftsman::kurbo::{Point, Shape};
use loftsman::svg::parse_path;
use loftsman::{Outline, Segment};

use crate::support::web_font::{self, table};

fn file(bytes: &[u8]) -> FontFile {
    FontFile::new(bytes.to_vec()).unwrap()
}

#[test]
fn a_web_font_reads_like_the_font_in_it() {
    let plain = font_test_data::GLYF_COMPONENTS;
    let woff = web_font::woff(plain);
    assert_eq!(
        file(&woff).font(0).unwrap().glyph(1),
        file(plain).font(0).unwrap().glyph(1)
    );
    assert!(matches!(
        FontFile::new(woff[..200].to_vec()),
        Err(FontError::CutShort { .. })
    ));
}

#[test]
fn a_woff2_reads_as_the_font_inside_it() {
    let plain = font_test_data::NOTO_SERIF_DISPLAY_TRIMMED;
    let woff = web_font::woff2(plain);
    assert_eq!(
        file(&woff).font(0).unwrap().glyph(1).unwrap(),
        file(plain).font(0).unwrap().glyph(1).unwrap()
    );
}

#[test]
fn segments_keep_their_kind() {
    for (bytes, id, is_cubic) in [
        (dejavu::sans::regular(), 82, false),
        (font_test_data::CANTARELL_VF_TRIMMED, 1, true),
        (font_test_data::CUBIC_GLYF, 2, true),
    ] {
        let outline = file(bytes).font(0).unwrap().glyph(id).unwrap().outline;
        assert_eq!(
            outline
                .segments()
                .any(|segment| matches!(segment, Segment::Cubic(_))),
            is_cubic,
            "glyph {id}"
        );
        assert!(outline.subpaths().all(|contour| contour.is_closed()));
    }
}

#[test]
fn a_font_matrix_is_applied() {
    let bounds = |bytes| {
        file(bytes)
            .font(0)
            .unwrap()
            .glyph(1)
            .unwrap()
            .outline
            .bounds()
            .unwrap()
    };
    assert_ne!(
        bounds(font_test_data::MATERIAL_ICONS_SUBSET_MATRIX),
        bounds(font_test_data::MATERIAL_ICONS_SUBSET)
    );
}

#[test]
fn a_broken_glyph_is_not_an_empty_one_and_spoils_no_other() {
    let mut bytes = dejavu::sans::regular().to_vec();
    let (glyf, loca) = (table(&bytes, b"glyf").0, table(&bytes, b"loca").0);
    let start = glyf + u32::from_be_bytes(bytes[loca + 4 * 82..][..4].try_into().unwrap()) as usize;
    bytes[start..start + 2].copy_from_slice(&[0x70, 0]);
    let file = file(&bytes);
    let font = file.font(0).unwrap();
    assert!(
        matches!(font.glyph(82), Err(FontError::BrokenGlyph { id: 82, .. })),
        "{:?}",
        font.glyph(82)
    );
    assert!(
        font.glyph(font.glyph_for_char(' ').unwrap())
            .unwrap()
            .outline
            .is_empty()
    );
    assert!(!font.glyph(83).unwrap().outline.is_empty());
}

#[test]
fn errors_name_the_cause_and_the_choices() {
    let open = |bytes: &[u8], index| {
        FontFile::new(bytes.to_vec())
            .and_then(|file| file.font(index).map(drop))
            .unwrap_err()
            .to_string()
    };
    assert!(open(&dejavu::sans::regular()[..5000], 0).contains("cut short"));
    assert!(open(font_test_data::CBDT, 0).contains("only bitmaps"));
    assert!(open(b"\x89PNG....", 0).contains("PNG"));
    assert!(open(dejavu::sans::regular(), 1).contains("0 (DejaVu Sans)"));
    let file = file(font_test_data::VAZIRMATN_VAR);
    let font = file.font(0).unwrap();
    assert!(
        font.at(&Location(vec![("wdth".into(), 1.0)]))
            .unwrap_err()
            .to_string()
            .contains("wght (100 to 900)")
    );
    assert!(
        font.glyph_for_char('z')
            .unwrap_err()
            .to_string()
            .contains("U+007A")
    );
    assert!(font.glyph(99).unwrap_err().to_string().contains("0 to 3"));
}

#[test]
fn each_rule_has_a_fault_that_trips_it_and_a_near_miss() {
    const BOX: &str = "M0 0H500V500H0Z";
    let cases = [
        (
            Rule::Kink,
            "M0 0H300C400 10 500 100 500 300H0Z",
            "M0 0H300C400 1 500 100 500 300H0Z",
        ),
        (
            Rule::CurvatureJump,
            "M0 0Q300 0 300 400Q300 440 0 800Z",
            "M0 0Q300 0 300 400Q300 780 0 800Z",
        ),
        (
            Rule::MissingExtremum,
            "M0 0Q250 -40 500 0V500H0Z",
            "M0 0Q250 -1 500 0V500H0Z",
        ),
        (
            Rule::Inflection,
            "M0 0C300 0 200 300 500 300V500H0Z",
            "M0 0C300 0 500 100 500 300V500H0Z",
        ),
        (Rule::Cusp, "M0 0H700H500V500H0Z", "M0 0H700L500 20V500H0Z"),
        (
            Rule::Cusp,
            "M0 0C800 800 0 800 800 0V900H0Z",
            "M0 0C600 800 200 800 800 0V900H0Z",
        ),
        (
            Rule::SelfIntersection,
            "M0 0H500L0 500H400Z",
            "M0 0H500L260 250L400 500H0L240 250Z",
        ),
        (
            Rule::Overlap,
            &format!("{BOX}M400 400H900V900H400Z"),
            &format!("{BOX}M501 400H900V900H501Z"),
        ),
        (Rule::Direction, "M0 0V500H500V0Z", BOX),
        (
            Rule::Direction,
            &format!("{BOX}M100 100H400V400H100Z"),
            &format!("{BOX}M100 100V400H400V100Z"),
        ),
        (Rule::TinySegment, "M0 0H500V1V500H0Z", "M0 0H500V4V500H0Z"),
        (
            Rule::DuplicateSegment,
            &format!("{BOX}{BOX}"),
            &format!("{BOX}M2 2V498H498V2Z"),
        ),
        (
            Rule::ZeroHandle,
            "M0 0C0 0 500 0 500 500H0Z",
            "M0 0C9 0 500 0 500 500H0Z",
        ),
        (
            Rule::NearlyAligned,
            "M0 0L500 2V500H0Z",
            "M0 0L500 20V500H0Z",
        ),
    ];
    let mut options = CheckOptions::default();
    options.severity = Severity::Info;
    for (rule, fault, near_miss) in cases {
        let trips = |data| {
            options
                .check_outline(&parse_path(data).unwrap(), 1000.0)
                .iter()
                .any(|finding| finding.rule == rule)
        };
        assert_eq!((trips(fault), trips(near_miss)), (true, false), "{rule:?}");
    }
    assert!(
        Rule::ALL
            .iter()
            // The rest need masters, and have their cases in `font_masters` and `font_sources`.
            .take_while(|&&rule| rule != Rule::OpenContour)
            .all(|rule| cases.iter().any(|case| case.0 == *rule))
    );
}

/// The welded outline must wind once around just the points that kurbo finds filled.
fn assert_welds(outline: &Outline, samples: usize) {
    let (Some(bounds), welded) = (outline.bounds(), outline.try_welded().unwrap()) else {
        return;
    };
    let (before, after) = (outline.to_bez_path(1e-6), welded.to_bez_path(1e-6));
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..samples {
        let point = Point::new(
            bounds.x0 + rng.f64() * bounds.width(),
            bounds.y0 + rng.f64() * bounds.height(),
        );
        assert_eq!(
            after.winding(point).abs(),
            i32::from(before.winding(point) != 0),
            "at {point} of {outline}"
        );
    }
}

#[test]
fn welding_fills_the_same_area_once() {
    for (data, length) in [
        ("M0 0H4V4H0ZM4 0H8V4H4Z", 24.0),
        ("M0 0H4V4H0ZM2 0H8V2H2Z", 24.0),
        ("M0 0H4V4H0ZM0 0H4V4H0Z", 16.0),
        ("M0 0H4V4H0ZM1 1H2V2H1Z", 16.0),
    ] {
        assert!(
            (parse_path(data).unwrap().try_welded().unwrap().length(1e-9) - length).abs() < 1e-6,
            "{data}"
        );
    }
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..60 {
        let mut point = || format!("{} {}", rng.u8(..8), rng.u8(..8));
        let mut contour = || {
            format!(
                "M{}L{}Q{} {}L{}Z",
                point(),
                point(),
                point(),
                point(),
                point()
            )
        };
        assert_welds(&parse_path(&(contour() + &contour())).unwrap(), 60);
    }
}

#[test]
#[ignore = "needs Debian's fonts-inter-variable"]
fn every_glyph_of_a_variable_font_welds() {
    let file = file(&std::fs::read("/usr/share/fonts/truetype/inter-vf/Inter.var.ttf").unwrap());
    let font = file
        .font(0)
        .unwrap()
        .at(&Location(vec![("wght".into(), 650.0)]))
        .unwrap();
    (0..font.glyph_count()).for_each(|id| assert_welds(&font.glyph(id).unwrap().outline, 40));
}

#[test]
fn shaping_kerns_ligates_and_orders_mixed_directions() {
    let file = file(dejavu::sans::regular());
    let font = file.font(0).unwrap();
    let shape = |text, features: &[Feature]| font.shape(text, features).unwrap();
    assert!(shape("AV", &[])[1].position.x < font.advance(font.glyph_for_char('A').unwrap()));
    assert_eq!(
        (
            shape("fi", &[]).len(),
            shape("fi", &["-liga".parse().unwrap()]).len()
        ),
        (1, 2)
    );
    assert_eq!(
        Vec::from_iter(shape("aאבb", &[]).iter().map(|glyph| glyph.cluster)),
        [0, 3, 1, 5]
    );
}

#[test]
fn text_wraps_and_aligns() {
    let mut options = TextOptions::default();
    let set = |text, options: &TextOptions| {
        set_text(Typeface::Stroke(StrokeFont::built_in()), text, options).unwrap()
    };
    let by_hand = set("aa bb\ncc", &options);
    options.width = Some(by_hand.size.width + 1.0);
    assert_eq!(set("aa bb cc", &options).outline, by_hand.outline);
    (options.width, options.align) = (Some(100.0), Align::Center);
    assert!((set("H", &options).outline.bounds().unwrap().center().x - 50.0).abs() < 1e-9);
    let latin1: String = (' '..='~').chain('\u{a0}'..='ÿ').collect();
    assert_eq!(set(&latin1, &options).problems, []);
    assert_eq!(
        set("a☃", &options).problems,
        [FontError::MissingCharacter('☃')]
    );
}

#[test]
fn stroke_fonts_are_read_in_both_formats() {
    let hershey = StrokeFont::parse("12345  1JZ\n12345  6MWRFR[ R\nPFTF\n").unwrap();
    assert_eq!(
        (
            hershey.glyph('!').unwrap().outline.to_string().as_str(),
            hershey.advance('!')
        ),
        ("M5 21L5 0M3 21L7 21", 10.0)
    );
    let svg = "<!DOCTYPE svg><svg><font horiz-adv-x='7'><font-face units-per-em='20'/><glyph unicode='&#233;' d='M0 0v9'/></font></svg>";
    assert_eq!(StrokeFont::parse(svg).unwrap().advance('é'), 7.0);
    assert_eq!(
        StrokeFont::parse("12345  1JZ\n12345  9MW")
            .unwrap_err()
            .line,
        Some(2)
    );
}
