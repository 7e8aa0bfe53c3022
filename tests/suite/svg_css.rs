//! CSS as today's editors write it. The expected colours are those that Chromium computes.

use crate::support::ink::{page, read};
use loftsman::drawing::{Drawing, WarningKind};

const LINE: &str = "<path class='a b' id='p' d='M1 1h9' stroke='#123456'/>";

fn stroke_colors(drawing: &Drawing) -> String {
    let strokes = drawing
        .shapes
        .iter()
        .filter_map(|shape| shape.style.stroke.as_ref());
    Vec::from_iter(strokes.map(|stroke| stroke.paint.color.to_string())).join(" ")
}

fn styled(sheet: &str) -> Drawing {
    read(&page(&format!(
        "<style><![CDATA[{sheet}]]></style><g class='outer'>{LINE}</g>"
    )))
}

#[test]
fn every_syntax_of_a_colour_is_read() {
    for (value, want) in [
        ("rgb(0 0 255 / 100%)", "#0000ff"),
        ("RGBA(100%, 0%, 0%, 1)", "#ff0000"),
        ("RebeccaPurple", "#663399"),
        ("#0f0f", "#00ff00"),
        ("hsl(0.5turn 100% 50%)", "#00ffff"),
        ("hsl(120, 200%, 25%)", "#008000"),
        ("hwb(120 0% 0%)", "#00ff00"),
        ("lab(100 0 0)", "#ffffff"),
        ("oklch(0.628 0.2577 29.23)", "#ff0000"),
        ("color(display-p3 0 0 1)", "#0000ff"),
        ("color(srgb-linear 0.2159 none 1)", "#8000ff"),
        ("color-mix(in srgb, red 20%, blue)", "#3300cc"),
        ("light-dark(rgb(200, 0, 0), white)", "#c80000"),
        ("rgb(calc(2 * (50 + 1)) 0 0)", "#660000"),
        ("CanvasText", "#000000"),
        ("CURRENTCOLOR; color: lab(0 0 0)", "#000000"),
        ("url(#gone) oklab(1 0 0)", "#ffffff"),
        ("/* a comment */ red ! important; stroke: blue", "#ff0000"),
        ("unset", "#000000"),
    ] {
        let drawing = styled(&format!("path {{ STROKE: {value} }}"));
        assert_eq!(
            (
                stroke_colors(&drawing).as_str(),
                drawing.warnings.is_empty()
            ),
            (want, true),
            "{value}"
        );
    }
}

#[test]
fn rules_apply_as_in_a_browser() {
    let applying = [
        "path:not(.c, #q) { stroke: red }",
        ":is(svg, a) > :where(.outer) path:nth-child(1):last-of-type { stroke: red }",
        "g:has(> .b) [id^='p' i] { stroke: red }",
        "path:hover, a::before, .a { stroke: red }",
        "@media screen and (min-width: 300px), print { .a { stroke: red } }",
        "@media (300px <= width < 400px) and (not (prefers-color-scheme: dark)) { .a { stroke: red } }",
        "@supports (color: light-dark(#000, #fff)) { .a { stroke: red } }",
        "@font-face { font-family: a } @keyframes k { to { stroke: blue } } .a { stroke: red }",
        "@layer one, two; @layer two { path { stroke: red } } @layer one { #p { stroke: blue } }",
        ".a { stroke: red } @layer one { #p { stroke: blue } }",
        ".outer { path:not(.c) { stroke: red } }",
        ".a { stroke: blue; &.b { stroke: red } }",
        ":root { --x: var(--y); --y: red } .a { stroke: var(--x, blue) }",
        ":root { --x: blue } g { --x: red } .a { stroke: var(--none, var(--x)) }",
        ".a { --x: var(--y); --y: var(--x); stroke: var(--x, red) }",
        "svg { color-scheme: dark } .a { stroke: light-dark(blue, red) }",
        "svg { color-scheme: light dark } .a { stroke: light-dark(red, blue) }",
    ];
    let idle = [
        "path:not(.b) { stroke: red }",
        "@media print { .a { stroke: red } }",
        "@media (prefers-color-scheme: dark) { .a { stroke: red } }",
        "@media (max-width: 20em) { .a { stroke: red } }",
        "@supports not (color: red) { .a { stroke: red } }",
        "@container (width > 0) { .a { stroke: red } }",
    ];
    for (sheets, want) in [(&applying[..], "#ff0000"), (&idle, "#123456")] {
        for sheet in sheets {
            let drawing = styled(sheet);
            assert_eq!(
                (
                    stroke_colors(&drawing).as_str(),
                    drawing.warnings.is_empty()
                ),
                (want, true),
                "{sheet}"
            );
        }
    }
}

#[test]
fn an_unreadable_value_leaves_the_earlier_one_and_is_quoted() {
    for (property, value) in [
        ("stroke", "shiny(3)"),
        ("stroke", "var(--none)"),
        ("stroke-width", "thick"),
        ("stroke-linecap", "pointy"),
        ("transform", "spin(3)"),
    ] {
        let drawing = styled(&format!(
            "path {{ stroke-width: calc(1px + 2 * 1px); stroke-linecap: ROUND; transform: scale(2) }} .a {{ {property}: {value} }}"
        ));
        let stroke = drawing.shapes[0].style.stroke.as_ref().unwrap();
        assert_eq!(
            (stroke_colors(&drawing).as_str(), stroke.width, stroke.cap),
            ("#123456", 3.0, loftsman::kurbo::Cap::Round)
        );
        assert_eq!(drawing.bounds().unwrap().round().x1, 20.0);
        assert!(
            drawing
                .warnings
                .get(WarningKind::BadValue)
                .unwrap()
                .detail
                .contains(value)
        );
    }
    assert!(
        styled("path >> a { stroke: red }")
            .warnings
            .get(WarningKind::BadValue)
            .is_some()
    );
    assert!(
        styled("@import url(other.css);")
            .warnings
            .get(WarningKind::ImportedStyle)
            .is_some()
    );
}

