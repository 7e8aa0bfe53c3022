//! Warnings of the plotting flags that can do nothing in a call.

use clap::{Args, Command};
use loftsman::output::{Device, Format};
use loftsman::plot::{FillMode, LayerPlan, LayerSettings, PlotOptions, RouteMode};

use crate::delivery::DeliveryFlags;
use crate::given::{self, warn_unless};
use crate::messages;

/// Warns of the flags that depend on another one, which is missing.
pub fn in_plot(options: &PlotOptions, plan: &LayerPlan) {
    let layers = || plan.layers.iter().map(|(_, settings)| settings);
    let fills = Vec::from_iter(layers().filter_map(|own| own.fill).chain([options.fill]));
    let has_hatch = fills.contains(&FillMode::Hatch);
    let has_lines = has_hatch || fills.contains(&FillMode::Concentric);
    let has_tabs = layers().chain([&plan.job]).any(|own| own.tabs > Some(0));
    let of_lines = ["hatch-spacing", "tone", "inset", "fill-border"];
    warn_unless(has_lines, &of_lines, "without --fill hatch or concentric");
    let of_hatch = ["hatch-angle", "cross-hatch", "no-link"];
    warn_unless(has_hatch, &of_hatch, "without --fill hatch");
    warn_unless(has_tabs, &["tab-width"], "without --tabs");
    let joins = options.route.mode != RouteMode::None;
    let makes_contours = ["kerf", "tabs", "inner-first", "min-length", "set"].map(given::has);
    warn_unless(
        joins || makes_contours.contains(&true),
        &["join"],
        "with --route none",
    );
    let has_pens = layers().any(|own| own.pen.is_some());
    warn_unless(
        has_pens,
        &["group-pens"],
        "unless --pen gives several layers one pen",
    );

    // One layer may go by several names, so a setting counts as used if any layer could use it.
    for (name, own) in &plan.layers {
        let LayerSettings {
            hatch_spacing,
            hatch_angle,
            cross_hatch,
            tab_width,
            ..
        } = own;
        let hatches = own.fill.map_or(has_hatch, |fill| fill == FillMode::Hatch);
        let has_lines = own
            .fill
            .map_or(has_lines, |fill| hatches || fill == FillMode::Concentric);
        let keys = [
            (
                "hatch-spacing",
                hatch_spacing.is_some() && !has_lines,
                "fill=hatch or concentric",
            ),
            (
                "hatch-angle",
                hatch_angle.is_some() && !hatches,
                "fill=hatch",
            ),
            (
                "cross-hatch",
                *cross_hatch == Some(true) && !hatches,
                "fill=hatch",
            ),
            ("tab-width", tab_width.is_some() && !has_tabs, "tabs"),
        ];
        for (key, _, needed) in keys.iter().filter(|key| key.1) {
            messages::say(&format!(
                "warning: {key} has no effect on the layer {name} without {needed}"
            ));
        }
    }
}

/// Warns of the flags that none of the outputs takes. With no output, the summary shows them.
pub fn in_outputs(formats: &[Format], device: Option<&Device>, plan: &LayerPlan) {
    if formats.is_empty() {
        return;
    }
    let has = |format| formats.contains(&format);
    let has_program = has(Format::Gcode) || has(Format::Hpgl);
    let has_axidraw = has(Format::Svg) && device.is_some_and(|own| own.format() == Format::Svg);
    // A preview stands for the program of the device that is named, so a whole job can be looked at.
    let previews_device = device.is_some()
        && formats
            .iter()
            .all(|format| matches!(format, Format::Png | Format::Html));
    let has_program = has_program || previews_device;
    let has_machine = has_program || has_axidraw;
    // These two show a job's settings and its time.
    let has_report = has(Format::Html) || given::has("stats");
    const NO_PROGRAM: &str = "without a G-code or HP-GL output";

    let of_tool = ["power", "feed", "passes", "air", "refill"];
    warn_unless(has_machine || has_report, &of_tool, NO_PROGRAM);
    for (name, own) in plan.layers.iter().filter(|_| !has_machine && !has_report) {
        if own.power.is_some() || own.feed.is_some() || own.passes.is_some() || own.air.is_some() {
            messages::say(&format!(
                "warning: the power, feed, passes and air of the layer {name} have no effect {NO_PROGRAM}"
            ));
        }
    }
    let has_frame = given::has("frame");
    warn_unless(
        has_program || has_frame,
        &["blade-offset", "align-blade"],
        NO_PROGRAM,
    );
    warn_unless(has_machine, &["pause"], NO_PROGRAM);
    let has_bed = has_machine || has_frame || has(Format::Html);
    warn_unless(has_bed, &["bed", "bed-origin"], NO_PROGRAM);
    let knows_bed = given::has("bed") || device.is_some_and(|own| own.bed().is_some());
    let has_sheets = device.is_some_and(|own| own.format() == Format::Hpgl);
    warn_unless(
        !has_bed || knows_bed || has_sheets,
        &["bed-origin"],
        "without --bed",
    );
    warn_unless(
        has_bed || has_report || given::has("to-zero"),
        &["origin"],
        NO_PROGRAM,
    );
    let shows_pens = has_machine || has_report || has(Format::Json) || given::has("group-pens");
    warn_unless(shows_pens, &["pen", "pen-per-layer"], NO_PROGRAM);
    warn_unless(
        has_program || has_report || has(Format::Dxf),
        &["no-arcs"],
        "without a G-code, HP-GL or DXF output",
    );
    warn_unless(has(Format::Dxf), &["dxf-version"], "without a DXF output");
    warn_unless(has(Format::Svg), &["curves"], "without an SVG output");
    warn_unless(
        has(Format::Png),
        &["show-travel", "preview-size"],
        "without a PNG output",
    );
    warn_unless(
        has(Format::Svg) || has(Format::Png) || has(Format::Html) || given::has("inset"),
        &["pen-width"],
        "without --inset, an SVG output or a preview",
    );
}

/// Warns of the flags that apply to what only a drawing's file has, for a command that makes plain
/// shapes itself.
pub fn without_a_file(has_fills: bool) {
    let of_paint = ["patterns", "unpainted", "strokes", "solid"];
    warn_unless(
        false,
        &of_paint,
        "in this command, whose shapes have plain paint",
    );
    let of_fills = ["fill", "weld", "hide-covered"];
    warn_unless(has_fills, &of_fills, "on lines that enclose no fill");
    warn_unless(given::has_pixels(), &["dpi"], "without a length in px");
}

/// Warns of every plotting flag but those that are `used`, for a call that makes no plot.
pub fn without_a_plot(used: &[&str], reason: &str) {
    let all = DeliveryFlags::augment_args(Command::new(""));
    let flags = all.get_arguments().filter_map(|flag| flag.get_long());
    let flags =
        flags.filter(|flag| !used.contains(flag) && !["output", "format", "quiet"].contains(flag));
    warn_unless(false, &Vec::from_iter(flags), reason);
}
