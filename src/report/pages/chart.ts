// The failures of the last runs, as bars.
import type { RunResult, RunSummary } from '../model.js';
import { plural } from '../text.js';
import { totals } from '../totals.js';
import { datedLabel, markLabel } from '../verdict.js';
import { type Markup, markup } from './markup.js';

export function chart(run: RunResult): Markup | undefined {
  if (!run.earlierRuns) return undefined;
  const isOfBuilds = run.earlierRuns.some(({ build }) => build !== undefined);
  const runs: RunSummary[] = [...run.earlierRuns];
  if (!isOfBuilds || run.build !== undefined) runs.push({ ...run, ...totals(run) });
  const worst = Math.max(1, ...runs.map(({ failed, flaky }) => failed + flaky));
  const outcome = (each: RunSummary) => `${each.passed} passed, ${each.failed} failed, ${each.flaky} flaky`;
  const bar = (each: RunSummary) => {
    const label = `${datedLabel(each)}: ${outcome(each)}`;
    const count = each.failed + each.flaky;
    const kind = each.failed > 0 ? 'f' : each.flaky > 0 ? 'k' : 'p';
    // A run without failures has only its piece of the base line.
    const height = count === 0 ? 0 : Math.max(15, Math.round((100 * count) / worst));
    return markup`<i class="${kind}" style="height:${height}%" role="img" aria-label="${label}" title="${label}"></i>`;
  };
  const list = runs.toReversed().map((each) => markup`<li>${datedLabel(each)}: ${outcome(each)}</li>`);
  return markup`<figure class="chart"><div>${runs.map(bar)}</div><figcaption><details><summary>Failures in the last ${plural(runs.length, 'run')}, since ${markLabel(runs[0]!)}</summary><ul>${list}</ul></details></figcaption></figure>`;
}
