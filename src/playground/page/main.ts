// The entry point of the page. It joins the parts, and says what is asked of the worker when.
import type { Outline } from '../protocol.js';
import { Client, Refusal } from './client.js';
import { Configurator } from './configurator.js';
import { byId, wireTabs } from './dom.js';
import { Editor, type Settings } from './editor.js';
import { acceptFiles, fetchFiles, fetchJson, type Example } from './files.js';
import { Result } from './result.js';
import { Stepper } from './stepper.js';

const result = new Result();
const client = new Client((isBusy, progress) => result.showActivity(isBusy, progress));
const editor = new Editor(() => restart(load));
const configurator = new Configurator(() => restart(outline === undefined ? load : recount));
const stepper = new Stepper();
const menu = byId<HTMLSelectElement>('examples');
/** Of the input that the worker holds. */
let outline: Outline | undefined;
/** Whether the stepper has yet to get the present input and choices. */
let isUntraced = false;
/** Counts the stops, by which a task that has waited for a file knows that it is too late. */
let stops = 0;

function stop(): void {
  stops++;
  client.stop();
}

/** Drops all that is under way. */
function restart(task: () => Promise<void>): void {
  stop();
  result.expire();
  editor.mark(undefined);
  attempt(task);
}

function attempt(task: () => Promise<void>): void {
  task().catch((error: unknown) => {
    const fault = error instanceof Refusal ? error.fault : { message: String(error) };
    giveUp('No count');
    result.showFault(fault, editor.wayTo(fault));
    editor.mark(fault);
  });
}

/** Nothing that is out of date stays on show. */
function giveUp(caption: string): void {
  if (result.isStale) result.show(caption);
  if (outline === undefined) configurator.setVariables([]);
  configurator.list.dropIfStale();
}

async function open(files: Promise<readonly File[]> | readonly File[], example?: Settings): Promise<void> {
  const before = stops;
  const read = await Promise.all(
    (await files).map(async (file) => ({ name: file.name, content: new Uint8Array(await file.arrayBuffer()) })),
  );
  if (stops !== before) return;
  editor.open(await Promise.all(read.map((file) => client.ask('unpack', file))), example);
  configurator.forget();
  await load();
}

async function load(): Promise<void> {
  const source = editor.read();
  outline = undefined;
  result.showWarnings([]);
  stepper.show('There is no formula yet.');
  if (source === undefined) return giveUp('Paste a formula, drop a file, or pick an example');
  outline = await client.ask('load', source);
  result.showWarnings(outline.warnings);
  configurator.setVariables(outline.variables);
  await recount();
}

async function recount(): Promise<void> {
  const { literals } = configurator;
  isUntraced = true;
  traceIfShown();
  const count = await client.ask('count', literals);
  result.showCount(count, outline as Outline, literals.length);
  configurator.list.setShares(count.satisfiable ? await client.ask('marginals', literals) : undefined);
}

function traceIfShown(): void {
  if (!isUntraced || outline === undefined || byId('calculus').hidden) return;
  stepper.show('Recording the steps…');
  void client
    .ask('trace', configurator.literals)
    .catch(({ message }: Error) => `${message[0].toUpperCase()}${message.slice(1)}.`)
    .then((run) => {
      isUntraced = false;
      stepper.show(run);
    });
}

async function start(): Promise<void> {
  const [examples, given] = await Promise.all([
    fetchJson<Example[]>('examples.json'),
    fetchJson<Pick<Example, 'files'>>('given.json'),
  ]);
  const openExample = async (): Promise<void> => {
    const example = examples[Number(menu.value)];
    await open(fetchFiles(example, 'examples'), example);
  };
  menu.append(...examples.map(({ title }, index) => new Option(title, `${index}`)));
  menu.addEventListener('change', () => restart(openExample));
  // The user may have been quicker.
  if (editor.read() !== undefined) return;
  if (given.files.length > 0) return await open(fetchFiles(given, 'given'));
  menu.value = '0';
  await openExample();
}

wireTabs(byId('tabs'), traceIfShown);
acceptFiles((files) => ((menu.value = ''), restart(() => open(files))));
byId('clear').addEventListener('click', () => {
  menu.value = '';
  editor.open([{ name: 'input', content: '' }]);
  byId('text').focus();
  restart(load);
});
byId('recount').addEventListener('click', () => restart(load));
byId('stop').addEventListener('click', () => {
  stop();
  giveUp('Stopped');
  if (isUntraced) stepper.show('Stopped.');
});
for (const [kind, title] of [
  ['sample', 'Samples'],
  ['best', 'The heaviest model'],
] as const) {
  byId(kind).addEventListener('click', () => {
    result.showFault(undefined);
    attempt(async () => configurator.showModels(title, await client.ask(kind, configurator.literals)));
  });
}
attempt(start);
