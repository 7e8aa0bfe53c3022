//! Reads lengths and transforms from attributes in `f64`, and warns of values that can't be read.

use std::str::FromStr;

use kurbo::{Affine, Point, Rect, Size};
use roxmltree::Node;
use svgtypes::{Length, LengthUnit};

use crate::drawing::{Dpi, WarningKind, Warnings};
use crate::input::xml::{attribute, line_of, quoted};

/// CSS's `medium`, in pixels.
pub(super) const DEFAULT_FONT_SIZE: f64 = 16.0;

/// The dimension of the viewport that a percentage refers to.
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
    /// Converts a length to user units.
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

    /// Returns the basis inside an element that declares this `font-size`. Each step of a keyword
    /// scales the inherited size by 1.2, as in usvg.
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

/// Parses a length whose unit may be in any letter case, as CSS allows.
fn parse_length(text: &str) -> Option<Length> {
    Length::from_str(text)
        .or_else(|_| Length::from_str(&text.trim().to_ascii_lowercase()))
        .ok()
}

/// Reads the attributes of one element. A value that can't be read gives a warning, and is treated
/// as absent.
pub(super) struct Attributes<'a, 'w> {
    pub(super) node: Node<'a, 'a>,
    pub(super) basis: Basis,
    pub(super) warnings: &'w mut Warnings,
}

impl Attributes<'_, '_> {
    /// Adds a warning that starts with the element's line.
    pub(super) fn warn(&mut self, kind: WarningKind, detail: impl FnOnce() -> String) {
        let node = self.node;
        self.warnings
            .add_with(kind, || format!("line {}: {}", line_of(node), detail()));
    }

    /// Warns that the attribute `name` has a value that can't be used.
    pub(super) fn reject(&mut self, name: &str, value: &str) {
        self.warn(WarningKind::BadValue, || {
            format!("{name}={}", quoted(value))
        });
    }

    /// Parses `value`, and warns if that fails, unless the value is empty or a keyword for the
    /// default.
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

    /// Reads a length, and leaves its unit unresolved.
    pub(super) fn raw_length(&mut self, name: &str) -> Option<Length> {
        self.checked(name, attribute(self.node, name)?, parse_length)
    }

    /// Reads a length, in user units.
    pub(super) fn length(&mut self, name: &str, axis: Axis) -> Option<f64> {
        self.raw_length(name)
            .map(|length| self.basis.resolve(length, axis))
    }

    /// Reads a length that must not be negative, in user units.
    pub(super) fn extent(&mut self, name: &str, axis: Axis) -> Option<f64> {
        let basis = self.basis;
        self.checked(name, attribute(self.node, name)?, |value| {
            parse_length(value)
                .map(|length| basis.resolve(length, axis))
                .filter(|&length| length >= 0.0)
        })
    }

    /// Reads a point from the attributes with these names. A missing coordinate is zero.
    pub(super) fn point(&mut self, x: &str, y: &str) -> Point {
        Point::new(
            self.length(x, Axis::X).unwrap_or(0.0),
            self.length(y, Axis::Y).unwrap_or(0.0),
        )
    }

    /// Combines the values of `transform` and `transform-origin` into one map. The origin is
    /// measured from `corner`, the corner of the reference box. An unreadable transform gives the
    /// identity.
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

/// Reads the attributes of a pattern, a gradient, a mask or a clip path.
///
/// Patterns and gradients inherit attributes from the templates that their `href` names. `nodes`
/// holds the element and then that chain, and each attribute comes from the first that has it.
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

    /// Returns a reader for the first element that has the attribute `name`, or else for the first
    /// of all.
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

    /// Reads a length. Its default is `percent` of the viewport.
    pub(super) fn length(&mut self, name: &str, axis: Axis, percent: f64) -> f64 {
        let otherwise = self
            .basis
            .resolve(Length::new(percent, LengthUnit::Percent), axis);
        self.holder_of(name).length(name, axis).unwrap_or(otherwise)
    }

    /// Reads `x`, `y`, `width` and `height`. `corner` and `size` are their defaults, as
    /// percentages.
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

    /// Applies an attribute such as `gradientUnits`, whose default is `objectBoundingBox`.
    ///
    /// Unless it says `userSpaceOnUse`, lengths that are read from now on are fractions of
    /// `bounds`. Returns the map from those lengths to user units.
    pub(super) fn choose_units(&mut self, name: &str, bounds: Rect) -> Affine {
        if self.text(name) == Some("userSpaceOnUse") {
            return Affine::IDENTITY;
        }
        self.basis.viewport = Size::new(1.0, 1.0);
        Affine::map_unit_square(bounds)
    }

    /// Reads an attribute such as `maskContentUnits`, whose default is `userSpaceOnUse`. Returns
    /// the map from the content's units to user units.
    pub(super) fn content_units(&self, name: &str, bounds: Rect) -> Affine {
        if self.text(name) == Some("objectBoundingBox") {
            Affine::map_unit_square(bounds)
        } else {
            Affine::IDENTITY
        }
    }
}

/// Parses a transform in SVG's syntax. CSS's syntax is accepted too if its units are `px` and
/// `deg`, which are those that SVG implies.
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
