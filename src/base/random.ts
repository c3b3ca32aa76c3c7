/** Scrambles 32 bits, so that neighbouring inputs give unrelated outputs. */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

export function freshSeed(): number {
  return Math.floor(Math.random() * 2 ** 48);
}

/** Doty-Humphrey's small fast counting generator (sfc32): seeded, so that runs repeat. Not for secrets. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(0, scramble(seed | 0), scramble(Math.floor(seed / 2 ** 32)), 1);
    for (let i = 0; i < 15; i++) this.word();
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const s = this.state;
    const result = (s[0] + s[1] + s[3]++) | 0;
    s[0] = s[1] ^ (s[1] >>> 9);
    s[1] = s[2] + (s[2] << 3);
    s[2] = ((s[2] << 21) | (s[2] >>> 11)) + result;
    return result;
  }

  /** In [0, 1). */
  fraction(): number {
    return (this.word() >>> 0) / 2 ** 32;
  }

  /** The same with all 53 bits of a double. */
  fineFraction(): number {
    return this.fraction() + (this.word() >>> 11) / 2 ** 53;
  }

  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }
}
