//! For each limit, files that pass it by far.

pub mod fonts;

use std::io::Write;

/// A file, and how to have it refused.
pub struct Case {
    /// What there is too much of.
    pub name: &'static str,
    /// The arguments before the file's name.
    pub call: &'static str,
    /// What the refusal must say.
    pub limit: &'static str,
    /// Makes the file.
    pub content: fn() -> Vec<u8>,
}

const LINE: &str = "<path d='M1 1L5 5L9 1' stroke='red'/>";
const LOOP: &str = "<path d='M0 0C99 0 99 99 0 0' stroke='red'/>";

fn svg(body: impl AsRef<str>) -> Vec<u8> {
    format!(
        "<svg width='100mm' height='100mm' viewBox='0 0 100 100'>{}</svg>",
        body.as_ref()
    )
    .into()
}

/// `count` copies of `element`, in which `@` is the copy's number and `^` the next one's, and then
/// `last`.
fn chain(count: usize, element: &str, last: &str) -> Vec<u8> {
    let copy = |number: usize| {
        element
            .replace('@', &number.to_string())
            .replace('^', &(number + 1).to_string())
    };
    svg(String::from_iter((0..count).map(copy)) + last)
}

fn path(data: &str, count: usize) -> String {
    format!("<path id='a' stroke='red' d='M0 0{}'/>", data.repeat(count))
}

fn used(definition: String, count: usize) -> Vec<u8> {
    svg(format!(
        "<defs>{definition}</defs>{}",
        "<use href='#a'/>".repeat(count)
    ))
}

fn gzipped_spaces() -> Vec<u8> {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&vec![b' '; 10 << 20]).unwrap();
    gzip.finish().unwrap().repeat(600)
}

const fn case(
    name: &'static str,
    call: &'static str,
    limit: &'static str,
    content: fn() -> Vec<u8>,
) -> Case {
    Case {
        name,
        call,
        limit,
        content,
    }
}

