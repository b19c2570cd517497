// The demo shop behind a proxy, which plays the next build by changing what passes through.
import { startShop } from '../../demo/shop.js';
import { servePages } from '../support/site.js';

/**
 * A test names its change in the cookie `change`. While `isChanged` is set, `changes[name]` gets each answer as
 * `{ request, status, headers, body }` and may alter it, or give false to cut the connection.
 */
export async function startChangingShop(changes) {
  const shop = await startShop();
  const control = { isChanged: false };
  const relay = async (request, response) => {
    const { method, url, headers } = request;
    const body = method === 'POST' ? Buffer.concat(await request.toArray()) : undefined;
    const sent = { cookie: headers.cookie ?? '', 'content-type': headers['content-type'] ?? '' };
    const real = await fetch(shop.url + url, { method, headers: sent, body, redirect: 'manual' });
    const answer = {
      request: `${method} ${url}`,
      status: real.status,
      headers: Object.fromEntries(real.headers),
      body: await real.text(),
    };
    const change = changes[/change=(\w+)/.exec(sent.cookie)?.[1]];
    if ((await change?.(answer, control.isChanged)) === false) return response.destroy();
    delete answer.headers['transfer-encoding'];
    response.writeHead(answer.status, answer.headers).end(answer.body);
  };
  const proxy = await servePages(() => (request, response) => relay(request, response).catch(() => response.destroy()));
  return Object.assign(control, { url: proxy.url, close: () => Promise.all([proxy.close(), shop.close()]) });
}
