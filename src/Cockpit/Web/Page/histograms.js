// The quantiser's moving histograms: for each coefficient, how the last second of speech fell into its cells.

import { begin, colours } from "./canvas.js";

export function drawHistograms(canvas, histograms) {
  const pen = begin(canvas, 40);
  const slot = 2 * pen.right / histograms.length;
  histograms.forEach((counts, coefficient) => {
    const bar = (slot - 4) / counts.length;
    counts.forEach((count, cell) => {
      const colour = coefficient % 2 ? colours.green : colours.cyan;
      pen.box(2 - pen.right + coefficient * slot + cell * bar, 18, bar - 0.4, -Math.min(36, 1 + count), colour);
    });
  });
}
