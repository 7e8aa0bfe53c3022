//! Setting text: engraving fonts, chains of fonts, stroke fonts, joined scripts and colour.

use loftsman::font::*;
use loftsman::kurbo::{Affine, Rect};
use loftsman::{Outline, Segment};

use crate::support::command::Folder;
use crate::support::made_font::{Shapes, cff, collection, longs, shorts, truetype, truetype_with};

const BOX: &str = "M100 0V500H500V0";
const OPEN_L: &str = "M100 700V0H500";
const OPEN_C: &str = "M500 400Q100 600 100 250Q100 -100 500 100";
const RING: &str = "M300 0Q100 0 100 250Q100 500 300 500Q500 500 500 250Q500 0 300 0";
const BOWL: &str = "M100 700Q600 700 600 350Q600 0 100 0";
const STEM: &str = "M300 700V0";

fn file(bytes: &[u8]) -> FontFile {
    FontFile::new(bytes.to_vec()).unwrap()
}

/// Sets text with an em of 1000.
fn set(chain: &[Typeface<'_>], text: &str, choose: impl FnOnce(&mut TextOptions)) -> SetText {
    let mut options = TextOptions::default();
    options.size = 1000.0;
    choose(&mut options);
    set_text_with_fallbacks(chain, text, &options).unwrap()
}

fn set_in(font: &[u8], text: &str, choose: impl FnOnce(&mut TextOptions)) -> SetText {
    let file = file(font);
    set(&[Typeface::Outline(&file.font(0).unwrap())], text, choose)
}

fn built_in() -> Typeface<'static> {
    Typeface::Stroke(StrokeFont::built_in())
}

/// A letter's single lines must be those of `want`: as long, as many, and in the same place.
#[track_caller]
fn assert_strokes(font: &[u8], letter: char, want: &str) {
    let set = set_in(font, &letter.to_string(), |options| {
        options.single_line = true
    });
    assert_eq!(set.problems, []);
    let got = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 800.0]) * set.strokes();
    let want: Outline = want.parse().unwrap();
    let lies_on = |from: &Outline, to: &Outline| {
        let probes = |segment: Segment| [0.0, 0.3, 0.7, 1.0].map(|t| segment.eval(t));
        let mut points = from.segments().flat_map(probes);
        points.all(|point| to.nearest(point).distance < 2.0)
    };
    assert!(
        (got.length(1e-6) - want.length(1e-6)).abs() < 2.0
            && got.subpaths().count() == want.subpaths().count()
            && lies_on(&got, &want)
            && lies_on(&want, &got),
        "{letter} is {got}"
    );
}

/// The characters of the glyphs that are said to need single lines.
fn spoiled(set: &SetText) -> String {
    let character = |problem: &FontError| match problem {
        FontError::SingleLineGlyph { character, .. } => *character,
        other => panic!("{other}"),
    };
    set.problems.iter().map(character).collect()
}

#[test]
fn a_closing_line_is_drawn_only_where_it_is_meant() {
    let triangle = "M100 0L300 600L500 0L100 0";
    let halves = "M300 0Q-100 250 300 500M300 500Q700 250 300 0";
    let acute = "M250 750L350 850";
    let font = truetype(&[
        ('L', OPEN_L),
        ('I', STEM),
        ('c', OPEN_C),
        ('o', RING),
        ('A', triangle),
        ('D', BOWL),
        (')', BOWL),
        ('O', halves),
        ('n', "M100 500V0V300Q300 700 500 300V0"),
        ('´', acute),
        ('Á', "=A´"),
        ('Ĺ', "=L´"),
    ]);
    assert_strokes(&font, 'L', OPEN_L);
    assert_strokes(&font, 'I', STEM);
    assert_strokes(&font, 'c', OPEN_C);
    assert_strokes(&font, 'o', RING);
    assert_strokes(&font, 'A', triangle);
    assert_strokes(&font, 'D', &format!("{BOWL}Z"));
    assert_strokes(&font, ')', BOWL);
    assert_strokes(&font, 'O', halves);
    assert_strokes(&font, 'n', "M100 500V0M100 300Q300 700 500 300V0");
    assert_strokes(&font, 'Á', &format!("{triangle}{acute}"));
    assert_strokes(&font, 'Ĺ', &format!("{OPEN_L}{acute}"));
    assert_strokes(&truetype(&[('s', OPEN_C)]), 's', OPEN_C);
}

