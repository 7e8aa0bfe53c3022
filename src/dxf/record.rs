//! Reads records. A record is a group with code 0, which names its kind, and the groups up to the
//! next such group. Entities, entries of tables and objects are all records.

use kurbo::Point;

use super::ReadError;
use super::groups::{Group, GroupReader, quoted};
use crate::Point3;

/// The current record of a pass through a file. [`advance`](Self::advance) moves it to the next,
/// and reuses its buffer.
pub(super) struct Record<'a> {
    /// What it is, as `LINE`. It is empty at the file's end.
    pub kind: &'a [u8],
    pub line: usize,
    /// Its groups, without extended data and embedded objects.
    pub groups: Vec<Group<'a>>,
    /// The position of the next record.
    pub after: GroupReader<'a>,
}

impl<'a> Record<'a> {
    /// Returns an empty record, which the first call of `advance` fills from `start`.
    pub fn before(start: GroupReader<'a>) -> Self {
        Self {
            kind: &[],
            line: start.line,
            groups: Vec::new(),
            after: start,
        }
    }

    /// Returns a copy that holds only `groups`, so that a part of a record can be searched alone.
    pub fn with(&self, groups: &[Group<'a>]) -> Self {
        Self {
            groups: groups.to_vec(),
            ..*self
        }
    }

    /// Reads the next record, and tells whether there is one.
    pub fn advance(&mut self) -> Result<bool, ReadError> {
        const EXTENDED_DATA: u16 = 1000;
        const EMBEDDED_OBJECT: u16 = 101;
        self.groups.clear();
        self.kind = self
            .after
            .next()?
            .map_or(&[], |first| first.text.trim_ascii());
        self.line = self.after.line;
        let mut is_foreign = false;
        // Nothing after `EOF` is read, since it need not be DXF.
        while !self.kind.starts_with(b"EOF") {
            let mut ahead = self.after;
            let Some(group) = ahead.next()?.filter(|group| group.code != 0) else {
                break;
            };
            self.after = ahead;
            is_foreign |= group.code == EMBEDDED_OBJECT;
            if !is_foreign && group.code < EXTENDED_DATA {
                self.groups.push(group);
            }
        }
        Ok(!self.kind.is_empty() && !self.kind.starts_with(b"EOF"))
    }

    /// Fails at the first group that should hold a finite number and doesn't.
    pub fn check_numbers(&self) -> Result<(), ReadError> {
        let fault = |bad: &Group<'_>| {
            ReadError::at(
                bad.line,
                format!(
                    "{} is no number, in group {} of {}",
                    quoted(bad.text),
                    bad.code,
                    String::from_utf8_lossy(self.kind)
                ),
            )
        };
        self.groups
            .iter()
            .find(|group| group.is_bad())
            .map(fault)
            .map_or(Ok(()), Err)
    }

    /// Returns the groups with this code, in order.
    pub fn all(&self, code: u16) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.code == code)
    }

    /// Returns the text of the first group with this code.
    pub fn text(&self, code: u16) -> Option<&'a [u8]> {
        self.all(code).next().map(|group| group.text)
    }

    /// Returns the number in the first group with this code, unless that is missing or invalid.
    pub fn find(&self, code: u16) -> Option<f64> {
        self.all(code)
            .next()
            .map(|group| group.number)
            .filter(|number| !number.is_nan())
    }

    /// Like [`find`](Self::find), with zero as the default.
    pub fn number(&self, code: u16) -> f64 {
        self.find(code).unwrap_or(0.0)
    }

    /// Whether the number with this code has any of the bits of `flag`.
    pub fn has_flag(&self, code: u16, flag: i64) -> bool {
        self.number(code) as i64 & flag != 0
    }

    /// Returns the point whose x has this code. DXF gives y the code plus 10, and z the code plus
    /// 20.
    pub fn point(&self, code: u16) -> Point {
        Point::new(self.number(code), self.number(code + 10))
    }

    pub fn point_3d(&self, code: u16) -> Point3 {
        Point3::new(
            self.number(code),
            self.number(code + 10),
            self.number(code + 20),
        )
    }

    /// All points whose x has this code.
    pub fn points_3d(&self, code: u16) -> Vec<Point3> {
        let mut points = Vec::<Point3>::new();
        for group in &self.groups {
            match (group.code.wrapping_sub(code), points.last_mut()) {
                (0, _) => points.push(Point3::new(group.number, 0.0, 0.0)),
                (10, Some(last)) => last.y = group.number,
                (20, Some(last)) => last.z = group.number,
                _ => {}
            }
        }
        points
    }
}
