//! The flags that say how a drawing becomes a plot.

use clap::{Args, ValueEnum};
use loftsman::drawing::{Dpi, Length, PageSize};
use loftsman::kurbo::Vec2;
use loftsman::plot::{FillMode, LayerMode, PlotOptions};

#[derive(Args)]
#[command(next_help_heading = "Drawing")]
pub struct PlotFlags {
    /// How far ink may lie from the true drawing. Lengths take mm, cm, in, pt or px; a bare number is mm
    #[arg(long, value_name = "LENGTH", default_value = "0.05mm", value_parser = positive_length)]
    tolerance: Length,
    /// Pixels per inch, for px and for sizes with no unit
    #[arg(long, default_value = "96")]
    pub dpi: Dpi,
    /// What makes a layer
    #[arg(long, value_name = "BY", value_enum, default_value = "group")]
    layers: LayerMode,
    /// How to draw fills
    #[arg(long, value_name = "HOW", value_enum, default_value = "outline")]
    fill: FillMode,
    /// Also draw shapes that have neither fill nor stroke
    #[arg(long)]
    unpainted: bool,
    #[command(flatten)]
    layout: LayoutFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Layout")]
struct LayoutFlags {
    /// The paper: a0 to a6, letter, legal, tabloid, or a size such as 210x297mm [default: the drawing's own]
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
    /// Turn clockwise
    #[arg(long, value_name = "DEGREES", default_value = "0", allow_negative_numbers = true)]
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
    pub fn options(&self) -> PlotOptions {
        let mm = |length: Length| length.to_mm(self.dpi);
        let mut options = PlotOptions::default();
        options.tolerance = mm(self.tolerance);
        options.layers = self.layers;
        options.fill = self.fill;
        options.unpainted = self.unpainted;

        let (flags, layout) = (&self.layout, &mut options.layout);
        layout.page = flags.page.map(|page| page.to_mm(self.dpi));
        layout.landscape = flags.landscape;
        layout.fit = flags.fit;
        layout.center = flags.center;
        layout.margin = mm(flags.margin);
        layout.scale = flags.scale.unwrap_or(1.0);
        layout.rotate = flags.rotate;
        layout.mirror_x = flags.mirror.contains(&Mirror::X);
        layout.mirror_y = flags.mirror.contains(&Mirror::Y);
        layout.offset = flags.offset.map_or(Vec2::ZERO, |(x, y)| Vec2::new(mm(x), mm(y)));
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
