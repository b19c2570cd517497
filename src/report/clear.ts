import { readFile, rmdir, unlink } from 'node:fs/promises';
import path from 'node:path';
import { ignore, SetupError } from '../support/errors.js';
import { relativePath } from '../support/stack.js';
import { isAttachmentPath, JOURNAL_FILE, REPORT_FILES, staysInside } from './folder.js';
import type { RunFacts } from './ledger/events.js';
import { readJournal } from './ledger/journal.js';
import { ROOT_SUITE_ID } from './mochawesome-json.js';
import type { RunResult } from './model.js';

/** What each report of ours holds, in every release. */
const MARKS: Record<string, string> = {
  [REPORT_FILES.results]: '"baseUrls"',
  [REPORT_FILES.junit]: '<testsuites name="Selenaut"',
  [REPORT_FILES.json]: ROOT_SUITE_ID,
  [REPORT_FILES.html]: 'id="run-facts"',
  [REPORT_FILES.index]: '<meta name="generator" content="Selenaut">',
  [REPORT_FILES.summary]: '_Written by Selenaut',
};

/** Removes the previous run's reports, the attachments it lists and the folders this empties, and nothing else. */
export async function clearReports(out: string, command?: RunFacts['command']): Promise<void> {
  if (!sharesFolder(command)) await checkOurs(out);
  const spared = sharesFolder(command) ? await foreignReports(out) : [];
  for (const attachment of await listedAttachments(out)) {
    const file = path.join(out, attachment);
    if (!(await staysInside(out, path.dirname(file))) || !(await succeeds(unlink(file)))) continue;
    let folder = path.posix.dirname(attachment);
    while (folder !== '.' && (await succeeds(rmdir(path.join(out, folder))))) folder = path.posix.dirname(folder);
  }
  // What cannot be removed cannot be replaced either, and writeReports says why.
  const names = [...Object.values(REPORT_FILES), JOURNAL_FILE].filter((name) => !spared.includes(name));
  await Promise.all(names.map((name) => unlink(path.join(out, name)).catch(ignore)));
}

/** Two of the reports have names that a user's own files may well have. */
export async function checkOurs(out: string): Promise<void> {
  const [name] = await foreignReports(out, [REPORT_FILES.index, REPORT_FILES.summary]);
  if (name)
    throw new SetupError(
      `${path.join(out, name)} is not Selenaut's, and a report would replace it. Choose another folder with --out.`,
    );
}

/** Another runner's reporters may write into the same folder. Their files stay, and ours of those names give way. */
export function sharesFolder(command: RunFacts['command'] | undefined): boolean {
  return command === 'mocha' || command === 'launch';
}

/** The files that have the name of a report, and that another program has written. */
export async function foreignReports(out: string, names = Object.keys(MARKS)): Promise<string[]> {
  const files = await Promise.all(names.map((name) => readFile(path.join(out, name)).catch(ignore)));
  return names.filter((name, at) => files[at]?.length && !files[at].includes(MARKS[name]!));
}

export function sparedWarning(out: string, name: string): string {
  return `${relativePath('.', path.join(out, name))} is another program's, so Selenaut has not written its own. To have both, give Selenaut another folder with --out, or with "out" in its configuration.`;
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
