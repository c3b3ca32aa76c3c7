import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { beforeEach, describe, expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { compile, formatCircuit } from '../../src/index.js';
import { hasBrowser } from '../support/browser.js';
import { range } from '../support/brute-force.js';
import { dimacs, findTool, HARD } from '../support/command.js';
import { example, usePage } from '../support/page.js';

describe.skipIf(!hasBrowser('Chromium'))('the page of the packed package', () => {
  const it = usePage('Chromium');
  const { shows, button, row, drop, pick, path } = it;
  let page: Page;
  beforeEach(() => void (page = it.page));

  describe('counting', () => {
    test('each example has its own words, and a pasted text none of its settings', async () => {
      const headlines = [
        'Configurations 20',
        'Models 7',
        'Models 126',
        'Probability of the top event 0.005415148',
        'Probability of the evidence 0.013482',
        'Total weight of the models 1',
        'Models 16',
        'Total weight of the models 0.5+0.5i',
        'Models 92',
        'Models 8',
        'Frequency of the sequence 0.001156143',
      ];
      const titles = await page.locator('#examples option:enabled').allTextContents();
      expect(titles).toHaveLength(headlines.length);
      for (const [index, title] of titles.entries()) {
        await pick(title);
        await shows(
          '.headline [role=status]',
          new RegExp(`^\\s*${headlines[index].replace('+', '\\+').replace(/ (?=\S+$)/, '\\s+')}\\s*$`),
        );
      }
      await page.fill('#text', '(a | b) & !c');
      await shows('#count', '3');
    });

    test('an example that arrives late does not replace what has been typed since', async () => {
      let release = () => {};
      const held = new Promise<void>((resolve) => (release = resolve));
      await page.route('**/examples/*', (route) => held.then(() => route.continue()));
      await pick('Eight queens');
      await page.fill('#text', 'a | b');
      await shows('#count', '3');
      release();
      // Files are opened in order, so this one comes after the example.
      await drop({ 'weights.txt': 'a 2\n-a 1\n' });
      await shows('#count', '5');
    });

    test('dropped files: archives, a binary circuit, and a compiled circuit with its JSON', async () => {
      await drop({ 'five.cnf.gz': gzipSync('p cnf 5 0\n') });
      await shows('#count', '32');
      await drop({ 'and.aig': 'aig 3 2 0 1 1\n7\n\x02\x02' });
      await shows('#count', '3');
      const { text, sidecar } = formatCircuit(compile({ variables: 4, clauses: [[1, 2]] }), 'd4');
      await drop({ 'c.nnf.json': sidecar, 'c.nnf': text });
      await shows('#count', '12');
      await drop({ 'cut.cnf.gz': gzipSync('p cnf 5 0\n').subarray(0, 15) });
      await shows('#fault', /cut off or damaged/);
      if (findTool('xz') === undefined) return;
      await drop({ 'six.cnf.xz': execFileSync('xz', { input: 'p cnf 6 0\n' }) });
      await shows('#count', '64');
    });

    test('an error and a warning lead to their lines', async () => {
      for (const [text, box, message, line] of [
        ['p cnf 3 2\n1 2 0\n1 x 0\n', '#fault p', 'input, line 3: "x" is not a literal', '1 x 0'],
        ['p cnf 3 3\n1 2 0\n1 3\n2 3 0\n', '#warnings', /line 3: this line has no closing 0/, '1 3'],
      ] as const) {
        await page.fill('#text', text);
        await shows(box, message);
        await button('Go to line 3').click();
        expect(await page.evaluate(() => `${document.getSelection()}`)).toBe(line);
      }
    });

    test('an error names the fields of the page, and offers the top events', async () => {
      await drop({ 'flood.xml': example('flood.xml').replace('<float value="0.05"/>', '<system-mission-time/>') });
      await shows('#fault p', /choose one of .* as the “Top event or output”$/);
      expect(await page.locator('#rows tr').count()).toBe(0);
      await button('NoIsolation').click();
      await shows('#fault p', /fill in “Mission time”$/);
      await page.fill('#missionTime', '0');
      await shows('#count', '0.001');
      await shows('#applied', 'Top: NoIsolationMission time: 0');
    });

    test('a long count shows its bounds, stops, and offers an estimate', async () => {
      await page.fill('#text', dimacs(HARD));
      await shows('#detail', /^Not finished: certainly between/);
      await button('Estimate').click();
      await shows('#detail', /^Probably .* without a guarantee$/);
      await button('Stop').click();
      await shows('#caption', 'Models: an estimate');
      await page.fill('#text', 'p cnf 2 1\n1 2 0\n');
      await shows('#count', '3');
    });

    test('from a folder of any static host', async () => {
      await page.route(`${it.url}some/where/**`, (route) => {
        const name = route.request().url().split('/where/')[1];
        const body = readFileSync(path('package/dist/playground', name));
        return route.fulfill({
          body,
          contentType: { html: 'text/html', css: 'text/css', js: 'text/javascript' }[name.split('.')[1]],
        });
      });
      await page.goto(`${it.url}some/where/index.html`);
      await shows('#count', '20');
      await shows('#files', /bike.uvl/);
    });
  });

  describe('choosing', () => {
    test('the list is one tab stop, and choices change the count, the shares and what is forced', async () => {
      await shows(row('Kickstarter'), /dead.*0%/);
      await page.focus('#filter');
      for (const key of ['Tab', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'Space']) await page.keyboard.press(key);
      await shows('#count', '4');
      await shows(row('Motor'), /forced.*100%/);
      expect(await page.locator(`${row('Basket')} .fill`).evaluate((fill) => fill.style.width)).toBe('50%');
      for (const key of ['ArrowRight', 'Enter']) await page.keyboard.press(key);
      await shows('#count', '16');
      expect(await page.locator('#rows [tabindex="0"]').count()).toBe(1);
    });

    test('a contradiction marks its choices, gives its constraints, and keeps the last figures', async () => {
      for (const name of ['Basket on', 'Cargo on']) await button(name).click();
      await shows(row('Child seat'), /50%/);
      await shows('#count', '2');
      await button('Belt on').click();
      await shows('#why', /Cargo: on.*Belt: on.*Belt => !Cargo/);
      expect(await page.locator('#choices .clash').allTextContents()).toEqual(['Belt: on', 'Cargo: on']);
      await shows('#detail', /^Before the clash it was 2,/);
      await shows(row('Child seat'), /50%/);
      await button('Drop all').click();
      await button('Why is Kickstarter dead?').click();
      await shows('#why', /Kickstarter is dead because of.*Kickstarter => Belt & Cargo/);
    });

    test.each([1200, 375])('at %d px no row moves under a choice, and a double click makes one', async (width) => {
      await page.setViewportSize({ width, height: 900 });
      await drop({ 'bicycle.uvl': example('bike.uvl') });
      await shows('#notice', 'Closed bike.uvl.');
      await shows(row('Kickstarter'), /dead/);
      await page.selectOption('#filter', 'open');
      const places = () =>
        page.evaluate(() =>
          Array.from(document.querySelectorAll('#rows tr'), (own) => own.getBoundingClientRect().top + scrollY),
        );
      const before = await places();
      await button('Cargo on').dblclick();
      await shows('#caption', 'Configurations with 1 choice');
      await shows(row('Motor'), /forced/);
      expect(await places()).toEqual(before);
      await button('Belt on').click();
      await shows('#why', /cannot hold/);
      expect(await places()).toEqual(before);
    });

    test('a feature model folds, and an old search hides no new model', async () => {
      await button('The features below Frame').click();
      expect(await page.locator('#rows .name').allTextContents()).not.toContain('Cargo');
      await page.fill('#search', 'carg');
      expect(await page.locator('#rows .name').allTextContents()).toEqual(['Cargo']);
      await page.fill('#text', 'features\n  Only');
      await shows('#rows .name', 'Only');
      await page.fill('#search', 'carg');
      await shows('#no-rows', /Nothing fits/);
    });

    test('on a fault tree a choice is a condition, also of importance and cut sets', async () => {
      await pick('Cooling: a fault tree');
      await button('Power failed').click();
      await shows('#caption', 'Probability of the top event given 1 choice');
      await shows('#count', '1');
      await button('Power working').click();
      await shows('#count', '0.004419568');
      await page.click('#causes-tab');
      await shows('#importance tbody td', 'DieselPump');
      await shows('#cutSets h3', '4 minimal cut sets, the likeliest first');
    });

    test('on a network a list of variables chooses the rows', async () => {
      await pick('A server: a Bayesian network');
      await shows('#count', '0.013482');
      await page.click('summary');
      await page.fill('#project', 'Disk');
      await shows('#tally', /^2 states/);
      await shows(row('Disk=failing'), /93.5%/);
      await shows('#share-heading', 'Posterior');
    });

    test('samples and the best model obey the choices and the weights', async () => {
      await button('Cargo on').click();
      await button('Type weights').click();
      await page.fill('#text', 'Basket 3\n-Basket 1\n"Child seat" 0\n"-Child seat" 1');
      await shows('#caption', 'Total weight of the configurations with 1 choice');
      await shows(row('Child seat'), /seat 0%/);
      await page.click('#samples-tab');
      await button('Random configurations').click();
      await shows('#models h3', /with the seed \d+$/);
      expect(
        (await page.locator('#models li').allTextContents()).filter((text) => /Cargo.*Motor/.test(text)),
      ).toHaveLength(5);
      await button('The heaviest configuration').click();
      await shows('#models li', /ExtrasBasketweight 3$/);
    });

    test('thousands of variables take one page of rows, names stay text and whole, and a narrow screen is enough', async () => {
      const name = `<img src=x onerror=alert(1)>${'long'.repeat(40)}`;
      await page.setViewportSize({ width: 340, height: 640 });
      await drop({
        'wide.cnf': dimacs({
          variables: 5000,
          clauses: range(2500).map((v) => [2 * v - 1, -2 * v]),
          names: { 4999: name },
        }),
      });
      await shows('#detail', `${3n ** 2500n}`);
      expect(await page.locator('#rows tr').count()).toBe(50);
      await page.fill('#search', '<img');
      await button(`${name} false`).click();
      await shows('#tally', '1 of 5,000 variables · 0 forced · 1 dead');
      await shows('#choices', `${name}: false`);
      expect(await page.locator('main img').count()).toBe(0);
      expect(await page.locator('#rows .label').evaluate((own) => own.scrollWidth <= own.clientWidth)).toBe(true);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    });
  });

  describe('stepping', () => {
    test('forwards and back, with the rule, the trail by level and the running count', async () => {
      await page.fill('#text', 'p cnf 3 2\n1 2 0\n-1 3 0\n');
      await shows('#count', '4');
      await page.focus('#configure-tab');
      await page.keyboard.press('ArrowLeft');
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
      for (const [title, count] of [
        ['A bridge: a projected CNF', '16'],
        ['An information leak', '8'],
      ]) {
        await pick(title);
        await shows('#count', count);
        await button('Last').click();
        await shows('#running', count);
      }
      await pick('Cooling: a fault tree');
      await shows('#caveat', /leave the weights out/);
      await pick('Eight queens');
      await shows('#count', '92');
      await page.fill('#text', dimacs(families.random3Sat(60, 2, 1)));
      await shows('#caveat', /only a part/);
      await page.fill('#text', 'p cnf 500 0');
      await shows('#no-run', /up to 100 variables/);
    });
  });
});
