// selenium-webdriver, loaded on first use so that it overlaps with the driver's start.
import { createRequire } from 'node:module';
import type { WebDriver } from 'selenium-webdriver';
import { InfrastructureError, messageOf } from '../support/errors.js';
import { withNameHelper } from '../support/function-source.js';
import { within } from '../support/time.js';
import type { Capabilities } from './capabilities.js';
import type { Endpoint } from './endpoint.js';
import { projectSelenium } from './project-selenium.js';
import { W3cClient } from './w3c-client.js';

interface Command {
  getName(): string;
  getParameters(): Record<string, unknown>;
  setParameters(parameters: object): Command;
}

export interface Executor {
  execute(command: Command): Promise<unknown>;
  defineCommand(name: string, method: string, path: string): void;
}

type DriverClass = (new (session: unknown, executor: Executor) => WebDriver) & {
  createSession(executor: Executor, capabilities: unknown): WebDriver;
};

const require = createRequire(import.meta.url);

// The session outlives these: a crashed tab, and a hub that did not reach its node.
const BROKEN = /^(unknown error: )?(tab|target) crashed|^Unable to execute request|^java\.(net|io)\./;
const UNKNOWN_COMMAND = /^Un(knownCommand|supportedOperation|knownMethod)Error$/;
const ANSWER_MS = 10_000;

export async function createDriver(endpoint: Endpoint, capabilities: Capabilities): Promise<WebDriver> {
  const driver = driverClass().createSession(executorFor(endpoint), new (loadCapabilities())(capabilities));
  await driver.getSession();
  return driver;
}

/** Loads what `createDriver` needs. */
export function driverClass(): DriverClass {
  // First, as its index does: early releases have a cycle of imports that works only in this order.
  require('selenium-webdriver/http');
  return (require('selenium-webdriver/lib/webdriver') as { WebDriver: DriverClass }).WebDriver;
}

function executorFor(endpoint: Endpoint): Executor {
  return new (require('selenium-webdriver/lib/http') as { Executor: new (client: W3cClient) => Executor }).Executor(
    new W3cClient(endpoint),
  );
}

function loadCapabilities(): new (values: Capabilities) => unknown {
  return (require('selenium-webdriver/lib/capabilities') as { Capabilities: new (values: Capabilities) => unknown })
    .Capabilities;
}

/** Sends a command by its path under the session, with values as they are on the wire. */
export async function sendCommand(
  driver: WebDriver,
  method: string,
  path: string,
  body: object = {},
): Promise<unknown> {
  try {
    return await execute(driver, method, path, body);
  } catch (error) {
    throw await asInfrastructure(error as Error, driver);
  }
}

async function execute(driver: WebDriver, method: string, path: string, body: object = {}): Promise<unknown> {
  const { Command } = require('selenium-webdriver/lib/command') as { Command: new (name: string) => Command };
  const executor = driver.getExecutor() as Executor;
  // One name is defined again for each call, since paths hold ids. The executor reads it before it first awaits.
  const sessionId = (await driver.getSession()).getId();
  executor.defineCommand('selenaut', method, `/session/:sessionId${path}`);
  return executor.execute(new Command('selenaut').setParameters({ ...body, sessionId }));
}

/** A second handle on the same session, from the project's selenium-webdriver. Every command goes through `around`. */
export function supervisedDriver(
  driver: WebDriver,
  around: (name: string, send: () => Promise<unknown>) => Promise<unknown>,
): WebDriver {
  const inner = driver.getExecutor() as Executor;
  // A session factory's driver is the user's own already, and may have the methods of a browser's subclass.
  const theirs = driver.constructor === driverClass() ? projectSelenium() : undefined;
  const executor: Executor = {
    defineCommand: (...args) => inner.defineCommand(...args),
    async execute(command) {
      command.setParameters(withNameHelper(command.getParameters()));
      const send = () =>
        inner.execute(command).catch(async (error: Error) => Promise.reject(await asInfrastructure(error, driver)));
      try {
        return await around(command.getName(), send);
      } catch (error) {
        throw theirs ? theirs.adoptError(error) : error;
      }
    },
  };
  const session = driver.getSession().then((ours) => theirs?.adoptSession(ours) ?? ours);
  return new ((theirs?.WebDriver ?? driver.constructor) as DriverClass)(session, executor);
}

export function isUnknownCommand(error: unknown): boolean {
  return UNKNOWN_COMMAND.test((error as Error).name);
}

/** Each cloud has its own words for a session that it has ended, so an error of no known kind is followed by a question. */
async function asInfrastructure(error: Error, driver: WebDriver): Promise<Error> {
  if (error instanceof InfrastructureError || isAboutThePage(error)) return error;
  const isLost = isBrowserLost(error) || !(await within(ANSWER_MS, isAlive(driver), () => true));
  return isLost ? new InfrastructureError(`The browser was lost: ${firstLine(error)}`) : error;
}

/** By the error alone. */
export function isBrowserLost(error: Error): boolean {
  if (error instanceof InfrastructureError || error.name === 'NoSuchSessionError') return true;
  return !isAboutThePage(error) && BROKEN.test(error.message);
}

function isAboutThePage(error: Error): boolean {
  const isVague = /^(WebDriver|NoSuchSession|SessionNotCreated)?Error$/.test(error.name) || isUnknownCommand(error);
  return !isVague || /net::ERR_/.test(error.message);
}

/** Only the browser itself can list its windows, and it does so with a dialog open too. */
function isAlive(driver: WebDriver): Promise<boolean> {
  return execute(driver, 'GET', '/window/handles')
    .catch((error: Error) => (isUnknownCommand(error) ? execute(driver, 'GET', '/timeouts') : Promise.reject(error)))
    .then(
      () => true,
      (error: Error) => !(error instanceof InfrastructureError) && isAboutThePage(error),
    );
}

export function firstLine(error: unknown): string {
  return messageOf(error).split('\n')[0]!.trim();
}

export async function reportedCapabilities(driver: WebDriver): Promise<Capabilities> {
  const capabilities = await driver.getCapabilities();
  return Object.fromEntries([...capabilities.keys()].map((key) => [key, capabilities.get(key)]));
}
