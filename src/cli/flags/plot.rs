//! The flags that say how a drawing becomes a plot.

use clap::{Args, ValueEnum};
use loftsman::Mode;
use loftsman::drawing::{Color, Dpi, Length, PageSize};
use loftsman::kurbo::Vec2;
use loftsman::plot::{FillMode, LayerMode, PatternMode, PlotOptions, RouteMode, StrokeMode};

#[derive(Args, Clone)]
#[command(next_help_heading = "Drawing")]
pub struct PlotFlags {
    /// How far ink may lie from the true drawing. Lengths take mm, cm, m, in, pt or px; a bare number
    /// is mm
    #[arg(long, value_name = "LENGTH", default_value = "0.05mm", value_parser = positive_length)]
    tolerance: Length,
    /// How curves become lines
    #[arg(long, value_enum, default_value = "tight")]
    mode: Mode,
    /// Pixels per inch, for px and for sizes with no unit
    #[arg(long, default_value = "96")]
    pub dpi: Dpi,
    /// What makes a layer
    #[arg(long, value_name = "BY", value_enum, default_value = "group")]
    layers: LayerMode,
    /// How to draw fills
    #[arg(long, value_name = "HOW", value_enum, default_value = "outline")]
    fill: FillMode,
    /// How to draw patterns
    #[arg(long, value_name = "HOW", value_enum, default_value = "tiles")]
    patterns: PatternMode,
    /// Also draw shapes that have neither fill nor stroke
    #[arg(long)]
    unpainted: bool,
    /// How to draw strokes
    #[arg(long, value_name = "HOW", value_enum, default_value = "centerline")]
    strokes: StrokeMode,
    /// Draw dashed strokes solid
    #[arg(long)]
    solid: bool,
    /// Leave out what later opaque fills and wide strokes cover
    #[arg(long)]
    hide_covered: bool,
    /// Your pens' colours, as in black,red,#1f5fa8. Each paint takes the nearest, and each pen is a
    /// layer
    #[arg(long, value_name = "COLORS", value_delimiter = ',', value_parser = color, conflicts_with = "layers")]
    palette: Vec<Color>,
    /// The paper's colour: such paint covers, but is not drawn
    #[arg(long, value_name = "COLOR", value_parser = color)]
    paper_color: Option<Color>,
    /// The width of the pen's line
    #[arg(long, value_name = "LENGTH", default_value = "0.3mm", value_parser = positive_length)]
    pen_width: Length,
    #[command(flatten)]
    hatch: HatchFlags,
    #[command(flatten)]
    route: RouteFlags,
    #[command(flatten)]
    layout: LayoutFlags,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Route")]
struct RouteFlags {
    /// How hard to look for a short plot
    #[arg(long, value_name = "EFFORT", value_enum, default_value = "fast")]
    route: RouteMode,
    /// Draw across gaps up to this wide [default: the tolerance]
    #[arg(long, value_name = "LENGTH")]
    join: Option<Length>,
    /// Draw shared and partly overlapping edges once
    #[arg(long)]
    dedupe: bool,
    /// Never reverse a stroke
    #[arg(long)]
    keep_direction: bool,
    /// Cut nothing in material that has come loose: holes before their part, across layers too
    #[arg(long)]
    inner_first: bool,
    /// Go on this far along each closed loop
    #[arg(long, value_name = "LENGTH", default_value = "0")]
    overcut: Length,
    /// Leave out strokes that are shorter than this
    #[arg(long, value_name = "LENGTH", default_value = "0")]
    min_length: Length,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Hatched and concentric fills")]
struct HatchFlags {
    /// The distance between lines
    #[arg(long, value_name = "LENGTH", default_value = "0.5mm", value_parser = positive_length)]
    hatch_spacing: Length,
    /// Their direction, anticlockwise from horizontal
    #[arg(
        long,
        value_name = "DEGREES",
        default_value = "45",
        allow_negative_numbers = true
    )]
    hatch_angle: f64,
    /// Add lines at a right angle
    #[arg(long)]
    cross_hatch: bool,
    /// Don't link neighbouring lines into zigzags
    #[arg(long)]
    no_link: bool,
    /// Stay half the pen's width inside each shape
    #[arg(long)]
    inset: bool,
    /// Space the lines wider for paler and thinner paint
    #[arg(long)]
    tone: bool,
    /// Draw each fill's border too
    #[arg(long)]
    fill_border: bool,
}

