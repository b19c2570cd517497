// Shows that the guards on run time, command line and schema can fail: each case changes a copy.
import { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, ROOT } from '../support/project.js';
import { lostOffers, runtimeBreaks } from './compare/lists.js';
import { schemaBreaks } from './compare/schema.js';
import { readCommands } from './read/commands.js';
import { readRuntime } from './read/runtime.js';
import { readSchema } from './read/schema.js';
import { readTypes } from './read/types.js';
import { RECORDS } from './records.js';

const released = RECORDS['0.1.0'];

describe('The guards, on a changed copy of the package', () => {
  let copy;

  function editScripts(pattern, replacement) {
    const files = readdirSync(path.join(copy, 'dist'), { recursive: true }).filter((name) => name.endsWith('.js'));
    for (const file of files.map((name) => path.join(copy, 'dist', name))) {
      const text = readFileSync(file, 'utf8');
      if (pattern.test(text)) writeFileSync(file, text.replace(pattern, replacement));
    }
  }

  before(() => {
    const manifest = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
    delete manifest.exports['./schema.json'];
    copy = makeProject({ 'package.json': manifest });
    for (const name of ['bin', 'dist']) cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true });
    symlinkSync(path.join(ROOT, 'node_modules'), path.join(copy, 'node_modules'));
  });

  it('notice what has gone or come at run time, though the types do not show it', async () => {
    editScripts(/^export \{ rowsFrom \}.*/m, '');
    editScripts(/^( +(?:async )?)doubleClick\(/m, '$1doubleTap(');
    editScripts(/addToContext\('resource'/, "addToContext('client'");
    editScripts(/addAssertion\('accessible'/, "addAssertion('usable'");
    editScripts(/^export class Page .*\{$/m, '$& cache = 1; static all() {}');
    appendFileSync(path.join(copy, 'dist/index.js'), 'export const brandNew = 1;');
    const clashes = ['TestCase.client', 'ContextSpecification.client', 'Page.cache', 'typeof Page.all'];
    expect(runtimeBreaks(released.runtime, await readRuntime(copy, readTypes(copy)))).to.have.members([
      'the entry point selenaut/schema.json is gone',
      'the function rowsFrom of selenaut is gone',
      'the member Locator.doubleClick is gone',
      'the member TestCase.resource is gone',
      'the member ContextSpecification.resource is gone',
      'the assertion accessible is gone',
      ...clashes.map((name) => `${name} is new, and may clash with a member of a subclass`),
    ]);
  });

  it('notice a removed flag, a flag that has become a switch, and a lost argument', async () => {
    editScripts(/\bthreshold: \{ value:/, 'brandNew: { value:');
    editScripts(/\bout: \{ value: 'FILE',/, 'out: {');
    editScripts(/\bpositionals: 2\b/, 'positionals: 1');
    const ofDiff = released.commands.filter((offer) => offer.startsWith('selenaut diff'));
    expect(lostOffers(ofDiff, await readCommands(copy, 'diff'))).to.have.members([
      'selenaut diff --threshold VALUE is gone',
      'selenaut diff --out VALUE is gone',
      'selenaut diff with argument 2 is gone',
    ]);
  });
});

describe('The guard on the configuration', () => {
  function breaksAfter(change) {
    const schema = readSchema(ROOT);
    change(schema);
    return schemaBreaks(released.schema, schema);
  }

  const changes = {
    'config.retries is gone': ({ properties }) => delete properties.retries,
    'config.jobs.*.extend is gone': ({ definitions }) => delete definitions.job.properties.extend,
    'config.trace no longer takes off': ({ properties }) => properties.trace.anyOf[0].enum.shift(),
    'config.workers has a narrower maximum': ({ properties }) => (properties.workers.anyOf[0].maximum = 8),
    'config.out has a narrower pattern': ({ properties }) => (properties.out.pattern = '^reports'),
    'config.specs no longer takes the type string': ({ properties }) => properties.specs.anyOf.pop(),
    'config.version is now required': (schema) => (schema.required = ['version']),
  };
  for (const [report, change] of Object.entries(changes)) {
    it(`says: ${report}`, () => {
      expect(breaksAfter(change)).to.eql([report]);
    });
  }

  it('lets keys, values and ranges grow', () => {
    const breaks = breaksAfter(({ properties }) => {
      properties.brandNew = { type: 'string' };
      properties.trace.anyOf[0].enum.push('brandNew');
      properties.repeat.anyOf[0].maximum *= 2;
      properties.out = { anyOf: [{ type: 'boolean' }, properties.out] };
    });
    expect(breaks).to.eql([]);
  });
});
