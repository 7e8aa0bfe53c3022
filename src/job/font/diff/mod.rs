//! The job that compares two versions of a font, and its reports.

mod report;

use std::ops::ControlFlow;
use std::path::PathBuf;

use super::face::{FaceSettings, FontInput, with_ascii};
use super::reports::ReportSettings;
use crate::font::{ChangeKind, Changes, Font, FontError, Location};
use crate::job::Progress;
use crate::job::error::Error;
use crate::job::message::Message;
use crate::job::output::Output;
use crate::job::settings::{Settings, Unused, settings};
use crate::job::words::counted;
use crate::view::GlyphPage;

settings! {
    /// How two versions of a font are compared, and how that is reported.
    pub struct DiffSettings {
        /// The reports, which may be txt, json or html.
        ..report: ReportSettings;
        /// The font in each file.
        ..face: FaceSettings;

        "Judge the changes" {
            /// Leave out the glyphs of both fonts whose outline and advance moved less than this, in
            /// font units.
            threshold: Option<f64> = "0", placeholder("UNITS"), unit("font units"), at_least_zero();
            /// Fail if a glyph changed.
            exit_code: bool;
            /// List only this many glyphs in text.
            top: Option<usize> = "50";
        }
    }
}

/// Checked settings that are ready to compare any number of pairs of fonts.
///
/// ```
/// use loftsman::job::{DiffJob, DiffSettings, FontInput, Input};
///
/// let font = FontInput::read(Input::new("Variable.ttf", font_test_data::VAZIRMATN_VAR))?;
/// let outcome = DiffJob::new(&DiffSettings::default())?.run(&font, &font)?;
/// assert!(outcome.changes().changes.is_empty() && outcome.verdict().is_ok());
/// # Ok::<(), loftsman::job::Error>(())
/// ```
#[derive(Debug)]
pub struct DiffJob {
    settings: DiffSettings,
    targets: Vec<(PathBuf, &'static str)>,
    messages: Vec<Message>,
}

/// The changes between two fonts, their reports and the verdict.
#[derive(Debug)]
pub struct DiffOutcome {
    changes: Changes,
    fails_on_change: bool,
    files: Vec<(PathBuf, Vec<u8>)>,
    messages: Vec<Message>,
}

impl DiffJob {
    /// Checks the settings.
    ///
    /// # Errors
    ///
    /// If one is out of its range, or an output's format is not known.
    pub fn new(settings: &DiffSettings) -> Result<Self, Error> {
        settings.check()?;
        let mut messages = Vec::new();
        let targets = settings
            .report
            .targets(&["txt", "json", "html"], &mut messages)?;
        let has_text = targets.iter().any(|target| target.1 == "txt");
        Unused {
            settings,
            messages: &mut messages,
        }
        .unless(has_text, &["top"], "without a report as text");
        Ok(Self {
            settings: settings.clone(),
            targets,
            messages,
        })
    }

    /// Compares the fonts at the location that the settings give, or else at every master of both.
    ///
    /// # Errors
    ///
    /// If a file has no such font or location. A change is no error here; see
    /// [`DiffOutcome::verdict`].
    pub fn run(&self, older: &FontInput, newer: &FontInput) -> Result<DiffOutcome, Error> {
        self.run_with_progress(older, newer, &|_| ControlFlow::Continue(()))
    }

