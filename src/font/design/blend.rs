//! OpenType's model of variation: a value is its default plus a weighted sum of deltas.
//!
//! Each delta belongs to a [`Region`] of the design space. Its weight, which OpenType calls its
//! scalar, is the product of one [`Tent`] function for each axis. [`Blend::fit`] recovers the
//! deltas from samples, so that `gvar`, CFF2 and sources all end up in this one form.

/// A weight along one axis that rises from 0 at `start` to 1 at `peak`, and falls to 0 at `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tent {
    pub start: f64,
    pub peak: f64,
    pub end: f64,
}

impl Tent {
    /// Makes a tent. One that OpenType says to ignore gets a peak of 0, which stands for a weight
    /// of 1 everywhere.
    pub fn new(start: f64, peak: f64, end: f64) -> Self {
        let is_ignored = peak == 0.0 || start > peak || peak > end || (start < 0.0 && end > 0.0);
        let [start, peak, end] = if is_ignored {
            [0.0; 3]
        } else {
            [start, peak, end]
        };
        Self { start, peak, end }
    }

    fn weight(&self, at: f64) -> f64 {
        if self.peak == 0.0 || at == self.peak {
            1.0
        } else if at <= self.start || at >= self.end {
            0.0
        } else if at < self.peak {
            (at - self.start) / (self.peak - self.start)
        } else {
            (self.end - at) / (self.end - self.peak)
        }
    }
}

/// The part of the design space in which a delta applies, as one tent for each axis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region(pub Vec<Tent>);

impl Region {
    /// The coordinates at which the delta applies in full.
    pub fn peak(&self) -> Vec<f64> {
        self.0.iter().map(|tent| tent.peak).collect()
    }

    fn weight(&self, coords: &[f64]) -> f64 {
        self.0
            .iter()
            .zip(coords)
            .map(|(tent, &at)| tent.weight(at))
            .product()
    }

    /// Coordinates at the ends of each tent and halfway up its sides. Samples there tell this
    /// region from another with the same peak.
    fn off_peak_samples(&self) -> impl Iterator<Item = Vec<f64>> {
        self.0.iter().enumerate().flat_map(move |(axis, tent)| {
            let places = [tent.start, tent.end].map(|foot| [foot, foot.midpoint(tent.peak)]);
            places
                .into_iter()
                .flatten()
                .filter(|&at| at != tent.peak)
                .map(move |at| {
                    let mut coords = self.peak();
                    coords[axis] = at;
                    coords
                })
        })
    }
}

/// A vector of numbers that varies over a design space. Each delta is as long as the default.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Blend {
    pub default: Vec<f64>,
    pub deltas: Vec<(Region, Vec<f64>)>,
}

/// One row of the linear system of a fit: the sum of each region's weight times its delta is
/// `change`.
struct Equation {
    /// The region whose weight is 1 here, and 0 in every other equation.
    pivot: usize,
    weights: Vec<f64>,
    change: Vec<f64>,
}

/// Adds `factor` times `row` to `sum`.
fn add_scaled(sum: &mut [f64], factor: f64, row: &[f64]) {
    if factor != 0.0 {
        sum.iter_mut()
            .zip(row)
            .for_each(|(sum, value)| *sum += factor * value);
    }
}

impl Blend {
    /// The most regions in one blend. Fitting them takes time by their cube, and the largest real
    /// fonts have about 150.
    pub const MAX_REGIONS: usize = 512;

