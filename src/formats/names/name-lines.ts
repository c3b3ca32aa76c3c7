import type { Budget, Steps } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import type { Aliases, Scope } from '../../formula/names.js';
import { firstUnlike, linesOf, wordsOf } from '../text/words.js';
import { isTidy } from './speller.js';

const NAME = /^c\s+(-?\d+)\$?\s+(.+)$/;
/** CBMC's line for a symbol, whose bits are literals or constants. */
const SYMBOL = /^c\s+(\S+)\s+((?:-?\d|TRUE|FALSE).*)$/;
const BIT = /^(?:-?[1-9]\d*|TRUE|FALSE)$/;
/** The most entries that a Map takes. */
const MOST_NAMES = 2 ** 24;

/** The comments that name variables. One that does not fit the variables is prose. */
export class NameLines {
  private readonly names = new Map<number, string>();
  private readonly aliases: Aliases[number][] = [];

  constructor(private readonly budget: Budget) {}

  /** Takes a trimmed comment, and says whether it was a name. */
  *read(line: string): Steps<boolean> {
    const { names, aliases } = this;
    const [, index, text] = NAME.exec(line) ?? [];
    if (index === undefined) return yield* this.readSymbol(line);
    const [literal, name] = [Number(index), text.replace(/^\$(?=.)/, '')];
    if (literal < 0) aliases.push([name, [literal]]);
    if (literal <= 0 || names.size === MOST_NAMES) return true;
    const earlier = names.get(literal);
    if (earlier !== undefined && earlier !== name) aliases.push([earlier, [literal]]);
    names.set(literal, name);
    return true;
  }

  *end(variables: number): Steps<Scope> {
    const { names, budget } = this;
    const aliases: Aliases[number][] = [];
    yield* budget.each(names.keys(), 5, (variable) => variable > variables && names.delete(variable));
    yield* budget.each(this.aliases, 20, (alias) => {
      if (alias[1].every((literal) => Math.abs(literal) <= variables)) aliases.push(alias);
    });
    return { variables, names, aliases };
  }

  private *readSymbol(line: string): Steps<boolean> {
    const [, symbol, list] = SYMBOL.exec(line) ?? [];
    if (symbol === undefined || !isSymbol(symbol)) return false;
    const bits = yield* wordsOf(list, this.budget);
    if ((yield* firstUnlike(bits, (bit) => BIT.test(bit), this.budget)) >= 0) return false;
    this.aliases.push([symbol, bits.map(Number).filter(Number.isInteger)]);
    return true;
  }
}

/** The names in any file that has such lines, such as a CNF. */
export function* parseNameFile(content: Uint8Array, file: string, variables: number, budget: Budget): Steps<Scope> {
  const names = new NameLines(budget);
  for (const line of linesOf(content, file)) {
    yield* names.read(line.trim());
    if (budget.spend(100)) yield;
  }
  return yield* names.end(variables);
}

function isSymbol(name: string): boolean {
  return /::|#/.test(name) && !/\s/.test(name);
}

/** Lines that read back as these names. A variable's own name comes last, which is what makes it so. */
export function* nameLines({ names, aliases }: Scope): Generator<string> {
  const line = (literal: number, name: string): string =>
    `c ${literal} ${isTidy(name) ? name.replace(/^\$/, '$$$&') : jsonText(name)}\n`;
  for (const [name, literals] of aliases) {
    if (isSymbol(name) && isTidy(name) && literals.length > 0) yield `c ${name} ${literals.join(' ')}\n`;
    else if (literals.length === 1) yield line(literals[0], name);
  }
  for (const [variable, name] of names) yield line(variable, name);
}
