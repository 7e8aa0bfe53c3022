//! Small fonts that ask for endless work.

fn shorts(values: &[usize]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|&value| (value as u16).to_be_bytes())
        .collect()
}

fn longs(values: &[usize]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|&value| (value as u32).to_be_bytes())
        .collect()
}

/// A font of these outlines, and of the other tables that one must have.
fn font(signature: &[u8], glyphs: usize, mut tables: Vec<(&str, Vec<u8>)>) -> Vec<u8> {
    let head = [
        shorts(&[1, 0, 0, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000]),
        vec![0; 34],
    ]
    .concat();
    let hhea = [shorts(&[1]), vec![0; 32], shorts(&[1])].concat();
    tables.extend([
        ("head", head),
        ("hhea", hhea),
        ("hmtx", vec![0; 2 + 2 * glyphs]),
        ("maxp", shorts(&[0, 0x5000, glyphs])),
    ]);
    tables.sort();
    let (mut directory, mut data) = (
        [signature, &shorts(&[tables.len(), 0, 0, 0])].concat(),
        Vec::new(),
    );
    for (tag, table) in &tables {
        directory.extend(
            [
                tag.as_bytes(),
                &longs(&[0, 12 + 16 * tables.len() + data.len(), table.len()]),
            ]
            .concat(),
        );
        data.extend(table);
    }
    [directory, data].concat()
}

/// Glyph 0 is a triangle, and each glyph up to 11 is thirty of the one before it.
pub fn composites() -> Vec<u8> {
    let triangle = [
        shorts(&[1, 0, 0, 9, 9, 2, 0]),
        vec![0x37, 0x37, 0x37, 0, 9, 0, 0, 0, 9, 0],
    ]
    .concat();
    let (mut glyf, mut loca) = (triangle, vec![0]);
    for part in 0..11 {
        loca.push(glyf.len() / 2);
        let components = (0..30).flat_map(|index| [if index < 29 { 0x22 } else { 2 }, part, 0]);
        glyf.extend(shorts(&Vec::from_iter(
            [0xffff, 0, 0, 9, 9].into_iter().chain(components),
        )));
    }
    loca.push(glyf.len() / 2);
    font(
        b"\0\x01\0\0",
        12,
        vec![("glyf", glyf), ("loca", shorts(&loca))],
    )
}

/// Glyph 0 calls a subroutine that draws a line. Glyph 1 reaches it by eight levels of a hundred
/// calls each.
pub fn subroutines() -> Vec<u8> {
    let index = |items: &[Vec<u8>]| {
        let ends = (0..=items.len()).map(|count| 1 + items[..count].concat().len());
        [
            shorts(&[items.len()]),
            vec![2],
            shorts(&Vec::from_iter(ends)),
            items.concat(),
        ]
        .concat()
    };
    let call = |number: u8| vec![32 + number, 29];
    let levels = (0..8).map(|below| [call(below).repeat(100), vec![11]].concat());
    let subroutines = index(&Vec::from_iter(
        [vec![140, 140, 5, 11]].into_iter().chain(levels),
    ));
    let glyphs = index(&[0, 8].map(|number| [vec![139, 139, 21], call(number), vec![14]].concat()));
    let front = |offset: usize| {
        let top = [vec![28], shorts(&[offset]), vec![17]].concat();
        [
            vec![1, 0, 4, 2],
            index(&[b"a".into()]),
            index(&[top]),
            shorts(&[0]),
            subroutines.clone(),
        ]
        .concat()
    };
    font(
        b"OTTO",
        2,
        vec![("CFF ", [front(front(0).len()), glyphs].concat())],
    )
}

/// A WOFF whose header understates what its tables unpack to.
pub fn understated_woff() -> Vec<u8> {
    let header = [
        &b"wOFF\0\x01\0\0"[..],
        &longs(&[644]),
        &shorts(&[30, 0]),
        &longs(&[1000, 0, 0, 0, 0, 0, 0]),
    ]
    .concat();
    [header, longs(&[0, 0, 644, 100 << 20, 0]).repeat(30)].concat()
}
