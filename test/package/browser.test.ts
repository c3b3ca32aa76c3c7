import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { hasBrowser, launchBrowser } from '../support/browser.js';
import { dimacs, HARD, ROOT } from '../support/command.js';

test.skipIf(!hasBrowser('Chromium'))(
  'bundled for a browser, the library counts in Chromium and leaves the page responsive',
  async () => {
    const bundle = await build({
      stdin: { contents: "export * from 'chronocount'; export * from 'chronocount/logic';", resolveDir: ROOT },
      bundle: true,
      platform: 'browser',
      globalName: 'chronocount',
      write: false,
    });
    const browser = await launchBrowser('Chromium');
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: bundle.outputFiles[0].text });
      const answers = await page.evaluate(`(async () => {
      const { count, Logic, parseCnf, parseFormula, solveAsync, weightedCount } = chronocount;
      const logic = new Logic();
      logic.require(logic.atMost(1, ['a', 'b', 'c'].map((name) => logic.variable(name))));
      const controller = new AbortController();
      const onProgress = () => setTimeout(() => controller.abort());
      return [
        String(count(parseCnf(${JSON.stringify(dimacs(families.queens(8)))}))),
        String(weightedCount({ variables: 2, clauses: [[1, 2]], weights: { 1: 0.1 } })),
        String(count(logic.formula())),
        String(count(parseFormula('<featureModel><struct><and name="a"><feature name="b"/></and></struct></featureModel>'))),
        await solveAsync(${JSON.stringify(HARD)}, { signal: controller.signal, onProgress }).catch((error) => error.limit),
      ];
    })()`);
      expect(answers).toEqual(['92', '6/5', '4', '2', 'aborted']);
    } finally {
      await browser.close();
    }
  },
);
