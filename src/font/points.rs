//! A glyph as a font stores it: contours of numbered points, and components.
//!
//! An [`Outline`] has only curves. Interpolation and the comparison of masters work point by point,
//! and so need this form. [`GlyphPoints::outline`] converts it to curves.

use kurbo::{Affine, Point, Rect};

use super::GlyphId;
use super::glyph::is_implied;
use crate::{Outline, Segment};

/// The role of a stored point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// The outline passes through it.
    OnCurve,
    /// The handle of a quadratic. Midway between two of them lies an implied point.
    QuadraticHandle,
    /// One of the two handles of a cubic.
    CubicHandle,
}

/// A stored point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Where it is, in font units.
    pub point: Point,
    /// Its role.
    pub kind: NodeKind,
    /// Whether a source marks it as smooth. Compiled fonts don't say.
    pub is_smooth: bool,
}

/// The stored points of one contour.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contour {
    /// The points, in order.
    pub nodes: Vec<Node>,
    /// Whether the last point leads back to the first. Only a source has open contours.
    pub is_closed: bool,
    /// Which of the glyph's components it belongs to, if any.
    pub component: Option<usize>,
}

/// Another glyph, placed in this one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// The glyph.
    pub glyph: GlyphId,
    /// How it is placed.
    pub transform: Affine,
}

/// The stored points of a glyph. Its components are listed, and also decomposed into contours.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GlyphPoints {
    /// The advance width.
    pub advance: f64,
    /// Its own contours, and then its components'.
    pub contours: Vec<Contour>,
    /// Its components.
    pub components: Vec<Component>,
}

impl Node {
    pub(super) fn new(point: Point, kind: NodeKind) -> Self {
        Self {
            point,
            kind,
            is_smooth: false,
        }
    }

    /// Whether the outline passes through it.
    pub fn is_on_curve(&self) -> bool {
        self.kind == NodeKind::OnCurve
    }
}

impl Contour {
    pub(super) fn closed(nodes: Vec<Node>) -> Self {
        Self {
            nodes,
            is_closed: true,
            component: None,
        }
    }

    /// Appends the contour to an outline, from its first point on the curve, stored or implied.
    pub(super) fn draw(&self, outline: &mut Outline) {
        let count = self.nodes.len();
        let node = |index: usize| self.nodes[index % count];
        // `next` is the index of the first node after the start. It may pass `count`, and wraps.
        let (start, mut next) = match self.nodes[..] {
            [] => return,
            [first, ..] if first.is_on_curve() || count == 1 => (first.point, 1),
            [_, second, ..] if second.is_on_curve() => (second.point, 2),
            [first, second, ..] if first.kind == NodeKind::QuadraticHandle => {
                (first.point.midpoint(second.point), 1)
            }
            [.., last] if last.is_on_curve() => (last.point, count),
            [first, .., last] => (first.point.midpoint(last.point), count),
            [only] => (only.point, 1),
        };
        outline.move_to(start);
        let is_implied_start = !node(next - 1).is_on_curve();
        // A closed contour goes once round. A stored start is not visited again as a line's end,
        // since `close` draws that line.
        let stop = match self.is_closed {
            true => next + count - usize::from(!is_implied_start),
            false => count,
        };
        while next < stop {
            let Node { point, kind, .. } = node(next);
            if kind == NodeKind::OnCurve {
                outline.line_to(point);
                next += 1;
                continue;
            }
            let is_cubic = kind == NodeKind::CubicHandle && node(next + 1).kind == kind;
            next += 1 + usize::from(is_cubic);
            let handle = node(next - 1).point;
            let after = node(next);
            // Where another handle follows, the curve ends at the implied point between the two.
            let end = if after.is_on_curve() {
                after.point
            } else {
                handle.midpoint(after.point)
            };
            if is_cubic {
                outline.curve_to(point, handle, end);
            } else {
                outline.quad_to(point, end);
            }
            next += usize::from(after.is_on_curve());
        }
        if self.is_closed {
            outline.close();
        }
    }

    pub(super) fn outline(&self) -> Outline {
        let mut outline = Outline::new();
        self.draw(&mut outline);
        outline
    }

