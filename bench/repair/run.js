// How many harmless changes `selenaut pages repair` mends, and how many bugs it takes for such. Build first.
// node bench/repair/run.js [REAL_APPS SCRATCH] [--seed N] [--verbose]
import path from 'node:path';
import { parseArgs } from 'node:util';
import { startShop } from '../../demo/shop.js';
import { GITEA as GITEA_URL, startRealApps } from '../real-apps.js';
import { casesFor } from './cases.js';
import { measureRepairs, shopSetUp } from './measure.js';
import { GITEA, SHOP } from './subjects.js';

const options = { seed: { type: 'string', default: '26' }, verbose: { type: 'boolean' } };
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const [folder, scratch] = positionals;

async function onShop() {
  const shop = await startShop({ apiDelay: 0 });
  return measureRepairs(shop.url, casesFor(SHOP, Number(values.seed), 39), shopSetUp, { timeout: 1000 }).finally(() =>
    shop.close(),
  );
}

async function onGitea() {
  const apps = await startRealApps(folder, path.resolve(scratch));
  const signIn = `await this.browser.signInOnce('ada', async () => {
      await this.browser.open('/user/login');
      await this.browser.find('name=user_name').fill('ada');
      await this.browser.find('name=password').type(process.env.ADA_PASSWORD + '\\n');
      await expect(this.browser).to.have.url('/');
    });`;
  try {
    await apps.gitea('POST', '/user/repos', { name: 'kettle', auto_init: true });
    for (const title of ['Lid rattles', 'Mug cracks']) await apps.gitea('POST', '/repos/ada/kettle/issues', { title });
    const setUp = (address) => (address === '/user/login' ? '' : signIn);
    const env = { ADA_PASSWORD: apps.passwordOf('ada') };
    return await measureRepairs(GITEA_URL, casesFor(GITEA, Number(values.seed), 16), setUp, { env });
  } finally {
    await apps.stop();
  }
}

const parts = { 'The demo shop': onShop, ...(folder && { Gitea: onGitea }) };
const measured = await Promise.all(Object.values(parts).map((measure) => measure()));
for (const [name, cases] of [...Object.keys(parts).map((each, at) => [each, measured[at]]), ['All', measured.flat()]]) {
  // A change that has broken no locator measures nothing.
  const [harmless, bugs] = [false, true].map((isBug) =>
    cases.filter(({ bug, hasFailed }) => hasFailed && Boolean(bug) === isBug),
  );
  const repaired = (all) => `${all.filter(({ isRepaired }) => isRepaired).length} of ${all.length}`;
  console.log(`${name}: repaired ${repaired(harmless)} harmless changes, and ${repaired(bugs)} bugs`);
  for (const each of name === 'All' ? [] : cases) {
    const isWrong = each.hasFailed && each.isRepaired === Boolean(each.bug);
    if (isWrong || values.verbose)
      console.log(
        `  ${isWrong ? 'WRONG' : each.hasFailed ? 'right' : 'green'} ${each.name} ${each.locator} [${each.changes}] ${each.said}`,
      );
  }
}
