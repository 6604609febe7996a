"use strict";

// The Lua twin records no stack trace either.
Error.stackTraceLimit = 0;

const TEAMS = ["engine", "editor", "network", "audio", "tools"];

let seed = 1;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

class Heap {
  constructor(comesFirst) {
    this.comesFirst = comesFirst;
    this.items = [];
  }

  isEmpty() { return this.items.length === 0; }

  add(item) {
    let at = this.items.length;
    this.items.push(item);
    while (at > 0 && this.comesFirst(item, this.items[(at - 1) >> 1])) {
      this.items[at] = this.items[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    this.items[at] = item;
  }

  take() {
    const items = this.items;
    const first = items[0];
    const moved = items.pop();
    let at = 0;
    while (2 * at + 1 < items.length) {
      let child = 2 * at + 1;
      if (child + 1 < items.length && this.comesFirst(items[child + 1], items[child])) child++;
      if (!this.comesFirst(items[child], moved)) break;
      items[at] = items[child];
      at = child;
    }
    if (at < items.length) items[at] = moved;
    return first;
  }
}

class JobFailure extends Error {
  constructor(job, reason) {
    super(`job ${job.id}: ${reason}`);
    this.reason = reason;
  }
}

class Job {
  constructor(id, kind, size) {
    this.id = id;
    this.kind = kind;
    this.size = size;
    this.team = TEAMS[random(TEAMS.length)];
    this.priority = random(4);
    this.dependents = [];
    this.waitingFor = 0;
    this.attempts = 0;
    this.readyAt = 0;
  }

  after(other) {
    other.dependents.push(this);
    this.waitingFor++;
  }

  duration(worker) { return Math.ceil(this.size / worker.speed) | 0; }
  finish(worker) {}
}

class Compile extends Job {
  constructor(id) {
    super(id, "compile", 20 + random(200));
    this.unit = `${this.team}/unit${random(40)}`;
  }

  duration(worker) { return worker.cache.has(this.unit) ? 2 : super.duration(worker); }
  finish(worker) { worker.cache.set(this.unit, this.id); }
}

class Link extends Job {
  constructor(id, inputs) {
    super(id, "link", 15 * inputs.length);
    for (const input of inputs) this.after(input);
  }

  duration(worker) { return 5 + super.duration(worker); }
}

class Test extends Job {
  constructor(id, program) {
    super(id, "test", 10 + random(90));
    this.after(program);
  }

  finish(worker) {
    if (random(100) === 0) throw new JobFailure(this, worker.speed < 3 ? "timeout" : "flaky");
  }
}

class Farm {
  constructor(comesFirst, workers = 12) {
    this.now = 0;
    this.posted = 0;
    this.events = new Heap((a, b) => a.time < b.time || (a.time === b.time && a.order < b.order));
    this.ready = new Heap(comesFirst);
    this.listeners = {};
    this.idle = [];
    for (let i = 0; i < workers; i++) this.idle.push({ speed: 1 + i % 4, cache: new Map() });
  }

  on(name, listener) {
    if (this.listeners[name] === undefined) this.listeners[name] = [];
    this.listeners[name].push(listener);
  }

  emit(name, subject) {
    for (const listener of this.listeners[name]) listener(subject);
  }

  post(delay, kind, subject, worker = undefined) {
    this.posted++;
    this.events.add({ time: this.now + delay, order: this.posted, kind, subject, worker });
  }

  release(job) {
    job.readyAt = this.now;
    this.ready.add(job);
  }

  complete(job, worker) {
    this.idle.push(worker);
    try {
      job.finish(worker);
    } catch (error) {
      if (!(error instanceof JobFailure)) throw error;
      this.emit("failed", error);
      this.post(10 * job.attempts, "retry", job);
      return;
    }
    this.emit("finished", job);
    for (const dependent of job.dependents) {
      dependent.waitingFor--;
      if (dependent.waitingFor === 0) this.release(dependent);
    }
  }

  dispatch() {
    while (this.idle.length > 0 && !this.ready.isEmpty()) {
      const job = this.ready.take();
      const worker = this.idle.pop();
      job.attempts++;
      this.emit("started", job);
      this.post(job.duration(worker), "done", job, worker);
    }
  }

  run() {
    while (!this.events.isEmpty()) {
      const event = this.events.take();
      this.now = event.time;
      switch (event.kind) {
        case "call":
          event.subject();
          break;
        case "retry":
          this.release(event.subject);
          break;
        case "done":
          this.complete(event.subject, event.worker);
          break;
      }
      this.dispatch();
    }
  }
}

function submitBuild(farm, firstId) {
  const units = [];
  const count = 4 + random(20);
  for (let i = 0; i < count; i++) units.push(new Compile(firstId + i));
  const program = new Link(firstId + count, units);
  for (let i = 0; i < 8; i++) new Test(firstId + count + 1 + i, program);
  for (const unit of units) farm.release(unit);
}

function simulate(title, comesFirst, builds) {
  seed = 1;
  const farm = new Farm(comesFirst);
  const waited = {};
  const counts = {};
  const count = name => { counts[name] = (counts[name] ?? 0) + 1; };
  farm.on("started", job => { waited[job.team] = (waited[job.team] ?? 0) + farm.now - job.readyAt; });
  farm.on("finished", job => count(job.kind));
  farm.on("failed", failure => count(failure.reason));

  let submitted = 0;
  const submit = () => {
    submitBuild(farm, submitted * 100);
    submitted++;
    if (submitted % 50 === 0) {
      for (const worker of farm.idle) worker.cache = new Map();
    }
    if (submitted < builds) farm.post(random(90), "call", submit);
  };
  farm.post(0, "call", submit);
  farm.run();

  const describe = totals => Object.keys(totals).sort().map(name => `${name} ${totals[name]}`).join(", ");
  console.log(`${title}: done at ${farm.now}; ${describe(counts)}`);
  console.log(`waited: ${describe(waited)}`);
}

function main(builds) {
  simulate("oldest first", (a, b) => a.id < b.id, builds);
  simulate("smallest first", (a, b) => a.size !== b.size ? a.size < b.size : a.id < b.id, builds);
  simulate("by priority", (a, b) => a.priority !== b.priority ? a.priority > b.priority : a.id < b.id, builds);
}

main(Number(process.argv[2] ?? 2500));
