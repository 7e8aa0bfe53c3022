//! Hints for what is right by the letter and still surprises. A clean file gets none.

use crate::support::ink::{assert_ink, page, path, plot_with, warnings};
use loftsman::drawing::{Color, WarningKind};
use loftsman::plot::{FillMode, PlotOptions};

fn kinds(document: &str, choose: fn(&mut PlotOptions)) -> Vec<WarningKind> {
    warnings(&plot_with(document, choose))
        .into_iter()
        .map(|(kind, _)| kind)
        .collect()
}

#[test]
fn pixels_of_other_editors_are_named_where_they_matter() {
    let illustrator = "<!-- Generator: Adobe Illustrator 27.0.0, SVG Export Plug-In -->";
    for (comment, attributes, want) in [
        (
            illustrator,
            "width='99px' height='99px'",
            &[WarningKind::IllustratorPixels][..],
        ),
        (illustrator, "width='9mm' viewBox='0 0 99 99'", &[]),
        (
            illustrator,
            "width='99' height='99' inkscape:version='1.3'",
            &[],
        ),
        (
            "",
            "width='99' height='99' inkscape:version='0.91 r13725'",
            &[WarningKind::OldInkscapePixels],
        ),
        (
            "",
            "width='9cm' height='9cm' inkscape:version='0.48.4'",
            &[WarningKind::OldInkscapePixels],
        ),
        ("", "width='99' height='99' inkscape:version='0.92.4'", &[]),
    ] {
        assert_eq!(
            kinds(
                &format!("{comment}<svg {attributes}><path d='M1 1h9' stroke='red'/></svg>"),
                |_| {}
            ),
            want,
            "{attributes}"
        );
    }
}

#[test]
fn a_background_is_hinted_at_until_the_paper_has_a_colour() {
    let under_a_line = |shape| {
        page(&format!(
            "<g fill='white' stroke='none'>{shape}</g><path d='M1 1h9'/>"
        ))
    };
    let document = under_a_line("<rect width='100%' height='100%'/>");
    assert_eq!(kinds(&document, |_| {}), [WarningKind::Background]);
    assert_eq!(
        kinds(&document, |options| options.paper_color =
            Some(Color::WHITE)),
        []
    );
    assert_eq!(
        kinds(&under_a_line("<circle cx='50' cy='50' r='50'/>"), |_| {}),
        []
    );
    assert_eq!(
        kinds(&under_a_line("<rect width='90' height='90'/>"), |_| {}),
        []
    );
}

#[test]
fn an_outline_that_is_filled_and_then_stroked_is_hinted_at() {
    let over_a_square = |shape| {
        page(&format!(
            "<path d='M10 10H90V90H10Z' fill='red' stroke='none'/>{shape}"
        ))
    };
    let document = over_a_square("<rect x='5' y='5' width='40' height='40' transform='scale(2)'/>");
    assert_eq!(kinds(&document, |_| {}), [WarningKind::DrawnTwice]);
    assert_eq!(kinds(&document, |options| options.route.dedupe = true), []);
    assert_eq!(
        kinds(&over_a_square("<circle cx='50' cy='50' r='40'/>"), |_| {}),
        []
    );
}

#[test]
fn html_labels_are_told_apart_from_other_foreign_content() {
    let label =
        "<foreignObject><div xmlns='http://www.w3.org/1999/xhtml'>Start</div></foreignObject>";
    let line = "<path d='M1 1h9'/>";
    let for_browsers = "<g requiredFeatures='http://www.w3.org/TR/SVG11/feature#Extensibility'/>";
    for (body, want) in [
        (format!("{label}{line}"), &[WarningKind::HtmlLabel][..]),
        (
            format!("<switch>{label}{line}</switch>"),
            &[WarningKind::HtmlFallback],
        ),
        (
            format!(
                "<switch><foreignObject requiredExtensions='ai'>data</foreignObject>{line}</switch>"
            ),
            &[],
        ),
        (
            format!("<switch>{for_browsers}{line}</switch>"),
            &[WarningKind::NoInk],
        ),
    ] {
        assert_eq!(kinds(&page(&body), |_| {}), want, "{body}");
    }
}

