import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { listJobs } from '../../src/config/load.js';
import { packagePath } from '../../src/support/package.js';
import { useProject } from './project.js';

const read = (name) => readFileSync(packagePath(name), 'utf8');

describe('the published schema and the configuration docs', () => {
  const project = useProject();
  const pages = ['docs/configuration.md', 'docs/jobs.md'];

  it('has a current schema', () => {
    const fresh = project.path('schema.json');
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/schema.js', fresh], { cwd: packagePath() });
    expect(read('config/selenaut.schema.json')).to.equal(
      readFileSync(fresh, 'utf8'),
      'Run: node --import tsx scripts/schema.js',
    );
  });

  it('documents every key', () => {
    const { definitions } = JSON.parse(read('config/selenaut.schema.json'));
    const keys = ['job', 'browser', 'grid'].flatMap((name) => Object.keys(definitions[name].properties));
    const docs = pages.map(read).join('');
    expect(keys.filter((key) => !new RegExp(`\`${key}[.\`]`).test(docs))).to.eql([]);
  });

  for (const page of [...pages, 'docs/nightly.md', 'docs/site.md']) {
    it(`loads every example in ${page}, with each of its jobs`, () => {
      const examples = [...read(page).matchAll(/```jsonc\n(.*?)```/gs)].map(([, text]) => text);
      expect(examples).to.have.length.above(pages.includes(page) ? 2 : 0);
      for (const example of examples) {
        expect(project.plan(example).file).to.equal(project.path('config/selenaut.json'));
        for (const { name } of listJobs({}, project.root)) {
          expect(project.plan(example, { job: name }).variants, name).not.to.be.empty;
        }
      }
    });
  }
});
