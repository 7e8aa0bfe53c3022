//! Writes the sections around the entities of DXF 2004: header, tables, blocks and objects.
//!
//! Several tables are empty, but CAD programs refuse a file that lacks any of them.

use kurbo::{Point, Rect};

use super::groups::{GroupWriter, Handle};
use super::layers::basic_color_number;
use crate::drawing::Color;
use crate::plot::Plot;

/// The owner of all entities.
pub(super) const MODEL_SPACE: Handle = Handle(1);
const PAPER_SPACE: Handle = Handle(2);
const ROOT: Handle = Handle(3);
const GROUPS: Handle = Handle(4);
const PLOT_STYLES: Handle = Handle(5);
const PLOT_STYLE: Handle = Handle(6);
const SPACES: [(&str, Handle); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];
/// The value of `$INSUNITS` for millimetres.
const MILLIMETRES: usize = 4;

/// Writes everything before the first entity.
pub(super) fn begin(groups: &mut GroupWriter, plot: &Plot, names: &[String], ink: Rect) {
    header(groups, "AC1018", Some(Handle::SEED), plot, ink);
    next_section(groups, "CLASSES");
    next_section(groups, "TABLES");
    tables(groups, plot, names);
    next_section(groups, "BLOCKS");
    for (name, owner) in SPACES {
        let [opening, closing] = [groups.new_handle(), groups.new_handle()];
        groups
            .string(0, "BLOCK")
            .handle(5, opening)
            .handle(330, owner)
            .string(100, "AcDbEntity")
            .string(8, "0");
        groups
            .string(100, "AcDbBlockBegin")
            .string(2, name)
            .integer(70, 0)
            .point_3d(10, Point::ZERO)
            .string(3, name)
            .string(1, "");
        groups
            .string(0, "ENDBLK")
            .handle(5, closing)
            .handle(330, owner)
            .string(100, "AcDbEntity")
            .string(8, "0")
            .string(100, "AcDbBlockEnd");
    }
    next_section(groups, "ENTITIES");
}

/// Opens the `HEADER` section and writes its variables, for either version.
///
/// R12 defines no variables for the units. They are written all the same, since an old reader skips
/// what it doesn't know, and a newer one would have to guess.
pub(super) fn header(
    groups: &mut GroupWriter,
    version: &str,
    seed: Option<Handle>,
    plot: &Plot,
    ink: Rect,
) {
    groups.string(0, "SECTION").string(2, "HEADER");
    groups
        .string(9, "$ACADVER")
        .string(1, version)
        .string(9, "$DWGCODEPAGE")
        .string(3, "ANSI_1252");
    groups
        .string(9, "$EXTMIN")
        .point_3d(10, ink.origin())
        .string(9, "$EXTMAX")
        .point_3d(10, Point::new(ink.x1, ink.y1));
    groups
        .string(9, "$LIMMIN")
        .point(10, Point::ZERO)
        .string(9, "$LIMMAX")
        .point(10, plot.page.to_vec2().to_point());
    if let Some(seed) = seed {
        groups.string(9, "$HANDSEED").handle(5, seed);
    }
    groups
        .string(9, "$MEASUREMENT")
        .integer(70, 1)
        .string(9, "$INSUNITS")
        .integer(70, MILLIMETRES);
}

