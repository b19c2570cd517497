// What makes a test that passes a poor one: no assertion, a fixed sleep, and a raw locator where a field exists.
import path from 'node:path';
import type { AnyNode, CallExpression } from 'acorn';
import { projectFiles } from '../../authoring/page-index/find-classes.js';
import { nodesIn, type ParsedModule, parseModule } from '../../authoring/source/module.js';
import type { Settings } from '../../config/settings.js';
import type { Match } from '../../injected/protocol.js';
import { pathPattern, pathUrl } from '../../pages/arrival.js';
import { groupBy } from '../../report/group.js';
import type { RunResult } from '../../report/model.js';
import { dependenciesOf } from '../../runner/watch/dependencies.js';
import { splitLocator } from '../../support/locator-text.js';
import { relativePath } from '../../support/stack.js';
import { readTextFile } from '../../support/text-file.js';
import { testName } from '../failures.js';

interface KnownField {
  /** `CartPage.total` */
  name: string;
  locator: string;
  pattern?: RegExp;
}

const SLEEPS = /^(sleep|delay|setTimeout|waitForTimeout|wait|pause)$/;
const NODE_ASSERT = /["'](node:)?assert(\/strict)?["']/;

export function poorHabits(run: RunResult, settings: Settings): string[] {
  const { root } = settings;
  const specs = [...new Set(run.tests.map(({ file }) => path.resolve(root, file)))];
  const used = new Set(specs.flatMap((spec) => [...dependenciesOf(spec, root)]));
  const modules = new Map<string, ParsedModule>();
  for (const file of new Set([...used, ...projectFiles(settings).own])) {
    const module = parsed(file);
    if (module) modules.set(file, module);
  }
  const fields = [...modules.values()].flatMap((module) => fieldsIn(module, settings.baseUrl));
  const placed = (files: Iterable<string>, find: (module: ParsedModule) => [AnyNode, string][]) =>
    [...files].flatMap((file) =>
      (modules.has(file) ? find(modules.get(file)!) : []).map(
        ([node, text]) => `${relativePath(root, file)}:${node.loc!.start.line}: ${text}`,
      ),
    );
  const usesNodeAssert = (file: string) => NODE_ASSERT.test(modules.get(path.resolve(root, file))?.text ?? '');
  const steps = run.tests.flatMap(({ attempts }) => attempts.flatMap((attempt) => attempt.steps));
  const pauses = steps.filter(({ title }) => /^pause \| /.test(title));
  const matchesOf = (locator: string) => steps.flatMap((step) => (step.locator === locator && step.match) || []);
  return [
    ...groupBy(run.tests, (test) => [test.file, testName(test)])
      .filter((all) => all.every(({ status, attempts }) => status === 'passed' && !attempts.at(-1)!.assertions))
      .filter(([{ file }]) => !usesNodeAssert(file))
      .map(([test]) => `${testName(test)} has no assertion (${test.file}).`),
    ...placed(used, sleepsIn),
    ...new Set(
      pauses.map(({ source = '' }) => `${source.replace(/:\d+$/, '')}: a fixed sleep. Wait for what should happen.`),
    ),
    ...placed(specs, (module) => rawLocatorsIn(module, fields, matchesOf)),
  ];
}

/** The run has said what is wrong with one that does not parse. */
function parsed(file: string): ParsedModule | undefined {
  try {
    return /\.([cm]?[jt]s|[jt]sx)$/.test(file) ? parseModule(readTextFile(file), file) : undefined;
  } catch {
    return undefined;
  }
}

function callsIn(node: AnyNode): CallExpression[] {
  return [...nodesIn(node)].filter((each) => each.type === 'CallExpression');
}

function nameOf({ callee }: CallExpression): string {
  const last = callee.type === 'MemberExpression' ? callee.property : callee;
  return last.type === 'Identifier' ? last.name : '';
}

function textOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]!.value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

