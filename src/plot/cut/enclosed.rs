//! Fills what the loose lines of a CAD drawing enclose.

use std::collections::{BTreeMap, HashSet};

use super::contours::Contours;
use crate::Outline;
use crate::drawing::{FillRule, Shape, Warnings};
use crate::plot::FillMode;
use crate::plot::budget::ErrorBudget;
use crate::plot::diagnostics::locator::Locator;
use crate::plot::geometry::curves::Curves;
use crate::plot::paint::mark::{Mark, Role, ShapeRef};
use crate::plot::paint::paint_options::PaintOptions;
use kurbo::Affine;

/// Adds a mark for the area that loose edges enclose, by the even-odd rule, for each layer and
/// colour that is to be hatched or filled with rings. A layer that has filled shapes of its own is
/// left alone. `to_page` is the layout's transform.
pub(in crate::plot) fn fill_enclosed(
    marks: &mut Vec<Mark<'_>>,
    paint_options: &PaintOptions,
    to_page: Affine,
    budget: ErrorBudget,
    locator: Locator<'_>,
    warnings: &mut Warnings,
) {
    let fills = |mark: &Mark<'_>| {
        matches!(
            paint_options.of(mark.shape.layer, mark.paint.color).fill,
            FillMode::Hatch | FillMode::Concentric
        )
    };
    // Dashes and clips break a line, so that it encloses nothing.
    let is_edge = |mark: &Mark<'_>| {
        mark.shape.style.encloses && mark.replacement.is_none() && mark.shape.clips.is_empty()
    };
    let mut edges = BTreeMap::<_, (Curves, usize)>::new();
    for (index, mark) in marks
        .iter()
        .enumerate()
        .filter(|(_, mark)| is_edge(mark) && fills(mark))
    {
        let (curves, _) = edges
            .entry((mark.shape.layer, mark.paint.color))
            .or_insert_with(|| (Curves::default(), index));
        curves.push_outline(
            &(to_page * mark.shape.transform * mark.outline()),
            budget.remaining,
        );
    }
    if edges.is_empty() {
        return;
    }
    let filled: HashSet<_> = marks
        .iter()
        .filter(|mark| mark.shape.style.fill.is_some())
        .map(|mark| mark.shape.layer)
        .collect();
    let gap = paint_options.job.route.join.unwrap_or(budget.tolerance);
    for ((layer, _), (curves, first)) in edges
        .into_iter()
        .filter(|((layer, _), _)| !filled.contains(layer))
    {
        let mut outline = Outline::new();
        Contours::new(
            &curves,
            gap,
            budget,
            locator.on_layer(Some(layer)),
            warnings,
        )
        .closed
        .iter()
        .for_each(|contour| outline.extend_from(&contour.outline));
        let like = &marks[first];
        let shape = ShapeRef::Made(Box::new(Shape {
            outline,
            // The outline is on the output page already, and painting will apply `to_page` again.
            transform: to_page.inverse(),
            ..(*like.shape).clone()
        }));
        marks.push(Mark {
            shape,
            replacement: None,
            paint: like.paint,
            role: Role::Area(FillRule::EvenOdd),
            area: Some(FillRule::EvenOdd),
            covers: false,
        });
    }
}
