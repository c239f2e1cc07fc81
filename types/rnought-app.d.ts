// What wasm-bindgen makes of app/src/lib.rs.
export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
export function start(
  newWorker: () => Worker,
  fetchWhole: () => Promise<void>,
  loadEditor: () => Promise<unknown>,
  newWriter: () => Promise<Worker>,
): void;
