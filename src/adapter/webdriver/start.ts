// Starts the browser for a builder: as the suite would have, or where the command line has moved it.
import type { WebDriver } from 'selenium-webdriver';
import { decodeLeniently, withoutCredentials } from '../../browser/network/urls.js';
import { DEFAULT_VIEWPORT } from '../../config/devices.js';
import { browserFor } from '../../config/lookup.js';
import type { BrowserSettings, GridSettings } from '../../config/settings.js';
import { addSecret } from '../../log/secrets.js';
import { type Capabilities, mergeCapabilities } from '../../session/capabilities.js';
import { quietened } from '../../session/chromium-args.js';
import { Endpoint, type Request } from '../../session/endpoint.js';
import type { Session } from '../../session/session.js';
import { W3cClient } from '../../session/w3c-client.js';
import { SetupError } from '../../support/errors.js';
import type { Handoff } from '../messages.js';
import type { DriverRequest } from './intercept.js';
import { asAlias, BROWSER_NAMES, CHROMIUM_OPTIONS, withoutOldServer } from './moved.js';

export interface Started {
  session: Session;
  /** Of the suite's own copy of selenium-webdriver. */
  driver: WebDriver;
}

export async function startFor(request: DriverRequest, { plan, moved }: Handoff): Promise<Started> {
  const [variant] = plan.variants;
  const alias = browserFor(variant.settings, variant.settings.browser);
  const [{ adoptDriver, startGridSession }, { startSession }] = await Promise.all([
    import('../../session/grid-session.js'),
    import('../../session/start.js'),
  ]);
  const url = await request.url;
  if (moved) {
    const wanted = withoutOldServer(await request.serialize(), url, alias.grid);
    if (moved === 'browser') return connect(request, await startSession(asAlias(wanted, alias), 'selenaut mocha'));
    const grid = alias.grid!;
    const capabilities = mergeCapabilities(grid.capabilities, wanted);
    return connect(request, await startGridSession(asAsked(wanted, grid), grid, 'selenaut mocha', () => capabilities));
  }
  const grid = url === undefined ? undefined : gridAt(url);
  const driver = await request.start(grid ? request.capabilities : quiet(request.capabilities));
  const settings = asAsked(request.capabilities, grid);
  return { driver, session: await adoptDriver(settings, driver, grid && new Endpoint(grid.url!, grid)) };
}

/** Gives the suite's copy a session of ours, by answering its request for a new one. */
async function connect(request: DriverRequest, session: Session): Promise<Started> {
  const endpoint = session.grid ?? session.local;
  if (!session.driver || !endpoint) {
    await session.stop();
    throw new SetupError(
      'A suite of WebDriver calls needs geckodriver for Firefox, which is not on PATH. Install it, or use a Grid.',
    );
  }
  const value = { sessionId: (await session.driver.getSession()).getId(), capabilities: session.capabilities };
  const granted = { status: 200, headers: new Map(), body: JSON.stringify({ value }) };
  const client = new W3cClient(endpoint);
  const send = (sent: Request) => (sent.path === '/session' ? Promise.resolve(granted) : client.send(sent));
  return { session, driver: await request.connect({ send }) };
}

export function asAsked(capabilities: Capabilities, grid?: GridSettings): BrowserSettings {
  const asked = typeof capabilities.browserName === 'string' ? capabilities.browserName : 'chrome';
  const name = BROWSER_NAMES[asked] ?? 'webkit';
  return {
    alias: BROWSER_NAMES[asked] ?? asked,
    name,
    args: [],
    headless: false,
    viewport: DEFAULT_VIEWPORT,
    capabilities,
    grid,
  };
}

function quiet(capabilities: Capabilities): Capabilities {
  const key = CHROMIUM_OPTIONS.find((each) => capabilities[each]);
  const options = capabilities[key ?? ''] as { args?: string[]; debuggerAddress?: string } | undefined;
  if (!key || options!.debuggerAddress) return capabilities;
  return { ...capabilities, [key]: { ...options, args: quietened(options!.args ?? []) } };
}

function gridAt(address: string): GridSettings {
  const url = new URL(address);
  const [user, password] = [decodeLeniently(url.username), decodeLeniently(url.password)];
  const token = Buffer.from(`${user}:${password}`).toString('base64');
  if (password) [password, url.password, token].forEach(addSecret);
  const plain = withoutCredentials(url).replace(/\/$/, '');
  const headers: Record<string, string> = user ? { authorization: `Basic ${token}` } : {};
  return { name: plain, url: plain, headers, queueTimeout: 0, autoStart: false, capabilities: {} };
}
