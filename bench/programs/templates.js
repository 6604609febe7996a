"use strict";

let seed = 77;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

const ENTITIES = { "<": "&lt;", ">": "&gt;", "&": "&amp;", "\"": "&quot;" };

function escapeHtml(text) {
  return text.replace(/[<>&"]/g, character => ENTITIES[character]);
}

const FILTERS = {
  upper: (value, option) => value.toUpperCase(),
  escape: (value, option) => escapeHtml(value),
  count: (value, option) => value.length,
  join: (value, option) => value.join(option),
  otherwise: (value, option) => value ?? option,
  pad: (value, option) => String(value).padStart(Number(option), "0"),
  money: (value, option) => `${option}${Math.floor(value / 100)}.${String(value % 100).padStart(2, '0')}`,
  cut: (value, option) => value.length > Number(option) ? value.slice(0, Number(option)) + "..." : value,
};

class Scope {
  constructor(names, outer = undefined) {
    this.names = names;
    this.outer = outer;
  }

  find(name) {
    for (let scope = this; scope !== undefined; scope = scope.outer) {
      const value = scope.names[name];
      if (value !== undefined) return value;
    }
    return undefined;
  }
}

function compileExpression(text) {
  const stages = text.split("|");
  const path = stages[0].split(".");
  let evaluate = scope => {
    let value = scope.find(path[0]);
    for (let i = 1; i < path.length && value !== undefined; i++) value = value[path[i]];
    return value;
  };
  for (const stage of stages.slice(1)) {
    const parts = stage.split(":");
    const filter = FILTERS[parts[0]];
    if (filter === undefined) throw new Error(`unknown filter ${parts[0]}`);
    const option = parts.length > 1 ? parts[1] : "";
    const input = evaluate;
    evaluate = scope => filter(input(scope), option);
  }
  return evaluate;
}

function renderAll(nodes, scope, out) {
  for (const node of nodes) node.render(scope, out);
}

class Literal {
  constructor(text) { this.text = text; }
  render(scope, out) { out.text += this.text; }
}

class Tag {
  constructor(expression) { this.evaluate = compileExpression(expression); }
}

class Output extends Tag {
  render(scope, out) { out.text += this.evaluate(scope) ?? ""; }
}

class Condition extends Tag {
  constructor(expression, yes, no) {
    super(expression);
    this.yes = yes;
    this.no = no;
  }

  render(scope, out) {
    const value = this.evaluate(scope);
    renderAll(value ? this.yes : this.no, scope, out);
  }
}

class Loop extends Tag {
  constructor(name, expression, body) {
    super(expression);
    this.name = name;
    this.body = body;
  }

  render(scope, out) {
    const items = this.evaluate(scope);
    for (let i = 0; i < items.length; i++) {
      const names = { loop: { number: i + 1, odd: i % 2 === 0, last: i === items.length - 1 } };
      names[this.name] = items[i];
      renderAll(this.body, new Scope(names, scope), out);
    }
  }
}

class Include {
  constructor(engine, name) {
    this.engine = engine;
    this.name = name;
  }

  render(scope, out) { renderAll(this.engine.load(this.name), scope, out); }
}

class Parser {
  constructor(engine, source) {
    this.engine = engine;
    this.source = source;
    this.at = 0;
    this.closer = "";
  }

  block() {
    const nodes = [];
    while (true) {
      const open = this.source.indexOf("{{", this.at);
      const text = this.source.slice(this.at, open < 0 ? this.source.length : open);
      if (text !== "") nodes.push(new Literal(text));
      this.closer = "";
      if (open < 0) return nodes;
      const close = this.source.indexOf("}}", open);
      if (close < 0) throw new Error("a tag is never closed");
      this.at = close + 2;
      const words = this.source.slice(open + 2, close).trim().split(/\s+/);
      if (words[0] === "else" || words[0] === "end") {
        this.closer = words[0];
        return nodes;
      }
      nodes.push(this.tag(words));
    }
  }

  ended(node, keyword) {
    if (this.closer !== "end") throw new Error(`${keyword} has no end`);
    return node;
  }

  tag(words) {
    switch (words[0]) {
      case "if": {
        const yes = this.block();
        return this.ended(new Condition(words[1], yes, this.closer === "else" ? this.block() : []), "if");
      }
      case "for":
        return this.ended(new Loop(words[1], words[3], this.block()), "for");
      case "include":
        return new Include(this.engine, words[1]);
      default:
        return new Output(words[0]);
    }
  }
}

class Engine {
  constructor(sources) {
    this.sources = sources;
    this.compiled = new Map();
  }

  load(name) {
    if (!this.compiled.has(name)) {
      if (this.sources[name] === undefined) throw new Error(`no template named ${name}`);
      this.compiled.set(name, new Parser(this, this.sources[name]).block());
    }
    return this.compiled.get(name);
  }

  render(name, data) {
    const out = { text: "" };
    renderAll(this.load(name), new Scope(data), out);
    return out.text;
  }
}

const SOURCES = {
  page: "<h1>{{ shop.name|upper }}</h1>{{ include greeting }}<p>{{ products|count }} products</p><table>" +
    "{{ for product in products }}{{ include row }}{{ end }}</table>",
  greeting: "{{ if user }}<p>Hello, {{ user.name|escape }}!</p>{{ else }}<a href='/login'>Sign in</a>{{ end }}",
  row: "<tr class='{{ if loop.odd }}odd{{ else }}even{{ end }}'><td>{{ loop.number|pad:3 }}</td>" +
    "<td>{{ product.name|cut:18|escape }}</td><td>{{ product.price|money:$ }}</td>" +
    "<td>{{ if product.stock }}{{ product.stock }} left{{ else }}sold out{{ end }}</td>" +
    "<td>{{ product.maker.name|otherwise:unknown }}</td><td>{{ product.sizes|join:/ }}</td><td>" +
    "{{ for tag in product.tags }}<b>{{ tag|upper }}</b>{{ if loop.last }}.{{ else }}, {{ end }}{{ end }}</td></tr>\n",
  typo: "{{ shop.name|uper }}",
  unfinished: "{{ for product in products }}{{ product.name }}",
};

const WORDS = ["oak", "steel", "<new>", "lamp", "salt & pepper", "chair", "12\" pan", "wool"];

function makeProduct() {
  const product = {
    name: `${WORDS[random(8)]} ${WORDS[random(8)]} ${WORDS[random(8)]}`,
    price: 99 + random(20000),
    stock: random(5),
    sizes: [1 + random(9), 10 + random(30)],
    tags: [],
  };
  for (let count = random(4); count > 0; count--) product.tags.push(WORDS[random(8)]);
  if (random(3) > 0) product.maker = { name: `Works ${random(50)}` };
  return product;
}

function main(pages) {
  const catalogue = [];
  for (let i = 0; i < 500; i++) catalogue.push(makeProduct());
  let engine = undefined;
  let size = 0;
  let checksum = 0;
  for (let number = 0; number < pages; number++) {
    if (number % 20 === 0) engine = new Engine(SOURCES);
    const first = random(470);
    const data = { shop: {name: "Corner shop"}, products: catalogue.slice(first, first + 30) };
    if (number % 3 > 0) data.user = { name: `<guest ${number}>` };
    const page = engine.render("page", data);
    size += page.length;
    for (let at = 0; at < page.length; at += 61) checksum = (checksum * 31 + page.charCodeAt(at)) % 1000003;
  }
  console.log(`${size} characters, checksum ${checksum}`);
  for (const name of ["typo", "unfinished", "missing"]) {
    try {
      engine.render(name, {});
    } catch (error) {
      console.log(error.message);
    }
  }
}

main(Number(process.argv[2] ?? 2300));
