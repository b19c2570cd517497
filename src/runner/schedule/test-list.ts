import { createHash } from 'node:crypto';
import { browserFor } from '../../config/lookup.js';
import { selector } from '../../config/selection.js';
import type { RunPlan } from '../../config/settings.js';
import type { RunResult, TestResult } from '../../report/model.js';
import { messageOf, SetupError } from '../../support/errors.js';
import type { TestFacts } from '../definition.js';
import { FolderNames } from '../folders.js';

/** One test, on one browser, in one variant. */
export interface PlannedTest {
  facts: TestFacts;
  variant: number;
  folder: string;
  /** Filled in as the run goes. Until it has a verdict, it reads as not run. */
  result: TestResult;
}

export interface TestList {
  tests: PlannedTest[];
  isNarrowedByOnly: boolean;
  shard?: RunResult['shard'];
}

/** `files` holds each variant's spec files. */
export function planTests(plan: RunPlan, files: string[][], all: TestFacts[]): TestList {
  const chosen = plan.variants.flatMap(({ settings }, variant) => {
    const isSelected = selector(settings.select);
    const own = new Set(files[variant]);
    const selected = all.filter(
      (facts) => own.has(facts.file) && isSelected({ ...facts, title: `${facts.suiteTitle} ${facts.title}` }),
    );
    const marked = selected.find(({ only }) => only);
    if (marked && settings.forbidOnly)
      throw new SetupError(
        `${marked.file}: ${marked.className}.${marked.name} is marked "only", which forbidOnly refuses.`,
      );
    return selected.filter(({ only }) => only || !marked).map((facts) => ({ facts, variant }));
  });
  if (chosen.length === 0) throw new SetupError(whyNone(plan, files.flat(), all));

  const folders = new FolderNames();
  const tests = chosen.map(({ facts, variant }, order): PlannedTest => {
    const { label, settings } = plan.variants[variant]!;
    const { file, className, name, title, suiteTitle, tags, skip } = facts;
    const browser = facts.browser ?? settings.browser;
    try {
      if (!skip) browserFor(settings, browser);
    } catch (error) {
      throw new SetupError(`${file}: ${className}.${name}: ${messageOf(error)}`);
    }
    const id = `${file}:${className}.${name} [${browser}]${label && ` [${label}]`}`;
    const state = skip ? { skipReason: skip === true ? undefined : skip } : { notRun: true as const };
    const result: TestResult = {
      id,
      title,
      browser,
      status: 'skipped',
      durationMs: 0,
      attempts: [],
      file,
      className,
      name,
      suiteTitle,
      variant: label,
      tags,
      order,
      ...state,
    };
    return { facts, variant, folder: folders.claim(className, name, label || browser), result };
  });
  checkUnique(tests);
  return { ...takeShard(tests, plan.shard), isNarrowedByOnly: chosen.some(({ facts }) => facts.only) };
}

/** The tests of one class on one browser, which go to a worker together. */
export function unitsOf(tests: PlannedTest[]): PlannedTest[][] {
  const units = new Map<string, PlannedTest[]>();
  for (const test of tests) {
    const key = JSON.stringify([test.variant, test.result.browser, test.facts.file, test.facts.unit]);
    if (!units.has(key)) units.set(key, []);
    units.get(key)!.push(test);
  }
  return [...units.values()];
}

/** Every shard makes the same division, so each test runs exactly once. */
function takeShard(tests: PlannedTest[], shard: RunPlan['shard']): Pick<TestList, 'tests' | 'shard'> {
  if (!shard) return { tests };
  const loads = new Array<number>(Math.min(shard.total, tests.length)).fill(0);
  const mine: PlannedTest[] = [];
  for (const unit of unitsOf(tests).sort((a, b) => b.length - a.length)) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest]! += unit.length;
    if (lightest === shard.index - 1) mine.push(...unit);
  }
  const digest = createHash('sha256')
    .update(tests.map(({ result }) => result.id).join('\n'))
    .digest('hex')
    .slice(0, 16);
  return { tests: mine.sort((a, b) => a.result.order - b.result.order), shard: { ...shard, digest } };
}

function checkUnique(tests: PlannedTest[]): void {
  const ids = new Set<string>();
  for (const { result } of tests) {
    if (ids.size === ids.add(result.id).size)
      throw new SetupError(
        `${result.file}: two tests are both named ${result.className}.${result.name}. Rename one of their classes.`,
      );
  }
}

function whyNone({ variants }: RunPlan, files: string[], all: TestFacts[]): string {
  const { specs, select } = variants[0].settings;
  if (files.length === 0) return `No test found: no file matches ${specs.join(', ')}.`;
  if (all.length === 0)
    return `No test found in ${files.slice(0, 5).join(', ')}. A spec exports a class that extends TestCase, or calls describe and it.`;
  const filters = Object.entries({
    tags: select.tags.flat(),
    include: select.include,
    exclude: select.exclude,
    grep: select.grep ?? [],
  })
    .filter(([, value]) => value.length > 0)
    .map(
      ([name, value]) =>
        `${name} ${[value]
          .flat()
          .map((each) => JSON.stringify(each))
          .join(', ')}`,
    );
  const tags = [...new Set(all.flatMap((facts) => facts.tags))];
  const hint = select.tags.length > 0 ? ` Tags in use: ${tags.join(', ') || 'none'}.` : '';
  return `No test found: none of the ${all.length} tests matches ${filters.join(' and ')}.${hint}`;
}
