//! Warns of the settings that are given, and can do nothing in a job.

use super::settings::PlotSettings;
use super::setup::Setup;
use crate::drawing::Drawing;
use crate::job::message::Message;
use crate::job::phrase::Phrase;
use crate::job::settings::{Kind, Settings, Unused};
use crate::output::Format;
use crate::plot::{FillMode, LayerPlan, LayerSettings, Plot, RouteMode};

const NO_PROGRAM: &str = "without a G-code or HP-GL output";

/// Warns of all that can be told from the settings alone.
pub(super) fn in_settings(setup: &Setup, plan: &LayerPlan, messages: &mut Vec<Message>) {
    let unused = &mut Unused {
        settings: &setup.settings,
        messages,
    };
    for_want_of_another(unused, plan);
    // With no output, the summary is what shows the settings.
    if !setup.targets.is_empty() {
        for_want_of_a_machine(unused, setup, plan);
        for_want_of_a_format(unused, setup);
    }
}

fn for_want_of_another(unused: &mut Unused<'_, PlotSettings>, plan: &LayerPlan) {
    let settings = unused.settings;
    let layers = || plan.layers.iter().map(|(_, own)| own);
    let fills = Vec::from_iter(layers().filter_map(|own| own.fill).chain([settings.fill()]));
    let has_hatch = fills.contains(&FillMode::Hatch);
    let has_lines = has_hatch || fills.contains(&FillMode::Concentric);
    let has_tabs = layers().chain([&plan.job]).any(|own| own.tabs > Some(0));
    let of_lines = ["hatch-spacing", "tone", "inset", "fill-border"];
    unused.unless(has_lines, &of_lines, "without `fill hatch` or concentric");
    unused.unless(
        has_hatch,
        &["hatch-angle", "cross-hatch", "no-link"],
        "without `fill hatch`",
    );
    unused.unless(has_tabs, &["tab-width"], "without `tabs`");
    // Loose lines are also joined into contours for cutting, whatever the route.
    let makes_contours = ["kerf", "tabs", "inner-first", "min-length", "set"]
        .iter()
        .any(|name| settings.is_given(name));
    unused.unless(
        settings.route() != RouteMode::None || makes_contours,
        &["join"],
        "with `route none`",
    );
    let has_pens = layers().any(|own| own.pen.is_some());
    unused.unless(
        has_pens,
        &["group-pens"],
        "unless `pen` gives several layers one pen",
    );
    unused.unless(
        !settings.no_text,
        &["font", "no-system-fonts", "stroke-font"],
        "with `no-text`",
    );

    // One layer may go by several names, so a key counts as used if any layer could use it.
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
            let text = format!("{key} has no effect on the layer {name} without {needed}");
            unused
                .messages
                .push(Message::warning(None, Phrase::plain(text)));
        }
    }
}

fn for_want_of_a_machine(unused: &mut Unused<'_, PlotSettings>, setup: &Setup, plan: &LayerPlan) {
    let settings = unused.settings;
    let has = |format| setup.targets.iter().any(|target| target.1 == format);
    let reads = |format| {
        setup
            .device
            .as_ref()
            .is_some_and(|device| device.format() == format)
    };
    // A preview stands for the program of the device that is named, so a whole job can be looked at.
    let previews_device =
        setup.device.is_some() && setup.targets.iter().all(|target| target.1.is_preview());
    let has_program = has(Format::Gcode) || has(Format::Hpgl) || previews_device;
    let has_machine = has_program || (has(Format::Svg) && reads(Format::Svg));
    // These two show a job's settings and its time.
    let has_report = has(Format::Html) || settings.stats.is_some();
    let has_frame = settings.frame.is_some();

    unused.unless(
        has_machine || has_report,
        &["power", "feed", "passes", "air", "refill"],
        NO_PROGRAM,
    );
    for (name, own) in plan.layers.iter().filter(|_| !has_machine && !has_report) {
        if own.power.is_some() || own.feed.is_some() || own.passes.is_some() || own.air.is_some() {
            let text = format!(
                "the power, feed, passes and air of the layer {name} have no effect {NO_PROGRAM}"
            );
            unused
                .messages
                .push(Message::warning(None, Phrase::plain(text)));
        }
    }
    unused.unless(
        has_program || has_frame,
        &["blade-offset", "align-blade"],
        NO_PROGRAM,
    );
    unused.unless(has_machine, &["pause"], NO_PROGRAM);
    let has_bed = has_machine || has_frame || has(Format::Html);
    unused.unless(has_bed, &["bed", "bed-origin"], NO_PROGRAM);
    // An HP-GL plotter may know its bed from the sheet that it takes.
    let knows_bed = setup.machine().bed().is_some() || reads(Format::Hpgl);
    unused.unless(!has_bed || knows_bed, &["bed-origin"], "without `bed`");
    unused.unless(
        has_bed || has_report || settings.to_zero,
        &["origin"],
        NO_PROGRAM,
    );
    let shows_pens = has_machine || has_report || has(Format::Json) || settings.group_pens;
    unused.unless(shows_pens, &["pen", "pen-per-layer"], NO_PROGRAM);
    let has_arcs = has_program || has_report || has(Format::Dxf);
    unused.unless(
        has_arcs,
        &["no-arcs"],
        "without a G-code, HP-GL or DXF output",
    );
}

