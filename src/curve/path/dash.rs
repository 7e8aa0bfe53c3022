//! Cuts a path into dashes, which are exact parts of its segments. Their lengths come from
//! `measure/arc_length.rs`, whose error is proven under "Dashes" in `docs/areas.md`.

use kurbo::{Point, Vec2};

use crate::curve::Segment;
use crate::curve::measure::arc_length::for_each_interval;

/// A connected chain of segments: a subpath, or one dash of it. It may have no segments.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub start: Point,
    pub segments: &'a [Segment],
    pub is_closed: bool,
    /// The path's direction at the start. It orients the caps of a run of no length.
    pub heading: Vec2,
}

/// A dash array and its offset, as in SVG: the lengths of dashes and gaps in turn, repeated.
#[derive(Clone, Copy)]
pub(crate) struct DashPattern<'a> {
    lengths: &'a [f64],
    /// How far into them each run starts.
    offset: f64,
    /// The length after which the pattern repeats, with dashes and gaps in the same places.
    period: f64,
}

impl<'a> DashPattern<'a> {
    /// `None` for a pattern that SVG would ignore.
    pub fn new(lengths: &'a [f64], offset: f64) -> Option<Self> {
        // In an odd number of lengths, dashes and gaps change places each time round.
        let period = lengths.iter().sum::<f64>() * (1 + lengths.len() % 2) as f64;
        let is_valid = period > 0.0
            && period.is_finite()
            && offset.is_finite()
            && lengths.iter().all(|&length| length >= 0.0);
        is_valid.then_some(Self {
            lengths,
            offset,
            period,
        })
    }

    /// About how many dashes a path of this length has.
    pub fn count(&self, length: f64) -> f64 {
        length / self.period * (self.lengths.len() * (1 + self.lengths.len() % 2)) as f64 / 2.0
    }

    /// The length of dash or gap number `index`. The even ones are dashes.
    fn length(&self, index: usize) -> f64 {
        self.lengths[index % self.lengths.len()]
    }
}

/// Cuts runs into dashes. It reuses its buffers from one run to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dasher {
    /// The segments of the dash that is being built.
    current: Vec<Segment>,
    /// The first dash of a closed run. It is held back, since the last dash may join it.
    first: Vec<Segment>,
}

impl Dasher {
    /// Calls `visit` with each dash of a run, until that fails. On a closed run, a dash that covers
    /// the start comes last.
    #[cfg(feature = "plot")]
    pub fn for_each<E>(
        &mut self,
        run: Run<'_>,
        pattern: DashPattern<'_>,
        visit: impl FnMut(Run<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.for_each_visible(run, pattern, |_| Ok(0.0), visit)
            .map(drop)
    }

    /// Calls `visit` with the dashes of a run that may be seen, until that fails. Returns whether
    /// the last of them covers the start of a closed run, and so is the first along it.
    ///
    /// `clearance` is given the point where a dash would start. It returns a distance within which
    /// nothing is seen, and the whole periods of the pattern that fit in that are skipped at once.
    pub fn for_each_visible<E>(
        &mut self,
        run: Run<'_>,
        pattern: DashPattern<'_>,
        mut clearance: impl FnMut(Point) -> Result<f64, E>,
        mut visit: impl FnMut(Run<'_>) -> Result<(), E>,
    ) -> Result<bool, E> {
        // Skip the offset. `index` counts dashes and gaps, and `left` is the length that remains of
        // the current one.
        let mut index = 0;
        let mut left = pattern.length(0) - pattern.offset.rem_euclid(pattern.period);
        while left < 0.0 || (left == 0.0 && pattern.length(index) > 0.0) {
            index += 1;
            left += pattern.length(index);
        }
        let first_index = index;
        let holds_first = run.is_closed && index % 2 == 0;
        // `beginning` holds the start and direction of the current dash or gap.
        let mut beginning = Run {
            segments: &[],
            is_closed: false,
            ..run
        };
        let open = beginning;
        let Self { current, first } = self;
        current.clear();
        first.clear();
        for segment in run.segments {
            let mut from = 0.0;
            for_each_interval(segment, &mut |interval| {
                let mut done = 0.0;
                // Each turn of this loop ends one dash or gap inside the interval.
                while done + left < interval.length {
                    done += left;
                    let to = interval.parameter_at(done);
                    let start = segment.eval(to);
                    if index % 2 == 0 {
                        current.extend((from < to).then(|| segment.subrange(from..to)));
                        if holds_first && index == first_index {
                            std::mem::swap(first, current);
                        } else {
                            visit(Run {
                                segments: current,
                                ..beginning
                            })?;
                        }
                        current.clear();
                    } else {
                        let hidden = clearance(start)?;
                        if hidden >= pattern.period {
                            // The gap goes on, to where the same dash comes again.
                            left = (hidden / pattern.period).floor() * pattern.period;
                            continue;
                        }
                    }
                    let heading = segment
                        .subrange(to..1.0)
                        .start_direction()
                        .unwrap_or(run.heading);
                    beginning = Run {
                        start,
                        heading,
                        ..beginning
                    };
                    from = to;
                    index += 1;
                    left = pattern.length(index);
                }
                left = (left - (interval.length - done)).max(0.0);
                Ok(())
            })?;
            if index % 2 == 0 && from < 1.0 {
                current.push(if from == 0.0 {
                    *segment
                } else {
                    segment.subrange(from..1.0)
                });
            }
        }
        // If the run ends in a dash, that continues into the one held back, and it is closed if no
        // gap ever came. If it ends in a gap, the dash held back stands alone.
        let is_broken = index > first_index;
        if index % 2 == 0 {
            current.append(first);
            visit(Run {
                segments: current,
                is_closed: run.is_closed && !is_broken,
                ..beginning
            })?;
        } else if holds_first {
            visit(Run {
                segments: first,
                ..open
            })?;
        }
        Ok(holds_first)
    }
}
