// The stream that the console and reporters subscribe to, from a worker and from Mocha's process.
import { expect } from 'chai';
import { ROOT, start } from '../support/project.js';
import { specProject } from './runners.js';

const SPEC = `export class A extends TestCase {
  @test() async logs() { await this.step('Pay', () => this.log.info('Paid')); }
}`;

const script = (begin) => `import { loadPlan } from '${ROOT}/dist/config/load.js';
import { runMocha } from '${ROOT}/dist/adapter/run-mocha.js';
import { RunEvents } from '${ROOT}/dist/report/ledger/events.js';
import { Run } from '${ROOT}/dist/runner/run.js';
const [never, heard] = [new Promise(() => {}), []];
const listen = (events) => {
  events.subscribe((event) => heard.push([event.type, event.step?.title ?? event.line?.text].join(' ').trim()), { wantsSteps: true });
  return events;
};
${begin}
console.log('HEARD', JSON.stringify(heard.filter((each) => !/^(facts|browser|renamed|abandoned)/.test(each))));`;

const BEGINNINGS = {
  'a worker': 'const run = new Run(loadPlan({}), [], {}); listen(run.events); await run.execute(never);',
  Mocha: `await runMocha({ flags: {}, steady: false, args: ['specs/a.spec.ts'], interrupted: never }, listen(new RunEvents()));`,
};

describe('The events of a run', () => {
  for (const [source, begin] of Object.entries(BEGINNINGS)) {
    it(`come from ${source} in their order, steps included`, async () => {
      const cwd = specProject(SPEC, {}, { 'listen.js': script(begin) });
      const { output } = await start(cwd, process.execPath, ['listen.js']).done;
      expect(JSON.parse(/^HEARD (.*)/m.exec(output)?.[1] ?? '0'), output).to.eql([
        ...['planned', 'testBegun', 'stepBegun Pay', 'output Paid', 'stepEnded Pay'],
        ...['attempt', 'verdict', 'ended'],
      ]);
    });
  }
});
