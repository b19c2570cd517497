import { readFile, rmdir, unlink } from 'node:fs/promises';
import path from 'node:path';
import { ignore, SetupError } from '../support/errors.js';
import { isAttachmentPath, JOURNAL_FILE, REPORT_FILES, staysInside } from './folder.js';
import { readJournal } from './ledger/journal.js';
import type { RunResult } from './model.js';

/** Removes the previous run's reports, the attachments it lists and the folders this empties, and nothing else. */
export async function clearReports(out: string): Promise<void> {
  await checkOurs(out);
  for (const attachment of await listedAttachments(out)) {
    const file = path.join(out, attachment);
    if (!(await staysInside(out, path.dirname(file))) || !(await succeeds(unlink(file)))) continue;
    let folder = path.posix.dirname(attachment);
    while (folder !== '.' && (await succeeds(rmdir(path.join(out, folder))))) folder = path.posix.dirname(folder);
  }
  // What cannot be removed cannot be replaced either, and writeReports says why.
  await Promise.all(
    [...Object.values(REPORT_FILES), JOURNAL_FILE].map((name) => unlink(path.join(out, name)).catch(ignore)),
  );
}

/** Two of the reports have names that a user's own files may well have. */
export async function checkOurs(out: string): Promise<void> {
  const marks = {
    [REPORT_FILES.index]: '<meta name="generator" content="Selenaut">',
    [REPORT_FILES.summary]: '_Written by Selenaut',
  };
  for (const [name, mark] of Object.entries(marks)) {
    const text = await readFile(path.join(out, name), 'utf8').catch(ignore);
    if (text && !text.includes(mark))
      throw new SetupError(
        `${path.join(out, name)} is not Selenaut's, and a report would replace it. Choose another folder with --out.`,
      );
  }
}

async function listedAttachments(out: string): Promise<string[]> {
  try {
    const run =
      readJournal(out)?.run ?? (JSON.parse(await readFile(path.join(out, REPORT_FILES.results), 'utf8')) as RunResult);
    const attachments = run.tests.flatMap((test) => test.attempts).flatMap((attempt) => attempt.attachments);
    return attachments.map((attachment) => attachment.path).filter(isAttachmentPath);
  } catch {
    // With no readable list, no file is known to be ours.
    return [];
  }
}

function succeeds(work: Promise<void>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}