#[test]
fn each_use_hands_its_own_variables_to_its_copy() {
    let drawing = read(&page(
        "<symbol id='s'><path d='M1 1h9' stroke='var(--ink, lime)'/></symbol><defs><use id='u' href='#s'/></defs>
        <use href='#s' style='--ink: red'/><g style='--ink: blue'><use href='#u'/></g><use href='#s'/>",
    ));
    assert_eq!(stroke_colors(&drawing), "#ff0000 #0000ff #00ff00");
}

#[test]
fn variables_and_nested_rules_that_multiply_end() {
    let doubling = String::from_iter(
        (0..60).map(|level| format!("--v{level}: var(--v{0}) var(--v{0});", level + 1)),
    );
    assert_eq!(
        stroke_colors(&styled(&format!(
            ".a {{ {doubling} --v60: red; stroke: var(--v0) }}"
        ))),
        "#123456"
    );
    let nested = format!("* {{ {} stroke: red", "&&&& {".repeat(60));
    assert_eq!(stroke_colors(&styled(&nested)), "#123456");
}

/// Checks a keyword in each place that takes a colour, in three letter cases.
fn assert_keyword(name: &str, want: &str) {
    let mixed = name[..1].to_uppercase() + &name[1..];
    for name in [name.to_lowercase(), name.to_uppercase(), mixed] {
        let parsed = loftsman::svg::parse_color(&name).map(|color| color.to_string());
        assert_eq!(parsed.as_deref(), Some(want), "{name}");
        let drawing = read(&page(&format!(
            "<style>.a {{ --ink: {name}; stroke: var(--ink) }}</style>
            <linearGradient id='g'><stop stop-color='{name}'/><stop offset='1' color='{name}' stop-color='currentcolor'/></linearGradient>
            <path d='M1 1h9' stroke='{name}'/>
            <path d='M1 1h9' style='stroke: {name}'/>
            <path d='M1 1h9' class='a'/>
            <path d='M1 1h9' stroke='url(#g)'/>
            <path d='M1 1h9' stroke='url(#gone) {name}'/>
            <path d='M1 1h9' stroke='light-dark({name}, red)'/>
            <path d='M1 1h9' stroke='color-mix(in srgb, {name} 30%, {name})'/>
            <g color='{name}'><path d='M1 1h9' stroke='CurrentColor'/></g>
            <path d='M1 1h9v9' fill='{name}' stroke='none'/>"
        )));
        assert_eq!(stroke_colors(&drawing), [want; 8].join(" "), "{name}");
        let fill = drawing.shapes[8].style.fill.unwrap();
        assert_eq!(fill.paint.color.to_string(), want, "{name}");
        assert!(drawing.warnings.is_empty(), "{name}");
    }
}

#[test]
fn every_named_colour_is_read_everywhere() {
    // The names are from Servo's table. The values are from that of svgtypes, which the reader
    // doesn't use, and which is older than `rebeccapurple`.
    let names = Vec::from_iter(cssparser::color::all_named_colors().map(|entry| entry.0));
    assert_eq!(names.len(), 148);
    for name in names {
        let known = name.replace("rebeccapurple", "#663399");
        let color: svgtypes::Color = known.parse().unwrap();
        let want = format!("#{:02x}{:02x}{:02x}", color.red, color.green, color.blue);
        assert_keyword(name, &want);
    }
}

#[test]
fn every_system_colour_is_read_everywhere() {
    for (want, names) in [
        (
            "#000000",
            "ButtonBorder ButtonText CanvasText FieldText MarkText",
        ),
        (
            "#ffffff",
            "AccentColorText Canvas Field HighlightText SelectedItemText",
        ),
        ("#0075ff", "AccentColor"),
        ("#ff0000", "ActiveText"),
        ("#efefef", "ButtonFace"),
        ("#808080", "GrayText"),
        ("#0041c6", "Highlight"),
        ("#0000ee", "LinkText"),
        ("#ffff00", "Mark"),
        ("#1967d2", "SelectedItem"),
        ("#551a8b", "VisitedText"),
        // The rest are deprecated.
        (
            "#000000",
            "ActiveBorder CaptionText InactiveBorder InfoText MenuText WindowFrame WindowText",
        ),
        (
            "#000000",
            "ThreeDDarkShadow ThreeDHighlight ThreeDLightShadow ThreeDShadow",
        ),
        (
            "#ffffff",
            "ActiveCaption AppWorkspace Background InactiveCaption InfoBackground Menu Scrollbar Window",
        ),
        ("#efefef", "ButtonHighlight ButtonShadow ThreeDFace"),
        ("#808080", "InactiveCaptionText"),
    ] {
        names.split(' ').for_each(|name| assert_keyword(name, want));
    }
}

#[test]
fn transparent_paint_is_clear() {
    for name in ["transparent", "TRANSPARENT"] {
        let drawing = styled(&format!("path {{ stroke: {name} }}"));
        assert!(drawing.shapes.is_empty() && drawing.warnings.is_empty());
        let drawing = styled(&format!(
            "path {{ stroke: color-mix(in srgb, grey, {name}) }}"
        ));
        let paint = drawing.shapes[0].style.stroke.as_ref().unwrap().paint;
        assert_eq!(paint.color.to_string(), "#808080");
        assert!((paint.opacity - 0.5).abs() < 0.01);
    }
}
