import { TASKS } from '../src/formula/formula.js';

/** Seconds by counter, in the order of `Times.counters`. Infinity stands for no answer. */
export interface Times {
  readonly counters: readonly string[];
  readonly rows: readonly { readonly instance: string; readonly task: string; readonly seconds: readonly number[] }[];
}

/** Keeps differences between very short runs from ruling the mean. */
const SHIFT_SECONDS = 0.5;
const COLOURS = ['#d55e00', '#0072b2', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#555555'];

export function toTsv({ counters, rows }: Times): string {
  const lines = rows.map(({ instance, task, seconds }) => [
    instance,
    task,
    ...seconds.map((s) => (s < Infinity ? s.toFixed(2) : '-')),
  ]);
  // A leading apostrophe keeps a spreadsheet from running a name as a formula.
  const cell = (text: string): string => text.replace(/\p{Cc}/gu, ' ').replace(/^[=+@]|^-./, "'$&");
  return [['instance', 'task', ...counters], ...lines].map((cells) => `${cells.map(cell).join('\t')}\n`).join('');
}

export function fromTsv(text: string): Times {
  const [header, ...lines] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const rows = lines.map(([instance, task, ...cells]) => ({
    instance,
    task,
    seconds: cells.map((cell) => (cell === '-' ? Infinity : Number(cell))),
  }));
  return { counters: header.slice(2), rows };
}

/** Instances solved, and in brackets the geometric mean of the shifted seconds, with no answer as twice the limit. */
export function toTable({ counters, rows }: Times, timeout: number): string {
  const groups = [
    ...TASKS.map((task) => ({ name: task, own: rows.filter((row) => row.task === task) })),
    { name: 'all', own: rows },
  ].filter(({ own }) => own.length > 0);
  const mean = (own: Times['rows'], column: number): number =>
    Math.exp(
      own.reduce((sum, { seconds }) => sum + Math.log(Math.min(seconds[column], 2 * timeout) + SHIFT_SECONDS), 0) /
        own.length,
    );
  const lines = counters.map((counter, column) => [
    counter.replaceAll('|', '\\|'),
    ...groups.map(
      ({ own }) =>
        `${own.filter(({ seconds }) => seconds[column] < Infinity).length} (${mean(own, column).toFixed(2)})`,
    ),
    (mean(rows, 0) / mean(rows, column)).toFixed(2),
  ]);
  const header = ['counter', ...groups.map(({ name, own }) => `${name} (${own.length})`), 'time ratio'];
  return [header, header.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

/** A cactus plot: how many instances each counter solves within a time. */
export function toSvg({ counters, rows }: Times, timeout: number): string {
  const [left, right, top, bottom] = [60, 700, 20, 390];
  const least = 0.01;
  const x = (solved: number): number => Math.round(left + ((right - left) * solved) / rows.length);
  const y = (seconds: number): number =>
    Math.round(bottom - ((bottom - top) * Math.log(Math.max(seconds, least) / least)) / Math.log(timeout / least));
  const text = (atX: number, atY: number, content: string, more = 'text-anchor="middle"'): string =>
    `<text x="${atX}" y="${atY}" ${more}>${content.replace(/[&<>]|\p{Cc}/gu, (mark) => (mark < ' ' ? ' ' : `&#${mark.charCodeAt(0)};`))}</text>`;
  const parts = ['<rect width="720" height="440" fill="white"/>'];
  for (let power = -2; 10 ** power <= timeout; power++) {
    parts.push(
      `<path d="M${left} ${y(10 ** power)}H${right}" stroke="#ddd"/>`,
      text(left - 8, y(10 ** power) + 4, `${10 ** power} s`, 'text-anchor="end"'),
    );
  }
  for (let solved = 0; solved <= rows.length; solved += 5 * Math.ceil(rows.length / 55))
    parts.push(text(x(solved), bottom + 18, `${solved}`));
  parts.push(text((left + right) / 2, bottom + 40, 'instances solved, each within that time'));
  counters.forEach((counter, column) => {
    const solved = rows
      .map(({ seconds }) => seconds[column])
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    const colour = COLOURS[column % COLOURS.length];
    const points = solved.map((seconds, index) => `${x(index + 1)},${y(seconds)}`).join(' ');
    parts.push(
      `<polyline points="${points}" fill="none" stroke="${colour}" stroke-width="${column === 0 ? 3 : 1.5}"/>`,
    );
    parts.push(text(left + 12, top + 22 + 18 * column, `${counter}: ${solved.length}`, `fill="${colour}"`));
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 440" font-family="sans-serif" font-size="13">\n${parts.join('\n')}\n</svg>\n`;
}
