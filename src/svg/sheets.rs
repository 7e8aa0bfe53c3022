//! The rules of a document's style sheets.

use roxmltree::Document;
use simplecss::{Rule, StyleSheet};

use super::Limit;
use super::xml::{attribute, svg_name};

/// The text of each CSS `style` element.
pub(super) fn texts(document: &Document<'_>) -> Vec<String> {
    let is_css = |node| {
        attribute(node, "type").is_none_or(|kind| kind.is_empty() || kind.eq_ignore_ascii_case("text/css"))
    };
    document
        .descendants()
        .filter(|&node| svg_name(node) == Some("style") && is_css(node))
        .map(|node| {
            node.children().filter(|child| child.is_text()).filter_map(|child| child.text()).collect()
        })
        .collect()
}

/// The rules, from the least specific to the most.
///
/// simplecss counts lines from the start of its text at the end of each rule, so it is given one rule at a time.
pub(super) fn rules(texts: &[String]) -> Result<Vec<Rule<'_>>, Limit> {
    let (mut rules, mut room) = (Vec::new(), Limit::Declarations.value());
    for block in texts.iter().flat_map(|text| blocks(text)) {
        // Each selector gets its own copy of the declarations.
        let (selectors, body) = block.rsplit_once('{').unwrap_or((block, ""));
        let copies = (1 + selectors.matches(',').count()).saturating_mul(1 + body.matches(';').count());
        room = room.checked_sub(copies).ok_or(Limit::Declarations)?;
        rules.extend(StyleSheet::parse(block).rules);
    }
    rules.sort_by_cached_key(|rule| rule.selector.specificity());
    Ok(rules)
}

/// Cuts a sheet after each outermost closing brace that is in no comment or string.
fn blocks(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (mut at, mut depth) = (0, 0_usize);
        while let Some(ahead) = rest[at..].find(['{', '}', '"', '\'', '/']) {
            let (mark, after) = rest[at + ahead..].split_at(1);
            at += ahead + 1;
            match mark {
                "{" => depth += 1,
                "}" if depth <= 1 => {
                    let block;
                    (block, rest) = rest.split_at(at);
                    return Some(block);
                }
                "}" => depth -= 1,
                "/" if after.starts_with('*') => {
                    at += after[1..].find("*/").map_or(after.len(), |end| end + 3)
                }
                "/" => {}
                quote => at += after.find(quote).map_or(0, |end| end + 1),
            }
        }
        Some(std::mem::take(&mut rest)).filter(|last| !last.is_empty())
    })
}
