import { Command } from 'selenium-webdriver/lib/command.js';
import { expect } from 'selenaut';
import { show } from '../../conformance/site.js';
import { CORPUS } from '../corpus.js';
import { accessibilityTree } from '../oracle.js';

// Chromium's pairs that `role=` does not find, on purpose. A newer Chromium may come to agree.
const DIFFERENCES = {
  tables: ['row ""', 'rowheader "Subject"', 'rowheader "Date"'],
  fields: ['textbox ""'],
  'explicit roles': ['image ""'],
  'names from content': ['button "Sun day"', 'button "Con tents"', 'button ""', 'link ""', 'row ""'],
};
// Only these may be found without being in the tree: Chromium drops a plain one.
const NOT_IN_TREE = 'tbody';

const nodesOf = async (locator) => Promise.all((await locator.all()).map((element) => element.attribute('data-node')));

describe('role= and the accessibility tree agree on', () => {
  for (const [title, html] of Object.entries(CORPUS)) {
    it(title, async function () {
      const { find } = await show(this, html);
      const driver = await this.browser.driver();
      driver.getExecutor().defineCommand('devTools', 'POST', '/session/:sessionId/goog/cdp/execute');
      const tree = await accessibilityTree((cmd, params) =>
        driver.execute(new Command('devTools').setParameters({ cmd, params })),
      );
      const pairs = tree.filter(({ role }) => role);
      expect(pairs).to.have.length.above(1);

      const missed = [];
      for (const { node, role, name, html } of pairs) {
        if (DIFFERENCES[title]?.includes(`${role} "${name}"`)) continue;
        const found = await nodesOf(find(`role=${role}[name=${JSON.stringify(name)}]`));
        if (!found.includes(node)) missed.push(`${role} "${name}": ${html}`);
      }
      expect(missed).to.eql([]);

      for (const role of new Set(['button', 'link', ...pairs.map((pair) => pair.role)])) {
        const unmarked = find(`role=${role}`).find(`xpath=self::*[not(@data-node or self::${NOT_IN_TREE})]`);
        expect(await unmarked.texts(), `${role}, which Chromium leaves out`).to.eql([]);
      }
    });
  }
});
