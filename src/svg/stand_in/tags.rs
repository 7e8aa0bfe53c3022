//! Tags.

use std::fmt::Write;

use kurbo::Vec2;
use roxmltree::Node;

use super::{Source, StandIn};
use crate::input::xml::svg_name;
use crate::svg::css::Declared;
use crate::svg::markers::Position;
use crate::svg::text_origin;

/// A tag is `matrix(1 0 TAG_SKEW 1 low high)`, which for a text is scaled. usvg's own groups, for
/// viewports and markers, have no skew.
const TAG_SKEW: f32 = 0.125;

/// Splits an index into two numbers that `f32` holds exactly.
const TAG_BASE: usize = 4096;

/// Stands for every shape. It has an area, and one vertex for each position of a marker.
pub(super) const TOKEN_PATH: &str = "M0 0L1 1L2 0";

/// The position of the marker that usvg placed on the token path with this transform.
pub(in crate::svg) fn marker_position(transform: usvg::Transform) -> Position {
    match transform.tx {
        x if x < 0.5 => Position::Start,
        x if x < 1.5 => Position::Mid,
        _ => Position::End,
    }
}

impl<'a> StandIn<'a> {
    pub(super) fn tag(&mut self, node: Node<'a, 'a>, declared: Declared<'a>) {
        let high = self.sources.len() / TAG_BASE;
        let low = self.sources.len() % TAG_BASE;
        let scale = match svg_name(node) {
            Some("text") => text_origin::magnification(self.basis.font_size),
            _ => 1.0,
        };
        let skew = TAG_SKEW * scale;
        let _ = write!(
            self.xml,
            r#" transform="matrix({scale} 0 {skew} {scale} {low} {high})""#
        );
        self.sources.push(Source {
            node,
            declared,
            followers: Vec::new(),
            origin: Vec2::ZERO,
            batch: None,
        });
    }

    /// The element that a group of usvg's tree stands for, unless usvg made the group itself.
    pub(in crate::svg) fn source(&self, group: &usvg::Group) -> Option<&Source<'a>> {
        let tag = group.transform();
        let is_tag = (tag.sx, tag.ky, tag.kx, tag.sy) == (tag.sy, 0.0, TAG_SKEW * tag.sy, tag.sx)
            && tag.kx > 0.0;
        self.sources
            .get(tag.ty as usize * TAG_BASE + tag.tx as usize)
            .filter(|_| is_tag)
    }
}
