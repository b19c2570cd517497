// A stand-in for a gateway or a cloud, in front of the real chromedriver.
import { mkdtempSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { loadPlan } from '../../src/config/load.js';
import { startDriver } from '../../src/session/local-driver.js';
import { findBrowser } from '../../src/session/programs.js';
import { makeProject } from '../support/project.js';
import { listen } from './servers.js';

export const w3cError = (error, message) => ({ value: { error, message, stacktrace: '' } });

export async function startChromedriver() {
  const { chrome } = loadPlan({}, makeProject()).variants[0].settings.browsers;
  const binary = findBrowser(chrome);
  return { binary, ...(await startDriver(chrome, binary, mkdtempSync(path.join(os.tmpdir(), 'hub-')))) };
}

/**
 * `intercept` gets each request, and gives `[status, body, headers]` to answer it itself. `command` is its method and
 * its path under the session. `seen` lists the requests.
 */
export async function hub(intercept, driver) {
  const seen = [];
  const server = http.createServer(async (incoming, response) => {
    const text = String(Buffer.concat(await incoming.toArray()));
    const [route, query] = incoming.url.replace(/^\/wd\/hub/, '').split('?');
    const [, session, rest] = /^\/session\/([^/]+)(.*)/.exec(route) ?? [undefined, undefined, route];
    const { method, headers } = incoming;
    const request = { command: `${method} ${rest}`.trim(), session, query, headers, body: text && JSON.parse(text) };
    seen.push(request);
    const forward = async () => {
      const reply = await fetch(driver.url + route, { method, body: text || undefined });
      const json = await reply.json();
      // A distant browser's debugging port is out of reach.
      delete json.value?.capabilities?.['goog:chromeOptions']?.debuggerAddress;
      return [reply.status, json];
    };
    const [status, body = '', replyHeaders] = (await intercept(request, forward)) ?? (await forward());
    response.writeHead(status, replyHeaders).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  return { url: `${await listen(server)}/wd/hub`, seen };
}