#[test]
fn strokes_that_go_out_and_back_are_drawn_once() {
    let letters = [
        ('L', "M100 700V0H500H100", OPEN_L),
        ('T', "M50 700H550H300V0V700", "M50 700H550M300 700V0"),
        // It starts in the middle, and comes back with other joints.
        (
            'V',
            "M200 350L300 0L500 700L400 350L300 0L100 700",
            "M100 700L300 0L500 700",
        ),
        (
            'c',
            &format!("{OPEN_C}Q100 -100 100 250Q100 600 500 400"),
            OPEN_C,
        ),
        // The way back is cut in two, at a rounded point.
        (
            '(',
            "M401 0Q0 351 401 701Q200 526 201 351Q200 175 401 0",
            "M401 0Q0 351 401 701",
        ),
        ('l', "M300 700V0H301V700", STEM),
        ('r', "M100 0Q100 1000 100 0", "M100 0V500"),
        ('o', RING, RING),
        ('Þ', BOWL, &format!("{BOWL}Z")),
        ('P', "M100 400V0V700H400V400", "M100 0V700H400V400H100"),
        ('#', BOX, &format!("{BOX}Z")),
        ('=', "M0 100H500M500 100H0", "M0 100H500"),
    ];
    let font = truetype(&letters.map(|(letter, stored, _)| (letter, stored)));
    for (letter, _, want) in letters {
        assert_strokes(&font, letter, want);
    }
}

#[test]
fn a_dot_of_an_engraving_font_stays() {
    let font = truetype(&[('i', "M300 500V0M300 650V651")]);
    let set = set_in(&font, "i", |options| options.single_line = true);
    assert_eq!(set.strokes().to_string(), "M300 300L300 800M300 149.5Z");
}

#[test]
fn cff_fonts_have_single_lines_too() {
    let curve = "M500 400C0 700 0 -200 500 100";
    let triangle = "M100 0L300 600L500 0L100 0";
    let open = cff(&[('c', curve), ('I', STEM), ('A', triangle)]);
    assert_strokes(&open, 'c', curve);
    assert_strokes(&open, 'I', STEM);
    assert_strokes(&open, 'A', triangle);
    let doubled = cff(&[('c', &format!("{curve}C0 -200 0 700 500 400")), ('#', BOX)]);
    assert_strokes(&doubled, 'c', curve);
    assert_strokes(&doubled, '#', &format!("{BOX}Z"));
    let closed_up = cff(&[('L', "M100 700V0H500L100 700"), ('I', "M300 700V0V700")]);
    assert_strokes(&closed_up, 'L', OPEN_L);
}

#[test]
fn strokes_that_filling_spoils_are_named() {
    let with_tail = format!("{RING}M500 0L700 -200");
    let shapes: Shapes<'_> = &[('I', STEM), ('c', OPEN_C), ('o', RING), ('Q', &with_tail)];
    assert_eq!(spoiled(&set_in(&truetype(shapes), "IcoQI", |_| {})), "IcQ");
    // Shared edges and cuts to a counter are drawn twice too, but nothing is lost by them.
    let abutting = "M0 0V500H200V0M200 0V500H400V0";
    let keyhole = "M0 0V500H500V0H0L100 100H400V400H100V100";
    let ordinary = truetype(&[('c', BOX), ('a', abutting), ('b', keyhole)]);
    assert_eq!(set_in(&ordinary, "abc", |_| {}).problems, []);

    let folder = Folder::new();
    folder.write("line.ttf", truetype(shapes));
    let call = |text| ["text", text, "--font", "line.ttf", "-o", "a.svg"];
    let warning = "warning: line.ttf: single strokes are lost or closed up in 'I'";
    let messages = folder.succeed(&call("Io")).messages;
    assert!(messages.contains(warning) && messages.contains("--single-line"));
    folder.fail(&call("I"), 1, warning);
    let messages = folder
        .succeed(&[&call("I")[..], &["--single-line"]].concat())
        .messages;
    assert!(
        messages.contains("ink 7.0 mm") && !messages.contains("warning"),
        "{messages}"
    );
}

