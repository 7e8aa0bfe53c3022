//! Writes a plot as DXF 2004 or R12, in millimetres, with Y up from the page's bottom left.
//!
//! `tables.rs` and `r12.rs` write the sections around the entities, `entities.rs` writes the
//! strokes, and `groups.rs` has the syntax. See `docs/formats.md`, "DXF".

mod entities;
mod groups;
mod layers;
mod r12;
mod tables;

use std::io::{self, Write};

use kurbo::Affine;

use self::entities::EntityWriter;
use self::groups::GroupWriter;
use super::grid::Grid;
use super::true_curves::TrueCurves;
use super::{DxfVersion, WriteOptions};
use crate::plot::Plot;

/// Numbers get this many more decimals than the tolerance needs. Readers compute an arc's ends from
/// its centre and angles, and join only the entities whose ends then coincide.
const EXTRA_DECIMALS: u8 = 3;

pub(super) fn write(
    plot: &Plot,
    grid: Grid,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> io::Result<()> {
    let y_up = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, plot.page.height]);
    let version = options.dxf_version;
    let names = layers::names(&plot.layers, version);
    let mut groups = GroupWriter::new(grid.finer(EXTRA_DECIMALS));
    let ink = y_up.transform_rect_bbox(plot.bounds().unwrap_or(plot.page.to_rect()));
    match version {
        DxfVersion::R2004 => tables::begin(&mut groups, plot, &names, ink),
        DxfVersion::R12 => r12::begin(&mut groups, plot, &names, ink),
    }
    let mut segments = Vec::new();
    for (layer, name) in plot.layers.iter().zip(&names) {
        let curves = TrueCurves::new(plot, layer, grid);
        let curves = if options.arcs {
            curves
        } else {
            curves.straight()
        };
        for index in 0..layer.strokes.len() {
            let (start, budget) = curves.stroke(index, &mut segments);
            segments
                .iter_mut()
                .for_each(|segment| *segment = y_up * *segment);
            if version == DxfVersion::R12 {
                r12::fit_arcs(&mut segments, budget - grid.error());
            }
            EntityWriter {
                groups: &mut groups,
                layer: name,
                version,
                budget,
                only_polylines: !options.arcs,
            }
            .stroke(y_up * start, &segments);
            groups.flush_to(out)?;
        }
    }
    match version {
        DxfVersion::R2004 => tables::end(&mut groups),
        DxfVersion::R12 => r12::end(&mut groups),
    }
    groups.flush_to(out)
}
