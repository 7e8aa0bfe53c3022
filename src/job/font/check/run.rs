//! Runs a font check, and judges what it finds.

use std::cell::LazyCell;
use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};

use super::annotations::annotations;
use super::findings::{CheckedFont, ListedFinding, UnreadFont};
use super::settings::CheckSettings;
use super::{github, json, pages, sarif, text};
use crate::font::Baseline;
use crate::font::{Finding, Font, GlyphId, Location};
use crate::job::Progress;
use crate::job::error::{Error, ErrorKind};
use crate::job::files::{Input, Resources};
use crate::job::font::face::{ChosenFont, FontInput};
use crate::job::message::Message;
use crate::job::output::Output;
use crate::job::phrase::Phrase;
use crate::job::settings::{Settings, Unused};
use crate::job::words::counted;

/// Checked settings that are ready to check any number of fonts.
///
/// ```
/// use loftsman::job::{CheckJob, CheckSettings, FontInput, Input, Settings};
///
/// let mut settings = CheckSettings::default();
/// settings.set("name", "uniF403")?;
/// settings.set("output", "report.json")?;
/// let font = FontInput::read(Input::new("DejaVuSans.ttf", dejavu::sans::regular()))?;
/// let outcome = CheckJob::new(&settings, &Default::default())?.run([Ok(font)])?;
/// assert_eq!(outcome.fonts()[0].findings[0].finding.rule.name(), "kink");
/// assert!(outcome.outputs()[0].bytes()?.starts_with(b"{") && outcome.verdict().is_err());
/// # Ok::<(), loftsman::job::Error>(())
/// ```
#[derive(Debug)]
pub struct CheckJob {
    settings: CheckSettings,
    targets: Vec<(PathBuf, &'static str)>,
    baseline: Option<Baseline>,
    repository_path: fn(&Path) -> PathBuf,
    messages: Vec<Message>,
}

/// The findings in all fonts, their reports and the verdict.
#[derive(Debug)]
pub struct CheckOutcome {
    fonts: Vec<CheckedFont>,
    unread: Vec<UnreadFont>,
    /// The verdict on each font that was checked, and fails.
    failed: Vec<Error>,
    files: Vec<(PathBuf, Vec<u8>)>,
    messages: Vec<Message>,
}

/// What changes from one font to the next.
struct Run<'a> {
    job: &'a CheckJob,
    baseline: Option<Baseline>,
    messages: Vec<Message>,
}

impl CheckJob {
    /// Checks the settings, and reads the baseline that they name. One that is to be updated need
    /// not be among the resources.
    ///
    /// # Errors
    ///
    /// For all that can be refused before a font is read.
    pub fn new(settings: &CheckSettings, resources: &Resources) -> Result<Self, Error> {
        settings.check()?;
        let mut messages = Vec::new();
        let targets = settings
            .report
            .targets(&["txt", "json", "html", "sarif", "github"], &mut messages)?;
        let has_text = targets.iter().any(|target| target.1 == "txt");
        Unused {
            settings,
            messages: &mut messages,
        }
        .unless(has_text, &["top"], "without a report as text");
        messages.extend(settings.unused_rules());
        let mut read_baseline = |name: &Path| match resources.find(name) {
            Some(file) => Baseline::parse(&file.text(&mut messages)?)
                .map_err(|error| Error::of_file(&Input::title(name), error)),
            None if settings.update_baseline => Ok(Baseline::default()),
            None => {
                let text =
                    Phrase::template("there is no such baseline; `update-baseline` makes one");
                Err(Error::of_kind(ErrorKind::Failed, text).about(&Input::title(name)))
            }
        };
        let baseline = settings
            .baseline
            .as_deref()
            .map(&mut read_baseline)
            .transpose()?;
        Ok(Self {
            settings: settings.clone(),
            targets,
            baseline,
            repository_path: Path::to_owned,
            messages,
        })
    }

    /// Code hosts want each file's path from the root of its repository. `path` gives that for the
    /// name of a font or of a source's file. Without it, names are taken as they are.
    #[must_use]
    pub fn with_repository_paths(self, path: fn(&Path) -> PathBuf) -> Self {
        Self {
            repository_path: path,
            ..self
        }
    }

    /// Checks the fonts in turn, and holds one at a time. A font that the front end could not open is
    /// passed as an error, and is reported with the rest.
    ///
    /// # Errors
    ///
    /// If there is only one font and it can't be checked, unless all reports are for a code host.
    /// Faults in a font are no error here; see [`CheckOutcome::verdict`].
    pub fn run<I>(&self, fonts: I) -> Result<CheckOutcome, Error>
    where
        I: IntoIterator<Item = Result<FontInput, UnreadFont>, IntoIter: ExactSizeIterator>,
    {
        self.run_with_progress(fonts, &|_| ControlFlow::Continue(()))
    }