fn color(text: &str) -> anyhow::Result<Color> {
    loftsman::svg::parse_color(text)
        .ok_or_else(|| anyhow::anyhow!("write a colour as CSS does, as in red or #1f5fa8"))
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Layout")]
struct LayoutFlags {
    /// The paper: a0 to a6, letter, legal, tabloid, or a size such as 210x297mm [default: the
    /// drawing's own]
    #[arg(long, value_name = "SIZE")]
    page: Option<PageSize>,
    /// Lay the page's longer side across
    #[arg(long)]
    landscape: bool,
    /// Scale the ink into the margins and centre it
    #[arg(long, conflicts_with = "scale")]
    fit: bool,
    /// Centre the ink on the page, at its true size
    #[arg(long)]
    center: bool,
    /// The border that stays free of ink
    #[arg(long, value_name = "LENGTH", default_value = "0")]
    margin: Length,
    /// Enlarge by this factor
    #[arg(long, value_name = "FACTOR")]
    scale: Option<f64>,
    /// Scale the ink to this width
    #[arg(long, value_name = "LENGTH", value_parser = positive_length, conflicts_with_all = ["fit", "scale"])]
    to_width: Option<Length>,
    /// Scale the ink to this height, or with --to-width to fit in both
    #[arg(long, value_name = "LENGTH", value_parser = positive_length, conflicts_with_all = ["fit", "scale"])]
    to_height: Option<Length>,
    /// Move the ink into the corner of the margins that is at the machine's zero
    #[arg(long, conflicts_with = "center")]
    to_zero: bool,
    /// Turn clockwise
    #[arg(
        long,
        value_name = "DEGREES",
        default_value = "0",
        allow_negative_numbers = true
    )]
    rotate: f64,
    /// Mirror before turning
    #[arg(long, value_name = "AXIS", value_enum)]
    mirror: Vec<Mirror>,
    /// Move right and down, last of all
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = length_pair)]
    offset: Option<(Length, Length)>,
    /// Keep ink that lies outside the page or the margins
    #[arg(long)]
    no_crop: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Mirror {
    /// Swap left and right
    X,
    /// Swap top and bottom
    Y,
}

impl PlotFlags {
    pub fn pen_width(&self) -> f64 {
        self.pen_width.to_mm(self.dpi)
    }

    pub fn moves_to_zero(&self) -> bool {
        self.layout.to_zero
    }

    pub fn options(&self) -> PlotOptions {
        let mm = |length: Length| length.to_mm(self.dpi);
        let mut options = PlotOptions::default();
        options.tolerance = mm(self.tolerance);
        options.mode = self.mode;
        options.layers = self.layers;
        options.fill = self.fill;
        options.patterns = self.patterns;
        options.unpainted = self.unpainted;
        (options.strokes, options.solid, options.hide_covered) =
            (self.strokes, self.solid, self.hide_covered);
        (options.palette, options.paper_color) = (self.palette.clone(), self.paper_color);

        let flags = &self.route;
        let route = &mut options.route;
        (route.mode, route.join, route.overcut) =
            (flags.route, flags.join.map(mm), mm(flags.overcut));
        (route.dedupe, route.keep_direction, route.inner_first) =
            (flags.dedupe, flags.keep_direction, flags.inner_first);

        route.min_length = mm(flags.min_length);

        let flags = &self.hatch;
        let hatch = &mut options.hatch;
        (hatch.spacing, hatch.angle) = (mm(flags.hatch_spacing), flags.hatch_angle);
        (hatch.cross, hatch.link, hatch.tone, hatch.border) = (
            flags.cross_hatch,
            !flags.no_link,
            flags.tone,
            flags.fill_border,
        );
        hatch.inset = if flags.inset {
            self.pen_width() / 2.0
        } else {
            0.0
        };

        let flags = &self.layout;
        let layout = &mut options.layout;
        layout.page = flags.page.map(|page| page.to_mm(self.dpi));
        layout.landscape = flags.landscape;
        layout.fit = flags.fit;
        layout.center = flags.center;
        layout.margin = mm(flags.margin);
        layout.scale = flags.scale.unwrap_or(1.0);
        layout.width = flags.to_width.map(mm);
        layout.height = flags.to_height.map(mm);
        layout.rotate = flags.rotate;
        layout.mirror_x = flags.mirror.contains(&Mirror::X);
        layout.mirror_y = flags.mirror.contains(&Mirror::Y);
        layout.offset = flags
            .offset
            .map_or(Vec2::ZERO, |(x, y)| Vec2::new(mm(x), mm(y)));
        layout.crop = !flags.no_crop;
        options
    }
}

pub fn positive_length(text: &str) -> anyhow::Result<Length> {
    let length: Length = text.parse()?;
    anyhow::ensure!(length.value > 0.0, "it must be above zero");
    Ok(length)
}

fn length_pair(text: &str) -> anyhow::Result<(Length, Length)> {
    let (x, y) = text
        .split_once(',')
        .ok_or_else(|| anyhow::anyhow!("write two lengths with a comma, as in 10,2cm"))?;
    Ok((x.parse()?, y.parse()?))
}
