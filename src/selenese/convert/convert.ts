import { messageOf } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { formOf, BUILT_IN_FORMS } from '../core/forms.js';
import { flowWord, placeOf } from '../flow.js';
import { ideCommand } from '../ide/session.js';
import type { Script, Suite } from '../model.js';
import { readSuites } from '../read/suites.js';
import { bodyOf } from './body.js';
import { identifier, indented, quote } from './code.js';

export interface Conversion {
  source: string;
  /** Each became a test that fails with this message. */
  problems: string[];
  notes: string[];
}

/** One spec file for one Selenese file, with a class for each suite. */
export function convert(file: string, root: string): Conversion {
  const suites = readSuites(file, root);
  const conversion: Conversion = { source: '', problems: [], notes: [] };
  const taken = new Set(['TestCase', 'Error', 'Number', 'Promise']);
  const classes = suites.flatMap((suite) => ['', ...classOf(suite, identifier(suite.name, taken), root, conversion)]);
  const baseUrl = suites.flatMap(({ scripts }) => scripts).find((script) => script.baseUrl)?.baseUrl;
  const advice = baseUrl
    ? [`Its base URL was ${baseUrl.replace(/\s/g, ' ')}: set "baseUrl" in config/selenaut.json.`]
    : [];
  conversion.notes.push(...advice);
  const imports = [...(classes.some((line) => /(await|=>) expect\(/.test(line)) ? ['expect'] : []), 'test', 'TestCase'];
  const header = [`Converted from ${relativePath(root, file).replace(/\s/g, ' ')}.`, ...advice].map(
    (line) => `// ${line}`,
  );
  return {
    ...conversion,
    source: indented([...header, `import { ${imports.join(', ')} } from 'selenaut';`, ...classes]),
  };
}

function classOf(
  { name, scripts, isShared }: Suite,
  className: string,
  root: string,
  conversion: Conversion,
): string[] {
  const taken = new Set<string>();
  const helpers = new Map<Script, string>();
  const methodFor = (callee: Script) =>
    helpers.get(callee) ?? helpers.set(callee, identifier(callee.name, taken, 'run')).get(callee)!;
  const mayBeNative = !scripts.some(leavesMainPage);
  const body = (script: Script): string[] => {
    try {
      if (script.problem) throw new Error(script.problem);
      noteUnknown(script, root, conversion.notes);
      return bodyOf(script, { root, mayBeNative, methodFor });
    } catch (error) {
      conversion.problems.push(messageOf(error));
      return [`throw new Error(${quote(messageOf(error))});`];
    }
  };

  const members = scripts.flatMap((script) => [
    '',
    `@test({ title: ${quote(script.name)} })`,
    `async ${identifier(script.name.replace(/^test(?=[\sA-Z_])/i, ''), taken, 'test')}() {`,
    ...body(script),
    '}',
  ]);
  // A helper may call further ones, which join the map while it is being read.
  for (const [callee, method] of helpers) members.push('', `private async ${method}() {`, ...body(callee), '}');
  const options = [`title: ${quote(name)}`, ...(isShared ? ["isolation: 'class'"] : [])];
  return [
    `export class ${className} extends TestCase {`,
    `static options = { ${options.join(', ')} };`,
    ...members,
    '}',
  ];
}

function leavesMainPage({ rows }: Script): boolean {
  return rows.some(
    (row) =>
      /^select(Frame|Window|PopUp)/.test(row.command) ||
      row.opensWindow !== undefined ||
      (row.callee !== undefined && leavesMainPage(row.callee)),
  );
}

function noteUnknown({ rows, dialect }: Script, root: string, notes: string[]): void {
  for (const row of rows.filter((each) => !flowWord(each))) {
    try {
      void (dialect === 'ide' ? ideCommand(row.command) : formOf(row.command, BUILT_IN_FORMS));
    } catch (error) {
      notes.push(`${placeOf(row, root)}: ${messageOf(error)} It will fail unless an extension defines it.`);
    }
  }
}
