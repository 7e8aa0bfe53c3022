// Reading SVG within WebAssembly's default stack, where there is no thread to give it a larger one.

import assert from "node:assert/strict";
import test from "node:test";

import { loftsman } from "./module.mjs";

const LINE = "<path d='M1 1L9 9' stroke='red'/>";
const document = (body) => `<svg width='10mm' height='10mm' viewBox='0 0 10 10'>${body}</svg>`;
const nested = (open, inside, close) => (depth) => open.repeat(depth) + inside + close.repeat(depth);
/** Copies of `element`, in which `@` is the copy's number and `^` the next one's. */
const chain = (element, user) => (depth) => {
  const copies = Array.from({ length: depth }, (_, i) => element.replaceAll("@", i).replaceAll("^", i + 1));
  return `<defs>${copies.join("")}</defs>${user}`;
};
const styled = (sheet) => (depth) => `<style>${sheet(depth)}</style>${LINE}`;

const DEEP = {
  groups: nested("<g transform='scale(1)' style='opacity:0.999;--a:1'>", LINE, "</g>"),
  viewports: nested("<svg viewBox='0 0 10 10'>", LINE, "</svg>"),
  switches: nested("<switch>", LINE, "</switch>"),
  spans: (depth) => `<text>${nested("<tspan>", "a", "</tspan>")(depth)}</text>`,
  "use of use": chain("<use id='a@' href='#a^'/>", "<use href='#a0'/>"),
  symbols: chain(`<symbol id='a@' viewBox='0 0 10 10'><use href='#a^'/>${LINE}</symbol>`, "<use href='#a0'/>"),
  clips: chain("<clipPath id='a@' clip-path='url(#a^)'><circle r='9'/></clipPath>", `<g clip-path='url(#a0)'>${LINE}</g>`),
  "clips of clips' shapes": chain("<clipPath id='a@'><circle r='9' clip-path='url(#a^)'/></clipPath>", `<g clip-path='url(#a0)'>${LINE}</g>`),
  masks: chain("<mask id='a@' mask='url(#a^)'><circle r='9' fill='#fff'/></mask>", `<g mask='url(#a0)'>${LINE}</g>`),
  "masks of masks' shapes": chain("<mask id='a@'><circle r='9' fill='#fff' mask='url(#a^)'/></mask>", `<g mask='url(#a0)'>${LINE}</g>`),
  markers: chain("<marker id='a@'><path d='M0 0h1' stroke='red' marker-end='url(#a^)'/></marker>", "<path d='M0 0h1' marker-end='url(#a0)'/>"),
  patterns: chain("<pattern id='a@' width='1' height='1'><circle r='9' fill='url(#a^)'/></pattern>", "<circle r='9' fill='url(#a0)'/>"),
  gradients: chain("<linearGradient id='a@' href='#a^'/>", "<circle r='9' fill='url(#a0)'/>"),
  selectors: styled((depth) => `${nested(":not(", "g", ")")(depth)}{fill:red}`),
  ancestors: styled((depth) => `${"* ".repeat(depth)}path{fill:red}`),
  "media rules": styled(nested("@media screen{", "path{fill:red}", "}")),
  "nested rules": styled(nested("*{", "fill:red", "}")),
  conditions: styled((depth) => `@media ${nested("(", "width>0", ")")(depth)}{path{fill:red}}`),
  sums: styled((depth) => `path{stroke-width:${nested("calc(", "1px", ")")(depth)}}`),
  variables: styled((depth) => `path{stroke:${nested("var(--a,", "red", ")")(depth)}}`),
  colours: styled((depth) => `path{stroke:${nested("color-mix(in srgb,red,", "red", ")")(depth)}}`),
};

test("a circle keeps the tolerance from the document to its stroke", () => {
  const [line, ...rest] = loftsman.plotSvg(document("<circle cx='5' cy='5' r='4' stroke='red' fill='none'/>"), 0.01);
  assert.equal(rest.length, 0);
  assert.ok(line.length > 20);
  for (let at = 2; at < line.length; at += 2) {
    for (const back of [0, 0.5]) {
      const [x, y] = [at, at + 1].map((i) => line[i] + back * (line[i - 2] - line[i]));
      assert.ok(Math.abs(Math.hypot(x - 5, y - 5) - 4) <= 0.01);
    }
  }
});

test("groups are read down to the limit", () => {
  assert.equal(loftsman.plotSvg(document(DEEP.groups(63)), 0.1).length, 1);
  assert.throws(() => loftsman.plotSvg(document(DEEP.groups(65)), 0.1), /the limit of 64 levels of nesting/);
});

for (const [name, body] of Object.entries(DEEP)) {
  test(`${name} of any depth are read or refused, and never overflow the stack`, () => {
    loftsman.plotSvg(document(body(8)), 0.1);
    const depths = Array.from({ length: 280 }, (_, depth) => depth + 1);
    for (const depth of [...depths, 999, 3999, 20_000]) {
      try {
        loftsman.plotSvg(document(body(depth)), 0.1);
      } catch (error) {
        assert.match(error.message, /the limit of/, `at a depth of ${depth}: ${error}`);
      }
    }
  });
}
