import { decodeText } from '../text/encodings.js';

/** Whether a file that starts with these bytes is a circuit rather than a CNF. */
export function isCircuit(head: Uint8Array): boolean {
  // Without its byte-order mark and its zero bytes, UTF-16 reads as ASCII.
  const start = head.findIndex((byte) => byte < 0x80);
  const lines = decodeText(head.subarray(start, start + 4096).filter(Boolean)).split(/[\r\n]+/);
  return /^\s*(nnf\s|(a\s+\d+|[otf](\s+-?\d+)+)\s+0\s*$)/.test(lines.find((line) => !/^\s*(c|$)/.test(line)) ?? '');
}
