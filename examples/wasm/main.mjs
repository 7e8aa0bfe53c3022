// @ts-check
// In this folder: `cargo build --release && node main.mjs`.

import { readFile } from "node:fs/promises";

import { load } from "./loftsman.mjs";

const module = new URL("target/wasm32-unknown-unknown/release/loftsman_wasm.wasm", import.meta.url);
const loftsman = await load(await readFile(module));

const [arch] = loftsman.flatten("M0 0C0 40 60 40 60 0", 0.5);
console.log(`${arch.length / 2 - 1} lines, ${loftsman.hasSimd ? "with" : "without"} SIMD:`, arch);

const sloop = await readFile(new URL("../../fixtures/sloop.svg", import.meta.url), "utf8");
console.log(`The sloop has ${loftsman.plotSvg(sloop, 0.05).length} strokes.`);
