import { existsSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { resolveBrowsers } from './browsers.js';
import { extensionPaths } from './extension-paths.js';
import { Grids } from './grids.js';
import { browserFor } from './lookup.js';
import { RUN_KEYS } from './run-settings.js';
import { settingsSchema } from './schema/file.js';
import { type Settings, webServersOf } from './settings.js';
import { type Tree, field, merge, objectTree, without } from './tree.js';
import { resolveValue } from './validate.js';
import type { Variables } from './variables.js';
import { webServerSettings } from './web-server.js';

export interface ResolvedVariant {
  settings: Settings;
  grids: Grids;
  workers: number | undefined;
}

/** Turns the merged layers of one variant into its settings. `overrides` beat what any alias says. */
export function resolveVariant(tree: Tree, overrides: Tree, variables: Variables, root: string): ResolvedVariant {
  const macros = variables.macros();
  // These are resolved piece by piece, so that a missing variable spoils only the piece that needs it.
  const written = resolveValue(
    settingsSchema,
    without(tree, 'let', 'browsers', 'grids', 'grid', 'channel', ...RUN_KEYS),
    variables,
  );
  const at = (key: string): Tree => field(tree, key) ?? tree;
  const pick = (...keys: string[]): Tree =>
    objectTree(tree.at, Object.fromEntries(keys.map((key) => [key, field(tree, key)])));

  const grids = new Grids(field(tree, 'grids'), variables, root);
  const browsers = resolveBrowsers({
    declared: field(tree, 'browsers'),
    defaults: pick('grid', 'channel'),
    overrides: merge(pick('locale', 'timeZone', 'device'), overrides),
    grids,
    variables,
    root,
  });
  const webServer = written.webServer && webServerSettings(written.webServer, at('webServer'), root);
  const [first] = webServersOf({ webServer });
  const logFile = written.log?.file;

  const settings: Settings = {
    root,
    baseUrl: written.baseUrl ?? (first && 'url' in first ? new URL(first.url).origin : undefined),
    webServer,
    specs: written.specs ?? ['specs/**/*.spec.{ts,js}'],
    pages: { files: written.pages?.files ?? ['pages/**'], store: written.pages?.store ?? false },
    extensions: extensionPaths(written.extensions, at('extensions').at, root),
    userExtensions: (written.userExtensions ?? []).map((entry) => existingPath(entry, at('userExtensions').at, root)),
    seleneseDialect: written.seleneseDialect,
    browser: written.browser ?? 'chrome',
    browsers: browsers.usable,
    unusableBrowsers: browsers.unusable,
    timeout: written.timeout ?? 5000,
    navigationTimeout: written.navigationTimeout ?? 30_000,
    testIdAttribute: written.testIdAttribute,
    testTimeout: written.testTimeout ?? 60_000,
    retries: written.retries ?? 0,
    isolation: written.isolation ?? 'test',
    animations: written.animations ?? 'play',
    splitClasses: written.splitClasses ?? false,
    pageErrors: { action: written.pageErrors?.action ?? 'fail', allow: written.pageErrors?.allow ?? [] },
    log: { level: written.log?.level ?? 'info', file: logFile && path.resolve(root, logFile) },
    select: {
      tags: written.tags?.length ? [written.tags] : [],
      include: written.include ?? [],
      exclude: written.exclude ?? [],
      grep: written.grep,
    },
    forbidOnly: written.forbidOnly ?? false,
    quarantine: written.quarantine ?? [],
    trace: written.trace ?? 'retry',
    video: written.video ?? 'off',
    snapshots: path.resolve(root, written.snapshots ?? 'snapshots'),
    updateSnapshots: false,
    debug: { atFailure: false, atPause: false, step: false, slowMs: 0 },
    tasks: { crawl: written.crawl, shot: written.shot, images: written.images },
    let: macros,
  };
  checkDefaultBrowser(settings, at('browser').at);
  return { settings, grids, workers: written.workers };
}

function existingPath(entry: string, at: string, root: string): string {
  if (!existsSync(path.resolve(root, entry))) throw new SetupError(`${at}: ${JSON.stringify(entry)} does not exist.`);
  return path.resolve(root, entry);
}

function checkDefaultBrowser(settings: Settings, at: string): void {
  if (settings.browser.startsWith('*')) settings.browsers[settings.browser] = browserFor(settings, settings.browser);
  const aliases = Object.keys({ ...settings.browsers, ...settings.unusableBrowsers });
  if (!aliases.includes(settings.browser))
    throw new SetupError(`${at}: ${unknownName('browser', settings.browser, aliases)}`);
  browserFor(settings, settings.browser);
}
