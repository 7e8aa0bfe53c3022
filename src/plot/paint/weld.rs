//! Removes the overlaps between a layer's filled shapes, by replacing them with their union.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Affine;

use super::mark::{Mark, Role, ShapeRef};
use super::paint_options::{LayerKey, PaintOptions};
use crate::drawing::{FillRule, Shape};
use crate::plot::PlotError;
use crate::{Boolean, Outline};

/// Unites the marks that share their layer and their clips, and are all filled or all outlined. The
/// union is painted just after the last of them. The originals stay in the list with nothing to
/// draw, so that they still hide what is below them.
pub(in crate::plot) fn weld<'a>(
    mut marks: Vec<Mark<'a>>,
    paint_options: &PaintOptions,
    accuracy: f64,
) -> Result<Vec<Mark<'a>>, PlotError> {
    if !paint_options.welds_any() {
        return Ok(marks);
    }
    let mut groups = HashMap::<_, Vec<usize>>::new();
    for (index, mark) in marks.iter().enumerate() {
        if paint_options
            .of(mark.shape.layer, mark.paint.color)
            .plan
            .job
            .weld
            .is_some()
            && rule_of(mark).is_some()
        {
            let clips =
                Vec::from_iter(mark.shape.clips.iter().map(|clip| Arc::as_ptr(clip).addr()));
            let (layer, _) = LayerKey::of(mark.shape.layer, mark.paint.color, &paint_options.job);
            groups
                .entry((layer, clips, matches!(mark.role, Role::Area(_))))
                .or_default()
                .push(index);
        }
    }
    let mut groups = Vec::from_iter(groups.into_values());
    // A hash map has no fixed order, and the first error must be the same in every run.
    groups.sort_unstable();
    let mut welded = HashMap::new();
    for members in groups {
        let area = |&index: &usize| {
            (marks[index].shape.transform * marks[index].outline())
                .weld(rule_of(&marks[index]).unwrap_or_default(), accuracy / 2.0)
        };
        let areas = members
            .iter()
            .map(area)
            .collect::<Result<Vec<_>, _>>()
            .map_err(PlotError::Area)?;
        let outline =
            Outline::combine_all(&areas, Boolean::Union, FillRule::NonZero, accuracy / 2.0)
                .map_err(PlotError::Area)?;
        let last = members[members.len() - 1];
        let like = &marks[last];
        let shape = ShapeRef::Made(Box::new(Shape {
            outline,
            transform: Affine::IDENTITY,
            ..(*like.shape).clone()
        }));
        let role = if let Role::Area(_) = like.role {
            Role::Area(FillRule::NonZero)
        } else {
            Role::Line
        };
        welded.insert(
            last,
            Mark {
                shape,
                replacement: None,
                paint: like.paint,
                role,
                area: Some(FillRule::NonZero),
                covers: false,
            },
        );
        members
            .into_iter()
            .for_each(|index| marks[index].role = Role::CoverOnly);
    }
    Ok(marks
        .into_iter()
        .enumerate()
        .flat_map(|(index, mark)| [Some(mark), welded.remove(&index)])
        .flatten()
        .collect())
}

/// The rule of the area that a mark fills or goes round. An undashed stroke goes round its shape's
/// fill.
fn rule_of(mark: &Mark<'_>) -> Option<FillRule> {
    match mark.role {
        Role::CoverOnly => None,
        Role::Line if mark.area.is_none() => mark
            .shape
            .style
            .fill
            .filter(|_| mark.replacement.is_none() && matches!(mark.shape, ShapeRef::Given(_)))
            .map(|fill| fill.rule),
        _ => mark.area,
    }
}
