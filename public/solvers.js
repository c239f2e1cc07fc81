// Fetches and compiles WebAssembly, and starts workers on it.

/**
 * Compiles while the bytes arrive, whatever media type the server gives them.
 * @param {string} file
 * @param {HTMLProgressElement | null} progress Counts the bytes.
 */
export async function compile(file, progress) {
  const response = await fetch(new URL(file, import.meta.url));
  if (!response.ok || !response.body) throw new Error(`${file}: ${response.status}`);
  const counter = new TransformStream({
    transform(/** @type {Uint8Array} */ bytes, controller) {
      if (progress) progress.value += bytes.length;
      controller.enqueue(bytes);
    },
  });
  const headers = { "Content-Type": "application/wasm" };
  return WebAssembly.compileStreaming(new Response(response.body.pipeThrough(counter), { headers }));
}

/** The best that has arrived. @type {{ name: string, module: WebAssembly.Module } | undefined} */
let solver;

/** @param {HTMLProgressElement | null} progress */
export async function fetchSmall(progress) {
  solver = { name: "rnought-core", module: await compile("rnought-core_bg.wasm", progress) };
}

export async function fetchWhole() {
  const notice = document.getElementById("fetching");
  const progress = notice?.querySelector("progress") ?? null;
  if (progress) progress.value = 0;
  notice?.removeAttribute("hidden");
  try {
    solver = { name: "rnought-full", module: await compile("rnought-full_bg.wasm", progress) };
  } finally {
    notice?.setAttribute("hidden", "");
  }
}

export function newWorker(program = solver) {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.postMessage(program);
  return worker;
}

export async function newWriter() {
  return newWorker({ name: "rnought-writer", module: await compile("rnought-writer_bg.wasm", null) });
}