#[test]
fn outline_fonts_keep_their_outlines_among_single_lines() {
    let sans = dejavu::sans::regular();
    let asked = set_in(sans, "Lo", |options| options.single_line = true);
    assert_eq!(asked.problems, [FontError::NotSingleLine]);
    assert_eq!(asked.outline, set_in(sans, "Lo", |_| {}).outline);

    let files = [&truetype(&[('L', OPEN_L)]), &truetype(&[('♦', BOX)]), sans].map(file);
    let fonts = files.each_ref().map(|file| file.font(0).unwrap());
    let chain = fonts.each_ref().map(Typeface::Outline);
    let mixed = set(&chain, "L♦o", |options| options.single_line = true);
    assert_eq!(mixed.problems, []);
    assert_eq!(mixed.strokes().length(1e-9), 1100.0);
    assert_eq!(mixed.areas().subpaths().count(), 3);
}

#[test]
fn a_glyph_of_countless_repeats_ends_soon() {
    let font = truetype(&[('I', &format!("M0 0{}", "L500 500L0 0".repeat(10_000)))]);
    let set = set_in(&font, "I", |options| options.single_line = true);
    assert!(!set.strokes().is_empty());
}

#[test]
fn fallbacks_share_the_em_and_the_baseline() {
    let large = truetype_with(&[('a', ""), ('b', "M200 0V1000H1000V0")], 2000, Vec::new());
    let files = [truetype(&[('a', BOX)]), large].map(|bytes| file(&bytes));
    let fonts = files.each_ref().map(|file| file.font(0).unwrap());
    let set = set(&fonts.each_ref().map(Typeface::Outline), "ab?", |_| {});
    assert_eq!(
        Vec::from_iter(set.outline.subpaths().map(|contour| contour.bounds())),
        [100.0, 800.0].map(|x| Rect::new(x, 300.0, x + 400.0, 800.0))
    );
    assert!(
        set.problems_of(None)
            .eq([&FontError::MissingCharacter('?')])
    );
    assert!(set_text_with_fallbacks(&[], "a", &TextOptions::default()).is_err());
}

#[test]
fn a_letter_and_its_marks_go_to_one_font() {
    let files = [&truetype(&[('q', BOX)]), dejavu::sans::regular()].map(file);
    let fonts = files.each_ref().map(|file| file.font(0).unwrap());
    let chain = fonts.each_ref().map(Typeface::Outline);
    for (text, font) in [("q\u{301}", 1), ("q\u{fe0f}", 0), ("q", 0)] {
        let length = |chain| set(chain, text, |_| {}).outline.length(1e-9);
        assert!(
            (length(&chain) - length(&chain[font..=font])).abs() < 1e-3,
            "{text}"
        );
    }
}

#[test]
fn joins_and_order_hold_across_fonts() {
    let files = [&truetype(&[('ه', BOX)]), dejavu::sans::regular()].map(file);
    let fonts = files.each_ref().map(|file| file.font(0).unwrap());
    let chain = fonts.each_ref().map(Typeface::Outline);
    let apart = |options: &mut TextOptions| options.weld = false;
    let word = set(&chain, "عهل", apart).outline;
    // From the left: a final lam, the box, and an initial ain.
    let mut want = Outline::new();
    for form in ["\u{fede}", "ه", "\u{fecb}"] {
        want.extend_from(&set(&chain, form, apart).outline);
    }
    let lengths = |outline: &Outline| {
        Vec::from_iter(
            outline
                .subpaths()
                .map(|contour| contour.length(1e-6).round()),
        )
    };
    assert_eq!(lengths(&word), lengths(&want));

    let bracketed = set(&[built_in(), chain[1]], "א(", |_| {});
    assert_eq!(bracketed.strokes(), set(&[built_in()], ")", |_| {}).outline);
}

