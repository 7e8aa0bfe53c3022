//! Finds and measures the faults of an outline.

use kurbo::{Point, Vec2};

use super::Rule;
use super::glyph::{is_implied, with_next};
use crate::curve::point::distance_to_chord;
use crate::{Contact, Curve, Outline, Piecewise, PlaneCurve, Segment};

/// What the rules need to know of a glyph's font.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// A thousandth of the em.
    pub mille: f64,
    pub grid: f64,
    /// The sign of an outer contour's area.
    pub outer_sign: f64,
    /// Whether contours may overlap, as they do in variable fonts and composites.
    pub may_overlap: bool,
    /// Whether points were interpolated, so that even a straight edge may be off by a rounding.
    pub is_interpolated: bool,
}

/// A fault as a rule sees it.
pub(super) struct Fault {
    pub rule: Rule,
    pub place: (usize, usize),
    pub position: Point,
    pub size: f64,
    /// The part of the size that rounding may have caused.
    pub allowance: f64,
    /// Whether the fault is one that well-made fonts have too, and so no more than a note.
    pub is_usual: bool,
    pub message: String,
}

/// A turn of more degrees than this is a corner that was meant.
const KINK_ANGLE: f64 = 8.0;
/// A turn of more degrees than this is a spike.
const CUSP_ANGLE: f64 = 179.0;
/// One side of a joint must bend this many times as much as the other for a jump.
const CURVATURE_RATIO: f64 = 3.0;
/// A line that is off by more than this slope, or this many thousandths of the em, slants on
/// purpose.
const MEANT_SLANT: (f64, f64) = (0.0125, 4.0);
/// A segment shorter than this many thousandths of the em is tiny.
const TINY: f64 = 3.0;
/// Beyond this many segments, a glyph's contours are not compared with each other.
const MOST_COMPARED: usize = 20_000;

struct Search {
    setting: Setting,
    place: (usize, usize),
    faults: Vec<Fault>,
}

pub(super) fn faults(outline: &Outline, setting: Setting) -> Vec<Fault> {
    let mut search = Search {
        setting,
        place: (0, 0),
        faults: Vec::new(),
    };
    let contours: Vec<Vec<_>> = outline
        .subpaths()
        .map(|subpath| subpath.segments().collect())
        .collect();
    let is_small = outline.elements().len() <= MOST_COMPARED;
    for (contour, segments) in contours.iter().enumerate() {
        for (index, (segment, next)) in with_next(segments).enumerate() {
            search.place = (contour, index);
            let first = search.faults.len();
            search.segment(segment);
            search.joint(segment, next);
            // What lies under another contour's fill can't be seen.
            let is_buried = |fault: &Fault| {
                let around = (0..4).map(|quarter| {
                    Vec2::from_angle(0.3 + f64::from(quarter) * std::f64::consts::FRAC_PI_2)
                        * (2.0 * setting.mille)
                });
                fault.size > fault.allowance
                    && around
                        .map(|step| outline.winding(fault.position + step))
                        .all(|winding| winding != 0)
            };
            for fault in search.faults[first..]
                .iter_mut()
                .filter(|fault| is_small && fault.rule != Rule::Cusp)
            {
                fault.is_usual |= is_buried(fault);
            }
        }
    }
    if is_small {
        search.crossings(outline, &contours);
        search.directions(outline);
        search.duplicates(&contours);
    }
    search.faults
}

/// How far a curve gets from its chord, near enough.
fn depth(segment: &Segment) -> f64 {
    [0.25, 0.5, 0.75]
        .map(|t| distance_to_chord(segment.eval(t), segment.start(), segment.end()))
        .into_iter()
        .fold(0.0, f64::max)
}

fn reach(segment: &Segment) -> f64 {
    segment.bounds().size().to_vec2().hypot()
}

impl Search {
    fn add(&mut self, rule: Rule, position: Point, size: f64, message: String) -> &mut Fault {
        self.faults.push(Fault {
            rule,
            place: self.place,
            position,
            size,
            allowance: 0.0,
            is_usual: false,
            message,
        });
        let last = self.faults.len() - 1;
        &mut self.faults[last]
    }

