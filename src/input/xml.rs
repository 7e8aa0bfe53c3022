//! Parses text into an XML tree. It repairs some common faults, and first refuses text that would
//! exhaust the parser's memory, stack or time.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::{self, Write};

use roxmltree::{Document, Error, Node, ParsingOptions};

use super::Limit;

pub(crate) const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
pub(crate) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// The limit on repairs, since each costs one more parse. One repair mends a whole kind of fault,
/// or one undeclared prefix.
const MAX_REPAIRS: usize = 16;

/// Why text can't become a tree. Lines and columns count from 1.
pub(crate) enum XmlError {
    Syntax {
        line: u32,
        column: u32,
        cause: String,
    },
    OverLimit {
        limit: Limit,
        line: u32,
    },
}

impl fmt::Display for XmlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax {
                line,
                column,
                cause,
            } => write!(f, "line {line}, column {column}: {cause}"),
            Self::OverLimit { limit, line } => {
                write!(f, "line {line}: the document passes {limit}")
            }
        }
    }
}

/// Parses `text` and hands the tree to `read`. Repairs keep every line where it was.
pub(crate) fn with_document<T>(
    text: &str,
    read: impl FnOnce(&Document<'_>) -> T,
) -> Result<T, XmlError> {
    check_counts(text)?;
    check_tags(text)?;
    check_entities(text)?;
    let mut text = Cow::Borrowed(text);
    let mut repairs = 0;
    loop {
        let options = ParsingOptions {
            allow_dtd: true,
            nodes_limit: 2 * Limit::Tags.value() as u32,
            ..ParsingOptions::default()
        };
        let error = match Document::parse_with_options(&text, options) {
            Ok(document) => return Ok(read(&document)),
            Err(error) => error,
        };
        repairs += 1;
        match repair(&text, &error) {
            Some(repaired) if repairs <= MAX_REPAIRS && repaired != text => {
                text = Cow::Owned(repaired)
            }
            _ => return Err(describe(&text, &error)),
        }
    }
}

/// Returns an element's name if it is an SVG element. One with no namespace counts, since files
/// that are copied out of a web page have none.
pub(crate) fn svg_name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let name = node.tag_name();
    (node.is_element() && matches!(name.namespace(), None | Some(SVG | ""))).then(|| name.name())
}

/// The value of an attribute that has no prefix.
pub(crate) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let is_ours = |namespace| matches!(namespace, None | Some(SVG));
    node.attributes()
        .find(|found| found.name() == name && is_ours(found.namespace()))
        .map(|found| found.value())
}

/// The line on which an element starts. It takes time in proportion to the document's length.
pub(crate) fn line_of(node: Node<'_, '_>) -> u32 {
    line_at(node.document().input_text(), node.range().start)
}

/// The start of some text, in quotes, for a message.
#[cfg(feature = "svg")]
pub(crate) fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(60).collect::<String>())
}

/// Returns an element's `href`, or else its `xlink:href`.
#[cfg(feature = "svg")]
pub(crate) fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    attribute(node, "href")
        .or_else(|| node.attribute((XLINK, "href")))
        .map(str::trim)
}

fn line_at(text: &str, offset: usize) -> u32 {
    1 + text.as_bytes()[..offset]
        .iter()
        .filter(|&&byte| byte == b'\n')
        .count() as u32
}

/// Turns the parser's error into ours, with plainer words for the common causes.
fn describe(text: &str, error: &Error) -> XmlError {
    let at_end = |cause: &str| {
        let text = text.trim_end();
        let column = text
            .rsplit('\n')
            .next()
            .map_or(0, |line| line.chars().count()) as u32
            + 1;
        XmlError::Syntax {
            line: line_at(text, text.len()),
            column,
            cause: cause.into(),
        }
    };
    let position = error.pos();
    let cause = match error {
        Error::UnexpectedEndOfStream | Error::UnclosedRootNode => {
            return at_end("the file ends in the middle of an element; it may have been cut short");
        }
        Error::NodesLimitReached => {
            return XmlError::OverLimit {
                limit: Limit::Tags,
                line: line_at(text, text.len()),
            };
        }
        Error::NoRootNode => return at_end("the file has no <svg> element"),
        _ if !text.trim_start().starts_with('<') => "this is not XML, as SVG must be".into(),
        _ => error.to_string().replace(&format!(" at {position}"), ""),
    };
    XmlError::Syntax {
        line: position.row,
        column: position.col,
        cause,
    }
}

