//! The flags that say which files a plot becomes, and for which machine.

use std::path::PathBuf;

use clap::Args;
use loftsman::output::{DxfVersion, Origin};

use super::layers::LayerFlags;

#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// A file to write, or - for standard output; may repeat. The extension chooses the format:
    /// .svg, .gcode (.nc), .hpgl (.plt), .dxf, .json, or .png or .html for a preview. For `plot`, a
    /// name that ends in / is a folder. With no output, only the summary is shown
    #[arg(short, long = "output", value_name = "OUT")]
    pub outputs: Vec<PathBuf>,
    /// The format for standard output, for a folder, and for names with no known extension: svg,
    /// gcode, hpgl, dxf, json, png or html
    #[arg(long)]
    pub format: Option<String>,
    /// A built-in device (see `loftsman devices`) or a TOML profile [default: grbl or hpgl]
    #[arg(long, value_name = "NAME|FILE")]
    pub device: Option<PathBuf>,
    /// The size of the machine's bed, or a model that the device lists; a plot that would leave it
    /// is refused
    #[arg(long, value_name = "SIZE|MODEL")]
    pub bed: Option<String>,
    /// The point of the page that is the machine's zero [default: the device's]
    #[arg(long, value_name = "POINT", value_enum)]
    pub origin: Option<Origin>,
    /// The point of the bed at which that zero lies [default: the device's]
    #[arg(long, value_name = "POINT", value_enum)]
    pub bed_origin: Option<Origin>,
    #[command(flatten)]
    pub layers: LayerFlags,
    /// Write one file per layer, as OUT-NUMBER-NAME
    #[arg(long)]
    pub split_layers: bool,
    /// Pause for each change of pen. With no --pen, that is before each new layer
    #[arg(long)]
    pub pause: bool,
    /// Write straight lines only, also in DXF and for a machine that has arcs
    #[arg(long)]
    pub no_arcs: bool,
    /// Also write a program that traces the job's bounds with the tool off
    #[arg(long, value_name = "FILE")]
    pub frame: Option<PathBuf>,
    /// Keep arcs and Béziers in SVG, for other software
    #[arg(long)]
    pub curves: bool,
    /// The version of DXF to write [default: r2004]
    #[arg(long, value_name = "VERSION", value_enum, ignore_case = true)]
    pub dxf_version: Option<DxfVersion>,
    /// Write the summary's figures to this file as JSON
    #[arg(long, value_name = "FILE")]
    pub stats: Option<PathBuf>,
    /// Show pen-up travel in the preview
    #[arg(long)]
    pub show_travel: bool,
    /// The longer side of the preview, in pixels
    #[arg(long, value_name = "PIXELS")]
    pub preview_size: Option<u32>,
    /// Leave out the summary
    #[arg(short, long)]
    pub quiet: bool,
}
