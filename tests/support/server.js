// Serves the built site from a sub-path, as a course page or GitHub Pages would.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const SITE = fileURLToPath(new URL("../../dist", import.meta.url));
const PREFIX = "/course/rnought/";
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

/** `extra` maps further paths to their contents. `served` collects what was sent, and `folder` can be swapped. */
export async function serve({ extra = {} } = {}) {
  const site = { folder: SITE, served: new Map(), extra };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const name = pathname.slice(PREFIX.length) || "index.html";
    const body = pathname.startsWith(PREFIX) && (extra[name] ?? (await readFile(join(site.folder, name)).catch(() => null)));
    if (body) site.served.set(name, body);
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(body || "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  site.url = `http://127.0.0.1:${server.address().port}${PREFIX}`;
  site.close = () => {
    server.closeAllConnections();
    server.close();
  };
  return site;
}