fn for_want_of_a_format(unused: &mut Unused<'_, PlotSettings>, setup: &Setup) {
    let settings = unused.settings;
    let has = |format| setup.targets.iter().any(|target| target.1 == format);
    unused.unless(has(Format::Dxf), &["dxf-version"], "without a DXF output");
    unused.unless(has(Format::Svg), &["curves"], "without an SVG output");
    unused.unless(
        has(Format::Png),
        &["show-travel", "preview-size"],
        "without a PNG output",
    );
    let shows_width = [Format::Svg, Format::Png, Format::Html]
        .into_iter()
        .any(has);
    unused.unless(
        shows_width || settings.inset,
        &["pen-width"],
        "without `inset`, an SVG output or a preview",
    );
    unused.unless(
        settings.format.is_some_and(has),
        &["format"],
        "where each output's extension names another format",
    );
}

/// Warns of the settings for a kind of file that is not among the inputs.
pub(super) fn in_files(settings: &PlotSettings, has_svg: bool, has_dxf: bool) -> Vec<Message> {
    let mut messages = Vec::new();
    let unused = &mut Unused {
        settings,
        messages: &mut messages,
    };
    unused.unless(
        has_svg,
        &["page-number", "no-system-fonts", "patterns", "unpainted"],
        "on DXF",
    );
    unused.unless(
        has_svg || has_pixels(settings),
        &["dpi"],
        "on DXF; `units` gives its size",
    );
    unused.unless(
        has_dxf,
        &["units"],
        "on SVG; `dpi` or `scale` changes its size",
    );
    unused.unless(has_dxf, &["keep-zero"], "on SVG, but for that of `no-crop`");
    messages
}

fn has_pixels(settings: &PlotSettings) -> bool {
    let may_be_lengths = PlotSettings::all()
        .iter()
        .filter(|setting| setting.kind != Kind::File);
    let mut values = may_be_lengths.flat_map(|setting| settings.values(&setting.name));
    values.any(|value| value.to_string_lossy().to_lowercase().contains("px"))
}

/// Warns of the settings for a kind of paint that a drawing lacks, where the caller has made it.
pub(super) fn in_drawing(settings: &PlotSettings, drawing: &Drawing, messages: &mut Vec<Message>) {
    let unused = &mut Unused { settings, messages };
    let styles = || drawing.shapes.iter().map(|shape| &shape.style);
    let is_plain = styles().all(|style| {
        let is_hairline = style
            .stroke
            .iter()
            .all(|stroke| stroke.width == 0.0 && stroke.dashes.is_empty());
        is_hairline
            && style.is_painted()
            && style.fill_pattern.is_none()
            && style.stroke_pattern.is_none()
    });
    unused.unless(
        !is_plain,
        &["patterns", "unpainted", "strokes", "solid"],
        "on shapes with plain paint",
    );
    let has_fills = !is_plain || styles().any(|style| style.fill.is_some() || style.encloses);
    unused.unless(
        has_fills,
        &["fill", "weld", "hide-covered"],
        "on lines that enclose no fill",
    );
    let readers = PlotSettings::all()
        .iter()
        .filter(|setting| setting.is_for_reading);
    let of_files = Vec::from_iter(readers.map(|setting| setting.name.as_str()));
    unused.unless(
        false,
        &of_files,
        "on a drawing that is not read from a file",
    );
}

/// Warns of a pause for pens that never change.
pub(super) fn in_plot(
    settings: &PlotSettings,
    plot: &Plot,
    title: &str,
    messages: &mut Vec<Message>,
) {
    let changes_pens = plot
        .layers
        .windows(2)
        .any(|pair| pair[0].pen != pair[1].pen);
    if settings.pause && (!changes_pens || settings.split_layers) {
        let text = Phrase::template("`pause` has no effect, since no output has a change of pen");
        messages.push(Message::warning(Some(title), text));
    }
}
