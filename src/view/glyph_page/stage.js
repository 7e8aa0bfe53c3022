// The large view of one glyph.

/** @type {HTMLCanvasElement} */
const canvas = element("view");
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const TONES = { info: "#8c94a0", warning: "#e08a00", error: "#d23232", change: "#c0309a" };
const MASTER_TONES = ["#14915a", "#8c46be", "#e0641e", "#0a96aa", "#b0307a", "#7a8a14", "#4656d8", "#96643c"];

/** @type {Record<string, boolean>} */
const shown = {
  Fill: true, Points: !font.older, Numbers: false, Handles: !font.older, Direction: !font.older, Extrema: !font.older, Inflections: !font.older,
  Comb: false, Metrics: true, ...(axes.length ? { Masters: false } : {}), ...(font.older ? { Older: true } : { Findings: true }),
};
/** @type {Glyph | undefined} */
let glyph;
/** Where the sliders stand. @type {Place} */
let place = { ...font.location };
/** The glyph there. */
let figure = figureAt(null, []);
/** @type {Point | null} */
let hovered = null;
const view = { x: 0, y: 0, scale: 1 };
/** The boxes of the labels that are drawn so far, in pixels. @type {{x: number, y: number, width: number, height: number}[]} */
let labels = [];

/** @param {Point} point @returns {Point} */
const toScreen = ([x, y]) => [view.x + x * view.scale, view.y - y * view.scale];
/** @param {number} value */
const short = value => String(+value.toFixed(1));

/** @param {Point[]} points @param {string} color */
function line(points, color) {
  pen.beginPath();
  points.forEach(point => pen.lineTo(...toScreen(point)));
  pen.strokeStyle = color;
  pen.stroke();
}

/** A regular figure of `sides`, in pixels. @param {Point} at @param {number} radius @param {string} color */
function mark(at, radius, color, { sides = 20, angle = 0, fill = color } = {}) {
  const [x, y] = toScreen(at);
  pen.beginPath();
  for (let side = 0; side < sides; side++) {
    const turn = side / sides * 2 * Math.PI - angle;
    pen.lineTo(x + radius * Math.cos(turn), y + radius * Math.sin(turn));
  }
  pen.closePath();
  [pen.fillStyle, pen.strokeStyle] = [fill, color];
  pen.fill();
  pen.stroke();
}

/** Writes beside a pixel, in the first free place, or not at all. @param {string} text @param {Point} pixel @param {string} color @param {number[]} gaps */
function label(text, [x, y], color, gaps) {
  const width = pen.measureText(text).width + 2, height = 12;
  const spots = gaps.flatMap(gap => [[1, -1], [1, 1], [-1, -1], [-1, 1]].map(([right, down]) =>
    ({ x: right > 0 ? x + Math.min(gap, 16) : x - Math.min(gap, 16) - width, y: down > 0 ? y + gap / 2 : y - gap / 2 - height, width, height })));
  const spot = spots.find(own => own.x >= 0 && own.y >= 0 && own.x + width <= canvas.clientWidth && own.y + height <= canvas.clientHeight
    && labels.every(other => own.x >= other.x + other.width || other.x >= own.x + width || own.y >= other.y + height || other.y >= own.y + height));
  if (!spot) return;
  labels.push(spot);
  [pen.strokeStyle, pen.fillStyle, pen.lineWidth] = ["#ffffffd0", color, 3];
  pen.strokeText(text, spot.x + 1, spot.y + 10);
  pen.fillText(text, spot.x + 1, spot.y + 10);
}

/** @param {Contour[]} contours */
function onScreen(contours) {
  const path = new Path2D();
  path.addPath(new Path2D(pathOf(contours)), new DOMMatrix([view.scale, 0, 0, -view.scale, view.x, view.y]));
  return path;
}

/** @param {Contour[]} contours @param {string} color */
function trace(contours, color) {
  pen.strokeStyle = color;
  pen.stroke(onScreen(contours));
}

/** Each height, with all of its names. */
function heights() {
  /** @type {Map<number, string[]>} */
  const names = new Map();
  for (const [name, y] of Object.entries(font.heights)) if (y !== null) names.set(y, [...names.get(y) ?? [], name]);
  return [...names];
}

function drawMetrics() {
  const far = 100 * font.em;
  for (const x of [0, figure.advance]) line([[x, -far], [x, far]], "#cddbea");
  for (const [y] of heights()) line([[-far, y], [far, y]], "#cddbea");
}

/** @param {Segment} segment */
function drawComb(segment) {
  const count = Math.min(200, Math.max(4, Math.round(distance(segment[0], segment[segment.length - 1]) * view.scale / 7)));
  const tips = Array.from({ length: count + 1 }, (_, step) => {
    const [x, y] = evaluate(segment, step / count), { angle, curvature } = bend(segment, step / count);
    const length = 0.1 * font.em * Math.tanh(0.09 * font.em * curvature);
    /** @type {Point} */
    const tip = [x + length * Math.sin(angle), y - length * Math.cos(angle)];
    line([[x, y], tip], "#e8a04680");
    return tip;
  });
  line(tips, "#e8a046");
}

