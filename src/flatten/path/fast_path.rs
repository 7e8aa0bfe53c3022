//! The quick way along a path: a loop over ordinary elements, at one SIMD level, with all its state
//! in registers. It stops at any other element, which the [walk](super::walk) then takes.

use std::hint::select_unpredictable;

use fearless_simd::{f64x2, prelude::*};
use kurbo::{PathEl, Point};

use super::space::Space;
use super::walk::{PolylineEnds, SubpathState, Subpaths, Walk};
use crate::flatten::bound::budget::Budget;
use crate::flatten::element::{Element, Step};
use crate::flatten::math::power_basis::{PowerBasis, pair, point};
use crate::flatten::modes::even;
use crate::flatten::vertices::Vertices;

/// How a mode flattens ordinary curves. It may decline one, and must then append nothing.
pub(crate) trait Kernel<S: Simd> {
    /// A quadratic, or if `is_curve` is false, only its end.
    fn quadratic(
        &mut self,
        curve: &PowerBasis<S>,
        is_curve: bool,
        budget: Budget,
        out: &mut Vertices,
    ) -> bool;
    /// `index` is that of its element.
    fn cubic(
        &mut self,
        index: usize,
        curve: &PowerBasis<S>,
        budget: Budget,
        out: &mut Vertices,
    ) -> bool;
}

/// [`Mode::Fast`](crate::Mode::Fast).
pub(crate) struct Fast;

impl<S: Simd> Kernel<S> for Fast {
    #[inline(always)]
    fn quadratic(
        &mut self,
        curve: &PowerBasis<S>,
        is_curve: bool,
        budget: Budget,
        out: &mut Vertices,
    ) -> bool {
        even::place_quadratic(curve, is_curve, budget, out);
        true
    }

    #[inline(always)]
    fn cubic(
        &mut self,
        _: usize,
        curve: &PowerBasis<S>,
        budget: Budget,
        out: &mut Vertices,
    ) -> bool {
        even::place::<S, 4>(curve, budget, out);
        true
    }
}

/// Bits for the kinds of element.
const LINE: u32 = 1 << 1;
const QUADRATIC: u32 = 1 << 2;

#[inline(always)]
fn kind(element: &PathEl) -> u32 {
    match element {
        PathEl::MoveTo(_) => 0,
        PathEl::LineTo(_) => 1,
        PathEl::QuadTo(..) => 2,
        PathEl::CurveTo(..) => 3,
        PathEl::ClosePath => 4,
    }
}

/// A quadratic's handle and end, or a line's end twice. This form compiles to no branch between
/// the two.
#[inline(always)]
fn handle_and_end(element: PathEl) -> Option<[Point; 2]> {
    let (PathEl::LineTo(handle) | PathEl::QuadTo(handle, _)) = element else {
        return None;
    };
    let is_curve = matches!(element, PathEl::QuadTo(..));
    let PathEl::QuadTo(_, end) =
        select_unpredictable(is_curve, element, PathEl::QuadTo(handle, handle))
    else {
        return None;
    };
    // Between floats, a processor can only choose by a branch.
    let choose = |end: f64, handle: f64| {
        f64::from_bits(select_unpredictable(
            is_curve,
            end.to_bits(),
            handle.to_bits(),
        ))
    };
    Some([
        handle,
        Point::new(choose(end.x, handle.x), choose(end.y, handle.y)),
    ])
}

/// Goes along `steps` until they end, or until one needs the walk, which it gives. `taken` counts
/// those before it.
#[inline(always)]
pub(crate) fn run_fast_path<S: Simd, T: Step>(
    simd: S,
    walk: &mut Walk<PolylineEnds>,
    (steps, taken): (&mut impl Iterator<Item = T>, &mut usize),
    space: &impl Space,
    kernel: &mut impl Kernel<S>,
) -> Option<T> {
    let budget = space.budget();
    let mut subpaths = PolylineEnds {
        ends: walk.subpaths.ends,
        first: walk.subpaths.first,
    };
    let mut out = walk.out.detached();
    let mut index = *taken;
    let mut cursor = walk.cursor;
    // The pen's point where it is flattened, if a subpath is open and that point is ordinary.
    let mut at = None;
    if cursor.state == SubpathState::Open {
        at = space.admit_point(simd, cursor.current);
    }
    // Which of a line and a quadratic comes next in a glyph can't be guessed. So from the first
    // quadratic on, both go the same way, with no branch.
    let mut quadratic_kinds = QUADRATIC;

    let mut next = steps.next();
    let stop = 'path: loop {
        let Some(step) = next else { break None };
        if let Element::Path(PathEl::MoveTo(start)) = step.element() {
            let Some(placed) = space.admit_point(simd, start) else {
                break next;
            };
            subpaths.begin(point(placed), &mut out);
            (cursor.start, cursor.current, cursor.state) = (start, start, SubpathState::Open);
            at = Some(placed);
            index += 1;
            next = steps.next();
        }
        let Some(mut from): Option<f64x2<S>> = at.take() else {
            break next;
        };
        let mut current = pair(simd, cursor.current);
        let is_stopped = loop {
            let Some(step) = next else { break true };
            let Element::Path(element) = step.element() else {
                break true;
            };
            let end;
            if quadratic_kinds >> kind(&element) & 1 == 1 {
                quadratic_kinds = LINE | QUADRATIC;
                let Some([handle, last]) = handle_and_end(element) else {
                    break true;
                };
                end = pair(simd, last);
                let Some([handle, to]) = space.admit([pair(simd, handle), end]) else {
                    break true;
                };
                let curve = PowerBasis::of_pairs::<3>([from, handle, to, to]);
                if !kernel.quadratic(&curve, kind(&element) == 2, budget, &mut out) {
                    break true;
                }
                from = to;
            } else if let PathEl::CurveTo(first, second, last) = element {
                end = pair(simd, last);
                let Some([first, second, to]) =
                    space.admit([pair(simd, first), pair(simd, second), end])
                else {
                    break true;
                };
                if !kernel.cubic(
                    index,
                    &PowerBasis::of_pairs::<4>([from, first, second, to]),
                    budget,
                    &mut out,
                ) {
                    break true;
                }
                from = to;
            } else if let PathEl::LineTo(last) = element {
                end = pair(simd, last);
                let Some([to]) = space.admit([end]) else {
                    break true;
                };
                out.push(point(to), 1.0);
                from = to;
            } else if let PathEl::ClosePath = element {
                let Some(start) = space.admit_point(simd, cursor.start) else {
                    break true;
                };
                // A subpath of no length is a dot, which has its point twice.
                let is_back = current.simd_eq(pair(simd, cursor.start)).all_true()
                    & (out.len() > subpaths.first + 1);
                *out.block(0) = [point(start)];
                out.set_len(out.len() + usize::from(!is_back));
                cursor.state = SubpathState::Closed;
                index += 1;
                next = steps.next();
                break false;
            } else {
                break false;
            }
            current = end;
            index += 1;
            next = steps.next();
        };
        cursor.current = point(current);
        if is_stopped {
            break 'path next;
        }
    };
    let length = out.len();
    walk.subpaths.first = subpaths.first;
    walk.out.set_len(length);
    walk.cursor = cursor;
    *taken = index;
    stop
}
