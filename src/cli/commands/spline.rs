//! `loftsman spline`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};
use loftsman::input::{PointList, parse_points};
use loftsman::job::ReportSettings;
use loftsman::kurbo::{Point, Rect, Vec2};
use loftsman::view::{Explanation, Picture};
use loftsman::{
    BSpline, Bezier, CubicSpline, CurveError, Ends, Nurbs, PlaneCurve, RationalBezier, Spacing,
};

use crate::files::{self, Inputs, Outputs};
use crate::flags::PlotFlags;
use crate::messages::{self, warn_unless, wrong_call};
use crate::plotting::{Plotter, warn_of_unused_dpi, warn_without_a_plot};

/// Draw a spline from a list of points
#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct SplineCommand {
    /// CSV or JSON, in mm with y down, or - for standard input. Columns: x, y, then w for a weight
    /// or dx, dy for a tangent
    points: PathBuf,
    /// The kind of curve
    #[arg(long, value_enum, default_value = "natural")]
    kind: Kind,
    /// Return smoothly to the first point
    #[arg(long)]
    closed: bool,
    /// For natural and catmull-rom: how much of the parameter each span takes [default: uniform]
    #[arg(long, value_enum, conflicts_with_all = ["tension", "monotone"])]
    spacing: Option<Spacing>,
    /// For catmull-rom: let the first and last point only steer
    #[arg(long, conflicts_with = "closed")]
    inner: bool,
    /// For hermite and catmull-rom: cardinal tangents, from 0 (loose) to 1 (a polyline)
    #[arg(long, allow_negative_numbers = true)]
    tension: Option<f64>,
    /// For hermite: tangents that never overshoot
    #[arg(long, conflicts_with = "tension")]
    monotone: bool,
    /// For bspline and nurbs: the degree [default: 3]
    #[arg(long)]
    degree: Option<usize>,
    /// For bspline and nurbs: start and end on the outer points. For natural: take the end tangents
    /// from the file
    #[arg(long, conflicts_with = "closed")]
    clamped: bool,
    /// For bspline and nurbs: the knots
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["closed", "clamped"])]
    knots: Option<Vec<f64>>,
    /// In place of a plot, make a .svg or .png picture that shows these
    #[arg(long, value_name = "WHAT", value_enum, value_delimiter = ',')]
    show: Vec<Overlay>,
    /// The parameter of the construction that --show draws [default: the middle]
    #[arg(
        long,
        value_name = "T",
        requires = "show",
        allow_negative_numbers = true
    )]
    at: Option<f64>,
    #[command(flatten)]
    flags: PlotFlags,
}

const EXAMPLES: &str = "\
Examples:
  loftsman spline points.csv -o curve.gcode -o curve.png
  loftsman spline points.csv --kind bspline --clamped --format path
  loftsman spline points.csv --kind bezier --show polygon,construction --at 0.4 -o how.svg";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// Through the points, as a strip of wood bends
    Natural,
    /// Through the points, each of which moves the curve only nearby
    CatmullRom,
    /// Through the points, with their tangents
    Hermite,
    /// One curve whose control points are all the points
    Bezier,
    /// Smooth and near the points
    Bspline,
    /// A B-spline with weights
    Nurbs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Overlay {
    /// The control polygon
    Polygon,
    /// The convex hull of each span
    Hull,
    /// De Casteljau's construction
    Construction,
    /// The curvature comb
    Comb,
    /// The blending functions
    Blending,
}

