//! Chooses the reader for each input, and the fonts for its text.

use super::settings::PlotSettings;
use super::setup::Setup;
use super::values::StrokeFontChoice;
use crate::drawing::{Drawing, WarningKind};
use crate::font::{FontFile, StrokeFont};
use crate::job::error::Error;
use crate::job::files::{Input, Resources};
use crate::job::message::Message;
use crate::job::settings::Settings;
use crate::plot::LayerPlan;
use crate::svg::{FontSource, Fonts};
use crate::{dxf, svg};

/// The options of both readers.
#[derive(Debug)]
pub(super) struct Readers {
    svg: svg::ReadOptions,
    dxf: dxf::ReadOptions,
}

impl Readers {
    pub fn new(
        setup: &Setup,
        plan: &LayerPlan,
        resources: &Resources,
        messages: &mut Vec<Message>,
    ) -> Result<Self, Error> {
        let settings = &setup.settings;
        let mut sources = Vec::new();
        for name in &settings.font {
            if resources.loads_installed_fonts && resources.find(name).is_none() {
                sources.push(FontSource::Path(name.clone()));
            } else {
                let font = FontFile::new(resources.get(name)?.bytes.clone());
                sources.push(FontSource::File(
                    font.map_err(|error| Error::of_file(&Input::title(name), error))?,
                ));
            }
        }
        let stroke_font = match &settings.stroke_font {
            StrokeFontChoice::Off => None,
            StrokeFontChoice::BuiltIn => Some(StrokeFont::built_in().clone()),
            StrokeFontChoice::File(name) => {
                let font = StrokeFont::parse(&resources.get(name)?.text(messages)?);
                Some(font.map_err(|error| Error::of_file(&Input::title(name), error))?)
            }
        };
        // A DXF file's text is set in one font: the stroke font, or else the first font file.
        let first_file = sources.iter().find_map(|source| match source {
            FontSource::File(font) => Some(font.clone()),
            FontSource::Path(_) => None,
        });
        let kerfs = plan
            .layers
            .iter()
            .map(|layer| layer.1)
            .chain([plan.job])
            .filter_map(|own| own.kerf);
        let dxf = dxf::ReadOptions {
            units: settings.units,
            keep_zero: settings.keep_zero,
            // The page must hold the tool's path, which a kerf or a knife takes beyond the drawing.
            border: kerfs.fold(0.0, f64::max) / 2.0 + settings.blade_reach(),
            font: first_file.filter(|_| stroke_font.is_none()),
            stroke_font: stroke_font.clone(),
            no_text: settings.no_text,
            longest_side: Some(setup.machine().longest_side() / settings.scale()),
        };
        let fonts = Fonts::from_sources(
            sources,
            resources.loads_installed_fonts && !settings.no_system_fonts,
        );
        let svg = svg::ReadOptions {
            dpi: settings.dpi(),
            page: settings.page_number,
            fonts: stroke_font.into_iter().fold(fonts, Fonts::with_strokes),
            no_text: settings.no_text,
        };
        Ok(Self { svg, dxf })
    }

    /// Reads a drawing, and tells whether it was DXF. The kind of file is known by its content.
    pub fn read(&self, input: &Input, settings: &PlotSettings) -> Result<(Drawing, bool), Error> {
        let is_dxf = dxf::is_dxf(&input.bytes);
        let drawing = if is_dxf {
            dxf::read(&input.bytes, &self.dxf).map_err(Error::new)
        } else {
            svg::read(&input.bytes, &self.svg).map_err(Error::new)
        };
        let mut drawing = drawing.map_err(|error| error.about(&Input::title(&input.name)))?;
        drop_settled_warnings(&mut drawing, settings);
        Ok((drawing, is_dxf))
    }
}

/// A doubt about the file's own size is of no concern once the settings have chosen a size.
fn drop_settled_warnings(drawing: &mut Drawing, settings: &PlotSettings) {
    use WarningKind::{AssumedSize, IllustratorPixels, NoUnits, OldInkscapePixels, UnlikelySize};
    let has_size = (settings.fit && settings.page.is_some())
        || settings.to_width.or(settings.to_height).is_some();
    let settled: &[_] = match (has_size, settings.is_given("dpi")) {
        (true, _) => &[
            AssumedSize,
            IllustratorPixels,
            OldInkscapePixels,
            NoUnits,
            UnlikelySize,
        ],
        (false, true) => &[AssumedSize, IllustratorPixels, OldInkscapePixels],
        (false, false) => &[],
    };
    settled
        .iter()
        .for_each(|&kind| drawing.warnings.remove(kind));
}
