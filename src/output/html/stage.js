// The picture. Strokes are drawn to sheets a few milliseconds at a time, and each frame only places those sheets, so
// zooming and playing stay smooth however large the job is.

const canvas = element("view");
const stage = { x: 0, y: 0, scale: 1, seconds: job.seconds, showsTravel: false, showsBed: true };
const TRAVEL_COLOR = "#e600a0";
const SLICE_MS = 6;
const POINTS_PER_PATH = 2000;

// Ink too pale to see on white paper shows grey.
const inkColor = layer => (layer.color.slice(1).match(/../g).every(hex => parseInt(hex, 16) > 235) ? "#c8c8cd" : layer.color);
const inkWidth = scale => Math.max(1, job.penWidth * scale);
const toScreen = ([x, y]) => [x * stage.scale + stage.x, y * stage.scale + stage.y];

// The first strokes of the job, as they look in one view.
class Sheet {
  constructor() {
    this.canvas = document.createElement("canvas");
    // Drawn by the processor, so that the time of a slice can be measured.
    this.context = this.canvas.getContext("2d", { willReadFrequently: true });
    this.view = null;
  }

  begin(look) {
    this.canvas.width = canvas.width;
    this.canvas.height = canvas.height;
    this.view = { ...stage };
    this.look = look;
    // The next stroke, and the next point of it.
    this.done = 0;
    this.point = 0;
  }

  drawUpTo(count, deadline) {
    while (this.done < count && performance.now() < deadline) {
      this.drawSome(count);
      // Reading a pixel makes the browser do the drawing now.
      this.context.getImageData(0, 0, 1, 1);
    }
  }

  drawSome(count) {
    const { context, view: { x, y, scale, showsTravel } } = this;
    const own = layerOf[this.done];
    const layer = job.layers[own];
    const width = inkWidth(scale);
    const [left, top, right, bottom] = [-width - x, -width - y, canvas.width + width - x, canvas.height + width - y].map(side => side / scale);
    const ink = new Path2D();
    const travel = new Path2D();
    let work = 0;
    for (; this.done < count && layerOf[this.done] === own && work < POINTS_PER_PATH; this.point = ends[this.done++]) {
      const stroke = this.done;
      work += 0.05;
      if (!layer.isShown) continue;
      if (showsTravel && this.point === firstPoint(stroke)) {
        const [fromX, fromY] = before(stroke);
        travel.moveTo(fromX * scale + x, fromY * scale + y);
        travel.lineTo(points[2 * this.point] * scale + x, points[2 * this.point + 1] * scale + y);
        work++;
      }
      if (boxes[4 * stroke] > right || boxes[4 * stroke + 1] > bottom || boxes[4 * stroke + 2] < left || boxes[4 * stroke + 3] < top) continue;
      const end = Math.min(ends[stroke], this.point + POINTS_PER_PATH);
      ink.moveTo(points[2 * this.point] * scale + x - 0.01, points[2 * this.point + 1] * scale + y);
      for (let index = Math.min(this.point + 1, end - 1); index < end; index++) ink.lineTo(points[2 * index] * scale + x, points[2 * index + 1] * scale + y);
      work += (end - this.point) * (width > 1 ? 4 : 1);
      if (end < ends[stroke]) {
        this.point = end - 1;
        break;
      }
    }
    Object.assign(context, { lineCap: "round", lineJoin: "round", lineWidth: 1, strokeStyle: TRAVEL_COLOR + "90" });
    context.stroke(travel);
    Object.assign(context, { lineWidth: width, strokeStyle: inkColor(layer) });
    context.stroke(ink);
  }

  placeOn(context) {
    if (!this.view) return;
    const zoom = stage.scale / this.view.scale;
    context.drawImage(this.canvas, stage.x - this.view.x * zoom, stage.y - this.view.y * zoom, this.canvas.width * zoom, this.canvas.height * zoom);
  }
}

// Two sheets: one that shows, and one that is being drawn to take its place.
class Picture {
  shown = new Sheet();
  next = new Sheet();

