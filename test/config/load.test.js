import { expect } from 'chai';
import { useProject } from './project.js';

describe('loadPlan', () => {
  const project = useProject();

  it('has defaults when there is no file', () => {
    const { variants, ...plan } = project.plan();
    const { browsers, ...settings } = variants[0].settings;
    expect(plan).to.eql({
      root: project.root,
      grids: {},
      unusableGrids: {},
      out: project.path('reports'),
      history: { folder: project.path('.selenaut/history'), limit: 100 },
      failOnFlaky: false,
      failedFirst: true,
      waitIfDownMs: 30000,
      repeat: 1,
    });
    expect(variants.map(({ label }) => label)).to.eql(['']);
    expect(Object.keys(browsers)).to.eql(['chrome', 'edge', 'firefox', 'safari', 'webkit']);
    expect(settings).to.eql({
      root: project.root,
      specs: ['specs/**/*.spec.{ts,js}'],
      extensions: [],
      browser: 'chrome',
      unusableBrowsers: {},
      timeout: 5000,
      navigationTimeout: 30000,
      testTimeout: 60000,
      retries: 0,
      isolation: 'test',
      animations: 'play',
      splitClasses: false,
      pageErrors: { action: 'fail', allow: [] },
      pages: { files: ['pages/**'], store: false },
      log: { level: 'info' },
      select: { tags: [], include: [], exclude: [] },
      forbidOnly: false,
      userExtensions: [],
      quarantine: [],
      trace: 'retry',
      video: 'off',
      snapshots: project.path('snapshots'),
      updateSnapshots: false,
      debug: { atFailure: false, atPause: false, step: false, slowMs: 0 },
      tasks: {},
      let: {},
    });
  });

  it('lets flags beat the job, and the job the top level', () => {
    const config = { timeout: 1, retries: 1, testTimeout: 1, jobs: { a: { timeout: 2, retries: 2 } } };
    expect(project.settings(config, { job: 'a', timeout: '3' })).to.include({ timeout: 3, retries: 2, testTimeout: 1 });
  });

  it('converts the flags and takes them literally', () => {
    const plan = project.plan(
      {},
      { workers: '4', shard: '2/5', out: 'o', forbidOnly: true, grep: '\\${a}', baseUrl: 'http://a.test' },
    );
    expect(plan).to.deep.include({ workers: 4, shard: { index: 2, total: 5 }, out: project.path('o') });
    expect(plan.variants[0].settings).to.include({ forbidOnly: true, baseUrl: 'http://a.test' });
    expect(plan.variants[0].settings.select.grep).to.equal('\\${a}');
  });

  it('reads the file that --config names', () => {
    project.write('other.json', '{"retries": 7}');
    const plan = project.plan({ retries: 1 }, { config: 'other.json' });
    expect([plan.file, plan.variants[0].settings.retries]).to.eql([project.path('other.json'), 7]);
  });

  it("takes baseUrl from the web server's origin", () => {
    const settings = project.settings({ webServer: { command: 'go', url: 'http://a.test:81/up', env: { PORT: 81 } } });
    expect(settings.baseUrl).to.equal('http://a.test:81');
    expect(settings.webServer).to.eql({
      command: 'go',
      url: 'http://a.test:81/up',
      timeout: 60000,
      reuse: false,
      env: { PORT: '81' },
    });
  });

  it('makes paths absolute and leaves packages as written', () => {
    project.write('extensions/a.js', '');
    expect(project.settings({}).extensions).to.eql([project.path('extensions')]);
    const config = {
      extensions: ['extensions/a.js', '@acme/kit'],
      log: { file: 'l.jsonl' },
      webServer: { static: 'www' },
    };
    expect(project.settings(config)).to.deep.include({
      extensions: [project.path('extensions/a.js'), '@acme/kit'],
      log: { level: 'info', file: project.path('l.jsonl') },
      webServer: { static: project.path('www') },
    });
  });

  it('reads UTF-16 with CRLF, comments, no-break spaces and trailing commas', () => {
    const text = '\uFEFF{\r\n\u00a0\u00a0// a "note\r\n\u00a0"include": ["Grüße\u00a0*",],\r\n}';
    expect(project.settings(Buffer.from(text, 'utf16le')).select.include).to.eql(['Grüße\u00a0*']);
    expect(project.settings('// nothing yet\n').timeout).to.equal(5000);
  });

  const faults = [
    ['{\n"timout": 1}', '2: Unknown key "timout". Did you mean "timeout"?'],
    ['{"jobs": {"unused": {\n\n"retrys": "${N}"}}}', '3: Unknown key "retrys". Did you mean "retries"?'],
    ['{"grids": {"unused": {"url": "${URL}",\n"slot": 1}}}', '2: Unknown key "slot". Did you mean "slots"?'],
    ['{"log": {"constructor": 1}}', '1: Unknown key "constructor". Known: level, file.'],
    ['{"retries": 1,\n"retries": 2}', '2: Duplicate key "retries", first set at config/selenaut.json:1.'],
    ['{"retries": 1\n"timeout": 2}', '2: A comma is missing before this.'],
    ["{'retries': 1}", '1: Unexpected "\'". Keys and text need straight double quotes.'],
    ['{"out": "C:\\out"}', '1: A backslash in a string must be doubled. Paths may use "/" on Windows too.'],
    ['{"__proto__": {}}', '1: "__proto__" cannot be a key.'],
    ['['.repeat(50000), '1: Values nest more than 100 levels.'],
    ['[]', '1: The configuration must be an object, not an empty list.'],
    [{ version: 2, novel: 1 }, '1: This file is version 2, but this Selenaut reads only version 1. Upgrade Selenaut.'],
    [{ timeout: '5s' }, '1: "timeout" must be a whole number of milliseconds, 0 or more, not "5s".'],
    [{ timeout: 2 ** 31 }, '1: "timeout" must be a whole number of milliseconds from 0 to 2147483647, not 2147483648.'],
    [{ browsers: '${ALL}' }, '1: "browsers" must be an object, not "${ALL}".'],
    [{ isolation: 'clas' }, '1: Unknown isolation "clas". Did you mean "class"?'],
    [{ browser: 'chrom' }, '1: Unknown browser "chrom". Did you mean "chrome"?'],
    [
      { baseUrl: 'localhost:3000' },
      '1: "baseUrl" must be a URL that starts with http:// or https:// or file://, not "localhost:3000".',
    ],
    [{ locale: 'de_DE' }, '1: "locale" must be a language tag such as "de" or "en-GB", not "de_DE".'],
    [{ timeZone: 'Europe/Berln' }, '1: Unknown time zone "Europe/Berln". Did you mean "Europe/Berlin"?'],
    ['{"tags": ["a",\n"b and"]}', '2: Bad tag expression "b and": expected a tag at the end.'],
    [{ extensions: ['./gone.js'] }, '1: The extension "./gone.js" does not exist.'],
    [{ webServer: { command: 'go' } }, '1: "webServer" needs a "url", which tells when the command is ready.'],
    [{ webServer: { static: 'www', reuse: true } }, '1: "reuse" does not go with "static" in "webServer".'],
  ];
  for (const [config, message] of faults) {
    it(`says ${message}`, () => expect(project.fault(config)).to.equal(`config/selenaut.json:${message}`));
  }

  const flagFaults = [
    [{ config: 'gone.json' }, 'gone.json does not exist.'],
    [{ workers: '0' }, '--workers: The value must be a whole number, 1 or more, not 0.'],
    [{ retries: '' }, '--retries: The value must be a whole number, 0 or more, not "".'],
    [{ shard: '3/2' }, '--shard: The value must be i/n with i from 1 to n, such as 2/5, not "3/2".'],
    [{ channel: 'cpd' }, '--channel: Unknown channel "cpd". Did you mean "cdp"?'],
    [{ browser: 'chrome,firefx' }, '--browser: Unknown browser "firefx". Did you mean "firefox"?'],
    [{ grid: '' }, '--grid: The value must be the name or the URL of a Grid.'],
    [{ grid: 'lab' }, '--grid: Unknown grid "lab". None is defined. A URL works too.'],
    [{ job: 'smoke' }, '--job: Unknown job "smoke". None is defined.'],
    [{ tag: ['a,b'] }, '--tag: Bad tag expression "a,b": expected "and" or "or" before ",".'],
  ];
  for (const [flags, message] of flagFaults) {
    it(`says ${message}`, () => expect(project.fault(undefined, flags)).to.equal(message));
  }

  it('refuses a bad regular expression', () => {
    expect(project.fault({}, { grep: 'a(' })).to.include('--grep: Invalid regular expression: /a(/');
    expect(project.fault({ pageErrors: { allow: ['a(', '/b(/i'] } })).to.include(
      ':1: Invalid regular expression: /b(/',
    );
  });
});
