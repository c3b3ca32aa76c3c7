// A module's memory, which is handed out from the bottom up and taken back all at once.

const LINE: usize = 64;
let top: usize = 0;
/** Nothing from here on has ever been handed out. */
let peak: usize = 0;

export function reset(): void {
  top = (__heap_base + LINE) & ~(LINE - 1);
}

export function peakBytes(): usize {
  return peak;
}

/** Filled with zeros. Gives 0 if the memory cannot grow. */
export function allocate(bytes: usize): usize {
  const start = top;
  const end = (start + bytes + LINE) & ~(LINE - 1);
  const size = usize(memory.size()) << 16;
  if (bytes > 1 << 30 || end >= 1 << 31 || (end > size && !grow(end - size))) return 0;
  // New pages are zeros already, and cost nothing until they are touched.
  if (start < peak) memory.fill(start, 0, min(end, peak) - start);
  top = end;
  peak = max(peak, end);
  return start;
}

/** Growing takes as long for one page as for many, so it is by a share of the size if that can be had. */
function grow(bytes: usize): bool {
  const pages = i32(bytes >> 16) + 1;
  return memory.grow(pages + (memory.size() >> 2)) >= 0 || memory.grow(pages) >= 0;
}
