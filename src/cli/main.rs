//! The `loftsman` command.

fn main() {}
