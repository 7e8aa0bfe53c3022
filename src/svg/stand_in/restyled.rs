//! Restyled copies, for a `use` whose CSS variables differ from those around its target.
//!
//! Variables are substituted while the stand-in is written, before usvg copies anything. So such a
//! `use` links to a copy of its target that is written with the variables of the `use`.

use roxmltree::Node;

use super::StandIn;
use crate::input::Limit;

impl<'a> StandIn<'a> {
    /// Writes the `href` of a `use`. If it needs a restyled copy, that is queued and linked to.
    /// Uses with the same target and the same scope share one.
    pub(super) fn link_use(&mut self, node: Node<'a, 'a>) {
        let has_own_variables = |target: &Node<'a, 'a>| {
            target
                .parent_element()
                .is_some_and(|parent| self.cascade.in_place(parent).scope != self.scope)
                && !node.ancestors().any(|ancestor| ancestor == *target)
        };
        let Some(target) = self.target(node).filter(has_own_variables) else {
            return self.link(node);
        };
        let next = self.restyled.len();
        let number = *self
            .restyled_index
            .entry((target.id(), self.scope.identity()))
            .or_insert(next);
        if number == next {
            self.restyled.push((target, self.scope.clone()));
        }
        self.attribute("href", &format!("#{}", restyled_id(number)));
    }

    /// Writes the queued copies into a `defs`. A copy may queue more, so their size counts against
    /// [`Limit::Copies`].
    pub(super) fn restyled_copies(&mut self) -> Result<(), Limit> {
        let mut budget = Limit::Copies.value();
        self.is_copy = true;
        self.xml.push_str("<defs>");
        let mut done = 0;
        while let Some((node, scope)) = self.restyled.get(done).cloned() {
            let weight = 1 + node.range().len() / 64;
            budget = budget.checked_sub(weight).ok_or(Limit::Copies)?;
            self.scope = scope;
            self.next_id = Some(restyled_id(done));
            let declared = self.declared(node);
            self.element(node.tag_name().name(), node, declared);
            done += 1;
        }
        self.xml.push_str("</defs>");
        Ok(())
    }
}

fn restyled_id(number: usize) -> String {
    format!("restyled-copy-{number}")
}
