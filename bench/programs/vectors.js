"use strict";

class Vector {
  constructor(x, y, z) { this.x = x; this.y = y; this.z = z; }
  plus(other) { return new Vector(this.x + other.x, this.y + other.y, this.z + other.z); }
  minus(other) { return new Vector(this.x - other.x, this.y - other.y, this.z - other.z); }
  times(factor) { return new Vector(this.x * factor, this.y * factor, this.z * factor); }
  dot({ x, y, z }) { return this.x * x + this.y * y + this.z * z; }
  cross({ x, y, z }) { return new Vector(this.y * z - this.z * y, this.z * x - this.x * z, this.x * y - this.y * x); }
  unit() { return this.times(1 / Math.sqrt(this.dot(this))); }
}

// With fractions in the first vector, V8 lays out the fields as doubles from the start.
const MAGNET = new Vector(0.5, -1.5, 0.25), UP = new Vector(0, 1, 0), DT = 0.01;

function move(spark) {
  let { position, velocity } = spark;
  const pull = MAGNET.minus(position).unit();
  const force = pull.times(9.5).plus(velocity.cross(UP).times(0.25));
  velocity = velocity.plus(force.times(DT));
  if (position.y < 0 && velocity.y < 0) velocity = velocity.minus(UP.times(2 * velocity.dot(UP)));
  spark.velocity = velocity;
  spark.position = position.plus(velocity.times(DT));
}

function main(steps) {
  const sparks = Array.from({ length: 200 }, (_, i) => ({
    position: new Vector(i / 20 - 5, 1 + i % 7, i % 11 - 5),
    velocity: new Vector(0.5, i / 100, -0.5),
  }));
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < sparks.length; i++) move(sparks[i]);
  }
  const sum = sparks.reduce((total, spark) => total.plus(spark.position), new Vector(0, 0, 0));
  console.log(sum.x.toFixed(6), sum.y.toFixed(6), sum.z.toFixed(6));
}

main(Number(process.argv[2] ?? 12000));
