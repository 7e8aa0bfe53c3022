//! Edits the OpenType tables of a font before usvg gets it.

/// A font file in memory, and the offset of one font's table directory in it.
pub(super) struct Tables {
    pub bytes: Vec<u8>,
    directory: usize,
}

impl Tables {
    /// The font at `index` of a file that is not a web font.
    pub fn new(bytes: Vec<u8>, index: u32) -> Self {
        let mut tables = Self {
            bytes,
            directory: 0,
        };
        if tables.bytes.starts_with(b"ttcf") {
            tables.directory = tables.number(12 + 4 * index as usize, 4);
        }
        tables
    }

    /// A font whose only glyph is an empty one for `character`, about as wide as a space or a letter.
    pub fn blank(character: char) -> Self {
        let advance = if character == ' ' { 280 } else { 500 };
        // The tables are written as 16-bit words. `head` has its version, its magic number and 1000
        // units per em. `hhea` has an ascender, a descender and one metric.
        let head = [&[1, 0, 0, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000][..], &[0; 17]].concat();
        let hhea = [&[1, 0, 800, -200_i16 as u16][..], &[0; 13], &[1]].concat();
        let tables: [(&[u8; 4], &[u16]); 5] = [
            (b"cmap", &[]),
            (b"head", &head),
            (b"hhea", &hhea),
            (b"hmtx", &[advance, 0, 0]),
            (b"maxp", &[0, 0x5000, 2]),
        ];
        let mut bytes = shorts(&[1, 0, tables.len() as u16, 0, 0, 0]);
        for (tag, _) in tables {
            bytes.extend(tag.iter().chain(&[0; 12]));
        }
        let mut font = Self::new(bytes, 0);
        for (tag, table) in tables {
            font.replace(tag, &shorts(table));
        }
        font.set_characters(&[(character, 1)]);
        font
    }

    /// Empties the tables of glyphs that are pictures, which then fall back on their outlines. usvg
    /// would read an SVG glyph outside our limits, and would open the files that it links to.
    pub fn remove_pictures(&mut self) {
        for tag in [b"SVG ", b"sbix", b"CBLC", b"EBLC"] {
            self.replace(tag, &[]);
        }
    }

    /// Renames the features for optional ligatures, so that a shaper doesn't find them.
    pub fn remove_ligatures(&mut self) {
        let Some(&record) = self.records(b"GSUB").first() else {
            return;
        };
        // The record holds the table's offset at byte 8, and the table that of its feature list at
        // byte 6.
        let table = self.number(record + 8, 4);
        let list = table.saturating_add(self.number(table.saturating_add(6), 2));
        let count = self.number(list, 2);
        let features = self
            .bytes
            .get_mut(list.saturating_add(2)..)
            .unwrap_or_default();
        for feature in features.chunks_exact_mut(6).take(count) {
            if matches!(&feature[..4], b"liga" | b"clig" | b"calt") {
                feature[3] = b'_';
            }
        }
    }

    /// Replaces the character map by one of format 12. The characters must be in order.
    pub fn set_characters(&mut self, glyphs: &[(char, u32)]) {
        let count = glyphs.len() as u32;
        let groups = glyphs
            .iter()
            .flat_map(|&(character, glyph)| [character.into(), character.into(), glyph]);
        // One subtable, for platform 3 and encoding 10, at offset 12 and of format 12. Its length,
        // its language and one group for each character follow.
        let mut table = shorts(&[0, 1, 3, 10, 0, 12, 12, 0]);
        let numbers = [16 + 12 * count, 0, count].into_iter().chain(groups);
        table.extend(numbers.flat_map(u32::to_be_bytes));
        self.replace(b"cmap", &table);
    }

    /// Appends a table, and points the directory at it, if the font has one with that tag.
    fn replace(&mut self, tag: &[u8; 4], table: &[u8]) {
        let records = self.records(tag);
        if records.is_empty() {
            return;
        }
        let start = self.bytes.len().next_multiple_of(4);
        self.bytes.reserve_exact(4 + table.len());
        self.bytes.resize(start, 0);
        self.bytes.extend(table);
        let place = [start, table.len()].map(|number| (number as u32).to_be_bytes());
        for record in records {
            self.bytes[record + 8..record + 16].copy_from_slice(place.as_flattened());
        }
    }

    /// Returns the offsets of the directory's records with this tag. A damaged font may have
    /// several.
    fn records(&self, tag: &[u8; 4]) -> Vec<usize> {
        let count = self.number(self.directory.saturating_add(4), 2);
        let first = self.directory.saturating_add(12);
        let records = self.bytes.get(first..).unwrap_or_default().chunks_exact(16);
        records
            .take(count)
            .enumerate()
            .filter(|(_, record)| record.starts_with(tag))
            .map(|(index, _)| first + 16 * index)
            .collect()
    }

    /// The big-endian number of `size` bytes at `offset`, or zero past the end.
    fn number(&self, offset: usize, size: usize) -> usize {
        let digits = self.bytes.get(offset..).and_then(|rest| rest.get(..size));
        let digits = digits.unwrap_or_default().iter();
        digits.fold(0, |value, &byte| value << 8 | usize::from(byte))
    }
}

/// Encodes 16-bit numbers as big-endian bytes.
fn shorts(values: &[u16]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_be_bytes())
        .collect()
}