    /// Like [`run`](Self::run), and reports its progress to a callback that can cancel it.
    pub fn run_with_progress(
        &self,
        older: &FontInput,
        newer: &FontInput,
        progress: Progress<'_>,
    ) -> Result<DiffOutcome, Error> {
        let mut messages = self.messages.clone();
        let titles = [older.title(), newer.title()];
        let ([old_font, new_font], location) = self.fonts(older, newer, &mut messages)?;
        let locations = locations([&new_font, &old_font], location);
        let mut changes = new_font
            .changes_since_until(&old_font, &locations, progress)
            .map_err(|error| match error {
                FontError::Cancelled => Error::cancelled(),
                error => newer.error(error),
            })?;
        self.drop_small_changes(&mut changes);

        let mut files = Vec::new();
        for (name, format) in &self.targets {
            let mut bytes = Vec::new();
            match *format {
                "txt" => {
                    bytes =
                        report::text(&changes, locations.len(), self.settings.top()).into_bytes()
                }
                "json" => {
                    bytes = format!("{}\n", report::json(&changes, &new_font, &titles)).into_bytes()
                }
                _ => {
                    let page = GlyphPage::new(&new_font).with_changes(&old_font, &changes.changes);
                    page.filtered()
                        .write(&with_ascii(&new_font, []), &mut bytes)
                        .map_err(Error::new)?;
                }
            }
            files.push((name.clone(), bytes));
        }
        for (title, errors) in titles.iter().zip(&changes.errors) {
            messages.extend(Message::of_font_problems(title, errors));
        }
        Ok(DiffOutcome {
            changes,
            fails_on_change: self.settings.exit_code,
            files,
            messages,
        })
    }

    /// The older and the newer font, and their location. One that is not variable is taken as it is,
    /// so that an instance can be compared with the font that it came from.
    fn fonts<'a>(
        &self,
        older: &'a FontInput,
        newer: &'a FontInput,
        messages: &mut Vec<Message>,
    ) -> Result<([Font<'a>; 2], Location), Error> {
        let face = &self.settings.face;
        let [old_font, new_font] = [face.at_default(older)?, face.at_default(newer)?];
        if new_font.axes().is_empty() && !old_font.axes().is_empty() {
            let chosen = face.choose(older, messages)?;
            return Ok(([chosen.font, new_font], chosen.location));
        }
        let chosen = face.choose(newer, messages)?;
        // In a source, a location also chooses among the fonts along its discrete axes.
        let old_font = if old_font.is_source() {
            old_font.at(&chosen.location).unwrap_or(old_font)
        } else {
            old_font
        };
        Ok(([old_font, chosen.font], chosen.location))
    }

    fn drop_small_changes(&self, found: &mut Changes) {
        let before = found.changes.len();
        found.changes.retain(|change| {
            matches!(
                change.kind,
                ChangeKind::Added | ChangeKind::Removed | ChangeKind::Refilled
            ) || change.distance.max(change.advance.abs()) >= self.settings.threshold()
        });
        found.unchanged += before - found.changes.len();
    }
}

/// The location that was given, or else the default and every master of the fonts.
fn locations(fonts: [&Font<'_>; 2], given: Location) -> Vec<Location> {
    let mut locations = vec![given];
    if locations[0].0.is_empty() {
        for master in fonts.into_iter().flat_map(Font::master_locations) {
            if !locations.contains(&master) {
                locations.push(master);
            }
        }
    }
    locations
}

impl DiffOutcome {
    /// The glyphs that changed, those that moved furthest first.
    pub fn changes(&self) -> &Changes {
        &self.changes
    }

    /// The warnings, in the order in which they came up.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// The reports that the settings ask for.
    pub fn outputs(&self) -> Vec<Output<'_>> {
        self.files
            .iter()
            .map(|(name, bytes)| Output::of_bytes(name, bytes))
            .collect()
    }

    /// Whether the comparison passes.
    ///
    /// # Errors
    ///
    /// If a glyph could not be compared or, with the setting `exit-code`, has changed.
    pub fn verdict(&self) -> Result<(), Error> {
        let unread: usize = self.changes.errors.iter().map(Vec::len).sum();
        let changed = self.changes.changes.len();
        if unread > 0 {
            Err(Error::verdict(format!(
                "{} could not be compared",
                counted(unread, "glyph")
            )))
        } else if self.fails_on_change && changed > 0 {
            Err(Error::verdict(format!(
                "{} changed",
                counted(changed, "glyph")
            )))
        } else {
            Ok(())
        }
    }
}
