// The lines of `chronocount ask`: a JSON object in, and one in the shape of `--json` out.
import { checkColumns, checkConditions, QUESTION_OPTIONS, type QuestionOptions } from '../api/conditions.js';
import { checkModelCount, checkSampleCount, checkStrength } from '../api/options.js';
import type { Pieces, Steps } from '../base/budget.js';
import { InputError, jsonText, locate, printable, quote, type Place, type Warn } from '../base/errors.js';
import { freshSeed } from '../base/random.js';
import { bestJson } from '../formats/results/best-lines.js';
import { gradientJson } from '../formats/results/gradient-text.js';
import { jointJson } from '../formats/results/joint-text.js';
import { marginalsJson } from '../formats/results/marginals-text.js';
import { samplesJson } from '../formats/results/model-lists.js';
import { formatResult } from '../formats/results/result-lines.js';
import { cutSetsJson, importanceJson, sequencesJson } from '../formats/results/risk-text.js';
import { backboneJson, explanationJson } from '../formats/results/solver-text.js';
import { vocabularyOf } from '../tasks/input.js';
import type { MaximumSettings } from '../tasks/maximize/maximize.js';
import type { PreparedInput } from '../tasks/queries/prepared.js';

const QUESTIONS = [
  'count',
  'marginals',
  'joint',
  'gradient',
  'sample',
  'best',
  'explain',
  'backbone',
  'importance',
  'cutsets',
  'sequences',
] as const;

interface Request extends QuestionOptions {
  readonly id?: unknown;
  readonly ask?: unknown;
  /** For samples and the best models: how many. */
  readonly n?: number;
  /** In its place, for samples that cover every combination of so many literals. */
  readonly tWise?: unknown;
  /** For a joint table. */
  readonly variables?: unknown;
}

export interface Response {
  /** One line, with the request's `id` first. */
  readonly text: string;
  /** Why the request was refused, with its place. */
  readonly refusal?: string;
}

interface Listeners extends Pick<MaximumSettings, 'onImprove'> {
  readonly warn: Warn;
}

export function* respond(line: string, place: Place, prepared: PreparedInput, listeners: Listeners): Steps<Response> {
  let start = '{';
  try {
    const { id, ...request } = parse(line);
    if (id !== undefined) start = `{"id":${jsonText(id)},`;
    let text = '';
    const warn: Warn = (message) => listeners.warn(message, place);
    for (const piece of answer(request, prepared, { ...listeners, warn })) {
      if (piece === undefined) yield;
      else text += piece;
      if (prepared.context.budget.spend(piece?.length ?? 0)) yield;
    }
    return { text: start + text.slice(1) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const refusal = error.line === undefined ? locate(error.message, place) : error.message;
    return {
      text: `${start}${jsonText({ status: 'ERROR', line: place.line, reason: refusal, conflict: error.conflict }).slice(1)}\n`,
      refusal,
    };
  }
}

function parse(line: string): Request {
  let request: unknown;
  try {
    request = JSON.parse(line);
    // An id is printed again, so it must not nest deeper than that can follow.
    JSON.stringify((request as Request | null)?.id);
  } catch (error) {
    throw new InputError(`this is not valid JSON (${printable((error as Error).message)})`);
  }
  if (typeof request === 'object' && request !== null && !Array.isArray(request)) return request;
  throw new InputError('expected an object such as {"ask":"count"}');
}

function* answer({ ask, ...given }: Request, prepared: PreparedInput, { warn, onImprove }: Listeners): Pieces {
  const question = ask === 'sample' && 'tWise' in given ? 'cover' : QUESTIONS.find((name) => name === ask);
  if (question === undefined) {
    const found = typeof ask === 'string' ? `, not ${quote(ask)}` : '';
    throw new InputError(`"ask" must be one of ${QUESTIONS.join(', ')}${found}`);
  }
  const { n = 1, variables, tWise, seed = freshSeed() } = given;
  // What stays in the request is checked as its options.
  if (question === 'sample' || question === 'best') delete given.n;
  if (question === 'joint') delete given.variables;
  if (question === 'cover') delete given.tWise;
  const conditions = yield* checkConditions(given, QUESTION_OPTIONS[question], prepared, warn);
  const [{ names }, { budget }] = [vocabularyOf(prepared.input), prepared.context];
  switch (question) {
    case 'count':
      return yield yield* formatResult(
        { ...(yield* prepared.count(conditions)), statistics: undefined },
        'json',
        budget,
      );
    case 'marginals':
      return yield* marginalsJson(yield* prepared.marginals(conditions), budget);
    case 'joint': {
      const listed = yield* checkColumns(variables, prepared, warn);
      return yield* jointJson(yield* prepared.joint(listed, conditions), names, budget);
    }
    case 'gradient':
      return yield* gradientJson(yield* prepared.gradient(conditions), budget);
    case 'sample':
      return yield* samplesJson(yield* prepared.sample(checkSampleCount(n), seed, conditions), seed, names);
    case 'best':
      return yield* bestJson(yield* prepared.best(checkModelCount(n), { ...conditions, onImprove }), names, budget);
    case 'explain':
      return yield* explanationJson(yield* prepared.explain(conditions), names);
    case 'backbone':
      return yield* backboneJson(yield* prepared.backbone(conditions), names);
    case 'cover': {
      const { models, combinations } = yield* prepared.cover(checkStrength(tWise), seed, conditions);
      return yield* samplesJson(models, seed, names, combinations);
    }
    case 'importance':
      return yield* importanceJson(yield* prepared.importance(conditions), budget);
    case 'cutsets': {
      const { count, sets } = yield* prepared.cutSets(given, conditions);
      return yield* cutSetsJson(count, sets, names);
    }
    case 'sequences':
      return yield* sequencesJson(prepared.sequences(conditions), budget);
  }
}
