//! Lengths and transforms in `f64`, and the notes taken when one can't be read.

use std::str::FromStr;

use kurbo::{Affine, Point, Rect, Size};
use roxmltree::Node;
use svgtypes::{Length, LengthUnit};

use crate::drawing::{Dpi, WarningKind, Warnings};
use crate::input::xml::{attribute, line_of, quoted};

/// CSS's `medium`, in pixels.
pub(super) const DEFAULT_FONT_SIZE: f64 = 16.0;

/// What a percentage is a share of.
#[derive(Clone, Copy)]
pub(super) enum Axis {
    X,
    Y,
    Diagonal,
}

/// What relative lengths are measured against at one place in the document.
#[derive(Clone, Copy)]
pub(super) struct Basis {
    pub(super) dpi: Dpi,
    pub(super) viewport: Size,
    pub(super) font_size: f64,
}

impl Basis {
    /// The length in user units.
    pub(super) fn resolve(&self, length: Length, axis: Axis) -> f64 {
        let inch = self.dpi.get();
        let (size, parts) = match (length.unit, axis) {
            (LengthUnit::None | LengthUnit::Px, _) => return length.number,
            (LengthUnit::Em, _) => (self.font_size, 1.0),
            (LengthUnit::Ex, _) => (self.font_size, 2.0),
            (LengthUnit::In, _) => (inch, 1.0),
            (LengthUnit::Cm, _) => (inch, 2.54),
            (LengthUnit::Mm, _) => (inch, 25.4),
            (LengthUnit::Pt, _) => (inch, 72.0),
            (LengthUnit::Pc, _) => (inch, 6.0),
            (LengthUnit::Percent, Axis::X) => (self.viewport.width, 100.0),
            (LengthUnit::Percent, Axis::Y) => (self.viewport.height, 100.0),
            (LengthUnit::Percent, Axis::Diagonal) => {
                (self.viewport.to_vec2().hypot() / 2_f64.sqrt(), 100.0)
            }
        };
        length.number * size / parts
    }

    /// The basis inside an element that declares this `font-size`. Keywords step by 1.2, as in
    /// usvg.
    pub(super) fn with_font_size(self, value: Option<&str>) -> Self {
        let Some(value) = value else { return self };
        let font_size = match parse_length(value) {
            Some(Length {
                number,
                unit: LengthUnit::Percent,
            }) => self.font_size * number / 100.0,
            Some(length) => self.resolve(length, Axis::Diagonal),
            None => {
                let steps = match value {
                    "xx-small" => -3,
                    "x-small" => -2,
                    "small" | "smaller" => -1,
                    "large" | "larger" => 1,
                    "x-large" => 2,
                    "xx-large" => 3,
                    _ => 0,
                };
                self.font_size * 1.2_f64.powi(steps)
            }
        };
        Self { font_size, ..self }
    }
}

/// CSS units are the same in any case.
fn parse_length(text: &str) -> Option<Length> {
    Length::from_str(text)
        .or_else(|_| Length::from_str(&text.trim().to_ascii_lowercase()))
        .ok()
}

/// One element's attributes. A value that can't be read counts as absent, and as a warning.
pub(super) struct Attributes<'a, 'w> {
    pub(super) node: Node<'a, 'a>,
    pub(super) basis: Basis,
    pub(super) warnings: &'w mut Warnings,
}

impl Attributes<'_, '_> {
    pub(super) fn warn(&mut self, kind: WarningKind, detail: impl FnOnce() -> String) {
        let node = self.node;
        self.warnings
            .add_with(kind, || format!("line {}: {}", line_of(node), detail()));
    }

    pub(super) fn reject(&mut self, name: &str, value: &str) {
        self.warn(WarningKind::BadValue, || {
            format!("{name}={}", quoted(value))
        });
    }

    fn checked<T>(
        &mut self,
        name: &str,
        value: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let parsed = parse(value);
        if parsed.is_none() && !matches!(value.trim(), "" | "auto" | "none" | "inherit") {
            self.reject(name, value);
        }
        parsed
    }

    pub(super) fn parsed<T: FromStr>(&mut self, name: &str) -> Option<T> {
        self.checked(name, attribute(self.node, name)?, |value| {
            value.trim().parse().ok()
        })
    }

    pub(super) fn raw_length(&mut self, name: &str) -> Option<Length> {
        self.checked(name, attribute(self.node, name)?, parse_length)
    }

    pub(super) fn length(&mut self, name: &str, axis: Axis) -> Option<f64> {
        self.raw_length(name)
            .map(|length| self.basis.resolve(length, axis))
    }

