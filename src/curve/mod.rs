//! The curve engine.
