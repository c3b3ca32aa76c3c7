import type { Steps } from '../../base/budget.js';
import { InputError, quote } from '../../base/errors.js';
import { inputsOf } from '../../formula/gates.js';
import { TRUE, type Term, type Terms } from '../../logic/terms.js';
import type { CnfFile } from '../cnf/annotations.js';
import type { Document, Reading } from '../reading.js';
import { FeatureModel } from './feature-model.js';
import { comparisonTerm } from './uvl-arithmetic.js';
import type { Reference } from './uvl-constraints.js';
import { parseUvl, type UvlFile } from './uvl-syntax.js';

const DEEPEST_IMPORT = 100;

/** One use of a file. Its features have the aliases of the imports that lead to it before their names. */
interface Instance {
  readonly prefix: string;
  /** The paths of those imports, its own last. */
  readonly chain: readonly string[];
  /** Of the whole model, by feature. */
  readonly attributes: Map<Term, ReadonlyMap<string, string> | undefined>;
}

/** A feature model in UVL, with the models that it imports. */
export function* readUvl(reading: Reading): Steps<CnfFile> {
  const model = new FeatureModel(reading);
  const file = yield* parseUvl(reading, reading.budget);
  model.requireRoot(yield* instantiate(file, { prefix: '', chain: [], attributes: new Map() }, model, reading));
  return yield* model.finish();
}

/** Gives its root feature. */
function* instantiate(file: UvlFile, instance: Instance, model: FeatureModel, reading: Reading): Steps<Term> {
  const { prefix, attributes } = instance;
  const { budget } = reading;
  const imports = new Map(file.imports.map(({ alias, path }) => [alias, path]));
  const features: Term[] = [];
  const used = new Set<string>();
  for (const { name, place, isAbstract = false, attributes: own } of file.features) {
    const alias = [...name.matchAll(/\./g)]
      .map(({ index }) => name.slice(0, index))
      .findLast((own) => imports.has(own));
    if (alias === undefined) features.push(model.declare(prefix + name, isAbstract, place));
    else {
      const [document, chain] = locate(imports.get(alias) as Reference, instance, reading);
      const inner = yield* parseUvl(document, budget);
      if (name !== `${alias}.${inner.features[0].name}`)
        throw new InputError(
          `${quote(name)} is not the root of that import, which is ${quote(inner.features[0].name)}`,
          place,
        );
      features.push(yield* instantiate(inner, { prefix: `${prefix}${alias}.`, chain, attributes }, model, reading));
      used.add(alias);
    }
    const feature = features[features.length - 1];
    if (own !== undefined) attributes.set(feature, new Map([...(attributes.get(feature) ?? []), ...own]));
    if (budget.spend(20)) yield;
  }
  for (const { alias, path } of file.imports)
    if (!used.has(alias))
      reading.warn(`the import ${quote(path.name)} is not in the tree, so it is not read`, path.place);
  for (const group of file.groups) {
    if (group.members.length === 0) throw new InputError('this group has no feature', group.place);
    const members = group.members.map((member) => features[member]);
    yield* model.require({ ...group, parent: features[group.parent], members });
  }
  const atoms: Term[] = [];
  for (const atom of file.rules.atoms) {
    if ('name' in atom) atoms.push(model.feature(prefix + atom.name, atom.place));
    else atoms.push(yield* comparisonTerm(atom, { model, attributes, prefix, root: features[0] }));
    if (budget.spend(30)) yield;
  }
  const copyOf = yield* substitute(file.rules.terms, atoms, model.builder.terms);
  for (const { term, describe } of file.rules.constraints) model.builder.require(copyOf(term), describe);
  return features[0];
}

/** An import is looked for beside the file that has it, and then beside the model. */
function locate({ name, place }: Reference, { chain }: Instance, { load }: Reading): [Document, string[]] {
  if (/[/\\:]|\.\.|^\.|\0/.test(name)) throw new InputError(`${quote(name)} is no name for an import`, place);
  const relative = `${name.replaceAll('.', '/')}.uvl`;
  for (const path of [(chain.at(-1) ?? '').replace(/[^/]*$/, '') + relative, relative]) {
    const document = load(path);
    if (document === undefined) continue;
    if (chain.includes(path)) throw new InputError(`${quote(name)} imports itself`, place);
    if (chain.length < DEEPEST_IMPORT) return [document, [...chain, path]];
    throw new InputError(`imports are nested past the limit of ${DEEPEST_IMPORT}`, place);
  }
  throw new InputError(`cannot find the import ${quote(relative)}`, place);
}

/** Copies a file's own terms into those of the model, with the atoms in place of its variables. */
function* substitute(own: Terms, atoms: readonly Term[], terms: Terms): Steps<(term: Term) => Term> {
  const copies: Term[] = [];
  const copyOf = (term: Term): Term => {
    const size = Math.abs(term);
    return Math.sign(term) * (size < TRUE ? atoms[size - 1] : size === TRUE ? TRUE : copies[own.indexOf(term)]);
  };
  yield* terms.budget.each(own.gates, 20, (gate) => copies.push(terms.gate(gate[0], inputsOf(gate).map(copyOf))));
  return copyOf;
}
