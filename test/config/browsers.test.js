import { expect } from 'chai';
import { browserFor, gridFor } from '../../src/config/lookup.js';
import { SetupError } from '../../src/support/errors.js';
import { useProject } from './project.js';

describe('browser aliases', () => {
  const project = useProject();

  it('append args and merge capabilities along the chain', () => {
    const { browsers } = project.settings({
      browsers: {
        chrome: { args: ['--a'], binary: '${GONE}', capabilities: { v: { x: 1, y: 1 } } },
        ci: { extend: 'chrome', args: '--b', binary: 'bin/chrome', driver: 'chromedriver', proxy: 'http://p.test:1' },
        de: { extend: 'ci', capabilities: { v: { y: 2 } }, locale: 'de-ch', timeZone: 'europe/zurich', profile: 'p' },
      },
      browser: 'de',
    });
    expect(browsers.de).to.eql({
      alias: 'de',
      name: 'chrome',
      binary: project.path('bin/chrome'),
      driver: 'chromedriver',
      args: ['--a', '--b'],
      profile: project.path('p'),
      proxy: { server: 'http://p.test:1', bypass: [] },
      headless: true,
      locale: 'de-CH',
      timeZone: 'Europe/Zurich',
      viewport: { width: 1280, height: 720, scale: 1, mobile: false },
      capabilities: { v: { x: 1, y: 2 } },
    });
  });

  it('let a device replace an inherited viewport, and a viewport adjust a device', () => {
    const { browsers } = project.settings({
      browsers: {
        chrome: { viewport: { width: 900 } },
        phone: { extend: 'chrome', device: 'phone-portrait' },
        sharp: { extend: 'phone', viewport: { scale: 2.5 } },
      },
    });
    expect(browsers.phone.viewport).to.eql({ width: 375, height: 667, scale: 1, mobile: true });
    expect(browsers.sharp.viewport).to.eql({ width: 375, height: 667, scale: 2.5, mobile: true });
  });

  it('yield to the top-level locale, time zone and device', () => {
    const browsers = { chrome: { locale: 'fr', timeZone: 'UTC', viewport: { width: 1 } } };
    expect(
      project.settings({ browsers, locale: 'ja', timeZone: 'Asia/Kolkata', device: 'desktop' }).browsers.chrome,
    ).to.deep.include({
      locale: 'ja',
      timeZone: 'Asia/Kolkata',
      viewport: { width: 1920, height: 1080, scale: 1, mobile: false },
    });
  });

  it('beat the top-level grid and channel, but not the flags', () => {
    const config = {
      grid: 'a',
      channel: 'webdriver',
      grids: { a: { url: 'http://a.test' }, b: { autoStart: true } },
      browsers: { chrome: { grid: 'b', channel: 'cdp', binary: 'opt/chrome' }, edge: { grid: '' } },
    };
    const { chrome, edge, firefox } = project.settings(config).browsers;
    expect([chrome.grid.name, chrome.channel, chrome.binary]).to.eql(['b', 'cdp', 'opt/chrome']);
    expect([firefox.grid.name, firefox.channel, edge.grid]).to.eql(['a', 'webdriver', undefined]);
    const flagged = project.settings(config, { grid: 'a', channel: 'bidi', headed: true }).browsers.chrome;
    expect([flagged.grid.name, flagged.channel, flagged.headless]).to.eql(['a', 'bidi', false]);
  });

  it('refuse a channel that the browser lacks, once used', () => {
    const message = '--channel: The browser "firefox" cannot use the cdp channel: firefox has only bidi and webdriver.';
    expect(() => browserFor(project.settings({}, { channel: 'cdp' }), 'firefox')).to.throw(SetupError, message);
    expect(project.fault({}, { channel: 'cdp', browser: 'firefox' })).to.equal(message);
    expect(project.fault({ channel: 'bidi', browser: 'safari' })).to.include('safari has only webdriver');
  });

  it('name cycles, unknown parents and a missing name', () => {
    expect(project.fault({ browsers: { a: { extend: 'b' }, b: { extend: 'a' } } })).to.include(
      ':1: The browser aliases form a cycle: a -> b -> a.',
    );
    expect(project.fault({ browsers: { a: { extend: 'chrom' } } })).to.include(
      ':1: Unknown browser "chrom". Did you mean "chrome"?',
    );
    expect(project.fault('{"browser": "a", "browsers": {\n"a": {}}}')).to.include(
      ':2: The browser "a" needs "extend", or a "name"',
    );
  });

  it('are looked up by their own names only', () => {
    const settings = project.settings({});
    expect(browserFor(settings, 'edge').name).to.equal('edge');
    expect(() => browserFor(settings, 'toString')).to.throw(SetupError, 'Unknown browser "toString". Known: chrome');
  });
});

describe('grids', () => {
  const project = useProject();
  const basic = (credentials) => `Basic ${Buffer.from(credentials).toString('base64')}`;

  it('need their variables only when used', () => {
    const config =
      '{"browsers": {"far": {"name": "firefox", "grid": "lab"}},\n"grids": {"lab": {"url": "${GRID_URL}"}}}';
    const message = 'config/selenaut.json:2: The variable GRID_URL is not set.';
    const plan = project.plan(config);
    expect(() => gridFor(plan, 'lab')).to.throw(SetupError, message);
    expect(() => browserFor(plan.variants[0].settings, 'far')).to.throw(SetupError, message);
    expect(project.fault(config, { browser: 'far' })).to.include(message);
    expect(project.settings(config, { browser: 'far', grid: 'http://g.test' }).browsers.far.grid.url).to.equal(
      'http://g.test',
    );
  });

  it('move credentials from the URL to a header', () => {
    expect(project.settings({}, { grid: 'https://ada:gr%40id-pw1@g.test/wd/hub/' }).browsers.chrome.grid).to.eql({
      name: 'https://g.test/wd/hub',
      url: 'https://g.test/wd/hub',
      headers: { authorization: basic('ada:gr@id-pw1') },
      queueTimeout: 300000,
      autoStart: false,
      capabilities: {},
    });
  });

  it('take every key', () => {
    const kept = { proxy: 'http://p.test', queueTimeout: 9, slots: 3, capabilities: { a: 1 } };
    const lab = {
      ...kept,
      url: 'http://g.test',
      username: 'ada',
      password: 'grid-pw2',
      headers: { 'X-Team': 'team-x7' },
    };
    const { grids } = project.plan({
      grids: { lab, local: { autoStart: true, jar: 's.jar', url: 'http://localhost:4455' } },
    });
    expect(grids.lab).to.deep.include({
      ...kept,
      headers: { 'x-team': 'team-x7', authorization: basic('ada:grid-pw2') },
    });
    expect(grids.local)
      .to.include({ autoStart: true, jar: project.path('s.jar'), port: 4455 })
      .and.not.have.property('url');
  });

  it('refuse what cannot work', () => {
    const fault = (lab) => project.fault({ grid: 'lab', grids: { lab } });
    expect(fault({})).to.include(':1: The grid "lab" needs "url" or "autoStart": true.');
    expect(fault({ url: 'http://g.test', autoStart: true })).to.include('its "url" is elsewhere');
    expect(fault({ url: 'http://g.test', password: 'grid-pw3' })).to.include('has a password but no "username"');
    expect(fault({ url: 'http://g.test', headers: { a: 'x\ny' } })).to.match(/"a" must be one line of Latin-1 text\.$/);
    expect(project.fault({}, { grid: 'hub:4444' })).to.equal(
      '--grid: The value must be a URL that starts with http:// or https://, not "hub:4444".',
    );
  });
});
