"use strict";

function countFlips(order, stack) {
  for (let i = 0; i < order.length; i++) stack[i] = order[i];
  let flips = 0;
  for (; stack[0] !== 0; flips++) {
    for (let low = 0, high = stack[0]; low < high; low++, high--) {
      const held = stack[low];
      stack[low] = stack[high];
      stack[high] = held;
    }
  }
  return flips;
}

function permute(order, turns) {
  for (let last = 1; last < order.length; last++) {
    const first = order[0];
    for (let i = 0; i < last; i++) order[i] = order[i + 1];
    order[last] = first;
    if (turns[last]++ < last) return true;
    turns[last] = 0;
  }
  return false;
}

function main(n) {
  const order = new Int32Array(n).map((_, i) => i), stack = new Int32Array(n), turns = new Int32Array(n);
  let checksum = 0, even = true, most = 0;
  do {
    const flips = countFlips(order, stack);
    if (flips > most) most = flips;
    checksum = even ? checksum + flips : checksum - flips;
    even = !even;
  } while (permute(order, turns));
  console.log(`checksum ${checksum}, at most ${most} flips`);
}

main(Number(process.argv[2] ?? 10));
