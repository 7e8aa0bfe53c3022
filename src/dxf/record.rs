//! The groups of one entity or one entry of a table.

use kurbo::Point;

use super::ReadError;
use super::groups::{Group, GroupReader, quoted};
use crate::Point3;

/// One record at a time, from some place in a file on.
pub(super) struct Record<'a> {
    /// What it is, as `LINE`. It is empty at the file's end.
    pub kind: &'a [u8],
    pub line: usize,
    /// Without those that belong to other programs.
    pub groups: Vec<Group<'a>>,
    /// At the start of the next record.
    pub after: GroupReader<'a>,
}

impl<'a> Record<'a> {
    /// Before the record that starts there.
    pub fn before(start: GroupReader<'a>) -> Self {
        Self {
            kind: &[],
            line: start.line,
            groups: Vec::new(),
            after: start,
        }
    }

    /// A record of these groups alone.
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
        // Anything may follow the end.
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

    pub fn all(&self, code: u16) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.code == code)
    }

    pub fn text(&self, code: u16) -> Option<&'a [u8]> {
        self.all(code).next().map(|group| group.text)
    }

    pub fn find(&self, code: u16) -> Option<f64> {
        self.all(code)
            .next()
            .map(|group| group.number)
            .filter(|number| !number.is_nan())
    }

    /// Zero if it is missing.
    pub fn number(&self, code: u16) -> f64 {
        self.find(code).unwrap_or(0.0)
    }

    pub fn has_flag(&self, code: u16, flag: i64) -> bool {
        self.number(code) as i64 & flag != 0
    }

    /// The point whose x has this code.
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
