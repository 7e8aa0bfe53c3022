//! Wraps a font as a web font, with its tables stored as they are.

/// The offset and the length of a table.
pub fn table(bytes: &[u8], tag: &[u8]) -> (usize, usize) {
    let record = bytes[12..]
        .chunks(16)
        .find(|record| record.starts_with(tag))
        .unwrap();
    let number = |at: usize| u32::from_be_bytes(record[at..at + 4].try_into().unwrap()) as usize;
    (number(8), number(12))
}

pub fn woff(plain: &[u8]) -> Vec<u8> {
    let count = usize::from(plain[5]);
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for record in plain[12..].chunks(16).take(count) {
        let (offset, length) = table(plain, &record[..4]);
        directory.extend(
            [
                &record[..4],
                &((44 + 20 * count + data.len()) as u32).to_be_bytes(),
                &record[12..],
                &record[12..],
                &record[4..8],
            ]
            .concat(),
        );
        data.extend(&plain[offset..offset + length]);
        data.resize(data.len().next_multiple_of(4), 0);
    }
    let sizes = [
        44 + directory.len() + data.len(),
        count << 16,
        12 + 16 * count + data.len(),
    ]
    .map(|size| (size as u32).to_be_bytes())
    .concat();
    [b"wOFF", &plain[..4], &sizes, &[0; 24], &directory, &data].concat()
}

/// Each table must be shorter than 16 KiB.
pub fn woff2(plain: &[u8]) -> Vec<u8> {
    let number = |at: usize| u32::from_be_bytes(plain[at..at + 4].try_into().unwrap()) as usize;
    let (count, mut directory, mut data) = (number(4) >> 16, Vec::new(), Vec::<u8>::new());
    for record in (0..count).map(|table| 12 + 16 * table) {
        let (tag, length) = (&plain[record..record + 4], number(record + 12));
        // Each table is named in full and not transformed, and its length is in base 128.
        directory.push(if tag == b"glyf" || tag == b"loca" {
            0xff
        } else {
            0x3f
        });
        directory.extend(tag);
        directory.extend(
            [length >> 7 | 0x80, length & 0x7f]
                .map(|digit| digit as u8)
                .iter()
                .skip(usize::from(length < 128)),
        );
        data.extend(&plain[number(record + 8)..][..length]);
    }
    // Brotli can hold bytes as they are, in one block before an empty last one.
    let mut body = [
        &((data.len() as u32 - 1) << 4 | 1 << 20).to_le_bytes()[..3],
        &data,
        &[3],
    ]
    .concat();
    let packed = body.len();
    body.resize(
        (directory.len() + packed).next_multiple_of(4) - directory.len(),
        0,
    );
    let sizes = [
        48 + directory.len() + body.len(),
        count << 16,
        plain.len(),
        packed,
    ];
    let sizes = sizes.map(|size| (size as u32).to_be_bytes()).concat();
    [b"wOF2", &plain[..4], &sizes, &[0; 24], &directory, &body].concat()
}
