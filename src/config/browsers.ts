import path from 'node:path';
import { unknownName } from '../support/nearest.js';
import { DEFAULT_VIEWPORT, DEVICES } from './devices.js';
import type { Grids } from './grids.js';
import { BROWSER_NAMES, browserSchema } from './schema/browser.js';
import type { BrowserName, BrowserSettings, ChannelName } from './settings.js';
import {
  type Tree,
  UnusableError,
  cycle,
  faultAt,
  field,
  fieldsOf,
  itemsOf,
  merge,
  objectTree,
  resolveEach,
  withFields,
  without,
} from './tree.js';
import { resolveValue } from './validate.js';
import type { Variables } from './variables.js';

export interface BrowserSources {
  /** The `browsers` object. */
  declared: Tree | undefined;
  /** Alias settings that any alias beats. */
  defaults: Tree;
  /** Alias settings that beat every alias. */
  overrides: Tree;
  grids: Grids;
  variables: Variables;
  root: string;
}

const CHANNELS: Record<BrowserName, ChannelName[]> = {
  chrome: ['cdp', 'bidi', 'webdriver'],
  edge: ['cdp', 'bidi', 'webdriver'],
  firefox: ['bidi', 'webdriver'],
  safari: ['webdriver'],
  webkit: ['webdriver'],
};

export function resolveBrowsers(sources: BrowserSources): {
  usable: Record<string, BrowserSettings>;
  unusable: Record<string, string>;
} {
  const aliases = new Map<string, Tree>(fieldsOf(sources.declared));
  for (const name of BROWSER_NAMES) {
    aliases.set(
      name,
      merge(objectTree(name, { name: { at: name, value: name } }), aliases.get(name) ?? objectTree(name)),
    );
  }
  return resolveEach(aliases.keys(), (alias) => {
    const layers = [sources.defaults, ...ancestry(aliases, [alias], sources.variables), sources.overrides];
    const tree = layers.reduce((base, over) => adjust(base, over, sources.variables), objectTree(alias));
    return browserSettings(alias, { ...tree, at: field(sources.declared, alias)?.at ?? alias }, sources);
  });
}

/** The last alias on the trail and its ancestors, eldest first. */
function ancestry(aliases: ReadonlyMap<string, Tree>, trail: string[], variables: Variables): Tree[] {
  const own = aliases.get(trail.at(-1) ?? '') as Tree;
  const link = field(own, 'extend');
  if (!link || variables.isOmitted(link)) return [own];
  const parent = variables.text(link);
  if (!aliases.has(parent)) throw faultAt(link, unknownName('browser', parent, aliases.keys()));
  if (trail.includes(parent)) throw faultAt(link, `The browser aliases form a cycle: ${cycle(trail, parent)}.`);
  return [...ancestry(aliases, [...trail, parent], variables), own];
}

function adjust(base: Tree, over: Tree, variables: Variables): Tree {
  const own = without(
    over,
    ...[...fieldsOf(over)].filter(([, value]) => variables.isOmitted(value)).map(([key]) => key),
  );
  const args = { at: own.at, value: [base, own].flatMap((layer) => itemsOf(field(layer, 'args'))) };
  // A later device stands for a whole viewport, and must not be resized by an earlier one.
  return withFields(merge(field(own, 'device') ? without(base, 'viewport') : base, own), { args });
}

function browserSettings(alias: string, tree: Tree, { grids, variables, root }: BrowserSources): BrowserSettings {
  const fault = (key: string, cause: string): Error =>
    new UnusableError(`${(field(tree, key) ?? tree).at}: The browser ${JSON.stringify(alias)} ${cause}.`);
  const written = resolveValue(browserSchema, tree, variables);
  const { name, channel, proxy, device } = written;
  const reference = field(tree, 'grid');
  const grid = reference && grids.find(reference);
  if (!name) throw fault('name', `needs "extend", or a "name": ${BROWSER_NAMES.join(', ')}`);
  if (channel && !CHANNELS[name].includes(channel)) {
    throw fault('channel', `cannot use the ${channel} channel: ${name} has only ${CHANNELS[name].join(' and ')}`);
  }
  if (proxy && !proxy.server) throw fault('proxy', 'needs a "server" in its "proxy"');
  const { acceptInsecureCerts } = written;

  return {
    alias,
    name,
    binary: grid ? written.binary : command(written.binary, root),
    driver: command(written.driver, root),
    args: written.args ?? [],
    profile: written.profile && path.resolve(root, written.profile),
    proxy: proxy?.server ? { server: proxy.server, bypass: proxy.bypass ?? [] } : undefined,
    headless: written.headless ?? true,
    locale: written.locale,
    timeZone: written.timeZone,
    userAgent: written.userAgent,
    viewport: { ...(device ? DEVICES[device] : DEFAULT_VIEWPORT), ...written.viewport },
    capabilities: { ...written.capabilities, ...(acceptInsecureCerts !== undefined && { acceptInsecureCerts }) },
    channel,
    grid,
  };
}

/** A bare name is left to be found on PATH. */
function command(written: string | undefined, root: string): string | undefined {
  return written && /[\\/]/.test(written) ? path.resolve(root, written) : written;
}
