import { expect } from 'chai';
import { loadPlan } from '../../src/config/load.js';
import { capabilitiesFor } from '../../src/session/capabilities.js';
import { findBrowser, findDriver } from '../../src/session/programs.js';
import { makeProject } from '../support/project.js';

const aliases = (config = {}) =>
  loadPlan({}, makeProject({ 'config/selenaut.json': config })).variants[0].settings.browsers;

describe('Capabilities', () => {
  it('for Edge use its own names', () => {
    const capabilities = capabilitiesFor(aliases({ browsers: { edge: { args: ['--mine'] } } }).edge, {
      binary: '/edge',
    });
    expect(capabilities.browserName).to.equal('MicrosoftEdge');
    expect(capabilities['ms:edgeOptions'].binary).to.equal('/edge');
    expect(capabilities['ms:edgeOptions'].args).to.include.members([
      '--headless',
      '--disable-background-networking',
      '--mine',
    ]);
    expect(Object.keys(capabilities).filter((key) => key.startsWith('goog:'))).to.eql([]);
  });

  it('for Safari hold nothing that it would refuse', () => {
    expect(capabilitiesFor(aliases().safari, {})).to.eql({ browserName: 'safari', unhandledPromptBehavior: 'ignore' });
  });

  it('for Firefox ask for a BiDi socket', () => {
    const capabilities = capabilitiesFor(aliases().firefox, {});
    expect(capabilities).to.include({ browserName: 'firefox', webSocketUrl: true });
    expect(capabilities['moz:firefoxOptions'].args).to.eql(['-headless']);
  });

  it("keep the sandbox on another machine, and merge the Grid's and the alias's own", () => {
    const { far } = aliases({
      grids: { lab: { url: 'https://grid.example', capabilities: { 'cloud:options': { build: '7', video: true } } } },
      browsers: {
        far: {
          name: 'chrome',
          grid: 'lab',
          capabilities: { 'cloud:options': { video: false }, 'goog:chromeOptions': { args: ['--mine'] } },
        },
      },
    });
    const capabilities = capabilitiesFor(far, {});
    expect(capabilities['cloud:options']).to.eql({ build: '7', video: false });
    expect(capabilities['goog:chromeOptions'].args)
      .to.include.members(['--headless', '--mine'])
      .and.not.include('--no-sandbox');
  });
});

describe('Finding programs', () => {
  const machine = (platform, env, ...programs) => ({ platform, env, isProgram: (file) => programs.includes(file) });

  it('looks in the usual places of macOS and Windows', () => {
    const { chrome, edge } = aliases();
    const onMac = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
    expect(findBrowser(chrome, machine('darwin', {}, onMac))).to.equal(onMac);
    const [onWindows, driver] = ['C:\\Apps\\Microsoft\\Edge\\Application\\msedge.exe', 'D:\\bin\\msedgedriver.exe'];
    const windows = machine('win32', { 'PROGRAMFILES(X86)': 'C:\\Apps', PATH: 'C:\\bin;D:\\bin' }, onWindows, driver);
    expect([findBrowser(edge, windows), findDriver(edge, windows)]).to.eql([onWindows, driver]);
  });

  it('prefers the headless shell, unless a window is wanted', () => {
    const linux = machine('linux', { PATH: '/bin' }, '/bin/chromium', '/bin/chromium-headless-shell');
    const { chrome } = aliases();
    expect(findBrowser(chrome, linux)).to.equal('/bin/chromium-headless-shell');
    expect(findBrowser({ ...chrome, headless: false }, linux)).to.equal('/bin/chromium');
  });

  it('says how to install a missing browser', () => {
    expect(() => findBrowser(aliases().firefox, machine('linux', {}))).to.throw('sudo apt-get install firefox-esr');
  });
});
