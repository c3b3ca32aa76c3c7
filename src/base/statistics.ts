/** What a run did. The figures may change from release to release. */
export class Statistics {
  /** The engines that gave the answer. There are several if components went to several. */
  engines: string[] = [];
  /** By engine, and for `preprocessing`. A unit is about one literal visited. */
  work: Record<string, number> = {};

  rounds = 0;
  /** Of the last simplified formula. */
  variables = 0;
  clauses = 0;
  /** Of its best tree decomposition. */
  width = 0;

  decisions = 0;
  conflicts = 0;
  /** Conflicts below the decision level at which they were met. */
  lowerConflicts = 0;
  /** Literals implied below the current decision level. */
  outOfOrderLiterals = 0;
  reimpliedLiterals = 0;
  replayedLiterals = 0;
  /** Conflicts that undid a decision and kept later ones. */
  liftedChunks = 0;
  /** From other threads. */
  importedClauses = 0;
  /** Implied by Gauss–Jordan elimination during a search. */
  parityLiterals = 0;
  satCalls = 0;
  components = 0;
  tables = 0;
  /** Components that were counted on dense tables. */
  kernels = 0;
  /** The parts into which the kernel has cut those. */
  slices = 0;
  /** The components among those that had exact weights, and were counted modulo primes. */
  residueKernels = 0;
  cacheHits = 0;
  /** Cache entries removed because a branch around them had no model. */
  purgedEntries = 0;
  evictedEntries = 0;
  /** From a checkpoint. */
  restoredEntries = 0;
  restoredRuns = 0;
  /** During the search. */
  blockedClauses = 0;
  /** Parts of the search that were handed from one thread to another. */
  jobs = 0;
  diagramNodes = 0;
  /** Values on the leaves of algebraic diagrams. */
  diagramLeaves = 0;
  /** Sums of such diagrams that ended by going through all assignments. */
  walks = 0;
  /** Of the bottom-up engine. */
  states = 0;
  matrices = 0;
  /** Of the search on finite domains. */
  domainBranches = 0;
  /** Of its inner search. */
  innerBranches = 0;
  /** One-hot groups whose exclusions the solver had to prove. */
  provedGroups = 0;
  /** Of the count by layers. */
  layerStates = 0;
  /** Of the diagrams that were built gate by gate. */
  gateNodes = 0;
  /** Gates that it found among the clauses. */
  recoveredGates = 0;
  modules = 0;
  /** Outputs whose marginals were found apart from the others. */
  cones = 0;
  /** Of a network, on dense tables. */
  eliminatedDomains = 0;
  /** Of the engines that count cube by cube, and of the blocking solver. */
  cubes = 0;
  /** Answers that the 2QBF solver has ruled out. */
  refinements = 0;
  /** Components that one engine counted while the rest was left to another. */
  settledParts = 0;

  /** Of a certificate. */
  proofLines = 0;
  /** Cache entries whose lemma did not hold where they were met again. */
  refusedEntries = 0;
  /** Clauses of the simplified formula that the solver had to prove. */
  provedRewrites = 0;

  /** Of hashing. */
  cells = 0;
  /** Of Karp and Luby's estimator. */
  trials = 0;
  /** Samples of the search tree. */
  tours = 0;
  annealings = 0;

  failedLiterals = 0;
  backboneLiterals = 0;
  congruentGates = 0;
  sweptVariables = 0;
  mergedVariables = 0;
  subsumedClauses = 0;
  strengthenedClauses = 0;
  vivifiedClauses = 0;
  impliedClauses = 0;
  staticBlockedClauses = 0;
  eliminatedVariables = 0;
  xors = 0;
  gaussEliminations = 0;
  gateDefinitions = 0;
  padoaDefinitions = 0;
}

export function noteWork({ work }: Statistics, name: string, amount: number): void {
  work[name] = (work[name] ?? 0) + Math.round(amount);
}

export function noteAnswer({ engines }: Statistics, engine: string): void {
  if (!engines.includes(engine)) engines.push(engine);
}

/** Adds the work and the counters of another thread. */
export function addStatistics(own: Statistics, { engines, work, ...counters }: Statistics): void {
  for (const engine of engines) noteAnswer(own, engine);
  for (const [name, amount] of Object.entries(work)) noteWork(own, name, amount);
  for (const name of Object.keys(counters) as (keyof typeof counters)[]) own[name] += counters[name];
}
