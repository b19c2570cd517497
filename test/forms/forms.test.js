import { expect } from 'chai';
import { extendedIf } from '../support/extended.js';
import { makeProject, selenaut } from '../support/project.js';

describe('Forms and tables', () => {
  for (const [browser, rounds] of Object.entries({ chrome: 6, firefox: 1 })) {
    it(`pass their specs on ${browser}${extendedIf(browser === 'firefox')}`, async function () {
      this.timeout(300_000);
      const args = ['run', '--config', 'selenaut.json', '--browser', browser, '--workers', '1', '--out', makeProject()];
      const { code, output, results } = await selenaut(import.meta.dirname, args, { ROUNDS: String(rounds) });
      expect(code, output).to.equal(0);
      expect(results.tests.filter(({ status }) => status === 'passed')).to.have.length(24);
    });
  }
});
