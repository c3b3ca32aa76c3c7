import { describeLiteral, type Names } from '../formula/names.js';

/** A line of millions of literals comes in pieces of this many. */
const PIECE_LITERALS = 4096;

/** Such as `v 1 -3 0`. A name that could be misread is quoted. */
export function* cubeLine(cube: readonly number[], names?: Names): Generator<string> {
  if (cube.length === 0) yield 'v 0\n';
  for (let from = 0; from < cube.length; from += PIECE_LITERALS) {
    const piece = cube.length > PIECE_LITERALS ? cube.slice(from, from + PIECE_LITERALS) : cube;
    const words = names === undefined ? piece : piece.map((literal) => wordFor(literal, names));
    yield `${from === 0 ? 'v' : ''} ${words.join(' ')}${from + piece.length === cube.length ? ' 0\n' : ''}`;
  }
}

function wordFor(literal: number, names: Names): string {
  const name = names.get(Math.abs(literal));
  if (name === undefined || /^[^-"\s\d][^\s"]*$/.test(name)) return describeLiteral(literal, names);
  return `${literal < 0 ? '-' : ''}${JSON.stringify(name)}`;
}

/** Such as `c o Unit      3^d@1 -2@1`: each literal of the trail with its level, and `^d` if it is a decision. */
export function stepLine(
  rule: string,
  trail: readonly { literal: number; level: number; decision: boolean }[],
  names: Names,
): string {
  const words = trail.map(
    ({ literal, level, decision }) => `${wordFor(literal, names)}${decision ? '^d' : ''}@${level}`,
  );
  return `${`c o ${rule.padEnd(9)} ${words.join(' ')}`.trimEnd()}\n`;
}