/// Writes everything after the last entity.
pub(super) fn end(groups: &mut GroupWriter) {
    next_section(groups, "OBJECTS");
    let mut dictionary = |kind: &str, handle: Handle, owner: Handle, entries: &[(&str, Handle)]| {
        groups
            .string(0, kind)
            .handle(5, handle)
            .handle(330, owner)
            .string(100, "AcDbDictionary")
            .integer(281, 1);
        entries
            .iter()
            .for_each(|&(name, entry)| _ = groups.string(3, name).handle(350, entry));
    };
    dictionary(
        "DICTIONARY",
        ROOT,
        Handle::NONE,
        &[("ACAD_GROUP", GROUPS), ("ACAD_PLOTSTYLENAME", PLOT_STYLES)],
    );
    dictionary("DICTIONARY", GROUPS, ROOT, &[]);
    dictionary(
        "ACDBDICTIONARYWDFLT",
        PLOT_STYLES,
        ROOT,
        &[("Normal", PLOT_STYLE)],
    );
    groups
        .string(100, "AcDbDictionaryWithDefault")
        .handle(340, PLOT_STYLE);
    groups
        .string(0, "ACDBPLACEHOLDER")
        .handle(5, PLOT_STYLE)
        .handle(330, PLOT_STYLES);
    groups.string(0, "ENDSEC").string(0, "EOF");
}

pub(super) fn next_section(groups: &mut GroupWriter, name: &str) {
    groups
        .string(0, "ENDSEC")
        .string(0, "SECTION")
        .string(2, name);
}

fn tables(groups: &mut GroupWriter, plot: &Plot, names: &[String]) {
    table(groups, "VPORT", "Viewport", &[], |_, _| {});
    table(
        groups,
        "LTYPE",
        "Linetype",
        &["ByBlock", "ByLayer", "Continuous"],
        |groups, _| {
            groups
                .string(3, "")
                .integer(72, 65)
                .integer(73, 0)
                .integer(40, 0);
        },
    );
    let layers = Vec::from_iter(["0"].into_iter().chain(names.iter().map(String::as_str)));
    table(groups, "LAYER", "Layer", &layers, |groups, index| {
        let color @ Color { red, green, blue } = index
            .checked_sub(1)
            .map_or(Color::BLACK, |index| plot.layers[index].color);
        groups.integer(62, basic_color_number(color));
        // True black would not show on the dark screen of a CAD program.
        if color != Color::BLACK {
            groups.integer(420, u32::from_be_bytes([0, red, green, blue]) as usize);
        }
        groups
            .string(6, "Continuous")
            .string(370, "-3")
            .handle(390, PLOT_STYLE);
    });
    table(groups, "STYLE", "TextStyle", &["Standard"], |groups, _| {
        groups
            .integer(40, 0)
            .integer(41, 1)
            .integer(50, 0)
            .integer(71, 0)
            .integer(42, 1)
            .string(3, "txt")
            .string(4, "");
    });
    table(groups, "VIEW", "View", &[], |_, _| {});
    table(groups, "UCS", "UCS", &[], |_, _| {});
    table(groups, "APPID", "RegApp", &["ACAD"], |_, _| {});
    table(groups, "DIMSTYLE", "DimStyle", &[], |_, _| {});
    table(
        groups,
        "BLOCK_RECORD",
        "Block",
        &SPACES.map(|space| space.0),
        |_, _| {},
    );
}

/// Writes a symbol table with one record for each name. `finish` gets a record's index, and writes
/// the groups that follow its name and flags.
fn table(
    groups: &mut GroupWriter,
    kind: &str,
    class: &str,
    names: &[&str],
    finish: impl Fn(&mut GroupWriter, usize),
) {
    let table = groups.new_handle();
    groups
        .string(0, "TABLE")
        .string(2, kind)
        .handle(5, table)
        .handle(330, Handle::NONE)
        .string(100, "AcDbSymbolTable")
        .integer(70, names.len());
    if kind == "DIMSTYLE" {
        groups.string(100, "AcDbDimStyleTable");
    }
    for (index, name) in names.iter().enumerate() {
        let handle = if kind == "BLOCK_RECORD" {
            SPACES[index].1
        } else {
            groups.new_handle()
        };
        groups
            .string(0, kind)
            .handle(5, handle)
            .handle(330, table)
            .string(100, "AcDbSymbolTableRecord");
        finish(
            groups
                .string(100, &format!("AcDb{class}TableRecord"))
                .string(2, name)
                .integer(70, 0),
            index,
        );
    }
    groups.string(0, "ENDTAB");
}
