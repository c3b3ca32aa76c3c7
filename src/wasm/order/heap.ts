// A binary heap of vertices, with the lowest score on top.
import { Integers, newArray } from '../arrays';

export let heapSize = 0;
/** From index 1, so that position 0 can mean absent. */
let items = changetype<Integers>(0);
let positions = changetype<Integers>(0);
let scores = changetype<StaticArray<f64>>(0);

export function clearHeap(vertices: i32): void {
  items = newArray<i32>(vertices + 1);
  positions = newArray<i32>(vertices + 1);
  scores = newArray<f64>(vertices + 1);
  heapSize = 0;
}

/** Inserts the vertex, or moves it. */
export function place(vertex: i32, score: f64): void {
  scores[vertex] = score;
  let at = positions[vertex] === 0 ? ++heapSize : positions[vertex];
  for (; at > 1 && scores[items[at >> 1]] > score; at >>= 1) put(items[at >> 1], at);
  sink(vertex, at);
}

export function pop(): i32 {
  const top = items[1];
  positions[top] = 0;
  if (--heapSize > 0) sink(items[heapSize + 1], 1);
  return top;
}

function sink(vertex: i32, at: i32): void {
  for (let child = 2 * at; child <= heapSize; at = child, child *= 2) {
    if (child < heapSize && scores[items[child + 1]] < scores[items[child]]) child++;
    if (scores[items[child]] >= scores[vertex]) break;
    put(items[child], at);
  }
  put(vertex, at);
}

function put(vertex: i32, at: i32): void {
  items[at] = vertex;
  positions[vertex] = at;
}
