//! Flattens a whole path, by the [fast path](super::fast_path) where it can and by the
//! [walk](super::walk) elsewhere.
//!
//! [`Mode::Fast`] goes straight along the path. The other modes take it in *runs* of up to 128
//! elements, whose curves are [solved together](super::plan). A curve gets the same vertices by
//! every route.

use fearless_simd::{Level, Simd, dispatch};
use kurbo::PathEl;

use super::fast_path::{Fast, Kernel, run_fast_path};
use super::plan::{Plan, RUN_LENGTH};
use super::projection::Projection;
use super::space::Space;
use super::walk::{PolylineEnds, Walk};
use crate::flatten::bound::budget::SegmentError;
use crate::flatten::element::{Element, Step};
use crate::flatten::settings::Settings;
use crate::flatten::vertices::Vertices;
use crate::{FlattenError, Mode, OutlineEl, Polylines};

/// The memory that flattening reuses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Workspace {
    run: Vec<PathEl>,
    plan: Plan,
}

/// The index of an element, and why it can't be flattened.
type IndexedError = (usize, SegmentError);

/// A space that can draw a run of kurbo's elements.
///
/// The method isn't generic, so the SIMD code behind it is compiled once here, and not again for
/// each caller's type of iterator.
pub(crate) trait PathSpace: Space {
    fn draw_run(
        &self,
        run: &[PathEl],
        plan: &mut Plan,
        level: Level,
        walk: &mut Walk<PolylineEnds>,
    ) -> Result<(), IndexedError>;
}

impl PathSpace for Settings {
    #[inline(never)]
    fn draw_run(
        &self,
        run: &[PathEl],
        plan: &mut Plan,
        level: Level,
        walk: &mut Walk<PolylineEnds>,
    ) -> Result<(), IndexedError> {
        draw_planned(self, run, plan, level, walk)
    }
}

impl PathSpace for Projection {
    #[inline(never)]
    fn draw_run(
        &self,
        run: &[PathEl],
        plan: &mut Plan,
        level: Level,
        walk: &mut Walk<PolylineEnds>,
    ) -> Result<(), IndexedError> {
        draw_planned(self, run, plan, level, walk)
    }
}

impl Workspace {
    /// Appends one polyline for each subpath. If an element fails, it appends nothing.
    #[inline]
    pub fn append_path(
        &mut self,
        space: &impl PathSpace,
        path: impl Iterator<Item = PathEl>,
        lines: &mut Polylines,
    ) -> Result<(), FlattenError> {
        if path.size_hint() == (2, Some(2)) {
            return append_segment(space, path, lines);
        }
        let Some(level) = space.settings().planning_level() else {
            return append_directly(space, path, lines);
        };
        let Self { run, plan } = self;
        let mut path = path.fuse();
        // One slot more than the path needs lets the loop below see its end in the first run.
        let length = path
            .size_hint()
            .1
            .map_or(RUN_LENGTH, |most| most.saturating_add(1).min(RUN_LENGTH));
        if run.len() < length {
            run.resize(length, PathEl::ClosePath);
        }
        with_walk(lines, |walk| {
            let mut done = 0;
            loop {
                let mut count = 0;
                for (slot, element) in run.iter_mut().zip(&mut path) {
                    *slot = element;
                    count += 1;
                }
                if let Err((index, failure)) = space.draw_run(&run[..count], plan, level, walk) {
                    let rest = run[index + 1..count].iter().copied().chain(path);
                    return Err(walk.worst_error(space, failure, done + index, rest));
                }
                if count < run.len() {
                    return Ok(());
                }
                done += count;
            }
        })
    }

    /// Like [`append_path`](Self::append_path) for an outline, whose elements need no copying.
    pub fn append_outline(
        &mut self,
        space: &impl Space,
        elements: &[OutlineEl],
        lines: &mut Polylines,
    ) -> Result<(), FlattenError> {
        let Some(level) = space.settings().planning_level() else {
            return append_directly(space, elements.iter(), lines);
        };
        with_walk(lines, |walk| {
            for (run, done) in elements.chunks(RUN_LENGTH).zip((0..).step_by(RUN_LENGTH)) {
                if let Err((index, failure)) = draw_planned(space, run, &mut self.plan, level, walk)
                {
                    let rest = elements[done + index + 1..].iter();
                    return Err(walk.worst_error(space, failure, done + index, rest));
                }
            }
            Ok(())
        })
    }
}

