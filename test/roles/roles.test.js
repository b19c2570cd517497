import path from 'node:path';
import { expect } from 'chai';
import { makeProject, selenaut } from '../support/project.js';
import { CORPUS } from './corpus.js';

describe('Roles and names @extended', () => {
  it("agree with Chromium's accessibility tree", async function () {
    this.timeout(180_000);
    const args = ['run', '--config', 'selenaut.json', '--out', path.join(makeProject(), 'reports'), '--workers', '1'];
    const { code, output, results } = await selenaut(import.meta.dirname, args);
    expect(code, output).to.equal(0);
    expect(results.tests).to.have.length(Object.keys(CORPUS).length);
  });
});
