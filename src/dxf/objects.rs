//! Finds the clip that XCLIP gave an `INSERT`, among the objects that follow the entities.
//!
//! The way there is the `INSERT`'s extension dictionary, its entry `ACAD_FILTER`, and that one's
//! entry `SPATIAL`, which is a `SPATIAL_FILTER`.

use std::collections::HashMap;

use kurbo::{Affine, Point, Rect};

use super::groups::{Group, GroupReader};
use super::record::Record;
use super::space::corners;
use super::strings::key;
use crate::Point3;
use crate::curve::point::bounds_of;

const FILTERS: &[u8] = b"ACAD_FILTER";
const SPATIAL: &[u8] = b"SPATIAL";
const ROUND_TRIP: &[u8] = b"ACAD_XREC_ROUNDTRIP";
const INVERTED: &[u8] = b"ACAD_INVERTEDCLIP_ROUNDTRIP";
/// The code of the handle of a record's extension dictionary.
pub(super) const EXTENSION: u16 = 360;

/// The objects that bear on clips, by their handles.
#[derive(Default)]
pub(super) struct Objects<'a> {
    /// The handle that a dictionary's entry points to, by the dictionary's handle and the entry's
    /// name.
    entries: HashMap<(Vec<u8>, &'a [u8]), &'a [u8]>,
    /// The `SPATIAL_FILTER` records.
    filters: HashMap<Vec<u8>, Record<'a>>,
    /// The boundaries that inverted clips hide.
    holes: HashMap<Vec<u8>, Vec<Point>>,
}

/// A clip, in the coordinates of the block.
pub(super) struct Filter {
    pub corners: Vec<Point3>,
    /// Whether it is the outside that shows.
    pub is_inverted: bool,
}

/// An `INSERT` has a clip that is missing or damaged.
pub(super) struct BadFilter;

impl<'a> Objects<'a> {
    /// Collects the objects, and stops quietly at the first fault. A fault after the entities is no
    /// reason to refuse a drawing.
    pub fn read(start: GroupReader<'a>) -> Self {
        let mut objects = Self::default();
        let mut record = Record::before(start);
        while record.advance().unwrap_or(false) {
            let handle = || key(record.text(5).unwrap_or_default());
            match record.kind {
                b"DICTIONARY" => {
                    for pair in record.groups.windows(2).filter(|pair| pair[0].code == 3) {
                        let name = pair[0].text.trim_ascii();
                        if [FILTERS, SPATIAL, ROUND_TRIP].contains(&name) {
                            objects.entries.insert((handle(), name), pair[1].text);
                        }
                    }
                }
                b"SPATIAL_FILTER" => {
                    objects
                        .filters
                        .insert(handle(), record.with(&record.groups));
                }
                b"XRECORD" => {
                    let is_start = |group: &Group<'_>| group.text.trim_ascii() == INVERTED;
                    if let Some(rest) = record.groups.split(is_start).nth(1) {
                        let section = rest.split(|group| group.code == 102).next();
                        let hole = points(&record.with(section.unwrap_or_default()));
                        objects.holes.insert(handle(), hole);
                    }
                }
                _ => {}
            }
        }
        objects
    }

    /// The clip of an `INSERT`, if it has one that is switched on.
    pub fn filter(&self, insert: &Record<'_>) -> Result<Option<Filter>, BadFilter> {
        let Some(filters) = self.entry(insert.text(EXTENSION), FILTERS) else {
            return Ok(None);
        };
        let Some(handle) = self.entry(Some(filters), SPATIAL) else {
            return Ok(None);
        };
        let record = self.filters.get(&key(handle)).ok_or(BadFilter)?;
        // Group 71 says whether the clip is switched on.
        if record.find(71) == Some(0.0) {
            return Ok(None);
        }
        record.check_numbers().map_err(|_| BadFilter)?;
        let hole = self
            .entry(record.text(EXTENSION), ROUND_TRIP)
            .and_then(|handle| self.holes.get(&key(handle)))
            .filter(|hole| hole.len() > 1);
        // For older readers, an inverted clip is also stored as a frame around the hole. Programs
        // differ in which of the two they put in the filter.
        let own = points(record);
        let area = |points: &[Point]| bounds_of(points).unwrap_or_default().area();
        let boundary = match *hole
            .filter(|hole| area(hole) < area(&own))
            .unwrap_or(&own)
            .as_slice()
        {
            [] | [_] => return Err(BadFilter),
            // Two points are the opposite corners of a rectangle.
            [first, second] => corners(Rect::from_points(first, second)).to_vec(),
            ref polygon => polygon.to_vec(),
        };
        let to_block = to_block(record).ok_or(BadFilter)?;
        Ok(Some(Filter {
            corners: boundary.into_iter().map(to_block).collect(),
            is_inverted: hole.is_some(),
        }))
    }

    /// Looks `name` up in the dictionary with this handle.
    fn entry(&self, dictionary: Option<&[u8]>, name: &'static [u8]) -> Option<&'a [u8]> {
        self.entries.get(&(key(dictionary?), name)).copied()
    }
}

/// Returns the map from the plane of a filter's boundary to the block's coordinates.
///
/// The filter ends with two 3 × 4 matrices. The first maps the world, as it was when the clip was
/// made, to the block. The second maps that world to the boundary's plane, and is inverted here.
fn to_block(filter: &Record<'_>) -> Option<impl Fn(Point) -> Point3 + use<>> {
    let numbers = Vec::from_iter(filter.all(40).map(|group| group.number));
    // The distance of a front plane has the same code, and comes before them.
    let (first, second) = numbers.last_chunk::<24>()?.split_at(12);
    let rows: [[f64; 4]; 3] =
        std::array::from_fn(|row| std::array::from_fn(|at| first[4 * row + at]));
    let to_world = Affine::new([0, 4, 1, 5, 3, 7].map(|at| second[at])).inverse();
    to_world.is_finite().then_some(move |point: Point| {
        let world = to_world * point;
        let [x, y, z] = rows.map(|row| row[0] * world.x + row[1] * world.y + row[3]);
        Point3::new(x, y, z)
    })
}

fn points(record: &Record<'_>) -> Vec<Point> {
    let flat = |point: Point3| Point::new(point.x, point.y);
    record.points_3d(10).into_iter().map(flat).collect()
}