impl SplineCommand {
    pub fn run(&self) -> Result<()> {
        self.check_flags()?;
        let name = files::input_name(&self.points);
        let mut list = parse_points(&files::read_text(&self.points)?).context(name.clone())?;
        list.knots = self.knots.clone().or(list.knots);
        let is_unused = [
            (
                "weights",
                list.weights.is_some() && !matches!(self.kind, Kind::Bezier | Kind::Nurbs),
            ),
            (
                "tangents",
                list.tangents.is_some() && !self.takes_tangents(),
            ),
            (
                "knots",
                list.knots.is_some()
                    && (self.closed
                        || self.clamped
                        || !matches!(self.kind, Kind::Bspline | Kind::Nurbs)),
            ),
        ];
        for (what, _) in is_unused.iter().filter(|(_, is_unused)| *is_unused) {
            messages::say(&format!(
                "warning: {name}: its {what} are not used by this kind of curve"
            ));
        }
        let degree = self.degree.or(list.degree).unwrap_or(3);
        let weights = list
            .weights
            .clone()
            .unwrap_or_else(|| vec![1.0; list.points.len()]);
        let bspline = |points: &[Point]| match &list.knots {
            _ if self.closed => BSpline::closed(degree, points),
            _ if self.clamped => BSpline::clamped(degree, points),
            Some(knots) => BSpline::new(degree, points, knots.clone()),
            None => BSpline::uniform(degree, points),
        };
        match self.kind {
            Kind::Bezier if list.weights.is_none() => {
                self.deliver(&list, |points, _| Bezier::new(points))
            }
            Kind::Bezier => self.deliver(&list, |points, _| RationalBezier::new(points, &weights)),
            Kind::Bspline => self.deliver(&list, |points, _| bspline(points)),
            Kind::Nurbs if self.closed => {
                self.deliver(&list, |points, _| Nurbs::closed(degree, points, &weights))
            }
            Kind::Nurbs => self.deliver(&list, |points, _| Nurbs::new(&bspline(points)?, &weights)),
            _ if self.takes_tangents() && list.tangents.is_none() => {
                bail!(
                    "{name}: the points have no tangents; add the columns dx and dy, or for hermite choose --tension or --monotone"
                )
            }
            _ => self.deliver(&list, |points, tangents| {
                self.cubic_spline(points, tangents)
            }),
        }
    }

    fn takes_tangents(&self) -> bool {
        (self.kind == Kind::Hermite && !self.monotone && self.tension.is_none())
            || (self.kind == Kind::Natural && self.clamped)
    }

    fn check_flags(&self) -> Result<()> {
        use Kind::{Bspline, CatmullRom, Hermite, Natural, Nurbs};
        let flags: [(_, _, &[Kind]); _] = [
            (
                "closed",
                self.closed,
                &[Natural, CatmullRom, Hermite, Bspline, Nurbs],
            ),
            ("spacing", self.spacing.is_some(), &[Natural, CatmullRom]),
            ("inner", self.inner, &[CatmullRom]),
            ("tension", self.tension.is_some(), &[Hermite, CatmullRom]),
            ("monotone", self.monotone, &[Hermite]),
            ("degree", self.degree.is_some(), &[Bspline, Nurbs]),
            ("clamped", self.clamped, &[Natural, Bspline, Nurbs]),
            ("knots", self.knots.is_some(), &[Bspline, Nurbs]),
        ];
        match flags
            .iter()
            .find(|(_, is_given, kinds)| *is_given && !kinds.contains(&self.kind))
        {
            Some((flag, ..)) => Err(wrong_call(format!(
                "--{flag} doesn't apply to this --kind; see `loftsman spline --help`"
            ))),
            None => Ok(()),
        }
    }

    fn cubic_spline(&self, points: &[Point], tangents: &[Vec2]) -> Result<CubicSpline, CurveError> {
        let spacing = self.spacing.unwrap_or_default();
        let ends = if self.closed {
            Ends::Closed
        } else if self.inner {
            Ends::Inner
        } else {
            Ends::Open
        };
        match (self.kind, self.tension, tangents) {
            (_, Some(tension), _) => CubicSpline::cardinal(points, tension, ends),
            (Kind::Hermite, ..) if self.monotone => CubicSpline::monotone(points, ends),
            (Kind::Hermite, ..) => CubicSpline::hermite(points, tangents, self.closed),
            (Kind::CatmullRom, ..) => CubicSpline::catmull_rom(points, spacing, ends),
            _ if self.closed => CubicSpline::periodic(points, spacing),
            (_, _, &[first, .., last]) if self.clamped => {
                CubicSpline::clamped(points, [first, last], spacing)
            }
            _ => CubicSpline::natural(points, spacing),
        }
    }

