import path from 'node:path';
import { settingsSchema } from './schema/file.js';
import type { RunSettings } from './settings.js';
import { type Tree, field, objectTree } from './tree.js';
import { resolveValue } from './validate.js';
import { Variables } from './variables.js';

// A run has one report, so neither a variant nor a job under `run` has a say in these.
export const RUN_KEYS = ['out', 'history', 'build', 'failOnFlaky', 'repeat', 'failedFirst', 'stopIfDown', 'waitIfDown'];

export function runSettings(settings: Tree, root: string, keys = RUN_KEYS): RunSettings {
  const tree = objectTree(settings.at, Object.fromEntries(keys.map((key) => [key, field(settings, key)])));
  const written = resolveValue(settingsSchema, tree, new Variables(field(settings, 'let')));
  const { enabled = true, folder = '.selenaut/history', limit = 100 } = written.history ?? {};
  return {
    out: path.resolve(root, written.out ?? 'reports'),
    history: enabled ? { folder: path.resolve(root, folder), limit } : undefined,
    build: String(written.build ?? '').trim() || undefined,
    failOnFlaky: written.failOnFlaky ?? false,
    repeat: written.repeat ?? 1,
    failedFirst: written.failedFirst ?? true,
    waitIfDownMs: written.stopIfDown === false ? undefined : (written.waitIfDown ?? 30_000),
  };
}
