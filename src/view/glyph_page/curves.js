// The geometry of segments.

/** @param {Point} a @param {Point} b */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @param {Point} a @param {Point} b @param {number} t @returns {Point} */
const between = (a, b, t) => [a[0] * (1 - t) + b[0] * t, a[1] * (1 - t) + b[1] * t];
/** @param {Segment} points @param {number} t @returns {Point} */
const evaluate = (points, t) => points.length < 2 ? points[0] ?? [0, 0] : evaluate(points.slice(1).map((b, i) => between(points[i], b, t)), t);
/** @param {Segment} points @returns {Segment} */
const derivative = points => points.slice(1).map((b, i) => [(b[0] - points[i][0]) * (points.length - 1), (b[1] - points[i][1]) * (points.length - 1)]);
/** @param {Segment} segment */
const hasLength = segment => segment.some(point => distance(point, segment[0]) > 0);

/** The direction and the signed curvature at `t`. @param {Segment} segment @param {number} t */
function bend(segment, t) {
  const inside = Math.min(Math.max(t, 1e-4), 1 - 1e-4);
  const [dx, dy] = evaluate(derivative(segment), inside), [ax, ay] = evaluate(derivative(derivative(segment)), inside);
  return { angle: Math.atan2(dy, dx), curvature: (dx * ay - dy * ax) / Math.hypot(dx, dy) ** 3 || 0 };
}

/** The degrees by which a contour turns where one of its segments starts. @param {Segment[]} segments @param {number} index */
function turnAt(segments, index) {
  const around = [...segments.slice(index), ...segments.slice(0, index)].filter(hasLength);
  if (!around.length) return 0;
  const turn = bend(around[0], 0).angle - bend(around[around.length - 1], 1).angle;
  return Math.abs(Math.atan2(Math.sin(turn), Math.cos(turn))) * 180 / Math.PI;
}

/** Where a polynomial of degree 2 or less changes sign, away from 0 and 1. @param {(t: number) => number} value */
function roots(value) {
  const c = value(0), a = 2 * (value(1) + c) - 4 * value(0.5), b = value(1) - a - c, square = b * b - 4 * a * c;
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(square)) / 2;
  return square > 1e-12 ? [q / a, c / q].filter(t => t > 1e-3 && t < 1 - 1e-3) : [];
}

/** @param {Segment} curve */
const extrema = curve => [0, 1].flatMap(axis => roots(t => evaluate(derivative(curve), t)[axis])).map(t => evaluate(curve, t));
/** @param {Segment} curve */
const inflections = curve => curve.length < 4 ? [] : roots(t => {
  const [dx, dy] = evaluate(derivative(curve), t), [ax, ay] = evaluate(derivative(derivative(curve)), t);
  return dx * ay - dy * ax;
}).map(t => evaluate(curve, t));

/** The segment of a contour and the `t` on it that are nearest to a point. @param {Segment[]} segments @param {Point} point */
function locate(segments, point) {
  const STEPS = 32;
  let best = { index: 0, t: 0, away: Infinity };
  segments.forEach((segment, index) => {
    for (let step = 0; step < STEPS; step++) {
      const away = distance(evaluate(segment, step / STEPS), point);
      if (away < best.away) best = { index, t: step / STEPS, away };
    }
  });
  return best;
}

