//! Writes DXF's groups. A group is a numeric code on one line and a value on the next.
//!
//! The codes used most are 0 for the type of an object, 2 for a name, 5 for a handle, 8 for a
//! layer, 10 and 11 for points, 70 for flags or a count, 100 for a subclass and 330 for an owner's
//! handle.

use std::io::{self, Write};

use kurbo::Point;

use crate::output::grid::Grid;
use crate::output::text::Text;

/// Angles, bulges and ratios get this many decimals.
const REAL_DECIMALS: u8 = 14;

/// The identifier by which other objects refer to an object.
#[derive(Clone, Copy)]
pub(super) struct Handle(pub u64);

impl Handle {
    pub const NONE: Self = Self(0);
    /// The first handle that is allocated. Lower ones are kept for the fixed objects of
    /// `tables.rs`.
    const FIRST: Self = Self(0x10);
    /// The value of `$HANDSEED`, which must exceed every handle. The header is written before their
    /// number is known, so this is more than any plot needs.
    pub const SEED: Self = Self(0x4000_0000);
}

/// A buffer of groups, which also allocates handles. Its methods append and can be chained.
pub(super) struct GroupWriter {
    text: Text,
    grid: Grid,
    next: Handle,
}

impl GroupWriter {
    pub fn new(grid: Grid) -> Self {
        Self {
            text: Text::default(),
            grid,
            next: Handle::FIRST,
        }
    }

    pub fn new_handle(&mut self) -> Handle {
        let after = Handle(self.next.0 + 1);
        std::mem::replace(&mut self.next, after)
    }

    /// Appends a string, which must have no line break.
    pub fn string(&mut self, code: u16, value: &str) -> &mut Self {
        self.code(code).put(value).put("\n");
        self
    }

    pub fn handle(&mut self, code: u16, handle: Handle) -> &mut Self {
        self.string(code, &format!("{:X}", handle.0))
    }

    pub fn integer(&mut self, code: u16, value: usize) -> &mut Self {
        self.number(code, value as i64, 0)
    }

    /// Appends a length, rounded to the grid.
    pub fn length(&mut self, code: u16, millimetres: f64) -> &mut Self {
        self.number(
            code,
            self.grid.snap(Point::new(millimetres, 0.0))[0],
            self.grid.decimals,
        )
    }

    /// Appends an angle, a bulge or a ratio. The value must be under 90,000, so that its digits fit
    /// in an `i64`.
    pub fn real(&mut self, code: u16, value: f64) -> &mut Self {
        self.number(
            code,
            (value * 10_f64.powi(REAL_DECIMALS.into())).round() as i64,
            REAL_DECIMALS,
        )
    }

    /// Appends a point's X with `code`, and its Y with `code + 10`.
    pub fn point(&mut self, code: u16, point: Point) -> &mut Self {
        self.length(code, point.x).length(code + 10, point.y)
    }

    /// Like [`point`](Self::point), followed by a Z of zero.
    pub fn point_3d(&mut self, code: u16, point: Point) -> &mut Self {
        self.point(code, point).integer(code + 20, 0)
    }

    pub fn flush_to(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.text.flush_to(out)
    }

    fn number(&mut self, code: u16, count: i64, decimals: u8) -> &mut Self {
        self.code(code).fixed(count, decimals).put("\n");
        self
    }

    /// Appends a group code, right-aligned in three columns.
    fn code(&mut self, code: u16) -> &mut Text {
        let padding = if code < 10 {
            "  "
        } else if code < 100 {
            " "
        } else {
            ""
        };
        self.text.put(padding).fixed(code.into(), 0).put("\n")
    }
}
