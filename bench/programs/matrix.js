"use strict";

function matrix(n, scale) {
  return Array.from({ length: n }, (_, i) => {
    const row = new Float64Array(n);
    for (let j = 0; j < n; j++) row[j] = scale * (i - j) / (i + j + 1);
    return row;
  });
}

function multiply(a, b) {
  const n = a.length;
  return a.map(left => {
    const row = new Float64Array(n);
    for (let k = 0; k < n; k++) {
      const factor = left[k], right = b[k];
      for (let j = 0; j < n; j++) row[j] += factor * right[j];
    }
    return row;
  });
}

function main(n) {
  let sum = 0;
  for (const row of multiply(matrix(n, 0.5), matrix(n, -1.5))) {
    for (let j = 0; j < n; j++) sum += row[j];
  }
  console.log(sum.toFixed(6));
}

main(Number(process.argv[2] ?? 660));
