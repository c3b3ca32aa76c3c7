import { InputError } from '../base/errors.js';
import { isBinaryAiger } from './aiger/aiger-lines.js';
import { FEATUREIDE_ROOTS } from './features/read-featureide.js';
import { isCircuit } from './nnf/sniff.js';
import { textOf } from './text/encodings.js';

/** The first three are DIMACS, whose header tells them apart. */
export const INPUT_FORMATS = ['cnf', 'dnf', 'knf', 'nnf', 'opb', 'form', 'aiger', 'uvl', 'featureide', 'open-psa', 'uai', 'bif'] as const; // prettier-ignore
export type InputFormat = (typeof INPUT_FORMATS)[number];

/** The format is told from at most so many bytes. */
const HEAD_BYTES = 2 ** 16;

/** Those that begin a text, in any of the formats but DIMACS. */
const COMMENTS = /\s+|(?:\/\/|--|[%#;]).*|\/\*[^]*?(?:\*\/|$)/gy;
const UAI = /^(BAYES|MARKOV)\s+([\d#]|c\s)/i;

/** How each begins, after any comments. */
const OPENINGS: readonly [RegExp, InputFormat][] = [
  [/^aag\s+\d/, 'aiger'],
  [UAI, 'uai'],
  [/^(network|variable)\b[^&|^<>={]*\{/i, 'bif'],
  [/^(namespace[ \t]+[^\s&|^<=-]|(features|imports|include)\s+[^\s&|^<=-])/, 'uvl'],
  [/^(\*|(min|max)\s*:|[+-]?\s*\d+\s*\*?\s*~?x-?\d|w\s+x-?\d+\s+[\d.])/i, 'opb'],
];

const UNREADABLE: readonly [RegExp, string][] = [
  [/^\(\s*(set-(logic|info|option)|declare-|define-|assert\s)/, 'SMT-LIB'],
  [/^sdd\s+\d+\s*$/m, 'an SDD'],
  [/^vtree\s+\d+\s*$/m, 'a vtree'],
  [/^\.(model|inputs)\s/, 'BLIF'],
  [/^(INPUT|OUTPUT)\s*\(/, 'an ISCAS netlist'],
  [/^module\s+\w+\s*[(;#]/, 'Verilog'],
  [/^(exists|forall|free)\s*\(.*\)\s+(exists|forall|output)\s*\(/i, 'QCIR'],
  [/^net\s*\{/, 'a Hugin network'],
  [/^toplevel\s.*;/i, 'a Galileo fault tree'],
  [/^(\{\s*["}]|\[\s*\{)/, 'JSON'],
  [/^SPARSE(MARKOV|BAYES)\s/i, 'a sparse UAI network'],
  [/^\d+[ \t]*\n[\d\s]*\/\*\s*Probabilities/i, 'an Ergo network'],
  [/^%Relationships\s/, 'an AFM feature model'],
  [/^(abstract[ \t]+\w|\w+([ \t]*:[ \t]*\w+)?[ \t]*\n([^&|=]*\n)?[ \t]+((xor|or|mux)[ \t]+\w+|\w+[ \t]*\?)[ \t]*(\n|$))/, 'Clafer'], // prettier-ignore
];

const XML_ROOTS = new Map([
  ['BIF', 'XMLBIF'],
  ['smile', 'an XDSL network'],
  ['feature_model', 'an SXFM feature model'],
  ['configuration', 'a FeatureIDE configuration (one choice of features, not the feature model)'],
  ['instance', 'XCSP'],
  ['html', 'HTML'],
]);

/**
 * The format of a file that begins with these bytes, or nothing if only more of it can tell. Whatever fits no other
 * format is taken as a CNF, so that its reader says what is wrong.
 */
export function sniff(head: Uint8Array, isWhole: boolean, file: string | undefined): InputFormat | undefined {
  if (isBinaryAiger(head)) return 'aiger';
  if (isCircuit(head)) return 'nnf';
  const text = textOf(head.subarray(0, HEAD_BYTES), file).replaceAll('\r', '\n').trimStart();
  const code = text.replace(COMMENTS, '');
  const format = OPENINGS.find(([opening]) => opening.test(code))?.[1];
  // The comments of another format may hold any text.
  if (format === undefined && text[0] !== '<' && /^[ \t]*p[ \t]+\w*nf\+?[ \t]+\d/m.test(code)) return 'cnf';
  if (!isWhole && head.length < HEAD_BYTES) return undefined;
  const unreadable = (what: string): InputError =>
    new InputError(`this looks like ${what}, which chronocount cannot read`, { file });

  if (text[0] === '<') {
    const root = /<([a-z_][\w:.-]*)/i.exec(text.replace(/<!--[^]*?(-->|$)/g, ''))?.[1] ?? '';
    if (XML_ROOTS.has(root)) throw unreadable(XML_ROOTS.get(root) ?? root);
    return FEATUREIDE_ROOTS.includes(root) ? 'featureide' : 'open-psa';
  }
  if (format !== undefined) return format;
  if (UAI.test(code.replace(/\s+|#.*|c(?!\S).*/gy, ''))) return 'uai';
  const [, extension] = /\.(form|uvl|bif|uai|opb)(\.gz|\.xz)?$/i.exec(file ?? '') ?? [];
  // A header may still come after these.
  const isPreamble = head.length >= HEAD_BYTES && !/^[ \t]*[^\scwv]/m.test(text);
  const [, what] =
    (isPreamble ? undefined : UNREADABLE.find(([opening]) => opening.test(code) || opening.test(text))) ?? [];
  if (what !== undefined) throw unreadable(what);
  if (isPreamble) return /^c\s+\w/.test(text) || extension === undefined ? 'cnf' : 'form';
  if (extension !== undefined) return extension.toLowerCase() as InputFormat;
  const isDimacs = /^(c\s*\n\s*[cp]\s|[cp][ \t]+\w|-?\d+[ \t]+-?\d)/.test(code);
  return !isDimacs && /[&|^=]|<-|->|\?.*:|^[!~(]/.test(code) ? 'form' : 'cnf';
}
