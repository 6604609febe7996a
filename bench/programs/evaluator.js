"use strict";

class Constant {
  constructor(value) { this.value = value; }
  run() { return this.value; }
}

class Variable {
  constructor(slot) { this.slot = slot; }
  run(slots) { return slots[this.slot]; }
}

class Binary {
  constructor(left, right) { this.left = left; this.right = right; }
}

class Add extends Binary {
  run(slots) { return this.left.run(slots) + this.right.run(slots); }
}

class Multiply extends Binary {
  run(slots) { return this.left.run(slots) * this.right.run(slots); }
}

class Remainder extends Binary {
  run(slots) { return this.left.run(slots) % this.right.run(slots); }
}

class Less extends Binary {
  run(slots) { return this.left.run(slots) < this.right.run(slots); }
}

class Assign {
  constructor(variable, value) { this.slot = variable.slot; this.value = value; }
  run(slots) { slots[this.slot] = this.value.run(slots); }
}

class Block {
  constructor(statements) { this.statements = statements; }
  run(slots) {
    const statements = this.statements;
    for (let i = 0; i < statements.length; i++) statements[i].run(slots);
  }
}

class If {
  constructor(condition, yes, no) { this.condition = condition; this.yes = yes; this.no = no; }
  run(slots) {
    if (this.condition.run(slots)) this.yes.run(slots);
    else this.no.run(slots);
  }
}

class While {
  constructor(condition, body) { this.condition = condition; this.body = body; }
  run(slots) {
    while (this.condition.run(slots)) this.body.run(slots);
  }
}

const limit = Number(process.argv[2] ?? 40000);
const [start, value, steps, longest, total] = [0, 1, 2, 3, 4].map(slot => new Variable(slot));
const one = new Constant(1);
const step = new If(
  new Less(new Remainder(value, new Constant(2)), one),
  new Assign(value, new Multiply(value, new Constant(0.5))),
  new Assign(value, new Add(new Multiply(value, new Constant(3)), one)),
);
const chain = new Block([
  new Assign(start, new Add(start, one)),
  new Assign(value, start),
  new Assign(steps, new Constant(0)),
  new While(new Less(one, value), new Block([step, new Assign(steps, new Add(steps, one))])),
  new If(new Less(longest, steps), new Assign(longest, steps), new Block([])),
  new Assign(total, new Add(total, steps)),
]);
const slots = [0, 0, 0, 0, 0];
new While(new Less(start, new Constant(limit)), chain).run(slots);
console.log(`longest chain ${longest.run(slots)}, ${total.run(slots)} steps in all`);
