import path from 'node:path';
import { writeAtomically } from '../support/atomic-file.js';
import { ignore } from '../support/errors.js';
import { relativePath } from '../support/stack.js';
import { REPORT_FILES } from './folder.js';
import { junitXml } from './junit.js';
import { mochawesomeJson } from './mochawesome-json.js';
import type { RunResult } from './model.js';
import { indexPage } from './pages/index-page.js';
import { redactRun } from './redact.js';
import { summaryMarkdown } from './summary.js';

export { clearReports } from './clear.js';

/** Loads the HTML generator while tests run, so that the end of the run does not wait for it. Never rejects. */
export async function preloadReporters(): Promise<void> {
  // If it cannot load, writeReports meets the same error, after it has saved the other reports.
  await import('./mochawesome-html.js').then((module) => module.loadGenerator()).catch(ignore);
}

export interface WriteOptions {
  /** The names of files that are not to be replaced. */
  spared?: string[];
  onResultsWritten?: () => void;
}

/** Writes the reports, redacted. results.json goes first, because the others can be made from it. */
export async function writeReports(run: RunResult, out: string, options: WriteOptions = {}): Promise<void> {
  const { spared = [], onResultsWritten } = options;
  const safe = redactRun({ ...run, tests: run.tests.toSorted((a, b) => a.order - b.order) });
  // One that another program has locked must not cost the others.
  const failures: unknown[] = [];
  const write = async (name: keyof typeof REPORT_FILES, content: string) => {
    if (spared.includes(REPORT_FILES[name])) return;
    const file = path.join(out, REPORT_FILES[name]);
    await writeAtomically(file, content, `the report ${file}`).catch((error) => void failures.push(error));
  };
  await write('results', asJson(safe));
  if (failures.length === 0) onResultsWritten?.();
  await write('junit', junitXml(safe, relativePath('.', out) || '.'));
  await write('summary', summaryMarkdown(safe));
  await write('index', indexPage(safe));
  const report = mochawesomeJson(safe);
  await write('json', asJson(report));
  const { mochawesomeHtml } = await import('./mochawesome-html.js');
  await write('html', await mochawesomeHtml(safe, report));
  if (failures.length > 0) throw failures[0];
}

function asJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
