// An event tree is a program. Each walk from an initiating event to a sequence collects formulas and factors.
import type { Steps } from '../../base/budget.js';
import { quote } from '../../base/errors.js';
import type { Rational } from '../../numbers/rational.js';
import type { XmlElement } from '../text/xml.js';
import { contentOf, nameOf, partOf, refuseCycle, type Definition, type Node } from './definitions.js';
import type { Flavour, Formulas } from './formulas.js';

/** Branches can be shared, so without a bound a short file could have any number of paths. */
const MOST_PATHS = 100_000;

/** A list that shares its tail with those of other paths. */
export type Chain<T> = { readonly head: T; readonly tail: Chain<T> } | undefined;

export interface Path {
  /** The latest first. */
  readonly formulas: Chain<readonly [Node, Flavour]>;
  readonly factors: Chain<Rational>;
}

/** All the paths from one initiating event to one end state. */
export interface Sequence {
  /** Its own, or after that of the initiating event if the model has several sequences of that name. */
  name: string;
  readonly fullName: string;
  readonly element: XmlElement;
  readonly paths: Path[];
}

/** An element that is still to be carried out. */
interface Task {
  readonly node: Node;
  /** The tree whose branches and functional events it refers to. */
  readonly tree: Node;
  /** The definitions that were entered to reach it. */
  readonly within: Chain<XmlElement>;
}

interface Walk extends Path {
  readonly tasks: Chain<Task>;
  readonly flavour: Flavour;
  /** By the name of each functional event that has been passed. */
  readonly states: ReadonlyMap<string, string>;
  /** The sequence that has been reached, unless that links to another tree. */
  readonly end?: XmlElement;
}

export function* itemsOf<T>(chain: Chain<T>): Generator<T> {
  for (; chain !== undefined; chain = chain.tail) yield chain.head;
}

/** By initiating event, and then as the file defines them. A model without initiating events starts each of its trees. */
export function* findSequences(formulas: Formulas): Steps<Sequence[]> {
  const walker = new Walker(formulas);
  const { eventLayer } = formulas.definitions;
  const group = eventLayer.find(({ element }) => element.name === 'define-initiating-event-group');
  group?.element.refuse(`groups of initiating events (${group.element.tag}) are not supported`);
  const events = eventLayer.filter(
    ({ element }) => element.name === 'define-initiating-event' && element.attributes['event-tree'],
  );
  const sequences: Sequence[] = [];
  for (const start of events.length > 0
    ? events
    : eventLayer.filter(({ element }) => element.name === 'define-event-tree'))
    for (const sequence of yield* walker.from(start)) sequences.push(sequence);
  const uses = new Map<string, number>();
  for (const { name } of sequences) uses.set(name, (uses.get(name) ?? 0) + 1);
  for (const sequence of sequences) if (uses.get(sequence.name) !== 1) sequence.name = sequence.fullName;
  return sequences;
}

class Walker {
  /** By kind and name: the trees and rules, and after the name of their tree, the branches and sequences. */
  private readonly byKey = new Map<string, Node>();
  private startName = '';
  private paths = 0;

  constructor(private readonly formulas: Formulas) {
    const add = (node: Node, prefix: string): void => {
      const { element } = node;
      const key = `${prefix}${element.name} ${nameOf(element)}`;
      if (this.byKey.has(key)) element.refuse(`${quote(nameOf(element))} is already defined`);
      this.byKey.set(key, node);
    };
    for (const node of formulas.definitions.eventLayer) {
      add(node, '');
      if (node.element.name !== 'define-event-tree') continue;
      for (const part of contentOf(node))
        if (part.element.name !== 'initial-state') add(part, `${nameOf(node.element)} `);
    }
  }

  *from(start: Node): Steps<Sequence[]> {
    const { element } = start;
    const isEvent = element.name === 'define-initiating-event';
    const tree = isEvent ? this.find('event-tree', element.attribute('event-tree').trim(), element) : start;
    this.startName = nameOf(element);
    const nodes = [...(isEvent ? contentOf(start) : []), partOf(tree, 'initial-state')];
    const first = { tasks: undefined, formulas: undefined, factors: undefined, flavour: new Map(), states: new Map() };
    const pending = [then(first, nodes, { tree, within: { head: tree.element, tail: undefined } })];
    const reached = new Map<XmlElement, Path[]>();
    for (let walk = pending.pop(); walk !== undefined; walk = pending.pop()) {
      const { tasks, end } = walk;
      if (tasks !== undefined)
        for (const next of (yield* this.step(tasks.head, { ...walk, tasks: tasks.tail })).reverse()) pending.push(next);
      else if (end === undefined) tree.element.refuse('a path of this tree ends in no <sequence>');
      else if (++this.paths > MOST_PATHS) tree.element.refuse(`past the limit of ${MOST_PATHS} paths`);
      else if (reached.get(end)?.push(walk) === undefined) reached.set(end, [walk]);
      if (this.formulas.builder.budget.spend(200)) yield;
    }
    this.formulas.builder.budget.work += 10 * this.byKey.size;
    return [...this.byKey.values()].flatMap(({ element: own }) => {
      const [name, paths] = [nameOf(own), reached.get(own)];
      return paths === undefined ? [] : { name, fullName: `${this.startName}.${name}`, element: own, paths };
    });
  }

