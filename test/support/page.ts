import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { launchBrowser, type BrowserName } from './browser.js';
import { ROOT, scratch } from './command.js';
import { startPlayground, unpackInto } from './packed.js';

export const example = (name: string) => readFileSync(`${ROOT}instances/${name}`, 'utf8');

/** The page of the packed package, fresh for each test and showing the bicycles. No test may make it log or fetch from elsewhere. */
export function usePage(browserName: BrowserName) {
  const files = scratch();
  let browser: Browser;
  let server: Awaited<ReturnType<typeof startPlayground>>;
  let complaints: string[];
  const it = {
    ...files,
    page: undefined as unknown as Page,
    command: '',
    url: '',
    shows: (selector: string, text: string | RegExp) =>
      expect
        .poll(() => it.page.evaluate((own) => document.querySelector(own)?.textContent ?? '', selector), {
          timeout: 30_000,
        })
        .toMatch(typeof text === 'string' ? new RegExp(`^${text.replace(/[.+()?*[\]]/g, '\\$&')}$`) : text),
    button: (name: string) => it.page.getByRole('button', { name, exact: true }),
    /** A selector. */
    row: (name: string) => `#rows tr:has(.on[aria-label^="${name} "])`,
    pick: (title: string) => it.page.selectOption('#examples', title),
    /** Types over all of the text. In Firefox, `fill` sets a value as no user can. */
    async retype(text: string) {
      await it.page.focus('#text');
      await it.page.keyboard.press('ControlOrMeta+a');
      await it.page.keyboard.type(text);
    },
    /** Takes the one file that has been saved. Firefox reports no download, so the folder is watched. */
    async takeSaved() {
      const paths = () => readdirSync(files.path('saved')).map((name) => files.path('saved', name));
      const isWhole = (path: string) => !/\.(part|crdownload)$/.test(path) && readFileSync(path, 'utf8').endsWith('\n');
      await expect.poll(() => paths().map(isWhole), { timeout: 30_000 }).toEqual([true]);
      const [path] = paths();
      const text = readFileSync(path, 'utf8');
      rmSync(path);
      return text;
    },
    roles: () =>
      it.page.evaluate(() =>
        Array.from(document.querySelectorAll('#files li'), (own) => `${own.firstChild!.textContent} ${own.className}`),
      ),
    drop: (given: Record<string, string | Uint8Array>) =>
      it.page.evaluate(
        (entries) => {
          const dataTransfer = new DataTransfer();
          for (const [name, text] of entries)
            dataTransfer.items.add(new File([Uint8Array.from(text, (byte) => byte.charCodeAt(0))], name));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        },
        Object.entries(given).map(([name, content]) => [name, Buffer.from(content).toString('latin1')] as const),
      ),
  };
  beforeAll(async () => {
    mkdirSync(files.path('saved'));
    it.command = unpackInto(files.folder);
    server = await startPlayground(it.command, `${ROOT}instances/bike.uvl`);
    [it.url, browser] = [server.url, await launchBrowser(browserName, files.path('saved'))];
  });
  afterAll(async () => {
    server?.child.kill();
    await browser?.close();
  });
  beforeEach(async () => {
    [it.page, complaints] = [await browser.newPage(), []];
    it.page.on('pageerror', ({ message }) => complaints.push(message));
    it.page.on('console', (message) => complaints.push(message.text()));
    it.page.on(
      'request',
      (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || complaints.push(request.url()),
    );
    await it.page.goto(server.url);
    await it.shows('#count', '20');
  });
  afterEach(async () => {
    await it.page.close();
    expect(complaints).toEqual([]);
  });
  return it;
}
