"use strict";

class Variable {
  constructor(solver, low, high) {
    this.solver = solver;
    this.allowed = new Uint8Array(high + 1).fill(1);
    this.low = low;
    this.high = high;
    this.size = high - low + 1;
    this.watchers = [];
  }

  isFixed() { return this.size === 1; }
  allows(value) { return value >= this.low && value <= this.high && this.allowed[value] === 1; }

  exclude(value) {
    if (!this.allows(value)) return true;
    if (this.isFixed()) return false;
    this.solver.trail.push({ variable: this, value });
    this.allowed[value] = 0;
    this.size--;
    while (!this.allowed[this.low]) this.low++;
    while (!this.allowed[this.high]) this.high--;
    for (const constraint of this.watchers) this.solver.schedule(constraint);
    return true;
  }

  keepWithin(low, high) {
    while (this.low < low) {
      if (!this.exclude(this.low)) return false;
    }
    while (this.high > high) {
      if (!this.exclude(this.high)) return false;
    }
    return true;
  }

  restore(value) {
    this.allowed[value] = 1;
    this.size++;
    this.low = Math.min(this.low, value);
    this.high = Math.max(this.high, value);
  }
}

class Constraint {
  constructor(variables) {
    this.variables = variables;
    this.queued = false;
  }
}

class Distinct extends Constraint {
  constructor(variables, offsets = new Array(variables.length).fill(0)) {
    super(variables);
    this.offsets = offsets;
  }

  propagate() {
    const variables = this.variables;
    for (let i = 0; i < variables.length; i++) {
      if (!variables[i].isFixed()) continue;
      const taken = variables[i].low + this.offsets[i];
      for (let j = 0; j < variables.length; j++) {
        if (j !== i && !variables[j].exclude(taken - this.offsets[j])) return false;
      }
    }
    return true;
  }
}

class Sum extends Constraint {
  constructor(variables, total, weights = new Array(variables.length).fill(1)) {
    super(variables);
    this.total = total;
    this.weights = weights;
  }

  propagate() {
    let least = 0;
    let most = 0;
    for (let i = 0; i < this.variables.length; i++) {
      const variable = this.variables[i];
      const weight = this.weights[i];
      least += weight * (weight > 0 ? variable.low : variable.high);
      most += weight * (weight > 0 ? variable.high : variable.low);
    }
    if (least > this.total || most < this.total) return false;
    for (let i = 0; i < this.variables.length; i++) {
      const variable = this.variables[i];
      const weight = this.weights[i];
      const rise = Math.floor((weight > 0 ? this.total - least : most - this.total) / Math.abs(weight));
      const fall = Math.floor((weight > 0 ? most - this.total : this.total - least) / Math.abs(weight));
      if (!variable.keepWithin(variable.high - fall, variable.low + rise)) return false;
    }
    return true;
  }
}

class Less extends Constraint {
  constructor(smaller, larger) { super([smaller, larger]); }

  propagate() {
    const smaller = this.variables[0];
    const larger = this.variables[1];
    return smaller.keepWithin(0, larger.high - 1) && larger.keepWithin(smaller.low + 1, larger.high);
  }
}

class Solver {
  constructor() {
    this.variables = [];
    this.trail = [];
    this.queue = [];
    this.guesses = 0;
  }

  variable(low, high) {
    const variable = new Variable(this, low, high);
    this.variables.push(variable);
    return variable;
  }

  require(constraint) {
    for (const variable of constraint.variables) variable.watchers.push(constraint);
    this.schedule(constraint);
  }

  schedule(constraint) {
    if (constraint.queued) return;
    constraint.queued = true;
    this.queue.push(constraint);
  }

  propagate(consistent) {
    while (this.queue.length > 0) {
      const constraint = this.queue.pop();
      constraint.queued = false;
      consistent = consistent && constraint.propagate();
    }
    return consistent;
  }

  undoTo(mark) {
    while (this.trail.length > mark) {
      const change = this.trail.pop();
      change.variable.restore(change.value);
    }
  }

  mostConstrained() {
    let best = undefined;
    for (const variable of this.variables) {
      if (!variable.isFixed() && (best === undefined || variable.size < best.size)) best = variable;
    }
    return best;
  }

  search(found) {
    const variable = this.mostConstrained();
    if (variable === undefined) return found();
    for (let value = variable.low; value <= variable.high; value++) {
      if (!variable.allows(value)) continue;
      const mark = this.trail.length;
      this.guesses++;
      const wantsMore = !this.propagate(variable.keepWithin(value, value)) || this.search(found);
      this.undoTo(mark);
      if (!wantsMore) return false;
    }
    return true;
  }
}

function tabulate(count, make) {
  const items = [];
  for (let i = 0; i < count; i++) items.push(make(i));
  return items;
}

function queens(solver, n) {
  const rows = tabulate(n, i => solver.variable(0, n - 1));
  solver.require(new Distinct(rows));
  solver.require(new Distinct(rows, tabulate(n, i => i)));
  solver.require(new Distinct(rows, tabulate(n, i => n - i)));
}

function magicSquare(solver, n) {
  const cells = tabulate(n * n, i => solver.variable(1, n * n));
  const line = (first, step) => new Sum(tabulate(n, i => cells[first + i * step]), n * (n * n + 1) / 2);
  solver.require(new Distinct(cells));
  for (let i = 0; i < n; i++) {
    solver.require(line(i * n, 1));
    solver.require(line(i, n));
  }
  solver.require(line(0, n + 1));
  solver.require(line(n - 1, n - 1));
  solver.require(new Less(cells[0], cells[n - 1]));
  solver.require(new Less(cells[n - 1], cells[n * n - n]));
}

function wordSum(solver, words) {
  const weights = {};
  const letters = [];
  for (let i = 0; i < words.length; i++) {
    let place = i === words.length - 1 ? -1 : 1;
    for (let at = words[i].length - 1; at >= 0; at--) {
      const letter = words[i][at];
      if (weights[letter] === undefined) letters.push(letter);
      weights[letter] = (weights[letter] ?? 0) + place;
      place *= 10;
    }
  }
  const digits = letters.map(letter => solver.variable(words.some(word => word.startsWith(letter)) ? 1 : 0, 9));
  solver.require(new Distinct(digits));
  solver.require(new Sum(digits, 0, letters.map(letter => weights[letter])));
}

function solve(title, pose, limit = 1000000) {
  const solver = new Solver();
  pose(solver);
  let count = 0;
  let first = "none";
  const found = () => {
    if (count === 0) first = solver.variables.map(variable => variable.low).join(" ");
    count++;
    return count < limit;
  };
  if (solver.propagate(true)) solver.search(found);
  console.log(`${title}: ${count} solutions in ${solver.guesses} guesses, first ${first}`);
}

function main(n) {
  solve("queens", solver => queens(solver, n));
  solve("magic square", solver => magicSquare(solver, 4), 4 * n * n);
  solve("money", solver => wordSum(solver, ["send", "more", "money"]));
  solve("sixty", solver => wordSum(solver, ["forty", "ten", "ten", "sixty"]));
}

main(Number(process.argv[2] ?? 10));
