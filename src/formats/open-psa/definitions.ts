import type { Budget, Steps } from '../../base/budget.js';
import { printable, quote, type Place, type Warn } from '../../base/errors.js';
import { XmlElement } from '../text/xml.js';

/** An element of a model, with the path of the containers that its names are looked up from. */
export interface Node {
  readonly element: XmlElement;
  readonly scope: string;
}

export interface Definition extends Node {
  /** The name by which all of the model knows it: for a private one, its path. */
  readonly name: string;
  /** For a member of a common-cause group: that group. */
  readonly group?: Node;
}

const CONTAINERS = ['define-fault-tree', 'define-component'];
const DEFINITIONS = ['define-gate', 'define-basic-event', 'define-house-event', 'define-parameter'];
/** They would change the probability of a top event. */
const REFUSED = new Map([
  ['define-substitution', 'substitutions'],
  ['define-extern-library', 'external libraries'],
  ['define-extern-function', 'external functions'],
]);
/** They are only read when a sequence is asked for. */
const EVENT_LAYER = /^define-(event-tree|initiating-event(-group)?|rule)$/;
/** They belong to analyses of their own. */
const UNUSED = /^define-(consequence(-group)?|alignment)$/;

/** The elements in it, but for remarks. */
export function contentOf({ element, scope }: Node): Node[] {
  return element.children
    .filter(({ name }) => name !== 'label' && name !== 'attributes')
    .map((child) => ({ element: child, scope }));
}

/** The one element of this name in it. */
export function partOf(node: Node, name: string): Node {
  const parts = contentOf(node).filter(({ element }) => element.name === name);
  return parts.length === 1 ? parts[0] : node.element.refuse(`${node.element.tag} needs exactly one <${name}>`);
}

/** An element that the file only implies. */
export function madeUp(name: string, { file, line }: XmlElement, children: XmlElement[], attributes = {}): XmlElement {
  return Object.assign(new XmlElement(name, file, line), { children, attributes });
}

/** The gates, events and parameters of a model. Parameters have names of their own. */
export class Definitions {
  readonly all: Definition[] = [];
  readonly eventLayer: Node[] = [];
  private readonly byKey = new Map<string, Definition>();
  /** The standard leaves letter case open, so another spelling is taken where it fits only one. */
  private readonly byFoldedKey = new Map<string, Definition | undefined>();
  private readonly warned = new Set<string>();

  private constructor(private readonly warn: Warn) {}

  static *of(root: XmlElement, warn: Warn, budget: Budget): Steps<Definitions> {
    const definitions = new Definitions(warn);
    const pending = contentOf({ element: root, scope: '' }).map((node) => ({ ...node, role: 'public' }));
    for (let next = pending.reverse().pop(); next !== undefined; next = pending.pop()) {
      const { element, scope } = next;
      const role = element.attributes.role ?? next.role;
      if (CONTAINERS.includes(element.name) || element.name === 'model-data') {
        const inner = element.name === 'model-data' ? scope : `${scope}${nameOf(element)}.`;
        for (const node of contentOf({ element, scope: inner }).reverse()) pending.push({ ...node, role });
      } else if (DEFINITIONS.includes(element.name)) definitions.add(next, role === 'private');
      else if (element.name === 'define-CCF-group') definitions.addMembers(next, role === 'private');
      else if (EVENT_LAYER.test(element.name)) definitions.eventLayer.push(next);
      else if (!UNUSED.test(element.name)) {
        const what = REFUSED.get(element.name);
        element.refuse(what ? `${what} (${element.tag}) are not supported` : `${element.tag} is not supported here`);
      } else definitions.warnOnce(element.name, `${element.tag} is not used`, element);
      if (budget.spend(200 + scope.length)) yield;
    }
    return definitions;
  }

  /** A name is first looked for in the container of its use. */
  find(name: string, scope: string, isParameter = false): Definition | undefined {
    const keys = [keyOf(scope + name, isParameter), keyOf(name, isParameter)];
    return (
      this.byKey.get(keys[0]) ??
      this.byKey.get(keys[1]) ??
      this.byFoldedKey.get(keys[0].toLowerCase()) ??
      this.byFoldedKey.get(keys[1].toLowerCase())
    );
  }

  /** What an element such as `<gate name="...">` refers to, if that is defined. */
  lookUp({ element, scope }: Node): Definition | undefined {
    return this.find(nameOf(element), scope, kindOf(element) === 'parameter');
  }

  /** The same, checked. A basic event needs no definition. */
  resolve(node: Node): Definition {
    const { element } = node;
    const [name, kind] = [nameOf(element), kindOf(element)];
    const found = this.lookUp(node) ?? this.declare(element);
    const own = nameOf(found.element);
    if (!`${found.scope}${own}`.endsWith(name))
      this.warnOnce('case', `${quote(name)} is not defined, so it is taken for ${quote(own)}`, element);
    if (kind === 'event' || found.element.name === `define-${kind}`) return found;
    return element.refuse(
      `${quote(name)} is no ${quote(kind)}: ${seenFrom(element, found.element)} has ${found.element.tag}`,
    );
  }

  private declare(use: XmlElement): Definition {
    const [name, kind] = [nameOf(use), kindOf(use)];
    if (kind !== 'basic-event' && kind !== 'event')
      use.refuse(`${quote(name)} is not defined; if another file has it, give that file too`);
    if (kind === 'event')
      this.warnOnce('event', `${quote(name)} is not defined, so it is taken for a basic event`, use);
    const definition = { element: madeUp('define-basic-event', use, [], { name }), scope: '', name };
    this.byKey.set(keyOf(name, false), definition);
    return definition;
  }

  private warnOnce(kind: string, message: string, place: Place): void {
    if (!this.warned.has(kind)) this.warn(message, place);
    this.warned.add(kind);
  }

  /** A group defines its members. */
  private addMembers(group: Node, isPrivate: boolean): void {
    for (const { element } of contentOf(partOf(group, 'members'))) {
      if (element.name !== 'basic-event') element.refuse(`expected <basic-event>, but found ${element.tag}`);
      const member = madeUp('define-basic-event', element, [], { name: nameOf(element) });
      this.add({ element: member, scope: group.scope }, isPrivate, group);
    }
  }

  private add({ element, scope }: Node, isPrivate: boolean, group?: Node): void {
    const name = nameOf(element);
    const definition = { element, scope, name: isPrivate ? scope + name : name, group };
    this.all.push(definition);
    for (const spelling of new Set([definition.name, scope + name])) {
      const key = keyOf(spelling, element.name === 'define-parameter');
      const earlier = this.byKey.get(key);
      if (earlier !== undefined)
        element.refuse(`${quote(name)} is already defined on ${seenFrom(element, earlier.element)}`);
      this.byKey.set(key, definition);
      this.byFoldedKey.set(key.toLowerCase(), this.byFoldedKey.has(key.toLowerCase()) ? undefined : definition);
    }
  }
}

/** Blanks around a name are noise. */
export function nameOf(element: XmlElement): string {
  return element.attribute('name').trim();
}

function kindOf(reference: XmlElement): string {
  return reference.attributes.type?.trim() ?? reference.name;
}

/** Names the place of one element in a message about another. */
function seenFrom(here: Place, { file, line }: Place): string {
  return file === here.file || file === undefined ? `line ${line}` : `line ${line} of ${printable(file)}`;
}

function keyOf(name: string, isParameter: boolean): string {
  return `${isParameter ? 'p' : 'e'} ${name}`;
}

export function refuseCycle({ element }: Node): never {
  return element.refuse(`${quote(nameOf(element))} depends on itself`);
}
