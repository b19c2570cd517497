import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { startShop } from '../../demo/shop.js';

const SERVER = fileURLToPath(new URL('../../demo/server.js', import.meta.url));
const JUG = { name: 'Jug, "large"', price: 12.1, category: 'Tableware' };

describe('the demo shop', () => {
  let shop;
  beforeEach(async () => (shop = await startShop({ apiDelay: 0, maxSessions: 2 })));
  afterEach(() => shop.close());

  function visitor(cookie = '') {
    return async (method, path, body) => {
      const response = await fetch(shop.url + path, {
        method,
        redirect: 'manual',
        headers: { cookie, 'content-type': 'application/json' },
        body: typeof body === 'object' ? JSON.stringify(body) : body,
      });
      const { status, headers } = response;
      return {
        status,
        headers,
        body: await (/json/.test(headers.get('content-type')) ? response.json() : response.text()),
      };
    };
  }

  async function signIn(user = 'ada') {
    const { headers } = await visitor()('POST', '/api/session', { user, password: 'secret' });
    expect(headers.get('set-cookie')).to.contain('HttpOnly');
    return visitor(headers.get('set-cookie').split(';')[0]);
  }

  it('keeps out a visitor who has not signed in', async () => {
    const call = visitor();
    expect((await call('GET', '/cart')).headers.get('location')).to.equal('/sign-in');
    expect((await call('GET', '/api/products')).status).to.equal(401);
    const refused = await call('POST', '/api/session', { user: 'ada', password: 'wrong' });
    expect(refused).to.deep.include({ status: 401, body: { error: 'Wrong user or password.' } });
  });

  it('ends the session at sign-out', async () => {
    const call = await signIn('grace');
    expect((await call('GET', '/api/session')).body).to.eql({ user: 'grace', name: 'Grace Hopper' });
    expect((await call('DELETE', '/api/session')).status).to.equal(204);
    expect((await call('GET', '/api/session')).status).to.equal(401);
  });

  it('gives each sign-in its own cart and catalogue', async () => {
    const [first, second] = [await signIn(), await signIn()];
    await first('POST', '/api/cart/items', { productId: 1 });
    await first('PUT', '/api/products/2', { name: 'Beaker' });
    expect((await second('GET', '/api/cart')).body.count).to.equal(0);
    expect((await second('GET', '/api/products/2')).body.name).to.equal('Mug');
  });

  it('drops the least recently used session at the limit', async () => {
    const [first, second] = [await signIn(), await signIn()];
    await first('GET', '/api/cart');
    await signIn();
    expect((await first('GET', '/api/cart')).status).to.equal(200);
    expect((await second('GET', '/api/cart')).status).to.equal(401);
  });

  it('creates, finds, changes and deletes a product', async () => {
    const call = await signIn();
    expect((await call('POST', '/api/products', JUG)).status).to.equal(201);
    expect((await call('PUT', '/api/products/7', { price: 9 })).body).to.include({ ...JUG, id: 7, price: 9 });
    expect((await call('GET', '/api/products?q=JUG')).body.map(({ id }) => id)).to.eql([7]);
    await call('POST', '/api/cart/items', { productId: 7 });
    expect((await call('DELETE', '/api/products/7')).status).to.equal(204);
    expect((await call('GET', '/api/products/7')).status).to.equal(404);
    expect((await call('GET', '/api/cart')).body.items).to.eql([]);
  });

  it('names the fields that are wrong', async () => {
    const call = await signIn();
    const twin = await call('POST', '/api/products', { ...JUG, name: ' kettle ' });
    expect([twin.status, twin.body.fields]).to.eql([409, { name: 'A product with this name already exists.' }]);
    const invalid = await call('POST', '/api/products', { price: -1, releaseDate: '2024-02-30', tags: 'Eco' });
    expect(invalid.status).to.equal(422);
    expect(invalid.body.fields).to.have.keys('name', 'price', 'category', 'releaseDate', 'tags');
  });

  it('turns a cart into an order with a receipt', async () => {
    const call = await signIn();
    await call('POST', '/api/products', JUG);
    await call('POST', '/api/cart/items', { productId: 7, quantity: 3 });
    expect((await call('POST', '/api/cart/items', { productId: 6 })).status).to.equal(409);
    expect((await call('POST', '/api/orders')).body).to.include({ id: 1001, total: 36.3 });
    expect((await call('POST', '/api/orders')).status).to.equal(409);
    const receipt = await call('GET', '/api/orders/1001/receipt');
    expect(receipt.body).to.equal('Product,Quantity,Price\r\n"Jug, ""large""",3,36.30\r\nTotal,3,36.30\r\n');
  });

  it('answers a bad request with the proper status', async () => {
    const call = await signIn();
    expect((await call('POST', '/api/products', '{')).status).to.equal(400);
    expect((await call('POST', '/api/products', 'null')).status).to.equal(400);
    expect((await call('POST', '/api/products', { name: 'x'.repeat(600_000) })).status).to.equal(413);
    expect((await call('PATCH', '/api/cart')).status).to.equal(405);
    for (const path of ['/api/nothing', '/..%2fshop.js', '/products/99/edit', '//']) {
      expect((await call('GET', path)).status, path).to.equal(404);
    }
  });

  it('says so, without a stack, when its port is busy', async () => {
    const env = { ...process.env, PORT: String(shop.port) };
    const error = await promisify(execFile)(process.execPath, [SERVER], { env }).catch((thrown) => thrown);
    expect(error.code).to.equal(1);
    expect(error.stderr).to.match(new RegExp(`^The demo shop cannot start. Port ${shop.port} is in use.*\n$`));
  });
});
