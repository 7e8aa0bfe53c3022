//! Fills an area with parallel lines, linked into zigzags where they can be.

use kurbo::{Affine, Point, Rect};

use crate::Polylines;
use crate::drawing::FillRule;
use crate::plot::place::layout::rotation;
use crate::plot::{PlotError, Region};

/// A link may be this many spacings long. A longer one would draw the edge, not the fill.
const MAX_LINK: f64 = 4.0;

/// One family of parallel lines. They lie midway between multiples of the spacing from the origin,
/// so the hatching of neighbouring shapes lines up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hatch {
    /// The distance between lines.
    pub spacing: f64,
    /// Their direction, in degrees anticlockwise from horizontal on the page.
    pub angle: f64,
    /// Whether to link each line to the next where the link stays inside the area.
    pub link: bool,
    /// Lines that miss this rectangle are left out.
    pub window: Option<Rect>,
}

/// A part of a hatch line, in the frame in which the lines are horizontal.
struct Span {
    xs: [f64; 2],
    is_drawn: bool,
}

impl Hatch {
    /// Linked lines.
    pub fn new(spacing: f64, angle: f64) -> Self {
        Self {
            spacing,
            angle,
            link: true,
            window: None,
        }
    }

    /// The rotation from the page to the frame in which the lines are horizontal.
    fn frame(&self) -> Affine {
        rotation(self.angle)
    }

    /// The half-open range of the lines that an edge in the frame crosses. Line `n` lies at
    /// `y = (n + 0.5)·spacing`.
    fn rows(&self, [from, to]: [Point; 2]) -> (i64, i64) {
        let mut low = from.y.min(to.y);
        let mut high = from.y.max(to.y);
        if let Some(window) = self
            .window
            .map(|window| self.frame().transform_rect_bbox(window))
        {
            (low, high) = (
                low.max(window.y0).min(window.y1),
                high.max(window.y0).min(window.y1),
            );
        }
        [low, high]
            .map(|y| (y / self.spacing - 0.5).ceil() as i64)
            .into()
    }

    /// Returns an upper bound on the number of lines that [`fill`](Self::fill) would make. The time
    /// that this takes depends only on the number of edges.
    pub fn count(&self, contours: &Polylines) -> usize {
        let frame = self.frame();
        let rows = edges(contours).map(|edge| self.rows(edge.map(|point| frame * point)));
        rows.fold(0_usize, |count, (first, end)| {
            count.saturating_add(end.saturating_sub(first) as usize)
        }) / 2
    }

    /// The lines inside what `contours` fill. A link may leave the area by `fuzz`.
    ///
    /// ```
    /// use loftsman::{Polylines, drawing::FillRule, kurbo::Point, plot::Hatch};
    ///
    /// let mut square = Polylines::new();
    /// square.push([(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)].map(Point::from));
    /// let zigzag = Hatch::new(1.0, 0.0).fill(&square, FillRule::NonZero, 1e-9)?;
    /// assert_eq!((zigzag.len(), zigzag.line_count()), (1, 19));
    /// # Ok::<(), loftsman::plot::PlotError>(())
    /// ```
    pub fn fill(
        &self,
        contours: &Polylines,
        rule: FillRule,
        fuzz: f64,
    ) -> Result<Polylines, PlotError> {
        PlotError::require_positive(self.spacing, "hatch spacing")?;
        PlotError::require(self.angle.is_finite(), "hatch angle", "finite")?;
        if self.count(contours) > PlotError::MAX_FILL_LINES {
            return Err(PlotError::TooManyFillLines);
        }
        let mut rows = self.spans(contours, rule);
        let back = self.frame().inverse();
        let region = Region::new(contours, rule, fuzz);
        let mut lines = Polylines::new();
        // Start a zigzag at each span that is not drawn yet, and go on from row to row for as long
        // as a link can be made.
        for first in 0..rows.len() {
            for index in 0..rows[first].1.len() {
                let mut points = Vec::new();
                let mut next = Some((first, index)).filter(|_| !rows[first].1[index].is_drawn);
                let mut side = 0;
                while let Some((row, index)) = next.take() {
                    let number = rows[row].0;
                    let span = &mut rows[row].1[index];
                    let at =
                        |x, number: i64| back * Point::new(x, (number as f64 + 0.5) * self.spacing);
                    span.is_drawn = true;
                    points.extend([at(span.xs[side], number), at(span.xs[1 - side], number)]);
                    side = 1 - side;
                    let x = span.xs[side];
                    if let Some((_, spans)) = rows
                        .get(row + 1)
                        .filter(|below| self.link && below.0 == number + 1)
                    {
                        // Only the two spans that end nearest to `x`, one on each side, are tried.
                        let place = spans.partition_point(|span| span.xs[side] < x);
                        let can_link = |&index: &usize| {
                            let from = at(x, number);
                            let to = at(spans[index].xs[side], number + 1);
                            !spans[index].is_drawn
                                && from.distance(to) <= MAX_LINK * self.spacing
                                && region.holds(from, to)
                        };
                        next = (place.saturating_sub(1)..spans.len().min(place + 1))
                            .find(can_link)
                            .map(|index| (row + 1, index));
                    }
                }
                lines.push(points);
            }
        }
        Ok(lines)
    }

    /// Scan conversion: returns the number of each line that meets the area, with its spans inside
    /// the area from left to right.
    fn spans(&self, contours: &Polylines, rule: FillRule) -> Vec<(i64, Vec<Span>)> {
        let frame = self.frame();
        let mut crossings = Vec::new();
        for [from, to] in edges(contours).map(|edge| edge.map(|point| frame * point)) {
            let (first, end) = self.rows([from, to]);
            let fraction = |row| {
                (((row as f64 + 0.5) * self.spacing - from.y) / (to.y - from.y)).clamp(0.0, 1.0)
            };
            crossings.extend((first..end).map(|row| {
                (
                    row,
                    from.x + (to.x - from.x) * fraction(row),
                    if to.y > from.y { 1 } else { -1 },
                )
            }));
        }
        crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let row = |crossings: &[(i64, f64, i32)]| {
            let mut spans = Vec::<Span>::new();
            let mut winding = 0;
            for pair in crossings.windows(2) {
                winding += pair[0].2;
                match spans.last_mut() {
                    _ if !rule.fills(winding) || pair[0].1 == pair[1].1 => {}
                    Some(last) if pair[0].1 - last.xs[1] <= 1e-9 * self.spacing => {
                        last.xs[1] = pair[1].1
                    }
                    _ => spans.push(Span {
                        xs: [pair[0].1, pair[1].1],
                        is_drawn: false,
                    }),
                }
            }
            (crossings[0].0, spans)
        };
        crossings.chunk_by(|a, b| a.0 == b.0).map(row).collect()
    }
}

/// The edges of polylines taken as closed.
fn edges(contours: &Polylines) -> impl Iterator<Item = [Point; 2]> {
    contours
        .iter()
        .flat_map(|contour| {
            contour
                .points()
                .windows(2)
                .map(|pair| [pair[0], pair[1]])
                .chain([[contour.end(), contour.start()]])
        })
        .filter(|[from, to]| from != to)
}
