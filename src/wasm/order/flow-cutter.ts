// FlowCutter (Hamann and Strasser, 2018) on a connected part of the graph: a minimum vertex cut between two random
// terminals, whose smaller side then grows until the cut is balanced.
import { spend, ticks } from '../work';
import { Integers, newArray } from '../arrays';
import { explore, neighbours, size, starts } from './graph';
import { below } from './random';
import { Side } from './side';

const SINK_TRIES = 20;

/** A cut has at most so many vertices, and leaves at least this share of the part on each side. */
let largest = 0;
let balance = 0.0;
/** The part is `members[first..end)`. All its other neighbours are blocked. */
let members = changetype<Integers>(0);
let first = 0;
let end = 0;
let side = changetype<Side>(0);
let other = changetype<Side>(0);
let flow = 0;

/** The best cut of the part so far, which is empty if there is none. */
export let separator = changetype<Integers>(0);
export let separatorSize = 0;
/** Its size over that of its smaller side. */
let expansion = 0.0;

export function prepareCuts(ownMembers: Integers, ownLargest: i32, ownBalance: f64): void {
  members = ownMembers;
  largest = ownLargest;
  balance = ownBalance;
  side = Side.allocate();
  other = Side.allocate();
  separator = newArray<i32>(size);
}

export function takePart(ownFirst: i32, ownEnd: i32): void {
  first = ownFirst;
  end = ownEnd;
  separatorSize = 0;
  expansion = Infinity;
}

export function block(vertex: i32): void {
  side.block(vertex);
  other.block(vertex);
}

/** Says whether it has found two terminals that are not neighbours. */
export function beginCut(): bool {
  root(side, anyMember());
  let sink = anyMember();
  for (let tries = 0; tries < SINK_TRIES && side.distances[sink] <= 2; tries++) sink = anyMember();
  if (side.distances[sink] <= 2) return false;
  root(other, sink);
  flow = 0;
  return true;
}

/** Says whether the search between these terminals has ended. */
export function extendCut(mostTicks: i32): bool {
  while (ticks < mostTicks) {
    const meeting = side.extend(other);
    if (meeting === 0 ? !pierce() : !augment(meeting)) return true;
  }
  return false;
}

function anyMember(): i32 {
  return members[first + below(end - first)];
}

function root(own: Side, terminal: i32): void {
  for (let i = first; i < end; i++) own.forget(members[i]);
  explore(terminal, own.distances, own.queue, 0);
  own.isTerminal[terminal] = true;
  own.restart(members, first, end);
}

/** Says whether a better cut may still come. So does `pierce`. */
function augment(meeting: i32): bool {
  side.augment(meeting, other);
  side.restart(members, first, end);
  other.restart(members, first, end);
  return ++flow <= largest && 2 * flow < expansion * (end - first);
}

/** Notes the cut of the smaller side, and moves one of its vertices into that side. */
function pierce(): bool {
  other.extend(side);
  if (side.size > other.size) {
    const larger = side;
    side = other;
    other = larger;
  }
  side.keepCut();
  const cut = side.enteredCount;
  const smaller = f64(min(side.size, end - first - cut - side.size));
  spend(20 + 8 * cut);
  if (smaller >= balance * (end - first) && cut / smaller < expansion) {
    for (let i = 0; i < cut; i++) separator[i] = side.entered[i];
    separatorSize = cut;
    expansion = cut / smaller;
  }
  side.absorb();
  const pierced = choosePiercing();
  if (pierced === 0 || 2 * side.size + cut >= end - first) return false;
  side.addTerminal(pierced);
  return true;
}

/** Prefers a vertex that keeps the cut at its size, then one that is far from the other side and near this one. */
function choosePiercing(): i32 {
  let best = 0;
  let bestScore = i32.MIN_VALUE;
  for (let i = 0; i < side.enteredCount; i++) {
    const vertex = side.entered[i];
    const keepsSize = other.from[2 * vertex] === 0;
    const score = (keepsSize ? size : 0) + other.distances[vertex] - side.distances[vertex];
    if (score <= bestScore) continue;
    let k = starts[vertex];
    while (k < starts[vertex + 1] && !other.isTerminal[neighbours[k]]) k++;
    spend(k - starts[vertex]);
    if (k < starts[vertex + 1]) continue;
    best = vertex;
    bestScore = score;
  }
  return best;
}
