// The distance both ways between a Bézier curve and a polyline. It samples and then climbs, so it
// can fall short of the true distance, but not exceed it by more than rounding.

function pointAt(controls, t) {
  let row = controls;
  while (row.length > 1) {
    row = row.slice(1).map(([x, y], i) => [row[i][0] * (1 - t) + x * t, row[i][1] * (1 - t) + y * t]);
  }
  return row[0];
}

function toLine([x, y], [ax, ay], [bx, by]) {
  const dx = bx - ax;
  const dy = by - ay;
  const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0;
  const t = Math.min(1, Math.max(0, along));
  return Math.sqrt((ax + t * dx - x) ** 2 + (ay + t * dy - y) ** 2);
}

function toPolyline(point, corners) {
  let least = Infinity;
  for (let i = 1; i < corners.length; i++) least = Math.min(least, toLine(point, corners[i - 1], corners[i]));
  return least;
}

/** The highest value of `height` between `low` and `high`, where it has one peak. */
function climb(height, low, high) {
  for (let round = 0; round < 30; round++) {
    const left = low + 0.4 * (high - low);
    const right = low + 0.6 * (high - low);
    if (height(left) < height(right)) low = left;
    else high = right;
  }
  return height(low);
}

export function distance(controls, corners) {
  const count = 16 * Math.max(corners.length, 8);
  const samples = Array.from({ length: count + 1 }, (_, i) => pointAt(controls, i / count));
  const around = (i) => [Math.max(0, i - 1) / count, Math.min(count, i + 1) / count];

  const heights = samples.map((point) => toPolyline(point, corners));
  let worst = Math.max(...heights);
  heights.forEach((height, i) => {
    if (height > 0.9 * worst && height >= heights[i - 1] && height >= heights[i + 1]) {
      worst = Math.max(worst, climb((t) => toPolyline(pointAt(controls, t), corners), ...around(i)));
    }
  });

  const middles = corners.slice(1).map((end, i) => pointAt([corners[i], end], 0.5));
  for (const [x, y] of [...corners, ...middles]) {
    const closeness = (t) => -Math.hypot(...pointAt(controls, t).map((value, axis) => value - [x, y][axis]));
    const pieces = samples.slice(1).map((end, i) => [toLine([x, y], samples[i], end), i]);
    const nearest = pieces.sort((a, b) => a[0] - b[0]).slice(0, 6);
    worst = Math.max(worst, Math.min(...nearest.map(([, i]) => -climb(closeness, i / count, (i + 1) / count))));
  }
  return worst;
}
