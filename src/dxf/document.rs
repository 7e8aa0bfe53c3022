//! The header and the tables of a file, and where its blocks and its entities begin.

use std::cell::OnceCell;
use std::collections::HashMap;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::colors::own_color;
use super::groups::GroupReader;
use super::objects::{BadFilter, EXTENSION, Filter, Objects};
use super::record::Record;
use super::strings::{code_page, decode, key};
use super::{ReadError, Units};
use crate::Point3;
use crate::drawing::Color;

pub(super) struct Document<'a> {
    pub units: Option<Units>,
    pub line_scale: f64,
    pub layers: HashMap<Vec<u8>, Layer<'a>>,
    /// Dashes are above zero, gaps below it, and a dot is zero.
    pub line_types: HashMap<Vec<u8>, Vec<f64>>,
    pub blocks: HashMap<Vec<u8>, Block<'a>>,
    pub entities: Option<GroupReader<'a>>,
    code_page: &'static Encoding,
    start: GroupReader<'a>,
    objects: OnceCell<Objects<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Layer<'a> {
    pub name: &'a [u8],
    pub color: Color,
    pub line_type: &'a [u8],
    /// Whether it is off, or not for plotting. What a block on it has on other layers still shows.
    pub is_off: bool,
    pub is_frozen: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub base: Point3,
    pub entities: GroupReader<'a>,
    /// Whether it stands for another file.
    pub is_external: bool,
}

impl<'a> Document<'a> {
    /// Records are known by their kind, so that a stray or missing `ENDSEC` does no harm.
    pub fn read(start: GroupReader<'a>) -> Result<Self, ReadError> {
        let mut document = Self {
            units: None,
            line_scale: 1.0,
            layers: HashMap::new(),
            line_types: HashMap::new(),
            blocks: HashMap::new(),
            entities: None,
            code_page: WINDOWS_1252,
            start,
            objects: OnceCell::new(),
        };
        let mut record = Record::before(start);
        let mut has_blocks = false;
        while record.advance()? {
            let name = record.text(2).unwrap_or_default().trim_ascii();
            match (record.kind, name) {
                (b"SECTION", b"ENTITIES") => {
                    document.entities.get_or_insert(record.after);
                    if has_blocks {
                        break;
                    }
                }
                (b"SECTION", b"BLOCKS") => has_blocks = true,
                (b"LAYER", _) => {
                    _ = document
                        .layers
                        .insert(key(name), Layer::read(name, &record))
                }
                (b"LTYPE", _) => {
                    _ = document.line_types.insert(
                        key(name),
                        record
                            .all(49)
                            .map(|group| group.number)
                            .filter(|length| !length.is_nan())
                            .collect(),
                    )
                }
                (b"BLOCK", _) => {
                    _ = document.blocks.insert(
                        key(name),
                        Block {
                            base: record.point_3d(10),
                            entities: record.after,
                            is_external: record.has_flag(70, 4),
                        },
                    )
                }
                _ => document.read_variables(&record),
            }
        }
        if document.entities.is_none() && record.kind.is_empty() {
            return Err(ReadError::at(
                record.after.line,
                "the file is cut short, before its entities",
            ));
        }
        Ok(document)
    }

    pub fn string(&self, bytes: &[u8]) -> String {
        decode(bytes, self.code_page)
    }

    /// The clip of an `INSERT`. Few files have any, so the objects are read only once an `INSERT`
    /// points at them.
    pub fn filter(&self, insert: &Record<'_>) -> Result<Option<Filter>, BadFilter> {
        if insert.text(EXTENSION).is_none() {
            return Ok(None);
        }
        self.objects
            .get_or_init(|| Objects::read(self.start))
            .filter(insert)
    }

    fn read_variables(&mut self, record: &Record<'_>) {
        for pair in record.groups.windows(2).filter(|pair| pair[0].code == 9) {
            match pair[0].text.trim_ascii() {
                b"$INSUNITS" => self.units = Units::of_header(pair[1].number as usize),
                b"$LTSCALE" if pair[1].number > 0.0 => self.line_scale = pair[1].number,
                b"$DWGCODEPAGE" => self.code_page = code_page(pair[1].text),
                _ => {}
            }
        }
    }
}

impl<'a> Layer<'a> {
    /// A layer that the table lacks.
    pub fn plain(name: &'a [u8]) -> Self {
        Self {
            name,
            color: Color::BLACK,
            line_type: b"",
            is_off: is_defpoints(name),
            is_frozen: false,
        }
    }

    fn read(name: &'a [u8], record: &Record<'a>) -> Self {
        Self {
            name,
            color: own_color(record).unwrap_or(Color::BLACK),
            line_type: record.text(6).unwrap_or_default(),
            is_off: is_defpoints(name) || record.number(62) < 0.0 || record.find(290) == Some(0.0),
            is_frozen: record.has_flag(70, 1),
        }
    }
}

/// CAD programs never plot this layer, whatever its flags say. R12 has no flag for that at all.
fn is_defpoints(name: &[u8]) -> bool {
    name.eq_ignore_ascii_case(b"Defpoints")
}
