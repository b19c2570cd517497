// One suite, in specs/, on every channel and engine.
import path from 'node:path';
import { expect } from 'chai';
import { findProgram } from '../../src/session/programs.js';
import { extendedIf } from '../support/extended.js';
import { startGrid } from '../support/grid.js';
import { makeProject, selenaut } from '../support/project.js';

const LIMITS = ['noOfflineWorkers', 'noDriver', 'noDownloads', 'noTouch', 'noMedia', 'noEmulation'];
// What passes through a Grid in a way of its own on each channel.
const TRANSFERS =
  'upload|downloads only|basic auth|whole page|driver\\(\\)|nested across|Network|Routes|The clock fires';
const CHROMIUM_ON_BIDI =
  'Network|Workers|^SavedState|Saved cookies|^Isolation|pop-up|A document|clipboard|mulat|drags natively|driver\\(\\)';

const QUICK = '^(Warm|SkippedAnimations|Isolation|FrameStorage|PassingStorage|SavedState)';
// The first row of Warm takes every step that leaves the cache as it is.
const QUICK_IN_BRIEF = 'Warm.aTest \\[[12]\\]|^Isolation|SkippedAnimations.testEnd';

// `@engine` marks what only the in-page engine decides, which runs once for each browser and world. `@once` marks
// what is slow, and decided above the channels.
const REPEATS = ['engine', 'once'];

/** `without` names the tags of features that the browser lacks, and `limits` those of the tests that say so. */
function conforms(title, { flags, channel, least, without = [], limits = [], env, isQuick }) {
  it(title, async function () {
    this.timeout(420_000);
    const network = channel === 'webdriver' ? 'network' : 'noNetwork';
    const excluded = [
      network,
      ...(isQuick ? ['playing'] : ['warm', 'skipping']),
      ...without,
      ...LIMITS.filter((tag) => !limits.includes(tag)),
    ];
    const args = [
      'run',
      '--config',
      'selenaut.json',
      '--out',
      path.join(makeProject(), 'reports'),
      '--workers',
      '2',
      '--tag',
      `not (${excluded.join(' or ')})`,
      ...(isQuick ? ['--job', 'quick'] : []),
    ];
    const { code, output, results, survivors } = await selenaut(import.meta.dirname, [...args, ...flags()], env);
    expect(code, output).to.equal(0);
    expect(
      results.tests.filter(({ status, attempts }) => status !== 'passed' || attempts.length > 1),
      output,
    ).to.eql([]);
    expect(results.tests).to.have.length.of.at.least(least);
    expect(new Set(results.browsers.map((browser) => browser.channel))).to.eql(new Set([channel]));
    expect(survivors()).to.eql([]);
  });
}

describe('Conformance', () => {
  for (const [channel, without] of Object.entries({ cdp: [], webdriver: ['once'], bidi: REPEATS })) {
    const title = `Chromium on ${channel}${extendedIf(channel === 'bidi')}`;
    conforms(title, { flags: () => ['--channel', channel], channel, least: 87, without });
  }

  conforms('Chromium on bidi, where it takes other ways than Firefox', {
    flags: () => ['--channel', 'bidi', '--grep', CHROMIUM_ON_BIDI],
    channel: 'bidi',
    least: 30,
    without: REPEATS,
  });

  conforms('full Chromium, where it differs from the headless shell', {
    flags: () => ['--browser', 'full', '--grep', 'Windows|Isolation|nested across|click leads to|drags'],
    channel: 'cdp',
    least: 14,
  });

  const hasGeckodriver = findProgram('geckodriver') !== undefined;
  conforms('Firefox on bidi', {
    flags: () => ['--browser', 'firefox'],
    env: { BROWSER: 'firefox' },
    channel: 'bidi',
    least: 87,
    without: ['once', 'offlineWorkers', 'media', ...(hasGeckodriver ? [] : ['driver'])],
    limits: ['noOfflineWorkers', 'noMedia', ...(hasGeckodriver ? [] : ['noDriver'])],
  });

  conforms('WebKit on plain W3C commands', {
    flags: () => [
      '--browser',
      'webkit',
      '--grep',
      'Isolation|SavedState|Fields (fill replaces|type|upload)|same site|dialogs|missing feature|drags natively|A drag|Certificates|^Verbs|^The clipboard',
    ],
    channel: 'webdriver',
    least: 12,
    limits: ['noDownloads', 'noTouch', 'noEmulation'],
  });

  describe('warm and skipping animations', () => {
    const quickly = (title, grep, least, { flags, ...rest }) =>
      conforms(title, { flags: () => [...flags(), '--grep', grep], least, isQuick: true, ...rest });
    const firefox = { flags: () => ['--browser', 'firefox'], env: { BROWSER: 'firefox' }, channel: 'bidi' };
    const chromium = (channel) => ({ flags: () => ['--channel', channel], channel });

    quickly('Chromium on cdp', QUICK, 45, chromium('cdp'));
    quickly('Firefox, in brief', QUICK_IN_BRIEF, 8, firefox);
    quickly(`Firefox${extendedIf(true)}`, QUICK, 45, firefox);
    quickly(`Chromium on bidi${extendedIf(true)}`, QUICK, 45, chromium('bidi'));
    quickly(`all of the suite on cdp${extendedIf(true)}`, '.', 87, chromium('cdp'));
    quickly('WebKit, which has no contexts and no page scripts', 'testTheNextFindsNone|SkippedAnimations.testEnd', 4, {
      flags: () => ['--browser', 'webkit'],
      channel: 'webdriver',
    });
  });

  describe('through a Grid with a hub and two nodes', () => {
    let grid;
    before(async () => (grid = await startGrid()));
    after(() => grid?.stop());

    conforms(`all of it on cdp${extendedIf(true)}`, {
      flags: () => ['--grid', grid.url],
      channel: 'cdp',
      least: 87,
      without: REPEATS,
    });
    for (const channel of ['cdp', 'bidi']) {
      conforms(`warm on ${channel}`, {
        flags: () => ['--grid', grid.url, '--channel', channel, '--grep', 'Warm.aTest \\[[12]\\]'],
        channel,
        least: 2,
        isQuick: true,
      });
    }
    for (const channel of ['cdp', 'bidi', 'webdriver']) {
      conforms(`on ${channel}`, {
        flags: () => ['--grid', grid.url, '--channel', channel, '--grep', TRANSFERS],
        channel,
        least: 6,
      });
    }
  });
});
