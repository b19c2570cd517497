import { relativePath } from '../../support/stack.js';
import { problemsOf } from '../check.js';
import { NO_METHODS } from '../core/forms.js';
import { isEmpty, type Script, type Suite } from '../model.js';
import { readSuites } from '../read/suites.js';
import { linkedTests } from './callees.js';
import { comment, identifier, indented, quote } from './code.js';
import { type ConvertOptions, SpecFile } from './spec-file.js';
import { TestGroup } from './test-group.js';

export interface Conversion {
  source: string;
  /** Each became a test that fails with this message. */
  problems: string[];
  notes: string[];
  /** How many commands it has, and how many of them need no `selenium`. */
  commands: number;
  native: number;
}

// A generous guess at a command's time, and the default of `testTimeout`.
const [COMMAND_MS, MINUTE] = [200, 60_000];

/** One spec file for one Selenese file, with a class for each suite. */
export function convert(file: string, options: ConvertOptions): Conversion {
  const suites = readSuites(file, options.root);
  const spec = new SpecFile(options);
  const conversion: Conversion = { source: '', problems: [], notes: [], commands: 0, native: 0 };
  const classes = suites.flatMap((suite) => classOf(suite, spec, conversion));
  const scripts = suites.flatMap((suite) => suite.scripts);
  const baseUrl = scripts.find((script) => script.baseUrl)?.baseUrl;
  const advice = [
    ...(baseUrl ? [`Its base URL was ${baseUrl.replace(/\s/g, ' ')}: set "baseUrl" in config/selenaut.json.`] : []),
    ...new Set(scripts.flatMap(({ warning }) => warning ?? [])),
  ];
  const header = [`Converted from ${relativePath(options.root, file)}.`, ...advice].flatMap(comment);
  return {
    ...conversion,
    problems: [...new Set(conversion.problems)],
    notes: [...new Set([...conversion.notes, ...advice])],
    source: indented([...header, ...spec.head(), ...classes, ...spec.functions()]),
  };
}

function classOf({ name, scripts, isShared }: Suite, spec: SpecFile, conversion: Conversion): string[] {
  const className = identifier(name, spec.names);
  const taken = new Set<string>();
  const methods = new Map(
    scripts.map((script) => [script, identifier(script.name.replace(/^test(?=[\sA-Z_])/i, ''), taken, 'test')]),
  );
  const tests = new Map<Script, string[]>();
  const [declarations, helpers]: [string[][], string[][]] = [[], []];
  const order = new Map(scripts.map((script, at) => [script, at]));

  for (const members of isShared ? [scripts] : linkedTests(scripts)) {
    const inOrder = members.toSorted((a, b) => order.get(a)! - order.get(b)!);
    const group = new TestGroup(
      spec,
      new Map(inOrder.map((script) => [script, methods.get(script)!])),
      taken,
      isShared,
    );
    const pass = group.write();
    declarations.push(group.sharedDeclarations());
    spec.need(pass.needs);
    spec.pages?.keep(pass.pageUses);
    for (const [script, body] of pass.bodies)
      tests.set(script, ['', `@test({ ${testOptions(script)} })`, `async ${methods.get(script)}() {`, ...body, '}']);
    for (const [method, helper] of pass.helpers)
      helpers.push(['', `private async ${method}() {`, ...helper!.lines, '}']);
    report(group, conversion);
  }

  const options = [`title: ${quote(name)}`, ...(isShared ? ["isolation: 'class'"] : [])];
  const variables = declarations.flat();
  return [
    ...(isShared && variables.length > 0 ? ['', ...variables] : []),
    '',
    `export class ${className} extends TestCase {`,
    `static options = { ${options.join(', ')} };`,
    ...(isShared ? [] : variables),
    ...scripts.flatMap((script) => tests.get(script)!),
    ...helpers.flat(),
    '}',
  ];
}

/** In Selenese `testTimeout` limits each command, and in a spec the whole test. */
function testOptions(script: Script): string {
  const pauses = script.rows.map(({ command, target, value }) => (command === 'pause' && Number(target || value)) || 0);
  const expected = pauses.reduce((sum, ms) => sum + ms + COMMAND_MS, 0);
  return [
    `title: ${quote(script.name)}`,
    ...(isEmpty(script) ? ["skip: 'it has no commands'"] : []),
    ...(expected > MINUTE / 3 ? [`testTimeout: ${Math.ceil(1 + (2 * expected) / MINUTE) * MINUTE}`] : []),
  ].join(', ');
}

function report(group: TestGroup, conversion: Conversion): void {
  const { root, dialect: setting } = group.file.options;
  for (const problem of group.problems.values()) conversion.problems.push(problem);
  for (const script of group.scripts.filter(({ problem }) => !problem)) {
    for (const problem of problemsOf(script, { root, setting, methods: NO_METHODS }))
      conversion.notes.push(
        /Unknown command/.test(problem) ? `${problem} It will fail unless an extension defines it.` : problem,
      );
    const counted = script.rows.filter(({ flow }) => flow !== 'end');
    conversion.commands += counted.length;
    conversion.native += counted.filter((row) => !group.fallbacks.has(row)).length;
  }
}
