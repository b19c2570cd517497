// Starts the browser for a builder: as the suite would have, or where the command line has moved it.
import type { WebDriver } from 'selenium-webdriver';
import { decodeLeniently, withoutCredentials } from '../../browser/network/urls.js';
import { DEFAULT_VIEWPORT } from '../../config/devices.js';
import { browserFor } from '../../config/lookup.js';
import type { BrowserName, BrowserSettings, GridSettings } from '../../config/settings.js';
import { addSecret } from '../../log/secrets.js';
import { type Capabilities, isChromium } from '../../session/capabilities.js';
import { quietened } from '../../session/chromium-args.js';
import { Endpoint, type Request } from '../../session/endpoint.js';
import type { Session } from '../../session/session.js';
import { W3cClient } from '../../session/w3c-client.js';
import { SetupError } from '../../support/errors.js';
import type { Handoff } from '../messages.js';
import type { DriverRequest } from './intercept.js';

export interface Started {
  session: Session;
  /** Of the suite's own copy of selenium-webdriver. */
  driver: WebDriver;
}

const NAMES: Record<string, BrowserName> = {
  chrome: 'chrome',
  MicrosoftEdge: 'edge',
  msedge: 'edge',
  firefox: 'firefox',
  safari: 'safari',
};
const CHROMIUM_OPTIONS = ['goog:chromeOptions', 'ms:edgeOptions'];
// These mean the same in every browser.
const PORTABLE = [
  'acceptInsecureCerts',
  'pageLoadStrategy',
  'proxy',
  'strictFileInteractability',
  'timeouts',
  'unhandledPromptBehavior',
];

export async function startFor(request: DriverRequest, { plan, moved }: Handoff): Promise<Started> {
  const [{ settings }] = plan.variants;
  const alias = browserFor(settings, settings.browser);
  const [{ adoptDriver, startGridSession }, { startSession }] = await Promise.all([
    import('../../session/grid-session.js'),
    import('../../session/start.js'),
  ]);
  if (moved === 'browser') return connect(request, await startSession(asAlias(request, alias), 'selenaut mocha'));
  if (moved === 'grid') {
    const grid = alias.grid!;
    const capabilities = { ...grid.capabilities, ...request.capabilities };
    return connect(request, await startGridSession(asAsked(request, grid), grid, 'selenaut mocha', () => capabilities));
  }
  const grid = request.url === undefined ? undefined : gridAt(request.url);
  const driver = await request.start(grid ? request.capabilities : quiet(request.capabilities));
  return { driver, session: await adoptDriver(asAsked(request, grid), driver, grid && new Endpoint(grid.url!, grid)) };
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

function asAlias({ capabilities }: DriverRequest, alias: BrowserSettings): BrowserSettings {
  const isSame = NAMES[String(capabilities.browserName)] === alias.name;
  const kept = Object.entries(capabilities).filter(
    ([key]) => PORTABLE.includes(key) || (isSame && key !== 'browserName'),
  );
  // The standard's own default, which Selenaut's sessions change.
  const standard = {
    unhandledPromptBehavior: 'dismiss and notify',
    ...(isChromium(alias) && { 'goog:loggingPrefs': { browser: 'WARNING' } }),
  };
  return {
    ...alias,
    channel: undefined,
    capabilities: { ...standard, ...Object.fromEntries(kept), ...alias.capabilities },
  };
}

function asAsked({ capabilities }: DriverRequest, grid?: GridSettings): BrowserSettings {
  const asked = typeof capabilities.browserName === 'string' ? capabilities.browserName : 'chrome';
  const name = NAMES[asked] ?? 'webkit';
  return {
    alias: NAMES[asked] ?? asked,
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
