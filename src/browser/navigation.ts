import { LoadTimeoutError } from '../channel/channel.js';
import { addSecret } from '../log/secrets.js';
import { CommandError } from './command.js';
import { throwIfPhaseOver } from './phase.js';
import type { Target } from './target.js';
import { Wait } from './wait.js';

/** Resolves as a link would on the page `baseUrl`, which counts as a folder unless it names a file. */
export function resolveUrl(url: string, baseUrl: string | undefined): URL {
  if (/^(localhost|[\d.]+):\d+/.test(url)) throw new Error(`the URL needs a scheme, as in http://${url}`);
  if (URL.canParse(url)) return new URL(url);
  if (!baseUrl)
    throw new Error('a relative URL needs a base: set "baseUrl" in config/selenaut.json, or pass --base-url');
  const base = new URL(baseUrl);
  if (url !== '' && !/(\/|\.[a-z]+)$/i.test(base.pathname)) base.pathname += '/';
  return new URL(url, base);
}

export function withoutCredentials(url: URL): string {
  return Object.assign(new URL(url), { username: '', password: '' }).href;
}

export async function navigate(target: Target, url: string, timeout?: number): Promise<void> {
  const { user, tab } = target;
  const resolved = resolveUrl(url, user.settings.baseUrl);
  if (resolved.username || resolved.password) {
    await authenticate(target, resolved.origin, decodeLeniently(resolved.username), decodeLeniently(resolved.password));
  }
  await load(target, timeout, (ms) => tab.navigate(withoutCredentials(resolved), ms)).catch((error: Error) => {
    if (!/^net::ERR_|^NS_ERROR_|^Reached error page|cannot be reached/.test(error.message)) throw error;
    throw new CommandError([`${withoutCredentials(resolved)} cannot be loaded: ${error.message}`]);
  });
}

export function authenticate({ user }: Target, origin: string, username: string, password: string): Promise<void> {
  addSecret(password);
  return user.context.authenticate({ origin, username, password });
}

export async function load(
  target: Target,
  timeout: number | undefined,
  begin: (timeoutMs: number) => Promise<void>,
): Promise<void> {
  const timeoutMs = timeout ?? target.user.settings.navigationTimeout;
  const wait = new Wait(target, { timeout: timeoutMs + 2000 });
  await wait.until(() => Promise.resolve());
  throwIfPhaseOver();
  await wait.answered(begin(timeoutMs)).catch((error: Error) => {
    throw error instanceof LoadTimeoutError ? new CommandError([error.message], timeoutMs) : error;
  });
}

export function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