#[test]
fn the_font_flags_reach_the_fonts_that_they_suit() {
    let folder = Folder::new();
    folder.write("a.ttf", truetype(&[('a', BOX)]));
    folder.write("var.ttf", font_test_data::VAZIRMATN_VAR);
    folder.write(
        "two.ttc",
        collection(&['b', 'c'].map(|own| truetype(&[(own, BOX)]))),
    );
    folder.write(
        "font.svg",
        "<svg><font><glyph unicode='z' d='M0 0v9'/></font></svg>",
    );
    let words = |call: &'static str| Vec::from_iter(call.split(' '));
    let chain = words("text aAc --format json --font a.ttf --font var.ttf --font two.ttc");
    let with = |flags| [chain.clone(), words(flags)].concat();
    let regular = folder.succeed(&with("--index 1"));
    let bold = folder.succeed(&with("--index 1 --var wght=900"));
    assert!(regular.out != bold.out && !bold.messages.contains("warning"));
    let missing = "a.ttf, var.ttf, two.ttc: the font has no glyph for 'c'";
    assert!(
        folder
            .succeed(&with("--index 0"))
            .messages
            .contains(missing)
    );
    folder.fail(&with("--index 2"), 1, "two.ttc");
    folder.fail(
        &with("--var wdth=9"),
        1,
        "var.ttf: there is no axis \"wdth\"",
    );
    folder.fail(&with("--instance Odd"), 1, "var.ttf: there is no instance");

    let mixed = folder.succeed(&words("text ax --font a.ttf --font built-in -o a.svg"));
    assert!(mixed.messages.contains("3 strokes"), "{}", mixed.messages);
    let before = folder.bytes("font.svg");
    let outcome = folder.run(&words("text az --font a.ttf --font font.svg -o font.svg"));
    assert!(outcome.code != Some(0) && folder.bytes("font.svg") == before);
}

#[test]
fn letter_spacing_leaves_joined_letters_joined() {
    let sans = dejavu::sans::regular();
    let spaced = |text| set_in(sans, text, |options| options.letter_spacing = 100.0);
    let plain = |text| set_in(sans, text, |_| {});
    for word in ["سلام", "بـــب", "مُحَمَّد", "ߒߞߏ"] {
        assert_eq!(spaced(word), plain(word), "{word}");
    }
    for (text, gaps) in [
        ("سلام عليكم", 2.0),
        ("١٢٣", 2.0),
        ("שלום", 3.0),
        ("mn سل", 3.0),
    ] {
        let added = spaced(text).size.width - plain(text).size.width;
        assert!((added - 100.0 * gaps).abs() < 1e-6, "{text}: {added}");
    }
}

#[test]
fn colour_that_is_ignored_is_named() {
    let layers = [
        shorts(&[0, 1]),
        longs(&[14, 20]),
        shorts(&[1, 1, 0, 1, 2, 0]),
    ]
    .concat();
    let drawing = [
        shorts(&[0, 0, 10, 0, 0, 1, 1, 1]),
        longs(&[14, 6]),
        b"<svg/>".into(),
    ];
    for table in [("COLR", layers), ("SVG ", drawing.concat())] {
        let bytes = truetype_with(&[('a', ""), ('b', BOX)], 1000, vec![table]);
        let file = file(&bytes);
        let font = file.font(0).unwrap();
        assert_eq!(
            [1, 2, 99].map(|id| font.has_color(id)),
            [true, false, false]
        );
        let problems = set_in(&bytes, "aba", |_| {}).problems;
        assert!(matches!(
            problems[..],
            [FontError::ColorIgnored { id: 1, .. }]
        ));
        // A glyph that is nothing but colour gives way to a fallback.
        let chain = [Typeface::Outline(&font), built_in()];
        assert!(!set(&chain, "a", |_| {}).strokes().is_empty());
    }
    let file = file(font_test_data::NOTO_HANDWRITING_SBIX);
    let font = file.font(0).unwrap();
    assert!((0..font.glyph_count()).any(|id| font.has_color(id)));
}

fn svg_font(kerning: &str) -> StrokeFont {
    let glyph = |(character, name)| {
        format!("<glyph unicode='{character}' glyph-name='{name}' d='M100 0V700'/>")
    };
    let glyphs = [
        ('A', "A"),
        ('V', "vee"),
        ('W', "W"),
        (',', "comma"),
        (' ', "space"),
    ];
    let glyphs = glyphs.map(glyph).concat();
    StrokeFont::parse(&format!("<svg><font>{glyphs}\n{kerning}</font></svg>")).unwrap()
}

