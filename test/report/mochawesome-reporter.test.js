import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, selenaut } from '../support/project.js';

describe('--reporter mochawesome', () => {
  it('writes its own report with its own options, in a project that has not installed it', async () => {
    const cwd = makeProject({
      'specs/cart.spec.js': `import { TestCase } from 'selenaut';
        export class Cart extends TestCase {
          async testAdds() { await this.step('Add a kettle', () => {}); }
          testPays() { throw new Error('No till'); }
        }`,
    });
    const options = ['--reporter-option', 'reportDir=awesome,reportFilename=night'];
    const { code, output, results } = await selenaut(cwd, ['run', '--reporter', 'mochawesome', ...options]);
    expect([code, results.tests.length], output).to.eql([1, 2]);
    const read = (name) => readFileSync(path.join(cwd, 'awesome', name), 'utf8');
    const report = JSON.parse(read('night.json'));
    const [adds, pays] = report.results[0].suites[0].tests;
    expect(report.stats).to.include({ passes: 1, failures: 1 });
    expect(adds.context).to.contain('Add a kettle');
    expect(pays.err.message).to.contain('No till');
    expect(read('night.html')).to.contain('testPays');
  });
});
