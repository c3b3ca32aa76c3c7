import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { UnsupportedXz, unxz } from '../../src/formats/text/xz.js';
import { findTool } from '../support/command.js';

const pack = (input: Uint8Array, flags = '-6') => execFileSync('xz', flags.split(' '), { input, maxBuffer: Infinity });
const unpack = (archive: Uint8Array) => Buffer.concat([...unxz(archive)]);

/** Stretches of noise, of digits, and of copies from near and far. */
function mixture(length: number) {
  const [random, bytes] = [new Random(length), Buffer.alloc(length)];
  for (let at = 0; at < length;) {
    const [kind, distance] = [random.below(4), 1 + Math.floor(at ** random.fraction())];
    for (const end = Math.min(length, at + 2 ** (random.fraction() * Math.log2(length / 4))); at < end; at++)
      bytes[at] = kind === 0 ? random.word() : kind === 1 ? 48 + random.below(10) : (bytes[at - distance] ?? 0);
  }
  return bytes;
}

describe.skipIf(!findTool('xz'))('an archive that xz has made', () => {
  test.each([
    ['-0', 0],
    ['-6', 600_000],
    ['-6e --check=crc32', 100_000],
    ['--check=none --block-size=999', 100_000],
    ['--threads=2 --block-size=30000', 100_000],
    ['--lzma2=lc=0,lp=4,pb=4', 100_000],
    ['--lzma2=lc=4,lp=0,pb=0', 100_000],
    ['--lzma2=dict=1GiB,mf=hc3', 1000],
    ['--lzma2=preset=0,dict=6KiB,lc=2,lp=2,pb=4', 9_000_001],
  ])('with %s gives its %i bytes', (flags, length) => {
    const text = mixture(length);
    expect(unpack(pack(text, flags)).equals(text)).toBe(true);
  });

  test('may have padding between its streams, in fours', () => {
    const [text, archive] = [mixture(100), pack(mixture(100))];
    expect(unpack(Buffer.concat([archive, Buffer.alloc(8), archive, Buffer.alloc(4)]))).toEqual(
      Buffer.concat([text, text]),
    );
    expect(() => unpack(Buffer.concat([archive, Buffer.alloc(3), archive]))).toThrow('damaged');
  });

  test('is damaged by the loss of its end, and by a change to any byte', () => {
    const archive = pack(mixture(600));
    for (let at = 0; at < archive.length; at++) {
      expect(() => unpack(archive.subarray(0, at))).toThrow('damaged');
      expect(() => unpack(archive.map((byte, i) => (i === at ? byte ^ (1 << (at % 8)) : byte)))).toThrow('damaged');
    }
  });

  test.each(['--check=sha256', '--delta --lzma2', '--arm --lzma2'])('with %s is not supported', (flags) => {
    expect(() => unpack(pack(mixture(100), flags))).toThrow(UnsupportedXz);
  });
});
