// Loads the modules that are compiled from `src/wasm`. Where there is no WebAssembly with SIMD, or no address space for its
// memory, an engine that needs a module is left out, and the others do its work.
import { reserveMemory, spareAddressSpace } from './budget.js';
import { LimitError } from './errors.js';

/** What every module exports. Any other constant or variable is exported as a `Global`, and an array as its address. */
export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
}

export interface Global {
  value: number;
}

/** Of a module that takes its arrays from `wasm/arrays.ts`. */
export interface ArrayExports extends Exports {
  reset(): void;
  newIntegers(length: number): number;
  takeWork(): number;
}

export class Overflow extends LimitError {
  constructor() {
    super('memory', 'the formula is too large for the 2 GB that WebAssembly can have');
  }
}

/** What `wasm/host.ts` declares. */
const HOST = {
  reserve: reserveMemory,
  overflow(): never {
    throw new Overflow();
  },
};

declare const WebAssembly: {
  readonly Module: new (binary: Uint8Array) => object;
  readonly Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

/** V8 reserves this much address space for each memory, so that no access needs a check. */
const RESERVED_BYTES = 10 * 2 ** 30;
const modules = new Map<string, object>();

/** Of a module in base 64. Each instance has a memory of its own. */
export function instantiate<E extends Exports>(text: string): E | undefined {
  if (spareAddressSpace() < RESERVED_BYTES) return undefined;
  try {
    const module = modules.get(text) ?? new WebAssembly.Module(bytesOf(atob(text)));
    modules.set(text, module);
    return new WebAssembly.Instance(module, { host: HOST }).exports as E;
  } catch {
    return undefined;
  }
}

/** For a module that is also there in JavaScript. Where address space is short, it leaves that to two that are not. */
export function instantiateOr<E extends Exports>(text: string, translation: (host: object) => unknown): E {
  return (spareAddressSpace() < 3 * RESERVED_BYTES ? undefined : instantiate<E>(text)) ?? (translation(HOST) as E);
}

/** An instance takes gigabytes of address space until it is collected, so one whose memory has stayed small is used again. */
export class Spare<E extends { peakBytes(): number }> {
  private kept: E | undefined = undefined;

  constructor(private readonly mostBytes: number) {}

  take(): E | undefined {
    const { kept } = this;
    this.kept = undefined;
    return kept;
  }

  /** The caller must not use it afterwards. */
  offer(code: E): void {
    if (code.peakBytes() <= this.mostBytes) this.kept = code;
  }
}

/** As integers of 32 bits. Gives the address of the copy. */
export function copyInto(code: ArrayExports, array: ArrayLike<number>): number {
  const address = code.newIntegers(array.length);
  new Int32Array(code.memory.buffer, address, array.length).set(array);
  return address;
}

function bytesOf(characters: string): Uint8Array {
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}