/// Those that even a debug build refuses in a few seconds.
#[rustfmt::skip]
pub const QUICK: &[Case] = &[
    case("Nested groups", "plot", "1000 levels", || svg("<g>".repeat(100_000))),
    case("A chain of clips", "plot", "1000 levels",
        || chain(9000, "<clipPath id='c@' clip-path='url(#c^)'><circle r='9'/></clipPath>", "<circle r='9' clip-path='url(#c0)'/>")),
    case("A chain of gradients", "plot", "1000 levels",
        || chain(9000, "<linearGradient id='c@' href='#c^'/>", "<circle r='9' fill='url(#c0)'/>")),
    case("Entities", "plot", "expanded entities",
        || [format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>", "x".repeat(100_000)).into(), svg("&a;".repeat(100_000))].concat()),
    case("Attributes of one element", "plot", "250 attributes",
        || svg(format!("<g {}/>", String::from_iter((0..100_000).map(|number| format!("a{number}='' ")))))),
    case("Text", "plot", "200000 characters", || svg(format!("<text>{}</text>", "ab ".repeat(200_000)))),
    case("Spaces in text", "plot", "200000 characters", || svg(format!("<text xml:space='preserve'>{}a</text>", " ".repeat(2_000_000)))),
    case("A rule of many selectors", "plot", "declarations",
        || svg(format!("<style>{}g{{{}}}</style>", "g,".repeat(100_000), "fill:red;".repeat(100_000)))),
    case("Dashes", "plot", "2000000 dashes", || svg("<path d='M0 0L99 99' stroke='red' stroke-dasharray='1e-7'/>")),
    case("Fill lines", "plot --fill hatch --hatch-spacing 1e-7", "10000000 fill lines", || svg("<circle r='99'/>")),
    case("Tiles", "plot", "2000000 segments",
        || svg("<pattern id='p' width='1e-4' height='1e-4'><circle r='1e-3'/></pattern><circle r='99' fill='url(#p)'/>")),
    case("Tiles in a mask", "plot", "2000000 segments",
        || svg("<pattern id='p' width='1e-4' height='1e-4'><circle r='1e-3'/></pattern><mask id='m'><circle r='99' fill='url(#p)'/></mask><circle r='9' mask='url(#m)'/>")),
    case("A chain of masks", "plot", "1000 levels",
        || chain(9000, "<mask id='c@' mask='url(#c^)'><circle r='9'/></mask>", "<circle r='9' mask='url(#c0)'/>")),
    case("A profile", "text a --device", "1 MiB", || "#".repeat(2 << 20).into()),
    case("Composites", "glyph --id 11", "2048 components", fonts::composites),
    case("CFF subroutines", "glyph --id 1", "CFF operations", fonts::subroutines),
    case("A web font", "glyph", "128 MiB", fonts::understated_woff),
];

/// Those that take a debug build longer.
#[rustfmt::skip]
pub const SLOW: &[Case] = &[
    case("`use` of `use`", "plot", "1000000 elements",
        || chain(12, &format!("<g id='g@'>{}</g>", "<use href='#g^'/>".repeat(10)), "<g id='g12'/>")),
    case("Markers in markers", "plot", "1000000 elements",
        || chain(30, "<marker id='m@'><path d='M0 0h1v1' style='marker:url(#m^)'/></marker>", "<path d='M0 0h1' marker-end='url(#m0)'/>")),
    case("Patterns in patterns", "plot", "1000000 elements",
        || chain(20, &format!("<pattern id='p@' width='1' height='1'>{}</pattern>", "<g><circle r='1' fill='url(#p^)'/></g>".repeat(9)), "")),
    case("A gzip stream", "plot", "256 MiB", gzipped_spaces),
];

/// Those that need a release build, or much memory.
#[rustfmt::skip]
pub const HEAVY: &[Case] = &[
    case("A file", "plot", "256 MiB", || vec![b' '; 300 << 20]),
    case("Tags", "plot", "5000000 tags", || svg("<g/>".repeat(60_000_000))),
    case("Tags from entities", "plot", "5000000 tags",
        || [format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>", "<g/>".repeat(1000)).into(), svg("&a;".repeat(15_000))].concat()),
    case("Attributes", "plot", "20000000 attributes", || svg(format!("<!--{}-->", "=".repeat(250 << 20)))),
    case("Rules", "plot", "declarations", || svg(format!("<style>{}</style>", "a{b:c}".repeat(40_000_000)))),
    case("A selector of many siblings", "plot", "CSS selectors",
        || svg(format!("<style>x ~ path{{fill:red}}</style>{}", LINE.repeat(100_000)))),
    case("Long variables", "plot", "CSS selectors",
        || svg(format!("<style>:root{{--a:{}}} path{{--b:var(--a)}}</style>{}", "1 ".repeat(30_000), LINE.repeat(100_000)))),
    case("Many rules for many elements", "plot", "CSS selectors",
        || svg(format!("<style>{}</style>{}", "path{fill:red}".repeat(100_000), LINE.repeat(100_000)))),
    case("A row of `use`", "plot", "1000000 elements", || used(format!("<g id='a'>{LINE}</g>"), 2_000_000)),
    case("`use` of a long attribute", "plot", "1000000 elements",
        || used(format!("<path id='a' d='M0 0h1' stroke='red' stroke-dasharray='{}'/>", "1 ".repeat(1_000_000)), 100_000)),
    case("`use` of many shapes", "plot", "20000000 path segments", || used(format!("<g id='a'>{}</g>", LINE.repeat(100_000)), 100_000)),
    case("`use` of blank path data", "plot", "20000000 path segments", || used(path(" ", 10_000_000), 100_000)),
    case("A marker on each vertex", "plot", "20000000 path segments",
        || svg(format!("<marker id='m'>{}</marker><g marker-mid='url(#m)'>{}</g>", LINE.repeat(1000), path("h1", 200_000)))),
    case("Clips in clips", "plot", "20000000 path segments",
        || chain(20, &format!("<clipPath id='c@'>{}</clipPath>", "<circle r='9' clip-path='url(#c^)'/>".repeat(9)), "<circle r='9' clip-path='url(#c0)'/>")),
    case("Masks in masks", "plot", "20000000 path segments",
        || chain(20, &format!("<mask id='c@'>{}</mask>", "<circle r='9' mask='url(#c^)'/>".repeat(9)), "<circle r='9' mask='url(#c0)'/>")),
    case("One path", "plot", "20000000 path segments", || svg(path("h1", 120_000_000))),
    case("One path of arcs", "plot", "20000000 path segments", || svg(path("a1 1 0 011 0", 21_000_000))),
    case("Many paths", "plot", "20000000 path segments", || svg(path("h1", 2000).replace("id='a'", "").repeat(60_000))),
    case("Points of one path", "plot --tolerance 1e-6", "50000000 points", || svg(path("C99 0 99 99 0 0", 100_000))),
    case("Points of many paths", "plot --tolerance 1e-6", "50000000 points", || svg(LOOP.repeat(100_000))),
    case("Points of ellipses", "plot --tolerance 1e-6", "50000000 points", || svg("<ellipse cx='50' cy='50' rx='49' ry='20'/>".repeat(100_000))),
    case("Wide strokes", "plot --tolerance 1e-5 --strokes wide", "2000000 segments", || svg(LOOP.repeat(100_000))),
    case("Cells", "spline", "8000000 cells", || "1,1\n".repeat(15_000_000).into()),
    case("A point list", "spline", "64 MiB", || "1 1\n".repeat(25_000_000).into()),
    case("Triangles", "patch --tolerance 1e-7 --format obj", "4000000 triangles", || include_bytes!("../../../../fixtures/vase.bpt").into()),
];
