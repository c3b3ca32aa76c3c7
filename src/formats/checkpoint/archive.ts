// Plain data as bytes, including what JSON lacks: bigints, infinities, typed arrays, and lists too long for one string.
//
// An archive is a row of records. Each is the line `SECTION TYPE BYTES`, and then so many bytes. A section is a typed array, or a
// list that is spread over records of the type `json`. Section 0 lists the data alone, and {"$": n} stands for section n.
import type { Budget, Steps } from '../../base/budget.js';

const TYPED = { Int32Array, Uint8Array, Float64Array };
type Typed = InstanceType<(typeof TYPED)[keyof typeof TYPED]>;

/** The items of a list in one record. */
const BATCH = 2048;
const NEWLINE = 10;

/** A list or an array that occurs twice is stored once. Any other iterable comes back as an array. */
export function* archivePieces(data: unknown): Generator<Uint8Array> {
  const sections = new Map<Iterable<unknown>, number>([[[data], 0]]);
  const toJson = (value: unknown): unknown => {
    if (typeof value === 'bigint') return { $hex: value.toString(16) };
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: `${value}` };
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value) && value.length <= BATCH) return value.map(toJson);
    if (!(Symbol.iterator in value))
      return Object.fromEntries(Object.entries(value).map(([key, own]) => [key, toJson(own)]));
    if (!sections.has(value as Typed)) sections.set(value as Typed, sections.size);
    return { $: sections.get(value as Typed) };
  };
  const encoder = new TextEncoder();
  for (const [section, number] of sections) {
    const type = Object.entries(TYPED).find(([, kind]) => section instanceof kind)?.[0];
    const record = (bytes: Uint8Array): Uint8Array[] => [
      encoder.encode(`${number} ${type ?? 'json'} ${bytes.length}\n`),
      bytes,
    ];
    if (type !== undefined) {
      const { buffer, byteOffset, byteLength } = section as Typed;
      yield* record(new Uint8Array(buffer, byteOffset, byteLength));
      continue;
    }
    const batch: unknown[] = [];
    for (const item of section)
      if (batch.push(toJson(item)) === BATCH) yield* record(encoder.encode(JSON.stringify(batch.splice(0))));
    yield* record(encoder.encode(JSON.stringify(batch)));
  }
}

/** The bytes must be known to be whole. */
export function* parseArchive(bytes: Uint8Array, budget: Budget): Steps<unknown> {
  const decoder = new TextDecoder();
  const [sections, batches] = [[] as (Typed | unknown[])[], [] as [list: unknown[], text: Uint8Array][]];
  for (let at = 0; at < bytes.length;) {
    const start = bytes.indexOf(NEWLINE, at) + 1;
    const [number, type, length] = decoder.decode(bytes.subarray(at, start - 1)).split(' ');
    const content = bytes.subarray(start, (at = start + Number(length)));
    budget.reserve(content.length);
    if (type === 'json') batches.push([(sections[+number] ??= []) as unknown[], content]);
    else sections[+number] = new TYPED[type as keyof typeof TYPED](new Uint8Array(content).buffer);
    if (budget.spend(100 + (content.length >> 4))) yield;
  }
  const fromJson = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    const fields = value as Record<string, unknown> & { $?: number; $hex?: string; $number?: string };
    if (fields.$ !== undefined) return sections[fields.$];
    if (fields.$number !== undefined) return Number(fields.$number);
    if (fields.$hex !== undefined)
      return fields.$hex[0] === '-' ? -BigInt(`0x${fields.$hex.slice(1)}`) : BigInt(`0x${fields.$hex}`);
    for (const key of Object.keys(fields)) fields[key] = fromJson(fields[key]);
    return value;
  };
  for (const [list, text] of batches) {
    for (const item of JSON.parse(decoder.decode(text)) as unknown[]) list.push(fromJson(item));
    if (budget.spend(2 * text.length)) yield;
  }
  return sections[0][0];
}
