//! Plots as files: SVG, G-code, HP-GL, JSON and PNG.
