//! Parses a document's style sheets, and the declarations of `style` attributes.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, Parser, ParserState, QualifiedRuleParser,
    RuleBodyItemParser, RuleBodyParser, StyleSheetParser,
};
use kurbo::Size;
use roxmltree::{Document, Node};

use super::conditions;
use super::properties::Property;
use super::selector::{self, Selector, SelectorList};
use super::syntax::{Parsed, rest, unreadable};
use crate::drawing::{WarningKind, Warnings};
use crate::input::Limit;
use crate::input::xml::{attribute, line_of, quoted, svg_name};

/// What a declaration sets.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    Property(&'static Property),
    Variable(&'a str),
    ColorScheme,
    /// The shorthand for all three markers.
    Markers,
    /// The shorthand for the font's properties.
    Font,
}

#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub target: Target<'a>,
    pub value: &'a str,
    pub is_important: bool,
}

/// A style rule with one selector. A rule with several becomes one of these for each.
pub(super) struct Rule<'a> {
    pub selector: Selector,
    pub declarations: Rc<[Declaration<'a>]>,
    /// The number of its `@layer`, or `usize::MAX` for none, which outranks every layer.
    layer: usize,
}

/// Each CSS `style` element, with its text.
pub(in crate::svg) fn texts<'a>(document: &'a Document<'a>) -> Vec<(Node<'a, 'a>, String)> {
    let is_css = |node| {
        attribute(node, "type")
            .is_none_or(|kind| kind.is_empty() || kind.eq_ignore_ascii_case("text/css"))
    };
    let text = |node: Node<'_, '_>| {
        let parts = node.children().filter(Node::is_text);
        unwrap_base64(&String::from_iter(parts.filter_map(|child| child.text())))
    };
    let sheets = document
        .descendants()
        .filter(|&node| svg_name(node) == Some("style") && is_css(node));
    sheets.map(|node| (node, text(node))).collect()
}

/// Removes the white space from base64 data. Tools wrap it into lines, which would end a URL in
/// CSS.
fn unwrap_base64(sheet: &str) -> String {
    const MARK: &str = ";base64,";
    let mut parts = sheet.split(MARK);
    let mut unwrapped = String::from(parts.next().unwrap_or(""));
    for part in parts {
        let (data, rest) = part.split_at(part.find(['"', '\'', ')', '*', ';']).unwrap_or(0));
        unwrapped.push_str(MARK);
        // In a string, a backslash carries on to the next line.
        unwrapped.extend(data.split("\\\n").flat_map(str::split_ascii_whitespace));
        unwrapped.push_str(rest);
    }
    unwrapped
}

/// What the style sheets hold that applies to a page.
#[derive(Default)]
pub(super) struct Rules<'a> {
    /// The style rules, from the weakest to the strongest.
    pub styles: Vec<Rule<'a>>,
    /// The names of the `@keyframes` rules.
    pub keyframes: HashSet<String>,
    /// What stands between the braces of each `@font-face` rule.
    pub font_faces: Vec<&'a str>,
}

/// Parses the sheets, and keeps the rules that apply on a page of this many pixels.
pub(super) fn rules<'a>(
    texts: &'a [(Node<'a, 'a>, String)],
    page: Size,
    warnings: &mut Warnings,
) -> Result<Rules<'a>, Limit> {
    let mut sheets = Sheets {
        page,
        rules: Rules::default(),
        layers: HashMap::new(),
        budget: Some(Limit::Declarations.value()),
        left_out: Vec::new(),
    };
    for (node, text) in texts
        .iter()
        .filter(|(node, _)| conditions::media(attribute(*node, "media").unwrap_or(""), page))
    {
        let mut block = Block {
            sheets: &mut sheets,
            selectors: None,
            layer: usize::MAX,
            declarations: Vec::new(),
        };
        block.read(&mut Parser::new(text));
        for (kind, text) in sheets.left_out.drain(..) {
            warnings.add_with(kind, || {
                format!(
                    "the style sheet at line {}: {}",
                    line_of(*node),
                    quoted(text)
                )
            });
        }
    }
    sheets.budget.ok_or(Limit::Declarations)?;
    sheets
        .rules
        .styles
        .sort_by_key(|rule| (rule.layer, rule.selector.specificity()));
    Ok(sheets.rules)
}

