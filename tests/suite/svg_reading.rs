//! What a document draws, and where.

use crate::support::ink::{self, arc, assert_ink, page, path, plot, plot_with, read, warnings};
use loftsman::drawing::{Color, WarningKind};
use loftsman::kurbo::{Point, Size};
use loftsman::svg::{self, ReadOptions};

#[test]
fn every_way_to_give_a_size_agrees() {
    for size in [
        r#"width="4in" height="2in" viewBox="0 0 384 192""#,
        r#"width="288pt" height="144pt""#,
        r#"width="10.16CM" height="50.8mm""#,
        r#"width="384" height="192px""#,
        r#"width="24pc" viewBox="0 0 384 192""#,
        r#"width="100%" height="2in" viewBox="0 0 384 192""#,
        r#"width="50%" height="50%" viewBox="0,0,384,192""#,
        r#"viewBox="0 0 384 192""#,
    ] {
        let plot = plot_with(
            &format!(r#"<svg {size}><path d="M96 96L192 48" stroke="red"/></svg>"#),
            |_| {},
        );
        assert!(
            (plot.page - Size::new(101.6, 50.8)).to_vec2().hypot() < 1e-9,
            "{size}: {}",
            plot.page
        );
        assert_ink(&plot, &path("M25.4 25.4L50.8 12.7"));
        let is_relative = size.starts_with("viewBox") || size.contains("50%");
        assert_eq!(
            plot.warnings.get(WarningKind::AssumedSize).is_some(),
            is_relative,
            "{size}"
        );
    }
}

#[test]
fn dpi_sets_pixels_but_not_inches() {
    let mut options = ReadOptions::default();
    options.dpi = "72.5".parse().unwrap();
    let page = svg::read(br#"<svg width="145" height="1in"/>"#, &options)
        .unwrap()
        .page;
    assert!((page - Size::new(50.8, 25.4)).to_vec2().hypot() < 1e-12);
}

#[test]
fn a_document_with_no_size_ends_where_its_content_does() {
    let page = read(r#"<svg><circle cx="96" cy="192" r="96"/></svg>"#).page;
    assert!((page - Size::new(50.8, 76.2)).to_vec2().hypot() < 1e-9);
}

#[test]
fn enlarged_arcs_stay_exact_wherever_they_are_copied() {
    let circle = r#"<circle r="0.04"/>"#;
    for body in [
        format!(r#"<g transform="translate(50 50) scale(1000)">{circle}</g>"#),
        format!(
            r##"<defs><g id="c">{circle}</g></defs><use href="#c" x=".05" y=".05" transform="scale(1000)"/>"##
        ),
        format!(r##"<symbol id="s" viewBox="-.05 -.05 .1 .1">{circle}</symbol><use href="#s"/>"##),
        format!(r#"<svg viewBox="-.05 -.05 .1 .1" width="100%" height="100%">{circle}</svg>"#),
        format!(
            r#"<marker id="m" overflow="visible" stroke="red">{circle}</marker>
            <path d="M50 50h1" stroke="none" stroke-width="1000" marker-start="url(#m)"/>"#
        ),
        r#"<rect transform="scale(1000)" x=".01" y=".01" width=".08" height=".08" rx="1"/>"#.into(),
        r#"<path transform="scale(1000)" d="M.01.05a.04.04 0 00.08 0a.01.01 0 00-.08 0"/>"#.into(),
    ] {
        assert_ink(&plot(&body), &arc((50.0, 50.0), (40.0, 40.0), 0.0, 360.0));
    }
}

#[test]
fn map_coordinates_keep_their_digits_in_points_and_transforms() {
    let far = r#"x1="500010.37" y1="4000020.13" x2="500080.91" y2="4000060.62""#;
    for body in [
        format!(r#"<line {far} transform="translate(-500000.11 -4000000.11)"/>"#),
        format!(
            r#"<style>g {{ transform: translate(-500000.11px, -4000000.11px) }}</style><g><line {far}/></g>"#
        ),
        format!(
            r##"<defs><line id="l" {far}/></defs><use href="#l" x="-500000.11" y="-4000000.11"/>"##
        ),
        format!(r#"<svg viewBox="500000.11 4000000.11 100 100"><line {far}/></svg>"#),
    ] {
        assert_ink(&plot(&body), &path("M10.26 20.02L80.8 60.51"));
    }
}

#[test]
fn selectors_see_the_source_as_written() {
    let plot = plot(
        r##"<style>circle, line[x1="30"], g > line:first-child, rect + line { display: none }
        #shown { display: inline !important }</style>
        <circle cx="50" cy="50" r="9"/><line x1="30" x2="9" y2="9"/><g><line x2="50" y2="9"/></g>
        <rect/><line x2="70" y2="9"/><line id="shown" style="display:none" x2="90" y2="9"/>"##,
    );
    assert_ink(&plot, &path("M0 0L90 9"));
}

#[test]
fn shapes_of_one_style_keep_their_own_transforms_and_order() {
    let drawing = read(&page(
        r#"<path d="M0 0h1" transform="translate(5)"/><path d="M0 0h1"/><path d="M0 0h1" stroke="red"/>
        <circle r="1" cx="9" transform="scale(2)"/>"#,
    ));
    let found: Vec<_> = (drawing.shapes.iter())
        .map(|shape| {
            (
                shape.bounds().unwrap().x0.round(),
                shape.style.stroke.as_ref().unwrap().paint.color.red,
            )
        })
        .collect();
    assert_eq!(found, [(5.0, 0), (0.0, 0), (0.0, 255), (16.0, 0)]);
}

#[test]
fn relative_lengths_follow_font_size_and_viewport() {
    let body = r#"<g font-size="5"><svg width="50" height="20"><line font-size="200%" x1="2em" x2="50%" y2="50%"/></svg></g>"#;
    assert_ink(&plot(body), &path("M20 0L25 10"));
}

#[test]
fn transform_origin_moves_the_pivot() {
    let line = r#"<line x1="40" y1="20" x2="60" y2="20" transform="rotate(90)" style="transform-origin:center"#;
    assert_ink(&plot(&format!(r#"{line}"/>"#)), &path("M80 40V60"));
    assert_ink(
        &plot(&format!(r#"{line};transform-box:fill-box"/>"#)),
        &path("M50 10V30"),
    );
}

#[test]
fn markers_sit_on_vertices_and_not_inside_arcs() {
    let plot = plot(
        r#"<marker id="m" orient="auto-start-reverse" markerUnits="userSpaceOnUse" overflow="visible">
        <path d="M0 0h4"/></marker>
        <path d="M10 50A20 20 0 0 1 50 50H80" stroke="none" style="marker:url(#m)"/>"#,
    );
    assert_ink(&plot, &path("M10 50v4M50 50l2.828427 2.828427M80 50h4"));
}

#[test]
fn hidden_content_is_neither_drawn_nor_reported() {
    let plot = plot(
        r#"<path d="M1 1h9"/><path d="M1 2h9" display="none"/><g opacity="0"><path d="M1 3h9"/><text>a</text></g>
        <g visibility="hidden"><path d="M1 4h9" stroke="none"/><image/><path d="M1 5h9" visibility="visible"/></g>
        <path d="M1 6h9" stroke-opacity="0"/><path d="M1 7h9" stroke="transparent"/><path d="M1 8h9" transform="scale(0)"/>
        <switch><foreignObject/><path d="M1 9h9" systemLanguage="xx"/><path d="M1 10h9"/><path d="M1 11h9"/></switch>"#,
    );
    assert_ink(&plot, &path("M1 1h9M1 5h9M1 10h9"));
    assert_eq!(warnings(&plot), []);
}

#[test]
fn hairlines_and_dots_are_drawn() {
    let plot = plot(
        r#"<style>.thin { stroke-width: 0mm }</style><g class="thin"><path d="M1 1h9"/></g>
        <path d="M20 20h0M30 30ZM35 35"/><circle cx="40" cy="40" r="0"/><path d="M50 50Z" stroke="none" fill="red"/>"#,
    );
    assert_ink(&plot, &path("M1 1h9M20 20h0M30 30h0M40 40h0"));
}

#[test]
fn unpainted_shapes_are_skipped_unless_asked_for() {
    let document = page(r#"<path d="M1 1h9" stroke="none"/><path d="M1 2h9" stroke="white"/>"#);
    let skipped = plot_with(&document, |_| {});
    assert_ink(&skipped, &path("M1 2h9"));
    assert_eq!(
        (warnings(&skipped), skipped.layers[0].color),
        (vec![(WarningKind::Unpainted, 1)], Color::WHITE)
    );
    assert_ink(
        &plot_with(&document, |options| options.unpainted = true),
        &path("M1 1h9M1 2h9"),
    );
}

#[test]
fn bad_data_is_drawn_up_to_the_fault() {
    let plot = plot(
        "<path d='M1 1H9L NaN 5L9 9'/>\n<polyline points='1,5 9,5 9'/><line x1='wide' x2='4' y2='3'/>",
    );
    assert_ink(&plot, &path("M1 1H9M1 5H9M0 0L4 3"));
    assert_eq!(
        warnings(&plot),
        [(WarningKind::BadPathData, 2), (WarningKind::BadValue, 1)]
    );
    assert!(
        plot.warnings
            .get(WarningKind::BadValue)
            .unwrap()
            .detail
            .starts_with("line 3: x1")
    );
}

#[test]
fn what_is_not_drawn_is_counted_by_kind() {
    let plot = plot(
        r##"<image id="i" href="picture.svg"/><use href="#i"/><use href="other.svg#a"/>
        <path d="M1 1h9" filter="url(#missing)"/><g mask="url(#m)"><path d="M1 2h9"/></g>"##,
    );
    assert_ink(&plot, &path("M1 1h9M1 2h9"));
    let kinds = [
        (WarningKind::BrokenLink, 1),
        (WarningKind::Image, 2),
        (WarningKind::Filter, 1),
        (WarningKind::Mask, 1),
    ];
    assert_eq!(warnings(&plot), kinds);
}

#[test]
fn top_level_groups_are_layers_that_never_merge() {
    let line = r#"<path d="M1 1h9"/>"#;
    let plot = plot(&format!(
        r#"<g id="a" inkscape:label="sky">{line}<g id="inner">{line}</g></g>{line}<g id="sky">{line}</g>
        <g id="empty"/><g transform="scale(2)">{line}</g>{line}"#
    ));
    let names: Vec<_> = plot
        .layers
        .iter()
        .map(|layer| layer.name.as_str())
        .collect();
    assert_eq!(names, ["sky", "layer 2", "sky", "layer 4"]);
}

#[test]
fn a_use_may_copy_from_inside_an_unknown_element() {
    let plot = plot(r##"<odd><path id="a" d="M1 1h9"/></odd><use href="#a" y="5"/>"##);
    assert_ink(&plot, &path("M1 6h9"));
}

#[test]
fn a_use_of_itself_ends() {
    let plot = plot(r##"<g id="a"><use href="#a"/><path d="M1 1h9"/></g><use id="b" href="#b"/>"##);
    assert_ink(&plot, &path("M1 1h9"));
}

#[test]
fn path_data_survives_a_round_trip() {
    let data = "M10 50c5-20 15-20 20 0s15 20 20 0q10-20 20 0t20 0zv9a30 10 25 1 0 20 5";
    let outline = svg::parse_path(data).unwrap();
    let as_ink = |data: &str| {
        plot(&format!(
            r#"<path transform="translate(30) scale(.5)" d="{data}"/>"#
        ))
    };
    let mut again = as_ink(&outline.to_string());
    again.tolerance *= 2.0;
    assert_ink(&again, &ink::strokes(&as_ink(data)));
    assert_eq!(
        outline.segments().nth(3).unwrap().eval(0.5),
        Point::new(80.0, 60.0)
    );
}

#[test]
fn each_of_inkscapes_pages_is_read_by_itself() {
    let document = page(
        "<sodipodi:namedview><inkscape:page x='0' y='0' width='200' height='200'/>
        <inkscape:page x='220' y='20' width='100' height='60'/></sodipodi:namedview><path d='M10 10H90M0 0'/><path d='M240 40H260'/>",
    )
    .replace("0 0 100 100", "0 0 200 200");
    let on_page = |number: u32| {
        let mut options = ReadOptions::default();
        options.page = number.try_into().ok();
        let drawing =
            svg::read(document.as_bytes(), &options).map_err(|error| error.to_string())?;
        Ok((
            drawing.page.round(),
            drawing.bounds().unwrap().round(),
            drawing.warnings.get(WarningKind::OtherPages).is_some(),
        ))
    };
    let rect = loftsman::kurbo::Rect::new;
    assert_eq!(
        on_page(0),
        Ok((Size::new(100.0, 100.0), rect(5.0, 5.0, 45.0, 5.0), true))
    );
    assert_eq!(
        on_page(2),
        Ok((Size::new(50.0, 30.0), rect(10.0, 10.0, 20.0, 10.0), false))
    );
    assert_eq!(on_page(3), Err("the document has only 2 pages".to_owned()));
}

/// The expected lines are where Chromium draws them. It ignores `refX` and `refY`.
#[test]
fn a_symbol_is_transformed_with_its_viewport() {
    for (body, want) in [
        (
            "<symbol id='s' viewBox='0 0 10 10' transform='translate(50)'>{line}</symbol><use href='#s' width='40' height='40'/>",
            "M54 20H86",
        ),
        (
            "<symbol id='s' viewBox='0 0 10 10' transform='scale(2)'>{line}</symbol><use href='#s' x='5' y='7' width='20' height='20'/>",
            "M9 27H41",
        ),
        (
            "<symbol id='s' x='3' y='4' viewBox='0 0 10 10' transform='scale(2)'>{line}</symbol><use href='#s' x='5' y='7' width='20' height='20'/>",
            "M15 35H47",
        ),
        (
            "<symbol id='s' viewBox='0 0 10 10' style='transform:rotate(90deg);transform-origin:50% 50%'>{line}</symbol><use href='#s' x='5' width='20' height='20'/>",
            "M95 2V18",
        ),
        (
            "<style>symbol{transform:translate(10px,20px)}</style><symbol id='s' transform='scale(3)'>{line}</symbol><use href='#s' transform='scale(2)'/>",
            "M22 50H38",
        ),
        (
            "<symbol id='s' refX='5' refY='5' viewBox='0 0 10 10' transform='translate(20 20)'>{line}</symbol><use href='#s' width='20' height='20'/>",
            "M22 30H38",
        ),
        (
            "<symbol id='s' transform='translate(30 10) scale(2)'>{line}</symbol><use href='#s' width='5' height='20'/>",
            "M32 20H40",
        ),
        (
            "<symbol id='s' viewBox='0 0 10 10' transform='scale(2)' transform-origin='10 10'>{line}</symbol><use href='#s' x='20' width='20' height='20'/>",
            "M14 10H46",
        ),
        (
            "<symbol id='s' overflow='visible' transform='matrix(1 0 0 -1 0 50)'>{line}</symbol><use href='#s' width='2' height='2'/>",
            "M1 45H9",
        ),
    ] {
        let body = body.replace("{line}", "<path d='M1 5H9'/>");
        assert_ink(&plot(&body), &path(want));
    }
}
