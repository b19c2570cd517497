// selenium-webdriver, loaded on first use so that it overlaps with the driver's start.
import { createRequire } from 'node:module';
import type { WebDriver } from 'selenium-webdriver';
import { InfrastructureError, messageOf } from '../support/errors.js';
import type { Capabilities } from './capabilities.js';
import type { Endpoint } from './endpoint.js';
import { projectSelenium } from './project-selenium.js';

interface Command {
  getName(): string;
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

const LOST_SESSION =
  /invalid session id|session deleted|not reachable|disconnected|tab crashed|target crashed|Unable to find session|Unable to execute request|without establishing a connection|Failed to decode response from marionette|session was (terminated|deleted)|Session terminated|ECONNREFUSED|ECONNRESET|java\.(net|io)\.|Bad Gateway/i;

export async function createDriver(endpoint: Endpoint, capabilities: Capabilities): Promise<WebDriver> {
  const driver = driverClass().createSession(executorFor(endpoint), new (loadCapabilities())(capabilities));
  await driver.getSession();
  return driver;
}

/** Loads what `createDriver` needs. */
export function driverClass(): DriverClass {
  return (require('selenium-webdriver/lib/webdriver') as { WebDriver: DriverClass }).WebDriver;
}

function executorFor(endpoint: Endpoint): Executor {
  return new (require('selenium-webdriver/lib/http') as { Executor: new (client: Endpoint) => Executor }).Executor(
    endpoint,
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
  const { Command } = require('selenium-webdriver/lib/command') as { Command: new (name: string) => Command };
  const executor = driver.getExecutor() as Executor;
  // One name is defined again for each call, since paths hold ids. The executor reads it before it first awaits.
  const sessionId = (await driver.getSession()).getId();
  executor.defineCommand('selenaut', method, `/session/:sessionId${path}`);
  try {
    return await executor.execute(new Command('selenaut').setParameters({ ...body, sessionId }));
  } catch (error) {
    throw asInfrastructure(error);
  }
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
      const send = () => inner.execute(command).catch((error) => Promise.reject(asInfrastructure(error)));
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

function asInfrastructure(error: unknown): Error {
  const { name } = error as Error;
  const isAboutThePage =
    name === 'JavascriptError' || name === 'UnexpectedAlertOpenError' || /net::ERR_/.test(messageOf(error));
  if (error instanceof InfrastructureError || isAboutThePage) return error as Error;
  const isLost = name === 'NoSuchSessionError' || LOST_SESSION.test(messageOf(error));
  return isLost ? new InfrastructureError(`The browser was lost: ${firstLine(error)}`) : (error as Error);
}

export function firstLine(error: unknown): string {
  return messageOf(error).split('\n')[0]!.trim();
}

export async function reportedCapabilities(driver: WebDriver): Promise<Capabilities> {
  const capabilities = await driver.getCapabilities();
  return Object.fromEntries([...capabilities.keys()].map((key) => [key, capabilities.get(key)]));
}
