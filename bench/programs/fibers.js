"use strict";

function* countTo(limit) {
  for (let i = 1; i <= limit; i++) yield i;
}

function* withoutMultiples(source, divisor) {
  for (const value of source) {
    if (value % divisor !== 0) yield value;
  }
}

// A generator has no stack of its own, so each value passes through every level of the recursion.
function* hanoi(discs) {
  if (discs > 1) yield* hanoi(discs - 1);
  yield discs;
  if (discs > 1) yield* hanoi(discs - 1);
}

function total(generator) {
  let sum = 0;
  for (const value of generator) sum += value;
  return sum;
}

function main(rounds) {
  let piped = 0, walked = 0, tasks = 0;
  for (let round = 0; round < rounds; round++) {
    piped += total(withoutMultiples(withoutMultiples(countTo(10000), 3), 5));
    walked += total(hanoi(13));
    for (let task = 0; task < 1000; task++) tasks += total(countTo(5));
  }
  console.log(`${piped} ${walked} ${tasks}`);
}

main(Number(process.argv[2] ?? 160));
