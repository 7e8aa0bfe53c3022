//! Puts a place into words, so that the user can find it in the file.

use kurbo::{Affine, Point};

use crate::Curve;
use crate::drawing::source::Coordinates;
use crate::drawing::{Drawing, Shape};

/// A place is given to this many millimetres, or finer.
const PRECISION: f64 = 0.1;
const MAX_DECIMALS: f64 = 12.0;

/// Names places of a page: in the coordinates of the file where it has its own, as DXF does, and
/// else in millimetres on that page.
#[derive(Clone, Copy)]
pub(in crate::plot) struct Locator<'a> {
    drawing: &'a Drawing,
    /// From the drawing's page to the page of the places.
    placement: Affine,
    /// The layer of the drawing that the places are on, if that is known.
    layer: Option<usize>,
}

impl<'a> Locator<'a> {
    pub fn new(drawing: &'a Drawing, placement: Affine) -> Self {
        Self {
            drawing,
            placement,
            layer: None,
        }
    }

    pub fn on_layer(self, layer: Option<usize>) -> Self {
        Self { layer, ..self }
    }

    /// Such as `at 1.5, 2.0 mm`. With several files this may search all shapes, so it is for the
    /// first case of a warning only.
    pub fn at(self, point: Point) -> String {
        let sources = &self.drawing.sources;
        let Some((index, Coordinates { to_page, unit })) = self
            .source_near(point)
            .and_then(|index| Some((index, sources[index].coordinates?)))
        else {
            return format!("at {:.1}, {:.1} mm", point.x, point.y);
        };
        // An enlarged drawing needs more digits, and a reduced one keeps those of its true size.
        let scale = |affine: Affine| affine.determinant().abs().sqrt();
        let steps = scale(to_page) * scale(self.placement).max(1.0) / PRECISION;
        let decimals = (steps.log10() - 1e-9).ceil().clamp(0.0, MAX_DECIMALS) as usize;
        let own = (self.placement * to_page).inverse() * point;
        let power = 10_f64.powi(decimals as i32);
        // Adding zero drops the sign of a negative zero.
        let [x, y] = [own.x, own.y].map(|value| (value * power).round() / power + 0.0);
        let place = format!("at {x:.decimals$}, {y:.decimals$} {unit}");
        if sources.len() > 1 {
            format!("{place} in file {}", index + 1)
        } else {
            place
        }
    }

    /// Returns the index of the input file that a point belongs to, unless no file has coordinates
    /// of its own. If the layer is unknown and there are several files, the nearest shape decides.
    fn source_near(self, point: Point) -> Option<usize> {
        let Drawing {
            sources, shapes, ..
        } = self.drawing;
        if sources.iter().all(|source| source.coordinates.is_none()) {
            return None;
        }
        let distance = |shape: &Shape| {
            let to_page = self.placement * shape.transform;
            let segments = shape.outline.segments();
            segments
                .map(|segment| (to_page * segment).nearest(point).distance)
                .fold(f64::INFINITY, f64::min)
        };
        let layer = match self.layer {
            Some(layer) => layer,
            None if sources.len() == 1 => sources[0].layers.start,
            None => {
                let layers = shapes.iter().map(|shape| (shape.layer, distance(shape)));
                layers.min_by(|a, b| a.1.total_cmp(&b.1))?.0
            }
        };
        sources
            .iter()
            .position(|source| source.layers.contains(&layer))
    }
}
