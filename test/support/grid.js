// A real Selenium Grid: a hub and its nodes, each a process of its own, on loopback.
import { mkdtempSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadPlan } from '../../src/config/load.js';
import { findJar, findJava, JAVA_OPTIONS, nodeConfig } from '../../src/session/grid-server.js';
import { freePort } from '../../src/session/ports.js';
import { ProcessGroup } from '../../src/session/process-group.js';
import { eventually, makeProject, ROOT } from './project.js';

export async function startGrid({ nodes = 2, slots = 2, hubArgs = [], nodeArgs = [] } = {}) {
  const [port, publish, subscribe] = [await freePort(), await freePort(), await freePort()];
  const url = `http://127.0.0.1:${port}`;
  const bus = ['--publish-events', `tcp://127.0.0.1:${publish}`, '--subscribe-events', `tcp://127.0.0.1:${subscribe}`];
  const { chrome } = loadPlan({}, makeProject()).variants[0].settings.browsers;
  const groups = [];

  const server = (role, ownPort, args) => {
    const scratch = mkdtempSync(path.join(os.tmpdir(), 'grid-'));
    const config = path.join(scratch, 'node.toml');
    writeFileSync(config, role === 'node' ? nodeConfig([chrome], slots) : '');
    const common = ['--host', '127.0.0.1', '--port', String(ownPort), '--tracing', 'false', '--config', config, ...bus];
    const java = [...JAVA_OPTIONS, `-Djava.io.tmpdir=${scratch}`, '-jar', findJar(ROOT), role, ...common, ...args];
    const env = { ...process.env, TMPDIR: scratch, SE_AVOID_STATS: 'true', SE_CACHE_PATH: scratch };
    return groups[groups.push(new ProcessGroup(findJava(), java, { env, scratch })) - 1];
  };
  const status = () =>
    fetch(`${url}/status`).then(
      async (response) => (await response.json()).value.nodes,
      () => [],
    );

  const grid = {
    url,
    /** `{ uri, group }` for each node. */
    nodes: [],
    status,
    sessions: async () => (await status()).flatMap((node) => node.slots.flatMap((slot) => slot.session ?? [])),
    async addNode() {
      const nodePort = await freePort();
      const uri = `http://127.0.0.1:${nodePort}`;
      const node = { uri, group: server('node', nodePort, ['--grid-url', url, '--register-cycle', '1', ...nodeArgs]) };
      grid.nodes.push(node);
      const isUp = async () => (await status()).some((each) => each.uri === uri && each.availability === 'UP');
      await eventually(isUp, 'a node to join the Grid', 90_000).catch((error) => {
        throw new Error(error.message + node.group.lastWords());
      });
      return node;
    },
    stop: () => Promise.all(groups.map((group) => group.stop())),
  };
  server('hub', port, hubArgs);
  await Promise.all(Array.from({ length: nodes }, () => grid.addNode())).catch(async (error) => {
    await grid.stop();
    throw error;
  });
  return grid;
}
