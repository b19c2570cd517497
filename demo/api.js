import { setTimeout as delay } from 'node:timers/promises';
import { HttpError, readJson, sendJson } from './http.js';
import { receiptCsv } from './receipt.js';

const USERS = new Map([
  ['ada', 'Ada Lovelace'],
  ['grace', 'Grace Hopper'],
]);
const PASSWORD = 'secret';
const PRODUCT_LIST_DELAY = 150;

// A handler gives { status, json } or { headers, text }. With neither, the answer is 204.
const ROUTES = {
  '/api/session': {
    GET: ({ session }) => ({ json: session.profile }),
    POST: signIn,
    DELETE: ({ sessions, session, response }) => sessions.end(session, response),
  },
  '/api/products': {
    GET: listProducts,
    POST: async ({ store, request }) => ({ status: 201, json: store.addProduct(await readJson(request)) }),
  },
  '/api/products/:id': {
    GET: ({ store, id }) => ({ json: store.product(id) }),
    PUT: async ({ store, id, request }) => ({ json: store.updateProduct(id, await readJson(request)) }),
    DELETE: ({ store, id }) => store.removeProduct(id),
  },
  '/api/cart': { GET: ({ store }) => ({ json: store.cart() }) },
  '/api/cart/items': { POST: async ({ store, request }) => ({ json: store.addToCart(await readJson(request)) }) },
  '/api/cart/items/:id': { DELETE: ({ store, id }) => ({ json: store.removeFromCart(id) }) },
  '/api/orders': {
    GET: ({ store }) => ({ json: store.orders }),
    POST: ({ store }) => ({ status: 201, json: store.checkOut() }),
  },
  '/api/orders/:id': { GET: ({ store, id }) => ({ json: store.order(id) }) },
  '/api/orders/:id/receipt': { GET: receipt },
};

export async function serveApi(exchange, apiDelay) {
  const { request, response, url, session } = exchange;
  await delay(apiDelay);
  const id = /\/(\d+)(?=\/|$)/.exec(url.pathname)?.[1];
  const route = ROUTES[id ? url.pathname.replace(`/${id}`, '/:id') : url.pathname];
  if (!route) throw new HttpError(404, 'There is no such resource.');
  const handler = route[request.method];
  if (!handler) {
    response.setHeader('Allow', Object.keys(route).join(', '));
    throw new HttpError(405, `${request.method} is not allowed here.`);
  }
  if (!session && handler !== signIn) throw new HttpError(401, 'Sign in first.');

  const answer = await handler({ ...exchange, store: session?.store, id: Number(id) });
  if (!answer) response.writeHead(204).end();
  else if (answer.json) sendJson(response, answer.status ?? 200, answer.json);
  else response.writeHead(200, answer.headers).end(answer.text);
}

async function signIn({ request, response, sessions }) {
  const { user, password } = await readJson(request);
  if (!USERS.has(user) || password !== PASSWORD) throw new HttpError(401, 'Wrong user or password.');
  return { status: 201, json: sessions.start({ user, name: USERS.get(user) }, response).profile };
}

async function listProducts({ store, url }) {
  await delay(PRODUCT_LIST_DELAY);
  const query = (url.searchParams.get('q') ?? '').trim().toLowerCase();
  return { json: store.products.filter((product) => product.name.toLowerCase().includes(query)) };
}

function receipt({ store, id }) {
  const headers = {
    'Content-Type': 'text/csv; charset=utf-8',
    'Content-Disposition': `attachment; filename="receipt-${id}.csv"`,
  };
  return { headers, text: receiptCsv(store.order(id)) };
}
