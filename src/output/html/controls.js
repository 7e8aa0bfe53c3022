// The lists, the slider, and moving the view.

const short = value => +value.toFixed(2);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const distance = mm => (mm < 1000 ? `${mm.toFixed(1)} mm` : `${(mm / 1000).toFixed(2)} m`);
const size = ([x0, y0, x1, y1]) => `${short(x1 - x0)} × ${short(y1 - y0)} mm`;

function clock(seconds) {
  const whole = Math.round(seconds);
  const two = value => String(Math.floor(value) % 60).padStart(2, "0");
  return whole < 3600 ? `${Math.floor(whole / 60)}:${two(whole)}` : `${Math.floor(whole / 3600)}:${two(whole / 60)}:${two(whole)}`;
}

const add = (parent, tag, properties = {}) => parent.appendChild(Object.assign(document.createElement(tag), properties));

element("summary").textContent = [
  `Page ${size(job.page)}`,
  job.ink && `Drawing ${size(job.ink)}`,
  job.bed && `Bed ${size(job.bed)}`,
  `${counted(strokeCount, "stroke")}, about ${clock(job.seconds)} on ${job.device}`,
].filter(Boolean).join("\n");
job.warnings.forEach(textContent => add(element("warnings"), "li", { textContent }));
for (const layer of job.layers) {
  const row = add(add(element("layers"), "li"), "label");
  add(row, "input", { type: "checkbox", checked: true }).onchange = event => {
    layer.isShown = event.target.checked;
    redraw();
  };
  add(row, "i").style.background = layer.color;
  add(row, "span", { textContent: layer.name });
  add(row, "small", { textContent: `${layer.settings}\n${counted(layer.strokes, "stroke")}, ${distance(layer.ink)}, ${clock(layer.seconds)}` });
}
element("bed-choice").hidden = !job.bed;
element("travel").onchange = event => {
  stage.showsTravel = event.target.checked;
  redraw();
};
element("bed").onchange = event => {
  stage.showsBed = event.target.checked;
  fit();
};

// Time.

const SPEEDS = [1, 3, 10, 30, 100, 300, 1000, 10000];
SPEEDS.forEach(value => add(element("speed"), "option", { value, textContent: `${value}× speed` }));
element("speed").value = SPEEDS.find(speed => job.seconds / speed <= 40) ?? SPEEDS.at(-1);
let playing = null;

function goTo(seconds) {
  stage.seconds = Math.max(0, Math.min(job.seconds, seconds));
  const share = job.seconds ? stage.seconds / job.seconds : 1;
  const stroke = Math.min(strokesDoneAt(stage.seconds) + 1, strokeCount);
  const place = stroke ? `stroke ${stroke} of ${strokeCount}, in ${job.layers[layerOf[stroke - 1]].name}` : "no strokes";
  element("slider").value = share;
  element("progress").textContent = `${clock(stage.seconds)} of ${clock(job.seconds)} (${(100 * share).toFixed(1)}%), ${place}`;
  redraw();
}

function setPlaying(plays) {
  cancelAnimationFrame(playing);
  playing = null;
  element("play").textContent = plays ? "Pause" : "Play";
  if (!plays) return;
  if (stage.seconds >= job.seconds) goTo(0);
  let last = performance.now();
  playing = requestAnimationFrame(function tick() {
    const now = performance.now();
    goTo(stage.seconds + ((now - last) / 1000) * element("speed").value);
    last = now;
    if (stage.seconds < job.seconds) playing = requestAnimationFrame(tick);
    else setPlaying(false);
  });
}

element("play").onclick = () => setPlaying(playing === null);
element("slider").oninput = event => goTo(event.target.value * job.seconds);
onkeydown = event => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step) {
    const stroke = Math.max(0, strokesDoneAt(stage.seconds) + step);
    goTo(stroke < strokeCount ? times[2 * stroke] : job.seconds);
  } else if (event.key === " " && !event.target.matches("button, select, [type=checkbox]")) {
    setPlaying(playing === null);
  } else {
    return;
  }
  event.preventDefault();
};

// The view.

function fit() {
  const rects = [job.page, job.ink, stage.showsBed && job.bed, [...job.zero, ...job.zero]].filter(Boolean);
  const [x0, y0, x1, y1] = [0, 1, 2, 3].map(side => (side < 2 ? Math.min : Math.max)(...rects.map(rect => rect[side])));
  const border = 60 * devicePixelRatio;
  stage.scale = Math.max(1e-9, Math.min((canvas.width - border) / (x1 - x0), (canvas.height - border) / (y1 - y0)));
  stage.x = (canvas.width - (x0 + x1) * stage.scale) / 2;
  stage.y = (canvas.height - (y0 + y1) * stage.scale) / 2;
  redraw();
}

// Zooms about `from`, and moves that to `to`.
function move(from, to, factor) {
  const zoom = Math.max(1e-4, Math.min(2e4, stage.scale * factor)) / stage.scale;
  stage.x = to[0] - (from[0] - stage.x) * zoom;
  stage.y = to[1] - (from[1] - stage.y) * zoom;
  stage.scale *= zoom;
  redraw();
}

function onCanvas(event) {
  const box = canvas.getBoundingClientRect();
  return [(event.clientX - box.x) * devicePixelRatio, (event.clientY - box.y) * devicePixelRatio];
}

const pointers = new Map();
canvas.onpointerdown = event => pointers.set(event.pointerId, onCanvas(event));
onpointerup = onpointercancel = event => pointers.delete(event.pointerId);
onpointermove = event => {
  const to = onCanvas(event);
  const from = pointers.get(event.pointerId);
  if (from) {
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const apart = point => Math.max(1, Math.hypot(point[0] - other[0], point[1] - other[1]));
    if (other) move(between(from, other, 0.5), between(to, other, 0.5), apart(to) / apart(from));
    else move(from, to, 1);
    pointers.set(event.pointerId, to);
  }
  const [x, y] = [(to[0] - stage.x) / stage.scale, (to[1] - stage.y) / stage.scale];
  const [a, b, c, d, e, f] = job.toMachine;
  element("readout").textContent = event.target === canvas ? `X ${(a * x + c * y + e).toFixed(2)}  Y ${(b * x + d * y + f).toFixed(2)} mm` : "";
};
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  move(onCanvas(event), onCanvas(event), Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)));
}, { passive: false });
canvas.ondblclick = fit;

onresize = () => {
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
  fit();
};
goTo(job.seconds);
onresize();
