// The ways in which files reach the page.
import type { Role, Settings } from '../protocol.js';
import { Refusal } from './client.js';
import { byId } from './dom.js';

export interface Example {
  readonly title: string;
  readonly files: readonly string[];
  readonly settings?: Settings;
}

/** What the command was given. */
export interface Given {
  readonly files: readonly { readonly name: string; readonly role: Role }[];
  readonly settings?: Settings;
  readonly assumptions?: readonly number[];
  /** It changes with any of the others, and with the content of a file. */
  readonly id?: string;
}

export async function fetchFiles(names: readonly string[], folder: string): Promise<File[]> {
  return await Promise.all(
    names.map(async (name) => new File([await (await fetchOwn(`${folder}/${encodeURIComponent(name)}`)).blob()], name)),
  );
}

export async function fetchJson<T>(path: string): Promise<T> {
  return (await (await fetchOwn(path)).json()) as T;
}

async function fetchOwn(path: string): Promise<Response> {
  const response = await fetch(path).catch(() => undefined);
  if (response?.ok) return response;
  throw new Refusal({ message: `the server did not give ${decodeURIComponent(path)}` });
}

/** By the file dialog, or by a drop anywhere on the page. */
export function acceptFiles(open: (files: File[]) => void): void {
  const picker = byId<HTMLInputElement>('picker');
  byId('open').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    if (picker.files?.length) open(Array.from(picker.files));
    picker.value = '';
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') open(Array.from(event.dataTransfer.files));
    });
  }
}
