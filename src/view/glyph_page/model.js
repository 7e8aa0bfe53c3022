// @ts-check
// The font's data, and its glyphs at any place in its design space.
"use strict";
/**
 * @typedef {[number, number]} Point
 * @typedef {Record<string, number>} Place Values of axes, in users' units.
 * @typedef {[[axis: number, start: number, peak: number, end: number][], string]} Delta
 * @typedef {{values: string, deltas?: Delta[]}} Blend A row of numbers, and what is added to it.
 * @typedef {Blend & {kinds: string, parts?: string[], owners?: (number | null)[]}} Drawing
 *   `values` is the advance and then each point. `kinds` has a letter for each point: o or s (smooth) on the
 *   curve, q or c for a handle; and z or e after a closed or an open contour.
 * @typedef {{name: string, location: Place, coords: number[], drawing?: Drawing}} Master
 * @typedef {Drawing & {masters?: Master[], note?: string}} Shape
 * @typedef {{rule: string, severity: "info" | "warning" | "error", visibility: number, contour: number, at: Point,
 *   message: string, mend: string | null, location: Place}} Finding
 * @typedef {{kind: string, distance: number, advance: number, between: Point[] | null, location: Place}} Change
 * @typedef {{id: number, name: string, text: string, place?: string, shape?: Shape, findings?: Finding[],
 *   older?: Shape | null, change?: Change}} Glyph
 * @typedef {{tag: string, min: number, default: number, max: number, map: Point[]}} Axis
 * @typedef {{name: string, em: number, heights: Record<string, number | null>, instances: [string, Place][],
 *   location: Place, space: {axes: Axis[], warp: Blend | null, isCompiled: boolean} | null,
 *   isFiltered?: boolean, older?: Font}} Font
 * @typedef {{at: Point, kind: string, number: number}} StoredPoint
 * @typedef {Point[]} Segment The control points of a line, a quadratic or a cubic.
 * @typedef {{nodes: StoredPoint[], segments: Segment[], isClosed: boolean, isPart: boolean}} Contour
 * @typedef {{advance: number, contours: Contour[]}} Figure A glyph at one place.
 */
/** @param {string} id @returns {any} */
const element = id => document.getElementById(id);
/** @type {Font} */
const font = JSON.parse(element("font").textContent);
/** @type {Glyph[]} */
const glyphs = JSON.parse(element("data").textContent);
const axes = font.space?.axes ?? [];

/** @param {string} row */
const numbers = row => row.split(" ").map(Number);

/** @param {Blend} blend @param {number[]} coords */
function blended({ values, deltas = [] }, coords) {
  const sum = numbers(values);
  for (const [tents, row] of deltas) {
    const weight = tents.reduce((product, [axis, start, peak, end]) => {
      const at = coords[axis], foot = at < peak ? start : end;
      return product * (at === peak ? 1 : at <= start || at >= end ? 0 : (at - foot) / (peak - foot));
    }, 1);
    if (weight) numbers(row).forEach((delta, index) => { sum[index] += weight * delta; });
  }
  return sum;
}

/** The normalised coordinates of a place. @param {Font} own @param {Place} place */
function coordsOf({ space }, place) {
  if (!space) return [];
  // A compiled font works in 16.16, and keeps 14 bits of the fraction.
  /** @param {number} value */
  const stored = value => space.isCompiled ? Math.floor((Math.round(value * 65536) + 2) / 4) / 16384 : value;
  const coords = space.axes.map(({ tag, map, default: usual }) => {
    const value = place[tag] ?? usual, next = map.findIndex(([user]) => user >= value);
    if (next <= 0) return map.at(next)?.[1] ?? 0;
    const [[x0, y0], [x1, y1]] = [map[next - 1], map[next]];
    return stored(y0 + (y1 - y0) * (value - x0) / (x1 - x0));
  });
  return space.warp ? blended(space.warp, coords).map((shift, axis) => stored(Math.min(1, Math.max(-1, coords[axis] + shift)))) : coords;
}

/** @param {number[]} a @param {number[]} b */
const remoteness = (a, b) => a.reduce((sum, value, axis) => sum + Math.abs(value - b[axis]), 0);
/** @param {StoredPoint} node */
const isOnCurve = node => "os".includes(node.kind);

/** The same number of segments wherever the points are. @param {StoredPoint[]} nodes @param {boolean} isClosed */
function segmentsOf(nodes, isClosed) {
  // First the implied points are put in: between quadratic handles, and between pairs of cubic ones.
  let run = 0;
  const points = nodes.flatMap((node, index) => {
    const next = nodes[(index + 1) % nodes.length];
    run = isOnCurve(node) ? 0 : run + 1;
    const implies = run && !isOnCurve(next) && (node.kind === "q" || (run % 2 === 0 && index + 1 < nodes.length) || !nodes.some(isOnCurve) && run % 2 === 0);
    return implies ? [node, { ...node, kind: "o", at: between(node.at, next.at, 0.5) }] : [node];
  });
  const first = Math.max(0, points.findIndex(isOnCurve));
  const path = isClosed ? [...points.slice(first), ...points.slice(0, first + 1)] : points;
  /** @type {Segment[]} */
  const segments = [];
  let start = 0;
  path.forEach((node, index) => {
    if (!index || !isOnCurve(node)) return;
    segments.push(path.slice(start, index + 1).map(({ at }) => at));
    start = index;
  });
  return segments;
}

/** @param {Shape | null | undefined} shape @param {number[]} coords @returns {Figure} */
function figureAt(shape, coords, scale = 1) {
  if (!shape) return { advance: 0, contours: [] };
  const drawn = (shape.masters ?? []).filter(master => master.drawing);
  const drawing = drawn.sort((a, b) => remoteness(a.coords, coords) - remoteness(b.coords, coords))[0]?.drawing ?? shape;
  const values = blended(drawing, coords);
  let count = 0;
  const contours = [...drawing.kinds.matchAll(/([osqc]*)([ze])/g)].map(([, kinds, end], index) => {
    const nodes = [...kinds].map(kind => {
      const number = count++;
      return { kind, number, at: /** @type {Point} */ ([scale * values[1 + 2 * number], scale * values[2 + 2 * number]]) };
    });
    return { nodes, segments: segmentsOf(nodes, end === "z"), isClosed: end === "z", isPart: (drawing.owners?.[index] ?? null) !== null };
  });
  return { advance: scale * values[0], contours };
}

/** A glyph's older version, in the newer font's units. @param {Glyph} glyph @param {Place} place */
const olderAt = (glyph, place) => font.older ? figureAt(glyph.older, coordsOf(font.older, place), font.em / font.older.em) : figureAt(null, []);

/** SVG path data. @param {Contour[]} contours */
const pathOf = contours => contours.filter(({ segments }) => segments.length).map(({ segments, isClosed }) =>
  `M${segments[0][0].join(" ")}${segments.map(points => "LQC"[points.length - 2] + points.slice(1).flat().join(" ")).join("")}${isClosed ? "Z" : ""}`).join("");