  /** Gives the ways in which the walk goes on. */
  private *step(task: Task, walk: Walk): Steps<Walk[]> {
    const { node, tree } = task;
    const [{ element }, content] = [node, contentOf(node)];
    const only = (): Node => (element.expectCount(content.length, 1), content[0]);
    switch (element.name) {
      case 'initial-state':
      case 'block':
        return [then(walk, content, task)];
      case 'fork':
        element.expectCount(content.length, 1, Infinity);
        return content.map((path) => {
          if (path.element.name !== 'path') path.element.refuse(`expected <path>, but found ${path.element.tag}`);
          const [event, state] = [element.attribute('functional-event').trim(), path.element.attribute('state').trim()];
          this.formulas.builder.budget.work += 20 * walk.states.size;
          return then({ ...walk, states: new Map(walk.states).set(event, state) }, contentOf(path), task);
        });
      case 'branch':
      case 'rule':
      case 'sequence': {
        const target = this.find(element.name, nameOf(element), element, tree);
        const end = element.name === 'sequence' ? target.element : walk.end;
        return [then({ ...walk, end }, contentOf(target), { tree, within: this.entering(target, task) })];
      }
      case 'event-tree': {
        if (walk.end === undefined) element.refuse('a link to another tree stands only in a <define-sequence>');
        const linked = this.find('event-tree', nameOf(element), element);
        const fresh = { ...walk, states: new Map(), end: undefined };
        return [then(fresh, [partOf(linked, 'initial-state')], { tree: linked, within: this.entering(linked, task) })];
      }
      case 'if': {
        element.expectCount(content.length, 2, 3);
        const holds = (yield* this.valueOf(content[0], walk)).numerator !== 0n;
        return [then(walk, holds ? [content[1]] : content.slice(2), task)];
      }
      case 'set-house-event':
        return [{ ...walk, flavour: new Map(walk.flavour).set(this.houseEventOf(node), only().element.flag('value')) }];
      // An initiating event may name what it collects without an instruction around it.
      case 'basic-event':
      case 'gate':
      case 'collect-formula': {
        const formula = element.name === 'collect-formula' ? only() : node;
        return [{ ...walk, formulas: { head: [formula, walk.flavour], tail: walk.formulas } }];
      }
      case 'parameter':
      case 'collect-expression': {
        if (!this.formulas.isWeighted) return [walk];
        const factor = yield* this.valueOf(element.name === 'parameter' ? node : only(), walk);
        if (factor.numerator < 0n) element.refuse('this factor is negative');
        return [{ ...walk, factors: { head: factor, tail: walk.factors } }];
      }
      default:
        return element.refuse(`${element.tag} is not supported in an event tree`);
    }
  }

  /** A sequence may belong to another tree than the one that uses it. */
  private find(kind: string, name: string, use: XmlElement, tree?: Node): Node {
    const key = `define-${kind} ${name}`;
    const own = (tree && this.byKey.get(`${nameOf(tree.element)} ${key}`)) ?? this.byKey.get(key);
    if (own !== undefined) return own;
    this.formulas.builder.budget.work += 10 * this.byKey.size;
    const others = [...this.byKey].filter(([other]) => kind === 'sequence' && other.endsWith(` ${key}`));
    return others.length === 1 ? others[0][1] : use.refuse(`there is no <define-${kind}> for ${quote(name)}`);
  }

  private entering(target: Node, { within }: Task): Chain<XmlElement> {
    for (const outer of itemsOf(within)) {
      if (outer === target.element) refuseCycle(target);
      this.formulas.builder.budget.work += 10;
    }
    return { head: target.element, tail: within };
  }

  private houseEventOf({ element, scope }: Node): Definition {
    const [name, { direction = 'forward' }] = [nameOf(element), element.attributes];
    if (direction !== 'forward') element.refuse(`the direction ${quote(direction)} is not supported`);
    const found = this.formulas.definitions.find(name, scope);
    return found?.element.name === 'define-house-event' ? found : element.refuse(`${quote(name)} is no house event`);
  }

  private valueOf(expression: Node, { states }: Walk): Steps<Rational> {
    return this.formulas.probabilities.along(expression, (test) =>
      test.name === 'test-initiating-event'
        ? nameOf(test) === this.startName
        : states.get(nameOf(test)) === test.attribute('state').trim(),
    );
  }
}

/** The walk with these elements as its next tasks. */
function then(walk: Walk, nodes: readonly Node[], { tree, within }: Omit<Task, 'node'>): Walk {
  return {
    ...walk,
    tasks: nodes.reduceRight<Chain<Task>>((tail, node) => ({ head: { node, tree, within }, tail }), walk.tasks),
  };
}
