import type { Steps } from '../../base/budget.js';
import { InputError, quote, type Place } from '../../base/errors.js';
import { filled } from '../../base/int-list.js';
import { unquoted } from '../../formula/names.js';
import { tableSize } from '../../formula/tables.js';
import { ZERO, type Rational } from '../../numbers/rational.js';
import type { CnfFile } from '../cnf/annotations.js';
import type { Reading } from '../reading.js';
import { Scanner } from '../text/scanner.js';
import { nameOf, namesOf, phrasesUpTo } from './bif-names.js';
import { findCycle, RowCheck } from './conditionals.js';
import type { RandomVariable } from './evidence.js';
import { EntryReader, withEvidence, type Network } from './network.js';

/** Commas and the bar after a child are skipped like blanks. A word ends where a comment begins, but not within a URL. */
const LEXICON = {
  skipped: /[\s,|]+|\/\/.*|\/\*[^]*?\*\//y,
  token: /"[^"\n]*"|\/\*|[^\s,|;(){}[\]"]+?(?=[\s,|;(){}[\]"]|$|\/\*|(?<!:\/?)\/\/)/y,
};

/** The Bayesian Interchange Format, version 0.15. */
export function* readBif(reading: Reading): Steps<CnfFile> {
  return yield* withEvidence(yield* new BifReader(reading).read(), reading);
}

class BifReader {
  private readonly scanner: Scanner;
  private readonly variables: (RandomVariable & { place: Place; indexOf: Map<string, number> })[] = [];
  private readonly indices = new Map<string, number>();
  /** By child. */
  private readonly tables = new Map<number, Network['tables'][number] & { place: Place }>();
  private readonly rows: RowCheck;
  private readonly entryReader: EntryReader;

  constructor(reading: Reading) {
    this.scanner = new Scanner(reading, LEXICON, reading.budget);
    this.rows = new RowCheck(reading.warn);
    this.entryReader = new EntryReader(this.scanner);
  }

  *read(): Steps<Network> {
    const { scanner, variables, tables } = this;
    while (!scanner.isDone) {
      if (this.take('variable')) yield* this.readVariable();
      else if (this.take('probability')) yield* this.readTable();
      else if (!this.take('network')) scanner.expected('"network", "variable" or "probability"');
      else {
        yield* phrasesUpTo(scanner, '{');
        if (yield* this.hasStatement()) scanner.expected('"property" or "}"');
      }
    }
    if (variables.length === 0) scanner.refuse('the network has no variable');
    const bare = variables.find((_, index) => !tables.has(index));
    if (bare !== undefined) throw new InputError(`${quote(bare.name)} has no "probability" block`, bare.place);
    const network = { variables, tables: [...tables.values()] };
    const looped = yield* findCycle(network, scanner.budget);
    if (looped === undefined) return network;
    const message = `the parents form a cycle through ${quote(variables[looped].name)}, so this is no Bayesian network`;
    throw new InputError(message, tables.get(looped)?.place);
  }

  private *readVariable(): Steps {
    const { scanner } = this;
    const { place } = scanner;
    const phrases = yield* phrasesUpTo(scanner, '{');
    if (phrases.length !== 1) throw new InputError('expected one name after "variable"', place);
    const name = nameOf(phrases[0]);
    if (this.indices.has(name)) throw new InputError(`there is already a variable ${quote(name)}`, place);
    if (!(yield* this.hasStatement()) || !this.take('type')) scanner.expected('"type discrete"');
    if (!this.take('discrete')) scanner.refuse(`only discrete variables are supported, not ${quote(scanner.token)}`);
    scanner.expect('[');
    const size = Number(scanner.expectLike(/^[1-9]\d*$/, 'the number of states'));
    scanner.expect(']');
    scanner.expect('{');
    const states = namesOf(yield* phrasesUpTo(scanner, '}'), size);
    const indexOf = new Map<string, number>();
    yield* scanner.budget.each(states, 50, (state) => indexOf.set(state, indexOf.size));
    if (states.length !== size || indexOf.size !== size)
      scanner.refuse(`${quote(name)} needs ${size} different states, as it declares`);
    if (yield* this.hasStatement()) scanner.expected('"property" or "}"');
    this.indices.set(name, this.variables.push({ name, states, place, indexOf }) - 1);
  }

  /** The child comes last in the scope, so a row is a run of entries. */
  private *readTable(): Steps {
    const { scanner, variables } = this;
    const { place } = scanner;
    const refuse = (message: string): never => {
      throw new InputError(message, place);
    };
    scanner.expect('(');
    const [child, ...parents] = (yield* phrasesUpTo(scanner, ')')).flatMap(
      (phrase) =>
        this.indices.get(nameOf(phrase)) ??
        phrase.map(
          (word) =>
            this.indices.get(unquoted(word)) ?? refuse(`no variable ${quote(nameOf(phrase))} is declared above`),
        ),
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
        for (let row = 0; row < height; row++) {
          const own = states.map((_, state) => all[state * height + row]);
          addRow(row, own, at);
          if (scanner.budget.spend(50 + 10 * states.length)) yield;
        }
      }
    }
    const entries = filled(height * states.length, ZERO);
    for (let row = 0; row < height; row++) {
      const own = rows.get(row) ?? byDefault ?? refuse(`${quote(name)} has ${rows.size} of its ${height} rows`);
      for (let state = 0; state < own.length; state++) entries[row * own.length + state] = own[state];
      if (scanner.budget.spend(5 + own.length)) yield;
    }
    this.tables.set(child, { scope, entries, place });
  }

  private *rowIndex(parents: readonly number[]): Steps<number> {
    const { scanner } = this;
    const given = namesOf(yield* phrasesUpTo(scanner, ')'), parents.length);
    if (given.length !== parents.length) scanner.refuse(`expected a state for each of ${parents.length} parents`);
    return parents.reduce((index, parent, position) => {
      const { name, indexOf } = this.variables[parent];
      const state = indexOf.get(given[position]);
      return index * indexOf.size + (state ?? scanner.refuse(`${quote(name)} has no state ${quote(given[position])}`));
    }, 0);
  }

  private *entries(count: number): Steps<Rational[]> {
    const entries = yield* this.entryReader.read(count);
    if (this.scanner.token !== ';') this.scanner.expected(`";" after ${count} entries`);
    return entries;
  }

  private checked(row: Rational[], place: Place): Rational[] {
    this.rows.check(row, place);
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

  /** A keyword, in any letter case. */
  private take(keyword: string): boolean {
    return this.scanner.token.toLowerCase() === keyword && this.scanner.next() !== '';
  }
}
