import { mkdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.js';
import { ROOT } from '../support/command.js';
import { event, gate, model, tag, use } from '../support/open-psa.js';
import { startPlayground } from '../support/packed.js';
import { example, usePage } from '../support/page.js';

const LARGE = `p cnf 3 100001\n${'1 2 0\n'.repeat(100_000)}3 0\n`;
const [TREE, DATA] = [model(gate('Top', tag('and', use('A'), use('B')))), model(event('A', 0.5), event('B', 0.25))];
const [PART, WHOLE] = [
  'features\n  P\n    optional\n      Q\n      R\n',
  'imports\n  lib.part as p\nfeatures\n  W\n    optional\n      p.P\n',
];

for (const browser of ['Chromium', 'Firefox'] as const) {
  describe.skipIf(!hasBrowser(browser))(`in ${browser}`, () => {
    const it = usePage(browser);
    const { shows, button, drop, roles, pick, retype } = it;
    const text = () => it.page.inputValue('#text');
    const paste = async () => (await it.page.focus('#text'), await it.page.keyboard.press('ControlOrMeta+v'));

    test('the text, the settings, the choices and the history outlast a reload', async () => {
      await retype('(a | b) & (c | d)');
      await it.page.click('summary');
      await it.page.fill('#project', 'a,b,c');
      await button('a false').click();
      await shows('#count', '2');
      await it.page.reload();
      await shows('#caption', 'Models with 1 choice');
      expect([await text(), await it.page.inputValue('#project'), await it.page.textContent('#count')]).toEqual([
        '(a | b) & (c | d)',
        'a,b,c',
        '2',
      ]);
      while ((await button('Undo').getAttribute('aria-disabled')) === 'false') await button('Undo').click();
      await shows('#count', '20');
    });

    test('after Back and after a reload a large file is counted whole, and a paste replaces it', async () => {
      await retype('x | y | z');
      await it.page.keyboard.press('ControlOrMeta+a');
      await it.page.keyboard.press('ControlOrMeta+c');
      await drop({ 'large.cnf': LARGE });
      await shows('#count', '3');
      await it.page.goto('about:blank');
      // The page may be gone before the script has answered. The wait below shows that it went back.
      await it.page.evaluate(() => history.back()).catch(() => undefined);
      await it.page.waitForSelector('#preview');
      await shows('#count', '3');
      await it.page.reload();
      await shows('#count', '3');
      await it.page.focus('#text');
      await it.page.keyboard.type('-');
      expect(LARGE.startsWith(await text())).toBe(true);
      await paste();
      await shows('#count', '7');
    });

    test('Clear, examples and files can be undone, by key too', async () => {
      await retype('a ^ b ^ c');
      await shows('#count', '4');
      const undone = async () => (
        await it.page.keyboard.press('ControlOrMeta+z'),
        await shows('#count', '4'),
        expect(await text()).toBe('a ^ b ^ c')
      );
      await button('Clear').click();
      await shows('#caption', /^Paste/);
      await undone();
      for (const [title, count] of [
        ['Eight queens', '92'],
        ['Cars: a CNF with names', '126'],
      ])
        await pick(title).then(() => shows('#count', count));
      await undone();
      await drop({ 'five.cnf': 'p cnf 5 0' });
      await shows('#count', '32');
      await undone();
      await it.page.keyboard.press('ControlOrMeta+Shift+z');
      await shows('#count', '32');
    });

    test('choices stay by name, through a text that cannot be read and a feature above them', async () => {
      await button('Motor on').click();
      await it.page.focus('#text');
      await it.page.keyboard.press('ControlOrMeta+End');
      await it.page.keyboard.type('    Basket =>');
      await shows('#fault p', /line 25/);
      await it.page.keyboard.type(' Motor');
      await shows('#count', '12');
      await it.page.fill('#text', example('bike.uvl').replace('City\n', 'City\n                    Folding\n'));
      await shows('#count', '20');
      await shows('#choices', 'Motor: on');
    });

    test.each([
      [{ 'server.bif': example('server.bif') }, { 'seen.txt': example('server.evid') }, '0.013482'],
      [{ 'sprinkler.cnf': example('sprinkler.cnf') }, { 'weights.txt': example('sprinkler-weights.csv') }, '1'],
      [{ 'tree.xml': TREE }, { 'data.xml': DATA }, '0.125'],
      [{ 'whole.uvl': WHOLE }, { 'part.uvl': PART }, '5'],
    ])('files belong together in any order: case %#', async (one, other, count) => {
      for (const batches of [[one, other], [other, one], [{ ...other, ...one }]]) {
        await pick('Eight queens');
        await shows('#count', '92');
        for (const batch of batches) {
          await drop(batch);
          await shows('#files', new RegExp(Object.keys(batch)[0]));
          await it.page.waitForSelector('#result:not(.stale)');
        }
        await shows('#count', count);
        expect((await roles()).map((own) => own.split(' ')[0])).toEqual(Object.keys({ ...one, ...other }));
      }
    });

    test('no file is dropped or kept in silence, and its role can be changed', async () => {
      await drop({ 'a.cnf': 'p cnf 3 1\n1 2 3 0', 'b.cnf': 'p cnf 4 0', 'w.csv': '1,0.1\n-1,0.9' });
      await shows('#count', '3.1');
      await shows('#notice', /Not used: b.cnf/);
      await shows('#applied', 'Weights from w.csv');
      await retype('a | b | c');
      await shows('#count', '7');
      expect(await roles()).toEqual(['input model', 'b.cnf unused', 'w.csv unused']);
      await it.page.getByLabel('The role of b.cnf').selectOption('model');
      await shows('#count', '16');
      await drop({ 'server.bif': example('server.bif'), 'other.bif.evid': example('server.evid') });
      await shows('#warnings', /suggests another network/);
      await shows('#applied', 'Evidence from other.bif.evid: Slow=yes, Errors=yes');
      await button('Remove other.bif.evid').click();
      await shows('#count', '1');
    });

    test('what is saved is what the command prints, with its seed', async () => {
      await button('Motor on').click();
      await shows('#count', '12');
      const saved = async (what: string) => {
        await it.page.selectOption('#what', what);
        await button('Save').click();
        return await it.takeSaved();
      };
      const choices = (await saved('choices')).trim();
      const printed = (...words: string[]) =>
        it.run([...words, `${ROOT}instances/bike.uvl`, '--assume', choices]).stdout;
      expect(await saved('count')).toBe(printed('count'));
      expect(await saved('marginals')).toBe(printed('marginals', '--csv'));
      expect(await saved('best')).toBe(printed('best'));
      const [samples, seed] = (await saved('sample')).split('c o seed ');
      expect(samples).toBe(printed('sample', '-n5', `--seed=${seed.trim()}`));
    });

    test('the clipboard gets the exact value', async () => {
      await pick('Cooling: a fault tree');
      await shows('#count', '0.005415148');
      await button('Copy').click();
      await shows('#taken', 'Copied.');
      await button('Clear').click();
      await paste();
      expect(await text()).toBe(it.run([`${ROOT}instances/cooling.xml`]).stdout);
    });

    test('the command gives its flags and the imports of a model, once', async () => {
      mkdirSync(it.path('lib'), { recursive: true });
      it.write('lib/part.uvl', PART);
      const words = [
        it.path(it.write('whole.uvl', WHOLE)),
        '--assume=p.Q',
        '--project=p.*',
        `--weights=${it.path(it.write('w', 'p.R 3\n-p.R 1'))}`,
      ];
      const { child, url } = await startPlayground(it.command, ...words);
      try {
        await it.page.goto(url);
        await shows('#count', '4');
        expect(await roles()).toEqual(['whole.uvl model', 'w weights', 'lib/part.uvl part']);
        await button('Drop the choice of p.Q').click();
        await shows('#count', '9');
        await it.page.reload();
        await shows('#count', '9');
      } finally {
        child.kill();
      }
    });
  });
}
