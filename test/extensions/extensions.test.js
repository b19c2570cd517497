import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import http from 'node:http';
import { createRequire } from 'node:module';
import { expect } from 'chai';
import { run, site } from '../runner/harness.js';

const SELENIUM = createRequire(import.meta.url).resolve('selenium-webdriver');
const spec = (body) => `import { TestCase, expect, test } from 'selenaut';
import { note } from '../notes.mjs';
export class A extends TestCase { ${body} }`;

describe('extensions and aliases', () => {
  let ran;
  const proxy = http.createServer((request, response) =>
    response.end(`<!doctype html><title>Proxied ${request.url}</title>`),
  );
  proxy.on('connect', (_, socket) => socket.destroy());
  after(() => proxy.close().closeAllConnections());

  before(async () => {
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const files = {
      'public/early.html':
        '<!doctype html><script>document.title = window.first + window.second</script><b data-cell="A1">7</b>',
      'profile/Default/Preferences': '{}',
      'extensions/a.ts': `import { defineExtension } from 'selenaut';
        import { note } from '../notes.mjs';
        export default defineExtension({
          locators: { cell: (value: string, root) => root.querySelectorAll('[data-cell="' + value + '"]') },
          pageScripts: [() => { window.first = 'a'; }, 'window.second = "b"'],
          appenders: [{
            process: (entry) => entry.source === 'test' && note('entry', { ...entry, time: entry.time instanceof Date }),
            close: () => note('closed', true),
          }],
          sessionFactory({ browser, capabilities, createDefault }) {
            if (browser.alias === 'changed') capabilities['goog:chromeOptions'].args.push('--user-agent=Factory');
            return createDefault(capabilities);
          },
        });`,
      'specs/a.spec.js': spec(`
        async setUp() { await this.browser.open('/early.html'); }
        async testEarly() { await expect(this.browser).to.have.title('ab'); await expect(this.browser.find('cell=A1')).to.have.text('7'); }
        async testStrategy() { await this.browser.find('cel=A1').click(); }
        async testCommand() { await this.browser.commands.none(); }
        testLog() { this.log.warn('stock', { left: 2 }); }
        @test({ browser: ['changed', 'own'] }) async agent() { note('agent', await this.browser.evaluate('[navigator.userAgent, typeof gc]')); }
        @test({ browser: 'own', isolation: 'none' }) async profile() { await this.browser.evaluate('localStorage.a = 1'); }
        @test({ browser: 'proxied' }) async proxied() { note('proxy', await this.browser.title()); }`),
    };
    const browsers = {
      changed: { name: 'chrome' },
      own: { name: 'chrome', userAgent: 'Alias', args: ['--js-flags=--expose-gc'], profile: 'profile' },
      proxied: {
        name: 'chrome',
        proxy: { server: `http://127.0.0.1:${proxy.address().port}`, bypass: ['<-loopback>'] },
      },
    };
    ran = await run(site(files, { browsers, log: { file: 'logs/run.jsonl' } }));
  });

  it("runs page scripts before the page's own, and adds strategies", () => ran.passed('A testEarly'));

  it('names the nearest strategy, and an unknown command', () => {
    ran.failed('A testStrategy', '"cel"', '"cell"', 'specs/a.spec.js:6:');
    ran.failed('A testCommand', 'command "none"', 'specs/a.spec.js:7:');
  });

  it('hands entries to appenders and to log.file', () => {
    const [{ offset, ...entry }] = ran.notes('entry');
    expect(entry).to.eql({ level: 'warn', time: true, source: 'test', items: ['stock', { left: 2 }] });
    expect(offset).to.be.within(1, ran.results.durationMs);
    expect(ran.notes('closed')).to.eql([true]);
    expect(ran.read('logs/run.jsonl')).to.contain('"items":["stock",{"left":2}]');
  });

  it('applies changed capabilities, args and userAgent', () => {
    expect(ran.notes('agent')).to.eql([
      ['Factory', 'undefined'],
      ['Alias', 'function'],
    ]);
  });

  it('leaves the profile as it was', () => {
    ran.passed('A profile');
    expect(readdirSync(`${ran.cwd}/profile`, { recursive: true })).to.eql(['Default', 'Default/Preferences']);
    expect(ran.read('profile/Default/Preferences')).to.equal('{}');
  });

  it('goes through the proxy', () => {
    expect(ran.notes('proxy')).to.eql([`Proxied ${ran.results.baseUrls[0]}/early.html`]);
  });
});

describe("a session factory with selenium-webdriver's own Builder", () => {
  it('runs the tests, and its driver is quit', async () => {
    const ran = await run(
      site({
        'extensions/a.cjs': `const { Builder } = require(${JSON.stringify(SELENIUM)});
          const chrome = require(${JSON.stringify(SELENIUM.replace(/index\.js$/, 'chrome.js'))});
          const which = (name) => require('node:child_process').execSync('command -v ' + name).toString().trim();
          module.exports = { sessionFactory: ({ capabilities }) => new Builder().forBrowser('chrome')
            .setChromeOptions(new chrome.Options().setChromeBinaryPath(which('chromium'))
              .addArguments(...capabilities['goog:chromeOptions'].args, '--no-sandbox', '--user-agent=Built'))
            .setChromeService(new chrome.ServiceBuilder(which('chromedriver'))).build() };`,
        'specs/a.spec.js': spec(`async testIt() {
          await this.browser.open('/');
          await this.browser.find('button').click();
          expect(await (await this.browser.driver()).executeScript('return navigator.userAgent + document.body.innerText')).to.equal('Built1');
        }`),
      }),
    );
    ran.passed('A testIt');
    expect(ran.survivors()).to.eql([]);
  });
});
