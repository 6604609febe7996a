"use strict";

const LARGEST = 100000;

function countPrimes(isPrime, limit) {
  isPrime.fill(1, 2, limit + 1);
  let count = 0;
  for (let i = 2; i <= limit; i++) {
    if (isPrime[i]) {
      count++;
      for (let multiple = i + i; multiple <= limit; multiple += i) isPrime[multiple] = 0;
    }
  }
  return count;
}

function main(rounds) {
  const isPrime = new Uint8Array(LARGEST + 1);
  let total = 0;
  for (let round = 0; round < rounds; round++) total += countPrimes(isPrime, LARGEST - round);
  console.log(`${total}`);
}

main(Number(process.argv[2] ?? 900));
