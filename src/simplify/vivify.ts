import type { Steps } from '../base/budget.js';
import { IRREDUNDANT, NO_CONFLICT } from '../sat/arena.js';
import { Propagator } from '../sat/propagator.js';
import { FALSE, TRUE } from '../sat/trail.js';
import { copyUnits } from './probe.js';
import type { Workspace } from './workspace.js';

/**
 * Takes each clause out and falsifies its literals one by one (Piette, Hamadi and Saïs, 2008). A literal that the
 * rest of the formula has already made false is superfluous. A conflict shows that the clause is implied: it then
 * leaves the graph, and stays only for propagation.
 */
export function* vivify(workspace: Workspace, workLimit: number): Steps {
  const { statistics, budget } = workspace.context;
  // One shorter clause often allows the next. Passes alternate in direction, so that such chains run either way.
  for (let pass = 0, idle = 0; idle < 2 && budget.work < workLimit && !workspace.refuted; pass++) {
    const before = statistics.vivifiedClauses;
    yield* vivifyOnce(workspace, pass, workLimit);
    yield* workspace.propagate();
    idle = statistics.vivifiedClauses > before ? 0 : idle + 1;
  }
}

function* vivifyOnce(workspace: Workspace, pass: number, workLimit: number): Steps {
  const { counts, context } = workspace;
  const { budget, statistics, techniques } = context;
  const propagator = yield* Propagator.of(workspace.variables, new Int32Array(0), context);
  const handles = new Int32Array(workspace.clauseCount);
  const queue: number[] = [];
  for (let clause = 0; clause < handles.length; clause++) {
    const start = workspace.starts.items[clause];
    const size = workspace.sizes.items[clause];
    if (size === 0) continue;
    handles[clause] = propagator.attach(workspace.literals.items, start, start + size, IRREDUNDANT);
    if (size > 2 || pass === 0) queue.push(clause);
    if (budget.spend(20 + 4 * size)) yield;
  }
  // Long clauses bring the most edges, so they get the first chance to go.
  const sizes = workspace.sizes.items;
  queue.sort((a, b) => sizes[b] - sizes[a] || (pass % 2 === 0 ? b - a : a - b));
  for (const clause of queue) {
    if (budget.work >= workLimit || !propagator.propagateUnits()) break;
    const literals = workspace.literalsOf(clause).slice();
    if (literals.some((literal) => propagator.trail.values[literal] === TRUE)) continue;
    propagator.detach(literals[0], handles[clause]);
    literals.sort((a, b) => (pass % 4 < 2 ? counts[b] - counts[a] || b - a : counts[a] - counts[b] || a - b));
    const { needed, implied } = falsify(literals, propagator);
    if (implied && techniques.sparsification && (needed.length > 2 || needed.length === literals.length)) {
      workspace.remove(clause);
      workspace.redundant.append([...needed, 0]);
      statistics.impliedClauses++;
    } else {
      const shorter = needed.length < literals.length && techniques.vivification;
      const kept = shorter ? needed : literals.filter((literal) => propagator.trail.values[literal] !== FALSE);
      if (kept.length > 1) propagator.attach(kept, 0, kept.length, IRREDUNDANT);
      else propagator.addUnit(kept[0]);
      if (shorter) workspace.replace(clause, needed);
      if (shorter) statistics.vivifiedClauses++;
    }
    if (budget.spend(80)) yield;
  }
  copyUnits(propagator, workspace);
}

/** The literals that suffice for the clause, and whether the other clauses imply it. */
function falsify(literals: Int32Array, propagator: Propagator): { needed: number[]; implied: boolean } {
  const { trail } = propagator;
  const needed: number[] = [];
  let implied = false;
  for (let i = 0; i < literals.length && !implied; i++) {
    if (trail.values[literals[i]] === FALSE) continue;
    needed.push(literals[i]);
    implied = trail.values[literals[i]] === TRUE;
    if (implied) break;
    trail.decide(literals[i] ^ 1);
    implied = propagator.propagate() !== NO_CONFLICT;
  }
  trail.backtrack(0);
  return { needed, implied };
}
