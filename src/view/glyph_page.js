
// @ts-check
"use strict";
/**
 * @typedef {[number, number]} Point
 * @typedef {{rule: string, severity: "info" | "warning" | "error", at: Point, message: string}} Finding
 * @typedef {{id: number, name: string, text: string, location: string, advance: number, path: string,
 *   implied: Point[], extrema: Point[], inflections: Point[], findings: Finding[]}} Glyph
 * @typedef {Point[]} Segment The control points of a line, a quadratic or a cubic.
 */
/** @param {string} id @returns {any} */
const element = id => document.getElementById(id);
/** @type {{em: number, heights: Record<string, number | null>, glyphs: Glyph[]}} */
const font = JSON.parse(element("data").textContent);
/** @type {HTMLCanvasElement} */
const canvas = element("view");
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const TONES = { info: "#8c94a0", warning: "#e08a00", error: "#d23232" };
/** The grid grows by this many cells as it is scrolled, since a font may have 65,535 glyphs. */
const BATCH = 400;

/** @type {Record<string, boolean>} */
const shown = { Fill: true, Points: true, Handles: true, Direction: true, Extrema: true, Inflections: true, Comb: false, Metrics: true, Findings: true };
let matches = font.glyphs;
let glyph = font.glyphs[0];
/** @type {Segment[][]} */
let contours = [];
/** @type {Point | null} */
let hovered = null;
const view = { x: 0, y: 0, scale: 1 };

/** @param {string} path */
function parse(path) {
  /** @type {Segment[][]} */
  const all = [];
  /** @type {Point} */
  let at = [0, 0];
  let start = at;
  for (const [, command, rest] of path.matchAll(/([MLQCZ])([^MLQCZ]*)/g)) {
    const points = [...rest.matchAll(/(\S+) (\S+)/g)].map(pair => /** @type {Point} */ ([+pair[1], +pair[2]]));
    if (command === "M") {
      all.push([]);
      start = points[0];
    } else if (command !== "Z" || distance(at, start) > 0) {
      all[all.length - 1].push([at, ...(command === "Z" ? [start] : points)]);
    }
    at = points[points.length - 1] ?? start;
  }
  return all.filter(contour => contour.length);
}

/** @param {Point} a @param {Point} b */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @param {Segment} points @param {number} t @returns {Point} */
const evaluate = (points, t) => points.length < 2 ? points[0] ?? [0, 0]
  : evaluate(points.slice(1).map((b, i) => [points[i][0] * (1 - t) + b[0] * t, points[i][1] * (1 - t) + b[1] * t]), t);
