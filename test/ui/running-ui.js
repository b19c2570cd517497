// `selenaut ui` as a process, and its server as a tab uses it.
import http from 'node:http';
import { eventually, makeProject, startSelenaut } from '../support/project.js';

export async function startUi(cwd, flags = []) {
  const scratch = makeProject();
  const running = startSelenaut(cwd, ['ui', '--no-open', ...flags], { TMPDIR: scratch });
  const [url] = await eventually(() => /http:\S+/.exec(running.output()), "the UI's address");
  const stop = () => {
    running.child.kill('SIGINT');
    return running.done;
  };
  return { ...running, cwd, url, scratch, stop };
}

/** Unlike fetch, it sends the path and the headers as they are. */
export function ask(url, { rest = '', body, headers } = {}) {
  const { port, pathname } = new URL(url);
  const options = { host: '127.0.0.1', port, path: pathname + rest, method: body ? 'POST' : 'GET', headers };
  return new Promise((resolve, reject) => http.request(options, resolve).on('error', reject).end(body));
}

export async function stateOf(url) {
  let text = '';
  for await (const chunk of (await ask(url, { rest: 'events' })).setEncoding('utf8'))
    if ((text += chunk).includes('\n\n')) break;
  return JSON.parse(text.slice('data: '.length, text.indexOf('\n\n'))).values;
}
