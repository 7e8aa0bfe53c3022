//! Custom properties, and the functions that stand for other text: `var()`, `light-dark()` and
//! `calc()`.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use cssparser::{Parser, Token};

use super::calc;
use super::syntax::{Parsed, arguments, rest, unreadable};

/// The limit on an expanded value. Variables that each repeat another grow exponentially.
const MAX_VALUE_BYTES: usize = 1 << 16;
/// How many variables and fallbacks may lie within each other. A cycle ends here too.
const MAX_DEPTH: usize = 32;

/// The variables that an element has from itself and those around it.
#[derive(Clone, Default, PartialEq)]
pub(in crate::svg) struct Scope(Option<Rc<Level>>);

/// The variables that one element declares, already expanded.
#[derive(PartialEq)]
struct Level {
    outer: Scope,
    /// `None` for one that has no readable value.
    values: HashMap<String, Option<String>>,
    is_dark: bool,
}

impl Scope {
    /// Returns a number that differs between scopes for as long as they live.
    pub(in crate::svg) fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |level| Rc::as_ptr(level).addr())
    }

    /// Returns the scope inside an element that declares the variables `own`, and perhaps a
    /// `color-scheme`.
    pub(super) fn with(
        &self,
        own: &HashMap<&str, &str>,
        scheme: Option<&str>,
        budget: &Cell<usize>,
    ) -> Self {
        // Paper is light, so only a document that allows nothing else is dark.
        let is_dark = scheme.map_or(self.is_dark(), |scheme| {
            scheme.contains("dark") && !scheme.contains("light")
        });
        if own.is_empty() && is_dark == self.is_dark() {
            return self.clone();
        }
        let mut expander = Expander {
            outer: self,
            own,
            done: HashMap::new(),
            is_dark,
            budget,
        };
        own.keys().for_each(|name| drop(expander.variable(name, 0)));
        Self(Some(Rc::new(Level {
            outer: self.clone(),
            values: expander.done,
            is_dark,
        })))
    }

    /// Removes comments from a value, and replaces `var()`, `light-dark()` and `calc()`. Returns
    /// `None` if a variable is missing and has no fallback, or if a limit is passed.
    pub(super) fn expand<'v>(&self, value: &'v str, budget: &Cell<usize>) -> Option<Cow<'v, str>> {
        // Most values have none of those, and skip the tokenizer. A `*` may be part of a comment.
        let needs_work = |(at, mark): (usize, &str)| {
            let before = &value.as_bytes()[..at];
            let ends_in = |end: &[u8]| {
                before.len() >= end.len()
                    && before[before.len() - end.len()..].eq_ignore_ascii_case(end)
            };
            mark == "*" || ends_in(b"var") || ends_in(b"calc") || ends_in(b"dark")
        };
        if !value.match_indices(['(', '*']).any(needs_work) {
            return Some(value.trim().into());
        }
        let mut expander = Expander {
            outer: self,
            own: &HashMap::new(),
            done: HashMap::new(),
            is_dark: self.is_dark(),
            budget,
        };
        expander.text(value, 0).map(Cow::Owned)
    }

    fn is_dark(&self) -> bool {
        self.0.as_ref().is_some_and(|level| level.is_dark)
    }

    /// Looks a variable up from the innermost level outwards. Each level costs one unit of
    /// `budget`.
    fn get(&self, name: &str, budget: &Cell<usize>) -> Option<&str> {
        let mut levels = std::iter::successors(self.0.as_deref(), |level| level.outer.0.as_deref());
        let has_it = |level: &&Level| {
            budget.set(budget.get().saturating_sub(1));
            level.values.contains_key(name)
        };
        levels.find(has_it)?.values[name].as_deref()
    }
}

/// Expands values for one element.
struct Expander<'a> {
    outer: &'a Scope,
    /// The element's own variables, as written.
    own: &'a HashMap<&'a str, &'a str>,
    /// Those of them that have been expanded, or are being expanded.
    done: HashMap<String, Option<String>>,
    is_dark: bool,
    /// What is left of the limit on the work of the cascade.
    budget: &'a Cell<usize>,
}

impl Expander<'_> {
    /// Returns the expanded value of a variable.
    fn variable(&mut self, name: &str, depth: usize) -> Option<String> {
        if let Some(known) = self.done.get(name) {
            return known.clone();
        }
        let value = match self.own.get(name).map(|value| value.trim()) {
            None => return self.outer.get(name, self.budget).map(String::from),
            Some("inherit" | "unset") => self.outer.get(name, self.budget).map(String::from),
            Some("initial") => None,
            Some(value) => {
                // While it is being expanded it has no value, which ends a cycle.
                self.done.insert(name.into(), None);
                self.text(value, depth + 1)
            }
        };
        self.done.insert(name.into(), value.clone());
        value
    }

    /// Expands a whole value, and subtracts the work from the budget.
    fn text(&mut self, text: &str, depth: usize) -> Option<String> {
        let mut expanded = String::new();
        (depth <= MAX_DEPTH)
            .then(|| self.copy(&mut Parser::new(text), &mut expanded, depth).ok())??;
        self.budget.set(
            self.budget
                .get()
                .saturating_sub(1 + (text.len() + expanded.len()) / 4),
        );
        Some(expanded.trim().into())
    }

    /// Appends the tokens of `input` to `out`, with functions expanded.
    fn copy(&mut self, input: &mut Parser<'_>, out: &mut String, depth: usize) -> Parsed<()> {
        loop {
            let start = input.position();
            let Ok(token) = input.next_including_whitespace_and_comments() else {
                return Ok(());
            };
            match token {
                Token::Comment(_) => out.push(' '),
                Token::Function(name) => {
                    let name = name.clone();
                    let Some(value) = self.function(&name, input, depth)? else {
                        return unreadable();
                    };
                    out.push_str(&value);
                }
                Token::ParenthesisBlock => {
                    out.push('(');
                    input.parse_nested_block(|input| self.copy(input, out, depth))?;
                    out.push(')');
                }
                _ => out.push_str(input.slice_from(start)),
            }
            if out.len() > MAX_VALUE_BYTES || self.budget.get() == 0 {
                return unreadable();
            }
        }
    }

    /// Expands the function whose name has just been read. One that we can't evaluate is kept, with
    /// its arguments expanded.
    fn function(
        &mut self,
        written: &str,
        input: &mut Parser<'_>,
        depth: usize,
    ) -> Parsed<Option<String>> {
        let name = written.to_ascii_lowercase();
        Ok(match name.as_str() {
            "var" => {
                let (variable, fallback) = input.parse_nested_block(|input| {
                    let variable = input.expect_ident_cloned()?;
                    Parsed::Ok((variable, input.expect_comma().is_ok().then(|| rest(input))))
                })?;
                self.variable(&variable, depth)
                    .or_else(|| self.text(fallback?, depth + 1))
            }
            "light-dark" => match arguments(input)?[..] {
                [light, dark] => self.text(if self.is_dark { dark } else { light }, depth + 1),
                _ => None,
            },
            _ => {
                let mut inside = String::new();
                input.parse_nested_block(|input| self.copy(input, &mut inside, depth))?;
                let number = if name == "calc" {
                    calc::evaluate(&inside)
                } else {
                    None
                };
                number.or_else(|| Some(format!("{written}({inside})")))
            }
        })
    }
}
