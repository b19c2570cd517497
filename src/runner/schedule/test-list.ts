import { ownBaseUrl } from '../../config/base-url.js';
import { browserFor } from '../../config/lookup.js';
import { quarantineOf } from '../../config/quarantine.js';
import { selector } from '../../config/selection.js';
import { isShared, type RunPlan } from '../../config/settings.js';
import type { History } from '../../report/history/history.js';
import { plannedResult } from '../../report/ledger/ledger.js';
import type { RunResult, TestResult } from '../../report/model.js';
import { messageOf, SetupError } from '../../support/errors.js';
import type { TestFacts } from '../definition.js';
import { FolderNames } from '../folders.js';
import { lastFailed, markUrgent, weigh } from './from-history.js';
import { takeShard } from './shards.js';

const MOST_TESTS = 200_000;

/** One test, on one browser, in one variant. */
export interface PlannedTest {
  facts: TestFacts;
  variant: number;
  folder: string;
  /** If its class names one. */
  baseUrl?: string;
  /** How long it is likely to take, compared with the others. */
  weight: number;
  /** The classes with the highest start first. */
  urgency?: number;
  /** It begins where the test before it left the browser. */
  sharesState: boolean;
  /** It needs nothing of the other tests of its class. */
  standsAlone: boolean;
  /** The ledger fills it in as the run goes. */
  result: TestResult;
}

export interface TestList {
  tests: PlannedTest[];
  isNarrowedByOnly: boolean;
  shard?: RunResult['shard'];
}

/** `files` holds each variant's spec files. */
export function planTests(plan: RunPlan, files: string[][], all: TestFacts[], history: History): TestList {
  const pinned = new Set<string>();
  const chosen = plan.variants.flatMap(({ label, settings }, variant) => {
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
    return selected
      .filter(({ only }) => only || !marked)
      .flatMap((facts) => {
        if (!facts.browser) return [{ facts, variant, label }];
        // A test that names its browser would do the same in every variant of the default browser.
        const rest = label
          .split(', ')
          .filter((part) => part !== `browser=${settings.browser}`)
          .join(', ');
        const isRepeat =
          rest !== label && pinned.size === pinned.add(JSON.stringify([facts.file, facts.key, rest])).size;
        return isRepeat ? [] : [{ facts, variant, label: rest }];
      });
  });
  if (chosen.length === 0) throw new SetupError(whyNone(plan, files.flat(), all));

  const folders = new FolderNames();
  if (chosen.length * plan.repeat > MOST_TESTS)
    throw new SetupError(`This makes ${chosen.length * plan.repeat} tests, and a run may have ${MOST_TESTS} at most.`);
  const rounds = Array.from({ length: plan.repeat }, (_, at) => (plan.repeat > 1 ? `repeat ${at + 1}` : ''));
  const repeated = rounds.flatMap((round) => chosen.map((each) => ({ ...each, round })));
  const planned = repeated.map(({ facts, variant, label: ofVariant, round }, order): PlannedTest => {
    const { settings, job } = plan.variants[variant]!;
    const label = [ofVariant, round].filter(Boolean).join(', ');
    const { file, className, name, title, suiteTitle, tags, skip } = facts;
    const browser = facts.browser ?? settings.browser;
    try {
      if (!skip) browserFor(settings, browser);
    } catch (error) {
      throw new SetupError(`${file}: ${className}.${name}: ${messageOf(error)}`);
    }
    const id = `${file}:${className}.${name} [${browser}]${label && ` [${label}]`}`;
    const result = plannedResult({
      id,
      title,
      browser,
      file,
      className,
      name,
      suiteTitle,
      variant: label,
      job,
      tags,
      order,
      ...(facts.links?.length ? { links: facts.links } : {}),
      quarantine: quarantineOf(settings.quarantine, facts, browser),
    });
    if (skip) Object.assign(result, { notRun: undefined, skipReason: skip === true ? undefined : skip });
    const sharesState = isShared(facts.isolation ?? settings.isolation);
    const folder = folders.claim(className, name, label || browser);
    return {
      facts,
      variant,
      folder,
      baseUrl: facts.baseUrl && !skip ? ownBaseUrl(facts.baseUrl, settings, `${file}: ${className}`) : undefined,
      result,
      weight: 1,
      sharesState,
      standsAlone: !sharesState && !facts.needsSiblings,
    };
  });
  checkUnique(planned);
  history.noteRun(planned.map(({ result }) => result));
  const tests = plan.lastFailed ? lastFailed(planned, history) : planned;
  if (plan.failedFirst) markUrgent(tests, plan, history);
  const isTimed = weigh(tests, history);
  return {
    ...(plan.shard ? takeShard(tests, plan.shard, isTimed) : { tests }),
    isNarrowedByOnly: chosen.some(({ facts }) => facts.only),
  };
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