    /// The box around its points.
    pub(super) fn control_bounds(&self) -> Option<Rect> {
        let first = self.nodes.first()?.point;
        let start = Rect::from_points(first, first);
        Some(
            self.nodes
                .iter()
                .fold(start, |all, node| all.union_pt(node.point)),
        )
    }

    /// Whether two contours can be interpolated: both are open or both closed, and their points are
    /// of the same kinds in the same order.
    #[cfg(feature = "font-sources")]
    pub(super) fn is_compatible_with(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|contour| contour.nodes.iter().map(|node| node.kind));
        self.is_closed == other.is_closed && own.eq(others)
    }

    /// Reverses its direction. A closed contour keeps its first point.
    #[cfg(feature = "font-sources")]
    pub(super) fn reverse(&mut self) {
        let kept = usize::from(self.is_closed).min(self.nodes.len());
        self.nodes[kept..].reverse();
    }
}

impl GlyphPoints {
    /// Whether it has neither contours nor components.
    pub fn is_empty(&self) -> bool {
        self.contours.is_empty() && self.components.is_empty()
    }

    /// The curves through the points. Open contours stay open.
    pub fn outline(&self) -> Outline {
        let mut outline = Outline::new();
        self.contours
            .iter()
            .for_each(|contour| contour.draw(&mut outline));
        outline
    }

    /// The points that a font would store for an outline of lines and Béziers.
    pub(crate) fn of_outline(outline: &Outline, advance: f64) -> Self {
        let contour = |subpath: crate::Subpath<'_>| {
            let segments = Vec::from_iter(subpath.segments());
            let mut nodes = Vec::new();
            let mut before = segments.last().filter(|_| subpath.is_closed());
            for segment in &segments {
                if !before.is_some_and(|before| is_implied(before, segment)) {
                    nodes.push(Node::new(segment.start(), NodeKind::OnCurve));
                }
                let kind = match segment {
                    Segment::Quadratic(_) => NodeKind::QuadraticHandle,
                    _ => NodeKind::CubicHandle,
                };
                nodes.extend(
                    segment
                        .handles()
                        .iter()
                        .map(|&handle| Node::new(handle, kind)),
                );
                before = Some(segment);
            }
            let end = before.filter(|_| !subpath.is_closed());
            nodes.extend(end.map(|last| Node::new(last.end(), NodeKind::OnCurve)));
            Contour {
                nodes,
                is_closed: subpath.is_closed(),
                component: None,
            }
        };
        Self {
            advance,
            contours: outline.subpaths().map(contour).collect(),
            components: Vec::new(),
        }
    }

    /// Whether two masters can be interpolated: they have the same components and compatible
    /// contours, in the same order.
    #[cfg(feature = "font-sources")]
    pub(super) fn is_compatible_with(&self, other: &Self) -> bool {
        let [own, others] =
            [self, other].map(|glyph| glyph.components.iter().map(|part| part.glyph));
        let mut contours = self.contours.iter().zip(&other.contours);
        own.eq(others)
            && self.contours.len() == other.contours.len()
            && contours.all(|(a, b)| a.is_compatible_with(b))
    }

    /// Lists all the numbers that are interpolated: the advance, each point's x and y, and the six
    /// coefficients of each component's transform.
    pub(crate) fn values(&self) -> Vec<f64> {
        let mut values = vec![self.advance];
        for contour in &self.contours {
            values.extend(
                contour
                    .nodes
                    .iter()
                    .flat_map(|node| [node.point.x, node.point.y]),
            );
        }
        values.extend(
            self.components
                .iter()
                .flat_map(|part| part.transform.as_coeffs()),
        );
        values
    }

    /// Returns a glyph of the same structure with other [`values`](Self::values).
    pub(super) fn with_values(&self, values: &[f64]) -> Self {
        let mut glyph = self.clone();
        let mut values = values.iter().copied();
        let mut next = || values.next().unwrap_or_default();
        glyph.advance = next();
        for contour in &mut glyph.contours {
            for node in &mut contour.nodes {
                node.point = Point::new(next(), next());
            }
        }
        for component in &mut glyph.components {
            component.transform = Affine::new(std::array::from_fn(|_| next()));
        }
        glyph
    }
}
