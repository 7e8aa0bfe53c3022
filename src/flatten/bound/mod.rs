//! The error bound of a chord, the error budget that it must fit in, and the search for the longest
//! chords that fit. `docs/bound.md` has the proofs.

pub(super) mod budget;
pub(super) mod chord;
pub(super) mod march;
