//! The rows and columns in which an `INSERT` repeats its block.

use kurbo::Vec2;

use super::record::Record;
use super::space::Space;

/// The grid of copies that an `INSERT` makes. Most have one column and one row.
#[derive(Clone, Copy)]
pub(super) struct Array {
    /// The numbers of columns and of rows.
    counts: [usize; 2],
    /// The vectors from one column to the next and from one row to the next, in the view.
    steps: [Vec2; 2],
}

impl Array {
    /// Reads the counts (groups 70 and 71) and the spacings (44 and 45). The grid is rotated with
    /// the block (50), but not scaled with it.
    pub fn of(insert: &Record<'_>, space: &Space) -> Self {
        let turned = space.of_object(insert).turned(insert.number(50));
        Self {
            // With no spacing the copies would coincide, so only one is drawn.
            counts: [(70, 44), (71, 45)].map(|(count, step)| {
                if insert.number(step) == 0.0 {
                    1
                } else {
                    (insert.number(count) as usize).max(1)
                }
            }),
            steps: [[insert.number(44), 0.0, 0.0], [0.0, insert.number(45), 0.0]]
                .map(|step| turned.vector(step)),
        }
    }

    pub fn count(self) -> usize {
        self.counts[0].saturating_mul(self.counts[1])
    }

    /// Returns the offset of each copy from the first, in the view.
    pub fn offsets(self) -> impl Iterator<Item = Vec2> {
        let columns = self.counts[0];
        (0..self.count()).map(move |copy| {
            self.steps[0] * (copy % columns) as f64 + self.steps[1] * (copy / columns) as f64
        })
    }
}
