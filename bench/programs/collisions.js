"use strict";

const SIDE = 400;
const CELL = 16;

let seed = 314;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  plus(other) { return new Point(this.x + other.x, this.y + other.y); }
  minus(other) { return new Point(this.x - other.x, this.y - other.y); }
  times(factor) { return new Point(this.x * factor, this.y * factor); }
  dot(other) { return this.x * other.x + this.y * other.y; }
  length() { return Math.sqrt(this.dot(this)); }
  unit() { return this.times(1 / this.length()); }
}

class Shape {
  constructor(id, kind, reach) {
    this.id = id;
    this.kind = kind;
    this.reach = reach;
    this.mass = reach * reach;
    this.centre = new Point(10.5 + random(SIDE - 20), 10.25 + random(SIDE - 20));
    this.velocity = new Point(random(200) / 10 - 9.95, random(200) / 10 - 9.95);
    this.axes = [];
  }

  move(dt) {
    const centre = this.centre.plus(this.velocity.times(dt));
    const velocity = this.velocity;
    if ((centre.x < this.reach && velocity.x < 0) || (centre.x > SIDE - this.reach && velocity.x > 0)) {
      velocity.x = -velocity.x;
    }
    if ((centre.y < this.reach && velocity.y < 0) || (centre.y > SIDE - this.reach && velocity.y > 0)) {
      velocity.y = -velocity.y;
    }
    this.centre = centre;
  }
}

class Circle extends Shape {
  constructor(id, radius) { super(id, "circle", radius); }

  project(axis) {
    const middle = this.centre.dot(axis);
    return { low: middle - this.reach, high: middle + this.reach };
  }
}

class Polygon extends Shape {
  constructor(id, kind, corners) {
    super(id, kind, corners.reduce((reach, corner) => Math.max(reach, corner.length()), 0));
    this.corners = corners;
    for (let i = 0; i < corners.length; i++) {
      const edge = corners[(i + 1) % corners.length].minus(corners[i]);
      this.axes.push(new Point(edge.y, -edge.x).unit());
    }
  }

  project(axis) {
    let low = Infinity;
    let high = -Infinity;
    for (const corner of this.corners) {
      const distance = corner.dot(axis);
      low = Math.min(low, distance);
      high = Math.max(high, distance);
    }
    const middle = this.centre.dot(axis);
    return { low: middle + low, high: middle + high };
  }
}

class Box extends Polygon {
  constructor(id, x, y = x) {
    super(id, "box", [new Point(-x, -y), new Point(x, -y), new Point(x, y), new Point(-x, y)]);
    this.axes = this.axes.slice(0, 2);
  }
}

function makeShape(id) {
  const size = 2.5 + random(30) / 10;
  switch (random(6)) {
    case 0: case 1: case 2:
      return new Circle(id, size);
    case 3:
      return new Box(id, size);
    case 4:
      return new Box(id, size, size / 2);
    default:
      return new Polygon(id, "wedge", [
        new Point(-size, -size / 2), new Point(size, -size / 3), new Point(size / 4, size),
      ]);
  }
}

function findContact(a, b) {
  const between = b.centre.minus(a.centre);
  const distance = between.length();
  if (distance >= a.reach + b.reach || distance === 0) return undefined;
  const direction = between.times(1 / distance);
  if (a instanceof Circle && b instanceof Circle) return { normal: direction, depth: a.reach + b.reach - distance };

  const contact = { normal: direction, depth: Infinity };
  const overlapsAlong = axis => {
    const first = a.project(axis);
    const second = b.project(axis);
    const depth = Math.min(first.high - second.low, second.high - first.low);
    if (depth < contact.depth) {
      contact.depth = depth;
      contact.normal = axis.dot(between) < 0 ? axis.times(-1) : axis;
    }
    return depth > 0;
  };
  return overlapsAlong(direction) && a.axes.every(overlapsAlong) && b.axes.every(overlapsAlong) ? contact : undefined;
}

function bounce(a, b, contact) {
  const normal = contact.normal;
  const share = b.mass / (a.mass + b.mass);
  a.centre = a.centre.minus(normal.times(contact.depth * share / 2));
  b.centre = b.centre.plus(normal.times(contact.depth * (1 - share) / 2));
  const approach = a.velocity.minus(b.velocity).dot(normal);
  if (approach <= 0) return;
  a.velocity = a.velocity.minus(normal.times(2 * approach * share));
  b.velocity = b.velocity.plus(normal.times(2 * approach * (1 - share)));
}

class Grid {
  constructor() { this.cells = new Map(); }

  insert(shape, meet) {
    const cellOf = position => Math.floor(position / CELL) + 8;
    const right = cellOf(shape.centre.x + shape.reach);
    const top = cellOf(shape.centre.y - shape.reach);
    const bottom = cellOf(shape.centre.y + shape.reach);
    for (let column = cellOf(shape.centre.x - shape.reach); column <= right; column++) {
      for (let row = top; row <= bottom; row++) {
        const key = column << 10 | row;
        const cell = this.cells.get(key);
        if (cell === undefined) {
          this.cells.set(key, [shape]);
        } else {
          for (const other of cell) meet(other, shape);
          cell.push(shape);
        }
      }
    }
  }
}

class World {
  constructor(count) {
    this.shapes = [];
    for (let id = 0; id < count; id++) this.shapes.push(makeShape(id));
    this.touching = new Set();
    this.tested = 0;
    this.hits = {};
  }

  candidates() {
    const grid = new Grid();
    const seen = new Set();
    const pairs = [];
    const meet = (a, b) => {
      const key = a.id << 12 | b.id;
      if (seen.has(key)) return;
      seen.add(key);
      pairs.push({ key, a, b });
    };
    for (const shape of this.shapes) grid.insert(shape, meet);
    return pairs;
  }

  countHit(a, b) {
    const name = a.kind < b.kind ? `${a.kind} and ${b.kind}` : `${b.kind} and ${a.kind}`;
    this.hits[name] = (this.hits[name] ?? 0) + 1;
  }

  step(dt = 0.05) {
    for (const shape of this.shapes) shape.move(dt);
    const touching = new Set();
    for (const pair of this.candidates()) {
      this.tested++;
      const contact = findContact(pair.a, pair.b);
      if (contact === undefined) continue;
      bounce(pair.a, pair.b, contact);
      touching.add(pair.key);
      if (!this.touching.has(pair.key)) this.countHit(pair.a, pair.b);
    }
    this.touching = touching;
  }
}

function main(steps) {
  const world = new World(600);
  for (let step = 0; step < steps; step++) world.step();
  for (const name of Object.keys(world.hits).sort()) console.log(`${name}: ${world.hits[name]}`);
  const sum = world.shapes.reduce((total, shape) => total.plus(shape.centre), new Point(0, 0));
  console.log(`${world.tested} pairs tested, centres add up to ${sum.x.toFixed(4)}, ${sum.y.toFixed(4)}`);
}

main(Number(process.argv[2] ?? 280));
