// What wasm-bindgen makes of app/src/lib.rs.
export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
export function start(newWorker: (core: boolean) => Worker, loadEditor: () => Promise<unknown>): void;
