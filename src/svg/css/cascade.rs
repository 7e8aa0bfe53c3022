//! The CSS cascade: finds the value that wins for each property of an element, among its
//! attributes, the style sheets and its `style`.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use cssparser::{Parser, Token};
use kurbo::Size;
use roxmltree::{Node, NodeId};
use selectors::context::SelectorCaches;

use super::properties::Property;
use super::selector::{self, Key};
use super::sheets::{self, Declaration, Rules, Target};
use super::variables::Scope;
use crate::drawing::{WarningKind, Warnings};
use crate::input::Limit;
use crate::input::xml::{attribute, line_of, quoted};

/// An element's own properties. Each name occurs once.
#[derive(Clone, Default)]
pub(in crate::svg) struct Declared<'a> {
    values: Vec<(&'static str, Cow<'a, str>)>,
    /// The variables for what is inside it.
    pub scope: Scope,
}

impl<'a> Declared<'a> {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter()
            .find(|found| found.0 == name)
            .map(|found| found.1)
    }

    /// Whether the property is there, and is not `none`.
    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value != "none")
    }

    pub fn take(&mut self, name: &str) -> Option<Cow<'a, str>> {
        Some(
            self.values
                .remove(self.values.iter().position(|found| found.0 == name)?)
                .1,
        )
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.values.iter().map(|(name, value)| (*name, &**value))
    }

    /// Sets a property unless it has a value already, so values must be offered from the strongest
    /// to the weakest. Returns false if `value` was needed and can't be read.
    fn offer(&mut self, property: &Property, value: Cow<'a, str>) -> bool {
        if self.get(property.name).is_some() {
            return true;
        }
        let read = match value {
            Cow::Borrowed(value) => property.read(value),
            Cow::Owned(value) => property.read(&value).map(|read| read.into_owned().into()),
        };
        read.map(|value| self.values.push((property.name, value)))
            .is_some()
    }

    /// Offers the longhands of a shorthand, and stops at the first that can't be read.
    fn offer_all(&mut self, values: &[(&str, &str)]) -> bool {
        values.iter().all(|&(name, value)| {
            Property::named(name)
                .is_some_and(|property| self.offer(property, value.to_owned().into()))
        })
    }

    /// Offers the longhands of the `font` shorthand.
    fn offer_font(&mut self, value: &str) -> bool {
        let Ok(font) = svgtypes::FontShorthand::from_str(value) else {
            return value == "inherit";
        };
        self.offer_all(&[
            ("font-size", font.font_size),
            ("font-family", font.font_family),
            ("font-style", font.font_style.unwrap_or("normal")),
            ("font-variant", font.font_variant.unwrap_or("normal")),
            ("font-weight", font.font_weight.unwrap_or("normal")),
            ("font-stretch", font.font_stretch.unwrap_or("normal")),
        ])
    }
}

/// The style sheets of a document.
pub(in crate::svg) struct Cascade<'a> {
    rules: Rules<'a>,
    /// The indices of the rules by a class that their selector requires, so that an element is not
    /// tested against them all. Editors write a rule for each class.
    by_class: HashMap<String, Vec<usize>>,
    /// The same for rules that require an id.
    by_id: HashMap<String, Vec<usize>>,
    /// The rules that are in neither index, and are tested against every element.
    others: Vec<usize>,
    caches: RefCell<SelectorCaches>,
    /// The cached results of [`in_place`](Self::in_place).
    placed: RefCell<HashMap<NodeId, Declared<'a>>>,
    /// What is left of [`Limit::SelectorTests`].
    budget: Cell<usize>,
}

impl<'a> Cascade<'a> {
    /// Parses and indexes the style sheets. `page` is the page's size in pixels, for media queries.
    pub fn new(
        texts: &'a [(Node<'a, 'a>, String)],
        page: Size,
        warnings: &mut Warnings,
    ) -> Result<Self, Limit> {
        let rules = sheets::rules(texts, page, warnings)?;
        let (mut by_class, mut by_id) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        let mut others = Vec::new();
        for (number, rule) in rules.styles.iter().enumerate() {
            match selector::key(&rule.selector) {
                Some(Key::Class(class)) => by_class.entry(class.into()).or_default().push(number),
                Some(Key::Id(id)) => by_id.entry(id.into()).or_default().push(number),
                None => others.push(number),
            }
        }
        let budget = Cell::new(Limit::SelectorTests.value());
        Ok(Self {
            rules,
            by_class,
            by_id,
            others,
            caches: RefCell::default(),
            placed: RefCell::default(),
            budget,
        })
    }

    /// Whether the work has stopped at its limit, so that styles are missing.
    pub fn is_exhausted(&self) -> bool {
        self.budget.get() == 0
    }

    /// What stands between the braces of each `@font-face` rule.
    #[cfg(feature = "svg-text")]
    pub fn font_faces(&self) -> &[&'a str] {
        &self.rules.font_faces
    }

    /// Whether an element names an animation that the style sheets have keyframes for.
    pub fn is_animated(&self, declared: &Declared<'_>) -> bool {
        let Some(value) = declared.get("animation-name") else {
            return false;
        };
        let mut input = Parser::new(value);
        while let Ok(token) = input.next() {
            if let Token::Ident(name) | Token::QuotedString(name) = token
                && self.rules.keyframes.contains(&**name)
            {
                return true;
            }
        }
        false
    }

