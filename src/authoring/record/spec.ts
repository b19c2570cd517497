// A recording as a class spec, or as one more test in an existing one.
import path from 'node:path';
import type { FinishedTest } from '../../runner/after-test.js';
import { comment, freeName } from '../../selenese/convert/code.js';
import { SetupError } from '../../support/errors.js';
import type { ClassSource } from '../source/module.js';
import type { SourceFile } from '../source/source-file.js';
import type { KnownQueries } from './known-queries.js';
import { RecordedPages } from './recorded-pages.js';
import { TestBody } from './test-body.js';
import { type Step, variablesIn } from './timeline.js';

export interface SpecOptions {
  known: KnownQueries;
  /** Fields are added to the project's classes, and a new page gets a file of its own. */
  editsPages: boolean;
  /** What the recording began with. */
  state?: string;
  after?: FinishedTest;
}

/** Adds the test to `spec`. Gives the other files that it has changed. None is saved. */
export function addRecording(spec: SourceFile, steps: Step[], options: SpecOptions): SourceFile[] {
  const { known, editsPages } = options;
  const target = spec.module.classes.length > 0 ? testClassIn(spec, options) : undefined;
  const pages = new RecordedPages(known, spec, editsPages);
  const className = target?.name ?? pages.reserve(path.basename(spec.file).replace(/\..*/, ''));
  const body = [...openingLines(spec, options), ...new TestBody(spec, pages, known).lines(steps)];
  const name = freeName('testAsRecorded', new Set(target?.members.map((member) => member.name)));
  const method = [`async ${name}() {`, ...body, '}'];
  const others = pages.finish();
  if (variablesIn(steps).length > 0 && !/\bfunction secret\(/.test(spec.module.text))
    spec.addDeclaration(secretFunction(spec), { before: target });
  if (target) spec.addMethod(target, method);
  else
    spec.addDeclaration([`class ${className} extends ${spec.use('TestCase')} {`, ...method, '}'], {
      exported: className,
    });
  return others;
}

/** That of the test which the recording goes on from, or else the last one that can have tests. */
export function testClassIn(spec: SourceFile, { known, after }: Pick<SpecOptions, 'known' | 'after'>): ClassSource {
  const pageObjects = known.index.found.classes.filter(({ file }) => file === spec.file).map(({ name }) => name);
  const classes = spec.module.classes.filter(
    ({ name, base, isAbstract }) =>
      base && !isAbstract && !pageObjects.includes(name) && !/^(Page|Component)$/.test(base),
  );
  const own =
    after?.definition.facts.file === spec.name &&
    classes.find(({ name }) => name === after.definition.origin?.classes[0]);
  const chosen = own || classes.at(-1);
  if (!chosen) throw new SetupError(`${spec.name} has no test class to add a test to.`);
  return chosen;
}

/** The method that a recorded test can call to come to where it began: one of its own class, with no rows. */
export function callableTest(spec: SourceFile, options: Pick<SpecOptions, 'known' | 'after'>): string | undefined {
  const { facts, origin } = options.after!.definition;
  if (facts.file !== spec.name || spec.module.classes.length === 0) return undefined;
  const { name, members } = testClassIn(spec, options);
  const method = members.find((member) => member.name === origin?.method);
  return name === origin?.classes[0] && method?.parameters.length === 0 && /^[\w$]+$/.test(method.name)
    ? method.name
    : undefined;
}

function openingLines(spec: SourceFile, options: SpecOptions): string[] {
  const { state, after } = options;
  if (state !== undefined) return [`await this.browser.loadState(${spec.style.quote(state.replaceAll('\\', '/'))});`];
  if (!after) return [];
  const method = callableTest(spec, options);
  const { className, name, file } = after.definition.facts;
  return method
    ? [`await this.${method}();`]
    : comment(`This goes on from the end of ${className}.${name} in ${file}. Do its steps first.`);
}

function secretFunction({ style }: SourceFile): string[] {
  return [
    `function secret(name${style.isTyped ? ': string): string' : ')'} {`,
    'const value = process.env[name];',
    'if (!value) throw new Error(`Set ${name} in the environment or in .env.`);',
    'return value;',
    '}',
  ];
}
