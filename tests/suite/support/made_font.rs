//! Writes small TrueType and CFF fonts whose points are exactly those given.

use loftsman::kurbo::{BezPath, PathEl, Point};

/// Characters with their contours as path data, which needs no `Z`. The data `=ab` is a composite
/// of the glyphs for `a` and `b`. Glyphs are numbered from 1, and are 0.7 em wide.
pub type Shapes<'a> = &'a [(char, &'a str)];

pub type Table = (&'static str, Vec<u8>);

pub fn shorts(values: &[i32]) -> Vec<u8> {
    let bytes = values.iter().map(|&value| (value as u16).to_be_bytes());
    bytes.flatten().collect()
}

pub fn longs(values: &[usize]) -> Vec<u8> {
    let bytes = values.iter().map(|&value| (value as u32).to_be_bytes());
    bytes.flatten().collect()
}

pub fn truetype(shapes: Shapes<'_>) -> Vec<u8> {
    truetype_with(shapes, 1000, Vec::new())
}

pub fn truetype_with(shapes: Shapes<'_>, em: i32, mut tables: Vec<Table>) -> Vec<u8> {
    let mut glyf = Vec::new();
    let mut loca = vec![0, 0];
    for (_, data) in shapes {
        glyf.extend(match data.strip_prefix('=') {
            Some(parts) => composite_glyph(parts, shapes),
            None => simple_glyph(data),
        });
        loca.push(glyf.len());
    }
    tables.extend([("glyf", glyf), ("loca", longs(&loca))]);
    assemble(b"\0\x01\0\0", shapes, em, tables)
}

fn composite_glyph(parts: &str, shapes: Shapes<'_>) -> Vec<u8> {
    let mut record = shorts(&[-1, 0, 0, 1000, 1000]);
    for (at, part) in parts.char_indices() {
        let id = 1 + shapes.iter().position(|shape| shape.0 == part).unwrap();
        let has_more = at + part.len_utf8() < parts.len();
        record.extend(shorts(&[if has_more { 0x22 } else { 2 }, id as i32, 0]));
    }
    record
}

fn simple_glyph(data: &str) -> Vec<u8> {
    let mut points: Vec<(Point, bool)> = Vec::new();
    let mut ends = Vec::new();
    for element in BezPath::from_svg(data).unwrap().iter() {
        match element {
            PathEl::MoveTo(point) => {
                ends.push(0);
                points.push((point, true));
            }
            PathEl::LineTo(point) => points.push((point, true)),
            PathEl::QuadTo(handle, end) => points.extend([(handle, false), (end, true)]),
            _ => panic!("TrueType has no {element:?}"),
        }
        *ends.last_mut().unwrap() = points.len() as i32 - 1;
    }
    if points.is_empty() {
        return Vec::new();
    }
    let steps = |of: fn(Point) -> f64| {
        let values = points.iter().map(|point| of(point.0) as i32);
        let before = [0].into_iter().chain(values.clone());
        shorts(&Vec::from_iter(values.zip(before).map(|(a, b)| a - b)))
    };
    [
        shorts(&[ends.len() as i32, 0, 0, 1000, 1000]),
        shorts(&ends),
        shorts(&[0]),
        points.iter().map(|point| u8::from(point.1)).collect(),
        steps(|point| point.x),
        steps(|point| point.y),
    ]
    .concat()
}

pub fn cff(shapes: Shapes<'_>) -> Vec<u8> {
    let index = |items: &[Vec<u8>]| {
        let ends = (0..=items.len()).map(|count| 1 + items[..count].concat().len());
        let ends = longs(&Vec::from_iter(ends));
        [shorts(&[items.len() as i32]), vec![4], ends, items.concat()].concat()
    };
    let front = |charstrings: usize| {
        let top = [vec![29], longs(&[charstrings]), vec![17]].concat();
        let empty_indexes = shorts(&[0, 0]);
        [
            vec![1, 0, 4, 4],
            index(&[b"a".into()]),
            index(&[top]),
            empty_indexes,
        ]
        .concat()
    };
    let all = [""].into_iter().chain(shapes.iter().map(|shape| shape.1));
    let charstrings = index(&Vec::from_iter(all.map(charstring)));
    let table = [front(front(0).len()), charstrings].concat();
    assemble(b"OTTO", shapes, 1000, vec![("CFF ", table)])
}

fn charstring(data: &str) -> Vec<u8> {
    let mut code = Vec::new();
    let mut pen = Point::ZERO;
    for element in BezPath::from_svg(data).unwrap().iter() {
        let (points, operator) = match element {
            PathEl::MoveTo(point) => (vec![point], 21),
            PathEl::LineTo(point) => (vec![point], 5),
            PathEl::CurveTo(first, second, end) => (vec![first, second, end], 8),
            _ => panic!("CFF has no {element:?}"),
        };
        for point in points {
            let step = point - std::mem::replace(&mut pen, point);
            for value in [step.x, step.y] {
                code.push(28);
                code.extend(shorts(&[value as i32]));
            }
        }
        code.push(operator);
    }
    code.push(14);
    code
}

fn assemble(signature: &[u8], shapes: Shapes<'_>, em: i32, mut tables: Vec<Table>) -> Vec<u8> {
    let count = shapes.len() as i32 + 1;
    let mut groups = Vec::from_iter(shapes.iter().zip(1..).map(|(shape, id)| {
        let code = shape.0 as usize;
        [code, code, id]
    }));
    groups.sort_unstable();
    let cmap = [
        shorts(&[0, 1, 3, 10, 0, 12, 12, 0]),
        longs(&[16 + 12 * groups.len(), 0, groups.len()]),
        longs(&groups.concat()),
    ];
    let head = [
        shorts(&[1, 0, 0, 0, 0, 0, 0x5f0f, 0x3cf5, 0, em]),
        vec![0; 30],
        shorts(&[1, 0]),
    ];
    let hhea = [
        shorts(&[1, 0, em * 8 / 10, -em * 2 / 10]),
        vec![0; 26],
        shorts(&[count]),
    ];
    tables.extend([
        ("cmap", cmap.concat()),
        ("head", head.concat()),
        ("hhea", hhea.concat()),
        ("hmtx", shorts(&[em * 7 / 10, 0]).repeat(count as usize)),
        ("maxp", shorts(&[0, 0x5000, count])),
    ]);
    tables.sort();
    let mut directory = [signature, &shorts(&[tables.len() as i32, 0, 0, 0])].concat();
    let mut data = Vec::new();
    for (tag, table) in &tables {
        directory.extend(tag.as_bytes());
        directory.extend(longs(&[
            0,
            12 + 16 * tables.len() + data.len(),
            table.len(),
        ]));
        data.extend(table);
    }
    [directory, data].concat()
}

/// A collection of fonts that were made here.
pub fn collection(fonts: &[Vec<u8>]) -> Vec<u8> {
    let mut header = [&b"ttcf"[..], &longs(&[0x1_0000, fonts.len()])].concat();
    let mut data = Vec::new();
    for font in fonts {
        let start = 12 + 4 * fonts.len() + data.len();
        header.extend(longs(&[start]));
        let mut font = font.clone();
        for at in (0..usize::from(font[5])).map(|table| 20 + 16 * table) {
            let offset = u32::from_be_bytes(font[at..at + 4].try_into().unwrap());
            font[at..at + 4].copy_from_slice(&longs(&[start + offset as usize]));
        }
        data.extend(font);
    }
    [header, data].concat()
}
