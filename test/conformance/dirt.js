// Ways in which a test can leave something behind, and one look at all that the next test could find.
import { serve } from './site.js';

const KEEP = { 'cache-control': 'max-age=999', 'access-control-allow-origin': '*' };
const LINKS = `<link rel="icon" href="data:,"><link rel="stylesheet" href="look.css"><script src="app.js"></script>`;
const INDEX = `${LINKS}<input><button style="position: fixed; inset: 0 auto auto 0; width: 90%; height: 50%">Go</button>`;

const relaying = (work) => `<!doctype html><body><script>
  const tell = (data) => (opener ?? parent).postMessage(data, '*');
  const inner = new URLSearchParams(location.search).get('inner');
  onmessage = ({ data }) => tell(data);
  if (inner) document.body.append(Object.assign(document.createElement('iframe'), { src: inner }));
  else (${work})().then(tell, (error) => tell(error.name));
</script>`;

async function store() {
  localStorage.a = sessionStorage.a = '1';
  document.cookie = 'part=1; Secure; SameSite=None; Partitioned';
  await new Promise((resolve) => (indexedDB.open('db').onsuccess = resolve));
  await Promise.all([caches.open('cache'), navigator.storageBuckets?.open('drafts'), fetch('api')]);
  await (await navigator.storage.getDirectory()).getFileHandle('a', { create: true });
  addEventListener('pagehide', () => navigator.sendBeacon('cookie', (localStorage.left = 1)));
}

async function storedInPage() {
  const files = await Array.fromAsync((await navigator.storage.getDirectory()).keys());
  return {
    stored: [document.cookie, { ...localStorage }, { ...sessionStorage }, window.name, files],
    lists: [
      await indexedDB.databases(),
      await caches.keys(),
      await navigator.storageBuckets?.keys(),
      (await navigator.serviceWorker.getRegistrations()).length,
    ],
  };
}

/** Gives what the frame reports. */
const inFrame = (browser, src) =>
  browser.evaluate(
    (src) =>
      new Promise((resolve) => {
        addEventListener('message', ({ data }) => resolve(data), { once: true });
        document.body.append(Object.assign(document.createElement('iframe'), { src }));
      }),
    src,
  );

const inPopUp = (browser, url) =>
  browser.evaluate(
    (url) =>
      new Promise((resolve) => {
        addEventListener('message', () => resolve(), { once: true });
        open(url);
      }),
    url,
  );

const downloading = (href) => (browser) =>
  browser.download(() =>
    browser.evaluate((href) => Object.assign(document.createElement('a'), { href, download: 'a.txt' }).click(), href),
  );

