//! All tests of the public interface, in one program, since each program takes seconds to link.

mod support;

mod area_booleans;
mod area_cuts;
mod area_degenerate;
mod area_offsets;
mod area_picture;
mod area_stroke_views;
mod area_strokes;
#[cfg(feature = "cli")]
mod cli_curves;
#[cfg(feature = "cli")]
mod cli_fonts;
#[cfg(feature = "cli")]
mod cli_jobs;
#[cfg(feature = "cli")]
mod cli_limits;
#[cfg(feature = "cli")]
mod cli_machines;
#[cfg(feature = "cli")]
mod cli_messages;
#[cfg(feature = "cli")]
mod cli_path;
#[cfg(feature = "cli")]
mod cli_plot;
#[cfg(feature = "cli")]
mod cli_preview;
#[cfg(feature = "cli")]
mod cli_safety;
mod curve;
mod curve_families;
mod curve_kurbo;
mod curve_measures;
mod curve_newcomer;
mod curve_weights;
#[cfg(feature = "cli")]
mod dxf;
#[cfg(feature = "cli")]
mod dxf_clips;
#[cfg(feature = "cli")]
mod dxf_output;
#[cfg(feature = "cli")]
mod dxf_places;
#[cfg(feature = "cli")]
mod dxf_widths;
mod examples;
mod flatten_bound;
mod flatten_paths;
mod flatten_rendering;
mod flatten_routes;
#[cfg(feature = "font")]
mod font;
#[cfg(feature = "cli")]
mod font_baseline;
#[cfg(feature = "cli")]
mod font_changes;
#[cfg(feature = "cli")]
mod font_masters;
#[cfg(feature = "cli")]
mod font_page;
#[cfg(feature = "font")]
mod font_rules;
#[cfg(feature = "cli")]
mod font_sources;
#[cfg(feature = "cli")]
mod job;
#[cfg(feature = "job")]
mod job_settings;
#[cfg(all(feature = "cli", unix))]
mod manual;
#[cfg(all(feature = "svg", feature = "output"))]
mod output;
#[cfg(feature = "cli")]
mod plot_curves;
#[cfg(feature = "cli")]
mod plot_cutting;
#[cfg(all(feature = "svg", feature = "plot"))]
mod plot_layout;
#[cfg(all(feature = "svg", feature = "plot"))]
mod plot_paint;
#[cfg(feature = "cli")]
mod plot_picture;
#[cfg(all(feature = "svg", feature = "output"))]
mod plot_route;
#[cfg(feature = "input")]
mod surface;
#[cfg(all(feature = "svg", feature = "plot"))]
mod svg_css;
#[cfg(feature = "svg")]
mod svg_files;
#[cfg(all(feature = "svg", feature = "plot"))]
mod svg_hints;
#[cfg(feature = "cli")]
mod svg_maps;
#[cfg(all(feature = "svg", feature = "plot"))]
mod svg_reading;
#[cfg(feature = "cli")]
mod svg_text;
#[cfg(feature = "cli")]
mod text;
