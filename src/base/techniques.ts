/** Every technique, with what it does. No switch changes a count. */
export const TECHNIQUES = {
  components: 'count independent parts separately',
  cache: 'remember the counts of components',
  bce: 'drop blocked clauses during the search',
  learning: 'keep the clauses learned from conflicts',
  lookahead: 'ask the SAT solver before counting a doubtful branch',
  tables: 'settle a component with few shown variables as a truth table',
  kernel: 'count a small, narrow component by variable elimination',
  residues: 'let the kernel take exact weights, by counting modulo several primes',
  slicing: 'let the kernel take a wider component too, and cut it into slices',
  thinning: 'in a small, dense formula, decide the variable that takes most out of the clauses',
  simplify: 'rewrite the formula before the search',
  equivalences: 'merge equivalent literals',
  congruence: 'merge the outputs of gates that have equal inputs',
  subsumption: 'drop subsumed clauses and strengthen others',
  probing: 'find failed literals',
  backbone: 'find the literals that hold in every model',
  sweeping: 'after the backbone, prove literals equal that agree in all models found',
  vivification: 'shorten clauses by propagation',
  sparsification: 'drop clauses that the others imply',
  staticBce: 'drop blocked clauses before the search',
  elimination: 'resolve hidden variables away, and merge those that are only in one long clause',
  gauss: 'recover parity constraints, and eliminate among them',
  gaussJordan: 'also eliminate among parity constraints during a search',
  gates: 'find definitions among the clauses of a variable',
  padoa: 'find definitions with the SAT solver',
  decideDefined: 'branch on hidden variables that the shown ones define',
  decomposition: 'branch along a tree decomposition',
  minFill: 'improve the decomposition by min-fill',
  separators: 'improve the decomposition by balanced separators',
  diagrams: 'give the bottom-up engine an attempt in each round',
  algebraicDiagrams: 'let the bottom-up engine sum on decision diagrams whose leaves are values',
  walking: 'sum the last variables of those diagrams assignment by assignment, where their product grows large',
  domains: 'find groups of variables that take one of a few values, and search on those',
  looseDomains: 'also try that search on a small formula without groups, if most of it has to be refuted',
  innerSearch: 'on such groups, first try each component by a search in doubles that never leaves WebAssembly',
  symmetry: 'let a cache key see through a renaming of such values',
  unions: 'under a projection, also try deciding hidden groups first and collecting the models in a diagram',
  layers: 'where choices are among layers that are alike, such as colours, also count with the layers in any order',
  gateDiagrams: 'where a formula is mostly gates, also build a decision diagram gate by gate',
  gateRecovery: 'do so too where the gates are written as clauses',
  modules: 'give each independent part of such a formula a diagram of its own',
  denseTables: 'where a formula is a product of tables, also eliminate its variables on those',
  cubeTrials: 'under a projection, give counting by blocked cubes an attempt in each round',
  cutsets: 'along a vtree or for a BDD, key the cache on cutsets and not on separators',
  tape: 'for marginals, record a count with its rewrites and engines, and do not compile',
  cones: 'for marginals, also try the gates whose outputs nothing uses a few at a time',
  constrainedSearch: 'for --maximize, search with those variables first',
  circuitBounds: 'for --maximize, branch and bound on a circuit',
  countBounds: 'for --maximize, branch and bound with a count for each bound',
  localSearch: 'for --maximize, also flip one variable at a time, to have a good answer early',
  queryCircuit: 'for many queries, compile once where that is cheap',
  keptSearch: 'for many queries, keep one search with its cache and its learned clauses',
  bounds: 'while counting, keep certain bounds, for a limit to report',
  exactEngines: 'for an estimate, also try to count exactly',
  hashing: 'for an estimate, cut the models down by random XORs, which gives a guarantee',
  karpLuby: 'for an estimate, sample a disjunction of terms by its terms, which gives a guarantee',
  sampling: 'for an estimate, sample the search tree',
  beliefs: 'guide such samples by belief propagation',
  endings: 'count the last variables of such a sample exactly',
  annealing: 'for an estimate, cool random assignments until they are models',
  rounds: 'prepare and search in doubling rounds',
  chrono: 'let the SAT solver backtrack chronologically on long jumps',
  trailReuse: 'let the SAT solver keep the trail of shared assumptions',
  trailSaving: 'let the SAT solver replay the levels that a backjump undid (off by default)',
  reimplication: 'reimply literals lazily after a chronological backtrack (off by default)',
  graphBacktracking: 'let the stand-alone SAT solver undo only the lightest decision of a conflict (off by default)',
  clauseSharing: 'let threads share their short learned clauses (off by default)',
} as const;

export type Technique = keyof typeof TECHNIQUES;
/** These make no circuit, and run only when they are asked for. */
export const COUNTING_ENGINES = ['dual', 'cubes', 'forget'] as const;
export const ENGINE_CHOICES = [
  'auto',
  'search',
  'bottom-up',
  'domains',
  'layers',
  'gates',
  'tables',
  ...COUNTING_ENGINES,
] as const;
export type EngineChoice = (typeof ENGINE_CHOICES)[number];

export interface Techniques extends Readonly<Record<Technique, boolean>> {
  /** By default each component goes to the engine that suits it. */
  readonly engine: EngineChoice;
}

export const TECHNIQUE_NAMES = Object.keys(TECHNIQUES) as Technique[];

/** They do not measure better. */
export const OFF_BY_DEFAULT: readonly Technique[] = [
  'trailSaving',
  'reimplication',
  'graphBacktracking',
  'clauseSharing',
];

export function chooseTechniques(choices: Partial<Techniques>): Techniques {
  const switches = TECHNIQUE_NAMES.map((name) => [name, choices[name] ?? !OFF_BY_DEFAULT.includes(name)]);
  return { ...Object.fromEntries(switches), engine: choices.engine ?? 'auto' } as Techniques;
}
