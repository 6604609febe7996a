"use strict";

const LIMIT = 200;

function escapeTime(cx, cy) {
  let x = 0, y = 0;
  for (let step = 0; step < LIMIT; step++) {
    const xx = x * x, yy = y * y;
    if (xx + yy > 4) return step;
    y = 2 * x * y + cy;
    x = xx - yy + cx;
  }
  return LIMIT;
}

function main(size) {
  let inside = 0, steps = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const taken = escapeTime(2.5 * column / size - 2, 2.5 * row / size - 1.25);
      steps += taken;
      if (taken === LIMIT) inside++;
    }
  }
  console.log(`${inside} points inside, ${steps} steps`);
}

main(Number(process.argv[2] ?? 900));
