//! Tags, which tie the groups of usvg's tree to elements of the source.
//!
//! usvg doesn't say which element a node came from, but it keeps each element's transform, also in
//! the copies that `use` and markers make. So the transform is used to carry the element's number.

use std::fmt::Write;

use kurbo::Vec2;
use roxmltree::Node;

use super::{Source, StandIn};
use crate::input::xml::svg_name;
use crate::svg::css::Declared;
use crate::svg::markers::Position;
use crate::svg::text_origin;

/// Marks a transform as a tag, which is `matrix(1 0 TAG_SKEW 1 low high)`. For a text, the linear
/// part is also scaled. The groups that usvg makes itself, for viewports and markers, have no skew.
const TAG_SKEW: f32 = 0.125;

/// The element's number is `high * TAG_BASE + low`, so that `f32` holds both parts exactly.
const TAG_BASE: usize = 4096;

/// The path data that replaces every shape. It has an area, and its start, middle and end vertices
/// are at x = 0, 1 and 2.
pub(super) const TOKEN_PATH: &str = "M0 0L1 1L2 0";

/// Tells which vertex of the token path usvg put a marker on, from the marker's transform.
pub(in crate::svg) fn marker_position(transform: usvg::Transform) -> Position {
    match transform.tx {
        x if x < 0.5 => Position::Start,
        x if x < 1.5 => Position::Mid,
        _ => Position::End,
    }
}

impl<'a> StandIn<'a> {
    /// Writes the next tag as a `transform` attribute, and records that it refers to `node`.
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

    /// Decodes a group's tag. Returns `None` for a group that usvg made itself.
    pub(in crate::svg) fn source(&self, group: &usvg::Group) -> Option<&Source<'a>> {
        let tag = group.transform();
        let is_tag = (tag.sx, tag.ky, tag.kx, tag.sy) == (tag.sy, 0.0, TAG_SKEW * tag.sy, tag.sx)
            && tag.kx > 0.0;
        self.sources
            .get(tag.ty as usize * TAG_BASE + tag.tx as usize)
            .filter(|_| is_tag)
    }
}
