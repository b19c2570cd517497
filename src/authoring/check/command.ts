// `selenaut pages check` and `pages coverage`, from the browser to the output.
import { redactJson } from '../../report/redact.js';
import type { Workbench } from '../../runner/workbench.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { coveragePage, coverageLines } from '../coverage/views.js';
import { measureCoverage } from '../coverage/coverage.js';
import { PageIndex } from '../page-index/page-index.js';
import { fromStartingPoint, type StartingPoint } from '../starting-point.js';
import { checkStored } from './check.js';
import { findingLines } from './findings.js';
import { checkLive } from './live.js';
import { Stored } from './stored.js';

export { Stored };

export interface CheckOptions extends StartingPoint {
  live: boolean;
  json: boolean;
  say: (text: string) => void;
}

const JSON_VERSION = 1;

/** Gives the exit code: 1 for a fault, and 2 if a file could not be read or no field could be checked. */
export function checkPages(bench: Workbench, stored: Stored, options: CheckOptions): Promise<number> {
  const { live, json, say } = options;
  return fromStartingPoint(bench, options, async (browser) => {
    const index = await PageIndex.load(browser);
    const fields = await (live ? checkLive : checkStored)(browser, index, stored);
    const problems = [...stored.problems, ...index.problems];
    if (fields.every(({ status }) => status === 'not checked')) problems.push('No field could be checked.');
    if (json) console.log(JSON.stringify({ version: JSON_VERSION, ...redactJson({ fields, problems }) }, null, 2));
    else [...findingLines(fields), ...problems].forEach(say);
    return fields.some(({ status }) => status === 'fault') ? 1 : problems.length > 0 ? 2 : 0;
  });
}

export function writeCoverage(
  bench: Workbench,
  stored: Stored,
  file: string,
  say: (text: string) => void,
): Promise<void> {
  return bench.use(async (browser) => {
    const index = await PageIndex.load(browser);
    const coverage = await measureCoverage(browser, index, stored);
    await writeAtomically(file, coveragePage(coverage));
    [...stored.problems, ...index.problems, ...coverageLines(coverage)].forEach(say);
  });
}