    /// Like [`run`](Self::run), and reports its progress to a callback that can cancel it.
    pub fn run_with_progress<I>(
        &self,
        fonts: I,
        progress: Progress<'_>,
    ) -> Result<CheckOutcome, Error>
    where
        I: IntoIterator<Item = Result<FontInput, UnreadFont>, IntoIter: ExactSizeIterator>,
    {
        let mut run = Run {
            job: self,
            baseline: self.baseline.clone(),
            messages: self.messages.clone(),
        };
        run.check_all(&mut fonts.into_iter(), progress)
            .map_err(|error| error.after(run.messages))
    }

    /// A path from the repository's root, with forward slashes on every system.
    fn code_host_path(&self, name: &Path) -> String {
        let path = (self.repository_path)(name);
        let parts = path.components().map(|part| match part {
            Component::RootDir => "".into(),
            other => other.as_os_str().to_string_lossy(),
        });
        Vec::from_iter(parts).join("/")
    }
}

impl Run<'_> {
    fn check_all(
        &mut self,
        inputs: &mut dyn ExactSizeIterator<Item = Result<FontInput, UnreadFont>>,
        progress: Progress<'_>,
    ) -> Result<CheckOutcome, Error> {
        let count = inputs.len();
        // A workflow's next step expects its report, also of a lone font that can't be read.
        let is_for_code_host = self
            .job
            .targets
            .iter()
            .all(|target| matches!(target.1, "sarif" | "github"));
        let mut fonts = Vec::new();
        let mut unread = Vec::new();
        for (index, input) in inputs.enumerate() {
            let progress = |fraction| progress((index as f64 + fraction) / count as f64);
            let checked = input.and_then(|input| {
                self.check_file(&input, count == 1, &progress)
                    .map_err(|error| UnreadFont::new(input.name, error))
            });
            match checked {
                Ok(some) => fonts.extend(some),
                Err(font) if font.error.kind() == ErrorKind::Cancelled => return Err(font.error),
                Err(font) if count == 1 && !is_for_code_host => return Err(font.error),
                Err(font) => unread.push(font),
            }
        }
        let files = self.reports(&fonts, &unread)?;
        let failed = fonts.iter().filter_map(|font| self.judge(font)).collect();
        Ok(CheckOutcome {
            fonts,
            unread,
            failed,
            files,
            messages: std::mem::take(&mut self.messages),
        })
    }

    fn check_file(
        &mut self,
        input: &FontInput,
        is_only_file: bool,
        progress: Progress<'_>,
    ) -> Result<Vec<CheckedFont>, Error> {
        let settings = &self.job.settings;
        let fonts = settings.face.choose_all(input, &mut self.messages)?;
        if is_only_file && input.file.font_count() == 1 && !settings.update_baseline {
            self.baseline
                .iter_mut()
                .for_each(Baseline::forget_only_font);
        }
        let check = |(index, chosen)| {
            self.check_font(chosen, &input.name, &|fraction| {
                progress((index as f64 + fraction) / fonts.len() as f64)
            })
        };
        fonts.iter().enumerate().map(check).collect()
    }

    /// The glyphs of the text and those that the settings choose, or else all that are exported.
    fn chosen_glyphs(&mut self, chosen: &ChosenFont<'_>) -> Result<Vec<GlyphId>, Error> {
        let (settings, font) = (&self.job.settings, &chosen.font);
        let shaped = chosen.shape(
            settings.text.as_deref().unwrap_or(""),
            &[],
            &mut self.messages,
        )?;
        let mut ids = Vec::from_iter(shaped.iter().map(|glyph| glyph.id));
        ids.extend(
            settings
                .glyphs
                .ids(font)
                .map_err(|error| chosen.error(error))?,
        );
        if ids.is_empty() {
            ids.extend((0..font.glyph_count()).filter(|&id| font.is_exported(id)));
        }
        ids.sort_unstable();
        ids.dedup();
        Ok(ids)
    }

    fn check_font(
        &mut self,
        chosen: &ChosenFont<'_>,
        path: &Path,
        progress: Progress<'_>,
    ) -> Result<CheckedFont, Error> {
        let ChosenFont {
            font,
            location,
            title,
        } = chosen;
        let settings = &self.job.settings;
        let ids = self.chosen_glyphs(chosen)?;
        self.messages.extend(chosen.color_warning(&ids));
        let options = settings.options();
        let (locations, report) = if settings.sweep {
            (
                font.sweep_with(location),
                font.check_sweep_until(&ids, location, &options, &mut &progress),
            )
        } else {
            let locations = drawn_locations(font, location);
            let report = font.check_glyphs_until(&ids, &locations, &options, &mut &progress);
            (locations, report)
        };
        let mut report = report.map_err(|error| chosen.error(error))?;
        let mut known = 0;
        if let Some(baseline) = &mut self.baseline {
            if settings.update_baseline {
                baseline.record(font, ids.clone(), &report.findings);
            }
            known = baseline.remove_known(font, &mut report.findings);
        }
        let wants_page = self.job.targets.iter().any(|target| target.1 == "html");
        Ok(CheckedFont {
            title: title.clone(),
            font_name: font.name(),
            path: path.into(),
            units_per_em: font.metrics().units_per_em,
            glyph_count: ids.len(),
            location_count: locations.len(),
            page: if wants_page {
                pages::page(font, &report.findings)?
            } else {
                Vec::new()
            },
            findings: list(font, report.findings),
            known,
            broken: report.errors,
        })
    }

    fn reports(
        &mut self,
        fonts: &[CheckedFont],
        unread: &[UnreadFont],
    ) -> Result<Vec<(PathBuf, Vec<u8>)>, Error> {
        let job = self.job;
        let is_one = fonts.len() + unread.len() == 1;
        let annotations =
            LazyCell::new(|| annotations(fonts, unread, &|name| job.code_host_path(name)));
        let mut files = Vec::new();
        for (name, format) in &job.targets {
            let report = match *format {
                "txt" => text::report(fonts, is_one, job.settings.top()).into_bytes(),
                "json" => json::report(fonts, unread, is_one).into_bytes(),
                "sarif" => sarif::log(&annotations, &mut self.messages).into_bytes(),
                "github" => github::commands(&annotations).into_bytes(),
                _ if is_one => fonts[0].page.clone(),
                _ => pages::index(fonts, name, &mut files)?.into_bytes(),
            };
            files.push((name.clone(), report));
        }
        let updated = self
            .baseline
            .as_ref()
            .filter(|_| job.settings.update_baseline);
        files.extend(
            job.settings
                .baseline
                .clone()
                .zip(updated.map(|baseline| baseline.to_string().into_bytes())),
        );
        Ok(files)
    }

    /// Why a font fails the check, if it does.
    fn judge(&mut self, font: &CheckedFont) -> Option<Error> {
        self.messages
            .extend(Message::of_font_problems(&font.title, &font.broken));
        let least = self.job.settings.fail_on();
        let failures = font
            .findings
            .iter()
            .filter(|listed| listed.finding.severity() >= least)
            .count();
        let cause = match (font.broken.len(), failures) {
            (0, 0) => return None,
            (0, _) => format!(
                "{} of severity {least} or more",
                counted(failures, "finding")
            ),
            (unread, _) => format!("{} could not be read", counted(unread, "glyph")),
        };
        Some(Error::verdict(cause).about(&font.title))
    }
}

