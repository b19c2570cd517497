// The pages that the suites test, apart from the demo shop.
import { once } from 'node:events';
import http from 'node:http';

const API_MS = 25;
const page = (title, body) =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,"><title>${title}</title><body>${body}`;

const SIGN_IN = page(
  'Sign in',
  `<form><label>User <input id="user"></label><label>Password <input id="password" type="password"></label><button id="sign-in">Sign in</button></form>
  <script>
    document.forms[0].onsubmit = async (event) => {
      event.preventDefault();
      await fetch('/api/session', { method: 'POST', body: user.value });
      location = '/items';
    };
  </script>`,
);

const ITEMS = page(
  'Items',
  `<form><label>Item <input id="entry"></label><button id="add">Add</button></form><p id="count">0 items</p><ul id="list"></ul>
  <script>
    document.forms[0].onsubmit = async (event) => {
      event.preventDefault();
      const text = await (await fetch('/api/items', { method: 'POST', body: entry.value })).text();
      list.append(Object.assign(document.createElement('li'), { textContent: text }));
      entry.value = '';
      count.textContent = list.children.length + ' items';
    };
  </script>`,
);

// Five elements a row.
const rows = Array.from(
  { length: 2000 },
  (_, n) => `<li><span>Order ${n}</span> <b>$${n % 90}</b> <a href="#">Details</a> <button>Ship ${n}</button></li>`,
);
const LARGE = page(
  'Orders',
  `<ul>${rows.join('')}</ul><script>onclick = ({ target }) => (target.parentNode.firstChild.textContent = target.textContent.replace('Ship', 'Shipped'))</script>`,
);

export async function startApp() {
  const server = http.createServer(async (request, response) => {
    const { url, headers } = request;
    if (url.startsWith('/api/')) {
      const body = Buffer.concat(await request.toArray());
      return setTimeout(
        () => response.writeHead(200, url === '/api/session' ? { 'set-cookie': 'user=1; Path=/' } : {}).end(body),
        API_MS,
      );
    }
    const html = url === '/large' ? LARGE : url === '/items' && headers.cookie ? ITEMS : SIGN_IN;
    response.writeHead(200, { 'content-type': 'text/html' }).end(html);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}
