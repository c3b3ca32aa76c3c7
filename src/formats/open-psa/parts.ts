// A model may stand in several files: those that the user gives, and those that they include.
import type { Budget, Steps } from '../../base/budget.js';
import { quote } from '../../base/errors.js';
import type { ModelFile } from '../reading.js';
import { parseXml, type XmlElement } from '../text/xml.js';

const ROOTS = ['opsa-mef', 'open-psa'];
/** Files can include each other twice over, so without a bound a few could ask for any size. */
const MOST_INCLUDES = 10_000;

/** An element, and how it was reached. */
interface Pending {
  readonly element: XmlElement;
  readonly load: ModelFile['load'];
  /** Of its file, from the folder of the file that was given. */
  readonly path: string;
  /** The identities of the files that it lies in. */
  readonly chain: readonly (string | undefined)[];
}

/** One root for all the files, in which each include has given way to what it names. */
export function joinParts(files: readonly ModelFile[], budget: Budget): Steps<XmlElement> {
  return new Joiner(budget).join(files);
}

class Joiner {
  /** The files that stand at the top of the model. A file that is both given and included counts once. */
  private readonly joined = new Set<string>();
  private includes = 0;

  constructor(private readonly budget: Budget) {}

  *join(files: readonly ModelFile[]): Steps<XmlElement> {
    const roots: Pending[] = [];
    for (const file of files) {
      const { identity, load } = file;
      if (identity !== undefined && !this.isNew(identity)) continue;
      roots.push({ element: yield* parseXml(file, ROOTS, this.budget), load, path: '', chain: [identity] });
    }
    const { element: root } = roots[0];
    const pending = yield* this.fill(root, roots.flatMap(childrenOf), true);
    for (let next = pending.pop(); next !== undefined; next = pending.pop())
      for (const child of yield* this.fill(next.element, childrenOf(next), false)) pending.push(child);
    return root;
  }

  /** Makes these the children of the element, with what they include. */
  private *fill(parent: XmlElement, children: Pending[], isTop: boolean): Steps<Pending[]> {
    const filled: Pending[] = [];
    for (let next = children.reverse().pop(); next !== undefined; next = children.pop()) {
      if (!/^(\w+:)?include$/.test(next.element.name)) filled.push(next);
      else for (const own of (yield* this.include(next, isTop)).reverse()) children.push(own);
      if (this.budget.spend(30)) yield;
    }
    parent.children = filled.map(({ element }) => element);
    return filled;
  }

  private *include({ element, load, path: from, chain }: Pending, isTop: boolean): Steps<Pending[]> {
    const { parse = 'xml', xpointer, file } = element.attributes;
    const href = file ?? element.attribute('href');
    if (parse !== 'xml') element.refuse(`an include with parse=${quote(parse)} is not supported`);
    if (++this.includes > MOST_INCLUDES) element.refuse(`past the limit of ${MOST_INCLUDES} includes`);
    const path =
      pathOf(href, from) ??
      element.refuse(`only a file in or below the model's folder is included, not ${quote(href)}`);
    const document = load(path, true) ?? element.refuse(`cannot find the included file ${quote(href)}`);
    const { identity = path } = document;
    if (chain.includes(identity)) element.refuse(`${quote(href)} includes itself`);
    const root = yield* parseXml(document, undefined, this.budget);
    const whole = ROOTS.includes(root.name) ? root.children : [root];
    const chosen = xpointer === undefined ? whole : pointedAt(root, xpointer, element);
    const isWhole = chosen.length === whole.length && chosen[0] === whole[0];
    if (isTop && isWhole && !this.isNew(identity)) return [];
    return chosen.map((own) => ({ element: own, load, path, chain: [...chain, identity] }));
  }

  private isNew(identity: string): boolean {
    return this.joined.size < this.joined.add(identity).size;
  }
}

function childrenOf(parent: Pending): Pending[] {
  return parent.element.children.map((element) => ({ ...parent, element }));
}

/** Of a reference that stands in the file at `from`. There is none for a URL, or for a path that leaves the folder. */
function pathOf(href: string, from: string): string | undefined {
  const decoded = href.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split('%'), (digits) => parseInt(digits, 16))),
  );
  if (/^\/|[:\\\0]/.test(decoded)) return undefined;
  const names = from.split('/').slice(0, -1);
  for (const name of decoded.split('/')) {
    if (name === '..' && names.pop() === undefined) return undefined;
    if (!/^\.{0,2}$/.test(name)) names.push(name);
  }
  return names.join('/');
}

/** Takes a pointer that is a plain path, such as `xpointer(/opsa-mef/*)`. */
function pointedAt(root: XmlElement, xpointer: string, include: XmlElement): XmlElement[] {
  const [, path] =
    /^xpointer\(\/([\w*/-]+)\)$/.exec(xpointer.trim()) ??
    include.refuse(`only a pointer such as "xpointer(/opsa-mef/*)" is supported, not ${quote(xpointer)}`);
  let found: XmlElement[] | undefined;
  for (const step of path.split('/'))
    found = (found?.flatMap(({ children }) => children) ?? [root]).filter(({ name }) => step === '*' || name === step);
  return found?.length ? found : include.refuse(`${quote(xpointer)} points at nothing in the included file`);
}
