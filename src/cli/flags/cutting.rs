//! The flags for lasers and cutters, and for a job that must stop or go on.

use std::num::{NonZeroU8, NonZeroUsize};

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::{Dpi, Length};
use loftsman::plot::{Blade, LayerSettings};

use super::plot::positive_length;

#[derive(Args, Clone)]
#[command(next_help_heading = "Cutting")]
pub struct CuttingFlags {
    /// The laser's power, as G-code's S [default: the device's]
    #[arg(long, allow_negative_numbers = true)]
    power: Option<f64>,
    /// The speed with the tool down [default: the device's]
    #[arg(long, value_name = "MM/MIN", allow_negative_numbers = true)]
    feed: Option<f64>,
    /// How often to make each stroke [default: the device's]
    #[arg(long, value_name = "COUNT")]
    passes: Option<NonZeroU8>,
    /// Switch air assist on
    #[arg(long)]
    air: bool,
    /// Cut the overlapping filled shapes of a layer as one
    #[arg(long)]
    weld: bool,
    /// The cut's whole width. Outlines move out by half of it, and holes in
    #[arg(long, value_name = "WIDTH", allow_hyphen_values = true)]
    kerf: Option<Length>,
    /// Leave this many bridges on each outer contour
    #[arg(long, value_name = "COUNT")]
    tabs: Option<u16>,
    /// The length of each bridge [default: 1mm]
    #[arg(long, value_name = "LENGTH", value_parser = positive_length)]
    tab_width: Option<Length>,
    /// How far a drag knife's tip trails its axis, for G-code and HP-GL
    #[arg(long, value_name = "LENGTH", value_parser = positive_length)]
    blade_offset: Option<Length>,
    /// Begin with a short cut in the waste that aligns the blade
    #[arg(long, requires = "blade_offset")]
    align_blade: bool,
    /// Pause after this much ink, to refill the pen
    #[arg(long, value_name = "LENGTH", value_parser = positive_length)]
    pub refill: Option<Length>,
    /// Start from this stroke or this share of the time, as the HTML preview shows them: 120 or 40%
    #[arg(long, value_name = "STROKE|SHARE", value_parser = resume)]
    pub resume: Option<Resume>,
}

#[derive(Clone, Copy)]
pub enum Resume {
    Stroke(NonZeroUsize),
    Share(f64),
}

fn resume(text: &str) -> Result<Resume> {
    let choice = match text.trim().strip_suffix('%') {
        Some(percent) => percent
            .trim()
            .parse()
            .ok()
            .filter(|percent| (0.0..100.0).contains(percent))
            .map(|percent: f64| Resume::Share(percent / 100.0)),
        None => text.trim().parse().ok().map(Resume::Stroke),
    };
    choice.context("write a stroke's number from 1, or a share under 100%")
}

impl CuttingFlags {
    pub fn settings(&self, dpi: Dpi) -> LayerSettings {
        let mut settings = LayerSettings::default();
        settings.power = self.power;
        settings.feed = self.feed;
        settings.passes = self.passes;
        settings.air = self.air.then_some(true);
        settings.weld = self.weld.then_some(true);
        settings.kerf = self.kerf.map(|kerf| kerf.to_mm(dpi));
        settings.tabs = self.tabs;
        settings.tab_width = self.tab_width.map(|width| width.to_mm(dpi));
        settings
    }

    pub fn blade(&self, dpi: Dpi) -> Option<Blade> {
        let mut blade = Blade::new(self.blade_offset?.to_mm(dpi));
        blade.aligns = self.align_blade;
        Some(blade)
    }
}