/// Appends the declarations of a `style` attribute.
pub(super) fn inline<'a>(style: &'a str, declarations: &mut Vec<Declaration<'a>>) {
    let mut input = Parser::new(style);
    while !input.is_exhausted() {
        let parsed = input.parse_until_after(cssparser::Delimiter::Semicolon, |input| {
            let start = input.state();
            let name = input.expect_ident_cloned()?;
            input.expect_colon()?;
            Parsed::Ok(declaration(&name, input, &start))
        });
        declarations.extend(parsed.ok().flatten());
    }
}

/// Consumes the value of the declaration that began at `start`. Returns `None` if the property has
/// no bearing on a plot.
fn declaration<'a>(
    name: &str,
    input: &mut Parser<'a>,
    start: &ParserState,
) -> Option<Declaration<'a>> {
    let head = input.slice_from(start.position());
    let value = rest(input);
    let target = match Property::named(name) {
        Some(property) => Target::Property(property),
        None if name.starts_with("--") => Target::Variable(
            head[head.find("--")?..]
                .split([':', ' ', '\t', '\n', '/'])
                .next()?,
        ),
        None => match name.to_ascii_lowercase().as_str() {
            "color-scheme" => Target::ColorScheme,
            "marker" => Target::Markers,
            "font" => Target::Font,
            // Only the names matter, and they can be found in the shorthand as it stands.
            "animation" | "-webkit-animation" | "-webkit-animation-name" => {
                Target::Property(Property::named("animation-name")?)
            }
            lower => Target::Property(Property::named(lower)?),
        },
    };
    let important = value
        .rsplit_once('!')
        .filter(|(_, mark)| mark.trim().eq_ignore_ascii_case("important"));
    Some(Declaration {
        target,
        value: important.map_or(value, |(value, _)| value),
        is_important: important.is_some(),
    })
}

/// The state that all of a document's sheets share while they are parsed.
struct Sheets<'a> {
    page: Size,
    rules: Rules<'a>,
    /// The number of each `@layer`, in the order of first mention.
    layers: HashMap<&'a str, usize>,
    /// What is left of [`Limit::Declarations`], or `None` once that is passed.
    budget: Option<usize>,
    /// The parts of the current sheet that were skipped, and are still to be warned of.
    left_out: Vec<(WarningKind, &'a str)>,
}

impl<'a> Sheets<'a> {
    fn spend(&mut self, count: usize) {
        self.budget = self.budget.and_then(|budget| budget.checked_sub(count));
    }

    fn layer(&mut self, name: &'a str) -> usize {
        let next = self.layers.len();
        *self.layers.entry(name.trim()).or_insert(next)
    }
}

/// The selector list of a style rule.
#[derive(Clone)]
struct Selectors {
    list: SelectorList,
    /// The length of the longest, with the selectors of the rules around it written out.
    length: usize,
}

/// A sheet, or what stands between a pair of braces in it.
struct Block<'s, 'a> {
    sheets: &'s mut Sheets<'a>,
    /// The selectors of the style rule that it lies in, if any.
    selectors: Option<Selectors>,
    layer: usize,
    declarations: Vec<Declaration<'a>>,
}

impl<'a> Block<'_, 'a> {
    fn read(&mut self, input: &mut Parser<'a>) {
        if self.selectors.is_some() {
            let mut items = RuleBodyParser::new(input, self);
            while items.next().is_some() && items.parser.sheets.budget.is_some() {}
        } else {
            let mut items = StyleSheetParser::new(input, self);
            while items.next().is_some() && items.parser.sheets.budget.is_some() {}
        }
        self.end_rule();
    }

    /// Reads a nested block. The declarations before it become a rule first, to keep their order.
    fn read_inner(&mut self, selectors: Option<Selectors>, layer: usize, input: &mut Parser<'a>) {
        self.end_rule();
        Block {
            sheets: self.sheets,
            selectors,
            layer,
            declarations: Vec::new(),
        }
        .read(input);
    }

    /// Makes a rule of the declarations so far for each selector.
    fn end_rule(&mut self) {
        let Some(Selectors {
            list: selectors, ..
        }) = self
            .selectors
            .as_ref()
            .filter(|_| !self.declarations.is_empty())
        else {
            return;
        };
        let declarations: Rc<[_]> = self.declarations.drain(..).collect();
        self.sheets
            .spend((selectors.len() - 1).saturating_mul(declarations.len()));
        let rule = |selector: &Selector| Rule {
            selector: selector.clone(),
            declarations: Rc::clone(&declarations),
            layer: self.layer,
        };
        self.sheets
            .rules
            .styles
            .extend(selectors.slice().iter().map(rule));
    }
}