/** @param {number} index */
const masterTone = index => MASTER_TONES[index % MASTER_TONES.length];

/** Every master, and the track of each point as each axis in turn runs from end to end. @param {Shape} shape */
function drawMasters(shape) {
  const STEPS = 16;
  (shape.masters ?? []).forEach((master, index) => {
    const { contours } = figureAt(shape, master.coords);
    trace(contours, masterTone(index));
    contours.forEach(({ segments: [first] }) => first && mark(first[0], 5, masterTone(index), { sides: 3, angle: bend(first, 0).angle }));
  });
  for (const { tag, min, max, default: usual } of shape.deltas ? axes : []) {
    const even = Array.from({ length: STEPS + 1 }, (_, step) => min + (max - min) * step / STEPS);
    const values = [...even, ...(shape.masters ?? []).map(master => master.location[tag] ?? usual)].sort((a, b) => a - b);
    const rows = values.map(value => blended(shape, coordsOf(font, { ...place, [tag]: value })));
    for (const { number } of figure.contours.flatMap(contour => contour.nodes.filter(isOnCurve))) {
      line(rows.map(row => [row[1 + 2 * number], row[2 + 2 * number]]), "#66708070");
    }
  }
}

/** Where a finding lies now, and what it says there. It keeps its place on its contour. @param {Finding} finding */
function follow(finding) {
  const coords = coordsOf(font, finding.location);
  const then = figureAt(glyph?.shape, coords).contours[finding.contour]?.segments ?? [], now = figure.contours[finding.contour]?.segments ?? [];
  const isNear = remoteness(coords, coordsOf(font, place)) < 0.3;
  if (!now.length || now.length !== then.length) return { at: finding.at, text: finding.rule, isNear };
  const { index, t } = locate(then, finding.at), from = evaluate(then[index], t), to = evaluate(now[index], t);
  /** @type {Point} */
  const at = [finding.at[0] + to[0] - from[0], finding.at[1] + to[1] - from[1]];
  if (!finding.rule.endsWith("kink")) return { at, text: finding.rule, isNear };
  const turn = turnAt(now, index);
  return { at, text: `${finding.rule} ${short(turn)}°`, isNear: turn > turnAt(then, index) / 3 };
}

function drawFindings() {
  for (const finding of glyph?.findings ?? []) {
    const { at, text, isNear } = follow(finding), tone = TONES[finding.severity] + (isNear ? "" : "70");
    pen.lineWidth = 2;
    mark(at, 13, tone, { sides: 32, fill: isNear ? tone + "22" : "#0000" });
    label(text, toScreen(at), tone, [16, 42, 68]);
  }
}

/** @param {Glyph} own */
function drawOlder(own) {
  pen.lineWidth = 1.5;
  trace(olderAt(own, place).contours, TONES.change);
  if (!own.change?.between || remoteness(coordsOf(font, own.change.location), coordsOf(font, place)) > 0.01) return;
  line(own.change.between, TONES.change);
  own.change.between.forEach(end => mark(end, 3, TONES.change));
  label(`${short(own.change.distance)} units`, toScreen(own.change.between[1]), TONES.change, [10, 36]);
}

function drawPoints() {
  const curves = figure.contours.flatMap(contour => contour.segments).filter(segment => segment.length > 2);
  if (shown.Handles) curves.forEach(curve => [curve.slice(0, 2), curve.slice(-2)].forEach(arm => line(arm, "#8c94a0")));
  for (const { nodes, segments, isPart } of figure.contours) {
    const tone = isPart ? "#7f9cc0" : "#1f69c8";
    if (shown.Points) segments.forEach(([start]) => mark(start, 1.8, "#8c94a0"));
    for (const node of nodes.filter(node => isOnCurve(node) ? shown.Points : shown.Handles)) {
      mark(node.at, isOnCurve(node) ? 3.4 : 3, node.kind === "s" ? "#14915a" : tone, isOnCurve(node) ? {} : { fill: "#fff" });
    }
    const first = segments.find(hasLength);
    if (shown.Direction && first) mark(first[0], 8, "#14915a", { sides: 3, angle: bend(first, 0).angle });
  }
  if (shown.Extrema) curves.flatMap(extrema).forEach(at => mark(at, 4.5, "#d23232", { sides: 4, angle: Math.PI / 4 }));
  if (shown.Inflections) curves.flatMap(inflections).forEach(at => mark(at, 5, "#8c46be", { sides: 4 }));
}

