import { expect, TestCase } from 'selenaut';
import { serve, show } from '../site.js';

const slowly = (ms, body, headers) => (_, response) =>
  setTimeout(
    () => response.writeHead(200, { 'content-type': 'text/html', 'cache-control': 'no-store', ...headers }).end(body),
    ms,
  );
const STATE = `[location.pathname.split('/').pop(), document.readyState].join()`;

describe('Navigation', () => {
  it('lets a post that is under way finish', async function () {
    const { self, find } = await show(this, '<form method="post" action="enter"><input><button>Go</button></form>', {
      enter: (request, response) => slowly(300, 'Welcome', { 'set-cookie': `c${Date.now()}=1` })(request, response),
    });
    for (const [at, submit] of [() => find('button').click(), () => find('input').press('Enter')].entries()) {
      await submit();
      await this.browser.open(`${self}/index`);
      expect(await this.browser.cookies()).to.have.length(at + 1);
    }
  });

  it('waits for the new page while the old one keeps changing its address', async function () {
    const page = `<img src="chart"><script>setInterval(() => history.replaceState(null, '', '?' + Date.now()), 60)</script>`;
    const { self } = await serve({ a: slowly(150, page), b: slowly(150, page), chart: slowly(150, '') });
    for (const name of ['a', 'b']) await this.browser.open(`${self}/${name}`);
    for (const [move, name] of Object.entries({ reload: 'b', back: 'a', forward: 'b' })) {
      await this.browser.evaluate(`void (window.leftBy = '${move}')`);
      await this.browser[move]();
      const [state, leftBy] = await this.browser.evaluate(`[${STATE}, window.leftBy]`);
      expect(state, move).to.equal(`${name},complete`);
      expect(leftBy).not.to.equal(move);
    }
  });

  it('goes back and forward within a document, and in a frame @frameHistory', async function () {
    const { find } = await show(
      this,
      `<iframe src="a"></iframe><button onclick="history.pushState(1, '', 'pushed')">Go</button>`,
      {
        a: slowly(100, '<a id="next" href="b">b</a><img src="chart">'),
        b: slowly(100, `<img src="chart"><script>onload = () => (document.body.innerHTML = '<h1>B</h1>')</script>`),
        chart: slowly(100, ''),
      },
    );
    const frame = this.browser.frame('iframe');
    await frame.find('#next').click();
    await expect(frame.find('h1')).to.be.visible();
    await find('button').click();
    const states = [];
    for (const move of ['back', 'back', 'forward', 'forward']) {
      await this.browser[move]({ timeout: 10_000 });
      states.push(
        await this.browser.evaluate(`${STATE}.split(',')[0] + ' ' + frames[0].eval(${JSON.stringify(STATE)})`),
      );
    }
    expect(states).to.eql(['index b,complete', 'index a,complete', 'index b,complete', 'pushed b,complete']);
  });

  it('does not take a long script for an endless loop @once', async function () {
    const { find, out } = await show(
      this,
      `<button onclick="for (const end = Date.now() + 5200; Date.now() < end; ); say('done')">Go</button>`,
    );
    await find('button').click({ timeout: 500 });
    await expect(out).to.have.text('done');
  });
});

describe('A pop-up', () => {
  it('has its title when it is given @engine', async function () {
    const late = (_, response) => {
      response
        .writeHead(200, { 'content-type': 'text/html; charset=utf-8' })
        .write(`<!doctype html>${' '.repeat(2000)}`);
      setTimeout(() => response.end('<title>Help</title>Text'), 1200);
    };
    const { find } = await show(this, '<a href="late" target="_blank">Help</a>', { late });
    const popup = await this.browser.popup(() => find('a').click());
    expect(await popup.title()).to.equal('Help');
  });

  it('may close itself at once', async function () {
    const { find, out } = await show(
      this,
      `<button onclick="window.open('auth')">Go</button><script>onmessage = ({ data }) => say(data)</script>`,
      { auth: `<script>opener.postMessage('in', '*'); close()</script>` },
    );
    for (const said of ['in', 'in in']) {
      await this.browser.popup(() => find('button').click());
      await expect(out).to.have.text(said);
    }
    await expect(find('button')).to.be.visible();
  });

  it('may show a PDF @beyondW3c', async function () {
    const { find } = await show(this, '<a href="bill.pdf" target="_blank">Bill</a>', {
      'bill.pdf': (_, response) =>
        response.writeHead(200, { 'content-type': 'application/pdf' }).end('%PDF-1.4\n%%EOF'),
    });
    const popup = await this.browser.popup(() => find('a').click());
    expect(popup).not.to.equal(this.browser);
  });
});

export class EagerLoading extends TestCase {
  static options = { browser: 'eager' };

  async testWaitsForTheDocumentAlone() {
    const { self } = await serve({
      index: '<img src="never">',
      never: (_, response) => this.defer(() => response.end()),
    });
    await this.browser.open(`${self}/index`, { timeout: 10_000 });
    expect(await this.browser.evaluate('document.readyState')).to.equal('interactive');
  }
}
