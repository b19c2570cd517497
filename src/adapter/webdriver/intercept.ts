// Joins each copy of selenium-webdriver that the suite loads, at the point where it asks for a session.
import Module, { createRequire } from 'node:module';
import type { WebDriver } from 'selenium-webdriver';
import { callSite } from '../../browser/steps/command.js';
import type { Capabilities } from '../../session/capabilities.js';

export interface WireCommand {
  getName(): string;
  getParameters(): Record<string, unknown>;
}

/** What the suite has asked for. */
export interface DriverRequest {
  capabilities: Capabilities;
  /** The Grid that its builder names. */
  url?: string;
  /** What else tells its browser from others. Absent if that cannot be known. */
  service?: string;
  errors: Record<string, new (message: string) => Error>;
  /** Starts the browser as the suite would have. */
  start(capabilities: Capabilities): Promise<WebDriver>;
  /** A driver of the suite's own copy, whose commands go to `client`. */
  connect(client: object): Promise<WebDriver>;
}

export interface Lent {
  session: Promise<unknown>;
  executor: object;
}

type DriverClass = (new (session: unknown, executor: object) => WebDriver) & {
  createSession(...args: unknown[]): WebDriver;
};
type CapabilitiesClass = new (values?: unknown) => { keys(): Iterable<string>; get(key: string): unknown };
interface Builder {
  ignoreEnv_?: boolean;
  getServerUrl(): string;
  build(): unknown;
}

const ENTRY = /[\\/]selenium-webdriver[\\/](index|chrome|edge|firefox)\.js$/;
/** Where the suite sent each command from. */
export const callSites = new WeakMap<object, Error>();

let building: Builder | undefined;
let isStarting = false;

export function interceptSelenium(lend: (request: DriverRequest) => Lent): void {
  const join = (file: string, exported: unknown) => {
    const entry = ENTRY.exec(file)?.[1];
    if (entry === 'index')
      joinBuilder(exported as { Builder: { prototype: Builder }; WebDriver: DriverClass }, file, lend);
    else if (entry) joinDriver((exported as { Driver: DriverClass }).Driver, file, lend);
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
  lend: Parameters<typeof interceptSelenium>[0],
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
  joinDriver(copy.WebDriver, file, lend, true);
}

/** The base class takes its executor first, and serves Selenaut's own sessions too. */
function joinDriver(
  Driver: DriverClass,
  file: string,
  lend: Parameters<typeof interceptSelenium>[0],
  isBase = false,
): void {
  const require = createRequire(file);
  const original = Driver.createSession;
  const at = isBase ? 1 : 0;
  noteCallSites(require('./lib/webdriver') as { WebDriver: DriverClass });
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
    const { session, executor } = lend({
      capabilities,
      ...(building ? whereFrom(building) : {}),
      errors: require('./lib/error') as DriverRequest['errors'],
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
  return { url: url && String(url), service: JSON.stringify(services) };
}

const noted = new WeakSet<object>();

/** By the time a command reaches its executor, the suite's line has left the stack. */
function noteCallSites({ WebDriver: { prototype } }: { WebDriver: DriverClass }): void {
  if (noted.has(prototype as object)) return;
  noted.add(prototype as object);
  const driver = prototype as { execute(command: object): unknown };
  const { execute } = driver;
  driver.execute = function (command) {
    callSites.set(command, callSite());
    return execute.call(this, command);
  };
}
