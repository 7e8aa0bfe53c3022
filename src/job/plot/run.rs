//! Runs a plot job: reads, plots, puts in the breaks, and checks the outputs.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use kurbo::{Affine, Rect, Size, Vec2};

use super::outcome::PlotOutcome;
use super::readers::Readers;
use super::settings::PlotSettings;
use super::setup::Setup;
use super::values::Resume;
use super::{layers, unused};
use crate::Outline;
use crate::drawing::{Color, Drawing, Shape, Style, Warnings};
use crate::job::Progress;
use crate::job::error::{Error, ErrorKind};
use crate::job::files::{Input, Resources, is_folder};
use crate::job::message::Message;
use crate::job::phrase::Phrase;
use crate::job::settings::Settings;
use crate::job::words::{counted, short};
use crate::output;
use crate::plot::{Plot, PlotError, PlotOptions, plot_from_home};

/// Checked settings that are ready to plot any number of drawings, on any thread.
///
/// The [module's example](crate::job) runs one.
#[derive(Debug)]
pub struct PlotJob {
    setup: Arc<Setup>,
    readers: Readers,
    options: PlotOptions,
    messages: Vec<Message>,
}

impl PlotJob {
    /// Checks the settings, and reads the profile and the fonts that they
    /// [name](PlotSettings::resource_names).
    ///
    /// # Errors
    ///
    /// For all that can be refused before a drawing is read.
    pub fn new(settings: &PlotSettings, resources: &Resources) -> Result<Self, Error> {
        settings.check()?;
        let mut messages = Vec::new();
        let setup = Setup::new(settings, resources, &mut messages)?;
        let mut options = settings.plot_options();
        options.keep_curves = false;
        // One plot serves all outputs, so it leaves as much of the tolerance as the coarsest of
        // them needs for its rounding.
        for &(ref name, format) in &setup.targets {
            let writing = setup.write_options(format);
            let slack =
                output::wanted_slack(format, &writing, options.tolerance).map_err(|error| {
                    setup.advised(
                        Error::of_file(&name.display().to_string(), error)
                            .with_kind(ErrorKind::Settings),
                    )
                })?;
            options.slack = Some(options.slack.unwrap_or(0.0).max(slack));
            options.keep_curves |= output::draws_curves(format, &writing);
        }
        let plan = layers::plan(settings, &Drawing::new(Size::ZERO))?;
        let readers = Readers::new(&setup, &plan, resources, &mut messages)?;
        unused::in_settings(&setup, &plan, &mut messages);
        Ok(Self {
            setup: Arc::new(setup),
            readers,
            options,
            messages,
        })
    }

    /// The warnings about the settings themselves. The messages of each run begin with these.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// The folders that the outputs go in, if they are named as folders. Each input is then meant to
    /// have a run of its own, whose outputs take its [name](Input::stem).
    pub fn folders(&self) -> Vec<&Path> {
        self.setup
            .names()
            .map(|name| name.as_path())
            .filter(|name| is_folder(name))
            .collect()
    }

    /// Plots SVG or DXF files on one page, each with its own layers.
    ///
    /// # Errors
    ///
    /// If an input can't be read or plotted, or an output refuses the plot, as it does one that
    /// would leave the bed.
    pub fn run(&self, inputs: impl IntoIterator<Item = Input>) -> Result<PlotOutcome, Error> {
        self.run_with_progress(inputs, &|_| ControlFlow::Continue(()))
    }

    /// Like [`run`](Self::run), and reports its progress to a callback that can cancel it. The
    /// reading of one file is not broken off.
    pub fn run_with_progress(
        &self,
        inputs: impl IntoIterator<Item = Input>,
        progress: Progress<'_>,
    ) -> Result<PlotOutcome, Error> {
        let mut inputs = inputs.into_iter();
        self.collect_messages(|messages| {
            let source = self.read(&mut inputs, progress, messages)?;
            self.plot(source, progress, messages)
        })
    }

    /// Plots a drawing that the caller has made. Messages call it `name`.
    pub fn run_drawing(
        &self,
        name: &str,
        drawing: Drawing,
        progress: Progress<'_>,
    ) -> Result<PlotOutcome, Error> {
        self.collect_messages(|messages| {
            unused::in_drawing(&self.setup.settings, &drawing, messages);
            self.plot(Source::named(name, drawing), progress, messages)
        })
    }