impl Settings {
    /// Returns the SIMD level if curves are solved in batches, which needs SIMD and a mode other
    /// than `Fast`.
    #[inline(always)]
    fn planning_level(&self) -> Option<Level> {
        self.level.filter(|_| self.mode != Mode::Fast)
    }
}

/// Calls `draw` with a walk that appends to `lines`, and undoes its output if it fails.
#[inline(always)]
fn with_walk(
    lines: &mut Polylines,
    draw: impl FnOnce(&mut Walk<PolylineEnds>) -> Result<(), FlattenError>,
) -> Result<(), FlattenError> {
    lines.try_overwrite(|buffer, first, ends| {
        let mut walk = Walk::new(PolylineEnds { ends, first }, Vertices::new(buffer, first));
        draw(&mut walk)?;
        walk.subpaths.finish(&mut walk.out);
        Ok(())
    })
}

/// Flattens a path of two elements, which is usually a move and one segment.
///
/// The compiler often knows their kinds, and inlining then leaves only the call of the kernel.
#[inline(always)]
fn append_segment(
    space: &impl Space,
    mut path: impl Iterator<Item = PathEl>,
    lines: &mut Polylines,
) -> Result<(), FlattenError> {
    with_walk(lines, |walk| {
        if let Some(Err(failure)) = path
            .next()
            .map(|first| walk.flatten_element_inline(space, Element::Path(first)))
        {
            return Err(walk.worst_error(space, failure, 0, path));
        }
        let mut index = 1;
        while let Some(element) = path.next() {
            if let Err(failure) = walk.flatten_element_inline(space, Element::Path(element)) {
                return Err(walk.worst_error(space, failure, index, path));
            }
            index += 1;
        }
        Ok(())
    })
}

/// Flattens a path without a plan: in [`Mode::Fast`], or in any mode without SIMD.
#[inline(always)]
fn append_directly(
    space: &impl Space,
    mut steps: impl Iterator<Item = impl Step>,
    lines: &mut Polylines,
) -> Result<(), FlattenError> {
    with_walk(lines, |walk| {
        let Some(level) = space.settings().level else {
            let drawn = (&mut steps).enumerate().try_for_each(|(index, step)| {
                walk.flatten_element(space, step.element())
                    .map_err(|failure| (index, failure))
            });
            return drawn
                .map_err(|(index, failure)| walk.worst_error(space, failure, index, steps));
        };
        dispatch!(level, simd => {
            // As a local value, the iterator can stay in registers.
            let mut steps = steps;
            match draw(simd, space, &mut steps, &mut Fast, walk) {
                Ok(()) => Ok(()),
                Err((index, failure)) => Err(walk.worst_error(space, failure, index, steps)),
            }
        })
    })
}

/// Plans one run, draws it, and then improves its curves if the mode is `Fewest`.
#[inline(always)]
fn draw_planned<E>(
    space: &impl Space,
    run: &[E],
    plan: &mut Plan,
    level: Level,
    walk: &mut Walk<PolylineEnds>,
) -> Result<(), IndexedError>
where
    for<'e> &'e E: Step,
{
    let mut kernel = plan.make(run, space, level);
    dispatch!(level, simd => draw(simd, space, &mut run.iter(), &mut kernel, walk))?;
    plan.finish(level, walk);
    Ok(())
}

/// Alternates between the fast path and the walk until the elements end.
#[inline(always)]
fn draw<S: Simd>(
    simd: S,
    space: &impl Space,
    steps: &mut impl Iterator<Item = impl Step>,
    kernel: &mut impl Kernel<S>,
    walk: &mut Walk<PolylineEnds>,
) -> Result<(), IndexedError> {
    let mut taken = 0;
    while let Some(step) = run_fast_path(simd, walk, (steps, &mut taken), space, kernel) {
        walk.flatten_element(space, step.element())
            .map_err(|failure| (taken, failure))?;
        taken += 1;
    }
    Ok(())
}
