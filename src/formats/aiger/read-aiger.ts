import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place } from '../../base/errors.js';
import { fold, type Folding } from '../../base/fold.js';
import { MAX_GATES, MAX_NAMES } from '../../formula/bounds.js';
import { Builder } from '../../logic/builder.js';
import { FALSE, type Term } from '../../logic/terms.js';
import type { CnfFile } from '../cnf/annotations.js';
import { named, type Reading } from '../reading.js';
import { askForTop } from '../text/choice.js';
import { AigerLines } from './aiger-lines.js';

/** Literals are AIGER's: twice the variable, plus 1 if negated. Variable 0 is false. */
interface Pin {
  /** Such as `i0` or `o3`. */
  readonly symbol: string;
  name: string;
  readonly literal: number;
  readonly place: Place;
}

interface Graph {
  /** Inputs, outputs, bad states and invariant constraints, by their letters in the symbol table. */
  readonly pins: Record<'i' | 'o' | 'b' | 'c', Pin[]>;
  /** By variable. */
  readonly gates: Map<number, { readonly inputs: number[]; readonly place: Place }>;
}

/** An and-inverter graph without latches. Its models are the inputs that make the output true. */
export function* readAiger(reading: Reading): Steps<CnfFile> {
  const { budget } = reading;
  const lines = new AigerLines(reading);
  const { pins, gates } = yield* readGraph(lines, budget);
  yield* readSymbols(lines, pins, budget);
  const builder = new Builder(budget, reading.keepsOrigins);
  const known = new Map<number, Term | undefined>([[0, FALSE]]);
  yield* budget.each(pins.i, 0, ({ literal, name }) => known.set(literal >> 1, builder.declare(name)));
  const signed = (term: Term, literal: number): Term => (literal & 1 ? -term : term);
  const checked = (literal: number, place: Place): number => {
    if (gates.has(literal >> 1) || known.has(literal >> 1)) return literal >> 1;
    throw new InputError(`literal ${literal} is neither an input nor a gate`, place);
  };
  const gateOf = (variable: number): { inputs: number[]; place: Place } =>
    gates.get(variable) ?? { inputs: [], place: {} };
  const folding: Folding<number, Term> = {
    childrenOf: (variable) => gateOf(variable).inputs.map((input) => checked(input, gateOf(variable).place)),
    combine: (variable, terms) => builder.terms.and(gateOf(variable).inputs.map((input, i) => signed(terms[i], input))),
    onCycle(variable) {
      throw new InputError(`gate ${2 * variable} depends on itself`, gateOf(variable).place);
    },
  };
  for (const { name, literal, place } of [chooseOutput(pins.o.concat(pins.b), reading), ...pins.c]) {
    const term = signed(yield* fold(checked(literal, place), folding, budget, known), literal);
    builder.require(term, () => ({ ...place, text: `${name} is true` }));
  }
  return yield* named(builder, reading.file);
}

function* readGraph(lines: AigerLines, budget: Budget): Steps<Graph> {
  const header = lines.next() ?? '';
  if (!(lines.isBinary ? /^aig(\s+\d+){5,9}$/ : /^aag(\s+\d+){5,9}$/).test(header))
    lines.refuse(`expected a header such as "aag 3 2 0 1 1", but found ${quote(header)}`);
  const [, most, i, latches, o, ands, b = 0, c = 0, justice = 0, fairness = 0] = header.split(/\s+/).map(Number);
  if (latches > 0) lines.refuse('latches are not supported: unroll the circuit first');
  if (justice + fairness > 0) lines.refuse('justice and fairness properties are not supported');
  if (i > MAX_NAMES || ands > MAX_GATES || most >= 2 ** 30)
    lines.refuse(`past the limit of ${MAX_NAMES} inputs, ${MAX_GATES} gates or 2^30 variables`);
  if (i + ands > most) lines.refuse(`the header declares ${most} variables, but more inputs and gates`);

  const largest = 2 * most + 1;
  const { pins, gates }: Graph = { pins: { i: [], o: [], b: [], c: [] }, gates: new Map() };
  const defined = new Set([0]);
  const define = (literal: number): void => {
    if (literal & 1 || defined.has(literal)) lines.refuse(`literal ${literal} is odd, a constant, or already defined`);
    defined.add(literal);
  };
  const sections = [['i', i, 'an input'], ['o', o, 'an output'], ['b', b, 'a bad state'], ['c', c, 'a constraint']] as const; // prettier-ignore
  for (const [letter, count, what] of sections) {
    for (let index = 0; index < count; index++) {
      const [literal] = letter === 'i' && lines.isBinary ? [2 * index + 2] : lines.literals(1, largest, what);
      if (letter === 'i') define(literal);
      pins[letter].push({ symbol: letter + index, name: letter + index, literal, place: lines.place });
      if (budget.spend(200)) yield;
    }
  }
  for (let index = 0; index < ands; index++) {
    const [output, ...inputs] = lines.isBinary
      ? binaryGate(lines, 2 * (i + index + 1))
      : lines.literals(3, largest, 'a gate of three literals');
    define(output);
    gates.set(output >> 1, { inputs, place: lines.place });
    if (budget.spend(200)) yield;
  }
  return { pins, gates };
}

function binaryGate(lines: AigerLines, output: number): number[] {
  const first = output - lines.delta();
  const second = first - lines.delta();
  if (first === output || second < 0) lines.refuse(`the binary gate ${output} after this line is damaged`);
  return [output, first, second];
}

/** A lone `c` begins the comment, which runs to the end. */
function* readSymbols(lines: AigerLines, pins: Graph['pins'], budget: Budget): Steps {
  for (let line = lines.next(); line !== undefined && !/^c(\D|$)/.test(line); line = lines.next()) {
    const [, letter, index, name] = /^([iobc])(\d+)\s+(.+)$/.exec(line) ?? [];
    const pin = letter === undefined ? undefined : pins[letter as keyof typeof pins].at(Number(index));
    if (pin === undefined) lines.refuse(`${quote(line)} names no input or output that the header declares`);
    pin.name = name;
    if (budget.spend(200)) yield;
  }
}

function chooseOutput(outputs: readonly Pin[], { top, file }: Reading): Pin {
  const byName = outputs.filter(({ name }) => top === undefined || name === top);
  const chosen = byName.length > 0 ? byName : outputs.filter(({ symbol }) => symbol === top || symbol === `o${top}`);
  if (chosen.length === 1) return chosen[0];
  if (outputs.length === 0) throw new InputError('the circuit has no output', { file, line: 1 });
  const why = top === undefined ? `there are ${outputs.length} outputs` : `no one output is named ${quote(top)}`;
  const names = outputs.map(({ name }) => name);
  throw askForTop(why, names, { file, line: chosen.at(1)?.place.line });
}
