import http from 'node:http';
import type { WebServerSettings } from '../config/settings.js';
import { SetupError } from '../support/errors.js';
import { poll } from '../support/time.js';
import { isListening } from './ports.js';
import { ProcessGroup } from './process-group.js';

const RELEASE_MS = 1000;

export interface WebServer {
  url: string;
  stop(): Promise<void>;
}

export async function startWebServer(settings: WebServerSettings, root: string): Promise<WebServer> {
  if ('static' in settings) return (await import('./static-server.js')).serveFolder(settings.static, settings.port);

  const { command, url, timeout, reuse, env } = settings;
  const { hostname, port, protocol } = new URL(url);
  const portNumber = Number(port || (protocol === 'https:' ? 443 : 80));
  const isTaken = () => isListening(portNumber, hostname.replace(/^\[|\]$/g, ''));
  if (await isTaken()) {
    if (reuse) return { url, stop: () => Promise.resolve() };
    // Whatever answers there may be yesterday's build.
    throw new SetupError(
      `webServer: port ${portNumber} is already in use, so "${command}" cannot serve ${url}.\n  Stop what listens there, or set "reuse": true to test against it.`,
    );
  }
  const group = new ProcessGroup(command, [], {
    shell: true,
    cwd: root,
    env: { ...process.env, ...env },
    graceMs: 3000,
  });
  await group.ready(`webServer: "${command}" (${url})`, timeout, () => answers(url));
  const stop = async () => {
    await group.stop();
    // The shell ends a moment before its child lets go of the port, which the next start may want.
    await poll(RELEASE_MS, async () => !(await isTaken()) || undefined);
  };
  return { url, stop };
}

/** With a status under 500. */
export async function answers(url: string): Promise<true | undefined> {
  const { get } = url.startsWith('https:') ? await import('node:https') : http;
  return new Promise((resolve) => {
    // Only readiness is asked here, and development servers sign their own certificates.
    get(url, { agent: false, rejectUnauthorized: false, signal: AbortSignal.timeout(5000) }, (response) => {
      resolve(response.statusCode! < 500 || undefined);
      response.destroy();
    }).on('error', () => resolve(undefined));
  });
}
