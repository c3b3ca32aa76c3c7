// The min-degree and min-fill heuristics. Fill is kept up to date through the number of triangles at each vertex.
// `order/greedy.ts` says what the settings and the results are.
import { spend, ticks } from '../work';
import { enlarged, Flags, Integers, newArray } from '../arrays';
import { addEdge, clearEdges, sift } from './edges';
import { neighbours, size, starts } from './graph';
import { clearHeap, heapSize, place, pop } from './heap';
import { fraction } from './random';

const STAGE_SCORE = 268435456.0;

let isMinFill: bool = false;
let breaksTies: bool = false;
let stages = changetype<Integers>(0);
let largestBag = 0.0;

/** By vertex: the address of its neighbours. Eliminated ones stay in a list until it is next read. */
let lists = changetype<StaticArray<usize>>(0);
let lengths = changetype<Integers>(0);
let rooms = changetype<Integers>(0);
let degrees = changetype<Integers>(0);
let triangles = changetype<StaticArray<f64>>(0);
let isEliminated = changetype<Flags>(0);
/** The vertices whose scores are out of date. */
let changed = changetype<Integers>(0);
let changedCount = 0;
let isChanged = changetype<Flags>(0);
/** Scratch lists: the vertices to which one still has to be joined, and the common neighbours of two. */
let strangers = changetype<Integers>(0);
let shared = changetype<Integers>(0);
/** The edges of the graph are joined up to this vertex, and up to this one of its neighbours. */
let loaded = 0;
let loadedEdges = 0;
let bagRoom = 0;

export let order = changetype<Integers>(0);
export let orderLength = 0;
export let bagStarts = changetype<Integers>(0);
export let bags = changetype<Integers>(0);

export function beginOrder(ownStages: Integers, minFill: bool, isRandom: bool, largest: f64): void {
  stages = ownStages;
  isMinFill = minFill;
  breaksTies = isRandom;
  largestBag = largest;
  lists = newArray<usize>(size + 1);
  lengths = newArray<i32>(size + 1);
  rooms = newArray<i32>(size + 1);
  degrees = newArray<i32>(size + 1);
  triangles = newArray<f64>(size + 1);
  isEliminated = newArray<bool>(size + 1);
  changed = newArray<i32>(size + 1);
  strangers = newArray<i32>(size);
  shared = newArray<i32>(size);
  isChanged = newArray<bool>(size + 1);
  order = newArray<i32>(size);
  bagStarts = newArray<i32>(size + 1);
  bags = newArray<i32>((bagRoom = starts[size + 1]));
  const block = changetype<usize>(newArray<i32>(starts[size + 1]));
  for (let vertex = 1; vertex <= size; vertex++) {
    lists[vertex] = block + 4 * starts[vertex];
    rooms[vertex] = starts[vertex + 1] - starts[vertex];
  }
  clearEdges(size, starts[size + 1] >> 1);
  clearHeap(size);
  changedCount = loadedEdges = orderLength = 0;
  loaded = 1;
  spend(10 * size + starts[size + 1]);
}

/** Says whether the order has ended. */
export function extendOrder(mostTicks: i32): bool {
  while (ticks < mostTicks) {
    if (loaded <= size) loadNext();
    else if (!eliminateNext()) return true;
  }
  return false;
}

function loadNext(): void {
  if (loadedEdges === starts[loaded + 1]) touch(loaded++);
  else if (neighbours[loadedEdges++] < loaded) join(loaded, neighbours[loadedEdges - 1]);
  spend(3);
}

function eliminateNext(): bool {
  rescore();
  if (heapSize === 0) return false;
  const vertex = pop();
  const degree = degrees[vertex];
  // Once a vertex is joined to all that remain, the rest is one bag whatever the order.
  if (degree >= largestBag || degree === heapSize) return false;
  const bag = tidy(vertex);
  for (let i = 1; i < degree; i++) {
    for (let k = 0, count = sift(bag[i], bag, i, false, strangers); k < count; k++) join(bag[i], strangers[k]);
  }
  const start = bagStarts[orderLength];
  if (start + degree > bagRoom) bags = enlarged(bags, start, (bagRoom = start + degree + (start >> 1)));
  for (let i = 0; i < degree; i++) {
    bags[start + i] = bag[i];
    degrees[bag[i]]--;
    triangles[bag[i]] -= degree - 1;
    touch(bag[i]);
  }
  isEliminated[vertex] = true;
  order[orderLength++] = vertex;
  bagStarts[orderLength] = start + degree;
  spend(120 + 10 * degree);
  return true;
}

function join(a: i32, b: i32): void {
  if (isMinFill) closeTriangles(degrees[a] < degrees[b] ? a : b, degrees[a] < degrees[b] ? b : a);
  addEdge(a, b);
  addNeighbour(a, b);
  addNeighbour(b, a);
  spend(20);
}

function closeTriangles(fewer: i32, other: i32): void {
  const common = sift(other, tidy(fewer), degrees[fewer], true, shared);
  for (let i = 0; i < common; i++) {
    triangles[shared[i]]++;
    touch(shared[i]);
  }
  triangles[fewer] += common;
  triangles[other] += common;
  spend(10 + 3 * common);
}

function addNeighbour(vertex: i32, other: i32): void {
  if (lengths[vertex] === rooms[vertex]) {
    const list = tidy(vertex);
    const room = 2 * degrees[vertex] + 2;
    if (room > rooms[vertex])
      lists[vertex] = changetype<usize>(enlarged(list, degrees[vertex], (rooms[vertex] = room)));
  }
  changetype<Integers>(lists[vertex])[lengths[vertex]++] = other;
  degrees[vertex]++;
}

/** The list of a vertex, without the eliminated ones. */
function tidy(vertex: i32): Integers {
  const list = changetype<Integers>(lists[vertex]);
  const length = lengths[vertex];
  if (length === degrees[vertex]) return list;
  for (let i = 0, kept = 0; i < length; i++) if (!isEliminated[list[i]]) list[kept++] = list[i];
  lengths[vertex] = degrees[vertex];
  return list;
}

function touch(vertex: i32): void {
  changed[changedCount] = vertex;
  changedCount += i32(!isChanged[vertex]);
  isChanged[vertex] = true;
}

/** The vertex that has just gone is among the changed ones if it closed a triangle. */
function rescore(): void {
  spend(35 * changedCount);
  for (let i = 0; i < changedCount; i++) {
    const vertex = changed[i];
    isChanged[vertex] = false;
    if (isEliminated[vertex]) continue;
    const degree = f64(degrees[vertex]);
    const cost = isMinFill ? (degree * (degree - 1)) / 2 - triangles[vertex] : degree;
    place(vertex, STAGE_SCORE * stages[vertex] + min(cost, STAGE_SCORE - 1) + (breaksTies ? fraction() : 0));
  }
  changedCount = 0;
}
