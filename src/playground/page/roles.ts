// Which file is what. A guess may be wrong, so every role is shown, and whatever is set aside is said.
import { mentions } from '../mentions.js';
import type { Role } from '../protocol.js';
import { EMPTY, isBlank, modelOf, UNNAMED, type WorkFile, type Workspace } from './workspace.js';

export type OpenedFile = Omit<WorkFile, 'role'>;

/** A change of the workspace, and what the user should know about it. */
export interface Change {
  readonly next: Workspace;
  readonly notice?: string;
}

/** Only one file can have each of these. */
const SINGLE_ROLES: readonly Role[] = ['model', 'weights', 'evidence'];

/** A new model takes the place of the old one and of the files that were used with it. Any other file joins them. */
export function withFiles(old: Workspace, opened: readonly OpenedFile[]): Change {
  const fresh = opened.map((file): WorkFile => ({ ...file, role: guessRole(file) }));
  const earlier = old.files.filter((file) => !isBlank(file) && fresh.every(({ name }) => name !== file.name));
  const candidates = fresh.filter(({ role }) => role === 'model');
  const related = earlier.filter((file) => candidates.some((other) => belongTogether(file, other)));
  const models = [...related.filter(({ role }) => role === 'model'), ...candidates];
  const isRoot = (file: WorkFile): boolean => !models.some((other) => other !== file && mentions(other, file));
  const model = models.find((file) => isRoot(file) && !isBareData(file)) ?? models.at(0) ?? modelOf(old);
  const isNew = model.name !== modelOf(old).name;
  const kept = earlier.filter(
    (file) => !isNew || related.includes(file) || (!file.isPaired && file.role !== 'model' && file.role !== 'unused'),
  );

  // Of several files for one role, one that is named after the model wins, and then a new one.
  const stem = model.name.replace(/\.[^.]*$/, '.');
  const others = [...fresh, ...kept].filter(({ name }) => name !== model.name);
  const ranked = others.toSorted(
    (a, b) =>
      Number(b.name.startsWith(stem) && fresh.includes(b)) - Number(a.name.startsWith(stem) && fresh.includes(a)),
  );
  const roleOf = (file: WorkFile): Role => {
    if (file.role === 'model')
      return [model, ...others].some((other) => other !== file && belongTogether(other, file, fresh))
        ? 'part'
        : 'unused';
    return SINGLE_ROLES.includes(file.role) && ranked.find(({ role }) => role === file.role) !== file
      ? 'unused'
      : file.role;
  };
  const files = [{ ...model, role: 'model' as const }, ...others.map((file) => ({ ...file, role: roleOf(file) }))];
  const gone = earlier.filter((file) => !kept.includes(file) && file !== model);
  const idle = others.filter((file) => file.role !== 'unused' && roleOf(file) === 'unused');
  const notices = [
    gone.length > 0 && `Closed ${namesOf(gone)}.`,
    idle.length > 0 &&
      `Not used: ${namesOf(idle)}. One model counts at a time, with one file of weights and one of evidence.`,
  ];
  return { next: { ...(isNew ? EMPTY : old), files, shown: model.name }, notice: notices.filter(Boolean).join(' ') };
}

/** The file that had the role gives it up. */
export function withRole(old: Workspace, name: string, role: Role): Workspace {
  const files = old.files.map((file): WorkFile => {
    if (file.name === name) return { ...file, role };
    return file.role === role && SINGLE_ROLES.includes(role) ? { ...file, role: 'unused' } : file;
  });
  return withModel({ ...old, files, ...(role === 'model' && { shown: name, example: undefined }) });
}

export function without(old: Workspace, name: string): Workspace {
  return withModel({ ...old, files: old.files.filter((file) => file.name !== name) });
}

