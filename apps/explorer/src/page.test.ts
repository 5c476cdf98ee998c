import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { hasChromium, openPage } from '../../../test/browser.js';
import { scratchFolder } from '../../../test/command.js';
import { startExplorer } from '../../../test/explorer.js';
import { writeFiles } from '../../../tooling/packaging/dist.js';
import { pageFiles } from '../page-files.js';

const MARKUP = '<img src=x onerror=alert(1)>';

const ADDRESSES = {
  explorer: async () => (await startExplorer(scratchFolder(), 'memory:', '--write')).address.href,
  async playground() {
    const folder = scratchFolder();
    writeFiles(await pageFiles('playground', folder));
    return pathToFileURL(join(folder, 'index.html')).href;
  },
};

async function run(page: Page, query: string) {
  await page.getByRole('textbox').fill(query);
  await page.keyboard.press('ControlOrMeta+Enter');
  await page.getByRole('button', { name: 'Run', exact: true }).waitFor();
}

describe.runIf(hasChromium())('in Chromium', () => {
  test.each(Object.keys(ADDRESSES))(
    'the %s runs queries, expands a vertex and shows markup as text',
    async (kind) => {
      const page = await openPage(await ADDRESSES[kind]());
      const shows = (selector: string, text: string) =>
        expect.poll(() => page.textContent(selector), { timeout: 30_000 }).toContain(text);
      await shows('#status', 'rows');

      await run(
        page,
        `CREATE (hub:\`${MARKUP}\` {name: '${MARKUP}', \`${MARKUP}\`: 9007199254740993})
       FOREACH (i IN range(1, 103) | CREATE (hub)-[:\`${MARKUP}\`]->(:Spoke))`,
      );
      await shows('#status', '104 vertices created');
      await shows('#schema', MARKUP);

      await run(page, `MATCH (hub:\`${MARKUP}\`) RETURN hub, hub.name AS name`);
      await shows('#drawn', '1 vertex, 0 edges');
      for (const selector of ['#table', '#plan', '#legend']) await shows(selector, MARKUP);

      // A lone vertex is in the middle, as soon as it has been drawn.
      await expect
        .poll(
          () =>
            page
              .click('#canvas')
              .then(() => page.waitForTimeout(500))
              .then(() => page.isVisible('#inspector')),
          { timeout: 30_000 },
        )
        .toBe(true);
      expect(await page.locator('#inspector :is(dt, dd)').allTextContents()).toEqual([
        'name',
        MARKUP,
        MARKUP,
        '9007199254740993',
      ]);
      await page.dblclick('#canvas');
      await shows('#drawn', '101 vertices, 100 edges');
      await shows('#notice', "Showing 100 of this vertex's 103 edges");
      await page.press('#canvas', 'Enter');
      await shows('#drawn', '104 vertices, 103 edges');

      await run(page, `RETURN ${MARKUP}`);
      await shows('#error', MARKUP);
      expect(await page.locator('img').count()).toBe(0);

      await run(page, 'UNWIND range(1, 5000) AS n RETURN n');
      await shows('#notice', 'Showing only the first 2,000 rows');
    },
  );
});
