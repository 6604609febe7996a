"use strict";

const NAMES = ["x", "y", "rate", "total", "width", "offset"];
const OPERATORS = [" + ", " - ", " * ", " / "];

let seed = 99;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

function writeExpression(depth) {
  switch (depth === 0 ? random(2) : 2 + random(6)) {
    case 0: return String(random(1000));
    case 1: return NAMES[random(6)];
    case 2: return `(${writeExpression(depth - 1)})`;
    case 3: return `-max(${writeExpression(depth - 1)}, ${writeExpression(depth - 1)})`;
    default: return writeExpression(depth - 1) + OPERATORS[random(4)] + writeExpression(depth - 1);
  }
}

const isSpace = c => c === 32 || c === 10;
const isDigit = c => c >= 48 && c <= 57;
const isLetter = c => c >= 97 && c <= 122;

class Parser {
  at = 0;
  kind = "";
  text = "";

  constructor(source) {
    this.source = source;
    this.advance();
  }

  advance() {
    const source = this.source;
    let at = this.at;
    while (at < source.length && isSpace(source.charCodeAt(at))) at++;
    const start = at;
    if (at === source.length) {
      this.kind = "end";
    } else if (isDigit(source.charCodeAt(at))) {
      do at++; while (isDigit(source.charCodeAt(at)));
      this.kind = "number";
      this.text = source.slice(start, at);
    } else if (isLetter(source.charCodeAt(at))) {
      do at++; while (isLetter(source.charCodeAt(at)));
      this.kind = "name";
      this.text = source.slice(start, at);
    } else {
      this.kind = source[at++];
    }
    this.at = at;
  }

  accept(kind) {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind) {
    const text = this.text;
    if (!this.accept(kind)) throw new Error(`expected ${kind} at ${this.at}`);
    return text;
  }

  program() {
    const statements = [];
    while (this.kind !== "end") {
      const name = this.expect("name");
      this.expect("=");
      statements.push({ name, value: this.sum() });
      this.expect(";");
    }
    return statements;
  }

  sum() {
    let left = this.product();
    for (let operator; (operator = this.kind) === "+" || operator === "-";) {
      this.advance();
      left = { kind: "binary", operator, left, right: this.product() };
    }
    return left;
  }

  product() {
    let left = this.operand();
    for (let operator; (operator = this.kind) === "*" || operator === "/";) {
      this.advance();
      left = { kind: "binary", operator, left, right: this.operand() };
    }
    return left;
  }

  operand() {
    if (this.kind === "number") return { kind: "number", value: Number(this.expect("number")) };
    if (this.accept("-")) return { kind: "negate", operand: this.operand() };
    if (this.accept("(")) {
      const inner = this.sum();
      this.expect(")");
      return inner;
    }
    const name = this.expect("name");
    if (!this.accept("(")) return { kind: "variable", name };
    const operands = [this.sum()];
    while (this.accept(",")) operands.push(this.sum());
    this.expect(")");
    return { kind: "call", name, operands };
  }
}

function digest(node) {
  switch (node.kind) {
    case "number": return node.value;
    case "variable": return node.name.length;
    case "negate": return digest(node.operand) + 1;
    case "binary": return (digest(node.left) * 3 + digest(node.right) + node.operator.charCodeAt(0)) % 65521;
    default: return node.operands.reduce((sum, operand) => sum + digest(operand), 0);
  }
}

function main(rounds) {
  const source = Array.from({ length: 500 }, () => `${NAMES[random(6)]} = ${writeExpression(4)};\n`).join("");
  let checksum = 0;
  for (let round = 0; round < rounds; round++) {
    for (const statement of new Parser(source).program()) checksum += digest(statement.value);
  }
  console.log(`${source.length} characters, checksum ${checksum}`);
}

main(Number(process.argv[2] ?? 60));
