import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectShort, run, site } from '../runner/harness.js';
import { extendedIf } from '../support/extended.js';
import { eventually, makeProject, selenaut, startSelenaut } from '../support/project.js';
import { answering, deadUrl, servePages } from '../support/site.js';

const links = (...hrefs) => hrefs.map((href) => `<a href="${href}">${href}</a>`).join(' ');

async function crawl(cwd, url, ...flags) {
  const ended = await selenaut(cwd, ['crawl', url, '--out', 'site', ...flags]);
  const file = path.join(cwd, 'site/crawl.json');
  const json = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { pages: [], skipped: [] };
  const local = (address) => address.replace(/^\w+:\/\/[^/]+/, '');
  return {
    ...ended,
    json,
    paths: json.pages.map((page) => local(page.url)),
    page: (at) => json.pages.find((page) => local(page.url) === at),
    skipped: Object.fromEntries(json.skipped.map(({ url, reason }) => [local(url), reason])),
  };
}

describe('selenaut crawl', () => {
  let server, elsewhere;
  const NASTY = '/..%2f..%2f..%2fescape?a=../../b';
  before(async () => {
    elsewhere = await servePages({ '/': links('/further'), '/gone': answering(404), '/down': answering(503) });
    server = await servePages({
      '/robots.txt': answering(200, { 'content-type': 'text/plain' }, 'User-agent: *\nDisallow: /private'),
      '/': `<title>Home &lt;img src=x&gt;</title>${links('/a', '/a#part', '/missing', '/throws', '/moved', '/away', '/private', '/logout', '/blog-outline', '/file.zip', '/export', '/app#/one', NASTY, `${elsewhere.url}/`, 'mailto:a@example.com')}
<a href="/session/end">Sign out</a><form action="/sent"><button>Send</button></form>`,
      '/a': `<title>A</title><img src="/none.png"><script>fetch('/slow').then(() => document.body.insertAdjacentHTML('beforeend', '${links('/late', '/missing')}'))</script>`,
      '/slow': (_, response) => setTimeout(() => response.end('{}'), 400),
      '/late':
        '<title>Late</title><form method="post" action="/sent"></form><script>onload = () => setTimeout(() => document.forms[0].submit())</script>',
      '/throws': '<script>null.x</script>',
      '/moved': answering(301, { location: '/target' }),
      '/target': '<title>Target</title>',
      '/away': (request, response) => answering(302, { location: `${elsewhere.url}/` })(request, response),
      '/private': 'Private',
      '/blog-outline': 'Outline',
      '/export': answering(200, { 'content-disposition': 'attachment; filename=a.txt' }, 'data'),
      '/app': `<script>document.title = location.hash</script>${links('#/two', '#top')}`,
      '/member': (request, response) =>
        answering(
          request.headers.cookie === 'in=1' ? 200 : 403,
          { 'content-type': 'text/html' },
          '<title>Member</title>',
        )(request, response),
      [NASTY.replace(/\?.*/, '')]: 'Odd',
    });
  });
  after(() => [server.close(), elsewhere.close()]);

  for (const flags of [[], ['--browser', 'firefox', '--workers', '2']]) {
    it(`follows one origin, and reports what is broken ${flags.join(' ')}${extendedIf(flags.length > 0)}`, async () => {
      const cwd = makeProject();
      const { code, output, paths, page, skipped, survivors } = await crawl(cwd, server.url, ...flags);
      expect(paths, output).to.eql([
        '/',
        '/a',
        '/missing',
        '/throws',
        '/moved',
        '/away',
        '/blog-outline',
        '/app#/one',
        NASTY,
        '/late',
        '/app#/two',
        '/app',
      ]);
      expect(code).to.equal(1);
      expect(output, output).to.contain('12 pages, 2 broken').and.contain('✗ /missing: HTTP 404 (linked from /)');
      expect(page('/missing')).to.deep.include({ status: 404, linkedFrom: [`${server.url}/`, `${server.url}/a`] });
      expect(page('/throws').errors[0]).to.contain('TypeError');
      expect(page('/a').failedRequests.join()).to.contain('/none.png');
      expect(page('/moved')).to.include({ status: 200, title: 'Target', redirectedTo: `${server.url}/target` });
      expect(page('/away')).to.include({ status: 302, redirectedTo: `${elsewhere.url}/` });
      expect(page('/app#/two').title).to.equal('#/two');
      expect(skipped).to.eql({
        '/private': 'robots.txt',
        '/logout': 'sign-out',
        '/session/end': 'sign-out',
        '/file.zip': 'download',
        '/export': 'download',
      });
      expect([
        ...elsewhere.requests,
        ...server.requests.filter((line) => /sent|logout|session|private|zip/.test(line)),
      ]).to.eql([]);
      expect(readdirSync(cwd)).to.eql(['site']);
      expect(readdirSync(path.join(cwd, 'site'))).to.eql(['crawl.json', 'index.html', 'pages', 'sitemap.xml']);
      expect(readdirSync(path.join(cwd, 'site/pages'))).to.have.length(11);
      expect(readFileSync(path.join(cwd, 'site/index.html'), 'utf8')).to.contain('Home &lt;img src=x&gt;');
      expect(readFileSync(path.join(cwd, 'site/sitemap.xml'), 'utf8'))
        .to.contain(`<loc>${server.url}/target</loc>`)
        .and.not.contain('missing');
      expect(survivors()).to.eql([]);
    });
  }

  it('keeps to its limits and patterns, also on plain WebDriver @extended', async () => {
    const began = Date.now();
    const flags = [
      '--ignore-robots',
      '--include',
      '/a*',
      '--include',
      '/private',
      '--include',
      '/late',
      '--exclude',
      '/app',
      '--max-depth',
      '1',
      '--rate',
      '1',
      '--channel',
      'webdriver',
    ];
    const { code, paths, output } = await crawl(makeProject(), server.url, ...flags);
    expect([code, paths], output).to.eql([0, ['/', '/a', '/away', '/private']]);
    expect(Date.now() - began).to.be.above(3000);
    expect(elsewhere.requests.splice(0)).not.to.contain('GET /further');
    const few = await crawl(makeProject(), server.url, '--max-pages', '2');
    expect([few.paths, few.skipped['/throws']]).to.eql([['/', '/a'], 'past the page limit']);
  });

  for (const flags of [
    ['--channel', 'cdp'],
    ['--channel', 'webdriver'],
  ]) {
    it(`takes an error without a body, and a loop of redirects, for broken, with ${flags.join(' ')}`, async () => {
      const bare = await servePages({
        '/': links('/404', '/500', '/loop'),
        '/404': answering(404),
        '/500': answering(500),
        '/loop': answering(302, { location: '/loop' }),
      });
      const { code, output, page } = await crawl(makeProject(), bare.url, ...flags).finally(bare.close);
      expect([code, page('/404').status, page('/500').status], output).to.eql([1, 404, 500]);
      expect(output).to.contain('4 pages, 3 broken');
    });
  }

  it('follows a link in SVG, and knows a sign-out link by any of its names', async () => {
    const named = await servePages({
      '/': `<svg><a href="drawn"><text y="20">Drawn</text></a></svg><a href="/icon"><img alt="Log out"></a>
<a href="/wordy" title="Ends your session on this and on every other device">Sign out</a>`,
      '/drawn': 'Drawn',
    });
    const { paths, skipped } = await crawl(makeProject(), named.url).finally(named.close);
    expect([paths, skipped]).to.eql([['/', '/drawn'], { '/icon': 'sign-out', '/wordy': 'sign-out' }]);
  });

  for (const flags of [[], ['--channel', 'webdriver'], ['--browser', 'firefox']]) {
    it(`obeys a robots.txt that has moved, or cannot be had ${flags.join(' ')}${extendedIf(flags.length > 0)}`, async () => {
      const cases = [
        [answering(301, { location: `${server.url}/robots.txt` }), ['/']],
        [answering(302, { location: `${elsewhere.url}/gone` }), ['/', '/private']],
        [answering(302, { location: `${elsewhere.url}/down` }), [], 'robots.txt answered 503'],
        [(request) => request.socket.destroy(), [], 'robots.txt cannot be fetched'],
      ];
      for (const [robots, visited, message = ''] of cases) {
        const own = await servePages({ '/robots.txt': robots, '/': links('/private'), '/private': 'Private' });
        const { output, paths } = await crawl(makeProject(), own.url, '--workers', '1', ...flags).finally(own.close);
        expect(paths, output).to.eql(visited);
        expect(output).to.contain(message);
      }
    });
  }

  it('ends on an endless calendar @extended', async () => {
    const calendar = await servePages((url) => links(`/events?month=${Number(/\d+/.exec(url) ?? 0) + 1}`));
    const { code, paths, skipped, output } = await crawl(makeProject(), calendar.url).finally(calendar.close);
    expect([code, paths.length, skipped], output).to.eql([0, 13, { '/events?month=13': 'endless calendar' }]);
  });

  it('signs in by a script, or by a saved state', async () => {
    const cwd = makeProject({
      'in.ts': `export default async (browser) => { await browser.setCookie({ name: 'in', value: '1' }); await browser.saveState('state.json'); };`,
    });
    const statusWith = async (...flags) => (await crawl(cwd, `${server.url}/member`, ...flags)).page('/member').status;
    expect([
      await statusWith(),
      await statusWith('--script', 'in.ts'),
      await statusWith('--state', 'state.json'),
    ]).to.eql([403, 200, 200]);
  });

  it('shows what has changed since an earlier crawl in the same folder', async () => {
    const pages = {
      '/': links('/same', '/look', '/gone'),
      '/same': 'Same',
      '/look': '<title>Old</title>Before',
      '/gone': 'Gone',
      '/new': 'New',
    };
    const [changing, cwd] = [await servePages(pages), makeProject()];
    await crawl(cwd, changing.url);
    Object.assign(pages, {
      '/': links('/same', '/look', '/gone').replace('"/gone"', '"/new"'),
      '/look': '<title>New</title>After',
    });
    const { code, json, output } = await crawl(cwd, changing.url, '--compare', 'site').finally(changing.close);
    expect([code, json.changes.map(({ kind, url }) => `${kind} ${new URL(url).pathname}`)]).to.eql([
      0,
      ['changed /look', 'added /new', 'removed /gone'],
    ]);
    expect(output).to.match(/changed \/look; title "Old" → "New"; \d+ pixels differ/);
    expect([
      readdirSync(path.join(cwd, 'site/pages')).length,
      readdirSync(path.join(cwd, 'site/changes')).length,
    ]).to.eql([4, 2]);
  });

  it('leaves nothing behind at Ctrl-C', async () => {
    const stuck = await servePages({ '/': links('/a', '/b'), '/a': () => {} });
    const cwd = makeProject();
    const running = startSelenaut(cwd, ['crawl', stuck.url, '--out', 'site']);
    await eventually(() => stuck.requests.includes('GET /a'), 'the second page');
    running.child.kill('SIGINT');
    expect([(await running.done.finally(stuck.close)).code, readdirSync(cwd), running.survivors()]).to.eql([
      130,
      [],
      [],
    ]);
  });

  it('refuses bad input, and leaves no file', async () => {
    const refusals = [
      [['http://'], 'is not a usable URL'],
      [[await deadUrl()], 'ERR_CONNECTION_REFUSED'],
      [[`${server.url}/away`], 'it redirects to'],
      [[`${server.url}/private`], 'robots.txt forbids'],
      [[server.url, '--max-pages', '0'], '--max-pages: The value must be a whole number'],
      [[server.url, '--compare', 'none'], 'crawl.json does not exist'],
    ];
    for (const [args, message] of refusals) {
      const cwd = makeProject();
      const { code, output } = await crawl(cwd, ...args);
      expectShort(output, message);
      expect([code, readdirSync(cwd)]).to.eql([2, []]);
    }
  });

  it('runs as a job beside specs, a shot and images, into one report', async () => {
    const jobs = {
      specs: {},
      survey: { crawl: { maxPages: 5 } },
      picture: { shot: { out: 'home.png', size: '300x200' } },
      parts: { images: { slice: 'home.png', border: 10 } },
      nightly: { run: ['specs', 'survey', 'picture', 'parts'] },
    };
    const files = {
      'specs/a.spec.js': `it('works', async function () { await this.browser.open('/'); });`,
      'public/index.html': links('/missing.html'),
    };
    const { code, passed, failed, tests, cwd } = await run(site(files, { jobs }), 'selenaut run', ['--job', 'nightly']);
    expect([code, tests.length]).to.eql([1, 4]);
    failed('Site crawl', '✗ /missing.html: HTTP 404', 'Gallery: reports/Site/crawl/site/index.html');
    for (const name of ['specs/a.spec.js works', 'Site shot', 'Site images']) passed(name);
    expect(existsSync(path.join(cwd, 'home-br.png'))).to.equal(true);
  });
});
