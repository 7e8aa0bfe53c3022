//! Files as people save them, and files that must be refused.

use std::io::Write;

use loftsman::drawing::WarningKind;
use loftsman::svg::{Limit, ReadError, read};

const CLEAN: &str =
    r#"<svg width="9" height="9"><g id="Café"><path d="M1 1L5 5" stroke="red"/></g></svg>"#;

fn refusal(bytes: impl AsRef<[u8]>) -> ReadError {
    read(bytes.as_ref(), &Default::default()).unwrap_err()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn every_saved_form_reads_alike() {
    let declared = |encoding| format!("<?xml version='1.0' encoding='{encoding}'?>\r\n{CLEAN}");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(CLEAN.as_bytes()).unwrap();
    let forms: [Vec<u8>; _] = [
        format!("\u{feff}{CLEAN}\0").into(),
        format!("\u{feff}{CLEAN}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        declared("UTF-8")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect(),
        latin1(&declared("ISO-8859-1")),
        declared("UTF-16").into(),
        declared("ISO-8859-1").into(),
        format!("\r\r  {}", declared("UTF-8")).into(),
        gzip.finish().unwrap(),
        CLEAN.replace('é', "&eacute;").into(),
        CLEAN
            .replace("<g", "<g sodipodi:x='1' xlink:title='a'")
            .into(),
        CLEAN
            .replace('<', "<svg:")
            .replace("<svg:/", "</svg:")
            .into(),
        format!(
            "<!DOCTYPE svg [<!ENTITY ink 'red'><!ENTITY none '<g/>'>]>{}",
            CLEAN.replace("red", "&ink;")
        )
        .into(),
    ];
    let clean = read(CLEAN.as_bytes(), &Default::default()).unwrap();
    assert_eq!(
        (clean.layers[0].name.as_str(), clean.shapes.len()),
        ("Café", 1)
    );
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(
            read(form, &Default::default()).as_ref(),
            Ok(&clean),
            "form {index}"
        );
    }
}

#[test]
fn an_undeclared_legacy_encoding_is_assumed_aloud() {
    let drawing = read(&latin1(CLEAN), &Default::default()).unwrap();
    assert_eq!(drawing.layers[0].name, "Café");
    assert!(drawing.warnings.get(WarningKind::AssumedEncoding).is_some());
}

#[test]
fn refusals_name_the_place_and_the_cause() {
    let cases: [(&[u8], &str); _] = [
        (b" \n", "empty"),
        (b"\x89PNG\r\n", "PNG"),
        (b"%PDF-1.7", "PDF"),
        (b"  0\r\nSECTION\r\n", "DXF"),
        (b"OTTO\0\x0a", "a font"),
        (b"\x1f\x8b\x08\0", "gzip"),
        (b"M0 0L1 1", "line 1, column 1: this is not XML"),
        (b"<html/>", "<html>"),
        (b"<svg>\n<g>\n<path d='M", "line 3"),
        (b"<svg>\n<g></a></svg>", "line 2"),
        (b"\n<svg width='0' height='9'/>", "line 2: the page's width"),
    ];
    for (bytes, cause) in cases {
        let message = refusal(bytes).to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn nesting_is_read_up_to_its_limit_and_refused_beyond() {
    let nested = |tag: &str, depth| {
        format!(
            "<svg>{}<path d='M0 0h1'/>{}</svg>",
            format!("<{tag} id='/>'><!-- </g> -->").repeat(depth),
            format!("</{tag}>").repeat(depth)
        )
    };
    for tag in ["g", "svg"] {
        assert_eq!(
            read(nested(tag, 999).as_bytes(), &Default::default())
                .unwrap()
                .shapes
                .len(),
            1
        );
    }
    assert!(matches!(
        refusal(nested("g", 100_000)),
        ReadError::OverLimit {
            limit: Limit::Nesting,
            ..
        }
    ));
}

#[test]
fn entities_may_not_multiply_without_end() {
    let document = format!(
        "<!DOCTYPE svg [<!ENTITY a '{}'>]><svg>{}</svg>",
        "x".repeat(100_000),
        "&a;".repeat(1000)
    );
    assert!(matches!(
        refusal(document),
        ReadError::OverLimit {
            limit: Limit::EntityBytes,
            ..
        }
    ));
}

#[test]
fn a_long_row_of_differing_shapes_keeps_its_order_style_and_layer() {
    let dots: String = (0..110_000)
        .map(|index| format!("<path d='M{index} 0h1' stroke-width='{}'/>", 1 + index % 2))
        .collect();
    let document = format!(
        "<svg width='9' height='9'><g id='dots' stroke='red'>{dots}<use href='#late'/></g><defs><path id='late' d='M0 0h1'/></defs></svg>"
    );
    let drawing = read(document.as_bytes(), &Default::default()).unwrap();
    assert_eq!((drawing.layers.len(), drawing.shapes.len()), (1, 110_001));
    for (index, shape) in drawing.shapes[..110_000].iter().enumerate() {
        assert_eq!(
            (
                shape.outline.bounds().unwrap().x0,
                shape.style.stroke.as_ref().unwrap().width
            ),
            (index as f64, (1 + index % 2) as f64)
        );
    }
}

#[test]
fn each_editor_s_dialect_gives_the_same_red_line() {
    const LINE: &str = "d='M1 1L5 5'";
    const SVG: &str = "xmlns='http://www.w3.org/2000/svg' width='9' height='9'";
    let inkscape = format!(
        "<svg:svg xmlns:svg='http://www.w3.org/2000/svg' width='9' height='9' sodipodi:docname='a.svg'><sodipodi:namedview/>
        <svg:path style='fill:none;stroke:#ff0000;-inkscape-stroke:none' {LINE} sodipodi:nodetypes='cc'/></svg:svg>"
    );
    let illustrator = format!(
        "<!DOCTYPE svg PUBLIC '-//W3C//DTD SVG 1.1//EN' 'svg11.dtd' [<!ENTITY ns_ai 'urn:ai'><!ENTITY st0 'fill:none;stroke:#F00;'>]>
        <svg {SVG} xmlns:i='&ns_ai;' xml:space='preserve'><switch><foreignObject requiredExtensions='&ns_ai;'><i:pgfRef xlink:href='#p'/>
        </foreignObject><g i:extraneous='self'><path style='&st0;' {LINE}/></g></switch><i:pgf id='p'><![CDATA[eJz<]]></i:pgf></svg>"
    );
    let corel = format!(
        "<?xml version='1.0' encoding='UTF-16'?><!-- Creator: CorelDRAW --><svg {SVG}><defs><style type='text/css'><![CDATA[
        @font-face {{ font-family:\"A}}\";src:url(\"#F\") format(svg)}} /* }} */ .str0 {{stroke:red}} .fil0 {{fill:none}} ]]></style></defs>
        <g id='Layer_x0020_1'><metadata id='CorelCorpID_0'/><path class='fil0 str0' {LINE}/></g></svg>"
    );
    let figma = format!(
        "<svg {SVG} fill='none'><g clip-path='url(#clip0_1_2)'><path {LINE} stroke='#FF0000'/></g>
        <defs><clipPath id='clip0_1_2'><rect width='9' height='9' fill='white'/></clipPath></defs></svg>"
    );
    let matplotlib = format!(
        "<!DOCTYPE svg PUBLIC '-//W3C//DTD SVG 1.1//EN'\n 'svg11.dtd'><svg {SVG}><metadata><rdf:RDF><cc:Work/></rdf:RDF></metadata>
        <defs><style type='text/css'>*{{stroke-linejoin: round}}</style><path id='m' d='M 1 1 \nL 5 5 \n' style='stroke: #ff0000'/></defs>
        <g id='figure_1'><use xlink:href='#m' style='fill: none'/></g></svg>"
    );
    let p5 = format!(
        "<svg width='9' height='9'><title>&copy;&nbsp;</title><defs/><g transform='scale(1,1) scale(1,1)'>
        <path fill='none' stroke='rgb(255,0,0)' paint-order='fill stroke markers' {LINE} stroke-dasharray=''/></g></svg>"
    );
    let clean = read(CLEAN.as_bytes(), &Default::default())
        .unwrap()
        .shapes
        .remove(0);
    for document in [inkscape, illustrator, corel, figma, matplotlib, p5] {
        let drawing = read(document.as_bytes(), &Default::default()).unwrap();
        assert!(
            drawing.warnings.is_empty() && drawing.shapes.len() == 1,
            "{document}: {drawing:?}"
        );
        let shape = &drawing.shapes[0];
        assert_eq!(
            (&shape.outline, shape.transform, shape.style.fill),
            (&clean.outline, clean.transform, None),
            "{document}"
        );
        assert_eq!(
            shape.style.stroke.as_ref().unwrap().paint,
            clean.style.stroke.as_ref().unwrap().paint
        );
    }
}

#[test]
fn rules_apply_by_specificity_and_then_by_order_however_they_are_indexed() {
    let document = "<svg width='9' height='9'><style>#a{stroke:red} .b.c{stroke:lime} .c{stroke:blue} path{stroke:black}</style>
        <style>g .d,.e{stroke:red} .d{stroke:blue} .f{stroke:red} .e{stroke:lime}</style>
        <path id='a' class='b c' d='M0 0h1'/><path class='c b' d='M0 0h1'/><path class='b' d='M0 0h1'/>
        <g><path class='d' d='M0 0h1'/></g><path class='d' d='M0 0h1'/><path class='e f' d='M0 0h1'/></svg>";
    let shapes = read(document.as_bytes(), &Default::default())
        .unwrap()
        .shapes;
    let colors = shapes
        .iter()
        .map(|shape| shape.style.stroke.as_ref().unwrap().paint.color.to_string());
    assert_eq!(
        Vec::from_iter(colors),
        [
            "#ff0000", "#00ff00", "#000000", "#ff0000", "#0000ff", "#00ff00"
        ]
    );
}
