import type { Steps } from '../../base/budget.js';
import { InputError, quote, type Place } from '../../base/errors.js';
import { unquoted } from '../../formula/names.js';
import { tableSize } from '../../formula/tables.js';
import type { Rational } from '../../numbers/rational.js';
import type { CnfFile } from '../cnf/annotations.js';
import type { Reading } from '../reading.js';
import { Scanner } from '../text/scanner.js';
import type { RandomVariable } from './evidence.js';
import { readEntry, withEvidence, type Network } from './network.js';

/** Commas and the bar after a child only separate words. */
const LEXICON = { skipped: /[\s,|]+|\/\/.*|\/\*[^]*?\*\//y, token: /"[^"\n]*"|\/\*|[^\s,|;(){}[\]"]+/y };
const WORD = /^("[^"]+"|[^;(){}[\]"]+)$/;
/** Published tables are rounded, and are taken as they stand. A row that is further from 1 is likely to be a mistake. */
const ROW_TOLERANCE = 0.02;

/** The Bayesian Interchange Format, version 0.15. */
export function* readBif(reading: Reading): Steps<CnfFile> {
  return yield* withEvidence(yield* new BifReader(reading).read(), reading);
}

class BifReader {
  private readonly scanner: Scanner;
  private readonly variables: (RandomVariable & { place: Place })[] = [];
  private readonly indices = new Map<string, number>();
  /** By child. */
  private readonly tables = new Map<number, Network['tables'][number]>();
  private isWarned = false;

  constructor(private readonly reading: Reading) {
    this.scanner = new Scanner(reading, LEXICON, reading.budget);
  }

  *read(): Steps<Network> {
    const { scanner, variables, tables } = this;
    while (!scanner.isDone) {
      if (this.take('variable')) yield* this.readVariable();
      else if (this.take('probability')) yield* this.readTable();
      else if (!this.take('network')) scanner.expected('"network", "variable" or "probability"');
      else {
        yield* this.wordsUpTo('{');
        if (yield* this.hasStatement()) scanner.expected('"property" or "}"');
      }
    }
    if (variables.length === 0) scanner.refuse('the network has no variable');
    const bare = variables.find((_, index) => !tables.has(index));
    if (bare !== undefined) throw new InputError(`${quote(bare.name)} has no "probability" block`, bare.place);
    return { variables, tables: [...tables.values()] };
  }

  private *readVariable(): Steps {
    const { scanner } = this;
    const { place } = scanner;
    const name = unquoted(scanner.expectLike(WORD, 'a name'));
    if (this.indices.has(name)) scanner.refuse(`there is already a variable ${quote(name)}`);
    scanner.expect('{');
    if (!(yield* this.hasStatement()) || !this.take('type')) scanner.expected('"type discrete"');
    if (!this.take('discrete')) scanner.refuse(`only discrete variables are supported, not ${quote(scanner.token)}`);
    scanner.expect('[');
    const size = Number(scanner.expectLike(/^[1-9]\d*$/, 'the number of states'));
    scanner.expect(']');
    scanner.expect('{');
    const states = yield* this.wordsUpTo('}');
    if (states.length !== size || new Set(states).size !== size)
      scanner.refuse(`${quote(name)} needs ${size} different states, as it declares`);
    if (yield* this.hasStatement()) scanner.expected('"property" or "}"');
    this.indices.set(name, this.variables.push({ name, states, place }) - 1);
  }

