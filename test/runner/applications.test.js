// Several applications in one project, and one that is down.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { freePort } from '../../src/session/ports.js';
import { makeProject, selenaut } from '../support/project.js';
import { answering, deadUrl, servePages } from '../support/site.js';
import { expectShort, run, site } from './harness.js';

const HEAD = `import { expect, TestCase } from 'selenaut';\n`;
const specOf = (name, body = 'testIt() {}', options = {}) =>
  `${HEAD}export class ${name} extends TestCase { static options = ${JSON.stringify(options)}; ${body} }`;

describe('Several applications', () => {
  it('are started from a list, and a class names its own with a macro', async () => {
    const port = await freePort();
    const shows = (title) => `async testIt() {
      await this.browser.open('/');
      await expect(this.browser).to.have.title('${title}');
      await expect(this.browser).to.have.url(this.config.baseUrl + '/');
    }`;
    const files = {
      'blog/index.html': '<title>Blog</title>',
      'specs/a.spec.js': specOf('Blog', shows('Blog'), { baseUrl: 'http://127.0.0.1:${BLOG_PORT}' }),
      'specs/b.spec.js': specOf('Shop', shows('Home')),
    };
    const webServer = [{ static: 'public' }, { static: 'blog', port: '${BLOG_PORT}' }];
    const cwd = site(files, { let: { BLOG_PORT: port }, isolation: 'warm', webServer });
    const { code, output, results } = await run(cwd, undefined, ['--no-history']);
    expect(code, output).to.equal(0);
    expect(results.baseUrls).to.have.length(2).and.include(`http://127.0.0.1:${port}`);
    expect(existsSync(path.join(cwd, '.selenaut/history'))).to.equal(false);
  });

  it("refuse a class's address that is none @extended", async () => {
    for (const [baseUrl, message] of [
      ['${BLOG_URL}', 'specs/a.spec.js: Blog: The variable BLOG_URL is not set.'],
      ['/blog', '"baseUrl" must be a URL that starts with http://'],
    ])
      expectShort(
        (await selenaut(site({ 'specs/a.spec.js': specOf('Blog', undefined, { baseUrl }) }), ['list'])).output,
        message,
      );
  });

  describe('with a job for each', () => {
    let cwd;
    before(() => {
      const jobOf = (name) => ({ specs: `specs/${name}/*.spec.js`, baseUrl: `http://${name}.test` });
      const jobs = {
        shop: jobOf('shop'),
        blog: jobOf('blog'),
        slow: { extend: 'shop' },
        all: { run: ['shop', 'blog'] },
      };
      cwd = makeProject({
        'package.json': { type: 'module' },
        'config/selenaut.json': { jobs },
        'specs/shop/a.spec.js': specOf(
          'Shop',
          'testIt() { throw new Error(`On ${this.config.baseUrl}, ${this.config.timeout}`); }',
        ),
        'specs/blog/b.spec.js': specOf('Blog'),
        'specs/loose.spec.js': specOf('Loose'),
      });
    });
    const listed = async (...args) => (await selenaut(cwd, ['list', ...args])).output.match(/\w+\.testIt +\[[^,\]]+/g);

    it('give a named file to the job that lists it, and print a command that does the same', async () => {
      const { output, out } = await selenaut(cwd, ['run', 'specs/shop/a.spec.js', '--timeout', '77']);
      expect(output)
        .to.contain('Taking the job shop, which lists specs/shop/a.spec.js.')
        .and.contain('On http://shop.test, 77');
      expect(readFileSync(path.join(out, 'Shop/testIt/failure.txt'), 'utf8')).to.contain(
        "npx selenaut run specs/shop/a.spec.js --grep '^Shop.testIt$' --job shop --timeout 77 --browser chrome",
      );
    });

    it("run no file against another job's application @extended", async () => {
      expect(await listed('--job', 'all', 'specs/shop/a.spec.js:2')).to.eql(['Shop.testIt  [job=shop']);
      expect(await listed('specs/shop', 'specs/blog')).to.eql(['Shop.testIt  [job=shop', 'Blog.testIt  [job=blog']);
      expect(await listed('--job', 'blog', 'specs/loose.spec.js')).to.eql(['Loose.testIt  [chrome']);
      const { code, output } = await selenaut(cwd, ['run', '--job', 'blog', 'specs/shop/a.spec.js']);
      expectShort(output, 'is not among the specs of the job blog', 'Use --job shop');
      expect(code).to.equal(2);
    });
  });
});

describe('An application that is down', () => {
  const opening = (name, count) =>
    Array.from(
      { length: count },
      (_, at) => `async test${at}() {
      await this.browser.open('/${name}-${'abcdefgh'[at]}');
      await expect(this.browser.find('#fine')).to.be.visible({ timeout: 0 });
    }`,
    ).join('\n');
  const project = (config, more) =>
    makeProject({
      'package.json': { type: 'module' },
      'config/selenaut.json': { isolation: 'class', ...config },
      ...Object.fromEntries(['A', 'B', 'C'].map((name) => [`specs/${name}.spec.js`, specOf(name, opening(name, 6))])),
      ...more,
    });
  const outcomes = ({ results }) => results.tests.map(({ status, notRun }) => (notRun ? '-' : status[0])).join('');
  const causesOf = ({ results }) => [...new Set(results.tests.flatMap(({ cause }) => cause ?? []))];
  const failing = answering(503, { 'content-type': 'text/html' }, '<h1>Back soon</h1><script>token = 1</script>');
  const servers = [];
  const serve = async (pages) => servers[servers.push(await servePages(pages)) - 1];
  after(() => servers.forEach((server) => server.close()));

  it('has its other tests left out after ten, with one cause, while those of another go on', async () => {
    const [down, up] = [await serve(() => failing), await serve(() => '<p id="fine">Up')];
    const other = { 'specs/D.spec.js': specOf('D', opening('D', 1), { baseUrl: up.url }) };
    const ended = await run(project({ baseUrl: down.url, waitIfDown: 200 }, other));
    expect([ended.code, outcomes(ended)], ended.output).to.eql([1, 'ffffffffff--------p']);
    expect(causesOf(ended)).to.eql([`the application at ${down.url} answers 503`]);
    expect(ended.output).to.match(/request +GET \/A-a answered 503: Back soon\n/);
    expect(ended.read('reports/summary.md')).to.contain('10 new failures, 8 tests not run');
  });

  it('is waited for, and the run goes on when it is back @extended', async () => {
    let probes = 0;
    const server = await serve(() => (request, response) => {
      if (!request.headers['user-agent']) probes++;
      (probes > 3 ? answering(200, { 'content-type': 'text/html' }, '<p id="fine">Up') : failing)(request, response);
    });
    const ended = await run(project({ baseUrl: server.url }));
    expect(outcomes(ended), ended.output).to.equal('ffffffffffpppppppp');
  });

  it('is noticed if it does not answer, also on plain WebDriver, unless stopIfDown is false @extended', async () => {
    const ended = await run(project({ baseUrl: await deadUrl(), waitIfDown: 0 }));
    expect([outcomes(ended), causesOf(ended).length], ended.output).to.eql(['ffffffffff--------', 1]);
    const { url } = await serve(() => failing);
    const all = await run(project({ baseUrl: url, waitIfDown: 0, stopIfDown: false, channel: 'webdriver' }));
    expect([outcomes(all), causesOf(all)]).to.eql(['f'.repeat(18), [`the application at ${url} answers 503`]]);
  });
});
