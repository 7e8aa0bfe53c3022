//! SVG documents and path data.
