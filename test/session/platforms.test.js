import { chmodSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { loadPlan } from '../../src/config/load.js';
import { driverAdvice, installAdvice } from '../../src/session/install-advice.js';
import { browserEnv, startDriver } from '../../src/session/local-driver.js';
import { binaryForDriver, findBrowser, findDriver } from '../../src/session/programs.js';
import { temporaryFolderFor } from '../../src/session/snap.js';
import { safeFolderName } from '../../src/support/file-name.js';
import { makeProject } from '../support/project.js';

const { chrome, edge, firefox } = loadPlan({}, makeProject()).variants[0].settings.browsers;

async function withEnv(name, value, work) {
  const before = process.env[name];
  process.env[name] = value;
  try {
    return await work();
  } finally {
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  }
}

describe('Install advice', () => {
  const linux = (osRelease) => ({ platform: 'linux', osRelease });

  it("is for the user's own system", () => {
    expect(installAdvice('chrome', { platform: 'win32' })).to.contain('winget install Google.Chrome');
    expect(installAdvice('java', { platform: 'darwin' })).to.contain('brew install');
    expect(installAdvice('firefox', linux('ID=linuxmint\nID_LIKE="ubuntu debian"'))).to.match(/install firefox\)/);
    expect(installAdvice('firefox', linux('VERSION_ID=9\nID="rocky"\nID_LIKE="rhel fedora"'))).to.contain('dnf');
    expect(installAdvice('firefox', linux('ID=nixos'))).to.contain('from https://www.mozilla.org');
    expect(driverAdvice('chrome', { platform: 'darwin' })).to.contain('chrome-for-testing');
    expect(driverAdvice('chrome', linux('ID=debian'))).to.contain('chromium-driver');
  });
});

describe('A Selenium Manager that fails', () => {
  const answer = JSON.stringify({ result: { code: 65, message: 'http://ann:hunter2@proxy needs authentication' } });

  for (const [script, reason] of [
    [`echo '${answer}'; exit 65`, 'either: http://proxy needs authentication'],
    ['echo "A library is missing" >&2; exit 127', 'either: A library is missing'],
    ['echo Hello', 'either: it named no driver'],
  ])
    it(`is quoted: ${reason}`, async () => {
      const manager = path.join(makeProject({ manager: `#!/bin/sh\n${script}` }), 'manager');
      chmodSync(manager, 0o755);
      const error = await withEnv('SE_MANAGER_PATH', manager, () => startDriver(edge, '/edge', '').catch((it) => it));
      expect(error.message).to.contain('msedgedriver is not on PATH').and.contain(reason);
    });
});

describe("Ubuntu's snap Firefox", () => {
  const inSnap = ['/snap/firefox/current/usr/lib/firefox/firefox', '/snap/bin/geckodriver'];

  function machineWith(script) {
    const bin = makeProject({ firefox: `#!/bin/sh\n${script}\n` });
    const programs = [`${bin}/firefox`, `${bin}/geckodriver`, ...inSnap];
    return { bin, platform: 'linux', env: { PATH: bin }, isProgram: (file) => programs.includes(file) };
  }
  const chosen = (machine) => [binaryForDriver(findBrowser(firefox, machine), machine), findDriver(firefox, machine)];

  it("is driven by the snap's own driver, past its script, in a folder that both see", async () => {
    const machine = machineWith('exec /snap/bin/firefox "$@"');
    expect(chosen(machine)).to.eql(inSnap);
    const folder = await withEnv('HOME', machine.bin, () => temporaryFolderFor(findBrowser(firefox, machine)));
    expect(folder).to.equal(`${machine.bin}/snap/firefox/common`);
  });

  it('does not take the place of another Firefox', () => {
    const machine = machineWith('exec firefox-esr "$@"');
    expect(chosen(machine)).to.eql([`${machine.bin}/firefox`, `${machine.bin}/geckodriver`]);
  });
});

describe("Ubuntu's snap Chromium", () => {
  it("is driven by the snap's own driver, in a folder that both see", async () => {
    const inSnap = ['/snap/chromium/current/usr/lib/chromium-browser/chrome', '/snap/bin/chromium.chromedriver'];
    const bin = makeProject({ 'chromium-browser': '#!/bin/sh\nexec /snap/bin/chromium "$@"\n' });
    const programs = [`${bin}/chromium-browser`, `${bin}/chromedriver`, ...inSnap];
    const machine = { platform: 'linux', env: { PATH: bin }, isProgram: (file) => programs.includes(file) };
    const binary = findBrowser(chrome, machine);
    expect([binaryForDriver(binary, machine), findDriver(chrome, machine)]).to.eql(inSnap);
    expect(await withEnv('HOME', bin, () => temporaryFolderFor(binary))).to.equal(`${bin}/snap/chromium/common`);
  });
});

describe('On every system', () => {
  it("a browser's temporary files go to our folder", () => {
    const names = ['TMPDIR', 'TMP', 'TEMP', 'MAC_CHROMIUM_TMPDIR'];
    expect(names.map((name) => browserEnv(edge, '/ours')[name])).to.eql(names.map(() => '/ours'));
  });

  it("a folder's name never ends in a dot", () => {
    expect(safeFolderName(`${'x'.repeat(59)}.y`)).to.equal('x'.repeat(59));
  });
});
