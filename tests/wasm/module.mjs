// The example's module, which `.ci/targets` builds.

import { readFile } from "node:fs/promises";

import { load } from "../../examples/wasm/loftsman.mjs";

const file = "../../examples/wasm/target/wasm32-unknown-unknown/release/loftsman_wasm.wasm";

export const loftsman = await load(await readFile(new URL(file, import.meta.url)));
