import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ignore, messageOf, SetupError } from '../support/errors.js';
import { REPORT_FILES } from './folder.js';
import { junitXml } from './junit.js';
import { mochawesomeJson } from './mochawesome-json.js';
import type { RunResult } from './model.js';
import { redactRun } from './redact.js';

export { clearReports } from './clear.js';

/** Loads the HTML generator while tests run, so that the end of the run does not wait for it. Never rejects. */
export async function preloadReporters(): Promise<void> {
  // If it cannot load, writeReports meets the same error, after it has saved the other reports.
  await import('./mochawesome-html.js').then((module) => module.loadGenerator()).catch(ignore);
}

/** Writes the four reports, redacted. results.json goes first, because the others can be made from it. */
export async function writeReports(run: RunResult, out: string): Promise<void> {
  const safe = redactRun({ ...run, tests: run.tests.toSorted((a, b) => a.order - b.order) });
  await writeAtomically(path.join(out, REPORT_FILES.results), asJson(safe));
  await writeAtomically(path.join(out, REPORT_FILES.junit), junitXml(safe));
  const report = mochawesomeJson(safe);
  await writeAtomically(path.join(out, REPORT_FILES.json), asJson(report));
  const { mochawesomeHtml } = await import('./mochawesome-html.js');
  await writeAtomically(path.join(out, REPORT_FILES.html), await mochawesomeHtml(safe, report));
}

function asJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

async function writeAtomically(file: string, content: string): Promise<void> {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(draft, content);
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true }).catch(ignore);
    throw new SetupError(`Cannot write the report ${file}: ${messageOf(error)}`, { cause: error });
  }
}
