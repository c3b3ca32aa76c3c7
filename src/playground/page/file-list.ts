import type { Role } from '../protocol.js';
import { button, byId, element, replaceKeepingFocus } from './dom.js';
import type { Workspace } from './workspace.js';

const ROLES: Readonly<Record<Role, string>> = {
  model: 'Model',
  weights: 'Weights',
  evidence: 'Evidence',
  part: 'Part of the model',
  unused: 'Not used',
};

export interface FileActions {
  show(name: string): void;
  setRole(name: string, role: Role): void;
  remove(name: string): void;
}

/** Each file with its role. */
export function showFiles({ files, shown }: Workspace, actions: FileActions): void {
  const list = byId('files');
  const state = JSON.stringify([shown, files.map(({ name, role }) => [name, role])]);
  if (list.dataset.state === state) return;
  list.dataset.state = state;
  const items = files.map(({ name, role }) => {
    const select = element(
      'select',
      '',
      ...Object.entries(ROLES).map(([value, words]) => new Option(words, value, false, value === role)),
    );
    select.setAttribute('aria-label', `The role of ${name}`);
    select.addEventListener('change', () => actions.setRole(name, select.value as Role));
    const title = button(name, 'file', () => actions.show(name), `Show ${name}`);
    title.setAttribute('aria-pressed', `${name === shown}`);
    return element(
      'li',
      role,
      title,
      select,
      button('×', '', () => actions.remove(name), `Remove ${name}`),
    );
  });
  replaceKeepingFocus(list, items, byId('open'));
}
