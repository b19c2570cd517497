import { expect, test, TestCase } from 'selenaut';
import { serve, show } from '../site.js';

const worker = (_, response) => response.writeHead(200, { 'content-type': 'text/javascript' }).end('');

async function leaveTraces() {
  document.cookie = 'plain=1; path=/';
  document.cookie = 'deep=1; max-age=999';
  localStorage.a = sessionStorage.a = window.name = '1';
  await new Promise((resolve) => (indexedDB.open('db').onsuccess = resolve));
  await caches.open('cache');
  await navigator.serviceWorker.register('worker.js');
}

async function findTraces() {
  const lists = [await indexedDB.databases(), await caches.keys(), await navigator.serviceWorker.getRegistrations()];
  return [
    document.cookie,
    localStorage.length,
    sessionStorage.length,
    window.name,
    ...lists.map((list) => list.length),
  ];
}

const CLEAN = ['', 0, 0, '', 0, 0, 0];
let site;

export class Isolation extends TestCase {
  static options = { tags: ['isolation'] };

  static async setUpClass() {
    const hop = (request, response) =>
      response.writeHead(302, { 'set-cookie': 'hop=1; HttpOnly; Path=/', location: `${site.self}/index` }).end();
    site = await serve({
      index: '<a href="{other}/hop">Hop</a>',
      'worker.js': worker,
      hop,
      echo: (request, response) => response.end(`[${request.headers.cookie ?? ''}]`),
    });
  }

  async testOneLeavesTracesEverywhere() {
    for (const origin of [site.other, site.self]) {
      await this.browser.open(`${origin}/index`);
      await this.browser.evaluate(leaveTraces);
      expect((await this.browser.evaluate(findTraces)).slice(1)).to.eql([1, 1, '1', 1, 1, 1]);
    }
    await this.browser.find('a').click();
    await (await this.browser.newWindow()).open(`${site.self}/index`);
    await this.browser.evaluate(() => void setTimeout(() => alert('Still here'), 30));
  }

  async testTheNextFindsNone() {
    expect(await this.browser.windows()).to.have.length(1);
    expect(await this.browser.url()).to.equal('about:blank');
    for (const origin of [site.other, site.self]) {
      await this.browser.open(`${origin}/index`);
      expect(await this.browser.evaluate(findTraces)).to.eql(CLEAN);
      await this.browser.open(`${origin}/echo`);
      await expect(this.browser).to.have.text('[]');
    }
  }

  async testASecondUserSharesNothing() {
    await this.browser.open(`${site.self}/index`);
    await this.browser.evaluate(leaveTraces);
    const second = await this.newBrowser();
    await second.open(`${site.self}/index`);
    expect(await second.evaluate(findTraces)).to.eql(CLEAN);
    expect(await this.browser.evaluate(() => localStorage.a)).to.equal('1');
  }
}

export class FrameStorage extends TestCase {
  static options = { tags: ['storage'] };

  static async setUpClass() {
    // Some browsers deny a frame of another site all storage, which leaves nothing to find either.
    const inner = `<p></p><script>let kept; try { kept = localStorage.a; localStorage.a = 'left' } catch {} document.querySelector('p').textContent = kept ?? 'none'</script>`;
    this.site = await serve({ index: '<iframe src="{other}/inner"></iframe>', inner });
  }

  @test({ each: ['first', 'second'] })
  async startsEmpty() {
    await this.browser.open(`${FrameStorage.site.self}/index`);
    await expect(this.browser.frame('iframe').find('p')).to.have.text('none');
  }
}

export class PassingStorage extends TestCase {
  static options = { tags: ['storage'] };

  static async setUpClass() {
    this.site = await serve({
      index: '<a href="{other}/sign-on">Sign in</a>',
      'sign-on': `<script>const kept = localStorage.a ?? 'none'; localStorage.a = 'left'; location.replace('{self}/back#' + kept)</script>`,
      back: `<p></p><script>document.querySelector('p').textContent = location.hash</script>`,
    });
  }

  @test({ each: ['first', 'second'] })
  async startsEmpty() {
    await this.browser.open(`${PassingStorage.site.self}/index`);
    await this.browser.find('a').click();
    await expect(this.browser.find('p')).to.have.text('#none');
  }
}

export class SharedOnPurpose extends TestCase {
  static options = { isolation: 'class' };

  static async setUpClass(context) {
    await show(context, '<input>');
  }

  async testOneTypes() {
    await this.browser.find('input').type('a');
    await expect(this.browser.find('input')).to.have.value('a');
  }

  async testTheNextGoesOn() {
    await this.browser.find('input').type('b');
    await expect(this.browser.find('input')).to.have.value('ab');
  }
}

export class SavedState extends TestCase {
  static options = { tags: ['savedState'] };

  static signIns = 0;

  static async setUpClass() {
    const signIn = (_, response) =>
      response
        .writeHead(200, { 'set-cookie': 'sid=7; HttpOnly; Path=/', 'content-type': 'text/html' })
        .end('<script>localStorage.token = "t"</script>');
    this.site = await serve({
      signIn,
      who: (request, response) =>
        response.writeHead(200, { 'content-type': 'text/html' }).end(`<p>${request.headers.cookie}</p>`),
    });
  }

  async setUp() {
    await this.browser.signInOnce(
      SavedState.site.self,
      () => (SavedState.signIns++, this.browser.open(`${SavedState.site.self}/signIn`)),
    );
    await this.browser.open(`${SavedState.site.self}/who`);
  }

  async testSignsIn() {
    expect((await this.browser.cookies()).map(({ name, value, httpOnly }) => [name, value, httpOnly])).to.eql([
      ['sid', '7', true],
    ]);
    await this.browser.clearCookies();
    await this.browser.setCookie({ name: 'mine', value: '1' });
    await this.browser.reload();
    await expect(this.browser.find('p')).to.have.text('mine=1');
  }

  async testReusesTheSignIn() {
    expect(SavedState.signIns).to.equal(1);
    await expect(this.browser.find('p')).to.have.text('sid=7');
    expect(await this.browser.evaluate(() => localStorage.token)).to.equal('t');
  }
}