#[test]
fn svg_fonts_are_kerned() {
    let font = svg_font(
        "<hkern u1='A' u2='U+0056-0057' k='80'/><hkern u1='A' u2='V' k='1'/>
         <hkern g1='vee, W' u2='U+004?' g2='space' k='-30'/><hkern u1='V,W' u2=',' k='50'/>
         <hkern u1=' ' u2='fi,A' k='5'/>",
    );
    for (pair, shift) in [
        (['A', 'V'], -80.0),
        (['Á', 'W'], -80.0),
        (['W', 'A'], 30.0),
        (['V', ' '], 30.0),
        (['V', ','], -50.0),
        ([' ', 'A'], -5.0),
        (['A', 'A'], 0.0),
        ([',', ','], 0.0),
    ] {
        assert_eq!(font.kerning(pair[0], pair[1]), shift, "{pair:?}");
    }
    let chain = [Typeface::Stroke(&font)];
    let kerned = set(&chain, "AV", |_| {});
    assert_eq!(kerned.size.width, 920.0);
    assert_eq!(kerned.outline.bounds().unwrap().x1, 520.0);
    let plain = set(&chain, "AV", |options| {
        options.features = vec!["-kern".parse().unwrap()]
    });
    assert_eq!(plain.size.width, 1000.0);

    let faulty = svg_font("<hkern u1='A' u2='V' k='much'/>");
    let problems = set(&[Typeface::Stroke(&faulty)], "A", |_| {}).problems;
    assert_eq!(problems, [FontError::BadKerning(2)]);
}

/// A Hershey file of upright lines, 21 high for capitals and 14 for the rest. `entry` gives the
/// number and the count of pairs for a place. Every glyph has its own width.
fn hershey(entry: impl Fn(char) -> (u32, usize)) -> StrokeFont {
    let line = |place: char| {
        let (number, count) = entry(place);
        let top = if place.is_uppercase() { "RF" } else { "RM" };
        let right = char::from(b'S' + place as u8 % 41);
        format!(
            "{number:5}{count:3}J{right}{top}{}\n",
            "R[".repeat(count - 2)
        )
    };
    StrokeFont::parse(&String::from_iter((' '..='~').map(line))).unwrap()
}

/// The bounds of a glyph's last stroke.
fn mark(font: &StrokeFont, character: char) -> Rect {
    let outline = &font.glyph(character).unwrap().outline;
    outline.subpaths().last().unwrap().bounds()
}

#[test]
fn accents_are_composed_in_the_size_and_slant_of_the_font() {
    let font = hershey(|_| (12345, 3));
    assert!((15.0..19.0).contains(&mark(&font, 'ê').y0));
    assert!((22.0..26.0).contains(&mark(&font, 'Ê').y0));
    assert!((mark(&font, 'ê').center().x - 8.0).abs() < 1e-9);
    assert!(mark(&font, 'ç').y0 < -3.0);
    assert_eq!(font.advance('ê'), font.advance('e'));
    let chain = [Typeface::Stroke(&font)];
    assert_eq!(set(&chain, "e\u{302}", |_| {}), set(&chain, "ê", |_| {}));
    assert_eq!(set(&chain, "q\u{301}łøșǰ", |_| {}).problems, []);

    let italic = StrokeFont::parse(
        "<svg><font><glyph unicode='n' d='M0 0L100 500'/><glyph unicode='ñ' d='M0 0H9'/>
         <glyph unicode='i' d='M0 0L100 500M130 650v9'/><glyph unicode='´' d='M0 600h9v9h9'/>
         </font></svg>",
    )
    .unwrap();
    assert!(mark(&italic, 'ň').center().x > 120.0);
    assert_eq!(italic.glyph('ñ').unwrap().outline.to_string(), "M0 0L9 0");
    // The dot gives way to the font's own acute.
    assert_eq!(italic.glyph('í').unwrap().outline.segments().count(), 4);
}

