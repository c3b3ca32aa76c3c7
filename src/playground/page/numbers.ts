// Numbers at a glance.
import type { Figure } from '../protocol.js';
import { element, grouped } from './dom.js';

/** A whole number up to this length stands in full. */
const MOST_DIGITS = 18;

export type Nodes = (Node | string)[];

export function figureNodes({ full, short }: Figure): Nodes {
  if (/^-?\d+$/.test(full) && full.length <= MOST_DIGITS) return [grouped(BigInt(full))];
  return short.split(/(-?[\d.]+e[+-]\d+)/).flatMap((piece, index) => {
    if (index % 2 === 0) return [piece];
    const [mantissa, exponent] = piece.split('e').map(Number);
    return scientificNodes(mantissa, exponent, 7);
  });
}

export function doubleNodes(value: number): Nodes {
  if (!Number.isFinite(value)) return ['∞'];
  const [mantissa, exponent] = value.toExponential(3).split('e').map(Number);
  return scientificNodes(mantissa, exponent, 4);
}

/** The number with this logarithm, to two digits. A bound must be rounded outwards. */
export function powerNodes(log10: number | null, round = Math.round): Nodes {
  if (log10 === null) return ['0'];
  const mantissa = round(10 ** (1 + log10 - Math.floor(log10))) / 10;
  return mantissa < 10 ? scientificNodes(mantissa, Math.floor(log10), 2) : scientificNodes(1, Math.floor(log10) + 1, 2);
}

/** An end that is null is open. */
export function rangeNodes(lower: number | null, upper: number | null): Nodes {
  if (upper === null) return ['at least ', ...powerNodes(lower, Math.floor)];
  return ['between ', ...powerNodes(lower, Math.floor), ' and ', ...powerNodes(upper, Math.ceil)];
}

/** What is still open never shows as certain. */
export function percentage(probability: number, isOpen: boolean): string {
  if (Number.isNaN(probability)) return '';
  const percent = Number((100 * probability).toPrecision(3));
  if (isOpen && percent === 100 && probability !== 1) return '>99.9%';
  return percent > 0 && percent < 0.01 ? '<0.01%' : `${percent}%`;
}

function scientificNodes(mantissa: number, exponent: number, digits: number): Nodes {
  if (mantissa === 0 || (exponent >= -4 && exponent < 7))
    return [`${Number((mantissa * 10 ** exponent).toPrecision(digits))}`];
  return [`${Number(mantissa.toPrecision(digits))} × 10`, element('sup', '', `${exponent}`.replace('-', '−'))];
}
