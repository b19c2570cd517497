import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { launcherSettings } from './launchers.js';
import type { BrowserSettings, GridSettings, RunPlan, Settings } from './settings.js';

/** The settings of an alias. Throws a `SetupError` that says why when there are none. */
export function browserFor(settings: Pick<Settings, 'browsers' | 'unusableBrowsers'>, alias: string): BrowserSettings {
  if (alias.startsWith('*') && !Object.hasOwn(settings.browsers, alias))
    return launcherSettings(alias, (name) => browserFor(settings, name));
  return lookUp('browser', alias, settings.browsers, settings.unusableBrowsers);
}

/** The settings of a named Grid. Throws a `SetupError` that says why when there are none. */
export function gridFor(plan: Pick<RunPlan, 'grids' | 'unusableGrids'>, name: string): GridSettings {
  return lookUp('grid', name, plan.grids, plan.unusableGrids);
}

/** `user` is the command or function that cannot run several. */
export function checkOneVariant({ variants }: RunPlan, user: string): void {
  if (variants.length > 1)
    throw new SetupError(`${user} uses one browser. Choose a single one, or a job without variants.`);
}

function lookUp<T>(kind: string, name: string, usable: Record<string, T>, unusable: Record<string, string>): T {
  if (Object.hasOwn(usable, name)) return usable[name] as T;
  if (Object.hasOwn(unusable, name)) throw new SetupError(unusable[name]);
  throw new SetupError(unknownName(kind, name, [...Object.keys(usable), ...Object.keys(unusable)]));
}
