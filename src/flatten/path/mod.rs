//! Flattens whole paths. [`runs`] is the entry point.
//!
//! Most elements are *ordinary* (see [`space`]) and go through the [`fast_path`], for which
//! [`plan`] solves many cubics together. The [`walk`] handles all others, one at a time, and is the
//! only source of errors. [`projection`] adds a transform and a viewport to both.

pub(super) mod fast_path;
pub(super) mod plan;
pub(super) mod projection;
pub(super) mod runs;
pub(super) mod space;
pub(super) mod walk;
