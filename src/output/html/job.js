"use strict";
// The job: its strokes, and where the tool is at each moment.

const element = id => document.getElementById(id);
const job = JSON.parse(element("data").textContent);

function decode(text, Kind) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return new Kind(bytes.buffer);
}

const points = decode(job.points, Float32Array);
const ends = decode(job.ends, Uint32Array);
// For each stroke, when the tool reaches it and when it leaves it.
const times = decode(job.times, Float64Array);
const strokeCount = ends.length;
const firstPoint = stroke => (stroke ? ends[stroke - 1] : 0);
const pointAt = index => [points[2 * index], points[2 * index + 1]];

const layerOf = new Uint32Array(strokeCount);
job.layers.reduce((first, layer, index) => {
  layer.isShown = true;
  layerOf.fill(index, first, first + layer.strokes);
  return first + layer.strokes;
}, 0);

// Left, top, right and bottom of each stroke.
const boxes = new Float32Array(4 * strokeCount);
for (let stroke = 0; stroke < strokeCount; stroke++) {
  for (let axis = 0; axis < 2; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let index = firstPoint(stroke); index < ends[stroke]; index++) {
      low = Math.min(low, points[2 * index + axis]);
      high = Math.max(high, points[2 * index + axis]);
    }
    boxes[4 * stroke + axis] = low;
    boxes[4 * stroke + axis + 2] = high;
  }
}

// Where the tool comes from to reach a stroke.
const before = stroke => (stroke ? pointAt(ends[stroke - 1] - 1) : job.zero);
const between = ([x0, y0], [x1, y1], share) => [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];

function strokesDoneAt(seconds) {
  let low = 0;
  let high = strokeCount;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[2 * middle + 1] <= seconds) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The number of strokes that are done, and the way that the tool has come since, up or down.
function stateAt(seconds) {
  const done = strokesDoneAt(seconds);
  const left = done ? times[2 * done - 1] : 0;
  const reaches = done < strokeCount ? times[2 * done] : job.seconds;
  if (seconds <= reaches || done === strokeCount) {
    const goal = done < strokeCount ? pointAt(firstPoint(done)) : job.zero;
    const share = reaches > left ? Math.min(1, (seconds - left) / (reaches - left)) : 1;
    return { done, isDown: false, way: [before(done), between(before(done), goal, share)] };
  }
  const step = index => Math.hypot(points[2 * index] - points[2 * index - 2], points[2 * index + 1] - points[2 * index - 1]);
  let length = 0;
  for (let index = firstPoint(done) + 1; index < ends[done]; index++) length += step(index);
  let ahead = (length * (seconds - reaches)) / (times[2 * done + 1] - reaches);
  const way = [pointAt(firstPoint(done))];
  for (let index = firstPoint(done) + 1; index < ends[done] && ahead > 0; ahead -= step(index++)) {
    way.push(between(pointAt(index - 1), pointAt(index), Math.min(1, ahead / step(index))));
  }
  return { done, isDown: true, way };
}
