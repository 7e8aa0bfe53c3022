//! Hints for what is right by the letter and still surprises. A clean file gets none.

use crate::support::ink::{page, plot_with, warnings};
use loftsman::drawing::{Color, WarningKind};
use loftsman::plot::PlotOptions;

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
