//! The options for writing a plot, and the device, grid and frame that follow from them.

use kurbo::Size;

use super::grid::Grid;
use super::{DxfVersion, Format, WriteError};
use crate::machine::frame::Frame;
use crate::machine::profile::{Language, Profile};
use crate::machine::{Device, Origin};
use crate::plot::Blade;

/// How to write a plot.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The machine to write for. `None` means [`Device::default_for`] the format.
    pub device: Option<Device>,
    /// The point of the page that lies at the machine's zero, overriding the device's profile.
    /// Changing it shifts the picture and never mirrors it.
    pub origin: Option<Origin>,
    /// The point of the bed that lies at the machine's zero, overriding the device's profile.
    pub bed_origin: Option<Origin>,
    /// Whether the machine waits whenever the pen changes.
    pub pause: bool,
    /// Whether to write arcs and cubics for a machine that has them, and curves in DXF. Without them,
    /// DXF has straight polylines, and points for dots.
    pub arcs: bool,
    /// The drag knife to compensate for in G-code and HP-GL. Its blade is assumed to point along
    /// the machine's +X at the start.
    pub blade: Option<Blade>,
    /// Whether G-code and HP-GL only trace the bounds of the job, with the tool off.
    pub frame_only: bool,
    /// Whether SVG has paths with arcs and Béziers in place of polylines.
    pub curves: bool,
    /// The version of DXF.
    pub dxf_version: DxfVersion,
    /// The title of an HTML preview.
    pub title: String,
    /// Warnings for an HTML preview to show, besides those of the plot and the machine.
    pub warnings: Vec<String>,
    /// Whether a PNG shows the pen-up travel.
    pub show_travel: bool,
    /// The longer side of a PNG, in pixels, from 16 to 16384.
    pub preview_size: u32,
    /// The width of lines in SVG and PNG, in millimetres.
    pub pen_width: f64,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            device: None,
            origin: None,
            bed_origin: None,
            pause: false,
            arcs: true,
            blade: None,
            frame_only: false,
            curves: false,
            dxf_version: DxfVersion::default(),
            title: String::new(),
            warnings: Vec::new(),
            show_travel: false,
            preview_size: 1600,
            pen_width: 0.3,
        }
    }
}

impl WriteOptions {
    pub(crate) fn checked_pen_width(&self) -> Result<f64, WriteError> {
        let is_valid = self.pen_width > 0.0 && self.pen_width.is_finite();
        is_valid
            .then_some(self.pen_width)
            .ok_or(WriteError::BadOption(
                "the pen's width must be finite and above zero",
            ))
    }

    /// Chooses the grid to which `format` rounds its coordinates at this tolerance.
    pub(crate) fn grid(&self, format: Format, tolerance: f64) -> Result<Grid, WriteError> {
        const MAX_DECIMALS: u8 = 10;
        let device = matches!(format, Format::Gcode | Format::Hpgl)
            .then(|| self.device_for(format))
            .transpose()?;
        match device.map(|device| device.profile().language()) {
            Some(Language::Gcode(gcode)) => Grid::decimal(gcode.max_decimals.get(), tolerance),
            Some(Language::Hpgl(hpgl)) => Grid::of_unit(hpgl.unit.get(), tolerance),
            Some(Language::AxiDraw) | None => Grid::decimal(MAX_DECIMALS, tolerance),
        }
    }

    /// Lays a page on the machine, with the origins that these options choose.
    pub(crate) fn frame<'a>(&self, page: Size, profile: &'a Profile) -> Frame<'a> {
        Frame::new(page, profile, self.origin, self.bed_origin)
    }

    /// Returns the chosen device, whatever it reads, or else the default one for `format`.
    pub(crate) fn device_or_default(&self, format: Format) -> &Device {
        self.device
            .as_ref()
            .unwrap_or_else(|| Device::cached_default_for(format))
    }

    /// Returns the chosen device if it reads SVG.
    pub(crate) fn svg_device(&self) -> Option<&Device> {
        self.device
            .as_ref()
            .filter(|device| device.format() == Format::Svg)
    }

    /// Like [`device_or_default`](Self::device_or_default), but fails unless the device reads
    /// `format`.
    pub(crate) fn device_for(&self, format: Format) -> Result<&Device, WriteError> {
        let device = self.device_or_default(format);
        if device.format() == format {
            Ok(device)
        } else {
            Err(WriteError::WrongLanguage {
                device: device.name().into(),
                reads: device.format(),
            })
        }
    }
}
