//! Lets the `selectors` crate parse selectors and match them on an XML tree.

use std::borrow::Borrow;
use std::cell::Cell;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::num::NonZeroUsize;
use std::ptr::NonNull;

use cssparser::{ParseError, ToCss};
use roxmltree::Node;
use selectors::OpaqueElement;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::context::{
    MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode,
    SelectorCaches,
};
use selectors::matching::{ElementSelectorFlags, matches_selector};
use selectors::parser::{
    Component, NonTSPseudoClass, ParseRelative, PseudoElement, SelectorParseErrorKind,
};

use super::syntax::rest;
use crate::input::xml::attribute;

pub(super) type Selector = selectors::parser::Selector<Svg>;
pub(super) type SelectorList = selectors::SelectorList<Svg>;

/// Parses the selectors of a rule. For a nested rule, `outer` holds those of its parent, which
/// replace `&`.
pub(super) fn parse(
    input: &mut cssparser::Parser<'_>,
    outer: Option<&SelectorList>,
) -> Option<SelectorList> {
    let relative = if outer.is_some() {
        ParseRelative::ForNesting
    } else {
        ParseRelative::No
    };
    let list = SelectorList::parse(&Svg, input, relative).ok()?;
    Some(outer.map_or_else(|| list.clone(), |outer| list.replace_parent_selector(outer)))
}

/// What an element must have for a selector to match it.
pub(super) enum Key<'a> {
    Class(&'a str),
    Id(&'a str),
}

/// Finds a class or an id in the last compound of a selector, by which the rule can be indexed.
pub(super) fn key(selector: &Selector) -> Option<Key<'_>> {
    selector.iter().find_map(|part| match part {
        Component::Class(class) => Some(Key::Class(&class.0)),
        Component::ID(id) => Some(Key::Id(&id.0)),
        _ => None,
    })
}

/// Whether `selector` matches `node`. Each test, and each step to another element, is subtracted
/// from `budget`. If that runs out, the answer means nothing.
pub(super) fn matches(
    selector: &Selector,
    node: Node<'_, '_>,
    budget: &Cell<usize>,
    caches: &mut SelectorCaches,
) -> bool {
    let mut context = MatchingContext::new(
        MatchingMode::Normal,
        None,
        caches,
        QuirksMode::NoQuirks,
        NeedsSelectorFlags::No,
        MatchingForInvalidation::No,
    );
    matches_selector(selector, 0, None, Element { node, budget }, &mut context)
}

/// The kinds of names in our selectors, and their parser.
#[derive(Clone, Debug)]
pub(super) struct Svg;

impl selectors::SelectorImpl for Svg {
    type ExtraMatchingData<'a> = ();
    type AttrValue = Name;
    type Identifier = Name;
    type LocalName = Name;
    type NamespaceUrl = Name;
    type NamespacePrefix = Name;
    type BorrowedNamespaceUrl = str;
    type BorrowedLocalName = str;
    type NonTSPseudoClass = Never;
    type PseudoElement = Never;
}

type Pseudo = Result<Never, ParseError<SelectorParseErrorKind>>;

impl<'i> selectors::Parser<'i> for Svg {
    type Impl = Svg;
    type Error = SelectorParseErrorKind;

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    fn parse_host(&self) -> bool {
        true
    }

    fn parse_parent_selector(&self) -> bool {
        true
    }

    fn parse_non_ts_pseudo_class(&self, _: &str) -> Pseudo {
        Ok(Never)
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        _: &str,
        input: &mut cssparser::Parser<'i>,
        _: bool,
    ) -> Pseudo {
        rest(input);
        Ok(Never)
    }

    fn parse_pseudo_element(&self, _: &str) -> Pseudo {
        Ok(Never)
    }
}

/// Any string in a selector, with the traits that `selectors` asks for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Name(String);

impl From<&str> for Name {
    fn from(name: &str) -> Self {
        Self(name.into())
    }
}

