// One green night, one night with a change for each test, and `selenaut pages repair`.
import { existsSync, readFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { makeProject, selenaut } from '../../test/support/project.js';
import { servePages } from '../../test/support/site.js';
import { changeInPage } from './cases.js';

/** A test names its case in a cookie, which `/case/N` sets. */
async function startProxy(origin, cases, control) {
  return servePages((url) => (request, response) => {
    if (url.startsWith('/case/'))
      return response
        .writeHead(200, { 'set-cookie': `case=${url.slice(6)}; Path=/`, 'content-type': 'text/html' })
        .end();
    const own = control.isChanged && cases[/\bcase=(\d+)/.exec(request.headers.cookie)?.[1]];
    const isTheClick = own?.bug === 'refused' && `${request.method} ${url}`.startsWith(own.subject.request);
    if (isTheClick) return response.writeHead(500, { 'content-type': 'application/json' }).end('{"error":"No"}');
    const headers = { ...request.headers, 'accept-encoding': 'identity' };
    const upstream = http.request(origin + url, { method: request.method, headers }, async (answer) => {
      const isChanged = own && url === own.subject.path && answer.headers['content-type']?.includes('html');
      if (!isChanged) return answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      const script = `<script>(${changeInPage})(...${JSON.stringify([own.subject.selector, own.changes, own.words])})</script>`;
      const body = String(Buffer.concat(await answer.toArray())).replace('</head>', () => `${script}</head>`);
      for (const name of ['content-length', 'content-security-policy', 'etag']) delete answer.headers[name];
      response.writeHead(answer.statusCode, { ...answer.headers, 'cache-control': 'no-store' }).end(body);
    });
    response.on('close', () => upstream.destroy());
    request.pipe(upstream.on('error', () => response.destroy()));
  });
}

function filesFor({ subject: { path: address, within, act }, locator }, at, setUp) {
  const field = `readonly it = this.find(${JSON.stringify(locator)});`;
  const holder = within?.list
    ? `this.components(Part${at}, '${within.list}')`
    : `this.component(Part${at}, '${within?.root}')`;
  const page = `import { Component, Page } from 'selenaut';
${within ? `class Part${at} extends Component {\n  ${field}\n}\n` : ''}
export class Screen${at} extends Page {
  static path = '${address}';
  ${within ? `readonly part = ${holder};` : field}
}
`;
  const spec = `import { expect, TestCase } from 'selenaut';
import { Screen${at} } from '../pages/${at}.page.js';
export class Case${at} extends TestCase {
  async testIt() {
    ${setUp(address)}
    await this.browser.open('/case/${at}');
    const page = await this.open(Screen${at});
    const { it } = page${within ? `.part${within.pick ?? ''}` : ''};
    ${act}
  }
}`;
  return [
    [`pages/${at}.page.ts`, page],
    [`specs/${at}.spec.ts`, spec],
  ];
}

/** Gives the cases, each with whether it `hasFailed` and `isRepaired`, and what was `said` of it. `setUp` gives code for a path. */
export async function measureRepairs(origin, cases, setUp, { env, timeout = 2000 } = {}) {
  const control = { isChanged: false };
  const proxy = await startProxy(origin, cases, control);
  const cwd = makeProject({
    'package.json': { type: 'module' },
    'config/selenaut.json': { baseUrl: proxy.url, pages: { store: true }, animations: 'skip' },
    ...Object.fromEntries(cases.flatMap((each, at) => filesFor(each, at, setUp))),
  });
  try {
    const green = await selenaut(cwd, ['run'], env);
    if (green.code !== 0) throw new Error(green.output);
    control.isChanged = true;
    const { results } = await selenaut(cwd, ['run', '--timeout', `${timeout}`], env);
    const { output } = await selenaut(cwd, ['pages', 'repair', '--timeout', `${timeout}`], env);
    const file = path.join(cwd, 'reports/repair.patch');
    const patch = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const lines = output.split('\n');
    return cases.map((each, at) => ({
      ...each,
      hasFailed: results.tests.some(({ className, status }) => className === `Case${at}` && status === 'failed'),
      isRepaired: patch.includes(`+++ b/pages/${at}.page.ts`),
      said:
        lines.find(
          (line, index) =>
            line.startsWith(`pages/${at}.page.ts`) ||
            (line.startsWith('Not repaired') && lines[index + 1].includes(`Case${at}.`)),
        ) ?? '',
    }));
  } finally {
    proxy.close();
  }
}

export function shopSetUp(address) {
  const post = (url, body) =>
    `await this.resource({ post: { method: 'POST', url: '${url}' } }).post({}, ${JSON.stringify(body)});`;
  const steps = [post('/api/session', { user: 'ada', password: 'secret' }), post('/api/cart/items', { productId: 1 })];
  return steps.slice(0, { '/sign-in': 0, '/cart': 2 }[address] ?? 1).join(' ');
}
