// Loads the modules that are compiled from `src/wasm`. Where there is no WebAssembly with SIMD, or no address space for its
// memory, an engine that needs a module is left out, and the others do its work.

/** What every module exports. Any other constant or variable is exported as a `Global`, and an array as its address. */
export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
}

export interface Global {
  value: number;
}

declare const WebAssembly: {
  readonly Module: new (binary: Uint8Array) => object;
  readonly Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

const modules = new Map<string, object>();

/** Of a module in base 64, with the functions that its `host.ts` declares. Each instance has a memory of its own. */
export function instantiate<E extends Exports>(text: string, host = {}): E | undefined {
  try {
    const module = modules.get(text) ?? new WebAssembly.Module(bytesOf(atob(text)));
    modules.set(text, module);
    return new WebAssembly.Instance(module, { host }).exports as E;
  } catch {
    return undefined;
  }
}

function bytesOf(characters: string): Uint8Array {
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}
