// Every tuned number of the schedule, but for the terms of each engine, which stand in its row of `strategies.ts`.
// Work is in the budget's units, of which about a hundred million take a second.

/** The work of the first rounds. Each later round takes twice that of the one before. */
export const ROUNDS = [
  // `simplify` is for each technique, and `repeats` says whether simplifying goes on while it shrinks the problem.
  // `attempt` and `slack` are the allowance of the engines that begin anew in each round.
  // `overtime` is what the search may add to its `search` while its end is near.
  { simplify: 0, repeats: false, decompose: 0.4e6, attempt: 0, slack: 0, search: 5e6, overtime: 60e6 },
  { simplify: 2e6, repeats: false, decompose: 2e6, attempt: 2e6, slack: 4, search: 25e6, overtime: 160e6 },
  { simplify: 10e6, repeats: true, decompose: 7e6, attempt: 15e6, slack: 30, search: 250e6, overtime: 300e6 },
  { simplify: 10e6, repeats: true, decompose: 7e6, attempt: 60e6, slack: 36, search: 1500e6, overtime: 1500e6 },
];

/** Added to a round's work for each literal: enough for a large formula in which nothing is hard. */
export const PER_LITERAL = { simplify: 15, attempt: 100, search: 100, overtime: 1000 };

/** A long, narrow component takes less work to count than to simplify, so it gets an attempt before the first round. */
export const LONG_COMPONENTS = { leastVariables: 2000, attemptPerLiteral: 300, limitPerLiteral: 5000, slack: 4 };

export const PARAMETERS = {
  /** Before this round the search is likely to finish before another engine's code has warmed up. */
  firstFullRound: 2,
  /** SAT sweeping seldom makes a difference, so it waits until its cost is small beside the search. */
  firstSweepingRound: 3,
  /** Simplifying is repeated at once while it shrinks the problem to this share. */
  stillShrinking: 0.85,
  /** The search starts again on a problem that has shrunk to this share. */
  shrunk: 0.93,
  /** Or on a decomposition whose cost is lower by both so many bits and this share. */
  narrowerBits: 1.5,
  narrowerShare: 0.07,
  /** A search speeds up as its cache fills, so it mostly ends this many times sooner than its pace suggests. */
  speedUp: 5,
  /** Of a round's search: what a forced engine adds to its unconditional work, since no search runs. */
  forcedShare: 0.25,

  /** Of an attempt's unconditional work on one of several components: that on its decomposition. */
  decomposingShare: 0.1,
  /** Leaving a search for a new one on the other components pays if this share of the variables is counted, or so many. */
  settledShare: 0.07,
  settledVariables: 500,

  /** The work of the shortest turn. */
  shortestTurn: 1e6,
  /** In the rounds, a turn is this share of its run's work so far, so that estimates rest on long stretches. */
  turnGrowth: 0.25,
  /** A pause or a turn that reports no work is charged this much, so that every turn ends. */
  leastSlice: 1000,
  /** The weight of the boost. So the runs whose end is in sight get at most this many times the work of the search. */
  boostWeight: 40,
  /** With less than this share of the memory left, the runs that have no claim to a turn are closed. */
  idleRoomShare: 0.5,

  /** A run is spread over the threads once it has had this much work. Easy formulas therefore start none. */
  sharingWork: 12e6,
  /** The workers rest while an attempt has had more than this many times its unconditional work. */
  promisingAttempt: 2.5,

  /** A run is first asked for bounds after this much work, and so much more for each literal. So easy formulas never are. */
  firstBounds: 4e6,
  boundsPerLiteral: 100,
  /** It is asked again once its work has grown by this share. Of that growth, the other share goes into finding a model. */
  boundsGrowth: 0.2,
  witnessShare: 0.01,

  /** For queries: compiling is cheap if it takes no more than the lead, and is given up at the other figure. */
  compilingLead: 100e6,
  mostCompiling: 3e9,
  /** The weight of what has answered the last query. A circuit is seldom beaten; beside a search, more is worth building. */
  circuitWeight: 50,
  searchWeight: 4,

  /** For marginals: the lead of the one count for all variables, beside which the cones get their turns. */
  recordingLead: 8e6,
  /** Their weight is small until the core is counted: if that is hard, so is each cone. */
  coreWeight: 0.1,
  conesWeight: 2,

  /** Where no search says how much is enough: the work of each technique, pass by pass, and that on the decomposition. */
  thoroughSimplifying: [3e6, 30e6],
  thoroughDecomposing: 100e6,
} as const;

/**
 * The bytes of a run's cache that a checkpoint holds: at most, and for each unit of the run's work, so that saving costs a small
 * part of that. A copy must also fit into the free memory, or into this share of the limit.
 */
export const SAVED_CACHE = { most: 2 ** 28, perWork: 0.1, leastShare: 0.02 };

/** The attempts at a certificate, each with the work of its simplifying passes, its decomposition and its search. */
export const CERTIFYING = [
  { simplify: [], decompose: 0.5e6, search: 15e6 },
  { simplify: [2e6], decompose: 8e6, search: 60e6 },
  { simplify: [3e6, 30e6], decompose: 100e6, search: Infinity },
];

/** For an estimate. Weights are those of the scheduler. */
export const ESTIMATING = {
  /** The exact engines have a lead, so that an easy formula is simply counted. The estimators together weigh 1. */
  exactLead: 120e6,
  /**
   * Theirs: while the estimators have nothing, beside an estimate, and once it has settled. After `exactPatience` they weigh `late`,
   * since twice the samples gain little, unless the end of hashing is in sight.
   */
  exactWeights: { alone: 1, early: 0.3, settled: 1.5, late: 1, besideHashing: 0.15 },
  exactPatience: 300e6,
  /** What a weighted count may take as a fraction, if it took no more in floating point. */
  fractionWork: 30e6,
  /** An estimate whose standard error is below this share gains little from more samples, so the others get their work. */
  settledError: 0.02,
  settledSamplingWeight: 0.3,

  /** The work of each technique, pass by pass. Estimators begin after the first pass, and again on a much better problem. */
  passes: [0, 2e6, 10e6, 40e6, 160e6, 640e6],
  /** A problem is much better with this share of the variables or of the support, or with that of the literals. */
  shrunk: 0.9,
  thinned: 0.7,
  /** The weight of a pass after one that has made it so, and after any other. */
  gainingWeight: 3,
  stalledWeight: 0.1,
  /** For counting all components but the largest exactly: the work, and so much more for each literal. */
  easyParts: 5e6,
  easyPartsPerLiteral: 50,

  /** Hashing weighs 1 at first. Once its cells have had so many models its end is in sight. */
  promisingModels: 6,
  promisingWeight: 5,
  /** If it has had this work without that, it is unlikely to end. */
  hashingPatience: 200e6,
  hopelessWeight: 0.2,

  /** A sampler weighs 1, and the most efficient one up to this much more. */
  samplerBonus: 15,
  /** The cache of one sampler's endings. */
  endingBytes: 2 ** 25,
} as const;
