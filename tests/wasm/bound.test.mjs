// The bound in WebAssembly's SIMD, by an oracle in another language.

import assert from "node:assert/strict";
import test from "node:test";

import { MODES } from "../../examples/wasm/loftsman.mjs";
import { loftsman } from "./module.mjs";
import { distance } from "./oracle.mjs";

const TOLERANCE = 0.25;

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

/** Plain curves, cusps, loops, runs out and back, and quadratics, from 1 to 1,000 wide. */
function awkwardCurve(index) {
  const size = 1000 ** random();
  const [a, b, c, d] = Array.from({ length: 4 }, () => [500 + size * random(), size * random()]);
  const between = (t) => a.map((value, axis) => value + t * (b[axis] - value));
  const kinds = [
    [a, b, c, d],
    [a, a, c, d],
    [a, b, c, a],
    [a, b, c, a.map((value, axis) => value + b[axis] - c[axis])],
    [a, between(2.5), between(-1.5), b],
    [a, b, c],
  ];
  return kinds[index % kinds.length];
}

const curves = Array.from({ length: 600 }, (_, index) => awkwardCurve(index));
const data = ([start, ...rest]) => `M${start}${rest.length === 2 ? "Q" : "C"}${rest.join(" ")}`;
const corners = (line) => Array.from({ length: line.length / 2 }, (_, i) => [line[2 * i], line[2 * i + 1]]);

test("the module uses SIMD", () => assert.ok(loftsman.hasSimd));

test("the oracle knows a parabola's height, and a line that runs too far", () => {
  const arch = [[0, 0], [3, 4], [10, 0]];
  assert.ok(Math.abs(distance(arch, [[0, 0], [10, 0]]) - 2) < 1e-9);
  assert.ok(Math.abs(distance([[0, 0], [1, 0], [2, 0]], [[0, 0], [5, 0], [2, 0]]) - 3) < 1e-6);
});

for (const mode of MODES) {
  test(`${mode} keeps the bound, in one path and curve by curve`, () => {
    const lines = loftsman.flatten(curves.map(data).join(""), TOLERANCE, mode);
    assert.equal(lines.length, curves.length);
    const errors = curves.map((curve, index) => {
      const line = corners(lines[index]);
      assert.deepEqual([line[0], line.at(-1)], [curve[0], curve.at(-1)]);
      assert.deepEqual(loftsman.flatten(data(curve), TOLERANCE, mode), [lines[index]]);
      const error = distance(curve, line) / TOLERANCE;
      assert.ok(error <= 1, `${data(curve)} is ${error} tolerances off`);
      return error;
    });
    assert.ok(Math.max(...errors) > 0.9, "the tolerance is not used");
  });
}

test("the modes differ in their lines as they do elsewhere", () => {
  const count = (mode) =>
    loftsman.flatten(curves.map(data).join(""), TOLERANCE, mode).reduce((sum, line) => sum + line.length / 2 - 1, 0);
  const [tight, fast, fewest] = MODES.map(count);
  assert.ok(fewest < 0.9 * tight && tight < 0.8 * fast, `${fewest}, ${tight} and ${fast} lines`);
});

test("bad input is an error, and the module goes on", () => {
  assert.throws(() => loftsman.flatten("M0 0L1 1", 0), /tolerance/);
  assert.throws(() => loftsman.flatten("M0 0C1 1 2 0 3 3", 1e-30), /tolerance/);
  assert.deepEqual(loftsman.flatten("M0 0L1 1", 1), [Float64Array.of(0, 0, 1, 1)]);
});
