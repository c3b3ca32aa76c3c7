import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { compile, formatCircuit } from '../../src/index.js';
import { hasBrowser, launchBrowser } from '../support/browser.js';
import { range } from '../support/brute-force.js';
import { dimacs, findTool, HARD, ROOT, scratch } from '../support/command.js';
import { startPlayground, unpackInto } from '../support/packed.js';

const { folder, path } = scratch();

describe.skipIf(!hasBrowser)('the page of the packed package', () => {
  let [browser, page] = [] as unknown as [Browser, Page];
  let server: Awaited<ReturnType<typeof startPlayground>>;
  let complaints: string[];

  beforeAll(async () => {
    server = await startPlayground(unpackInto(folder), `${ROOT}instances/bike.uvl`);
    browser = await launchBrowser();
  });
  afterAll(async () => {
    server?.child.kill();
    await browser?.close();
  });
  beforeEach(async () => {
    [page, complaints] = [await browser.newPage(), []];
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => request.url().startsWith(server.url) || complaints.push(request.url()));
    await page.goto(server.url);
    await shows('#count', '20');
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });

  const shows = (selector: string, text: string | RegExp) =>
    expect
      .poll(() => page.locator(selector).first().textContent(), { timeout: 60_000 })
      .toMatch(typeof text === 'string' ? new RegExp(`^${text.replace(/[.+()]/g, '\\$&')}$`) : text);
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const row = (name: string) => `#rows li:has(.name:text-is("${name}"))`;
  const drop = (files: Record<string, string | Uint8Array>) =>
    page.evaluate(
      (given) => {
        const dataTransfer = new DataTransfer();
        for (const [name, bytes] of given) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]] as const),
    );

  describe('counting', () => {
    test('each example, after which a pasted text has none of its settings', async () => {
      const counts = ['20', '7', '126', '0.005415148', '0.013482', '1', '16', '0.5+0.5i', '92', '8'];
      expect(await page.locator('#examples option:enabled').count()).toBe(counts.length);
      for (const [index, count] of counts.entries()) {
        await page.selectOption('#examples', `${index}`);
        await shows('#count', count);
      }
      await page.fill('#text', '(a | b) & !c');
      await shows('#count', '3');
    });

    test('dropped files: archives, a binary circuit, imports, and a compiled circuit with its JSON', async () => {
      await drop({ 'five.cnf.gz': gzipSync('p cnf 5 0\n') });
      await shows('#count', '32');
      await drop({ 'and.aig': 'aig 3 2 0 1 1\n7\n\x02\x02' });
      await shows('#count', '3');
      await drop({
        'part.uvl': 'features\n  P\n    optional\n      Q\n      R\n',
        'whole.uvl': 'imports\n  lib.part as p\nfeatures\n  W\n    optional\n      p.P\n',
      });
      await shows('#count', '5');
      const { text, sidecar } = formatCircuit(compile({ variables: 4, clauses: [[1, 2]] }), 'd4');
      await drop({ 'c.nnf.json': sidecar, 'c.nnf': text });
      await shows('#count', '12');
      await drop({ 'cut.cnf.gz': gzipSync('p cnf 5 0\n').subarray(0, 15) });
      await shows('#fault', /cut off or damaged/);
      if (findTool('xz') === undefined) return;
      await drop({ 'six.cnf.xz': execFileSync('xz', { input: 'p cnf 6 0\n' }) });
      await shows('#count', '64');
    });

    test('an error stands at its line', async () => {
      await page.fill('#text', 'p cnf 3 2\n1 2 0\n1 x 0\n');
      await shows('#fault p', 'input, line 3: "x" is not a literal');
      await shows('#count', '–');
      await button('Go to line 3').click();
      expect(await page.evaluate(() => `${document.getSelection()}`)).toBe('1 x 0');
    });

    test('a long count shows progress, stops, and leaves the page usable', async () => {
      await page.fill('#text', dimacs(HARD));
      await shows('#phase', /searching.*decisions/);
      await button('Stop').click();
      await shows('#caption', 'Stopped');
      await page.fill('#text', 'p cnf 2 1\n1 2 0\n');
      await shows('#count', '3');
    });

    test('from a folder of any static host', async () => {
      await page.route(`${server.url}some/where/**`, (route) => {
        const name = route.request().url().split('/where/')[1];
        const body = readFileSync(path('package/dist/playground', name));
        return route.fulfill({
          body,
          contentType: { html: 'text/html', css: 'text/css', js: 'text/javascript' }[name.split('.')[1]],
        });
      });
      await page.goto(`${server.url}some/where/index.html`);
      await shows('#count', '20');
      expect(await page.inputValue('#examples')).toBe('0');
    });
  });

  describe('configuring', () => {
    test('choices change the count, the marginals and what is forced or dead, by keyboard too', async () => {
      await shows(row('Kickstarter'), /dead0%/);
      await button('Cargo on').focus();
      await page.keyboard.press('Space');
      await shows('#count', '4');
      await shows(row('Motor'), /forced100%/);
      await shows(row('Basket'), /Basket50%/);
      expect(await page.locator(`${row('Basket')} .fill`).evaluate((fill) => fill.style.width)).toBe('50%');
      await page.keyboard.press('Tab');
      await page.keyboard.press('Enter');
      await shows('#count', '16');
      await button('Bike off').click();
      await shows('#caption', 'No model with 2 choices');
      await button('Undo all').click();
      await shows('#count', '20');
    });

    test('samples and the best model obey the choices and the weights', async () => {
      await button('Cargo on').click();
      await button('Sample').click();
      await shows('#models h3', 'Samples');
      expect(
        (await page.locator('#models li').allTextContents()).filter((text) => /Cargo.*Motor/.test(text)),
      ).toHaveLength(5);
      await page.click('summary');
      await page.fill('#weights', 'Basket 3\n-Basket 1\n"Child seat" 0\n"-Child seat" 1');
      await shows('#caption', 'Total weight with 1 choice');
      await shows(row('Child seat'), /seat0%/);
      await button('Best model').click();
      await shows('#models li', /ExtrasBasketweight 3$/);
    });

    test('thousands of variables take one page of rows, names stay text, and a narrow screen is enough', async () => {
      const name = `<img src=x onerror=alert(1)>${'long'.repeat(40)}`;
      await page.setViewportSize({ width: 340, height: 640 });
      await drop({
        'wide.cnf': dimacs({
          variables: 5000,
          clauses: range(2500).map((v) => [2 * v - 1, -2 * v]),
          names: { 4999: name },
        }),
      });
      await shows('#exact', `${3n ** 2500n}`);
      expect(await page.locator('#rows li').count()).toBe(50);
      await page.fill('#search', '<img');
      await button(`${name} off`).click();
      await shows('#tally', '5,000 variables · 0 forced · 1 dead');
      await shows('#choices', `¬${name}`);
      expect(await page.locator('main img').count()).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    });
  });

  describe('stepping', () => {
    test('forwards and back, with the rule, the trail by level and the running count', async () => {
      await page.fill('#text', 'p cnf 3 2\n1 2 0\n-1 3 0\n');
      await shows('#count', '4');
      await page.focus('#configure-tab');
      await page.keyboard.press('ArrowRight');
      await shows('#rule', 'Start');
      const state = async () => (await page.locator('#rule, #running, #trail li').allTextContents()).join(' | ');
      const states = [await state()];
      while ((await button('Next').getAttribute('aria-disabled')) === 'false') {
        await button('Next').click();
        states.push(await state());
      }
      expect(states).toEqual([
        'Start | 0 | Level 0',
        'Decide | 0 | Level 0 | Level 11d',
        'Unit | 0 | Level 0 | Level 11d3',
        'BackTrue | 2 | Level 0¬1',
        'Unit | 2 | Level 0¬12',
        'EndTrue | 4 | Level 0¬12',
      ]);
      await page.focus('#position');
      await page.keyboard.press('ArrowLeft');
      await button('Back').click();
      expect(await state()).toBe(states.at(-3));
    });

    test('the running count ends at the count under gates and a projection, and a large formula is refused', async () => {
      await page.click('#calculus-tab');
      for (const [example, count] of [
        ['6', '16'],
        ['9', '8'],
      ]) {
        await page.selectOption('#examples', example);
        await shows('#count', count);
        await button('Last').click();
        await shows('#running', count);
      }
      await page.fill('#text', 'p cnf 500 0');
      await shows('#no-run', /up to 100 variables/);
    });
  });
});
