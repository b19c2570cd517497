// The example suite on the demo shop: nothing is named while the shop is as it was, and one thing when a price is not.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { freePort } from '../../src/session/ports.js';
import { makeProject, ROOT, selenaut } from '../support/project.js';

// Each test gets one of three assertions at its end. SEED gives it another.
const PLANT = `import { expect } from 'selenaut';
const PLANTED = [
  () => expect(1).to.equal(2),
  ({ browser }) => expect(browser.find('#planted')).to.be.visible({ timeout: 100 }),
  async ({ browser }) => expect(await browser.find('h1').text()).to.equal('planted'),
];
export async function plant(test, number) {
  if (process.env.PLANT) await PLANTED[(number + Number(process.env.PLANT)) % PLANTED.length](test);
}`;

const WARM = { isolation: 'warm', trace: 'off', retries: 0 };
const TRACED = { isolation: 'test', trace: 'on', retries: 0 };
// The settings of the pass, and those of the failure. ROUNDS=all tries every combination.
const ALL = [WARM, TRACED].flatMap((pass) =>
  ['warm', 'test'].flatMap((isolation) =>
    ['off', 'on'].flatMap((trace) => [0, 1].map((retries) => [pass, { isolation, trace, retries }])),
  ),
);
const SOME = [
  [WARM, { ...WARM, trace: 'retry', retries: 1 }],
  [WARM, TRACED],
];

function exampleProject() {
  const cwd = makeProject({ 'package.json': { type: 'module' }, 'plant.js': PLANT });
  for (const name of ['specs', 'pages', 'extensions', 'demo'])
    cpSync(path.join(ROOT, name), path.join(cwd, name), { recursive: true });
  let count = 0;
  for (const name of readdirSync(path.join(cwd, 'specs')).filter((each) => each.includes('.spec.'))) {
    const file = path.join(cwd, 'specs', name);
    const planted = readFileSync(file, 'utf8').replace(
      /(^ {2}(?:async (?!setUp|context|because)\w+|it)\([^]*?)\n {2}\}(?=\);$|$)/gm,
      (_, method) => `${method}\n    await plant(this, ${count++});\n  }`,
    );
    writeFileSync(file, `import { plant } from '../plant.js';\n${planted}`);
  }
  return cwd;
}

describe('The example suite, held against its last pass @extended', function () {
  this.timeout(400_000);
  const passed = new Set();
  let cwd;
  before(() => (cwd = exampleProject()));

  async function night(pass, settings, env, ...args) {
    const port = await freePort();
    const config = JSON.parse(readFileSync(path.join(ROOT, 'config/selenaut.json'), 'utf8'));
    const own = { ...config, $schema: undefined, ...settings, history: `history-${pass.isolation}` };
    writeFileSync(path.join(cwd, 'night.json'), JSON.stringify(own));
    const variables = { SHOP_PORT: `${port}`, APP_URL: `http://127.0.0.1:${port}`, ...env };
    return selenaut(cwd, ['run', '--config', 'night.json', ...args], variables);
  }

  async function recordPass(pass) {
    if (passed.has(pass)) return;
    const { code, output } = await night(pass, pass);
    expect(code, output).to.equal(0);
    passed.add(pass);
  }

  async function afterPass(pass, settings, env, ...args) {
    await recordPass(pass);
    return night(pass, settings, env, '--no-history', ...args);
  }

  for (const [round, [pass, failure]] of (process.env.ROUNDS === 'all' ? ALL : SOME).entries()) {
    it(`has no change if it fails by a planted assertion: ${JSON.stringify(failure)}, after ${pass.isolation}`, async () => {
      const { results, output } = await afterPass(pass, failure, {
        PLANT: `${3 + round + Number(process.env.SEED ?? 0)}`,
      });
      expect(results.tests.length, output).to.be.above(15);
      expect(new Set(results.tests.map(({ status, recent }) => `${status} after ${recent}`))).to.eql(
        new Set(['failed after p']),
      );
      expect(results.tests.flatMap(({ name, changes }) => (changes ? [[name, ...changes.lines]] : []))).to.eql([]);
    });
  }

  it('has one cause, which names the mug, if the mug costs more', async () => {
    await recordPass(WARM);
    const catalogue = path.join(cwd, 'demo/catalogue.js');
    writeFileSync(catalogue, readFileSync(catalogue, 'utf8').replace("'Mug', 8.5,", "'Mug', 9,"));
    const { results, output } = await afterPass(WARM, WARM, {}, '--grep', 'Prices|Removed', '--timeout', '3000');
    const failed = results.tests.filter(({ status }) => status === 'failed');
    expect(Object.fromEntries(failed.map(({ name, changes }) => [name, changes.lines])), output).to.eql({
      testAddsUpThePrices: ['Price of "Mug" had "$8.50", and now "$9.00"'],
      shouldListOnlyTheMugs: ['Price of "Mug" had "$17.00", and now "$18.00"'],
      shouldLowerTheTotal: ['CartPage.total had "$17.00", and now "$18.00"'],
    });
    expect(output).to.contain('3 tests: Price of "Mug" had "$8.50", and now "$9.00"');
  });
});
