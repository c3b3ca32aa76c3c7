import { Budget, now, type Limits, type Steps } from '../base/budget.js';
import { Context } from '../base/context.js';
import { asLimit, driveAsync, type Progress, type Watchers } from '../base/drive.js';
import { InputError, jsonText, LimitError, type Warn } from '../base/errors.js';
import type { Techniques } from '../base/techniques.js';
import type { Vtree } from '../circuit/vtree.js';
import { warnerFor } from '../formats/cnf/interpret.js';
import { parseLiterals, parseVariables } from '../formats/names/literal-list.js';
import { Speller } from '../formats/names/speller.js';
import { knownLines } from '../formats/results/known-lines.js';
import { formatResult, formatStatistics, kebabCase } from '../formats/results/result-lines.js';
import { parseVtree } from '../formats/sdd/vtree-text.js';
import { ownScope } from '../formula/distribution.js';
import { ascendingSet, withUnits, type CheckedFormula, type Vocabulary } from '../formula/formula.js';
import type { Answer } from '../formula/result.js';
import { defaultMegabytes, LONGEST_TIMER, NODE_HOST } from '../node/host.js';
import { isStandardInput, nameOf, readWhole, STANDARD_INPUT } from '../node/input.js';
import { readCheckedFormula, readInput } from '../node/read-input.js';
import { Source, type ReadCircuitOptions } from '../node/source.js';
import { tuneCompiler } from '../node/warm-up.js';
import { vocabularyOf, type Input, type ReportSettings } from '../tasks/input.js';
import { idleOn, isGiven, type Idle } from './idle-flags.js';
import { betweenLines, EXIT, printLines, printResult, tryPrint } from './print.js';
import { ProgressLine } from './progress-line.js';

/** The flags that several commands share. */
export interface Flags extends Limits, Partial<Techniques>, ReadCircuitOptions {
  readonly moreFiles?: readonly string[];
  readonly listTops?: boolean;
  readonly weights?: string;
  readonly evidence?: string;
  readonly assume?: string;
  readonly vtree?: string;
  readonly float?: boolean;
  readonly report?: string;
  readonly names?: boolean;
  readonly verbose?: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly csv?: boolean;
  readonly format?: string;
}

/** Runs a command within its limits, and turns every way of ending into a message and an exit code. */
export async function runSession<F extends Flags>(
  flags: F,
  command: (session: Session, flags: F) => Promise<void>,
): Promise<void> {
  const session = new Session(flags);
  tuneCompiler();
  let signals = 0;
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      if (session.onSignal !== undefined) return session.onSignal();
      const error = new LimitError('aborted', `stopped by ${signal}`);
      if (session.guard !== undefined) return session.guard.abort(error);
      const stop = (): never => session.fail(error);
      // Whoever asks twice does not want to wait for the end of a line.
      if (++signals > 1) stop();
      betweenLines(stop);
    });
  }
  // The budget watches the clock while there is work to do, but not while a pipe keeps us waiting.
  const { budget } = session.context;
  if (flags.timeout !== undefined && 1000 * flags.timeout < LONGEST_TIMER) {
    const stop = (): void => (session.guard ? undefined : betweenLines(() => session.fail(budget.outOfTime())));
    setTimeout(stop, Math.max(1, 1000 * (flags.timeout - budget.seconds))).unref();
  }
  try {
    await command(session, flags);
  } catch (error) {
    session.fail(asLimit(error));
  }
  session.progress.clear();
  process.exit(session.exitCode);
}