/// Returns the text with the cause of `error` repaired, if we know how. A misplaced XML declaration
/// is blanked out, an undeclared prefix is declared on the root, and HTML's entities are replaced.
fn repair(text: &str, error: &Error) -> Option<String> {
    match error {
        Error::UnexpectedDeclaration(_) => {
            let start = text.find("<?xml ")?;
            let end = start + text[start..].find("?>")? + 2;
            let blank = text[start..end].replace(|character| character != '\n', " ");
            Some([&text[..start], &blank, &text[end..]].concat())
        }
        Error::UnknownNamespace(prefix, _) => {
            let namespace = match prefix.as_str() {
                "svg" => SVG,
                "xlink" => XLINK,
                "inkscape" => INKSCAPE,
                _ => "urn:undeclared",
            };
            let root = tags(text).find(|tag| tag.opens && !tag.in_doctype)?.start;
            let name_end =
                root + text[root..].find(|c: char| c.is_whitespace() || c == '>' || c == '/')?;
            let (head, tail) = text.split_at(name_end);
            Some(format!("{head} xmlns:{prefix}=\"{namespace}\"{tail}"))
        }
        Error::UnknownEntityReference(..) => Some(replace_html_entities(text)),
        _ => None,
    }
}

/// Writes HTML's named entities as numbers, except those that the document defines itself.
fn replace_html_entities(text: &str) -> String {
    let own = entity_definitions(text);
    let html: HashMap<_, _> = entities::ENTITIES
        .iter()
        .map(|entity| (entity.entity, entity.characters))
        .collect();
    let mut repaired = String::with_capacity(text.len());
    let mut copied = 0;
    for (at, name) in entity_references(text) {
        let end = at + name.len() + 2;
        if let Some(characters) = html.get(&text[at..end]).filter(|_| !own.contains_key(name)) {
            repaired.push_str(&text[copied..at]);
            for character in characters.chars() {
                let _ = write!(repaired, "&#{};", u32::from(character));
            }
            copied = end;
        }
    }
    repaired + &text[copied..]
}

/// The offset and the name of each `&name;`.
fn entity_references(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices('&').filter_map(|(at, _)| {
        let rest = &text[at + 1..];
        let end =
            rest.find(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"_-.:".contains(c))?;
        rest[end..].starts_with(';').then(|| (at, &rest[..end]))
    })
}

/// The value of each `<!ENTITY name "value">`; of several with one name, the longest.
fn entity_definitions(text: &str) -> HashMap<&str, &str> {
    let mut definitions = HashMap::new();
    let mut rest = text;
    while let Some((_, declaration)) = rest.split_once("<!ENTITY") {
        let Some(quote) = declaration.find(['"', '\'']) else {
            break;
        };
        let Some((value, after)) = declaration[quote + 1..].split_once(&declaration[quote..=quote])
        else {
            break;
        };
        let known: &mut &str = definitions
            .entry(declaration[..quote].trim().trim_start_matches('%').trim())
            .or_default();
        if value.len() > known.len() {
            *known = value;
        }
        rest = after;
    }
    definitions
}

