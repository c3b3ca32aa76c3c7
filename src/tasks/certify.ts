import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { noteAnswer } from '../base/statistics.js';
import { TECHNIQUE_NAMES, type Technique } from '../base/techniques.js';
import { searchAlong } from '../engines/search/engine.js';
import { encode } from '../formula/encode.js';
import { taskOf, type CheckedFormula } from '../formula/formula.js';
import type { Problem } from '../formula/problem.js';
import type { Answer } from '../formula/result.js';
import { isComplex } from '../formula/weights.js';
import { asClauses } from '../logic/plain-cnf.js';
import { unscaled } from '../numbers/complex.js';
import { multiplyGaussian } from '../numbers/gaussian.js';
import { expand } from '../numbers/powers.js';
import { Decomposer } from '../order/decomposer.js';
import { LemmaAlgebra } from '../proof/lemmas.js';
import { beginProof, type Proof } from '../proof/proof.js';
import { equivalentClauses, proveClauses } from '../proof/rewrites.js';
import { Tracer } from '../proof/tracer.js';
import { CERTIFYING } from '../schedule/parameters.js';
import type { Algebra } from '../values/algebra.js';
import type { Outcome } from '../values/outcome.js';
import { numberTypes } from '../values/value-types.js';

/** The techniques that have a proof step, or need none. All others are off. */
export const CERTIFIED: readonly Technique[] = [
  ...(['components', 'cache', 'learning', 'lookahead', 'thinning', 'chrono', 'trailReuse', 'rounds'] as const),
  ...(['simplify', 'subsumption', 'probing', 'backbone', 'vivification', 'sparsification'] as const),
  ...(['decomposition', 'minFill', 'separators'] as const),
];

type Attempt = (typeof CERTIFYING)[number];

/** Gives the text of an SCPOG certificate piece by piece, as `Pieces` do, and at the end the count. */
export function* certifyCnf(given: CheckedFormula, outer: Context): Generator<string | void, Answer, void> {
  const off = TECHNIQUE_NAMES.filter((name) => !CERTIFIED.includes(name));
  const context = outer.with(Object.fromEntries(off.map((name) => [name, false])));
  const { budget, statistics, techniques } = context;
  const cnf = yield* asClauses(given, budget);
  const { problem, factor, denominator } = yield* encode(cnf, budget);
  const type = numberTypes(isComplex(cnf)).exact;
  const algebra = yield* type.algebraFor(problem, budget);
  let outcome: Outcome<unknown> | undefined;
  for (const attempt of CERTIFYING.slice(techniques.rounds ? 0 : -1)) {
    const proof = yield* beginProof(cnf, problem, context);
    const steps = countAndProve(problem, algebra, attempt, proof, context);
    // An attempt that may be given up holds its lines back.
    outcome = yield* attempt.search === Infinity ? streaming(steps, proof) : steps;
    if (outcome === undefined) continue;
    yield proof.writer.take();
    break;
  }
  const { satisfiable, value } = outcome as Outcome<unknown>;
  noteAnswer(statistics, 'search');
  budget.phase = 'evaluating';
  const scaled = yield* multiplyGaussian(yield* type.toGaussian(value), yield* expand(factor, budget), budget);
  return {
    task: taskOf(cnf),
    satisfiable,
    value: yield* unscaled(scaled, denominator, isComplex(cnf), budget),
    statistics,
  };
}

function* streaming<T>(steps: Steps<T>, { writer }: Proof): Generator<string | void, T, void> {
  for (; ; yield) {
    const step = steps.next();
    if (step.done) return step.value;
    yield writer.take();
  }
}

/** Gives nothing if the attempt's work does not suffice. */
function* countAndProve<T>(
  given: Problem,
  algebra: Algebra<T>,
  attempt: Attempt,
  proof: Proof,
  context: Context,
): Steps<Outcome<T> | undefined> {
  const { budget, techniques } = context;
  let problem = given;
  for (const work of techniques.simplify ? attempt.simplify : [])
    problem = { ...problem, clauses: yield* equivalentClauses(problem, context.scaled(work), context) };
  if (problem !== given && !(yield* proveClauses(problem.clauses, given, proof, context)))
    return { satisfiable: false, value: algebra.zero };
  const decomposer = techniques.decomposition ? yield* Decomposer.of(problem, context) : undefined;
  const decomposition = decomposer && (yield* decomposer.improve(context.scaled(attempt.decompose)));
  context.statistics.width = decomposition?.width ?? 0;
  const search = yield* searchAlong(
    problem,
    new LemmaAlgebra(algebra),
    { decomposition, guidance: 'weighed' },
    context,
  );
  search.observer = new Tracer(proof, search);
  budget.estimateShare = () => search.share;
  const turn = yield* search.step(context.scaled(attempt.search));
  return turn === 'paused' ? undefined : { ...turn, value: turn.value.value };
}
