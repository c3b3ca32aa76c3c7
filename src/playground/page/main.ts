// The entry point of the page. It wires the controls, and opens what the visit begins with.
import { Client, faultOf } from './client.js';
import { InputDesk } from './desk.js';
import { byId, wireTabs } from './dom.js';
import { acceptFiles, fetchFiles, fetchJson, type Example, type Given } from './files.js';
import { withFiles, withTypedFile, type OpenedFile } from './roles.js';
import { wireTaking } from './taking.js';
import { EMPTY, modelOf, type Workspace } from './workspace.js';

const desk = new InputDesk();
const { inquiry } = desk;
/** It has a worker of its own, so that no stop of a count drops a file that is being opened. */
const unpacker = new Client(() => {});
const menu = byId<HTMLSelectElement>('examples');
/** Files are opened in the order in which they were given. */
let opening = Promise.resolve();

function open(task: () => Promise<void>): void {
  opening = opening.then(task).catch((error: unknown) => inquiry.result.showFault(faultOf(error)));
}

function unpack(files: readonly File[]): Promise<OpenedFile[]> {
  return Promise.all(
    files.map(async (file) =>
      unpacker.ask('unpack', { name: file.name, content: new Uint8Array(await file.arrayBuffer()) }),
    ),
  );
}

async function workspaceOf({ title, files, settings = {} }: Example): Promise<Workspace> {
  const { next } = withFiles(EMPTY, await unpack(await fetchFiles(files, 'examples')));
  return { ...next, settings, lent: settings, example: title };
}

async function workspaceGiven({ files: roles, settings = {} }: Given): Promise<Workspace> {
  const opened = await unpack(
    await fetchFiles(
      roles.map(({ name }) => name),
      'given',
    ),
  );
  const files = opened.map((file, index) => ({ ...file, role: roles[index].role }));
  return { files, settings, shown: modelOf({ files }).name, choices: [] };
}

/** Stored work comes first. Only files that the command has not given before replace it, and that can be undone. */
async function start(): Promise<void> {
  const [examples, given] = await Promise.all([fetchJson<Example[]>('examples.json'), fetchJson<Given>('given.json')]);
  menu.append(...examples.map(({ title }) => new Option(title)));
  menu.addEventListener('change', () => {
    const [example, edits] = [examples[menu.selectedIndex - 1], desk.edits];
    open(async () => {
      const next = await workspaceOf(example);
      // What was typed while the example was on its way is the later wish.
      if (desk.edits === edits) desk.change({ next }, 'examples');
    });
  });
  const isRestored = await desk.restore();
  const isNew = given.id !== undefined && given.id !== desk.givenId;
  if (isRestored && !isNew) return desk.recount();
  const next = await (isNew ? workspaceGiven(given) : workspaceOf(examples[0]));
  [desk.givenId, desk.assumptions] = [given.id, given.assumptions ?? []];
  if (isRestored)
    desk.change({ next, notice: 'The command has given other files. Undo brings your earlier work back.' });
  else desk.begin(next);
}

const ACTIONS: Readonly<Record<string, () => void>> = {
  clear: () => (desk.change({ next: EMPTY }), byId('text').focus()),
  undo: () => desk.travel('undo'),
  redo: () => desk.travel('redo'),
  'add-weights': () => (desk.change({ next: withTypedFile(desk.workspace, 'weights') }), byId('text').focus()),
  'add-evidence': () => (desk.change({ next: withTypedFile(desk.workspace, 'evidence') }), byId('text').focus()),
  recount: () => desk.recount(),
  stop: () => inquiry.stop(),
  estimate: () => inquiry.estimate(),
  sample: () => inquiry.draw('sample'),
  best: () => inquiry.draw('best'),
};
for (const [id, action] of Object.entries(ACTIONS)) byId(id).addEventListener('click', action);

// The browser's own history of a field knows nothing of a text that the page has put there.
document.addEventListener('keydown', (event) => {
  const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : '';
  if ((key !== 'z' && key !== 'y') || event.altKey || event.target === byId('search')) return;
  event.preventDefault();
  desk.travel(key === 'y' || event.shiftKey ? 'redo' : 'undo');
});
byId('input').addEventListener('beforeinput', (event) => {
  if (!event.inputType.startsWith('history')) return;
  event.preventDefault();
  desk.travel(event.inputType === 'historyUndo' ? 'undo' : 'redo');
});
wireTabs(byId('tabs'), () => inquiry.fillTab());
wireTaking((what) => inquiry.textOf(what));
acceptFiles((files) =>
  open(async () => {
    const opened = await unpack(files);
    desk.change(withFiles(desk.workspace, opened));
  }),
);
open(async () => {
  // Until the stored work is back, nothing may be typed over it or saved in its place.
  await start().finally(() => (byId('input').inert = false));
  addEventListener('pagehide', () => desk.save());
});
