// Answers to take away, in the command's formats.
import { faultOf } from './client.js';
import { byId, sentence } from './dom.js';

const FILE_NAMES = {
  count: 'count.txt',
  marginals: 'marginals.csv',
  choices: 'choices.txt',
  sample: 'samples.txt',
  best: 'best.txt',
  importance: 'importance.csv',
  cutSets: 'cut-sets.csv',
} as const;

export type Takeable = keyof typeof FILE_NAMES;

export function wireTaking(textOf: (what: Takeable) => Promise<string>): void {
  const [menu, status] = [byId<HTMLSelectElement>('what'), byId('taken')];
  const wire = (id: string, done: string, take: (text: Promise<string>, name: string) => Promise<void>): void =>
    byId(id).addEventListener('click', () => {
      status.textContent = '';
      const what = menu.value as Takeable;
      const text = textOf(what);
      const refused = 'the browser has refused; save it instead';
      Promise.allSettled([text, take(text, FILE_NAMES[what])]).then(([made, taken]) => {
        status.textContent = sentence(
          made.status === 'rejected' ? faultOf(made.reason).message : taken.status === 'rejected' ? refused : done,
        );
      }, reportError);
    });
  wire('copy', 'copied', copy);
  wire('save', 'saved', save);
  menu.addEventListener('input', () => (status.textContent = ''));
}

/** A browser allows it only right after the click, so the clipboard gets the promise of a text. */
async function copy(text: Promise<string>): Promise<void> {
  const blob = text.then((own) => new Blob([own], { type: 'text/plain' }));
  await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
}

async function save(text: Promise<string>, name: string): Promise<void> {
  const href = URL.createObjectURL(new Blob([await text], { type: 'text/plain' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // The download must have begun before its data is freed.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
