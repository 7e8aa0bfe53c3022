//! Writes the programs that machines run: G-code and HP-GL.
//!
//! `knife` first compensates for a drag knife, if there is one. `toolpath` then walks the plot in
//! an order that all languages share, `moves` fits each stroke with the lines, arcs and cubics that
//! the machine has, and `gcode` or `hpgl` spells each action.

pub(super) mod gcode;
pub(super) mod hpgl;
pub(super) mod knife;
pub(super) mod moves;
mod toolpath;