    /// Plots curves that an [`Outline`] can only approximate, such as NURBS, and keeps the tolerance
    /// from the true curves.
    ///
    /// `ink` is the box around them, and `page` the rectangle that becomes the page, both in
    /// millimetres. `approximate` is given how far its outlines may lie from the curves.
    pub fn run_curves<E: std::error::Error + Send + Sync + 'static>(
        &self,
        name: &str,
        [page, ink]: [Rect; 2],
        approximate: impl FnOnce(f64) -> Result<Vec<Outline>, E>,
        progress: Progress<'_>,
    ) -> Result<PlotOutcome, Error> {
        self.collect_messages(|messages| {
            let mut drawing = Drawing::new(page.size().max((1.0, 1.0).into()));
            let shift = Affine::translate(-page.origin().to_vec2());
            drawing.deviation = self.allowed_deviation(drawing.page, shift, ink)?;
            for outline in approximate(drawing.deviation).map_err(Error::new)? {
                drawing.shapes.push(Shape::new(outline, Style::hairline(Color::BLACK)).with_transform(shift));
            }
            let layout = &self.options.layout;
            if shift != Affine::IDENTITY && !layout.fit && !layout.center {
                let [right, down] = [-page.x0, -page.y0].map(short);
                let text = format!("the curve reaches below zero, so it is moved {right} mm right and {down} mm down onto the page");
                messages.push(Message::warning(None, Phrase::plain(text)));
            }
            unused::in_drawing(&self.setup.settings, &drawing, messages);
            self.plot(Source::named(name, drawing), progress, messages)
        })
    }

    /// A fiftieth of the tolerance, in the drawing's own millimetres, before the layout scales it.
    fn allowed_deviation(&self, page: Size, shift: Affine, ink: Rect) -> Result<f64, Error> {
        let layout = &self.options.layout;
        let bounds = |transform: Affine| Ok(Some((transform * shift).transform_rect_bbox(ink)));
        let placement = layout
            .place(page, bounds)
            .map_err(|error| plot_error(error, None))?;
        // A turned drawing is fitted by its ink and not by its box, so it may grow more than the
        // placement of the box says.
        let growth = if layout.width.or(layout.height).is_some() {
            2.0 * placement.scale()
        } else if layout.fit {
            placement.area.size().to_vec2().hypot() / ink.size().max_side().max(1e-9)
        } else {
            placement.scale()
        };
        Ok(0.02 * self.options.tolerance / growth)
    }

    /// Runs `work`, and hands what it has to say to its outcome or to its error.
    fn collect_messages(
        &self,
        work: impl FnOnce(&mut Vec<Message>) -> Result<PlotOutcome, Error>,
    ) -> Result<PlotOutcome, Error> {
        let mut messages = self.messages.clone();
        match work(&mut messages) {
            Ok(outcome) => Ok(outcome.with_messages(messages)),
            Err(error) => Err(self.setup.advised(error).after(messages)),
        }
    }

    fn warn(&self, subject: &str, warnings: &Warnings, messages: &mut Vec<Message>) {
        let is_given = |name: &str| self.setup.settings.is_given(name);
        messages.extend(
            warnings
                .iter()
                .map(|warning| Message::of_warning(subject, warning, &is_given)),
        );
    }

    /// Lays all inputs on one page. The bytes of each are freed once it is read.
    fn read(
        &self,
        inputs: &mut dyn Iterator<Item = Input>,
        progress: Progress<'_>,
        messages: &mut Vec<Message>,
    ) -> Result<Source, Error> {
        let mut whole = None::<Source>;
        let [mut has_svg, mut has_dxf] = [false; 2];
        for input in inputs {
            if progress(0.0).is_break() {
                return Err(Error::cancelled());
            }
            let (drawing, is_dxf) = self.readers.read(&input, &self.setup.settings)?;
            has_svg |= !is_dxf;
            has_dxf |= is_dxf;
            let title = Input::title(&input.name);
            self.warn(&title, &drawing.warnings, messages);
            match &mut whole {
                Some(whole) => {
                    whole.title += &format!(", {title}");
                    whole.drawing.overlay(drawing);
                }
                None => {
                    whole = Some(Source {
                        title,
                        stem: Input::stem(&input.name).into(),
                        drawing,
                    })
                }
            }
        }
        let whole =
            whole.ok_or_else(|| Error::in_settings(Phrase::plain("there is no input to plot")))?;
        let unused = unused::in_files(&self.setup.settings, has_svg, has_dxf).into_iter();
        messages.extend(unused.map(|message| Message {
            subject: Some(whole.title.clone()),
            ..message
        }));
        Ok(whole)
    }

    fn plot(
        &self,
        source: Source,
        progress: Progress<'_>,
        messages: &mut Vec<Message>,
    ) -> Result<PlotOutcome, Error> {
        let Source {
            title,
            stem,
            mut drawing,
        } = source;
        let setup = &*self.setup;
        if setup
            .device
            .as_ref()
            .is_some_and(|device| layers::leave_out_notes(&mut drawing, device))
        {
            messages.push(Message::note(
                Some(&title),
                "layers whose names start with % are left out",
            ));
        }
        layers::promote_sublayers(&setup.settings, &mut drawing);
        let mut options = self.options.clone();
        options.plan = layers::plan(&setup.settings, &drawing)?;
        if setup.settings.to_zero {
            self.move_to_zero(&mut options, drawing.page)?;
        }
        let mut plot = plot_from_home(&drawing, &options, &|page| setup.home(page), progress)
            .map_err(|error| plot_error(error, Some(&title)))?;
        self.warn(&title, &plot.warnings, messages);
        self.add_breaks(&mut plot, messages)?;
        unused::in_plot(&setup.settings, &plot, &title, messages);
        let outcome = PlotOutcome::new(self.setup.clone(), title, stem, drawing, plot);
        outcome.check(messages)?;
        Ok(outcome)
    }

    /// Anchors the ink at the corner, or at the middle, of the page that is nearest to the machine's
    /// zero.
    fn move_to_zero(&self, options: &mut PlotOptions, drawing_page: Size) -> Result<(), Error> {
        let layout = &mut options.layout;
        let page = layout
            .place(drawing_page, |_| Ok(None))
            .map_err(|error| plot_error(error, None))?
            .page;
        let zero = self.setup.home(page);
        let [x, y] = [zero.x / page.width, zero.y / page.height]
            .map(|fraction| (2.0 * fraction).round().clamp(0.0, 2.0) / 2.0);
        layout.anchor = Some(Vec2::new(x, y));
        // A knife's axis reaches beyond the cut, so the ink keeps that far from the corner.
        layout.offset +=
            Vec2::new(1.0 - 2.0 * x, 1.0 - 2.0 * y) * self.setup.settings.blade_reach();
        Ok(())
    }

    /// Puts in the pauses for refilling, and then leaves out the strokes that are done already.
    fn add_breaks(&self, plot: &mut Plot, messages: &mut Vec<Message>) -> Result<(), Error> {
        let setup = &*self.setup;
        if let Some(length) = setup.settings.refill {
            plot.pause_every(setup.settings.to_mm(length))
                .map_err(|error| Error::new(error).with_kind(ErrorKind::Settings))?;
        }
        let done = match setup.settings.resume {
            None => return Ok(()),
            Some(Resume::Stroke(number)) => number.get() - 1,
            Some(Resume::Percent(percent)) => output::strokes_before(
                percent / 100.0,
                plot,
                setup.machine_format(),
                &setup.machine_options(),
            ),
        };
        let count = plot.stroke_count();
        if done >= count {
            let text = format!(
                "`resume`: nothing is left of the job's {}",
                counted(count, "stroke")
            );
            return Err(Error::in_settings(Phrase::template(&text)));
        }
        messages.push(Message::note(
            None,
            format!("the job resumes at stroke {} of {count}", done + 1),
        ));
        plot.skip_strokes(done);
        Ok(())
    }
}

/// A drawing and its names.
struct Source {
    /// What messages call it.
    title: String,
    /// What its outputs are called in a folder.
    stem: OsString,
    drawing: Drawing,
}

impl Source {
    fn named(name: &str, drawing: Drawing) -> Self {
        Self {
            title: name.into(),
            stem: Input::stem(name.as_ref()).into(),
            drawing,
        }
    }
}

/// Tells a fault of the settings from one of the drawing that is called `title`.
fn plot_error(error: PlotError, title: Option<&str>) -> Error {
    match (&error, title) {
        (PlotError::Cancelled, _) => Error::cancelled(),
        (PlotError::BadOption { .. } | PlotError::NoSuchLayer { .. }, _) | (_, None) => {
            Error::new(error).with_kind(ErrorKind::Settings)
        }
        (_, Some(title)) => Error::of_file(title, error),
    }
}
