import { expect } from 'selenaut';
import { failure, serve } from '../site.js';

// `fill()` stores one of everything, and `dump()` describes what is stored.
const APP = `<script>
  const done = (request) => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  async function create(name, version, build) {
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => build(opening.result);
    (await done(opening)).close();
  }
  const secret = (extractable) => crypto.subtle.importKey('raw', new Uint8Array(16).fill(7), 'AES-GCM', extractable, ['encrypt']);

  async function fill(withBlobs) {
    localStorage.setItem('key', 'local');
    sessionStorage.token = 'session';
    const buffer = new Uint8Array([1, 2, 3, 255]).buffer;
    const value = {
      plain: [undefined, -0, NaN, 10n, , null, '\\ud800', new Date(5), /a/gi, Object('boxed')],
      collections: new Map([[new Set([1]), new Uint16Array(buffer, 2, 1)]]),
      buffer,
      key: await secret(true),
      files: withBlobs ? [new Blob(['blob'], { type: 'a/b' }), new File(['file'], 'f.txt', { lastModified: 9 })] : [],
    };
    value.self = value;
    await create('empty', 1, () => {});
    await create('app', 7, (database) => {
      database.createObjectStore('values').put(value, [new Date(1), 'k', buffer]);
      const notes = database.createObjectStore('notes', { keyPath: 'meta.id', autoIncrement: true });
      notes.createIndex('byTag', 'tags', { multiEntry: true, unique: true });
      notes.add({ tags: ['a', 'b'] });
      notes.add({ tags: ['c'] });
      notes.delete(2);
    });
  }

  async function dump() {
    const database = await done(indexedDB.open('app'));
    const store = (name) => database.transaction(name, 'readwrite').objectStore(name);
    const [value] = await done(store('values').getAll());
    const [[set, view]] = value.collections;
    return {
      storage: [localStorage.getItem('key'), sessionStorage.token],
      databases: (await indexedDB.databases()).map(({ name, version }) => name + version).sort(),
      keys: await done(store('values').getAllKeys()),
      plain: [value.plain, 4 in value.plain, typeof value.plain.at(-1), value.self === value],
      collections: [value.collections instanceof Map, set instanceof Set, set, view, view.buffer === value.buffer],
      key: [value.key.usages, await crypto.subtle.exportKey('raw', value.key)],
      files: await Promise.all(value.files.map(async (file) => [await file.text(), file.type, file.name, file.lastModified])),
      index: [store('notes').index('byTag').unique, await done(store('notes').index('byTag').get('b'))],
      nextKey: await done(store('notes').add({})),
    };
  }
</script>`;

describe('SavedState keeps @savedState', () => {
  it('storage of every kind, also of an origin that has been left', async function () {
    const { self, other } = await serve({ app: APP });
    await this.browser.open(`${other}/app`);
    await this.browser.evaluate('localStorage.provider = "passed"');
    await this.browser.open(`${self}/app`);
    // WebKit under automation cannot store a Blob.
    const withBlobs = await this.browser.evaluate('navigator.vendor !== "Apple Computer, Inc."');
    await this.browser.evaluate(`fill(${withBlobs})`);
    await this.browser.evaluate('void (Object.prototype.extra = Array.prototype.entries = 1)');
    const state = JSON.parse(JSON.stringify(await this.browser.saveState()));
    expect(state.version).to.equal(2);
    expect(await this.browser.windows()).to.have.length(1);
    await this.browser.reload();
    const original = await this.browser.evaluate('dump()');
    expect(original).to.deep.include({ storage: ['local', 'session'], databases: ['app7', 'empty1'], nextKey: 3 });

    const second = await this.newBrowser();
    await second.loadState(state);
    await second.open(`${self}/app`);
    expect(await second.evaluate('dump()')).to.eql(original);
    await second.open(`${other}/app`);
    expect(await second.evaluate('localStorage.provider')).to.equal('passed');
  });

  it('nothing in part: it names what cannot be kept, or signs in again', async function () {
    const { self } = await serve({ app: APP });
    let signIns = 0;
    const signIn = async () => {
      signIns++;
      await this.browser.open(`${self}/app`);
      await this.browser.evaluate(
        `secret(false).then((key) => create('vault', 1, (db) => db.createObjectStore('keys').put(key, 1)))`,
      );
    };
    await this.browser.signInOnce(self, signIn);
    await this.browser.signInOnce(self, signIn);
    expect(signIns).to.equal(2);
    expect(await failure(() => this.browser.saveState())).to.match(
      /"vault".*CryptoKey that is not extractable.*"keys"/,
    );
    const damaged = { version: 2, cookies: [], localStorage: {}, indexedDB: { [self]: [{ name: 'app' }] } };
    expect(await failure(() => this.browser.loadState(damaged))).to.contain('is not what saveState() writes');
  });
});

describe('Saved cookies', () => {
  it('keep their attributes and partitions @beyondW3c', async function () {
    const answering = (cookies) => (request, response) =>
      response
        .writeHead(200, { 'content-type': 'text/html', 'set-cookie': cookies })
        .end(`<p>${request.headers.cookie}</p>`);
    const { self, other } = await serve({
      signIn: answering(['own=1; Path=/; Max-Age=999; HttpOnly; SameSite=Strict; Priority=High']),
      widget: answering(['chip=2; Path=/; Secure; SameSite=None; Partitioned']),
      who: answering([]),
      setting: '<iframe src="{other}/widget"></iframe>',
      asking: '<iframe src="{other}/who"></iframe>',
    });
    const { browser } = this;
    const inFrame = async () => {
      await browser.open(`${self}/asking`);
      return browser.frame('iframe').find('p').text();
    };
    await browser.open(`${self}/signIn`);
    await browser.open(`${self}/setting`);
    expect(await inFrame()).to.equal('chip=2');
    const state = await browser.saveState();
    await browser.clearCookies();
    expect(await inFrame()).to.equal('undefined');

    await browser.loadState(state);
    expect(await browser.cookies()).to.have.deep.members(state.cookies);
    expect(await inFrame()).to.equal('chip=2');
    await browser.open(`${other}/who`);
    await expect(browser.find('p')).to.have.text('undefined');
    if (await browser.evaluate('/Chrome/.test(navigator.userAgent)'))
      expect(state.cookies.find(({ name }) => name === 'own')).to.include({ priority: 'High' });
  });
});
