//! All that stands around the entities. CAD programs refuse a file that lacks any of these tables.

use kurbo::{Point, Rect};

use super::groups::{Groups, Handle};
use super::layers::color_number;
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
const MILLIMETRES: usize = 4;

/// Writes all before the first entity.
pub(super) fn begin(groups: &mut Groups, plot: &Plot, names: &[String], ink: Rect) {
    header(groups, "AC1018", Some(Handle::SEED), plot, ink);
    next_section(groups, "CLASSES");
    next_section(groups, "TABLES");
    tables(groups, plot, names);
    next_section(groups, "BLOCKS");
    for (name, owner) in SPACES {
        let [opening, closing] = [groups.new_handle(), groups.new_handle()];
        groups
            .word(0, "BLOCK")
            .handle(5, opening)
            .handle(330, owner)
            .word(100, "AcDbEntity")
            .word(8, "0");
        groups
            .word(100, "AcDbBlockBegin")
            .word(2, name)
            .whole(70, 0)
            .point_3d(10, Point::ZERO)
            .word(3, name)
            .word(1, "");
        groups
            .word(0, "ENDBLK")
            .handle(5, closing)
            .handle(330, owner)
            .word(100, "AcDbEntity")
            .word(8, "0")
            .word(100, "AcDbBlockEnd");
    }
    next_section(groups, "ENTITIES");
}

/// R12 has no variables for the units. They are written all the same, since a reader skips those
/// that it doesn't know, and newer ones would have to guess.
pub(super) fn header(
    groups: &mut Groups,
    version: &str,
    seed: Option<Handle>,
    plot: &Plot,
    ink: Rect,
) {
    groups.word(0, "SECTION").word(2, "HEADER");
    groups
        .word(9, "$ACADVER")
        .word(1, version)
        .word(9, "$DWGCODEPAGE")
        .word(3, "ANSI_1252");
    groups
        .word(9, "$EXTMIN")
        .point_3d(10, ink.origin())
        .word(9, "$EXTMAX")
        .point_3d(10, Point::new(ink.x1, ink.y1));
    groups
        .word(9, "$LIMMIN")
        .point(10, Point::ZERO)
        .word(9, "$LIMMAX")
        .point(10, plot.page.to_vec2().to_point());
    if let Some(seed) = seed {
        groups.word(9, "$HANDSEED").handle(5, seed);
    }
    groups
        .word(9, "$MEASUREMENT")
        .whole(70, 1)
        .word(9, "$INSUNITS")
        .whole(70, MILLIMETRES);
}

/// Writes all after the last entity.
pub(super) fn end(groups: &mut Groups) {
    next_section(groups, "OBJECTS");
    let mut dictionary = |kind: &str, own: Handle, owner: Handle, entries: &[(&str, Handle)]| {
        groups
            .word(0, kind)
            .handle(5, own)
            .handle(330, owner)
            .word(100, "AcDbDictionary")
            .whole(281, 1);
        entries
            .iter()
            .for_each(|&(name, entry)| _ = groups.word(3, name).handle(350, entry));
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
        .word(100, "AcDbDictionaryWithDefault")
        .handle(340, PLOT_STYLE);
    groups
        .word(0, "ACDBPLACEHOLDER")
        .handle(5, PLOT_STYLE)
        .handle(330, PLOT_STYLES);
    groups.word(0, "ENDSEC").word(0, "EOF");
}

pub(super) fn next_section(groups: &mut Groups, name: &str) {
    groups.word(0, "ENDSEC").word(0, "SECTION").word(2, name);
}

fn tables(groups: &mut Groups, plot: &Plot, names: &[String]) {
    table(groups, "VPORT", "Viewport", &[], |_, _| {});
    table(
        groups,
        "LTYPE",
        "Linetype",
        &["ByBlock", "ByLayer", "Continuous"],
        |groups, _| {
            groups.word(3, "").whole(72, 65).whole(73, 0).whole(40, 0);
        },
    );
    let layers = Vec::from_iter(["0"].into_iter().chain(names.iter().map(String::as_str)));
    table(groups, "LAYER", "Layer", &layers, |groups, index| {
        let color @ Color { red, green, blue } = index
            .checked_sub(1)
            .map_or(Color::BLACK, |index| plot.layers[index].color);
        groups.whole(62, color_number(color));
        // True black would not show on the dark screen of a CAD program.
        if color != Color::BLACK {
            groups.whole(420, u32::from_be_bytes([0, red, green, blue]) as usize);
        }
        groups
            .word(6, "Continuous")
            .word(370, "-3")
            .handle(390, PLOT_STYLE);
    });
    table(groups, "STYLE", "TextStyle", &["Standard"], |groups, _| {
        groups
            .whole(40, 0)
            .whole(41, 1)
            .whole(50, 0)
            .whole(71, 0)
            .whole(42, 1)
            .word(3, "txt")
            .word(4, "");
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

/// `finish` writes the groups of a record that follow its name.
fn table(
    groups: &mut Groups,
    kind: &str,
    class: &str,
    names: &[&str],
    finish: impl Fn(&mut Groups, usize),
) {
    let table = groups.new_handle();
    groups
        .word(0, "TABLE")
        .word(2, kind)
        .handle(5, table)
        .handle(330, Handle::NONE)
        .word(100, "AcDbSymbolTable")
        .whole(70, names.len());
    if kind == "DIMSTYLE" {
        groups.word(100, "AcDbDimStyleTable");
    }
    for (index, name) in names.iter().enumerate() {
        let own = if kind == "BLOCK_RECORD" {
            SPACES[index].1
        } else {
            groups.new_handle()
        };
        groups
            .word(0, kind)
            .handle(5, own)
            .handle(330, table)
            .word(100, "AcDbSymbolTableRecord");
        finish(
            groups
                .word(100, &format!("AcDb{class}TableRecord"))
                .word(2, name)
                .whole(70, 0),
            index,
        );
    }
    groups.word(0, "ENDTAB");
}