    /// A length that may not be negative.
    pub(super) fn extent(&mut self, name: &str, axis: Axis) -> Option<f64> {
        let basis = self.basis;
        self.checked(name, attribute(self.node, name)?, |value| {
            parse_length(value)
                .map(|length| basis.resolve(length, axis))
                .filter(|&length| length >= 0.0)
        })
    }

    /// Two lengths, each zero if absent.
    pub(super) fn point(&mut self, x: &str, y: &str) -> Point {
        Point::new(
            self.length(x, Axis::X).unwrap_or(0.0),
            self.length(y, Axis::Y).unwrap_or(0.0),
        )
    }

    /// The map that `transform` and `transform-origin` describe together. The origin counts from
    /// `corner`.
    pub(super) fn transform(
        &mut self,
        transform: &str,
        origin: Option<&str>,
        corner: Point,
    ) -> Affine {
        let Some(matrix) = self.checked("transform", transform, parse_transform) else {
            return Affine::IDENTITY;
        };
        let origin = origin.and_then(|origin| {
            self.checked("transform-origin", origin, |value| {
                svgtypes::TransformOrigin::from_str(value).ok()
            })
        });
        let pivot = origin.map_or(corner.to_vec2(), |origin| {
            let offset = (
                self.basis.resolve(origin.x_offset, Axis::X),
                self.basis.resolve(origin.y_offset, Axis::Y),
            );
            (corner + offset).to_vec2()
        });
        Affine::translate(pivot) * matrix * Affine::translate(-pivot)
    }
}

/// The attributes of a pattern, a gradient or a mask, each from the first of some elements that has
/// it.
pub(super) struct Templates<'a, 'w> {
    pub(super) nodes: Vec<Node<'a, 'a>>,
    pub(super) basis: Basis,
    pub(super) warnings: &'w mut Warnings,
}

impl<'a> Templates<'a, '_> {
    pub(super) fn text(&self, name: &str) -> Option<&'a str> {
        self.nodes
            .iter()
            .find_map(|&node| attribute(node, name))
            .map(str::trim)
    }

    /// The attributes of the element that gives this one.
    pub(super) fn holder_of(&mut self, name: &str) -> Attributes<'a, '_> {
        let node = self
            .nodes
            .iter()
            .find(|&&node| attribute(node, name).is_some())
            .unwrap_or(&self.nodes[0]);
        Attributes {
            node: *node,
            basis: self.basis,
            warnings: self.warnings,
        }
    }

    /// A length, or else this percentage.
    pub(super) fn length(&mut self, name: &str, axis: Axis, percent: f64) -> f64 {
        let otherwise = self
            .basis
            .resolve(Length::new(percent, LengthUnit::Percent), axis);
        self.holder_of(name).length(name, axis).unwrap_or(otherwise)
    }

    /// `x`, `y`, `width` and `height`, or else these percentages for the corner and the size.
    pub(super) fn area(&mut self, corner: f64, size: f64) -> Rect {
        let origin = (
            self.length("x", Axis::X, corner),
            self.length("y", Axis::Y, corner),
        );
        let size = (
            self.length("width", Axis::X, size).max(0.0),
            self.length("height", Axis::Y, size).max(0.0),
        );
        Rect::from_origin_size(origin, size)
    }

    pub(super) fn transform(&mut self, name: &str) -> Affine {
        self.text(name).map_or(Affine::IDENTITY, |text| {
            self.holder_of(name).transform(text, None, Point::ZERO)
        })
    }

    /// Takes lengths as shares of `bounds` from here on, unless the attribute `name` asks for user
    /// units. Returns the map from those lengths to user units.
    pub(super) fn choose_units(&mut self, name: &str, bounds: Rect) -> Affine {
        if self.text(name) == Some("userSpaceOnUse") {
            return Affine::IDENTITY;
        }
        self.basis.viewport = Size::new(1.0, 1.0);
        Affine::map_unit_square(bounds)
    }

    /// The map from the content's units to user units, which it has unless the attribute `name`
    /// asks for shares of `bounds`.
    pub(super) fn content_units(&self, name: &str, bounds: Rect) -> Affine {
        if self.text(name) == Some("objectBoundingBox") {
            Affine::map_unit_square(bounds)
        } else {
            Affine::IDENTITY
        }
    }
}

/// SVG's syntax, or CSS's with its units `px` and `deg`, which are the ones that SVG implies.
pub(super) fn parse_transform(text: &str) -> Option<Affine> {
    let svgtypes::Transform { a, b, c, d, e, f } = svgtypes::Transform::from_str(text)
        .or_else(|_| {
            let plain = text.replace("px", "").replace("deg", "");
            svgtypes::Transform::from_str(
                &plain
                    .replace("translateX(", "translate(")
                    .replace("translateY(", "translate(0 "),
            )
        })
        .ok()?;
    Some(Affine::new([a, b, c, d, e, f]))
}