/// Checks how much text entities expand to. The parser limits only how deeply they nest.
fn check_entities(text: &str) -> Result<(), XmlError> {
    fn expand(
        text: &str,
        definitions: &HashMap<&str, &str>,
        depth: usize,
        budget: &mut usize,
    ) -> Result<(), usize> {
        for (at, name) in entity_references(text) {
            // The parser itself refuses more than ten levels.
            if let Some(value) = definitions.get(name).filter(|_| depth <= 10) {
                *budget = budget.checked_sub(value.len()).ok_or(at)?;
                expand(value, definitions, depth + 1, budget).map_err(|_| at)?;
            }
        }
        Ok(())
    }
    let definitions = entity_definitions(text);
    if definitions.is_empty() {
        return Ok(());
    }
    expand(text, &definitions, 0, &mut Limit::EntityBytes.value()).map_err(|at| {
        XmlError::OverLimit {
            limit: Limit::EntityBytes,
            line: line_at(text, at),
        }
    })
}

/// Checks the numbers of `<` and `=`, as bounds on tags and attributes. The parser reserves memory
/// for each of them, wherever it stands.
fn check_counts(text: &str) -> Result<(), XmlError> {
    for (mark, limit) in [('<', Limit::Tags), ('=', Limit::Attributes)] {
        if text.len() > limit.value()
            && let Some((at, _)) = text.match_indices(mark).nth(limit.value())
        {
            return Err(XmlError::OverLimit {
                limit,
                line: line_at(text, at),
            });
        }
    }
    Ok(())
}

/// Checks the depth of nesting and the attributes of each element. The parser recurses into each
/// element, and compares each attribute with all the others.
fn check_tags(text: &str) -> Result<(), XmlError> {
    let mut depth = 0_usize;
    for tag in tags(text) {
        depth = (depth + usize::from(tag.opens)).saturating_sub(usize::from(tag.closes));
        for (count, limit) in [
            (depth, Limit::Nesting),
            (tag.attributes, Limit::ElementAttributes),
        ] {
            if count > limit.value() {
                return Err(XmlError::OverLimit {
                    limit,
                    line: line_at(text, tag.start),
                });
            }
        }
    }
    Ok(())
}

/// A start tag, an end tag, or an empty-element tag, which both opens and closes.
struct Tag {
    start: usize,
    opens: bool,
    closes: bool,
    attributes: usize,
    /// Whether it is in the value of an entity.
    in_doctype: bool,
}

/// Scans for start and end tags without building a tree. Tags in the values of entities are
/// included, since they become elements too.
fn tags(text: &str) -> impl Iterator<Item = Tag> {
    let mut at = 0;
    let mut entity_end = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at + text[at..].find('<')?;
            let rest = &text[start + 1..];
            let in_doctype = start < entity_end;
            at = start + 1;
            if rest.starts_with(['!', '?']) {
                let opaque = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
                if let Some((_, closer)) =
                    opaque.iter().find(|(opener, _)| rest.starts_with(opener))
                {
                    let search_end = if in_doctype { entity_end } else { text.len() };
                    at = text[at..search_end]
                        .find(closer)
                        .map_or(search_end, |length| at + length);
                } else if rest.starts_with("!ENTITY") && !in_doctype {
                    entity_end = at + tag_length(rest)?.0;
                }
                continue;
            }
            let length = tag_length(if in_doctype {
                &text[at..entity_end]
            } else {
                rest
            });
            let Some((length, attributes)) = length else {
                at = if in_doctype { entity_end } else { text.len() };
                continue;
            };
            at += length;
            let opens = !rest.starts_with('/');
            return Some(Tag {
                start,
                opens,
                closes: !opens || rest[..length].ends_with('/'),
                attributes,
                in_doctype,
            });
        }
    })
}

/// The offset of the first `>` outside quotes, and the number of quoted values before it.
fn tag_length(tag: &str) -> Option<(usize, usize)> {
    let mut at = 0;
    let mut values = 0;
    loop {
        at += tag.as_bytes()[at..]
            .iter()
            .position(|byte| matches!(byte, b'>' | b'"' | b'\''))?;
        match tag.as_bytes()[at] {
            b'>' => return Some((at, values)),
            quote => at += tag[at + 1..].find(char::from(quote))? + 2,
        }
        values += 1;
    }
}
