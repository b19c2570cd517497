// The patch that `pages repair` has left in a report folder, for the UI to show and apply.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { applyPatch, parsePatch } from 'diff';
import { writeAtomically } from '../../support/atomic-file.js';
import { SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';

export function patchFileIn(out: string): string {
  return path.join(out, 'repair.patch');
}

/** Nothing if there is none, or if it does not fit the files any more, as after it has been applied. */
export function readPatchFile(out: string, root: string): string | undefined {
  try {
    const patch = readFileSync(patchFileIn(out), 'utf8');
    return patchedFiles(patch, root).length > 0 ? patch : undefined;
  } catch {
    return undefined;
  }
}

/** Writes nothing unless it fits every file. Gives their names. */
export async function applyPatchFile(out: string, root: string): Promise<string[]> {
  const files = patchedFiles(readFileSync(patchFileIn(out), 'utf8'), root);
  for (const { name, text } of files) await writeAtomically(path.join(root, name), text, name);
  return files.map(({ name }) => name);
}

function patchedFiles(patch: string, root: string): { name: string; text: string }[] {
  return parsePatch(patch).map((diff) => {
    const name = relativePath(root, path.resolve(root, diff.newFileName!.replace(/^b\//, '')));
    if (name.startsWith('../') || path.isAbsolute(name)) throw new SetupError(`${name} is outside the project.`);
    const bytes = readFileSync(path.join(root, name));
    const isUtf8 = Buffer.from(bytes.toString()).equals(bytes);
    const text = isUtf8 && applyPatch(bytes.toString(), diff);
    if (text === false) throw new SetupError(`The patch does not fit ${name}.`);
    return { name, text };
  });
}
