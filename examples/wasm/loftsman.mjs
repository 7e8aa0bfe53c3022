// @ts-check
// Calls the module that `src/lib.rs` builds, in Node or in a browser.

/** @typedef {"tight" | "fast" | "fewest"} Mode */
/** @typedef {Float64Array} Polyline The x and y of each vertex in turn. */

/** @type {Mode[]} */
export const MODES = ["tight", "fast", "fewest"];

/** @param {BufferSource} bytes The `.wasm` file. */
export async function load(bytes) {
  const { instance } = await WebAssembly.instantiate(bytes);
  const memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
  const wasm = /** @type {Record<string, (...numbers: number[]) => number>} */ (instance.exports);

  /**
   * @param {string} text
   * @param {() => number} run
   * @returns {Polyline[]}
   */
  function call(text, run) {
    const input = new TextEncoder().encode(text);
    // Any call may grow the memory, so its buffer is looked up afterwards. Addresses are unsigned.
    const address = wasm.input(input.length) >>> 0;
    new Uint8Array(memory.buffer).set(input, address);
    const succeeded = run();
    const start = wasm.output() >>> 0;
    const answer = memory.buffer.slice(start, start + wasm.output_length());
    if (!succeeded) throw new Error(new TextDecoder().decode(answer));

    const numbers = new Float64Array(answer);
    const polylines = [];
    for (let at = 0; at < numbers.length; at += 1 + 2 * numbers[at]) {
      polylines.push(numbers.subarray(at + 1, at + 1 + 2 * numbers[at]));
    }
    return polylines;
  }

  return {
    hasSimd: Boolean(wasm.has_simd()),
    /** @type {(pathData: string, tolerance: number, mode?: Mode) => Polyline[]} */
    flatten: (pathData, tolerance, mode = "tight") =>
      call(pathData, () => wasm.flatten(tolerance, MODES.indexOf(mode))),
    /** @type {(document: string, tolerance: number) => Polyline[]} */
    plotSvg: (document, tolerance) => call(document, () => wasm.plot_svg(tolerance)),
  };
}
