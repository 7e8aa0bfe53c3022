//! The fonts that a document embeds by `@font-face` rules with `data:` URLs.

mod faces;
mod resolver;
mod rule;
mod tables;

pub(super) use faces::EmbeddedFonts;
pub(super) use resolver::Resolver;
