// A team's project: its own copy of selenium-webdriver, and files that know nothing of Selenaut.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { makeProject, ROOT, selenaut } from '../support/project.js';

export const SUPPORT = `const { Builder } = require('selenium-webdriver');
const chrome = require('selenium-webdriver/chrome');
const flags = ['--headless=new', '--disable-background-networking', ...(process.getuid() === 0 ? ['--no-sandbox'] : [])];
exports.builder = (...more) =>
  new Builder().forBrowser('chrome').setChromeOptions(new chrome.Options().addArguments(...flags, ...more));
exports.url = process.env.SITE;`;

/** `fixtures` are files of suites/, which go into the project's test folder. */
export function oldProject(fixtures, files = {}) {
  const read = (name) => readFileSync(path.join(import.meta.dirname, 'suites', name), 'utf8');
  const project = makeProject({
    'package.json': {},
    '.mocharc.json': { timeout: 60_000 },
    'support.cjs': SUPPORT,
    ...Object.fromEntries(fixtures.map((name) => [`test/${name}`, read(name)])),
    ...files,
  });
  const [ours, theirs] = [ROOT, project].map((folder) => path.join(folder, 'node_modules'));
  mkdirSync(theirs);
  symlinkSync(ROOT, path.join(theirs, 'selenaut'));
  if (fixtures.length > 0) {
    cpSync(path.join(ours, 'selenium-webdriver'), path.join(theirs, 'selenium-webdriver'), { recursive: true });
    symlinkSync(ours, path.join(theirs, 'selenium-webdriver', 'node_modules'));
  }
  return project;
}

export async function selenautMocha(project, args = [], env = {}) {
  const run = await selenaut(project, ['mocha', ...args], { SE_OFFLINE: 'true', SE_AVOID_STATS: 'true', ...env });
  const tests = run.results?.tests ?? [];
  return {
    ...run,
    test: (name) => tests.find((test) => test.name === name),
    verdicts: Object.fromEntries(tests.map(({ name, status, notRun }) => [name, notRun ? 'not run' : status])),
  };
}

export const PAGES = {
  '/': '<title>Home</title><input id="user"><input id="secret" type="password"><a href="/other" target="_blank">Other</a>',
  '/other': '<title>Other</title>',
  '/noisy': '<title>Noisy</title><script>console.log("from the page"); missing()</script>',
  '/stores': `<iframe></iframe><script>
    const mark = async () => {
      const seen = [document.cookie, localStorage.a, sessionStorage.a, ...(await indexedDB.databases()).map(({ name }) => name), ...(await caches.keys())];
      document.cookie = localStorage.a = sessionStorage.a = 'a=1';
      await caches.open('cache');
      await new Promise((resolve) => (indexedDB.open('database').onsuccess = resolve));
      return seen.filter(Boolean);
    };
    if (window === top) document.querySelector('iframe').src = location.href.replace('127.0.0.1', 'localhost');
  </script>`,
  '/late': `<p id="out"></p><button id="late" disabled>Late</button><div id="box"><button class="redrawn">Row</button></div>
    <div style="position:relative"><button id="half" style="width:200px">Half</button><div style="position:absolute;inset:0 auto 0 0;width:130px"></div></div>
    <div style="position:relative"><button id="walled">Walled</button><div style="position:absolute;inset:0"></div></div>
    <input id="state" value="old" oninput="out.append('input ')"><input id="day" type="date"><b class="twin">1</b>
    <script>onclick = ({ target }) => target.matches('button') && out.append(target.textContent + ' ')</script>`,
};
