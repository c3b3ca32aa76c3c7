import type { Known } from '../../base/errors.js';

const PLACES = 6;

/** What is certain about a count, as comments. A bound is rounded outwards, and left out where there is none. */
export function knownLines(known: Known): string {
  return `c o ${known.hasModel ? 'a' : 'no'} model is known\n${boundLines(known)}`;
}

export function boundLines({ log10Lower, log10Upper }: Omit<Known, 'hasModel'>): string {
  const line = (side: string, log10: number | null, round: (value: number) => number): string =>
    log10 === null ? '' : `c o log10-${side}-bound ${spellLog10(log10, round)}\n`;
  return line('lower', log10Lower, Math.floor) + line('upper', log10Upper, Math.ceil);
}

export function spellLog10(log10: number, round = Math.round): string {
  return (round(log10 * 10 ** PLACES) / 10 ** PLACES).toFixed(PLACES);
}