export class Session implements Watchers {
  /** For a command that ends of itself. */
  exitCode: number = EXIT.counted;
  /** Takes the place of the usual end. */
  onSignal: (() => void) | undefined;
  /** Set during work that must end of itself. */
  guard: AbortController | undefined;
  /** Whether the line of a limit is JSON, whatever the flags say. */
  printsJson = false;
  /** What is known so far, to go with the line of a limit: as lines, and as further keys of its JSON. */
  partial: { readonly lines: string; readonly json: object } | undefined;
  /** An answer that will do at a limit, if there is one by then. */
  fallback: (() => string | undefined) | undefined;
  /** What to do about a limit. */
  advice: string | undefined;
  readonly context: Context;
  readonly progress = new ProgressLine();
  readonly onProgress = (progress: Progress): void => this.progress.update(progress);
  readonly warn = (message: string): void => this.note(`warning: ${message}`);
  /** For what is doubtful in the input, which `--strict` makes an error. */
  readonly warnAt: Warn;
  private readonly idleFlags = new Set<string>();

  constructor(private readonly flags: Flags) {
    const limits = { timeout: flags.timeout, memory: flags.memory ?? defaultMegabytes() };
    this.warnAt = warnerFor({ strict: flags.strict, onWarning: this.warn });
    // The clock runs from the start of the process.
    this.context = new Context(new Budget(limits, NODE_HOST, now() - 1000 * process.uptime()), flags);
  }

  /** Whether the input or one of the files beside it comes from there. */
  get readsStandardInput(): boolean {
    const { file = STANDARD_INPUT, moreFiles = [], weights, evidence, projectFile, nameFile } = this.flags;
    return [file, ...moreFiles, weights, evidence, projectFile, nameFile].some((own) => own && isStandardInput(own));
  }

  /** The input formula, with the assumptions as unit clauses. */
  async readCnf(more?: ReadCircuitOptions): Promise<CheckedFormula> {
    const cnf = await readCheckedFormula(this.source(more));
    this.warnOfIdle(idleOn(cnf));
    return withUnits(cnf, await this.assumptions(cnf));
  }

  /** The input formula or circuit, under the assumptions. */
  async readInput(more?: ReadCircuitOptions): Promise<Input> {
    const input = await readInput(this.source(more));
    const assumptions = await this.assumptions('clauses' in input ? input : input.vocabulary);
    const read =
      'clauses' in input
        ? withUnits(input, assumptions)
        : { circuit: input, assumptions, weights: input.vocabulary.weights };
    this.warnOfIdle(idleOn(read));
    return read;
  }

  /** These warnings are about the command line, so `--strict` leaves them as they are. */
  warnOfIdle(idle: readonly Idle[]): void {
    for (const [names, reason] of idle) {
      for (const name of names.filter((own) => isGiven(own, this.flags) && !this.idleFlags.has(own))) {
        this.idleFlags.add(name);
        const isOff = (this.flags as Record<string, unknown>)[name] === false;
        this.warn(`--${isOff ? 'no-' : ''}${kebabCase(name)} has no effect: ${reason}`);
      }
    }
  }

  async readVtree(): Promise<Vtree | undefined> {
    const [path, { budget }] = [this.flags.vtree, this.context];
    if (path === undefined) return undefined;
    return await this.run(parseVtree({ content: await readWhole(path, budget), file: nameOf(path) }, budget));
  }

  /** The variables that a flag lists, ascending. */
  async variablesIn(flag: string, list: string, input: Input): Promise<number[]> {
    const [scope, { budget }] = [ownScope(vocabularyOf(input)), this.context];
    const listed = await this.run(parseVariables(list, scope, { file: flag }, this.warnAt, budget));
    return await this.run(ascendingSet(listed, scope.variables, budget));
  }

  async reportSettings(input: Input): Promise<ReportSettings> {
    const { float, report } = this.flags;
    return { float, report: report === undefined ? undefined : await this.variablesIn('--report', report, input) };
  }

  /** For the lines that list literals. They have numbers unless `--names` or the input asks for names. */
  async spellerFor(input: Input): Promise<Speller | undefined> {
    return (this.flags.names ?? vocabularyOf(input).isNamed) ? await this.speller(input) : undefined;
  }

  /** For tables, which have names wherever there are some. */
  speller(input: Input): Promise<Speller> {
    return this.run(Speller.of(ownScope(vocabularyOf(input)), this.context.budget));
  }

  run<T>(steps: Steps<T>): Promise<T> {
    return driveAsync(steps, this.context.budget, this);
  }

