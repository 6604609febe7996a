"use strict";

class Body {
  constructor(mass, radius, tilt) {
    const speed = radius > 0 ? 1 / Math.sqrt(radius) : 0;
    this.mass = mass;
    this.x = radius;
    this.y = 0;
    this.z = radius * tilt;
    this.vx = 0;
    this.vy = speed;
    this.vz = speed * tilt;
  }
}

function advance(bodies, dt) {
  const count = bodies.length;
  for (let i = 0; i < count; i++) {
    const a = bodies[i];
    let { x, y, z, vx, vy, vz, mass } = a;
    for (let j = i + 1; j < count; j++) {
      const b = bodies[j];
      const dx = x - b.x, dy = y - b.y, dz = z - b.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = dt / (squared * Math.sqrt(squared));
      const onA = b.mass * pull, onB = mass * pull;
      vx -= dx * onA;
      vy -= dy * onA;
      vz -= dz * onA;
      b.vx += dx * onB;
      b.vy += dy * onB;
      b.vz += dz * onB;
    }
    a.vx = vx;
    a.vy = vy;
    a.vz = vz;
    a.x = x + dt * vx;
    a.y = y + dt * vy;
    a.z = z + dt * vz;
  }
}

function energy(bodies) {
  let total = 0;
  bodies.forEach((a, i) => {
    total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
    for (const b of bodies.slice(i + 1)) {
      const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
      total -= a.mass * b.mass / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  });
  return total;
}

function main(steps) {
  const bodies = [
    new Body(1, 0, 0),
    new Body(0.001, 5.2, 0.02),
    new Body(0.0003, 9.5, -0.04),
    new Body(0.00004, 19.2, 0.01),
    new Body(0.00005, 30.1, -0.03),
  ];
  console.log(energy(bodies).toFixed(14));
  for (let step = 0; step < steps; step++) advance(bodies, 0.01);
  console.log(energy(bodies).toFixed(14));
}

main(Number(process.argv[2] ?? 2200000));