function sleepsIn({ program }: ParsedModule): [AnyNode, string][] {
  const isTime = (node: AnyNode | undefined) =>
    (node?.type === 'Literal' && typeof node.value === 'number' && node.value > 0) ||
    node?.type === 'BinaryExpression' ||
    (node?.type === 'Identifier' && /^[A-Z_]+$/.test(node.name));
  const inPromises = [...nodesIn(program)]
    .filter(
      (node) => node.type === 'NewExpression' && node.callee.type === 'Identifier' && node.callee.name === 'Promise',
    )
    .flatMap(callsIn);
  const isSleep = (call: CallExpression) => {
    const isOurTimeLimit = call.callee.type === 'MemberExpression' && call.callee.object.type === 'ThisExpression';
    if (nameOf(call) === 'setTimeout' && call.arguments.length > 1 && inPromises.includes(call))
      return isTime(call.arguments[1]);
    return SLEEPS.test(nameOf(call)) && isTime(call.arguments[0]) && !(isOurTimeLimit && nameOf(call) === 'setTimeout');
  };
  return callsIn(program)
    .filter(isSleep)
    .map((call) => [call, 'a fixed sleep. Wait for what should happen, with expect.']);
}

/** Those of the form `name = this.find('…')`. */
function fieldsIn({ classes }: ParsedModule, baseUrl: string | undefined): KnownField[] {
  return classes.flatMap(({ name: className, base, members }) => {
    const valueOf = ({ node }: (typeof members)[number]) =>
      node.type === 'PropertyDefinition' ? node.value : undefined;
    const pagePath = textOf(members.filter(({ name, isStatic }) => isStatic && name === 'path').map(valueOf)[0]);
    const pattern = pagePath === undefined ? undefined : pathPattern(pathUrl(pagePath, baseUrl));
    return members.flatMap((member) => {
      const [call, ...more] = base && member.isPublic && member.kind !== 'method' ? callsIn(member.node) : [];
      const isOwn = call?.callee.type === 'MemberExpression' && call.callee.object.type === 'ThisExpression';
      const locator = isOwn && more.length === 0 && nameOf(call) === 'find' ? textOf(call.arguments[0]) : undefined;
      // A bare tag or role in a component says nothing without its root.
      const isTelling = locator !== undefined && (pattern !== undefined || !/^(css=|role=)?\w+$/.test(locator));
      return isTelling ? [{ name: `${className}.${member.name}`, locator, pattern }] : [];
    });
  });
}

function rawLocatorsIn(
  module: ParsedModule,
  fields: KnownField[],
  matchesOf: (locator: string) => Match[],
): [AnyNode, string][] {
  const isPageObject = ({ name, node }: ParsedModule['classes'][number], call: AnyNode) =>
    node.start < call.start && call.end < node.end && fields.some((field) => field.name.startsWith(`${name}.`));
  return callsIn(module.program).flatMap((call) => {
    const locator = nameOf(call) === 'find' ? textOf(call.arguments[0]) : undefined;
    if (locator === undefined || module.classes.some((each) => isPageObject(each, call))) return [];
    const matches = matchesOf(locator);
    const fits = ({ locator: own, pattern }: KnownField) => {
      const there = matches.filter(({ page }) => pattern?.test(page) ?? true);
      const isAlike = plain(own) === plain(locator);
      return matches.length === 0 ? isAlike : there.some((match) => isAlike || spellingsOf(match).includes(plain(own)));
    };
    const found = fields.filter(fits);
    const field = found.find(({ name }) => !name.endsWith('.ready')) ?? found[0];
    return field ? [[call, `the raw locator ${JSON.stringify(locator)} has a field: ${field.name}.`]] : [];
  });
}

function plain(locator: string): string {
  const { strategy, value } = splitLocator(locator.trim());
  if (strategy === 'css' && /^\w*#[\w-]+$/.test(value)) return `id=${value.split('#')[1]}`;
  return `${strategy}=${value.replace(/["']/g, '')}`;
}

/** The simple locators that find a step's element. */
function spellingsOf({ element }: Match): string[] {
  if (!element) return [];
  const { role, name, text, id, testId } = element;
  const byName = name
    ? [`role=${role}[name=${name}]`, `label=${name}`, `text=${name}`, `link=${name}`, `placeholder=${name}`]
    : [];
  const isField = /^(textbox|searchbox|combobox|spinbutton|input)$/.test(role);
  return [...byName, id && `id=${id}`, testId && `testid=${testId}`, text && !isField && `text=${text}`].flatMap(
    (each) => (each ? plain(each) : []),
  );
}
