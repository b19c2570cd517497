import { expect } from 'chai';
import { ROOT } from '../support/project.js';
import { lostOffers, runtimeBreaks } from './compare/lists.js';
import { schemaBreaks } from './compare/schema.js';
import { typeBreaks } from './compare/types.js';
import { readCommands } from './read/commands.js';
import { readRuntime } from './read/runtime.js';
import { readSchema } from './read/schema.js';
import { readTypes } from './read/types.js';
import { RECORDS } from './records.js';

describe('The build keeps what each release offered', () => {
  let types;
  before(() => (types = readTypes(ROOT)));

  function expectNoBreaks(breaksOf) {
    expect(RECORDS).to.include.keys('0.1.0', '0.2.0');
    for (const [version, record] of Object.entries(RECORDS))
      expect(breaksOf(record), `what breaks for users of ${version}`).to.eql([]);
  }

  it('in its types', () => {
    expectNoBreaks((record) => typeBreaks(record.types, types.api));
  });

  it('at run time', async () => {
    const runtime = await readRuntime(ROOT, types);
    expectNoBreaks((record) => runtimeBreaks(record.runtime, runtime));
  });

  it('on the command line @extended', async () => {
    const commands = await readCommands(ROOT);
    expectNoBreaks((record) => lostOffers(record.commands, commands));
  });

  it('in the configuration', () => {
    expectNoBreaks((record) => schemaBreaks(record.schema, readSchema(ROOT)));
  });
});
