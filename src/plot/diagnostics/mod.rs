//! Warnings that belong to no one stage, and the wording of the places that warnings name.

pub(super) mod hints;
pub(super) mod locator;
