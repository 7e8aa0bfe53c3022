//! Has usvg resolve a stand-in, within the limits.

use roxmltree::{Document, Node};

use super::lengths::DEFAULT_FONT_SIZE;
use super::{ReadError, ReadOptions, copies};
use crate::input::Limit;
use crate::input::xml::line_of;

/// Has usvg build the tree of the stand-in `xml`, after its copies have been subtracted from
/// `budget`. An error about a limit names the line of `root`.
pub(super) fn resolve(
    xml: &str,
    root: Node<'_, '_>,
    options: &ReadOptions,
    resolvers: &usvg::Resolvers<'_>,
    budget: &mut copies::Budget,
) -> Result<usvg::Tree, ReadError> {
    let usvg_options = usvg::Options {
        dpi: options.dpi.get() as f32,
        font_size: DEFAULT_FONT_SIZE as f32,
        max_depth: copies::MAX_DEPTH as u32,
        font_family: "serif".into(),
        ..usvg::Options::default()
    };
    let over = |limit| ReadError::OverLimit {
        limit,
        line: line_of(root),
    };
    let parsing = roxmltree::ParsingOptions {
        nodes_limit: 2 * Limit::Copies.value() as u32,
        ..Default::default()
    };
    let stand_in = Document::parse_with_options(xml, parsing).map_err(usvg::Error::from);
    let describe = |error| match error {
        usvg::Error::ElementsLimitReached
        | usvg::Error::ParsingFailed(roxmltree::Error::NodesLimitReached) => over(Limit::Copies),
        other => ReadError::Refused(other.to_string()),
    };
    let stand_in = stand_in.map_err(describe)?;
    copies::count(&stand_in, budget).map_err(over)?;
    usvg::Tree::from_xmltree(&stand_in, &usvg_options, resolvers).map_err(describe)
}
