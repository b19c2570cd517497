// Which baselines a script may ask for, as far as its text can tell.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { type Word, wordsOf } from '../runner/collect/source-words.js';
import { readTextFile } from '../support/text-file.js';

export interface NamesInSource {
  /** Every plain string, since any of them may be handed on as a name. */
  texts: string[];
  /** How the names that templates make begin. */
  starts: string[];
  /** Where a name or a module is worked out as the test runs, so that any baseline may be in use. */
  doubts: string[];
}

const METHOD = 'matchScreenshot';
const packages = new Map<string, boolean>();

export function namesInSource(file: string, shown: string): NamesInSource {
  const source = readTextFile(file, shown);
  const words = wordsOf(source);
  const found: NamesInSource = { texts: [], starts: [], doubts: [] };
  let calls = 0;
  words.forEach(({ text, line }, at) => {
    const near = (offset: number) => words[at + offset]?.text ?? '';
    const doubt = (why: string) => found.doubts.push(`${shown}:${line} ${why}`);
    const hasPlainArgument = near(1) === '(' && isPlain(near(2)) && /^[,)]$/.test(near(3));
    if (isPlain(text)) found.texts.push(text.slice(1, -1));
    if (/^(import|require)$/.test(text) && near(1) === '(' && !hasPlainArgument)
      doubt('loads a module by a computed name');
    const isImported = /^(from|import)$/.test(near(-1)) || (near(-1) === '(' && /^(import|require)$/.test(near(-2)));
    if (isImported && isPlain(text) && mayTakeScreenshots(text.slice(1, -1), file))
      doubt(`imports ${text}, which may take screenshots`);
    if (!text.includes(METHOD)) return;
    calls++;
    const start = text === METHOD && near(1) === '(' ? startOfTemplate(words, at + 2) : undefined;
    if (start) found.starts.push(start);
    else if (text !== METHOD || !hasPlainArgument) doubt('computes a name');
  });
  // JSX text can look like the start of a comment.
  if (/x$/.test(file) && calls < source.split(METHOD).length - 1)
    found.doubts.push(`${shown} cannot be read for names`);
  return found;
}

function isPlain(text: string): boolean {
  return /^(['"`])[^\\]*\1$/.test(text);
}

/** Of an argument that is one template and nothing else. */
function startOfTemplate(words: Word[], at: number): string | undefined {
  const start = /^`([^\\]*)\$\{$/.exec(words[at]?.text ?? '')?.[1];
  const end = words.findIndex(({ text }, index) => index > at && /^`|`$/.test(text));
  return words[end]?.text.startsWith('}') && /^[,)]$/.test(words[end + 1]?.text ?? '') ? start : undefined;
}

/** Whether it names an installed package that builds on Selenaut, or calls the assertion. */
function mayTakeScreenshots(specifier: string, importer: string): boolean {
  const name = /^(@[^/]+\/)?[^/.][^/]*/.exec(specifier)?.[0];
  if (!name || name === 'selenaut' || isBuiltin(specifier)) return false;
  const candidates = (createRequire(importer).resolve.paths(name) ?? []).map((each) => path.join(each, name));
  const folder = candidates.find((each) => existsSync(each));
  if (!folder) return false;
  if (!packages.has(folder)) {
    const files = globSync(['package.json', '**/*.{js,mjs,cjs,ts}'], { cwd: folder, ignore: '**/node_modules/**' });
    const mentions = (file: string) =>
      /matchScreenshot|["']selenaut["']/.test(readFileSync(path.join(folder, file), 'latin1'));
    packages.set(folder, files.some(mentions));
  }
  return packages.get(folder)!;
}
