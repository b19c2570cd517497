// Serves each test's own pages on loopback. 127.0.0.1 and localhost are two sites to a browser.
import { once } from 'node:events';
import http from 'node:http';
import { expect } from 'selenaut';

const routes = new Map();
let port;
let count = 0;

async function listen() {
  const server = http.createServer((request, response) => {
    const route = routes.get(new URL(request.url, 'http://127.0.0.1').pathname);
    if (route) route(request, response);
    else response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found');
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return server.address().port;
}

/** A page is HTML or a request handler. In HTML, `{self}` is the test's folder and `{other}` that on the second site. */
export async function serve(pages, headers = {}) {
  const folder = `:${await (port ??= listen())}/${++count}`;
  const [self, other] = [`http://127.0.0.1${folder}`, `http://localhost${folder}`];
  for (const [name, page] of Object.entries(pages)) {
    const send = (request, response) => {
      const html = `<!doctype html><title>${name}</title><body>${page.replaceAll('{self}', self).replaceAll('{other}', other)}`;
      const delay = Number(new URL(request.url, self).searchParams.get('wait'));
      setTimeout(
        () => response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', ...headers }).end(html),
        delay,
      );
    };
    routes.set(`/${count}/${name}`, typeof page === 'function' ? page : send);
  }
  return { self, other };
}

/** Opens `html`, followed by `<p id="out">` and `say(text)`, which appends to it. */
export async function show({ browser }, html, more = {}) {
  const site = await serve({ index: `${SAY}${html}${OUT}`, ...more });
  await browser.open(`${site.self}/index`);
  return { ...site, find: (locator) => browser.find(locator), out: browser.find('#out') };
}

export const OUT = '<p id="out"></p>';
export const SAY = `<script>function say(text) { document.getElementById('out').append(text + ' ') }</script>`;
export const BRIEFLY = { timeout: 300 };

/** The message of the error that `action` must fail with. */
export async function failure(action) {
  let message;
  try {
    await action();
  } catch (error) {
    message = error.message;
  }
  expect(message, 'the error').to.be.a('string');
  return message;
}
