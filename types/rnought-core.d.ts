// What wasm-bindgen makes of worker/src/bin.
export function initSync(options: { module: WebAssembly.Module }): unknown;
export function answer(request: Uint8Array): Uint8Array<ArrayBuffer>;
