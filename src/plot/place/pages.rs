//! The drawing's page and the output page, and the edges of both that ink must keep within.

use kurbo::{Affine, Rect};

use crate::Outline;
use crate::plot::geometry::crop::{crop, pull_overhang};
use crate::plot::{Placement, PlotOptions};

pub(in crate::plot) struct Pages {
    pub placement: Placement,
    /// The drawing's own page, or `None` if cropping is off.
    pub source: Option<Rect>,
    /// The part of the output page inside the margins, or `None` if ink is not cropped to it.
    pub area: Option<Rect>,
    /// Those two rectangles on the output page.
    windows: Vec<Window>,
    /// Ink that overhangs an edge by no more than this is pulled onto it.
    overhang: f64,
}

/// A rectangle on the output page.
#[derive(PartialEq)]
struct Window {
    rect: Rect,
    /// The rigid transform from the frame of `rect` to the page, unless the window is upright.
    turn: Option<Affine>,
}

impl Pages {
    pub fn new(source: Rect, placement: Placement, options: &PlotOptions) -> Self {
        let area = options.layout.crop.then_some(placement.area);
        let mut pages = Self {
            area,
            ..Self::with_no_margins(source, placement, options)
        };
        pages
            .windows
            .extend(area.map(|rect| Window { rect, turn: None }));
        pages.windows.dedup();
        pages
    }

    /// For a drawing whose place on the output page is not settled yet.
    pub fn with_no_margins(source: Rect, placement: Placement, options: &PlotOptions) -> Self {
        let source = options.layout.crop.then_some(source);
        let [a, b, c, d, ..] = placement.transform.as_coeffs();
        let is_upright = (b == 0.0 && c == 0.0) || (a == 0.0 && d == 0.0);
        let turn =
            (!is_upright).then(|| placement.transform * Affine::scale(placement.scale().recip()));
        let to_window = if is_upright {
            placement.transform
        } else {
            Affine::scale(placement.scale())
        };
        let windows = Vec::from_iter(source.map(|source| Window {
            rect: to_window.transform_rect_bbox(source),
            turn,
        }));
        Self {
            placement,
            source,
            area: None,
            windows,
            overhang: options.tolerance,
        }
    }

    /// An upright rectangle around all that can show, unless everything can.
    pub fn shown(&self) -> Option<Rect> {
        let bounds = |window: &Window| {
            window
                .turn
                .unwrap_or_default()
                .transform_rect_bbox(window.rect)
        };
        self.windows
            .iter()
            .map(bounds)
            .reduce(|a, b| a.intersect(b))
    }

    /// Whether a rectangle lies inside all edges, or within `margin` of them.
    pub fn hold(&self, bounds: Rect, margin: f64) -> bool {
        self.windows
            .iter()
            .all(|window| window.holds(bounds, margin))
    }

    /// Transforms an area's outline to the output page, and clamps a slight overhang to the edges.
    pub fn place_area(&self, outline: &Outline, transform: Affine) -> Outline {
        let mut placed = self.placement.transform * transform * outline;
        self.for_each_edge(&mut placed, |outline, rect| {
            pull_overhang(outline, rect, self.overhang)
        });
        placed
    }

    /// Crops lines to the windows, and returns whether anything was cut off. With `may_overhang`, a
    /// slight overhang is moved onto the edge instead. The lines of an area don't need that, since
    /// [`Self::place_area`] has done it for their outline.
    pub fn crop(&self, lines: &mut Outline, may_overhang: bool) -> bool {
        let reach = if may_overhang {
            self.overhang
        } else {
            1e-6 * self.overhang
        };
        let mut is_cropped = false;
        self.for_each_edge(lines, |lines, rect| {
            if let Some(inside) = crop(lines, rect, reach) {
                *lines = inside;
                is_cropped = true;
            }
            // What is left outside lies less than `reach` from the page, so a little more takes all
            // of it.
            pull_overhang(lines, rect, 2.0 * reach);
        });
        is_cropped
    }

    /// Calls `edit` for each window that the outline may leave, in a frame in which that is
    /// upright.
    fn for_each_edge(&self, outline: &mut Outline, mut edit: impl FnMut(&mut Outline, Rect)) {
        let Some(bounds) = self.windows.first().and_then(|_| outline.control_bounds()) else {
            return;
        };
        for window in self
            .windows
            .iter()
            .filter(|window| !window.holds(bounds, 0.0))
        {
            window
                .turn
                .into_iter()
                .for_each(|turn| outline.apply_affine(turn.inverse()));
            edit(outline, window.rect);
            window
                .turn
                .into_iter()
                .for_each(|turn| outline.apply_affine(turn));
        }
    }
}

impl Window {
    fn holds(&self, bounds: Rect, margin: f64) -> bool {
        let upright = self
            .turn
            .map_or(bounds, |turn| turn.inverse().transform_rect_bbox(bounds));
        self.rect.inflate(margin, margin).contains_rect(upright)
    }
}
