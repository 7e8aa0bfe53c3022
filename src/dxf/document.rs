//! The first pass over a file, which reads its header and tables, and notes where its blocks and
//! its entities begin.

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

/// What is needed to draw a file's entities. The maps are indexed by the [`key`] of a name.
pub(super) struct Document<'a> {
    pub units: Option<Units>,
    /// The factor for all line types, from `$LTSCALE`.
    pub line_scale: f64,
    pub layers: HashMap<Vec<u8>, Layer<'a>>,
    /// The pattern of each line type. A positive length is a dash, a negative one a gap, and zero a
    /// dot.
    pub line_types: HashMap<Vec<u8>, Vec<f64>>,
    pub blocks: HashMap<Vec<u8>, Block<'a>>,
    /// The start of the `ENTITIES` section.
    pub entities: Option<GroupReader<'a>>,
    code_page: &'static Encoding,
    start: GroupReader<'a>,
    /// The objects that define clips, which are read on first use.
    objects: OnceCell<Objects<'a>>,
}

/// An entry of the table of layers.
#[derive(Clone, Copy)]
pub(super) struct Layer<'a> {
    pub name: &'a [u8],
    pub color: Color,
    pub line_type: &'a [u8],
    /// Whether it is switched off, or not for plotting. A block that is inserted on it still shows
    /// what it has on other layers.
    pub is_off: bool,
    /// Whether it is frozen, which also hides the whole of any block that is inserted on it.
    pub is_frozen: bool,
}

/// The definition of a block.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    /// The point of the block that an `INSERT` places.
    pub base: Point3,
    /// The position of its first entity.
    pub entities: GroupReader<'a>,
    /// Whether it is an external reference, whose entities are in another file.
    pub is_external: bool,
}

impl<'a> Document<'a> {
    /// Scans the file. Records are recognised by their kind and not by their section, so that a
    /// stray or missing `ENDSEC` does no harm.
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
                    // The blocks usually come first. If they haven't, the scan goes on to look for
                    // them.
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

    /// Decodes one of the file's strings.
    pub fn string(&self, bytes: &[u8]) -> String {
        decode(bytes, self.code_page)
    }

    /// Returns the clip of an `INSERT`, if it has one. Few files have any, so the objects are read
    /// only once an `INSERT` points at them.
    pub fn filter(&self, insert: &Record<'_>) -> Result<Option<Filter>, BadFilter> {
        if insert.text(EXTENSION).is_none() {
            return Ok(None);
        }
        self.objects
            .get_or_init(|| Objects::read(self.start))
            .filter(insert)
    }

    /// Reads the header variables that we use. Each is a name (group 9) followed by its value.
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
    /// Returns the defaults for a layer that is not in the table.
    pub fn plain(name: &'a [u8]) -> Self {
        Self {
            name,
            color: Color::BLACK,
            line_type: b"",
            is_off: is_defpoints(name),
            is_frozen: false,
        }
    }

    /// Reads a `LAYER` record. A negative colour (group 62) means off, and a zero in group 290 not
    /// for plotting.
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

/// Whether this is the layer `Defpoints`, which CAD programs never plot, whatever its flags say.
/// R12 has no flag for plotting at all.
fn is_defpoints(name: &[u8]) -> bool {
    name.eq_ignore_ascii_case(b"Defpoints")
}
