// The edits of a repair: as texts for its trials, as a patch, and applied.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Replacement } from '../../config/settings.js';
import { redact } from '../../log/secrets.js';
import { groupBy } from '../../report/group.js';
import { plural, printable } from '../../report/text.js';
import { relativePath } from '../../support/stack.js';
import { readBytes } from '../../support/text-file.js';
import { SourceFile } from '../source/source-file.js';
import type { Literal } from './literals.js';

export interface Edit extends Literal, Replacement {
  /** The new locator, as it is to be written. */
  locator: string;
  field?: string;
  evidence: string;
  /** The ids of the tests that have used it. */
  tests: Set<string>;
  /** The channel has shown their requests, which `webdriver` does not. */
  hasSeenRequests?: boolean;
}

export function placeOf({ file, node }: Literal, root: string): string {
  return `${relativePath(root, file)}:${node.loc!.start.line}`;
}

export function editedFiles(edits: Edit[], root: string): SourceFile[] {
  return groupBy(edits, ({ file }) => [file]).map((own) => {
    const file = new SourceFile(own[0].file, root, []);
    for (const { node, locator } of own) file.replace(node, file.style.quote(locator));
    return file;
  });
}

export function editLines(edit: Edit, root: string): string[] {
  const { field = 'a locator', from, locator, evidence, tests, hasSeenRequests } = edit;
  const old = from.strategy === 'css' ? from.value : `${from.strategy}=${from.value}`;
  const isOne = tests.size === 1;
  const requests = hasSeenRequests
    ? `, and ${isOne ? 'sends' : 'send'} the same requests`
    : '. Requests were not compared';
  const passing = `${plural(tests.size, 'test')} that ${isOne ? 'uses it passes' : 'use it pass'} with that${requests}.`;
  return [`${placeOf(edit, root)}  ${field}: ${old} becomes ${locator}`, `  ${evidence}`, `  ${passing}`].map((line) =>
    redact(line).replace(/[\r\n]+/g, ' '),
  );
}

/** `git apply` passes over the text before the first file, so the evidence stands there. */
export function patchOf(edits: Edit[], root: string): string {
  const evidence = edits.flatMap((edit) => editLines(edit, root)).map((line) => `# ${printable(line)}\n`);
  const diffs = editedFiles(edits, root).map((file) =>
    createTwoFilesPatch(
      `a/${file.name}`,
      `b/${file.name}`,
      readBytes(file.file, file.name).toString(),
      file.bytes().toString(),
      undefined,
      undefined,
      {
        context: 3,
        headerOptions: FILE_HEADERS_ONLY,
      },
    ),
  );
  return `# Written by selenaut pages repair. Read it, and apply it from the project's root with git apply.\n#\n${evidence.join('')}\n${diffs.join('')}`;
}
