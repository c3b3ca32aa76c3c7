// The Universal Variability Language, from its text to lists of lines. Names are not yet resolved.
import type { Budget, Steps } from '../../base/budget.js';
import { quote } from '../../base/errors.js';
import { MAX_NESTING } from '../../formula/bounds.js';
import type { Document } from '../reading.js';
import { Scanner } from '../text/scanner.js';
import { GROUP_KINDS, type Group } from './feature-model.js';
import { ConstraintParser, LETTER, NAME, takeNumeral, takeReference, type Reference } from './uvl-constraints.js';

interface FeatureLine extends Reference {
  isAbstract?: boolean;
  /** Those whose values are numbers. */
  attributes?: Map<string, string>;
}

export interface UvlFile {
  readonly imports: { readonly path: Reference; readonly alias: string }[];
  /** From the top down. The first is the root. */
  readonly features: FeatureLine[];
  /** Their terms are indices into `features`. */
  readonly groups: Group[];
  readonly rules: ConstraintParser;
}

/** A line end is a token, together with the indentation that follows it. */
const LEXICON = {
  skipped: /[^\S\n]+|\/\/.*|\/\*[^]*?\*\//y,
  token: new RegExp(
    `\\n[^\\S\\n]*|"[^"\\n]+"|'[^'\\n]*'|(?:\\d*\\.)?\\d+\\b|[${LETTER}][${LETTER}#§%?\\\\';]*|<=>|=>|[<>=!]=|\\.\\.|/\\*`,
    'y',
  ),
};
const TAB_WIDTH = 8;

export function parseUvl(document: Document, budget: Budget): Steps<UvlFile> {
  return new UvlParser(new UvlScanner(document, LEXICON, budget)).parse();
}

/** Between brackets, line ends are blanks. */
class UvlScanner extends Scanner {
  /** Unset while the constructor looks at the first token. */
  private depth?: number;

  override next(): string {
    const taken = super.next();
    this.depth = (this.depth ?? 0) + (/^[([{]$/.test(taken) ? 1 : /^[)\]}]$/.test(taken) ? -1 : 0);
    while (this.depth > 0 && this.token[0] === '\n') super.next();
    return taken;
  }
}

class UvlParser {
  private readonly file: UvlFile;
  /** Of the line at hand, or -1 at the end of the file. */
  private indent = 0;

  constructor(private readonly scanner: Scanner) {
    this.file = { imports: [], features: [], groups: [], rules: new ConstraintParser(scanner) };
  }

  *parse(): Steps<UvlFile> {
    const { scanner, file } = this;
    if (scanner.token[0] === '\n') this.endLine();
    for (const margin = this.indent; !scanner.isDone;) {
      const section = scanner.expectLike(
        /^(namespace|include|imports|features|constraints)$/,
        '"features", "constraints" or another section',
      );
      if (section === 'namespace') this.skipLine();
      this.endLine();
      if (section === 'features') yield* this.parseTree(margin);
      while (this.indent > margin && section !== 'namespace') {
        if (section === 'imports') this.parseImport();
        else if (section === 'constraints') yield* this.file.rules.parse();
        // A language level only announces what a model may use.
        else this.skipLine();
        this.endLine();
        if (scanner.budget.spend(0)) yield;
      }
    }
    if (file.features.length === 0) scanner.refuse('there is no "features" section with a root feature');
    return file;
  }

  private parseImport(): void {
    const path = takeReference(this.scanner);
    this.file.imports.push({ path, alias: this.scanner.take('as') ? takeReference(this.scanner).name : path.name });
  }

  /** Features and groups alternate from level to level. */
  private *parseTree(margin: number): Steps {
    const { scanner, file } = this;
    const path: { indent: number; feature?: number; group?: Group }[] = [];
    for (; this.indent > margin; this.endLine()) {
      const { indent } = this;
      let sibling;
      while (path.length > 0 && path[path.length - 1].indent >= indent) sibling = path.pop();
      if (sibling !== undefined && sibling.indent !== indent) scanner.refuse('this indentation fits no line above it');
      const above = path.at(-1);
      if (above?.feature !== undefined) path.push({ indent, group: this.parseGroup(above.feature) });
      else {
        if (above === undefined && file.features.length > 0) scanner.refuse('a second root feature');
        above?.group?.members.push(file.features.length);
        path.push({ indent, feature: file.features.length });
        yield* this.parseFeature();
      }
      if (path.length > MAX_NESTING) scanner.refuse(`features are nested past the limit of ${MAX_NESTING}`);
      if (scanner.budget.spend(50)) yield;
    }
  }