#[test]
fn animation_is_warned_of() {
    let keyframes = "@keyframes blink { to { opacity: 0 } }";
    for (sheet, inside, count) in [
        ("", "<animate attributeName='opacity' to='0' dur='1s'/>", 1),
        (
            "",
            "<set/><animateTransform/><animateMotion/><animateColor/>",
            4,
        ),
        ("path { animation: 1s steps(2) infinite blink }", "", 1),
        ("path { ANIMATION-NAME: gone, 'blink' }", "", 1),
        (
            "path, g { --name: blink; -webkit-animation: var(--name) 1s }",
            "",
            2,
        ),
        ("@-webkit-keyframes old {} g { animation: old 1s }", "", 1),
        ("", "", 0),
        ("path { animation: gone 1s }", "", 0),
        ("path:hover, circle { animation: blink 1s }", "", 0),
        ("path { animation-name: blink; animation: none }", "", 0),
    ] {
        let body = format!(
            "<style>{keyframes} {sheet}</style><g display='none'/><path d='M1 1h9'>{inside}</path>"
        );
        let want = Vec::from_iter((count > 0).then_some((WarningKind::Animation, count)));
        assert_eq!(warnings(&plot_with(&page(&body), |_| {})), want, "{body}");
    }
}

#[test]
fn blended_shapes_hide_nothing() {
    let defs = "<pattern id='p' width='1' height='1'><rect width='99' height='99' fill='white' stroke='none'/></pattern>
        <filter id='f'><feBlend mode='multiply' in2='BackgroundImage'/></filter>";
    for (around, own, is_blended) in [
        ("", "style='mix-blend-mode: multiply'", true),
        ("style='mix-blend-mode: Darken'", "", true),
        ("", "style='mix-blend-mode: multiply; fill: url(#p)'", true),
        ("filter='url(#f)'", "", true),
        ("", "style='mix-blend-mode: normal'", false),
        // Browsers have no such attribute.
        ("", "mix-blend-mode='multiply'", false),
    ] {
        let body = format!(
            "{defs}<path d='M10 50H90'/>
            <g {around}><rect x='40' y='40' width='20' height='20' fill='white' stroke='none' {own}/></g>"
        );
        let plot = plot_with(&page(&body), |options| {
            options.hide_covered = true;
            options.paper_color = Some(Color::WHITE);
        });
        let want = if is_blended {
            "M10 50H90"
        } else {
            "M10 50H40M60 50H90"
        };
        assert_ink(&plot, &path(want));
        let warning = plot.warnings.get(WarningKind::BlendMode);
        assert_eq!(warning.is_some(), is_blended, "{body}");
    }
}

#[test]
fn nearly_clear_paint_with_a_solid_fill_is_hinted_at() {
    let square = |paint: &str| page(&format!("<path d='M9 9h9v9H9z' stroke='none' {paint}/>"));
    let hatch = |options: &mut PlotOptions| options.fill = FillMode::Hatch;
    for paint in [
        "fill='red' opacity='.05'",
        "fill='red' fill-opacity='.4' opacity='.5'",
        "fill='#0002'",
    ] {
        let faint = square(paint);
        assert_eq!(kinds(&faint, hatch), [WarningKind::FaintFill]);
        assert_eq!(
            kinds(&faint, |options| options.fill = FillMode::Concentric),
            [WarningKind::FaintFill]
        );
        assert_eq!(kinds(&faint, |_| {}), []);
        let toned = kinds(&faint, |options| {
            options.fill = FillMode::Hatch;
            options.hatch.tone = true;
        });
        assert!(!toned.contains(&WarningKind::FaintFill));
    }
    assert_eq!(kinds(&square("fill='red' opacity='.5'"), hatch), []);
}