    fn segment(&mut self, segment: &Segment) {
        let Setting {
            mille,
            grid,
            is_interpolated,
            ..
        } = self.setting;
        let start = segment.start();
        let end = segment.end();
        if reach(segment) < TINY * mille {
            self.add(
                Rule::TinySegment,
                start,
                TINY * mille - reach(segment),
                format!("a segment is {:.1} units long", reach(segment)),
            );
            return;
        }
        if let Segment::Line(_) = segment {
            let Vec2 { x, y } = end - start;
            let (off, along, axis) = if x.abs() < y.abs() {
                (x.abs(), y.abs(), "vertical")
            } else {
                (y.abs(), x.abs(), "horizontal")
            };
            if off > 0.0 && off <= MEANT_SLANT.0 * along && off <= MEANT_SLANT.1 * mille {
                let message = format!("a line of {along:.0} units is {off:.1} off {axis}");
                self.add(Rule::NearlyAligned, start.midpoint(end), off, message)
                    .allowance = if is_interpolated { 1.5 * grid } else { 0.0 };
            }
            return;
        }
        let ends = kurbo::Rect::from_points(start, end);
        for point in segment.extrema().into_iter().map(|t| segment.eval(t)) {
            let beyond = (ends.x0 - point.x)
                .max(point.x - ends.x1)
                .max(ends.y0 - point.y)
                .max(point.y - ends.y1);
            self.add(
                Rule::MissingExtremum,
                point,
                beyond,
                format!("a curve reaches {beyond:.1} units past its points"),
            )
            .allowance = grid / 2.0;
        }
        for &handle in segment
            .handles()
            .iter()
            .filter(|&&handle| handle == start || handle == end)
        {
            self.add(
                Rule::ZeroHandle,
                handle,
                depth(segment).max(mille),
                "a handle has no length".into(),
            );
        }
        for t in segment.cusps() {
            let (before, after) = segment.split(t);
            self.add(
                Rule::Cusp,
                before.end(),
                reach(&before).min(reach(&after)),
                "a curve stops and turns back".into(),
            );
        }
        for t in if let Segment::Cubic(cubic) = segment {
            cubic.inflections()
        } else {
            Vec::new()
        } {
            let (before, after) = segment.split(t);
            self.add(
                Rule::Inflection,
                before.end(),
                depth(&before).min(depth(&after)),
                "a curve bends both ways".into(),
            )
            .allowance = grid / 2.0;
        }
    }

    fn joint(&mut self, before: &Segment, after: &Segment) {
        let (Some(arriving), Some(leaving)) = (before.end_direction(), after.start_direction())
        else {
            return;
        };
        let at = before.end();
        let turn = arriving
            .cross(leaving)
            .atan2(arriving.dot(leaving))
            .to_degrees();
        let shorter = reach(before).min(reach(after));
        let curves = [before, after]
            .iter()
            .filter(|segment| !matches!(segment, Segment::Line(_)))
            .count();
        if turn.abs() > CUSP_ANGLE {
            // A curve that leaves along the other side is how a crescent's tip is drawn.
            let opens = distance_to_chord(after.eval(0.5), before.start(), at)
                .min(distance_to_chord(before.eval(0.5), at, after.end()));
            self.add(
                Rule::Cusp,
                at,
                shorter,
                "the outline turns back on itself".into(),
            )
            .is_usual = opens > self.setting.grid;
        } else if turn.abs() < KINK_ANGLE && curves > 0 && !is_implied(before, after) {
            // Rounding moves the point and its two handles by up to half a diagonal of the grid
            // each.
            let off = arriving.cross(leaving).abs() / (arriving + leaving).hypot();
            let fault_allowance = self.setting.grid * std::f64::consts::SQRT_2;
            let fault = self.add(
                Rule::Kink,
                at,
                off,
                format!("a nearly smooth joint turns by {:.1}°", turn.abs()),
            );
            fault.allowance = fault_allowance;

            let [first, second] = [before.signed_curvature(1.0), after.signed_curvature(0.0)];
            let ratio = (first / second).max(second / first);
            if curves == 2 && off <= fault_allowance && ratio.is_finite() && ratio > CURVATURE_RATIO
            {
                let parting = (first - second).abs() * (shorter / 3.0).powi(2) / 2.0;
                self.add(
                    Rule::CurvatureJump,
                    at,
                    parting.min(shorter / 3.0),
                    format!("one side bends {ratio:.1} times as much as the other"),
                )
                .allowance = self.setting.grid;
            }
        }
    }

    fn crossings(&mut self, outline: &Outline, contours: &[Vec<Segment>]) {
        let Some(curve) = outline.to_curve() else {
            return;
        };
        let places: Vec<_> = contours
            .iter()
            .enumerate()
            .flat_map(|(contour, segments)| (0..segments.len()).map(move |index| (contour, index)))
            .collect();
        let bounds: Vec<_> = outline.subpaths().map(|subpath| subpath.bounds()).collect();
        let mut paired = Vec::new();
        for found in curve.self_intersections(1e-6 * self.setting.mille) {
            let index = curve.locate(found.t).0;
            let other_index = curve.locate(found.other_t).0;
            let place = places[index];
            let other = places[other_index];
            self.place = place;
            if found.contact == Contact::Crossing && place.0 == other.0 {
                self.self_crossing(&curve, [found.t, found.other_t], outline);
            } else if found.contact == Contact::Crossing && !paired.contains(&(place.0, other.0)) {
                paired.push((place.0, other.0));
                let size = bounds[place.0].intersect(bounds[other.0]).area().sqrt();
                self.add(
                    Rule::Overlap,
                    found.point,
                    size,
                    format!("contours {} and {} overlap", place.0, other.0),
                );
            }
        }
    }

