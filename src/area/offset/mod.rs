//! Offsets areas: welds the area, draws one side of each contour, and welds that raw offset. See
//! `docs/areas.md`, "Why strokes and offsets keep it".

mod area;
mod cascade;
mod contour;
mod cusps;
mod limits;
mod one_sided;
mod raw;
mod steps;