    fn deliver<C: PlaneCurve>(
        &self,
        list: &PointList,
        build: impl Fn(&[Point], &[Vec2]) -> Result<C, CurveError>,
    ) -> Result<()> {
        let name = files::input_name(&self.points);
        let curve = build(&list.points, list.tangents.as_deref().unwrap_or_default())
            .context(name.clone())?;
        if self.flags.text("format") == Some("path") {
            return self.write_path_data(&curve, name);
        }
        if !self.show.is_empty() {
            let picture = Picture::of_curve(&curve, &self.explanation(list, &curve, build)?)
                .map_err(wrong_call)?;
            return self.write_picture(&picture);
        }
        // The points keep their place, on a page that reaches as far beyond the curve as the curve
        // is from its corner.
        let ink = curve.bounds();
        let page = Rect::ZERO.union(ink.inflate(ink.x0.clamp(0.0, 10.0), ink.y0.clamp(0.0, 10.0)));
        let plotter = Plotter::new(self.flags.settings()?, [&self.points])?;
        warn_of_unused_dpi();
        let approximate = |deviation| curve.to_outline(deviation).map(|outline| vec![outline]);
        plotter
            .plot(&name, |job, progress| {
                job.run_curves(&name, [page, ink], approximate, progress)
            })
            .map(drop)
    }

    fn write_path_data(&self, curve: &impl PlaneCurve, name: String) -> Result<()> {
        warn_without_a_plot(&self.flags, &["tolerance"], "with --format path");
        warn_unless(false, &["show", "at"], "with --format path");
        let mut settings = self.flags.settings_except("format")?;
        let data = curve
            .to_outline(settings.plot_options().tolerance)
            .context(name)?;
        if settings.output.is_empty() {
            settings.output.push("-".into());
        }
        let mut outputs = Outputs::new(Inputs::new([&self.points]));
        for path in &settings.output {
            outputs.write_bytes(path, format!("{data}\n").as_bytes())?;
        }
        outputs.commit()
    }

    fn write_picture(&self, picture: &Picture) -> Result<()> {
        warn_without_a_plot(&self.flags, &["preview-size"], "with --show");
        let settings = self.flags.settings_except("format")?;
        let mut reports = ReportSettings::default();
        reports.output = settings.output;
        reports.format = self.flags.text("format").map(String::from);
        let mut outputs = Outputs::new(Inputs::new([&self.points]));
        for (path, format) in
            messages::telling(|messages| reports.targets(&["svg", "png"], messages))?
        {
            let bytes = match format {
                "png" => picture.to_png(settings.preview_size)?,
                _ => picture.to_svg().into_bytes(),
            };
            outputs.write_bytes(&path, &bytes)?;
        }
        outputs.commit()
    }

    fn explanation<C: PlaneCurve>(
        &self,
        list: &PointList,
        curve: &C,
        build: impl Fn(&[Point], &[Vec2]) -> Result<C, CurveError>,
    ) -> Result<Explanation> {
        const SAMPLES: u32 = 400;
        const MAX_FUNCTIONS: usize = 100;
        let shows = |overlay| self.show.contains(&overlay);
        let domain = curve.domain();
        let tangents = list.tangents.clone().unwrap_or_default();
        let mut explanation = Explanation::default();
        explanation.points.clone_from(&list.points);
        explanation.polygon = shows(Overlay::Polygon);
        explanation.hull = shows(Overlay::Hull);
        explanation.comb = shows(Overlay::Comb);
        explanation.construction = self
            .at
            .or(shows(Overlay::Construction).then(|| domain.start.midpoint(domain.end)));
        if shows(Overlay::Blending) {
            if self.monotone
                || self
                    .spacing
                    .is_some_and(|spacing| spacing != Spacing::Uniform)
                || list.points.len() > MAX_FUNCTIONS
            {
                return Err(wrong_call(format!(
                    "blending functions need uniform spacing, no --monotone, and at most {MAX_FUNCTIONS} points"
                )));
            }
            // The curve is linear in its points and tangents, so moving one by a unit shows its
            // share.
            let count = list.points.len();
            let repeats_first = self.closed && list.points.first() == list.points.last();
            for index in 0..count - usize::from(repeats_first)
                + if self.takes_tangents() { count } else { 0 }
            {
                let mut points = list.points.clone();
                let mut tangents = tangents.clone();
                match index.checked_sub(count - usize::from(repeats_first)) {
                    Some(index) => tangents[index].x += 1.0,
                    None => points[index].x += 1.0,
                }
                if repeats_first {
                    points[count - 1] = points[0];
                }
                let moved = build(&points, &tangents)?;
                let parameters = (0..=SAMPLES).map(|step| {
                    domain.start
                        + (domain.end - domain.start) * f64::from(step) / f64::from(SAMPLES)
                });
                explanation.blending.push(
                    parameters
                        .map(|t| moved.eval(t).x - curve.eval(t).x)
                        .collect(),
                );
            }
        }
        Ok(explanation)
    }
}
