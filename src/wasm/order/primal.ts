// Makes the primal graph of some clauses, each of which is closed by 0.
import { spend, ticks } from '../work';
import { Integers, newArray } from '../arrays';

/** A longer clause becomes a star around a vertex of its own, since its clique would be quadratic. */
const LONGEST_CLIQUE = 100;
/** The neighbours are handed out in pieces of about this length. */
const PIECE = 1 << 16;

let clauses = changetype<Integers>(0);
let length = 0;
let variables = 0;
/** Each variable has a chain of its literals. A link is a position plus 1, and 0 is the end. */
let firstLinks = changetype<Integers>(0);
let nextLinks = changetype<Integers>(0);
/** By position: where its clause starts, or the negative of the star's centre. */
let owners = changetype<Integers>(0);
/** By centre, counted from the first: where its clause starts. */
let stars = changetype<Integers>(0);
let seenFrom = changetype<Integers>(0);
let position = 0;
let vertex = 0;
let handedOut = 0;

export let primalSize = 0;
export let primalStarts = changetype<Integers>(0);
export let piece = changetype<Integers>(0);
export let pieceLength = 0;

export function takeClauses(ownVariables: i32, ownClauses: Integers, ownLength: i32): void {
  const mostVertices = ownVariables + ownLength / LONGEST_CLIQUE;
  clauses = ownClauses;
  length = ownLength;
  primalSize = variables = ownVariables;
  firstLinks = newArray<i32>(variables + 1);
  nextLinks = newArray<i32>(length);
  owners = newArray<i32>(length);
  stars = newArray<i32>(mostVertices - variables);
  seenFrom = newArray<i32>(mostVertices + 1);
  primalStarts = newArray<i32>(mostVertices + 2);
  piece = newArray<i32>(PIECE + mostVertices);
  position = vertex = handedOut = pieceLength = 0;
}

/** Says whether it is done. */
export function linkLiterals(mostTicks: i32): bool {
  while (position < length && ticks < mostTicks) {
    let end = position;
    while (clauses[end] !== 0) end++;
    let owner = position;
    if (end - position > LONGEST_CLIQUE) {
      stars[primalSize - variables] = position;
      owner = -++primalSize;
    }
    spend(6 * (end - position + 1));
    for (; position < end; position++) {
      owners[position] = owner;
      nextLinks[position] = firstLinks[clauses[position] >> 1];
      firstLinks[clauses[position] >> 1] = position + 1;
    }
    position++;
  }
  return position === length;
}

/** Puts the neighbours of the next vertices into `piece`, and says whether those were the last. */
export function listNeighbours(mostTicks: i32): bool {
  handedOut += pieceLength;
  pieceLength = 0;
  while (vertex < primalSize && pieceLength < PIECE && ticks < mostTicks) {
    vertex++;
    seenFrom[vertex] = vertex;
    if (vertex > variables) joinToClause(stars[vertex - variables - 1]);
    else {
      for (let link = firstLinks[vertex]; link !== 0; link = nextLinks[link - 1]) {
        if (owners[link - 1] < 0) piece[pieceLength++] = -owners[link - 1];
        else joinToClause(owners[link - 1]);
      }
    }
    primalStarts[vertex + 1] = handedOut + pieceLength;
    spend(10);
  }
  return vertex === primalSize;
}

function joinToClause(start: i32): void {
  let k = start;
  for (; clauses[k] !== 0; k++) {
    const other = clauses[k] >> 1;
    if (seenFrom[other] !== vertex) piece[pieceLength++] = other;
    seenFrom[other] = vertex;
  }
  spend(6 + 2 * (k - start));
}
