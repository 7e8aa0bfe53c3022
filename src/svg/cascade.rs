//! The properties that an element declares, by attribute, style sheet or `style`.
//!
//! Selectors are matched here, on the source, so that the stand-in is free to change names and
//! attributes. Inheritance and the meaning of the values stay with usvg.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use roxmltree::Node;
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, Rule};

use super::Limit;
use super::xml::attribute;

/// An element's own properties. Each name occurs once.
#[derive(Clone, Debug, Default)]
pub(super) struct Declared<'a>(Vec<Declaration<'a>>);

impl<'a> Declared<'a> {
    pub(super) fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().find(|declaration| declaration.name == name).map(|declaration| declaration.value)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.iter().map(|declaration| (declaration.name, declaration.value))
    }

    fn set(&mut self, name: &'a str, value: &'a str, important: bool) {
        let new = Declaration { name, value: value.trim(), important };
        match self.0.iter_mut().find(|old| old.name == name) {
            Some(old) if old.important && !important => {}
            Some(old) => *old = new,
            None => self.0.push(new),
        }
    }

    fn apply(&mut self, Declaration { name, value, important }: Declaration<'a>) {
        match name {
            "marker" => {
                for name in ["marker-start", "marker-mid", "marker-end"] {
                    self.set(name, value, important);
                }
            }
            "font" => {
                let Ok(font) = svgtypes::FontShorthand::from_str(value) else { return };
                for (name, value) in [
                    ("font-style", font.font_style),
                    ("font-variant", font.font_variant),
                    ("font-weight", font.font_weight),
                    ("font-stretch", font.font_stretch),
                    ("font-size", Some(font.font_size)),
                    ("font-family", Some(font.font_family)),
                ] {
                    self.set(name, value.unwrap_or("normal"), important);
                }
            }
            _ if is_property(name) => self.set(name, value, important),
            _ => {}
        }
    }
}

/// The style sheets of a document.
pub(super) struct Cascade<'a> {
    sheet: Vec<Rule<'a>>,
    /// The numbers of the rules by what they ask of an element first, since editors write a rule for each class.
    rules: HashMap<Key, Vec<usize>>,
    /// What is left of [`Limit::SelectorTests`].
    room: Cell<usize>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
enum Key {
    Class(String),
    Id(String),
    #[default]
    Other,
}

impl<'a> Cascade<'a> {
    pub(super) fn new(sheet: Vec<Rule<'a>>) -> Self {
        let mut rules = HashMap::<_, Vec<_>>::new();
        for (number, rule) in sheet.iter().enumerate() {
            let probe = Probe::default();
            rule.selector.matches(&probe);
            rules.entry(probe.0.take()).or_default().push(number);
        }
        Self { sheet, rules, room: Cell::new(Limit::SelectorTests.value()) }
    }

    /// Whether matching has stopped at its limit, so that styles are missing.
    pub(super) fn is_exhausted(&self) -> bool {
        self.room.get() == 0
    }

    fn matching(&self, node: Node<'a, '_>) -> impl Iterator<Item = &Rule<'a>> {
        let mut numbers = Vec::new();
        if !self.rules.is_empty() && !self.is_exhausted() {
            let classes =
                attribute(node, "class").unwrap_or("").split(' ').map(|class| Key::Class(class.into()));
            let keys: HashSet<_> = classes
                .chain(attribute(node, "id").map(|id| Key::Id(id.into())))
                .chain([Key::Other])
                .collect();
            numbers.extend(keys.iter().filter_map(|key| self.rules.get(key)).flatten());
            numbers.retain(|&number: &usize| {
                let (rule, element) = (&self.sheet[number], Element(node, &self.room));
                element.spend(1 + rule.declarations.len() / 4) && rule.selector.matches(&element)
            });
            numbers.sort_unstable();
        }
        numbers.into_iter().map(|number| &self.sheet[number])
    }

    pub(super) fn declared(&self, node: Node<'a, '_>) -> Declared<'a> {
        let mut declared = Declared::default();
        for found in
            node.attributes().filter(|found| found.namespace().is_none() && is_property(found.name()))
        {
            declared.set(found.name(), found.value(), false);
        }
        let from_sheets = self.matching(node);
        let inline = attribute(node, "style").into_iter().flat_map(DeclarationTokenizer::from);
        for declaration in from_sheets.flat_map(|rule| rule.declarations.iter().copied()).chain(inline) {
            declared.apply(declaration);
        }
        declared
    }
}

/// Whether a property bears on a plot.
fn is_property(name: &str) -> bool {
    matches!(
        name,
        "clip-path"
            | "clip-rule"
            | "color"
            | "display"
            | "filter"
            | "mask"
            | "opacity"
            | "overflow"
            | "paint-order"
            | "transform"
            | "transform-box"
            | "transform-origin"
            | "vector-effect"
            | "visibility"
    ) || matches!(
        name,
        "fill"
            | "fill-opacity"
            | "fill-rule"
            | "marker-start"
            | "marker-mid"
            | "marker-end"
            | "stop-color"
            | "stop-opacity"
            | "stroke"
            | "stroke-dasharray"
            | "stroke-dashoffset"
            | "stroke-linecap"
            | "stroke-linejoin"
            | "stroke-miterlimit"
            | "stroke-opacity"
            | "stroke-width"
    ) || matches!(
        name,
        "alignment-baseline"
            | "baseline-shift"
            | "direction"
            | "dominant-baseline"
            | "font-family"
            | "font-kerning"
            | "font-optical-sizing"
            | "font-size"
            | "font-stretch"
            | "font-style"
            | "font-variant"
            | "font-variation-settings"
            | "font-weight"
            | "kerning"
            | "letter-spacing"
            | "text-anchor"
            | "text-decoration"
            | "unicode-bidi"
            | "white-space"
            | "word-spacing"
            | "writing-mode"
    )
}

/// Stands for any element, and notes the class or the id that a selector asks it for.
#[derive(Default)]
struct Probe(Cell<Key>);

impl simplecss::Element for Probe {
    fn parent_element(&self) -> Option<Self> {
        None
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        None
    }

    fn has_local_name(&self, _: &str) -> bool {
        true
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        match (name, operator) {
            ("class", AttributeOperator::Contains(class)) => self.0.set(Key::Class(class.into())),
            ("id", AttributeOperator::Matches(id)) => self.0.set(Key::Id(id.into())),
            _ => {}
        }
        true
    }

    fn pseudo_class_matches(&self, _: PseudoClass<'_>) -> bool {
        true
    }
}

/// An element, and the tests that are left. A selector of many ancestors can ask for them without end.
struct Element<'a, 'input, 'r>(Node<'a, 'input>, &'r Cell<usize>);

impl Element<'_, '_, '_> {
    fn spend(&self, tests: usize) -> bool {
        self.1.set(self.1.get().saturating_sub(tests));
        self.1.get() > 0
    }
}

impl simplecss::Element for Element<'_, '_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().filter(|_| self.spend(1)).map(|parent| Self(parent, self.1))
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().filter(|_| self.spend(1)).map(|sibling| Self(sibling, self.1))
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        attribute(self.0, name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
