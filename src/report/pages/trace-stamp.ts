// What only the end of a run knows of an attempt. Its trace has room for that, which is filled in place, since a trace
// may have many megabytes.
import { open } from 'node:fs/promises';
import path from 'node:path';
import { redact } from '../../log/secrets.js';
import { ignore } from '../../support/errors.js';
import { attachmentOf } from '../attachments.js';
import { formatChanges, formatRepair } from '../failure-text.js';
import { REPORT_FILES } from '../folder.js';
import { whereLabel } from '../labels.js';
import type { RunResult } from '../model.js';
import { datedLabel } from '../verdict.js';
import { Markup } from './markup.js';

export interface Stamp {
  /** The attempt, browser and build. */
  facts: string[];
  report: string;
  changes: string;
}

const OPENING = '<script id="stamp" type="application/json">';
const ROOM_BYTES = 8000;
// The room comes right after the styles.
const HEAD_BYTES = 64 * 1024;

export const STAMP_SLOT = new Markup(`${OPENING}${'null'.padEnd(ROOM_BYTES)}</script>`);

/** A trace that cannot be written to stays as it is. */
export async function stampTraces(run: RunResult, out: string): Promise<void> {
  for (const test of run.tests) {
    const browser = run.browsers.find(({ alias }) => alias === test.browser);
    const compared = test.attempts.findLast(({ status }) => status !== 'passed');
    for (const [index, attempt] of test.attempts.entries()) {
      const trace = attachmentOf(attempt.attachments, 'trace');
      if (!trace) continue;
      const facts = [
        `attempt ${index + 1} of ${test.attempts.length}`,
        `${whereLabel(test)}${browser ? ` (${browser.name} ${browser.version})` : ''}`,
        datedLabel(run),
      ];
      const report = '../'.repeat(trace.path.split('/').length - 1) + REPORT_FILES.index;
      const said = [formatChanges(test), attempt === compared && formatRepair(test, run)];
      const changes = attempt.status === 'passed' ? '' : said.filter(Boolean).join('\n\n');
      await write(path.join(out, trace.path), { facts: facts.map(redact), report, changes }).catch(ignore);
    }
  }
}

async function write(file: string, stamp: Stamp): Promise<void> {
  const json = Buffer.from(JSON.stringify(stamp).replaceAll('<', '\\u003c'));
  if (json.length > ROOM_BYTES)
    return stamp.changes
      ? write(file, { ...stamp, changes: stamp.changes.slice(0, stamp.changes.length >> 1) })
      : undefined;
  const handle = await open(file, 'r+');
  try {
    const { buffer } = await handle.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    const at = buffer.indexOf(OPENING);
    const room = Buffer.alloc(ROOM_BYTES, ' ');
    json.copy(room);
    if (at >= 0) await handle.write(room, 0, ROOM_BYTES, at + OPENING.length);
  } finally {
    await handle.close();
  }
}
