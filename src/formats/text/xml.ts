import { SaxesParser } from 'saxes';
import type { Budget, Steps } from '../../base/budget.js';
import { InputError, printable, quote, type Place } from '../../base/errors.js';
import { MAX_NESTING } from '../../formula/bounds.js';
import type { Document } from '../reading.js';
import { plainText } from './scanner.js';

const CHARACTERS_PER_STEP = 2 ** 14;

/** An element, and the place where it opens. */
export class XmlElement implements Place {
  children: XmlElement[] = [];
  attributes: Readonly<Record<string, string | undefined>> = {};
  text = '';

  constructor(
    readonly name: string,
    readonly file: string | undefined,
    readonly line: number,
  ) {}

  /** For messages. */
  get tag(): string {
    return `<${printable(this.name.slice(0, 60))}>`;
  }

  attribute(name: string): string {
    return this.attributes[name] || this.refuse(`${this.tag} needs the attribute "${name}"`);
  }

  /** An attribute that is true or false, in any of XML's spellings. Without a default it must be there. */
  flag(name: string, byDefault?: boolean): boolean {
    if (this.attributes[name] === undefined && byDefault !== undefined) return byDefault;
    const value = this.attribute(name).trim();
    if (/^(true|false|1|0)$/i.test(value)) return /^[t1]/i.test(value);
    this.refuse(`"${name}" is true or false, not ${quote(value)}`);
  }

  /** Checks how many operands it has. */
  expectCount(count: number, least: number, most = least): void {
    if (count >= least && count <= most) return;
    const wanted = least === most ? least : count < least ? `at least ${least}` : `at most ${most}`;
    this.refuse(`${this.tag} has ${count} elements in it, but takes ${wanted}`);
  }

  refuse(message: string): never {
    throw new InputError(message, this);
  }
}

/** The root element, which must have one of these names, if any are given. No entity is resolved but XML's own five. */
export function* parseXml(document: Document, roots: readonly string[] | undefined, budget: Budget): Steps<XmlElement> {
  const { file } = document;
  const whole = plainText(document);
  // People paste blank lines above the declaration, which XML forbids.
  const text = whole.trimStart();
  const skippedLines = whole.slice(0, whole.length - text.length).split('\n').length - 1;
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  const path = [new XmlElement('', file, 1)];
  const addText = (more: string): void => void (more.trim() !== '' && (path[path.length - 1].text += more));
  let declaresEntities = false;
  parser.on('doctype', (doctype) => (declaresEntities = doctype.includes('<!ENTITY')));
  parser.on('error', ({ message }) => {
    const place = { file, line: parser.line + skippedLines };
    if (declaresEntities && message.includes('undefined entity'))
      throw new InputError('entities that a file declares are not supported; write out their text', place);
    const cause = printable(message.slice(0, 100)).replace(/\.$/, '');
    throw new InputError(`this is not well-formed XML: ${cause}`, place);
  });
  parser.on('opentagstart', ({ name }) => {
    const element = new XmlElement(name, file, parser.line + skippedLines);
    path[path.length - 1].children.push(element);
    if (path.length === 1 && roots?.includes(name) === false)
      element.refuse(`expected <${roots[0]}>, but found ${element.tag}`);
    if (path.push(element) > MAX_NESTING) element.refuse(`elements are nested past the limit of ${MAX_NESTING}`);
  });
  parser.on('opentag', ({ attributes }) => (path[path.length - 1].attributes = attributes));
  parser.on('closetag', () => path.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  for (let from = 0; from < text.length; from += CHARACTERS_PER_STEP) {
    parser.write(text.slice(from, from + CHARACTERS_PER_STEP));
    if (budget.spend(10 * CHARACTERS_PER_STEP)) yield;
  }
  parser.close();
  return path[0].children[0];
}