impl Borrow<str> for Name {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl ToCss for Name {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

impl precomputed_hash::PrecomputedHash for Name {
    fn precomputed_hash(&self) -> u32 {
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        hasher.finish() as u32
    }
}

/// A pseudo-class such as `:hover`, or a pseudo-element such as `::before`. It parses, but never
/// matches, since a picture is not interactive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Never;

impl ToCss for Never {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        out.write_str(":not(*)")
    }
}

impl PseudoElement for Never {}

impl NonTSPseudoClass for Never {
    fn is_active_or_hover(&self) -> bool {
        false
    }

    fn is_user_action_state(&self) -> bool {
        false
    }
}

/// An XML element as `selectors` sees it.
#[derive(Clone, Copy, Debug)]
struct Element<'a> {
    node: Node<'a, 'a>,
    budget: &'a Cell<usize>,
}

impl<'a> Element<'a> {
    /// Counts one test, and returns whether any budget is left.
    fn spend(&self) -> bool {
        self.budget.set(self.budget.get().saturating_sub(1));
        self.budget.get() > 0
    }

    /// Moves to another element. With no budget left there is none, which ends the matching.
    fn step(&self, to: Option<Node<'a, 'a>>) -> Option<Self> {
        to.filter(|_| self.spend()).map(|node| Self {
            node,
            budget: self.budget,
        })
    }
}

impl selectors::Element for Element<'_> {
    type Impl = Svg;

    /// `selectors` only needs an identity, so the node's number serves as an address.
    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::from_ptr(NonNull::without_provenance(
            NonZeroUsize::MIN.saturating_add(self.node.id().get_usize()),
        ))
    }

    fn parent_element(&self) -> Option<Self> {
        self.step(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step(self.node.prev_sibling_element())
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.step(self.node.next_sibling_element())
    }

    fn first_element_child(&self) -> Option<Self> {
        self.step(self.node.first_element_child())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.spend() && self.node.tag_name().name() == name
    }

    fn has_namespace(&self, namespace: &str) -> bool {
        self.node.tag_name().namespace().unwrap_or("") == namespace
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.node.tag_name() == other.node.tag_name()
    }

    fn attr_matches(
        &self,
        namespace: &NamespaceConstraint<&Name>,
        name: &Name,
        test: &AttrSelectorOperation<&Name>,
    ) -> bool {
        let value = match namespace {
            NamespaceConstraint::Any => self
                .node
                .attributes()
                .find(|found| found.name() == name.0)
                .map(|found| found.value()),
            NamespaceConstraint::Specific(_) => attribute(self.node, &name.0),
        };
        self.spend() && value.is_some_and(|value| test.eval_str(value))
    }

    fn has_id(&self, id: &Name, _: CaseSensitivity) -> bool {
        self.spend() && attribute(self.node, "id") == Some(&id.0)
    }

    fn has_class(&self, name: &Name, _: CaseSensitivity) -> bool {
        self.spend()
            && attribute(self.node, "class").is_some_and(|classes| {
                classes
                    .split_ascii_whitespace()
                    .any(|class| class == name.0)
            })
    }

    fn is_empty(&self) -> bool {
        !self
            .node
            .children()
            .any(|child| child.is_element() || child.is_text())
    }

    fn is_root(&self) -> bool {
        self.node.parent_element().is_none()
    }

    // The rest is about live pages and shadow trees.

    fn parent_node_is_shadow_root(&self) -> bool {
        false
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        None
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn is_html_element_in_html_document(&self) -> bool {
        false
    }

    fn match_non_ts_pseudo_class(&self, _: &Never, _: &mut MatchingContext<'_, Svg>) -> bool {
        false
    }

    fn match_pseudo_element(&self, _: &Never, _: &mut MatchingContext<'_, Svg>) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn is_link(&self) -> bool {
        false
    }

    fn is_html_slot_element(&self) -> bool {
        false
    }

    fn has_custom_state(&self, _: &Name) -> bool {
        false
    }

    fn imported_part(&self, _: &Name) -> Option<Name> {
        None
    }

    fn is_part(&self, _: &Name) -> bool {
        false
    }

    fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
        false
    }
}