    fn duplicates(&mut self, contours: &[Vec<Segment>]) {
        let key = |segment: &Segment| {
            let points = [segment.start(), segment.end()]
                .into_iter()
                .chain(segment.handles().iter().copied());
            Vec::from_iter(
                points.map(|point| [point.x, point.y].map(|value| (value + 0.0).to_bits())),
            )
        };
        let mut seen = std::collections::HashMap::new();
        for (contour, segments) in contours.iter().enumerate() {
            for (index, segment) in segments.iter().enumerate() {
                self.place = (contour, index);
                // Parts that abut share an edge, and run along it against each other.
                let abuts = seen
                    .get(&key(&segment.reversed()))
                    .map(|&other| other != contour);
                let twin = seen
                    .insert(key(segment), contour)
                    .map(|_| self.setting.may_overlap);
                if let Some(is_usual) = twin.or(abuts) {
                    self.add(
                        Rule::DuplicateSegment,
                        segment.eval(0.5),
                        reach(segment),
                        "a segment is drawn twice".into(),
                    )
                    .is_usual = is_usual;
                }
            }
        }
    }

    fn self_crossing(
        &mut self,
        curve: &Piecewise<Segment>,
        [from, to]: [f64; 2],
        outline: &Outline,
    ) {
        let whole = outline
            .subpaths()
            .nth(self.place.0)
            .map_or(0.0, |subpath| subpath.signed_area());
        let looped = curve.split(to).0.split(from).1.signed_area();
        let smaller = if looped.abs() < (whole - looped).abs() {
            looped
        } else {
            whole - looped
        };
        // A contour that only touches itself at a point is not crossed: no side of it is filled
        // backwards or twice.
        let at = curve.eval(from);
        let step = 0.05 * self.setting.mille;
        let windings: Vec<_> = (0..16)
            .map(|index| {
                outline.winding(
                    at + Vec2::from_angle(0.1 + f64::from(index) * std::f64::consts::FRAC_PI_8)
                        * step,
                )
            })
            .collect();
        let (low, high) = windings
            .iter()
            .fold((i32::MAX, i32::MIN), |(low, high), &winding| {
                (low.min(winding), high.max(winding))
            });
        if high - low >= 2 {
            let is_usual = self.setting.may_overlap && low * high >= 0;
            self.add(
                Rule::SelfIntersection,
                at,
                smaller.abs().sqrt(),
                "a contour crosses itself".into(),
            )
            .is_usual = is_usual;
        }
    }

    fn directions(&mut self, outline: &Outline) {
        let subpaths: Vec<_> = outline.subpaths().collect();
        let is_reversed = subpaths
            .iter()
            .all(|subpath| subpath.signed_area() * self.setting.outer_sign <= 0.0)
            || outline.signed_area() * self.setting.outer_sign < 0.0;
        for (index, subpath) in subpaths.iter().enumerate() {
            let area = subpath.signed_area();
            let around = |point: Point| -> i32 {
                subpaths
                    .iter()
                    .enumerate()
                    .filter(|&(other, _)| other != index)
                    .map(|(_, other)| other.winding(point))
                    .sum()
            };
            // Just inside the contour, so that an edge that it shares doesn't count.
            let inside = |segment: Segment| {
                Some(
                    segment.eval(0.5)
                        + segment.normal(0.5)? * (0.01 * self.setting.mille).copysign(area),
                )
            };
            let windings: Vec<_> = subpath
                .segments()
                .take(64)
                .filter_map(inside)
                .map(around)
                .collect();
            let sign = area.signum() as i32;
            self.place = (index, 0);
            if area * self.setting.outer_sign < 0.0 && windings.contains(&0) {
                // It shows only where it cancels another contour's fill.
                let is_usual = !windings.iter().any(|winding| winding * sign < 0)
                    || is_reversed
                    || windings.iter().filter(|&&winding| winding == 0).count() * 2
                        < windings.len();
                self.add(
                    Rule::Direction,
                    subpath.start(),
                    area.abs().sqrt(),
                    "an outer contour runs the wrong way round".into(),
                )
                .is_usual = is_usual;
            } else if !windings.is_empty() && windings.iter().all(|winding| winding * sign > 0) {
                let is_usual = self.setting.may_overlap;
                self.add(
                    Rule::Direction,
                    subpath.start(),
                    area.abs().sqrt(),
                    "an inner contour runs like the one around it, and so is filled".into(),
                )
                .is_usual = is_usual;
            }
        }
    }
}
