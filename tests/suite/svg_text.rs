//! Text in documents: leaving it out, and the fonts that it is set in.

use base64::Engine;
use loftsman::drawing::{Drawing, WarningKind};
use loftsman::svg::{self, Fonts, ReadOptions};

use crate::support::command::Folder;
use crate::support::ink::page;
use crate::support::made_font::{cff, longs, shorts, truetype, truetype_with};
use crate::support::web_font::{woff, woff2};

fn read_with(body: &str, choose: impl FnOnce(&mut ReadOptions)) -> Drawing {
    let mut options = ReadOptions::default();
    options.fonts = Fonts::new(Vec::new(), false);
    choose(&mut options);
    svg::read(page(body).as_bytes(), &options).unwrap()
}

/// DejaVu Sans, as if it were the one installed font.
fn installed(folder: &Folder) -> Fonts {
    let path = folder.path("Sans.ttf");
    std::fs::write(&path, dejavu::sans::regular()).unwrap();
    Fonts::new(vec![path], false)
}

fn kinds(drawing: &Drawing) -> Vec<WarningKind> {
    drawing.warnings.iter().map(|found| found.kind).collect()
}

#[test]
fn text_can_be_left_out_in_silence() {
    let label = "<foreignObject><p xmlns='http://www.w3.org/1999/xhtml'>a</p></foreignObject>";
    for clip in ["", "<clipPath id='unused'/>"] {
        let body = format!(
            "{clip}<path d='M1 1h9'/><text id='t' y='20' font-family='Gone'>a</text><use href='#t'/>
            <flowRoot>a</flowRoot>{label}<switch>{label}<text>a</text></switch>
            <switch>{label}<image width='9' height='9'/></switch>"
        );
        let folder = Folder::new();
        for fonts in [Fonts::new(Vec::new(), false), installed(&folder)] {
            let drawing = read_with(&body, |options| {
                options.no_text = true;
                options.fonts = fonts;
            });
            assert_eq!((drawing.shapes.len(), kinds(&drawing)), (1, vec![]));
        }
    }
    let image = read_with("<image/>", |options| options.no_text = true);
    assert_eq!(kinds(&image), [WarningKind::Image]);
}

#[test]
fn text_that_is_left_out_still_shapes_clips_and_masks() {
    let body = "<g font-family='DejaVu Sans' font-size='60'>
        <defs><text id='t' y='60' fill='white' stroke='none'>O</text></defs>
        <clipPath id='c'><use href='#t'/></clipPath><mask id='m'><use href='#t'/></mask>
        <path d='M0 40H99' clip-path='url(#c)'/><path d='M0 30L99 50' mask='url(#m)'/></g>";
    let folder = Folder::new();
    let [with, without] = [false, true].map(|no_text| {
        read_with(body, |options| {
            options.no_text = no_text;
            options.fonts = installed(&folder);
        })
    });
    assert_eq!(without.shapes[0].clips[0].shapes.len(), 1);
    assert_eq!(with, without);
}

fn base64(bytes: &[u8]) -> String {
    base64::engine::general_purpose::STANDARD.encode(bytes)
}

fn rule(family: &str, font: &[u8], descriptors: &str) -> String {
    let data = base64(font);
    format!(
        "@font-face {{ font-family: {family}; src: url(data:font/ttf;base64,{data}); {descriptors} }}"
    )
}

/// A font whose letters are boxes. At a size of 10 they are `height` high.
fn boxes(letters: &str, height: u32) -> Vec<u8> {
    let data = format!("M0 0H500V{height}00H0");
    truetype(&Vec::from_iter(
        letters.chars().map(|letter| (letter, &*data)),
    ))
}

fn set(sheet: &str, family: &str, text: &str, fonts: Option<Fonts>) -> Drawing {
    let body = format!(
        "<style>{sheet}</style><text y='50' font-size='10' font-family=\"{family}\">{text}</text>"
    );
    read_with(&body, |options| {
        options.fonts = fonts.unwrap_or(options.fonts.clone())
    })
}

/// The height of each contour, from left to right.
fn heights(drawing: &Drawing) -> Vec<u32> {
    let contours = drawing
        .shapes
        .iter()
        .flat_map(|shape| shape.outline.subpaths());
    let mut bounds = Vec::from_iter(contours.map(|contour| contour.bounds()));
    bounds.sort_by(|a, b| a.x0.total_cmp(&b.x0));
    bounds
        .iter()
        .map(|bounds| bounds.height().round() as u32)
        .collect()
}

