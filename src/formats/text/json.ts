import type { Budget, Steps } from '../../base/budget.js';

/** Our own files nest less deeply. */
const DEEPEST = 16;
const BLANK = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** JSON in steps, for tables of millions of entries. Objects come as Maps. Throws a SyntaxError, as `JSON.parse` does. */
export function* parseJson(text: string, budget: Budget): Steps<unknown> {
  let at = 0;
  const peek = (): string => {
    if (text[at] > ' ') return text[at];
    BLANK.lastIndex = at;
    BLANK.test(text);
    return text[(at = BLANK.lastIndex)];
  };
  const take = (mark: string): boolean => peek() === mark && ++at > 0;
  const expect = (mark: string): void => {
    if (!take(mark)) throw new SyntaxError(`expected ${mark}`);
  };
  const string = (): string => {
    expect('"');
    const from = at - 1;
    while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
    budget.work += at - from;
    return JSON.parse(text.slice(from, ++at)) as string;
  };
  const scalar = (): unknown => {
    SCALAR.lastIndex = at;
    const [token] = SCALAR.exec(text) ?? [''];
    at += token.length;
    return JSON.parse(token);
  };
  function* value(depth: number): Steps<unknown> {
    if (budget.spend(100)) yield;
    if (depth > DEEPEST) throw new SyntaxError('nested too deeply');
    if (take('[')) {
      const items: unknown[] = [];
      if (peek() !== ']')
        do items.push(yield* value(depth + 1));
        while (take(','));
      expect(']');
      return items;
    }
    if (!take('{')) return peek() === '"' ? string() : scalar();
    const fields = new Map<string | number, unknown>();
    for (let more = peek() !== '}'; more; more = take(',')) {
      const key = string();
      expect(':');
      // A table by number is then the Map that a formula takes.
      fields.set(/^-?\d+$/.test(key) ? Number(key) : key, yield* value(depth + 1));
    }
    expect('}');
    return fields;
  }
  const whole = yield* value(0);
  if (peek() !== undefined) throw new SyntaxError('text after the end');
  return whole;
}
