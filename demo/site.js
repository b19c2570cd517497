import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { HttpError } from './http.js';

const PUBLIC = fileURLToPath(new URL('public', import.meta.url));
const TYPES = { '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };
const POLICY = "default-src 'self'; img-src 'self' data:";

// Only what is listed at the start is ever served, so no address can reach another file.
const FILES = new Map(
  readdirSync(PUBLIC, { recursive: true })
    .filter((file) => path.extname(file) !== '')
    .map((file) => [`/${file.replaceAll(path.sep, '/')}`, readFileSync(path.join(PUBLIC, file), 'utf8')]),
);

export function serveSite({ request, response, url, session }) {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.setHeader('Allow', 'GET, HEAD');
    throw new HttpError(405, `${request.method} is not allowed here.`);
  }
  // Browsers ask for this address on their own, whatever the page links to.
  const address = url.pathname === '/favicon.ico' ? '/icon.svg' : url.pathname;
  const type = TYPES[path.extname(address)];
  if (type && FILES.has(address)) {
    response.writeHead(200, { 'Content-Type': `${type}; charset=utf-8` }).end(FILES.get(address));
  } else if (address === '/sign-in') {
    sendPage(response, 200, { title: 'Sign in', page: 'sign-in', navigation: '' });
  } else if (!session) {
    response.writeHead(302, { Location: '/sign-in' }).end();
  } else {
    const [status, page, title] = pageAt(address, session.store);
    const navigation = fill('navigation', { name: session.profile.name, count: session.store.cart().count });
    sendPage(response, status, { title, page, navigation });
  }
}

function pageAt(address, store) {
  if (address === '/') return [200, 'products', 'Products'];
  if (address === '/cart') return [200, 'cart', 'Cart'];
  if (address === '/products/new') return [200, 'editor', 'New product'];
  const editing = store.products.some(({ id }) => address === `/products/${id}/edit`);
  return editing ? [200, 'editor', 'Edit product'] : [404, 'not-found', 'Page not found'];
}

function sendPage(response, status, { title, page, navigation }) {
  const html = fill('layout', { title, navigation, content: fill(page, { title }) });
  response.writeHead(status, { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': POLICY });
  response.end(html);
}

/** The values are the shop's own. What visitors enter reaches a page only through the API, as text. */
function fill(template, values) {
  return FILES.get(`/pages/${template}.html`).replace(/\{\{\s*(\w+)\s*\}\}/g, (_, name) => values[name]);
}