/// Where a font is checked without a sweep: at its location or, if a source is given none, at each
/// of its masters.
fn drawn_locations(font: &Font<'_>, location: &Location) -> Vec<Location> {
    let is_placed = font
        .axes()
        .iter()
        .any(|axis| location.get(&axis.tag).is_some());
    if is_placed || !font.is_source() {
        return vec![location.clone()];
    }
    font.source_masters()
        .into_iter()
        .map(|master| master.location)
        .collect()
}

/// Adds to each finding what reports need from the font, which is gone by then.
fn list(font: &Font<'_>, findings: Vec<(Finding, Location)>) -> Vec<ListedFinding> {
    let characters = LazyCell::new(|| font.first_characters());
    let listed = |(finding, location): (Finding, Location)| {
        let id = finding.glyph;
        let there = font.at(&location).ok().filter(Font::is_source);
        let master = finding.masters.get(1).map(String::as_str);
        let origin = there.and_then(|font| font.glyph_file(id, master));
        let lasting_name = font
            .lasting_name(id)
            .or_else(|| characters.get(&id).map(char::to_string));
        ListedFinding {
            glyph_name: font.glyph_name(id),
            lasting_name: lasting_name.unwrap_or_else(|| font.glyph_name(id)),
            origin: origin.map(|(file, line)| (file.into(), line)),
            finding,
            location,
        }
    };
    findings.into_iter().map(listed).collect()
}

impl CheckOutcome {
    /// What was found in each font that could be checked.
    pub fn fonts(&self) -> &[CheckedFont] {
        &self.fonts
    }

    /// The warnings, in the order in which they came up.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// The reports that the settings ask for, and then the updated baseline.
    pub fn outputs(&self) -> Vec<Output<'_>> {
        self.files
            .iter()
            .map(|(name, bytes)| Output::of_bytes(name, bytes))
            .collect()
    }

    /// How many fonts were to be checked, with those that could not be read.
    pub fn font_count(&self) -> usize {
        self.fonts.len() + self.unread.len()
    }

    /// Whether all fonts pass.
    ///
    /// # Errors
    ///
    /// If not. The error counts the [failures](Self::into_failures).
    pub fn verdict(&self) -> Result<(), Error> {
        match self.unread.len() + self.failed.len() {
            0 => Ok(()),
            failures => Err(Error::verdict(format!(
                "{failures} of {} failed",
                counted(self.font_count(), "font")
            ))),
        }
    }

    /// Why each font fails that does: it or some of its glyphs can't be read, or it has a finding of
    /// the severity `fail-on`.
    pub fn into_failures(self) -> Vec<Error> {
        self.unread
            .into_iter()
            .map(|font| font.error)
            .chain(self.failed)
            .collect()
    }
}
