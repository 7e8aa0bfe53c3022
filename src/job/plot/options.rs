//! From a plot's settings to the options of the stages that paint, cut and route it.

use kurbo::Vec2;

use super::settings::PlotSettings;
use super::values::Mirror;
use crate::drawing::Length;
use crate::plot::{Blade, HatchOptions, LayerSettings, Layout, PlotOptions, RouteOptions};

impl PlotSettings {
    /// The options of [`plot`](crate::plot::plot), but for those that depend on the drawing or on
    /// the outputs: the plan for the layers, and the tolerance that is kept for rounding.
    pub fn plot_options(&self) -> PlotOptions {
        PlotOptions {
            tolerance: self.to_mm(self.tolerance()),
            mode: self.mode(),
            layout: self.layout(),
            layers: self.layers(),
            fill: self.fill(),
            patterns: self.patterns(),
            unpainted: self.unpainted,
            hatch: self.hatch_options(),
            strokes: self.strokes(),
            solid: self.solid,
            hide_covered: self.hide_covered,
            palette: self.palette.clone(),
            paper_color: self.paper_color,
            route: self.route_options(),
            ..PlotOptions::default()
        }
    }

    fn optional_mm(&self, length: Option<Length>) -> Option<f64> {
        length.map(|length| self.to_mm(length))
    }

    fn layout(&self) -> Layout {
        Layout {
            page: self.page.map(|page| page.to_mm(self.dpi())),
            landscape: self.landscape,
            margin: self.to_mm(self.margin()),
            fit: self.fit,
            center: self.center,
            scale: self.scale(),
            width: self.optional_mm(self.to_width),
            height: self.optional_mm(self.to_height),
            anchor: None,
            rotate: self.rotate(),
            mirror_x: self.mirror.contains(&Mirror::X),
            mirror_y: self.mirror.contains(&Mirror::Y),
            offset: self
                .offset
                .map_or(Vec2::ZERO, |(x, y)| Vec2::new(self.to_mm(x), self.to_mm(y))),
            // What lies left of a DXF file's own zero or below it is off the page, and must stay.
            crop: !self.no_crop && !self.keep_zero,
        }
    }

    fn hatch_options(&self) -> HatchOptions {
        HatchOptions {
            spacing: self.to_mm(self.hatch_spacing()),
            angle: self.hatch_angle(),
            cross: self.cross_hatch,
            link: !self.no_link,
            inset: if self.inset {
                self.to_mm(self.pen_width()) / 2.0
            } else {
                0.0
            },
            tone: self.tone,
            border: self.fill_border,
        }
    }

    fn route_options(&self) -> RouteOptions {
        RouteOptions {
            mode: self.route(),
            join: self.optional_mm(self.join),
            dedupe: self.dedupe,
            keep_direction: self.keep_direction,
            inner_first: self.inner_first,
            overcut: self.to_mm(self.overcut()),
            min_length: self.to_mm(self.min_length()),
        }
    }

    /// The settings that hold for every layer that has none of its own.
    pub(super) fn for_all_layers(&self) -> LayerSettings {
        LayerSettings {
            power: self.power,
            feed: self.feed,
            passes: self.passes,
            air: self.air.then_some(true),
            weld: self.weld.then_some(true),
            kerf: self.optional_mm(self.kerf),
            tabs: self.tabs,
            tab_width: self.optional_mm(self.tab_width),
            ..LayerSettings::default()
        }
    }

    pub(super) fn blade(&self) -> Option<Blade> {
        let mut blade = Blade::new(self.optional_mm(self.blade_offset)?);
        blade.aligns = self.align_blade;
        Some(blade)
    }

    /// How far a drag knife's axis reaches beyond the cut.
    pub(super) fn blade_reach(&self) -> f64 {
        self.optional_mm(self.blade_offset).unwrap_or(0.0)
    }
}