  // Returns whether the first `count` strokes now show as they should.
  update(count, look, deadline) {
    const suits = sheet => sheet.look === look && sheet.done <= count;
    if (!suits(this.shown)) {
      if (!suits(this.next)) this.next.begin(look);
      this.next.drawUpTo(count, deadline);
      if (this.next.done < count && this.shown.view) return false;
      [this.shown, this.next] = [this.next, this.shown];
    }
    this.shown.drawUpTo(count, deadline);
    return this.shown.done === count;
  }
}

const whole = new Picture();
const soFar = new Picture();
let isRequested = false;

function redraw() {
  if (!isRequested) requestAnimationFrame(drawFrame);
  isRequested = true;
}

function drawFrame() {
  isRequested = false;
  const state = stateAt(stage.seconds);
  const isOver = state.done === strokeCount;
  const look = [stage.x, stage.y, stage.scale, stage.showsTravel, canvas.width, canvas.height, job.layers.map(layer => +layer.isShown)].join();
  const deadline = performance.now() + SLICE_MS;
  const isReady = (isOver || soFar.update(state.done, look, deadline)) & whole.update(strokeCount, look, deadline);
  canvas.ariaBusy = !isReady;
  if (!isReady) redraw();

  const context = canvas.getContext("2d");
  drawTable(context);
  context.globalAlpha = isOver ? 1 : 0.14;
  whole.shown.placeOn(context);
  context.globalAlpha = 1;
  if (!isOver) soFar.shown.placeOn(context);
  drawZero(context);
  if (stage.seconds < job.seconds) drawTool(context, state);
}

function drawTable(context) {
  const box = ([x0, y0, x1, y1]) => [...toScreen([x0, y0]), (x1 - x0) * stage.scale, (y1 - y0) * stage.scale];
  const bed = stage.showsBed && job.bed;
  for (const [rect, color] of [[[0, 0, canvas.width, canvas.height], "#d6d8dc"], [bed && box(bed), "#e4edf8"], [box(job.page), "#fff"]]) {
    context.fillStyle = color;
    if (rect) context.fillRect(...rect);
  }
  Object.assign(context, { lineWidth: devicePixelRatio, strokeStyle: "#1f69c8", fillStyle: "#1f69c8", font: `${12 * devicePixelRatio}px system-ui, sans-serif` });
  if (bed) {
    context.strokeRect(...box(bed));
    context.fillText("Bed", box(bed)[0], box(bed)[1] - 5 * devicePixelRatio);
  }
}

// The machine's zero, with the ways that its X and Y run.
function drawZero(context) {
  const [x, y] = toScreen(job.zero);
  const [a, b, c, d] = job.toMachine;
  const size = 30 * devicePixelRatio;
  context.save();
  Object.assign(context, { lineWidth: 2 * devicePixelRatio, textAlign: "center", textBaseline: "middle" });
  for (const [name, dx, dy, color] of [["X", a, c, "#d23232"], ["Y", b, d, "#1c8c3c"]]) {
    context.strokeStyle = context.fillStyle = color;
    context.stroke(new Path2D(`M${x} ${y}l${dx * size} ${dy * size}`));
    context.fillText(name, x + dx * size * 1.3, y + dy * size * 1.3);
  }
  context.restore();
}

function drawTool(context, { done, isDown, way }) {
  const color = isDown ? inkColor(job.layers[layerOf[done]]) : TRAVEL_COLOR;
  context.save();
  Object.assign(context, { lineCap: "round", lineJoin: "round", lineWidth: isDown ? inkWidth(stage.scale) : 1, strokeStyle: color });
  context.beginPath();
  way.forEach(point => context.lineTo(...toScreen(point)));
  if (!isDown || job.layers[layerOf[done]].isShown) context.stroke();
  Object.assign(context, { lineWidth: 2 * devicePixelRatio, strokeStyle: TRAVEL_COLOR, fillStyle: isDown ? TRAVEL_COLOR : "#fff" });
  context.beginPath();
  context.arc(...toScreen(way.at(-1)), 4 * devicePixelRatio, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
  context.restore();
}