/** `hits` lists what the server was asked for. Each answer that may be cached holds a new number. */
export async function startSite() {
  const hits = [];
  const held = [];
  let count = 0;
  const answer = (type, headers, body) => (request, response) => {
    hits.push(request.url.replace(/^\/\d+\//, ''));
    response.writeHead(200, { 'content-type': type, ...headers }).end(body(request));
  };
  const numbered = (type, headers = KEEP) => answer(type, headers, () => `${++count}`);
  const script = (source) => answer('text/javascript', KEEP, () => source);
  const site = await serve({
    index: answer('text/html', { 'cache-control': 'no-store' }, () => `<!doctype html>${INDEX}`),
    'app.js': script('window.app = "real"'),
    'look.css': answer('text/css', KEEP, () => ''),
    'empty.js': script(''),
    'asks.js': script('fetch("api").then((answer) => answer.text()).then(postMessage)'),
    'shared.js': script('let users = 0; onconnect = ({ ports }) => ports[0].postMessage(++users)'),
    'busy.js': script(
      'onconnect = ({ ports }) => fetch("api").then(() => ports[0].postMessage(setInterval(() => indexedDB.open("tick"), 1)))',
    ),
    'serves.js': script(
      'oninstall = () => skipWaiting(); onactivate = (event) => event.waitUntil(fetch("api").then(() => caches.open("app")).then(() => clients.claim()));' +
        'onfetch = (event) => event.respondWith(new Response("from the worker"))',
    ),
    // Frames and pop-ups report to whoever has opened them. With `?inner`, they do so from a frame of their own.
    stores: answer('text/html', { 'cache-control': 'no-store' }, () => relaying(store)),
    shows: answer('text/html', { 'cache-control': 'no-store' }, () => relaying(storedInPage)),
    file: numbered('text/plain', { ...KEEP, 'content-disposition': 'attachment' }),
    strict: answer(
      'text/html',
      { 'cache-control': 'no-store', 'content-security-policy': "connect-src 'none'" },
      () => '',
    ),
    put: answer(
      'text/plain',
      { 'access-control-allow-origin': '*', 'access-control-allow-methods': 'PUT', 'access-control-max-age': '600' },
      ({ method }) => (hits.push(method), ''),
    ),
    page: numbered('text/html'),
    api: numbered('text/plain'),
    tagged: answer('text/plain', { etag: '"1"' }, ({ headers }) => (hits.push(headers['if-none-match']), 'tagged')),
    moved: (_, response) => response.writeHead(301, { location: `api?${++count}` }).end(),
    cookie: answer('text/plain', { 'set-cookie': 'server=1; HttpOnly; Path=/', 'cache-control': 'no-store' }, () => ''),
    hop: (_, response) =>
      response.writeHead(302, { 'set-cookie': 'hop=1; Path=/', location: `${site.self}/index` }).end(),
    late: (_, response) => held.push(() => response.writeHead(200, { 'set-cookie': 'late=1; Path=/' }).end()),
    private: ({ headers }, response) =>
      response
        .writeHead(headers.authorization ? 200 : 401, { 'www-authenticate': 'Basic', 'content-type': 'text/html' })
        .end('-'),
    echo: answer('text/html', { 'cache-control': 'no-store' }, ({ headers }) =>
      JSON.stringify([headers.cookie, headers.authorization, headers['x-extra']]),
    ),
  });
  return { ...site, hits, held, counted: () => count };
}

const inPage = (work) => (browser, site) => browser.evaluate(work, { other: site.other });
const until = async (browser, check) => {
  while (!check()) await browser.title();
};

/** Each starts on the site's index, and all but `LAST_STEPS` end there. */
export const DIRT = {
  cookies: inPage(async () => {
    document.cookie = 'script=1; max-age=999';
    await fetch('cookie');
  }),
  storage: inPage(() => void (localStorage.a = sessionStorage.a = window.name = '1')),
  database: inPage(() => new Promise((resolve) => (indexedDB.open('db').onsuccess = () => resolve()))),
  cacheStorage: inPage(async () => void (await caches.open('cache'))),
  files: inPage(async () => void (await (await navigator.storage.getDirectory()).getFileHandle('a', { create: true }))),
  bucket: inPage(async () => void (await navigator.storageBuckets?.open('drafts'))),
  history: inPage(() => history.pushState('state', '', '#pushed')),
  lock: inPage(
    () => new Promise((resolve) => void navigator.locks.request('lock', () => new Promise(() => resolve()))),
  ),
  onLeaving: inPage(() => addEventListener('pagehide', () => (document.cookie = `left=${(localStorage.left = 1)}`))),
  timer: inPage(() => void setInterval(() => (document.cookie = `tick=${(localStorage.tick = 1)}`), 1)),
  focusAndPointer: async (browser) => {
    await browser.find('button').click();
    await browser.keyboard.down('Shift');
  },
  heldButton: async (browser) => {
    await browser.find('button').hover();
    await browser.mouse.down();
  },
  preflight: inPage(async ({ other }) => void (await fetch(`${other}/put`, { method: 'PUT' }))),
  size: (browser) => browser.resize(500, 400),
  emulation: (browser) => browser.emulate({ geolocation: { latitude: 1, longitude: 2 } }),
  clock: (browser) => browser.clock.set(new Date('2001-01-01')),
  abortedRequest: inPage(() => fetch('late', { method: 'POST', signal: AbortSignal.timeout(20) }).catch(() => {})),
  cachedAnswers: inPage(async ({ other }) => {
    for (const url of ['api', 'tagged', 'moved', `${other}/api`]) await (await fetch(url)).text();
  }),
  cachedDocument: async (browser, { self }) => {
    await browser.open(`${self}/page`);
    await browser.open(`${self}/index`);
  },
  cachedUnderCsp: async (browser, site) => {
    await DIRT.cachedAnswers(browser, site);
    await DIRT.storage(browser, site);
    await browser.open(`${site.self}/strict`);
  },
  endsOnBlank: async (browser, site) => {
    await DIRT.storage(browser, site);
    await browser.open('about:blank');
  },
  cachedFrame: inPage(
    () =>
      new Promise((resolve) =>
        document.body.append(Object.assign(document.createElement('iframe'), { src: 'page', onload: () => resolve() })),
      ),
  ),
  worker: inPage(() => new Promise((resolve) => (new Worker('asks.js').onmessage = () => resolve()))),
  routes: async (browser) => {
    await browser.route('**/app.js', {
      headers: { 'content-type': 'text/javascript', ...KEEP },
      body: 'window.app = "mock"',
    });
    await browser.setHeaders({ 'x-extra': '1' }, { origin: '*' });
    await browser.reload();
  },
  pendingRequest: async (browser, { held }) => {
    const before = held.length;
    await browser.evaluate(() => {
      const request = new XMLHttpRequest();
      request.open('POST', 'late');
      request.send();
    });
    await until(browser, () => held.length > before);
  },
  beacon: async (browser, { held }) => {
    const before = held.length;
    await browser.evaluate(() => void fetch('late', { method: 'POST', keepalive: true }).catch(() => {}));
    await until(browser, () => held.length > before);
  },
  beaconOfEarlierPage: async (browser, site) => {
    await DIRT.beacon(browser, site);
    await browser.reload();
  },
  otherSite: async (browser, { self, other }) => {
    await browser.open(`${other}/index`);
    await browser.evaluate(store);
    await browser.evaluate(() => void (document.cookie = 'a=1'));
    await browser.open(`${self}/index`);
  },
  redirect: (browser, { other }) => browser.open(`${other}/hop`),
  otherSiteInFrame: (browser, { other }) => inFrame(browser, `${other}/stores`),
  otherSiteAroundFrame: (browser, { self, other }) => inFrame(browser, `${other}/stores?inner=${self}/stores`),
  otherSiteInPopUp: (browser, { other }) => inPopUp(browser, `${other}/stores`),
  beaconOfFrame: async (browser, site) => {
    const before = site.held.length;
    await DIRT.otherSiteInFrame(browser, site);
    await browser.evaluate(() => void (document.querySelector('body > iframe:last-of-type').id = 'beacon'));
    const frame = browser.frame('#beacon').find('body');
    await frame.evaluate(() => void fetch('late', { method: 'POST', keepalive: true }).catch(() => {}));
    await until(browser, () => site.held.length > before);
  },
  secondWindow: (browser) => browser.newWindow(),
  secondWindowThatStores: (browser, { self }) => inPopUp(browser, `${self}/stores`),
  download: downloading('data:text/plain,a'),
  downloadOfCached: downloading('file'),
  serviceWorkerInControl: inPage(
    () =>
      new Promise((resolve) => {
        if (navigator.serviceWorker.controller) resolve();
        navigator.serviceWorker.oncontrollerchange = () => resolve();
        void navigator.serviceWorker.register('serves.js');
      }),
  ),
  sharedWorkerThatStores: inPage(
    () =>
      new Promise(
        (resolve) => (new SharedWorker('busy.js', { extendedLifetime: true }).port.onmessage = () => resolve()),
      ),
  ),
  serviceWorker: inPage(async () => void (await navigator.serviceWorker.register('empty.js'))),
  sharedWorker: inPage(
    () => new Promise((resolve) => (new SharedWorker('shared.js').port.onmessage = () => resolve())),
  ),
  credentials: async (browser, { self }) => {
    await browser.authenticate({ username: 'ada', password: 'not-a-word', origin: self });
    await browser.evaluate(async () => void (await fetch('private')));
  },
  credentialsOfPage: inPage(
    () =>
      new Promise((resolve) => {
        const request = Object.assign(new XMLHttpRequest(), { onloadend: () => resolve() });
        request.open('GET', 'private', true, 'ada', 'word');
        request.send();
      }),
  ),
};

export const LAST_STEPS = ['cachedUnderCsp', 'endsOnBlank', 'serviceWorkerInControl'];

async function tracesInPage() {
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  return {
    sharedWorkerUsers: await new Promise(
      (resolve) => (new SharedWorker('shared.js').port.onmessage = ({ data }) => resolve(data)),
    ),
    locks: (await navigator.locks.query()).held.length,
    history: [history.length, history.state, document.referrer],
    input: [
      document.activeElement.localName,
      document.querySelector('button:hover') !== null,
      navigator.userActivation.hasBeenActive,
    ],
    emulation: [innerWidth, innerHeight, (await navigator.permissions.query({ name: 'geolocation' })).state],
    isNow: new Date().getFullYear() > 2001,
    app: window.app,
  };
}

/** All that a test can see of the one before. */
export async function traces(browser, site) {
  const found = { url: await browser.url(), windows: (await browser.windows()).length };
  for (const release of site.held.splice(0)) release();
  await browser.open(`${site.self}/index`);
  found.page = { ...(await browser.evaluate(storedInPage)), ...(await browser.evaluate(tracesInPage)) };
  found.sent = await browser.evaluate(async () => (await fetch('echo')).text());
  found.cookies = await browser.cookies();
  await browser.evaluate(async (other) => void (await fetch(`${other}/put`, { method: 'PUT' })), site.other);
  found.sendsPreflight = site.hits.slice(-4).includes('OPTIONS');

  const before = site.counted();
  const numbers = await browser.evaluate(async (other) => {
    const frame = Object.assign(document.createElement('iframe'), { src: 'page' });
    await new Promise((resolve) => (document.body.appendChild(frame).onload = resolve));
    const read = async (url) => (await fetch(url)).text();
    const moved = (await fetch('moved')).url.replace(/.*\?/, '');
    await read('tagged');
    return [
      frame.contentDocument.body.textContent,
      await read('api'),
      await read(`${other}/api`),
      await read('file'),
      moved,
    ];
  }, site.other);
  found.cached = numbers.map((number) => Number(number) <= before);
  found.validator = site.hits[site.hits.lastIndexOf('tagged') + 1];
  await browser.open(`${site.self}/page`);
  found.cached.push(Number(await browser.find('body').text()) <= before);
  found.frames = [
    await inFrame(browser, `${site.other}/shows`),
    await inFrame(browser, `${site.other}/shows?inner=${site.self}/shows`),
  ];
  await browser.open(`${site.other}/index`);
  found.other = await browser.evaluate(storedInPage);
  found.cached.push(Number(await browser.evaluate(async () => (await fetch('api')).text())) <= before);
  return found;
}