  /** For work that has something to save at a signal or the time limit. Those do not end the process until it has thrown. */
  async guarded<T>(work: (watchers: Watchers) => Promise<T>): Promise<T> {
    const { signal } = (this.guard = new AbortController());
    try {
      return await work({ signal, onProgress: this.onProgress });
    } finally {
      this.guard = undefined;
      // A signal may have come too late for the work to see it.
      if (signal.aborted) setImmediate(() => betweenLines(() => this.fail(signal.reason)));
    }
  }

  print(text: string): Promise<void> {
    this.progress.clear();
    return printLines(text);
  }

  /** Prints the result, even past the time limit. It must be the command's last act. */
  conclude(pieces: readonly string[]): Promise<void> {
    this.progress.clear();
    return printResult(pieces);
  }

  /** For a command that has no other end, so that a signal is no failure. */
  untilSignal(): Promise<void> {
    return new Promise((resolve) => (this.onSignal = resolve));
  }

  note(message: string): void {
    this.progress.clear();
    tryPrint(2, `chronocount: ${message}\n`);
  }

  async report(answer: Answer): Promise<void> {
    const { json, quiet } = this.flags;
    const text = await this.run(formatResult(answer, json ? 'json' : quiet ? 'quiet' : 'lines', this.context.budget));
    await this.conclude([this.statisticsLines() + text]);
  }

  /** Empty unless they were asked for. */
  statisticsLines(): string {
    const { verbose, json } = this.flags;
    return verbose && !json ? formatStatistics(this.context.statistics, this.context.budget.seconds) : '';
  }

  fail(error: unknown): never {
    if (error instanceof InputError) {
      this.note(error.message);
      process.exit(EXIT.badInput);
    }
    if (!(error instanceof LimitError)) {
      this.note(
        `internal error; please report it with the input: ${error instanceof Error ? error.stack : String(error)}`,
      );
      process.exit(EXIT.fault);
    }
    const fallback = this.fallback?.();
    if (fallback !== undefined) {
      this.progress.clear();
      tryPrint(1, fallback);
      process.exit(EXIT.counted);
    }
    const { limit, message: reason } = error;
    const { statistics, budget } = this.context;
    const [known, advice] = [budget.readKnown(), limit === 'aborted' ? undefined : this.advice];
    this.note(advice === undefined ? reason : `${reason}; ${advice}`);
    const { json, csv, quiet, format } = this.flags;
    // A line of ours in a table or a picture would be read as data. In a CNF or a circuit it keeps the part from being counted.
    const isData = quiet || csv || format === 'csv' || format === 'dot';
    if (json || format === 'json' || this.printsJson)
      tryPrint(1, `${jsonText({ status: 'UNKNOWN', limit, reason, ...known, ...this.partial?.json, statistics })}\n`);
    else if (!isData) {
      const more = [known && knownLines(known), this.advice && `c o ${this.advice}\n`, this.partial?.lines].join('');
      tryPrint(1, `${this.statisticsLines()}c o ${reason}\ns UNKNOWN\n${more}`);
    }
    process.exit(EXIT.limit);
  }

  source(more?: ReadCircuitOptions): Source {
    const { file, moreFiles = [], weights: weightFile, evidence: evidenceFile } = this.flags;
    if (file === undefined && process.stdin.isTTY)
      throw new InputError('no input: give a file, or pipe one in (see chronocount --help)');
    const options = {
      ...this.flags,
      ...more,
      file: undefined,
      weightFile,
      evidenceFile,
      onWarning: this.warn,
      onProgress: this.onProgress,
    };
    return new Source([file ?? STANDARD_INPUT, ...moreFiles], options, this.context.budget);
  }

  private assumptions(vocabulary: Vocabulary): Promise<number[]> {
    return this.run(
      parseLiterals(
        this.flags.assume ?? '',
        ownScope(vocabulary),
        { file: '--assume' },
        this.warnAt,
        this.context.budget,
      ),
    );
  }
}
