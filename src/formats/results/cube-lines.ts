import type { Speller } from '../names/speller.js';
import { listLine, PIECE_WORDS } from '../text/words.js';

/** Such as `v 1 -3 0`, or with a speller `v Radio -"Child seat" 0`. */
export function cubeLine(cube: readonly number[], speller?: Speller): Iterable<string> {
  if (speller === undefined && cube.length > 0 && cube.length < PIECE_WORDS) return [`v ${cube.join(' ')} 0\n`];
  return listLine('v', cube, ' 0', speller?.word);
}

/** Such as `c o Unit      3^d@1 -2@1`: each literal of the trail with its level, and `^d` if it is a decision. */
export function stepLine(
  rule: string,
  trail: readonly { literal: number; level: number; decision: boolean }[],
  speller?: Speller,
): string {
  const words = trail.map(
    ({ literal, level, decision }) => `${speller?.word(literal) ?? literal}${decision ? '^d' : ''}@${level}`,
  );
  return `${`c o ${rule.padEnd(9)} ${words.join(' ')}`.trimEnd()}\n`;
}