#[track_caller]
fn assert_heights(sheet: &str, family: &str, text: &str, want: &[u32]) {
    let folder = Folder::new();
    for fonts in [None, Some(installed(&folder))] {
        let drawing = set(sheet, family, text, fonts);
        assert_eq!(
            (&*heights(&drawing), kinds(&drawing)),
            (want, vec![]),
            "{text}"
        );
    }
}

#[test]
fn an_embedded_font_is_read_in_every_form() {
    let font = boxes("a", 3);
    let data = base64(&font);
    let lines = Vec::from_iter(data.as_bytes().chunks(20).map(String::from_utf8_lossy));
    let escaped = String::from_iter(font.iter().map(|byte| format!("%{byte:02X}")));
    for source in [
        format!(
            "url(data:;base64,{})",
            base64(&cff(&[('a', "M0 0H500V300H0")]))
        ),
        format!(
            "url('data:font/woff;base64,{}') format('woff')",
            base64(&woff(&font))
        ),
        format!(
            "url(\"data:x/y;charset=utf-8;base64,{}\")",
            base64(&woff2(&font))
        ),
        format!("URL( DATA:font/ttf;base64,{} )", data.trim_end_matches('=')),
        format!("url(data:font/ttf;base64,\n{}\n)", lines.join("\n  ")),
        format!("url('data:font/ttf;base64,{}')", lines.join("\r\n")),
        format!("url('data:font/ttf;base64,{}')", lines.join("\\\n")),
        format!("url(data:font/ttf;base64,{})", data.replace('A', "%41")),
        format!("url(data:font/ttf,{escaped})"),
        format!("local('DejaVu Sans'), url(a.ttf), url(data:,eot), url(data:;base64,{data})"),
        format!("url(data:,eot); src: url(data:;base64,{data})"),
    ] {
        let sheet =
            format!("@media screen {{ @FONT-FACE {{ src: {source}; font-family: My  Font }} }}");
        assert_heights(&sheet, "'my font', serif", "a", &[3]);
    }
}

#[test]
fn an_embedded_font_wins_and_belongs_to_its_document() {
    let folder = Folder::new();
    let fonts = installed(&folder);
    let sheet = rule("'DejaVu Sans'", &boxes("l", 3), "");
    let height = |sheet, family| heights(&set(sheet, family, "l", Some(fonts.clone())));
    assert_eq!(height(&sheet, "DejaVu Sans"), [3]);
    assert_eq!(height("", "DejaVu Sans"), [8]);
    let sheet = rule("Mine", &boxes("l", 3), "");
    assert_eq!(height(&sheet, "DejaVu Sans, Mine"), [8]);
    assert_eq!(height(&sheet, "Gone, Mine, DejaVu Sans"), [3]);
    assert_eq!(height(&sheet, "Gone"), [8]);
}

#[test]
fn descriptors_choose_among_the_faces_of_a_family() {
    let faces = [
        "font-weight: 300",
        "font-weight: 500",
        "font-weight: bold",
        "font-weight: 800 950",
        "font-style: italic",
        "font-stretch: 75%",
    ];
    let rules = faces
        .iter()
        .zip(1..)
        .map(|(own, height)| rule("A", &boxes("a", height), own));
    let sheet = String::from_iter(rules);
    for (style, want) in [
        ("", 2),
        ("font-weight: 100", 1),
        ("font-weight: 390", 1),
        ("font-weight: 510", 3),
        ("font-weight: 900", 4),
        ("font-style: oblique; font-weight: bold", 5),
        ("font-stretch: semi-condensed; font-style: italic", 6),
        ("font-stretch: expanded", 2),
    ] {
        assert_heights(
            &sheet,
            "A",
            &format!("<tspan style='{style}'>a</tspan>"),
            &[want],
        );
    }
}

#[test]
fn each_letter_goes_to_the_first_subset_that_has_it() {
    let ranged = rule("A", &boxes("abcж", 1), "")
        + &rule("A", &boxes("abcж", 2), "unicode-range: U+4??, U+62-62");
    assert_heights(&ranged, "A", "abcж", &[1, 2, 1, 2]);
    let subsets = rule("A", &boxes("ab", 1), "")
        + &rule("A", &boxes("c", 2), "")
        + &rule("B", &boxes("acd", 3), "");
    assert_heights(&subsets, "A, B", "cda", &[2, 3, 1]);
    // No span's font has the letters of the others.
    assert_heights(
        &subsets,
        "A",
        "a<tspan font-family='B'>d</tspan>c b",
        &[1, 3, 2, 1],
    );
}