  /** The child comes last in the scope, so a row is a run of entries. */
  private *readTable(): Steps {
    const { scanner, variables } = this;
    const { place } = scanner;
    const refuse = (message: string): never => {
      throw new InputError(message, place);
    };
    scanner.expect('(');
    const [child, ...parents] = (yield* this.wordsUpTo(')')).map(
      (name) => this.indices.get(name) ?? refuse(`no variable ${quote(name)} is declared above`),
    );
    const scope = [...parents, child];
    if (child === undefined || new Set(scope).size < scope.length)
      refuse('expected a child and its parents, each once');
    const { name, states } = variables[child];
    if (this.tables.has(child)) refuse(`${quote(name)} already has a "probability" block`);
    const height =
      tableSize(
        scope.map((index) => variables[index].states.length),
        place,
      ) / states.length;
    const rows = new Map<number, Rational[]>();
    const addRow = (index: number, row: Rational[], at: Place): void => {
      if (rows.has(index)) throw new InputError('these parent states already have their probabilities', at);
      rows.set(index, this.checked(row, at));
    };
    let byDefault: Rational[] | undefined;
    for (scanner.expect('{'); yield* this.hasStatement();) {
      const at = scanner.place;
      if (this.take('default')) byDefault = this.checked(yield* this.entries(states.length), at);
      else if (scanner.take('(')) addRow(yield* this.rowIndex(parents), yield* this.entries(states.length), at);
      else if (!this.take('table')) scanner.expected('"table", "default" or states in brackets');
      else {
        // Here the child changes slowest.
        const all = yield* this.entries(height * states.length);
        for (let row = 0; row < height; row++)
          addRow(
            row,
            states.map((_, state) => all[state * height + row]),
            at,
          );
      }
    }
    const entries: Rational[] = [];
    for (let row = 0; row < height; row++) {
      const own = rows.get(row) ?? byDefault ?? refuse(`${quote(name)} has ${rows.size} of its ${height} rows`);
      yield* scanner.budget.each(own, 2, (entry) => entries.push(entry));
    }
    this.tables.set(child, { scope, entries });
  }

  private *rowIndex(parents: readonly number[]): Steps<number> {
    const { scanner } = this;
    const given = yield* this.wordsUpTo(')');
    if (given.length !== parents.length) scanner.refuse(`expected a state for each of ${parents.length} parents`);
    return parents.reduce((index, parent, position) => {
      const { name, states } = this.variables[parent];
      if (!states.includes(given[position])) scanner.refuse(`${quote(name)} has no state ${quote(given[position])}`);
      return index * states.length + states.indexOf(given[position]);
    }, 0);
  }

  private *entries(count: number): Steps<Rational[]> {
    const entries: Rational[] = [];
    while (entries.length < count) entries.push(yield* readEntry(this.scanner));
    if (this.scanner.token !== ';') this.scanner.expected(`";" after ${count} entries`);
    return entries;
  }

  private checked(row: Rational[], place: Place): Rational[] {
    const sum = row.reduce((total, entry) => total + entry.toNumber(), 0);
    if (Math.abs(sum - 1) <= ROW_TOLERANCE || this.isWarned) return row;
    this.reading.warn(`a row adds up to ${Number(sum.toPrecision(6))}, not 1; it is taken as it stands`, place);
    this.isWarned = true;
    return row;
  }

  /** Passes over properties, and says whether the block has more. If not, it takes the closing brace. */
  private *hasStatement(): Steps<boolean> {
    const { scanner } = this;
    for (let inProperty = false; !scanner.isDone; scanner.next()) {
      if (scanner.token === ';' || scanner.token.toLowerCase() === 'property') inProperty = scanner.token !== ';';
      else if (!inProperty) return !scanner.take('}');
      if (scanner.budget.spend(0)) yield;
    }
    return scanner.expected('"}"');
  }

  private *wordsUpTo(closer: string): Steps<string[]> {
    const { scanner } = this;
    const words: string[] = [];
    while (!scanner.take(closer)) {
      words.push(unquoted(scanner.expectLike(WORD, `a name or "${closer}"`)));
      if (scanner.budget.spend(0)) yield;
    }
    return words;
  }

  /** A keyword, in any letter case. */
  private take(keyword: string): boolean {
    return this.scanner.token.toLowerCase() === keyword && this.scanner.next() !== '';
  }
}
