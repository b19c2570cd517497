// What only a spec's source can tell: `abstract` is gone once it is compiled, and a class that is not exported
// cannot be seen at all.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { readTextFile } from '../../support/text-file.js';
import { wordsOf } from './source-words.js';

export interface ClassDeclaration {
  name: string;
  parent?: string;
  isAbstract: boolean;
  declaresTests: boolean;
  /** The file makes one or passes it on, as it would a page object or a helper, and never a suite. */
  isUsed: boolean;
  line: number;
}

/** The top-level classes, in order, and then those of files that this one re-exports from. */
export function readDeclarations(
  file: string,
  seen = new Set<string>(),
): { own: ClassDeclaration[]; reExported: ClassDeclaration[] } {
  seen.add(file);
  const words = wordsOf(readTextFile(file));
  const own: ClassDeclaration[] = [];
  const reExported: ClassDeclaration[] = [];
  let depth = 0;
  let open: ClassDeclaration | undefined;
  words.forEach(({ text, line }, at) => {
    const near = (offset: number) => words[at + offset]?.text ?? '';
    if (text === '{') depth++;
    if (text === '}' && --depth === 0 && near(1) !== '>' && near(1) !== ',') open = undefined;
    if (
      depth === 1 &&
      open &&
      /^(test|should[A-Z_])/.test(text) &&
      (near(-1) === '@' || (near(1) === '(' && near(-1) !== '.'))
    )
      open.declaresTests = true;
    if (depth > 0) return;
    if (text === 'class' && near(-1) !== '.') {
      const header = words.slice(at + 1, at + 60).map((word) => word.text);
      const name = !['extends', '{'].includes(near(1)) ? near(1) : near(-1) === '=' ? near(-2) : 'default';
      const isUsed = words.some(
        (word, index) => word.text === name && /^(new|\(|,|=|\[|return)$/.test(words[index - 1]?.text ?? ''),
      );
      open = {
        name,
        parent: parentIn(header),
        isAbstract: near(-1) === 'abstract',
        declaresTests: false,
        isUsed,
        line,
      };
      own.push(open);
    }
    const isReExport =
      text === 'from' && words.slice(0, at).findLast((word) => /^(import|export)$/.test(word.text))?.text === 'export';
    const source = isReExport ? resolveRelative(near(1).slice(1, -1), file) : undefined;
    if (source && !seen.has(source)) reExported.push(...Object.values(readDeclarations(source, seen)).flat());
  });
  return { own, reExported };
}

/** The last name of what follows `extends`, outside type parameters. */
function parentIn(header: string[]): string | undefined {
  let angles = 0;
  for (const [at, text] of header.entries()) {
    if (/^[<>]+$/.test(text)) angles += (text[0] === '<' ? 1 : -1) * text.length;
    if (angles === 0 && text === '{') return undefined;
    if (angles === 0 && text === 'extends') return header[header[at + 2] === '.' ? at + 3 : at + 1];
  }
  return undefined;
}

function resolveRelative(specifier: string, from: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined;
  const base = path.resolve(path.dirname(from), specifier);
  return [base.replace(/\.([cm]?)js$/, '.$1ts'), `${base}.ts`, path.join(base, 'index.ts')].find(
    (file) => /ts$/.test(file) && existsSync(file),
  );
}
