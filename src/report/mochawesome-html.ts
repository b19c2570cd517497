import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { withAdditions } from './html-additions.js';
import type { MochawesomeReport } from './mochawesome-json.js';
import type { RunResult } from './model.js';

interface Generator {
  create(report: MochawesomeReport, options: Record<string, string | boolean>): Promise<unknown>;
}

// Defaults are spelled out too, because the generator takes what is missing from MOCHAWESOME_* variables.
const OPTIONS = {
  reportFilename: 'report',
  reportTitle: 'Selenaut',
  reportPageTitle: 'Selenaut report',
  inline: true,
  cdn: false,
  dev: false,
  code: false,
  autoOpen: false,
  timestamp: false,
  saveHtml: true,
  saveJson: false,
  showSkipped: true,
  showHooks: 'failed',
};

export function loadGenerator(): Generator {
  return createRequire(import.meta.url)('mochawesome-report-generator') as Generator;
}

/** One self-contained page. */
export async function mochawesomeHtml(run: RunResult, report: MochawesomeReport): Promise<string> {
  // The generator can only write a file, and the page is not finished yet.
  const reportDir = await mkdtemp(path.join(tmpdir(), 'selenaut-report-'));
  try {
    await loadGenerator().create(report, { ...OPTIONS, reportDir });
    return withAdditions(await readFile(path.join(reportDir, 'report.html'), 'utf8'), run);
  } finally {
    await rm(reportDir, { recursive: true, force: true });
  }
}
