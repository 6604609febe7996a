// Serves the built page to this computer alone: node playground/serve.js [FOLDER]
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm" };

export async function serve(folder = join(import.meta.dirname, "../build/playground")) {
  const server = createServer(async (request, response) => {
    const name = basename(request.url?.split("?")[0] ?? "") || "index.html";
    try {
      const contents = await readFile(join(folder, name));
      response.writeHead(200, { "Content-Type": TYPES[extname(name)] ?? "text/plain" }).end(contents);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { server, address: `http://127.0.0.1:${port}/` };
}

if (process.argv[1] === import.meta.filename) console.log((await serve(process.argv[2])).address);
