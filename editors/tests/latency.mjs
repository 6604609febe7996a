// Prints how long the language server takes on a file of 10,000 lines. Each request follows an edit at once, so its
// time includes analysing the file again.
import { mkdtempSync, rmdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "./client.mjs";

const ROUNDS = 21;
const part = (/** @type {number} */ n) => `// Sums up the orders of shop ${n}.
export total${n}(orders, limit) {
  var sum = 0;
  for (order in orders) {
    if (order.price * order.count > limit) continue;
    sum += math.round(order.price * order.count);
  }
  return {label: "shop \${limit}", sum: sum + total${Math.max(n - 1, 0)}(orders.slice(1), limit).sum};
}

`;

const folder = mkdtempSync(join(tmpdir(), "quartz-"));
const client = await new Client(folder).start();
await client.tell("didOpen", "main.qz", { text: Array.from({ length: 1000 }, (_, n) => part(n)).join("") });
const start = { line: 5002, character: 0 };
const contentChanges = [{ range: { start, end: start }, text: " " }];
const parameters = { position: { line: 5001, character: 9 }, newName: "other" };

const requests = ["definition", "hover", "references", "rename", "completion", "documentSymbol", "formatting"];
for (const method of ["diagnostics", ...requests]) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const begun = performance.now();
    const diagnostics = client.tell("didChange", "main.qz", { contentChanges });
    await (method === "diagnostics" ? diagnostics : client.ask(method, "main.qz", parameters));
    times.push(performance.now() - begun);
    await diagnostics;
  }
  console.log(method.padEnd(16), `${times.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(0)} ms`);
}
await client.stop();
rmdirSync(folder);
