// The table of strategies. An engine is a folder of `engines/`, and a row here for each way to run it.
import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { EngineChoice, Technique, Techniques } from '../base/techniques.js';
import { sumOnDiagrams } from '../engines/algebraic-diagrams/engine.js';
import { openCubes } from '../engines/cubes/engine.js';
import { openDomains, type DomainSettings } from '../engines/domains/engine.js';
import { encodeDually, openDual } from '../engines/dual/engine.js';
import { openGates, openRecovered } from '../engines/gates/engine.js';
import type { Answers, Instance, Question } from '../engines/instance.js';
import { openLayers } from '../engines/layers/engine.js';
import type { Run } from '../engines/run.js';
import { openSearch } from '../engines/search/engine.js';
import { countOnStates } from '../engines/states/engine.js';
import { openTables } from '../engines/tables/engine.js';
import { openAlongVtree } from '../engines/vtree/engine.js';
import { encode, type Encoding } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import { tangledXors } from '../simplify/parity-system.js';
import { recoverCircuit } from '../simplify/recover-circuit.js';
import { byComponents, type Counted } from './components.js';
import type { Terms } from './entry.js';

/** What a row may go by. */
export interface Round {
  /** From 0. Before any simplifying there is a round -1, without a search. */
  readonly index: number;
  /** The work that the search gets in it, and that it has had before. */
  readonly search: number;
  readonly searched: number;
  /** Whether there is an allowance for the engines that begin anew in each round. */
  readonly hasAllowance: boolean;
  /** Whether the problem is much smaller than when the search last began, or its decomposition much narrower. */
  readonly isBetter: boolean;
  /** Whether the search could drop more clauses as blocked if it did not branch on the defined variables. */
  readonly canBlock: boolean;
  readonly hasDecomposition: boolean;
  /** Whether the last round's search has had more conflicts than decisions. */
  readonly isRefuting: boolean;
}

interface Row {
  /** What `--engine` takes, and `--verbose` reports. */
  readonly name: Exclude<EngineChoice, 'auto' | 'forget'> | 'vtree';
  /** The switches that must be on. A forced engine needs only those after the first. */
  readonly switches?: readonly Technique[];
  /** Whether it runs only when it is forced. */
  readonly onRequest?: boolean;
}

/** It takes a formula before that becomes clauses. */
interface FormulaStrategy extends Row {
  readonly input: 'formula';
  readonly terms: Terms;
  open<K extends keyof Answers>(
    question: Question<K>,
    isForced: boolean,
    context: Context,
  ): Steps<Run<Answers[K]> | undefined>;
}

export interface Strategy extends Row {
  /** `blocked` is the simplified problem with its defined variables hidden. A run on `encoded` lasts through all rounds. */
  readonly input: 'encoded' | 'simplified' | 'blocked';
  /** When it is forced, it needs the problem in this form. */
  readonly encode?: (cnf: CheckedFormula, budget: Budget) => Steps<Encoding>;
  /** Whether a run is opened in this round. */
  isDue(round: Round): boolean;
  terms(round: Round): Terms;
  open<T>(instance: Instance<T>): Steps<Run<Counted<T>> | undefined>;
}

/** For a search beside the main one, which includes the one that a better problem has replaced. */
export const SIDE_SEARCH: Terms = { weight: 0, horizon: 2, margin: 2 };

const ALONE = { input: 'encoded', onRequest: true, isDue: () => true, terms: () => ({ weight: 1 }) } as const;
/** These give up of themselves once their allowance is out of reach. */
const BOTTOM_UP = {
  name: 'bottom-up',
  input: 'simplified',
  isDue: ({ hasAllowance }: Round) => hasAllowance,
  terms: () => ({ weight: 0, lead: Infinity }),
} as const;
/**
 * Rewrites break up groups of variables. Progress is even here, so an estimate is trusted further than the search's. What the
 * search has not counted early it seldom counts first, so there is a weight for each round from 1 on, and the last one stays.
 */
const domainRow = (settings: DomainSettings, weights: readonly number[]): Strategy => ({
  name: 'domains',
  input: 'encoded',
  switches: [
    'domains',
    ...(settings.anyOrder ? ['unions' as const] : []),
    ...(settings.isLoose ? ['looseDomains' as const] : []),
  ],
  isDue: ({ index, isRefuting }) => (settings.isLoose ? index >= 2 && isRefuting : index >= 1),
  terms({ index, searched }) {
    const weight = weights[Math.max(0, Math.min(index, weights.length) - 1)];
    return { weight, lead: weight * searched, horizon: 20, margin: 0.5 };
  },
  open: (instance) => openDomains(instance, settings),
});
/** From the fifth round on, each round tries one variant of the search. The one for XORs comes sooner, and on top. */
const VARIANT = { name: 'search', terms: ({ search }: Round) => ({ ...SIDE_SEARCH, lead: 0.05 * search }) } as const;
const blocks = ({ index, canBlock }: Round): boolean => index >= 4 && index % 3 === 1 && canBlock;
const reorders = (round: Round, parity: number): boolean =>
  round.index >= 4 && round.index % 2 === parity && round.hasDecomposition && !blocks(round);

