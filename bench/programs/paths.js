"use strict";

const PLACES = 20000;

let seed = 42;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

class PriorityQueue {
  entries = [];
  isEmpty() { return this.entries.length === 0; }

  add(entry) {
    const entries = this.entries;
    let at = entries.push(entry) - 1;
    while (at > 0) {
      const parent = (at - 1) >> 1, above = entries[parent];
      if (above.cost <= entry.cost) break;
      entries[at] = above;
      at = parent;
    }
    entries[at] = entry;
  }

  takeCheapest() {
    const entries = this.entries, cheapest = entries[0], last = entries.pop(), count = entries.length;
    if (count === 0) return cheapest;
    let at = 0;
    for (let child = 1; child < count; child = 2 * at + 1) {
      if (child + 1 < count && entries[child + 1].cost < entries[child].cost) child++;
      const below = entries[child];
      if (last.cost <= below.cost) break;
      entries[at] = below;
      at = child;
    }
    entries[at] = last;
    return cheapest;
  }
}

function buildRoads() {
  return Array.from({ length: PLACES }, (_, place) => {
    const out = [{ to: (place + 1) % PLACES, length: 1 + random(100) }];
    for (let i = 0; i < 4; i++) out.push({ to: random(PLACES), length: 1 + random(100) });
    return out;
  });
}

function distancesFrom(start, roads) {
  const distances = new Int32Array(PLACES).fill(1000000000), queue = new PriorityQueue();
  distances[start] = 0;
  queue.add({ place: start, cost: 0 });
  while (!queue.isEmpty()) {
    const { place, cost: reached } = queue.takeCheapest();
    if (reached > distances[place]) continue;
    for (const { to, length } of roads[place]) {
      const cost = reached + length;
      if (cost < distances[to]) {
        distances[to] = cost;
        queue.add({ place: to, cost });
      }
    }
  }
  return distances;
}

function main(searches) {
  const roads = buildRoads();
  let total = 0, farthest = 0;
  for (let search = 0; search < searches; search++) {
    const distances = distancesFrom(random(PLACES), roads);
    for (let place = 0; place < PLACES; place++) {
      total += distances[place];
      farthest = Math.max(farthest, distances[place]);
    }
  }
  console.log(`total ${total}, farthest ${farthest}`);
}

main(Number(process.argv[2] ?? 8));