impl<'a> DeclarationParser<'a> for Block<'_, 'a> {
    type Declaration = ();
    type Error = ();

    fn parse_value(
        &mut self,
        name: CowRcStr<'a>,
        input: &mut Parser<'a>,
        start: &ParserState,
    ) -> Parsed<()> {
        let found = declaration(&name, input, start);
        // `g:not(.a) { … }` begins like a declaration. Failing here makes the parser try it as a
        // nested rule.
        if !name.starts_with("--") && input.slice_from(start.position()).contains('{') {
            return unreadable();
        }
        self.sheets.spend(1);
        self.declarations.extend(found);
        Ok(())
    }
}

impl<'a> QualifiedRuleParser<'a> for Block<'_, 'a> {
    type Prelude = Selectors;
    type QualifiedRule = ();
    type Error = ();

    fn parse_prelude(&mut self, input: &mut Parser<'a>) -> Parsed<Selectors> {
        // Matching recurses into each part of a selector, so its length is limited. A nested
        // selector counts with those of its parents written out.
        const MAX_SELECTOR_BYTES: usize = 4096;
        let text = rest(input);
        self.sheets.spend(text.matches(',').count());
        let outer = self.selectors.as_ref();
        let inherited = outer.map_or(0, |outer| outer.length.saturating_mul(outer.list.len()));
        let written_out =
            |part: &str| part.len() + inherited.saturating_mul(part.matches('&').count().max(1));
        let length = text.split(',').map(written_out).max().unwrap_or(0);
        if self.sheets.budget.is_some()
            && length <= MAX_SELECTOR_BYTES
            && let Some(list) =
                selector::parse(&mut Parser::new(text), outer.map(|outer| &outer.list))
        {
            return Ok(Selectors { list, length });
        }
        self.sheets.spend(1);
        self.sheets.left_out.push((WarningKind::BadValue, text));
        unreadable()
    }

    fn parse_block(
        &mut self,
        selectors: Selectors,
        _: &ParserState,
        input: &mut Parser<'a>,
    ) -> Parsed<()> {
        self.read_inner(Some(selectors), self.layer, input);
        Ok(())
    }
}

/// What the braces of an at-rule hold.
enum Body {
    /// Rules in this layer.
    Rules(usize),
    FontFace,
}

impl<'a> AtRuleParser<'a> for Block<'_, 'a> {
    type Prelude = Body;
    type AtRule = ();
    type Error = ();

    /// Returns an error for an at-rule that doesn't apply, which makes the parser skip its block.
    fn parse_prelude(&mut self, name: CowRcStr<'a>, input: &mut Parser<'a>) -> Parsed<Body> {
        let prelude = rest(input);
        self.sheets.spend(1);
        match name.to_ascii_lowercase().as_str() {
            "media" if conditions::media(prelude, self.sheets.page) => Ok(Body::Rules(self.layer)),
            "supports" if conditions::supports(prelude) => Ok(Body::Rules(self.layer)),
            "layer" => Ok(Body::Rules(
                prelude
                    .split(',')
                    .fold(self.layer, |_, name| self.sheets.layer(name)),
            )),
            "font-face" if self.selectors.is_none() => Ok(Body::FontFace),
            "keyframes" | "-webkit-keyframes" => {
                let name = Parser::new(prelude).expect_ident_or_string()?.to_string();
                self.sheets.rules.keyframes.insert(name);
                unreadable()
            }
            "import" => {
                self.sheets
                    .left_out
                    .push((WarningKind::ImportedStyle, prelude));
                unreadable()
            }
            _ => unreadable(),
        }
    }

    fn parse_block(&mut self, body: Body, _: &ParserState, input: &mut Parser<'a>) -> Parsed<()> {
        match body {
            Body::Rules(layer) => self.read_inner(self.selectors.clone(), layer, input),
            Body::FontFace => self.sheets.rules.font_faces.push(rest(input)),
        }
        Ok(())
    }
}

impl<'a> RuleBodyItemParser<'a, (), ()> for Block<'_, 'a> {
    fn parse_declarations(&self) -> bool {
        true
    }

    fn parse_qualified(&self) -> bool {
        true
    }
}
