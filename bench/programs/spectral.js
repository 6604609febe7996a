"use strict";

function entry(i, j) {
  return 1 / ((i + j) * (i + j + 1) * 0.5 + i + 1);
}

function multiply(vector, result) {
  const n = vector.length;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += entry(i, j) * vector[j];
    result[i] = sum;
  }
}

function multiplyTransposed(vector, result) {
  const n = vector.length;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += entry(j, i) * vector[j];
    result[i] = sum;
  }
}

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

function main(n) {
  const u = new Float64Array(n).fill(1), v = new Float64Array(n), scratch = new Float64Array(n);
  for (let round = 0; round < 10; round++) {
    multiply(u, scratch);
    multiplyTransposed(scratch, v);
    multiply(v, scratch);
    multiplyTransposed(scratch, u);
  }
  console.log(Math.sqrt(dot(u, v) / dot(v, v)).toFixed(12));
}

main(Number(process.argv[2] ?? 2200));