  private parseGroup(parent: number): Group {
    const { scanner } = this;
    const { place, token } = scanner;
    let bounds: Pick<Group, 'kind' | 'least' | 'most'>;
    if (scanner.take('[')) {
      const number = (): number => Number(scanner.expectLike(/^\d+$/, 'a whole number'));
      const least = number();
      bounds = {
        kind: 'cardinality',
        least,
        most: !scanner.take('..') ? least : scanner.take('*') ? Infinity : number(),
      };
      scanner.expect(']');
    } else {
      scanner.expectLike(/^(mandatory|optional|or|alternative)$/, 'mandatory, optional, or, alternative or [N..M]');
      bounds = GROUP_KINDS[token as keyof typeof GROUP_KINDS];
    }
    const group = { parent, members: [], ...bounds, place };
    this.file.groups.push(group);
    return group;
  }

  private *parseFeature(): Steps {
    const { scanner } = this;
    const { token } = scanner;
    if (Object.hasOwn(GROUP_KINDS, token) || token === '[') scanner.expected('a feature below the group');
    let feature = takeReference(this.scanner);
    if (/^(Boolean|Integer|Real|String)$/.test(token) && NAME.test(scanner.token)) {
      if (token !== 'Boolean') scanner.refuse(`features of the type ${token} are not supported`);
      feature = takeReference(this.scanner);
    }
    if (scanner.token === 'cardinality') scanner.refuse('feature cardinalities are not supported');
    this.file.features.push(feature);
    if (scanner.token === '{') yield* this.parseAttributes(feature);
  }

  /** What matters among them are constraints, numbers and `abstract`. */
  private *parseAttributes(feature: FeatureLine): Steps {
    const { scanner } = this;
    const closers: string[] = [];
    let isKey = false;
    do {
      const { token } = scanner;
      if (isKey && scanner.take('constraint')) yield* this.file.rules.parse();
      else if (isKey && scanner.take('constraints')) {
        scanner.expect('[');
        for (let more = scanner.token !== ']'; more; more = scanner.take(',')) yield* this.file.rules.parse();
        scanner.expect(']');
      } else if (isKey && NAME.test(token)) this.parseAttribute(feature);
      else {
        if (token === '{' || token === '[') closers.push(token === '{' ? '}' : ']');
        else if (/^[}\]]?$/.test(token) && token !== closers.at(-1)) scanner.expected(quote(closers.at(-1) ?? ''));
        else if (token === closers.at(-1)) closers.pop();
        scanner.next();
      }
      isKey = closers.length === 1 && (token === '{' || token === ',');
      if (scanner.budget.spend(0)) yield;
    } while (closers.length > 0);
  }

  /** Takes a key, and its value if that is a number or a truth value. */
  private parseAttribute(feature: FeatureLine): void {
    const { scanner } = this;
    const key = scanner.next().replace(/^"(.*)"$/, '$1');
    if (key === 'abstract') feature.isAbstract = !scanner.take('false');
    const numeral = takeNumeral(scanner);
    // Such as 1e-3, which UVL does not have, must not pass for its first digits.
    if (numeral !== undefined && /^[,}]$/.test(scanner.token)) (feature.attributes ??= new Map()).set(key, numeral);
  }

  private skipLine(): void {
    while (!/^(\n|$)/.test(this.scanner.token)) this.scanner.next();
  }

  /** Goes on to the next line that is not blank. */
  private endLine(): void {
    const { scanner } = this;
    let blanks = scanner.expectLike(/^(\n|$)/, 'the end of the line');
    while (scanner.token[0] === '\n') blanks = scanner.next();
    let width = 0;
    for (const blank of blanks.slice(1)) width += blank === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
    this.indent = scanner.isDone ? -1 : width;
  }
}