/** An empty file to type in, unless the role is taken. */
export function withTypedFile(old: Workspace, role: Role): Workspace {
  const file = old.files.find((own) => own.role === role) ?? { name: freeName(old.files, role), content: '', role };
  return { ...old, files: old.files.includes(file) ? old.files : [...old.files, file], shown: file.name };
}

export function withText(old: Workspace, content: string): Workspace {
  return { ...old, files: old.files.map((file) => (file.name === old.shown ? { ...file, content } : file)) };
}

/** A text that replaces all of the model is another model, on which neither the old files nor an example's settings may bear. */
export function withWholeText(old: Workspace, content: string): Change {
  const model = modelOf(old);
  if (model.name !== old.shown || isBlank(model)) return { next: withText(old, content) };
  const others = old.files.filter((file) => file !== model);
  const name = freeName(others, UNNAMED);
  const setAside = others.filter((file) => file.isPaired && file.role !== 'unused');
  const files = [
    { name, content, role: 'model' as const },
    ...others.map((file) => (setAside.includes(file) ? { ...file, role: 'unused' as const } : file)),
  ];
  const lent: Record<string, string | undefined> = old.lent ?? {};
  const settings = Object.fromEntries(Object.entries(old.settings).filter(([key, value]) => lent[key] !== value));
  const notice =
    setAside.length > 0 ? `Not used any more: ${namesOf(setAside)}. That belonged to the text that was replaced.` : '';
  return { next: { files, shown: name, settings, choices: old.choices }, notice };
}

function withModel(workspace: Workspace): Workspace {
  const { files: own, shown } = workspace;
  const files = own.some(({ role }) => role === 'model')
    ? own
    : [{ name: freeName(own, UNNAMED), content: '', role: 'model' as const }, ...own];
  return { ...workspace, files, shown: files.some(({ name }) => name === shown) ? shown : modelOf({ files }).name };
}

function guessRole({ name, content, format }: OpenedFile): Role {
  if (/\.json$/i.test(name)) return 'part';
  if (/\.evid$/i.test(name)) return 'evidence';
  // Observations such as `Rain=yes` are an expression too.
  if (typeof content !== 'string' || /\.(form|cnf|dimacs)$/i.test(name) || (format !== undefined && format !== 'form'))
    return 'model';
  const lines = content
    .slice(0, 2 ** 14)
    .split('\n')
    .slice(0, 100)
    .map((line) => line.trim())
    .filter((line) => !/^(#|$)/.test(line));
  const endInNumbers =
    lines.length > 0 &&
    lines
      .slice(lines.length > 1 ? 1 : 0)
      .slice(0, 50)
      .every((line) => /[\s,;][+-]?[\d.][\d.,/e+%ij-]*"?$/.test(line));
  if (/evid|observ/i.test(name)) return 'evidence';
  if (/weight|\.lmap$/i.test(name) || endInNumbers) return 'weights';
  return /\.[ct]sv$/i.test(name) || (lines.length > 0 && lines.every((line) => /^[^&|()<>]+=[^&|()<>]+$/.test(line)))
    ? 'evidence'
    : 'model';
}

/** Two files of fault trees belong together if they were opened at once, or if one cannot stand alone. */
function belongTogether(a: WorkFile, b: WorkFile, openedAtOnce: readonly WorkFile[] = []): boolean {
  if (mentions(a, b) || mentions(b, a)) return true;
  if (a.format !== 'open-psa' || b.format !== 'open-psa') return false;
  return isBareData(a) || isBareData(b) || (openedAtOnce.includes(a) && openedAtOnce.includes(b));
}

function isBareData({ format, content }: WorkFile): boolean {
  return format === 'open-psa' && typeof content === 'string' && !/<define-gate|include\s/.test(content);
}

function freeName(files: readonly WorkFile[], stem: string): string {
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem} ${number}`;
    if (files.every((file) => file.name !== name)) return name;
  }
}

function namesOf(files: readonly WorkFile[]): string {
  return files.map(({ name }) => name).join(', ');
}
