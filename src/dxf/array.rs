//! The rows and columns in which an `INSERT` repeats its block.

use kurbo::Vec2;

use super::record::Record;
use super::space::Space;

#[derive(Clone, Copy)]
pub(super) struct Array {
    counts: [usize; 2],
    steps: [Vec2; 2],
}

impl Array {
    /// The steps turn with the block, and are not scaled with it.
    pub fn of(insert: &Record<'_>, space: &Space) -> Self {
        let turned = space.of_object(insert).turned(insert.number(50));
        Self {
            // Copies with no step between them are one.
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

    /// How far each copy lies from the first, in the view.
    pub fn offsets(self) -> impl Iterator<Item = Vec2> {
        let columns = self.counts[0];
        (0..self.count()).map(move |copy| {
            self.steps[0] * (copy % columns) as f64 + self.steps[1] * (copy / columns) as f64
        })
    }
}
