import type { GridSettings } from '../config/settings.js';
import { messageOf, SetupError } from '../support/errors.js';
import { poll } from '../support/time.js';
import type { Capabilities } from './capabilities.js';
import { Endpoint } from './endpoint.js';
import { GatewayError, isTemporary } from './w3c-client.js';

const STATUS_MS = 8000;

export interface GridNode {
  uri: string;
  availability: string;
  maxSessions: number;
  slots: { session: unknown; stereotype: Capabilities }[];
}

/** `nodes` is absent when the server is not a Selenium Grid 4, as with a cloud or a bare driver. */
export interface GridStatus {
  nodes?: GridNode[];
}

export function gridEndpoint(grid: GridSettings): Endpoint {
  return new Endpoint(grid.url!, grid);
}

/** Gives a gateway a few seconds to find its Grid again. */
export async function readGridStatus(grid: GridSettings): Promise<GridStatus> {
  let refusal: unknown;
  const ask = () =>
    askGridStatus(grid).catch((error: Error) => {
      if (!(error instanceof GatewayError)) throw error;
      refusal = error;
      return undefined;
    });
  const status = await poll(STATUS_MS, ask, 500);
  if (!status) throw new SetupError(`Grid "${grid.name}" cannot be reached. ${messageOf(refusal)}`);
  return status;
}

export async function askGridStatus(grid: GridSettings): Promise<GridStatus> {
  const endpoint = gridEndpoint(grid);
  const reply = await endpoint
    .send({ method: 'GET', path: '/status' }, STATUS_MS)
    .catch((error) => Promise.reject(new SetupError(`Grid "${grid.name}" cannot be reached. ${messageOf(error)}`)))
    .finally(() => endpoint.close());
  if ([401, 403, 407].includes(reply.status)) {
    const whose = reply.status === 407 ? 'its proxy refused' : 'it refused';
    throw new SetupError(
      `Grid "${grid.name}": ${whose} the credentials (HTTP ${reply.status}). Check "username", "password" and "headers".`,
    );
  }
  const answer = `${endpoint.url}/status answers HTTP ${reply.status}.`;
  if (isTemporary(reply.status)) throw new GatewayError(answer, reply.status);
  if (reply.status >= 500) throw new SetupError(`Grid "${grid.name}" cannot be reached. ${answer}`);
  try {
    const { nodes } = (JSON.parse(reply.body) as { value: GridStatus }).value;
    return Array.isArray(nodes) ? { nodes } : {};
  } catch {
    return {};
  }
}

/** How many sessions with these capabilities the nodes can hold at once. */
export function slotsFor(nodes: GridNode[], wanted: Capabilities): number {
  return nodes
    .filter((node) => node.availability === 'UP')
    .reduce(
      (sum, node) =>
        sum + Math.min(node.maxSessions, node.slots.filter(({ stereotype }) => offers(stereotype, wanted)).length),
      0,
    );
}

/** A line for each kind of slot: `chrome 156 on linux: 2 slots, 1 busy`. */
export function describeOffers(nodes: GridNode[]): string[] {
  const kinds = new Map<string, { all: number; busy: number }>();
  for (const { stereotype, session } of nodes
    .filter((node) => node.availability === 'UP')
    .flatMap((node) => node.slots)) {
    const { browserName, browserVersion, platformName } = stereotype as Record<string, string | undefined>;
    const custom = Object.entries(stereotype)
      .filter(([key]) => isMatchedExtension(key))
      .map(([key, value]) => `${key}=${JSON.stringify(value)}`);
    const kind = [browserName, browserVersion, platformName && `on ${platformName}`, ...custom]
      .filter(Boolean)
      .join(' ');
    const count = kinds.get(kind) ?? { all: 0, busy: 0 };
    kinds.set(kind, { all: count.all + 1, busy: count.busy + (session ? 1 : 0) });
  }
  return [...kinds].map(([kind, { all, busy }]) => `${kind}: ${all} ${all === 1 ? 'slot' : 'slots'}, ${busy} busy`);
}

/** Follows Grid's default slot matcher, and leans to yes, since a wrong no would refuse a run that could work. */
function offers(stereotype: Capabilities, wanted: Capabilities): boolean {
  const text = (value: unknown) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? '')).toLowerCase();
  const family = (value: unknown) =>
    /mac|darwin|os x/.test(text(value))
      ? 'mac'
      : /win|xp|vista/.test(text(value))
        ? 'win'
        : text(value).replace('unix', 'linux');
  const [version, offeredVersion] = [text(wanted.browserVersion), text(stereotype.browserVersion)];
  const platforms = [family(wanted.platformName), family(stereotype.platformName)];
  return (
    (!stereotype.browserName || text(stereotype.browserName) === text(wanted.browserName)) &&
    (['', 'stable'].includes(version) ||
      `${offeredVersion}.`.startsWith(`${version}.`) ||
      `${version}.`.startsWith(`${offeredVersion}.`)) &&
    (platforms.includes('') || platforms.includes('any') || platforms[0] === platforms[1]) &&
    Object.keys(stereotype).every(
      (key) => !isMatchedExtension(key) || !(key in wanted) || text(stereotype[key]) === text(wanted[key]),
    )
  );
}

function isMatchedExtension(key: string): boolean {
  return key.includes(':') && !/^(goog|moz|ms|safari|se|webkitgtk):/.test(key) && !/options$/i.test(key);
}

export function checkOffered(grid: GridSettings, nodes: GridNode[], alias: string, wanted: Capabilities): void {
  if (slotsFor(nodes, wanted) > 0) return;
  const asked = Object.entries(wanted).filter(
    ([key]) => ['browserName', 'browserVersion', 'platformName'].includes(key) || isMatchedExtension(key),
  );
  const offered = describeOffers(nodes);
  throw new SetupError(
    `Grid "${grid.name}" has no node for browser "${alias}" (${asked.map(([key, value]) => `${key}=${JSON.stringify(value)}`).join(', ')}). ` +
      (offered.length > 0 ? `It offers:\n  ${offered.join('\n  ')}` : 'It has no node that is up.'),
  );
}
