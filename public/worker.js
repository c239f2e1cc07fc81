// The first message is the compiled solver, and every later one is a request.
import { answer, initSync } from "./rnought-worker.js";

/** @param {MessageEvent<WebAssembly.Module | Uint8Array>} message */
self.onmessage = ({ data }) => {
  if (data instanceof Uint8Array) {
    const response = answer(data);
    self.postMessage(response, { transfer: [response.buffer] });
  } else {
    initSync({ module: data });
  }
};
