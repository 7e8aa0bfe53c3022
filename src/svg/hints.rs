//! Recognises content that calls for a warning, since the plot may not be what its author expects.

use roxmltree::Node;
use svgtypes::{Length, LengthUnit};

use crate::drawing::{Dpi, WarningKind};
use crate::input::xml::{INKSCAPE, attribute, svg_name};

/// Returns a warning if the document seems to come from an editor whose pixel is not CSS's 1/96
/// inch: Illustrator, or Inkscape before 0.92.
///
/// There is none if the caller chose another `dpi`, or if a physical size and a `viewBox` fix the
/// scale.
pub(super) fn pixel_size(root: Node<'_, '_>, dpi: Dpi) -> Option<WarningKind> {
    let is_physical = |name| {
        let length = attribute(root, name)
            .and_then(|text| text.trim().to_ascii_lowercase().parse::<Length>().ok());
        length.is_some_and(|length| {
            !matches!(
                length.unit,
                LengthUnit::None | LengthUnit::Px | LengthUnit::Percent
            )
        })
    };
    let is_scaled =
        (is_physical("width") || is_physical("height")) && attribute(root, "viewBox").is_some();
    if is_scaled || dpi != Dpi::default() {
        return None;
    }
    // Inkscape keeps Illustrator's comment when it saves a file again.
    if let Some(version) = root.attribute((INKSCAPE, "version")) {
        let minor = version
            .strip_prefix("0.")?
            .split(|character: char| !character.is_ascii_digit())
            .next()?;
        return (minor.parse::<u32>().ok()? < 92).then_some(WarningKind::OldInkscapePixels);
    }
    let mut comments = root
        .prev_siblings()
        .chain(root.children())
        .filter(Node::is_comment);
    let has_comment = comments.any(|comment| {
        comment
            .text()
            .is_some_and(|text| text.contains("Adobe Illustrator"))
    });
    // Its "Export As" writes no comment, but names the root after a layer.
    let has_layer_name =
        attribute(root, "data-name").is_some() || attribute(root, "id") == Some("Layer_1");
    (has_comment || has_layer_name).then_some(WarningKind::IllustratorPixels)
}

/// Whether an element is a `foreignObject` with text in it. Illustrator keeps its own data in one
/// too.
pub(super) fn is_html_label(node: Node<'_, '_>) -> bool {
    let is_text = |inner: Node<'_, '_>| {
        inner.is_text() && inner.text().is_some_and(|text| !text.trim().is_empty())
    };
    svg_name(node) == Some("foreignObject")
        && attribute(node, "requiredExtensions").is_none_or(|extension| extension.contains("xhtml"))
        && node.descendants().any(is_text)
}

/// Whether an element is one of SMIL's, which change others over time.
pub(super) fn is_animation(node: Node<'_, '_>) -> bool {
    matches!(
        svg_name(node),
        Some("animate" | "animateColor" | "animateMotion" | "animateTransform" | "set" | "discard")
    )
}
