import path from 'node:path';
import { unescape } from 'node:querystring';
import type { InferOutput } from 'valibot';
import { addSecret, redact } from '../log/secrets.js';
import { unknownName } from '../support/nearest.js';
import { gridSchema } from './schema/grid.js';
import { url } from './schema/values.js';
import { noteSecrets, withoutCredentials } from './sensitive.js';
import type { GridSettings } from './settings.js';
import { type Tree, UnusableError, faultAt, fieldsOf, resolveEach } from './tree.js';
import { resolveValue } from './validate.js';
import type { Variables } from './variables.js';

type WrittenGrid = InferOutput<typeof gridSchema>;

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

/** The named Grids of one variant. */
export class Grids {
  readonly usable: Record<string, GridSettings>;
  readonly unusable: Record<string, string>;
  readonly #variables: Variables;
  readonly #root: string;

  constructor(declared: Tree | undefined, variables: Variables, root: string) {
    const trees = fieldsOf(declared);
    const resolved = resolveEach(trees.keys(), (name) => {
      const tree = trees.get(name) as Tree;
      return gridSettings(name, resolveValue(gridSchema, tree, variables), tree.at, root);
    });
    this.usable = resolved.usable;
    this.unusable = resolved.unusable;
    this.#variables = variables;
    this.#root = root;
  }

  /** The Grid that a name or URL stands for. Empty text stands for none. */
  find(reference: Tree): GridSettings | undefined {
    const text = this.#variables.text(reference).trim();
    if (text === '') return undefined;
    if (Object.hasOwn(this.usable, text)) return this.usable[text];
    if (Object.hasOwn(this.unusable, text)) throw new UnusableError(this.unusable[text]);
    if (!/[:/]/.test(text)) {
      const names = [...Object.keys(this.usable), ...Object.keys(this.unusable)];
      throw faultAt(reference, `${unknownName('grid', withoutCredentials(text), names)} A URL works too.`);
    }
    const address = resolveValue(url(), reference, this.#variables, 'grid');
    return gridSettings(
      redact(bareUrl(new URL(address)).replace(/\?.*/, '')),
      { url: address },
      reference.at,
      this.#root,
    );
  }
}

function gridSettings(name: string, written: WrittenGrid, at: string, root: string): GridSettings {
  const fault = (cause: string): Error => new UnusableError(`${at}: The grid ${JSON.stringify(name)} ${cause}.`);
  const { autoStart = false, queueTimeout = 300_000, capabilities = {}, proxy, slots, jar } = written;
  const address = written.url === undefined ? undefined : new URL(written.url);
  if (!address && !autoStart) throw fault('needs "url" or "autoStart": true');
  if (address && autoStart && !LOOPBACK.includes(address.hostname)) {
    throw fault('has "autoStart", which starts it on this machine, but its "url" is elsewhere');
  }

  // The query may be a token under any name.
  addSecret(address?.search.slice(1) ?? '');
  noteSecrets('url', address?.search);
  const headers = Object.fromEntries(
    Object.entries(written.headers ?? {}).map(([key, value]) => [key.toLowerCase(), value]),
  );
  const username = written.username ?? unescape(address?.username ?? '');
  const password = written.password ?? unescape(address?.password ?? '');
  if (username || password) {
    if (!username) throw fault('has a password but no "username"');
    if (headers.authorization) throw fault('has both credentials and an "authorization" header. Keep one');
    addSecret(password);
    headers.authorization = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  }
  for (const value of Object.values(headers)) {
    addSecret(value);
    addSecret(value.replace(/^(basic|bearer|token) +/i, ''));
  }

  return {
    name,
    url: address && !autoStart ? bareUrl(address) : undefined,
    headers,
    proxy,
    queueTimeout,
    autoStart,
    jar: jar && path.resolve(root, jar),
    port: written.port ?? (autoStart && address?.port ? Number(address.port) : undefined),
    slots,
    scales: written.scales,
    sessionPerTest: written.sessionPerTest,
    maxSessionAge: written.maxSessionAge,
    capabilities,
  };
}

function bareUrl({ origin, pathname, search }: URL): string {
  return origin + pathname.replace(/\/+$/, '') + search;
}
