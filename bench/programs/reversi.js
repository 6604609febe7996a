"use strict";

const EMPTY = 0;
const BLACK = 1;
const WHITE = 2;
const WALL = 3;
const PASS = 0;
const UNBOUNDED = 1000000;

const DIRECTIONS = [-11, -10, -9, -1, 1, 9, 10, 11];
const CORNER_VALUES = [[100, -20, 10, 5], [-20, -50, -2, -2], [10, -2, 1, 1], [5, -2, 1, 0]];

let seed = 8;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

const SQUARES = [];
const VALUES = new Int32Array(100);
const KEYS = new Int32Array(300);
for (let row = 0; row < 8; row++) {
  for (let column = 0; column < 8; column++) {
    const square = 10 * row + column + 11;
    SQUARES.push(square);
    VALUES[square] = CORNER_VALUES[Math.min(row, 7 - row)][Math.min(column, 7 - column)];
    KEYS[100 * BLACK + square] = random(1 << 22);
    KEYS[100 * WHITE + square] = random(1 << 22);
  }
}

function opponent(colour) { return colour ^ 3; }

class Board {
  constructor() {
    this.cells = new Uint8Array(100).fill(WALL);
    this.hash = 0;
    for (const square of SQUARES) this.cells[square] = EMPTY;
    this.put(44, WHITE);
    this.put(45, BLACK);
    this.put(54, BLACK);
    this.put(55, WHITE);
  }

  put(square, colour) {
    this.hash += KEYS[100 * colour + square] - KEYS[100 * this.cells[square] + square];
    this.cells[square] = colour;
  }

  captures(square, step, colour) {
    let count = 0;
    let at = square + step;
    while (this.cells[at] === opponent(colour)) {
      at += step;
      count++;
    }
    return this.cells[at] === colour ? count : 0;
  }

  isLegal(square, colour) {
    if (this.cells[square] !== EMPTY) return false;
    for (let i = 0; i < 8; i++) {
      if (this.captures(square, DIRECTIONS[i], colour) > 0) return true;
    }
    return false;
  }

  moves(colour) { return SQUARES.filter(square => this.isLegal(square, colour)); }

  play(square, colour) {
    const turned = [];
    for (const step of DIRECTIONS) {
      for (let i = this.captures(square, step, colour); i > 0; i--) turned.push(square + i * step);
    }
    for (const disc of turned) this.put(disc, colour);
    this.put(square, colour);
    return { square, colour, turned };
  }

  undo(move) {
    this.put(move.square, EMPTY);
    for (const disc of move.turned) this.put(disc, opponent(move.colour));
  }

  lead(colour) {
    let lead = 0;
    for (const square of SQUARES) {
      if (this.cells[square] !== EMPTY) lead += this.cells[square] === colour ? 1 : -1;
    }
    return lead;
  }
}

class Player {
  constructor(name, depth = 3) {
    this.name = name;
    this.depth = depth;
    this.known = new Map();
    this.best = PASS;
    this.positions = 0;
    this.points = 0;
  }

  choose(board, colour) {
    this.known = new Map();
    for (let depth = 1; depth <= this.depth; depth++) this.search(board, colour, depth, -UNBOUNDED, UNBOUNDED);
    return this.best;
  }

  settles(entry, alpha, beta) {
    switch (entry.bound) {
      case "lower":
        return entry.score >= beta;
      case "upper":
        return entry.score <= alpha;
      default:
        return true;
    }
  }

  search(board, colour, depth, alpha, beta, passed = false) {
    this.positions++;
    if (depth === 0) return this.evaluate(board, colour);
    const key = board.hash * 2 + colour;
    const entry = this.known.get(key);
    if (entry !== undefined && entry.depth >= depth && this.settles(entry, alpha, beta)) return entry.score;

    const moves = board.moves(colour);
    if (moves.length === 0) {
      if (passed) return 1000 * board.lead(colour);
      return 0 - this.search(board, opponent(colour), depth, 0 - beta, 0 - alpha, true);
    }
    const hint = entry === undefined ? PASS : entry.move;
    const promise = square => (square === hint ? 1000 : VALUES[square]) * 100 - square;
    moves.sort((a, b) => promise(b) - promise(a));

    const result = { depth, score: -UNBOUNDED, move: PASS, bound: "upper" };
    for (const square of moves) {
      const move = board.play(square, colour);
      // Negating a zero would give -0, and turn every score into a double.
      const score = 0 - this.search(board, opponent(colour), depth - 1, 0 - beta, 0 - alpha);
      board.undo(move);
      if (score <= result.score) continue;
      result.score = score;
      result.move = square;
      if (score <= alpha) continue;
      alpha = score;
      result.bound = score >= beta ? "lower" : "exact";
      if (score >= beta) break;
    }
    this.known.set(key, result);
    this.best = result.move;
    return result.score;
  }
}

class Greedy extends Player {
  evaluate(board, colour) { return board.lead(colour); }
}

class Positional extends Player {
  evaluate(board, colour) {
    let score = 0;
    for (const square of SQUARES) {
      if (board.cells[square] === colour) score += VALUES[square];
      else if (board.cells[square] !== EMPTY) score -= VALUES[square];
    }
    return score;
  }
}

class Mobile extends Positional {
  evaluate(board, colour) {
    const freedom = board.moves(colour).length - board.moves(opponent(colour)).length;
    return super.evaluate(board, colour) + 8 * freedom;
  }
}

function nameOf(square) { return `${'abcdefgh'[square % 10 - 1]}${Math.floor(square / 10)}`; }

function playGame(black, white) {
  const board = new Board();
  const record = [];
  let colour = BLACK;
  let passes = 0;
  while (passes < 2) {
    const moves = board.moves(colour);
    if (moves.length === 0) {
      passes++;
    } else {
      const player = colour === BLACK ? black : white;
      const square = record.length < 4 ? moves[random(moves.length)] : player.choose(board, colour);
      board.play(square, colour);
      record.push(nameOf(square));
      passes = 0;
    }
    colour = opponent(colour);
  }
  const lead = board.lead(BLACK);
  black.points += lead;
  white.points -= lead;
  console.log(`${black.name} against ${white.name}: ${lead}, ending ${record.slice(-4).join(' ')}`);
}

function main(games) {
  const players = [new Greedy("greedy", 4), new Positional("positional", 4), new Mobile("mobile")];
  for (let game = 0; game < games; game++) playGame(players[game % 3], players[(game + 1) % 3]);
  for (const player of players) console.log(`${player.name}: ${player.points} points, ${player.positions} positions`);
}

main(Number(process.argv[2] ?? 3));
