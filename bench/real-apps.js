// Starts Gitea and Node-RED with no data, by the start script of a folder that is not in this repository.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'dotenv';
import { eventually, ROOT } from '../test/support/project.js';

export const GITEA = 'http://127.0.0.1:4300';
export const NODE_RED = 'http://127.0.0.1:4880';

/** `folder` has apps/start.sh, and `scratch` keeps the installed programs from one start to the next. */
export async function startRealApps(folder, scratch) {
  for (const name of ['data', 'suite', 'faults']) rmSync(path.join(scratch, name), { recursive: true, force: true });
  const child = spawn('bash', [path.resolve(folder, 'apps/start.sh'), scratch], { cwd: ROOT, detached: true });
  const kill = () => process.kill(-child.pid, 'SIGKILL');
  process.on('exit', () => child.exitCode === null && child.signalCode === null && kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  await eventually(() => output.includes('Ready') || child.exitCode !== null, 'the applications', 300_000);
  if (child.exitCode !== null) throw new Error(output);
  const suite = path.join(scratch, 'suite');
  const passwords = parse(readFileSync(path.join(suite, '.env')));
  const passwordOf = (user) => passwords[`${user.toUpperCase()}_PASSWORD`];
  const send = async (url, method, body, headers) => {
    const init = {
      method,
      body: body && JSON.stringify(body),
      headers: { 'content-type': 'application/json', ...headers },
    };
    const response = await fetch(url, init);
    if (!response.ok) throw new Error(`${method} ${url}: ${response.status} ${await response.text()}`);
    return response.status === 204 ? undefined : response.json();
  };
  return {
    suite,
    passwordOf,
    gitea: (method, url, body, user = 'ada') =>
      send(`${GITEA}/api/v1${url}`, method, body, { authorization: `Basic ${btoa(`${user}:${passwordOf(user)}`)}` }),
    setFlows: (nodes) => send(`${NODE_RED}/flows`, 'POST', nodes),
    async stop() {
      const closed = once(child, 'close');
      kill();
      await closed;
    },
  };
}

/** As sites for bench/run.js, with a flow and ten issues. */
export async function startSeededApps(folder, scratch) {
  const apps = await startRealApps(folder, scratch);
  await apps.gitea('POST', '/user/repos', { name: 'bench', auto_init: true, readme: 'Default' });
  for (let n = 1; n <= 10; n++) await apps.gitea('POST', '/repos/ada/bench/issues', { title: `Issue ${n}` });
  const inject = { id: 'in1', type: 'inject', props: [{ p: 'payload' }], payload: 'Hello', payloadType: 'str' };
  await apps.setFlows([
    { id: 'tab1', type: 'tab', label: 'Flow 1' },
    { ...inject, z: 'tab1', repeat: '', crontab: '', x: 130, y: 100, wires: [['out1']] },
    { id: 'out1', type: 'debug', z: 'tab1', active: true, tosidebar: true, x: 320, y: 100, wires: [] },
  ]);
  return { ...apps, sites: { nodeRed: { url: NODE_RED }, gitea: { url: GITEA, password: apps.passwordOf('ada') } } };
}
