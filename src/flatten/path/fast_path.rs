//! The fast path: a loop over [ordinary](super::space) elements, at one SIMD level, with all its
//! state in registers. It stops at any other element, which the [walk](super::walk) then takes.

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

/// Flattens ordinary curves in one mode. A method returns false to decline a curve, and must then
/// leave the length of the output unchanged.
pub(crate) trait Kernel<S: Simd> {
    /// Appends the vertices of a quadratic after its start. If `is_curve` is false, the element is
    /// a line and only its end is appended.
    fn quadratic(
        &mut self,
        curve: &PowerBasis<S>,
        is_curve: bool,
        budget: Budget,
        out: &mut Vertices,
    ) -> bool;
    /// Appends the vertices of a cubic after its start. `index` is that of its element in the run.
    fn cubic(
        &mut self,
        index: usize,
        curve: &PowerBasis<S>,
        budget: Budget,
        out: &mut Vertices,
    ) -> bool;
}

/// The kernel of [`Mode::Fast`](crate::Mode::Fast).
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

/// The bits for lines and quadratics in a set of [`kind`]s.
const LINE: u32 = 1 << 1;
const QUADRATIC: u32 = 1 << 2;

/// Numbers the kinds of element, so that a set of them can be tested with one shift.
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

/// Returns a quadratic's control point and end, or a line's end twice. It is written so that the
/// compiler needs no branch to tell the two apart.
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
    // Select the bits as integers, since a choice between floats would compile to a branch.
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

/// Flattens elements from `steps` until they end or one needs the walk, and returns that one.
///
/// `taken` is increased by the number of elements that were flattened.
#[inline(always)]
pub(crate) fn run_fast_path<S: Simd, T: Step>(
    simd: S,
    walk: &mut Walk<PolylineEnds>,
    (steps, taken): (&mut impl Iterator<Item = T>, &mut usize),
    space: &impl Space,
    kernel: &mut impl Kernel<S>,
) -> Option<T> {
    let budget = space.budget();
    // Copy the walk's state into locals, which can stay in registers. It is copied back at the end.
    let mut subpaths = PolylineEnds {
        ends: walk.subpaths.ends,
        first: walk.subpaths.first,
    };
    let mut out = walk.out.detached();
    let mut index = *taken;
    let mut cursor = walk.cursor;
    // The current point mapped into `space`, if a subpath is open and that point is ordinary.
    let mut at = None;
    if cursor.state == SubpathState::Open {
        at = space.admit_point(simd, cursor.current);
    }
    // The kinds of element that go to the quadratic kernel. In a glyph, lines and quadratics
    // alternate unpredictably, so after the first quadratic, lines go there too and save a branch.
    let mut quadratic_kinds = QUADRATIC;

    let mut next = steps.next();
    // The outer loop begins a subpath, and the inner one draws its segments.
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
        // This gives true to leave the fast path, and false at the end of a subpath.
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
                // Append the start unless the subpath is already back there. A subpath with no
                // segment gets it too, since a dot has its point twice.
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
