//! Pauses in a job, and taking one up again.

use crate::plot::{Plot, PlotError};

const MAX_PAUSES: f64 = 1e6;

impl Plot {
    /// Has a machine wait, with the tool up, before it would draw more than `length` since it last
    /// did, so that a pen can be refilled. Only a stroke that is longer than that is divided.
    ///
    /// # Errors
    ///
    /// If the length is not above zero, or is under a millionth of the ink.
    pub fn pause_every(&mut self, length: f64) -> Result<(), PlotError> {
        PlotError::require(
            length > 0.0 && self.ink_length() / length <= MAX_PAUSES,
            "length between pauses",
            "above a millionth of the ink",
        )?;
        let mut drawn = 0.0;
        for layer in &mut self.layers {
            let passes = layer
                .settings
                .passes
                .map_or(1.0, |passes| f64::from(passes.get()));
            let source = layer.take_strokes();
            let mut strokes = source.empty_like();
            layer.pauses.clear();
            for (index, line) in source.lines.iter().enumerate() {
                let ink = passes * line.length();
                // A stroke that is too long for one filling is divided into equal parts.
                let count = (ink / length).ceil().max(1.0);
                for part in (0..count as u32).map(f64::from) {
                    if drawn + ink / count > length {
                        layer.pauses.push(strokes.lines.len());
                        drawn = 0.0;
                    }
                    drawn += ink / count;
                    if count > 1.0 {
                        strokes.push_part(&source, index, [part / count, (part + 1.0) / count]);
                    } else {
                        strokes.push_from(&source, index, 0);
                    }
                }
            }
            layer.set_strokes(strokes);
        }
        Ok(())
    }

    /// Drops the first `count` strokes, and each layer that has no others, to resume a job that
    /// broke off.
    pub fn skip_strokes(&mut self, mut count: usize) {
        for layer in &mut self.layers {
            let skipped = count.min(layer.strokes.len());
            if skipped > 0 {
                let source = layer.take_strokes();
                let mut rest = source.empty_like();
                (skipped..source.lines.len()).for_each(|index| rest.push_from(&source, index, 0));
                layer.set_strokes(rest);
                layer.pauses = layer
                    .pauses
                    .iter()
                    .filter(|&&pause| pause > skipped)
                    .map(|pause| pause - skipped)
                    .collect();
            }
            count -= skipped;
        }
        self.layers.retain(|layer| !layer.strokes.is_empty());
    }
}
