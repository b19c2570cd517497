import path from 'node:path';
import ts from 'typescript';
import { ROOT, STRICT } from './project.js';

/** What `tsc --strict` says of these files of a project, and of what they import. */
export function typeErrors(cwd, files) {
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...STRICT, typeRoots: [path.join(ROOT, 'node_modules/@types')] },
    cwd,
  );
  const program = ts.createProgram(
    files.map((file) => path.join(cwd, file)),
    options,
  );
  const host = { getCurrentDirectory: () => cwd, getCanonicalFileName: (name) => name, getNewLine: () => '\n' };
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
}
