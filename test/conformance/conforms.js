// One suite, in specs/, on every channel and engine. Each test file here has some of its runs, so that they share out.
import path from 'node:path';
import { expect } from 'chai';
import { findProgram } from '../../src/session/programs.js';
import { makeProject, selenaut } from '../support/project.js';

// The tests that say that a feature is missing.
const LIMITS = ['noOfflineWorkers', 'noDriver', 'noDownloads', 'noTouch', 'noMedia', 'noEmulation', 'noFolder'];
const hasGeckodriver = findProgram('geckodriver') !== undefined;

// `@engine` marks what only the in-page engine decides, which runs once for each browser and world. `@once` marks
// what is slow, and decided above the channels.
export const REPEATS = ['engine', 'once'];

/** A new context is most of such a test's time in Firefox, and the engine needs none. */
export const inSharedContexts = (browser) => ({
  ...browser,
  only: 'engine',
  flags: [...browser.flags, '--job', 'shared'],
});

export const chromium = (channel) => ({ channel, flags: ['--channel', channel] });

export const FIREFOX = {
  channel: 'bidi',
  flags: ['--browser', 'firefox'],
  env: { BROWSER: 'firefox' },
  without: ['once', 'offlineWorkers', 'media', 'folder', ...(hasGeckodriver ? [] : ['driver'])],
  limits: ['noOfflineWorkers', 'noMedia', 'noFolder', ...(hasGeckodriver ? [] : ['noDriver'])],
};

export const WEBKIT = {
  channel: 'webdriver',
  flags: ['--browser', 'webkit'],
  limits: ['noDownloads', 'noTouch', 'noEmulation', 'noFolder'],
};

/**
 * `only` is a tag expression. `without` names the tags of features that the browser lacks, and `limits` those of the
 * tests that say so. `asInit` takes the settings that `init` writes, and `grid` gives a running Grid.
 * `env` holds variables, or gives them.
 */
export function conforms(title, { flags, channel, only, without = [], limits = [], env, asInit, grid }) {
  it(title, async function () {
    this.timeout(600_000);
    const excluded = [
      ...(channel === 'webdriver' ? ['network', 'secondPress'] : ['noNetwork']),
      ...(asInit ? ['playing'] : ['warm', 'skipping']),
      ...without,
      ...(grid ? ['folder'] : []),
      ...LIMITS.filter((tag) => !limits.includes(tag)),
    ];
    const args = [
      ...['--config', 'selenaut.json', '--tag', `${only ? `(${only}) and ` : ''}not (${excluded.join(' or ')})`],
      ...(asInit ? ['--job', 'quick'] : []),
      ...(grid ? ['--grid', grid().url] : []),
      ...flags,
    ];
    const variables = { CHANNEL: channel, ...(typeof env === 'function' ? await env() : env) };
    const out = path.join(makeProject(), 'reports');
    const [listed, run] = await Promise.all([
      selenaut(import.meta.dirname, ['list', ...args], variables),
      selenaut(import.meta.dirname, ['run', ...args, '--out', out, '--workers', '2'], variables),
    ]);
    const { code, output, results, survivors } = run;
    expect(code, output).to.equal(0);
    const passed = results.tests.filter(({ status, attempts }) => status === 'passed' && attempts.length === 1);
    expect(
      passed.map(({ className, name }) => `${className}.${name}`),
      output,
    ).to.eql(namesIn(listed));
    // A tag that no test has would narrow the run in silence.
    const wanted = (only ?? '').replace(/\bnot (\w+|\(.*?\))/g, '').match(/\b(?!or\b|and\b)\w+/g) ?? [];
    expect(passed.flatMap(({ tags }) => tags)).to.include.members(wanted);
    expect(new Set(results.browsers.map((browser) => browser.channel))).to.eql(new Set([channel]));
    // A case that is given a new context for no reason would find nothing, and prove nothing.
    if (channel === 'cdp') expect(passed.filter(isColdForNoReason).map(({ title }) => title)).to.eql([]);
    expect(survivors()).to.eql([]);
  });
}

function isColdForNoReason({ attempts: [{ warm, logs }] }) {
  return !warm && logs.some(({ text }) => text === 'may run warm');
}

function namesIn({ code, output }) {
  expect(code, output).to.equal(0);
  return [...output.matchAll(/^ {2}(\S.*?) {2,}\[/gm)].map(([, name]) => name);
}
