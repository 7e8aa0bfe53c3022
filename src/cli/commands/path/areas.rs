//! The flags of `loftsman path` that work on areas.

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use loftsman::kurbo::{Cap, Join, Stroke};
use loftsman::{AreaError, Boolean, Corners, FillRule, Outline, Stencil};

use crate::messages::{warn_unless, wrong_call};

/// The share of a stroke's tolerance for its sides. The rest is for welding them.
const SIDE_SHARE: f64 = 0.8;

#[derive(Args)]
#[command(next_help_heading = "Areas")]
pub struct AreaFlags {
    /// Keep the parts of the path that lie inside what DATA fills
    #[arg(long, value_name = "DATA")]
    inside: Option<String>,
    /// Keep the parts of the path that lie outside what DATA fills
    #[arg(long, value_name = "DATA")]
    outside: Option<String>,
    /// Take the area that a stroke of this width covers
    #[arg(long, value_name = "WIDTH")]
    stroke: Option<f64>,
    /// Add what DATA fills; may repeat
    #[arg(long, value_name = "DATA")]
    union: Vec<String>,
    /// Keep what DATA fills too; may repeat
    #[arg(long, value_name = "DATA")]
    intersect: Vec<String>,
    /// Take away what DATA fills; may repeat
    #[arg(long, value_name = "DATA")]
    subtract: Vec<String>,
    /// Keep what either fills, but not both; may repeat
    #[arg(long, value_name = "DATA")]
    xor: Vec<String>,
    /// Take the boundary of what the path fills, with no overlaps
    #[arg(long)]
    weld: bool,
    /// Grow the area by this distance, or shrink it if that is negative
    #[arg(long, value_name = "DISTANCE", allow_negative_numbers = true)]
    offset: Option<f64>,
    /// What counts as inside
    #[arg(long, value_name = "RULE", value_enum, default_value = "nonzero")]
    fill_rule: Rule,
    /// The corners of --stroke and --offset
    #[arg(long, value_enum, default_value = "round")]
    join: JoinName,
    /// The longest miter, in half widths or offsets
    #[arg(long, value_name = "RATIO", default_value = "4")]
    miter_limit: f64,
    /// The ends of --stroke
    #[arg(long, value_enum, default_value = "round", requires = "stroke")]
    cap: CapName,
    /// The lengths of dashes and gaps in turn, for --stroke
    #[arg(long, value_name = "LENGTHS", value_delimiter = ',', requires = "stroke", value_parser = dash_length)]
    dashes: Vec<f64>,
    /// How far into the dashes each subpath starts
    #[arg(
        long,
        value_name = "LENGTH",
        default_value = "0",
        requires = "dashes",
        allow_negative_numbers = true
    )]
    dash_offset: f64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rule {
    Nonzero,
    Evenodd,
}

#[derive(Clone, Copy, ValueEnum)]
enum JoinName {
    Round,
    Miter,
    MiterClip,
    Bevel,
}

#[derive(Clone, Copy, ValueEnum)]
enum CapName {
    Round,
    Butt,
    Square,
}

fn dash_length(text: &str) -> Result<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|&length: &f64| length >= 0.0 && length.is_finite())
        .context("write lengths from 0 up, as in 4,2")
}

impl AreaFlags {
    /// The number of steps that spend some of the tolerance.
    pub fn steps(&self) -> usize {
        let booleans = self
            .booleans()
            .iter()
            .filter(|(.., operands)| !operands.is_empty())
            .count();
        booleans
            + [
                self.inside.is_some() || self.outside.is_some(),
                self.stroke.is_some(),
                self.weld,
                self.offset.is_some(),
            ]
            .iter()
            .filter(|&&step| step)
            .count()
    }

    pub fn warn_of_unused_flags(&self) {
        let has_corners = self.stroke.is_some() || self.offset.is_some();
        warn_unless(
            has_corners,
            &["join", "miter-limit"],
            "without --stroke or --offset",
        );
        let has_miter = matches!(self.join, JoinName::Miter | JoinName::MiterClip);
        warn_unless(
            !has_corners || has_miter,
            &["miter-limit"],
            "without --join miter or miter-clip",
        );
        let has_area = self.steps() > usize::from(self.stroke.is_some());
        warn_unless(
            has_area,
            &["fill-rule"],
            "without an operation on what a path fills",
        );
    }

    /// Applies the flags in the order of the help, each within `tolerance`.
    pub fn apply(&self, mut outline: Outline, tolerance: f64) -> Result<Outline> {
        let rule = match self.fill_rule {
            Rule::Nonzero => FillRule::NonZero,
            Rule::Evenodd => FillRule::EvenOdd,
        };
        let parse = |flag: &'static str, data: &String| data.parse::<Outline>().context(flag);
        if let Some(data) = &self.inside {
            outline = Stencil::new(&parse("--inside", data)?, rule, tolerance)?.inside(&outline)?;
        }
        if let Some(data) = &self.outside {
            outline =
                Stencil::new(&parse("--outside", data)?, rule, tolerance)?.outside(&outline)?;
        }
        if let Some(width) = self.stroke {
            let edge = outline
                .stroke_with_corners(&self.style(width), self.corners(), SIDE_SHARE * tolerance)
                .map_err(of_call)?;
            outline = edge.weld(FillRule::NonZero, (1.0 - SIDE_SHARE) * tolerance)?;
        }
        for (flag, boolean, operands) in self.booleans() {
            let others = operands
                .iter()
                .map(|data| parse(flag, data))
                .collect::<Result<Vec<_>>>()?;
            outline = match &others[..] {
                [] => outline,
                [other] => outline.combine(other, boolean, rule, tolerance)?,
                _ => Outline::combine_all(
                    [&outline].into_iter().chain(&others),
                    boolean,
                    rule,
                    tolerance,
                )?,
            };
        }
        if self.weld {
            outline = outline.weld(rule, tolerance)?;
        }
        if let Some(distance) = self.offset {
            outline = outline
                .offset(distance, self.corners(), rule, tolerance)
                .map_err(of_call)?;
        }
        Ok(outline)
    }

    fn booleans(&self) -> [(&'static str, Boolean, &[String]); 4] {
        [
            ("--union", Boolean::Union, &self.union),
            ("--intersect", Boolean::Intersection, &self.intersect),
            ("--subtract", Boolean::Difference, &self.subtract),
            ("--xor", Boolean::Xor, &self.xor),
        ]
    }

    fn corners(&self) -> Corners {
        match self.join {
            JoinName::Round => Join::Round.into(),
            JoinName::Bevel => Join::Bevel.into(),
            JoinName::Miter => Corners::miter(self.miter_limit),
            JoinName::MiterClip => Corners::miter_clip(self.miter_limit),
        }
    }

    fn style(&self, width: f64) -> Stroke {
        let cap = match self.cap {
            CapName::Round => Cap::Round,
            CapName::Butt => Cap::Butt,
            CapName::Square => Cap::Square,
        };
        Stroke::new(width)
            .with_caps(cap)
            .with_dashes(self.dash_offset, &self.dashes)
    }
}

/// A number out of its range is a fault of the call.
fn of_call(error: AreaError) -> anyhow::Error {
    if matches!(error, AreaError::OutOfRange { .. }) {
        wrong_call(error)
    } else {
        error.into()
    }
}
