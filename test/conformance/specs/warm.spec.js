import fc from 'fast-check';
import { expect, test, TestCase } from 'selenaut';
import { DIRT, LAST_STEPS, startSite, traces } from '../dirt.js';

const isFirefox = process.env.BROWSER === 'firefox';
const isCdp = process.env.CHANNEL === 'cdp';
// Other channels give a new context after any second site, window or lasting worker, so one case of each is enough.
const isTried = (name) => isCdp || !/^(otherSite.|secondWindow.|\w+Worker.|download.|beaconOfFrame)/.test(name);
const NAMES = Object.keys(DIRT).filter((name) => isTried(name) && !LAST_STEPS.includes(name));
const NEEDS_NEW_CONTEXT = isCdp
  ? /^(preflight|beacon|credentials)/
  : /^(preflight|beacon|credentials|otherSite|redirect|secondWindow|download|serviceWorker|sharedWorker)/;
// Firefox cannot take one answer out of its cache, and Chromium can do so only for what one origin has asked for.
const FILLS_CACHE = isCdp
  ? /^(cachedFrame|routes|otherSite|redirect|secondWindowThatStores|downloadOfCached|serviceWorker)/
  : isFirefox
    ? /^(cached|worker|routes)/
    : /^(cachedFrame|worker|routes)/;
const keepsCache = (name) => !NEEDS_NEW_CONTEXT.test(name) && !FILLS_CACHE.test(name);

const mixes = (names, count) =>
  fc.sample(fc.shuffledSubarray(names, { minLength: 2, maxLength: 6 }), {
    seed: Number(process.env.SEED ?? 16),
    numRuns: count * Number(process.env.ROUNDS ?? 1),
  });
const rowsOf = (cases) => cases.flatMap((steps) => ['leaves', 'finds none of'].map((role) => [role, steps.join()]));
const OTHER_CASES = [
  ...[...LAST_STEPS.filter(isTried), ...NAMES.filter((name) => !keepsCache(name))].map((name) => [name]),
  ...mixes(
    NAMES.filter((name) => !NEEDS_NEW_CONTEXT.test(name)),
    isCdp ? 6 : 2,
  ),
  ...mixes(NAMES, 1),
  // Cleaning the pop-up's site takes the first tab there, away from a frame that listens for that.
  ...(isCdp ? [['otherSiteInPopUp', 'otherSiteInFrame']] : []),
];

let site;
let inNewContext;

export class Warm extends TestCase {
  static options = { isolation: 'warm', tags: ['network', 'warm'] };

  static async setUpClass({ browser }) {
    site = await startSite();
    inNewContext = await traces(browser, site);
    expect(inNewContext.cached).not.to.include(true);
  }

  @test({ each: rowsOf([NAMES.filter(keepsCache)]), tags: ['keepsCache'] })
  aTestThatKeepsTheCache(role, list) {
    return this.leaveOrFind(role, list);
  }

  @test({ each: rowsOf(OTHER_CASES) })
  anotherTest(role, list) {
    return this.leaveOrFind(role, list);
  }

  async leaveOrFind(role, list) {
    const steps = list.split(',');
    if (role === 'leaves') {
      await this.browser.open(`${site.self}/index`);
      for (const name of steps) await DIRT[name](this.browser, site);
      site.hits.length = 0;
      return;
    }
    expect(site.hits, 'what the server was asked between the tests').to.eql([]);
    // The preflight that this sends also sees to it that each case starts in a new context.
    expect(await traces(this.browser, site)).to.eql(inNewContext);
    this.log.debug(steps.some((name) => NEEDS_NEW_CONTEXT.test(name)) ? 'must run cold' : 'may run warm');
    if (!steps.every(keepsCache)) return;
    // These are the second site's.
    expect(site.hits.filter((name) => /app\.js|look\.css/.test(name))).to.have.length(2);
  }
}

// The full browser refuses a prompt that nobody can answer, and remembers that. The headless shell forgets it.
export class WarmPermissions extends TestCase {
  static options = { isolation: 'warm', browser: 'full', tags: ['network', 'warm', 'once'] };

  @test({ each: ['asks', 'has not been asked'] })
  async aTest() {
    await this.browser.open(`${(site ??= await startSite()).self}/index`);
    const state = await this.browser.evaluate(
      async () => (await navigator.permissions.query({ name: 'geolocation' })).state,
    );
    expect(state).to.equal('prompt');
    await this.browser.evaluate(
      () =>
        new Promise((end) =>
          navigator.geolocation.getCurrentPosition(
            () => end(),
            () => end(),
          ),
        ),
    );
  }
}