    /// Finds the deltas over `regions` that reproduce `sample`, which returns the numbers at any
    /// coordinates.
    ///
    /// Each sample gives one linear equation in the deltas, and Gauss-Jordan elimination solves
    /// them. The peaks are sampled first. If the regions come from one set of masters, no other
    /// sample is needed, and the result is a compiler's deltas before it rounds them. Regions whose
    /// deltas are all zero are left out.
    pub fn fit(
        axes: usize,
        regions: impl IntoIterator<Item = Region>,
        mut sample: impl FnMut(&[f64]) -> Result<Vec<f64>, String>,
    ) -> Result<Self, String> {
        const NEGLIGIBLE: f64 = 1e-9;
        let mut distinct = Vec::new();
        for region in regions {
            let varies = region.0.iter().any(|tent| tent.peak != 0.0);
            if varies && region.0.len() == axes && !distinct.contains(&region) {
                distinct.push(region);
            }
            if distinct.len() > Self::MAX_REGIONS {
                return Err(format!(
                    "it passes the limit of {} masters",
                    Self::MAX_REGIONS
                ));
            }
        }
        let default = sample(&vec![0.0; axes])?;
        let mut solved = Vec::<Equation>::new();
        let peaks = distinct.iter().map(Region::peak);
        for coords in peaks.chain(distinct.iter().flat_map(Region::off_peak_samples)) {
            if solved.len() == distinct.len() {
                break;
            }
            // The known pivots are eliminated from the weights first. If next to nothing is left,
            // the equation depends on earlier ones, and the costly sample is not taken.
            let raw = Vec::from_iter(distinct.iter().map(|region| region.weight(&coords)));
            let mut weights = raw.clone();
            for known in &solved {
                add_scaled(&mut weights, -raw[known.pivot], &known.weights);
            }
            let by_size = |&a: &usize, &b: &usize| weights[a].abs().total_cmp(&weights[b].abs());
            let largest = (0..weights.len()).max_by(by_size);
            let Some(pivot) = largest.filter(|&pivot| weights[pivot].abs() > 1e-4) else {
                continue;
            };
            let mut change = sample(&coords)?;
            if change.len() != default.len() {
                return Err("its number of points changes across the design space".into());
            }
            add_scaled(&mut change, -1.0, &default);
            for known in &solved {
                add_scaled(&mut change, -raw[known.pivot], &known.change);
            }
            // Scale the row so that its pivot is 1, and eliminate that pivot from the other rows.
            let scale = weights[pivot];
            weights
                .iter_mut()
                .chain(&mut change)
                .for_each(|value| *value /= scale);
            for known in &mut solved {
                let factor = -known.weights[pivot];
                add_scaled(&mut known.weights, factor, &weights);
                add_scaled(&mut known.change, factor, &change);
            }
            solved.push(Equation {
                pivot,
                weights,
                change,
            });
        }
        // Each row's `change` is now the delta of its pivot's region.
        solved.sort_by_key(|equation| equation.pivot);
        solved.retain(|equation| equation.change.iter().any(|value| value.abs() > NEGLIGIBLE));
        let delta = |equation: Equation| (distinct[equation.pivot].clone(), equation.change);
        Ok(Self {
            default,
            deltas: solved.into_iter().map(delta).collect(),
        })
    }

    pub fn regions(&self) -> impl Iterator<Item = &Region> {
        self.deltas.iter().map(|(region, _)| region)
    }

    /// Evaluates the numbers at these coordinates.
    pub fn at(&self, coords: &[f64]) -> Vec<f64> {
        let mut values = self.default.clone();
        for (region, delta) in &self.deltas {
            add_scaled(&mut values, region.weight(coords), delta);
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fit_recovers_regions_that_share_a_peak_or_depend_on_each_other() {
        let tents = [
            (0.0, 1.0, 1.0),
            (0.0, 0.5, 1.0),
            (0.5, 1.0, 1.0),
            (0.25, 0.5, 0.75),
        ];
        let regions = tents.map(|(start, peak, end)| Region(vec![Tent::new(start, peak, end)]));
        let deltas = regions
            .iter()
            .cloned()
            .zip([7.0, -3.0, 11.0, 5.0].map(|delta| vec![delta]));
        let truth = Blend {
            default: vec![100.0],
            deltas: deltas.collect(),
        };
        let fitted = Blend::fit(1, regions, |coords| Ok(truth.at(coords))).unwrap();
        for step in -20..=20 {
            let coords = [f64::from(step) / 20.0];
            assert!((fitted.at(&coords)[0] - truth.at(&coords)[0]).abs() < 1e-9);
        }
    }
}