function draw() {
  const ratio = devicePixelRatio;
  [canvas.width, canvas.height, labels] = [canvas.clientWidth * ratio, canvas.clientHeight * ratio, []];
  if (!glyph) return;
  pen.scale(ratio, ratio);
  [pen.font, pen.lineJoin, pen.fillStyle] = ["11px system-ui, sans-serif", "round", "#e8ebf0"];
  if (shown.Fill) pen.fill(onScreen(figure.contours.filter(contour => contour.isClosed)));
  if (shown.Metrics) drawMetrics();
  if (shown.Masters && glyph.shape) drawMasters(glyph.shape);
  if (shown.Comb) figure.contours.flatMap(contour => contour.segments).filter(segment => segment.length > 2).forEach(drawComb);
  trace(figure.contours, "#181c24");
  drawPoints();
  if (hovered) mark(hovered, 6, "#181c24", { fill: "#0000" });
  // Labels that matter more come first, and so get their places.
  if (shown.Older) drawOlder(glyph);
  if (shown.Findings) drawFindings();
  if (shown.Metrics) heights().forEach(([y, names]) => label(`${names.join(", ")} ${short(y)}`, [4, toScreen([0, y])[1]], "#6d86a3", [3]));
  const nodes = shown.Numbers ? figure.contours.flatMap(contour => contour.nodes) : [];
  nodes.filter(isOnCurve).forEach(node => label(String(node.number), toScreen(node.at), "#1f69c8", [5]));
  if (shown.Handles) nodes.filter(node => !isOnCurve(node)).forEach(node => label(String(node.number), toScreen(node.at), "#8c94a0", [5]));
}

/** Shows a box of the glyph's space. @param {Point} center @param {number} width @param {number} height */
function look(center, width, height) {
  view.scale = Math.min(canvas.clientWidth / width, canvas.clientHeight / height);
  view.x = canvas.clientWidth / 2 - center[0] * view.scale;
  view.y = canvas.clientHeight / 2 + center[1] * view.scale;
  draw();
}

/** Shows the whole glyph, with room for all that the sliders can make of it. */
function fit() {
  const others = (glyph?.shape?.masters ?? []).map(master => figureAt(glyph?.shape, master.coords));
  const figures = [figure, ...others, ...(glyph ? [olderAt(glyph, place)] : [])];
  const points = figures.flatMap(({ advance, contours }) =>
    [...contours.flatMap(contour => contour.nodes.map(node => node.at)), [0, -0.2 * font.em], [advance, 0.78 * font.em]]);
  const [[x0, x1], [y0, y1]] = [0, 1].map(axis => [Math.min, Math.max].map(pick => points.reduce((best, point) => pick(best, point[axis]), 0)));
  look([(x0 + x1) / 2, (y0 + y1) / 2], x1 - x0 + 0.2 * font.em, y1 - y0 + 0.2 * font.em);
}

/** What lies under the pointer: a point, a place on a curve, or nothing. @param {Point} at @returns {[Point | null, string]} */
function inspect(at) {
  /** @type {[number, Point | null, () => string]} */
  let best = [10 / view.scale, null, () => ""];
  /** @param {Point} point @param {number} advantage @param {() => string} describe */
  const offer = (point, advantage, describe) => {
    const away = distance(point, at) - advantage / view.scale;
    if (away < best[0]) best = [away, point, describe];
  };
  /** @param {number} curvature */
  const radius = curvature => Math.abs(curvature) < 1e-7 ? "straight" : `radius ${short(1 / Math.abs(curvature))}`;
  figure.contours.forEach(({ nodes, segments }, number) => segments.forEach((segment, index) => {
    /** @param {Point} point */
    const stored = point => nodes.find(node => node.at === point);
    offer(segment[0], 6, () => {
      const node = stored(segment[0]), before = bend(segments[(index || segments.length) - 1], 1);
      return `${node ? `on-curve point ${node.number}` : "implied point"}, turn ${short(turnAt(segments, index))}°, ${radius(before.curvature)} → ${radius(bend(segment, 0).curvature)}`;
    });
    segment.slice(1, -1).forEach(handle => offer(handle, 6, () => `off-curve point ${stored(handle)?.number}`));
    const steps = Math.min(400, 8 + Math.ceil(distance(segment[0], segment[segment.length - 1]) * view.scale / 3));
    for (let step = 1; step < steps; step++) {
      const t = step / steps, kind = ["line", "quadratic", "cubic"][segment.length - 2];
      offer(evaluate(segment, t), 0, () => `${kind} ${number}.${index}, t ${t.toFixed(2)}, angle ${short(bend(segment, t).angle * 180 / Math.PI)}°, ${radius(bend(segment, t).curvature)}`);
    }
  }));
  return [best[1], best[2]()];
}

canvas.addEventListener("wheel", event => {
  event.preventDefault();
  const factor = Math.min(Math.max(view.scale * Math.exp(-event.deltaY / 400), 20 / font.em), 500) / view.scale;
  Object.assign(view, { x: event.offsetX + (view.x - event.offsetX) * factor, y: event.offsetY + (view.y - event.offsetY) * factor, scale: view.scale * factor });
  draw();
}, { passive: false });
canvas.onpointerdown = event => canvas.setPointerCapture(event.pointerId);
canvas.onpointermove = event => {
  if (event.buttons) Object.assign(view, { x: view.x + event.movementX, y: view.y + event.movementY });
  /** @type {Point} */
  const at = [(event.offsetX - view.x) / view.scale, (view.y - event.offsetY) / view.scale];
  const [point, description] = inspect(at);
  hovered = point;
  element("readout").textContent = `${(point ?? at).map(short).join(", ")}  ${description}`;
  draw();
};
canvas.ondblclick = onresize = fit;

