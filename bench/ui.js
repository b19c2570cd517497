// `selenaut ui`: listing 5,000 tests, the way from saving a spec to its verdict, and memory after a test of 1,000 steps.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { site } from '../test/runner/harness.js';
import { eventually } from '../test/support/project.js';
import { ask, startUi, stateOf } from '../test/ui/running-ui.js';
import { median, verdict } from './figures.js';
import { sample } from './measure.js';

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');
const spec = (name, methods) =>
  `import { TestCase } from 'selenaut';\nexport class ${name} extends TestCase {\n${methods}\n}`;
const clicks = (count, note = '') =>
  `async testIt() { await this.browser.open('/'); for (let at = 0; at < ${count}; at++) await this.browser.find('button').click(); } // ${note}`;
const send = (ui, command) => ask(ui.url, { rest: 'command', body: JSON.stringify(command) });
const whenIdle = (ui) =>
  eventually(() => stateOf(ui.url).then((state) => state.activity === 'idle' && state), 'the UI', 600_000);

export async function benchUi(runs) {
  const files = Array.from({ length: 100 }, (_, file) => [
    `specs/s${file}.spec.ts`,
    spec(
      `Screen${file}`,
      lines(50, (at) => `async test${at}() { await this.browser.open('/'); }`),
    ),
  ]);
  const many = site(Object.fromEntries(files));
  const listing = [];
  for (let run = 0; run < runs; run++) {
    const began = performance.now();
    const ui = await startUi(many);
    if ((await whenIdle(ui)).tests.length !== 5000) throw new Error(ui.output());
    listing.push((performance.now() - began) / 1000);
    await ui.stop();
  }
  console.log(`  From its start to 5,000 tests: ${median(listing).toFixed(1)} s, ${verdict(median(listing) / 3, 1)}`);

  const ui = await startUi(site({ 'specs/a.spec.ts': spec('A', clicks(1)) }, { testTimeout: 600_000 }));
  const [{ id }] = (await whenIdle(ui)).tests;
  await send(ui, { type: 'watch', ids: [id], isOn: true });
  const secondsBeyondTest = async (count, note) => {
    const earlier = (await whenIdle(ui)).progress[id]?.traces[0];
    const began = performance.now();
    writeFileSync(path.join(ui.cwd, 'specs/a.spec.ts'), spec('A', clicks(count, note)));
    const ended = async () =>
      [(await stateOf(ui.url)).progress[id]].find((each) => each?.traces && each.traces[0] !== earlier);
    const { status, durationMs, message } = await eventually(ended, 'the verdict', 600_000);
    if (status !== 'passed') throw new Error(message);
    return (performance.now() - began - durationMs) / 1000;
  };
  const beyond = [];
  for (let run = 0; run <= runs; run++) beyond.push(await secondsBeyondTest(1, run));
  const usual = median(beyond.slice(1));
  console.log(`  From saving to the verdict, less the test's time: ${usual.toFixed(2)} s, ${verdict(usual, 1)}`);

  await secondsBeyondTest(999);
  await whenIdle(ui);
  const used = { totalMb: 0, workerMb: 0, runnerMb: 0 };
  sample(ui, used);
  const megabytes = used.runnerMb + used.workerMb;
  console.log(`  Its server and worker after 1,000 steps: ${megabytes.toFixed(0)} MB, ${verdict(megabytes / 300, 1)}`);
  await ui.stop();
}
