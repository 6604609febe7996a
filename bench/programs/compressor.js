"use strict";

const WINDOW = 4096;
const SHORTEST = 3;
const LONGEST = 34;

const END = 256;
const SYMBOLS = END + 2 + LONGEST - SHORTEST;

let seed = 5;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

class BitWriter {
  constructor() {
    this.bytes = [];
    this.pending = 0;
    this.count = 0;
  }

  write(value, width = 1) {
    this.pending = this.pending << width | value;
    this.count += width;
    while (this.count >= 8) {
      this.count -= 8;
      this.bytes.push(this.pending >> this.count);
      this.pending &= (1 << this.count) - 1;
    }
  }

  finish() {
    if (this.count > 0) this.write(0, 8 - this.count);
    return this.bytes;
  }
}

class BitReader {
  constructor(bytes) {
    this.bytes = bytes;
    this.position = 0;
  }

  bit() {
    const at = this.position;
    if (at >> 3 >= this.bytes.length) throw new Error("the data is cut short");
    this.position++;
    return this.bytes[at >> 3] >> (7 - (at & 7)) & 1;
  }

  read(width) {
    let value = 0;
    for (let i = 0; i < width; i++) value = value << 1 | this.bit();
    return value;
  }
}

class Leaf {
  constructor(symbol, weight) {
    this.symbol = symbol;
    this.weight = weight;
  }

  assignCodes(codes, bits, width) { codes[this.symbol] = { bits, width }; }

  save(writer) {
    writer.write(1);
    writer.write(this.symbol, 9);
  }
}

class Branch {
  constructor(zero, one) {
    this.zero = zero;
    this.one = one;
    this.weight = zero.weight + one.weight;
  }

  assignCodes(codes, bits, width) {
    this.zero.assignCodes(codes, bits << 1, width + 1);
    this.one.assignCodes(codes, bits << 1 | 1, width + 1);
  }

  save(writer) {
    writer.write(0);
    this.zero.save(writer);
    this.one.save(writer);
  }
}

function loadTree(reader) {
  if (reader.bit() === 1) return new Leaf(reader.read(9), 0);
  return new Branch(loadTree(reader), loadTree(reader));
}

function buildTree(tokens) {
  const counts = new Int32Array(SYMBOLS);
  for (const token of tokens) counts[token.symbol]++;
  const nodes = [];
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    if (counts[symbol] > 0) nodes.push(new Leaf(symbol, counts[symbol]));
  }
  nodes.sort((a, b) => a.weight !== b.weight ? b.weight - a.weight : a.symbol - b.symbol);
  while (nodes.length > 1) {
    const branch = new Branch(nodes.pop(), nodes.pop());
    let at = nodes.length;
    while (at > 0 && nodes[at - 1].weight <= branch.weight) at--;
    nodes.splice(at, 0, branch);
  }
  return nodes[0];
}

class Matcher {
  constructor(data) {
    this.data = data;
    this.latest = new Int32Array(WINDOW).fill(-1);
    this.previous = new Int32Array(WINDOW).fill(-1);
  }

  hash(at) { return (this.data[at] << 7 ^ this.data[at + 1] << 4 ^ this.data[at + 2]) & (WINDOW - 1); }

  remember(at) {
    if (at + SHORTEST > this.data.length) return;
    const hash = this.hash(at);
    this.previous[at & (WINDOW - 1)] = this.latest[hash];
    this.latest[hash] = at;
  }

  longest(at, tries = 16) {
    const data = this.data;
    const limit = Math.min(LONGEST, data.length - at);
    const best = { length: 0, distance: 0 };
    if (limit < SHORTEST) return best;
    let earlier = this.latest[this.hash(at)];
    while (tries > 0 && earlier >= 0 && at - earlier < WINDOW) {
      let length = 0;
      while (length < limit && data[earlier + length] === data[at + length]) length++;
      if (length > best.length) {
        best.length = length;
        best.distance = at - earlier;
      }
      earlier = this.previous[earlier & (WINDOW - 1)];
      tries--;
    }
    return best;
  }
}

function tokenise(data) {
  const matcher = new Matcher(data);
  const tokens = [];
  let at = 0;
  while (at < data.length) {
    const match = matcher.longest(at);
    const repeats = match.length >= SHORTEST;
    tokens.push({ symbol: repeats ? END + 1 + match.length - SHORTEST : data[at], distance: match.distance });
    const next = at + (repeats ? match.length : 1);
    for (; at < next; at++) matcher.remember(at);
  }
  tokens.push({ symbol: END, distance: 0 });
  return tokens;
}

function pack(data) {
  const tokens = tokenise(data);
  const tree = buildTree(tokens);
  const codes = new Array(SYMBOLS);
  tree.assignCodes(codes, 0, 0);
  const writer = new BitWriter();
  tree.save(writer);
  for (const token of tokens) {
    const code = codes[token.symbol];
    writer.write(code.bits, code.width);
    if (token.symbol > END) writer.write(token.distance, 12);
  }
  return writer.finish();
}

function unpack(bytes) {
  const reader = new BitReader(bytes);
  const tree = loadTree(reader);
  const data = [];
  while (true) {
    let node = tree;
    while (node instanceof Branch) node = reader.bit() === 0 ? node.zero : node.one;
    if (node.symbol === END) return data;
    if (node.symbol < END) {
      data.push(node.symbol);
    } else {
      const start = data.length - reader.read(12);
      for (let i = 0; i < node.symbol - END - 1 + SHORTEST; i++) data.push(data[start + i]);
    }
  }
}

const CRC_TABLE = new Int32Array(256);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc & 1) === 1 ? crc >>> 1 ^ 0xEDB88320 : crc >>> 1;
  CRC_TABLE[byte] = crc;
}

function crc32(bytes) {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xFF] ^ crc >>> 8;
  return ~crc >>> 0;
}

function makeLog(lines) {
  const verbs = ["GET", "GET", "PUT", "DELETE"];
  const paths = ["/index.html", "/api/orders", "/api/users/search", "/static/app.css", "/images/logo.png"];
  const data = [];
  for (let i = 0; i < lines; i++) {
    const line = `10.0.${random(4)}.${random(256)} ${verbs[random(4)]} ${paths[random(5)]} took ${random(900)} ms\n`;
    for (let at = 0; at < line.length; at++) data.push(line.charCodeAt(at));
  }
  return data;
}

function main(files) {
  let before = 0;
  let after = 0;
  let checksum = 0;
  let packed = [];
  for (let file = 0; file < files; file++) {
    const data = makeLog(1000);
    packed = pack(data);
    if (crc32(unpack(packed)) !== crc32(data)) throw new Error("the data came back changed");
    before += data.length;
    after += packed.length;
    checksum += crc32(packed);
  }
  console.log(`${before} bytes packed into ${after}, checksum ${checksum}`);
  try {
    unpack(packed.slice(0, 500));
  } catch (error) {
    console.log(error.message);
  }
}

main(Number(process.argv[2] ?? 50));