/** @param {Segment} points @returns {Segment} */
const derivative = points => points.slice(1).map((b, i) => [(b[0] - points[i][0]) * (points.length - 1), (b[1] - points[i][1]) * (points.length - 1)]);
/** @param {Point} point @returns {Point} */
const toScreen = ([x, y]) => [view.x + x * view.scale, view.y - y * view.scale];
/** @param {number} value */
const short = value => String(+value.toFixed(1));
/** @param {string} character */
const code = character => "U+" + (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
/** @param {Point} point */
const isImplied = point => glyph.implied.some(other => distance(other, point) < 0.02);

/** The direction and the signed curvature at `t`. @param {Segment} segment @param {number} t */
function bend(segment, t) {
  const inside = Math.min(Math.max(t, 1e-4), 1 - 1e-4);
  const [dx, dy] = evaluate(derivative(segment), inside), [ax, ay] = evaluate(derivative(derivative(segment)), inside);
  return { angle: Math.atan2(dy, dx), curvature: (dx * ay - dy * ax) / Math.hypot(dx, dy) ** 3 || 0 };
}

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

function drawMetrics() {
  const far = 100 * font.em;
  for (const x of [0, glyph.advance]) line([[x, -far], [x, far]], "#cddbea");
  for (const [name, y] of Object.entries(font.heights)) {
    if (y === null) continue;
    line([[-far, y], [far, y]], "#cddbea");
    pen.fillStyle = "#6d86a3";
    pen.fillText(`${name} ${short(y)}`, 8, toScreen([0, y])[1] - 4);
  }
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

function draw() {
  const ratio = devicePixelRatio;
  [canvas.width, canvas.height] = [canvas.clientWidth * ratio, canvas.clientHeight * ratio];
  if (!glyph) return;
  pen.scale(ratio, ratio);
  pen.font = "11px system-ui, sans-serif";
  const outline = new Path2D(), segments = contours.flat(), curves = segments.filter(segment => segment.length > 2);
  outline.addPath(new Path2D(glyph.path), new DOMMatrix([view.scale, 0, 0, -view.scale, view.x, view.y]));
  pen.fillStyle = "#e8ebf0";
  if (shown.Fill) pen.fill(outline);
  if (shown.Metrics) drawMetrics();
  if (shown.Comb) curves.forEach(drawComb);
  pen.strokeStyle = "#181c24";
  pen.stroke(outline);
  for (const curve of shown.Handles ? curves : []) {
    [curve.slice(0, 2), curve.slice(-2)].forEach(arm => line(arm, "#8c94a0"));
    curve.slice(1, -1).forEach(handle => mark(handle, 3, "#1f69c8", { fill: "#fff" }));
  }
  if (shown.Points) segments.forEach(([start]) => isImplied(start) ? mark(start, 1.8, "#8c94a0") : mark(start, 3.4, "#1f69c8"));
  if (shown.Direction) contours.forEach(([first]) => mark(first[0], 8, "#14915a", { sides: 3, angle: bend(first, 0).angle }));
  if (shown.Extrema) glyph.extrema.forEach(at => mark(at, 4.5, "#d23232", { sides: 4, angle: Math.PI / 4 }));
  if (shown.Inflections) glyph.inflections.forEach(at => mark(at, 5, "#8c46be", { sides: 4 }));
  pen.lineWidth = 2;
  for (const { at, rule, severity } of shown.Findings ? glyph.findings : []) {
    mark(at, 13, TONES[severity], { sides: 32, fill: TONES[severity] + "22" });
    pen.fillStyle = TONES[severity];
    pen.fillText(rule, toScreen(at)[0] + 17, toScreen(at)[1] - 9);
  }
  if (hovered) mark(hovered, 6, "#181c24", { fill: "#0000" });
}

/** Shows a box of the glyph's space. @param {Point} center @param {number} width @param {number} height */
function look(center, width, height) {
  view.scale = Math.min(canvas.clientWidth / width, canvas.clientHeight / height);
  view.x = canvas.clientWidth / 2 - center[0] * view.scale;
  view.y = canvas.clientHeight / 2 + center[1] * view.scale;
  draw();
}

function fit() {
  const points = [...contours.flat(2), [0, -0.2 * font.em], [glyph?.advance ?? 0, 0.78 * font.em]];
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
  contours.forEach((contour, number) => contour.forEach((segment, index) => {
    const before = bend(contour[(index || contour.length) - 1], 1), after = bend(segment, 0);
    const turn = Math.abs(Math.atan2(Math.sin(after.angle - before.angle), Math.cos(after.angle - before.angle))) * 180 / Math.PI;
    offer(segment[0], 6, () => `${isImplied(segment[0]) ? "implied" : "on-curve"} point, turn ${short(turn)}°, ${radius(before.curvature)} → ${radius(after.curvature)}`);
    segment.slice(1, -1).forEach(handle => offer(handle, 6, () => "off-curve point"));
    const steps = Math.min(400, 8 + Math.ceil(distance(segment[0], segment[segment.length - 1]) * view.scale / 3));
    for (let step = 1; step < steps; step++) {
      const t = step / steps, kind = ["line", "quadratic", "cubic"][segment.length - 2];
      offer(evaluate(segment, t), 0, () => `${kind} ${number}.${index}, t ${t.toFixed(2)}, angle ${short(bend(segment, t).angle * 180 / Math.PI)}°, ${radius(bend(segment, t).curvature)}`);
    }
  }));
  return [best[1], best[2]()];
}

/** @param {Glyph} chosen */
function choose(chosen) {
  [glyph, contours, hovered] = [chosen, parse(chosen.path), null];
  const details = document.createElement("small");
  details.textContent = [[...glyph.text].map(code).join(" "), `#${glyph.id}`, `advance ${short(glyph.advance)}`, glyph.location].filter(Boolean).join(" · ");
  element("title").replaceChildren(glyph.name + " ", details);
  element("findings").replaceChildren(...glyph.findings.map(finding => {
    const item = document.createElement("li");
    item.dataset.severity = finding.severity;
    item.textContent = `${finding.rule} at ${finding.at.map(short).join(", ")}: ${finding.message}`;
    item.onclick = () => look(finding.at, font.em / 4, font.em / 4);
    return item;
  }));
  [...element("grid").children].forEach((cell, index) => cell.classList.toggle("chosen", matches[index] === glyph));
  fit();
}

function growGrid() {
  const grid = element("grid");
  for (const entry of matches.slice(grid.children.length, grid.children.length + BATCH)) {
    const cell = document.createElement("button"), width = Math.max(entry.advance, font.em);
    cell.innerHTML = '<svg><path transform="scale(1 -1)"/></svg>';
    cell.querySelector("svg")?.setAttribute("viewBox", `${(entry.advance - width) / 2} ${-font.em} ${width} ${1.3 * font.em}`);
    cell.querySelector("path")?.setAttribute("d", entry.path);
    cell.append(cell.title = entry.name);
    cell.classList.toggle("chosen", entry === glyph);
    if (entry.findings.length) cell.dataset.severity = entry.findings[0].severity;
    cell.onclick = () => choose(entry);
    grid.append(cell);
  }
}

function search() {
  const query = element("search").value.trim(), lower = query.toLowerCase();
  /** @param {Glyph} entry */
  const isExact = entry => entry.name === query || `#${entry.id}` === query || [...entry.text].some(c => c === query || code(c).toLowerCase() === lower);
  /** @param {Glyph} entry */
  const isNear = entry => entry.name.toLowerCase().includes(lower) || entry.findings.some(finding => finding.rule === lower);
  const pool = font.glyphs.filter(entry => entry.findings.length || !element("faulty").checked);
  matches = [...pool.filter(isExact), ...pool.filter(entry => !isExact(entry) && isNear(entry))];
  element("count").textContent = `${matches.length} of ${font.glyphs.length}`;
  element("grid").replaceChildren();
  growGrid();
  if (matches.length) choose(matches[0]);
}

for (const name of Object.keys(shown)) {
  const label = document.createElement("label"), box = Object.assign(document.createElement("input"), { type: "checkbox", id: name, checked: shown[name] });
  box.onchange = () => { shown[name] = box.checked; draw(); };
  label.append(box, " " + name);
  element("overlays").append(label);
}
element("search").oninput = element("faulty").onchange = search;
element("grid").onscroll = () => {
  const { scrollTop, clientHeight, scrollHeight } = element("grid");
  if (scrollTop + 2 * clientHeight > scrollHeight) growGrid();
};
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
onkeydown = event => {
  const step = event.key === "ArrowRight" ? 1 : event.key === "ArrowLeft" ? -1 : 0, next = matches[matches.indexOf(glyph) + step];
  if (step && next && event.target !== element("search")) choose(next);
};
search();