/** In each round, the rows that are due are opened in this order, and each has its lead before the next is opened. */
const STRATEGIES: readonly (FormulaStrategy | Strategy)[] = [
  // The end of the tables is known and that of the search is not, so they get most of the work.
  {
    name: 'tables',
    input: 'formula',
    switches: ['denseTables'],
    terms: { weight: 4, lead: 300e6, isKept: true },
    open: openTables,
  },
  // Most fault trees are done within the lead, before the code of the search has had to warm up.
  {
    name: 'gates',
    input: 'encoded',
    switches: ['gateDiagrams'],
    encode,
    isDue: () => true,
    terms: () => ({ weight: 4, lead: 30e6 }),
    open: openGates,
  },
  // Gates that came as clauses win only where the search is slow, and looking for them would delay all the others.
  {
    name: 'gates',
    input: 'encoded',
    switches: ['gateDiagrams', 'gateRecovery'],
    isDue: ({ index }) => index >= 3,
    terms: () => ({ weight: 0.1, lead: 5e6 }),
    open: (instance) => openRecovered(instance, recoverCircuit),
  },
  {
    name: 'layers',
    input: 'encoded',
    switches: ['layers'],
    isDue: ({ index }) => index >= 1,
    terms: () => ({ weight: 2, lead: 10e6 }),
    open: openLayers,
  },
  domainRow({ anyOrder: false, isLoose: false }, [0.1, 0.5, 3]),
  domainRow({ anyOrder: true, isLoose: false }, [0.1, 0.5, 6]),
  domainRow({ anyOrder: false, isLoose: true }, [0, 0.1]),
  domainRow({ anyOrder: true, isLoose: true }, [0, 0.1]),
  { ...BOTTOM_UP, switches: ['diagrams'], open: byComponents(countOnStates) },
  { ...BOTTOM_UP, switches: ['diagrams', 'algebraicDiagrams'], open: byComponents(sumOnDiagrams, true) },
  {
    name: 'cubes',
    input: 'simplified',
    switches: ['cubeTrials'],
    isDue: ({ index }) => index >= 2,
    terms: ({ search }) => ({ weight: 0, lead: 0.02 * search, horizon: 3, margin: 0.5 }),
    open: openCubes,
  },
  {
    name: 'search',
    input: 'simplified',
    isDue: ({ isBetter }) => isBetter,
    terms: () => ({ weight: 1, isKept: true }),
    open: (instance) => openSearch(instance, 'weighed'),
  },
  {
    ...VARIANT,
    input: 'blocked',
    isDue: blocks,
    open: (instance) => openSearch({ ...instance, decomposition: undefined }, 'none'),
  },
  {
    ...VARIANT,
    input: 'simplified',
    isDue: (round) => reorders(round, 0),
    open: (instance) => openSearch(instance, 'strict'),
  },
  {
    ...VARIANT,
    input: 'simplified',
    isDue: (round) => reorders(round, 1),
    open: (instance) => openSearch(instance, 'none'),
  },
  {
    ...VARIANT,
    input: 'simplified',
    isDue: ({ index }) => index >= 2,
    *open(instance) {
      const equations = yield* tangledXors(instance.problem, instance.context);
      return equations.length === 0 ? undefined : yield* openSearch(instance, 'weighed', equations);
    },
  },
  { ...ALONE, name: 'dual', encode: encodeDually, open: openDual },
  { ...ALONE, name: 'vtree', encode, open: openAlongVtree },
];

export function formulaStrategies(techniques: Techniques): FormulaStrategy[] {
  return chosen(techniques.engine, techniques).filter((row) => row.input === 'formula');
}

export function problemStrategies(engine: string, techniques: Techniques): Strategy[] {
  return chosen(engine, techniques).filter((row) => row.input !== 'formula');
}

function chosen(engine: string, techniques: Techniques): (FormulaStrategy | Strategy)[] {
  return STRATEGIES.filter(
    ({ name, switches = [], onRequest }) =>
      (engine === 'auto' ? !onRequest : name === engine) &&
      switches.slice(engine === 'auto' ? 0 : 1).every((own) => techniques[own]),
  );
}

/** Its name in a checkpoint. All searches share one, since what they save says how they branch. */
export function keyOf({ name, switches = [] }: Strategy): string {
  return [name, ...switches].join(' ');
}
