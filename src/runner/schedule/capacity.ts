import os from 'node:os';
import { browserFor } from '../../config/lookup.js';
import type { BrowserSettings, RunPlan } from '../../config/settings.js';
import { capabilitiesFor } from '../../session/capabilities.js';
import { checkOffered, readGridStatus, slotsFor } from '../../session/grid-status.js';
import { findBrowser } from '../../session/programs.js';
import type { PlannedTest } from './test-list.js';

// What a worker takes at most without its browser; see docs/parallel.md.
const WORKER_BYTES = 200 * 2 ** 20;

export function localWorkers(): number {
  return os.availableParallelism();
}

export function browsersInUse(plan: RunPlan, tests: PlannedTest[]): BrowserSettings[] {
  const used = tests
    .filter(({ facts }) => !facts.skip)
    .map(({ variant, result }) => browserFor(plan.variants[variant]!.settings, result.browser));
  return [...new Set(used)];
}

/** Refuses browsers that cannot be had, before any test runs, and gives the number of workers that suits the rest. */
export async function checkCapacity(browsers: BrowserSettings[], hasSessionFactory: boolean): Promise<number> {
  const counts = await Promise.all(
    browsers.map(async (browser) => {
      const { grid } = browser;
      if (!grid) {
        if (!hasSessionFactory) findBrowser(browser);
        return localWorkers();
      }
      const { nodes } = await readGridStatus(grid);
      if (!nodes) return grid.slots ?? localWorkers();
      const wanted = capabilitiesFor(browser, {});
      if (!hasSessionFactory && !grid.scales) checkOffered(grid, nodes, browser.alias, wanted);
      return grid.slots ?? (grid.autoStart || grid.scales ? localWorkers() : slotsFor(nodes, wanted));
    }),
  );
  const fitInMemory = Math.floor(Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / 2 / WORKER_BYTES);
  return Math.max(1, Math.min(fitInMemory, ...counts));
}
