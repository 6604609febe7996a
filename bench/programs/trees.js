"use strict";

function grow(depth) {
  if (depth === 0) return { left: null, right: null };
  return { left: grow(depth - 1), right: grow(depth - 1) };
}

function count(node) {
  if (node.left === null) return 1;
  return 1 + count(node.left) + count(node.right);
}

function main(deepest) {
  const longLived = grow(deepest);
  for (let depth = 4; depth <= deepest; depth += 2) {
    const trees = 1 << (deepest - depth + 4);
    let nodes = 0;
    for (let i = 0; i < trees; i++) nodes += count(grow(depth));
    console.log(`${trees} trees of depth ${depth}: ${nodes} nodes`);
  }
  console.log(`the long-lived tree: ${count(longLived)} nodes`);
}

main(Number(process.argv[2] ?? 15));