    /// Runs the cascade for one element, which inherits the variables of `outer`. A value that
    /// can't be read gives a warning, and the next weaker one is used.
    pub fn declared(
        &self,
        node: Node<'a, 'a>,
        outer: &Scope,
        warnings: &mut Warnings,
    ) -> Declared<'a> {
        let (all, attributes) = self.declarations(node);
        let strongest_first = || {
            let of_rank = |is_important| {
                all.iter()
                    .enumerate()
                    .rev()
                    .filter(move |(_, found)| found.is_important == is_important)
            };
            of_rank(true).chain(of_rank(false))
        };
        // Variables come first, since the element's other values may refer to them.
        let mut variables = HashMap::new();
        let mut scheme = None;
        for (_, declaration) in strongest_first() {
            match declaration.target {
                Target::Variable(name) => drop(variables.entry(name).or_insert(declaration.value)),
                Target::ColorScheme => drop(scheme.get_or_insert(declaration.value)),
                _ => {}
            }
        }
        let mut declared = Declared {
            values: Vec::new(),
            scope: outer.with(&variables, scheme, &self.budget),
        };
        for (index, &Declaration { target, value, .. }) in strongest_first() {
            let name = match target {
                Target::Property(property) => property.name,
                Target::Markers => "marker",
                Target::Font => "font",
                Target::Variable(_) | Target::ColorScheme => continue,
            };
            if value.trim().is_empty() || declared.get(name).is_some() {
                continue;
            }
            let is_read = declared
                .scope
                .expand(value, &self.budget)
                .is_some_and(|value| match target {
                    // No declaration is weaker than an attribute, so there is nothing to fall back
                    // on. It is not checked here, since the walk parses it and warns of a fault.
                    Target::Property(property) if property.is_transform() && index < attributes => {
                        declared.values.push((name, value));
                        true
                    }
                    Target::Property(property) => declared.offer(property, value),
                    Target::Markers => declared.offer_all(
                        &["marker-start", "marker-mid", "marker-end"].map(|name| (name, &*value)),
                    ),
                    _ => declared.offer_font(&value),
                });
            if !is_read {
                warnings.add_with(WarningKind::BadValue, || {
                    format!("line {}: {name}={}", line_of(node), quoted(value.trim()))
                });
            }
        }
        declared
    }

    /// Runs the cascade for an element with the variables of its ancestors in the source, and not
    /// those of any `use`. It gives no warnings, since writing the stand-in does.
    pub fn in_place(&self, node: Node<'a, 'a>) -> Declared<'a> {
        if let Some(known) = self.placed.borrow().get(&node.id()) {
            return known.clone();
        }
        let outer = node
            .parent_element()
            .map(|parent| self.in_place(parent).scope)
            .unwrap_or_default();
        // With a first warning in place, the next ones cost no search for their line.
        let mut ignored = Warnings::new();
        ignored.add(WarningKind::BadValue);
        let declared = self.declared(node, &outer, &mut ignored);
        self.placed.borrow_mut().insert(node.id(), declared.clone());
        declared
    }

    /// Returns an element's declarations from the weakest to the strongest, ignoring `!important`.
    /// The number says how many at the start come from attributes.
    fn declarations(&self, node: Node<'a, 'a>) -> (Vec<Declaration<'a>>, usize) {
        let as_declaration = |found: roxmltree::Attribute<'a, 'a>| {
            let property = Property::named(found.name())
                .filter(|property| property.is_attribute() && found.namespace().is_none())?;
            Some(Declaration {
                target: Target::Property(property),
                value: found.value(),
                is_important: false,
            })
        };
        let mut all: Vec<_> = node.attributes().filter_map(as_declaration).collect();
        let attributes = all.len();
        for number in self.matching(node) {
            all.extend_from_slice(&self.rules.styles[number].declarations);
        }
        if let Some(style) = attribute(node, "style") {
            sheets::inline(style, &mut all);
        }
        (all, attributes)
    }

    /// Returns the indices of the rules that match `node`, from the weakest to the strongest.
    fn matching(&self, node: Node<'a, 'a>) -> Vec<usize> {
        if self.rules.styles.is_empty() || self.is_exhausted() {
            return Vec::new();
        }
        let mut classes: Vec<_> = attribute(node, "class")
            .unwrap_or("")
            .split_ascii_whitespace()
            .collect();
        classes.sort_unstable();
        classes.dedup();
        let by_class = classes
            .into_iter()
            .filter_map(|class| self.by_class.get(class));
        let by_id = attribute(node, "id").and_then(|id| self.by_id.get(id));
        let caches = &mut self.caches.borrow_mut();
        let mut numbers: Vec<_> = by_class
            .chain(by_id)
            .flatten()
            .chain(&self.others)
            .copied()
            .collect();
        numbers.retain(|&number| {
            let rule = &self.rules.styles[number];
            self.budget.set(
                self.budget
                    .get()
                    .saturating_sub(1 + rule.declarations.len() / 4),
            );
            !self.is_exhausted() && selector::matches(&rule.selector, node, &self.budget, caches)
        });
        numbers.sort_unstable();
        numbers
    }
}
