import { describeLiteral, type Names } from '../../formula/names.js';
import { listLine, PIECE_WORDS } from '../text/words.js';

/** Such as `v 1 -3 0`. A name that could be misread is quoted. */
export function cubeLine(cube: readonly number[], names?: Names): Iterable<string> {
  if (names === undefined && cube.length > 0 && cube.length < PIECE_WORDS) return [`v ${cube.join(' ')} 0\n`];
  return listLine('v', cube, ' 0', names && ((literal) => wordFor(literal, names)));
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
