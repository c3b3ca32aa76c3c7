// The user's work outlasts a reload, in this browser only. Web storage is written at once, even while the page closes, but is
// small. So it has all but the large files, and those are written once each to IndexedDB.
import { isEditable, type WorkFile, type Workspace } from './workspace.js';

const KEY = 'chronocount-playground-1';
/** In characters. Browsers allow about five million. */
const MOST_STORED = 1_500_000;
/** Another tab may need a large file that this one does not know, so the latest few stay. */
const LARGE_FILES_KEPT = 8;

export interface Saved {
  /** The oldest first, and the present one last. */
  readonly workspaces: readonly Workspace[];
  /** Of the files that the command has given. */
  readonly givenId?: string;
}

type StoredFile = Omit<WorkFile, 'content'> & { readonly content: string | { readonly key: number } };
type Stored = Omit<Saved, 'workspaces'> & {
  readonly workspaces: (Omit<Workspace, 'files'> & { files: StoredFile[] })[];
};

export class Storage {
  /** Of the large files that are in the database. */
  private keys = new Map<WorkFile['content'], number>();

  constructor(private readonly onFailure: () => void) {}

  /** That of this tab, or else of the tab that was changed last. */
  async read(): Promise<Saved | undefined> {
    try {
      const stored = JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? 'null') as Stored | null;
      if (stored === null) return undefined;
      const contents = new Map<number, WorkFile['content'] | undefined>();
      for (const { content } of stored.workspaces.flatMap(({ files }) => files)) {
        if (typeof content === 'string' || contents.has(content.key)) continue;
        const found = (await withStore('readonly', (store) => store.get(content.key))) as
          WorkFile['content'] | undefined;
        contents.set(content.key, found);
        if (found === undefined) this.onFailure();
        else this.keys.set(found, content.key);
      }
      const restore = ({ content, ...file }: StoredFile): WorkFile => ({
        ...file,
        content: typeof content === 'string' ? content : (contents.get(content.key) ?? ''),
      });
      return { ...stored, workspaces: stored.workspaces.map((own) => ({ ...own, files: own.files.map(restore) })) };
    } catch {
      return void this.onFailure();
    }
  }

  /** Keeps as much of the past as there is room for. */
  write({ workspaces, givenId }: Saved): void {
    const keys = new Map<WorkFile['content'], number>();
    const store = ({ content, ...file }: WorkFile): StoredFile => {
      if (isEditable(content)) return { ...file, content };
      const key = keys.get(content) ?? this.keys.get(content) ?? this.keep(content);
      keys.set(content, key);
      return { ...file, content: { key } };
    };
    const stored: Stored = { workspaces: [], givenId };
    let size = 0;
    for (const workspace of workspaces.toReversed()) {
      size += workspace.files.reduce(
        (sum, { content }) => sum + (isEditable(content) ? content.length : 0),
        500 + 30 * workspace.choices.length,
      );
      if (stored.workspaces.length > 0 && (size > MOST_STORED || keys.size > 1)) break;
      stored.workspaces.unshift({ ...workspace, files: workspace.files.map(store) });
    }
    this.keys = keys;
    try {
      const text = JSON.stringify(stored);
      for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, text);
    } catch {
      this.onFailure();
    }
  }

  private keep(content: WorkFile['content']): number {
    const key = Date.now() + Math.random();
    withStore('readwrite', (store) => {
      store.put(content, key);
      const all = store.getAllKeys();
      all.onsuccess = () => {
        const inUse = new Set<IDBValidKey>(this.keys.values());
        for (const old of all.result.slice(0, -LARGE_FILES_KEPT)) if (!inUse.has(old)) store.delete(old);
      };
      return all;
    }).catch(this.onFailure);
    return key;
  }
}

/** Gives the result of the request, once its transaction is complete. */
function withStore(mode: IDBTransactionMode, use: (store: IDBObjectStore) => IDBRequest): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(KEY);
    opening.onupgradeneeded = () => opening.result.createObjectStore('files');
    opening.onerror = () => reject(new Error('the database does not open'));
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('files', mode);
      const request = use(transaction.objectStore('files'));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(new Error('the database has no room'));
      opening.result.close();
    };
  });
}
