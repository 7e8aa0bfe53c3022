//! The table of a plot's settings. A new setting is added here, and used in `options.rs` or wherever
//! else it acts.

use std::num::{NonZeroU8, NonZeroU16, NonZeroU32};
use std::path::PathBuf;

use super::values::{LayerChange, Mirror, PenChoice, Resume, StrokeFontChoice};
use crate::Mode;
use crate::drawing::{Color, Dpi, Length, PageSize};
use crate::dxf::Units;
use crate::job::settings::settings;
use crate::machine::Origin;
use crate::output::{DxfVersion, Format};
use crate::plot::{FillMode, LayerMode, LayerSettings, PatternMode, RouteMode, StrokeMode};

settings! {
    /// All that says how drawings are read, plotted and written.
    ///
    /// [`Settings`](crate::job::Settings) sets and reads them by name, and
    /// [`from_toml`](Self::from_toml) reads a job file.
    pub struct PlotSettings {
        "Write files" {
            /// A file to write, or - for standard output; may repeat. The extension chooses the
            /// format: .svg, .gcode (.nc), .hpgl (.plt), .dxf, .json, or .png or .html for a preview.
            /// A name that ends in / is a folder. With no output, only the summary is shown.
            output: Vec<PathBuf>, placeholder("OUT"), short('o'), common();
            /// The format for standard output, for a folder, and for names with no known extension:
            /// svg, gcode, hpgl, dxf, json, png or html.
            format: Option<Format>, placeholder("FORMAT");
            /// Write one file per layer, as OUT-NUMBER-NAME.
            split_layers: bool;
            /// Keep arcs and Béziers in SVG, for other software.
            curves: bool;
            /// Write straight lines only, also in DXF and for a machine that has arcs.
            no_arcs: bool;
            /// The version of a DXF output.
            dxf_version: Option<DxfVersion> = "r2004", placeholder("VERSION");
            /// Write the summary's figures to this file as JSON.
            stats: Option<PathBuf>;
            /// Leave out the summary.
            quiet: bool, short('q');
        }

        "Set up the machine" {
            /// A built-in device (see `loftsman devices`) or a TOML profile. The default is grbl, or
            /// hpgl for HP-GL.
            device: Option<PathBuf>, placeholder("NAME|FILE"), common();
            /// The size of the machine's bed, or a model that the device lists. A plot that would
            /// leave it is refused.
            bed: Option<String>, placeholder("SIZE|MODEL"), common();
            /// The point of the page that is the machine's zero, in place of the device's.
            origin: Option<Origin>, placeholder("POINT");
            /// The point of the bed at which that zero lies, in place of the device's.
            bed_origin: Option<Origin>, placeholder("POINT");
            /// The laser's power, as G-code's S, in place of the device's.
            power: Option<f64>, placeholder("POWER"), common();
            /// The speed with the tool down, in place of the device's.
            feed: Option<f64>, placeholder("MM/MIN"), unit("mm/min"), common();
            /// How often to make each stroke, in place of the device's number.
            passes: Option<NonZeroU8>, placeholder("COUNT"), common();
            /// Switch air assist on.
            air: bool;
        }

        "Size and place the drawing" {
            /// The paper: a0 to a6, letter, legal, tabloid, or a size such as 210x297mm. The default
            /// is the drawing's own.
            page: Option<PageSize>, placeholder("SIZE"), common();
            /// Lay the page's longer side across.
            landscape: bool, common();
            /// Scale the ink into the margins and centre it.
            fit: bool, conflicts(&["scale"]), common();
            /// The border that stays free of ink. Lengths take mm, cm, m, in, pt or px; a bare number
            /// is mm.
            margin: Option<Length> = "0", common();
            /// Centre the ink on the page, at its true size.
            center: bool;
            /// Enlarge by this factor.
            scale: Option<f64> = "1", placeholder("FACTOR");
            /// Scale the ink to this width.
            to_width: Option<Length>, above_zero(), conflicts(&["fit", "scale"]), common();
            /// Scale the ink to this height, or with `to-width` to fit in both.
            to_height: Option<Length>, above_zero(), conflicts(&["fit", "scale"]);
            /// Move the ink into the corner of the margins that is at the machine's zero.
            to_zero: bool, conflicts(&["center"]);
            /// Turn clockwise.
            rotate: Option<f64> = "0", placeholder("DEGREES"), unit("degrees");
            /// Mirror before turning.
            mirror: Vec<Mirror>, placeholder("AXIS");
            /// Move right and down, last of all.
            offset: Option<(Length, Length)>;
            /// Keep ink that lies outside the page or the margins.
            no_crop: bool;
            /// Pixels per inch, for px and for sizes with no unit.
            dpi: Option<Dpi> = "96", placeholder("DPI");
        }

        "Choose what is drawn" {
            /// How to draw fills.
            fill: Option<FillMode> = "outline", placeholder("HOW"), common();
            /// Leave out what later opaque fills and wide strokes cover.
            hide_covered: bool, common();
            /// How to draw strokes.
            strokes: Option<StrokeMode> = "centerline", placeholder("HOW");
            /// Draw dashed strokes solid.
            solid: bool;
            /// How to draw patterns.
            patterns: Option<PatternMode> = "tiles", placeholder("HOW");
            /// Also draw shapes that have neither fill nor stroke.
            unpainted: bool;
            /// The paper's colour: such paint covers, but is not drawn.
            paper_color: Option<Color>;
        }

        "Fill areas with lines" {
            /// The distance between the lines of a hatched or concentric fill.
            hatch_spacing: Option<Length> = "0.5mm", above_zero(), common();
            /// The direction of a hatch, anticlockwise from horizontal.
            hatch_angle: Option<f64> = "45", placeholder("DEGREES"), unit("degrees");
            /// Add lines at a right angle.
            cross_hatch: bool;
            /// Don't link neighbouring lines into zigzags.
            no_link: bool;
            /// Stay half the pen's width inside each shape.
            inset: bool;
            /// Space the lines wider for paler and thinner paint.
            tone: bool;
            /// Draw each fill's border too.
            fill_border: bool;
        }

        "Work with layers and pens" {
            /// What makes a layer.
            layers: Option<LayerMode> = "group", placeholder("BY"), common();
            /// Settings for one layer, as in cut:power=900,feed=300,passes=2; may repeat. The keys are
            set: Vec<LayerChange>, listing(LayerSettings::KEYS), placeholder("LAYER:KEY=VALUE,…"), adds_up(), common();
            /// Plot only this layer or sublayer, by name, by its number in the summary or by colour;
            /// may repeat.
            layer: Vec<String>, placeholder("LAYER");
            /// Make these layers first, in this order.
            order: Vec<String>, placeholder("LAYER,…");
            /// Pause for each change of pen. With no `pen`, that is before each new layer.
            pause: bool, common();
            /// Draw a layer with this pen; may repeat. Other layers get pen 1.
            pen: Vec<PenChoice>, placeholder("LAYER=PEN"), adds_up();
            /// Give the layers the pens 1, 2, 3 and so on.
            pen_per_layer: bool;
            /// Draw the layers that share a pen one after another, so that each pen is used once.
            group_pens: bool;
            /// Your pens' colours, as in black,red,#1f5fa8. Each paint takes the nearest, and each pen
            /// is a layer.
            palette: Vec<Color>, placeholder("COLORS"), splits_at_commas(), conflicts(&["layers"]);
            /// The width of the pen's line.
            pen_width: Option<Length> = "0.3mm", above_zero();
        }

        "Cut with a laser or a knife" {
            /// The cut's whole width. Outlines move out by half of it, and holes in.
            kerf: Option<Length>, placeholder("WIDTH"), common();
            /// Cut nothing in material that has come loose: holes before their part, across layers
            /// too.
            inner_first: bool, common();
            /// Leave this many bridges on each outer contour.
            tabs: Option<u16>, placeholder("COUNT"), common();
            /// The length of each bridge, which is 1 mm unless it is given.
            tab_width: Option<Length>, above_zero();
            /// Cut the overlapping filled shapes of a layer as one.
            weld: bool;
            /// Go on this far along each closed loop.
            overcut: Option<Length> = "0";
            /// How far a drag knife's tip trails its axis, for G-code and HP-GL.
            blade_offset: Option<Length>, above_zero();
            /// Begin with a short cut in the waste that aligns the blade.
            align_blade: bool, requires("blade-offset");
        }

        "Trade time against accuracy" {
            /// How far ink may lie from the true drawing.
            tolerance: Option<Length> = "0.05mm", above_zero(), common();
            /// How curves become lines.
            mode: Option<Mode> = "tight", placeholder("MODE");
            /// How hard to look for a short plot.
            route: Option<RouteMode> = "fast", placeholder("EFFORT");
            /// Draw across gaps up to this wide. The default is the tolerance.
            join: Option<Length>;
            /// Draw shared and partly overlapping edges once.
            dedupe: bool;
            /// Never reverse a stroke.
            keep_direction: bool;
            /// Leave out strokes that are shorter than this.
            min_length: Option<Length> = "0";
            /// How many cores the front end is to use. The results don't depend on it.
            threads: Option<NonZeroU16>, placeholder("COUNT");
        }

        "Look before plotting" {
            /// Show pen-up travel in a PNG preview.
            show_travel: bool;
            /// The longer side of a PNG, in pixels.
            preview_size: Option<u32>, placeholder("PIXELS"), unit("pixels");
            /// Also write a program that traces the job's bounds with the tool off.
            frame: Option<PathBuf>;
        }

        "Stop and go on" {
            /// Pause after this much ink, to refill the pen.
            refill: Option<Length>, above_zero();
            /// Start from this stroke or this share of the time, as the HTML preview shows them: 120
            /// or 40%.
            resume: Option<Resume>, placeholder("STROKE|SHARE");
        }

        "Read the file" {
            /// Which page of a document from Inkscape to plot. The default is the first.
            page_number: Option<NonZeroU32>, for_reading();
            /// The units of a DXF file, in place of its own: mm, cm, m, in, ft and others.
            units: Option<Units>, placeholder("UNIT"), for_reading();
            /// Keep a DXF file's own zero as the page's bottom left corner, and crop nothing.
            keep_zero: bool, for_reading();
            /// Leave out all text.
            no_text: bool, for_reading();
            /// A font file or a folder of fonts for the text, besides the installed ones; may repeat.
            font: Vec<PathBuf>, placeholder("PATH"), for_reading();
            /// Use no installed fonts.
            no_system_fonts: bool, for_reading();
            /// Draw text in single strokes: the built-in font, or a Hershey or SVG font.
            stroke_font: StrokeFontChoice, for_reading();
        }
    }
}

impl PlotSettings {
    /// A length in millimetres. Pixels are as large as `dpi` makes them.
    pub fn to_mm(&self, length: Length) -> f64 {
        length.to_mm(self.dpi())
    }
}
