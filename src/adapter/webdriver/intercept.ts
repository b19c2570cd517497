// Joins each copy of selenium-webdriver that the suite loads, at the point where it asks for a session.
import Module, { createRequire } from 'node:module';
import type { WebDriver } from 'selenium-webdriver';
import type { Capabilities } from '../../session/capabilities.js';
import { watchDrivers } from './driver-calls.js';

export interface WireCommand {
  getName(): string;
  getParameters(): Record<string, unknown>;
}

/** What the suite has asked for. */
export interface DriverRequest {
  capabilities: Capabilities;
  /** The Grid that its builder names. */
  url?: Promise<string>;
  /** What else tells its browser from others. Absent if that cannot be known. */
  service?: string;
  errors: Record<string, new (message: string) => Error>;
  /** The capabilities as the suite's copy would send them, with its extensions and profile read from disk. */
  serialize(): Promise<Capabilities>;
  /** Starts the browser as the suite would have. */
  start(capabilities: Capabilities): Promise<WebDriver>;
  /** A driver of the suite's own copy, whose commands go to `client`. */
  connect(client: object): Promise<WebDriver>;
}

export interface Lent {
  session: Promise<unknown>;
  executor: object;
}

export interface Lender {
  lend(request: DriverRequest): Lent;
  /** The command line has sent every driver to a Grid. */
  isMovedToGrid: boolean;
}

type DriverClass = (new (session: unknown, executor: object) => WebDriver) & {
  createSession(...args: unknown[]): WebDriver;
};
type CapabilitiesClass = new (values?: unknown) => { keys(): Iterable<string>; get(key: string): unknown };
type Symbols = { serialize: symbol };
interface Builder {
  ignoreEnv_?: boolean;
  getServerUrl(): string | Promise<string>;
  build(): unknown;
}

const ENTRY = /[\\/]selenium-webdriver[\\/](index|chrome|edge|firefox)\.js$/;

let building: Builder | undefined;
let isStarting = false;

export function interceptSelenium(lender: Lender): void {
  const join = (file: string, exported: unknown) => {
    const entry = ENTRY.exec(file)?.[1];
    if (entry === 'index')
      joinBuilder(exported as { Builder: { prototype: Builder }; WebDriver: DriverClass }, file, lender);
    else if (entry) joinDriver((exported as { Driver: DriverClass }).Driver, file, lender);
  };
  for (const [file, module] of Object.entries(createRequire(import.meta.url).cache))
    if (module?.loaded) join(file, module.exports);
  // Node 20 has no public way to hook into require(). An import of a CommonJS file comes this way too.
  const prototype = Module.prototype as unknown as { load(this: NodeJS.Module, file: string): void };
  const { load } = prototype;
  prototype.load = function (file) {
    load.call(this, file);
    join(file, this.exports);
  };
}

function joinBuilder(
  copy: { Builder: { prototype: Builder }; WebDriver: DriverClass },
  file: string,
  lender: Lender,
): void {
  const { build } = copy.Builder.prototype;
  copy.Builder.prototype.build = function () {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    building = this;
    try {
      return build.call(this);
    } finally {
      building = undefined;
    }
  };
  joinDriver(copy.WebDriver, file, lender, true);
}

/** The base class takes its executor first, and serves Selenaut's own sessions too. */
function joinDriver(Driver: DriverClass, file: string, lender: Lender, isBase = false): void {
  const require = createRequire(file);
  const original = Driver.createSession;
  const at = isBase ? 1 : 0;
  const base = (require('./lib/webdriver') as { WebDriver: DriverClass }).WebDriver.prototype as WebDriver;
  watchDrivers(base);
  // A browser's own class ignores a file detector, since it expects to be on this machine.
  if (lender.isMovedToGrid) (Driver.prototype as WebDriver).setFileDetector = base.setFileDetector;
  Driver.createSession = function (this: DriverClass, ...args) {
    if (isStarting || (isBase && !building)) return original.apply(this, args);
    const Theirs = (require('./lib/capabilities') as { Capabilities: CapabilitiesClass }).Capabilities;
    const create = async (capabilities: Capabilities, executor = args[1 - at]) => {
      const given = new Theirs(capabilities);
      isStarting = true;
      let driver;
      try {
        driver = original.apply(this, isBase ? [executor, given, args[2]] : [given, executor]);
      } finally {
        isStarting = false;
      }
      await Promise.all([Promise.resolve(driver), driver.getSession()]);
      return driver;
    };
    const wanted = new Theirs(args[at]);
    const capabilities = Object.fromEntries([...wanted.keys()].map((key) => [key, wanted.get(key)]));
    const { session, executor } = lender.lend({
      capabilities,
      ...(building ? whereFrom(building) : {}),
      errors: require('./lib/error') as DriverRequest['errors'],
      serialize: () => onWire(capabilities, (require('./lib/symbols') as Symbols).serialize) as Promise<Capabilities>,
      start: create,
      connect: (client) =>
        create(
          capabilities,
          new (require('./lib/http') as { Executor: new (client: object) => object }).Executor(client),
        ),
    });
    return new this(session, executor);
  };
}

function whereFrom(builder: Builder): Pick<DriverRequest, 'url' | 'service'> {
  const url = (!builder.ignoreEnv_ && process.env.SELENIUM_REMOTE_URL) || builder.getServerUrl() || undefined;
  const services = Object.entries(builder).filter(([key]) => key.endsWith('Service_'));
  return { url: url === undefined ? undefined : Promise.resolve(url).then(String), service: JSON.stringify(services) };
}

/** Each copy of selenium-webdriver marks what it can serialize with a symbol of its own. */
async function onWire(given: unknown, serialize: symbol): Promise<unknown> {
  const value = await given;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return Promise.all(value.map((item) => onWire(item, serialize)));
  const convert: unknown = Reflect.get(value, serialize) ?? Reflect.get(value, 'toJSON');
  if (typeof convert === 'function') return onWire(convert.call(value), serialize);
  const entries = Object.entries(value).map(async ([key, item]) => [key, await onWire(item, serialize)] as const);
  return Object.fromEntries(await Promise.all(entries));
}
