// One message brings the compiled solver, and every other is a request, which may arrive before that has started.

/** @typedef {{ name: string, module: WebAssembly.Module }} Compiled */
/** @typedef {typeof import("./rnought-core.js")} Solver */

/** @type {(compiled: Compiled) => void} */
let receive;
/** @type {Promise<Solver>} */
const solver = new Promise((resolve) => (receive = resolve)).then(async ({ name, module }) => {
  const bindings = await import(`./${name}.js`);
  bindings.initSync({ module });
  // Only from now does the page count the time of a request.
  self.postMessage(null);
  return bindings;
});

/** @param {MessageEvent<Compiled | Uint8Array>} message */
self.onmessage = ({ data }) => {
  if (!(data instanceof Uint8Array)) return receive(data);
  solver
    .then(({ answer }) => answer(data))
    .then((response) => self.postMessage(response, { transfer: [response.buffer] }))
    // The page hears of an error, but not of a rejected promise.
    .catch(reportError);
};