#[test]
fn greek_and_cyrillic_files_are_known_by_their_content() {
    let numbered = hershey(|place| match place {
        'A'..='X' => (527 + (place as u32 - 'A' as u32), 3),
        'a'..='x' => (627 + (place as u32 - 'a' as u32), 3),
        _ => (1, 3),
    });
    let by_counts = |counts: [usize; 6]| {
        hershey(|place| (12345, "BCDFGL".find(place).map_or(3, |at| counts[at])))
    };
    let greek = by_counts([24, 6, 9, 21, 6, 6]);
    let cyrillic = by_counts([31, 39, 31, 48, 14, 25]);
    for (font, letters, places) in [
        (&numbered, "ΓΩγω", "CXcx"),
        (&greek, "ΓΩγωχ", "GWgwc"),
        (&cyrillic, "ЖЫЯцйь", "H$^%e~"),
    ] {
        for (letter, place) in letters.chars().zip(places.chars()) {
            assert_eq!(font.advance(letter), font.glyph(place).unwrap().advance);
        }
    }
    assert!(greek.glyph('ά').is_ok() && greek.glyph('ς').is_ok() && greek.glyph('é').is_err());
    assert!(cyrillic.glyph('Й').is_ok() && cyrillic.glyph('ё').is_ok());
    assert!(hershey(|_| (12345, 3)).glyph('α').is_err());
    // In a chain, a Latin letter goes to a font that really has it.
    let length = |chain: &[Typeface<'_>]| set(chain, "w", |_| {}).outline.length(1e-9).round();
    assert_eq!(
        length(&[Typeface::Stroke(&greek), built_in()]),
        length(&[built_in()])
    );
}

#[test]
fn the_built_in_font_covers_latin_extended_a() {
    let font = StrokeFont::built_in();
    let mut seen = std::collections::HashMap::new();
    for character in ('\u{100}'..='\u{17f}').chain("‘’‚“”„‹›«»ȘșȚț".chars()) {
        let glyph = font.glyph(character).unwrap();
        let ink = glyph.outline.bounds().unwrap();
        let room = Rect::new(-1.0, -5.0, glyph.advance + 1.0, 19.5);
        assert!(room.contains_rect(ink), "{character}: {ink:?}");
        assert_eq!(seen.insert(glyph.outline.to_string(), character), None);
    }
}

#[test]
#[ignore = "needs Debian's hershey-fonts-data"]
fn hersheys_own_files_have_their_alphabets() {
    let greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρςστυφχψωάΏΐ";
    let russian = String::from_iter(('А'..='я').chain(['Ё', 'ё']));
    let up_to_shcha = String::from_iter(('А'..='Щ').chain('а'..='щ'));
    for entry in std::fs::read_dir("/usr/share/hershey-fonts").unwrap() {
        let path = entry.unwrap().path();
        let font = StrokeFont::parse(&std::fs::read_to_string(&path).unwrap()).unwrap();
        let letters = match path.file_stem().unwrap().to_str().unwrap() {
            "greek" | "greeks" | "greekc" | "timesg" => greek,
            "cyrillic" => &russian,
            "cyrilc_1" => &up_to_shcha,
            _ => {
                assert!(
                    font.glyph('α').is_err() && font.glyph('б').is_err(),
                    "{path:?}"
                );
                ""
            }
        };
        let shape = |letter| font.glyph(letter).unwrap().outline.to_string();
        let shapes = std::collections::HashSet::<_>::from_iter(letters.chars().map(shape));
        assert_eq!(shapes.len(), letters.chars().count(), "{path:?}");
    }
}

#[test]
#[ignore = "needs installed fonts"]
fn no_installed_font_is_taken_for_an_engraving_font() {
    let mut folders = vec![std::path::PathBuf::from("/usr/share/fonts")];
    let mut alarms = Vec::new();
    while let Some(folder) = folders.pop() {
        for path in folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if path.is_dir() {
                folders.push(path);
                continue;
            }
            let Ok(file) = FontFile::new(std::fs::read(&path).unwrap()) else {
                continue;
            };
            let Ok(font) = file.font(0) else { continue };
            let text = String::from_iter(font.characters().iter().take(600).map(|own| own.0));
            let chain = [Typeface::Outline(&font)];
            let asked = set(&chain, &text, |options| {
                options.weld = false;
                options.single_line = true;
            });
            let plain = set(&chain, &text, |options| options.weld = false);
            let is_alarm =
                |problem: &&FontError| matches!(problem, FontError::SingleLineGlyph { .. });
            let found = Vec::from_iter(plain.problems.iter().filter(is_alarm));
            // A font may have a stray hair or two, and it is right to name them.
            if found.len() > 2 || !asked.strokes().is_empty() {
                alarms.push(format!("{path:?}: {found:?}"));
            }
        }
    }
    assert!(alarms.is_empty(), "{alarms:#?}");
}
