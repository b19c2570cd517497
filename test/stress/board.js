// An application, and specs that pass on it until something is late, slow or out of order.
import { makeProject } from '../support/project.js';

// Only a page's main thread is slowed, so a worker's time for the same work tells by how much, on any machine. Other
// processes lengthen some of the tries, so the quicker ones count, and the middle one of five rounds.
const SUM = `function timeWork() {
  const text = 'a'.repeat(3e6);
  const tries = Array.from({ length: 12 }, () => {
    const began = performance.now();
    self.found = text.lastIndexOf('b');
    return performance.now() - began;
  });
  return tries.sort((a, b) => a - b)[3];
}
const worker = new Worker(URL.createObjectURL(new Blob([timeWork + '; onmessage = () => postMessage(timeWork())'])));
const slowdowns = [];
worker.postMessage('');
worker.onmessage = ({ data }) => {
  if (slowdowns.push(timeWork() / data) < 5) return worker.postMessage('');
  document.title = 'Adding';
  setTimeout(() => (sum.textContent = 'Done'), slowdowns.sort((a, b) => a - b)[2] < 2 ? 0 : 3000);
};`;

const SERVER = `import http from 'node:http';
const get = "const get = (path, options) => fetch(path, options).then((response) => response.text());";
const page = (html, script = '') => '<!doctype html><link rel="icon" href="data:,">' + html + '<script>' + get + script + '</script>';
let [note, orders] = ['', 0];
const answers = {
  '/': () => page(''),
  '/rate': () => page('<p id="rate">…</p>', 'get("/api/rate").then((text) => (rate.textContent = text))'),
  '/api/rate': () => '1.25',
  '/list': () => page('<ul></ul>', 'get("/api/items").then((html) => (document.querySelector("ul").innerHTML = html))'),
  '/api/items': () => '<li>A<li>B<li>C',
  '/offer': () => page('<p id="offer" hidden>Sale</p>', 'get("/api/offer").then(() => (offer.hidden = false))'),
  '/api/offer': () => 'yes',
  '/like': () => page('<button id="like">Like</button>', 'onload = () => import("/like.js")'),
  '/like.js': () => 'like.onclick = () => (like.textContent = "Liked")',
  '/search': () => page('<input id="words"><p id="hits"></p>', 'words.oninput = () => get("/api/search?q=" + words.value).then((text) => (hits.textContent = text))'),
  '/api/search': (url) => 'Hits for ' + url.searchParams.get('q'),
  '/profile': () => page('<input id="nick"><button onclick="out.textContent = nick.value">Show</button><p id="out"></p>', 'get("/api/profile").then((text) => (nick.value = text))'),
  '/api/profile': () => 'old',
  '/note': () => page('<p id="note">' + note + '</p><button>Save</button>', 'document.querySelector("button").onclick = () => get("/api/note", { method: "POST" })'),
  '/api/note': () => (note = 'Saved'),
  '/next': () => page('<button>Next</button>', 'document.querySelector("button").onclick = () => get("/api/next").then(() => history.pushState(0, "", "/done"))'),
  '/api/next': () => 'ok',
  '/sum': () => page('<p id="sum"></p>', ${JSON.stringify(SUM)}),
  '/orders': () => page('<p id="count">' + orders + '</p><form action="/create"><button>Create</button></form>'),
  '/create': () => page('<p id="count">' + ++orders + '</p>'),
};
http.createServer((request, response) => {
  const url = new URL(request.url, 'http://board');
  response.setHeader('content-type', url.pathname.endsWith('.js') ? 'text/javascript' : 'text/html; charset=utf-8');
  response.end(answers[url.pathname]?.(url));
}).listen(process.env.PORT, '127.0.0.1');`;

const HEAD = `import { setTimeout as sleep } from 'node:timers/promises';
import { expect, TestCase } from 'selenaut';
class Base extends TestCase {
  find = (locator) => this.browser.find(locator);
  /** The habit that makes these specs flaky. */
  async visit(path) { await this.browser.open(path); await sleep(400); }
}`;

const SPECS = {
  reads: `export class Reads extends Base {
  async testRate() {
    await this.visit('/rate');
    expect(await this.find('#rate').text()).to.equal('1.25');
  }
  async testRateSoundly() {
    await this.browser.open('/rate');
    await expect(this.find('#rate')).to.have.text('1.25');
  }
}`,
  orders: `export class Orders extends Base {
  async testCreates() {
    await this.browser.open('/orders');
    await this.find('button').click();
    await expect(this.browser).to.have.url(/create/);
  }
  testIdles() {}
  async testCancels() {
    await this.browser.open('/orders');
    expect(await this.find('#count').text()).to.equal('1');
  }
}`,
  units: `export class Units extends Base {
  testIsMetric() { expect(globalThis.unit ?? 'km').to.equal('km'); }
  testSwitches() { globalThis.unit = 'miles'; }
  testIsBroken() { expect(1).to.equal(2); }
}`,
  more: `export class More extends Base {
  async testCounts() {
    await this.visit('/list');
    expect(await this.find('li').count()).to.equal(3);
  }
  async testSeesTheOffer() {
    await this.visit('/offer');
    expect(await this.find('#offer').isVisible()).to.equal(true);
  }
  async testLikes() {
    await this.visit('/like');
    await this.find('#like').click();
    await expect(this.find('#like')).to.have.text('Liked');
  }
  async testSearches() {
    await this.browser.open('/search');
    await this.find('#words').type('ab', { delay: 150 });
    await sleep(1200);
    await expect(this.find('#hits')).to.have.text('Hits for ab');
  }
  async testRenames() {
    await this.visit('/profile');
    await this.find('#nick').fill('new');
    await sleep(700);
    await this.find('button').click();
    await expect(this.find('#out')).to.have.text('new');
  }
  async testSaves() {
    await this.browser.open('/note');
    await this.find('button').click();
    await sleep(300);
    await this.browser.reload();
    await expect(this.find('#note')).to.have.text('Saved');
  }
  async testGoesOn() {
    await this.browser.open('/next');
    await this.find('button').click();
    await expect(this.browser).to.have.url('/done', { timeout: 400 });
  }
  async testAddsUp() {
    await this.browser.open('/sum');
    await expect(this.browser).to.have.title('Adding', { timeout: 20_000 });
    await sleep(400);
    expect(await this.find('#sum').text()).to.equal('Done');
  }
}`,
};

export function boardProject(port) {
  const url = `http://127.0.0.1:${port}`;
  return makeProject({
    'package.json': { type: 'module' },
    'server.js': SERVER,
    'config/selenaut.json': {
      timeout: 3000,
      baseUrl: url,
      webServer: { command: 'node server.js', url, env: { PORT: `${port}` } },
    },
    ...Object.fromEntries(Object.entries(SPECS).map(([name, code]) => [`specs/${name}.spec.js`, `${HEAD}\n${code}`])),
  });
}