#[test]
fn only_the_letters_that_an_embedded_font_lacks_are_substituted() {
    let (folder, sheet) = (Folder::new(), rule("A", &boxes("a", 1), ""));
    for (fonts, want, note) in [
        (
            Some(installed(&folder)),
            &[1, 8, 1][..],
            "DejaVu Sans for some characters",
        ),
        (None, &[1, 1], "no font for 'l'"),
    ] {
        let drawing = set(&sheet, "A", "ala", fonts);
        assert_eq!(heights(&drawing), want);
        assert_eq!(
            drawing
                .warnings
                .get(WarningKind::FontSubstituted)
                .unwrap()
                .detail,
            note
        );
    }
}

#[test]
fn a_ligature_costs_no_letter_of_another_subset() {
    let sheet = rule("A", dejavu::sans::regular(), "unicode-range: U+0-7F")
        + &rule("A", &boxes("ж", 1), "");
    assert_heights(&sheet, "A", "fl", &[8]);
    assert_heights(&sheet, "A", "flж", &[8, 8, 1]);
}

#[test]
fn a_line_that_subsets_cannot_share_goes_to_one_font() {
    // Lam and alef must join into one glyph.
    let sheet = rule("A", &boxes("lmnop", 1), "")
        + &rule("A", dejavu::sans::regular(), "unicode-range: U+6??");
    let folder = Folder::new();
    let drawing = set(&sheet, "A", "lلا", Some(installed(&folder)));
    let whole = set("", "DejaVu Sans", "lلا", Some(installed(&folder)));
    assert_eq!(drawing.shapes, whole.shapes);
    assert_eq!(kinds(&drawing), [WarningKind::FontSubstituted]);
}

#[test]
fn a_damaged_font_is_warned_of_where_text_asks_for_it() {
    let font = boxes("l", 3);
    let mut packed = woff2(&font);
    packed[90..].fill(0xff);
    let folder = Folder::new();
    for sheet in [
        rule("A", &font[..font.len() / 2], ""),
        rule("A", &packed, ""),
        rule("A", b"", ""),
        rule("A", &truetype(&[('l', "=l")]), ""),
        "@font-face { font-family: A; src: url(data:;base64,A#B!) }".into(),
        "@font-face { font-family: A; src: url(data:;base64,A!) }".into(),
    ] {
        let drawing = set(&sheet, "A", "l", Some(installed(&folder)));
        assert_eq!(
            kinds(&drawing),
            [WarningKind::BadEmbeddedFont, WarningKind::FontSubstituted]
        );
        assert_eq!(heights(&drawing), [8]);
        assert_eq!(
            kinds(&set(&sheet, "DejaVu Sans", "l", Some(installed(&folder)))),
            []
        );
    }
    // No byte of a font is trusted.
    let other = rule("A", &boxes("m", 1), "");
    for at in 0..font.len() {
        let mut changed = font.clone();
        changed[at] ^= 0xff;
        set(&(rule("A", &changed, "") + &other), "A", "lmn", None);
    }
}

#[test]
fn an_embedded_font_opens_no_file() {
    let folder = Folder::new();
    folder.write("font.ttf", boxes("a", 3));
    let path = folder.path("font.ttf");
    let sheet = format!(
        "@font-face {{ font-family: A; src: url('{}') }}",
        path.display()
    );
    assert_eq!(heights(&set(&sheet, "A", "a", None)), [0; 0]);

    // A glyph in SVG could link to files, so its outline is taken.
    let picture = b"<svg xmlns='http://www.w3.org/2000/svg'><path d='M0 0H900V900Z'/></svg>";
    let table = [
        &shorts(&[0, 0, 10, 0, 0, 1, 1, 1])[..],
        &longs(&[14, picture.len()]),
        picture,
    ];
    let font = truetype_with(
        &[('a', "M0 0H500V300H0")],
        1000,
        vec![("SVG ", table.concat())],
    );
    assert_heights(&rule("A", &font, ""), "A", "a", &[3]);
}

#[test]
fn huge_glyphs_are_counted_before_they_are_copied() {
    let data = format!("M0 0{}", "L9 0L9 9".repeat(10_000));
    let sheet = rule("A", &truetype(&[('a', &data)]), "");
    let text = "a".repeat(100_000);
    let document = page(&format!(
        "<style>{sheet}</style><text font-family='A'>{text}</text>"
    ));
    assert!(matches!(
        svg::read(document.as_bytes(), &ReadOptions::default()),
        Err(svg::ReadError::OverLimit {
            limit: svg::Limit::Segments,
            ..
        })
    ));
}
